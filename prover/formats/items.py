"""From paths to items: each is one scheme or map, with all the bytes that it depends on."""

import os
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from prover.algebra import Ring
from prover.errors import InputError, ProverError
from prover.formats.document import Document
from prover.formats.limits import MAX_BYTES, check_limit
from prover.formats.recognise import draft_of, draft_of_three
from prover.formats.settle import settle
from prover.formats.syntax.text import located

StrPath = str | os.PathLike[str]

_TRIPLE_MEMBER = re.compile(r"(.*_)[LRP]((?:\.\w+)?)", re.DOTALL)


@dataclass(frozen=True)
class Item:
    """One thing to audit, not yet parsed. It pickles, and reads without touching the disk."""

    name: str
    parts: tuple[tuple[str, bytes], ...] = ()
    """(label, bytes) of its one file or array, or of the three that make up a scheme."""
    failure: ProverError | None = None
    """Why its bytes could not be had. `read` raises it."""

    @property
    def content(self) -> bytes:
        """What to hash, to key results by content. No name goes into it."""
        if len(self.parts) == 1:
            return self.parts[0][1]
        return b"".join(b"\0%d\0%b" % (len(data), data) for _, data in self.parts)

    def read(self, *, ring: Ring | str | None = None, any_tensor: bool = False) -> Document:
        """Parse and check it."""
        if self.failure:
            raise self.failure
        asked = parse_ring(ring)
        with located(self.name):
            draft = draft_of(self.parts[0][1]) if len(self.parts) == 1 else draft_of_three(self.parts)
            return settle(draft, self.name, asked, any_tensor)


def parse_ring(ring: Ring | str | None) -> Ring | None:
    """The ring that a caller named."""
    if ring is None:
        return None
    try:
        return Ring(re.sub(r"[()]", "", str(ring).upper()))
    except ValueError:
        raise InputError(f"the ring must be Z, GF2 or Q, not {ring!r}") from None


def list_items(path: StrPath, *, key: str | None = None) -> Iterator[Item]:
    """The items of a file, or of standard input for "-". What can't be read is an item that fails.

    An .npz gives an item a scheme, or only that of `key`. Any file of a PLinOpt triple gives the
    whole scheme, unless `key` is L, R or P and picks that one map.
    """
    name = os.fspath(path)
    try:
        with located(name):
            triple = _triple(name)
            if triple and key is None:
                yield Item(
                    name, tuple((os.path.basename(each), _load_part(each)) for each in triple.values())
                )
            elif triple and key and key.upper() in triple:
                yield Item(f"{triple[key.upper()]}[{key.upper()}]", (("", _load(triple[key.upper()])),))
            elif triple:
                raise InputError("the key of a PLinOpt triple is L, R or P")
            else:
                yield from items_of_bytes(_load(name), name, key)
    except ProverError as error:
        yield Item(name, failure=error)


def items_of_bytes(data: bytes, name: str, key: str | None) -> Iterator[Item]:
    """The items of a file that is already in memory."""
    check_limit(len(data), MAX_BYTES, "the size in bytes")
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        if key is not None:
            raise InputError("--key picks from an .npz or a PLinOpt triple, and this is neither")
        yield Item(name, (("", data),))
        return

    from prover.formats.syntax.archive import Archive

    archive = Archive(data)
    if key is None and archive.factor_keys():
        yield Item(name, tuple((each, archive.member(each)) for each in archive.factor_keys()))
        return
    for each in archive.keys if key is None else [archive.find(key)]:
        label = f"{name}[{each}]"
        try:
            with located(label):
                item = Item(label, (("", archive.member(each)),))
        except ProverError as error:
            item = Item(label, failure=error)
        yield item


def distinct_paths(paths: Iterable[StrPath]) -> Iterator[StrPath]:
    """`paths` with each PLinOpt triple once, under the first of its files that comes up."""
    seen = set()
    for path in paths:
        if triple := _triple(os.fspath(path)):
            leader = os.path.abspath(triple["L"])
            if leader in seen:
                continue
            seen.add(leader)
        yield path


def _triple(name: str) -> dict[str, str]:
    match = _TRIPLE_MEMBER.fullmatch(name)
    paths = {side: f"{match[1]}{side}{match[2]}" for side in "LRP"} if match else {}
    return paths if all(map(os.path.isfile, paths.values())) else {}


def _load_part(name: str) -> bytes:
    with located(os.path.basename(name)):
        return _load(name)


def _load(name: str) -> bytes:
    try:
        if name == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed")
            return _read_within_limit(sys.stdin.buffer)
        with open(name, "rb") as stream:
            check_limit(os.fstat(stream.fileno()).st_size, MAX_BYTES, "the size in bytes")
            return _read_within_limit(stream)
    except (OSError, ValueError) as error:
        raise InputError(f"can't be read: {getattr(error, 'strerror', None) or error}") from None


def _read_within_limit(stream: BinaryIO) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(2**20):
        size += len(chunk)
        check_limit(size, MAX_BYTES, "the size in bytes")
        chunks.append(chunk)
    return b"".join(chunks)
