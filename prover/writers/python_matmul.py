"""`matmul` for the exported Python: the scheme's own level and conversions, and the runtime."""

import textwrap

from prover.algebra import Coefficient, Ring
from prover.scheduling import Multiplication, Sum
from prover.writers.notation import Notation
from prover.writers.program import Stage
from prover.writers.recursion import Recursion, runtime


def python_matmul(recursion: Recursion) -> list[str]:
    """The top-level parts, which use `Fraction` where the scheme has one."""
    conversions = [_conversion(kind, stage) for kind, stage in recursion.conversions.items()]
    common = (runtime(f"{part}.py.in") for part in ("matmul", "accuracy", "threads"))
    return [*common, _level(recursion), *conversions, _facts(recursion)]


def _level(recursion: Recursion) -> str:
    lines = [
        '"""One level. (z, a, x, b, y) stands for z = a x + b y, and times(z, x, y) for z = x @ y.',
        "",
        "A draft holds what a block of C would hold before its result arrives. It may be that block.",
        '"""',
    ]
    lines += [_unpacked(names, kind) for kind, names in recursion.blocks.items()]
    lines.append(_unpacked(recursion.drafts, "drafts"))
    if recursion.temporaries:
        lines.append(_unpacked(tuple(map(recursion.name, recursion.temporaries)), "temporaries"))
    lines.append("")

    def spelled(each: Sum) -> str:
        terms = (f"{_constant(constant)}, {recursion.name(source)}" for constant, source in each.terms)
        return f"({recursion.name(each.target)}, {', '.join(terms)})"

    for step in recursion.schedule.steps:
        if isinstance(step, Multiplication):
            lines.append(f"times({', '.join(map(recursion.name, (step.target, step.left, step.right)))})")
        elif len(step.sums) == 1:
            lines.append(f"sums({spelled(step.sums[0])})")
        else:
            lines += ["sums(", *(f"    {spelled(each)}," for each in step.sums), ")"]
    return function("_level(A, B, C, drafts, temporaries, times, sums)", lines)


def _conversion(kind: str, stage: Stage) -> str:
    lines = [f'"""One level of the change of basis of {kind}."""', _unpacked(stage.names.inputs, "blocks")]
    lines += [f"{each.name} = {Notation().value(each)}" for each in stage.statements]
    return function(f"_convert_{kind}(blocks)", [*lines, f"return {_listed(stage.names.rows)}"])


def _facts(recursion: Recursion) -> str:
    largest = None if recursion.divides else max(map(abs, map(int, recursion.constants)), default=1)
    conversions = ", ".join(f'"{kind}": _convert_{kind}' for kind in recursion.conversions)
    return f"""\
_SHAPE = {recursion.shape}
_PRODUCTS = {recursion.products}
_MODULO_2 = {recursion.program.subject.ring is Ring.GF2}
_LARGEST_CONSTANT = {largest}  # None with fractions.
_TRAFFIC = {recursion.traffic}  # The blocks of A's, B's and C's size that a level loads and stores.
_MAGNIFICATION = {recursion.magnification:.3g}  # Of rounding errors, by one level.
_CONVERSIONS = {{{conversions}}}
_TEMPORARIES = {_listed(tuple(f'"{kinds}"' for kinds in recursion.schedule.temporaries))}  # What each holds.
"""


def function(signature: str, lines: list[str]) -> str:
    """A function's text."""
    return f"def {signature}:\n" + textwrap.indent("\n".join(lines), "    ") + "\n"


def _constant(value: Coefficient) -> str:
    return str(value) if value.denominator == 1 else f"Fraction({value.numerator}, {value.denominator})"


def _unpacked(names: tuple[str, ...], source: str) -> str:
    return f"{_listed(names)} = {source}"


def _listed(names: tuple[str, ...]) -> str:
    text = ", ".join(names)
    if len(text) < 70:
        return f"[{text}]"
    return "[\n" + textwrap.fill(f"{text},", 100, initial_indent="    ", subsequent_indent="    ") + "\n]"
