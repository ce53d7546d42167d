"""The circuit behind a list of auxiliaries that the branching met."""

from collections.abc import Sequence
from itertools import product

from prover.algebra import ZERO, Circuit, CircuitBuilder, Form, LinearMap, Wire, combine, direction

Block = tuple[Sequence[int], Sequence[Sequence[int]]]
"""The numbers of a block's vectors, and its auxiliaries as the [left, sign, right] sums of a branch."""


def circuit_through(linear_map: LinearMap, blocks: Sequence[Block]) -> Circuit:
    """Closes each block's inputs under the gates that make its targets and auxiliaries."""
    ring = linear_map.ring
    inputs: list[Form] = [((index, 1),) for index in range(linear_map.inputs)]
    builder = CircuitBuilder(linear_map.inputs)
    wires = {(): ZERO, **{form: Wire(1, index) for index, form in enumerate(inputs)}}
    for numbers, sums in blocks:
        vectors = [*inputs, *linear_map.rows]
        wanted = {direction(vectors[number], ring)[1] for number in numbers}
        for left, sign, right in sums:
            vectors.append(combine(1, vectors[left], sign, vectors[right], ring))
            wanted.add(direction(vectors[-1], ring)[1])
        made = [inputs[number] for number in numbers if number < linear_map.inputs]
        for place, newer in enumerate(made):
            for older, sign in product(made[: place + 1], (1, -1)):
                flip, form = direction(combine(1, newer, sign, older, ring), ring)
                if form in wanted and form not in wires:
                    wires[form] = builder.add(wires[newer], wires[older].times(sign)).times(flip)
                    made.append(form)
    signed_rows = (direction(row, ring) for row in linear_map.rows)
    return builder.finish(wires[form].times(sign) for sign, form in signed_rows)
