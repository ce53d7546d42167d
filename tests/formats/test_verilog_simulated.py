"""Every random module that is read must simulate as its map."""

import os
import random
import shutil

import pytest

from prover.algebra import Ring, Scheme
from prover.errors import InputError
from tests.formats.random_verilog import of_adders, of_xors, random_unit, random_values, simulate
from tests.formats.samples import read_text

ROUNDS = int(os.environ.get("VERILOG_ROUNDS", 250))
pytestmark = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog (iverilog)")


def document_of(unit):
    """Without a ring, unless the module is refused for its free constants alone."""
    try:
        return read_text(unit.text)
    except InputError as error:
        return read_text(unit.text, ring="Z") if "--ring Q" in str(error) else None


def mapped(unit, document, values):
    """The outputs that the map gives, by the names of the ports."""
    interface, notes, inputs = document.interface, " ".join(document.notes), []
    for name, index in interface.inputs:
        value, width = values[name], unit.widths[name]
        is_signed = unit.signed[name] != (f"'{name}' is extended with" in notes)
        inputs.append(
            value >> int(index[1:-1]) & 1 if index else value - (is_signed * (value >> width - 1) << width)
        )
    outputs = {}
    for (name, index), row in zip(interface.outputs, document.subject.rows, strict=True):
        total = sum(factor * inputs[at] for at, factor in row)
        if document.subject.ring is Ring.GF2:
            outputs[name] = outputs.get(name, 0) + (total % 2 << int(index[1:-1]))
        else:
            assert all(abs(factor) <= 2 ** (unit.widths[name[0]] - 1) for _, factor in row), unit.text
            outputs[name] = total % 2 ** unit.widths[name[0]]
    return outputs


@pytest.mark.parametrize(("expression", "ring"), [(of_xors, Ring.GF2), (of_adders, Ring.Z)])
def test_a_module_that_is_read_simulates_as_its_map(tmp_path, expression, ring):
    rng = random.Random(ROUNDS)
    units = [random_unit(rng, expression) for _ in range(ROUNDS)]
    documents = [(unit, document) for unit in units if (document := document_of(unit))]
    documents = [(unit, document) for unit, document in documents if not isinstance(document.subject, Scheme)]
    assert sum(document.subject.ring is ring for _, document in documents) > ROUNDS // 5
    cases = [(unit, random_values(rng, unit)) for unit, _ in documents]
    for (unit, document), (_, values), shown in zip(documents, cases, simulate(tmp_path, cases), strict=True):
        for given, seen in zip(values, shown, strict=True):
            for name, value in mapped(unit, document, given).items():
                assert int(seen[name]) % 2 ** unit.widths[name[0]] == value, unit.text
