"""Run procedural code on bits: loops are unrolled, and a branch on the data becomes a multiplexer."""

from collections.abc import Callable, Iterator
from itertools import count, product
from typing import Any

from pyslang import ast

from prover.formats.limits import MAX_DIMENSION, MAX_NESTING
from prover.formats.readers.verilog.expressions import NAMES, SELECTS, Expressions
from prover.formats.readers.verilog.netlist import Bits, Netlist, Signal, bits_of, number_of
from prover.formats.syntax import quoted

Writes = dict[tuple[Signal, bool], list[int]]
"""By a signal and whether the assignment is non-blocking. A bit that is not written is the signal's own."""
_JUMPS = {ast.ReturnStatement: "return", ast.BreakStatement: "break", ast.ContinueStatement: "continue"}
_LOOPS = (ast.ForLoopStatement, ast.WhileLoopStatement, ast.RepeatLoopStatement, ast.ForeachLoopStatement)
_IDLE = (ast.EmptyStatement, ast.ImmediateAssertionStatement, ast.ConcurrentAssertionStatement)
_MESSAGES = ("$display", "$write", "$info", "$warning", "$error", "$dumpfile", "$dumpvars")


class Statements(Expressions):
    """Each process, call and branch writes to a layer of its own."""

    def __init__(self, netlist: Netlist, top: Any) -> None:
        super().__init__(netlist, top)
        self.signals: dict[Any, Signal] = {}
        self.layers: list[Writes] = []
        self.seen: set[int] | None = None
        """The bits that the `always` block at hand reads from outside."""
        self._calls: list[Any] = []

    def signal(self, symbol: Any) -> Signal:
        """That of a net or a variable."""
        if symbol not in self.signals:
            location, self.netlist.location = self.netlist.location, symbol.location
            if not (kind := symbol.type).isFixedSize or kind.isFloating or not kind.bitstreamWidth:
                raise self.netlist.error(f"{quoted(symbol.name)} is not made of bits")
            self.signals[symbol] = signal = Signal(symbol, range(0), ())
            signal.own = signal.bits = self.netlist.add("wire", kind.bitstreamWidth, signal)
            self.netlist.location = location
        return self.signals[symbol]

    def _written(self, signal: Signal, is_later: bool) -> Bits:
        for layer in reversed(self.layers):
            if bits := layer.get((signal, is_later)):
                return bits
        return signal.own

    def read(self, symbol: Any, start: int, width: int) -> Bits:
        signal = self.signal(symbol)
        if not self.layers or (bits := self._written(signal, False)) is signal.own:
            signal.is_read, bits = True, signal.bits[start : start + width]
            if self.seen is not None:
                self.seen.update(bits)
            return bits
        bits = bits[start : start + width]
        if self.seen is not None:
            self.seen.update(bit for bit in bits if bit in signal.own)
        return bits

    def parts(self, target: Any, bits: Bits, start: int = 0) -> Iterator[tuple[Signal, int, Bits]]:
        """Each signal that an assignment reaches, with the offset and the bits that it takes."""
        if type(target) in NAMES:
            yield self.signal(target.symbol), start, bits
        elif type(target) in SELECTS and (offset := self.offset(target)) is not None:
            yield from self.parts(target.value, bits, start + offset)
        elif type(target) is ast.ConcatenationExpression and len(bits) == target.type.bitWidth:
            for part in reversed(target.operands):
                yield from self.parts(part, bits[: part.type.bitWidth])
                bits = bits[part.type.bitWidth :]
        else:
            raise self.netlist.error(f"{quoted(str(target.syntax).strip())} is out of range, or is no target")

    def write(self, signal: Signal, start: int, bits: Bits, is_later: bool = False) -> None:
        """Assign some bits in the top layer."""
        if (signal, is_later) not in self.layers[-1]:
            self.netlist.spend(len(signal.own))
            self.layers[-1][signal, is_later] = list(self._written(signal, is_later))
        self.layers[-1][signal, is_later][start : start + len(bits)] = bits

    def _execute(self, node: Any) -> None:
        if type(node) is ast.AssignmentExpression:
            outer, self.implied = self.implied, self.bits(node.left) if node.isCompound else ()
            target, bits, is_later = node.left, self.bits(node.right), node.isNonBlocking
            self.implied = outer
        elif type(node) is ast.UnaryExpression and "crement" in node.op.name:
            target, bits, is_later = node.operand, self.bits(node.operand), False
            bits = self.gate("+" if "incr" in node.op.name else "-", bits, bits_of(1, len(bits)))
        elif type(node) is ast.CallExpression and node.subroutineName in _MESSAGES:
            return
        else:
            raise self.unread(node)
        for part in list(self.parts(target, bits)):
            self.write(*part, is_later)

    def run(self, node: Any) -> str:
        """Run a statement or None. It gives the jump that ends it, if one does."""
        self.netlist.spend(0)
        if node is None or (kind := type(node)) in _IDLE:
            return ""
        self.netlist.location = node.sourceRange.start
        if kind is ast.ExpressionStatement:
            self._execute(node.expr)
        elif kind is ast.BlockStatement and node.blockKind is ast.StatementBlockKind.Sequential:
            return self.run(node.body)
        elif kind is ast.StatementList:
            for each in node.list:
                if jump := self.run(each):
                    return jump
        elif kind is ast.VariableDeclStatement:
            self._declare(node.symbol)
        elif kind is ast.ConditionalStatement and len(tests := node.conditions) == 1 and not tests[0].pattern:
            return self._branch(self.truth(tests[0].expr), node.ifTrue, lambda: self.run(node.ifFalse))
        elif kind is ast.CaseStatement and node.condition is not ast.CaseStatementCondition.Inside:
            arms = [(self.bits(label), item.stmt) for item in node.items for label in item.expressions]
            return self._case(self.bits(node.expr), arms, node.defaultCase)
        elif kind in _LOOPS:
            for _ in self._rounds(node):
                if (jump := self.run(node.body)) in ("return", "break"):
                    return jump.removeprefix("break")
        elif kind in _JUMPS:
            if kind is ast.ReturnStatement:
                self.write(self.signal(self._calls[-1].returnValVar), 0, self.bits(node.expr))
            return _JUMPS[kind]
        else:
            raise self.unread(node)
        return ""

    def _declare(self, symbol: Any) -> None:
        """A static variable holds what an earlier run left, so it has no value until it is assigned."""
        if symbol.lifetime is ast.VariableLifetime.Automatic:
            signal = self.signal(symbol)
            fresh = signal.own if symbol.type.isFourState else bits_of(0, len(signal.own))
            self.write(signal, 0, self.bits(symbol.initializer) if symbol.initializer else fresh)

    def _rounds(self, node: Any) -> Iterator[None]:
        if type(node) is ast.ForeachLoopStatement:
            loops = [(self.signal(each.loopVar), each.range) for each in node.loopDims if each.loopVar]
            spans = (range(at.lower, at.upper + 1)[:: -1 if at.isDescending else 1] for _, at in loops)
            for indices in product(*spans):
                for (signal, _), index in zip(loops, indices, strict=True):
                    self.write(signal, 0, bits_of(index, len(signal.own)))
                yield
            return
        is_for = type(node) is ast.ForLoopStatement
        repeats = self.number(node.count) if type(node) is ast.RepeatLoopStatement else None
        test = node.stopExpr if is_for else getattr(node, "cond", None)
        for each in node.initializers if is_for else ():
            self._execute(each)
        for number in count():
            self.netlist.location = node.sourceRange.start
            if (test and not self.number(test)) or (repeats is not None and number >= repeats):
                return
            self.netlist.check(number + 1, MAX_DIMENSION, "the number of rounds of an unrolled loop")
            yield
            for each in node.steps if is_for else ():
                self._execute(each)

    def _case(self, value: Bits, arms: list[tuple[Bits, Any]], default: Any) -> str:
        tests = ((at, self.reduced("~|", self.gate("^", value, label))) for at, (label, _) in enumerate(arms))
        if not (first := next(((at, test) for at, test in tests if test), None)):
            return self.run(default)
        (label, body), *rest = arms[first[0] :]
        if rest and not any(value[1:]) and {number_of(label), number_of(rest[0][0])} == {0, 1}:
            rest, default = [], rest[0][1]  # The second label holds wherever the first does not.
        return self._branch(first[1], body, lambda: self._case(value, rest, default))

    def _branch(self, test: int, body: Any, otherwise: Callable[[], str]) -> str:
        if test < 2:
            return self.run(body) if test else otherwise()
        location = self.netlist.location
        self.layers.append({})
        jump, chosen = self.run(body), self.layers.pop()
        self.layers.append({})
        other_jump, other = otherwise(), self.layers.pop()
        self.netlist.location = location
        if jump != other_jump:
            raise self.netlist.error(f"a '{jump or other_jump}' depends on the data; put one in each branch")
        for key in chosen | other:
            yes, no = (each.get(key) or self._written(*key) for each in (chosen, other))
            picked = self.netlist.add("?", len(yes), test, yes, no)
            self.layers[-1][key] = [a if a == b else bit for a, b, bit in zip(yes, no, picked, strict=True)]
        return jump

    def call(self, function: Any, arguments: list[Bits]) -> Bits:
        name, location = quoted(function.name), self.netlist.location
        self.netlist.check(len(self._calls), MAX_NESTING, "the nesting of calls")
        if function in self._calls and function.defaultLifetime is not ast.VariableLifetime.Automatic:
            raise self.netlist.error(f"{name} calls itself, and is not automatic")
        if function.flags & ast.MethodFlags.DPIImport or not function.returnValVar:
            raise self.netlist.error(f"{name} has no body or no result")
        self._calls.append(function)
        self.layers.append({})
        result = self.signal(function.returnValVar)
        self.write(result, 0, result.own)
        self._declare(function.returnValVar)
        for formal, bits in zip(function.arguments, arguments, strict=True):
            if formal.direction is not ast.ArgumentDirection.In:
                raise self.netlist.error(f"{name} has an argument that is no input")
            self.write(self.signal(formal), 0, bits)
        self.run(function.body)
        self._calls.pop()
        self.netlist.location, writes = location, self.layers.pop()
        for signal, _ in writes:
            if not signal.symbol.hierarchicalPath.startswith(f"{function.hierarchicalPath}."):
                raise self.netlist.error(f"{name} assigns {signal.name()}, which is not its own")
        return writes[result, False]
