"""What an audit found."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any, ClassVar, Literal, NoReturn, Self, TypeVar

from prover.algebra import Basis, Circuit, LinearMap, Model, Ring, Scheme, Shape, Subject, factor_maps
from prover.algebra.growth import growth_factor
from prover.algebra.names import factor_names
from prover.algebra.polynomials import computation_of
from prover.algebra.shapes import shape_text
from prover.auditing.claim import Claim
from prover.auditing.programs import Programs
from prover.cataloguing.records import Record
from prover.formats import Interface
from prover.notebook import Cell, html_table
from prover.scheduling import temporaries
from prover.wording import counted, describe
from prover.workers.collector import rarely_collecting

Value = TypeVar("Value")
Row = dict[str, Any]
"""The object that `audit --json` prints for one input."""


class ReadOnly(dict[str, Value]):
    """A mapping that can't be changed and, unlike a mapping proxy, can travel between processes."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a result can't be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return ReadOnly, (dict(self),)


@dataclass(frozen=True)
class FactorResult:
    """The bounds on one factor map: floor <= lower <= searched <= least cost <= upper."""

    floor: int
    lower: int
    """Certified: `evidence` proves it."""
    upper: int
    searched: int
    """What the search refuted, whether or not it could be certified. No verdict rests on it."""
    circuit: Circuit = field(repr=False)
    """For the stage that a program runs. W's takes the products to C, in `upper + offset` gates."""
    evidence: Any = field(default=None, repr=False, hash=False)
    """JSON data as in docs/reference/evidence.md, or None where `lower` is the floor."""
    conversion: Circuit | None = field(default=None, repr=False)
    """With a free basis, `circuit` is the core, and this changes the basis: before it, or for W after it."""

    @property
    def offset(self) -> int:
        """What the stage costs more than the factor map: 0, except for W."""
        return self.circuit.cost - self.upper

    @property
    def optimal(self) -> bool:
        """Whether the bounds meet."""
        return self.lower == self.upper


@dataclass(frozen=True)
class AuditResult:
    """The bounds on a scheme or a lone map. The totals count the stages of the audited factors."""

    name: str
    subject: Subject = field(repr=False)
    factors: Mapping[str, FactorResult] = field(hash=False)
    """U, V and W, or the one of them that was asked for, or a lone map's F."""
    published: int | None = None
    """The replayed cost of the file's own program for the audited factors."""
    format: str | None = None
    convention: str | None = None
    """How the file indexes C."""
    notes: tuple[str, ...] = ()
    certificate: str | None = None
    """The path of the stored certificate."""
    claim: Claim | None = None
    interrupted: bool = False
    """Ctrl-C ended the search early. The bounds hold all the same."""
    ring_reason: str | None = None
    """Why the file was read over its ring."""
    depth_limit: int | None = None
    """The depth that `circuits` had to keep. The lower bounds hold without it."""
    record: Record | None = None
    """The public record for this shape, rank and model, if there is one."""
    interface: Interface | None = field(default=None, repr=False, kw_only=True)
    """The name and the ports of the Verilog module that was read."""
    _whole: ClassVar[str] = "Total"
    """What `lower` is a bound for, in a table."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "factors", ReadOnly(self.factors))

    @property
    def shape(self) -> Shape | None:
        """(n, m, p), or None where the subject is not a matrix product."""
        return self.subject.shape if isinstance(self.subject, Scheme) else None

    @property
    def rank(self) -> int | None:
        """The number of products, or None for a lone map."""
        return self.subject.rank if isinstance(self.subject, Scheme) else None

    @property
    def computes(self) -> str | None:
        """What the identities show a scheme to be, such as "a product modulo x^4 + x + 1"; or else None."""
        if self.shape:
            return f"a {shape_text(self.shape)} matrix product"
        found = computation_of(self.subject) if isinstance(self.subject, Scheme) else None
        return found.text if found else None

    @property
    def ring(self) -> Ring:
        """The ring in which the bounds hold."""
        return self.subject.ring

    @property
    def basis(self) -> Basis:
        """Whether the bounds hold in the subject's own basis, or in any."""
        return Basis.FREE if self.conversions else Basis.FIXED

    @property
    def model(self) -> Model:
        """How the additions are counted."""
        return Model(self.ring, self.basis)

    @property
    def complete(self) -> bool:
        """Whether every factor of the subject was audited."""
        return isinstance(self.subject, LinearMap) or len(self.factors) == 3

    @property
    def circuits(self) -> dict[str, Circuit]:
        """The shortest known circuit of each audited stage."""
        return {name: factor.circuit for name, factor in self.factors.items()}

    @property
    def conversions(self) -> dict[str, Circuit]:
        """With a free basis, the change of basis of each audited stage. `circuits` are then the cores."""
        return {name: each.conversion for name, each in self.factors.items() if each.conversion}

    @property
    def programs(self) -> Programs:
        """`circuits` and `conversions` together."""
        return Programs(self.circuits, self.conversions)

    def with_programs(self, programs: Programs) -> Self:
        """This result with other circuits of the same maps, in the same model."""
        factors = {}
        for name, factor in self.factors.items():
            circuit, conversion = programs.circuits[name], programs.conversions.get(name)
            upper = circuit.cost - factor.offset
            searched = min(factor.searched, upper)
            factors[name] = replace(
                factor, upper=upper, searched=searched, circuit=circuit, conversion=conversion
            )
        return replace(self, factors=factors)

    def with_searched(self, searched: Mapping[str, int]) -> Self:
        """This result with reported, uncertified bounds, as far as they lie within its own."""
        factors = {
            name: replace(each, searched=min(max(searched.get(name, 0), each.lower), each.upper))
            for name, each in self.factors.items()
        }
        return replace(self, factors=factors)

    @property
    def bases(self) -> dict[str, LinearMap]:
        """With a free basis, the matrix T of each factor map F, such that F is its core's map after T."""
        maps = {name: circuit.replay(self.ring) for name, circuit in self.conversions.items()}
        return {name: each.transposed() if name == "W" else each for name, each in maps.items()}

    @property
    def scalings(self) -> int:
        """The multiplications by a constant in `circuits`."""
        return sum(factor.circuit.scalings for factor in self.factors.values())

    @property
    def conversion_additions(self) -> int:
        """The additions of `conversions`, which no bound counts."""
        return sum(circuit.cost for circuit in self.conversions.values())

    @property
    def conversion_scalings(self) -> int:
        """The multiplications by a constant in `conversions`."""
        return sum(circuit.scalings for circuit in self.conversions.values())

    @property
    def leading_coefficient(self) -> Fraction | None:
        """For an n x n x n scheme of rank r, the c in its recursion's c * N^(log_n r) operations."""
        if not self.complete or not self.shape or not self.rank or len(set(self.shape)) > 1:
            return None
        spare = self.rank - self.shape[0] ** 2
        return 1 + Fraction(self.upper, spare) if spare > 0 else None

    @property
    def growth_factor(self) -> float | None:
        """How much a level of recursion can magnify rounding errors. None over GF(2) and for a lone map."""
        return growth_factor(self.subject) if isinstance(self.subject, Scheme) else None

    @property
    def temporaries(self) -> int | None:
        """The spare blocks that exported code needs a level. None unless this is a whole matrix product."""
        return _temporaries(self.subject, tuple(self.circuits.items()), tuple(self.conversions.items()))

    @property
    def depth(self) -> int:
        """The most gates on a path through one of `circuits`."""
        return max(factor.circuit.depth for factor in self.factors.values())

    @property
    def lower(self) -> int:
        """No circuits of the audited stages, each computed on its own, have fewer additions."""
        return sum(factor.lower + factor.offset for factor in self.factors.values())

    @property
    def upper(self) -> int:
        """The additions of `circuits`."""
        return sum(factor.circuit.cost for factor in self.factors.values())

    @property
    def verdict(self) -> Literal["optimal", "open"]:
        """`optimal` where the certified bound meets the circuits."""
        return "optimal" if self.lower == self.upper else "open"

    def explain(self) -> dict[str, list[str]]:
        """The proof of each lower bound, in words and in the scheme's own names."""
        from prover.explaining.proofs import explain

        maps, names = factor_maps(self.subject), factor_names(self.subject)
        return {
            name: explain(maps[name], each.evidence, *names[name], basis=self.basis, factor=name)
            for name, each in self.factors.items()
        }

    def to_json(self) -> Row:
        """The object that `audit --json` prints."""
        coefficient = self.leading_coefficient
        return {
            "file": self.name,
            "shape": list(self.shape) if self.shape else None,
            "rank": self.rank,
            "ring": self.ring.value,
            "published": self.published,
            "lower": self.lower,
            "upper": self.upper,
            "verdict": self.verdict,
            "factors": {name: _figures(factor, self.model) for name, factor in self.factors.items()},
            "certificate": self.certificate,
            "format": self.format,
            "convention": self.convention,
            "computes": self.computes,
            "notes": list(self.notes),
            "ring_reason": self.ring_reason,
            "basis": self.basis.value,
            "scalings": self.scalings,
            "offset": self.factors["W"].offset if "W" in self.factors else None,
            "depth": self.depth,
            "depth_limit": self.depth_limit,
            "leading_coefficient": None if coefficient is None else float(coefficient),
            "growth_factor": self.growth_factor,
            "temporaries": self.temporaries,
            "record": self.record.to_json(self.upper) if self.record else None,
            **(self._conversions_json() if self.model.free else {}),
            **({"claim": self.claim.to_json()} if self.claim else {}),
            **({"interrupted": True} if self.interrupted else {}),
        }

    def _repr_html_(self) -> str:
        """A notebook's table: the additions of each stage that a program runs, and of all."""
        headings = ["Stage", "Lower bound", "Circuit", "Depth"]
        headings += ["Scalings"] * self.model.scales + ["Conversion"] * self.model.free

        def row(stage: str, lower: int, factors: list[FactorResult]) -> list[Cell]:
            circuits = [each.circuit for each in factors]
            cells: list[Cell] = [stage, lower, sum(each.cost for each in circuits)]
            cells.append(max(each.depth for each in circuits))
            cells += [sum(each.scalings for each in circuits)] * self.model.scales
            return (
                cells + [sum(each.conversion.cost for each in factors if each.conversion)] * self.model.free
            )

        rows = [
            row("W transposed" if name == "W" else name, each.lower + each.offset, [each])
            for name, each in self.factors.items()
        ]
        rows.append(row(self._whole, self.lower, list(self.factors.values())))
        what = describe(self.subject) + " with a free basis" * self.model.free
        what += "" if self.rank is None else f", rank {self.rank:,}"
        what += "" if self.depth_limit is None else f", at depth {self.depth_limit} or less"
        notes = [] if self.published is None else [f"Published: {counted(self.published, 'addition')}."]
        if record := self.record:
            notes.append(f"Public record: {counted(record.additions, 'addition')} ({record.citation}).")
        if self.claim:
            notes.append(f"The claim is {self.claim.status}: {self.claim.reason}.")
        return html_table(f"{self.name}: {what}: {self.verdict}", headings, rows, [*notes, *self.notes])

    def _conversions_json(self) -> Row:
        bases = {
            name: [[str(value) if value.denominator > 1 else value for value in row] for row in each.dense()]
            for name, each in self.bases.items()
        }
        return {
            "conversions": self.conversion_additions,
            "conversion_scalings": self.conversion_scalings,
            "bases": bases,
        }


@dataclass(frozen=True)
class AuditFailure:
    """An input of a collection that could not be audited."""

    name: str
    error: str
    exit_code: int = 2

    def to_json(self) -> Row:
        """The object that `audit --json` prints."""
        return {"file": self.name, "error": self.error}


class AuditInterrupted(KeyboardInterrupt):
    """Ctrl-C during `audit`. It stops a script as any Ctrl-C does, and carries the best result so far."""

    def __init__(self, result: AuditResult) -> None:
        super().__init__(result)
        self.result = result


@lru_cache(maxsize=1)
@rarely_collecting()
def _temporaries(
    subject: Subject, circuits: tuple[tuple[str, Circuit], ...], conversions: tuple[tuple[str, Circuit], ...]
) -> int | None:
    """Scheduling takes a while, and the copies of one result are stored, printed and reported in a row."""
    return temporaries(subject, dict(circuits), dict(conversions))


def _figures(factor: FactorResult, model: Model) -> dict[str, int]:
    figures = {"floor": factor.floor, "lower": factor.lower, "upper": factor.upper}
    if factor.searched > factor.lower:
        figures["searched"] = factor.searched
    if model.scales:
        figures["scalings"] = factor.circuit.scalings
    if factor.conversion:
        figures["conversion"] = factor.conversion.cost
    return figures
