"""Carry signs through a straight line of statements, for schedules and for listings alike.

The model's sign changes are free, but a machine's are not. So each value is held as whichever multiple makes
its addition a plain x + y or x - y, and its readers make up for that.
"""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from prover.algebra import Coefficient, exact, quotient
from prover.scheduling.dataflow import Product
from prover.scheduling.statements import Addition, Listing, Statement


def scales(
    statements: Sequence[Statement],
    given: Mapping[int, Coefficient],
    wished: Mapping[int, Coefficient],
    pinned: Container[int] = (),
) -> dict[int, Coefficient]:
    """For each value, what the program must multiply its copy by to get it. Those of the inputs are `given`.

    Where there is a choice, it leads to the signs that are `wished`. A `pinned` value is held as it is.
    """
    negative = {value: sign < 0 for value, sign in wished.items()}
    for each in reversed(statements):
        wish = negative.setdefault(each.value, False)
        for constant, source in ((each.factor, each.left),) if isinstance(each, Product) else each.terms:
            negative.setdefault(source, wish != (constant < 0))

    found = dict(given)
    for each in statements:
        if isinstance(each, Product):
            found[each.value] = each.factor * found[each.left] * found[each.right]
            continue
        first, *second = (exact(constant * found[source]) for constant, source in each.terms)
        if each.value in pinned or (second and first not in (second[0], -second[0])):
            found[each.value] = 1
        elif second:  # A difference can be taken either way round, but a sum has no choice.
            found[each.value] = first if (first < 0) == negative[each.value] else second[0]
        else:  # A constant can take a sign.
            found[each.value] = -1 if negative[each.value] else 1
    return found


def with_plain_signs(signed: Listing) -> Listing:
    """Only an output is held as it is. Products lose their factors to the sums that read them."""
    outputs = dict.fromkeys(signed.flow.outputs, 1)
    held = scales(signed.statements, dict.fromkeys(signed.flow.inputs, 1), outputs, pinned=outputs)
    statements: list[Statement] = []
    for each in signed.statements:
        if isinstance(each, Product):
            statements.append(each._replace(factor=1))
            continue
        terms = [(exact(constant * held[source]), source) for constant, source in each.terms]
        if held[each.value] != 1:
            terms = [(quotient(constant, held[each.value]), source) for constant, source in terms]
        statements.append(Addition(each.value, tuple(sorted(terms, key=lambda term: term[0] != 1))))
    return replace(signed, statements=statements)
