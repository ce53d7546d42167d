"""The searches among which `LowerProver` shares its budget. Each states its bound in terms of the map."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from prover.algebra import Circuit, LinearMap, Model, Ring, simplify, transpose
from prover.bounds.lower.bases import Configuration, try_primes
from prover.bounds.lower.circuit import circuit_through, with_all_rows
from prover.bounds.lower.counting import count_by_degree, highest_count
from prover.bounds.lower.matrix import Coordinates, has_small_minors, in_own_basis, matrix_of, oriented
from prover.kernel import native

Evidence = dict[str, Any]

CHECKING_SECONDS = 5.0
"""What the Python checker needs for evidence that uses up an allowance of 1."""

_RATIONAL_SLOWDOWN = 2.0
"""How much longer it takes over the same evidence over Q."""

_MOST_DIRECTIONS = 150
"""For `rivals` and `exhaust`: a larger map all but always has a longer chain."""

_BYTES = 5e5
"""The size of splits that use up an allowance of 1. Their true burden is known only to their search."""

_STEP_SECONDS = 1e-3

_NAMING = ("loose", "flat", "zero")
"""The lists of vectors in evidence for a free basis."""


class Options(NamedTuple):
    """What all searches of one prover have in common."""

    model: Model
    seed: int
    hash_bits: int
    allowance: float


class Search:
    """A search that has nothing to try, and so the base of those that have."""

    def __init__(self, floor: int) -> None:
        self.floor = floor
        self.spent = 0.0

    @property
    def bound(self) -> int:
        """What `evidence()` proves."""
        return self.floor

    @property
    def searched(self) -> int:
        """At least `bound`, counting proofs too large to write down."""
        return self.bound

    @property
    def burden(self) -> float:
        """The share of the allowance that the evidence takes."""
        return 0.0

    def is_finished(self, known: int) -> bool:
        """Whether more budget would change nothing, for a prover that has the bound `known`."""
        return True

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        """Gives the steps spent."""
        return 0.0

    def evidence(self) -> Evidence:
        """As docs/reference/evidence.md specifies it."""
        return {"modulo2": False, "transposed": False, "excess": 0, "steps": []}

    def circuit(self) -> Circuit | None:
        """A shortest circuit, if the search met one."""
        return None


class Stored(Search):
    """Evidence from an earlier run, which a checker has accepted."""

    def __init__(self, linear_map: LinearMap, options: Options, evidence: Evidence) -> None:
        *_, floor = matrix_of(linear_map, options.model.basis, evidence["modulo2"], evidence["transposed"])
        super().__init__(floor + evidence["excess"])
        self._evidence = evidence
        self._burden = len(json.dumps(evidence)) / _BYTES / options.allowance

    @property
    def burden(self) -> float:
        return self._burden

    def evidence(self) -> Evidence:
        return self._evidence


class KernelSearch(Search):
    """The kernel's rules on a map or on its transpose, maybe mod 2, maybe after a step of rivals."""

    def __init__(
        self,
        linear_map: LinearMap,
        options: Options,
        modulo2: bool,
        transposed: bool,
        rivals: Sequence[Sequence[int]] = (),
    ) -> None:
        self.modulo2 = modulo2
        self.transposed = transposed
        self._original = linear_map
        self._matrix, model, floor = matrix_of(linear_map, options.model.basis, modulo2, transposed)
        self._head = [{"rivals": [[linear_map.inputs + row for row in rows] for rows in rivals]}] * bool(
            rivals
        )
        super().__init__(floor + len(self._head))
        given = _coordinates(self._matrix, model, [row for rows in rivals for row in rows])
        self.overflowed = given is None
        given = given or Coordinates(0, ())
        self._numbers = given.numbers
        # A checker's passes go over the columns of the map, of which the kernel may see fewer.
        share = min(1.0, _cells(given) / _cells(self._matrix)) / (_RATIONAL_SLOWDOWN if model.scales else 1)
        self._kernel = native().ExcessProver(
            given.inputs,
            given.rows,
            model.ring is Ring.GF2,
            options.seed,
            options.hash_bits,
            options.allowance * share,
            rational=model.scales,
            free_basis=model.free,
            unit=given.unit,
        )
        self._branches = not (model.scales or model.free)

    def resume(self, stored: Search) -> None:
        """Before the first run: go on from the chain of `stored`, and aim past its bound."""
        evidence = stored.evidence()
        alike = (evidence["modulo2"], evidence["transposed"]) == (self.modulo2, self.transposed)
        steps = evidence["steps"] if alike else []
        sets = [step.get("blocked") or step.get("loose") or step.get("flat", []) for step in steps]
        if self._numbers is not None:
            # A row of the basis has two numbers, and the kernel goes by the lower.
            place = {number: index for index, number in reversed(list(enumerate(self._numbers)))}
            sets = [[place[number] for number in each if number in place] for each in sets]
        flats = ["flat" in step for step in steps]
        self._kernel.resume(list(zip(sets, flats, strict=True)), max(0, stored.bound - self.floor))

    def advise(self, proved: int, emphasis: float) -> None:
        """As `LowerProver.advise`."""
        self._kernel.aim_past(max(0, proved - self.floor))
        self._kernel.emphasise_systematic(emphasis)

    @property
    def bound(self) -> int:
        return self.floor + int(self._kernel.excess)

    @property
    def searched(self) -> int:
        return self.floor + int(self._kernel.searched)

    @property
    def burden(self) -> float:
        return float(self._kernel.burden)

    def is_finished(self, known: int) -> bool:
        return bool(self._kernel.finished)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        spent = float(self._kernel.run(steps, seconds, min(stop_at - self.floor, 2**30)))
        self.overflowed |= self._kernel.overflowed
        return spent

    def evidence(self) -> Evidence:
        proof = self._kernel.evidence()
        if self._numbers is not None:
            proof["steps"] = [*self._head, *_renumbered(proof["steps"], self._numbers)]
        excess = self._kernel.excess + len(self._head)
        return {"modulo2": self.modulo2, "transposed": self.transposed, "excess": excess, **proof}

    def circuit(self) -> Circuit | None:
        auxiliaries = self._kernel.auxiliaries() if self._branches and not self.modulo2 else None
        if auxiliaries is None:
            return None
        circuit = circuit_through(self._matrix, auxiliaries)
        if not self.transposed:
            return circuit
        return with_all_rows(transpose(simplify(circuit, self._matrix.ring)), self._original)


class BasisSearch(Search):
    """Tries `prime` and `exhaust`, and hands rivals to `on_rivals`, as a chain can follow those."""

    def __init__(
        self, linear_map: LinearMap, options: Options, on_rivals: Callable[[list[list[int]]], None]
    ) -> None:
        super().__init__(options.model.floor(linear_map))
        self._affordable = CHECKING_SECONDS * options.allowance
        self._seconds = self._proof_seconds = 0.0
        self._gain = 0
        self._steps: list[Evidence] = []
        self._primes_tried = linear_map.ring is not Ring.Z
        self._work: Iterator[float] | None = self._search(oriented(linear_map, False)[0], options, on_rivals)

    @property
    def bound(self) -> int:
        return self.floor + self._gain

    @property
    def burden(self) -> float:
        return self._proof_seconds / self._affordable

    def is_finished(self, known: int) -> bool:
        return self._work is None or (self._primes_tried and known >= self.floor + 2)

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        deadline, began = time.monotonic() + seconds, self._seconds
        for piece in self._work or ():
            self._seconds += piece
            spent = (self._seconds - began) / _STEP_SECONDS
            if self._seconds > self._affordable:
                break
            if spent >= steps or self.bound >= stop_at or time.monotonic() >= deadline:
                return spent
        self._work = None
        return (self._seconds - began) / _STEP_SECONDS

    def evidence(self) -> Evidence:
        return {**super().evidence(), "excess": self._gain, "steps": self._steps}

    def _offer(self, step: Evidence, gain: int) -> None:
        if gain > self._gain:
            self._gain, self._steps, self._proof_seconds = gain, [step], self._seconds

    def _search(
        self, matrix: LinearMap, options: Options, on_rivals: Callable[[list[list[int]]], None]
    ) -> Iterator[float]:
        if not has_small_minors(matrix) or matrix.rank * _cells(matrix) > 1e8 * options.allowance:
            return
        if not self._primes_tried:
            yield from try_primes(matrix, lambda prime, loss: self._offer({"prime": prime}, loss))
            self._primes_tried = True
        if len(matrix.directions) > _MOST_DIRECTIONS:
            return
        rows = Configuration(matrix)
        yield from rows.list_triangles()
        yield from rows.find_rivals(options.seed, on_rivals)
        if (yield from rows.needs_one()):
            self._offer({"exhaust": 1}, 1)
            if (yield from rows.needs_two()):
                self._offer({"exhaust": 2}, 2)


class CountSearch(Search):
    """Counts by degree, on a map or on its transpose."""

    def __init__(self, linear_map: LinearMap, options: Options, transposed: bool) -> None:
        matrix, _, floor = matrix_of(linear_map, options.model.basis, False, transposed)
        super().__init__(floor)
        self._transposed, self._gain, self._seconds = transposed, 0, 0.0
        self._affordable = CHECKING_SECONDS * options.allowance
        self._hope = floor + highest_count(matrix)
        self._work: Iterator[float] | None = count_by_degree(matrix, self._offer)

    @property
    def bound(self) -> int:
        return self.floor + self._gain

    @property
    def burden(self) -> float:
        return self._seconds / self._affordable

    def is_finished(self, known: int) -> bool:
        return self._work is None or known >= self._hope

    def run(self, steps: float, seconds: float, stop_at: int) -> float:
        deadline, began = time.monotonic() + seconds, self._seconds
        for piece in self._work or ():
            self._seconds += piece
            if self._seconds - began >= steps * _STEP_SECONDS or time.monotonic() >= deadline:
                break
        else:
            self._work = None
        return (self._seconds - began) / _STEP_SECONDS

    def evidence(self) -> Evidence:
        steps = [{"count": self._gain}] * bool(self._gain)
        return {"modulo2": False, "transposed": self._transposed, "excess": self._gain, "steps": steps}

    def _offer(self, gain: int) -> None:
        self._gain = gain


def largest_coefficient(rows: Sequence[Sequence[tuple[int, Any]]]) -> Any:
    """In absolute value."""
    return max((abs(value) for row in rows for _, value in row), default=0)


def _cells(matrix: LinearMap | Coordinates) -> int:
    """What one pass costs a checker."""
    return (matrix.inputs + len(matrix.rows) + 20) * (matrix.inputs + 32)


def _coordinates(matrix: LinearMap, model: Model, zero: Sequence[int]) -> Coordinates | None:
    """None where the numbers are too large for the kernel or for a checker."""
    if (model.scales or model.free) and model.ring is not Ring.GF2 and not has_small_minors(matrix):
        return None
    given = in_own_basis(matrix, zero) if model.free else Coordinates(matrix.inputs, matrix.rows)
    most = 2**63 - 1 if model.scales else native().ExcessProver.largest_coefficient
    return given if given and max(given.unit, largest_coefficient(given.rows)) <= most else None


def _renumbered(node: Any, numbers: Sequence[int]) -> Any:
    if isinstance(node, list):
        return [_renumbered(each, numbers) for each in node]
    if not isinstance(node, dict):
        return node
    return {
        name: [numbers[each] for each in value] if name in _NAMING else _renumbered(value, numbers)
        for name, value in node.items()
    }
