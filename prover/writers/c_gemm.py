"""`fast_gemm` for the exported C: the scheme's own level and conversions, set into the runtime."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable
from string import Template

from prover.algebra import Coefficient
from prover.scheduling import Buffer, Multiplication, Pass
from prover.scheduling.steps import KINDS
from prover.writers.notation import Notation, multiple
from prover.writers.program import Stage, operands
from prover.writers.recursion import Recursion, runtime


def _multiple(factor: Coefficient, name: str) -> str:
    """A constant that no integer type may hold is written as a floating one."""
    return re.sub(r"\b\d{19,}\b", r"\g<0>.0", multiple(factor, name))


C_NOTATION = Notation(scale=_multiple)

_CUTS = {"A": "FAST_M, FAST_K", "B": "FAST_K, FAST_N", "C": "FAST_M, FAST_N"}
_SYMBOL = re.compile(r"\b(?=fast_|FAST_(?:[MKN]|PRODUCTS|BAND|MOST_THREADS|SHARE)\b)")
"""The start of a name with file scope. The macros are the same in every export."""


def c_gemm(recursion: Recursion, prefix: str) -> str:
    """The text that stands between #ifdef USE_CBLAS and #endif, with `prefix` before each of its symbols."""
    conversions = recursion.conversions
    held = Counter(recursion.schedule.temporaries)
    room = " + ".join(f"{count} * {_largest(kinds, '{}')}" for kinds, count in held.items())
    passes: dict[str, str] = {}
    level = _level(recursion, passes)
    text = Template(runtime("gemm.c.in")).substitute(
        dict(zip("mkn", recursion.shape, strict=True)),
        products=recursion.products,
        traffic=" + ".join(
            f"{count}.0 * {kind}" for kind, count in zip(KINDS, recursion.traffic, strict=True)
        ),
        accuracy=Template(runtime("accuracy.c.in")).substitute(
            magnification=f"{recursion.magnification:.3g}"
        ),
        temporaries=room or "0",
        threads=runtime("threads.c.in"),
        passes="".join(_pass_function(name, body) for body, name in passes.items()),
        level=_indented(level),
        conversions="".join(_conversion(kind, stage) for kind, stage in conversions.items()),
        converters=", ".join(f"fast_convert_{kind}" if kind in conversions else "NULL" for kind in KINDS),
    )
    return _SYMBOL.sub(prefix, text)


def _largest(kinds: str, size: str) -> str:
    first = size.format(kinds[0])
    return f"fast_max({first}, {_largest(kinds[1:], size)})" if kinds[1:] else first


def _level(recursion: Recursion, passes: dict[str, str]) -> list[str]:
    """Names each pass in `passes`, by its body. Those that differ only in their buffers are one function."""
    lines = [line for kind, names in recursion.blocks.items() for line in _blocks(names, kind)]
    for number, kinds in enumerate(recursion.schedule.temporaries):
        views = {kind: recursion.name(Buffer(kind, True, number)) for kind in kinds}
        made = (f"{name} = fast_like({recursion.blocks[kind][0]}, work)" for kind, name in views.items())
        size = _largest(kinds.lower(), f"fast_space(t{number + 1}{{}})")
        lines += [f"const fast_view {', '.join(made)};", f"work += {size};"]
    for number, (draft, block) in enumerate(zip(recursion.drafts, recursion.blocks["C"], strict=True)):
        place = f"fast_draft({block}, apart && levels == 1, work, {number})"
        lines.append(f"const fast_view {draft} = {place}; (void){draft};")
    lines.append("")
    for step in recursion.schedule.steps:
        if isinstance(step, Multiplication):
            buffers = ", ".join(map(recursion.name, (step.left, step.right, step.target)))
            lines.append(f"fast_level(levels - 1, apart, alpha, {buffers}, work);")
        else:
            name = passes.setdefault(_pass_body(step), f"fast_pass_{len(passes) + 1}")
            loaded, stored = (", ".join(map(recursion.name, each)) for each in (step.loaded, step.stored))
            arrays = f"const fast_view from[] = {{{loaded}}}, to[] = {{{stored}}};"
            lines.append(f"{{ {arrays} fast_share({name}, from, to); }}")
    return lines


def _pass_body(fused: Pass) -> str:
    """Everything is loaded before anything is stored, and what no later step reads stays in registers."""
    values = {buffer: f"AT(from[{place}])" for place, buffer in enumerate(fused.loaded)}
    lines = []
    for number, (target, terms) in enumerate(fused.sums, 1):
        first, *second = (_multiple(constant, values[source]) for constant, source in terms)
        lines.append(f"const SCALAR s{number} = {' + '.join([first, *second]).replace('+ -', '- ')};")
        values[target] = f"s{number}"
    lines += [f"AT(to[{place}]) = {values[buffer]};" for place, buffer in enumerate(fused.stored)]
    return "\n".join(lines)


def _pass_function(name: str, body: str) -> str:
    signature = f"static void {name}(const fast_view *from, const fast_view *to, size_t first, size_t end)"
    return f"{signature}\n{{\n    EACH_ENTRY_OF_PASS {{\n{textwrap.indent(body, ' ' * 8)}\n    }}\n}}\n\n"


def _conversion(kind: str, stage: Stage) -> str:
    read = {term.name for each in stage.statements for term in operands(each)}.union(stage.names.rows)
    body = [f"const SCALAR {name} = AT(from[{block}]);" for block, name in enumerate(stage.names.inputs)]
    for each in stage.statements:
        unused = "" if each.name in read else f" (void){each.name};"
        body.append(f"const SCALAR {each.name} = {C_NOTATION.value(each)};{unused}")
    body += [f"AT(to[{block}]) = {name};" for block, name in enumerate(stage.names.rows)]
    return _pass_function(f"fast_convert_{kind}", "\n".join(body))


def _blocks(names: Iterable[str], kind: str) -> list[str]:
    return [
        f"const fast_view {name} = fast_block({kind}, {_CUTS[kind]}, {i});" for i, name in enumerate(names)
    ]


def _indented(lines: list[str]) -> str:
    return textwrap.indent("\n".join(lines), "    ")
