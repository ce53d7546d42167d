"""From anything but a path to a document."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from prover.algebra import LinearMap, Ring, Scheme, factor_maps
from prover.errors import InputError
from prover.formats.document import Document
from prover.formats.draft import Claims, Draft, Table, collect
from prover.formats.items import Item, items_of_bytes
from prover.formats.options import ReadOptions
from prover.formats.readers.tables.lists import read_lists
from prover.formats.settle.settling import settle
from prover.formats.syntax import located


def document_of(
    source: object, options: ReadOptions, key: str | None = None, name: str = "<memory>"
) -> Document:
    """Of a file's bytes, nested lists or arrays, a scheme, a map or a document. `name` goes into messages."""
    if isinstance(source, bytes):
        with located(name):
            items = list(islice(items_of_bytes(source, name, key, options.format), 2))
        return only_item(iter(items), name).read(options)
    if key is not None or options.format is not None:
        raise InputError(
            f"{'a format describes' if key is None else 'a key picks from'} a file, and no file was given"
        )
    if isinstance(source, Document):
        return _in_ring(source, options)
    with located(name):
        if isinstance(source, Scheme | LinearMap):
            return _of_subject(source, name, options)
        return settle(replace(read_lists(source, "lists"), in_memory=True), name, options)


def only_item(items: Iterator[Item], name: str) -> Item:
    """The one item of the file `name`."""
    first, *others = islice(items, 2)
    if others:
        with located(name):
            example = first.name.removeprefix(name)[1:-1]
            raise InputError(f"holds several schemes; pick one, as in --key {example!r}")
    return first


def _of_subject(subject: Scheme | LinearMap, name: str, options: ReadOptions) -> Document:
    maps = factor_maps(subject).values()
    if any(not 0 <= index < each.inputs for each in maps for row in each.rows for index, _ in row):
        raise InputError("a form names an input that its map does not have")
    tables = [Table(each.inputs, [collect(row) for row in each.rows]) for each in maps]
    shape = subject.shape if isinstance(subject, Scheme) else None
    draft = Draft("object", [tables], ring=subject.ring, claims=Claims(shape), is_product=shape is not None)
    return settle(replace(draft, ring_reason="the object is over it", in_memory=True), name, options)


def _in_ring(document: Document, options: ReadOptions) -> Document:
    if options.ring in (None, document.subject.ring) and not options.polynomial:
        return document
    with located(document.name):
        moved = _of_subject(document.subject, document.name, options)
    # A program over Z is one in every ring, but not the other way round.
    keeps_program = document.subject.ring is Ring.Z and not options.polynomial
    notes = tuple(dict.fromkeys(document.notes + moved.notes))
    moved = replace(document, subject=moved.subject, notes=notes, ring_reason=moved.ring_reason)
    return moved if keeps_program else replace(moved, circuits={}, conversions={})
