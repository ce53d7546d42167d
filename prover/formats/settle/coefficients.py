"""Whether the chosen ring holds the numbers of a draft."""

from collections.abc import Sequence

from prover.algebra import Ring
from prover.errors import InputError, OutsideModelError
from prover.formats.draft import Draft, Table
from prover.formats.settle.ring import AS_WRITTEN, Choice

_BYTES = "--polynomial gives the bit matrix of a matrix over GF(2^k), as in --polynomial 0x11b"


def check_reduction(draft: Draft, choice: Choice, asked: Ring | None, notes: list[str]) -> None:
    """Bytes are not integers, and nothing is reduced mod 2 in silence."""
    is_lone = len(draft.sizes) == 1
    if choice.ring is not Ring.GF2:
        if draft.are_masks and not draft.ring:
            raise InputError(
                "the words may be masks or numbers; --ring GF2 or --format masks reads masks, "
                "and numbers go in rows"
            )
        if draft.in_hex and is_lone and not asked and not draft.values <= {0, 1}:
            raise InputError(f"the entries are written as bytes: {_BYTES}; {AS_WRITTEN}")
        return
    larger = [value for value in draft.values if value not in (-1, 0, 1)]
    if not larger:
        return
    may_be_bytes = min(draft.values) >= 0 and not draft.has_fractions and not draft.in_memory
    if is_lone and may_be_bytes and (draft.tables or not asked or draft.ring is Ring.GF2):
        raise InputError(
            f"the ring is GF(2), as {choice.reason}, but the entries are not bits: "
            f"one is {max(larger)}; {_BYTES}"
        )
    notes.append(f"coefficients such as {max(larger)} are reduced mod 2")


def refuse_fractions(tables: Sequence[Table], ring: Ring, context: str = "") -> None:
    """Z holds no fraction, and GF(2) those with an odd denominator."""
    for name, table in zip("UVW" if len(tables) > 1 else "F", tables, strict=True):
        if all(map(ring.holds, table.values)):
            continue
        entries = ((number, value) for number, row in enumerate(table.rows, 1) for _, value in row)
        number, value = next(each for each in entries if not ring.holds(each[1]))
        raise OutsideModelError(
            f"{context}the fraction {value} in {'row' if name == 'F' else 'product'} {number} "
            f"of {name} is outside the model: no circuit of additions makes it; --ring Q allows it"
        )
