"""From a listing to a draft: a scheme if the program multiplies, and otherwise a lone map."""

import re
from collections.abc import Collection, Sequence

from prover.algebra import Ring
from prover.errors import InputError, LimitError, OutsideModelError
from prover.formats.draft import Draft
from prover.formats.limits import MAX_DIMENSION, check_limit
from prover.formats.readers.programs import damage, sides
from prover.formats.readers.programs.listing import Listing
from prover.formats.readers.programs.names import (
    Grid,
    families,
    family,
    fit_to_a_product,
    natural_order,
    shown,
    stem,
    unnamed_entries,
)
from prover.formats.readers.programs.netlist import Netlist, defined_twice
from prover.formats.readers.programs.ports import inputs_of, outputs_of, placed, whole_vectors
from prover.formats.readers.programs.stages import LEFT, PRODUCTS, RIGHT, Linear, Stages
from prover.formats.syntax import quoted
from prover.formats.syntax.expression import not_an_addition

_AS_IN_A_PAPER = re.compile(r"[A-Za-z](?:[\d_]*+'*+|(?:\[\d++\])++)")


def assemble(listing: Listing, format: str | None = None) -> Draft:
    """Without a `format`, the names tell it."""
    check_limit(max(listing.counts, default=0), MAX_DIMENSION, "the number of inputs")
    try:
        netlist = Netlist(listing)
        draft = Draft(format or _format(listing, netlist), doubts=damage.lines_passed_over(listing, netlist))
        product = sides.first_product(netlist)
        try:
            stages = (_scheme if product or len(listing.counts) == 2 else _map)(listing, netlist, draft)
        except InputError as error:
            if not product or not listing.is_gate_level or isinstance(error, LimitError):
                raise
            cause = f"{not_an_addition('AND')}, but for a form in A times a form in B"
            raise OutsideModelError(f"line {product.line}: {cause}") from None
    except InputError as error:
        raise (None if isinstance(error, LimitError) else damage.control_flow(listing)) or error from None
    bits = sorted(stages.operators.keys() & {"^", "&"})
    others = sorted(stages.operators.keys() & ({"-"} if listing.is_gate_level else {"+", "-"}))
    if bits and others:
        raise OutsideModelError(
            f"line {stages.operators[bits[-1]]} has '{bits[-1]}' and line {stages.operators[others[-1]]} has "
            f"'{others[-1]}', so the program is linear in no one ring; if both add bits, use one"
        )
    if bits or listing.is_gate_level:
        draft.ring, draft.ring_reason = Ring.GF2, "the program is of XOR gates"
    if listing.basis:
        _split_off_conversions(draft, stages, listing.basis)
    return draft


def _is_slp(netlist: Netlist) -> bool:
    """Whether the names are PLinOpt's: i0 onwards for the inputs, and o0 onwards for the outputs."""
    reads = set(map(family, netlist.read_early))
    return "o" in map(family, netlist.latest) and ("i" in reads or not reads)


def _format(listing: Listing, netlist: Netlist) -> str:
    if _is_slp(netlist) and not (listing.inputs or listing.outputs):
        return "slp"
    is_code = listing.functions or netlist.marked or listing.is_concurrent or listing.is_gate_level
    is_plain = all(map(_AS_IN_A_PAPER.fullmatch, netlist.names))
    return "equations" if is_plain and not is_code else "program"


def _map(listing: Listing, netlist: Netlist, draft: Draft) -> Stages:
    parameters = listing.functions[-1][2] if listing.functions else None
    is_numbered = draft.format == "slp"
    if is_numbered:
        ports = placed((name for name in netlist.read_early if family(name) == "i"), first=0)
    else:
        ports = list(listing.inputs) or placed(inputs_of(netlist, parameters), first=1)
    grid = Grid.of_list([*ports, *[None] * (max(listing.counts, default=0) - len(ports))])
    if not grid.size:
        raise InputError("the program has no inputs; these are names that no line defines, such as x1")
    if listing.has_columns and netlist.reassigned | grid.places.keys() & netlist.latest.keys():
        raise InputError(
            "statements that overwrite a name stand in columns; number them, or write one a line"
        )
    stages = _run(netlist, [grid], listing)
    if is_numbered:
        names = families(netlist.latest)["o"]
        outputs = whole_vectors(names, names, first=0)
    else:
        outputs = _outputs(listing, netlist, grid.places.keys(), draft)
    draft.programs = [
        stages.program(LEFT, grid.size, int, _results(Grid.of_list(outputs), netlist, stages, [grid]))
    ]
    if not listing.inputs and not listing.counts:
        draft.notes += unnamed_entries([grid])
        if len(families(grid.places)) > 1:
            draft.notes.append(f"the inputs are {shown(ports)}, in that order")
        draft.guesses += damage.parts_of_a_scheme(netlist)
    damage.look_for_losses(listing, netlist, outputs, draft)
    if netlist.marked:
        draft.may_be_xor = f"line {netlist.latest[netlist.marked[0]].line} marks an output as XOR programs do"
    return stages


def _outputs(listing: Listing, netlist: Netlist, inputs: Collection[str], draft: Draft) -> list[str]:
    if stated := listing.outputs or netlist.returned:
        return stated if listing.outputs else sorted(stated, key=natural_order)
    if netlist.marked:
        marks = set(map(family, netlist.marked))
        names = [name for name in netlist.latest if family(name) in marks]
        return whole_vectors(names, () if len(listing.rows) > 2 else names)
    parameters = listing.functions[-1][2] if listing.functions else ()
    outputs = outputs_of(netlist, inputs, parameters, draft.guesses)
    if not {*map(stem, outputs)} <= {"y", "o", "z", "c", "out", *parameters}:
        draft.notes.append(f"the outputs are {shown(outputs)}; a line '# outputs: ...' names others")
    return outputs


def _scheme(listing: Listing, netlist: Netlist, draft: Draft) -> Stages:
    if draft.format == "slp" or (draft.format == "program" and not listing.functions):
        draft.format = "equations"
    grids = sides.input_grids(netlist, listing)
    inputs = grids[0].places.keys() | grids[1].places.keys()
    results = None if listing.outputs or netlist.returned else sides.output_grid(netlist, listing)
    if results:
        fit_to_a_product([*grids, results], c_transposed=False)
    stages = _run(netlist, grids, listing)
    if not (listing.outputs or netlist.returned or listing.counts):
        results = sides.coefficients(netlist, stages, grids) or results
    if not results:
        results = Grid.of_list(_outputs(listing, netlist, inputs, draft))
        if not (listing.outputs or netlist.returned):
            draft.doubts += damage.unfinished(netlist, list(results.places), stages)
    if not listing.counts:
        draft.doubts += unnamed_entries(grids)
    # The products are numbered as their names say, not as columns happened to interleave them.
    products = stages.products
    order = sorted(range(len(products)), key=lambda number: natural_order(products[number][0].name.lower()))
    place = {product: number for number, product in enumerate(order)}
    draft.programs = [
        stages.program(LEFT, grids[0].size, int, [products[number][1] for number in order]),
        stages.program(RIGHT, grids[1].size, int, [products[number][2] for number in order]),
        stages.program(PRODUCTS, len(order), place.__getitem__, _results(results, netlist, stages, grids)),
    ]
    damage.look_for_losses(listing, netlist, list(results.places), draft)
    return stages


def _run(netlist: Netlist, grids: Sequence[Grid], listing: Listing) -> Stages:
    inputs = {
        name: Linear(side, ~grid.position(name), 1) for side, grid in enumerate(grids) for name in grid.places
    }
    stages = Stages(inputs)
    for each in netlist.bind(inputs, any_spelling=len(grids) > 1):
        stages.define(each, as_step=bool(listing.basis) and stem(each.name) in listing.basis)
    return stages


def _results(grid: Grid, netlist: Netlist, stages: Stages, inputs: Sequence[Grid]) -> list[Linear]:
    stage = PRODUCTS if len(inputs) > 1 else LEFT
    outputs: dict[int, str] = {}
    for name in grid.places:
        if (other := outputs.setdefault(grid.position(name), name)) != name:
            raise InputError(defined_twice(netlist.latest[other], netlist.latest[name]))
    results = []
    for position in range(grid.size):
        row, column = divmod(position, grid.columns)
        name = outputs.get(position, "")
        if stage == LEFT and name in inputs[0].places and name not in netlist.latest:
            results.append(Linear(LEFT, ~inputs[0].position(name), 1))
            continue
        if name not in netlist.latest:
            place = f"number {column + 1}" if grid.is_flat else f"in row {row + 1}, column {column + 1}"
            raise InputError(
                f"the output {quoted(name) if name else place} is never defined: is the file cut off?"
            )
        value = stages.values[netlist.latest[name]]
        if not isinstance(value, Linear) or value.stage not in (stage, None):
            raise OutsideModelError(
                f"line {netlist.latest[name].line}: the output {quoted(name)} is not a sum of "
                + ("products" if stage == PRODUCTS else "inputs")
            )
        results.append(value)
    return results


def _split_off_conversions(draft: Draft, stages: Stages, letters: list[str]) -> None:
    """A comment `# basis: p q s` names the entries of A, B and C in their new bases."""
    halves = []
    for stage, (program, letter) in enumerate(zip(draft.programs, letters, strict=False)):
        named = {each.name: value for each, value in stages.values.items() if stem(each.name) == letter}
        values = [named[name] for name in sorted(named, key=natural_order)]
        own = (each for each in values if isinstance(each, Linear) and each.stage == stage)
        marks = [program.inputs + each.source for each in own]
        size = len(program.outputs) if stage == PRODUCTS else program.inputs
        if len(values) == len(marks) == size and (split := program.split_at(marks)):
            halves.append(split if stage == PRODUCTS else split[::-1])
    if not len(halves) == len(letters) == len(draft.programs):
        raise InputError(f"the comment names the basis {' '.join(letters)}, but those values do not make one")
    draft.programs, draft.conversions = zip(*halves, strict=True)
