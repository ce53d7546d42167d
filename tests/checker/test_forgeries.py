"""Both checkers give each forgery the exit code that the specification gives it."""

from functools import cache

import pytest

from prover.checker import check_bytes
from tests.checker.forgeries import GROUPS


@cache
def cases(group):
    return list(group())


@pytest.mark.parametrize("group", GROUPS)
def test_the_python_checker(group):
    verdicts = [(case, check_bytes(case.data)) for case in cases(group)]
    assert [
        (case.name, verdict.reason)
        for case, verdict in verdicts
        if verdict.exit_code != case.exit_code or case.cause not in verdict.reason
    ] == []
    assert all(len(verdict.reason) < 200 and verdict.reason.isprintable() for _, verdict in verdicts)
