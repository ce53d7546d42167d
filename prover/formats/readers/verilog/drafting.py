"""From an unrolled design to a draft: its programs, and the evidence for its ring."""

from contextlib import suppress
from itertools import groupby

from prover.algebra import Ring
from prover.errors import InputError, OutsideModelError
from prover.formats.draft import Draft
from prover.formats.limits import check_size
from prover.formats.readers.verilog.adders import Adders
from prover.formats.readers.verilog.netlist import SPAN, Netlist
from prover.formats.readers.verilog.parsing import Parsed
from prover.formats.readers.verilog.ports import Ports
from prover.formats.readers.verilog.tick import Steering, one_tick
from prover.formats.readers.verilog.unrolling import Design
from prover.formats.readers.verilog.xors import AddsWordsError, Xors
from prover.formats.settle.ring import stated_ring
from prover.formats.syntax import HEAD, Source
from prover.formats.syntax.mentions import mentions_in_text

_BIT_SLICED = "Each bit of a word is a problem of its own"


def draft_of(source: Source) -> Draft:
    """A bit at a time, unless the outputs depend on adders or the file says that it has words."""
    parsed, stated = Parsed(source), None
    with suppress(InputError):  # Whether the words decide is not for a reader to say.
        choice = stated_ring(Draft("verilog", mentions=mentions_in_text(source.text)))
        stated = choice.ring if choice else None
    design = Design(netlist := Netlist(parsed.place), *parsed.elaborate())
    steering, text = one_tick(design) if design.registers else {}, parsed.whole.text
    if stated in (None, Ring.GF2):
        logic = Adders(netlist, is_sliced=True) if _BIT_SLICED in source.text[:HEAD] else Xors(netlist)
        with suppress(AddsWordsError):
            return _drafted(design, logic, steering, text)
    draft = _drafted(design, adders := Adders(netlist, is_sliced=False), steering, text)
    if not stated and not source.ring and max(adders.widths) == 1:
        raise OutsideModelError("each sum goes into one bit, which drops its carry; write ^ for XOR")
    return draft


def _drafted(design: Design, logic: Xors | Adders, steering: Steering, text: str) -> Draft:
    netlist, ports = design.netlist, Ports(design, text, in_words=isinstance(logic, Adders))
    entries = [
        (bits, f"'{bus.name}{at}'", netlist.gates[bus.signal.own[0] // SPAN])
        for bus in ports.side(outputs=True)
        for at, bits in bus.entries.items()
    ]
    if isinstance(logic, Adders):
        for bits, _, _ in entries:
            logic.need(bits)
    live = logic.prune(outputs := [logic.output(*entry) for entry in entries])
    draft = Draft("verilog", ring=Ring.GF2, ring_reason="the module is of XOR gates")
    if design.registers:
        if signal := next((signal for signal in steering if signal.bits[0] in live), None):
            cause = f"{signal.name()} is data, and steers the registers: a multiplexer"
            raise netlist.outside(cause, netlist.gates[signal.own[0] // SPAN])
        ports.drop_idle_inputs(live)
        levels = [f"{signal.name()} at {level}" for signal, level in steering.items() if level is not None]
        tick = "the map is one tick of the clock" + f", with {' and '.join(levels)}" * bool(levels)
        draft.notes.append(f"{tick}; registers are inputs, and their next values outputs")
    given = ports.side(outputs=False)
    inputs = [slot for bus in given for slot in bus.slots]
    if not inputs or not outputs:
        raise netlist.error("the module has no inputs or no outputs, nor one function to stand for the map")
    check_size(len(outputs), len(inputs), "the module's map")
    if program := logic.program(inputs, outputs):
        draft.programs = [program]
        draft.notes += ports.notes()
    else:
        # Between two vectors, or words such as a11, a12 and b11, b12.
        groups = groupby(given, lambda bus: bus.name if len(given) == 2 else bus.name[0])
        sides = [[slot for bus in group for slot in bus.slots] for _, group in groups]
        draft.programs = logic.scheme([] if design.registers else sides, outputs)
    recast: list[str] = []
    if isinstance(logic, Adders) and not logic.is_sliced:
        draft.ring, draft.ring_reason = Ring.Z, "the module is of adders"
        draft.free_constant = logic.free_constant
        draft.notes.append("each word is an integer, and each output is right modulo its width")
        draft.notes += (recast := logic.recast())
        if program and (reduced := logic.reduced(inputs, outputs)):
            draft.readings, draft.programs = [[reduced.expanded(Ring.Z)]], ()
            draft.notes.append("the widths reduce some coefficients, so the module's own adders do not count")
    draft.interface = ports.interface(states_widths=not recast)
    return draft
