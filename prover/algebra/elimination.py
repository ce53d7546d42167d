"""The one elimination: sparse, exact, and in every ring. Ranks, inverses and changes of basis come from it.

It works on columns, as a factor map has few of them, and takes its pivots from the shortest rows, which
cause the least fill. FLINT's dense matrices take five to eight times as long on large factor maps.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from prover.algebra.columns import Bits, Column, Integers, Multiples, Residues, Terms
from prover.algebra.forms import Coefficient, Form, Ring, cleared, quotient


class Echelon:
    """F T = E for the matrix F of `rows`. T is invertible in the ring, and E has a pivot in each column that
    is not zero. Over a field a `reduced` E has nothing else in a pivot's row.

    Pivots are taken from the rows `first` before any other. With `prime`, the whole numbers of F are read
    modulo it. `reduced` is needed for `columns` and `change`. Call `finish`, or run through `steps`.
    """

    def __init__(
        self,
        rows: Sequence[Form],
        inputs: int,
        ring: Ring,
        *,
        reduced: bool = False,
        first: Sequence[int] = (),
        prime: int = 0,
    ) -> None:
        self.pivots: dict[int, int] = {}
        """The row of each column's pivot, in the order of the elimination."""
        self._inputs, self._reduced = inputs, reduced
        # A column's keys are those of T, and above them the rows, with the first to be eliminated highest.
        order = dict.fromkeys([*first, *sorted(range(len(rows)), key=lambda row: len(rows[row]))])
        self._rows = list(order)[::-1]
        self._keys = {row: key for key, row in enumerate(self._rows, inputs)}
        columns: list[list[tuple[int, Coefficient]]] = [[(index, 1)] * reduced for index in range(inputs)]
        for row, key in self._keys.items():
            for index, value in rows[row]:
                columns[index].append((key, value))
        self._column = _kind(ring, prime)
        self._columns = [self._column(cleared(each)[1] if ring is Ring.Q else each) for each in columns]

    def steps(self) -> Iterator[int]:
        """Eliminates, and yields the work of each piece, in updates of small entries."""
        columns, led = self._columns, defaultdict(list)
        for index, column in enumerate(columns):
            led[column.lead()].append(index)
        for row, key in reversed(self._keys.items()):
            holders = led.pop(key, [])
            while len(holders) > 1:
                chosen = min(holders, key=lambda each: (abs(columns[each][key]), len(columns[each]), each))
                others, holders = [each for each in holders if each != chosen], [chosen]
                yield sum([columns[each].reduce(key, columns[chosen]) for each in others])
                for each in others:
                    lead = columns[each].lead()
                    (holders if lead == key else led[lead]).append(each)
            if holders:
                earlier = [columns[each] for each in self.pivots] if self._reduced else []
                yield sum([each.reduce(key, columns[holders[0]]) for each in earlier if each[key]])
                self.pivots[holders[0]] = row

    def finish(self) -> "Echelon":
        """With all steps done."""
        for _ in self.steps():
            pass
        return self

    def columns(self) -> tuple[Form, ...]:
        """Those of E, in whole numbers."""
        start = self._inputs
        return tuple(
            tuple(sorted((self._rows[key - start], value) for key, value in column.terms() if key >= start))
            for column in self._columns
        )

    def change(self) -> tuple[Form, ...]:
        """The columns of T, in whole numbers."""
        return tuple(
            tuple(sorted(term for term in column.terms() if term[0] < self._inputs))
            for column in self._columns
        )

    def solved(self) -> tuple[Form, ...]:
        """Over a field: each input as a form in the rows with a pivot, once the spare inputs are zero."""
        forms: list[list[tuple[int, Coefficient]]] = [[] for _ in range(self._inputs)]
        change = self.change()
        for index, row in sorted(self.pivots.items(), key=lambda pair: pair[1]):
            lead = self._columns[index][self._keys[row]]
            for at, value in change[index]:
                forms[at].append((row, quotient(value, lead)))
        return tuple(map(tuple, forms))

    def spans(self, entries: Terms) -> bool:
        """Over a field: whether the column with these whole entries, by row, is a combination of F's."""
        column = self._column([(self._keys[row], value) for row, value in entries])
        led = {self._keys[row]: self._columns[index] for index, row in self.pivots.items()}
        while (key := column.lead()) in led:
            column.reduce(key, led[key])
        return key < self._inputs


def field_of(ring: Ring) -> Ring:
    """Where ranks are taken and equations solved."""
    return Ring.Q if ring is Ring.Z else ring


def rank_of(forms: Sequence[Form], ring: Ring) -> int:
    """The dimension of the span of `forms`, over GF(2) or else over Q."""
    inputs = 1 + max((form[-1][0] for form in forms if form), default=-1)
    return len(Echelon(forms, inputs, field_of(ring)).finish().pivots)


def inverse_of(rows: Sequence[Form], ring: Ring) -> tuple[Form, ...] | None:
    """The rows of the inverse of a square matrix, or None where the ring holds no inverse."""
    echelon = Echelon(rows, len(rows), field_of(ring), reduced=True).finish()
    if len(echelon.pivots) < len(rows):
        return None
    inverse = echelon.solved()
    return inverse if all(ring.holds(value) for row in inverse for _, value in row) else None


def _kind(ring: Ring, prime: int) -> Callable[[Any], Column]:
    if ring is Ring.GF2 or prime == 2:
        return Bits
    return partial(Residues, prime=prime) if prime else Multiples if ring is Ring.Q else Integers
