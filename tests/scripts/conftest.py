import json
import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "check_certificate.mjs"


@pytest.fixture(scope="session")
def node_checker():
    """Runs the Node checker with these arguments."""
    if not shutil.which("node"):
        pytest.skip("needs Node.js")
    return lambda *arguments: subprocess.run(
        ["node", SCRIPT, *arguments], capture_output=True, encoding="utf-8", timeout=300
    )


@pytest.fixture(scope="session")
def node_verdicts(node_checker, tmp_path_factory):
    """Checks certificates, given as JSON values or bytes, in one process. Gives "status: reason" for each."""

    def verdicts(certificates):
        folder, paths = tmp_path_factory.mktemp("certificates"), []
        for number, content in enumerate(certificates):
            paths.append(folder / f"{number}.json")
            paths[-1].write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        done = node_checker(*paths)
        assert done.stderr == ""
        lines = done.stdout.splitlines()
        return [line.removeprefix(f"{path}: ") for path, line in zip(paths, lines, strict=True)]

    return verdicts
