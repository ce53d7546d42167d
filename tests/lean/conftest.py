import shutil

import pytest

from prover.lean.building import executable
from tests.running import ROOT


@pytest.fixture(scope="session")
def with_lean():
    if not shutil.which("lake"):
        pytest.skip("needs Lean: `lake` is not on the PATH")


@pytest.fixture
def checker(with_lean, monkeypatch):
    """The built checker. Its cache outlives the run, and all workers share it."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(ROOT / "build" / "cache"))
    return executable()
