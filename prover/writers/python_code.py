"""A program as a Python module that runs on numbers and on NumPy blocks."""

from collections.abc import Sequence
from string import Template

from prover.algebra import Ring
from prover.writers.notation import Notation
from prover.writers.program import Program, Scaling
from prover.writers.python_matmul import function, python_matmul
from prover.writers.recursion import divides, recursion_of, runtime

_TIMES = '''\
def times(x, y):
    """The product of two blocks or of two numbers."""
    return x @ y if getattr(x, "ndim", 0) > 1 else x * y
'''

_TIMES_MODULO_2 = '''\
def times(x, y):
    """The product modulo 2 of two blocks or of two bits."""
    # 1 * x turns a Boolean block into integers, whose @ counts and does not merely say "any".
    return ((1 * x) @ y) & 1 if getattr(x, "ndim", 0) > 1 else x & y
'''

_EXACT = '''\
from collections.abc import Iterator, Sequence
from fractions import Fraction
from numbers import Integral


def _exact(entries):
    """Integers become fractions, which the scheme can divide without rounding."""
    if isinstance(entries, (Sequence, Iterator)):
        return [_exact(each) for each in entries]
    if getattr(entries, "ndim", 0) and getattr(entries.dtype, "kind", "f") in "biuO":
        import numpy

        return numpy.frompyfunc(_exact, 1, 1)(entries)
    return Fraction(int(entries)) if isinstance(entries, Integral) else entries
'''

_MULTIPLY_ARRAYS = '''\
def multiply_arrays(A, B, times=times):
    """A @ B for two NumPy matrices, cut evenly into {n}x{m} and {m}x{p} blocks."""
    import numpy

    def blocks(matrix, rows, columns):
        return [numpy.hsplit(band, columns) for band in numpy.vsplit(matrix, rows)]

    return numpy.block(multiply(blocks(A, {n}, {m}), blocks(B, {m}, {p}), times))
'''


def python_code(program: Program) -> str:
    """`multiply(A, B)` for a scheme, `apply(x)` for a lone map, and `matmul(A, B)` for a matrix product."""
    binary, recursion = program.subject.ring is Ring.GF2, recursion_of(program)
    fractions = divides(program) or bool(recursion and recursion.divides)
    # The file name stays below line 2, where a comment could declare the module's encoding.
    origin = f" from {program.source!a}" if program.source else ""
    header = f'"""{program.title}."""\n\n# Written by cn122-prove{origin}.\n'
    if recursion:
        product = "A @ B modulo 2" if binary else "A @ B"
        header += f"# matmul(A, B) is {product} for NumPy matrices of any size, with {recursion.summary}.\n"
    parts = [header]
    if fractions:
        parts = [f"{header}\n{_EXACT}"]
    if program.bilinear:
        parts.append(_TIMES_MODULO_2 if binary else _TIMES)
    parts += [_function(program), Template(runtime("entries.py.in")).substitute(widening=_widening(program))]
    if recursion:
        n, m, p = recursion.shape
        parts += [_MULTIPLY_ARRAYS.format(n=n, m=m, p=p), *python_matmul(recursion)]
    return "\n\n".join(parts)


def _widening(program: Program) -> str:
    """The types of results that can't hold the sums on the way, each with the type that does."""
    if program.subject.ring is Ring.GF2:
        # NumPy joins uint64 and int64 in a float.
        cases = {'result.kind == "f" and all(each.kind != "f" for each in types)': "result = working = int64"}
    else:
        # Only a product of matrices is Boolean. Any other sum counts.
        booleans = "working" if program.shape and program.bilinear else "result = working"
        cases = {'result.char == "e"': "working = float32", 'result.kind == "b"': f"{booleans} = int64"}
        statements = (each for section in program.sections for each in section.statements)
        constants = [abs(each.factor.numerator) for each in statements if isinstance(each, Scaling)]
        if constants and not divides(program):
            wide = max(constants) >= 2**63
            cases['result.kind in "biu"'] = "result = working = object" if wide else "working = int64"
    lines = []
    for condition, assignment in cases.items():
        targets, _, dtype = assignment.rpartition(" ")
        lines += [f"    if {condition}:", f'        {targets} numpy.dtype("{dtype}")']
    return "\n".join(lines)


def _function(program: Program) -> str:
    if program.shape:
        n, m, p = program.shape
        purpose = f"The rows of A B, given the rows of A ({n}x{m}) and B ({m}x{p})."
    elif program.bilinear:
        purpose = "The list of outputs, given the lists of left and right inputs."
    else:
        purpose = "The list of outputs, given the list of inputs."
    signature = "multiply(A, B, times=times)" if program.bilinear else "apply(x)"
    lines = [f'"""{purpose} Entries are numbers or blocks."""']

    widths: dict[str, int | None] = dict.fromkeys((*program.arguments, "C"))
    if program.shape:
        widths = {"A": m, "B": p, "C": p}
        lines += ["A, B = list(A), list(B)", "rows, typed = _in_one_type(*A, *B)"]
        lines.append("A, B = rows[: len(A)], rows[len(A) :]")
    else:
        arguments = ", ".join(program.arguments)
        lines.append(f"[{arguments}], typed = _in_one_type({arguments})")
    given = "_exact({})" if divides(program) else "{}"
    for argument, entries in program.arguments.items():
        lines += f"{_nested(entries, widths[argument])} = {given.format(argument)}".splitlines()

    plus, zero = ("^", "False & {}") if program.subject.ring is Ring.GF2 else ("+", "0 * {}")
    notation = Notation(plus=plus, product="times({}, {})", zero=zero)
    for _, heading, statements in program.sections:
        lines += ["", f"# {heading}", *(f"{each.name} = {notation.value(each)}" for each in statements)]
    result = "C" if program.bilinear else "y"
    lines += ["", *f"{result} = {_nested(program.outputs, widths['C'])}".splitlines()]
    lines.append("return [typed(row) for row in C]" if program.shape else f"return typed({result})")
    return function(signature, lines)


def _nested(names: Sequence[str], width: int | None) -> str:
    """A list of rows of `width` names, or without a width one flat list."""
    step = width or 8
    rows = (", ".join(names[start : start + step]) for start in range(0, len(names), step))
    return "[\n" + "".join(f"    [{row}],\n" if width else f"    {row},\n" for row in rows) + "]"
