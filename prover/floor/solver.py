"""Ask PySAT for a model or a DRAT proof."""

from collections.abc import Iterable
from dataclasses import dataclass

from pysat.solvers import Glucose42

from prover.errors import ReplayError


@dataclass(frozen=True)
class SatAnswer:
    """Exactly one of the two is None."""

    model: tuple[int, ...] | None
    drat: str | None


def solve(clauses: Iterable[list[int]]) -> SatAnswer:
    """Decide the formula. Only an outright "unsatisfiable" gives a proof."""
    with Glucose42(bootstrap_with=clauses, with_proof=True) as solver:
        # Otherwise PySAT takes over SIGINT, and a Ctrl-C leaves that signal blocked for good.
        satisfiable = solver.solve_limited(expect_interrupt=True)
        if satisfiable is None:
            raise ReplayError("the SAT solver stopped without an answer")
        if satisfiable:
            return SatAnswer(tuple(solver.get_model()), None)
        lines = [line.strip() for line in solver.get_proof()]
    # Where propagation alone refutes the formula, the solver may not write the empty clause.
    lemmas = lines[: lines.index("0")] if "0" in lines else lines
    return SatAnswer(None, "\n".join([*lemmas, "0", ""]))
