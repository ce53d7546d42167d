"""What programs, pictures and proofs call the values of a subject. Every name is an identifier.

A scheme reads a11 ... and b11 ..., forms the factors l1 ... and r1 ..., multiplies m1 = l1 * r1, and
sums the products into c11 .... Without a shape the entries are a1, b1, c1; a lone map takes x1 to y1.
"""

from typing import NamedTuple

from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Subject


class Names(NamedTuple):
    """The names of one map's inputs and rows."""

    inputs: tuple[str, ...]
    rows: tuple[str, ...]


def numbered(letter: str, count: int) -> tuple[str, ...]:
    """m1, m2, ..."""
    return tuple(f"{letter}{number}" for number in range(1, count + 1))


def factor_names(subject: Subject) -> dict[str, Names]:
    """The names for each of `factor_maps(subject)`."""
    if isinstance(subject, LinearMap):
        return {"F": Names(numbered("x", subject.inputs), numbered("y", len(subject.rows)))}
    if subject.shape is None:
        a, b, c = map(numbered, "abc", (subject.u.inputs, subject.v.inputs, subject.w.inputs))
    else:
        n, m, p = subject.shape
        # a111 could be row 1 or row 11, so past 9 the two indices are kept apart: a1_11.
        gap = "_" if max(subject.shape) > 9 else ""
        a, b, c = (
            tuple(f"{letter}{i + 1}{gap}{j + 1}" for i in range(rows) for j in range(columns))
            for letter, rows, columns in (("a", n, m), ("b", m, p), ("c", n, p))
        )
    left, right, products = (numbered(letter, subject.rank) for letter in "lrm")
    return {"U": Names(a, left), "V": Names(b, right), "W": Names(c, products)}


def stage_names(subject: Subject) -> dict[str, Names]:
    """The names for each of `stage_maps(subject)`: W reads the products and writes C."""
    return {
        factor: Names(names.rows, names.inputs) if factor == "W" else names
        for factor, names in factor_names(subject).items()
    }
