"""Exact arithmetic on maps, circuits and schemes. No I/O and no third-party imports."""

from prover.algebra.brent import BrentFailure, first_brent_failure
from prover.algebra.builder import CircuitBuilder, naive_circuit
from prover.algebra.circuit import ZERO, Circuit, Gate, Wire
from prover.algebra.forms import Form, Ring, combine, direction, make_form, negate
from prover.algebra.linear_map import LinearMap
from prover.algebra.scheme import Scheme, Shape, Subject, factor_maps, stage_maps
from prover.algebra.transposer import simplify, transpose

__all__ = [
    "ZERO",
    "BrentFailure",
    "Circuit",
    "CircuitBuilder",
    "Form",
    "Gate",
    "LinearMap",
    "Ring",
    "Scheme",
    "Shape",
    "Subject",
    "Wire",
    "combine",
    "direction",
    "factor_maps",
    "first_brent_failure",
    "make_form",
    "naive_circuit",
    "negate",
    "simplify",
    "stage_maps",
    "transpose",
]
