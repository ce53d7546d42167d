"""Which ring a draft is read in. No other file decides it.

The first that speaks wins: the flag; the file's own statement or operators; the identities; a heading or
a name from the closed lists below. A sentence may deny what it mentions, so any other mention is a refusal.
"""

import re
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

from prover.algebra import Ring
from prover.errors import InputError, OutsideModelError
from prover.formats.draft import Draft
from prover.formats.syntax.mentions import UNKNOWN, Mention, field_of, mentions_in

_RING_NAME = re.compile(
    r"(?i)(?P<GF2>GF\(?2\)?|[FZ]_?2|Z/2Z?)|(?P<Q>QQ?|the rationals)|(?P<Z>Z[ZT]?|(?:the )?integers)"
)
_A_RING = (
    r"(?:the )?(?:field )?(?:GF ?\(?[\d^*]++\)?|ZZ?/\d++Z?|mod(?:ulo|ulus)?:? ?\d++|modulo two"
    r"|char(?:acteristic)?:? \d++)"
)
_STATEMENT = re.compile(
    r"(?i)(?:ring|field) ?[:=] ?(\S++|(?:mod|the) \w++)|(?:(?:an? )?(?:\d++ ?[x*] ?\d++ )?(?:binary )?"
    r"(?:matrix|linear map|program|circuit|scheme|coefficients|entries|arithmetic)(?: are| is)? )?"
    rf"(?:(?:over |in )?({_A_RING})|over ((?:the )?\S++|the binary field))"
)
"""A line that holds nothing else, but for figures and links."""
_FIGURE = (
    r"(?:depth|rank|seed|time|(?:gate|input|output|row|column|bit)s?|(?:xor|cnot)(?:s| ?count| gates?)?)"
)
_ASIDE = re.compile(rf"(?i)(?:see|from|source:?)?|{_FIGURE} ?[:=]? ?\d++|\d++ {_FIGURE}")
_COUNT = re.compile(
    r"(?i)(?:(?:total )?(?:number of |#)?(?:xor|cnot)s?[ _-]?(?:count|gates?|cost)? ?[:=]? ?[1-9]\d*+"
    r"|[1-9]\d*+ (?:xor|cnot)(?:s| gates?)?)"
)
"""The last clause of a heading, as the tools of Kranz et al. and of Xiang et al. write it."""
_FIELD_HEADING = re.compile(
    r"(?i)(?:a )?semifield of order \d++|(?:standard )?F\d++ (?:via )?(?:\w++ )??mod -?1[-+X^\d]++"
)
"""PLinOpt's."""
# Those of Perminov; of Kauers and Moosbauer, and Kemper; of PLinOpt; and of flip-cpd and AlphaTensor.
_NAMES = re.compile(
    r"\d++x\d++x\d++_m\d++(?:_\w+?)?_(?:ZT?|Q|Z(?P<modulus>[23]))(?:[._]|$)"
    r"|(?:[a-z]?(?:\d{3,}+|\d++(?:[xo]\d++)++)[-_.].*?(?<=[-_.]))?mod_?(?P<mod>[023])a?[-_.]"
    r"|\d++o\d++o\d++_[FS](?P<order>\d{1,9})[-_.]"
    r"|(?:[a-z]{2}-\d++-rank\d++[-\w]*?-|factorizations_)(?:[zqr]|f(?P<prime>[23]))\."
)
_NAME = "the file's name"
AS_WRITTEN = "--ring Z audits the integer maps as written"


class Choice(NamedTuple):
    """A ring, and the reason for it as a clause."""

    ring: Ring
    reason: str


class Identities(IntEnum):
    """Those that hold in a ring. What holds over Z holds in all, so only a fixed target speaks for Z."""

    NONE = 0
    WITH_A_MODULUS = 1
    OF_POLYNOMIALS = 2
    OF_MATRICES = 3


MOD_2 = Choice(Ring.GF2, "the identities hold only mod 2")


def ring_named(word: str) -> Ring | None:
    """The ring of a name such as GF(2), Z2 or QQ, if it is one of ours."""
    found = _RING_NAME.fullmatch(re.sub(r"\\math\w++|[{}]", "", word).strip())
    return Ring(found.lastgroup) if found and found.lastgroup else None


def mentions_in_name(name: str) -> list[Mention]:
    """In a name that no public format gives, F2 and Z3 may be anything."""
    if not (found := _NAMES.match(name)):
        return [each._replace(sentence="") for each in mentions_in(name, _NAME, with_bare=False)]
    modulus = int(found["modulus"] or found["mod"] or found["prime"] or 0)
    kind = field_of(int(found["order"])) if found["order"] else (modulus, False)
    return [Mention(re.split("(?<!mod)[-_.]", found[0].strip("-_."))[-1], _NAME, name, *kind)] if kind else []


def choose_ring(
    draft: Draft, asked: Ring | None, holding: Callable[[Ring], Identities] = lambda _: Identities.NONE
) -> Choice:
    """`holding` tries the identities."""
    if asked:
        return Choice(asked, "it was asked for")
    if stated := stated_ring(draft):
        return stated
    whole = _without_a_modulus(draft, "the coefficients are whole and no ring is named")
    mentions = [each for each in draft.mentions if _may_matter(each, draft)]
    headings = [each for each in mentions if _is_a_heading(each, draft)]
    identities = holding(whole.ring)
    may_be_bits = draft.values <= {0, 1} and any(each.characteristic == 2 for each in mentions)
    if identities >= (Identities.OF_MATRICES if headings else Identities.OF_POLYNOMIALS) and not may_be_bits:
        return _without_a_modulus(draft, "the identities hold there") if mentions else whole
    may_be_mod_2 = draft.values <= {0, 1} and all(each.characteristic in (2, UNKNOWN) for each in headings)
    if not identities and may_be_mod_2 and holding(Ring.GF2):
        return MOD_2
    if headings:
        _refuse_others(headings[0], [each for each in mentions if each.characteristic != UNKNOWN])
        return _named(headings[0], draft)
    if mentions:
        raise _undecided(next((each for each in mentions if each.characteristic > 2), mentions[0]))
    if not identities and (sign := _sign_of_xor(draft)):
        raise InputError(f"{sign}, so + may be XOR or a sum of integers; --ring GF2 or --ring Z decides")
    return whole


def stated_ring(draft: Draft) -> Choice | None:
    """By a line that says nothing else, or by the format or the operators."""
    in_text = [each for each in draft.mentions if each.place != _NAME]
    lines = list(filter(_statement, in_text))
    explicit = [each for each in lines if re.search(r"(?i)\b(?:ring|field)\W*[:=]", each.sentence)]
    if not explicit and not draft.ring and lines:
        _refuse_others(lines[0], [each for each in in_text if each.characteristic != UNKNOWN])
    if stated := explicit if draft.ring else explicit or lines:
        _refuse_others(stated[0], stated)
        choice = _named(stated[0], draft)
        if draft.ring and (draft.ring is Ring.GF2) != (choice.ring is Ring.GF2):
            raise InputError(f"{_says(stated[0])}, but {draft.ring_reason}; --ring decides")
        return choice
    if draft.free_constant:
        raise InputError(
            f"{draft.free_constant}, which is free in hardware, so the cost model is open: with --ring Z "
            "a doubling costs one addition, and with --ring Q constants are free"
        )
    if draft.ring is Ring.Z:
        return _without_a_modulus(draft, draft.ring_reason)
    return Choice(draft.ring, draft.ring_reason) if draft.ring else None


def _clauses(mention: Mention) -> list[str]:
    line = re.sub(r"\w++://\S++|\*[/)]|[$\"]", " ", mention.sentence)
    line = re.sub(r"^[\s#%/*]*+(?:\(\*)?", "", line)
    return [" ".join(each.split()).strip(" .!:") for each in re.split(r"[,;]|\. |\((?=see| )|(?<= )\)", line)]


def _statement(mention: Mention) -> str | None:
    """The ring as the line writes it."""
    first, *others = _clauses(mention)
    found = _STATEMENT.fullmatch(first)
    if not found or "?" in first or not all(map(_ASIDE.fullmatch, others)):
        return None
    written = found[found.lastindex or 0]
    is_a_ring = mention.characteristic != UNKNOWN and re.search(r"[\dZQR]|two|binary|reals", written)
    return written if ring_named(written) or is_a_ring else None


def _is_a_heading(mention: Mention, draft: Draft) -> bool:
    if mention.place == _NAME:
        return bool(mention.sentence)
    clauses = _clauses(mention)
    count = next((at for at, each in enumerate(clauses) if _COUNT.fullmatch(each)), None)
    if count is not None:
        others = clauses[0 if clauses[count][0].isdigit() else count + 1 :]
        return min(draft.values, default=0) >= 0 and all(map(_ASIDE.fullmatch, others))
    return bool(_FIELD_HEADING.fullmatch(", ".join(filter(None, clauses))))


def _may_matter(mention: Mention, draft: Draft) -> bool:
    """Not where the numbers themselves leave one answer."""
    if mention.characteristic == 0:
        is_z = re.search(r"(?i)integers|Z|0", mention.words)
        return draft.values <= {0, 1} or not (is_z or draft.has_fractions) or _is_a_heading(mention, draft)
    if mention.characteristic != 2:
        return True
    is_xor = "xor" in mention.words.lower() and not any(map(_COUNT.fullmatch, _clauses(mention)))
    return not any(value.denominator % 2 == 0 or (is_xor and value < 0) for value in draft.values)


def _named(mention: Mention, draft: Draft) -> Choice:
    ring = ring_named(_statement(mention) or "") if mention.place != _NAME else None
    if ring is Ring.Z or (not ring and mention.characteristic == 0):
        return _without_a_modulus(draft, _says(mention))
    if not ring and mention.characteristic != 2:
        raise _undecided(mention)
    if mention.is_extension and len(draft.sizes) > 1 and not draft.values <= {-1, 0, 1}:
        raise OutsideModelError(
            f"{_says(mention)} and the coefficients are not bits: "
            f"a scheme over that field is outside the model; {AS_WRITTEN}"
        )
    return Choice(ring or Ring.GF2, _says(mention))


def _without_a_modulus(draft: Draft, reason: str) -> Choice:
    if draft.has_fractions:
        return Choice(Ring.Q, "the file has fractions")
    for conversion in (each.expanded(Ring.Z) for each in draft.conversions):
        if conversion.over(Ring.Z).inverse() is None and conversion.over(Ring.Q).inverse() is not None:
            return Choice(Ring.Q, "a change of basis has no inverse over Z")
    return Choice(Ring.Z, reason)


def _refuse_others(mention: Mention, others: Sequence[Mention]) -> None:
    def kind(each: Mention) -> object:
        ring = ring_named(_statement(each) or "")
        return (2 * (ring is Ring.GF2) if ring else each.characteristic, ring is Ring.Q)

    for other in others:
        if kind(other) != kind(mention):
            raise InputError(f"{_says(mention)}, but {_says(other)}; --ring decides")


def _undecided(mention: Mention) -> InputError:
    if mention.characteristic > 2:
        return OutsideModelError(
            f"{_says(mention)}: arithmetic mod {mention.characteristic} is outside the model, "
            f"which has Z, Q and GF(2); {AS_WRITTEN}"
        )
    return InputError(
        f"{_says(mention)}, but does not plainly state Z, Q or GF(2), and the result depends on the ring; "
        "--ring Z, --ring Q or --ring GF2 decides, as does a line '# ring: GF2'"
    )


def _says(mention: Mention) -> str:
    return f"{mention.place} says {mention.words!r}"


def _sign_of_xor(draft: Draft) -> str:
    """In a program of plus signs, an input that meets itself would cancel if + were XOR."""
    if draft.values != {1} or not draft.programs or draft.readings:
        return ""
    sums = [terms for each in draft.programs for terms in (*each.steps, *each.outputs)]
    if any(len({slot for slot, _ in terms}) < len(terms) for terms in sums):
        return ""  # Nobody writes x XOR x.
    largest = max(max(table.values, default=0) for table in draft.factors()[0])
    return draft.may_be_xor or f"the program only adds, and a coefficient reaches {largest}" * (largest > 1)
