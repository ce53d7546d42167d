"""Writes data as Lean terms. Its numerals are spelled out, as Lean is slow to resolve a long list of them."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from prover.algebra import Circuit, Coefficient, LinearMap, Ring
from prover.lean.hints.steps import Json

Item = TypeVar("Item")
Namer = Callable[[str, str], str]
"""Takes a type and a term, and gives the name of a definition: Lean is slow on one huge term."""

TYPES = {Ring.Z: "Int", Ring.GF2: "(Fin 2)", Ring.Q: "Rat"}


def listed(items: Iterable[Item], write: Callable[[Item], str] = str) -> str:
    """A list."""
    return f"[{', '.join(map(write, items))}]"


def linear_map(matrix: LinearMap) -> str:
    """A row a line, for a reader to compare with the scheme."""
    rows = (listed(row, lambda term: f"({term[0]}, {term[1]})") for row in matrix.rows)
    return f"⟨{matrix.inputs}, [" + ",".join(f"\n  {row}" for row in rows) + "]⟩"


def program(circuit: Circuit, ring: Ring) -> str:
    """A `Program`."""

    def operand(sign: Coefficient, slot: int) -> str:
        return f"({_number(sign, ring)}, {_natural(slot)})"

    gates = listed(circuit.gates, lambda gate: f"({operand(*gate[:2])}, {operand(*gate[2:])})")
    return f"⟨{gates},\n  {listed(circuit.outputs, lambda output: operand(*output))}⟩"


def _step(found: Json) -> str:
    """A `Step`, from the hint that `Reader/Hints.lean` would read."""
    points = _points(found["points"])
    if "duals" in found:
        duals = listed(found["duals"], lambda dual: f"({_points(dual[0])}, {_terms(dual[1])})")
        return f".flat ⟨{points}, {duals}, {found['rest']}⟩"
    relation = optional(found["relation"], _terms)
    return f".move ⟨{points}, {_terms(found['weights'])}, {relation}, {listed(found['cases'])}⟩"


def hint(found: Json, name: Namer) -> str:
    """A `Hint`."""

    def span(given: Json) -> str:
        each = listed(given["combinations"], lambda pair: f"({_integer(pair[0])}, {_terms(pair[1])})")
        return f"⟨{listed(given['basis'])}, {each}⟩"

    marks, evidence = optional(found["transposed"], lambda marks: listed(marks, flag)), found["evidence"]
    targets = listed(evidence["targets"], _natural)
    proof = f"⟨{targets}, {_points(evidence['points'])}, {_argument(evidence, name)}⟩"
    return f"⟨{flag(found['modulo2'])}, {marks}, {optional(found['span'], span)},\n  {proof}⟩"


def _argument(evidence: Json, name: Namer) -> str:
    def steps(found: Json) -> str:
        return listed(name("Step", _step(each)) for each in found["steps"])

    def tree(found: Json) -> str:
        if "steps" in found:
            return f"(.chain {steps(found)})"
        absent = name("Tree", f".stuck {_points(found['points'])} {listed(found['free'])}")
        for (left, right), present in reversed(found["cases"]):
            absent = name("Tree", f".case {left} {right} {tree(present)} {absent}")
        return absent

    if "count" in evidence:
        return f".count {evidence['count']}"
    if prime := evidence.get("prime"):
        parts = listed(prime["parts"], lambda part: f"({_terms(part[0])}, {_terms(part[1])})")
        return f".prime ⟨{prime['modulus']}, {listed(prime['basis'], _terms)}, #{parts}⟩"
    branch = optional(
        evidence["branch"], lambda each: f"⟨{_points(each['points'])}, {each['gain']}, {tree(each)}⟩"
    )
    return f".quotients {steps(evidence)} ({branch})"


def optional(value: Any, write: Callable[[Any], str]) -> str:
    """An `Option`."""
    return "none" if value is None else f"some {write(value)}"


def flag(value: bool) -> str:
    """A `Bool`."""
    return "true" if value else "false"


def _natural(value: int) -> str:
    return f"nat_lit {value}"


def _integer(value: int) -> str:
    return f"Int.ofNat (nat_lit {value})" if value >= 0 else f"Int.negSucc (nat_lit {-value - 1})"


def _number(value: Coefficient, ring: Ring) -> str:
    if ring is Ring.Q:
        return f"mkRat ({_integer(value.numerator)}) {value.denominator}"
    return _integer(value.numerator) if ring is Ring.Z else str(ring.reduce(value))


def _points(values: Iterable[int]) -> str:
    return "#" + listed(values, _integer)


def _terms(terms: Iterable[tuple[int, int]]) -> str:
    return listed(terms, lambda term: f"({_natural(term[0])}, {_integer(term[1])})")
