"""The proof of an orbit's bound, in words."""

import math
from collections import Counter

from prover.algebra import Basis, Scheme
from prover.algebra.names import factor_names
from prover.bounds.orbit.ledger import SIDES_OF, Ledger, OrbitProof
from prover.explaining.proofs import explain
from prover.kernel.bit_schemes import factor_map
from prover.wording import counted


def explain_orbit(scheme: Scheme, proof: OrbitProof) -> list[str]:
    """One paragraph for each move of the proof. The evidence is not checked here."""
    floors, ledger = Ledger(scheme), Ledger(scheme, proof.bounds)
    triples = counted(math.isqrt(math.prod(ledger.sizes)), "triple")
    lines = [
        "Read mod 2, a circuit has no more gates, and its cost depends on P, Q and R only as unordered "
        f"bases. That leaves {triples}. Each factor map depends on two of the three.",
        f"The output stage costs W and {ledger.offset} more. With that, the least total of the three floors "
        f"is {floors.proof.lower}.",
    ]
    for factor, name in enumerate("UVW"):
        sides = " and ".join("PQR"[side] for side in SIDES_OF[factor])
        if free := ledger.free.get(factor):
            lines.append(f"{name} needs {counted(free.bound, 'gate')} in any basis, so for all {sides}:")
            names = factor_names(scheme)[name]
            lines += explain(
                factor_map(ledger.bits, factor), free.evidence, *names, basis=Basis.FREE, factor=name
            )
        bounds = Counter(each.bound for pair, each in ledger.raised.items() if pair.factor == factor)
        if bounds:
            raised = ", ".join(
                f"{bound} for {counted(count, 'pair')}" for bound, count in sorted(bounds.items())
            )
            lines.append(
                f"The certificate bounds {name} apart for {bounds.total():,} of the {ledger.sizes[factor]:,} "
                f"pairs of {sides}: by {raised}."
            )
    return [*lines, f"With these bounds, no triple has a total under {proof.lower}."]
