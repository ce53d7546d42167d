"""From a draft to a document: choose the ring, check the identities, replay the program."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from prover.algebra import Ring, Scheme, Subject
from prover.algebra.fragments import damaged_product
from prover.algebra.polynomials import computation_of, fits_polynomials
from prover.algebra.shapes import shape_one_entry_away, shape_text
from prover.errors import FalseClaimError, InputError
from prover.formats.document import Document
from prover.formats.draft import Draft, Layout
from prover.formats.limits import check_size
from prover.formats.options import ReadOptions
from prover.formats.settle import conventions
from prover.formats.settle.coefficients import check_reduction, refuse_fractions
from prover.formats.settle.conventions import Match, Tensor
from prover.formats.settle.decimals import without_rounding
from prover.formats.settle.galois import bit_matrix, bit_order
from prover.formats.settle.metadata import disagreements
from prover.formats.settle.replay import circuits_of
from prover.formats.settle.ring import MOD_2, Choice, Identities, choose_ring, stated_ring

_ANY_TENSOR = "--any-tensor audits the three maps anyway"


class _Reading(NamedTuple):
    subject: Subject
    choice: Choice
    layout: Layout | None = None


def settle(draft: Draft, name: str, options: ReadOptions) -> Document:
    """The document of a draft."""
    if draft.fallback and not conventions.multiplies(draft):
        draft = draft.fallback
    for rows, columns in draft.sizes:
        check_size(rows, columns, "a map")
        if not rows or not columns:
            raise InputError("a map has no rows or no columns")
    draft = _as_bits(draft, options.polynomial) if options.polynomial else without_rounding(draft)
    notes = list(draft.notes)
    with suppress(InputError):
        if options.ring and (own := stated_ring(draft)) and options.ring is not own.ring:
            notes.append(f"the file is over {own.ring}, and is read over {options.ring} as asked")
    subject, choice, layout = (_lone_map if len(draft.sizes) == 1 else _scheme)(draft, options, notes)
    circuits, conversions = circuits_of(draft, subject, layout, notes)
    notes += disagreements(draft.claims, name, subject, circuits)
    convention = str(layout) if layout else None
    interface = draft.interface
    if interface and layout and isinstance(subject, Scheme) and subject.shape:
        interface = interface.with_entries_moved(*layout.positions(subject.shape))
    return Document(
        name, draft.format, subject, circuits, convention, tuple(notes), conversions, choice.reason, interface
    )


def _as_bits(draft: Draft, polynomial: int) -> Draft:
    if len(draft.tables) != 1 or draft.programs:
        raise InputError("--polynomial expands one matrix, and this is a scheme or a program")
    return replace(
        draft,
        readings=[[bit_matrix(draft.tables[0], polynomial)]],
        ring=Ring.GF2,
        ring_reason="a matrix over GF(2^k) is expanded to bits",
        notes=[*draft.notes, f"the entries are in {bit_order(polynomial)}"],
    )


def _refuse_doubts(draft: Draft, options: ReadOptions) -> None:
    if draft.doubts:
        raise InputError(draft.doubts[0])
    if draft.guesses and not options.format:
        raise InputError(f"{draft.guesses[0]}; --format {draft.format} reads the file as it stands")


def _lone_map(draft: Draft, options: ReadOptions, notes: list[str]) -> _Reading:
    _refuse_doubts(draft, options)
    choice = choose_ring(draft, options.ring)
    check_reduction(draft, choice, options.ring, notes)
    tables = draft.factors(choice.ring)[0]
    refuse_fractions(tables, choice.ring)
    return _Reading(tables[0].over(choice.ring), choice)


def _scheme(draft: Draft, options: ReadOptions, notes: list[str]) -> _Reading:
    """A matrix product, or else what the tensor is. Identities of a fixed target excuse every doubt."""

    @cache
    def found(ring: Ring) -> Match | Scheme | None:
        readings = draft.factors(ring)
        if ring is Ring.GF2:
            refuse_fractions(readings[0], ring)
        is_tried = draft.is_product and draft.may_fit_a_product
        match = (
            conventions.find_match(list(map(Tensor.of, readings)), draft.layout, ring) if is_tried else None
        )
        return match or (None if draft.claims.shape else conventions.polynomial_in(readings, ring))

    def holding(ring: Ring) -> Identities:
        if isinstance(result := found(ring), Scheme) and (computation := computation_of(result)):
            return Identities.WITH_A_MODULUS if computation.has_modulus else Identities.OF_POLYNOMIALS
        return Identities.OF_MATRICES if result else Identities.NONE

    choice = choose_ring(draft, options.ring, holding)
    ring, result = choice.ring, found(choice.ring)
    check_reduction(draft, choice, options.ring, notes)
    if choice is MOD_2:
        notes.append("the identities hold only mod 2, so the ring is GF(2)")
    if isinstance(result, Match):
        refuse_fractions(result.tensor.tables, ring, "the scheme multiplies matrices over Q, but ")
        if result.layout != draft.layout:
            notes.append(
                f"the identities hold with C {result.layout}; the usual order here is {draft.layout}"
            )
        return _Reading(result.scheme(ring), choice, result.layout)
    if holding(ring) < Identities.OF_POLYNOMIALS:
        # What is left of a product may be one modulo something.
        _refuse_doubts(draft, options)
    if not result:
        holds_mod_2 = ring is Ring.Z and not draft.has_fractions
        notes.append(_failure(draft, options, ring, lambda: holds_mod_2 and bool(found(Ring.GF2))))
    tables = draft.factors(ring)[0]
    refuse_fractions(tables, ring)
    u, v, w = (each.over(ring) for each in tables)
    return _Reading(result or Scheme(u, v, w, None), choice)


def _failure(draft: Draft, options: ReadOptions, ring: Ring, holds_mod_2: Callable[[], bool]) -> str:
    """The note on an algorithm that computes nothing we know. Sizes that fit a product make it an error."""
    tensors = list(map(Tensor.of, draft.factors(ring)))
    entries = [each.columns for each in tensors[0].tables]
    sizes = "U, V and W have {}, {} and {} entries".format(*entries)
    is_judged = not options.any_tensor and (draft.is_product or draft.is_convolution)
    if tensor := next((each for each in tensors if each.shape and draft.is_product), None):
        failure = conventions.nearest_failure(tensor, draft.layout, ring)
        verdict = f"does not multiply {shape_text(tensor.shape or ())} matrices over {ring}: {failure}"
    elif is_judged and draft.claims.shape:
        raise InputError(f"{sizes}, which do not fit the stated {shape_text(draft.claims.shape)}")
    elif is_judged and (damage := next(filter(None, (_damage(each, draft) for each in tensors)), None)):
        raise InputError(f"{sizes}: {damage}; {_ANY_TENSOR}")
    elif is_judged and draft.must_be_product:
        raise InputError(f"{sizes}, which fit no matrix product: is a line missing? {_ANY_TENSOR}")
    elif draft.is_convolution and fits_polynomials(*sorted(entries)):
        verdict = f"the three matrices do not compute a convolution over {ring}"
    elif draft.is_convolution and is_judged:
        raise InputError(f"{sizes}, which fit no convolution; {_ANY_TENSOR}")
    elif draft.is_product and any(fits_polynomials(*(each.inputs for each in one.maps)) for one in tensors):
        verdict = f"{sizes}, but do not multiply polynomials over {ring}"
    else:
        near = shape_one_entry_away(entries) if draft.tables and draft.is_product else None
        fit = f", which fit no matrix product{f', though nearly {shape_text(near)}' if near else ''}"
        return f"{sizes}{fit * (not draft.may_fit_a_product)}; read as a general bilinear algorithm"
    if is_judged:
        raise FalseClaimError(f"{verdict}; {'it does mod 2 (--ring GF2), and ' * holds_mod_2()}{_ANY_TENSOR}")
    return verdict


def _damage(tensor: Tensor, draft: Draft) -> str | None:
    """An entry of A or B is a line of a table, but not of a program."""
    return damaged_product(tensor.maps, tensor.scale, sides=(2, 0, 1) if draft.readings else (2,))
