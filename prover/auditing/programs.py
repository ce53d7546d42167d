"""The circuits of all audited stages, taken together: over Q they may share scale."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from prover.algebra import Circuits, Model, Subject, identity_circuit, whole_stages, with_exact_rows
from prover.formats import Document


@dataclass(frozen=True)
class Programs:
    """A circuit for each audited stage, and with a free basis its conversion. Empty where there is none."""

    circuits: Circuits = field(default_factory=dict)
    conversions: Circuits = field(default_factory=dict)

    @property
    def cost(self) -> tuple[int, int, int]:
        """What is minimised, in order: additions, scalings, and the conversions' operations."""
        cores = self.circuits.values()
        converting = sum(each.cost + each.scalings for each in self.conversions.values())
        return sum(each.cost for each in cores), sum(each.scalings for each in cores), converting

    @property
    def depths(self) -> int:
        """Those of the stages, summed."""
        return sum(each.depth for each in self.circuits.values())

    def covers(self, other: "Programs") -> bool:
        """Whether no stage has more additions here than in `other`."""
        return all(self.circuits[name].cost <= each.cost for name, each in other.circuits.items())

    def within(self, depth: int | None) -> bool:
        """Whether every stage keeps this limit on the depth."""
        return depth is None or all(each.depth <= depth for each in self.circuits.values())

    def apart(self, subject: Subject) -> "Programs":
        """The same additions, where each stage computes its own map exactly."""
        return Programs(with_exact_rows(subject, self.circuits, self.conversions), self.conversions)

    def only(self, names: Sequence[str], subject: Subject) -> "Programs":
        """The programs of these stages."""
        if len(names) >= len(self.circuits):
            return self
        circuits = self.apart(subject).circuits
        conversions = {name: each for name, each in self.conversions.items() if name in names}
        return Programs({name: circuits[name] for name in names}, conversions)


def own_programs(document: Document, model: Model, names: Sequence[str]) -> Programs:
    """The file's own program for these stages, as `model` counts it."""
    circuits, conversions = document.circuits, document.conversions
    if not model.free:
        circuits, conversions = whole_stages(circuits, conversions), {}
    elif not conversions:
        conversions = {
            name: identity_circuit(len(each.outputs) if name == "W" else each.inputs)
            for name, each in circuits.items()
        }
    return Programs(circuits, conversions).only(names, document.subject)


def better(old: Programs, new: Programs, subject: Subject) -> Programs:
    """The fewest additions that either has for each stage. At equal cost and depth, `old` stays."""
    if old.covers(new) and (old.cost, old.depths) <= (new.cost, new.depths):
        return old
    # Without scalings or conversions, a stage that gained nothing keeps its old circuit.
    if new.covers(old) and (any(old.cost[1:]) or any(new.cost[1:])):
        return new
    old, new = old.apart(subject), new.apart(subject)
    picks = {
        name: new if (each.cost, each.depth) < (old.circuits[name].cost, old.circuits[name].depth) else old
        for name, each in new.circuits.items()
    }
    return Programs(
        {name: pick.circuits[name] for name, pick in picks.items()},
        {name: pick.conversions[name] for name, pick in picks.items() if pick.conversions},
    )
