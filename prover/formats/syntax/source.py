"""A file on its way to a reader. What one reader works out about it is kept for the next."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

from prover.algebra import Ring
from prover.errors import InputError
from prover.formats.syntax.text import decode, without_c_comments, without_comments

HEAD = 65536
"""How far into a file its format must show."""

_Result = TypeVar("_Result")


class Source:
    """The bytes of one file, with what the user said about it."""

    def __init__(
        self,
        data: bytes,
        format: str | None = None,
        *,
        holds_bytes: bool = False,
        ring: Ring | None = None,
        folder: str | None = None,
        included: Iterable[tuple[str, bytes]] = (),
    ) -> None:
        self.data = data
        self.format = format
        self.ring = ring
        self.holds_bytes = holds_bytes
        """Whether its entries are elements of a field GF(2^k)."""
        self.folder = folder
        """Where it lies, while its items are listed. Files that it includes are then loaded from there."""
        self.included = dict(included)
        """Those files, by their paths within that folder."""
        self.is_array = data.startswith(b"\x93NUMPY")
        self._results: dict[object, Any] = {}

    @cached_property
    def text(self) -> str:
        """The file as plain text."""
        text = decode(self.data)
        if not text or text.isspace():
            raise InputError("the file is empty")
        return text

    @cached_property
    def bare(self) -> str:
        """The text with its comments blanked."""
        return without_comments(self.text)

    @cached_property
    def head(self) -> str:
        """The start of `bare`."""
        return self.bare[:HEAD]

    @cached_property
    def code(self) -> str:
        """The text without the comments and directives of C or Verilog."""
        return without_c_comments(self.text)

    def once(self, work: Callable[["Source"], _Result]) -> _Result:
        """What `work` makes of this file, worked out on the first call."""
        if work not in self._results:
            self._results[work] = work(self)
        result: _Result = self._results[work]
        return result
