"""From paths to items: each is one scheme or map, with all the bytes that it depends on."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace

from prover.errors import InputError, ProverError
from prover.formats.companions import StrPath, companions
from prover.formats.document import Document
from prover.formats.limits import MAX_BYTES, check_limit
from prover.formats.options import AS_IT_IS, ReadOptions, parse_format
from prover.formats.readers import pieces_of
from prover.formats.recognise import draft_of
from prover.formats.settle.conventions import multiplies
from prover.formats.settle.ring import mentions_in_name
from prover.formats.settle.settling import settle
from prover.formats.syntax import Source, line_at, located, quoted, some_of
from prover.formats.syntax.mentions import Mention, mentions_in_text
from prover.formats.syntax.packing import unpacked

_LINE = re.compile(r"(?<=\bline )\d+")


@dataclass(frozen=True)
class Item:
    """One thing to audit, not yet parsed. It pickles, and reads without touching the disk."""

    name: str
    parts: tuple[tuple[str, bytes], ...] = ()
    """(label, bytes) of its one file or array, or of L, R and P. Those of a core precede its conversions'."""
    failure: ProverError | None = None
    """Why its bytes could not be had. Reading raises it."""
    format: str | None = None
    """For a piece of a file, the format that the whole file has."""
    first_line: int = 1
    """Where in its file it starts."""
    heading: tuple[Mention, ...] = ()
    """What the rest of its file says about the ring."""
    included: tuple[tuple[str, bytes], ...] = ()
    """(path, bytes) of the files that its file includes."""

    @property
    def content(self) -> bytes:
        """What to hash, to key results by content. No name goes into it."""
        if len(self.parts) == 1 and not self.heading and not self.included:
            return self.parts[0][1]
        heading = ascii(self.heading).encode() if self.heading else b""
        return heading + b"".join(b"\0%d\0%b" % (len(data), data) for _, data in self.parts + self.included)

    def read(self, options: ReadOptions = AS_IT_IS) -> Document:
        """Parse and check it."""
        if self.failure:
            raise self.failure
        with located(self.name):
            try:
                own_format = replace(options, format=options.format or self.format)
                draft = draft_of(self.parts, own_format, self.included)
            except ProverError as error:
                raise type(error)(self._renumbered(str(error))) from None
            named = mentions_in_name(os.path.basename(self.name))
            for each in filter(None, (draft, draft.fallback)):
                for remarks in (each.doubts, each.guesses, each.notes):
                    remarks[:] = map(self._renumbered, remarks)
                own = [mention._replace(place=self._renumbered(mention.place)) for mention in each.mentions]
                each.mentions = (own or list(self.heading)) + named
            return settle(draft, self.name, options)

    def _renumbered(self, message: str) -> str:
        return _LINE.sub(lambda line: str(int(line[0]) + self.first_line - 1), message)


def list_items(path: StrPath, *, key: str | None = None, format: str | None = None) -> Iterator[Item]:
    """The items of a file, or of standard input for "-". What can't be read is an item that fails.

    A file of several schemes gives an item each, or only that of `key`. Any file of a PLinOpt scheme
    gives the whole, unless `key` picks a part.
    """
    name = os.fspath(path)
    try:
        with located(name):
            files = companions(name, key)
            if files is None:
                folder = os.path.dirname(name) if name != "-" and os.path.isfile(name) else None
                yield from items_of_bytes(load(name), name, key, format, folder)
            else:
                label = f"{files[0]}[{key.upper()}]" if key else name
                yield Item(label, tuple((os.path.basename(each), _load_part(each)) for each in files))
    except ProverError as error:
        yield Item(name, failure=error)


def items_of_bytes(
    data: bytes, name: str, key: str | None, format: str | None = None, folder: str | None = None
) -> Iterator[Item]:
    """The items of a file that is already in memory. It may include files from `folder`."""
    check_limit(len(data), MAX_BYTES, "the size in bytes")
    data = unpacked(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield from _items_of_archive(data, name, key)
        return
    source = Source(data, parse_format(format), folder=folder)
    items = {}
    pieces = pieces_of(source)
    included = tuple(source.included.items())
    heading = () if len(pieces) < 2 or source.is_array else _heading(source, pieces[0].line)
    for number, piece in enumerate(pieces, 1):
        label = piece.key if piece.key and piece.key not in items else str(number)
        if key is not None or piece.is_whole:
            items[label] = Item(
                f"{name}[{label}]", (("", piece.data),), None, piece.format, piece.line, heading, included
            )
    if key is None:
        yield from items.values() if len(items) > 1 else [Item(name, (("", data),), included=included)]
    elif key in items:
        yield items[key]
    elif items:
        raise InputError(f"there is no key {quoted(key)}; the keys are {some_of(items)}")
    else:
        raise InputError(
            "--key picks from a file of several schemes or from a PLinOpt triple, and this is neither"
        )


def _heading(source: Source, first_line: int) -> tuple[Mention, ...]:
    """Only the top of a file speaks for all its pieces. A mention further down still casts doubt."""
    top = max(first_line, line_at(source.bare, len(source.bare) - len(source.bare.lstrip())))
    mentions = mentions_in_text(source.text)
    kept = (each if int(each.place.split()[1]) <= top else each._replace(sentence="") for each in mentions)
    return tuple({(each.sentence, each.characteristic): each for each in reversed(list(kept))}.values())[::-1]


def _items_of_archive(data: bytes, name: str, key: str | None) -> Iterator[Item]:
    from prover.formats.syntax.archive import Archive

    archive = Archive(data)
    if key is None and archive.factor_keys():
        yield Item(name, tuple((each, archive.member(each)) for each in archive.factor_keys()))
        return
    if key is None and len(archive.keys) == 3:
        with suppress(ProverError):
            parts = tuple((each, archive.member(each)) for each in archive.keys)
            if multiplies(draft_of(parts, ReadOptions())):
                yield Item(name, parts)
                return
    if key is None and len(archive.keys) == 2 and set("".join(archive.keys).lower()) < set("uvw"):
        raise InputError(f"one of the arrays u, v and w is missing; --key reads one: {some_of(archive.keys)}")
    for each in archive.keys if key is None else [archive.find(key)]:
        label = f"{name}[{each}]"
        try:
            with located(label):
                item = Item(label, (("", archive.member(each)),))
        except ProverError as error:
            item = Item(label, failure=error)
        yield item


def _load_part(name: str) -> bytes:
    with located(os.path.basename(name)):
        return unpacked(load(name))


def load(name: str) -> bytes:
    """The bytes of a file, or of standard input for "-"."""
    if name == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    chunks, size = [], 0
    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
            check_limit(0 if name == "-" else os.path.getsize(name), MAX_BYTES, "the size in bytes")
            while chunk := stream.read(2**20):
                check_limit(size := size + len(chunk), MAX_BYTES, "the size in bytes")
                chunks.append(chunk)
    except (OSError, ValueError) as error:
        raise InputError(f"can't be read: {getattr(error, 'strerror', None) or error}") from None
    return b"".join(chunks)
