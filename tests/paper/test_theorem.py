import hashlib
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest
from dratify import check_proof, parse_dimacs

from prover.errors import FalseClaimError
from prover.paper.certificate import certificate_text
from prover.paper.factor_proof import factor_lines
from prover.paper.source import CITATION
from prover.paper.tensor import cn122
from prover.paper.theorem import prove_theorem
from tests.schemes import classical, shuffled

ROOT = Path(__file__).resolve().parents[2]
PUBLISHED_SHA256 = "91c36b1165a71d4ba78cd8eb9c51ef9666d05e9162fdef5cba28d1d697a17dff"


@pytest.fixture(scope="module")
def theorem():
    return prove_theorem(cn122())


def test_the_certificate_is_the_published_and_the_committed_one(theorem):
    data = certificate_text(theorem, CITATION).encode()
    assert hashlib.sha256(data).hexdigest() == PUBLISHED_SHA256
    assert data == (ROOT / "certificates/cn122.json").read_bytes()


def test_the_certificate_equals_the_authors_file(theorem, shared):
    assert (
        certificate_text(theorem, CITATION).encode() == (shared / "data/paper/certificate.json").read_bytes()
    )


def test_the_gates_are_the_program_of_section_4(theorem, shared):
    tex = re.sub(r"[_{}]", "", (shared / "data/paper/paper.tex").read_text())
    section = tex[tex.index("Complete straight-line program") : tex.index("The rank-23 certificate")]
    printed = dict(re.findall(r"\b([uvwMC]\d+)=([-+\w]+)", section))
    shown = "\n".join(line for name in "UVW" for line in factor_lines(name, theorem))
    ours = dict(re.findall(r"\b([uvwLRC]\d+)=([-+\w]+)", shown.replace(" ", "")))
    products = {f"M{row}": ours.pop(f"L{row}") + ours.pop(f"R{row}") for row in range(23)}
    assert len(printed) == 55 + 23 + 9
    assert ours | products == printed


@pytest.mark.parametrize("name", "UVW")
def test_the_committed_formula_is_current_and_its_proof_checks(theorem, name):
    formula = (ROOT / f"encodings/{name}.cnf").read_text()
    assert formula == theorem.factors[name].method.encoding.dimacs(name)
    assert check_proof(parse_dimacs(formula), (ROOT / f"encodings/{name}.drat").read_text()).ok


def test_the_proof_does_not_depend_on_the_order_or_signs_of_the_products():
    theorem = prove_theorem(shuffled(cn122(), random.Random(5)))
    assert (theorem.lower, theorem.upper) == (55, 55)


def test_a_tensor_that_does_not_multiply_proves_nothing():
    scheme = cn122()
    with pytest.raises(FalseClaimError, match="does not multiply"):
        prove_theorem(replace(scheme, u=scheme.v))


def test_a_reachable_floor_is_not_reported_as_refuted():
    with pytest.raises(FalseClaimError, match="cost of U"):
        prove_theorem(classical(3, 3, 3))
