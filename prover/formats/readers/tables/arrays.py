"""Initialised arrays in source code: C, C++, Java, C#, Go and Rust. The code around them is not data."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from prover.errors import InputError, LimitError, OutsideModelError
from prover.formats.draft import Draft, Piece
from prover.formats.limits import (
    MAX_CELLS,
    MAX_DIMENSION,
    MAX_FORMULA_BYTES,
    MAX_NESTING,
    MAX_SCHEMES,
    check_limit,
)
from prover.formats.readers.tables.lists import read_lists
from prover.formats.readers.tables.masks import MASKS, masks_draft
from prover.formats.readers.tables.named_maps import Named, no_single_map, pieces_named, scheme_of
from prover.formats.syntax import Number, Source, line_at, located, quoted
from prover.formats.syntax.brackets import large_plain_matrix
from prover.formats.syntax.constants import evaluate

READS_CODE = True
_SIZES = r"(?:\[[^\[\]\n]{0,60}+\]\s*+){1,4}+"
_DECLARATIONS = [
    re.compile(pattern)
    for pattern in (
        rf"\b(?P<name>\w++)\s*+(?P<sizes>{_SIZES})(?:\w++(?:\([^=;]{{0,60}}\))?\s*+)?=\s*+(?=\{{)",
        r"(?:\[,*+\]|(?<=[\w>])>)\s++(?P<name>\w++)\s*+"
        rf"(?:=\s*+(?:new \w++\s*+(?P<sizes>{_SIZES}))?)?(?=\{{\s*+[-+{{\d])",
        rf"\b(?P<name>\w++)\s*+:?=\s*+(?P<sizes>{_SIZES})\w++(?=\{{)",
        r"\b(?P<name>\w++)\s*+:\s*+&?(?P<sizes>\[[^=\n]{1,80}\])\s*+=\s*+&?(?=\[)",
    )
]
_BETWEEN_TABLES = re.compile(r"[-\d\s,{}]*+((?:[^-\d\s,{}]++[-\d\s,{}]{0,1000}+)*+)")
"""Where a declaration may stand. Searching the numbers of a large table for one would take long."""
_BRACKET = re.compile(r"[\[\]{}]")
_WORD = re.compile(r"(?i)0(?:x([\da-f]++)|b([01]++))(?:[ul]{1,3}|[ui]\d++)?")
_TYPE_BITS = re.compile(r"(?i)(?:int|\bu|word|\bi)(8|16|32|64|128)(?!\d)|\b(char|byte)\b")
_CONSTANT = re.compile(
    r"(?:#\s*+define\s++(\w++)[ \t]++\(?|\b(\w++)\s*+(?::\s*+\w++\s*+)?=\s*+)(\d{1,9})\)?\s*?[;\n]"
)


@dataclass
class _Array:
    named: Named
    heading: str
    sizes: str
    body: str
    start: int


def _arrays(source: Source) -> list[_Array]:
    code = source.code
    check_limit(len(code), MAX_FORMULA_BYTES, "the size in bytes of source code")
    spans = [each.span(1) for each in _BETWEEN_TABLES.finditer(code)]
    matches = (each for span in spans for pattern in _DECLARATIONS for each in pattern.finditer(code, *span))
    found = sorted(matches, key=lambda at: at.end())
    check_limit(len(found), MAX_SCHEMES, "the number of arrays")
    arrays, end, line, counted = [], 0, 1, 0
    for each in found:
        if each.end() < end:
            continue
        start = max(end, code.rfind("\n", end, each.start()) + 1)
        line, counted = line + code.count("\n", counted, start), start
        with located(f"line {line}"):
            end = _end_of(code, each.end())
        body = code[each.end() : end]
        if body.strip("{}[] \t\n0.f,") or body.count(",") > 1:
            named = Named(each["name"], line, code[start:end])
            arrays.append(_Array(named, code[start : each.end()], each["sizes"] or "", body, each.end()))
    return arrays


def _end_of(code: str, start: int) -> int:
    depth = 0
    for bracket in _BRACKET.finditer(code, start):
        depth += 1 if bracket[0] in "[{" else -1
        check_limit(depth, MAX_NESTING, "the nesting of brackets")
        if not depth:
            return bracket.end()
    raise InputError("the array is never closed: is the file cut off?")


def claims(source: Source) -> bool:
    """By the declaration of an array with its values."""
    if not re.search(r"[\]>]", source.head) or not re.search(r"[A-Za-z]", source.head):
        return False
    return any(pattern.search(source.head) for pattern in _DECLARATIONS) and bool(source.once(_arrays))


def pieces(source: Source) -> list[Piece]:
    """Each of several arrays."""
    return pieces_named([each.named for each in source.once(_arrays)])


def read(source: Source) -> Draft:
    """One matrix, masks, or the three matrices of a scheme."""
    arrays = source.once(_arrays)
    if not arrays:
        raise InputError("found no array such as int m[2][2] = {{1, 1}, {1, -1}};")
    named = [each.named for each in arrays]
    if len(arrays) not in (1, 3):
        raise no_single_map(named)
    drafts = []
    for each in arrays:
        try:
            with located(f"line {each.named.line}, in {quoted(each.named.name)}"):
                drafts.append(_draft(each, source))
        except InputError as error:
            if len(arrays) == 1 or isinstance(error, LimitError | OutsideModelError):
                raise
            raise InputError(f"{error}; --key reads one array alone") from None
    if len(drafts) == 1:
        return drafts[0]
    if any(len(each.tables) != 1 or each.in_hex or each.are_masks for each in drafts):
        raise no_single_map(named)
    return scheme_of("array", named, [each.tables[0] for each in drafts], source.text)


def _draft(array: _Array, source: Source) -> Draft:
    _refuse_changes(array, source)
    plain = None if source.format in MASKS else large_plain_matrix(array.body)
    nested = plain or _nested(array.body)
    sizes = _sizes(array.sizes, source.text)
    while (
        len(nested) == 1 and isinstance(nested[0], list) and (_depth(nested) > 2 or "array<" in array.heading)
    ):
        nested = nested[0]
    lengths, level = [], nested
    while isinstance(level, list) and level:
        lengths.append(len(level))
        level = level[0]
    if len(sizes) == len(lengths) or len(lengths) == 1:
        stated = [math.prod(each) if each else None for each in sizes]
        if len(lengths) < len(sizes):
            stated = [math.prod(filter(None, stated)) if all(stated) else None]
        for size, length in zip(stated, lengths, strict=False):
            if size not in (None, length):
                raise InputError(
                    f"a size is declared as {size}, and the values give {length}; write them all"
                )
    if not lengths:
        raise InputError("the array is empty")
    in_hex = not plain and bool(re.search(r"\b0[xXbB]", array.body))
    factors = [size for each in sizes for size in each]
    is_a_list = len(lengths) == 1 and len(factors) != 2 and len(sizes) != 2
    if source.format in MASKS or (is_a_list and in_hex and not source.holds_bytes):
        return _masks(nested, array, source)
    if len(lengths) == 1:
        width = factors[-1] if not is_a_list and factors else _width(array.body, len(nested), source)
        nested = [nested[at : at + width] for at in range(0, len(nested), width)]
    draft = read_lists(nested if plain else _values(nested), "array")
    draft.in_hex = in_hex
    return draft


def _refuse_changes(array: _Array, source: Source) -> None:
    """The values must be all there is to the array."""
    first = array.named.line - 1
    lines = source.text.split("\n", first + array.named.text.count("\n") + 1)[first:-1]
    if any(re.match(r"\s*+#\s*+(?:if|el|include)", line) for line in lines):
        raise InputError("the preprocessor is not run; keep one branch alone")
    assignment = re.compile(rf"\b{array.named.name}\s*+{_SIZES}[-+*/^|&]?=(?![=\s]*+\{{|=)")
    if changed := assignment.search(source.code, array.start + len(array.body)):
        raise InputError(
            f"line {line_at(source.code, changed.start())} changes the array, and code is not run"
        )


def _nested(body: str) -> list[Any]:
    """The entries as text, in lists."""
    check_limit(body.count(","), MAX_CELLS, "the number of cells")
    stack: list[list[Any]] = [[]]
    for part in re.split(r"([\[\]{}])", re.sub(r"\bnew\s*+\w*+\s*+\[\]|&(?=\[)", "", body)):
        if part in ("[", "{"):
            stack.append([])
        elif part in ("]", "}"):
            done = stack.pop()
            if len(set(map(type, done))) > 1:
                raise InputError("numbers stand beside rows; put each row in its own brackets")
            stack[-1].append(done)
        elif words := part.strip().removesuffix(","):
            stack[-1] += map(str.strip, words.split(","))
    outermost: list[Any] = stack[0][0]
    return outermost


def _depth(nested: object) -> int:
    return 1 + _depth(nested[0]) if isinstance(nested, list) and nested else 0


def _sizes(text: str, whole_text: str) -> list[list[int]]:
    """The factors of each declared size, as in [4][N * 3]; none where a size is not known."""
    sizes = re.findall(r";([^\[\];]*+)\]", text)[::-1] or re.findall(r"[\[,]([^\],]*+)", text)
    known: dict[str, set[str]] = {}
    if re.search("[A-Za-z]", "".join(sizes)):
        for defined, assigned, value in _CONSTANT.findall(whole_text):
            known.setdefault(defined or assigned, set()).add(value)
    constants = {name: min(values) for name, values in known.items() if len(values) == 1}
    factors = [[constants.get(word.strip(), word.strip()) for word in size.split("*")] for size in sizes]
    return [
        list(map(int, words)) if all(re.fullmatch("[1-9][0-9]{0,8}", word) for word in words) else []
        for words in factors
    ]


def _width(body: str, count: int, source: Source) -> int:
    """Of the rows of a flat array. An editor may have broken its lines anywhere, so the user has to say."""
    lines = [line.strip("{}[] \t,") for line in body.split("\n")]
    widths = {line.count(",") + 1 for line in lines if line}
    width = min(widths) if len(widths) == 1 and 1 < min(widths) < count else math.isqrt(count)
    fits = width in widths or width * width == count
    if fits and not count % width and source.format:
        return width
    raise InputError(
        f"the rows of this flat array of {count} are not stated; declare it as m[rows][columns], or give "
        + f"--format array for {count // width} rows of {width}, or " * (fits and not count % width)
        + "--format masks if each entry is a row of bits"
    )


def _values(nested: list[Any]) -> list[Any]:
    return list(map(_values if nested and isinstance(nested[0], list) else _value, nested))


@lru_cache(maxsize=4096)
def _value(word: str) -> Number:
    if not word:
        raise InputError("an entry is missing before a comma")
    if re.search(r"(?<![\w.])0++(?:[89]|[1-9]\d++)(?![\w.])", word):
        raise InputError(
            f"the leading zero of {quoted(word)} makes it octal; write it in decimal, or with 0x"
        )
    plain = re.sub(r"(?<=[\d.])_?(?:[iu](?:8|16|32|64)|f(?:32|64))\b", "", word) if "x" not in word else word
    value = evaluate({"true": "1", "false": "0"}.get(word, re.sub(r"_?[iu](?:8|16|32|64)$", "", plain)))
    if value.denominator > 1 and not re.search(r"[.a-zA-Z]", word):
        raise InputError(f"{quoted(word)} divides integers, and so rounds; write a fraction as in 1.0/6")
    return value


def _masks(nested: list[Any], array: _Array, source: Source) -> Draft:
    """A row of several words starts with the least significant."""
    rows = [each if isinstance(each, list) else [each] for each in nested]
    if _depth(rows) != 2 or len(set(map(len, rows))) != 1:
        raise InputError("every row of masks must have the same number of words")
    words = [[_mask(word) for word in row] for row in rows]
    declared = _TYPE_BITS.search(array.heading)
    bits = int(declared[1] or 8) if declared else max(width for row in words for _, width in row)
    if any(value >> bits for row in words for value, _ in row):
        raise InputError(f"a mask does not fit its type of {bits} bits")
    check_limit(len(rows[0]), MAX_DIMENSION, "the length of a row")
    masks = [sum(value << bits * place for place, (value, _) in enumerate(row)) for row in words]
    if all(len(row) == 1 and row[0][:2].lower() == "0b" for row in rows):
        return masks_draft(source, masks, max(width for ((_, width),) in words), are_binary=True)
    return masks_draft(source, masks, bits * len(rows[0]))


def _mask(word: object) -> tuple[int, int]:
    """The value, and the bits that its digits stand for."""
    text = re.sub(r"^\w++\((.*)\)$", r"\1", str(word)).replace("_", "").replace("'", "")
    if found := _WORD.fullmatch(text):
        return (int(found[1], 16), 4 * len(found[1])) if found[1] else (int(found[2], 2), len(found[2]))
    if decimal := re.fullmatch(r"(?i)(0|[1-9][0-9]{0,39})[ul]{0,3}", text):
        return int(decimal[1]), int(decimal[1]).bit_length()
    raise InputError(f"{quoted(str(word))} is not a mask such as 0x1b")
