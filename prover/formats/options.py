"""What a user may say about how a file is to be read."""

import re
from dataclasses import dataclass

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.readers import FORMAT_NAMES
from prover.formats.settle.galois import parse_polynomial


@dataclass(frozen=True)
class ReadOptions:
    """Checked options. `of` takes them as users write them."""

    ring: Ring | None = None
    """Overrules the file's ring."""
    any_tensor: bool = False
    """Whether three maps that fail their identities are read as a general bilinear algorithm."""
    format: str | None = None
    """One of `FORMAT_NAMES`, in place of the format that the content suggests."""
    polynomial: int | None = None
    """The modulus of the field GF(2^k) that a matrix's entries lie in, with bit i for x^i."""

    @classmethod
    def of(
        cls,
        *,
        ring: Ring | str | None = None,
        any_tensor: bool = False,
        format: str | None = None,
        polynomial: int | str | None = None,
    ) -> "ReadOptions":
        """Refuses a name that it does not know, and a polynomial that gives no field."""
        asked = parse_ring(ring)
        if polynomial is not None and asked not in (None, Ring.GF2):
            raise InputError(f"a polynomial makes a matrix over GF(2), so the ring can't be {asked}")
        modulus = None if polynomial is None else parse_polynomial(polynomial)
        return cls(asked, any_tensor, parse_format(format), modulus)


AS_IT_IS = ReadOptions()


def parse_ring(ring: Ring | str | None) -> Ring | None:
    """The ring that a caller named."""
    if ring is None:
        return None
    try:
        return Ring(re.sub(r"[()]", "", str(ring).upper()))
    except ValueError:
        raise InputError(f"the ring must be Z, GF2 or Q, not {ring!r}") from None


def parse_format(format: str | None) -> str | None:
    """The format that a caller named."""
    if format is None:
        return None
    if str(format).lower() not in FORMAT_NAMES:
        raise InputError(f"there is no format {format!r}; the formats are {', '.join(FORMAT_NAMES)}")
    return format.lower()
