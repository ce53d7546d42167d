"""One `render` for every text format."""

from collections.abc import Callable, Mapping

from prover.algebra import Circuit, LinearMap, Scheme, Shape, Subject, naive_circuit, stage_maps
from prover.errors import InputError
from prover.writers.perminov_json import write_json, write_reduced_json
from prover.writers.write_formulas import write_equations, write_exp, write_slp
from prover.writers.write_numbers import write_blocks, write_maple, write_mathematica, write_matrix, write_sms

FORMATS = (
    "json",
    "reduced-json",
    "blocks",
    "exp",
    "mathematica",
    "maple",
    "sms",
    "slp",
    "equations",
    "matrix",
)

_PROGRAMS = ("reduced-json", "slp", "equations")
_FOR_A_LONE_MAP = ("sms", "slp", "equations", "matrix")
_WITHOUT_A_SHAPE = ("json", "blocks", *_FOR_A_LONE_MAP)
_TRIPLE_SUFFIX = {"U": "_L", "V": "_R", "W": "_P"}
_NEED_A_SHAPE: dict[str, Callable[[Scheme, Shape], str]] = {
    "exp": write_exp,
    "mathematica": write_mathematica,
    "maple": write_maple,
}


def render(subject: Subject, circuits: Mapping[str, Circuit], format: str) -> dict[str, str]:
    """The text of `subject` in one of `FORMATS`, by the suffix that each file adds to the name.

    One file has the suffix "". A scheme as sms, slp or matrix is three, such as "_L.sms". The formats
    that hold a program write `circuits`, after replaying them; a stage without one is summed row by row.
    """
    if format not in FORMATS:
        raise InputError(f"there is no format {format!r}; choose from {', '.join(FORMATS)}")
    if isinstance(subject, LinearMap) and format not in _FOR_A_LONE_MAP:
        raise InputError(f"{format} can't hold a lone map; choose from {', '.join(_FOR_A_LONE_MAP)}")
    if isinstance(subject, Scheme) and subject.shape is None and format not in _WITHOUT_A_SHAPE:
        raise InputError(f"{format} holds only matrix products; choose from {', '.join(_WITHOUT_A_SHAPE)}")
    stages = stage_maps(subject)
    program = {
        name: _replayed(circuits.get(name), stages[name], name) for name in stages if format in _PROGRAMS
    }

    if format == "equations":
        return {"": write_equations(subject, program)}
    if isinstance(subject, LinearMap) or format in _FOR_A_LONE_MAP:
        extension = "txt" if format == "matrix" else format
        return {
            "" if name == "F" else f"{_TRIPLE_SUFFIX[name]}.{extension}": _one_map(
                stage, program.get(name), format
            )
            for name, stage in stages.items()
        }
    if subject.shape is None or format in _WITHOUT_A_SHAPE:
        return {"": write_json(subject) if format == "json" else write_blocks(subject)}
    if format == "reduced-json":
        return {"": write_reduced_json(subject, subject.shape, program)}
    return {"": _NEED_A_SHAPE[format](subject, subject.shape)}


def _replayed(circuit: Circuit | None, stage: LinearMap, name: str) -> Circuit:
    if circuit is None:
        return naive_circuit(stage)
    if not circuit.computes(stage):
        raise InputError(f"the circuit given for {name} does not compute that stage")
    return circuit


def _one_map(stage: LinearMap, circuit: Circuit | None, format: str) -> str:
    if circuit is not None:
        return write_slp(stage, circuit)
    return write_sms(stage) if format == "sms" else write_matrix(stage)
