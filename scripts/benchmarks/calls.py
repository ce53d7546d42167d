"""The API's side of the section `models`. It runs as a program: FILE RING BASIS SECONDS."""

import contextlib
import json
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import prover

Value = TypeVar("Value")


def main(path: str, ring: str, basis: str, budget: str) -> None:
    """Print the seconds of each call, without the imports."""
    read, audit, verify, write, search = prover.read, prover.audit, prover.verify, prover.write, prover.search
    seconds: dict[str, float] = {}

    def timed(name: str, call: Callable[[], Value]) -> Value:
        began = time.perf_counter()
        try:
            return call()
        finally:
            seconds[name] = time.perf_counter() - began

    document = timed("read", lambda: read(path, ring=ring))
    result = timed("audit", lambda: audit(document, basis=basis, time=float(budget)))
    timed("verify", lambda: verify(result))
    timed("export", lambda: write(result, "python"))
    with contextlib.suppress(prover.LimitError):  # Then it is the time of the refusal.
        timed("search", lambda: search(document, basis=basis, time=float(budget)))
    print(json.dumps(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
