"""Checks a folder of DIMACS files and DRAT proofs, by encodings/README.md."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from . import published
from .nodes import Matrix, derivations, nodes_of
from .standalone import GATES, Findings, Invalid, Meter, Unreadable, read, require

Clause = list[int]
CLAUSE = re.compile(r"(?:-?[1-9][0-9]{0,8}\s+)*+0")
MOST_WORK = 10_000_000  # a few seconds; the product's proofs take a thousandth of it


def check(folder: Path) -> Findings:
    """The folder may hold any of the three pairs, as `--factor` writes only one."""
    factors, confirmed = {}, []
    for name, matrix in published.FACTOR_MAPS.items():
        formula, proof = folder / f"{name}.cnf", folder / f"{name}.drat"
        if not formula.exists() and not proof.exists():
            continue
        floor, variables, clauses = floor_formula(matrix)
        _compare(formula, variables, clauses)
        refute(clauses, _lemmas(proof), proof.name)
        factors[name] = {"floor": floor, "lower": floor + 1}
        confirmed.append(
            f"{name}: {formula.name} has the {len(clauses)} clauses rebuilt from the paper's factor map, and "
            f"{proof.name} refutes them, so {floor} gates can't do."
        )
    if not factors:
        raise Unreadable("the folder holds no U.cnf, V.cnf or W.cnf")
    for stray in sorted([*folder.glob("*.cnf"), *folder.glob("*.drat")]):
        require(
            stray.stem in factors, ascii(stray.name), "belongs to no factor map, so it can't be confirmed"
        )
    confirmed += [f"{name}: not in the folder." for name in published.FACTOR_MAPS if name not in factors]
    bounds = ", ".join(f"{name} needs at least {each['lower']}" for name, each in factors.items())
    subject = "cn122, the paper's 3x3x3 scheme of rank 23"
    figures = {"shape": [3, 3, 3], "rank": 23, "ring": "Z", "basis": "fixed", "factors": factors}
    figures["summary"] = f"{bounds} additions, for {subject} over Z"
    figures["statement"] = f"Over Z, as a factor map of {subject}, {bounds} additions; {GATES['Z']}."
    return figures, confirmed


def floor_formula(matrix: Matrix) -> tuple[int, int, list[Clause]]:
    """The floor d, the number of variables, and the clauses that say "d gates suffice"."""
    nodes, inputs = nodes_of(matrix), len(matrix[0])
    floor = len(nodes) - inputs
    targets = {nodes[t]: t for t in range(inputs, len(nodes))}
    found = [(targets.get(step.result), step.left, step.right) for step in derivations(nodes)]
    listed = [(t, left, right) for t, left, right in found if t not in (None, left, right)]
    steps = range(1, floor + 1)

    def ready(target: int, step: int) -> Clause:
        return [(target - inputs) * floor + step] if step else []

    def use(derivation: int, step: int) -> int:
        return (floor + derivation) * floor + step

    goal = [ready(t, floor) for t in targets.values()]
    support = [
        [-ready(t, s)[0], *ready(t, s - 1), *(use(k, s) for k, entry in enumerate(listed) if entry[0] == t)]
        for t in targets.values()
        for s in steps
    ]
    operands = [
        [-use(k, s), *ready(operand, s - 1)]
        for k, (_, left, right) in enumerate(listed)
        for s in steps
        for operand in dict.fromkeys((left, right))
        if operand >= inputs
    ]
    return floor, (floor + len(listed)) * floor, goal + support + operands


def refute(clauses: list[Clause], lemmas: Iterator[tuple[str, Clause]], name: str) -> None:
    """Each lemma must follow by unit propagation, and the last must be the empty clause."""
    meter = Meter(MOST_WORK)
    short: list[Clause] = []
    containing: defaultdict[int, list[Clause]] = defaultdict(list)

    def add(clause: Clause) -> None:
        distinct = list(dict.fromkeys(clause))
        for literal in distinct:
            containing[literal].append(distinct)
        if len(distinct) <= 1:
            short.append(distinct)

    def follows(lemma: Clause, place: str) -> bool:
        true: set[int] = set()
        pending = [[-literal] for literal in lemma] + short
        meter.spend(len(pending), place)
        while pending:
            clause = pending.pop()
            meter.spend(len(clause), place)
            possible = [literal for literal in clause if -literal not in true]
            if not possible:
                return True
            if len(possible) == 1 and possible[0] not in true:
                true.add(possible[0])
                pending += containing[-possible[0]]
                meter.spend(len(containing[-possible[0]]), place)
        return False

    for clause in clauses:
        add(clause)
    last = None
    for place, last in lemmas:
        require(follows(last, place), place, "the clause does not follow by unit propagation")
        add(last)
    require(last == [], name, "does not end with the empty clause")


def _compare(path: Path, variables: int, clauses: list[Clause]) -> None:
    lines = ((place, line) for place, line in _lines(path) if not line.startswith("c"))
    header = f"p cnf {variables} {len(clauses)}"
    place, line = next(lines, (path.name, ""))
    require(line.split() == header.split(), place, f"the header must be '{header}'")
    for stated, clause in zip_longest(lines, clauses):
        require(stated is not None, path.name, "clauses are missing at the end")
        place, line = stated
        if _clause(line, place) != clause:
            raise Invalid(f"{place}: the matrix gives {'no more clauses' if clause is None else clause} here")


def _lemmas(path: Path) -> Iterator[tuple[str, Clause]]:
    """Deletions are read and ignored: more clauses only help propagation, and all of them follow."""
    meter = Meter(MOST_WORK)
    for place, line in _lines(path):
        meter.spend(10 + len(line), place)
        if not line.startswith("c"):
            clause = _clause(line.removeprefix("d").lstrip(), place)
            if not line.startswith("d"):
                yield place, clause


def _clause(line: str, place: str) -> Clause:
    if not CLAUSE.fullmatch(line):
        raise Unreadable(f"{place}: not a clause of literals closed by 0")
    return [int(word) for word in line.split()[:-1]]


def _lines(path: Path) -> Iterator[tuple[str, str]]:
    try:
        text = read(path, MOST_WORK).decode("utf-8-sig", errors="replace")
    except Unreadable as refusal:
        raise Unreadable(f"{path.name}: {refusal}") from None
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            yield f"{path.name}, line {number}", line.strip()
