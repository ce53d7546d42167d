"""Several matrices in one file, each under a name: the three of a scheme, or maps to pick from."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from prover.errors import InputError
from prover.formats.draft import Draft, Piece, Table, readings_of
from prover.formats.settle.conventions import multiplies, polynomial_in
from prover.formats.syntax import line_at, quoted, some_of


class Named(NamedTuple):
    """A matrix as text."""

    name: str
    line: int
    text: str
    """It reads as a file of its own."""


def pieces_named(maps: Sequence[Named]) -> list[Piece]:
    """For `--key`. Without it they are read together, since they may be what is left of a scheme."""
    pieces = [
        Piece(each.text.encode(errors="replace"), each.line, each.name, is_whole=False) for each in maps
    ]
    return pieces if len(pieces) > 1 else []


def no_single_map(maps: Sequence[Named]) -> InputError:
    """The refusal of matrices that make no scheme."""
    keys: dict[str, None] = {}
    for number, each in enumerate(maps, 1):
        keys[each.name if each.name and each.name not in keys else str(number)] = None
    return InputError(f"holds {len(maps)} matrices that make no scheme; --key reads one: {some_of(keys)}")


def scheme_of(format: str, maps: Sequence[Named], tables: Sequence[Table], text: str) -> Draft:
    """Three matrices as U, V and W, or as the transforms of a fast convolution."""
    names = [each.name.upper() for each in maps]
    if factors := _convolution(names, tables, text):
        draft = Draft(format, [[table for _, table in factors]], is_product=False, is_convolution=True)
        order = (quoted(maps[place].name or str(place + 1)) for place, _ in factors)
        draft.notes.append("U, V and W are the matrices {}, {} and {}".format(*order))
        return draft
    is_named = sorted(names) == ["U", "V", "W"]
    if is_named:
        tables = [tables[names.index(name)] for name in "UVW"]
    try:
        draft = Draft(format, readings_of(tables, first="product"))
    except InputError:
        if is_named:
            raise
        raise no_single_map(maps) from None
    if not is_named and not multiplies(draft):
        raise no_single_map(maps)
    return draft


def b_gives_the_output(text: str) -> bool:
    """A, G and B are the names of Lavin and Gray, where A does. The same three multiply polynomials too."""
    if re.search(r"\bB *+(?:[*@] *+|\.dot)\(++ *+[GA]\b", text):
        return True
    found = re.search(r"(?i)(?:linear|full|acyclic) convolution|polynomial (?:mult|prod)\w*+", text)
    if found and not re.search(r"\b[AB](?:[_^.]?T\b|')", text):
        raise InputError(
            f"line {line_at(text, found.start())} says {found[0]!r}, so B may give the output "
            "and not take the data; add the line 'B*((G*g)(A*d))' if it does, "
            "or else 'A^T*((G*g)(B^T*d))'"
        )
    return False


def _convolution(names: list[str], tables: Sequence[Table], text: str) -> list[tuple[int, Table]]:
    """The transforms of the filter, the data and the output, each with a row a product, if the sizes fit."""
    tall = [each if len(each.rows) >= each.columns else each.transposed() for each in tables]
    *others, data = sorted(range(3), key=lambda place: tall[place].columns)
    rank = tall[data].columns
    if {len(each.rows) for each in tall} != {rank} or sum(tall[at].columns for at in others) != rank + 1:
        return []
    filter_, output = sorted(
        others, key=lambda at: (not names[at].startswith("G"), tall[at] is not tables[at])
    )
    ways = [tall[data], tall[data].transposed()]
    square = next((way for way in ways if polynomial_in([[way, tall[filter_], tall[output]]])), None)
    tall[data] = square or ways[names[data] == "B"]
    if tall[data] is ways[1] and tall[output] is tables[output] and b_gives_the_output(text):
        data, output = output, data
    return [(place, tall[place]) for place in (filter_, data, output)]
