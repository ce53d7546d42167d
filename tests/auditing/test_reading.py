"""The options of reading are checked once, and reach every kind of item."""

import pytest

from prover.algebra import Ring
from prover.auditing.sources import Reading
from prover.formats import Item, ReadOptions


def test_options_are_not_parsed_again_for_an_item(monkeypatch):
    reading = Reading.of(polynomial="0x7")
    monkeypatch.setattr(ReadOptions, "of", lambda **_: pytest.fail("parsed again"))
    subject = reading.document(Item("matrix", (("", b"1 2\n2 3\n"),))).subject
    assert (subject.ring, subject.inputs) == (Ring.GF2, 4)


def test_a_name_of_the_catalogue_keeps_its_orientation_and_credit():
    document, _ = Reading.of("Q").only("3x2x2")
    assert (document.subject.shape, document.subject.ring) == ((3, 2, 2), Ring.Q)
    assert document.notes[-1].startswith("from the catalogue; credit: ")
