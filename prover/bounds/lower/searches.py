"""The searches among which `LowerProver` shares its budget. Each states its bound in terms of the map."""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from prover.algebra import Circuit, LinearMap, Model, Ring, simplify, transpose
from prover.bounds.lower.allowance import CHECKING_SECONDS, Size, slowdown
from prover.bounds.lower.bases import Configuration, try_primes
from prover.bounds.lower.circuit import circuit_through
from prover.bounds.lower.counting import count_by_degree, highest_count
from prover.bounds.lower.matrix import Coordinates, for_kernel, has_small_minors, matrix_of
from prover.bounds.lower.reduced import Evidence as Evidence
from prover.bounds.lower.reduced import Numbering, Reduced
from prover.kernel import native

_MOST_DIRECTIONS = 150
"""For `rivals` and `exhaust`: a larger map all but always has a longer chain."""

_BYTES = 5e5
"""The size of splits that use up an allowance of 1. Their true burden is known only to their search."""

_STEP_SECONDS = 1e-3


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
        reduced: Reduced,
        options: Options,
        modulo2: bool,
        transposed: bool,
        rivals: Sequence[Sequence[int]] = (),
    ) -> None:
        self.modulo2 = modulo2
        self.transposed = transposed
        self._reduced = reduced = reduced.modulo2 if modulo2 else reduced
        self._matrix, floor = reduced.oriented(transposed)
        model, whole = reduced.model, reduced.whole
        lists = [[whole.inputs + reduced.rows[row][0] for row in rows] for rows in rivals]
        self._head = [{"rivals": lists}] * bool(rivals)
        super().__init__(floor + len(self._head))
        given = for_kernel(self._matrix, model, [row for rows in rivals for row in rows])
        self.overflowed = given is None
        given = given or Coordinates(0, ())
        self._numbering = Numbering(reduced, transposed, given.numbers)
        # Only a checker's limits go by the whole map, so nothing else lets padding change the search.
        most, idle = Size.of(whole, transposed).most_passes, len(self._numbering.idle)
        in_time = CHECKING_SECONDS * options.allowance / Size.of(reduced.map, transposed).pass_seconds(model)
        self._branches = not (model.scales or model.free) and 2 * idle < most
        self._kernel = native().ExcessProver(
            given.inputs,
            given.rows,
            model.ring is Ring.GF2,
            options.seed,
            options.hash_bits,
            options.allowance / slowdown(model),
            rational=model.scales,
            free_basis=model.free,
            unit=given.unit,
            passes=min(in_time, most - idle * self._branches),
        )
        if not self._branches:
            self._kernel.forbid_branching()

    def resume(self, stored: Search) -> None:
        """Before the first run: go on from the chain of `stored`, and aim past its bound."""
        evidence = stored.evidence()
        alike = (evidence["modulo2"], evidence["transposed"]) == (self.modulo2, self.transposed)
        steps = evidence["steps"] if alike else []
        sets = [step.get("blocked") or step.get("loose") or step.get("flat", []) for step in steps]
        sets = self._numbering.read(sets)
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
        proof = self._numbering.written(self._kernel.evidence())
        proof["steps"][:0] = self._head
        excess = self._kernel.excess + len(self._head)
        return {"modulo2": self.modulo2, "transposed": self.transposed, "excess": excess, **proof}

    def circuit(self) -> Circuit | None:
        auxiliaries = self._kernel.auxiliaries() if self._branches and not self.modulo2 else None
        if auxiliaries is None:
            return None
        circuit = circuit_through(self._matrix, auxiliaries)
        if self.transposed:
            circuit = transpose(simplify(circuit, self._matrix.ring))
        return self._reduced.whole_circuit(circuit)


class BasisSearch(Search):
    """Tries `prime` and `exhaust`, and hands rivals to `on_rivals`, as a chain can follow those."""

    def __init__(
        self, reduced: Reduced, options: Options, on_rivals: Callable[[list[list[int]]], None]
    ) -> None:
        matrix, floor = reduced.oriented(False)
        super().__init__(floor)
        most = Size.of(reduced.whole, False).most_passes * Size.of(matrix, False).pass_seconds(reduced.model)
        self._affordable = min(CHECKING_SECONDS * options.allowance, most)
        self._seconds = self._proof_seconds = 0.0
        self._gain = 0
        self._steps: list[Evidence] = []
        self._primes_tried = matrix.ring is not Ring.Z
        self._work: Iterator[float] | None = self._search(matrix, options, on_rivals)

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
        change_of_basis = matrix.inputs * Size.of(matrix, False).pass_seconds(options.model)
        if not has_small_minors(matrix) or change_of_basis > self._affordable / 5:
            return
        if not self._primes_tried:
            yield from try_primes(matrix, lambda prime, loss: self._offer({"prime": prime}, loss))
            self._primes_tried = True
        if len(matrix.rows) > _MOST_DIRECTIONS or not (rows := Configuration.of(matrix)):
            return
        yield len(matrix.rows) * rows.pass_seconds
        yield from rows.find_rivals(options.seed, on_rivals)
        if (yield from rows.needs_one()):
            self._offer({"exhaust": 1}, 1)
            if (yield from rows.needs_two()):
                self._offer({"exhaust": 2}, 2)


class CountSearch(Search):
    """Counts by degree, on a map or on its transpose."""

    def __init__(self, reduced: Reduced, options: Options, transposed: bool) -> None:
        matrix, floor = reduced.oriented(transposed)
        super().__init__(floor)
        self._transposed, self._gain, self._seconds = transposed, 0, 0.0
        self._affordable = CHECKING_SECONDS * options.allowance
        size = Size.of(reduced.whole, transposed)
        is_checked = 3 * len(matrix.rows) + size.inputs <= size.most_passes
        self._hope = floor + is_checked * highest_count(matrix, size.inputs - matrix.inputs)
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
