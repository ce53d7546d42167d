"""Verilog's expressions: their widths, their constants, and their bits or words."""

import operator
import re
from collections.abc import Callable, Sequence
from functools import lru_cache, reduce

from prover.errors import InputError, OutsideModelError
from prover.formats.limits import MAX_DIMENSION, MAX_UNROLLED, check_limit
from prover.formats.syntax.operators import Expression, not_an_addition
from prover.formats.syntax.text import quoted
from prover.formats.verilog.gates import ONE, ZERO, Gates, Value, any_of, inverted
from prover.formats.verilog.modules import Module
from prover.formats.verilog.scope import Scope, Signal

INTEGER_BITS = 32
_LITERAL = re.compile(r"(\d{1,9})?'(s?)([bodh])([\da-f]{1,4000})|(\d{1,40})")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16}
_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda above, below: abs(above) // abs(below) * (1 if (above < 0) == (below < 0) else -1),
    "%": lambda above, below: abs(above) % abs(below) * (1 if above >= 0 else -1),
    "**": lambda base, power: int(base ** min(max(power, 0), 65)),
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_TESTS = ("<", ">", "<=", ">=", "==", "!=", "&&", "||")
_SHIFTS = ("<<", ">>", "<<<", ">>>")
CASTS = ("$signed", "$unsigned")


class NotConstantError(InputError):
    """An index, a size or a shift that depends on the data."""


class AddsWordsError(Exception):
    """The design is arithmetic, and is to be read a word at a time."""


@lru_cache(maxsize=4096)
def literal(text: str) -> tuple[int, int]:
    """The value and the width of 12, 8'h1b or 'b1."""
    found = _LITERAL.fullmatch(re.sub("[_ ]", "", text.lower()).replace("'0", "'b0"))
    if not found or any(int(digit, 16) >= _BASES[found[3]] for digit in found[4] or ""):
        raise InputError(f"{quoted(text)} is not a whole number with known bits")
    value = int(found[5]) if found[5] else int(found[4], _BASES[found[3]])
    width = int(found[1] or max(INTEGER_BITS, value.bit_length()))
    check_limit(width, MAX_DIMENSION, "the width of a number")
    value &= (1 << width) - 1
    return value - (1 << width) * bool(found[2] and value and value >> width - 1), width


class Bits:
    """Reads a vector as its bits, from the least significant. `call` runs a function."""

    def __init__(self, call: Callable[[Module, Sequence[Expression], Scope], Signal]) -> None:
        self.gates = Gates()
        self.call = call
        self.known: dict[str, Value] = {}
        """The wires that are constant, and the variables of the block that is running."""
        self.numbers: dict[Signal, int] = {}
        self.keeps_zero_products = False
        self._work = 0

    def spend(self, work: int) -> None:
        """Loops and instances multiply a short text, so all work is counted."""
        self._work += work
        check_limit(self._work, MAX_UNROLLED, "the size of the unrolled design")

    def number(self, node: Expression, scope: Scope) -> int:
        """The value of a constant expression."""
        self.spend(1)
        if node.kind == "number":
            return literal(node.text)[0]
        if node.kind == "name" and scope[node.text] in self.numbers:
            return self.numbers[scope[node.text]]
        if node.kind == "unary" and node.text in ("+", "-"):
            return self.number(node.parts[0], scope) * (-1 if node.text == "-" else 1)
        if node.kind == "call" and node.text == "$clog2":
            return max(self.number(node.parts[0], scope) - 1, 0).bit_length()
        if node.kind == "choice":
            return self.number(node.parts[1 if self.number(node.parts[0], scope) else 2], scope)
        if node.kind == "call" and node.text in scope.module.functions:
            result = self.call(scope.module.functions[node.text], node.parts, scope)
            return self.numbers[result] if result in self.numbers else constant_of(self.read(result))
        if node.kind != "chain" or node.text not in _ARITHMETIC:
            return constant_of(Bits.values(self, node, self.width(node, scope), scope))
        value, *others = (self.number(part, scope) for part in node.parts)
        for symbol, other in zip(node.operators, others, strict=True):
            if symbol in ("/", "%") and not other:
                raise InputError("divides by zero")
            value = int(_ARITHMETIC[symbol](value, other))
            check_limit(value.bit_length(), 2 * INTEGER_BITS, "the length in bits of a computed constant")
        return value

    def place(self, node: Expression, scope: Scope) -> Signal:
        """The part of a signal that a name with its indices stands for."""
        if node.kind == "name":
            return scope[node.text]
        if node.kind != "select":
            raise InputError("only a name can be assigned or indexed")
        whole = self.place(node.parts[0], scope)
        if not whole.ranges:
            raise self.no_index(whole)
        indices, *inner = whole.ranges
        ends = [self.number(part, scope) for part in node.parts[1:]]
        if node.text in ("+:", "-:"):
            reach = (max(ends[1], 1) - 1) * (1 if node.text == "+:" else -1)
            ends = sorted((ends[0], ends[0] + reach), reverse=indices.step > 0)
        if any(end not in indices for end in ends) or indices.index(ends[0]) < indices.index(ends[-1]):
            bounds = ":".join(map(str, ends))
            raise InputError(
                f"[{bounds}] is not within {quoted(whole.name)}, which is [{indices[-1]}:{indices[0]}]"
            )
        if not node.text:
            return Signal(f"{whole.name}[{ends[0]}]", tuple(inner), whole.is_signed and bool(inner))
        return Signal(whole.name, (indices[indices.index(ends[1]) : indices.index(ends[0]) + 1], *inner))

    def no_index(self, signal: Signal) -> InputError:
        """The error for one index too many."""
        return InputError(f"{quoted(signal.name)} is a single bit, and takes no index")

    def width(self, node: Expression, scope: Scope) -> int:
        """That of an expression on its own."""
        self.spend(1)
        if node.kind == "number":
            return literal(node.text)[1]
        if node.kind in ("name", "select"):
            return len(self.place(node, scope).wires)
        if node.kind == "call" and node.text not in CASTS:
            return INTEGER_BITS if node.text == "$clog2" else self._width_of_a_result(node.text, scope)
        if node.kind == "join":
            return sum(self.width(part, scope) for part in node.parts)
        if node.kind in ("repeat", "cast"):
            count = max(self.number(node.parts[0], scope), 0)
            return count * self.width(node.parts[1], scope) if node.kind == "repeat" else count
        if node.text in _TESTS or (node.kind == "unary" and node.text not in ("+", "-", "~")):
            return 1
        parts = node.parts[1:] if node.kind == "choice" else node.parts[: 1 if node.text in _SHIFTS else None]
        return max(self.width(part, scope) for part in parts)

    def _width_of_a_result(self, name: str, scope: Scope) -> int:
        result = function_of(name, scope).result
        bounds = ([self.number(end, scope.outermost) for end in ends] for ends in result.bounds)
        return reduce(
            operator.mul, (abs(a - b) + 1 for a, b in bounds), INTEGER_BITS if result.is_number else 1
        )

    def assigned(self, node: Expression, width: int, scope: Scope) -> list[Value]:
        """What a target of `width` bits gets. The expression is worked out at the wider of the two."""
        return self.values(node, max(width, self.width(node, scope)), scope)[:width]

    def truth(self, node: Expression, scope: Scope) -> Value:
        """Whether a condition holds."""
        return any_of(Bits.values(self, node, self.width(node, scope), scope), "?")

    def read(self, signal: Signal) -> list[Value]:
        """The present values of its wires."""
        return [self.known.get(wire) or Value(wire) for wire in signal.wires]

    def values(self, node: Expression, width: int, scope: Scope) -> list[Value]:
        """`width` bits, which is no less than the expression's own."""
        self.spend(width)
        if (
            node.kind == "number"
            or (node.text in _ARITHMETIC and node.kind != "select")
            or node.text == "$clog2"
        ):
            try:
                return bits_of(self.number(node, scope), width)
            except NotConstantError:
                if node.text in ("+", "-", "*"):
                    raise AddsWordsError from None
                raise not_an_addition(node.text) from None
        if node.kind in ("name", "select", "call"):
            return self._named(node, width, scope)
        if node.kind == "choice":
            condition = self.truth(node.parts[0], scope)
            if not condition.wire:
                return self.values(node.parts[1 if condition.constant else 2], width, scope)
            pairs = zip(*(self.values(part, width, scope) for part in node.parts[1:]), strict=True)
            return [self.gates.choice(condition, *pair) for pair in pairs]
        if node.kind == "unary" and node.text == "~":
            return list(map(inverted, self.values(node.parts[0], width, scope)))
        if node.kind == "chain" and node.text not in _TESTS:
            return (self._shifted if node.text in _SHIFTS else self._bitwise)(node, width, scope)
        bits = self._on_its_own(node, scope)
        return bits + [ZERO] * (width - len(bits))

    def _named(self, node: Expression, width: int, scope: Scope) -> list[Value]:
        if node.text in CASTS:
            bits, is_signed = (
                self.assigned(node.parts[0], self.width(node, scope), scope),
                node.text == "$signed",
            )
        else:
            is_call = node.kind == "call"
            signal = (
                self.call(function_of(node.text, scope), node.parts, scope)
                if is_call
                else self.place(node, scope)
            )
            if signal in self.numbers:
                return bits_of(self.numbers[signal], width)
            if signal.is_number:
                raise NotConstantError(f"{quoted(signal.name)} has no known value here")
            bits, is_signed = self.read(signal), signal.is_signed
        if is_signed and len(bits) < width:
            raise AddsWordsError
        return bits + [ZERO] * (width - len(bits))

    def _on_its_own(self, node: Expression, scope: Scope) -> list[Value]:
        """The operators whose operands take no width from around them."""

        def own(part: Expression) -> list[Value]:
            return self.values(part, self.width(part, scope), scope)

        if node.kind == "join":
            return [bit for part in reversed(node.parts) for bit in own(part)]
        if node.kind == "repeat":
            return own(node.parts[1]) * self.number(node.parts[0], scope)
        if node.kind == "cast":
            return self.assigned(node.parts[1], self.width(node, scope), scope)
        if node.text in ("==", "!="):
            if len(node.parts) > 2:
                raise not_an_addition(node.text)
            width = max(self.width(part, scope) for part in node.parts)
            pairs = zip(*(Bits.values(self, part, width, scope) for part in node.parts), strict=True)
            differs = any_of(list(map(self.gates.xor, pairs)), node.text)
            return [differs if node.text == "!=" else inverted(differs)]
        bits = (
            own(node.parts[0]) if node.kind == "unary" else [self.truth(part, scope) for part in node.parts]
        )
        if "^" in node.text:
            bit = self.gates.xor(bits)
        elif "&" in node.text:
            bit = inverted(any_of(list(map(inverted, bits)), node.text))
        else:
            bit = any_of(bits, node.text)
        return [inverted(bit) if "~" in node.text or node.text == "!" else bit]

    def _shifted(self, node: Expression, width: int, scope: Scope) -> list[Value]:
        bits = Bits.values(self, node.parts[0], width, scope)
        for symbol, part in zip(node.operators, node.parts[1:], strict=True):
            if symbol == ">>>":
                raise not_an_addition(symbol)
            distance = self.number(part, scope)
            zeros = [ZERO] * (distance if 0 <= distance < width else width)
            bits = (bits + zeros)[len(zeros) :] if symbol == ">>" else (zeros + bits)[:width]
        return bits

    def _bitwise(self, node: Expression, width: int, scope: Scope) -> list[Value]:
        columns = list(zip(*(self.values(part, width, scope) for part in node.parts), strict=True))
        if node.text == "|":
            return [any_of(column, "|") for column in columns]
        if node.text != "&":
            flip = ONE if sum("~" in symbol for symbol in node.operators) % 2 else ZERO
            return [self.gates.xor((*column, flip)) for column in columns]
        is_kept = self.keeps_zero_products and width == 1 and ONE not in columns[0]
        return [reduce(self.gates.product if is_kept else self.gates.both, column) for column in columns]


def function_of(name: str, scope: Scope) -> Module:
    """The function that a call names."""
    if name not in scope.module.functions:
        raise OutsideModelError(f"the function {quoted(name)} is never defined")
    return scope.module.functions[name]


def bits_of(number: int, width: int) -> list[Value]:
    """In two's complement."""
    return [ONE if number >> place & 1 else ZERO for place in range(width)]


def constant_of(bits: Sequence[Value]) -> int:
    """The number that some bits make."""
    if wire := next((bit.wire for bit in bits if bit.wire), None):
        raise NotConstantError(f"{quoted(wire)} is not a constant, as an index, a size or a shift must be")
    return sum(bit.constant << place for place, bit in enumerate(bits))
