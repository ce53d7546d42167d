#!/usr/bin/env python3
"""Check the output side of the paper's certificate: the transposed map and its permutation.

Runs all five circuits on unit inputs. The raw output circuit must compute the transpose of the
W factor circuit at the cost that transposition gives, the stated permutation must turn it from
column-major into the row-major output circuit, and the whole program must multiply every pair
of unit matrices, which is the 729 Brent identities. It checks no lower bound and no hash.

Exits with 0 if all of that holds, 1 if a claim is false, and 2 if the file can't be read.
"""

# This verifier expands no form: it runs the gates on numbers, so that a slip in the other two
# would not repeat here. It imports only the standard library and relies on no `assert`.
import json
import os
import sys
from collections import Counter
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")
Operand = tuple[int, int]  # sign, slot

USAGE = "usage: verify_transposition.py [CERTIFICATE]"
SIZE_LIMIT = 2**20
ORDER = 3
CELLS = ORDER * ORDER
PRODUCTS = 23


class Refusal(Exception):
    def __init__(self, exit_code: int, message: str) -> None:
        super().__init__(message)
        self.exit_code = exit_code


def demand(holds: bool, complaint: str) -> None:
    if not holds:
        raise Refusal(1, complaint)


def fetch(tree: Any, kind: type[T], *route: str | int) -> T:
    """The value at the end of a route of keys and positions, which must be exactly of this kind."""
    where = "/".join(map(str, route))
    for step in route:
        try:
            tree = tree[step]
        except (LookupError, TypeError):
            raise Refusal(2, f"there is no {where}") from None
    if tree.__class__ is not kind:
        raise Refusal(2, f"{where} should be a JSON {kind.__name__}")
    return tree


def fetch_numbers(tree: Any, *route: str | int) -> list[int]:
    return [fetch(tree, int, *route, position) for position in range(len(fetch(tree, list, *route)))]


@dataclass(frozen=True)
class Program:
    width: int
    gates: list[tuple[Operand, Operand]]
    taps: list[Operand]

    def run(self, inputs: list[int]) -> list[int]:
        wires = list(inputs)
        for (s, x), (t, y) in self.gates:
            wires.append(s * wires[x] + t * wires[y])
        return [sign * wires[slot] for sign, slot in self.taps]

    def columns(self) -> list[list[int]]:
        """The answer to each unit input. Gates are linear, so these fix the map."""
        return [self.run([0] * one + [1] + [0] * (self.width - one - 1)) for one in range(self.width)]

    def rows(self) -> list[list[int]]:
        return [list(row) for row in zip(*self.columns(), strict=True)]


def read_program(tree: Any, name: str, width: int, height: int) -> Program:
    root = ("circuits", name)

    def operand(part: str, position: int, sign_key: str, slot_key: str, wires: int) -> Operand:
        sign, slot = (fetch(tree, int, *root, part, position, key) for key in (sign_key, slot_key))
        demand(abs(sign) == 1, f"{name}: {part}/{position} scales by more than a sign")
        demand(0 <= slot < wires, f"{name}: {part}/{position} reads a slot that is not made yet")
        return sign, slot

    length = len(fetch(tree, list, *root, "gates"))
    demand(fetch(tree, int, *root, "input_count") == width, f"{name}: input_count is not {width}")
    demand(fetch(tree, int, *root, "gate_count") == length, f"{name}: gate_count is not {length}")
    demand(len(fetch(tree, list, *root, "outputs")) == height, f"{name}: there are not {height} outputs")
    gates = []
    for position, made in enumerate(range(width, width + length)):
        written = fetch(tree, int, *root, "gates", position, "slot")
        demand(written == made, f"{name}: gates/{position} does not write slot {made}")
        left = operand("gates", position, "left_sign", "left", made)
        gates.append((left, operand("gates", position, "right_sign", "right", made)))
    taps = [operand("outputs", position, "sign", "slot", width + length) for position in range(height)]
    return Program(width, gates, taps)


def match_factor(tree: Any, program: Program, count: str, factor: str) -> None:
    route = ("factor_coefficients", factor)
    table = [fetch_numbers(tree, *route, row) for row in range(len(fetch(tree, list, *route)))]
    demand(program.rows() == table, f"the {count} circuit does not compute {factor}")
    length = len(program.gates)
    demand(fetch(tree, int, "new_gate_counts", count) == length, f"new_gate_counts/{count} is not {length}")


def audit_transposition(tree: Any, factor: Program, raw: Program, task: Program) -> None:
    demand(raw.columns() == factor.rows(), "the raw output circuit is not the transpose of the W factor")
    length = len(factor.gates) + PRODUCTS - CELLS
    formula = f"{len(factor.gates)} + {PRODUCTS} - {CELLS} = {length}"
    demand(len(raw.gates) == length, f"the raw output circuit has {len(raw.gates)} gates, not {formula}")
    demand(fetch(tree, str, "transposition", "formula") == formula, f"the formula should read {formula}")

    permutation = fetch_numbers(tree, "transposition", "raw_to_task_output_permutation")
    by_columns = [cell % ORDER * ORDER + cell // ORDER for cell in range(CELLS)]
    demand(permutation == by_columns, f"the permutation from column-major to row-major is {by_columns}")
    demand(task.gates == raw.gates, "the permutation is not free: the raw and task gates differ")
    demand(
        task.taps == [raw.taps[cell] for cell in permutation],
        "the task outputs are not the raw ones, permuted",
    )
    for flag in ("raw_output_replay_exact", "task_output_replay_exact"):
        demand(fetch(tree, bool, "transposition", flag), f"transposition/{flag} denies an exact replay")


def multiply_units(left: Program, right: Program, output: Program) -> int:
    """Run the algorithm on each pair of unit matrices; return the number of entries compared."""
    compared = 0
    for a, left_values in enumerate(left.columns()):
        for b, right_values in enumerate(right.columns()):
            (row, inner_a), (inner_b, column) = divmod(a, ORDER), divmod(b, ORDER)
            product = [0] * CELLS
            product[row * ORDER + column] = 1 if inner_a == inner_b else 0
            answer = output.run([x * y for x, y in zip(left_values, right_values, strict=True)])
            demand(answer == product, f"Brent failure: the product is wrong where only A{a} and B{b} are 1")
            compared += len(answer)
    return compared


def audit(tree: Any) -> str:
    if fetch(tree, str, "format") != "exact-additive-slp-certificate-v1":
        raise Refusal(2, "this verifier reads only the format exact-additive-slp-certificate-v1")
    u = read_program(tree, "U_input_9_to_23", CELLS, PRODUCTS)
    v = read_program(tree, "V_input_9_to_23", CELLS, PRODUCTS)
    factor = read_program(tree, "W_factor_9_to_23_before_transposition", CELLS, PRODUCTS)
    raw = read_program(tree, "W_output_raw_23_to_9", PRODUCTS, CELLS)
    task = read_program(tree, "W_output_task_23_to_9", PRODUCTS, CELLS)
    match_factor(tree, u, "U_input", "alpha_U_23x9")
    match_factor(tree, v, "V_input", "beta_V_23x9")
    match_factor(tree, task, "W_output", "gamma_task_9x23")
    audit_transposition(tree, factor, raw, task)
    total = len(u.gates + v.gates + task.gates)
    demand(fetch(tree, int, "total_additions") == total, f"total_additions is not {total}")
    identities = multiply_units(u, v, task)
    stages = {"U input": u, "V input": v, "W output task": task, "W raw transpose": raw}
    passes = "".join(f"{label} = {len(program.gates)} PASS\n" for label, program in stages.items())
    return f"{passes}Brent identities checked = {identities}\nfailures = 0"


def parse_file(name: str) -> Any:
    def unambiguous(members: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, uses in Counter(key for key, _ in members).items():
            if uses > 1:
                raise ValueError(f"the key {key!r:.60} stands twice")
        return dict(members)

    try:
        with open(name, "rb") as stream:
            content = stream.read(SIZE_LIMIT)
            if stream.read(1):
                raise Refusal(2, f"the file has more than {SIZE_LIMIT} bytes")
        return json.loads(content, object_pairs_hook=unambiguous)
    except OSError as problem:
        raise Refusal(2, f"can't be opened ({problem.strerror})") from None
    except (RecursionError, ValueError) as problem:
        raise Refusal(2, f"can't be parsed as JSON ({problem})") from None


def command(words: list[str]) -> int:
    if words in (["-h"], ["--help"]):
        print(f"{USAGE}\n\n{__doc__ or ''}")
        return 0
    if len(words) > 1 or any(word.startswith("-") for word in words):
        print(USAGE, file=sys.stderr)
        return 2
    checkout = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    name = words[0] if words else os.path.join(checkout, "certificates", "cn122.json")
    try:
        print(audit(parse_file(name)))
    except Refusal as refusal:
        print(f"{name}: {refusal}", file=sys.stderr)
        return refusal.exit_code
    return 0


if __name__ == "__main__":
    sys.exit(command(sys.argv[1:]))
