"""Whether two schemes or maps are the same, as far as any bound on their additions can tell."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence

from prover.algebra import Form, LinearMap, Ring, Scheme, Subject, direction, factor_maps
from prover.algebra.names import factor_names
from prover.explaining.terms import formula
from prover.wording import counted, describe

FREEDOMS = {Ring.Z: "order and signs", Ring.GF2: "order", Ring.Q: "order and scales"}
"""What two subjects over each ring may differ in, and still match."""


def first_difference(source: Subject, certified: Subject) -> str | None:
    """In words, or None if the products, or a lone map's rows, agree up to the ring's `FREEDOMS`."""
    if _sizes(source) != _sizes(certified):
        return f"the source is {_outline(source)}, and the certificate is about {_outline(certified)}"
    theirs = Counter(_keys(certified))
    for number, key in enumerate(_keys(source)):
        if not theirs[key]:
            how = "is there more often than in" if key in theirs else "is not in"
            return f"the source's {_spelled(source, number)}, {how} the certificate"
        theirs[key] -= 1
    return None


def _sizes(subject: Subject) -> object:
    return subject.ring, [(each.inputs, len(each.rows)) for each in factor_maps(subject).values()]


def _outline(subject: Subject) -> str:
    words = describe(subject)
    words = f"{words[0].lower()}{words[1:]}"
    if isinstance(subject, LinearMap):
        return f"a {words}"
    sizes = (
        f", from {subject.u.inputs} and {subject.v.inputs} inputs to {counted(subject.w.inputs, 'output')}"
    )
    return f"a rank-{subject.rank} {words}{sizes * (subject.shape is None)}"


def _keys(subject: Subject) -> list[Hashable]:
    rows = zip(*(each.rows for each in factor_maps(subject).values()), strict=True)
    return [_key(forms, subject.ring) for forms in rows]


def _key(forms: Sequence[Form], ring: Ring) -> Hashable:
    """A sign or a scale may move among a product's three rows, but the product itself stays."""
    units, directions = zip(*(direction(form, ring) for form in forms), strict=True)
    return directions, math.prod(units) if len(forms) > 1 and all(forms) else 1


def _spelled(subject: Subject, number: int) -> str:
    names = factor_names(subject)
    forms = [formula(each.rows[number], names[key].inputs) for key, each in factor_maps(subject).items()]
    if isinstance(subject, Scheme):
        return "product {}, ({}) * ({}) into {}".format(number + 1, *forms)
    return f"row {number + 1}, {forms[0]}"
