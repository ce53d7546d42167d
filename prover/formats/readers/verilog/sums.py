"""The sums and products that the outputs turn out to be, and their programs."""

from collections import Counter
from collections.abc import Collection, Sequence

from prover.formats.draft import Program
from prover.formats.limits import MAX_ASSIGNMENTS, check_limit
from prover.formats.readers.verilog.netlist import SPAN, Gate, Netlist

Terms = list[tuple[int, int]]
"""Slots with their coefficients. The slot of an input, a sum or a product is a bit of the netlist."""


class Sums:
    """What reading a bit at a time and reading a word at a time have in common."""

    def __init__(self, netlist: Netlist) -> None:
        self.netlist = netlist
        self.steps: dict[int, Terms] = {}
        """Each after those that it reads. The terms of a product are its two factors."""
        self.products: dict[int, tuple[str, Gate]] = {}

    def prune(self, outputs: Sequence[Terms]) -> Collection[int]:
        """Keep the steps that `outputs` depend on, and give the slots that they read.

        The sum of one statement becomes one step, since expanding it link by link takes quadratic time.
        """
        check_limit(len(self.steps), MAX_ASSIGNMENTS, "the number of gates")
        uses, gates = Counter(slot for terms in outputs for slot, _ in terms), self.netlist.gates
        for slot in reversed(self.steps):
            for source, _ in self.steps[slot] if slot in uses else ():
                uses[source] += 1
        kept: dict[int, Terms] = {}
        for slot in filter(uses.get, self.steps):
            (first, factor), *rest = kept[slot] = self.steps[slot]
            is_link = first in kept and uses[first] == factor == 1 and min(slot, first) > 0
            is_link = is_link and first not in self.products and slot not in self.products
            if is_link and gates[first // SPAN].location is gates[slot // SPAN].location:
                kept[slot] = kept.pop(first)
                kept[slot] += rest
        self.steps = kept
        return uses

    def program(self, inputs: Sequence[int], outputs: Sequence[Terms]) -> Program | None:
        """None unless `outputs` are sums of `inputs`."""
        places, steps = {slot: place for place, slot in enumerate(inputs)}, []
        for slot, terms in self.steps.items():
            if slot not in self.products and all(source in places for source, _ in terms):
                steps.append([(places[source], factor) for source, factor in terms])
                places[slot] = len(places)
        if any(slot not in places for terms in outputs for slot, _ in terms):
            return None
        return Program(
            len(inputs), steps, [[(places[slot], factor) for slot, factor in each] for each in outputs]
        )

    def scheme(self, sides: Sequence[Sequence[int]], outputs: Sequence[Terms]) -> list[Program]:
        """The three programs of a bilinear algorithm between two groups of inputs."""
        products = sorted(self.steps.keys() & self.products.keys())
        if len(sides) == 2:
            on_the_left = set(sides[0])
            on_the_left.update(slot for slot, terms in self.steps.items() if terms[0][0] in on_the_left)
            pairs = [
                sorted(self.steps[slot], key=lambda term: term[0] not in on_the_left) for slot in products
            ]
            factors = [[[pair[side]] for pair in pairs] for side in (0, 1)]
            stages = zip((*sides, products), (*factors, outputs), strict=True)
            if len(found := [each for stage in stages if (each := self.program(*stage))]) == 3:
                return found
        what, gate = self.products[products[0]]
        raise self.netlist.outside(f"{what}, except in a bilinear algorithm of two groups of inputs,", gate)
