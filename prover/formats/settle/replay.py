"""From the programs of a draft to circuits, replayed against its subject."""

from collections.abc import Sequence

from prover.algebra import Circuit, Scheme, Subject, stage_maps
from prover.algebra.stages import row_scales, whole_stages
from prover.errors import FalseClaimError, InputError
from prover.formats.draft import Draft, Layout, Program

_Circuits = dict[str, Circuit]


def circuits_of(
    draft: Draft, subject: Subject, layout: Layout | None, notes: list[str]
) -> tuple[_Circuits, _Circuits]:
    """The circuits and the conversions of a `Document`."""
    if not draft.programs:
        return {}, {}
    stages = stage_maps(subject)
    for (name, stage), program in zip(stages.items(), draft.whole_programs, strict=True):
        if draft.readings:
            program.expanded(stage.ring)  # refuses a program that is too costly to replay
        if len(program.outputs) != len(stage.rows):
            raise InputError(
                f"the circuit of {name} has {len(program.outputs)} outputs, not {len(stage.rows)}"
            )
    cores = _circuits(draft.programs, subject, None if draft.conversions else layout)
    conversions = _circuits(draft.conversions, subject, layout) if draft.conversions else {}
    if cores is None or conversions is None:
        notes.append("the file's program divides on the way, so it has no cost in additions")
        return {}, {}
    if row_scales(subject, cores, conversions) is not None:
        return cores, conversions
    whole = whole_stages(cores, conversions)
    if conversions and row_scales(subject, whole, {}) is not None:
        notes.append(f"a change of basis has no inverse over {subject.ring}, so it counts with the core")
        return whole, {}
    name = next(name for name, stage in stages.items() if not whole[name].computes(stage))
    raise FalseClaimError(f"the circuit of {name} does not compute its map over {subject.ring}")


def _circuits(programs: Sequence[Program], subject: Subject, layout: Layout | None) -> _Circuits | None:
    """With the entries of A, B and C put in row-major order; None where the ring lacks a constant."""
    shape = subject.shape if isinstance(subject, Scheme) else None
    positions = dict(zip("UVW", layout.positions(shape), strict=True)) if layout and shape else {}
    circuits = {}
    for name, program in zip("UVW" if isinstance(subject, Scheme) else "F", programs, strict=True):
        inputs = positions[name] if positions and name != "W" else range(program.inputs)
        circuit = program.circuit(subject.ring, inputs)
        if circuit is None:
            return None
        if positions and name == "W":
            outputs = tuple(wire for _, wire in sorted(zip(positions[name], circuit.outputs, strict=True)))
            circuit = Circuit(circuit.inputs, circuit.gates, outputs)
        circuits[name] = circuit
    return circuits
