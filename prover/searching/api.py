"""`search` as a function."""

from collections.abc import Sequence

from prover.algebra import Ring
from prover.auditing.arguments import StrPath, path_of, readable
from prover.formats import read
from prover.searching.request import Request
from prover.searching.result import SearchInterrupted, SearchResult
from prover.searching.run import search_document


def search(
    source: object,
    *,
    ring: Ring | str | None = None,
    key: str | None = None,
    shape: str | Sequence[int] | None = None,
    largest: int | None = None,
    target: int | None = None,
    time: float | None = None,
    steps: float | None = None,
    seed: int = 0,
    out: StrPath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> SearchResult:
    """The cheapest scheme of the same shape and rank that the budget finds, checked and audited.

    `source` is whatever `read` takes, or an earlier result to go on from. The other arguments are the
    flags of `cn122-prove search`. Ctrl-C raises `SearchInterrupted`.
    """
    request = Request.of(time, steps, seed, target, shape, largest)
    document = read(readable(source), ring=ring, key=key)
    result = search_document(document, request, None if out is None else path_of(out, "out"), jobs, scheduler)
    if result.interrupted:
        raise SearchInterrupted(result)
    return result
