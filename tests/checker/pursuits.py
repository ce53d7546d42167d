"""Pursuits word for word as specified, and a builder of ones that hold or only just fail."""

from functools import cached_property
from itertools import combinations_with_replacement

from tests.checker.literal import Broken, must
from tests.checker.models import rank
from tests.checker.networks import Network
from tests.checker.proofs import blocked, loose


def numbers_of(move):
    return move.get("blocked") or move.get("loose") or []


def gain_of(move):
    return 1 + min((gain_of(case) for cases in move.get("then", ()) for case in cases), default=0)


def pursuit(last):
    """The step for a move whose cases are written out in full."""
    moves = []

    def index(move):
        if "then" in move:
            move = move | {"then": [list(map(index, cases)) for cases in move["then"]]}
        if move not in moves:
            moves.append(move)
        return moves.index(move)

    index(last)
    return {"pursuit": moves, "gain": gain_of(last)}


def then(move, *cases):
    """The same cases for each member."""
    return move | {"then": [list(cases)] * len(numbers_of(move))}


class Stage:
    """One instance of a pursuit. A signed piece is a pair of a number and a sign."""

    def __init__(self, ring, inputs, vectors, start=None):
        self.ring, self.inputs, self.vectors, self.start = ring, inputs, vectors, start or self
        self.minus, self.zero, self.quotients = 1 if ring == "GF2" else -1, (0,) * len(vectors[0]), {}

    def total(self, corners):
        terms = [[sign * x for x in self.vectors[number]] for number, sign in corners]
        sums = map(sum, zip(self.zero, *terms, strict=True))
        return tuple(x % 2 if self.ring == "GF2" else x for x in sums)

    def negated(self, corners):
        return tuple(sorted((number, self.minus * sign) for number, sign in corners))

    def tie(self, *corners):
        return max(tuple(sorted(corners)), self.negated(corners))

    @cached_property
    def stands_for(self):
        signed = [(number, sign) for number in range(len(self.vectors)) for sign in {1, self.minus}]
        lowest = {self.total([piece]): piece for piece in reversed(signed)}
        return {number: lowest[vector] for number, vector in enumerate(self.vectors) if any(vector)}

    @cached_property
    def live(self):
        numbers = {number for number, _ in self.start.stands_for.values() if any(self.vectors[number])}
        return [(number, sign) for number in sorted(numbers) for sign in {1, self.minus}]

    @cached_property
    def ties(self):
        found, having = set(), {}
        for piece in self.live:
            having.setdefault(self.total(self.negated([piece])), []).append(piece)
        for a, b in combinations_with_replacement(self.live, 2):
            if not any(total := self.total([a, b])) and a[0] != b[0]:
                found.add(self.tie(a, b))
            found.update(self.tie(a, b, c) for c in having.get(total, ()))
        return found

    def without(self, z):
        if z not in self.quotients:
            vectors = Network(self.ring, self.vectors, []).without([z]).vectors
            self.quotients[z] = Stage(self.ring, self.inputs, vectors, self.start)
        return self.quotients[z]

    def own_ties(self, move):
        own = [self.start.stands_for.get(number) for number in numbers_of(move)]
        must(own and set(own) <= set(self.live) and len(dict(own)) == len(own))
        if "blocked" in move:
            must(min(own)[0] >= self.inputs)
            return {tie for tie in self.ties if sum(number in dict(own) for number, _ in tie) == 1}
        w = {number: sign * weight for (number, sign), weight in zip(own, move["weights"], strict=True)}
        rows, modulus = [self.vectors[number] for number, _ in self.live], 2 * (self.ring == "GF2")
        weighed = [(*self.vectors[number], w.get(number, 0)) for number, _ in self.live]
        must(rank(weighed, modulus) > rank(rows, modulus))
        sums = {tie: sum(sign * w.get(number, 0) for number, sign in tie) for tie in self.ties}
        return {tie for tie, total in sums.items() if (total % 2 if modulus else total)}

    def above(self, tie, z):
        """Points 2 and 3: the old ties that this new one makes the move assume, and its revivers."""
        vanishing = set(self.live) - set(self.without(z).live)
        thirds = [()] + [(q,) for q in vanishing if len(tie) == 2]
        assumed = {self.tie(*tie, *q) for q in thirds if not any(self.total(tie + q))}
        revivers, once, twice = set(), self.total([(z, 1)]), self.total([(z, 2)])
        for corners in (tie, self.negated(tie)):
            if any(self.total(corners + q) == once for q in thirds):
                revivers.update(corners)
            if self.total(corners) == twice:
                revivers.update(y for y in corners if corners.count(y) == 2)
        if len(tie) == 2 and any(self.total(tie)):
            revivers.add("line")
        elif len(tie) == 2 and sum(self.total([q]) == once for q in vanishing) > 1:
            revivers.add("origin")
        return assumed, revivers

    def under(self, z, case):
        """The same for all the ties that a case assumes."""
        found = [self.above(tie, z) for tie in self.without(z).assumed(case)]
        return [set().union(*(each[k] for each in found)) for k in (0, 1)]

    def assumed(self, move):
        found = self.own_ties(move)
        for number, cases in zip(numbers_of(move), move.get("then", ()), strict=False):
            z, _ = self.start.stands_for[number]
            assumed, spoilers = zip(*(self.under(z, case) for case in cases), strict=True)
            must(not set.intersection(*spoilers))
            found = found.union(*assumed)
        return found

    def holds(self, last):
        try:
            return not self.assumed(last)
        except Broken:
            return False


class Builder:
    """Draws moves that assume few ties, and adds cases to a list until no landing spoils them all."""

    def __init__(self, chance, may_block):
        self.chance, self.may_block = chance, may_block

    def first_move(self, stage):
        chance, drawn = self.chance, []
        numbers = [number for number in stage.start.stands_for if any(stage.vectors[number])]
        for _ in range(4 * bool(numbers)):
            own = chance.sample(numbers, min(len(numbers), chance.choice((1, 1, 1, 2))))
            weights = {number: chance.choice((1, 1, stage.minus)) for number in own}
            move = blocked(*own) if self.may_block and chance.random() < 0.6 else loose(weights)
            try:
                drawn.append((len(stage.own_ties(move)), move))
            except Broken:
                continue
        must(drawn)
        return min(drawn, key=lambda each: each[0])[1]

    def cases(self, stage, z, gain):
        found, spoilers = [], None
        for _ in range(5):
            try:
                assumed, own = stage.under(z, case := self.move(stage.without(z), gain))
            except Broken:
                continue
            if not (assumed and stage is stage.start) and (spoilers is None or not spoilers <= own):
                found, spoilers = [*found, case], own & (own if spoilers is None else spoilers)
                if not spoilers:
                    return found
        raise Broken

    def move(self, stage, gain):
        """One that passes its check, though it may assume ties."""
        move = self.first_move(stage)
        if gain == 1:
            return move
        pieces = [stage.start.stands_for[number][0] for number in numbers_of(move)]
        return move | {"then": [self.cases(stage, z, gain - 1) for z in pieces]}

    def slipped(self, stage, move):
        """The move with one slip somewhere: a case left out, another member, or one more move at an end."""
        chance, lists = self.chance, list(move.get("then", ()))
        if not lists:
            pieces = [stage.start.stands_for[number][0] for number in numbers_of(move)]
            if chance.random() < 0.5:
                return move | {"then": [[self.first_move(stage.without(z))] for z in pieces]}
            number = chance.randrange(len(stage.vectors))
            return blocked(number) if self.may_block and chance.random() < 0.5 else loose({number: 1})
        i = chance.randrange(len(lists))
        z, _ = stage.start.stands_for[numbers_of(move)[i]]
        case, *rest = chance.sample(lists[i], len(lists[i]))
        lists[i] = rest if rest and chance.random() < 0.5 else [self.slipped(stage.without(z), case), *rest]
        return move | {"then": lists}

    def attempts(self, start, gain, slips):
        """A last move of at most this gain, and then some with a slip. None if the draws find nothing."""
        for each in sorted([*range(1, gain + 1)] * 2, reverse=True):
            try:
                yield (move := self.move(start, each))
                yield from (self.slipped(start, move) for _ in range(slips))
                return
            except Broken:
                continue
