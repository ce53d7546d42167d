"""Sort the lines of a file of formulas into statements, lists of ports, rows of numbers and the rest."""

import re
from contextlib import suppress

from prover.errors import InputError
from prover.formats.readers.programs.listing import Listing, Statement, port_names
from prover.formats.readers.programs.names import family
from prover.formats.readers.programs.spelling import DECLARATION, is_indexed, plain_lines, without_tail
from prover.formats.syntax import located, without_comments
from prover.formats.syntax.expression import NAME

_HEAD = re.compile(rf"(?<![\w'.])({NAME}) *+([-+*/^&|:]?|<<)=(?![=>])")
_TUPLE = re.compile(rf" *+[(\[]?((?:{NAME} *+, *+)++{NAME})[)\]]? *+=(?!=)")
_LEAD_IN = re.compile(r"(?i)(?:[\s,;{]|[-*>](?= )|\(?\d{1,9}[.): ]|(?:where|with|let|and|then|set)\b)*+")
_NEXT_NUMBER = re.compile(r"(?<=[\w\]),;]) ++\(?(\d{1,9})[.:)]? ++$")
_CNOT = re.compile(rf"(?i)\b(?:CNOT|CX)\b *+(?:\| *+)?(\()? *+({NAME})[ ,]++({NAME}) *+(?(1)\))")
_RETURN = re.compile(
    r"(?:^|(?<=[;{])) *+return\b *+(?:[\w.]*?(?:array|[Tt]ensor|tuple|[Mm]atrix)(?=\(\[))?\{?"
)
_FUNCTION = re.compile(
    r" *+(?!return)(?:\w++(?:\(\w++\))?[ *&]++)++(\w++)(?:<[^()]*>)?"
    r" *+\(([^()=]*+)\) *+(?:-> *+[^:{]++)?(?:[:{]|$)"
)
_PARAMETER = re.compile(r"(\w++) *+(?:\[[^\]]*+\] *+)*+(?::[^,]*+)?(?:,|$)")
_ROW = re.compile(r"[-\d ,\[\]]*?\d[-\d ,\[\]]*+")
_NOT_CODE = re.compile(
    r" *+(?:wire *+\[[\d :]++\][\w, ]++|OPENQASM [\d.]++|include +[\w.]++ *"
    r"|qreg \w++\[\d++\]|return *+0?); *+\}?|"
    r"(?:import|from|using|package|use|typedef) [^=]*+"
    r"|void \w++\([^()]*+\); *+|[-=*_ |:+{};,]*+| *+\([\d. ]++\) *+"
)
_PORT_LIST = re.compile(r"(?i)[ #%/*]*+(?:(in|out)puts? *+:(.*)|(\d{1,9}) ++(in|out)puts *+)")
_COUNTS = re.compile(r"(?im)^[#%][ \t]*+inputs:[ \t]*+(\d{1,9})(?:[ ,]++(\d{1,9}))?[ \t]*+$")
_BASIS = re.compile(r"(?im)^#[ \t]*+basis:((?:[ \t]++[a-z]){3}|[ \t]++[a-z])[ \t]*+$")
_XNOR = re.compile(rf"= *+{NAME} *+# *+({NAME}) *+;? *+$")
_DOCSTRING = re.compile(r"(?s)(\"\"\"|''').*?\1")
_SIZED = re.compile(r"(\w++) *+(?:\[|:[^,]*?; *+)(\d{1,9})\](?!\[)")
_TAIL_EXPRESSION = re.compile(r" *+(?:\(.*,.*\)|\[.*,.*\]) *+\}? *+")
_SENTENCE = re.compile(r"[^\W\d_]{2} ++[^\W\d_]{2}")

_OUTPUT = r"(?:[yY]|out)(?:_?\d++|\[\d++\])"
_MARKED = re.compile(
    rf"( *+{NAME}(?: *+[+^] *+{NAME})*+);?(?: ++\( *+\d++ *+\))? *+"
    rf"(?:[\[(] *+=? *+({_OUTPUT}) *+[\])]|(?:(\*)|[-=]>|=|\u2192|(?<= )) *+({_OUTPUT}))"
)
"""As in `x[0] = x[0] ^ x[3]  y[1]`, or `t9 = t1 + t4 [y1]`."""
_MARK_IN_A_COMMENT = re.compile(rf"(?:#|//|%|/\*) *+(?:[-=]?>|=)? *+({_OUTPUT}) *+(?:\*/ *+)?$")
_ENDS_IN_A_MARK = re.compile(rf"[+^] *+{NAME} *+= *+{_OUTPUT} *+;? *+$")


def listing_of(text: str) -> Listing:
    """The listing of a whole text, comments and all."""
    bare = without_comments(_DOCSTRING.sub(lambda found: "\n" * found[0].count("\n"), text))
    lines, originals = plain_lines(bare), text.replace("\t", " ").split("\n")
    listing = Listing(is_concurrent=bool(re.search(r"(?m)^\s*+assign ++\w", bare)))
    listing.counts = [int(each) for each in found.groups() if each] if (found := _COUNTS.search(text)) else []
    listing.basis = found[1].lower().split() if (found := _BASIS.search(text)) else []
    words = set(re.findall(NAME, bare)) if re.search("(?i)puts?:|#", text) else set()
    awaited: tuple[list[str], int] = ([], 0)
    open_line = 0
    for number, (line, original) in enumerate(zip(lines, originals, strict=False), 1):
        if len(awaited[0]) < awaited[1]:
            with located(f"line {number}"):
                awaited[0].extend(port_names(line))
        elif ports := _PORT_LIST.fullmatch(original):
            names = listing.inputs if (ports[1] or ports[4]).lower() == "in" else listing.outputs
            if ports[3] and line.strip():
                awaited, listing.is_gate_level = (names, int(ports[3])), True
            names += _listed_names(ports[2] or "", words, number, listing)
        elif line and not line.isspace():
            if "#" in original and "=" in line and (xnor := _XNOR.search(original)) and xnor[1] in words:
                line += f" ~^ {xnor[1]}"
            if listing.is_gate_level:
                line = re.sub(r"(?<=\w) [x*] (?=\w)", " & ", line)
            open_line = _sort(line, number, listing, open_line)
    listing.is_like_c = bool(listing.functions) and "{" in bare and ";" in bare
    for each in listing.statements:
        each.formula = without_tail(each.formula)
    _find_marks(listing.statements, originals)
    return listing


def _listed_names(text: str, used: set[str], number: int, listing: Listing) -> list[str]:
    """Nothing where `# inputs:` goes on with a count or a sentence, and not with names of the program."""
    with suppress(InputError):
        names = port_names(text)
        if not used.isdisjoint(names) and all(name in used or family(name) for name in names):
            return names
    if any(map(family, used.intersection(re.findall(NAME, text)))):
        listing.guesses.append(
            f"line {number} may list the ports, but holds more than names such as a, b, x0:x7"
        )
    return []


def _sort(line: str, number: int, listing: Listing, open_line: int) -> int:
    """Add a line. `open_line` ends a statement that may run on, or is 0. Gives the next such line."""
    if "(" in line and (function := _FUNCTION.match(line)):
        listing.functions.append((number, function[1], _PARAMETER.findall(function[2])))
        listing.sizes = {name: int(size) for name, size in _SIZED.findall(function[2])}
        line, open_line = line[function.end() :], 0
    elif listing.functions and listing.statements and line.lstrip().startswith("{"):
        listing.guesses.append(f"line {number} opens a block, whose names may hide others")
    last = listing.statements[-1] if open_line else None
    newest = listing.statements[-1] if listing.statements else None
    function_line = listing.functions[-1][0] if listing.functions else 0
    is_outside = newest and not newest.targets and function_line <= newest.line
    line = DECLARATION.sub(lambda found: f" {found[1] or found[2] or ''}", line)
    line = _CNOT.sub(r"\3 ^= \2;", line) if "=" not in line else line
    if function_line and _TAIL_EXPRESSION.fullmatch(line) and (not last or last.formula.rstrip()[-1:] == ";"):
        line = f"return {line}"
    line, *returned = _RETURN.split(line, 1) if "return" in line and not _NOT_CODE.fullmatch(line) else [line]
    heads = list(_HEAD.finditer(line))
    if len(heads) > 1 and _ENDS_IN_A_MARK.search(line):
        heads.pop()
    if several := _TUPLE.match(line):
        heads[:1] = [several]
    lead = line[: heads[0].start()] if heads else line
    lead_in = _LEAD_IN.fullmatch(lead) if heads and not is_outside else None
    if last and not lead_in and _continues(last, lead, is_apart=open_line < number - 1):
        last.formula += f" {lead}"
        last.open_brackets += _opened(lead)
    elif not lead_in:
        if not _NOT_CODE.fullmatch(line):
            (listing.rows if _ROW.fullmatch(line) else listing.strays).append((number, line))
        heads = []
        last = None
    _add(heads, line, number, listing, re.sub(r"\D", "", lead)[-9:] if lead_in else None)
    for formula in returned:
        listing.add(Statement(number, [], formula))
    if heads or returned:
        listing.statements[-1].open_brackets = _opened(listing.statements[-1].formula)
    return number if heads or returned or last else 0


def _opened(text: str) -> int:
    return text.count("(") + text.count("[") - text.count(")") - text.count("]")


def _continues(last: Statement, line: str, *, is_apart: bool) -> bool:
    """A statement runs on after an operator or in an open bracket, and before an operator or a bracket."""
    before, line = last.formula[-200:].rstrip(), line.strip()
    if last.open_brackets > 0:
        return True
    if not re.search(r"[^\W\d]", line) or _SENTENCE.search(line) or before.endswith(";"):
        return False
    follows = line[0] in "+-*^(" and not is_apart and (is_indexed(line) or not is_indexed(before))
    return follows or before[-1:] in "+-*^"


def _add(heads: list[re.Match[str]], line: str, number: int, listing: Listing, count: str | None) -> None:
    copies: list[Statement] = []
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        formula = line[head.end() : following.start() if following else None]
        targets = re.findall(NAME, head[1])
        statement = Statement(number, targets, formula, head[2] if head.re is _HEAD else "")
        if following and not formula.strip():
            statement.formula = following[1]  # a = b = f
            copies.insert(0, statement)
            continue
        if count:
            statement.number = int(count)
            if after := _NEXT_NUMBER.search(formula) if following else None:
                statement.formula = formula[: after.start()]
            count = after[1] if after else None
        listing.has_columns |= bool(following) and not statement.formula.rstrip().endswith((";", ","))
        for each in (statement, *copies):
            listing.add(each)
        copies = []


def _mark_of(statement: Statement) -> re.Match[str] | None:
    found = _MARKED.fullmatch(statement.formula)
    return found if found and (statement.operator in ("+", "^") or re.search("[+^]", found[1])) else None


def _find_marks(statements: list[Statement], originals: list[str]) -> None:
    """Beside other products, `* y1` is a factor. A comment `// y3` counts where no name is of its family."""
    marks = [(each, _mark_of(each)) for each in statements]
    has_products = any(not mark and re.search(r"[*)]", each.formula) for each, mark in marks)
    for each, mark in marks:
        if mark and not (mark[3] and has_products):
            each.formula, each.mark = mark[1], mark[2] or mark[4]
    last_of = {each.line: each for each in statements if each.targets}
    comments = ((each, _MARK_IN_A_COMMENT.search(originals[line - 1])) for line, each in last_of.items())
    in_comments = [(each, mark[1]) for each, mark in comments if mark]
    if in_comments:
        texts = (f"{' '.join(each.targets)} {each.formula} {each.mark}" for each in statements)
        used = set(map(family, re.findall(NAME, " ".join(texts))))
        if not any(family(name) in used for _, name in in_comments):
            for each, name in in_comments:
                each.mark = name
