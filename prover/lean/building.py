"""Builds the Lean checker once, and keeps it in the user's cache. The build checks its proofs."""

import fcntl
import hashlib
import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from prover.errors import MissingPartError, OutputError
from prover.lean import sources

Watch = Callable[[int, int], None]
"""Is told how many jobs of the build are done, and how many there are."""

_JOB = re.compile(r"\[(\d+)/(\d+)\]")


def executable(watch: Watch = lambda done, jobs: None) -> Path:
    """The checker for these sources and this Lean. Raises `MissingPartError` if it can't be built."""
    lake, files = _lake(), sources.files()
    version = _version(lake)
    # The program loads libraries from where Lean is, so another copy of Lean gets another build.
    key = hashlib.sha256(repr((files, version, str(lake.resolve()))).encode()).hexdigest()[:32]
    cache = user_cache_path("cn122-prove") / "lean"
    if (found := cache / f"check-{key}").is_file():
        return found
    try:
        cache.mkdir(parents=True, exist_ok=True)
        with open(cache / "lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not found.is_file():
                for abandoned in cache.glob("build-*"):
                    shutil.rmtree(abandoned, ignore_errors=True)
                _build(lake, version, files, cache / f"build-{os.getpid()}", found, watch)
    except OSError as error:
        raise OutputError(f"{cache}: the Lean checker can't be built here: {error.strerror}") from None
    return found


def _lake() -> Path:
    if (found := shutil.which("lake")) is None:
        raise MissingPartError(f"Lean is not installed: there is no `lake` on the PATH. {_advice()}")
    return Path(found).absolute()


def _advice() -> str:
    version = sources.pinned_version()
    return (
        f"Get Lean {version} with elan, or with `micromamba create -n lean -c conda-forge lean4={version}`"
        " and `micromamba activate lean`"
    )


def _version(lake: Path) -> str:
    """In the project's folder, elan answers with the pinned version."""
    try:
        done = subprocess.run(
            [lake, "--version"], cwd=sources.PROJECT, capture_output=True, errors="replace", check=True
        )
    except (OSError, subprocess.CalledProcessError):
        raise MissingPartError(f"{lake}: `lake --version` fails. {_advice()}") from None
    return done.stdout.strip()


def _build(lake: Path, version: str, files: dict[str, bytes], work: Path, target: Path, watch: Watch) -> None:
    """`target` appears whole or not at all."""
    try:
        for name, content in files.items():
            (work / name).parent.mkdir(parents=True, exist_ok=True)
            (work / name).write_bytes(content)
        if (complaint := _run_lake(lake, work, watch)) is not None:
            raise MissingPartError(f"{version} can't build the Lean checker: {complaint}. {_advice()}")
        (work / ".lake/build/bin/check").replace(target)
    finally:
        shutil.rmtree(work, ignore_errors=True)


def _run_lake(lake: Path, work: Path, watch: Watch) -> str | None:
    """The first error, or None if all is built."""
    # Lean's own C compiler lies beside it.
    environment = os.environ | {"PATH": f"{lake.resolve().parent}{os.pathsep}{os.environ.get('PATH', '')}"}
    errors = []
    with subprocess.Popen(
        [lake, "build", "--no-ansi"],
        cwd=work,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        start_new_session=True,
    ) as process:
        try:
            for line in process.stdout or ():
                if line.startswith("error"):
                    errors.append(line.strip()[:200])
                elif job := _JOB.search(line):
                    watch(int(job[1]), int(job[2]))
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)  # The compilers that it started, too.
            raise
    return next(iter(errors), f"exit code {process.returncode}") if process.returncode else None
