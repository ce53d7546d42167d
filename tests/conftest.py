from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of published schemes and reference figures, which the project does not ship."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the published schemes in ../shared")
    return SHARED
