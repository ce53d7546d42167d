"""Exact arithmetic on maps, circuits and schemes. No I/O and no third-party imports."""

from prover.algebra.brent import BrentFailure, first_brent_failure
from prover.algebra.builder import CircuitBuilder, identity_circuit, in_sequence, naive_circuit
from prover.algebra.circuit import ZERO, Circuit, Gate, Wire
from prover.algebra.forms import (
    Coefficient,
    Form,
    Ring,
    combine,
    direction,
    exact,
    make_form,
    negate,
    quotient,
    scaled,
)
from prover.algebra.linear_map import LinearMap
from prover.algebra.model import Basis, Model
from prover.algebra.scheme import Scheme, Shape, Subject, factor_maps, stage_maps
from prover.algebra.stages import (
    Circuits,
    replayed_subject,
    row_scales,
    whole_stages,
    with_exact_rows,
    with_rows_scaled,
)
from prover.algebra.transposer import simplify, transpose

__all__ = [
    "ZERO",
    "Basis",
    "BrentFailure",
    "Circuit",
    "CircuitBuilder",
    "Circuits",
    "Coefficient",
    "Form",
    "Gate",
    "LinearMap",
    "Model",
    "Ring",
    "Scheme",
    "Shape",
    "Subject",
    "Wire",
    "combine",
    "direction",
    "exact",
    "factor_maps",
    "first_brent_failure",
    "identity_circuit",
    "in_sequence",
    "make_form",
    "naive_circuit",
    "negate",
    "quotient",
    "replayed_subject",
    "row_scales",
    "scaled",
    "simplify",
    "stage_maps",
    "transpose",
    "whole_stages",
    "with_exact_rows",
    "with_rows_scaled",
]
