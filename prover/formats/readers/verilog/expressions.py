"""The bits of an expression. slang has made each change of width or sign an explicit conversion."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import reduce
from typing import Any

from pyslang import SVInt, ast

from prover.errors import InputError
from prover.formats.readers.verilog.netlist import Bits, Netlist, bits_of, number_of
from prover.formats.syntax import quoted

_BINARY = {
    ast.BinaryOperator[name]: symbol
    for symbol, names in {
        "+": "Add", "-": "Subtract", "*": "Multiply", "/": "Divide", "%": "Mod", "**": "Power",
        "&": "BinaryAnd", "|": "BinaryOr", "^": "BinaryXor", "~^": "BinaryXnor",
        "==": "Equality CaseEquality", "!=": "Inequality CaseInequality",
        "<": "LessThan", "<=": "LessThanEqual", ">": "GreaterThan", ">=": "GreaterThanEqual",
        "&&": "LogicalAnd", "||": "LogicalOr", "<<": "LogicalShiftLeft ArithmeticShiftLeft",
        ">>": "LogicalShiftRight", ">>>": "ArithmeticShiftRight",
    }.items()
    for name in names.split()
}  # fmt: skip
REDUCTIONS = {"xor": "^", "xnor": "~^", "and": "&", "nand": "~&", "or": "|", "nor": "~|"}
REDUCTIONS |= {"buf": "|", "not": "~|"}
_FOLDED: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_,
    "^": operator.xor, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "/": lambda a, b: abs(a) // abs(b) * (-1 if a * b < 0 else 1),
    "%": lambda a, b: abs(a) % abs(b) * (-1 if a < 0 else 1),
}  # fmt: skip
_CONSTANTS = (ast.ParameterSymbol, ast.EnumValueSymbol, ast.SpecparamSymbol)
NAMES = (ast.NamedValueExpression, ast.HierarchicalValueExpression)
SELECTS = (ast.ElementSelectExpression, ast.RangeSelectExpression, ast.MemberAccessExpression)


class Expressions(ABC):
    """Constants are folded at once, since they steer the loops. Arrays lie with their left end highest."""

    def __init__(self, netlist: Netlist, top: Any) -> None:
        self.netlist = netlist
        self.implied: Bits = ()
        """What slang leaves unnamed: the old value in `^=`, or the value of an output that is connected."""
        self._top = top
        self._constants: dict[Any, Bits] = {}

    @abstractmethod
    def read(self, symbol: Any, start: int, width: int) -> Bits:
        """Some bits of a net or a variable."""

    @abstractmethod
    def call(self, function: Any, arguments: list[Bits]) -> Bits:
        """The result of a function."""

    def unread(self, node: Any) -> InputError:
        """The error for a construct that has no place in a map."""
        words = str(node.syntax or getattr(node, "operand", node).syntax or "this").strip().splitlines()
        return self.netlist.error(
            f"{quoted(words[-1] if words[0].startswith('/') else words[0])} is not read"
        )

    def number(self, node: Any) -> int:
        """The value of an index, a count or a bound."""
        if type(node) is ast.IntegerLiteral and not (value := node.value).hasUnknown:
            return int(value)
        if (number := number_of(self.bits(node), node.type.isSigned)) is None:
            raise self.netlist.error(f"{quoted(str(node.syntax or 'a value').strip())} is not a constant")
        return number

    def bits(self, node: Any) -> Bits:
        """The value of any expression."""
        kind, type_ = type(node), node.type
        width = type_.bitstreamWidth
        self.netlist.spend(width)
        if type_.isFloating or type_.isString:
            raise self.unread(node)
        if kind in NAMES or kind in SELECTS:
            return self._selected(node, 0, width)
        if kind is ast.IntegerLiteral:
            return self._of_value(node.value)
        if kind is ast.BinaryExpression:
            chain = [node]
            while type(first := chain[-1].left) is ast.BinaryExpression:
                chain.append(first)
            return reduce(self._binary, reversed(chain), self.bits(first))
        if kind is ast.ConversionExpression and not (inner := node.operand).type.isFloating:
            if type(inner) is ast.StreamingConcatenationExpression:
                return [*[0] * width, *self._streamed(inner)][-width:]
            # An operand takes the sign of the expression around it before it is extended.
            is_signed = (
                node if node.conversionKind is ast.ConversionKind.Propagated else inner
            ).type.isSigned
            bits = self.bits(inner)
            return (
                bits[:width] if width <= len(bits) else [*bits, *[bits[-1] * is_signed] * (width - len(bits))]
            )
        if kind is ast.UnaryExpression and "crement" not in node.op.name:
            return self._unary(node.op.name, self.bits(node.operand))
        if kind is ast.ConditionalExpression and len(tests := node.conditions) == 1 and not tests[0].pattern:
            if (test := self.truth(tests[0].expr)) < 2:
                return self.bits(node.left if test else node.right)
            return self.netlist.add("?", width, test, self.bits(node.left), self.bits(node.right))
        if kind in (ast.ConcatenationExpression, ast.SimpleAssignmentPatternExpression):
            parts = node.operands if kind is ast.ConcatenationExpression else node.elements
            return [bit for part in reversed(parts) for bit in self.bits(part)]
        if kind is ast.ReplicationExpression:
            return list(self.bits(node.concat)) * self.number(node.count) if width else ()
        if kind in (ast.LValueReferenceExpression, ast.EmptyArgumentExpression) and self.implied:
            return self.implied
        return self._called_or_constant(node, width)

    def _called_or_constant(self, node: Any, width: int) -> Bits:
        context = ast.EvalContext(self._top)
        if (value := node.eval(context)) and not len(context.diagnostics):
            return self._of_value(value.value)
        if type(node) is ast.CallExpression and not node.isSystemCall:
            return self.call(node.subroutine, [self.bits(each) for each in node.arguments])
        if type(node) is ast.CallExpression and node.subroutineName in ("$signed", "$unsigned"):
            return self.bits(node.arguments[0])
        if type(node) is ast.CallExpression and node.subroutineName == "$clog2":
            return bits_of(max(self.number(node.arguments[0]) - 1, 0).bit_length(), width)
        raise self.unread(node)

    def _of_value(self, value: Any) -> Bits:
        if isinstance(value, list):
            return [bit for element in reversed(value) for bit in self._of_value(element.value)]
        if not isinstance(value, SVInt):
            raise self.netlist.error(f"the constant {quoted(str(value))} is not made of bits")
        if not value.hasUnknown:
            return bits_of(int(value), value.bitWidth)
        unknown = self.netlist.fault(
            1, "a constant has the bit x or z, where known bits are needed", InputError
        )
        return [{"0": 0, "1": 1}.get(str(value[at]), unknown[0]) for at in range(value.bitWidth)]

    def _selected(self, node: Any, start: int, width: int) -> Bits:
        if type(node) in SELECTS:
            if (offset := self.offset(node)) is None:
                return self.netlist.fault(
                    width, f"{quoted(str(node.syntax).strip())} is out of range", InputError
                )
            return self._selected(node.value, start + offset, width)
        if type(node) not in NAMES:
            return self.bits(node)[start : start + width]
        if type(symbol := node.symbol) not in _CONSTANTS:
            return self.read(symbol, start, width)
        if symbol not in self._constants:
            self._constants[symbol] = self._of_value(symbol.value.value)
        return self._constants[symbol][start : start + width]

    def offset(self, node: Any) -> int | None:
        """Where a select starts in the bits of its value. None if it is out of range."""
        whole = node.value.type
        if whole.isIntegral and node.kind is ast.ExpressionKind.MemberAccess:
            return int(node.member.bitOffset)
        if not whole.hasFixedRange:
            raise self.unread(node)
        if type(node) is ast.ElementSelectExpression:
            first = last = self.number(node.selector)
        else:
            first, last = self.number(node.left), self.number(node.right)
            if node.selectionKind is not ast.RangeSelectionKind.Simple:
                last = first + (last - 1) * (
                    1 if node.selectionKind is ast.RangeSelectionKind.IndexedUp else -1
                )
        bounds = whole.fixedRange
        if not bounds.lower <= min(first, last) <= max(first, last) <= bounds.upper:
            return None
        return int(
            min(abs(first - bounds.right), abs(last - bounds.right)) * whole.bitstreamWidth // bounds.width
        )

    def _streamed(self, node: Any) -> Bits:
        if any(each.withExpr for each in node.streams):
            raise self.unread(node)
        bits = [bit for each in reversed(node.streams) for bit in self.bits(each.operand)]
        size = node.sliceSize or len(bits)
        return [bit for at in reversed(range(0, len(bits), size)) for bit in bits[at : at + size]]

    def truth(self, node: Any) -> int:
        """The bit that says whether an expression is not zero."""
        return self.reduced("|", self.bits(node))

    def reduced(self, symbol: str, bits: Bits) -> int:
        """The OR, AND or XOR of all bits, or with a leading ~ its inverse."""
        if symbol[0] == "~":
            return self.gate("^", [self.reduced(symbol[1], bits)], [1])[0]
        ones, varying = bits.count(1), [bit for bit in bits if bit > 1]
        value: Bits = [{"^": ones % 2, "|": int(ones > 0), "&": int(0 not in bits)}[symbol]]
        for bit in varying:
            value = self.gate(symbol, value, [bit])
        return value[0]

    def _unary(self, name: str, bits: Bits) -> Bits:
        if name == "BitwiseNot":
            return self.gate("^", bits, bits_of(-1, len(bits)))
        if name in ("Plus", "Minus"):
            return bits if name == "Plus" else self.gate("-", bits_of(0, len(bits)), bits)
        return [self.reduced(REDUCTIONS[name.removeprefix("Bitwise").removeprefix("Logical").lower()], bits)]

    def gate(self, symbol: str, left: Bits, right: Bits, is_signed: bool = False) -> Bits:
        """One operator of `_FOLDED`."""
        a, b = number_of(left, is_signed), number_of(right, is_signed)
        width = 1 if symbol[0] in "<>" else len(left)
        if a is not None and b is not None and (b or symbol not in "/%"):
            return bits_of(_FOLDED[symbol](a, b), width)
        if symbol in "&|^" and (a is not None or b is not None):
            mask, bits = (right, left) if a is None else (left, right)
            if symbol != "^":
                return [
                    bit if kept == (symbol == "&") else kept for kept, bit in zip(mask, bits, strict=True)
                ]
            if 1 not in mask:
                return bits
        if symbol in "+-*&|^":
            return self.netlist.add(symbol, width, left, right)
        return self.netlist.fault(width, f"'{symbol}' on data, or by zero, is outside the model")

    def _binary(self, left: Bits, node: Any) -> Bits:
        if not (symbol := _BINARY.get(node.op)):
            raise self.unread(node)
        if symbol in ("&&", "||"):
            if (first := self.reduced("|", left)) == (symbol == "||"):
                return [first]
            return self.gate(symbol[0], [first], [self.truth(node.right)])
        right, is_signed, width = self.bits(node.right), node.left.type.isSigned, len(left)
        self.netlist.spend(width)
        if symbol in _FOLDED:
            return self.gate(symbol, left, right, is_signed)
        if symbol == "~^":
            return self._unary("BitwiseNot", self.gate("^", left, right))
        if symbol in ("==", "!="):
            return [self.reduced("~|" if symbol == "==" else "|", self.gate("^", left, right))]
        base, count = number_of(left), number_of(right, symbol == "**" and node.right.type.isSigned)
        if count is None or count < 0 or (symbol == "**" and base is None):
            return self.netlist.fault(width, f"'{symbol}' on this data or count is outside the model")
        if base is not None and symbol == "**":
            self.netlist.spend(min(width * count.bit_length(), width**2))
            return bits_of(pow(base, count, 1 << width), width)
        count = min(count, width)
        if symbol == "<<":
            self.netlist.shifts.setdefault((left[0], count), getattr(node.left, "operand", node.left))
            return [*[0] * count, *left[: width - count]]
        return [*left[count:], *[left[-1] * (symbol == ">>>" and is_signed)] * count]
