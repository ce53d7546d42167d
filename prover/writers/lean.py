"""A theorem about the scheme's cost, in one file that Lean checks."""

from prover.errors import InputError
from prover.lean.theorem import theorem
from prover.writers.program import Program


def lean(program: Program) -> str:
    """It states the bounds of an audit, so circuits alone are not enough."""
    if program.audit is None:
        raise InputError("lean states the bounds of an audit, so it needs the result of `audit`")
    return theorem(program.audit, program.source)
