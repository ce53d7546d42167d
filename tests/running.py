"""Run the command line as a user does, on schemes that the tests make."""

import functools
import json
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
from click.testing import CliRunner

from prover.algebra import LinearMap, Scheme
from prover.cli.main import cli
from prover.writers.rendering import render
from tests.schemes import nested, shuffled, strassen

ROOT = Path(__file__).resolve().parents[1]


def run(*arguments, **options):
    """The command in this process."""
    return CliRunner().invoke(cli, [str(each) for each in arguments], catch_exceptions=False, **options)


def start(*arguments, module="prover", python_path=(), **options):
    """The command in a process of its own."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (*python_path, ROOT)))}
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.Popen(command, env=environment, text=True, **streams | options)


def rows_of(text):
    return [json.loads(line) for line in text.splitlines()]


def audit_rows(*arguments, exit_code=0):
    result = run("audit", *arguments, "--json")
    assert result.exit_code == exit_code, result.stderr
    return rows_of(result.stdout)


def save(scheme, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(render(scheme, {}, "json")[""])
    return path


@functools.cache
def hard_scheme():
    """Strassen's scheme nested in itself, in another basis. Its bounds stay far apart."""
    scheme = nested(strassen(), strassen())
    u, v, w = (np.array(each.dense()).reshape(-1, 4, 4) for each in (scheme.u, scheme.v, scheme.w))
    sums = np.tri(4, dtype=int)
    differences = np.eye(4, dtype=int) - np.eye(4, k=-1, dtype=int)
    factors = (u @ sums.T, differences.T @ v, w)
    return Scheme(*(LinearMap.from_dense(each.reshape(-1, 16).tolist()) for each in factors), scheme.shape)


def collection(folder, count, scheme=None):
    """A folder of schemes that all differ as files and as content."""
    rng, scheme = random.Random(1), scheme or hard_scheme()
    for number in range(count):
        save(shuffled(scheme, rng), folder / f"scheme{number:02}.json")
    return folder


def certificates(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.json")}
