"""Find the equations in text that was pasted from LaTeX, a PDF, a web page or a program."""

import re
from dataclasses import dataclass

from prover.formats.limits import MAX_FORMULA_BYTES, check_limit
from prover.formats.syntax.source import HEAD, Source
from prover.formats.syntax.text import line_at

NAME = r"[A-Za-z]++(?:\d++(?:_\d++)?)?'*+"
"""Letters, then at most two indices. So `u3v10` is two names."""

_MARKUP = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:begin|end)\{[^{}\n]*+\}(?:\[[^\]\n]{0,80}\]|\{(?:[^{}\n]|\{\})*+\})*+", " "),
        (r"\\(?:label|tag|[hv]space|h?phantom)\*?\{[^{}\n]*+\}", " "),
        (r"\\\\(?:\[[^\]\n]{0,20}\])?", " ; "),
        (r"\\(?:math[a-z]{2,4}|bm|boldsymbol|text(?:tt|it|bf|rm)?)\s*+\{([^{}\n]*+)\}", r"\1"),
        (r"\\[dt]?frac\s*+(?:\{(\d++)\}|(\d))(?:\{(\d++)\}|(\d))", r" \1\2/\3\4 "),
        (r"\\(?:cdot|times|otimes|ast)(?![a-z])", "*"),
        (r"\\(?:gets|leftarrow|coloneqq)(?![a-z])", "="),
        (r"\\oplus(?![a-z])", "^"),
        (r"\\(?:left|right|[bB]igg?[lr]?|q?quad|no(?:number|tag))(?![a-z])", " "),
        (r"\\(?:[a-z]{3,6}rule|hline|item|displaystyle)(?![a-z])", " "),
        (r"\\[()\[\],;:! ]|\\$|\{\}", " "),
        (r"\\_", "_"),
    )
]
_SPELLING = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"[$&|`~\"\t]", " "),
        (r"(?<=[A-Za-z])_?[\[{(] *+(\d++) *+(?:,|\]\[) *+(\d++) *+[\]})]", r"\1_\2 "),
        (r"(?<=[A-Za-z])_?[\[{] *+(\d++) *+[\]}]", r"\1 "),
        (r"(?<=[A-Za-z])_(?=\d)", ""),
        (r"(?<=[)\d]) *+[xX] *+(?=\()|(?<=[)\d] )[xX](?= [A-Za-z])|@", "*"),
        (r"(?<![\w.])(\d++\.\d*+(?:[eE][-+]?\d++)?)[fF](?![\w(\[])", r"\1"),
        (r"\u2295|\b(?:xor|XOR)\b", "^"),
        # A PDF puts a space before some subscripts.
        (r"(?<![A-Za-z])([A-Za-z]) (?=\d)", r"\1"),
        (r"(?<![A-Za-z])([A-Za-z]\d++),(?=\d)", r"\1_"),
    )
]
_HEAD = re.compile(rf"(?<![\w'])({NAME}) *+([:+^-]?)=")
_LEAD_WORDS = "where|with|let|and|then|set|const|int|double|float|auto"
_LEAD_IN = re.compile(rf"(?:[\s,;]|[-*>](?= )|\(?\d++[.):]|\d++ |(?:{_LEAD_WORDS})\b)*+", re.IGNORECASE)
_TAIL = re.compile(r"(?:[\s,;.]|dna\b|\)\d++(?:\.\d++)?\((?= )(?! *+[-+*^=]))*+")
"""Matched against the reversed text: punctuation, "and", an equation's number."""
_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]{3,}+(?!\d)")
_INDEXED = re.compile(r"[A-Za-z]\d")
_FORMULA_LIKE = re.compile(r"=|[A-Za-z]\d++ *+[-+*^] *+\(?[A-Za-z]++\d")
_OPERAND = r"[A-Za-z_]\w*+(?:\[[\d, ]++\])*+"
_SUM = re.compile(rf"^[ \t]*+{_OPERAND} *+= *+\(?-?{_OPERAND} *+[-+^] *+{_OPERAND}(?![.(])", re.MULTILINE)
_SHORTEST_PROGRAM = 3
_DROPPED_OPERATOR = re.compile(
    r"^[^#%/=\n]*+=[^#%/\n]*?"
    r"(?:(~)(?=\(?[A-Za-z]++[\d_\[])|(?<=[\d)\]]) *+(%|//) *+\d++ *+(?=[-+*^);]|$))",
    re.MULTILINE,
)


@dataclass
class Statement:
    """`name = formula`, where the formula is still text."""

    line: int
    name: str
    formula: str


def first_lines(source: Source) -> list[str]:
    """The `plain_lines` of the start of a file."""
    return plain_lines(source.head) if re.search("[A-Za-z]", source.head) else []


def all_lines(source: Source) -> list[str]:
    """The `plain_lines` of a file."""
    check_limit(len(source.bare), MAX_FORMULA_BYTES, "the size in bytes of a file of formulas")
    return source.once(first_lines) if len(source.bare) <= HEAD else plain_lines(source.bare)


def plain_lines(text: str) -> list[str]:
    """The lines of `text` without LaTeX, and with each way to write an index turned into `a1_2`."""
    text = without_latex(text)
    for pattern, replacement in _SPELLING:
        text = pattern.sub(replacement, text)
    return text.split("\n")


def without_latex(text: str) -> str:
    """`text` with LaTeX's commands removed, or spelled in plain symbols."""
    for pattern, replacement in _MARKUP if "\\" in text else []:
        text = pattern.sub(replacement, text)
    return text


def dropped_operators(text: str) -> list[str]:
    """A doubt about the first `% 2`, `// 2` or `~x1`, which were read as a comment or as LaTeX's space."""
    found = _DROPPED_OPERATOR.search(text) if any(each in text for each in ("~", "%", "//")) else None
    if not found:
        return []
    advice = "remove it" if found[1] else "start a comment with '#', and ask for mod 2 with '# ring: GF2'"
    return [f"line {line_at(text, found.start())}: '{found[1] or found[2]}' is not an addition; {advice}"]


def has_a_program(text: str) -> bool:
    """Whether several lines assign a sum of names."""
    return len(_SUM.findall(text)) >= _SHORTEST_PROGRAM


def is_prose(line: str) -> bool:
    """Whether a line holds words, or else no indexed name."""
    return bool(_WORD.search(line)) or not is_indexed(line)


def is_indexed(text: str) -> bool:
    """Whether `text` holds a name with an index."""
    return bool(_INDEXED.search(text))


def without_tail(formula: str) -> str:
    """`formula` without the punctuation and the equation number that follow it."""
    tail = _TAIL.match(formula[::-1])
    return formula[: len(formula) - (tail.end() if tail else 0)]


def find_statements(lines: list[str]) -> tuple[list[Statement], list[int]]:
    """The equations, and the numbers of the other lines that look like mathematics.

    A line counts if it starts with an equation. It may hold several, as columns do, and an
    equation may run on to the next line.
    """
    found: list[tuple[int, re.Match[str], list[str]]] = []
    passed_over = []
    may_run_on = False
    for number, line in enumerate(lines, 1):
        if not re.search("[A-Za-z(]", line) and not (may_run_on and ")" in line):
            continue
        heads = list(_HEAD.finditer(line))
        lead = line[: heads[0].start()] if heads else line
        if not (heads and _LEAD_IN.fullmatch(lead)):
            if not (may_run_on and _continues(found[-1][2][-1], lead)):
                may_run_on = False
                if _FORMULA_LIKE.search(line):
                    passed_over.append(number)
                continue
            found[-1][2].append(without_tail(lead))
        ends = [head.start() for head in heads[1:]] + [len(line)]
        for head, end in zip(heads, ends, strict=False):
            found.append((number, head, [without_tail(line[head.end() : end])]))
        may_run_on = True
    return [_statement(*each) for each in found], passed_over


def _continues(before: str, line: str) -> bool:
    line = line.strip()
    if _WORD.search(line) or not line:
        return False
    return line[0] in "+-*^()" or before.rstrip()[-1:] in "+-*^("


def _statement(line: int, head: re.Match[str], pieces: list[str]) -> Statement:
    name, operator = head.groups()
    formula = " ".join(pieces)
    return Statement(line, name, formula if operator in ":" else f"{name} {operator} ({formula})")
