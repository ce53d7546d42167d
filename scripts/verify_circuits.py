#!/usr/bin/env python3
"""Check that the paper's certificate multiplies 3x3 matrices with the additions that it states.

Expands the three circuits into coefficient vectors, compares them with the factors and their
hashes, recounts the gates and sums all 729 Brent identities. With --source it also decodes
Perminov's reduced JSON and compares its hash, tensor and costs. It checks no lower bound.

Exit status: 0 every check holds, 1 a claim is false, 2 a file can't be read.
"""

# Stand-alone on purpose: the standard library only, no code of the other verifiers, no `assert`.
import argparse
import hashlib
import itertools
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn

Matrix = list[list[int]]

FORMAT = "exact-additive-slp-certificate-v1"
MAX_BYTES = 1 << 20
SIDE, ENTRIES, RANK = 3, 9, 23
# The name of the gate count, the circuit, the factor that it must compute, and its inputs.
STAGES = (
    ("U_input", "U_input_9_to_23", "alpha_U_23x9", ENTRIES),
    ("V_input", "V_input_9_to_23", "beta_V_23x9", ENTRIES),
    ("W_output", "W_output_task_23_to_9", "gamma_task_9x23", RANK),
)


class FalseClaim(Exception):
    """The file says something that is not so."""


class Unreadable(Exception):
    """The file does not have the expected layout."""


class Field:
    """A JSON value that knows its place in the file, for the messages."""

    def __init__(self, value: Any, place: str = "") -> None:
        self.value = value
        self.place = place

    def typed(self, kind: type) -> Any:
        if type(self.value) is not kind:  # isinstance would let true pass for 1
            raise Unreadable(f"{self.place or 'the top level'} is not of type {kind.__name__}")
        return self.value

    def __getitem__(self, key: str) -> "Field":
        place = f"{self.place}.{key}".lstrip(".")
        if key not in self.typed(dict):
            raise Unreadable(f"{place} is missing")
        return Field(self.value[key], place)

    def elements(self) -> list["Field"]:
        return [Field(value, f"{self.place}[{i}]") for i, value in enumerate(self.typed(list))]

    def integers(self) -> list[int]:
        return [element.typed(int) for element in self.elements()]

    def must_be(self, truth: object) -> None:
        if self.typed(type(truth)) != truth:
            raise FalseClaim(f"{self.place} is {self.value!r:.80}, but must be {truth!r}")

    def among(self, allowed: range | tuple[int, ...], meaning: str) -> int:
        number: int = self.typed(int)
        if number not in allowed:
            raise FalseClaim(f"{self.place} is not {meaning}")
        return number


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise Unreadable("an object repeats a key")
    return members


def load(path: Path) -> tuple[bytes, Field]:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise Unreadable(f"larger than the limit of {MAX_BYTES} bytes")
        return data, Field(json.loads(data, object_pairs_hook=without_repeats))
    except OSError as error:
        raise Unreadable(error.strerror) from None
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not JSON: {error}") from None


def basis(size: int) -> Matrix:
    return [[int(i == j) for j in range(size)] for i in range(size)]


def signed_sum(forms: Matrix, terms: list[tuple[Field, Field]]) -> list[int]:
    """The form that (slot, sign) terms give over the forms made so far."""
    total = [0] * len(forms[0])
    for slot, sign in terms:
        form = forms[slot.among(range(len(forms)), "an input or an earlier gate")]
        factor = sign.among((1, -1), "1 or -1")
        total = [held + factor * added for held, added in zip(total, form, strict=True)]
    return total


def replay(circuit: Field, inputs: int) -> tuple[Matrix, int]:
    """The matrix that a circuit computes, and its number of gates."""
    circuit["input_count"].must_be(inputs)
    forms = basis(inputs)
    for gate in circuit["gates"].elements():
        gate["slot"].must_be(len(forms))
        forms.append(signed_sum(forms, [(gate[side], gate[f"{side}_sign"]) for side in ("left", "right")]))
    rows = [signed_sum(forms, [(row["slot"], row["sign"])]) for row in circuit["outputs"].elements()]
    return rows, len(forms) - inputs


def compare(computed: Matrix, stated: Matrix, subject: str) -> None:
    for number, (left, right) in enumerate(itertools.zip_longest(computed, stated)):
        if left != right:
            raise FalseClaim(f"{subject} differ in row {number}")


def count_identities(u: Matrix, v: Matrix, w: Matrix) -> list[int]:
    """How many Brent identities sum to 0, and how many to 1. All of them must hold."""
    tally = [0, 0]
    for i, k, k2, j, i2, j2 in itertools.product(range(SIDE), repeat=6):
        a, b, c = SIDE * i + k, SIDE * k2 + j, SIDE * i2 + j2
        wanted = int((i, j, k) == (i2, j2, k2))
        if sum(u[r][a] * v[r][b] * w[c][r] for r in range(RANK)) != wanted:
            raise FalseClaim(f"a Brent identity fails: the coefficient of A{a}*B{b} in C{c} is not {wanted}")
        tally[wanted] += 1
    return tally


def check_certificate(certificate: Field) -> tuple[list[Matrix], list[str]]:
    """The three checked factors, and the lines to print."""
    if certificate["format"].value != FORMAT:
        raise Unreadable(f"format is not {FORMAT}")
    if certificate["dimensions"].integers() != [SIDE] * 3:
        raise FalseClaim(f"dimensions must be {[SIDE] * 3}")
    certificate["rank"].must_be(RANK)
    certificate["coefficient_domain"].must_be("integers")
    factors, counts = [], []
    for count_name, circuit_name, factor_name, inputs in STAGES:
        circuit = certificate["circuits"][circuit_name]
        factor = [row.integers() for row in certificate["factor_coefficients"][factor_name].elements()]
        if len(factor) != ENTRIES + RANK - inputs:
            raise FalseClaim(f"{factor_name} has {len(factor)} rows")
        rows, gates = replay(circuit, inputs)
        compare(rows, factor, f"{circuit_name} and {factor_name}")
        circuit["gate_count"].must_be(gates)
        certificate["new_gate_counts"][count_name].must_be(gates)
        compact = json.dumps(factor, separators=(",", ":")).encode()
        certificate["factor_hashes"][factor_name].must_be(hashlib.sha256(compact).hexdigest())
        factors.append(factor)
        counts.append(gates)
    certificate["total_additions"].must_be(sum(counts))
    zeros, units = count_identities(*factors)
    certificate["Brent_failure_count"].must_be(0)
    certificate["all_729_Brent_identities"].must_be(True)
    return factors, [
        f"task gate counts = {json.dumps(counts, separators=(',', ':'))}",
        f"unit identities = {units}",
        f"zero identities = {zeros}",
        "Brent failures = 0",
    ]


def decode_side(source: Field, side: str, inputs: int) -> tuple[Matrix, int]:
    """The matrix and the cost of one side of a reduced JSON: fresh slots first, then the rows."""
    forms = basis(inputs)
    rows: Matrix = []
    cost = 0
    for key, results in ((f"{side}_fresh", forms), (side, rows)):
        for expression in source[key].elements():
            terms = [(term["index"], term["value"]) for term in expression.elements()]
            results.append(signed_sum(forms, terms))
            cost += max(len(terms) - 1, 0)
    return rows, cost


def check_source(path: Path, cited: Field, factors: list[Matrix]) -> str:
    with blaming(path):
        data, source = load(path)
        sides = [decode_side(source, stage[0][0].lower(), stage[3]) for stage in STAGES]
        declared = source["complexity"]["reduced"].typed(int)
    digest = cited["sha256"].typed(str)
    if hashlib.sha256(data).hexdigest() != digest:
        unix = data.replace(b"\r\n", b"\n")
        variants = [hashlib.sha256(text).hexdigest() for text in (unix, unix.replace(b"\n", b"\r\n"))]
        cause = ", whose line ends were changed" if digest in variants else ""
        raise FalseClaim(f"source.sha256 is not the hash of {path}{cause}")
    # The source lists the entries of C column by column.
    column_major = [factors[2][SIDE * i + j] for j in range(SIDE) for i in range(SIDE)]
    for name, (rows, cost), factor in zip("UVW", sides, [*factors[:2], column_major], strict=True):
        compare(rows, factor, f"the source's {name} and the certificate's")
        cited["replayed_side_costs"][name].must_be(cost)
    total = sum(cost for _, cost in sides)
    cited["declared_reduced_additions"].must_be(total)
    cited["declared_reduced_additions"].must_be(declared)
    return f"source = same hash, same tensor, {total} additions"


def stop(path: Path, reason: Exception, status: int) -> NoReturn:
    print(f"{path}: {reason}", file=sys.stderr)
    sys.exit(status)


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """End the run with one line that names this file, if a check fails."""
    try:
        yield
    except FalseClaim as reason:
        stop(path, reason, 1)
    except Unreadable as reason:
        stop(path, reason, 2)


def main() -> None:
    shipped = Path(__file__).resolve().parent.parent / "certificates" / "cn122.json"
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("certificate", nargs="?", type=Path, default=shipped, help="default: the paper's")
    parser.add_argument("--source", type=Path, metavar="FILE", help="the file that the certificate cites")
    arguments = parser.parse_args()
    with blaming(arguments.certificate):
        _, certificate = load(arguments.certificate)
        factors, lines = check_certificate(certificate)
        if arguments.source:
            lines.append(check_source(arguments.source, certificate["source"], factors))
        else:
            lines.append("source = not checked (give --source FILE)")
    print("\n".join(lines))


if __name__ == "__main__":
    main()
