"""The section Pursuit of docs/reference/evidence.md, word for word and slowly, for a fixed basis."""

from functools import cache
from itertools import combinations_with_replacement


class Broken(Exception):
    pass


def must(holds):
    if not holds:
        raise Broken


class Pursuit:
    """An instance is a tuple of dense vectors, a signed piece is (number, sign), a tie a sorted tuple."""

    def __init__(self, rows, ring):
        self.inputs, self.signs = len(rows[0]), (1, -1) if ring == "Z" else (1,)
        units = [[int(i == j) for j in range(self.inputs)] for i in range(self.inputs)]
        self.start = tuple(self.combined((1, row)) for row in units + rows)
        signed = [(k, sign) for k in range(len(self.start)) for sign in self.signs]
        self.piece = {
            k: next(piece for piece in signed if self.sum(self.start, [piece]) == v)
            for k, v in enumerate(self.start)
            if any(v)
        }
        self.moves, self.gains = [], []
        self.ties, self.assumed, self.quotient = cache(self.ties), cache(self.assumed), cache(self.quotient)

    def reduced(self, value):
        return value if -1 in self.signs else value % 2

    def combined(self, *terms):
        return tuple(self.reduced(sum(c * v[i] for c, v in terms)) for i in range(self.inputs))

    def sum(self, instance, corners):
        return self.combined(*((sign, instance[k]) for k, sign in corners))

    def quotient(self, instance, k):
        z = instance[k]
        p = next(i for i, value in enumerate(z) if value)
        return tuple(self.combined((z[p], v), (-v[p], z)) for v in instance)

    def live(self, instance):
        pieces = sorted({k for k, _ in self.piece.values() if any(instance[k])})
        return [(k, sign) for k in pieces for sign in self.signs]

    def ties(self, instance):
        """Each tie with both of its signs."""
        tuples = (
            each for size in (2, 3) for each in combinations_with_replacement(self.live(instance), size)
        )
        return [t for t in tuples if (len(t) == 3 or t[0][0] != t[1][0]) and not any(self.sum(instance, t))]

    def is_linear(self, instance, w):
        """By elimination: w is linear if it is zero on every combination that is zero."""
        sums = [(instance[k], w(piece)) for k, piece in self.piece.items()]
        while pivot := next(((v, value) for v, value in sums if any(v)), None):
            z, weight = pivot
            p = next(i for i, value in enumerate(z) if value)
            sums = [(self.combined((z[p], v), (-v[p], z)), z[p] * own - v[p] * weight) for v, own in sums]
        return not any(self.reduced(value) for _, value in sums)

    def own_ties(self, instance, move):
        members = [self.piece.get(k) for k in move.get("loose") or move["blocked"]]
        must(all(member in self.live(instance) for member in members))
        numbers = [k for k, _ in members]
        must(len(set(numbers)) == len(numbers))
        if "blocked" in move:
            must(min(numbers) >= self.inputs)
            return numbers, {t for t in self.ties(instance) if sum(k in numbers for k, _ in t) == 1}
        weights = {k: sign * weight for (k, sign), weight in zip(members, move["weights"], strict=True)}

        def w(piece):
            return piece[1] * weights.get(piece[0], 0)

        must(not self.is_linear(instance, w))
        return numbers, {t for t in self.ties(instance) if self.reduced(sum(map(w, t)))}

    def traced(self, old, k, ties):
        """The old ties of point 2, and the landings of point 3 that spoil the case."""
        new, z = self.quotient(old, k), old[k]
        vanishing = [q for q in self.live(old) if q not in self.live(new)]
        vectors = [self.sum(old, [q]) for q in vanishing]
        assumed, landings = set(), set()
        for tie in ties:
            s, is_short = self.sum(old, tie), len(tie) == 2
            longer = [(*tie, q) for q in vanishing if is_short]
            assumed |= {t for t in [tie, *longer] if not any(self.sum(old, t))}
            for side in self.signs:
                rest = self.combined((1, s), (-side, z))
                fits = not any(rest) or (is_short and rest in vectors)
                is_double = s == self.combined((2 * side, z))
                landings |= {(y[0], side * y[1]) for y in tie if fits or (tie.count(y) == 2 and is_double)}
            if is_short and (any(s) or vectors.count(z) > 1):
                landings.add("line" if any(s) else "origin")
        return assumed, landings

    def assumed(self, instance, index):
        move = self.moves[index]
        numbers, assumed = self.own_ties(instance, move)
        for k, cases in zip(numbers, move.get("then", []), strict=False):
            new = self.quotient(instance, k)
            traces = [self.traced(instance, k, self.assumed(new, case)) for case in cases]
            must(not set.intersection(*(landings for _, landings in traces)))
            assumed = assumed.union(*(ties for ties, _ in traces))
        return assumed

    def add(self, move):
        cases = [case for each in move.get("then", []) for case in each]
        self.gains.append(1 + min((self.gains[case] for case in cases), default=0))
        self.moves.append(move)
        return len(self.moves) - 1

    def holds(self, index):
        try:
            return not self.assumed(self.start, index)
        except Broken:
            return False

    def step(self, index):
        """The pursuit that ends in this move."""
        needed = {index}
        for k in range(index, -1, -1):
            if k in needed:
                needed.update(*self.moves[k].get("then", []))
        place = {k: i for i, k in enumerate(sorted(needed))}
        moves = [dict(self.moves[k]) for k in place]
        for move in moves:
            if "then" in move:
                move["then"] = [[place[case] for case in cases] for cases in move["then"]]
        return {"pursuit": moves, "gain": self.gains[index]}

    def guess(self, rng, instance, gain):
        """Adds a move of at most this gain. It is the best of a few, so that it passes or nearly does."""

        def fault(move):
            try:
                return len(self.own_ties(instance, move)[1])
            except Broken:
                return 99

        def blind():
            members = rng.sample(list(self.piece), min(len(self.piece), rng.choice([1, 1, 1, 2])))
            weights = [rng.choice([1, 1, -1, 2]) if -1 in self.signs else 1 for _ in members]
            return rng.choice([{"blocked": members}, {"loose": members, "weights": weights}])

        move = min((blind() for _ in range(rng.choice([3, 12]))), key=fault)
        if gain > 1 and fault(move) < 99:
            quotients = [self.quotient(instance, k) for k in self.own_ties(instance, move)[0]]
            move["then"] = [
                [self.guess(rng, new, gain - 1) for _ in range(rng.choice([1, 2, 2, 3]))] for new in quotients
            ]
        return self.add(move)
