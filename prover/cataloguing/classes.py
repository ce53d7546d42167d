"""Classes mod 2 by name, and those that the catalogue holds."""

import base64
import csv
from collections import defaultdict
from functools import cache

from prover.algebra import Ring, Scheme, Shape
from prover.algebra.shapes import shape_text
from prover.cataloguing.index import certificates_folder, entries
from prover.cataloguing.names import PAPER, item_of, named_item
from prover.cataloguing.shapes import family
from prover.formats import ReadOptions
from prover.kernel.bit_schemes import BitScheme, to_bits

_NAMING_STEPS = 20_000


def class_name(scheme: Scheme) -> str | None:
    """Equal exactly for schemes of one class. None for one so symmetric that naming it takes too long."""
    canonical = to_bits(scheme).canonical(_NAMING_STEPS)
    return None if canonical is None else name_of_canonical(canonical)


def name_of_canonical(canonical: BitScheme) -> str:
    """It spells out every coefficient, so that no two classes can share it."""
    sides, products, number = canonical.sides, canonical.products, 0
    widths = [sides[k - 2] for k in range(3) for _ in range(sides[k])]
    for product in products:
        rows = (
            form >> 4 * i & 15 for form, height in zip(product, sides, strict=True) for i in range(height)
        )
        for row, width in zip(rows, widths, strict=True):
            number = number << width | row
    digits = base64.urlsafe_b64encode(number.to_bytes((len(products) * sum(widths) + 7) // 8))
    return f"{shape_text(tuple(sides))}:{len(products)}:{digits.decode().rstrip('=')}"


def held_in_class(name: str | None, shape: Shape, rank: int) -> list[str]:
    """What the catalogue holds of this class: its names of schemes, and the files of its census."""
    return list(_held(family(shape), rank).get(name or "", ()))


@cache
def _held(sides: Shape, rank: int) -> dict[str, list[str]]:
    items = [named_item(PAPER)] + [
        item_of(each, f"{each.shape}:{rank}" + " with a free basis" * each.model.free)
        for each in entries()
        if (family(each.sides), each.rank) == (sides, rank) and each.ring is not Ring.Q
    ]
    held = defaultdict[str, list[str]](list)
    for item in filter(None, items):
        scheme = item.read(ReadOptions()).subject
        if isinstance(scheme, Scheme) and (name := class_name(scheme)):
            held[name].append(item.name)
    index = certificates_folder() / "classes" / "index.tsv"
    lines = index.read_text(encoding="utf-8").splitlines() if index.exists() else []
    for row in csv.DictReader(lines, delimiter="\t"):
        held[row["class"]].append(f"classes/{row['file']}")
    return held
