"""What an audit is asked to do."""

import operator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from prover.algebra import Basis, Model, Subject, factor_maps
from prover.auditing.arguments import StrPath, path_of
from prover.auditing.checksummed import digest
from prover.auditing.claim import Claim
from prover.auditing.programs import Programs, own_programs
from prover.bounds.budget.footprint import Footprint
from prover.bounds.budget.limits import Budget
from prover.cataloguing.records import Records, load_records
from prover.errors import InputError
from prover.formats import Document


@dataclass(frozen=True)
class Settings:
    """The same for every input of a collection."""

    budget: Budget = field(default_factory=Budget.of)
    seed: int = 0
    factor: str | None = None
    claim: int | None = None
    suffices: int | None = None
    basis: Basis | None = None
    """None stands for a fixed basis, except that a certificate keeps its own."""
    depth: int | None = None
    records: Records = field(default_factory=load_records, repr=False, compare=False)
    orbit: bool = False
    """Whether the bounds are for all changes of basis of the scheme."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "seed", whole_number("seed", self.seed))
        for name in ("claim", "suffices", "depth"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(name, value))
        if self.claim is not None and self.suffices is not None:
            raise InputError("ask one question at a time: claim (is N the minimum?) or suffices")
        if self.orbit:
            self._keep_to_orbits()
        if self.factor is not None:
            if str(self.factor).upper() not in ("U", "V", "W", "F"):
                raise InputError(f"the factor must be U, V or W, not {self.factor!r}")
            object.__setattr__(self, "factor", str(self.factor).upper())

    def _keep_to_orbits(self) -> None:
        if self.factor is not None or self.depth is not None:
            raise InputError(
                "an orbit's bound is for all three stages at any depth: leave out factor and depth"
            )
        if self.basis is Basis.FREE:
            raise InputError(
                "a bound with a free basis holds for the whole orbit already: leave out one of the two"
            )
        object.__setattr__(self, "basis", Basis.FIXED)

    @classmethod
    def of(
        cls,
        time: float | None = None,
        steps: float | None = None,
        seed: int = 0,
        factor: str | None = None,
        claim: int | None = None,
        suffices: int | None = None,
        basis: Basis | str | None = None,
        depth: int | None = None,
        records: StrPath | None = None,
        orbit: bool = False,
    ) -> "Settings":
        """From a command's flags, or a function's arguments."""
        table = load_records(None if records is None else path_of(records, "records"))
        question = (factor, claim, suffices, parse_basis(basis), depth)
        return cls(Budget.of(time, steps), seed, *question, table, bool(orbit))

    @cached_property
    def records_digest(self) -> str:
        """Changes with the table of records."""
        return digest(ascii(list(self.records)))

    def factors_of(self, subject: Subject, name: str) -> list[str]:
        """The factors to audit."""
        present = list(factor_maps(subject))
        if self.factor is None:
            return present
        if self.factor not in present:
            raise InputError(f"{name}: has no factor {self.factor}, only {', '.join(present)}")
        return [self.factor]

    def model_of(self, document: Document) -> Model:
        """How the additions of this input are counted."""
        keeps_its_own = document.format == "certificate" and document.conversions
        return Model(document.subject.ring, self.basis or (Basis.FREE if keeps_its_own else Basis.FIXED))

    def footprint_of(self, document: Document) -> Footprint:
        """Of the maps that are to be audited."""
        maps = factor_maps(document.subject)
        names = self.factors_of(document.subject, document.name)
        return Footprint(self.model_of(document), tuple(maps[name] for name in names))

    def start_of(self, document: Document) -> Programs:
        """The file's own program, if it has one that answers this question."""
        own = own_programs(
            document, self.model_of(document), self.factors_of(document.subject, document.name)
        )
        return own if own.within(self.depth) else Programs()

    def judge(self, lower: int, upper: int, stages: int = 3) -> Claim | None:
        """The claim, if there is one, against these totals of so many stages."""
        if self.suffices is not None:
            return Claim(self.suffices, lower, upper, "suffices", stages > 1)
        return None if self.claim is None else Claim(self.claim, lower, upper, "minimum", stages > 1)

    def budget_at(self, lower: int, upper: int) -> Budget:
        """The budget, cut short once the totals settle the claim."""
        claim = self.judge(lower, upper)
        if (
            claim is None
            or claim.status == "undecided"
            or (claim.status, claim.kind) == ("proved", "minimum")
        ):
            return self.budget
        return self.budget.once_answered()


def parse_basis(basis: Basis | str | None) -> Basis | None:
    """The basis that a caller named."""
    try:
        return None if basis is None else Basis(str(basis).lower())
    except ValueError:
        raise InputError(f"the basis must be fixed or free, not {basis!r}") from None


def whole_number(name: str, value: Any) -> int:
    """`value` as an int, or an error that names the argument."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value < 0:
        raise InputError(f"{name} must be a whole number, at least 0, not {value!r}")
    return operator.index(value)
