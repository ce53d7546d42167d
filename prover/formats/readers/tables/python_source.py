"""Literal arrays in Python source or a notebook. The source is parsed, and never run."""

import re
from collections.abc import Sequence
from dataclasses import replace

from prover.errors import InputError
from prover.formats.draft import Draft, Piece
from prover.formats.limits import MAX_SCHEMES, check_limit
from prover.formats.readers.programs.spelling import has_a_program
from prover.formats.readers.tables.lists import read_lists
from prover.formats.readers.tables.literals import Literal, is_python, literals_of
from prover.formats.readers.tables.named_maps import b_gives_the_output
from prover.formats.syntax import Source, located, quoted
from prover.formats.syntax.constants import sage_ring

_ROLES = (("u", "v", "w"), ("alpha", "beta", "gamma"), ("l", "r", "p"), ("g", "bt", "at"), ("g", "b", "a"))
"""What the three matrices are called. The last two are a convolution's."""
_CONVOLUTIONS = _ROLES[3:]
_FACTOR_ASSIGNED = re.compile(r"^[ \t]*+([uvw]) *+=", re.MULTILINE | re.IGNORECASE)

_Group = Sequence[Literal]


def claims(source: Source) -> bool:
    """By an import, a function or NumPy's name, with a list of lists that is not just a program's input."""
    if not is_python(source) or not (literals := source.once(literals_of)):
        return False
    return not has_a_program(source.head) or any(map(_is_scheme, _groups(literals)))


def pieces(source: Source) -> list[Piece]:
    """Each scheme, and each array that belongs to none."""
    groups = _groups(source.once(literals_of))
    check_limit(len(groups), MAX_SCHEMES, "the number of schemes in one file")
    found = []
    for group in groups if len(groups) > 1 else []:
        ordered = sorted(group, key=lambda each: each.line)
        text, line = "", ordered[0].line
        for each in ordered:
            text += "\n" * max(each.line - line, bool(text)) + each.statement
            line = each.line + each.statement.count("\n")
        key = (len(group) > 1 and group[0].scope) or group[0].name or group[0].scope
        is_whole = _is_scheme(group) or _role(group[0].name, _ROLES[0]) is not None
        found.append(Piece(text.encode(errors="replace"), ordered[0].line, key, "python", is_whole))
    return found


def read(source: Source) -> Draft:
    """The one scheme, or else the one matrix."""
    groups = _groups(source.once(literals_of))
    schemes = list(filter(_is_scheme, groups))
    if len(schemes or groups) != 1:
        names = ", ".join(
            quoted(each.name) if each.name else f"line {each.line}" for g in groups[:5] for each in g
        )
        raise InputError(
            f"expected one literal matrix, or the three of a scheme, and found {sum(map(len, groups))}"
            + f" ({names}); --key reads one alone" * bool(groups)
        )
    [group] = schemes or groups
    draft = _draft(group, source.text)
    draft.ring = sage_ring(source.bare)
    draft.doubts += [
        f"the code goes on to change the array of line {each.line}, and is never run; save the result itself"
        for each in group
        if each.is_changed
    ]
    assigned = {name.lower() for name in _FACTOR_ASSIGNED.findall(source.bare)}
    if not schemes and len(assigned) == 3 and group[0].name.lower() in assigned:
        draft.doubts.append(
            f"only {quoted(group[0].name)} of the three factors is a literal array, "
            "and the code is never run; save them with numpy.savez"
        )
    if others := [each.line for other in groups if other is not group for each in other]:
        draft.guesses.append(f"the array in line {others[0]} would be passed over")
    return draft


def _draft(group: _Group, text: str) -> Draft:
    values = [each.value() for each in group]
    roles = next((roles for roles in _ROLES if _places(group, roles) == [0, 1, 2]), None)
    with located(f"line {group[0].line}"):
        draft = read_lists(values if len(group) > 1 else values[0], "python", row_is_entry=True)
    if roles is None or roles not in _CONVOLUTIONS:
        return draft
    if roles[1] == "b":
        # B is square, and some authors mean its transpose by that name.
        turned = [[g, b.transposed(), a] for g, b, a in draft.readings if b.columns == len(b.rows)]
        draft.readings = [*turned, *draft.readings]
        if b_gives_the_output(text):
            draft.readings = [[g, a, b] for g, b, a in draft.readings]
    return replace(draft, is_convolution=True, is_product=False)


def _is_scheme(group: _Group) -> bool:
    return len(group) == 3 or group[0].depth > 2


def _role(name: str, roles: Sequence[str]) -> tuple[int, str] | None:
    """Which of the three a name such as U_222 or matrix_u is, and the rest of the name."""
    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?i)(?<![a-z])([ab])_t(?![a-z])", r"\1t", name).lower())
    found = [word for word in words if word in roles]
    return (roles.index(found[0]), " ".join(w for w in words if w not in roles)) if len(found) == 1 else None


def _places(group: _Group, roles: Sequence[str]) -> list[int]:
    found = [_role(each.name, roles) for each in group]
    return [each[0] for each in found if each] if len({each and each[1] for each in found}) == 1 else []


def _groups(literals: Sequence[Literal]) -> list[_Group]:
    """Three arrays in a row whose names belong together are a scheme, and so are the only three."""
    groups: list[_Group] = []
    start = 0
    while start < len(literals):
        run = literals[start : start + 3]
        places = next((each for roles in _ROLES if sorted(each := _places(run, roles)) == [0, 1, 2]), None)
        groups.append([run[places.index(place)] for place in range(3)] if places else run[:1])
        start += len(groups[-1])
    scopes: dict[str, list[Literal]] = {}
    for group in groups:
        if not _is_scheme(group):
            scopes.setdefault(group[0].scope, []).extend(group)
    for three in (each for each in scopes.values() if len(each) == 3 and _may_be_factors(each)):
        groups = [three if group[0] is three[0] else group for group in groups if group[0] not in three[1:]]
    return groups


def _may_be_factors(group: _Group) -> bool:
    """Whether three arrays of any names agree on a rank that is too large for chance."""
    (u_rows, u_columns), v, w = (each.size for each in group)
    return any(
        rank in v and rank in w and rank > other for rank, other in ((u_rows, u_columns), (u_columns, u_rows))
    )
