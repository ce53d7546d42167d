"""How much one level of a program magnifies rounding errors. docs/methods/accuracy.md derives it."""

import math
from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from prover.algebra import Circuit, Form, Ring, Shape, whole_stages
from prover.writers.program import Program

_HOPELESS = 1e30
"""Past any budget for the error, and still a float in C."""


def magnification(program: Program, shape: Shape) -> float:
    """In units of the longest row of A times the longest column of B."""
    _, m, p = shape
    stages = whole_stages(program.circuits, program.conversions)
    forms = {key: stage.slot_forms(Ring.Q) for key, stage in stages.items()}
    # Constants that offset each other magnify nothing, but may take a value out of the range of a float.
    constants = {value for each in forms.values() for form in each for _, value in form}
    constants |= {sign for stage in stages.values() for sign, _ in stage.scaled_values}
    reach = max(max(size, 1 / size) for size in (abs(Fraction(each)) for each in constants))
    if reach > _HOPELESS:
        return _HOPELESS

    left = _sizes(stages["U"], forms["U"], partial(_length, lambda entry: entry // m))
    right = _sizes(stages["V"], forms["V"], partial(_length, lambda entry: entry % p))

    def error(form: Form) -> float:
        return math.hypot(*(value * left[product] * right[product] for product, value in form))

    return min(max(*_sizes(stages["W"], forms["W"], error), float(reach)), _HOPELESS)


def _sizes(circuit: Circuit, forms: list[Form], size_of: Callable[[Form], float]) -> list[float]:
    """Of the outputs. A value that cancels on the way was rounded all the same, so the largest counts."""
    sizes = list(map(size_of, forms))
    for slot, (a, left, b, right) in enumerate(circuit.gates, circuit.inputs):
        sizes[slot] = max(sizes[slot], abs(a * sizes[left]), abs(b * sizes[right]))
    return [abs(sign * sizes[slot]) for sign, slot in circuit.outputs]


def _length(line_of: Callable[[int], int], form: Form) -> float:
    """The most that a line of this sum of blocks can measure. The blocks of one line share its length."""
    lines = defaultdict(list)
    for entry, value in form:
        lines[line_of(entry)].append(value)
    return sum(math.hypot(*values) for values in lines.values())
