"""A program as an SVG picture.

Drawn as one graph, the wires into and out of the products would hide everything else. So each circuit
has a panel of its own, and the products stand between the panels as a list of the values that they join.
"""

from dataclasses import dataclass, replace
from math import ceil
from textwrap import wrap
from typing import NamedTuple

from prover.errors import LimitError
from prover.wording import typographic
from prover.writers.layout import Layout, Point, curve, layered, packed
from prover.writers.program import Program, Section, Stage, Statement, operands
from prover.writers.templating import template

LEGIBLE_STATEMENTS = 150
"""Up to this many additions, products and copies, a picture can be read at the width of a page."""
MOST_STATEMENTS = 3000
"""Past this many, a picture is refused."""

_NODE_HEIGHT = 24
_ROW = 54
_LINE = 26
_MARGIN = 16
_PADDING = 10
_HEADING = 30
_HEADER = 84
_LEAST_WIDTH = 720
_TITLE_LINE = 20
_TITLE_LETTER = 9.3
_HEADING_LETTER = 7.7
_SIDES = ("AU", "BV")


class _Node(NamedTuple):
    name: str
    role: str
    """input, target (a product or the caller reads it), auxiliary, scaling, copy or zero."""
    x: float
    y: float
    factor: str
    """A scaling's constant."""


@dataclass(frozen=True)
class _Panel:
    key: str
    heading: str
    content_width: float
    height: float
    nodes: tuple[_Node, ...] = ()
    added: str = ""
    subtracted: str = ""
    equations: tuple[tuple[Statement, float, float], ...] = ()
    x: float = 0
    y: float = 0
    width: float = 0


def statement_count(program: Program) -> int:
    """How much there is to draw."""
    return sum(len(section.statements) for section in program.sections)


def picture(program: Program, *, standalone: bool = True, hurried: bool = False) -> str:
    """An SVG file, or without `standalone` an element for a page that holds figure.css."""
    if statement_count(program) > MOST_STATEMENTS:
        raise LimitError(
            f"{program.source or 'the program'}: {statement_count(program):,} statements are too many"
            f" for a picture (the limit is {MOST_STATEMENTS:,}); the format dot has no limit"
        )
    sections = {section.key: section for section in program.sections}
    names = [name for stage in program.stages.values() for name in stage.names.inputs]
    names += [each.name for section in sections.values() for each in section.statements]
    node_width = max(30, 14 + 6 * max(map(len, names)))
    tries = 1 if hurried or statement_count(program) > LEGIBLE_STATEMENTS else 12
    parts = {}
    for key, stage in program.stages.items():
        # A scaling's constant stands beside its wire.
        constant = max((7 * len(f"x{each.factor}") + 8 for each in stage.scalings), default=0)
        parts[key] = _parts(sections[key], max(node_width + 12, constant), tries)

    # U and V stand side by side, each below its conversion, and the rest take the whole width.
    widest = {
        key: max(
            max((part.width for part in each), default=0) + 2 * _PADDING,
            _HEADING_LETTER * len(sections[key].heading),
        )
        for key, each in parts.items()
    }
    area = sum(part.width * part.height for each in parts.values() for part in each)
    halves = [max(240, *(widest.get(key, 0) for key in side)) if program.bilinear else 0 for side in _SIDES]
    width = max(_LEAST_WIDTH, sum(halves) + _MARGIN, *widest.values(), 1.2 * area**0.5)
    left = halves[0] + (width - sum(halves) - _MARGIN) / 2
    rooms = zip(_SIDES, (left, width - left - _MARGIN), strict=True)
    widths = {key: room for side, room in rooms for key in side} if program.bilinear else {}

    panels = {}
    for key, section in sections.items():
        room = widths.get(key, width)
        if key == "M":
            panel = _product_panel(section, room - 2 * _PADDING, node_width)
        else:
            panel = _circuit_panel(section, program.stages[key], packed(parts[key], room - 2 * _PADDING))
        panels[key] = replace(panel, width=room)
    order = ("AB", "UV", "M", "W", "C") if program.bilinear else panels
    rows = [[panels[key] for key in row] for row in order if row[0] in panels]
    title = wrap(typographic(program.title), int(width / _TITLE_LETTER))
    header = _HEADER + _TITLE_LINE * (len(title) - 1)
    placed, bottom = _stacked(rows, header if program.source else header - 18)
    return template("prover.writers", "picture.svg").render(
        title=title,
        title_line=_TITLE_LINE,
        source=program.source,
        source_room=int(width / 7.3),
        panels=placed,
        width=ceil(width + 2 * _MARGIN),
        height=ceil(bottom),
        node_width=node_width,
        node_height=_NODE_HEIGHT,
        heading_height=_HEADING,
        signed=any(panel.subtracted for panel in placed),
        scaled=any(stage.scalings for stage in program.stages.values()),
        standalone=standalone,
    )


def _parts(section: Section, column: float, tries: int) -> list[Layout]:
    edges = ((term.name, each.name) for each in section.statements for term in operands(each))
    # A zero output has no edge to be placed by.
    zeros = [each.name for each in section.statements if not operands(each)]
    alone = [Layout(column * 2, _ROW, {name: (column / 2, _ROW / 2)}, {}) for name in zeros]
    # Wires run further sideways in a larger circuit, and need more height to stay apart.
    row = min(_ROW + 0.8 * max(0, len(section.statements) - 10), 2 * _ROW)
    return layered(edges, column, round(row), tries) + alone


def _circuit_panel(section: Section, stage: Stage, layout: Layout) -> _Panel:
    roles = dict.fromkeys((each.name for each in stage.additions), "auxiliary")
    # A gate that reaches an output through a scaling has that output's direction.
    unscaled = {each.name: each.source for each in stage.scalings}
    reached = (unscaled.get(name, name) for sign, name in stage.results if sign)
    roles.update({name: "target" for name in reached if name in roles})
    roles.update({each.name: "copy" if each.source.sign else "zero" for each in stage.copies})
    factors = {each.name: str(each.factor).replace("-", "−") for each in stage.scalings}
    roles.update(dict.fromkeys(factors, "scaling"))
    nodes = tuple(
        _Node(name, roles.get(name, "input"), *at, factors.get(name, ""))
        for name, at in layout.centres.items()
    )
    paths = {1: "", -1: ""}
    for statement in section.statements:
        terms = operands(statement)
        routes = [layout.routes[term.name, statement.name] for term in terms]
        # Two operands arrive side by side, each on the side that it comes from.
        ports = [0] if len(terms) < 2 else [-4, 4] if routes[0][-2] <= routes[1][-2] else [4, -4]
        for term, route, port in zip(terms, routes, ports, strict=False):
            paths[int(term.sign)] += curve(_between_rims(route, port))
    height = _HEADING + layout.height + 4
    return _Panel(section.key, section.heading, layout.width, height, nodes, paths[1], paths[-1])


def _between_rims(route: list[Point], port: int) -> list[Point]:
    """From under the source to above the target, going straight past the nodes of each layer between."""
    half = _NODE_HEIGHT / 2
    (x0, y0), *bends, (x1, y1) = route
    passes = [(x, y + step) for x, y in bends for step in (-half / 2, half / 2)]
    return [(x0, y0 + half), *passes, (x1 + port, y1 - half)]


def _product_panel(section: Section, room: float, node_width: int) -> _Panel:
    cell = 3 * node_width + 54  # Room for the widest of the fallback fonts.
    lines = ceil(len(section.statements) / max(1, room // cell))
    columns = ceil(len(section.statements) / max(1, lines))
    equations = tuple(
        (each, index % columns * cell + node_width, (index // columns + 0.5) * _LINE)
        for index, each in enumerate(section.statements)
    )
    return _Panel("M", section.heading, columns * cell, _HEADING + lines * _LINE + 10, equations=equations)


def _stacked(rows: list[list[_Panel]], top: float) -> tuple[list[_Panel], float]:
    """The panels in their places, and where the last one's margin ends."""
    placed = []
    for row in rows:
        left, height = float(_MARGIN), max(panel.height for panel in row)
        for panel in row:
            placed.append(replace(panel, x=left, y=top, height=height))
            left += panel.width + _MARGIN
        top += height + _MARGIN
    return placed, top
