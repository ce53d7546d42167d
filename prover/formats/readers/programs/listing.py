"""What a program says, whatever its notation: statements whose formulas are still text, and its ports."""

import re
from dataclasses import dataclass, field

from prover.errors import InputError
from prover.formats.limits import MAX_ASSIGNMENTS, MAX_DIMENSION, check_limit
from prover.formats.syntax import quoted

_RANGE = re.compile(r"(\w*?[^\W\d]\[?)(\d{1,9})(\]?)(?::|\.\.\.?|-)(?:\1)?(\d{1,9})\3")
_PORT = re.compile(r"[^\W\d]\w*+(?:\[\d++\])*+")


@dataclass
class Statement:
    """`targets = formula`, all at once. A `return` has no targets."""

    line: int
    targets: list[str]
    formula: str
    operator: str = ""
    """What stands before the =, as in += or :=."""
    number: int | None = None
    mark: str = ""
    """The output that its value is said to be."""
    open_brackets: int = 0

    @property
    def reads_its_target(self) -> bool:
        """As `a += b` and `a = a + b` do."""
        return bool(self.operator.strip(":")) or not {*self.targets}.isdisjoint(self.formula.split())


@dataclass
class Listing:
    """The content of a file of formulas."""

    statements: list[Statement] = field(default_factory=list)
    rows: list[tuple[int, str]] = field(default_factory=list)
    """(line, text) of the lines of numbers."""
    strays: list[tuple[int, str]] = field(default_factory=list)
    """(line, text) of the lines that are neither. Most are titles."""
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)
    counts: list[int] = field(default_factory=list)
    """Of the inputs, or of the entries of A and of B, where a comment states them."""
    basis: list[str] = field(default_factory=list)
    """The letter of each stage's values in an alternative basis."""
    functions: list[tuple[int, str, list[str]]] = field(default_factory=list)
    """(line, name, parameters) of each."""
    sizes: dict[str, int] = field(default_factory=dict)
    """Of the parameters that are declared as arrays."""
    guesses: list[str] = field(default_factory=list)
    has_columns: bool = False
    """Whether statements stand side by side with no semicolon, so that their order is in doubt."""
    is_gate_level: bool = False
    """Whether the format holds only gates on bits, so that + is XOR."""
    is_like_c: bool = False
    is_concurrent: bool = False
    """Whether the statements hold all at once, as in hardware."""

    def add(self, statement: Statement) -> None:
        """Within the limit."""
        check_limit(len(self.statements) + 1, MAX_ASSIGNMENTS, "the number of assignments")
        self.statements.append(statement)


def port_names(text: str) -> list[str]:
    """The names of a list such as `a, b` or `x0:x7 k0:k7`."""
    names: list[str] = []
    joined = re.sub(r" *+(:|\.\.\.?)[ ,]*+", r"\1", re.sub(r",(?= *+\.\.)", "", text))
    for word in re.sub("[,;]", " ", joined).split():
        if span := _RANGE.fullmatch(word):
            first, last = int(span[2]), int(span[4])
            check_limit(len(names) + abs(last - first), MAX_DIMENSION, "the number of inputs or outputs")
            step = 1 if last >= first else -1
            digits = len(span[2]) if len(span[2]) == len(span[4]) else 1
            names += [f"{span[1]}{index:0{digits}}{span[3]}" for index in range(first, last + step, step)]
        elif _PORT.fullmatch(word):
            names.append(word)
        else:
            raise InputError(f"{quoted(word)} is neither a name nor a range such as x0:x7")
    return names
