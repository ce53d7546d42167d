"""From a draft to a document: choose the ring, check the identities, replay the program."""

from collections.abc import Sequence

from prover.algebra import Circuit, Ring, Scheme, Subject, stage_maps
from prover.errors import FalseClaimError, InputError, LimitError
from prover.formats.conventions import Match, Tensor, cut_off_product, find_match, nearest_failure
from prover.formats.document import Document
from prover.formats.draft import Draft
from prover.formats.layout import Layout, shape_one_entry_away, shape_text
from prover.formats.limits import check_size
from prover.formats.metadata import disagreements
from prover.formats.rings import choose_ring, refuse_fractions
from prover.formats.table import Table

_ANY_TENSOR = "--any-tensor audits the three maps anyway"


def settle(draft: Draft, name: str, asked: Ring | None, any_tensor: bool) -> Document:
    """The document of a draft. `asked` is the user's choice of ring, which overrules the file's."""
    if draft.fallback and not _multiplies(draft, asked):
        draft = draft.fallback
    notes = list(draft.notes)
    if asked and draft.ring and asked is not draft.ring:
        notes.append(f"the file is over {draft.ring}, and is read over {asked} as asked")
    ring, reason = choose_ring(draft, asked)
    readings = draft.readings or [_expanded(draft, ring)]
    for table in readings[0]:
        check_size(len(table.rows), table.columns, "a map")
        if not table.rows or not table.columns:
            raise InputError("a map has no rows or no columns")

    subject: Subject
    layout = None
    if len(readings[0]) == 1:
        _refuse_doubts(draft)
        refuse_fractions(readings[0], ring)
        subject = readings[0][0].over(ring)
    else:
        subject, layout = _scheme(draft, readings, ring, asked, any_tensor, notes)
    if subject.ring is not ring:
        reason = "the identities hold only mod 2"
    circuits = _circuits(draft, subject, layout, notes)
    notes += disagreements(draft.claims, name, subject, circuits)
    convention = str(layout) if layout else None
    return Document(name, draft.format, subject, circuits, convention, tuple(notes), ring_reason=reason)


def _multiplies(draft: Draft, ring: Ring | None) -> bool:
    """Whether the identities of a product whose sides all exceed 1 hold, at least mod 2."""
    try:
        tensors = [each for each in map(Tensor.of, draft.readings) if each.shape and min(each.shape) > 1]
    except LimitError:
        return False
    return any(find_match(tensors, draft.layout, each) for each in ([ring] if ring else (Ring.Z, Ring.GF2)))


def _refuse_doubts(draft: Draft) -> None:
    if draft.doubts:
        raise InputError(draft.doubts[0])


def _expanded(draft: Draft, ring: Ring) -> list[Table]:
    tables = [program.expanded(ring) for program in draft.programs]
    return [*tables[:2], *(table.transposed() for table in tables[2:])]


def _scheme(
    draft: Draft,
    readings: Sequence[Sequence[Table]],
    ring: Ring,
    asked: Ring | None,
    any_tensor: bool,
    notes: list[str],
) -> tuple[Scheme, Layout | None]:
    if ring is Ring.GF2:
        refuse_fractions(readings[0], ring)
    tensors = [Tensor.of(tables) for tables in readings]
    if not draft.is_product:
        return _general(draft, tensors[0], ring, True, notes), None
    match = find_match(tensors, draft.layout, ring) or _mod_2(draft, tensors, ring, asked, any_tensor, notes)
    if match is None:
        return _general(draft, tensors[0], ring, any_tensor, notes), None
    refuse_fractions(match.tensor.tables, ring, "the scheme multiplies matrices over Q, but ")
    if match.layout != draft.layout:
        notes.append(f"the identities hold with C {match.layout}; the usual order here is {draft.layout}")
    return match.scheme(ring), match.layout


def _mod_2(
    draft: Draft, tensors: list[Tensor], ring: Ring, asked: Ring | None, any_tensor: bool, notes: list[str]
) -> Match | None:
    """For tensors that fail in their own ring: the match over GF(2), or else the verdict."""
    fitting = [(tensor, shape) for tensor in tensors if (shape := tensor.shape)]
    if not fitting:
        return None
    tensor, shape = fitting[0]
    failure = nearest_failure(tensor, shape, draft.layout, ring)
    match = find_match(tensors, draft.layout, Ring.GF2) if ring is Ring.Z and tensor.scale == 1 else None
    if match and asked is None:
        notes.append(f"the identities hold only mod 2, so the ring is GF(2); over Z, {failure}")
        return match
    verdict = f"does not multiply {shape_text(shape)} matrices over {ring}: {failure}"
    if not any_tensor:
        hint = "it does mod 2 (--ring GF2), and " if match else ""
        raise FalseClaimError(f"{verdict}; {hint}{_ANY_TENSOR}")
    notes.append(verdict)
    return None


def _general(draft: Draft, tensor: Tensor, ring: Ring, any_tensor: bool, notes: list[str]) -> Scheme:
    _refuse_doubts(draft)
    sizes = "U, V and W have {}, {} and {} entries".format(*(each.inputs for each in tensor.maps))
    if draft.claims.shape and not any_tensor:
        raise InputError(f"{sizes}, which do not fit the stated {shape_text(draft.claims.shape)}")
    refuse_fractions(tensor.tables, ring)
    if not any_tensor and (whole := cut_off_product(tensor, ring)):
        raise InputError(
            f"{sizes}: this is a {shape_text(whole)} product with its end cut off; {_ANY_TENSOR}"
        )
    reason = "" if tensor.shape else f"{sizes}, which fit no matrix product; "
    notes.append(f"{reason}read as a general bilinear algorithm, with no identities to check")
    if not tensor.shape and (near := shape_one_entry_away([each.inputs for each in tensor.maps])):
        notes.append(f"if a {shape_text(near)} product was meant, one entry's line is missing or doubled")
    u, v, w = (each.over(ring) for each in tensor.tables)
    return Scheme(u, v, w, None)


def _circuits(draft: Draft, subject: Subject, layout: Layout | None, notes: list[str]) -> dict[str, Circuit]:
    if not draft.programs:
        return {}
    shape = subject.shape if isinstance(subject, Scheme) else None
    positions = dict(zip("UVW", layout.positions(shape), strict=True)) if layout and shape else {}
    circuits = {}
    for (name, stage), program in zip(stage_maps(subject).items(), draft.programs, strict=True):
        if draft.readings:
            program.expanded(stage.ring)  # refuses a program that is too costly to replay
        if len(program.outputs) != len(stage.rows):
            raise InputError(
                f"the circuit of {name} has {len(program.outputs)} outputs, not {len(stage.rows)}"
            )
        inputs = positions[name] if positions and name != "W" else range(program.inputs)
        circuit = program.circuit(stage.ring, inputs)
        if circuit is None:
            notes.append("the file's program divides on the way, so it has no cost in additions")
            return {}
        if positions and name == "W":
            outputs = tuple(wire for _, wire in sorted(zip(positions[name], circuit.outputs, strict=True)))
            circuit = Circuit(circuit.inputs, circuit.gates, outputs)
        if not circuit.computes(stage):
            raise FalseClaimError(f"the circuit of {name} does not compute its map over {stage.ring}")
        circuits[name] = circuit
    return circuits
