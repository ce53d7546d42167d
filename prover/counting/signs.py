"""Lifts a program mod 2 to Z, by choosing its signs.

A sign is 1 + 2x mod 4, and the scheme's tensor is multilinear in the signs. So mod 4 the Brent identities are
linear in the x over GF(2). Every lift solves that system, and a solution is kept only if it holds over Z.
"""

import random
from itertools import count

import numpy as np

from prover.algebra import (
    Circuit,
    Gate,
    Ring,
    Scheme,
    first_brent_failure,
    replayed_subject,
    whole_stages,
)
from prover.auditing.programs import Programs
from prover.cataloguing.records import largest_coefficient

_SOLUTIONS_TRIED = 16


def with_signs(scheme: Scheme, programs: Programs, rng: random.Random) -> tuple[Scheme, Programs] | None:
    """A scheme over Z that is `scheme` mod 2, with the same gates. A ternary one is preferred."""
    circuits = (*programs.circuits.values(), *programs.conversions.values())
    signs = sum(each.cost + len(each.outputs) for each in circuits)

    def lift(negated: int) -> tuple[Scheme, Programs]:
        signed = _signed(programs, negated)
        lifted = replayed_subject(scheme.over(Ring.Z), whole_stages(signed.circuits, signed.conversions))
        assert isinstance(lifted, Scheme)
        return lifted, signed

    # The identities ask for 0 or 1, so bit 1 of every sum must be cleared.
    errors = _errors_mod_4(lift(0)[0])
    solutions = _solutions([_errors_mod_4(lift(1 << sign)[0]) ^ errors for sign in range(signs)], errors)
    if solutions is None:
        return None
    solution, homogeneous = solutions
    found = []
    for _ in range(_SOLUTIONS_TRIED):
        if first_brent_failure((lifted := lift(solution))[0]) is None:
            found.append(lifted)
        for each in homogeneous:
            solution ^= each * rng.getrandbits(1)
    return min(found, key=lambda each: largest_coefficient(each[0]), default=None)


def _signed(programs: Programs, negated: int) -> Programs:
    """A bit for each gate's right operand, and for each output. They make up for the left operand's sign."""
    signs = (1 - 2 * (negated >> bit & 1) for bit in count())

    def signed(circuit: Circuit) -> Circuit:
        gates = tuple(Gate(1, each.left, next(signs), each.right) for each in circuit.gates)
        return Circuit(circuit.inputs, gates, tuple(wire.times(next(signs)) for wire in circuit.outputs))

    cores = {name: signed(each) for name, each in programs.circuits.items()}
    return Programs(cores, {name: signed(each) for name, each in programs.conversions.items()})


def _errors_mod_4(scheme: Scheme) -> int:
    """A bit for each Brent identity that fails mod 4. All hold mod 2."""
    assert scheme.shape
    factors = (np.array(each.dense(), dtype=object) % 4 for each in (scheme.u, scheme.v, scheme.w))
    tensor = np.einsum("ra,rb,rc->abc", *(each.astype(np.int64) for each in factors))
    return int.from_bytes(np.packbits(tensor >> 1 & 1).tobytes())


def _solutions(columns: list[int], wanted: int) -> tuple[int, list[int]] | None:
    """A set of columns that sums to `wanted` mod 2, and a basis of the sets that sum to zero."""
    pivots: dict[int, tuple[int, int]] = {}

    def reduced(value: int, chosen: int) -> tuple[int, int]:
        while pivot := pivots.get(value.bit_length()):
            value, chosen = value ^ pivot[0], chosen ^ pivot[1]
        return value, chosen

    homogeneous = []
    for number, column in enumerate(columns):
        value, chosen = reduced(column, 1 << number)
        if value:
            pivots[value.bit_length()] = value, chosen
        else:
            homogeneous.append(chosen)
    rest, solution = reduced(wanted, 0)
    return None if rest else (solution, homogeneous)
