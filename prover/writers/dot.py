"""A program as one Graphviz graph, from the inputs through the products to the outputs."""

from prover.writers.notation import Notation
from prover.writers.program import Addition, Program, Scaling, Statement, operands

_FILLS = {"U": "#dbeafe", "V": "#dcfce7", "M": "#fef3c7", "W": "#ede9fe", "F": "#dbeafe"}
_SHAPES: dict[type, str] = {Addition: "ellipse", Scaling: "hexagon"}
_CONVERSION_FILL = "#e5e7eb"


def dot(program: Program) -> str:
    """One node a value and one edge an operand. A dashed red edge is subtracted; a conversion is framed."""
    caption = r"\n".join(_escaped(line) for line in (program.title, program.source) if line)
    lines = [
        f'graph [label="{caption}", labelloc=t, fontname="Helvetica", ranksep=0.6];',
        'node [fontname="Helvetica", style=filled, fillcolor=white];',
        "edge [arrowsize=0.6];",
    ]
    inputs = [name for entries in program.arguments.values() for name in entries]
    lines += ["{", "  rank=source;", *(f"  {name} [shape=box];" for name in inputs), "}"]
    outputs = set(program.outputs)
    for key, heading, statements in program.sections:
        lines.append(f"// {heading}")
        if key not in _FILLS:
            members = "".join(f"{each.name}; " for each in statements)
            lines.append(f'subgraph cluster_{key} {{ label="{heading}"; style=dashed; {members}}}')
        for each in statements:
            lines.append(_node(each, _FILLS.get(key, _CONVERSION_FILL), each.name in outputs))
            for sign, name in operands(each):
                style = "" if sign > 0 else ' [style=dashed, color="#c2410c"]'
                lines.append(f"{name} -> {each.name}{style};")
    if program.products:
        lines.append(f"{{ rank=same; {'; '.join(each.name for each in program.products)}; }}")
    return "digraph circuit {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"


def _node(statement: Statement, fill: str, is_output: bool) -> str:
    shape = _SHAPES.get(type(statement), "box")
    label = rf"{statement.name}\n{Notation().value(statement)}"
    border = ", peripheries=2" if is_output else ""
    return f'{statement.name} [label="{label}", shape={shape}, fillcolor="{fill}"{border}];'


def _escaped(text: str) -> str:
    # Graphviz expands HTML entities and backslash codes even inside quotes.
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
