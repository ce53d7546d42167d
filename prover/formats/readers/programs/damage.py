"""Signs that a program has lost a line, or holds one that was not understood."""

import re
from collections.abc import Sequence

from prover.errors import InputError
from prover.formats.draft import Draft
from prover.formats.readers.programs.listing import Listing
from prover.formats.readers.programs.names import family, loosely, stem
from prover.formats.readers.programs.netlist import Netlist, defined_twice
from prover.formats.readers.programs.stages import Stages
from prover.formats.syntax import line_at, quoted
from prover.formats.syntax.expression import NAME, WRITE_EQUATIONS

_CONTROL = re.compile(r"[ }]*+(for|while|if|else|elif|switch|do|goto)\b(?: *+[({]|.*[:;=]| *+$)")
_FIGURES = re.compile(r"(?i)(?:[\w #'().-]*?[a-z)] *+[=:] *+[\d.]++(?:[ a-z.%]*+(?:[,;]|$)|(?= )))++")
_CODE_LIKE = re.compile(r"=|; *+\}? *+$|^ *+(?:[\w.:]++\(.*\)|\.{2,}|[A-Z]++(?:[ ,]++\d++){2,}) *+$")
_MOVES = re.compile(r"(?i)swap|permutation\W++\d|\d(?:[ ,]++\d++){2}")
_LAYER = re.compile(r"(?i)\W*+(?:layer|depth|level|round|stage|step)\W*+(?:is )?\d*+\W*+")
_OVERWRITES = re.compile(rf"({NAME}) *+(?:\+\+|--|[-+*/^&|%<>]*+=(?!=)).*; *+\}}? *+$")
_AFTER_AN_OPERAND = r"^[^#%/=\n]*+(?:=|(?<=return))[^#%\n]*?[\w)\]] *+"
_HIDDEN_BY_A_COMMENT = re.compile(
    rf"{_AFTER_AN_OPERAND}(?:(%) *+(?![yY]|out)(?:[\w.]++|\([^()\n]*+\))|(//) *+\d++) *+(?:[-+*^);#,\]]|$)"
    r"|^ *+# *+(?:else|elif|if(?:def)?\b.*+(?:\n(?! *+#)[^=\n]*+(?=\n))*+\n(?! *+#)[^=\n]*+=)",
    re.MULTILINE,
)
_IN_C = re.compile(r"(?<![\w.\[])(?:\d++ *+/ *+\d++|0\d++)(?![\w.\]])")


def control_flow(listing: Listing) -> InputError | None:
    """The first loop or branch. It explains whatever else goes wrong."""
    for line, text in listing.strays:
        if found := _CONTROL.match(text):
            return InputError(f"line {line}: {found[1]!r} has no place here: {WRITE_EQUATIONS}")
    return None


def lines_passed_over(listing: Listing, netlist: Netlist) -> list[str]:
    """A title is harmless. A line that looks like code, or is made of the program's names, may matter."""
    names = netlist.names
    known = set(map(family, names)) - {""} if listing.strays else set()
    lines = list(netlist.passed_over)
    first, last = (netlist.definitions[at].line for at in (0, -1)) if netlist.definitions else (0, 0)
    in_place = any(each.name in each.reads and each.name not in each.sources for each in netlist.definitions)
    for line, text in listing.strays:
        if (changed := _OVERWRITES.search(text)) and changed[1] in names:
            raise InputError(f"line {line} changes {quoted(changed[1])}, but is no statement that we read")
        words = re.findall(NAME, text)
        own = sum(word in names or family(word) in known for word in words)
        is_code = _CODE_LIKE.search(text) and (own or not _FIGURES.fullmatch(text))
        # Nothing else shows that a program in place has lost a step, or that a second one has begun.
        may_act = _MOVES.search(text) or (line > first and not _LAYER.fullmatch(text))
        is_the_programs = own and (2 * own >= len(words) or (listing.functions and line > first))
        if is_code or is_the_programs or (in_place and line < last and may_act):
            lines.append(line)
    lines += [line for line, _ in listing.rows if first < line < last]
    doubts = [
        f"line {line} is not a statement such as t1 = x1 + x2; start it with '#' if it is a comment"
        for line in sorted(lines)
    ]
    return [str(error), *doubts] if (error := control_flow(listing)) else doubts


def hidden_by_comments(text: str) -> list[str]:
    """`% 2`, `// 2`, `#else` and an open `(*` were read as comments."""
    if (start := text.rfind("(*")) >= 0 and "*)" not in text[start:]:
        return [f"line {line_at(text, start)}: '(*' starts a comment that never ends"]
    if not any(mark in text for mark in "#%/") or not (found := _HIDDEN_BY_A_COMMENT.search(text)):
        return []
    if not found.lastindex:
        return [f"line {line_at(text, found.start())}: the preprocessor is not run; keep one branch alone"]
    advice = "start a comment with '#', and ask for mod 2 with '# ring: GF2'"
    return [f"line {line_at(text, found.end())}: '{found[found.lastindex]}' is not an addition; {advice}"]


def look_for_losses(listing: Listing, netlist: Netlist, outputs: Sequence[str], draft: Draft) -> None:
    """A lost line leaves a sum that nothing reads. A slip in an index overwrites one."""
    kept = set(outputs)
    draft.guesses += listing.guesses
    for name, size in listing.sizes.items():
        written = sum(each.startswith(f"{name}[") for each in kept)
        if 0 < written < size and f"{name}[" not in map(family, netlist.read_early):
            draft.guesses.append(
                f"{quoted(name)} is declared with {size} entries, and {written} are assigned"
            )
    for statement in listing.statements if listing.is_like_c else ():
        if found := _IN_C.search(statement.formula):
            draft.guesses.append(f"line {statement.line}: in C, {quoted(found[0])} is rounded or octal")
    for each in netlist.unread:
        again = netlist.latest[each.name]
        is_a_sum = len(each.reads) > 1 or each.name in netlist.marked
        if is_a_sum and again is not each and draft.format != "slp":
            if len(draft.programs) > 1:
                raise InputError(defined_twice(each, again))
            if each.formula != again.formula:
                draft.guesses.append(f"{defined_twice(each, again)}, and nothing has read that value")
        elif is_a_sum and again is each and each.name not in kept and not (listing.outputs or listing.counts):
            remark = f"nothing reads {quoted(each.name)}; it may be an output, or a line may be missing"
            draft.guesses.append(f"line {each.line}: {remark}")


def unfinished(netlist: Netlist, outputs: Sequence[str], stages: Stages) -> list[str]:
    """A doubt where the outputs have no names of their own, and are just the last products and sums."""
    others = set(map(stem, filter(family, netlist.latest.keys() - outputs)))
    products = {each.name for each, _, _ in stages.products}
    if others.isdisjoint(map(stem, outputs)) and not products.issuperset(outputs):
        return []
    return ["no equation gives an output such as c11 or c1: is the file cut off?"]


def parts_of_a_scheme(netlist: Netlist) -> list[str]:
    """A remark on sums that have the names of a scheme's, in a file with no product."""
    defined, inputs = ({*map(stem, names)} for names in (netlist.latest, netlist.read_early))
    corners = {stem(name) for name in netlist.names if loosely(name)[1] in ("11", "1_1")}
    ends_one = "c" in corners & defined and inputs <= {"m", "p"}
    starts_one = {"a", "b"} <= corners & inputs and defined.isdisjoint("oyzc")
    return ["these sums may be part of a scheme whose products are missing"] * (ends_one or starts_one)
