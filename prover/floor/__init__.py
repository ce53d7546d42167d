"""The paper's method for any linear map: is there a circuit of d(F) gates, or of one more?"""

from prover.floor.closure import Closure, close
from prover.floor.derivations import Derivation, DerivationGraph
from prover.floor.encoding import FloorEncoding
from prover.floor.method import FloorProof, prove_floor
from prover.floor.schedule import AuxiliarySchedule, circuit_of, find_auxiliary
from prover.floor.solver import SatAnswer, solve

__all__ = [
    "AuxiliarySchedule",
    "Closure",
    "Derivation",
    "DerivationGraph",
    "FloorEncoding",
    "FloorProof",
    "SatAnswer",
    "circuit_of",
    "close",
    "find_auxiliary",
    "prove_floor",
    "solve",
]
