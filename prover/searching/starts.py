"""From what a user names to groups of starts, each of one shape, rank and model."""

import logging
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from prover.auditing.inputs import input_files
from prover.auditing.sources import Reading
from prover.errors import InputError, ProverError
from prover.formats import Document
from prover.searching.candidate import Problem
from prover.searching.request import OtherShapeError, Request

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Group:
    """The starts of one race."""

    problem: Problem
    documents: tuple[Document, ...]


def groups_of(sources: Sequence[object], request: Request, reading: Reading, out: str | None) -> list[Group]:
    """What is named must be a start. In a folder, what is none is passed over with a warning."""
    found: dict[object, list[tuple[Problem, Document]]] = {}
    for source in sources:
        if isinstance(source, str | os.PathLike) and os.path.isdir(source):
            starts = list(_in_folder(os.fsdecode(source), request, reading, out))
            if not starts:
                raise InputError(f"{os.fsdecode(source)}: the folder holds no scheme to start from")
        else:
            document, _ = reading.only(source, request.basis)
            starts = [(request.problem(document), document)]
        for problem, document in starts:
            found.setdefault((*sorted(problem.shape), problem.rank, problem.model), []).append(
                (problem, document)
            )
    return [_group(starts) for starts in found.values()]


def _in_folder(
    folder: str, request: Request, reading: Reading, out: str | None
) -> Iterator[tuple[Problem, Document]]:
    """Results in a folder within it are left out, or the starts would change and no run could resume."""
    results = None if out is None else os.path.join(os.path.realpath(out), "")
    if results and os.path.join(os.path.realpath(folder), "").startswith(results):
        results = None
    files = input_files(
        [folder], lambda path: results is not None and os.path.realpath(path).startswith(results)
    )
    for item in (each for file in files for each in reading.items(file)):
        try:
            document = reading.document(item)
            yield request.problem(document), document
        except OtherShapeError:
            continue
        except ProverError as error:
            _log.warning("passed over: %s", error)


def _group(starts: list[tuple[Problem, Document]]) -> Group:
    """One start with larger coefficients must not cost the others their claim to a ternary record."""
    largest = min(problem.largest for problem, _ in starts)
    for problem, document in starts:
        if problem.largest > largest:
            _log.warning(
                "passed over: %s: its coefficients are larger than its rivals'; --largest %d lets it race",
                *(document.name, problem.largest),
            )
    kept = [(problem, document) for problem, document in starts if problem.largest == largest]
    return Group(kept[0][0], tuple(document for _, document in kept))
