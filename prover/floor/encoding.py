"""The floor question in CNF: is there a topological schedule of d(F) gates?

encodings/README.md is the specification. It fixes the numbers of the variables and the order of the
clauses, so that a checker can rebuild the formula from the matrix.
"""

from collections.abc import Iterable, Iterator

from prover.errors import LimitError
from prover.floor.derivations import Derivation, DerivationGraph

Clause = list[int]

MOST_VARIABLES = 20_000_000
"""The formula grows as d(F) times the number of derivations, and the solver holds all of it."""


class FloorEncoding:
    """Variables ready(target, step) and use(derivation, step), for the steps 1 .. d(F)."""

    def __init__(self, graph: DerivationGraph) -> None:
        self.graph = graph
        self.steps = range(1, len(graph.needed) + 1)
        self.variables = (len(graph.needed) + len(graph.derivations)) * len(self.steps)
        if self.variables > MOST_VARIABLES:
            raise LimitError(
                f"the floor formula would have {self.variables:,} variables; the limit is {MOST_VARIABLES:,}"
            )

    def ready(self, target: int, step: int) -> int:
        """The variable for: `target` is ready by `step`."""
        return (target - self.graph.map.inputs) * len(self.steps) + step

    def use(self, derivation: Derivation, step: int) -> int:
        """The variable for: `derivation` is used at `step`."""
        return (len(self.steps) + derivation.number) * len(self.steps) + step

    def clauses(self) -> Iterator[Clause]:
        """The whole formula."""
        yield from self._every_target_ends_ready()
        yield from self._ready_targets_were_derived()
        yield from self._operands_come_first()

    def _every_target_ends_ready(self) -> Iterator[Clause]:
        for target in self.graph.needed:
            yield [self.ready(target, len(self.steps))]

    def _ready_targets_were_derived(self) -> Iterator[Clause]:
        for target in self.graph.needed:
            derivations = self.graph.making(target)
            for step in self.steps:
                used = (self.use(derivation, step) for derivation in derivations)
                yield [-self.ready(target, step), *self._ready_before(target, step), *used]

    def _operands_come_first(self) -> Iterator[Clause]:
        for derivation in self.graph.derivations:
            targets = [operand for operand in derivation.operands if operand in self.graph.needed]
            for step in self.steps:
                for operand in targets:
                    yield [-self.use(derivation, step), *self._ready_before(operand, step)]

    def _ready_before(self, target: int, step: int) -> Clause:
        return [self.ready(target, step - 1)] if step > 1 else []

    def decode(self, model: Iterable[int]) -> tuple[Derivation, ...]:
        """The schedule of a model: each target by a derivation used at the step when it is first ready."""
        true = {literal for literal in model if literal > 0}
        chosen = []
        for target in self.graph.needed:
            first = next(step for step in self.steps if self.ready(target, step) in true)
            chosen.append(next(each for each in self.graph.making(target) if self.use(each, first) in true))
        return self.graph.in_topological_order(chosen)

    def dimacs(self, name: str) -> str:
        """The formula as a file, with a header that explains its variables."""
        graph, floor = self.graph, len(self.steps)
        comments = [
            f"Has the map {name}, over {graph.map.ring}, a circuit of d({name}) = {floor} gates?",
            f"Steps are s = 1..{floor}. Nodes 0..{graph.map.inputs - 1} are the inputs.",
            "",
            "ready(t, s): target t is ready by step s. A target is a list of input:coefficient.",
            *(
                f"variable {self.ready(target, 0)}+s: node {target} = "
                + " ".join(f"{index}:{value}" for index, value in graph.nodes[target])
                for target in graph.needed
            ),
            "",
            "use(k, s): derivation k is used at step s.",
            *(f"variable {self.use(each, 0)}+s: {_equation(each)}" for each in graph.derivations),
        ]
        clauses = [" ".join(map(str, [*clause, 0])) for clause in self.clauses()]
        header = [
            *(f"c {comment}".rstrip() for comment in comments),
            f"p cnf {self.variables} {len(clauses)}",
        ]
        return "\n".join([*header, *clauses, ""])


def _equation(derivation: Derivation) -> str:
    left_sign, left, right_sign, right = derivation.gate
    first, second = "" if left_sign > 0 else "-", "+" if right_sign > 0 else "-"
    return f"node {derivation.result} = {first}node {left} {second} node {right}"
