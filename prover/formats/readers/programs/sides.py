"""The entries of A, B and C in a program that multiplies."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from prover.algebra.forms import Ring, make_form
from prover.errors import InputError
from prover.formats.readers.programs.listing import Listing
from prover.formats.readers.programs.names import Grid, family, grid_of, indices, loosely, natural_order, stem
from prover.formats.readers.programs.netlist import Definition, Netlist
from prover.formats.readers.programs.ports import TEMPORARY
from prover.formats.readers.programs.stages import LEFT, PRODUCTS, RIGHT, Linear, Stages
from prover.formats.syntax import quoted
from prover.formats.syntax.expression import Operation, Product, names_in, walk

_LONGEST_POLYNOMIAL = 8


def first_product(netlist: Netlist) -> Definition | None:
    """The first assignment that multiplies two values which both vary."""
    constants = {each.name for each in netlist.definitions if not each.reads}
    for each in netlist.definitions:
        if constants.issuperset(each.reads):
            constants.add(each.name)
            continue
        constants.discard(each.name)
        for node in walk(each.formula):
            parts = node.factors if isinstance(node, Product) else []
            if isinstance(node, Operation) and node.symbol.lower() in ("&", "and"):
                parts = node.parts
            if sum(not constants.issuperset(names_in(part)) for part in parts) > 1:
                return each
    return None


def input_grids(netlist: Netlist, listing: Listing) -> list[Grid]:
    """Two families, such as a and b. Failing that, two halves, which the program then has to keep apart."""
    sides = defaultdict(list)
    for name in listing.inputs or _inputs(netlist):
        sides[stem(name)].append(name)
    if len(listing.counts) == 2 and sides.keys() <= {"a", "b"}:
        sides = defaultdict(list, {"a": [], "b": []} | sides)
    if len(sides) != 2:
        names = listing.inputs or sorted(
            (name for side in sides.values() for name in side), key=natural_order
        )
        if not names or len(names) % 2 or (len(sides) > 2 and any(map(family, names))):
            found = ", ".join(map(quoted, list(sides)[:5])) or "none"
            raise InputError(f"products need two families of inputs, such as a and b, but there are: {found}")
        return [Grid.of_list(names[: len(names) // 2]), Grid.of_list(names[len(names) // 2 :])]
    if listing.inputs:
        return list(map(Grid.of_list, sides.values()))
    grids = [grid_of(sides[side], 1 if listing.counts else None) for side in sorted(sides)]
    for grid, count in zip(grids, listing.counts, strict=False):
        grid.columns = max(grid.columns, count if grid.is_flat else 0)
    return grids


def _inputs(netlist: Netlist) -> list[str]:
    """An undefined m9 among defined m's is a slip, unless the program works in place on its inputs."""
    undefined = [name for name in netlist.read_early if name not in netlist.latest]
    stems = set(map(stem, undefined))
    if {"a", "b"} <= set(map(stem, filter(family, netlist.read_early))):
        stems = {"a", "b"}
    elif len(stems) > 2:
        spelled = set(map(loosely, netlist.latest))
        stems = {stem(name) for name in undefined if loosely(name) not in spelled}
        stems -= {stem(name) for name in undefined if TEMPORARY.fullmatch(name)} if len(stems) > 2 else set()
        stems -= set(map(stem, filter(family, netlist.latest))) if len(stems) > 2 else set()
    inputs = [name for name in netlist.read_early if stem(name) in stems]
    if any(map(family, inputs)):
        # Beside indexed names, a word is a symbolic constant such as i, or a lost temporary.
        for name in (name for name in inputs if not family(name) and name not in netlist.latest):
            raise netlist.undefined(name)
        inputs = list(filter(family, inputs))
    if stems != {"a", "b"}:
        _refuse_lost_temporaries(netlist, inputs)
    return inputs


def _refuse_lost_temporaries(netlist: Netlist, inputs: Collection[str]) -> None:
    """Temporaries may go on with the numbers of the inputs."""
    lowest: dict[str, list[int]] = {}
    for name in filter(family, netlist.latest.keys() - inputs):
        lowest[family(name)] = min(indices(name), lowest.get(family(name), indices(name)))
    for name in inputs:
        if family(name) in lowest and indices(name) > lowest[family(name)]:
            raise netlist.undefined(name)


def coefficients(netlist: Netlist, stages: Stages, grids: Sequence[Grid]) -> Grid | None:
    """The names of the coefficients of a product of polynomials, if they are there and no more is left over.

    Karatsuba's middle term reads the other two, so only their values show that they are outputs too.
    """
    m, n = (grid.size for grid in grids)
    if not 1 < min(m, n) <= max(m, n) <= _LONGEST_POLYNOMIAL or not all(grid.is_flat for grid in grids):
        return None
    values = {name: stages.values[each] for name, each in netlist.latest.items()}
    sums = {
        name: value for name, value in values.items() if isinstance(value, Linear) and value.stage == PRODUCTS
    }
    ring = Ring.GF2 if "^" in stages.operators else Ring.Q
    u, v = (
        stages.program(side, size, int, [each[1:][side] for each in stages.products]).expanded(ring).rows
        for side, size in ((LEFT, m), (RIGHT, n))
    )
    w = stages.program(PRODUCTS, len(u), int, list(sums.values())).expanded(ring).rows
    terms = (((i * n + j, c * a * b) for at, c in row for i, a in u[at] for j, b in v[at]) for row in w)
    named = {make_form(each, ring): name for name, each in zip(sums, terms, strict=True)}
    wanted = (
        tuple((i * n + power - i, 1) for i in range(m) if 0 <= power - i < n) for power in range(m + n - 1)
    )
    names = [named.get(each) for each in wanted]
    is_all = all(names) and {each.name for each in netlist.unread} <= set(names)
    return Grid.of_list(names) if is_all else None


def output_grid(netlist: Netlist, listing: Listing) -> Grid | None:
    """That of the family with a usual letter for a product's entries."""
    for letter in "czyo":
        names = [
            name for name in netlist.latest if stem(name) == letter and indices(name) and "'" not in name
        ]
        if names:
            return grid_of(names, 1 if listing.counts else None)
    return None
