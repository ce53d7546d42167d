"""The one family of errors that the package raises. Each is one line and carries its exit code."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any


class ProverError(Exception):
    """Base of every error that a caller is expected to handle."""

    exit_code = 2


class InputError(ProverError):
    """Input that can't be read, or a wrong call. Names the file, the place and the cause."""


class LimitError(InputError):
    """Input past a stated limit."""


class OutsideModelError(InputError):
    """Well-formed input that no circuit of additions computes, such as a fraction."""


class OutputError(ProverError):
    """A file that could not be written."""

    result: Any = None
    """What `audit` or `search` found and could not store."""


class MissingPartError(ProverError):
    """The job needs a part that is not installed: the C++ kernel, Lean or an optional extra."""


class FalseClaimError(ProverError):
    """A claim is false: a scheme does not multiply matrices, or a certificate fails."""

    exit_code = 1


class ReplayError(ProverError):
    """A search returned something that exact arithmetic does not confirm. It is never shown."""

    exit_code = 3


@contextmanager
def holding(result: object) -> Iterator[None]:
    """A failure to store `result` carries it to the caller."""
    try:
        yield
    except OutputError as error:
        error.result = result
        raise
