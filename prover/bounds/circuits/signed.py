"""The circuit search over Z and GF(2). Its circuits have not been replayed yet."""

from prover.algebra import Circuit, LinearMap
from prover.bounds.circuits.kernels import signed_kernel
from prover.errors import LimitError
from prover.kernel.programs import from_program

_COEFFICIENT_BITS = 62


class SignedEngine:
    """Over Z or GF(2)."""

    may_fail = False
    """Whether a circuit that is wrong, or longer than `cost`, is to be expected now and then."""
    is_signed = True
    """Whether the best program has signs alone in its gates."""

    def __init__(
        self, linear_map: LinearMap, seed: int, start: Circuit | None, free: bool, depth: int | None = None
    ) -> None:
        if any(abs(value.numerator) >> _COEFFICIENT_BITS for row in linear_map.rows for _, value in row):
            raise LimitError(f"the circuit search takes coefficients under 2^{_COEFFICIENT_BITS}")
        self.kernel = signed_kernel(linear_map, seed, start, free, depth)

    @property
    def cost(self) -> int:
        """Of the best program."""
        return int(self.kernel.cost)

    @property
    def moves(self) -> int:
        """How many have been tried."""
        return int(self.kernel.moves)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Gives the steps spent."""
        return float(self.kernel.run(steps, seconds, stop_at))

    def circuit(self) -> Circuit:
        """The best program."""
        return from_program(self.kernel.best())
