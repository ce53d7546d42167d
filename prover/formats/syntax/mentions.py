"""Find the words of a file that speak of a ring, a field or XOR. What they decide is for settle/ring.py."""

import math
import re
from typing import NamedTuple

UNKNOWN = -1
"""The characteristic of GF(p), or of "a finite field"."""

_MOST_MENTIONS = 1000
_ORDER = r"(\d{1,20}+)(?:(?:\^|\*\*)\{?(\d{1,3}+|[kmn]))?"
_MODULUS = re.compile(
    rf"(?i)(?<![a-z])(?:[pb]?mod(?:ulo|ulus)?|char(?= )|characteristic)"
    rf"[ _=:\"({{-]{{0,4}}{_ORDER}"
    rf"(?![*x]| *[-+] *\d*x|\.\d)|(?<![a-z])(?:ZZ?\}}?/\(?|Zmod\(|Integers\(){_ORDER}"
    rf"|(?-i:(?<![A-Za-z\d])Z\}}?_?\{{?){_ORDER}(?![A-Za-z(]|,\d)"
    r"|(?<=[\w)\]]) *+% *+(2) *+(?=[-+*^);#,\]]|$)()"
)
_FIELD = re.compile(
    rf"(?i)(?<![a-z])(?:GF|FiniteField)[ _]?[({{\[]?{_ORDER}|field (?:of|with) (?:order |size )?{_ORDER}"
    rf"|(?-i:(?<![A-Za-z\d])F\}}?_?\{{?){_ORDER}(?![A-Za-z(]|,\d)"
)
_IN_WORDS = (
    (2, r"(?i)xor|(?<![a-z])(?:eor|cnot|exclusive.or|boolean)s?(?![a-z])"),
    (2, r"(?i)\b(?:(?:mod(?:ulo)?|char(?:acteristic)?) two|binary field|two.element field)"),
    (2, r"(?i)\b(?:field (?:of|with) two|carry.?less)"),
    (2, r"\u2295|\\oplus|(?i:(?:over |matrix\()\$?\\?(?:math\w++\{)?[fz]{1,2}\}?_?\{?2\}?(?!\d))"),
    (0, r"(?i)\bover (?:the )?(?:integers|rationals?|reals?)\b"),
    (0, r"\b(?i:over) \$?(?:\\math\w++\{)?[ZQR]{1,2}\}?+(?![\w/])"),
    (UNKNOWN, r"\bGF\b(?:\(\w++\))?|\b(?:[FZ]\}?_\{?[pqn]|Z/[pn]Z|[Mm]od(?:ulo)? [pq])\b"),
    (
        UNKNOWN,
        r"(?i)galois|(?:finite|prime|semi).?field|(?:^|(?<=[#%/*]))\W{0,9}+(?:ring|field)[\"' ]*+[:=].*",
    ),
)
_CLUES = r"mod char gf field xor eor cnot exclusive bool carry over ring galois oplus integers"
_SYMBOLS = r"F[}_{]*+[\dpqn] Z[}_{/]*+[\dpqn] %\s*+2 \u2295"
"""Each mention holds one of these, and a line of data has none. Each is quicker to find by itself."""
_RING_LINE = re.compile(r"(?i)\W*+(?:ring|field)\b")
_DENIAL = re.compile(
    r"(?i)\b(?:no[rt]?|never|than|unlike|except|instead|without|but|if|would|wrong)\b|n't|lifted"
)
_BARE = re.compile(r"[FZ][}_{]*+\d")
_OTHER_USE_OF_F = re.compile(r"(?i)winograd|conv(?!ert|ers)|float|double|tile|fourier|[df]ft|precision|gemm")
_COMMENT = re.compile(r"#|%|//|/\*|\(\*|$")
_WORD_MODULI = {2**bits for bits in (8, 16, 32, 64)}
"""Machine words wrap around, and nobody means another model by saying so."""


class Mention(NamedTuple):
    """Words that speak of a ring, perhaps only to deny it."""

    words: str
    place: str
    sentence: str
    """All of their line, where it may speak for what is being read."""
    characteristic: int
    """0 for Z and Q."""
    is_extension: bool = False
    """Whether the field is larger than its prime field."""


def mentions_in_text(text: str) -> list[Mention]:
    """All of them, in the order of the lines."""
    lower = text.lower() if text.isascii() else text.encode("ascii", "replace").decode().lower()
    starts = set()
    for clues, searched in ((_CLUES, lower), (_SYMBOLS, text)):
        for clue in clues.split():
            starts |= {text.rfind("\n", 0, each.start()) + 1 for each in re.finditer(f"{clue}.*", searched)}
    # F1, F2, F3 are the names of rows or columns.
    with_bare = bool(starts) and not re.search(r"\b[FZ]_?[01]\b", text)
    mentions: list[Mention] = []
    number, counted = 1, 0
    for start in sorted(starts):
        number, counted = number + text.count("\n", counted, start), start
        found = mentions_in(text[start : _end_of_line(text, start)], f"line {number}", with_bare=with_bare)
        is_hedged = found and not _RING_LINE.match(found[0].sentence) and _is_hedged(text, start)
        mentions += [each._replace(sentence="") for each in found] if is_hedged else found
        if len(mentions) > _MOST_MENTIONS:
            break
    return mentions


def _is_hedged(text: str, start: int) -> bool:
    """Whether a sentence that the line above or below leaves open may go on in this one, and deny it."""
    end = _end_of_line(text, start)
    above = text[max(0, start - 300) : max(0, start - 1)].rpartition("\n")[2]
    below = text[end + 1 : end + 300].partition("\n")[0]
    is_open = (not above.rstrip().endswith("."), bool(re.match(r"\W*+[a-z]", below)))
    return any(_DENIAL.search(line) for line, goes_on in zip((above, below), is_open, strict=True) if goes_on)


def _end_of_line(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end


def mentions_in(line: str, place: str, *, with_bare: bool = True) -> list[Mention]:
    """Those of one line or name. In code, Z2 and F3 are variables."""
    sentence, line = line[:300], re.sub(r"\w++://\S++", " ", line) if "://" in line else line
    code = line[: found.start()] if (found := _COMMENT.search(line)) else ""
    variables_end = len(code) if "=" in code or code.rstrip().endswith(";") else 0
    mentions = []
    for pattern in (_MODULUS, _FIELD):
        for found in pattern.finditer(line):
            is_variable = (
                not with_bare or found.start() < variables_end or _OTHER_USE_OF_F.search(line[:1000])
            )
            if not (_BARE.match(found[0]) and is_variable) or line.endswith("over ", 0, found.start()):
                base, power = next(each for each in zip(*[iter(found.groups())] * 2, strict=True) if each[0])
                words = (
                    found[0].strip()
                    + ")" * ("(" in found[0])
                    + "}" * (found[0].count("{") > found[0].count("}"))
                )
                kind = field_of(int(base), power) if pattern is _FIELD else _modulus(int(base), power)
                mentions += [Mention(words, place, sentence, *kind)] if kind else []
    for characteristic, words in _IN_WORDS:
        if (characteristic != UNKNOWN or not mentions) and (found := re.search(words, line)):
            mentions.append(Mention(found[0].strip()[:40], place, sentence, characteristic))
    return mentions


def _modulus(base: int, power: str | None) -> tuple[int, bool] | None:
    modulus = base ** int(power or 1) if not power or power.isdigit() else 1
    return None if modulus == 1 or modulus in _WORD_MODULI else (modulus, False)


def field_of(order: int, power: str | None = None) -> tuple[int, bool] | None:
    """The characteristic, and whether the field is an extension; None if there is no such field."""
    prime = next((each for each in range(2, min(math.isqrt(order), 1000) + 1) if order % each == 0), order)
    if order < 2 or prime ** round(math.log(order, prime)) != order:
        return None
    return prime, order > prime or power not in (None, "1")
