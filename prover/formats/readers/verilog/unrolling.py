"""Unroll a design into a netlist: its assignments, gates, instances and `always` blocks, in any order."""

from operator import attrgetter
from typing import Any

from pyslang import ast

from prover.errors import InputError
from prover.formats.readers.verilog.expressions import REDUCTIONS
from prover.formats.readers.verilog.netlist import Bits, Netlist, Signal
from prover.formats.readers.verilog.statements import Statements
from prover.formats.syntax import quoted

_UNREAD = (ast.NetAliasSymbol, ast.CheckerInstanceSymbol, ast.ClockingBlockSymbol, ast.MultiPortSymbol)
_WAYS = (ast.ArgumentDirection.In, ast.ArgumentDirection.Out)
_SUPPLIES = {"supply0": 0, "supply1": 1}


class Design(Statements):
    """The netlist of a module, with its ports and registers."""

    def __init__(self, netlist: Netlist, top: Any, members: list[Any]) -> None:
        super().__init__(netlist, top)
        self.registers: dict[Signal, list[int]] = {}
        """The next value of each. A bit that no clock drives is the signal's own."""
        self.states: dict[Signal, Bits] = {}
        """The present value of each."""
        self.edges: list[tuple[Any, dict[int, Any]]] = []
        """Each clocked block's location, and the edges that it waits for by their bits."""
        functions = [each for each in top if type(each) is ast.SubroutineSymbol] if not top.portList else []
        netlist.location = top.location
        self.name = top.name
        self.variables = {each: at for at, each in enumerate(members) if type(each) is ast.VariableSymbol}
        ways = {self.signal(self._inside(port)): port.direction for port in top.portList}
        if len(functions) == 1:
            ways = {self.signal(each): each.direction for each in functions[0].arguments}
        self.ports = {signal: way is not ast.ArgumentDirection.In for signal, way in ways.items()}
        """Each, and whether it is an output."""
        self.inputs = [signal for signal, is_output in self.ports.items() if not is_output]
        for signal in self.inputs:
            signal.is_read = True
            self._drive(signal, 0, self._free(signal))
        for member in members:
            netlist.location = member.location
            self._unroll(member)
        if len(functions) == 1:
            bits = self.call(functions[0], [signal.bits for signal in self.inputs])
            self.ports[result := self.signal(functions[0].returnValVar)] = True
            self._drive(result, 0, bits)
        self._keep_initial_values(members)

    def _inside(self, port: Any) -> Any:
        inside = port.internalSymbol if type(port) is ast.PortSymbol else None
        if not inside or inside.name != port.name or port.internalExpr or port.direction not in _WAYS:
            raise self.netlist.error(f"the port {quoted(port.name)} is not a plain input or output")
        return inside

    def _free(self, signal: Signal) -> Bits:
        """Inputs of the map, a gate for each word."""
        width = signal.word_width
        words = [self.netlist.add("input", width, signal) for _ in signal.own[::width]]
        return words[0] if len(words) == 1 else [bit for word in words for bit in word]

    def _drive(self, signal: Signal, start: int, bits: Bits) -> None:
        """A bit of `bits` that is the signal's own is left alone."""
        if signal.bits is signal.own and len(bits) == len(signal.own):
            signal.bits = bits if isinstance(bits, range) else list(bits)
            return
        if not isinstance(signal.bits, list):
            signal.bits = list(signal.bits)
        for at, bit in enumerate(bits, start):
            if bit != signal.own[at] != signal.bits[at]:
                # Blocks may share a counter, as long as none reads what another left in it.
                cause = f"{signal.name(at)} is an input or is assigned elsewhere, and is assigned here"
                if signal.is_read:
                    raise self.netlist.error(cause)
                signal.bits[at] = self.netlist.fault(1, cause, InputError)[0]
            elif bit != signal.own[at]:
                signal.bits[at] = bit

    def _assign(self, assignment: Any, implied: Bits = ()) -> None:
        if assignment.bad:
            raise self.unread(assignment)
        self.implied = implied
        for part in self.parts(assignment.left, self.bits(assignment.right)):
            self._drive(*part)

    def _unroll(self, member: Any) -> None:
        kind = type(member)
        if kind in _UNREAD:
            raise self.unread(member)
        if kind is ast.ContinuousAssignSymbol:
            self._assign(member.assignment)
        elif kind is ast.NetSymbol:
            if member.initializer:
                self._drive(self.signal(member), 0, self.bits(member.initializer))
            if (level := _SUPPLIES.get(member.netType.name)) is not None:
                self._drive(self.signal(member), 0, [level] * member.type.bitstreamWidth)
        elif kind is ast.InstanceSymbol:
            for connection in member.portConnections:
                inner, outer = self.signal(self._inside(connection.port)), connection.expression
                if outer and connection.port.direction is ast.ArgumentDirection.In:
                    self._drive(inner, 0, self.bits(outer))
                elif outer:
                    self._assign(outer, inner.own)
        elif kind is ast.PrimitiveInstanceSymbol:
            self._primitive(member.primitiveType.name, member.portConnections)
        elif kind is ast.ProceduralBlockSymbol and member.procedureKind.name.startswith("Always"):
            self._always(member)

    def _primitive(self, name: str, terminals: list[Any]) -> None:
        if name not in REDUCTIONS:
            raise self.netlist.error(f"the primitive {quoted(name)} is not read")
        outputs = [each for each in terminals if type(each) is ast.AssignmentExpression]
        bit = self.reduced(REDUCTIONS[name], [self.bits(each)[0] for each in terminals[len(outputs) :]])
        for each in outputs:
            self._assign(each, [bit])

    def _always(self, block: Any) -> None:
        body = block.body
        events: list[Any] = []
        if type(body) is ast.TimedStatement:
            timing, body = body.timing, body.stmt
            events = getattr(timing, "events", [] if type(timing) is ast.ImplicitEventControl else [timing])
        elif block.procedureKind.name == "Always" and type(body) is not ast.ConcurrentAssertionStatement:
            raise self.netlist.error("an 'always' block needs its '@'")
        if any(type(each) is not ast.SignalEventControl or each.iffCondition for each in events):
            raise self.unread(block)
        edges = {self.bits(each.expr)[0]: each.edge for each in events if each.edge.value}
        listed = {bit for each in events for bit in self.bits(each.expr)}
        self.layers, self.seen = [{}], set()
        self.run(body)
        writes, seen, self.seen, self.netlist.location = self.layers.pop(), self.seen, None, block.location
        if edges and len(edges) < len(events):
            raise self.netlist.error("a block waits for both edges and levels")
        if edges:
            self.edges.append((block.location, edges))
        elif events and not seen <= listed | {0, 1}:
            raise self.netlist.error("the block reads a signal that its '@' does not list; write '@*'")
        for (signal, is_later), bits in writes.items():
            written = [at for at, own in enumerate(signal.own) if bits[at] != own]
            if edges and is_later:
                if signal not in self.states:
                    self.states[signal], self.registers[signal] = self._free(signal), list(signal.own)
                for at in written:
                    self.registers[signal][at], bits[at] = bits[at], self.states[signal][at]
            elif edges or (not is_later and any(signal.own[at] in seen for at in written)):
                cause = f"{signal.name()} keeps a value that '=' gave it; use '<=', or assign it first"
                for at, bit in zip(written, self.netlist.fault(len(bits), cause, InputError), strict=False):
                    bits[at] = bit
            self._drive(signal, 0, bits)

    def _keep_initial_values(self, members: list[Any]) -> None:
        """A variable that nothing else assigns keeps its initial value, if that is a constant."""
        self.layers = [{}]
        for variable in filter(attrgetter("initializer"), self.variables):
            self.netlist.location = variable.location
            self.write(self.signal(variable), 0, self.bits(variable.initializer))
        for member in members:
            if type(member) is ast.ProceduralBlockSymbol and member.procedureKind.name == "Initial":
                self.run(member.body)
        for (signal, is_later), bits in self.layers[0].items():
            if is_later or (signal, True) not in self.layers[0]:
                triples = zip(signal.own, signal.bits, bits, strict=True)
                signal.bits = [first if bit == own and first < 2 else bit for own, bit, first in triples]
