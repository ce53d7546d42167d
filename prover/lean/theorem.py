"""Writes an audit as one Lean file: the specification, the proved checker, the hints and a theorem."""

from collections.abc import Iterator

from prover.algebra import LinearMap, Ring, Subject, factor_maps
from prover.auditing.certificate import has_scaled_rows
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult
from prover.errors import LimitError
from prover.lean import literals, sources
from prover.lean.hints.certificates import audit_hints
from prover.lean.hints.pieces import NoHintError
from prover.lean.hints.steps import Json
from prover.lean.literals import listed

MOST_SIZE = 1_600
"""Of rows times inputs, summed over the maps."""
MOST_WORK = 50_000
"""Of the lower bounds, as `_work` counts it."""

_RINGS = {Ring.Z: "Integers", Ring.GF2: "Bits", Ring.Q: "Rationals"}
_INSTEAD = "write a certificate with `audit --out`, and check it with `verify --lean`"


def check_size(subject: Subject) -> None:
    """Raise if Lean's kernel would be too slow, whatever the evidence."""
    size = sum(each.inputs * len(each.rows) for each in factor_maps(subject).values())
    if size > MOST_SIZE:
        raise LimitError(
            f"the maps have {size:,} entries, and past {MOST_SIZE:,} Lean's kernel is too slow; {_INSTEAD}"
        )


def theorem(result: AuditResult, source: str) -> str:
    """`source` names the scheme in a comment."""
    check_size(result.subject)
    if isinstance(result, OrbitResult):
        result = result.cheapest  # The kernel is too slow for the tables of an orbit.
    try:
        hints = audit_hints(result)
    except NoHintError as error:
        raise LimitError(str(error)) from None
    if (work := sum(map(_work, hints.values()))) > MOST_WORK:
        raise LimitError(
            f"the lower bounds take {work:,} units of work, and past {MOST_WORK:,} Lean's kernel is too slow;"
            f" {_INSTEAD}"
        )
    head = (
        f"-- The additions of {source!a}, as written by cn122-prove.\n"
        f"-- Check it with `lean FILE`, in Lean {sources.pinned_version()}."
        " It must print no error, and no axiom but propext,\n"
        "-- Classical.choice and Quot.sound. Read the definitions up to the first `end Additions`, and all\n"
        "-- from `The statement` on. Lean's kernel checks what lies between.\n"
    )
    proofs = sources.joined("Checker.Spec", "Checker.Sound", f"Checker.Rings.{_RINGS[result.ring]}")
    parts = [head, proofs, "open Additions\n", *_witnesses(result, hints), *_statement(result)]
    return "\n".join(parts)


def _work(hint: Json) -> int:
    """The kernel walks the list of pieces for each piece, in each pass that it makes over them."""
    return (len(hint["evidence"]["targets"]) + 10) ** 2 * _passes(hint["evidence"])


def _passes(found: Json) -> int:
    steps = sum(1 + len(step.get("weights") or step["duals"]) for step in found.get("steps", ()))
    cases = sum(4 + _passes(present) for _, present in found.get("cases", ()))
    branch = _passes(found["branch"]) if found.get("branch") else 0
    count = 10 * len(found["targets"]) if "count" in found else 0
    return 2 + steps + cases + branch + count


def _witnesses(result: AuditResult, hints: dict[str, Json]) -> list[str]:
    ring, definitions = literals.TYPES[result.ring], list[str]()

    def named(kind: str, term: str) -> str:
        definitions.append(f"noncomputable def hint{len(definitions)} : {kind} := {term}")
        return f"hint{len(definitions) - 1}"

    for name, factor in result.factors.items():
        conversion = "none"
        if factor.conversion and (inverse := result.bases[name].inverse()):
            converter = literals.program(factor.conversion, result.ring)
            conversion = f"some ⟨{converter},\n  {literals.linear_map(inverse)}⟩"
        parts = literals.program(factor.circuit, result.ring), conversion, literals.hint(hints[name], named)
        definitions.append(
            f"noncomputable def witness{name} : Witness {ring} := ⟨" + ",\n  ".join(parts) + "⟩\n"
        )
    return definitions


def _statement(result: AuditResult) -> Iterator[str]:
    yield "/-! # The statement -/\n"
    subject, basis = result.subject, f".{result.basis}"
    ring = literals.TYPES[result.ring]
    for name, matrix in factor_maps(subject).items():
        yield f"noncomputable def {name} : Map {ring} := {literals.linear_map(matrix)}\n"
    if isinstance(subject, LinearMap):
        about, holds = ".lone F", "F.Fits"
    elif subject.shape:
        about, holds = (
            f"{word} {' '.join(map(str, subject.shape))} U V W" for word in (".product", "Multiplies")
        )
    else:
        about, holds = ".bilinear U V W", "Bilinear U V W"
    stages = {name: f".transposed {name}" if name == "W" else f".map {name}" for name in result.factors}
    factors = [
        f"⟨{stages[name]}, {each.lower + each.offset}, {each.circuit.cost}, {each.lower}, {each.upper}⟩"
        for name, each in result.factors.items()
    ]
    cost = f"CostBetween {basis} {listed(stages.values())} {result.lower} {result.upper}"
    if result.lower == result.upper:
        cost = f"CostIs {basis} {listed(stages.values())} {result.upper}"
    yield (
        f"theorem additions : {holds} ∧ {cost} :=\n"
        f"  have holds := check_sound (scaled := {literals.flag(has_scaled_rows(result))})"
        f" (witnesses := {listed(f'witness{name}' for name in stages)})\n"
        f"    (claim := ⟨{basis}, {about},\n      {listed(factors)}, {result.lower}, {result.upper}⟩)\n"
        "    (by decide +kernel)\n"
        "  ⟨holds.1, holds.2.2.2⟩\n"
    )
    yield "#print axioms additions\n"
