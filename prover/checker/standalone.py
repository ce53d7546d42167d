"""Checks audit certificates, by docs/certificate.md and docs/evidence.md.

This file is all that a reader must trust. It needs only the standard library, and runs wherever it is copied:

    python -I standalone.py CERTIFICATE...

Exit 0: valid. 1: invalid. 2: unreadable. 3: too costly to check, which is never a pass.
`modulus` is 0 over Z and 2 over GF(2). All arithmetic is in Python's exact integers.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

FORMAT, VERSION = "cn122-audit-certificate", 1
MOST_BYTES, MOST_SIDE, MOST_GATES = 64 * 2**20, 100_000, 2_000_000
MOST_COEFFICIENT, MOST_REPLAYED = 2**53 - 1, 2**256
MOST_WORK = 300_000_000  # for the identities and circuits; a unit takes about 0.1 microseconds
MOST_MEMORY = 2**29  # bytes, roughly

Form = dict[int, int]  # input -> non-zero coefficient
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

    def __init__(self, most: int = 0) -> None:
        self.left = most or MOST_WORK

    def spend(self, work: int, place: str) -> None:
        self.left -= work
        afford(self.left >= 0, place, "work")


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


def stated(value: Any, place: str, recomputed: int | str) -> None:
    require(type(value) is type(recomputed) and value == recomputed, place, f"must be {recomputed!r}")


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for name, value in pairs:
        if name in result:
            raise Invalid(f"the member {name!a:.60} occurs twice in one object")
        result[name] = value
    return result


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
        return json.loads(data, object_pairs_hook=without_repeats, parse_constant=int)  # int refuses NaN
    except RecursionError:
        raise Unreadable("nested too deeply") from None
    except ValueError as error:
        raise Unreadable(f"not JSON: {str(error).partition(';')[0]}") from None


def read_map(value: Any, place: str, modulus: int) -> Map:
    members(value, place, ("inputs", "rows"))
    inputs, rows = integer(value["inputs"], f"{place}.inputs", 0), items(value["rows"], f"{place}.rows")
    afford(max(inputs, len(rows)) <= MOST_SIDE, place, "inputs and rows")
    forms: list[Form] = [{} for _ in rows]
    for r, row in enumerate(rows):
        here, previous = f"{place}.rows[{r}]", -1
        for pair in items(row, here):
            index, coefficient = items(pair, here, 2)
            previous = integer(index, here, previous + 1, inputs - 1)
            allowed = type(coefficient) is int and (coefficient == 1 if modulus else coefficient != 0)
            require(allowed, here, "a coefficient must be a non-zero integer, and 1 over GF(2)")
            afford(abs(coefficient) <= MOST_COEFFICIENT, here, "coefficients")
            forms[r][index] = coefficient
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
                errors[b] = (
                    errors[b] + term if y == 1 else errors[b] - term if y == -1 else errors[b] + y * term
                )
        for b, error in errors.items():
            if error := error & significant:
                c = ((error & -error).bit_length() - 1) // width
                raise Invalid(f"{place}: the Brent identity of A[{a}], B[{b}] and C[{c}] fails")


# Lower bounds.


def floor_of(factor: Map, modulus: int) -> int:
    signed = ((row, 1 if row[min(row)] > 0 else -1) for row in factor.rows if row)
    directions = {tuple((c, sign * row[c]) for c in sorted(row)) for row, sign in signed}
    return sum(len(form) > 1 or form[0][1] != 1 for form in directions)


def lower_bound(evidence: Any, factor: Map, place: str, modulus: int) -> int:
    afford(evidence is None, place, "evidence")
    return floor_of(factor, modulus)


# The certificate.


def check_factor(
    value: Any, name: str, factor: Map, modulus: int, meter: Meter
) -> tuple[dict[str, int], int]:
    """The factor's floor and bounds, and its offset: what its stage costs more than it does."""
    place, stage, offset = f"factors.{name}", factor, 0
    members(value, place, ("gates", "outputs", "floor", "lower", "upper", "evidence"))
    if name == "W":
        stage = factor.transposed()
        offset = sum(map(bool, factor.rows)) - sum(map(bool, stage.rows))
    replay(value["gates"], value["outputs"], stage, place, modulus, meter)
    floor, upper = floor_of(factor, modulus), len(value["gates"]) - offset
    stated(value["floor"], f"{place}.floor", floor)
    stated(value["upper"], f"{place}.upper", upper)
    integer(value["lower"], f"{place}.lower", 0, upper)
    lower = lower_bound(value["evidence"], factor, f"{place}.evidence", modulus)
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
    modulus, meter, confirmed = 2 if ring == "GF2" else 0, Meter(), []

    lone = shape is None and type(given) is dict and "F" in given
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
        confirmed.append(
            f"Only {letters[0]} is covered: the totals and the verdict are about its stage alone."
        )
    factors, lower, upper = {}, 0, 0
    for name in letters:
        claim = members(claims, "factors", letters)[name]
        factors[name], offset = check_factor(claim, name, maps[name], modulus, meter)
        low, high = factors[name]["lower"] + offset, factors[name]["upper"] + offset
        confirmed.append(
            f"{name}: the circuit computes its stage in {high} gates; none has fewer than {low}."
        )
        lower, upper = lower + low, upper + high
    totals: dict[str, int | str] = {"lower": lower, "upper": upper}
    totals["verdict"] = "optimal" if lower == upper else "open"
    for name, recomputed in totals.items():
        stated(certificate[name], name, recomputed)
    return {
        "shape": shape,
        "rank": None if lone else rank,
        "ring": ring,
        **totals,
        "factors": factors,
    }, confirmed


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
    return min(codes, default=0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
