"""From a subject and its circuits to the texts of one format of the table."""

import re
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from warnings import warn

from prover.algebra import (
    Circuits,
    LinearMap,
    Ring,
    Subject,
    identity_circuit,
    naive_circuit,
    stage_maps,
    whole_stages,
)
from prover.auditing.result import AuditResult
from prover.errors import InputError
from prover.formats import Interface
from prover.wording import counted
from prover.writers.program import NO_CIRCUITS, Program, make_program
from prover.writers.table import TABLE, ExportWarning, Format, Kind, Use, format_named
from prover.writers.verilog_keywords import KEYWORDS

_STAGE_ENDINGS = {"U": "_L", "V": "_R", "W": "_P", "F": ""}
_CORE, _CONVERSION = "-ALT", "-CoB"
_WIDEST = 65536
"""The longest vector that the Verilog standard has every tool take."""


def render(
    subject: Subject,
    circuits: Circuits,
    to: str,
    conversions: Circuits = NO_CIRCUITS,
    *,
    source: str = "",
    width: int | None = None,
    name: str | None = None,
    interface: Interface | None = None,
    keep_depth: bool = False,
    audit: AuditResult | None = None,
) -> dict[str, str]:
    """The text of each file, by the ending that it adds to the name: "" for one file, or such as "_L.sms".

    Circuits are replayed before they are written. A stage without one is summed row by row.
    """
    format = format_named(to)
    check_fit(format, subject, width, name, interface)
    if needs_circuits(format, free=bool(conversions)):
        program = _whole_program(subject, circuits, conversions, source, width)
        program = replace(program, keeps_depth=keep_depth, name=name, interface=interface, audit=audit)
    else:
        program = Program(subject, source, {})
    if conversions and not format.basis:
        program = _in_its_own_basis(program, format)
    module, function = format.writer.split(".")
    writer: Callable[[Program], str] = getattr(import_module(f"prover.writers.{module}"), function)
    parts = _lone_maps(program) if format.extension else [program]
    return dict(zip(endings(format, subject, free=program.free), map(writer, parts), strict=True))


def needs_circuits(format: Format, *, free: bool) -> bool:
    """Whether what is written depends on a search. With a free basis, the matrices of the bases do."""
    return format.use is not Use.COEFFICIENTS or (free and format.basis)


def check_fit(
    format: Format, subject: Subject, width: int | None, name: str | None, interface: Interface | None
) -> None:
    """Raise if `format` can't hold `subject`."""
    kind = Kind.MAP if isinstance(subject, LinearMap) else Kind.PRODUCT if subject.shape else Kind.BILINEAR
    if kind not in format.kinds:
        others = ", ".join(each.name for each in TABLE if kind in each.kinds)
        raise InputError(f"{format.name} can't hold {kind.value}; choose from {others}")
    if format.use is Use.PROVE:
        from prover.lean.theorem import check_size  # No other format needs its libraries.

        check_size(subject)
    if format.hardware:
        _check_words(format, subject.ring, width, interface)
    elif width is not None:
        others = ", ".join(each.name for each in TABLE if each.hardware)
        raise InputError(f"{format.name} has no use for a width, which is for {others}")
    if name is not None:
        _check_name(format, name)


def _check_name(format: Format, name: object) -> None:
    if not format.named:
        others = " and ".join(each.name for each in TABLE if each.named)
        raise InputError(f"{format.name} has no use for a name, which is for {others}")
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,199}", name):
        raise InputError(
            f"the name must be a letter and then up to 199 letters, digits or underscores, not {name!r}"
        )
    if format.hardware and name in KEYWORDS:
        raise InputError(f"{name!r} is a keyword of Verilog, so no module can have that name")


def _check_words(format: Format, ring: Ring, width: object, interface: Interface | None) -> None:
    if ring is Ring.Q:
        raise InputError(
            f"{format.name} can't hold a program over Q, as its words hold no fraction;"
            " whole coefficients can be read over Z (--ring Z)"
        )
    if width is None:
        if ring is Ring.Z and not (interface and interface.in_words and interface.states_widths):
            raise InputError(
                f"{format.name} over Z needs the bits of a word (--width N); for XOR gates, pass --ring GF2"
            )
    elif type(width) is not int or not 1 <= width <= _WIDEST:
        raise InputError(f"the width must be a whole number of bits from 1 to {_WIDEST:,}, not {width!r}")


def endings(format: Format, subject: Subject, *, free: bool) -> list[str]:
    """What each file adds to the name, as PLinOpt names them."""
    parts = (_CORE, _CONVERSION) if free and format.basis else ("",)
    stages = "F" if isinstance(subject, LinearMap) else "UVW"
    names = [part + _STAGE_ENDINGS[key] for part in parts for key in stages]
    return [name + format.extension for name in names] if format.extension and len(names) > 1 else [""]


def _whole_program(
    subject: Subject, circuits: Circuits, conversions: Circuits, source: str, width: int | None
) -> Program:
    cores, bases = {}, {}
    for key, stage in stage_maps(subject).items():
        cores[key] = circuits.get(key) or naive_circuit(stage)
        if conversions:
            size = len(stage.rows) if key == "W" else stage.inputs
            bases[key] = conversions.get(key) or identity_circuit(size)
    return make_program(subject, cores, source, bases, width)


def _in_its_own_basis(program: Program, format: Format) -> Program:
    """For a format that has no place for conversions."""
    if program.free:
        total = counted(program.cost + program.conversion_cost, "addition")
        written = f"the core joined to its conversions: {total}, where the core alone has {program.cost:,}"
    else:
        written = "the coefficients in their own basis"
    message = (
        f"{format.name} can't hold a change of basis, so it has {written}; sms and slp keep the two apart"
    )
    warn(message, ExportWarning, stacklevel=2)
    return replace(program, circuits=whole_stages(program.circuits, program.conversions), conversions={})


def _lone_maps(program: Program) -> list[Program]:
    """Each stage as a program of its own: the cores, and then the conversions."""
    if not program.circuits:
        return [Program(stage, program.source, {}) for stage in stage_maps(program.subject).values()]
    circuits = (*program.circuits.values(), *program.conversions.values())
    return [
        replace(program, subject=each.replay(program.subject.ring), circuits={"F": each}, conversions={})
        for each in circuits
    ]
