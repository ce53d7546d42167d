"""The statements, in every model, are the circuits: the same values, additions and scalings."""

import re
from fractions import Fraction

import pytest

from prover.algebra import Circuit, Gate, Ring, Wire, with_rows_scaled
from prover.errors import ReplayError
from prover.writers.equations import equations
from prover.writers.notation import Notation
from prover.writers.program import Scaling, make_program, operands
from tests.schemes import strassen
from tests.writers.listings import assert_computes
from tests.writers.subjects import circuits_of, in_free_basis, programs, with_scale_moved


def statements(program):
    return [each for section in program.sections for each in section.statements]


def test_the_statements_compute_the_subject_and_so_do_the_cores_their_own():
    for whole in programs(range(25)):
        for program in (whole, whole.core):
            assert_computes(program, [(each.name, Notation().value(each)) for each in statements(program)])


def test_each_gate_and_each_scaled_value_is_one_statement():
    for program in programs(range(25)):
        for key, (circuit, _, _) in program.parts.items():
            stage = program.stages[key]
            assert (len(stage.additions), len(stage.scalings)) == (circuit.cost, circuit.scalings)
        assert {term.sign for each in statements(program) for term in operands(each)} <= {1, -1}


def test_equations_compute_the_subject_with_no_operation_more():
    for program in programs(range(25)):
        lines = re.findall(r"^(\w+) = (.*)", equations(program), re.M)
        assert_computes(program, lines)
        sums = " ".join(value for _, value in lines)
        circuits = [part.circuit for part in program.parts.values()]
        assert len(re.findall(" [+-] ", sums)) == sum(each.cost for each in circuits)
        assert len(re.findall(r"\d\*\w+(?:/\d+)?|\w/\d", sums)) == sum(each.scalings for each in circuits)


def test_a_scaled_value_feeds_many_gates_and_a_constant_takes_a_sign():
    half = Fraction(1, 2)
    gates = (Gate(half, 0, 1, 1), Gate(1, 1, -half, 0))
    circuit = Circuit(2, gates, (Wire(1, 2), Wire(1, 3), Wire(-3, 3)))
    program = make_program(circuit.replay(Ring.Q), {"F": circuit})
    shared, negated = program.stages["F"].scalings
    assert (abs(shared.factor), shared.source, negated) == (half, "x1", Scaling("y3", -3, "y2"))
    assert program.title.endswith("over Q: 2 additions + 2 scalings")


def test_the_title_keeps_the_core_and_the_conversions_apart():
    cores, conversions = in_free_basis(strassen(), 0)
    program = make_program(strassen(), cores, conversions=conversions)
    cost = sum(each.cost for each in cores.values())
    assert f"free basis: 7 multiplications, {cost} additions in the core, 9 additions to" in program.title
    assert "".join(section.key for section in program.sections) == "ABUVMWC"


def test_scale_that_does_not_cancel_is_refused():
    scheme = strassen(Ring.Q)
    moved = with_scale_moved(scheme, circuits_of(scheme), 1)
    make_program(scheme, moved)
    with pytest.raises(ReplayError, match="do not compute the scheme"):
        make_program(scheme, moved | {"U": with_rows_scaled("U", moved["U"], (2, 1, 1, 1, 1, 1, 1))})
    with pytest.raises(ReplayError, match="for U does not compute"):
        make_program(scheme, {"U": moved["U"]})


def test_a_wrong_conversion_is_refused():
    cores, conversions = in_free_basis(strassen(), 0)
    with pytest.raises(ReplayError, match="for V does not compute"):
        make_program(strassen(), cores, conversions=conversions | {"V": conversions["U"]})
