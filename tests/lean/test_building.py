"""Finding Lean, and building once. A script stands in for `lake`, so these tests need no Lean."""

import json
import re
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import prover
from prover.lean import sources
from prover.lean.building import executable
from tests.running import ROOT, run

PAPER = ROOT / "certificates/cn122.json"
LAKE = """#!/bin/sh
PATH=/usr/bin:/bin
[ "$1" = --version ] && echo "Lake (Lean version {version})" && exit
echo built >> {log}
echo "[1/2] Built Checker.Spec"
{build}
mkdir -p .lake/build/bin
printf '#!/bin/sh\\n%s\\n' {check} > .lake/build/bin/check
chmod +x .lake/build/bin/check
"""


@pytest.fixture
def lake(tmp_path, monkeypatch):
    """Installs a `lake` that runs `build`, and makes a checker that runs `check`. Gives its log."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def install(version="4.33.0", build="", check="exit 3"):
        log = tmp_path / "log"
        script = LAKE.format(
            version=version, build=build, check=shlex.quote(check), log=shlex.quote(str(log))
        )
        (tmp_path / "lake").write_text(script)
        (tmp_path / "lake").chmod(0o755)
        return log

    return install


def test_without_lean_it_says_how_to_get_it(lake):
    result = run("verify", "--lean", PAPER)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"lean4={sources.pinned_version()}" in result.stderr
    with pytest.raises(prover.MissingPartError, match="elan"):
        prover.verify(PAPER, lean=True)
    assert run("verify", PAPER).exit_code == run("export", "2x2x2", "--to", "lean").exit_code == 0


def test_first_runs_at_once_build_once(lake):
    log = lake(build="sleep 0.3")
    with ThreadPoolExecutor(3) as pool:
        (found,) = set(pool.map(lambda _: executable(), range(3)))
    assert found == executable() and found.is_file()
    assert log.read_text() == "built\n"


def test_other_sources_or_another_lean_get_another_build(lake, monkeypatch):
    lake()
    found = {executable()}
    lake(version="4.34.0")
    found.add(executable())
    changed = sources.files() | {"Checker/Spec.lean": b""}
    monkeypatch.setattr(sources, "files", lambda: changed)
    assert len(found | {executable()}) == 3


def test_an_interrupted_build_leaves_nothing(lake, tmp_path):
    def interrupt(done, jobs):
        raise KeyboardInterrupt

    lake(build="sleep 600")
    with pytest.raises(KeyboardInterrupt):
        executable(interrupt)
    assert [path.name for path in (tmp_path / "cache/cn122-prove/lean").iterdir()] == ["lock"]
    lake()
    seen = []
    assert executable(lambda *jobs: seen.append(jobs)).is_file() and seen == [(1, 2)]


def test_a_failed_build_names_its_error(lake):
    lake(version="4.1.0", build="echo 'error: Checker/Sound.lean:1:0: no'; exit 1")
    result = run("verify", "--lean", PAPER)
    assert (result.exit_code, result.stdout) == (2, "")
    assert re.search(r"4\.1\.0.*Checker/Sound.lean:1:0: no.*Get Lean", result.stderr)


def test_a_cache_that_cannot_be_written(lake, tmp_path):
    lake()
    (tmp_path / "cache").write_text("a file")
    with pytest.raises(prover.OutputError, match="can't be built here"):
        executable()


def figures(**changes):
    stated = prover.verify(PAPER).to_json() | {"stages": {}} | changes
    return shlex.join([sys.executable, "-c", f"print({json.dumps(stated)!r})"])


@pytest.mark.parametrize(
    ("check", "status"),
    [
        (figures(), "valid"),
        (figures(lower=54), "undecided"),
        (figures() + "; exit 1", "undecided"),
        ("echo {}", "undecided"),
        ("echo valid", "undecided"),
        ("exit 0", "undecided"),
        ("exit 3", "undecided"),
        ("kill -SEGV $$", "undecided"),
    ],
    ids=range(8),
)
def test_only_the_same_figures_from_a_clean_exit_are_valid(lake, check, status):
    lake(check=check)
    result = run("verify", "--lean", "--json", PAPER)
    row = json.loads(result.stdout)
    assert (row["status"], row["checker"], result.exit_code) == (status, "lean", 3 * (status != "valid"))
    assert ("lower" in row) == row["valid"] == (status == "valid")
