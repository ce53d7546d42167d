"""Checks the certificates of audits and of orbits, by certificate.md, evidence.md and orbit-certificate.md in
docs/reference.

This file is all that a reader must trust. It needs only the standard library, and runs wherever it is copied:

    python -I standalone.py CERTIFICATE...

Exit 0: valid. 1: invalid. 2: unreadable. 3: too costly to check, which is never a pass.
All arithmetic is in Python's exact integers and fractions. `modulus` is 2 over GF(2), and otherwise 0.
The parts are: reading, linear algebra, upper bounds, lower bounds, the certificate as a whole, and orbits.
"""

import gzip
import io
import json
import math
import operator
import random
import re
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from itertools import accumulate, chain, combinations, combinations_with_replacement, islice, repeat, starmap
from typing import Any, NamedTuple

FORMAT, VERSION = "cn122-audit-certificate", 4
ORBIT_FORMAT, ORBIT_VERSION = "cn122-orbit-certificate", 1
MOST_BYTES, MOST_SIDE, MOST_GATES = 64 * 2**20, 100_000, 2_000_000
MOST_COEFFICIENT, MOST_REPLAYED, MOST_MINOR = 2**53 - 1, 2**1024, 2**32768
MOST_DIGITS = len(str(MOST_REPLAYED)) + 2  # one for a sign
MOST_SIGNED_COORDINATE, MOST_COORDINATE = 2**256, 2**4096
MOST_WORK = 300_000_000  # for the identities, circuits and ranks; a unit takes about 0.1 microseconds
MOST_MEMORY = 2**29  # bytes, roughly
MOST_VECTORS, MOST_ENTRIES, MOST_PASSED, MOST_LOOKUPS = 20_000, 4_000_000, 10**9, 30_000_000
MOST_HELD, MOST_DEPTH, MOST_MOVES_DEEP, MOST_PAIRS, MOST_COUNT = 2_000_000, 40, 100, 500_000, 2**31
MOST_ORBIT_SIDE, MOST_ORBIT_RANK, MOST_RAISED, MOST_ORBIT_WORK = 4, 200, 200_000, 10**9

# Each rule that not all evidence may use: the first version that has it, and the models where it holds.
RULES = {
    "blocked": (1, {"Z fixed", "GF2 fixed", "Q fixed"}),
    "transposed": (1, {"Z fixed", "GF2 fixed", "Q fixed"}),
    "branch": (1, {"Z fixed", "GF2 fixed"}),
    "modulo2": (1, {"Z fixed", "Z free"}),
    "rivals": (2, {"Z free", "GF2 free", "Q free"}),
    "exhaust": (2, {"Z free", "GF2 free", "Q free"}),
    "prime": (2, {"Z free"}),
    "pursuit": (3, {"Z fixed", "GF2 fixed", "Z free", "GF2 free"}),
    "count": (3, {"Z fixed", "GF2 fixed"}),
    "flat": (4, {"Z fixed", "GF2 fixed", "Q fixed", "Z free", "GF2 free", "Q free"}),
}
GATES = {
    "Z": "an addition is one gate x + y or x - y, and copies and changes of sign are free",
    "GF2": "an addition is one gate x XOR y, and copies are free",
    "Q": "an addition is one gate a*x + b*y with any non-zero rationals a and b, and multiples are free",
}

Number = Any  # an int, or over Q a Fraction; never a float
Form = dict[int, Number]  # input -> non-zero coefficient
Triple = tuple[int, int, int]
Triples = Iterable[Triple]
Corners = frozenset[int]  # directions
Reviver = tuple[int, int]  # two directions in ascending order, or one twice
Findings = tuple[dict[str, Any], list[str]]  # the recomputed figures, and what was confirmed


class Model(NamedTuple):
    ring: str
    basis: str = "fixed"

    @property
    def modulus(self) -> int:
        return 2 if self.ring == "GF2" else 0

    @property
    def ring_name(self) -> str:
        return "GF(2)" if self.ring == "GF2" else self.ring

    @property
    def rational(self) -> bool:
        return self.ring == "Q"

    @property
    def free(self) -> bool:
        return self.basis == "free"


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
        self.most, self.left, self.what = most, most, what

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


def choice(value: Any, place: str, allowed: Collection[str]) -> str:
    require(type(value) is str and value in allowed, place, "must be " + " or ".join(map(repr, allowed)))
    return str(value)


def coefficient(value: Any, place: str, modulus: int, most: int) -> int:
    allowed = type(value) is int and (value == 1 if modulus else value != 0)
    require(allowed, place, "a coefficient must be a non-zero integer, and 1 over GF(2)")
    afford(abs(value) <= most, place, "coefficients")
    return int(value)


def rational(value: Any, place: str) -> Number:
    """A non-zero rational in its one spelling."""
    if type(value) is int and 0 < abs(value) <= MOST_COEFFICIENT:
        return value
    spelled = type(value) is str and re.fullmatch("-?[1-9][0-9]*/[1-9][0-9]*", value)
    require(spelled, place, 'must be a non-zero integer below 2^53, or a string "p/q"')
    p, q = map(number, value.split("/"))
    afford(max(abs(p), q) <= MOST_REPLAYED, place, "coefficients")
    require(math.gcd(p, q) == 1, place, "a fraction must be in lowest terms")
    require(q > 1 or abs(p) > MOST_COEFFICIENT, place, "a whole number below 2^53 must not be a string")
    return Fraction(p, q) if q > 1 else p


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
    """Long numbers are slow to convert. One that is cut is still past every limit, so it is refused."""
    if not text[-1].isdigit():
        raise ValueError(f"{text} is no number")
    return int(text[:MOST_DIGITS])


def read(path: Any, most: int = MOST_BYTES) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise Unreadable(f"can't be read: {getattr(error, 'strerror', error)}") from None
    if len(data) > most:
        raise Unreadable(f"larger than {most} bytes")
    return data


def unpacked(data: bytes) -> bytes:
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise Unreadable("the gzip file is cut off or damaged") from None
    if len(data) > MOST_BYTES:
        raise Unreadable(f"larger than {MOST_BYTES} bytes when unpacked")
    return data


def parse(data: bytes) -> Any:
    data = unpacked(data) if data.startswith(b"\x1f\x8b") else data
    if (encoding := json.detect_encoding(data)).startswith("utf-32"):
        raise Unreadable("encoded as UTF-32, not as UTF-8 or UTF-16")
    try:
        text = data.decode(encoding)
        is_long = b"0" * 100 in data.translate(bytes.maketrans(b"123456789", b"0" * 9), b"\0")
        whole = number if is_long else int  # `int` is much faster
        return json.loads(text, object_pairs_hook=without_repeats, parse_int=whole, parse_constant=number)
    except RecursionError:
        raise Unreadable("nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not JSON: {error}") from None


def read_map(value: Any, place: str, model: Model, is_inverse: bool = False) -> Map:
    members(value, place, ("inputs", "rows"))
    inputs, rows = integer(value["inputs"], f"{place}.inputs", 0), items(value["rows"], f"{place}.rows")
    afford(max(inputs, len(rows)) <= MOST_SIDE, place, "inputs and rows")

    def entry(given: Any, here: str) -> Number:
        if not (model.rational or (is_inverse and model.ring == "Z")):
            return coefficient(given, here, model.modulus, MOST_COEFFICIENT)
        x = rational(given, here)
        require(model.rational or type(x) is int, here, "must be a whole number over Z")
        return x

    forms: list[Form] = [{} for _ in rows]
    for r, row in enumerate(rows):
        here, previous, form = f"{place}.rows[{r}]", -1, forms[r]
        for pair in items(row, here):
            i, x = items(pair, here, 2)
            if type(i) is not int or not previous < i < inputs:
                raise Invalid(f"{here}: an input must be an integer from {previous + 1} to {inputs - 1}")
            previous, form[i] = i, x if type(x) is int and x == 1 else entry(x, here)
    return Map(inputs, forms)


# Linear algebra on sparse forms.


def add(form: Form, factor: Number, other: Form, modulus: int, place: str, most: int = MOST_REPLAYED) -> Form:
    """Add factor * other to `form`, in place."""
    least = -most
    for index, value in other.items():
        total = form.pop(index, 0) + factor * value
        if total := total % modulus if modulus else total:
            if type(total) is not int or not least <= total <= most:
                afford(max(abs(total.numerator), total.denominator) <= most, place, "coefficients")
                total = total.numerator if total.denominator == 1 else total
            form[index] = total
    return form


def product(left: Map, right: Map, place: str, modulus: int, meter: Meter) -> Map:
    """Each row is summed in whole numbers over one denominator, as fractions are slow."""
    rows: list[Form] = []
    memory, whole = Meter(MOST_MEMORY, "memory"), list(map(cleared, right.rows))
    for terms in left.rows:
        common, weights = cleared(
            {i: x if whole[i][0] == 1 else Fraction(x, whole[i][0]) for i, x in terms.items()}
        )
        row: Form = {}
        for i, x in weights.items():
            meter.spend((5 + 2 * len(right.rows[i])) * (1 + common.bit_length() // 512), place)
            add(row, x, whole[i][1], modulus, place, MOST_REPLAYED * common)
        rows.append(row if common == 1 else add({}, Fraction(1, common), row, modulus, place))
        memory.spend(48 * len(row), place)
    return Map(right.inputs, rows)


def cleared(form: Form) -> tuple[int, Form]:
    """The least common denominator, and the form times it."""
    common = 1
    for denominator in {x.denominator for x in form.values()}:
        afford((common := math.lcm(common, denominator)) <= MOST_MINOR, "maps", "denominators")
    return common, {i: x.numerator * (common // x.denominator) for i, x in form.items()}


def primitive(form: Form) -> Form:
    """The positive multiple whose coefficients are whole numbers with no common divisor."""
    _, whole = cleared(form)
    divisor = math.gcd(*whole.values())
    return whole if divisor == 1 else {i: x // divisor for i, x in whole.items()}


def residues(matrix: Map, p: int) -> Map:
    return Map(matrix.inputs, [{c: x % p for c, x in row.items() if x % p} for row in matrix.rows])


def eliminated(form: Form, pivot: Form, p: int, place: str, modulus: int, meter: Meter) -> Form:
    """A non-zero multiple of `form`, less the multiple of `pivot` that clears column p."""
    x, y = form[p], pivot[p]
    meter.spend((5 + 2 * len(form) + 2 * len(pivot)) * (1 + (x * y).bit_length() // 256), place)
    form = add(add({}, y, form, modulus, place, MOST_MINOR), -x, pivot, modulus, place, MOST_MINOR)
    return form if modulus else primitive(form)


def echelon(matrix: Map, place: str, modulus: int, meter: Meter) -> dict[int, Form]:
    """A basis of the rows' span, each form under its highest column. Short rows go first, to stay sparse."""
    pivots: dict[int, Form] = {}
    memory = Meter(MOST_MEMORY, "memory")
    for row in sorted(map(primitive, matrix.rows), key=len):
        while row and (p := max(row)) in pivots:
            row = eliminated(row, pivots[p], p, place, modulus, meter)
        if row:
            pivots[p] = row
            memory.spend(48 * len(row), place)
        if len(pivots) == matrix.inputs:
            break
    return pivots


def rank_of(matrix: Map, place: str, modulus: int, meter: Meter) -> int:
    return len(echelon(matrix, place, modulus, meter))


def in_own_basis(matrix: Map, place: str, modulus: int, meter: Meter) -> tuple[list[int], Map]:
    """The numbers of k independent rows, and every row in terms of those, times one common denominator."""
    order = sorted(range(len(matrix.rows)), key=lambda r: -len(matrix.rows[r]))  # so short rows are chosen
    turned = Map(matrix.inputs, [matrix.rows[r] for r in order]).transposed()  # its columns are our rows
    pivots = echelon(turned, place, modulus, meter)
    chosen = sorted(pivots)
    for p in chosen:
        for q in [q for q in pivots[p] if q < p and q in pivots]:
            pivots[p] = eliminated(pivots[p], pivots[q], q, place, modulus, meter)
    common, _ = cleared({p: Fraction(1, pivots[p][p]) for p in chosen})
    columns = [{order[r]: x * (common // pivots[p][p]) for r, x in pivots[p].items()} for p in chosen]
    return [order[p] for p in chosen], Map(len(matrix.rows), columns).transposed()


def direction(form: Form, model: Model) -> str:
    """A key for the direction. It is text, whose hash a hostile file can't foresee."""
    form = primitive(form) if model.rational else form
    columns = sorted(form)
    values = list(map(form.__getitem__, columns))
    return f"{columns}{[-x for x in values] if values and values[0] < 0 else values}"


def distinct_targets(factor: Map, model: Model) -> list[Form]:
    """The rows, with zero for each that has the direction of an earlier row, or of a fixed basis's input."""
    first: dict[str, int] = {}
    rows = []
    for r, row in enumerate(factor.rows):
        key = direction(row, model)
        is_input = not model.free and len(row) == 1 and key == direction({min(row): 1}, model)
        rows.append({} if is_input or first.setdefault(key, r) != r else row)
    return rows


def nonzero(rows: list[Form]) -> int:
    return sum(map(bool, rows))


# Upper bounds: the circuits compute the stages, and the scheme multiplies matrices.


class Circuit:
    """Gates and outputs as read, with their signs as numbers."""

    def __init__(self, value: Any, inputs: int, outputs: int, place: str, model: Model) -> None:
        self.inputs, self.place, self.model = inputs, place, model
        gates = items(value["gates"], f"{place}.gates")
        afford(len(gates) <= MOST_GATES, place, "gates")
        self.last_use = list(range(inputs + len(gates)))  # the last slot that reads each slot
        self.scalings: set[tuple[int, Number]] = set()
        self.gates, self.outputs = [], []
        for g, gate in enumerate(gates):
            here, slot = f"{place}.gates[{g}]", inputs + g
            x, left, y, right = items(gate, here, 4)
            self.gates.append((self.sign(x, left, here, slot), left, self.sign(y, right, here, slot), right))
        for r, output in enumerate(items(value["outputs"], f"{place}.outputs", outputs)):
            x, slot = items(output, here := f"{place}.outputs[{r}]", 2)
            is_zero = type(x) is type(slot) is int and x == slot == 0
            self.outputs.append((0 if is_zero else self.sign(x, slot, here, len(self.last_use)), slot))

    def sign(self, value: Any, slot: Any, place: str, reader: int) -> Number:
        """Check one operand, and note that `reader` uses it."""
        if type(slot) is not int or not 0 <= slot < reader:
            raise Invalid(f"{place}: a slot must be an integer from 0 to {reader - 1}")
        self.last_use[slot] = reader
        if type(value) is not int or value not in (1, -1):
            require(self.model.rational, place, "a sign must be 1 or -1")
            self.scalings.add((slot, abs(value := rational(value, place))))
        return value

    def replayed(self, meter: Meter) -> Map:
        """A slot holds a sign and a form. A gate adds its shorter operand to the longer, or to a copy."""
        place, modulus, last_use = self.place, self.model.modulus, self.last_use
        slots: dict[int, tuple[int, Form]] = {slot: (1, {slot: 1}) for slot in range(self.inputs)}
        held = self.inputs
        for slot, (x, left, y, right) in enumerate(self.gates, self.inputs):
            if len(slots[left][1]) < len(slots[right][1]):
                x, left, y, right = y, right, x, left
            (sign, form), (other_sign, other) = slots[left], slots[right]
            work = 20 + 2 * len(other)
            for spent in {left, right}:
                if last_use[spent] == slot:
                    held -= len(slots.pop(spent)[1])
            if x not in (1, -1):
                x, form, work = 1, add({}, x, form, modulus, place), work + 20 * len(form)
            elif left in slots or left == right:
                form, work = form.copy(), work + len(form) // 8
            add(form, x * sign * other_sign * y, other, modulus, place)
            meter.spend(work, place)
            if last_use[slot] > slot:
                slots[slot] = (x * sign, form)
                if 48 * (held := held + len(form)) > MOST_MEMORY:
                    afford(False, place, "memory")
        afford(48 * sum(len(slots[slot][1]) for x, slot in self.outputs if x) <= MOST_MEMORY, place, "memory")
        rows = [add({}, x * slots[s][0], slots[s][1], modulus, place) if x else {} for x, s in self.outputs]
        return Map(self.inputs, rows)


def conversion(value: Any, name: str, n: int, place: str, model: Model, meter: Meter) -> Map:
    """The matrix T of a free basis, which `inverse` shows to be invertible in the ring."""
    members(value, place, ("gates", "outputs", "inverse"))
    matrix = Circuit(value, n, n, place, model).replayed(meter)
    matrix = matrix.transposed() if name == "W" else matrix
    inverse = read_map(value["inverse"], place := f"{place}.inverse", model, is_inverse=True)
    require(inverse.inputs == len(inverse.rows) == n, place, f"must be {n} by {n}")
    identity = [{i: 1} for i in range(n)]
    undone = product(matrix, inverse, place, model.modulus, meter).rows == identity
    require(undone, place, "is not the inverse of the conversion")
    return matrix


def row_scales(computed: Map, wanted: Map, place: str, is_scaled: bool) -> list[Number]:
    """The multiple of each wanted row that was computed. `place` has a gap for the row's number."""
    scales = []
    for r, (found, row) in enumerate(zip(computed.rows, wanted.rows, strict=True)):
        scale = Fraction(found.get(min(row), 0), row[min(row)]) if is_scaled and row else 1
        if found != (row if scale == 1 else {i: scale * x for i, x in row.items()}):
            raise Invalid(f"{place.format(r)}: the circuit does not compute this row")
        scales.append(scale)
    return scales


def whole_scheme(maps: list[Map]) -> tuple[list[Map], int]:
    """A scheme in integers that computes a multiple of what this one does, and the multiple."""
    u, v, w = (list(map(cleared, factor.rows)) for factor in maps)
    common, weights = cleared({r: Fraction(1, u[r][0] * v[r][0] * w[r][0]) for r in range(len(w))})
    afford(common.bit_length() // 8 * sum(len(row) for _, row in w) <= MOST_MEMORY, "maps", "memory")
    w = [(1, {c: weights[r] * x for c, x in row.items()}) for r, (_, row) in enumerate(w)]
    return [
        Map(old.inputs, [row for _, row in new]) for old, new in zip(maps, (u, v, w), strict=True)
    ], common


def brent(maps: list[Map], shape: list[int], place: str, model: Model, meter: Meter) -> None:
    """A row of W is one integer, `width` bits an entry of C: too wide for any sum to reach its neighbour."""
    maps, one = whole_scheme(maps) if model.rational else (maps, 1)
    (u, v, w), (n, m, p) = maps, shape
    require([u.inputs, v.inputs, w.inputs] == [n * m, m * p, n * p], place, "the sizes do not fit the shape")
    largest = [[max(map(abs, row.values()), default=0) for row in factor.rows] for factor in maps]
    width = (one + sum(x * y * z for x, y, z in zip(*largest, strict=True))).bit_length() + 1
    size = width * w.inputs // 8
    afford(size * (len(w.rows) + v.inputs) <= MOST_MEMORY, place, "memory")
    additions = sum(len(x) * len(y) + len(z) for x, y, z in zip(u.rows, v.rows, w.rows, strict=True))
    meter.spend(additions * (2 + size // 200), place)
    packed = [sum(value << c * width for c, value in row.items()) for row in w.rows]
    significant = ((1 << width * w.inputs) - 1) // ((1 << width) - 1) if model.modulus else -1
    for a, column in enumerate(u.transposed().rows):
        i, k = divmod(a, m)
        errors = defaultdict(int, {k * p + j: -one << (i * p + j) * width for j in range(p)})
        for r, x in column.items():
            term = x * packed[r]
            for b, y in v.rows[r].items():
                errors[b] += term if y == 1 else y * term
        for b, error in errors.items():
            if error := error & significant:
                c = ((error & -error).bit_length() - 1) // width
                raise Invalid(f"{place}: the Brent identity of A[{a}], B[{b}] and C[{c}] fails")


# Lower bounds. The terms and the numbered points are those of docs/reference/evidence.md.


def allowed_rules(evidence: dict[str, Any], place: str, model: Model, version: int) -> None:
    """Before any work: each rule, however deep it lies, holds in the model, and no gain is huge."""

    def allow(rule: str, where: Model) -> None:
        since, models = RULES[rule]
        cause = f"`{rule}` is not allowed over {where.ring} with a {where.basis} basis"
        require(f"{where.ring} {where.basis}" in models, place, cause)
        require(since <= version, place, f"`{rule}` needs version {since}")

    if evidence["modulo2"]:
        allow("modulo2", model)
        model = model._replace(ring="GF2")
    used = {name for name, value in evidence.items() if name != "modulo2" and value is not False}
    waiting = list(evidence.values())
    for value in waiting:  # it grows on the way
        if type(value) is list:
            waiting += value
        elif type(value) is dict:
            used.update(value)
            waiting += value.values()
            if "gain" in value:
                integer(value["gain"], f"{place}: a 'gain'", 1, MOST_COUNT)
    for rule in filter(used.__contains__, RULES):
        allow(rule, model)


def lower_bound(
    evidence: Any,
    matrix: Map,
    place: str,
    model: Model,
    version: int,
    meter: Meter,
    tally: Meter | None = None,
) -> int:
    """The claim: the bound that the evidence proves, which may be below the floor. `tally` sums work."""
    flags = ["modulo2", "transposed"]
    members(evidence, place, [*flags, "excess", "steps"] + ["branch"] * has(evidence, "branch"))
    for flag in flags:
        require(type(evidence[flag]) is bool, f"{place}.{flag}", "must be true or false")
    excess, shift = integer(evidence["excess"], f"{place}.excess", 0, MOST_COUNT), 0
    allowed_rules(evidence, place, model, version)
    if model.rational:
        matrix = Map(matrix.inputs, list(map(primitive, matrix.rows)))
    if evidence["modulo2"]:
        matrix, model = residues(matrix, 2), model._replace(ring="GF2")
    if evidence["transposed"]:
        matrix, shift = transposition(matrix, model)
    if excess or evidence["steps"] != [] or "branch" in evidence:
        proof = (FreeProof if model.free else Proof)(matrix, place, model)
        proof.prove(evidence, place, proof.start, excess, [], 0)
        if tally:
            passes, lookups = (each.most - each.left for each in (proof.passes, proof.lookups))
            tally.spend(len(proof.start.vectors) * passes + lookups, place)
    rank = rank_of(matrix, place, model.modulus, meter) if model.free else 0
    return nonzero(distinct_targets(matrix, model)) - rank + excess - shift


def transposition(matrix: Map, model: Model) -> tuple[Map, int]:
    """The transpose of the targets, and the shift: how many gates more it takes."""
    rows = distinct_targets(matrix, model)
    turned = Map(matrix.inputs, rows).transposed()
    return turned, nonzero(rows) - nonzero(turned.rows)


# Instances.


class Packing:
    """Writes a vector as one integer, so that adding vectors is adding integers (xor over GF(2)).

    Column i is a signed digit of `width` bits at bit i * width. Above the digits lies a random linear
    checksum, which changes no verdict: it keeps different vectors from sharing a hash value.
    """

    def __init__(self, inputs: int, largest: int, model: Model) -> None:
        modulus = model.modulus
        self.inputs, self.model, self.modulus, self.minus = inputs, model, modulus, 1 if modulus else -1
        self.add, self.subtract = (operator.xor, operator.xor) if modulus else (operator.add, operator.sub)
        self.width = 8 if modulus else 24 + largest.bit_length() // 4 * 8
        self.half, self.top = 0 if modulus else 1 << self.width - 1, inputs * self.width
        ones = sum(1 << i * self.width for i in range(inputs))
        self.bias = self.half * ones  # makes every digit positive
        self.units = [1 << i * self.width | random.getrandbits(60) << self.top for i in range(inputs)]
        self.key = lru_cache(2**27 // (self.top + 2000))(self.primitive)
        self.masks = lru_cache(4)(lambda k: (ones << k, (ones << self.width) - (ones << k + 1)))

    def is_cramped(self, largest: int) -> bool:
        """Whether one operation on coordinates of this size may not fit in a digit."""
        return not self.modulus and 8 * largest**2 >= 1 << self.width

    def packed(self, form: Form) -> int:
        return int(reduce(self.add, (x * self.units[i] for i, x in form.items()), 0))

    def entries(self, vector: int) -> Iterator[tuple[int, int]]:
        """The non-zero digits and their columns. The lowest bit that is set lies in the first of them."""
        width, half, mask, i = self.width, self.half, (1 << self.width) - 1, 0
        while vector:
            skipped = ((vector & -vector).bit_length() - 1) // width
            if (i := i + skipped) >= self.inputs:
                break
            vector >>= skipped * width
            digit = (vector + half & mask) - half
            yield i, digit
            vector -= digit

    def unpacked(self, vector: int) -> Form:
        return dict(self.entries(vector))

    def is_within(self, vector: int, bits: int) -> bool:
        """Whether each digit lies in [-2^bits, 2^bits): adding 2^bits to each then sets no higher bit."""
        offsets, higher = self.masks(bits)
        return not vector + offsets & higher

    def checksum(self, vector: int) -> int:
        return vector + self.bias >> self.top

    def primitive(self, vector: int) -> int:
        """The vector divided by the greatest common divisor of its coordinates. `key` remembers it."""
        divisor, bits = self.checksum(vector), self.width // 2 - 1
        for _, digit in self.entries(vector):
            if (divisor := math.gcd(divisor, digit, vector)) == 1:
                return vector
            # If the quotient's digits times the divisor are still digits, they are those of the vector.
            if divisor << bits < self.half and self.is_within(quotient := vector // divisor, bits):
                return quotient
        return vector // (divisor or 1)

    def lessened(self, vectors: list[int]) -> tuple[list[int], int]:
        """The vectors, less their common divisor if the same test confirms it, and a bound on digits."""
        divisor, bits = math.gcd(*map(self.checksum, vectors), *vectors) or 1, 0
        quotients = [vector // divisor for vector in vectors] if divisor > 1 else vectors
        for quotient in quotients:
            while not self.is_within(quotient, bits):
                bits += 1
        return (quotients, 1 << bits) if divisor << bits < self.half else (vectors, self.half)

    def column(self, i: int, vectors: list[int]) -> list[int]:
        bias, half, shift, mask = self.bias, self.half, i * self.width, (1 << self.width) - 1
        return [((vector + bias) >> shift & mask) - half for vector in vectors]


class Instance:
    """Numbered vectors. No coordinate passes `largest`, and the digits have room for any one operation."""

    def __init__(self, packing: Packing, vectors: list[int], largest: int) -> None:
        if packing.is_cramped(largest):
            vectors, largest = packing.lessened(vectors)
        self.packing, self.vectors, self.largest, self.model = packing, vectors, largest, packing.model
        if packing.is_cramped(largest):
            wider = Instance.of(Map(packing.inputs, list(map(packing.unpacked, vectors))), self.model)
            self.packing, self.vectors, self.largest = wider.packing, wider.vectors, wider.largest

    @staticmethod
    def of(forms: Map, model: Model) -> "Instance":
        values = {abs(x) for form in forms.rows for x in form.values()} or {1}
        divisor, most = (
            math.gcd(*values),
            MOST_COORDINATE if model.rational or model.free else MOST_SIGNED_COORDINATE,
        )
        afford((largest := max(values) // divisor) <= most, "evidence", "coordinates")
        afford(
            len(forms.rows) * forms.inputs * largest.bit_length() // 4 <= MOST_MEMORY, "evidence", "memory"
        )
        packing = Packing(forms.inputs, largest, model)
        vectors = [packing.packed({i: x // divisor for i, x in form.items()}) for form in forms.rows]
        return (InstanceOverQ if model.rational else Instance)(packing, vectors, largest)

    @cached_property
    def keys(self) -> list[int]:
        """Two vectors share a direction exactly if their keys are equal up to sign."""
        return self.vectors

    @cached_property
    def signed(self) -> list[int]:
        """Key k is at index k + 1, and its negative at index -(k + 1)."""
        negatives = self.keys if self.packing.modulus else [-key for key in self.keys]
        return [0, *self.keys, *reversed(negatives)]

    @cached_property
    def names(self) -> dict[int, int]:
        """The *name* of a non-zero key is its index nearest to 0. So abs(name) stands for a direction."""
        signed = self.signed
        return {signed[k]: k for n in range(len(self.vectors), 0, -1) if signed[n] for k in (-n, n)}

    @cached_property
    def directions(self) -> list[int]:
        return [key for key in self.names if key > 0]

    @cached_property
    def positive_names(self) -> list[int]:
        return [name for name in self.names.values() if name > 0]

    @cached_property
    def zeros(self) -> bytes:
        return bytes(map(operator.not_, self.vectors))

    def form(self, name: int) -> Form:
        """The first vector that has this direction."""
        return self.packing.unpacked(self.vectors[abs(name) - 1])

    def triangle(self, a: int, b: int, total: int) -> Triple:
        """One spelling for the triangle a + b = total: three names that sum to zero."""
        a, b, c = sorted((a, b, self.packing.minus * total))
        return (a, b, c) if a + c > 0 else (-c, -b, -a)

    def triangles_at(self, name: int, lookups: Meter) -> Triples:
        """Each triangle z = a + b with z in this direction, as the names of a, b and z. Some come twice."""
        names, subtract, z = self.names, self.packing.subtract, abs(self.signed[name])
        found = filter(names.__contains__, map(subtract, repeat(z), self.directions))
        return ((names[subtract(z, b)], names[b], names[z]) for b in found)  # z > 0, so a > 0 or b > 0

    @lru_cache(1)  # noqa: B019
    def without(self, number: int) -> "Instance":
        """One non-zero vector sent to zero. Over Q a step asks for that twice in a row."""
        form, subtract = self.packing.unpacked(self.vectors[number]), self.packing.subtract
        _, p = min((abs(x), i) for i, x in form.items())
        content = math.gcd(*form.values()) * (1 if form[p] > 0 else -1)
        z, scale = self.vectors[number] // content, form[p] // content  # the same quotient, in small numbers
        column = self.packing.column(p, self.vectors)
        scaled = self.vectors if scale == 1 else [scale * v for v in self.vectors]
        vectors = [subtract(v, x * z) if x else v for v, x in zip(scaled, column, strict=True)]
        growth = max(map(abs, column)) * max(map(abs, form.values())) // abs(content)
        return type(self)(self.packing, vectors, scale * self.largest + growth)

    def sent_to_zero(self, numbers: Iterable[int], passes: Meter) -> "Instance":
        new = self
        for number in numbers:
            if new.vectors[number]:
                passes.spend(1, "evidence")
                new = new.without(number)
        return new

    def summed(self, left: int, sign: int, right: int) -> int:
        return int(self.packing.add(self.vectors[left], self.signed[sign * (right + 1)]))

    def weighed(self, numbers: list[int], weights: list[int]) -> list[Number]:
        """Loose: w of each vector, with these weights on these members."""
        minus, w = self.packing.minus, {}
        for number, weight in zip(numbers, weights, strict=True):
            w[self.vectors[number]], w[minus * self.vectors[number]] = weight, minus * weight
        return [w.get(vector, 0) for vector in self.vectors]

    def breaks(self, w: list[Number], a: int, b: int, z: int) -> bool:
        """Loose: whether w fails on the triangle z = a + b."""
        x, y, total = (w[name - 1] if name > 0 else -w[-name - 1] for name in (a, b, z))
        return bool(total != self.packing.add(x, y))

    def sources(self, new: "Instance") -> dict[int, list[int]]:
        """Split: for each name of a quotient, the names of which it is the image."""
        found = defaultdict(list)
        for name in self.names.values():
            found[new.names.get(new.signed[name], 0)].append(name)
        return found

    def third(self, a: int, b: int, new: "Instance", corner: int) -> int:
        """Split: the name that makes a triangle with a and b and has this corner as its image, or 0."""
        return self.names.get(self.packing.add(self.signed[a], self.signed[b]), 0)

    def outside(self, passes: Meter, work: Meter) -> Iterator[tuple[int | str, Corners]]:
        """Exhaust: each new direction x = a + b or a - b, with the other corners of each triangle at x."""
        passes.spend(len(names := self.positive_names), "evidence")
        for a, b in combinations_with_replacement(names, 2):
            for gate in (self.packing.add, self.packing.subtract):
                if (x := abs(gate(self.signed[a], self.signed[b]))) and x not in self.names:
                    yield x, frozenset((a, b))
                    if double := self.names.get(self.packing.add(x, x)):
                        yield x, frozenset((abs(double),))


# Proofs, steps and branches.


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
        require(0 <= value < len(self.shared), place, "not an earlier step of `shared`, or move")
        self.used.add(value)
        return self.shared[value]

    def own(self, value: Any, place: str, more: list[str]) -> tuple[list[int], list[int] | None]:
        """The members of a step or move, and their weights if it is loose."""
        kind = ["loose", "weights"] if has(value, "loose") else ["blocked"]
        own = self.numbers(members(value, place, kind + more)[kind[0]], place)
        require(own, place, "has no member")
        if "weights" not in kind:
            return own, None
        weights = items(value["weights"], place := f"{place}.weights", len(own))
        return own, [coefficient(weight, place, self.modulus, MOST_COUNT) for weight in weights]

    def step(self, value: Any, place: str, depth: int) -> Step:
        split, gain, parts = has(value, "split"), 1, []
        own, weights = self.own(value, place := shortened(place), ["gain", "split"] * split)
        afford(depth + split <= MOST_DEPTH, place, "depth")
        if split:
            gain = integer(value["gain"], f"{place}.gain", 2, MOST_COUNT)
            for i, part in enumerate(items(value["split"], f"{place}.split")):
                members(part, here := f"{place}.split[{i}]", ("zero", "cases"))
                given = enumerate(items(part["cases"], f"{here}.cases"))
                cases = [self.case(case, f"{here}.cases[{j}]", depth + 1) for j, case in given]
                parts.append((self.numbers(part["zero"], f"{here}.zero"), cases))
            require(set(own) <= {k for zero, _ in parts for k in zero}, place, "a member is in no part")
        height = max((1 + case.depth for _, cases in parts for case in cases), default=0)
        afford(height <= MOST_DEPTH, place, "depth")
        return Step(place, own, weights, gain, parts, height, False)

    def pursuit(self, value: Any, place: str) -> Step:
        """Its last move. The moves are kept as shared steps, with a part for each list of `then`."""
        moves = items(members(value, place, ("pursuit", "gain"))["pursuit"], f"{place}.pursuit")
        require(moves, place, "has no move")
        for k, move in enumerate(moves):
            self.shared.append(self.move(move, shortened(f"{place}.pursuit[{k}]")))
        require(len(self.used) == len(moves) - 1, place, "a move is never used")
        stated(value["gain"], f"{place}.gain", self.shared[-1].gain)
        afford(self.shared[-1].depth <= MOST_MOVES_DEEP, place, "depth")
        return self.shared[-1]

    def move(self, value: Any, place: str) -> Step:
        (own, weights), parts = self.own(value, place, ["then"] * has(value, "then")), []
        for i, given in enumerate(items(value["then"], f"{place}.then", len(own)) if "then" in value else ()):
            require(items(given, here := f"{place}.then[{i}]"), here, "has no case")
            require(all(type(k) is int for k in given), here, "a case must be an integer")
            parts.append(([own[i]], [self.case(k, here, 0) for k in given]))
        cases = [case for _, each in parts for case in each]
        gain = 1 + min((case.gain for case in cases), default=0)
        return Step(
            place, own, weights, gain, parts, max((1 + case.depth for case in cases), default=0), True
        )


class Proof:
    """Checks the evidence about one matrix. Each rule is one method, in the order of the specification."""

    def __init__(self, matrix: Map, place: str, model: Model) -> None:
        self.matrix, self.model, n, vectors = matrix, model, matrix.inputs, matrix.inputs + len(matrix.rows)
        afford(vectors <= MOST_VECTORS and vectors * n <= MOST_ENTRIES, place, "vectors")
        self.passes = Meter(MOST_PASSED // max(1, vectors * (n + 32)), "passes")
        self.lookups, self.memory = Meter(MOST_LOOKUPS, "look-ups"), Meter(MOST_HELD, "memory")
        self.work = Meter(4 * MOST_PASSED)
        self.remembered: dict[tuple[int, bytes], set[Triple]] = {}
        self.axes, self.start = self.instance(place)

    def instance(self, place: str) -> tuple[list[int], Instance]:
        """The instance of the matrix, after its *axes*: the numbers of the multiples of the unit vectors."""
        n, rows = self.matrix
        return list(range(n)), Instance.of(Map(n, [{i: 1} for i in range(n)] + rows), self.model)

    def prove(self, value: Any, place: str, at: Instance, e: int, forbidden: Triples, depth: int) -> None:
        for i, given in enumerate(steps := items(value["steps"], f"{place}.steps")):
            reader = Reader(len(at.vectors), self.model.modulus)
            if has(given, "count"):
                is_sole = depth == 0 and len(steps) == 1 and "branch" not in value
                require(is_sole, place, "`count` must be the sole step of the evidence, with no branch")
                e -= count(given, f"{place}.steps[0]", at, self)
            else:
                e -= self.gain(given, f"{place}.steps[{i}]", at, reader, i, len(steps))
            if i + 1 < len(steps) or "branch" in value:
                at, forbidden = at.sent_to_zero(reader.named, self.passes), []
        if "branch" in value:
            require(e >= 1, place, "has a branch with nothing left to prove")
            afford(depth < MOST_DEPTH, place, "depth")
            self.branch(value["branch"], f"{place}.branch", at, e, forbidden, depth + 1)
        else:
            require(e <= 0, place, f"the steps gain {e} too little")

    def gain(self, given: Any, place: str, at: Instance, reader: Reader, index: int, steps: int) -> int:
        """Check one step of `steps`."""
        if has(given, "zero"):
            reader.numbers(members(given, place, ["zero"])["zero"], f"{place}.zero")
            return 0
        if has(given, "flat"):
            return flat(given, place, at, reader, self)
        self.remembered, self.memory = {}, Meter(MOST_HELD, "memory")
        if has(given, "pursuit"):
            return Pursuit(self, at).gain(reader.pursuit(given, place))
        step = reader.outermost(given, place)
        require(not self.assumed(step, at), place, "assumes that a triangle is no gate")
        return step.gain

    def own(self, numbers: list[int], place: str, at: Instance) -> list[int]:
        """The names of a step's members."""
        self.passes.spend(len(numbers), place)
        own = [at.names.get(at.keys[number], 0) for number in numbers]
        require(len(set(map(abs, own)) - {0}) == len(own), place, "a member is zero or repeated")
        return own

    def assumed(self, step: Step, at: Instance) -> set[Triple]:
        """The triangles that must not be gates if the step is to have its gain."""
        key = (id(step), at.zeros if step.is_shared else b"")
        if key in self.remembered:
            return self.remembered[key]
        own = self.own(step.members, step.place, at)
        found = self.blocked(own, step.place, at) if step.weights is None else self.loose(own, step, at)
        assumed = collected(found, step.place, at)
        for zero, cases in step.parts:
            assumed |= self.split(step, at, zero, cases)
        if step.is_shared:
            self.memory.spend(1 + len(assumed), step.place)
            self.remembered[key] = assumed
        return assumed

    def triangles(self, names: Iterable[int], at: Instance) -> Triples:
        return chain.from_iterable(at.triangles_at(name, self.lookups) for name in names)

    def blocked(self, own: list[int], place: str, at: Instance) -> Triples:
        inside = set(map(abs, own))
        require(min(inside) > self.matrix.inputs, place, "a member has an input direction")
        return (t for t in self.triangles(own, at) if abs(t[0]) not in inside and abs(t[1]) not in inside)

    def loose(self, own: list[int], step: Step, at: Instance) -> Triples:
        w = at.weighed(step.members, step.weights or [])
        require(not self.is_linear(w, at), step.place, "the weights are linear")
        return (triangle for triangle in self.triangles(own, at) if at.breaks(w, *triangle))

    def is_linear(self, values: list[Number], at: Instance) -> bool:
        """If a linear function has these values, it is the sum over i of v[i] * (its value at axis i) / s."""
        packing, linear, s = at.packing, [0] * len(values), 1
        for i, axis in enumerate(self.axes):
            if values[axis] and (diagonal := packing.column(i, [at.vectors[axis]])[0]):
                terms = map(operator.mul, repeat(values[axis]), packing.column(i, at.vectors))
                linear, s = list(map(packing.add, linear, terms)), diagonal
        return linear == [s * value for value in values]

    def split(self, step: Step, old: Instance, zero: list[int], cases: list[Step]) -> set[Triple]:
        """Points 1 and 2, for one part. Gives the old triangles that it assumes."""
        self.passes.spend(1, step.place)
        new = old.sent_to_zero(zero, self.passes)
        self.lookups.spend(len(zero) + len(cases), step.place)
        needs = []
        for case in cases:
            needs.append(self.assumed(case, new))
            self.lookups.spend(len(needs[-1]), step.place)
        assumed, revivers = self.origins(set[Triple]().union(*needs), step.place, old, new)
        of_cases = [{reviver for triangle in need for reviver in revivers[triangle]} for need in needs]
        self.landings(step, [case.gain for case in cases], of_cases)
        return assumed

    def origins(
        self, triangles: set[Triple], place: str, old: Instance, new: Instance
    ) -> tuple[set[Triple], dict[Triple, list[Reviver]]]:
        """Point 3: the old triangles above these new ones, and the revivers of each new one."""
        assumed: set[Triple] = set()
        revivers: dict[Triple, list[Reviver]] = {}
        sources = old.sources(new) if triangles else {}
        for triangle in triangles:
            (i, x), (j, y), (k, z) = sorted((len(sources[corner]), corner) for corner in triangle)
            self.lookups.spend(i * j, place)
            thirds = ((a, b, old.third(a, b, new, z)) for a in sources[x] for b in sources[y])
            found = [old.triangle(a, b, c) for a, b, c in thirds if c]
            assumed.update(found)
            # Each old triangle found is one pair (a, b) at each corner. Any other pair makes it lone.
            others = ((abs(x), j * k), (abs(y), i * k), (abs(z), i * j))
            revivers[triangle] = [(corner, corner) for corner, pairs in others if len(found) < pairs]
            revivers[triangle] += combinations(sorted(map(abs, triangle)), 2)
        return assumed, revivers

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
        """Points 3 and 4. A forbidden direction is kept as its `sum`, which outlives a change of packing."""
        place, forbidden = shortened(place), list(forbidden)
        sums = [branch_sum(case, f"{place}[{j}]", at) for j, case in enumerate(items(cases, place))]
        self.passes.spend(len(at.directions) + len(sums), place)
        listed, excluded = ({abs(at.summed(*terms)) for terms in each} for each in (sums, forbidden))
        candidates = set[int]()
        for made in self.closure(place, at):
            candidates |= (fresh := made - excluded)
            require(fresh <= listed, place, "a candidate has no case")
        require(len(candidates) == len(sums), place, "a case is repeated or no candidate")
        for j, case in enumerate(cases):
            extended = Instance(at.packing, [*at.vectors, at.summed(*sums[j])], 2 * at.largest)
            self.prove(case, f"{place}[{j}]", extended, e - 1, forbidden, depth)
            forbidden.append(sums[j])

    def closure(self, place: str, at: Instance) -> Iterator[set[int]]:
        """Points 1 and 2: the new directions that are one gate away from the free ones, a few at a time."""
        packing, directions = at.packing, {0, *at.directions}
        free = list(set(map(abs, at.vectors[: packing.inputs])) - {0})
        left_over = directions - {0, *free}
        for done, a in enumerate(free, 1):  # `free` grows on the way
            made = {abs(gate(a, b)) for b in free[:done] for gate in (packing.add, packing.subtract)}
            free += made & left_over
            left_over -= made
            yield made - directions
        require(left_over, place, "every direction is free")


def collected(found: Triples, place: str, at: Instance) -> set[Triple]:
    """The distinct triangles or ties, a batch at a time, as there may be too many to hold."""
    result, each = set[Triple](), starmap(at.triangle, found)
    while batch := list(islice(each, 2**16)):
        result.update(batch)
        afford(len(result) <= MOST_HELD, place, "memory")
    return result


def branch_sum(case: Any, place: str, at: Instance) -> Triple:
    members(case, place, ["sum", "steps"] + ["branch"] * has(case, "branch"))
    (left, sign, right), last = items(case["sum"], f"{place}.sum", 3), len(at.vectors) - 1
    require(type(sign) is int and abs(sign) == 1, place, "a sign must be 1 or -1")
    return integer(left, place, 0, last), sign, integer(right, place, 0, last)


# Pursuits. A signed piece is a name in the start. A tie is three of them, and a short tie has 0 for one.


class Pieces:
    """The signed pieces in one instance."""

    def __init__(self, names: list[int], at: Instance) -> None:
        self.names, self.at, self.vector = names, at, at.signed
        self.holders = {0: [0]}  # for each vector, the live ones that have it
        for name in names:
            if vector := self.vector[name]:
                self.holders.setdefault(vector, []).append(name)
        self.directions = [vector for vector in self.holders if vector > 0]

    def ties_at(self, piece: int, lookups: Meter) -> Triples:
        """Each tie z = a + b with z this piece or its negative, as a, b and z. Some come twice."""
        holders, subtract = self.holders, self.at.packing.subtract
        z = piece if self.vector[piece] > 0 else -piece
        total = self.vector[z]
        found = filter(holders.__contains__, map(subtract, repeat(total), self.directions))
        pairs = [(holders[subtract(total, vector)], holders[vector]) for vector in found]
        lookups.spend((sum(len(left) * len(right) for left, right in pairs) - 1) // 2, "evidence")
        return ((a, b, z) for left, right in pairs for a in left for b in right if a != z)

    def sum(self, tie: Triple) -> int:
        add, vector, (a, b, c) = self.at.packing.add, self.vector, tie
        return int(add(add(vector[a], vector[b]), vector[c]))


class Pursuit:
    """Checks one pursuit. Each rule is one method, in the order of the specification."""

    def __init__(self, proof: Proof, start: Instance) -> None:
        self.proof, self.minus = proof, start.packing.minus
        self.piece = [start.names.get(vector, 0) for vector in start.vectors]  # what each number stands for
        self.start = Pieces(list(start.names.values()), start)

    def gain(self, last: Step) -> int:
        require(not self.assumed(last, self.start), last.place, "assumes that a tie is no gate")
        return last.gain

    def assumed(self, move: Step, pieces: Pieces) -> set[Triple]:
        """The ties that must not be gates if the move is to have its gain."""
        proof, key = self.proof, (id(move), pieces.at.zeros)
        if key not in proof.remembered:
            proof.passes.spend(len(move.members), move.place)
            own = [self.piece[number] for number in move.members]
            live = {abs(piece) for piece in own if pieces.vector[piece]}
            require(len(live) == len(own), move.place, "a member is no live piece, or is repeated")
            ties = chain.from_iterable(pieces.ties_at(piece, proof.lookups) for piece in own)
            found = self.blocked(live, ties, move) if move.weights is None else self.loose(ties, move, pieces)
            assumed = collected(found, move.place, pieces.at)
            for piece, (_, cases) in zip(own, move.parts, strict=False):  # no parts without `then`
                assumed |= self.then(abs(piece), cases, move.place, pieces)
            proof.memory.spend(1 + len(assumed), move.place)
            proof.remembered[key] = assumed
        return proof.remembered[key]

    def blocked(self, own: set[int], ties: Triples, move: Step) -> Triples:
        require(min(own) > self.proof.matrix.inputs, move.place, "a member's piece is an input")
        return ((a, b, z) for a, b, z in ties if abs(a) not in own and abs(b) not in own)

    def loose(self, ties: Triples, move: Step, pieces: Pieces) -> Triples:
        w, add = dict[int, int](), pieces.at.packing.add
        for number, weight in zip(move.members, move.weights or [], strict=True):
            w[self.piece[number]], w[self.minus * self.piece[number]] = weight, self.minus * weight
        values = list(map(w.get, self.piece, repeat(0)))
        require(not self.proof.is_linear(values, pieces.at), move.place, "the weights are linear")
        return ((a, b, z) for a, b, z in ties if w[z] != add(w.get(a, 0), w.get(b, 0)))

    def then(self, z: int, cases: list[Step], place: str, old: Pieces) -> set[Triple]:
        """Point 1, for one member's piece. Gives the old ties that its list assumes."""
        self.proof.passes.spend(1, place)
        new, needs = Pieces(old.names, old.at.sent_to_zero([z - 1], self.proof.passes)), []
        for case in cases:
            needs.append(self.assumed(case, new))
            self.proof.lookups.spend(1 + len(needs[-1]), place)
        sums = {tie: old.sum(tie) for tie in set[Triple]().union(*needs)}
        self.landings(z, needs, sums, place, old)
        return collected(self.origins(sums, place, old), place, old.at)

    def origins(self, sums: dict[Triple, int], place: str, old: Pieces) -> Triples:
        """Point 2. As s is a multiple of z, a piece with that old vector is one that vanishes."""
        for (a, b, c), s in sums.items():
            if not s:
                yield a, b, self.minus * c
            elif 0 in (a, b, c) and s in old.holders:
                self.proof.lookups.spend(len(old.holders[s]), place)
                left, right = filter(None, (a, b, c))
                yield from ((left, right, q) for q in old.holders[s])

    def landings(
        self, z: int, needs: list[set[Triple]], sums: dict[Triple, int], place: str, old: Pieces
    ) -> None:
        """Point 3: wherever the lost auxiliary lands, some case is not spoiled."""
        revivers = {tie: list(self.revivers(tie, s, z, old)) for tie, s in sums.items()}
        spoiling = set.intersection(
            *(set(chain.from_iterable(map(revivers.__getitem__, need))) for need in needs)
        )
        if len(old.holders[old.vector[z]]) == 1:  # z has no twin
            spoiling.discard("origin")
        require(not spoiling, place, "a landing spoils all cases of a list")

    def revivers(self, tie: Triple, s: int, z: int, old: Pieces) -> Iterator[int | str]:
        """The table of point 3."""
        packing, is_short = old.at.packing, 0 in tie
        for sign in (1, self.minus):
            r = old.vector[sign * z]
            if s == r or (is_short and packing.subtract(s, r) in old.holders):
                yield from (sign * y for y in tie if y)
            elif s == packing.add(r, r):
                yield from (sign * y for y in tie if tie.count(y) == 2)
        if is_short:
            yield "line" if s else "origin"


# Counting.


def count(value: Any, place: str, at: Instance, proof: Proof) -> int:
    """Points 1 and 3: one auxiliary fewer than the gain can't serve every lonely direction."""
    e = integer(members(value, place, ["count"])["count"], f"{place}.count", 1, MOST_COUNT) - 1
    proof.passes.spend(len(at.directions), place)
    targets = [name for name in at.positive_names if name > proof.matrix.inputs]
    lonely = [at.signed[name] for name in targets if not any(at.triangles_at(name, proof.lookups))]
    afford(len(lonely) * len(at.directions) <= MOST_PAIRS, place, "lonely directions")
    proof.passes.spend(2 * len(lonely), place)
    served = sum(sorted(degrees(lonely, at), reverse=True)[:e])
    served += e * (e - 1) // 2 if at.model.modulus else e * e
    require(served < len(lonely), place, f"{e} auxiliaries may serve all {len(lonely)} lonely directions")
    return e + 1


def degrees(lonely: list[int], at: Instance) -> Iterator[int]:
    """Point 2. Long vectors are counted in several rounds, a share in each, to bound the memory."""
    gates, bits = (at.packing.add, at.packing.subtract), 2 * len(lonely) * len(at.directions) * at.packing.top
    for share in range(rounds := 1 + bits // (4 * MOST_MEMORY)):
        found = Counter[int]()
        for t in lonely:
            near = {abs(gate(t, a)) for a in at.directions for gate in gates}
            found.update(x for x in near if x and hash(x) % rounds == share)
        yield from found.values()


# Flats.


def flat(value: Any, place: str, old: Instance, reader: Reader, proof: Proof) -> int:
    """Each dimension of the list loses an auxiliary, less the x + l that need none."""
    numbers = reader.numbers(members(value, place, ("flat", "gain"))["flat"], f"{place}.flat")
    gain, packing = integer(value["gain"], f"{place}.gain", 1, MOST_COUNT), old.packing
    new = old.sent_to_zero(numbers, proof.passes)
    r = dimension(map(packing.unpacked, {old.vectors[number] for number in numbers}), place, proof)
    proof.passes.spend(r + 2, place)
    x = dimension(differences(place, old, new), place, proof)
    vanishing = [(i, old.vectors[axis]) for i, axis in enumerate(proof.axes) if not new.vectors[axis]]
    survivors = [v for v, image in zip(old.vectors, new.vectors, strict=True) if image]
    columns = [packing.column(i, survivors) for i, axis in vanishing if packing.column(i, [axis])[0]]
    parts = ({i: c for i, c in enumerate(part) if c} for part in set(zip(*columns, strict=True)))
    linear = len(columns) - dimension(parts, place, proof)
    require(gain <= r - x - linear, place, f"the flat gains at most r - x - l = {r} - {x} - {linear}")
    return gain


def differences(place: str, old: Instance, new: Instance) -> Iterator[Form]:
    """Point 2, each up to a factor. Images of one direction have the ratio of the integers that pack them."""
    first, modulus = dict[int, int](), old.model.modulus
    for v, key in enumerate(new.keys):
        if key and (u := first.setdefault(abs(key), v)) != v and old.vectors[u] != old.vectors[v]:
            ratio = Fraction(new.vectors[v], new.vectors[u])
            scaled = add({}, ratio.denominator, old.form(v + 1), modulus, place, MOST_MINOR)
            yield add(scaled, -ratio.numerator, old.form(u + 1), modulus, place, MOST_MINOR)


def dimension(forms: Iterable[Form], place: str, proof: Proof) -> int:
    """The rank, found by sending the forms to zero in turn, as the limit on coordinates takes for granted."""
    left, rank, modulus = [primitive(form) for form in forms if form], 0, proof.model.modulus
    while left:
        z, rank = left.pop(), rank + 1
        _, p = min((abs(x), i) for i, x in z.items())
        images = (eliminated(v, z, p, place, modulus, proof.work) if p in v else v for v in left)
        left = list(filter(None, images))
    return rank


# Over Q.


class InstanceOverQ(Instance):
    """All multiples of a vector share a direction, so the signs of names don't count."""

    @cached_property
    def keys(self) -> list[int]:
        return list(map(self.packing.key, self.vectors))

    def name_of(self, form: Form) -> int:
        """The name of a form's direction, or 0. The form may be too large to pack."""
        form = primitive(form)
        fits = all(abs(x) <= self.largest for x in form.values())
        return abs(self.names.get(self.packing.packed(form), 0)) if fits else 0

    def triangle(self, a: int, b: int, total: int) -> Triple:
        a, b, c = sorted((abs(a), abs(b), abs(total)))
        return (a, b, c)

    def triangles_at(self, name: int, lookups: Meter) -> Triples:
        lines = self.merged(self.without(abs(name) - 1))
        lookups.spend(sum(math.comb(len(line), 2) for line in lines), "evidence")
        return ((a, b, abs(name)) for line in lines for a, b in combinations(line, 2))

    def merged(self, new: Instance) -> list[list[int]]:
        """Each set of two or more directions whose images in `new` share a direction."""
        groups = defaultdict(list)
        for name in self.positive_names:
            if key := new.keys[name - 1]:
                groups[abs(key)].append(name)
        return [group for group in groups.values() if len(group) > 1]

    def combination(self, x: int, a: int, y: int, b: int) -> Form:
        """x * a + y * b for the vectors of these names."""
        left = {i: x * value for i, value in self.form(a).items()}
        return add(left, y, self.form(b), 0, "evidence", MOST_MINOR)

    def weighed(self, numbers: list[int], weights: list[int]) -> list[Number]:
        pairs = zip(numbers, weights, strict=True)
        own = {abs(self.keys[number]): (self.vectors[number], weight) for number, weight in pairs}
        w: list[Number] = [0] * len(self.vectors)
        for number, key in enumerate(map(abs, self.keys)):
            if key in own:
                member, weight = own[key]
                w[number] = Fraction(weight * (self.vectors[number] // key), member // key)
        return [x.numerator if x.denominator == 1 else x for x in w]

    def breaks(self, w: list[Number], a: int, b: int, z: int) -> bool:
        x, y, t = relation(self, a, b, z) if w[a - 1] or w[b - 1] else (0, 0, 1)
        return bool(t * w[z - 1] != x * w[a - 1] + y * w[b - 1])

    def sources(self, new: Instance) -> dict[int, list[int]]:
        found = defaultdict(list)
        for name in self.positive_names:
            found[abs(new.names.get(new.signed[name], 0))].append(name)
        return found

    def third(self, a: int, b: int, new: Instance, corner: int) -> int:
        x, y, _ = relation(new, a, b, corner)
        return self.name_of(self.combination(x, a, y, b))

    def outside(self, passes: Meter, work: Meter) -> Iterator[tuple[int | str, Corners]]:
        """Only those where the plane of some c and d meets that of a and b."""
        for done, a in enumerate(self.positive_names):
            without_a = self.sent_to_zero([a - 1], passes)
            for b in self.positive_names[:done]:
                new = without_a.sent_to_zero([b - 1], passes)
                for c, d in chain.from_iterable(combinations(group, 2) for group in self.merged(new)):
                    ratio = Fraction(new.vectors[c - 1], new.vectors[d - 1])
                    if not self.name_of(x := self.combination(ratio.denominator, c, -ratio.numerator, d)):
                        yield direction(x, self.model), frozenset((a, b))
                    work.spend(200, "evidence")


def relation(at: Instance, a: int, b: int, z: int) -> Triple:
    """x, y and t with x * a + y * b = t * z for the vectors of these names, by Cramer's rule."""
    f, g, h = (defaultdict(int, at.form(name)) for name in (a, b, z))
    i = min(f)
    j = next(j for j in [*g, *f] if f[i] * g[j] != f[j] * g[i])
    return h[i] * g[j] - h[j] * g[i], f[i] * h[j] - f[j] * h[i], f[i] * g[j] - f[j] * g[i]


# With a free basis.


class FreeProof(Proof):
    def instance(self, place: str) -> tuple[list[int], Instance]:
        n, (chosen, own) = self.matrix.inputs, in_own_basis(self.matrix, place, self.model.modulus, self.work)
        return [n + r for r in chosen], Instance.of(Map(own.inputs, [{}] * n + own.rows), self.model)

    def gain(self, given: Any, place: str, at: Instance, reader: Reader, index: int, steps: int) -> int:
        for name, rule, may_stand, where in (
            ("rivals", self.rivals, index == 0, "first"),
            ("exhaust", self.exhaust, steps == 1, "sole"),
            ("prime", self.prime, steps == 1, "sole"),
        ):
            if has(given, name):
                require(may_stand, place, f"`{name}` must be the {where} step")
                return rule(members(given, place, [name])[name], f"{place}.{name}", at, reader)
        return super().gain(given, place, at, reader, index, steps)

    def rivals(self, value: Any, place: str, at: Instance, reader: Reader) -> int:
        lists = [reader.numbers(each, place) for each in items(value, place)]
        require(all(lists), place, "a list has no member")
        names = self.own(list(chain(*lists)), place, at)
        spanned = Map(len(self.axes), list(map(at.form, names)))
        rank = rank_of(spanned, place, self.model.modulus, self.work)
        require(rank < len(lists), place, f"the members have rank {rank}, so more lists are needed")
        for numbers in lists:
            assumes = any(self.blocked(self.own(numbers, place, at), place, at))
            require(not assumes, place, "assumes that a triangle is no gate")
        return 1

    def exhaust(self, value: Any, place: str, at: Instance, reader: Reader) -> int:
        gain, names = integer(value, place, 1, 2), at.positive_names
        self.passes.spend(len(names), place)
        triangles = {frozenset(map(abs, triangle)) for triangle in self.triangles(names, at)}
        require(self.is_refuted(triangles, len(names), place), place, "the instance is not refuted")
        for through in self.crossings(place, at) if gain == 2 else ():
            self.passes.spend(1, place)
            extended = triangles | {pair | {0} for pair in through}  # 0 stands for the crossing
            require(self.is_refuted(extended, len(names) + 1, place), place, "a crossing is not refuted")
        return gain

    def is_refuted(self, triangles: set[Corners], directions: int, place: str) -> bool:
        """Every state that turns up must have a core. A set of triangles is a mask, with a bit for each."""
        stars = defaultdict[int, int](int)  # the triangles at each direction
        for bit, triangle in enumerate(triangles):
            for corner in triangle:
                stars[corner] |= 1 << bit
        s = len(triangles) - (directions - len(self.axes))
        waiting, seen = [((1 << len(triangles)) - 1, s)] * (s >= 0), set()
        while waiting:
            core, s = waiting.pop()
            self.lookups.spend(directions + core.bit_count(), place)
            if not (core := peeled(core, stars.values())):
                return False
            if (core, s) not in seen:
                seen.add((core, s))
                counts = ((star, (core & star).bit_count()) for star in stars.values())
                waiting += ((core & ~star, s - (j - 1)) for star, j in counts if 2 <= j <= s + 1)
        return True

    def crossings(self, place: str, at: Instance) -> list[set[Corners]]:
        """For each crossing, the other corners of each of its triangles."""
        through = defaultdict[int | str, set[Corners]](set)
        for x, corners in at.outside(self.passes, self.work):
            through[x].add(corners)
            afford(len(through) <= MOST_HELD, place, "memory")
        return [each for each in through.values() if len(each) >= 2]

    def prime(self, value: Any, place: str, at: Instance, reader: Reader) -> int:
        p = integer(value, place, 2, 2**16 - 1)
        require(all(p % divisor for divisor in range(2, math.isqrt(p) + 1)), place, "must be a prime")
        own = residues(self.matrix, p)
        gain = len(self.axes) - rank_of(own, place, p, self.work)
        require(gain >= 1, place, f"the rank does not fall mod {p}")
        return gain


def peeled(triangles: int, stars: Collection[int]) -> int:
    """The core: what is left once no direction lies in just one triangle."""
    before = None
    while triangles != before:
        before = triangles
        for star in stars:
            if (triangles & star).bit_count() == 1:
                triangles &= ~star
    return triangles


# The certificate.


class Factor(NamedTuple):
    floor: int
    lower: int
    upper: int
    offset: int  # what the stage costs more than the map does
    scalings: int
    scales: list[Number]  # the multiple of each row that is computed


def check_factor(
    value: Any, name: str, factor: Map, model: Model, version: int, is_scaled: bool, meter: Meter
) -> Factor:
    place, is_w, n, modulus = f"factors.{name}", name == "W", factor.inputs, model.modulus
    names = ["gates", "outputs", "floor", "lower", "upper", "evidence"]
    members(value, place, names + ["scalings", "conversion"] * (version >= 2))
    inputs, outputs = (len(factor.rows), n) if is_w else (n, len(factor.rows))
    circuit = Circuit(value, inputs, outputs, place, model)
    computed = core = circuit.replayed(meter).transposed() if is_w else circuit.replayed(meter)
    if model.free:
        basis = conversion(value["conversion"], name, n, f"{place}.conversion", model, meter)
        computed = product(core, basis, place, modulus, meter)
    else:
        require(value.get("conversion") is None, f"{place}.conversion", "must be null with a fixed basis")
    row = f"{place}, for maps.{name}.rows[{{}}]" if is_w or model.free else f"{place}.outputs[{{}}]"
    scales = row_scales(computed, factor, row, is_scaled)

    floor, used = nonzero(distinct_targets(factor, model)), len(set[int]().union(*factor.rows))
    if model.free:
        sparser = min(core, factor, key=lambda each: sum(map(len, each.rows)))  # they have one rank
        used = rank_of(sparser, place, modulus, meter)
        floor -= used
    offset = nonzero(factor.rows) - used if is_w else 0
    lower, upper = floor, len(circuit.gates) - offset
    stated(value["floor"], f"{place}.floor", floor)
    stated(value["upper"], f"{place}.upper", upper)
    stated(value.get("scalings", 0), f"{place}.scalings", len(circuit.scalings))
    integer(value["lower"], f"{place}.lower", 0, upper)
    if value["evidence"] is not None:
        lower = max(floor, lower_bound(value["evidence"], factor, f"{place}.evidence", model, version, meter))
    stated(value["lower"], f"{place}.lower", lower)
    return Factor(floor, lower, upper, offset, len(circuit.scalings), scales)


def read_model(certificate: dict[str, Any]) -> tuple[int, Model, str]:
    """The version, the model and how rows are matched."""
    if (version := integer(certificate.get("version"), "version", 1)) > VERSION:
        raise Unreadable(f"version: unknown version; the latest that this checker knows is {VERSION}")
    names = ["format", "version", "ring", "shape", "maps", "factors", "lower", "upper", "verdict"]
    members(certificate, "the certificate", names + ["basis", "rows", "scalings"] * (version >= 2))
    ring = choice(certificate["ring"], "ring", ["Z", "GF2"] + ["Q"] * (version >= 2))
    basis = choice(certificate.get("basis", "fixed"), "basis", ["fixed", "free"])
    rows = choice(certificate.get("rows", "exact"), "rows", ["exact"] + ["scaled"] * (ring == "Q"))
    return version, Model(ring, basis), rows


def totals_of(lower: int, upper: int) -> dict[str, int | str]:
    return {"lower": lower, "upper": upper, "verdict": "optimal" if lower == upper else "open"}


def check(certificate: Any) -> Findings:
    if type(certificate) is not dict or certificate.get("format") not in (FORMAT, ORBIT_FORMAT):
        raise Unreadable(f"format: not a certificate of the format {FORMAT!r} or {ORBIT_FORMAT!r}")
    return check_audit(certificate) if certificate["format"] == FORMAT else check_orbit(certificate)


def check_audit(certificate: dict[str, Any]) -> Findings:
    version, model, rows = read_model(certificate)
    shape, given, claims = certificate["shape"], certificate["maps"], certificate["factors"]
    lone, meter = shape is None and has(given, "F"), Meter(MOST_WORK)
    letters = ["F"] if lone else ["U", "V", "W"]
    maps = {x: read_map(members(given, "maps", letters)[x], f"maps.{x}", model) for x in letters}
    rank = len(maps[letters[0]].rows)
    require(all(len(factor.rows) == rank for factor in maps.values()), "maps", "differ in their rows' number")
    if shape is not None:
        sides = [integer(side, "shape", 1, MOST_SIDE) for side in items(shape, "shape", 3)]
        brent(list(maps.values()), sides, "maps", model, meter)

    if type(claims) is dict and len(claims) == 1 and claims.keys() <= maps.keys():
        letters = list(claims)
    members(claims, "factors", letters)
    require(rows == "exact" or len(letters) == 3, "rows", "may be 'scaled' only with U, V and W in `factors`")
    found = {x: check_factor(claims[x], x, maps[x], model, version, rows == "scaled", meter) for x in letters}
    for r, scales in enumerate(zip(*(factor.scales for factor in found.values()), strict=True)):
        require(math.prod(scales) == 1, "factors", f"the three multiples of row {r} do not multiply to 1")

    lower = sum(factor.lower + factor.offset for factor in found.values())
    upper = sum(factor.upper + factor.offset for factor in found.values())
    totals = totals_of(lower, upper)
    totals["scalings"] = sum(factor.scalings for factor in found.values())
    for name, recomputed in totals.items():
        stated(certificate.get(name, 0), name, recomputed)  # version 1 has no scalings
    figures = {"shape": shape, "rank": None if lone else rank, **model._asdict(), "rows": rows, **totals}
    figures["factors"] = {x: {"floor": f.floor, "lower": f.lower, "upper": f.upper} for x, f in found.items()}
    figures["inputs"] = {x: factor.inputs for x, factor in maps.items()}
    figures["outputs"] = rank if lone else maps["W"].inputs
    return figures | headlines(figures), list(in_words(shape, model, rows, found))


def counted(many: int, noun: str) -> str:
    return f"{many} {noun}{'' if many == 1 else 's'}"


def headlines(figures: dict[str, Any]) -> dict[str, str]:
    """The verdict with all that it assumes: as a line, and as a sentence to quote."""
    model, lower, upper = Model(figures["ring"], figures["basis"]), figures["lower"], figures["upper"]
    inputs, outputs, rank = figures["inputs"], counted(figures["outputs"], "output"), figures["rank"]
    if figures["shape"]:
        subject = "{}x{}x{} scheme of rank {}".format(*figures["shape"], rank)
    elif rank is None:
        subject = f"linear map from {counted(inputs['F'], 'input')} to {outputs}"
    else:
        subject = (
            f"bilinear algorithm of rank {rank} from {inputs['U']} and {inputs['V']} inputs to {outputs}"
        )
    additions, covered = counted(upper, "addition"), list(figures["factors"])
    alone = f"the stage of {covered[0]} alone in " * (len(covered) < len(inputs))
    bounds = f"optimal at {additions}" if lower == upper else f"open, from {lower} to {additions}"
    summary = f"{bounds}, for {alone}this {subject} over {model.ring_name}{' with a free basis' * model.free}"

    cost = f"exactly {additions}" if lower == upper else f"at least {lower} and at most {additions}"
    if len(covered) == 3:
        cost += (
            ", when its left factors, its right factors and its outputs are computed in three separate stages"
        )
    if model.free:
        cost += f", not counting changes of basis that are invertible over {model.ring_name}"
    statement = f"Over {model.ring_name}, {alone}this {subject} needs {cost}; {GATES[model.ring]}."
    return {"summary": summary, "statement": statement}


def in_words(shape: list[int] | None, model: Model, rows: str, found: dict[str, Factor]) -> Iterator[str]:
    """What a valid certificate has shown."""
    if shape is not None:
        yield "The Brent identities of {}x{}x{} hold over {}.".format(*shape, model.ring_name)
    elif "F" not in found:
        yield "There is no shape, so nothing is claimed about what the maps compute together."
    if len(found) == 1 and "F" not in found:
        yield f"Only {min(found)} is covered: the totals and verdict are about its stage alone."
    if model.rational:
        scalings = counted(sum(factor.scalings for factor in found.values()), "scaling")
        yield f"Over Q a gate adds any multiples of two values. The circuits use {scalings}, at no cost."
    if rows == "scaled":
        yield "The circuits compute each product's three rows up to multiples that multiply to 1."
    if model.free:
        yield f"The basis is free: each conversion is invertible over {model.ring_name}, and is not counted."
    what, where = ("the core of its stage", ", in any basis") if model.free else ("its stage", "")
    ring = model.ring_name
    for name, factor in found.items():
        cost, least = counted(factor.upper + factor.offset, "gate"), factor.lower + factor.offset
        yield f"{name}: {what} takes {cost} here, and at least {least} in any circuit over {ring}{where}."
    if model.rational and model.free and shape is not None:
        yield (
            "The bounds hold for the whole orbit: every scheme that this one becomes by rational changes "
            "of basis in A, B and C, and by scaling or reordering its products."
        )


# Orbits. The terms and the numbered points are those of docs/reference/orbit-certificate.md.

BITS = Model("GF2")
SIDES_OF = {"U": (0, 1), "V": (1, 2), "W": (0, 2)}  # which of P, Q and R act on its rows and on its columns
Table = list[list[int]]  # a bound for each pair of bases


class Change(NamedTuple):
    matrix: Map
    inverse: Map

    def undone(self) -> "Change":
        return Change(self.inverse, self.matrix)


def acting(name: str, left: Change, right: Change) -> tuple[Map, Map]:
    """X and Y, such that a row of this map, read as a matrix M, becomes X^T * M * Y."""
    if name == "W":
        return left.matrix.transposed(), right.inverse
    return left.inverse, right.matrix.transposed()


def moved(factor: Map, name: str, left: Change, right: Change, modulus: int) -> Map:
    x, y = acting(name, left, right)
    images = [
        {i * y.inputs + j: s * t for i, s in a.items() for j, t in b.items()} for a in x.rows for b in y.rows
    ]
    return product(factor, Map(factor.inputs, images), "change", modulus, Meter(MOST_WORK))


def read_change(value: Any, side: int, place: str, model: Model) -> Change:
    members(value, place, Change._fields)
    change = Change(*(read_map(value[part], f"{place}.{part}", model) for part in Change._fields))
    require(all(each.inputs == len(each.rows) == side for each in change), place, f"must be {side} by {side}")
    undone = product(change.matrix, change.inverse, place, model.modulus, Meter(MOST_WORK))
    require(undone.rows == [{i: 1} for i in range(side)], place, "`inverse` is not the inverse of `matrix`")
    return change


def bits(form: Form) -> int:
    return sum(1 << i for i in form)


@lru_cache
def bases(side: int) -> list[Change]:
    """Point 1. Row i of the inverse says which rows sum to the unit vector i."""

    def matrix(rows: Iterable[int]) -> Map:
        return Map(side, [{i: 1 for i in range(side) if row >> i & 1} for row in rows])

    found = []
    for rows in combinations(range(1, 2**side), side):
        sums = [0]
        for row in rows:
            sums += [row ^ each for each in sums]
        if len(set(sums)) == 2**side:
            found.append(Change(matrix(rows), matrix(sums.index(1 << i) for i in range(side))))
    return found


def floors(factor: Map, name: str, height: int, width: int) -> Table:
    """Point 2. A row becomes an input if it is a * b^T, for rows a and b of the matrices that move it back.

    Bit a * 2^width + b stands for that product.
    """
    directions, block = set(map(bits, factor.rows)) - {0}, 2**width
    held = sum(
        1 << a * block + b
        for a in range(2**height)
        for b in range(block)
        if sum(b << i * width for i in range(height) if a >> i & 1) in directions
    )
    every_a, every_b = sum(1 << a * block for a in range(2**height)), 2**block - 1
    back = [[acting(name, each.undone(), each.undone()) for each in bases(side)] for side in (height, width)]
    lefts = [held & sum(every_b << bits(a) * block for a in x.rows) for x, _ in back[0]]
    rights = [sum(every_a << bits(b) for b in y.rows) for _, y in back[1]]
    return [[len(directions) - (left & right).bit_count() for right in rights] for left in lefts]


def orbit_table(value: Any, name: str, factor: Map, sides: list[int], version: int, tally: Meter) -> Table:
    """Points 2 to 4, for one map mod 2."""
    place, (height, width) = f"bounds.{name}", sides
    members(value, place, ("free", "raised"))

    def proved(evidence: Any, matrix: Map, here: str, model: Model) -> int:
        return lower_bound(evidence, matrix, here, model, version, Meter(MOST_WORK), tally)

    table = floors(factor, name, height, width)
    if value["free"] is not None:
        least = proved(value["free"], factor, f"{place}.free", Model("GF2", "free"))
        table = [[max(floor, least) for floor in row] for row in table]
    seen = set()
    for g, group in enumerate(items(value["raised"], f"{place}.raised")):
        members(group, here := f"{place}.raised[{g}]", ("pairs", "evidence"))
        require(items(group["pairs"], f"{here}.pairs"), here, "has no pair")
        for pair in group["pairs"]:
            i, j = items(pair, f"{here}.pairs", 2)
            left = bases(height)[integer(i, f"{here}.pairs", 0, len(table) - 1)]
            right = bases(width)[integer(j, f"{here}.pairs", 0, len(table[0]) - 1)]
            require((i, j) not in seen, here, f"the pair {pair} is raised twice")
            seen.add((i, j))
            afford(len(seen) <= MOST_RAISED, here, "raised pairs")
            bound = proved(group["evidence"], moved(factor, name, left, right, 2), f"{here}, {pair}", BITS)
            table[i][j] = max(table[i][j], bound)
    return table


def least_total(u: Table, v: Table, w: Table) -> int:
    """Point 5. For each P and Q, the bases R are taken together: one bit each, in a set for each bound."""

    def by_bound(row: list[int]) -> list[tuple[int, int]]:
        sets = defaultdict[int, int](int)
        for r, bound in enumerate(row):
            sets[bound] |= 1 << r
        return sorted(sets.items())

    least, of_q = u[0][0] + v[0][0] + w[0][0], list(map(by_bound, v))
    for row, of_w in zip(u, map(by_bound, w), strict=True):
        for first, of_v in zip(row, of_q, strict=True):
            if first + of_v[0][0] + of_w[0][0] < least:
                least = min(
                    least, *(first + y + z for y, these in of_v for z, those in of_w if these & those)
                )
    return least


def check_cheapest(value: Any) -> dict[str, Any]:
    """The figures of the audit certificate within."""
    require(type(value) is dict and value.get("format") == FORMAT, "cheapest", "must be an audit certificate")
    try:
        figures, _ = check_audit(value)
    except Refusal as refusal:
        raise type(refusal)(f"cheapest: {refusal}") from None
    is_whole = figures["shape"] is not None and len(figures["factors"]) == 3
    require(is_whole, "cheapest", "must have a shape, and cover U, V and W")
    require(figures["ring"] != "Q", "cheapest", "must be over Z or GF(2)")
    require(figures["basis"] == "fixed", "cheapest", "must have a fixed basis")
    afford(max(figures["shape"]) <= MOST_ORBIT_SIDE, "cheapest.shape", "the sides of an orbit")
    afford(figures["rank"] <= MOST_ORBIT_RANK, "cheapest.maps", "the rank of an orbit")
    return figures


def check_orbit(certificate: dict[str, Any]) -> Findings:
    if integer(certificate.get("version"), "version", 1) > ORBIT_VERSION:
        raise Unreadable(f"version: unknown version; the latest that this checker knows is {ORBIT_VERSION}")
    names = ["format", "version", "lower", "upper", "verdict", "maps", "change", "cheapest", "bounds"]
    members(certificate, "the certificate", names)
    figures, cheapest = check_cheapest(certificate["cheapest"]), certificate["cheapest"]
    model, shape, upper = Model(figures["ring"]), figures["shape"], figures["upper"]
    given = members(certificate["change"], "change", list("PQR"))
    changes = [
        read_change(given[x], side, f"change.{x}", model) for x, side in zip("PQR", shape, strict=True)
    ]

    maps = {}
    for name, (a, b) in SIDES_OF.items():
        factor = read_map(
            members(certificate["maps"], "maps", SIDES_OF)[name], place := f"maps.{name}", model
        )
        wanted = read_map(cheapest["maps"][name], place, model)
        require(
            (factor.inputs, len(factor.rows)) == (wanted.inputs, len(wanted.rows)), place, "has other sizes"
        )
        becomes = moved(factor, name, changes[a], changes[b], model.modulus)
        require(becomes == wanted, place, "`change` does not take it to the map of `cheapest`")
        maps[name] = residues(factor, 2)

    bounds, tally = members(certificate["bounds"], "bounds", SIDES_OF), Meter(MOST_ORBIT_WORK)
    tables = [
        orbit_table(bounds[name], name, maps[name], [shape[a], shape[b]], cheapest["version"], tally)
        for name, (a, b) in SIDES_OF.items()
    ]
    lower = least_total(*tables) + nonzero(maps["W"].rows) - maps["W"].inputs
    totals = totals_of(lower, upper)
    for total, recomputed in totals.items():
        stated(certificate[total], total, recomputed)
    figures |= totals | {"triples": math.prod(len(bases(side)) for side in shape)}
    return figures | orbit_headlines(figures), list(orbit_in_words(figures))


def orbit_headlines(figures: dict[str, Any]) -> dict[str, str]:
    model, lower, additions = Model(figures["ring"]), figures["lower"], counted(figures["upper"], "addition")
    orbit = "the orbit of this {}x{}x{} scheme of rank {}".format(*figures["shape"], figures["rank"])
    is_exact = lower == figures["upper"]
    bounds = f"optimal at {additions}" if is_exact else f"open, from {lower} to {additions}"
    cost = f"exactly {additions}" if is_exact else f"at least {lower} and at most {additions}"
    statement = (
        f"Over {model.ring_name}, the cheapest scheme in {orbit} needs {cost}, when its left factors, its "
        "right factors and its outputs are computed in three separate stages; the orbit is that of the "
        f"changes of basis that are invertible over {model.ring_name}; {GATES[model.ring]}."
    )
    return {"summary": f"{bounds}, for {orbit} over {model.ring_name}", "statement": statement}


def orbit_in_words(figures: dict[str, Any]) -> Iterator[str]:
    ring = Model(figures["ring"]).ring_name
    yield "The Brent identities of {}x{}x{} hold over {}.".format(*figures["shape"], ring)
    yield f"P, Q and R are invertible over {ring}, and give a scheme of {counted(figures['upper'], 'gate')}."
    yield (
        f"Mod 2, the three stages take at least {counted(figures['lower'], 'gate')} in each of the "
        f"{figures['triples']:,} choices of unordered bases."
    )
    yield (
        "So that bound holds for every scheme over Z or GF(2) that is congruent mod 2 to one of the orbit, "
        "in any order of its products."
    )


def main(paths: list[str]) -> int:
    """Print a verdict for each file. Of several exit codes, 1 goes before 2, and 2 before 3."""
    if not paths or paths[0] in ("-h", "--help"):
        print(__doc__)
        return 0 if paths else 2
    codes = []
    for path in paths:
        try:
            figures, confirmed = check(parse(read(path)))
            print(f"{path!a}: valid: {figures['summary']}", *confirmed, figures["statement"], sep="\n  ")
        except Refusal as refusal:
            print(f"{path!a}: {refusal.status}: {refusal}")
            codes.append(refusal.exit_code)
        except MemoryError:
            print(f"{path!a}: {TooCostly.status}: out of memory")
            codes.append(TooCostly.exit_code)
    return min(codes, default=0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
