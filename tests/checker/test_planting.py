"""A small run of `scripts/plant-bugs`."""

import pytest

from tests.checker.planting import BUGS, SOURCES, Hunt, planted
from tests.checker.test_forgeries import needs_node

each_checker = pytest.mark.parametrize("checker", ["python", pytest.param("node", marks=needs_node)])


@pytest.mark.parametrize("checker", SOURCES)
def test_every_bug_still_fits_the_checker(checker):
    bugs = [bug for bug in BUGS if checker == "python" or not bug.startswith("orbit:")]
    assert len({planted(checker, bug) for bug in bugs} - {SOURCES[checker].read_text("utf-8")}) == len(bugs)


@each_checker
def test_a_circuit_disproves_directions_that_stay_forbidden(checker, tmp_path):
    source = planted(checker, "branch: forbidden directions are kept after a quotient")
    assert "no case of the branch" in Hunt(tmp_path, ["lemmas"]).first_passed(checker, source)


def test_a_checker_that_only_crashes_is_not_caught(tmp_path):
    assert Hunt(tmp_path, ["lemmas"]).first_passed("python", "parse = check = None") is None
