"""Coefficients that no cost model has, by the ways in which people write them."""

import re

from prover.errors import OutsideModelError
from prover.formats.syntax.text import line_at, quoted

IRRATIONAL = re.compile(
    r"(?i:(?<![a-z])(?:sqrt|cbrt|RootOf|cos|sin)f?(?:\s?[({\[][^()\[\]{}\n]{0,12}[)}\]]?|_?\d++))"
    r"|[\u221a\u221b]\d*+|\u2572\u2571|\d\^[({]-?\d/\d[)}]|\d\*\*\(?(?:0?\.5|1/2)"
)
_BEFORE, _AFTER = r"(?<![\w\\.'])", r"(?![\w'])"
_AS_A_FACTOR = _BEFORE + r"(?:{0})(?= ?\* ?[\w(])|(?:(?<=[\w)][*/])|(?<=[\w)] \* )|(?<=\d))(?:{0})" + _AFTER
_AS_AN_ENTRY = r"(?:(?<=[\[{{,])|(?<=, )|(?<=[\[{{,][-+])|(?<=, [-+])|(?<=\d[-+]))(?:{0})(?=[,\]}}/^])"
_KINDS = (
    (IRRATIONAL, "the irrational coefficient {} is outside the model, whose constants are fractions"),
    (
        re.compile(
            "|".join(
                [
                    _AS_A_FACTOR.format("[iI]"),
                    _AS_AN_ENTRY.format("I"),
                    r'(?:(?<=\d[-+])|(?<=\d [-+] ))[iI](?=[)/,"\]}])',
                    _BEFORE + r"(?![0.]++[ijJ])[\d.]++[ijJ]" + _AFTER,
                ]
            )
            + r"|\bComplex[(\[]"
        ),
        "the complex coefficient {} is outside the model; use a version of the scheme over Q",
    ),
    (
        re.compile(
            _BEFORE
            + r"(?:eps|epsilon)"
            + _AFTER
            + r"|\\(?:var)?epsilon|\\\[Epsilon\]|[\u03b5\u03bb]|"
            + _AS_AN_ENTRY.format("x|e|lambda")
        ),
        "{} marks an approximate scheme, which is outside the model",
    ),
)


def _ends_a_name(found: re.Match[str]) -> bool:
    """As the i of __m128i does."""
    before = found.string[max(0, found.start() - 40) : found.start()]
    return found[0] == "i" and bool(re.search(r"[^\W\d]{2}\d++\Z|_\w*\d\Z", before))


def outside_the_model(bare: str) -> OutsideModelError | None:
    """The error for the first such coefficient in a text without comments. The counter of a loop is none."""
    counters = set(re.findall(r"\bfor\b[\w (,]*?\b([ix])\b", bare))
    counters.update(re.findall(r"\w\[[^\[\]\n]*?\b(i)\b", bare))
    for pattern, message in _KINDS:
        matches = (each for each in pattern.finditer(bare) if each[0] not in counters)
        if found := next((each for each in matches if not _ends_a_name(each)), None):
            return OutsideModelError(
                f"line {line_at(bare, found.start())}: {message.format(quoted(found[0]))}"
            )
    return None
