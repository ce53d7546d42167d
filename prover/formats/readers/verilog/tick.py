"""One tick of a clocked design: the setting of its resets and enables in which it computes."""

from itertools import product

from prover.errors import OutsideModelError
from prover.formats.readers.verilog.netlist import SPAN, Netlist, Signal
from prover.formats.readers.verilog.unrolling import Design
from prover.formats.readers.verilog.xors import Xors

Steering = dict[Signal, int | None]
"""The level of each reset and enable, and None for the clock."""
_MOST_CONTROLS = 8


def one_tick(design: Design) -> Steering:
    """Put the registers' next values in that setting, and give it.

    A control is an input of one bit that picks a next value. Every other setting may only reset or hold.
    """
    netlist = design.netlist
    single = {signal.bits[0]: signal for signal in design.inputs if len(signal.bits) == 1}
    pairs = [
        (design.states[signal][at], bit)
        for signal, bits in design.registers.items()
        for at, bit in enumerate(bits)
        if bit != signal.own[at]
    ]
    tests = _tests(netlist, [bit for _, bit in pairs], single)
    controls = sorted(set().union(*tests.values()))
    netlist.location = design.edges[0][0]
    if len(controls) > _MOST_CONTROLS:
        raise netlist.error(f"more than {_MOST_CONTROLS} inputs reset or enable the registers")
    settings = []
    for levels in product((0, 1), repeat=len(controls)):
        logic = Xors(netlist, dict(zip(controls, levels, strict=True)))
        picks = {test: logic.value(test) for test in tests}
        picked = [_picked(netlist, bit, picks) for _, bit in pairs]
        busy = {(state, bit) for (state, _), bit in zip(pairs, picked, strict=True) if 1 < bit != state}
        settings.append((busy, levels, picks))
    most, levels, picks = max(settings, key=lambda setting: len(setting[0]))
    if any(not busy <= most for busy, _, _ in settings):
        raise netlist.error(
            "both branches compute: a multiplexer is outside the model", kind=OutsideModelError
        )
    for signal, bits in design.registers.items():
        bits[:] = [
            bit if bit == own else _picked(netlist, bit, picks)
            for own, bit in zip(signal.own, bits, strict=True)
        ]

    clocks = set()
    for netlist.location, edges in design.edges:
        own = {
            (source, edge) for bit, edge in edges.items() if (source := netlist.driver(bit)) not in controls
        }
        clocks |= own
        if not own or len(clocks) > 1 or any(bit not in single for bit, _ in own):
            raise netlist.error("the registers need one edge of one input for their clock")
    steering: Steering = {single[bit]: None for bit, _ in clocks}
    return steering | {single[bit]: level for bit, level in zip(controls, levels, strict=True)}


def _picked(netlist: Netlist, bit: int, picks: dict[int, int]) -> int:
    for _ in netlist.gates:
        bit = netlist.driver(bit)
        netlist.spend(0)
        if (gate := netlist.gates[bit // SPAN]).operator != "?" or gate.operands[0] not in picks:
            break
        bit = gate.operands[2 - picks[gate.operands[0]]][bit % SPAN]
    return bit


def _tests(netlist: Netlist, bits: list[int], single: dict[int, Signal]) -> dict[int, set[int]]:
    """The conditions of the multiplexers just before `bits` that read only inputs of one bit, with those."""
    sources: dict[int, set[int]] = {}
    passed = set()
    for bit in (pending := list(bits)):
        bit = netlist.driver(bit)
        if (gate := netlist.gates[bit // SPAN]).operator == "?" and bit not in passed:
            passed.add(bit)
            test, *branches = gate.operands
            if test not in sources:
                sources[test] = _leaves(netlist, test)
            if sources[test] <= single.keys():
                pending += [branch[bit % SPAN] for branch in branches]
    return {test: leaves for test, leaves in sources.items() if leaves <= single.keys()}


def _leaves(netlist: Netlist, bit: int) -> set[int]:
    """What a bit is made of by NOT, AND, OR and XOR."""
    leaves, pending, passed = set(), [bit], {0, 1}
    while pending:
        netlist.spend(0)
        if (bit := netlist.driver(pending.pop())) not in passed:
            passed.add(bit)
            gate = netlist.gates[bit // SPAN]
            if gate.operator in "^&|":
                pending += [operand[bit % SPAN] for operand in gate.operands]
            else:
                leaves.add(bit)
    return leaves
