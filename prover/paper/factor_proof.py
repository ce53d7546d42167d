"""One factor's circuit and refutation, in the names of the paper's Section 4."""

import textwrap
from collections.abc import Iterable, Sequence

from prover.algebra import Circuit, Coefficient, Form
from prover.floor import FloorProof
from prover.paper.tensor import COLUMN_MAJOR
from prover.paper.theorem import Theorem

# The letters of a factor's inputs, gates and rows, and what row r means.
_NOTATION = {
    "U": ("A", "u", "L", "is the left factor of product Mr"),
    "V": ("B", "v", "R", "is the right factor of product Mr"),
    "W": ("C", "t", "W", "says where product Mr goes"),
}


def factor_lines(name: str, theorem: Theorem) -> list[str]:
    """The shortest circuit of the factor `name`, and why one gate fewer can't do."""
    proof = theorem.factors[name]
    letter, gate_letter, row_letter, row_meaning = _NOTATION[name]
    inputs = [f"{letter}{index}" for index in (COLUMN_MAJOR if name == "W" else range(proof.map.inputs))]
    rows = range(theorem.scheme.rank)
    lines = [
        f"A circuit of {proof.cost} gates ({letter} is row-major from 0; {row_letter}r {row_meaning}):",
        *_program(proof.schedule.circuit, inputs, gate_letter, [f"{row_letter}{row}" for row in rows]),
        f"Its one auxiliary is {_form(proof.schedule.auxiliary, inputs)}.",
        "",
        *_refutation(proof.method, inputs),
    ]
    if name == "W" and theorem.output:
        lines += [
            "",
            f"Run backwards, the circuit gives the output network of {theorem.output.cost} gates.",
            *_program(theorem.output, [f"M{row}" for row in rows], "w", sorted(inputs)),
        ]
    return lines


def _program(circuit: Circuit, inputs: Sequence[str], gate_letter: str, outputs: Sequence[str]) -> list[str]:
    slots = [*inputs, *(f"{gate_letter}{number + 1}" for number in range(circuit.cost))]
    gates = [
        f"  {slots[slot]} = {_sum([(left_sign, slots[left]), (right_sign, slots[right])])}"
        for slot, (left_sign, left, right_sign, right) in enumerate(circuit.gates, circuit.inputs)
    ]
    aliases = ", ".join(
        f"{output}={_sum([(sign, slots[slot])])}"
        for output, (sign, slot) in zip(outputs, circuit.outputs, strict=True)
    )
    return [*gates, *textwrap.wrap(aliases, 96, initial_indent="  ", subsequent_indent="  ")]


def _refutation(method: FloorProof, inputs: Sequence[str]) -> list[str]:
    graph, closure, floor = method.graph, method.closure, method.floor

    def listed(nodes: Iterable[int]) -> list[str]:
        return [f"  {_form(graph.nodes[node], inputs)}" for node in nodes]

    clauses = sum(1 for _ in method.encoding.clauses())
    return [
        f"Why {floor} gates can't do: there are {floor} targets, so each gate would have to make one of them",
        f"from inputs and earlier targets. That reaches only {len(closure.schedule)}:",
        *listed(derivation.result for derivation in closure.schedule),
        f"None of the other {len(closure.blocked)} is a sum or difference of two of those or the inputs, "
        "so none can come next:",
        *listed(closure.blocked),
        f"The SAT solver agrees: the formula for a schedule of {floor} gates ({method.encoding.variables} "
        f"variables, {clauses} clauses)",
        "is unsatisfiable. --evidence DIR writes it with its DRAT proof.",
    ]


def _form(form: Form, inputs: Sequence[str]) -> str:
    return _sum((value, inputs[index]) for index, value in form)


def _sum(terms: Iterable[tuple[Coefficient, str]]) -> str:
    text = " ".join(
        f"{'-' if value < 0 else '+'} {name if abs(value) == 1 else f'{abs(value)}*{name}'}"
        for value, name in terms
    )
    return text[2:] if text.startswith("+") else f"-{text[2:]}"
