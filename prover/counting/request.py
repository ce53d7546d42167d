"""What a census is asked to do."""

from dataclasses import dataclass, replace
from typing import Any, Self

from prover.algebra import Model, Ring
from prover.auditing.orbit_run import scheme_with_an_orbit
from prover.auditing.settings import whole_number
from prover.cataloguing.records import Record
from prover.errors import InputError
from prover.formats import Document
from prover.searching.candidate import Problem, zero_product
from prover.searching.request import Request


@dataclass(frozen=True)
class CensusRequest(Request):
    """The budget covers the walk and the certificates."""

    cap: int | None = None
    """The highest minimum that is told apart. None lets it follow the best."""

    @classmethod
    def with_cap(cls, cap: int | None, **asked: Any) -> Self:
        """From a user's arguments, or an error that names the wrong one."""
        return replace(cls.of(**asked), cap=None if cap is None else whole_number("cap", cap))

    def problem(self, document: Document) -> Problem:
        """Starts over Z and over GF(2) are of one kind here."""
        scheme = scheme_with_an_orbit(document).over(Ring.GF2)
        if (product := zero_product(scheme)) is not None:
            raise InputError(
                f"{document.name}: product {product + 1} is zero mod 2; without it, the rank mod 2 is lower"
            )
        return super().problem(replace(document, subject=scheme))

    def record(self, problem: Problem) -> Record | None:
        """That over Z, or where the rank is known only mod 2, that over GF(2)."""
        found = (
            self.records.at(problem.shape, problem.rank, Model(ring, self.basis))
            for ring in (Ring.Z, Ring.GF2)
        )
        return next(filter(None, found), None)
