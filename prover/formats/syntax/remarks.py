"""What the words of a file, and its name, say about its ring."""

import math
import re
from typing import NamedTuple

from prover.algebra import Ring
from prover.formats.syntax.source import HEAD

SOME_PRIME = -1
"""The characteristic of GF(p)."""

_TAIL = 4096
_RING_LINE = re.compile(r"^[ \t]*+(?:#|%|//|\(\*|/\*)[ \t]*+ring[ \t]*+[:=][ \t]*+([\w()/^]++)", re.I | re.M)
_RING_NAME = re.compile(r"(?i)(?P<GF2>GF\(?2\)?|[FZ]_?2|Z/2Z?)|(?P<Q>QQ?)|(?P<Z>Z[ZT]?)")
_ORDER = r"(\d{1,20}+)(?:(?:\^|\*\*)\{?(\d{1,3}+|[kmn]))?"
_MODULUS = re.compile(
    rf"(?i)(?<![a-z])(?:[pb]?mod(?:ulo|ulus)?|char(?:acteristic)?(?= ))[ _=:\"{{-]{{0,4}}"
    rf"{_ORDER}(?![*x]| *\+|\.\d)"
)
_GALOIS = re.compile(rf"(?i)(?<![a-z])GF[ _]?[({{\[]?{_ORDER}|(?<![a-z])ZZ?/{_ORDER}")
_BARE = re.compile(rf"(?<![A-Za-z\d])([FZ])\}}?_?\{{?{_ORDER}(?![A-Za-z(]|,\d)")
_MOD_2 = re.compile(
    r"(?i)(?<![a-z])(?:(?:xor|eor|cnot)s?|(?:mod(?:ulo)?|characteristic) two|binary field)(?![a-z])"
)
_MOD_P = re.compile(r"\b(?:GF\(p\)|[FZ]\}?_\{?p\b\}?|Z/pZ\b|[Mm]od(?:ulo)? p\b(?! *+[(=]))")
_NO_MODULUS = re.compile(
    r"(?i:\bover (?:the )?(?:integers|rationals|reals))\b|\b[Oo]ver [ZQR](?![\w/])|_ZT\b|_ZT_|(?<=\d)_[ZQ]\."
)
_MAY_NAME_A_RING = re.compile(r"(?i)[fqz]|mod|char|[xe]or|cnot|binary|over")
"""Each pattern above needs one of these, and a line of data has none."""
_SAYS_NOTHING = re.compile(r"(?i)lift|hensel|\b(?:not|except|unless|also|any|every|other)\b|https?:")
_OTHER_USE_OF_F = re.compile(r"(?i)winograd|conv(?!ert|ers)|float|double|tile|fourier|[df]ft|precision|gemm")
_IN_A_FORMULA = re.compile(
    r"(?i)\bmod +\d++|\\[pb]mod *+\{?\d++|\bGF\([^()]{1,12}\)|\bxors?[ _]*+(?:count|gates)?(?= *+[=:])"
)
_COMMENT = re.compile(r"(?:#|%|//|/\*|\(\*).*")
_WORD_MODULI = {2**bits for bits in (8, 16, 32, 64)}
"""Machine words wrap around, and nobody means another model by saying so."""


class Mention(NamedTuple):
    """Words that name a ring."""

    words: str
    place: str
    characteristic: int
    """0 for Z and Q."""
    is_extension: bool = False
    """Whether the field is larger than its prime field."""


def ring_named(word: str) -> Ring | None:
    """The ring of a name such as GF(2), Z2 or QQ, if it is one of ours."""
    found = _RING_NAME.fullmatch(word.strip())
    return Ring(found.lastgroup) if found and found.lastgroup else None


def stated_ring(text: str) -> Ring | None:
    """The ring of a comment line such as `# ring: GF2`, near either end."""
    found = _RING_LINE.search(text, 0, HEAD) or _RING_LINE.search(text, max(0, len(text) - _TAIL))
    if not found:
        return None
    return ring_named(found[1]) or ring_named(found[1].rstrip(")"))


def mentions_in_text(text: str) -> list[Mention]:
    """The rings that headings and comments name, near either end."""
    ends = [(0, text[:HEAD])]
    if (cut := text.find("\n", max(HEAD, len(text) - _TAIL))) > 0:
        ends.append((text.count("\n", 0, cut), text[cut:]))
    # F1, F2, F3 are the names of rows or columns.
    with_bare = not re.search(r"\b[FZ]_?[01]\b", ends[0][1])
    mentions = []
    for above, part in ends:
        for number, line in enumerate(part.split("\n"), above + 1):
            if len(line) < _TAIL and _MAY_NAME_A_RING.search(line):
                mentions += mentions_in(_commentary(line), f"line {number}", with_bare=with_bare)
    return mentions


def _commentary(line: str) -> str:
    comment = _COMMENT.search(line)
    code = line[: comment.start()] if comment else line
    if "=" in code or code.rstrip().endswith(";"):
        code = "; ".join(_IN_A_FORMULA.findall(code))
    return f"{code} {comment[0] if comment else ''}"


def mentions_in(words: str, place: str, *, with_bare: bool = True) -> list[Mention]:
    """The rings that one line or name mentions."""
    if _SAYS_NOTHING.search(words):
        return []
    mentions = []
    for found in _MODULUS.finditer(words):
        mentions += _modulus(found[0], place, found[1], found[2])
    for found in _GALOIS.finditer(words):
        mentions += (
            _field(found[0], place, found[1], found[2])
            if found[1]
            else _modulus(found[0], place, found[3], found[4])
        )
    for found in _BARE.finditer(words) if with_bare and not _OTHER_USE_OF_F.search(words) else ():
        mentions += (_field if found[1] == "F" else _modulus)(found[0], place, found[2], found[3])
    if binary := _MOD_2.search(words):
        mentions.append(Mention(binary[0], place, 2))
    if not mentions and (unnamed := _MOD_P.search(words)):
        mentions.append(Mention(unnamed[0], place, SOME_PRIME))
    if not mentions and (plain := _NO_MODULUS.search(words)):
        mentions.append(Mention(plain[0].strip("_."), place, 0))
    return mentions


def _modulus(words: str, place: str, base: str, power: str | None) -> list[Mention]:
    if power and not power.isdigit():
        return []
    modulus = int(base) ** int(power or 1)
    return [] if modulus == 1 or modulus in _WORD_MODULI else [Mention(words, place, modulus)]


def _field(words: str, place: str, base: str, power: str | None) -> list[Mention]:
    order = int(base)
    if order < 2:
        return []
    prime = next((each for each in range(2, min(math.isqrt(order), 1000) + 1) if order % each == 0), order)
    if prime ** round(math.log(order, prime)) != order:
        return []
    closed = words + ")" * ("(" in words) + "}" * (words.count("{") > words.count("}"))
    return [Mention(closed, place, prime, order > prime or power not in (None, "1"))]
