"""Find, by the Brent identities, how three tables multiply matrices."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from prover.algebra import BrentFailure, LinearMap, Ring, Scheme, Shape, first_brent_failure
from prover.algebra.forms import quotient
from prover.algebra.polynomials import computation_of
from prover.algebra.shapes import shape_of_sizes
from prover.errors import LimitError
from prover.formats.draft import Draft, Layout, Table
from prover.formats.limits import MAX_BRENT_TERMS, MAX_ENTRIES, check_limit


@dataclass(frozen=True)
class Tensor:
    """Three tables with their denominators cleared: `scale` times what the file holds."""

    tables: Sequence[Table]
    maps: Sequence[LinearMap]
    scale: int

    @classmethod
    def of(cls, tables: Sequence[Table]) -> "Tensor":
        """The tensor of U, V and W."""
        scales, maps = zip(*(table.cleared() for table in tables), strict=True)
        return cls(tables, maps, math.prod(scales))

    @property
    def shape(self) -> Shape | None:
        """The matrix product that its sizes fit."""
        return shape_of_sizes(*(each.inputs for each in self.maps))

    def scheme(self, shape: Shape, layout: Layout, ring: Ring) -> Scheme:
        """The cleared scheme, if its entries are listed as `layout` says. Over Q it is over Z."""
        maps = [each.over(ring) for each in self.maps] if ring is Ring.GF2 else self.maps
        return arranged(maps, shape, layout)


def arranged(maps: Sequence[LinearMap], shape: Shape, layout: Layout) -> Scheme:
    """The scheme of three maps whose entries are listed as `layout` says."""
    u, v, w = (
        each.with_inputs_moved(positions) if moved else each
        for each, moved, positions in zip(maps, layout, layout.positions(shape), strict=True)
    )
    return Scheme(u, v, w, shape)


@dataclass(frozen=True)
class Match:
    """A reading and a layout under which the identities hold."""

    tensor: Tensor
    layout: Layout
    cleared: Scheme

    def scheme(self, ring: Ring) -> Scheme:
        """The scheme with the coefficients of the file."""
        if ring is not Ring.Q or self.cleared.shape is None:
            return self.cleared
        return arranged([table.over(ring) for table in self.tensor.tables], self.cleared.shape, self.layout)


def find_match(tensors: Sequence[Tensor], own: Layout, ring: Ring) -> Match | None:
    """The first reading and layout that multiplies matrices over `ring`."""
    for tensor in tensors:
        if shape := tensor.shape:
            for layout in own.then_the_others():
                scheme = tensor.scheme(shape, layout, ring)
                if _failure(scheme, tensor.scale) is None:
                    return Match(tensor, layout, scheme)
    return None


def polynomial_in(readings: Iterable[Sequence[Table]], ring: Ring = Ring.Q) -> Scheme | None:
    """The first reading that multiplies polynomials, perhaps modulo another, or convolves."""
    schemes = (Scheme(u.over(ring), v.over(ring), w.over(ring), None) for u, v, w in readings)
    return next(filter(computation_of, schemes), None)


def nearest_failure(tensor: Tensor, own: Layout, ring: Ring) -> str:
    """The first identity that fails, under the order of C in which it comes later."""
    shape = tensor.shape
    assert shape
    failures = [
        (failure, layout)
        for layout in own.then_the_others()[:2]
        if (failure := _failure(tensor.scheme(shape, layout, ring), tensor.scale))
    ]
    failure, layout = max(failures, key=lambda pair: (pair[0].a, pair[0].b))
    if ring is not Ring.GF2:
        found, expected = (quotient(each, tensor.scale) for each in (failure.found, failure.expected))
        failure = replace(failure, found=found, expected=expected)
    return f"{failure} (C {layout})"


def multiplies(draft: Draft, *, mod_2: bool = True) -> bool:
    """Whether the identities of a product whose sides all exceed 1 hold, at least mod 2 if that will do."""
    if len(draft.sizes) != 3 or not draft.may_fit_a_product:
        return False
    try:
        tensors = [each for each in map(Tensor.of, draft.factors()) if each.shape and min(each.shape) > 1]
        rings = (Ring.Z, Ring.GF2) if mod_2 and all(each.scale % 2 for each in tensors) else (Ring.Z,)
        return any(find_match(tensors, draft.layout, ring) for ring in rings)
    except LimitError:
        return False


def _failure(scheme: Scheme, scale: int) -> BrentFailure | None:
    entries = max(scheme.u.inputs, scheme.v.inputs, scheme.w.inputs)
    check_limit(entries, MAX_ENTRIES, f"a matrix of {entries:,} entries")
    terms = sum([len(u) * len(v) for u, v in zip(scheme.u.rows, scheme.v.rows, strict=True)])
    check_limit(terms, MAX_BRENT_TERMS, "the number of terms in the Brent identities")
    return first_brent_failure(scheme, scale)
