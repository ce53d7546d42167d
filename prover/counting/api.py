"""`census` as a function."""

from collections.abc import Sequence

from prover.algebra import Basis, Ring
from prover.auditing.arguments import StrPath, path_of
from prover.auditing.sources import Reading
from prover.counting.request import CensusRequest
from prover.counting.result import CensusInterrupted, CensusResult
from prover.searching.api import listed, only_group
from prover.searching.starts import groups_of


def census(
    source: object,
    *,
    cap: int | None = None,
    basis: Basis | str | None = None,
    shape: str | Sequence[int] | None = None,
    target: int | None = None,
    build: bool = True,
    time: float | None = None,
    steps: float | None = None,
    seed: int = 0,
    jobs: int = 1,
    scheduler: str | None = None,
    out: StrPath | None = None,
    records: StrPath | None = None,
    format: str | None = None,
    key: str | None = None,
    ring: Ring | str | None = None,
) -> CensusResult:
    """The classes mod 2 that the budget reaches from these starts, counted by their minima.

    `source` is whatever `search` takes. The other arguments are the flags of `cn122-prove census`. Ctrl-C
    raises `CensusInterrupted`.
    """
    from prover.counting.run import census_of_group  # NumPy is slow to import.

    asked = {"target": target, "shape": shape, "basis": basis, "build": build, "records": records}
    request = CensusRequest.with_cap(cap, time=time, steps=steps, seed=seed, **asked)
    folder = None if out is None else path_of(out, "out")
    groups = groups_of(listed(source), request, Reading.of(ring, key, format=format), folder)
    result = census_of_group(only_group(groups, "a census takes one kind"), request, folder, jobs, scheduler)
    if result.interrupted:
        raise CensusInterrupted(result)
    return result
