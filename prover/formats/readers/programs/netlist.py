"""Bind the names of a listing: which assignment each of them means."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from prover.errors import InputError, LimitError
from prover.formats.readers.programs.listing import Listing, Statement
from prover.formats.readers.programs.names import family, loosely
from prover.formats.readers.programs.spelling import is_indexed
from prover.formats.syntax import located, quoted
from prover.formats.syntax.expression import NAME, WRITE_EQUATIONS, Node, Sum, listed, names_in, parse_formula

DECLARE = "if it is an input, list the inputs in a line such as '# inputs: a, b, x0:x7'"
_JOINED = re.compile(r"(?<![^\W\d])(?<!\w\d)(?:[A-Za-z]_?\d++(?:_\d++)?'*+){2,}+(?![\w\[])")
_FACTOR = re.compile(r"[A-Za-z]_?\d++(?:_\d++)?'*+")


@dataclass(eq=False)
class Definition:
    """One assignment."""

    line: int
    name: str
    formula: Node
    reads: list[str]
    sources: dict[str, "Definition"] = field(default_factory=dict)
    """The definition of each name that it reads, but for the inputs."""


class Netlist:
    """A name means its latest assignment. Before the first, it is an input or else that one assignment."""

    def __init__(self, listing: Listing) -> None:
        self.is_concurrent = listing.is_concurrent
        self.definitions: list[Definition] = []
        self.latest: dict[str, Definition] = {}
        self.read_early: dict[str, int] = {}
        """The names that are read before anything assigns them, with the first such line."""
        self.reassigned: set[str] = set()
        self.marked: list[str] = []
        self.returned: list[str] = []
        self.passed_over: list[int] = []
        """The lines that only look like statements."""
        self._named = {*listing.inputs, *(name for each in listing.statements for name in each.targets)}
        read = set(re.findall(NAME, " ".join(each.formula for each in listing.statements)))
        read.update(listing.outputs)
        words = {name for name in read - self._named if not is_indexed(name)}
        prose = words if 2 * len(words) < len(read - self._named) else set()
        for each in _in_running_order(listing):
            is_needed = any(name in read or is_indexed(name) for name in each.targets)
            if is_needed or each.mark or not each.targets:
                self._add(each)
            elif re.search(r"[^\W\d]", each.formula) or each.formula.strip() == "0":
                self._add_or_pass_over(each, prose)
            elif "," in each.formula:
                self.passed_over.append(each.line)
        self._refuse_moving_indices()

    def _add_or_pass_over(self, statement: Statement, prose: set[str]) -> None:
        """A word that nothing reads may be an output, or prose such as "r = 0, ..., n"."""
        try:
            if prose.isdisjoint(re.findall(NAME, statement.formula)):
                return self._add(statement)
        except LimitError:
            raise
        except InputError:
            pass
        return self.passed_over.append(statement.line)

    def _add(self, statement: Statement) -> None:
        line, targets, operator = statement.line, statement.targets, statement.operator.strip(":")
        text = _JOINED.sub(self._factors, statement.formula)
        with located(f"line {line}, in {quoted(targets[0] if targets else 'return')}"):
            values = listed(parse_formula(f"{targets[0]} {operator} ({text})" if operator else text))
            whole = text.strip() if re.fullmatch(r" *+\w++ *+", text) else ""
            if whole and len(targets) > 1:
                values = [Sum([(1, f"{whole}[{index}]")]) for index in range(len(targets))]
            elif not targets:
                if whole and any(name.startswith(f"{whole}[") for name in self.latest):
                    self.returned = [name for name in self.latest if name.startswith(f"{whole}[")]
                    return
                targets = self.returned = [f"result {place}" for place in range(1, len(values) + 1)]
            if len(values) != len(targets):
                raise InputError(f"the two sides differ in length; {WRITE_EQUATIONS}")
        self._assign(line, targets, values)
        if statement.mark:
            self._assign(line, [statement.mark], [targets[0]])
            self.marked.append(statement.mark)

    def _factors(self, word: re.Match[str]) -> str:
        """u3v10 is two names, unless the file has it as one."""
        return word[0] if word[0] in self._named else " ".join(_FACTOR.findall(word[0]))

    def _assign(self, line: int, names: Sequence[str], formulas: Sequence[Node]) -> None:
        new = [
            Definition(line, name, formula, list(dict.fromkeys(names_in(formula))))
            for name, formula in zip(names, formulas, strict=True)
        ]
        for each in new:
            for name in each.reads:
                if name in self.latest:
                    each.sources[name] = self.latest[name]
                else:
                    self.read_early.setdefault(name, line)
        for each in new:
            if each.name in self.latest:
                if self.is_concurrent:
                    raise InputError(defined_twice(self.latest[each.name], each))
                self.reassigned.add(each.name)
            self.latest[each.name] = each
        self.definitions += new

    def _refuse_moving_indices(self) -> None:
        """x[i] is one value only as long as i is, and x[i+1] must not be x[1+i] as well."""
        spellings: dict[object, str] = {}
        for name in (name for name in (*self.read_early, *self.latest) if "[" in name):
            array, _, index = name.partition("[")
            if not index.strip("0123456789[]"):
                continue
            line = self.read_early.get(name) or self.latest[name].line
            if re.search("[:; ]", index):
                raise InputError(f"line {line}: {quoted(name)} is a range: {WRITE_EQUATIONS}")
            terms = (re.findall(r"[^*]++", term) for term in index[:-1].replace("-", "+-1*").split("+"))
            value = sorted(sorted(each for each in term if each != "1") for term in terms if "0" not in term)
            if (other := spellings.setdefault((array, str(value)), name)) != name:
                raise InputError(f"line {line}: {quoted(name)} is also written {quoted(other)}; keep one")
            for word in self._named.intersection(re.findall(r"[^\W\d]\w*+", index)):
                raise InputError(f"line {line}: the index {quoted(word)} of {quoted(name)} is assigned")

    @property
    def names(self) -> set[str]:
        """All that are read or assigned."""
        return {*self.read_early, *self.latest}

    @property
    def works_in_place(self) -> bool:
        """Whether a name that is read early means its old value. Else the lines are in any order."""
        overwritten = [name for name in self.read_early if name in self.latest]
        if not overwritten or self.is_concurrent:
            return False
        if self.reassigned or any(name in self.latest[name].reads for name in overwritten):
            return True
        kept = {family(name) for name in self.read_early if name not in self.latest}
        if not kept or any(family(name) in kept - {""} for name in overwritten):
            return True
        if word := next((name for name in overwritten if not family(name) and "" in kept), None):
            raise InputError(
                f"line {self.read_early[word]} reads {quoted(word)} before line {self.latest[word].line} "
                f"assigns it, and may mean the old value or the new; put the lines in order, or {DECLARE}"
            )
        return False

    def undefined(self, name: str) -> InputError:
        """The error for a name that is read early, and is no input."""
        when = "not defined before it is used" if name in self.latest else "never defined"
        return InputError(f"line {self.read_early[name]}: {quoted(name)} is {when}; {DECLARE}")

    def bind(self, inputs: Collection[str], *, any_spelling: bool = False) -> list[Definition]:
        """Fill in the sources of the names that are read early. Gives an order to compute them in."""
        spelled = {loosely(name): name for name in self.latest} if any_spelling else {}
        early = self.read_early.keys() - inputs
        for each in self.definitions if early else ():
            for name in (name for name in each.reads if name in early and name not in each.sources):
                meant = name if name in self.latest else spelled.get(loosely(name), name)
                if meant not in self.latest or meant in self.reassigned:
                    raise self.undefined(name)
                each.sources[name] = self.latest[meant]
        place = {each: number for number, each in enumerate(self.definitions)}
        if all(place[source] < place[each] for each in place for source in each.sources.values()):
            return self.definitions
        try:
            return list(TopologicalSorter({each: each.sources.values() for each in place}).static_order())
        except CycleError as error:
            first = error.args[1][0]
            raise InputError(f"line {first.line}: {quoted(first.name)} is defined by way of itself") from None

    @property
    def unread(self) -> list[Definition]:
        """Once the names are bound: the values that nothing reads."""
        read = {source for each in self.definitions for source in each.sources.values()}
        return [each for each in self.definitions if each not in read]


def defined_twice(first: Definition, again: Definition) -> str:
    """What to say of it."""
    return f"line {again.line}: {quoted(again.name)} is already defined in line {first.line}"


def _in_running_order(listing: Listing) -> list[Statement]:
    """Numbered statements may stand in columns."""
    numbers = [each.number for each in listing.statements if each.number is not None]
    sums = sum(bool(re.search(r"[^\W\d]", each.formula)) for each in listing.statements)
    if len(numbers) < max(2, sums) or len(set(numbers)) < len(numbers):
        return listing.statements
    for expected, number in enumerate(sorted(numbers), min(1, *numbers)):
        if number != expected:
            raise InputError(f"the statements are numbered, and number {expected} is missing")
    listing.has_columns = False
    return sorted(listing.statements, key=lambda each: each.number or 0)
