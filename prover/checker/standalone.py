"""Checks audit certificates, by docs/reference/certificate.md and docs/reference/evidence.md.

This file is all that a reader must trust. It needs only the standard library, and runs wherever it is copied:

    python -I standalone.py CERTIFICATE...

Exit 0: valid. 1: invalid. 2: unreadable. 3: too costly to check, which is never a pass.
`modulus` is 0 over Z and 2 over GF(2). All arithmetic is in Python's exact integers.
"""

import json
import math
import operator
import random
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property, reduce
from itertools import accumulate, combinations, combinations_with_replacement, repeat, starmap
from typing import Any, NamedTuple

FORMAT, VERSION = "cn122-audit-certificate", 1
MOST_BYTES, MOST_SIDE, MOST_GATES = 64 * 2**20, 100_000, 2_000_000
MOST_COEFFICIENT, MOST_REPLAYED = 2**53 - 1, 2**256
MOST_WORK = 300_000_000  # for the identities and circuits; a unit takes about 0.1 microseconds
MOST_MEMORY = 2**29  # bytes, roughly
MOST_VECTORS, MOST_ENTRIES, MOST_PASSED, MOST_LOOKUPS = 20_000, 4_000_000, 10**9, 30_000_000
MOST_HELD, MOST_DEPTH, MOST_COUNT = 2_000_000, 40, 2**31

Form = dict[int, int]  # input -> non-zero coefficient
Triple = tuple[int, int, int]
Triples = Iterable[Triple]
Reviver = tuple[int, int]  # two directions in ascending order, or one twice
Findings = tuple[dict[str, Any], list[str]]  # the recomputed figures, and what was confirmed


class Map(NamedTuple):
    inputs: int
    rows: list[Form]

    def transposed(self) -> "Map":
        columns: list[Form] = [{} for _ in range(self.inputs)]
        for r, row in enumerate(self.rows):
            for c, value in row.items():
                columns[c][r] = value
        return Map(len(self.rows), columns)


class Refusal(Exception):
    status, exit_code = "refused", 1


class Invalid(Refusal):
    status, exit_code = "invalid", 1


class Unreadable(Refusal):
    status, exit_code = "unreadable", 2


class TooCostly(Refusal):
    status, exit_code = "too costly", 3


class Meter:
    """Work is counted, not timed, so that a verdict does not depend on the machine."""

    def __init__(self, most: int, what: str = "work") -> None:
        self.left, self.what = most, what

    def spend(self, work: int, place: str) -> None:
        self.left -= work
        afford(self.left >= 0, place, self.what)


# Reading. Types are compared exactly, because True == 1 == 1.0 in Python.


def require(holds: object, place: str, cause: str) -> None:
    if not holds:
        raise Invalid(f"{place}: {cause}")


def afford(holds: bool, place: str, what: str) -> None:
    if not holds:
        raise TooCostly(f"{place}: past the limit on {what}")


def members(value: Any, place: str, names: Collection[str]) -> dict[str, Any]:
    require(type(value) is dict, place, "must be an object")
    if value.keys() != set(names):
        for name in names:
            require(name in value, place, f"lacks the member {name!r}")
        extra = next(name for name in value if name not in names)
        raise Invalid(f"{place}: has an unknown member {ascii(extra)[:60] if type(extra) is str else ''}")
    return dict(value)


def items(value: Any, place: str, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        raise Invalid(f"{place}: must be a list" + ("" if length is None else f" of {length} entries"))
    return value


def integer(value: Any, place: str, least: int, most: int | None = None) -> int:
    if type(value) is not int or value < least or (most is not None and value > most):
        raise Invalid(f"{place}: must be an integer from {least}" + ("" if most is None else f" to {most}"))
    return value


def coefficient(value: Any, place: str, modulus: int, most: int) -> int:
    allowed = type(value) is int and (value == 1 if modulus else value != 0)
    require(allowed, place, "a coefficient must be a non-zero integer, and 1 over GF(2)")
    afford(abs(value) <= most, place, "coefficients")
    return int(value)


def has(value: Any, name: str) -> bool:
    return type(value) is dict and name in value


def shortened(place: str) -> str:
    return place if len(place) <= 100 else f"{place[:45]}...{place[-45:]}"


def stated(value: Any, place: str, recomputed: int | str) -> None:
    require(type(value) is type(recomputed) and value == recomputed, place, f"must be {recomputed!r}")


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for name, value in pairs:
        if name in result:
            raise Invalid(f"the member {name!a:.60} occurs twice in one object")
        result[name] = value
    return result


def number(text: str) -> int:
    """Long numbers are slow to convert. One cut to 100 digits is still past every limit, so it is refused."""
    if not text[-1].isdigit():
        raise ValueError(f"{text} is no number")
    return int(text[:100])


def read(path: Any, most: int = MOST_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise Unreadable(f"can't be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most:
        raise Unreadable(f"larger than {most} bytes")
    return data


def parse(data: bytes) -> Any:
    try:
        return json.loads(data, object_pairs_hook=without_repeats, parse_int=number, parse_constant=number)
    except RecursionError:
        raise Unreadable("nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not JSON: {error}") from None


def read_map(value: Any, place: str, modulus: int) -> Map:
    members(value, place, ("inputs", "rows"))
    inputs, rows = integer(value["inputs"], f"{place}.inputs", 0), items(value["rows"], f"{place}.rows")
    afford(max(inputs, len(rows)) <= MOST_SIDE, place, "inputs and rows")
    forms: list[Form] = [{} for _ in rows]
    for r, row in enumerate(rows):
        here, previous = f"{place}.rows[{r}]", -1
        for pair in items(row, here):
            previous = integer(items(pair, here, 2)[0], here, previous + 1, inputs - 1)
            forms[r][previous] = coefficient(pair[1], here, modulus, MOST_COEFFICIENT)
    return Map(inputs, forms)


# Upper bounds: the circuits compute the stages, and the scheme multiplies matrices.


def replay(gates: Any, outputs: Any, stage: Map, place: str, modulus: int, meter: Meter) -> None:
    afford(len(items(gates, f"{place}.gates")) <= MOST_GATES, place, "gates")
    last_use = list(range(stage.inputs + len(gates)))

    def operand(pair: list[Any], here: str, reader: int) -> None:
        sign, slot = pair
        require(type(sign) is int and abs(sign) == 1, here, "a sign must be 1 or -1")
        last_use[integer(slot, here, 0, reader - 1)] = reader

    for g, gate in enumerate(gates):
        here = f"{place}.gates[{g}]"
        operand(items(gate, here, 4)[:2], here, stage.inputs + g)
        operand(gate[2:], here, stage.inputs + g)
    for r, output in enumerate(items(outputs, f"{place}.outputs", len(stage.rows))):
        here = f"{place}.outputs[{r}]"
        if not all(type(value) is int and value == 0 for value in items(output, here, 2)):
            operand(output, here, len(last_use))

    # A slot holds a sign and a form, so that a gate copies its longer operand and adds the shorter one.
    slots, held = {slot: (1, {slot: 1}) for slot in range(stage.inputs)}, stage.inputs
    for slot, (left_sign, left, right_sign, right) in enumerate(gates, stage.inputs):
        if len(slots[left][1]) < len(slots[right][1]):
            left_sign, left, right_sign, right = right_sign, right, left_sign, left
        sign, form = left_sign * slots[left][0], slots[left][1].copy()
        factor, shorter = sign * right_sign * slots[right][0], slots[right][1]
        for index, value in shorter.items():
            total = form.pop(index, 0) + factor * value
            if total := total % modulus if modulus else total:
                form[index] = total
                if not -MOST_REPLAYED <= total <= MOST_REPLAYED:
                    afford(False, f"{place}.gates[{slot - stage.inputs}]", "coefficients")
        slots[slot] = (sign, form)
        held += len(form) - sum(len(slots.pop(s)[1]) for s in {left, right, slot} if last_use[s] == slot)
        meter.spend(20 + 2 * len(shorter) + len(form) // 8, place)
        afford(48 * held <= MOST_MEMORY, place, "memory")
    for r, (output_sign, slot) in enumerate(outputs):
        sign, form = slots[slot] if output_sign else (1, {})
        row = form if modulus else {index: output_sign * sign * value for index, value in form.items()}
        require(row == stage.rows[r], f"{place}.outputs[{r}]", "the circuit does not compute this row")


def brent(maps: list[Map], shape: list[int], place: str, modulus: int, meter: Meter) -> None:
    """A row of W is one integer, `width` bits an entry of C: too wide for any sum to reach its neighbour."""
    (u, v, w), (n, m, p) = maps, shape
    require([u.inputs, v.inputs, w.inputs] == [n * m, m * p, n * p], place, "the sizes do not fit the shape")
    largest = [[max(map(abs, row.values()), default=0) for row in factor.rows] for factor in maps]
    width = (1 + sum(x * y * z for x, y, z in zip(*largest, strict=True))).bit_length() + 1
    size = width * w.inputs // 8
    afford(size * (len(w.rows) + v.inputs) <= MOST_MEMORY, place, "memory")
    additions = sum(len(x) * len(y) + len(z) for x, y, z in zip(u.rows, v.rows, w.rows, strict=True))
    meter.spend(additions * (2 + size // 200), place)
    packed = [sum(value << c * width for c, value in row.items()) for row in w.rows]
    significant = ((1 << width * w.inputs) - 1) // ((1 << width) - 1) if modulus else -1
    for a, column in enumerate(u.transposed().rows):
        i, k = divmod(a, m)
        errors = defaultdict(int, {k * p + j: -1 << (i * p + j) * width for j in range(p)})
        for r, x in column.items():
            term = x * packed[r]
            for b, y in v.rows[r].items():
                errors[b] += term if y == 1 else y * term
        for b, error in errors.items():
            if error := error & significant:
                c = ((error & -error).bit_length() - 1) // width
                raise Invalid(f"{place}: the Brent identity of A[{a}], B[{b}] and C[{c}] fails")


# Lower bounds. The terms and the numbered points are those of docs/reference/evidence.md.


def distinct_targets(factor: Map) -> list[Form]:
    """The rows, with zero for each that has the direction of an input or of an earlier row."""
    first: dict[str, int] = {}  # keyed by text, whose hash a hostile file can't foresee
    rows = []
    for r, row in enumerate(factor.rows):
        sign = -1 if row and row[min(row)] < 0 else 1
        direction = [(c, sign * row[c]) for c in sorted(row)]
        is_input = len(row) == 1 and direction[0][1] == 1
        rows.append({} if is_input or first.setdefault(str(direction), r) != r else row)
    return rows


def nonzero(rows: list[Form]) -> int:
    return sum(map(bool, rows))


class Packing:
    """Writes a vector as one integer, so that adding vectors is adding integers (xor over GF(2)).

    Column i is a signed digit of `width` bits at bit i * width. Above the digits lies a random linear
    checksum, which changes no verdict: it keeps different vectors from sharing a hash value.
    """

    def __init__(self, inputs: int, largest: int, modulus: int) -> None:
        self.inputs, self.modulus, self.minus = inputs, modulus, 1 if modulus else -1
        self.add, self.subtract = (operator.xor, operator.xor) if modulus else (operator.add, operator.sub)
        self.width = 8 if modulus else 24 + largest.bit_length() // 4 * 8
        self.half, self.top = 0 if modulus else 1 << self.width - 1, inputs * self.width
        self.bias = sum(self.half << i * self.width for i in range(inputs))  # makes every digit positive
        self.units = [1 << i * self.width | random.getrandbits(60) << self.top for i in range(inputs)]

    def unpacked(self, vector: int) -> Form:
        data, size = ((vector + self.bias) % (1 << self.top)).to_bytes(self.top // 8, "big"), self.width // 8
        digits = (int.from_bytes(data[end - size : end], "big") for end in range(len(data), 0, -size))
        return {i: digit - self.half for i, digit in enumerate(digits) if digit != self.half}

    def column(self, i: int, vectors: list[int]) -> list[int]:
        bias, half, shift, mask = self.bias, self.half, i * self.width, (1 << self.width) - 1
        return [((vector + bias) >> shift & mask) - half for vector in vectors]


class Instance:
    """Numbered vectors. No coordinate passes `largest`, and the digits have room for any one operation."""

    def __init__(self, packing: Packing, vectors: list[int], largest: int) -> None:
        self.packing, self.vectors, self.largest = packing, vectors, largest
        if not packing.modulus and 8 * largest**2 >= 1 << packing.width:
            wider = Instance.of(Map(packing.inputs, list(map(packing.unpacked, vectors))), 0)
            self.packing, self.vectors, self.largest = wider.packing, wider.vectors, wider.largest

    @staticmethod
    def of(forms: Map, modulus: int) -> "Instance":
        values = {abs(x) for form in forms.rows for x in form.values()} or {1}
        divisor = math.gcd(*values)
        afford((largest := max(values) // divisor) <= MOST_REPLAYED, "evidence", "coordinates")
        packing = Packing(forms.inputs, largest, modulus)
        terms = ((x // divisor * packing.units[i] for i, x in form.items()) for form in forms.rows)
        return Instance(packing, [reduce(packing.add, each, 0) for each in terms], largest)

    @cached_property
    def signed(self) -> list[int]:
        """Vector k is at index k + 1, and its negative at index -(k + 1)."""
        negatives = self.vectors if self.packing.modulus else [-vector for vector in self.vectors]
        return [0, *self.vectors, *reversed(negatives)]

    @cached_property
    def names(self) -> dict[int, int]:
        """The *name* of a non-zero vector is its index nearest to 0. So abs(name) stands for a direction."""
        signed = self.signed
        return {signed[k]: k for n in range(len(self.vectors), 0, -1) if signed[n] for k in (-n, n)}

    @cached_property
    def directions(self) -> list[int]:
        return [vector for vector in self.names if vector > 0]

    @cached_property
    def zeros(self) -> bytes:
        return bytes(map(operator.not_, self.vectors))

    def triangle(self, a: int, b: int, total: int) -> Triple:
        """One spelling for the triangle a + b = total: three names that sum to zero."""
        a, b, c = sorted((a, b, self.packing.minus * total))
        return (a, b, c) if a + c > 0 else (-c, -b, -a)

    def sent_to_zero(self, numbers: Iterable[int], passes: Meter) -> "Instance":
        new = self
        for number in numbers:
            if z := new.vectors[number]:
                passes.spend(1, "evidence")
                form, subtract = new.packing.unpacked(z), new.packing.subtract
                _, p = min((abs(x), i) for i, x in form.items())
                content = math.gcd(*form.values()) * (1 if form[p] > 0 else -1)
                z, scale = z // content, form[p] // content  # the same quotient, with smaller numbers
                column = new.packing.column(p, new.vectors)
                scaled = new.vectors if scale == 1 else [scale * v for v in new.vectors]
                vectors = [subtract(v, x * z) if x else v for v, x in zip(scaled, column, strict=True)]
                growth = max(map(abs, column)) * max(map(abs, form.values())) // abs(content)
                new = Instance(new.packing, vectors, scale * new.largest + growth)
        return new


class Step(NamedTuple):
    place: str
    members: list[int]
    weights: list[int] | None  # None in a blocked step
    gain: int
    parts: list[tuple[list[int], list["Step"]]]
    depth: int  # of splits inside splits
    is_shared: bool


class Reader:
    """Reads one step of `steps`, and collects the vectors that it names."""

    def __init__(self, vectors: int, modulus: int) -> None:
        self.vectors, self.modulus = vectors, modulus
        self.named: set[int] = set()
        self.shared: list[Step] = []
        self.used: set[int] = set()

    def numbers(self, value: Any, place: str) -> list[int]:
        numbers = [integer(number, place, 0, self.vectors - 1) for number in items(value, place)]
        self.named.update(numbers)
        return numbers

    def outermost(self, value: Any, place: str) -> Step:
        if has(value, "split") and has(value, "shared"):
            value = dict(value)
            for k, step in enumerate(items(value.pop("shared"), f"{place}.shared")):
                self.shared.append(self.step(step, f"{place}.shared[{k}]", 0)._replace(is_shared=True))
        step = self.step(value, place, 0)
        require(len(self.used) == len(self.shared), place, "a step of `shared` is never used")
        return step

    def case(self, value: Any, place: str, depth: int) -> Step:
        if type(value) is not int:
            return self.step(value, place, depth)
        require(0 <= value < len(self.shared), place, "not an earlier step of `shared`")
        self.used.add(value)
        return self.shared[value]

    def step(self, value: Any, place: str, depth: int) -> Step:
        kind, split = ["loose", "weights"] if has(value, "loose") else ["blocked"], has(value, "split")
        members(value, place := shortened(place), kind + ["gain", "split"] * split)
        afford(depth + split <= MOST_DEPTH, place, "depth")
        own, weights, gain, parts = self.numbers(value[kind[0]], place), None, 1, []
        require(own, place, "has no member")
        if "weights" in kind:
            weights = items(value["weights"], f"{place}.weights", len(own))
            for weight in weights:
                coefficient(weight, f"{place}.weights", self.modulus, MOST_COUNT)
        if split:
            afford((gain := integer(value["gain"], f"{place}.gain", 2)) <= MOST_COUNT, place, "gain")
            for i, part in enumerate(items(value["split"], f"{place}.split")):
                members(part, here := f"{place}.split[{i}]", ("zero", "cases"))
                given = enumerate(items(part["cases"], f"{here}.cases"))
                cases = [self.case(case, f"{here}.cases[{j}]", depth + 1) for j, case in given]
                parts.append((self.numbers(part["zero"], f"{here}.zero"), cases))
            require(set(own) <= {k for zero, _ in parts for k in zero}, place, "a member is in no part")
        height = max((1 + case.depth for _, cases in parts for case in cases), default=0)
        afford(height <= MOST_DEPTH, place, "depth")
        return Step(place, own, weights, gain, parts, height, False)


class Proof:
    """Checks the evidence for one factor. Each rule is one method."""

    def __init__(self, most_passes: int) -> None:
        self.passes, self.lookups = Meter(most_passes, "passes"), Meter(MOST_LOOKUPS, "look-ups")
        self.remembered: dict[tuple[int, bytes], set[Triple]] = {}
        self.memory = Meter(MOST_HELD, "memory")

    def prove(self, value: Any, place: str, at: Instance, e: int, forbidden: Triples, depth: int) -> None:
        for i, given in enumerate(items(value["steps"], f"{place}.steps")):
            here, reader = f"{place}.steps[{i}]", Reader(len(at.vectors), at.packing.modulus)
            if has(given, "zero"):
                reader.numbers(members(given, here, ["zero"])["zero"], here)
            else:
                step = reader.outermost(given, here)
                self.remembered, self.memory = {}, Meter(MOST_HELD, "memory")
                require(not self.assumed(step, at), here, "assumes that a triangle is no gate")
                e -= step.gain
            if i + 1 < len(value["steps"]) or "branch" in value:
                at, forbidden = at.sent_to_zero(reader.named, self.passes), []
        if "branch" in value:
            require(e >= 1, place, "has a branch with nothing left to prove")
            afford(depth < MOST_DEPTH, place, "depth")
            self.branch(value["branch"], f"{place}.branch", at, e, forbidden, depth + 1)
        else:
            require(e <= 0, place, f"the steps gain {e} too little")

    def assumed(self, step: Step, at: Instance) -> set[Triple]:
        """The triangles that must not be gates if the step is to have its gain."""
        key = (id(step), at.zeros if step.is_shared else b"")
        if key in self.remembered:
            return self.remembered[key]
        self.passes.spend(len(step.members), step.place)
        own = [at.names.get(at.vectors[number], 0) for number in step.members]
        require(len(set(map(abs, own)) - {0}) == len(own), step.place, "a member is zero or repeated")
        names, subtract = at.names, at.packing.subtract
        triangles = (  # if a + b is positive as an integer, so is a or b
            (names[subtract(z, b)], names[b], names[z])
            for z in (abs(at.signed[name]) for name in own)
            for b in filter(names.__contains__, map(subtract, repeat(z), at.directions))
        )
        rule = self.blocked if step.weights is None else self.loose
        assumed = set(starmap(at.triangle, rule(step, at, own, triangles)))
        for zero, cases in step.parts:
            assumed |= self.part(step, at, zero, cases)
        if step.is_shared:
            self.memory.spend(1 + len(assumed), step.place)
            self.remembered[key] = assumed
        return assumed

    def blocked(self, step: Step, at: Instance, own: list[int], sums: Triples) -> Triples:
        directions = set(map(abs, own))
        require(min(directions) > at.packing.inputs, step.place, "a member has an input direction")
        return ((a, b, z) for a, b, z in sums if abs(a) not in directions and abs(b) not in directions)

    def loose(self, step: Step, at: Instance, own: list[int], sums: Triples) -> Triples:
        packing, w = at.packing, defaultdict[int, int](int)
        for name, weight in zip(own, step.weights or (), strict=True):
            w[name], w[packing.minus * name] = weight, packing.minus * weight
        # If a linear function equals w, it is the sum over i of v[i] * w(input i) / s.
        linear, s = [0] * len(at.vectors), 1
        for i, name in enumerate(map(at.names.get, at.vectors[: packing.inputs], repeat(0))):
            if w[name] and (diagonal := packing.column(i, [at.vectors[i]])[0]):
                terms = map(w[name].__mul__, packing.column(i, at.vectors))
                linear, s = list(map(packing.add, linear, terms)), diagonal
        values = (s * w[at.names.get(vector, 0)] for vector in at.vectors)
        require(any(map(operator.ne, linear, values)), step.place, "the weights are linear")
        return ((a, b, z) for a, b, z in sums if w[z] != packing.add(w[a], w[b]))

    def part(self, step: Step, old: Instance, zero: list[int], cases: list[Step]) -> set[Triple]:
        """The old triangles that one part of a split assumes."""
        self.passes.spend(1, step.place)
        new = old.sent_to_zero(zero, self.passes)
        self.lookups.spend(len(zero) + len(cases), step.place)
        needs = []
        for case in cases:
            needs.append(self.assumed(case, new))
            self.lookups.spend(len(needs[-1]), step.place)
        assumed: set[Triple] = set()
        revivers: dict[Triple, list[Reviver]] = {}
        sources = defaultdict(list)  # point 3: the old vectors with each image
        names, add, triangles = old.names, old.packing.add, set[Triple]().union(*needs)
        for vector, name in names.items() if triangles else ():
            sources[new.names.get(new.signed[name])].append(vector)
        for triangle in triangles:
            (i, x), (j, y), (k, z) = sorted((len(sources[corner]), corner) for corner in triangle)
            self.lookups.spend(i * j, step.place)
            found = [(a, b) for a in sources[x] for b in sources[y] if add(a, b) in names]
            assumed.update(old.triangle(names[a], names[b], names[add(a, b)]) for a, b in found)
            # Each old triangle found is one pair (a, b) at each corner. Any other pair makes it lone.
            others = ((abs(x), j * k), (abs(y), i * k), (abs(z), i * j))
            revivers[triangle] = [(corner, corner) for corner, pairs in others if len(found) < pairs]
            revivers[triangle] += combinations(sorted(map(abs, triangle)), 2)
        of_cases = [{reviver for triangle in need for reviver in revivers[triangle]} for need in needs]
        self.landings(step, [case.gain for case in cases], of_cases)
        return assumed

    def landings(self, step: Step, gains: list[int], revivers: list[set[Reviver]]) -> None:
        """Point 4: wherever the lost auxiliaries land, some case still holds and makes up the gain."""
        lookups = list(accumulate(1 + len(each) for each in revivers))
        waiting, seen = [frozenset[int]()], set[frozenset[int]]()
        for landing in waiting:
            enough = step.gain - max(1, len(landing))
            subsets = set(combinations_with_replacement(sorted(landing), 2))
            for case, gain in enumerate(gains):
                if gain >= enough and subsets.isdisjoint(revivers[case]):
                    break
            else:
                raise Invalid(f"{step.place}: no case serves a landing of {len(landing)} directions")
            self.lookups.spend(lookups[case], step.place)
            if len(landing) + 1 < step.gain:
                larger = {x for x in map(landing.union, revivers[case]) if len(x) < step.gain} - seen
                seen |= larger
                waiting += larger
                afford(len(waiting) <= MOST_HELD, step.place, "memory")

    def branch(self, cases: Any, place: str, at: Instance, e: int, forbidden: Triples, depth: int) -> None:
        """A forbidden direction is kept as its case's `sum`, which outlives a change of packing."""
        packing, last, place = at.packing, len(at.vectors) - 1, shortened(place)
        sums: list[Triple] = []
        for j, case in enumerate(items(cases, place)):
            members(case, here := f"{place}[{j}]", ["sum", "steps"] + ["branch"] * has(case, "branch"))
            left, sign, right = items(case["sum"], f"{here}.sum", 3)
            require(type(sign) is int and abs(sign) == 1, here, "a sign must be 1 or -1")
            sums.append((integer(left, here, 0, last), sign, integer(right, here, 0, last)))

        def vector(terms: Triple) -> int:
            return int(packing.add(at.vectors[terms[0]], at.signed[terms[1] * (terms[2] + 1)]))

        listed, excluded = {abs(vector(terms)) for terms in sums}, {0, *map(abs, map(vector, forbidden))}
        directions, candidates = set(at.directions), set()
        self.passes.spend(len(directions) + len(sums), place)
        free = list(set(map(abs, at.vectors[: packing.inputs])) - {0})
        left_over = directions - set(free)
        for count, a in enumerate(free, 1):  # `free` grows on the way
            made = {abs(gate(a, b)) for b in free[:count] for gate in (packing.add, packing.subtract)}
            free += made & left_over
            left_over -= made
            candidates |= (fresh := made - directions - excluded)
            require(fresh <= listed, place, "a candidate has no case")
        require(left_over, place, "every direction is free")
        require(len(candidates) == len(sums), place, "a case is repeated or no candidate")
        forbidden = list(forbidden)
        for j, case in enumerate(cases):
            extended = Instance(packing, [*at.vectors, vector(sums[j])], 2 * at.largest)
            self.prove(case, f"{place}[{j}]", extended, e - 1, forbidden, depth)
            forbidden.append(sums[j])


def lower_bound(evidence: Any, matrix: Map, place: str, modulus: int) -> int:
    """The bound that the evidence proves, which may be below the floor."""
    flags = ["modulo2", "transposed"]
    members(evidence, place, [*flags, "excess", "steps"] + ["branch"] * has(evidence, "branch"))
    for flag in flags:
        require(type(evidence[flag]) is bool, f"{place}.{flag}", "must be true or false")
    excess, shift = integer(evidence["excess"], f"{place}.excess", 0), 0
    afford(excess <= MOST_COUNT, place, "excess")
    if evidence["modulo2"]:
        require(not modulus, f"{place}.modulo2", "must be false over GF(2)")
        matrix, modulus = Map(matrix.inputs, [{c: 1 for c in row if row[c] % 2} for row in matrix.rows]), 2
    if evidence["transposed"]:
        rows = distinct_targets(matrix)
        matrix = Map(matrix.inputs, rows).transposed()
        shift = nonzero(rows) - nonzero(matrix.rows)
    if excess or evidence["steps"] != [] or "branch" in evidence:
        inputs, vectors = matrix.inputs, matrix.inputs + len(matrix.rows)
        afford(vectors <= MOST_VECTORS and vectors * inputs <= MOST_ENTRIES, place, "vectors")
        instance = Instance.of(Map(inputs, [{i: 1} for i in range(inputs)] + matrix.rows), modulus)
        Proof(MOST_PASSED // max(1, vectors * (inputs + 32))).prove(evidence, place, instance, excess, [], 0)
    return nonzero(distinct_targets(matrix)) + excess - shift


# The certificate.


def check_factor(
    value: Any, name: str, factor: Map, modulus: int, meter: Meter
) -> tuple[dict[str, int], int]:
    """The factor's floor and bounds, and its offset: what its stage costs more than it does."""
    place, stage, offset = f"factors.{name}", factor, 0
    members(value, place, ("gates", "outputs", "floor", "lower", "upper", "evidence"))
    if name == "W":
        stage = factor.transposed()
        offset = nonzero(factor.rows) - nonzero(stage.rows)
    replay(value["gates"], value["outputs"], stage, place, modulus, meter)
    floor, upper = nonzero(distinct_targets(factor)), len(value["gates"]) - offset
    stated(value["floor"], f"{place}.floor", floor)
    stated(value["upper"], f"{place}.upper", upper)
    integer(value["lower"], f"{place}.lower", 0, upper)
    lower = floor
    if value["evidence"] is not None:
        lower = max(floor, lower_bound(value["evidence"], factor, f"{place}.evidence", modulus))
    stated(value["lower"], f"{place}.lower", lower)
    return {"floor": floor, "lower": lower, "upper": upper}, offset


def check(certificate: Any) -> Findings:
    if type(certificate) is not dict or certificate.get("format") != FORMAT:
        raise Unreadable(f"format: not a certificate of the format {FORMAT!r}")
    if integer(certificate.get("version"), "version", 1) > VERSION:
        raise Unreadable(f"version: newer than {VERSION}, the latest that this checker knows")
    names = ("format", "version", "ring", "shape", "maps", "factors", "lower", "upper", "verdict")
    _, _, ring, shape, given, claims, *_ = map(members(certificate, "the certificate", names).get, names)
    require(ring in ("Z", "GF2"), "ring", "must be 'Z' or 'GF2'")
    modulus, meter, confirmed = 2 if ring == "GF2" else 0, Meter(MOST_WORK), []

    lone = shape is None and has(given, "F")
    letters = ["F"] if lone else ["U", "V", "W"]
    maps = {x: read_map(members(given, "maps", letters)[x], f"maps.{x}", modulus) for x in letters}
    rank = len(maps[letters[0]].rows)
    require(all(len(factor.rows) == rank for factor in maps.values()), "maps", "differ in their rows' number")
    if shape is not None:
        sides = [integer(side, "shape", 1, MOST_SIDE) for side in items(shape, "shape", 3)]
        brent(list(maps.values()), sides, "maps", modulus, meter)
        confirmed.append("The Brent identities of {}x{}x{} hold over {}.".format(*sides, ring))
    elif not lone:
        confirmed.append("There is no shape, so nothing is claimed about what the maps compute together.")

    if type(claims) is dict and len(claims) == 1 and not lone and claims.keys() <= maps.keys():
        letters = list(claims)
        confirmed.append(f"Only {letters[0]} is covered: the totals and verdict are about its stage alone.")
    factors, lower, upper = {}, 0, 0
    for name in letters:
        claim = members(claims, "factors", letters)[name]
        factors[name], offset = check_factor(claim, name, maps[name], modulus, meter)
        low, high = factors[name]["lower"] + offset, factors[name]["upper"] + offset
        confirmed.append(f"{name}: its stage takes {high} gates here, and at least {low} in any circuit.")
        lower, upper = lower + low, upper + high
    totals: dict[str, int | str] = {"lower": lower, "upper": upper}
    totals["verdict"] = "optimal" if lower == upper else "open"
    for name, recomputed in totals.items():
        stated(certificate[name], name, recomputed)
    figures = {"shape": shape, "rank": None if lone else rank, "ring": ring, **totals, "factors": factors}
    return figures, confirmed


def main(paths: list[str]) -> int:
    """Print a verdict for each file. Of several exit codes, 1 goes before 2, and 2 before 3."""
    if not paths or paths[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if paths else 2
    codes = []
    for path in paths:
        try:
            figures, confirmed = check(parse(read(path)))
            summary = "{verdict}, {lower} <= additions <= {upper}".format(**figures)
            print(f"{path!a}: valid: {summary}", *confirmed, sep="\n  ")
        except Refusal as refusal:
            print(f"{path!a}: {refusal.status}: {refusal}")
            codes.append(refusal.exit_code)
        except MemoryError:
            print(f"{path!a}: {TooCostly.status}: out of memory")
            codes.append(TooCostly.exit_code)
    return min(codes, default=0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
