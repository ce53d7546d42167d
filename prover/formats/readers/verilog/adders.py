"""Read the netlist a word at a time, over Z.

Each gate stands for an integer, a sum of multiples of the inputs, and the low bits of the gate are the low
bits of that integer. A wire may therefore wrap around, as long as nothing extends it. Where one is extended,
its integer must fit it for all inputs.
"""

from typing import NamedTuple

from prover.formats.draft import Program
from prover.formats.limits import MAX_TERMS, check_limit
from prover.formats.readers.verilog.netlist import SPAN, Bits, Gate, Netlist, number_of
from prover.formats.readers.verilog.sums import Sums, Terms
from prover.formats.syntax import checked, quoted


class Word(NamedTuple):
    """An integer: that of a slot, unless it is 0, plus a constant."""

    slot: int
    constant: int = 0


def least_residue(number: int, width: int) -> int:
    """The number nearest to 0 with the same low bits. A tie keeps its sign."""
    half = 1 << (width - 1)
    return number if abs(number) <= half else (number + half) % (2 * half) - half


class Adders(Sums):
    """In a bit-sliced module the sums are XORs and the products ANDs, of whole words."""

    def __init__(self, netlist: Netlist, *, is_sliced: bool) -> None:
        super().__init__(netlist)
        self._forms: dict[int, dict[int, int]] = {}
        """Each sum in terms of the inputs and the products."""
        self._signs: dict[int, bool] = {}
        """Whether an input is signed, once that has mattered."""
        self.free_constant = ""
        self.widths: list[int] = []
        """Of the outputs so far."""
        self.is_sliced = is_sliced
        self._needs: dict[int, int] = {}
        self._words: dict[int, Word | None] = {}
        self._multiples: dict[tuple[int, int], int] = {}
        self._ranges: dict[int, tuple[int, int]] = {}
        self._terms = 0

    def need(self, bits: Bits) -> None:
        """Note how many low bits of each gate reach an output. All outputs come here before any is read."""
        bits = self.netlist.drivers(bits)
        for bit in bits[-1:] if isinstance(bits, range) else sorted(set(bits), reverse=True):
            number, at = divmod(bit, SPAN)
            if self._needs.get(number, 0) <= at:
                self._needs[number], gate = at + 1, self.netlist.gates[number]
                self.netlist.spend(at)
                for operand in gate.operands if gate.operator in "+-*^&" else ():
                    self.need(operand[: at + 1])

    def output(self, bits: Bits, name: str, gate: Gate) -> Terms:
        """The sum that one word is, modulo its width."""
        word = self._word(bits, gate)
        self.widths.append(len(bits))
        if word.constant % (1 << len(bits)):
            raise self.netlist.outside(f"{name} adds the constant {word.constant}, which", gate)
        return [(word.slot, 1)] if word.slot else []

    def _word(self, given: Bits, user: Gate) -> Word:
        """An integer with these low bits. They must be the low bits of one gate, shifted and extended."""
        bits = self.netlist.drivers(given)
        if (constant := number_of(bits)) is not None:
            return Word(0, least_residue(constant, len(bits)))
        if isinstance(bits, range) and not bits[0] % SPAN:
            return self._of_gate(bits[0])
        shift = next(at for at, bit in enumerate(bits) if bit)
        first = bits[shift]
        width = next((at for at, bit in enumerate(bits[shift:]) if bit != first + at), len(bits) - shift)
        rest = list(bits[shift + width :])
        copies = rest.count(first + width - 1)
        if first % SPAN or any(rest[copies:]) or (self.is_sliced and (shift or rest)):
            raise self.netlist.outside("in a module of words, a value that picks, joins or drops bits", user)
        word, source = self._of_gate(first), self.netlist.gates[first // SPAN]
        if rest:
            if source.operator == "input" and width == source.operands[0].word_width:
                self._signs.setdefault(first, copies > 0)
            low, high = self._range(word)
            if high >> (width - (copies > 0)) > 0 or low < (0 if 0 in rest else -(1 << (width - 1))):
                name = source.operands[0].name() if source.operator == "input" else "a sum"
                how = f"{'with its sign' if copies else 'with zeros'} from {width} bits"
                what = (
                    f"{name} lies between {low} and {high}, and is extended {how}: a wrap-around on the way"
                )
                raise self.netlist.outside(what, user)
        if shift and word.slot and not self.free_constant:
            node = self.netlist.shifts.get((given[shift], shift)) or self.netlist.shifts.get((first, shift))
            what = quoted(str(node.syntax).strip()) if node and node.syntax else "a word"
            place = self.netlist.place(node.sourceRange.start if node else user.location)
            self.free_constant = f"{place} shifts {what} by {shift}"
        return self._times(word, 1 << shift)

    def _of_gate(self, slot: int) -> Word:
        gate = self.netlist.gates[slot // SPAN]
        if slot not in self._words:
            self._words[slot] = None
            self._words[slot] = Word(slot) if gate.operator == "input" else self._worked_out(slot, gate)
        if (word := self._words[slot]) is None:
            raise self.netlist.error("a value is defined by way of itself", gate)
        return word

    def _worked_out(self, slot: int, gate: Gate) -> Word:
        operator, width = gate.operator, self._needs[slot // SPAN]
        is_inverse = operator == "^" and not self.is_sliced and set(gate.operands[1][:width]) == {1}
        if operator not in ("^&" if self.is_sliced else "+-*") and not is_inverse:
            what = (
                "a multiplexer"
                if operator == "?"
                else f"'{operator}' is linear in no one ring with the rest, and"
            )
            raise self.netlist.outside(f"in a module of words, {what}", gate)
        left, right = self._word(gate.operands[0][:width], gate), self._word(gate.operands[1][:width], gate)
        if self.is_sliced and (left.constant or right.constant):
            raise self.netlist.outside("in a module of words, a constant", gate)
        if is_inverse:
            return Word(self._times(left, -1).slot, -1 - left.constant)
        if operator in "*&" and left.slot and right.slot:
            if left.constant or right.constant:
                raise self.netlist.outside("a factor that adds a constant", gate)
            self.steps[slot], self.products[slot] = [(left.slot, 1), (right.slot, 1)], ("a product", gate)
            return Word(slot)
        if operator in "*&":
            word, factor = (left, right.constant) if left.slot else (right, left.constant)
            factor = least_residue(factor, width)
            if abs(factor) > 1 and word.slot and not self.free_constant:
                self.free_constant = f"{self.netlist.place(gate.location)} multiplies by {factor}"
            return self._times(word, factor)
        sign = -1 if operator == "-" else 1
        constant = left.constant + sign * right.constant
        if not (left.slot and right.slot):
            return Word(left.slot or self._times(right, sign).slot, constant)
        return Word(self._step(slot, [(left.slot, 1), (right.slot, sign)]), constant)

    def _times(self, word: Word, factor: int) -> Word:
        if not word.slot or factor in (0, 1):
            return Word(word.slot * factor, word.constant * factor)
        if (word.slot, factor) not in self._multiples:
            self._multiples[word.slot, factor] = self._step(~len(self._multiples), [(word.slot, factor)])
        return Word(self._multiples[word.slot, factor], word.constant * factor)

    def _step(self, slot: int, terms: Terms) -> int:
        form = dict(self._form(terms[0][0])) if terms[0][1] == 1 else {}
        for source, factor in terms[bool(form) :]:
            for variable, value in self._form(source).items():
                form[variable] = form.get(variable, 0) + factor * value
        self._terms += len(form)
        check_limit(self._terms, MAX_TERMS, "the number of terms in the expanded program")
        if self.is_sliced:
            form = dict.fromkeys(form, 1)
        checked(max(map(abs, form.values())))
        self.steps[slot], self._forms[slot] = terms, form
        return slot

    def _form(self, slot: int) -> dict[int, int]:
        """The coefficient of each input or product in a slot."""
        return self._forms.get(slot) or ({slot: 1} if slot else {})

    def reduced(self, inputs: list[int], outputs: list[Terms]) -> Program | None:
        """The map with each row modulo the width of its output, if that changes it."""
        forms = [self._form(terms[0][0] if terms else 0) for terms in outputs]
        rows = list(zip(forms, self.widths, strict=True))
        if all(2 * max(map(abs, form.values()), default=0) <= 1 << width for form, width in rows):
            return None
        places = {slot: place for place, slot in enumerate(inputs)}
        sums = [[(places[at], least_residue(form[at], width)) for at in form] for form, width in rows]
        return Program(len(inputs), (), sums)

    def recast(self) -> list[str]:
        """A note for each input that is extended against its declaration."""
        how = {False: "zeros, so it counts as unsigned", True: "its top bit, so it counts as signed"}
        signs = [(self.netlist.gates[slot // SPAN].operands[0], sign) for slot, sign in self._signs.items()]
        return [
            f"{each.name()} is extended with {how[sign]}" for each, sign in signs if sign != each.is_signed
        ]

    def _range(self, word: Word) -> tuple[int, int]:
        """The least and the greatest value. They are exact for a sum of inputs, and bounds for products."""
        low = high = word.constant
        for slot, factor in self._form(word.slot).items():
            if slot not in self._ranges and slot in self.products:
                left, right = (self._range(Word(source)) for source, _ in self.steps[slot])
                self._ranges[slot] = min(corners := [a * b for a in left for b in right]), max(corners)
            elif slot not in self._ranges:
                signal = self.netlist.gates[slot // SPAN].operands[0]
                size = 1 << signal.word_width
                least = -size // 2 * self._signs.setdefault(slot, signal.is_signed)
                self._ranges[slot] = least, least + size - 1
            ends = [factor * end for end in self._ranges[slot]]
            low, high = low + min(ends), high + max(ends)
        return low, high
