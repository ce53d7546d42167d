"""The theorem as text for a person, and as JSON."""

from typing import Any

from prover.paper.factor_proof import factor_lines
from prover.paper.source import Source
from prover.paper.theorem import Theorem

_MODEL = [
    "  Model: a gate is x + y or x - y, and copies and sign changes are free. A, B and the products",
    "  each have a circuit of their own, with no change of basis.",
]


def summary_text(theorem: Theorem, source: Source) -> str:
    """Table 2 and what follows from it. For a single factor, its circuit and refutation too."""
    title = f"cn122: 3x3 matrix multiplication with {theorem.scheme.rank} products (A. Perminov's tensor)"
    paragraphs = [[title], _table(theorem, source)]
    if not theorem.whole:
        paragraphs += [factor_lines(name, theorem) for name in theorem.factors]
    paragraphs += [_totals(theorem), _scope(theorem)]
    return "\n\n".join("\n".join(lines) for lines in paragraphs)


def summary_json(theorem: Theorem, source: Source, certificate: str | None) -> dict[str, Any]:
    """The object that `audit --json` would print for this scheme, and the number of identities."""
    from prover.auditing.result import AuditResult, FactorResult

    factors = {
        name: FactorResult(
            floor=proof.method.floor,
            lower=proof.method.lower,
            upper=proof.cost,
            searched=proof.method.lower,
            circuit=theorem.stages[name],
        )
        for name, proof in theorem.factors.items()
    }
    published = sum(source.stage_costs[name] for name in factors) if source.file else None
    result = AuditResult(
        source.file or "cn122",
        theorem.scheme,
        factors,
        published,
        notes=source.notes,
        certificate=certificate,
    )
    return result.to_json() | {"brent_identities": theorem.identities}


def _table(theorem: Theorem, source: Source) -> list[str]:
    layout = "{:<12}  {:>11}  {:>4}  {:>18}  {:>10}".format
    lines = [layout("Factor map", "Source cost", "d(F)", "d(F)-gate circuit?", "Exact cost")]
    for name, proof in theorem.factors.items():
        source_cost = source.stage_costs[name] - (proof.map.transposition_offset if name == "W" else 0)
        label = f"{name}: {proof.map.inputs} -> {len(proof.map.rows)}"
        reachable = "No" if proof.method.closure.blocked else "Yes"
        lines.append(layout(label, source_cost, proof.method.floor, reachable, proof.cost))
    origin = "replayed from the source file" if source.file else "quoted; --source FILE replays it"
    return [
        *lines,
        "",
        'd(F) counts the targets, the directions that need a gate each. Every "No" is proved twice: the',
        "closure sticks, and a SAT solver refutes the schedule. Every circuit is replayed in exact integers.",
        f"The source cost is that of Perminov's {source.declared_cost}-addition program ({origin}).",
    ]


def _totals(theorem: Theorem) -> list[str]:
    lines = []
    if theorem.output:
        w = theorem.factors["W"]
        formula = f"{w.cost} + {len(w.map.rows)} - {w.map.inputs} = {theorem.output.cost}"
        lines.append(f"Transposition:     {formula} additions take the products to C")
    if theorem.whole:
        stages = " + ".join(str(circuit.cost) for circuit in theorem.stages.values())
        lines.append(f"Total:             {stages} = {theorem.upper} additions")
    return [*lines, f"Brent identities:  all {theorem.identities} hold over the integers"]


def _scope(theorem: Theorem) -> list[str]:
    if theorem.whole:
        proved = [
            f"  {theorem.scheme.rank} multiplications and {theorem.upper} additions multiply two 3x3 matrices"
            " over any associative ring.",
            f"  {theorem.lower} is optimal for this tensor, in this orientation, in this model.",
        ]
    else:
        proved = [
            f"  {proof.method.lower} additions are optimal for the map {name} of this tensor,"
            " in this orientation, in this model."
            for name, proof in theorem.factors.items()
        ]
    return [
        "Proved",
        *proved,
        *_MODEL,
        "Not proved",
        f"  Anything about other rank-{theorem.scheme.rank} tensors, other orientations of this one, or other"
        " models.",
    ]
