"""The inputs and outputs of the map, in order and under the names that the module gives them."""

import re
from collections.abc import Collection, Iterator
from itertools import product
from typing import NamedTuple

from prover.formats.draft.interface import Entry, Interface
from prover.formats.readers.verilog.netlist import Bits, Signal
from prover.formats.readers.verilog.unrolling import Design


class Bus(NamedTuple):
    """A port, or the present or the next value of a register."""

    signal: Signal
    name: str
    entries: dict[str, Bits]
    """Its bits or its words by their indices, from the lowest."""

    @property
    def slots(self) -> list[int]:
        """Of an input."""
        return [bits[0] for bits in self.entries.values()]


class Ports:
    """The ports, then the registers. An output that only shows registers gives way to their next values."""

    def __init__(self, design: Design, text: str, *, in_words: bool) -> None:
        self._design, self._in_words = design, in_words
        self._escaped = {name: f"\\{name}" for name in re.findall(r"\\(\S+)", text)}
        self._buses: list[tuple[bool, Bus]] = []
        states = {bit for bits in design.states.values() for bit in bits}
        for signal, is_output in design.ports.items():
            if not (states and is_output and states.issuperset(design.netlist.drivers(signal.own))):
                name = self._escaped.get(signal.symbol.name, signal.symbol.name)
                self._add(signal, name, is_output, signal.own if is_output else signal.bits)
        for signal in sorted(design.registers, key=lambda signal: design.variables.get(signal.symbol, -1)):
            name = re.sub(r"\W", "_", signal.symbol.hierarchicalPath.partition(".")[2])
            self._add(signal, name, False, design.states[signal])
            self._add(signal, f"{name}_next", True, design.registers[signal])

    def _add(self, signal: Signal, name: str, is_output: bool, bits: Bits) -> None:
        packed, later = signal.declared.packed, self._design.registers.get(signal)
        bounds = (*signal.declared.unpacked, *(packed[:-1] if self._in_words else packed))
        spans = (range(min(ends), max(ends) + 1)[:: 1 if ends[0] >= ends[1] else -1] for ends in bounds)
        width = signal.word_width if self._in_words else 1
        entries = {
            "".join([f"[{index}]" for index in indices]): bits[at : at + width]
            for indices, at in sorted(zip(product(*spans), range(0, len(bits), width), strict=True))
            if bits is signal.own or not later or later[at] != signal.own[at]
        }
        self._buses.append((is_output, Bus(signal, name, entries)))

    def side(self, *, outputs: bool) -> list[Bus]:
        """The inputs or the outputs."""
        return [bus for is_output, bus in self._buses if is_output == outputs]

    def drop_idle_inputs(self, live: Collection[int]) -> None:
        """Of a clocked design: registers that nothing reads, and single bits such as the clock."""
        wide = {signal for signal in self._design.inputs if len(signal.own) > 1}
        self._buses = [
            (is_output, bus)
            for is_output, bus in self._buses
            if is_output or bus.signal in wide or any(slot in live for slot in bus.slots)
        ]

    def notes(self) -> Iterator[str]:
        """The order of the entries, where they come from several ports."""
        for what in ("inputs", "outputs"):
            if len(side := self.side(outputs=what == "outputs")) > 1:
                names = ([bus.name + at for at in bus.entries] for bus in side[:8])
                shown = (f"{each[0]} to {each[-1]}" if len(each) > 2 else ", ".join(each) for each in names)
                yield f"the {what} are {', '.join(shown)}{', ...' * (len(side) > 8)}, in that order"

    def interface(self, *, states_widths: bool) -> Interface:
        """One tick has no clock, so it can't pass for the module itself, and takes another name."""
        design, buses = self._design, [bus for _, bus in self._buses]
        module = self._escaped.get(design.name, design.name) + "_tick" * bool(design.registers)
        is_whole = all(sum(map(len, bus.entries.values())) == len(bus.signal.own) for bus in buses)
        if not is_whole or len({bus.name for bus in buses}) < len(buses):
            return Interface(module)
        ports = tuple(
            bus.signal.declared._replace(name=bus.name, direction="output" if is_output else "input")
            for is_output, bus in self._buses
        )
        given, made = (
            tuple(Entry(bus.name, at) for bus in self.side(outputs=side) for at in bus.entries)
            for side in (False, True)
        )
        return Interface(module, ports, given, made, self._in_words, states_widths)
