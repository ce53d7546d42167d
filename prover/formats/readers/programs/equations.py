"""Straight-line programs as text: equations from a paper, PLinOpt's .slp, XOR programs and source code."""

import re
from collections.abc import Sequence
from functools import lru_cache

from prover.errors import InputError, LimitError
from prover.formats.draft import Draft, Piece, pieces_at
from prover.formats.readers.programs.assembly import assemble
from prover.formats.readers.programs.checks import compare_with_the_file
from prover.formats.readers.programs.damage import hidden_by_comments
from prover.formats.readers.programs.lines import listing_of
from prover.formats.readers.programs.listing import Listing, Statement
from prover.formats.readers.programs.spelling import is_indexed, is_prose
from prover.formats.syntax import HEAD, Source, line_at
from prover.formats.syntax.expression import NAME

_SUM = re.compile(rf"[\s(\[-]*+(?:[\d.]++ *+\* *+)?{NAME}[ )]*+(?:[-+^]|<<)[ (]*+\w|.*(?i:xor\d?)\(")
_OUTPUT = re.compile(r"(?i)[czyo][_\[]?\d[\d_\[\]]*+")
_COUNT = re.compile(r"(?i) *+xor ?count\b")
_SLP_STATEMENT = re.compile(r"(?m)^([ \t]*+\w++[ \t]*+:=[^;#\n]*+;)(.*)")
_SLP_OUTPUT = re.compile(r"(?m)^[ \t]*+o\d++[ \t]*+:=")


_listing = lru_cache(maxsize=1)(listing_of)
"""A file is split into its pieces and then read, and both start from its listing."""


def claims(source: Source) -> bool:
    """By an equation with an indexed name, or by sums of words."""
    if not re.search(r"=|(?i:\b(?:cnot|cx|return|fn)\b)|\\(?:gets|leftarrow|coloneqq)|<- ", source.head):
        return False
    listing = listing_of(source.text[:HEAD]) if len(source.text) > HEAD else _listing(source.text)
    statements = listing.statements
    if any(is_indexed("".join(each.targets)) or not is_prose(each.formula) for each in statements):
        return True
    sums = sum(bool(each.operator.strip(":") or _SUM.match(each.formula)) for each in statements)
    return sums > bool(listing.rows)


def pieces(source: Source) -> list[Piece]:
    """Each function; or else each run of lines that defines the outputs all over again."""
    listing = _listing(source.text)
    if len(listing.functions) > 1:
        found = pieces_at(source.text, (line - 1 for line, _, _ in listing.functions))
        return [each._replace(key=name) for each, (_, name, _) in zip(found, listing.functions, strict=True)]
    counts = [line - 1 for line, text in listing.strays if _COUNT.match(text)]
    if len(counts) > 1 and listing.statements and counts[0] < listing.statements[0].line <= counts[1]:
        return pieces_at(source.text, counts)
    starts = [] if listing.inputs or listing.outputs else _first_lines(listing)
    headings = {line for line, _ in listing.strays}
    lines = source.bare.split("\n") if starts else []
    for at in range(1, len(starts)):
        while not lines[starts[at] - 2].strip():
            starts[at] -= 1
        while starts[at] - 1 in headings:
            starts[at] -= 1
    return pieces_at(source.text, (line - 1 for line in starts))


def _first_lines(listing: Listing) -> list[int]:
    """A program starts where no earlier value is read again, and an earlier output is defined anew."""
    outputs = list(filter(_OUTPUT.fullmatch, map(_result, listing.statements)))
    if len(set(outputs)) == len(outputs) or any(
        each.operator == ":" and each.targets == ["o0"] for each in listing.statements
    ):
        return []
    starts: list[int] = []
    defined: set[str] = set()
    for run in _closed_runs(listing.statements):
        own = set(filter(_OUTPUT.fullmatch, map(_result, run)))
        if not starts or own & defined:
            if starts and len(defined) < 2:
                return []
            starts.append(run[0].line)
            defined = set()
        defined |= own
    return starts if len(defined) > 1 else []


def _result(statement: Statement) -> str:
    return (statement.mark or "".join(statement.targets)).lower()


def _closed_runs(statements: Sequence[Statement]) -> list[Sequence[Statement]]:
    """The shortest runs of whole lines that read no value of an earlier run."""
    starts: list[int] = []
    latest: dict[str, int] = {}
    for number, each in enumerate(statements):
        reads = [*re.findall(NAME, each.formula), *(each.targets if each.operator.strip(":") else ())]
        needed = [latest[name] for name in map(str.lower, reads) if name in latest]
        if number and statements[number - 1].line == each.line:
            needed.append(number - 1)
        starts.append(number)
        while starts[-1] > min(needed, default=number):
            starts.pop()
        latest |= dict.fromkeys(map(str.lower, each.targets), number)
    return [statements[start:end] for start, end in zip(starts, [*starts[1:], len(statements)], strict=True)]


def read(source: Source) -> Draft:
    """The map or the scheme that the program computes."""
    listing = _listing(source.text)
    _listing.cache_clear()
    draft = _as_plinopt_reads(source) or _draft(listing, source)
    draft.doubts += hidden_by_comments(source.text)
    return draft


def _draft(listing: Listing, source: Source) -> Draft:
    if len(listing.functions) > 1:
        raise InputError(
            f"line {listing.functions[1][0]}: a second function starts; put each in its own file"
        )
    draft = assemble(listing)
    if len(draft.programs) == 1:
        compare_with_the_file(listing, source.text[:HEAD], draft)
    return draft


def _as_plinopt_reads(source: Source) -> Draft | None:
    """PLinOpt ignores what follows the first semicolon of a line. Other tools read on."""
    if source.format not in (None, "slp") or not _SLP_OUTPUT.search(source.bare):
        return None
    tails = [found for found in _SLP_STATEMENT.finditer(source.bare) if found[2].strip()]
    if not tails:
        return None
    try:
        draft = _draft(listing_of(_SLP_STATEMENT.sub(_without_remainder, source.text)), source)
    except InputError as error:
        if source.format or isinstance(error, LimitError):
            raise
        return None
    if not source.format and (more := next((found for found in tails if "=" in found[2]), None)):
        readings = "--format slp ignores that, as PLinOpt does, and --format equations reads it"
        draft.doubts.insert(0, f"line {line_at(source.bare, more.start())} goes on after its ';'; {readings}")
    return draft


def _without_remainder(line: re.Match[str]) -> str:
    return line[0] if re.match(r"\s*+(?:/\*|\(\*)", line[2]) else line[1]
