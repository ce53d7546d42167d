import contextlib
import json
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

from tests.running import start

SHARED = Path(__file__).resolve().parents[2] / "shared"
TOOLS_OF_CI = re.compile(r"\blean\b|verilog|blas|node|graphviz|chrom|latex|compiler|extra '", re.IGNORECASE)


def pytest_addoption(parser):
    parser.addoption(
        "--no-missing-tools", action="store_true", help="Fail a test that skips for want of a tool of CI's."
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    skipped = report.skipped and item.config.getoption("--no-missing-tools")
    if skipped and TOOLS_OF_CI.search(str(report.longrepr[-1])):
        report.outcome, report.longrepr = "failed", report.longrepr[-1]
    return report


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A shell's background job ignores SIGINT, and the tests and their commands would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """The tests leave nothing in the user's."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of published schemes and reference figures, which the project does not ship."""
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the published schemes in ../shared")
    return SHARED


@pytest.fixture
def dask_cluster(tmp_path):
    """A scheduler and two workers on 127.0.0.1, in a folder from which the inputs' paths lead nowhere."""
    distributed = pytest.importorskip("distributed", reason="needs the extra 'cluster'")
    home, processes = tmp_path / "cluster", []
    home.mkdir()
    common = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    quiet = {"cwd": home, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}

    def launch(part, *flags):
        arguments = (*common, "--scheduler-file", "scheduler.json", *flags)
        processes.append(start(*arguments, module=f"distributed.cli.dask_{part}", **quiet))

    try:
        launch("scheduler", "--port", 0)
        for _ in range(2):
            launch("worker", "--nthreads", 1, "--no-nanny", "--local-directory", home)
        address, deadline = None, time.monotonic() + 120
        while address is None:
            assert time.monotonic() < deadline and processes[0].poll() is None
            time.sleep(0.1)
            with contextlib.suppress(OSError, ValueError):
                address = json.loads((home / "scheduler.json").read_text())["address"]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()
