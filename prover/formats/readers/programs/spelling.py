"""One spelling for formulas that were pasted from LaTeX, a PDF, a web page or source code."""

import re
from collections.abc import Callable

from prover.formats.limits import MAX_DIMENSION, MAX_FORMULA_BYTES, check_limit
from prover.formats.syntax.constants import plain_literals, plain_rationals
from prover.formats.syntax.latex import without_latex

_LATEX_MATRIX = r"\\begin\{[bp]?matrix\}((?:[^\\]|\\\\|\\(?!end|begin))*+)\\end\{[bp]?matrix\}"
_ASSIGNED_MATRIX = re.compile(rf"(?:\b([A-Za-z])\}}?|{_LATEX_MATRIX})(\s*+&?=\s*+){_LATEX_MATRIX}")
_COPYING_LOOP = re.compile(
    r"for(?<!\wfor) *+\([\w ]*?(\w++) *+= *+0; *+\1 *+< *+(\d{1,9}); *+(?:\1\+\+|\+\+\1) *+\)\s*+(\{)?\s*+"
    r"(\w++)\[\1\] *+= *+(\w++)\[\1\];(?(3)\s*+\})"
)
_TYPE = (
    r"(?:(?:const|static|register|unsigned|signed|long|short|int|char|float|double|half|bool|auto|var|let|mut"
    r"|assign|wire|byte|word\d*+|\w+_t|(?i:u?int\d++)|uint|[uif](?:8|16|32|64|128)|__m\d++[id]?|SCALAR)"
    r" ++(?=[^\W\d]))++"
)
DECLARATION = re.compile(
    rf"(?:^|(?<=[;{{])) *+{_TYPE}(?:[\w\[\], ]++;|(\w++) *+: *+\w++(?= *+=))?|^ *+(\w++): (?:int|float)(?= =)"
)
_GATES = {"AND": "&", "NAND": "~&", "NOR": "~|", "XNOR": "~^"}
_Rules = list[tuple[str, str, str | Callable[[re.Match[str]], str]]]
"""(a quick clue that the text needs the rule, the pattern, its replacement)"""
_IN_LATEX: _Rules = [("", r"[&$~]", " "), ("_", r"(?<=[A-Za-z])_(?=\d)", "")]
_SPELLING: _Rules = [
    ("", r"[`\"]|\.clone\(\)", " "),
    ("double", r"\s*+\.double\(\)", lambda call: "*2" + "\n" * call[0].count("\n")),
    (r"\|", r"(?m)^ *+\|.*", lambda row: row[0].replace("|", " ")),
    (r"\{ *\d", r"(?<=[A-Za-z])_?\{ *+(\d++) *+, *+(\d++) *+\}", r"\1_\2 "),
    (r"\{ *\d", r"(?<=[A-Za-z])_?\{ *+(\d++) *+\}", r"\1 "),
    (r", *\d", r"(?<=\w)[\[(] *+(\d++) *+, *+(\d++) *+[\])]", r"[\1][\2]"),
    (r"\( *\d", r"(?<=\w)\( *+(\d++) *+\)", r"[\1]"),
    (r"\[", r"(?i)\b((?:sqrt|cbrt|root|cos|sin|tan|exp|log|ln|pow)f?)\[(\d++)\]", r"\1(\2)"),
    ("", r"\[(?<=[\w\]].)(?= |0\d|[\w*+-]++ )[^\[\]=\n]*+\]", lambda index: _index(index[0])),
    (r"[xX][ (]|@", r"(?<=[)\d]) *+[xX] *+(?=\()|(?<=[)\d] )[xX](?= [A-Za-z])|@", "*"),
    ("\u2295|xor|XOR", r"\u2295|(?<=[\w\])] )(?:xor|XOR)(?= [\w(])(?! (?i:count|gates?|op))", "^"),
    ("OR|AND", r"(?<=[\w\])] )(?:X?NOR|N?AND|OR)(?= [\w(])", lambda gate: _GATES.get(gate[0], "|")),
    ("", r"<-(?= )", "="),
    ("[*&]", r"(?m)(?:^|(?<=[;{])) *+\*(?=\w++ *+[-+^]?=)|(?<=[-+=] )[*&](?=[^\W\d])", " "),
    ("function", r"(?m)^ *+function ++(?:\w++|\[[\w, ]*+\]) *+=", "function"),
    # A PDF puts a space before some subscripts. The number of the next statement is none.
    (r" \d", r"(?<!\w)([A-Za-z]) (?=\d)(?!\d++[.:)]? ++\w++ *+=)", r"\1"),
    (r",\d", r"(?<![A-Za-z])([A-Za-z]\d++),(?=\d)", r"\1_"),
]
_TAIL = re.compile(r"(?:[\s,;.}]|dna\b|\) *+\d++(?:\.\d++)? *+(?:[ :=]*+htped)?\((?= )(?! *+[-+*/^=]))*+")
"""Matched against the reversed text: punctuation, "and", the number of an equation, the depth of a gate."""
_LONG_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z]{3,}+(?!\d)")
_INDEXED = re.compile(r"[A-Za-z][_\[]?\d")
_OPERAND = r"[A-Za-z_]\w*+(?:\[[\d, ]++\])*+"
_SUM = re.compile(rf"^[ \t]*+{_OPERAND} *+= *+\(?-?{_OPERAND} *+[-+^] *+{_OPERAND}(?![.(])", re.MULTILINE)
_SHORTEST_PROGRAM = 3


def plain_lines(bare: str) -> list[str]:
    """The lines of a text without comments. Each index is written as in a12, a1_2 or a[1][2]."""
    check_limit(len(bare), MAX_FORMULA_BYTES, "the size in bytes of a file of formulas")
    text = _COPYING_LOOP.sub(_copies, bare.replace("\t", " "))
    text = plain_rationals(text, "({}/{})")
    is_latex = bool(re.search(r"\\[A-Za-z\\]|\$|_\{", text)) or 2 * text.count("&=") > text.count("=")
    if is_latex:
        text = without_latex(_ASSIGNED_MATRIX.sub(_cells, text) if "matrix}" in text else text)
    for clue, pattern, replacement in [*(_IN_LATEX if is_latex else ()), *_SPELLING]:
        text = re.sub(pattern, replacement, text) if re.search(clue, text) else text
    return plain_literals(text.replace("1'b", "").replace("\\\n", "\n")).split("\n")


def _index(written: str) -> str:
    return re.sub(r"(?<=\[)0+(?=\d)", "", re.sub(r"(?<!\w) ++| ++(?!\w)", "", written))


def _copies(loop: re.Match[str]) -> str:
    check_limit(int(loop[2]), MAX_DIMENSION, "the length of a loop")
    copies = "".join(f"{loop[4]}[{index}] = {loop[5]}[{index}]; " for index in range(int(loop[2])))
    return copies + "\n" * loop[0].count("\n")


def _cells(found: re.Match[str]) -> str:
    """A matrix of sums as an equation a cell. One that only shows the names of its entries is dropped."""
    letter, left, _, right = found.groups()
    rows = [row.split("&") for row in right.split("\\\\") if row.strip()]
    if not _INDEXED.search(right.replace("{", "")):
        return found[0]
    names = [[f"{letter}{i}_{j}" for j in range(1, len(row) + 1)] for i, row in enumerate(rows, 1)]
    if left is not None:
        names = [[cell.strip() for cell in row.split("&")] for row in left.split("\\\\") if row.strip()]
    cells = []
    if re.search("[-+]", right) and list(map(len, names)) == list(map(len, rows)):
        pairs = (pair for row in zip(names, rows, strict=True) for pair in zip(*row, strict=True))
        cells = [re.sub(r"\A\s*+", rf"\g<0>{name.replace(chr(92), '')} = ", cell) for name, cell in pairs]
    text = " ; ".join(cells)
    return text + "\n" * (found[0].count("\n") - text.count("\n"))


def without_tail(formula: str) -> str:
    """`formula` without the punctuation and the number in brackets that follow it."""
    tail = _TAIL.match(formula[::-1])
    return formula[: len(formula) - (tail.end() if tail else 0)]


def has_a_program(text: str) -> bool:
    """Whether several lines assign a sum of names."""
    return len(_SUM.findall(text)) >= _SHORTEST_PROGRAM


def is_prose(line: str) -> bool:
    """Whether a line holds words, or else no indexed name."""
    return bool(_LONG_WORD.search(line)) or not is_indexed(line)


def is_indexed(text: str) -> bool:
    """Whether `text` holds a name with an index."""
    return bool(_INDEXED.search(text))
