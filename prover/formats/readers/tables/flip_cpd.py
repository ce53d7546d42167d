"""The .npy files of flip-cpd: a scheme a row, as a numerator and a denominator for each coefficient.

Mod 2, a row has three masks of bits for each product.
"""

from fractions import Fraction
from typing import Any

from prover.errors import InputError
from prover.formats.draft import Draft, Piece
from prover.formats.limits import MAX_SCHEMES, MAX_TERMS, check_limit
from prover.formats.readers.tables.cuts import product_in, product_of_masks
from prover.formats.syntax import Source, checked, whole_if_possible

_SHORTEST_ROW = 6
_AS_A_MATRIX = "--format numpy reads the array as one map"


def claims(source: Source) -> bool:
    """By pairs, in which zero is 0/1 and most denominators are 1; or by masks that multiply."""
    rows = _rows(source) if source.is_array else None
    if rows is None:
        return False
    if _of_masks(rows):
        return True
    if rows.shape[1] < _SHORTEST_ROW or not _are_pairs(rows):
        return False
    tops, bottoms = rows[:, ::2], rows[:, 1::2]
    return bool(
        (tops <= 0).any() and (bottoms[tops == 0] == 1).all() and 2 * (bottoms == 1).sum() > tops.size
    )


def pieces(source: Source) -> list[Piece]:
    """A row each."""
    from prover.formats.syntax.npy import saved

    rows = _rows(source)
    if rows is None or len(rows) < 2:
        return []
    check_limit(len(rows), MAX_SCHEMES, "the number of schemes in one file")
    return [Piece(saved(row), format="flip-cpd") for row in rows]


def read(source: Source) -> Draft:
    """The file states neither shape nor rank: they are those under which the identities hold."""
    rows = _rows(source)
    if rows is not None and len(rows) == 1 and (draft := _of_masks(rows)):
        return draft
    if rows is None or len(rows) != 1 or not _are_pairs(rows):
        raise InputError(
            "expected one row of whole numerators and positive denominators, or of masks that multiply"
        )
    check_limit(rows.size // 2, MAX_TERMS, "the number of coefficients")
    numbers = [
        top if bottom == 1 else checked(whole_if_possible(Fraction(top, bottom)))
        for top, bottom in rows.reshape(-1, 2).tolist()
    ]
    if draft := product_in(numbers, "flip-cpd"):
        return draft
    raise InputError(
        "the row holds pairs of numerator and denominator, as a scheme of flip-cpd does, but no shape and "
        "rank make it a matrix product over Z, Q or GF(2); "
        "save a structured product with numpy.savez as u, v and w; " + _AS_A_MATRIX
    )


def _rows(source: Source) -> Any:
    from prover.formats.syntax.npy import array_of

    array = source.once(array_of)
    if getattr(array, "ndim", 0) not in (1, 2) or array.dtype.kind not in "iu":
        return None
    return array.reshape(-1, array.shape[-1])


def _are_pairs(rows: Any) -> bool:
    return not rows.shape[1] % 2 and bool((rows[:, 1::2] > 0).all())


def _of_masks(rows: Any) -> Draft | None:
    return product_of_masks(rows[0].tolist(), "flip-cpd") if rows[0].all() else None
