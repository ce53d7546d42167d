"""The columns that `elimination` works on, in whole numbers: a `Fraction` costs thirty times as much."""

import math
from collections.abc import Iterable
from typing import Protocol, Self

Terms = Iterable[tuple[int, int]]


class Column(Protocol):
    """Whole entries, by key."""

    def __getitem__(self, key: int) -> int: ...

    def __len__(self) -> int: ...

    def lead(self) -> int:
        """The largest key of an entry that is not zero, or -1."""

    def terms(self) -> Terms:
        """The entries that are not zero, in any order."""

    def reduce(self, key: int, pivot: Self) -> int:
        """Makes the entry at `key` as small as the ring allows. Gives the work, in updates."""


class Bits:
    """Mod 2."""

    def __init__(self, terms: Terms) -> None:
        self._bits = sum([1 << key for key, value in terms if value & 1])

    def __getitem__(self, key: int) -> int:
        return self._bits >> key & 1

    def __len__(self) -> int:
        return self._bits.bit_count()

    def lead(self) -> int:
        return self._bits.bit_length() - 1

    def terms(self) -> Terms:
        bits = self._bits
        while bits:
            yield (key := bits.bit_length() - 1), 1
            bits ^= 1 << key

    def reduce(self, key: int, pivot: Self) -> int:
        self._bits ^= pivot._bits
        return 1 + key // 2048


class Integers:
    """Over Z, where a reduction is a step of Euclid's algorithm and may leave a remainder."""

    def __init__(self, terms: Terms) -> None:
        self._entries = dict(terms)

    def __getitem__(self, key: int) -> int:
        return self._entries.get(key, 0)

    def __len__(self) -> int:
        return len(self._entries)

    def lead(self) -> int:
        return max(self._entries, default=-1)

    def terms(self) -> Terms:
        return self._entries.items()

    def reduce(self, key: int, pivot: Self) -> int:
        entry, lead = self[key], pivot[key]
        times, rest = divmod(entry, lead)
        # A tie leaves the entry as it is, or the smaller multiple.
        return self._subtract(times + (2 * abs(rest) + (times < 0) > abs(lead)), pivot)

    def _subtract(self, times: int, pivot: Self) -> int:
        if not times:
            return 1
        entries = self._entries
        for key, value in pivot._entries.items():
            if rest := entries.pop(key, 0) - times * value:
                entries[key] = rest
        return len(pivot) * (1 + times.bit_length() // 128)


class Multiples(Integers):
    """Over Q: any whole multiple of a column stands for it."""

    def reduce(self, key: int, pivot: Self) -> int:
        entry, lead = self[key], pivot[key]
        if entry % lead == 0:
            return self._subtract(entry // lead, pivot)
        common = math.gcd(entry, lead)
        scale = lead // common
        self._entries = {at: scale * value for at, value in self._entries.items()}
        work = self._subtract(entry // common, pivot)
        if (content := math.gcd(*self._entries.values())) > 1:
            self._entries = {at: value // content for at, value in self._entries.items()}
        return work + len(self) * (2 + scale.bit_length() // 32)


class Residues(Integers):
    """Modulo a prime."""

    def __init__(self, terms: Terms, prime: int) -> None:
        super().__init__((key, value % prime) for key, value in terms if value % prime)
        self._prime = prime

    def reduce(self, key: int, pivot: Self) -> int:
        entries, prime = self._entries, self._prime
        times = self[key] * pow(pivot[key], -1, prime) % prime
        for at, value in pivot._entries.items():
            if rest := (entries.pop(at, 0) - times * value) % prime:
                entries[at] = rest
        return len(pivot)
