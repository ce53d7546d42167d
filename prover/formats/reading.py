"""One `read` for every format."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from prover.algebra import LinearMap, Ring, Scheme, factor_maps
from prover.errors import InputError
from prover.formats.document import Document
from prover.formats.draft import Claims, Draft
from prover.formats.items import Item, items_of_bytes, list_items, parse_ring
from prover.formats.lists import read_lists
from prover.formats.settle import settle
from prover.formats.syntax.text import located
from prover.formats.table import Table, collect

_IN_MEMORY = "<memory>"


def read(
    source: object, *, ring: Ring | str | None = None, key: str | None = None, any_tensor: bool = False
) -> Document:
    """Read a scheme or a linear map, and check it.

    `source` is a path, "-" for standard input, nested lists or NumPy arrays (one matrix, or U, V
    and W), a `Scheme`, a `LinearMap` or a `Document`. `ring` overrules the file's ring. `key` picks
    a scheme of an .npz, or the map L, R or P of a PLinOpt triple. With `any_tensor`, three maps that
    fail the Brent identities are read as a general bilinear algorithm.
    """
    asked = parse_ring(ring)
    if isinstance(source, str | os.PathLike):
        return _only(list_items(source, key=key), os.fspath(source)).read(ring=asked, any_tensor=any_tensor)
    if isinstance(source, bytes):
        return read_bytes(source, _IN_MEMORY, ring=asked, key=key, any_tensor=any_tensor)
    if key is not None:
        raise InputError("a key picks from a file, and no file was given")
    if isinstance(source, Document):
        return _in_ring(source, asked, any_tensor)
    with located(_IN_MEMORY):
        if isinstance(source, Scheme | LinearMap):
            return _of_subject(source, _IN_MEMORY, asked, any_tensor)
        return settle(read_lists(source, "lists"), _IN_MEMORY, asked, any_tensor)


def read_bytes(
    data: bytes,
    name: str,
    *,
    ring: Ring | str | None = None,
    key: str | None = None,
    any_tensor: bool = False,
) -> Document:
    """`read` for the content of a file. `name` goes into the document and into messages."""
    with located(name):
        items = list(islice(items_of_bytes(data, name, key), 2))
    return _only(iter(items), name).read(ring=ring, any_tensor=any_tensor)


def _only(items: Iterator[Item], name: str) -> Item:
    first, *others = islice(items, 2)
    if others:
        with located(name):
            example = first.name.removeprefix(name)[1:-1]
            raise InputError(f"holds several schemes; pick one, as in --key {example!r}")
    return first


def _of_subject(subject: Scheme | LinearMap, name: str, ring: Ring | None, any_tensor: bool) -> Document:
    maps = factor_maps(subject).values()
    if any(not 0 <= index < each.inputs for each in maps for row in each.rows for index, _ in row):
        raise InputError("a form names an input that its map does not have")
    tables = [Table(each.inputs, [collect(row) for row in each.rows]) for each in maps]
    shape = subject.shape if isinstance(subject, Scheme) else None
    draft = Draft("object", [tables], ring=subject.ring, claims=Claims(shape), is_product=shape is not None)
    return settle(draft, name, ring, any_tensor)


def _in_ring(document: Document, ring: Ring | None, any_tensor: bool) -> Document:
    if ring is None or ring is document.subject.ring:
        return document
    with located(document.name):
        moved = _of_subject(document.subject, document.name, ring, any_tensor)
    # A program over Z is one in every ring, but not the other way round.
    keeps_program = document.subject.ring is Ring.Z
    notes = tuple(dict.fromkeys(document.notes + moved.notes))
    moved = replace(document, subject=moved.subject, notes=notes, ring_reason=moved.ring_reason)
    return moved if keeps_program else replace(moved, circuits={}, conversions={})
