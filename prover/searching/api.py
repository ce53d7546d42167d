"""`search` as functions."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from prover.algebra import Basis, Ring, Scheme
from prover.algebra.shapes import shape_text
from prover.auditing.arguments import StrPath, path_of
from prover.auditing.result import AuditResult
from prover.auditing.sources import Reading
from prover.errors import InputError
from prover.formats import Document
from prover.searching.request import Request
from prover.searching.result import SearchInterrupted, SearchResult
from prover.searching.run import search_group
from prover.searching.starts import Group, groups_of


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
    basis: Basis | str | None = None,
    build: bool = True,
    records: StrPath | None = None,
    format: str | None = None,
    rank: int | None = None,
) -> SearchResult:
    """The cheapest scheme of the same shape and rank that the budget finds, checked and audited.

    `source` is whatever `read` takes, a name of the catalogue, an earlier result, a folder, or a list of
    those to race. The other arguments are the flags of `cn122-prove search`. Ctrl-C raises
    `SearchInterrupted`. With `rank`, flips first bring the starts down to it; the result's `rank` says how
    far they came.
    """
    request = Request.of(time, steps, seed, target, shape, largest, basis, build, records, rank)
    (result,) = _results(source, request, True, Reading.of(ring, key, format=format), out, jobs, scheduler)
    return result


def search_collection(
    sources: object,
    *,
    ring: Ring | str | None = None,
    key: str | None = None,
    out: StrPath | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    format: str | None = None,
    **options: Any,
) -> Iterator[SearchResult]:
    """`search`, with its arguments, for each shape and rank among the starts. Each gets the whole budget."""
    return _results(
        sources, Request.of(**options), False, Reading.of(ring, key, format=format), out, jobs, scheduler
    )


def _results(
    source: object,
    request: Request,
    only_one: bool,
    reading: Reading,
    out: StrPath | None,
    jobs: int,
    scheduler: str | None,
) -> Iterator[SearchResult]:
    folder = None if out is None else path_of(out, "out")
    groups = groups_of(listed(source), request, reading, folder)
    if only_one:
        only_group(groups, "search_collection takes several kinds")
    return (_unless_interrupted(search_group(each, request, folder, jobs, scheduler)) for each in groups)


def only_group(groups: Sequence[Group], advice: str) -> Group:
    """The one kind of start, or an error that names two."""
    if len(groups) > 1:
        kinds = (
            f"{shape_text(each.problem.shape)}:{each.problem.rank} over {each.problem.model}"
            for each in groups[:2]
        )
        raise InputError(f"the starts are of {' and of '.join(kinds)}; {advice}")
    return groups[0]


def listed(source: object) -> Sequence[object]:
    """A list of starts, as against the nested lists of one scheme."""
    if isinstance(source, Iterator):
        source = list(source)
    kinds = (str, bytes, os.PathLike, Document, AuditResult, Scheme)
    if isinstance(source, list | tuple) and source and all(isinstance(each, kinds) for each in source):
        return source
    return [source]


def _unless_interrupted(result: SearchResult) -> SearchResult:
    if result.interrupted:
        raise SearchInterrupted(result)
    return result
