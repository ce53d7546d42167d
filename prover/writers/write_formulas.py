"""Writers of the formats that spell out sums: equations, .slp and .exp."""

from collections.abc import Iterable, Mapping, Sequence

from prover.algebra import Circuit, Coefficient, LinearMap, Ring, Scheme, Shape, Subject
from prover.algebra.names import gate_names, stage_names
from prover.formats.layout import shape_text
from prover.writers.sums import SignedSlots, Sums
from prover.writers.write_numbers import ring_comment, with_c_transposed

_Sum = list[tuple[Coefficient, str]]
"""(coefficient, name) terms."""


def write_equations(subject: Subject, circuits: Mapping[str, Circuit]) -> str:
    """A program to read: a temporary for each value that is used more than once."""
    names = stage_names(subject)
    temporaries, results = {}, {}
    for factor, circuit in circuits.items():
        steps, results[factor] = _sums(
            circuit, subject.ring, names[factor].inputs, gate_names(factor, circuit.cost)
        )
        temporaries[factor] = [f"{name} = {_spelled(terms)}" for name, terms in steps]
    last = "F" if isinstance(subject, LinearMap) else "W"
    outputs = [
        f"{name} = {_spelled(terms)}" for name, terms in zip(names[last].rows, results[last], strict=True)
    ]
    cost = sum(circuit.cost for circuit in circuits.values())
    if isinstance(subject, LinearMap):
        heading = f"# A linear map in {cost} additions\n# inputs: {subject.inputs}\n"
        paragraphs = [temporaries["F"], outputs]
    else:
        what = f"{shape_text(subject.shape)} matrix product" if subject.shape else "bilinear algorithm"
        heading = f"# A {what} in {subject.rank} multiplications and {cost} additions\n"
        if subject.shape is None:
            heading += f"# inputs: {subject.u.inputs} {subject.v.inputs}\n"
        products = [
            f"{name} = {_factor(left)} * {_factor(right)}"
            for name, left, right in zip(names["W"].inputs, results["U"], results["V"], strict=True)
        ]
        paragraphs = [temporaries["U"], temporaries["V"], products, temporaries["W"], outputs]
    return (
        heading
        + ring_comment(subject.ring)
        + "".join("\n" + "\n".join(lines) + "\n" for lines in paragraphs if lines)
    )


def write_slp(stage: LinearMap, circuit: Circuit) -> str:
    """PLinOpt's program: inputs iK, outputs oK, no spaces."""
    inputs = [f"i{index}" for index in range(circuit.inputs)]
    steps, results = _sums(circuit, stage.ring, inputs, gate_names("F", circuit.cost))
    steps += [(f"o{number}", terms) for number, terms in enumerate(results)]
    all_are_read = {name for _, terms in steps for _, name in terms}.issuperset(inputs)
    heading = ring_comment(stage.ring) + ("" if all_are_read else f"# inputs: {circuit.inputs}\n")
    return heading + "".join(f"{name}:={_spelled(terms, '')};\n" for name, terms in steps)


def write_exp(scheme: Scheme, shape: Shape) -> str:
    """A product a line, with C transposed."""
    n, m, p = shape
    gap = "_" if max(shape) > 9 else ""
    factors = []
    for letter, factor, width in (
        ("a", scheme.u, m),
        ("b", scheme.v, p),
        ("c", with_c_transposed(scheme), n),
    ):
        names = [f"{letter}{index // width + 1}{gap}{index % width + 1}" for index in range(factor.inputs)]
        sums = ([(value, names[index]) for index, value in row] or [(0, names[0])] for row in factor.rows)
        factors.append([f"({_spelled(terms, '')})" for terms in sums])
    return ring_comment(scheme.ring) + "".join(
        "*".join(triple) + "\n" for triple in zip(*factors, strict=True)
    )


def _sums(
    circuit: Circuit, ring: Ring, inputs: Sequence[str], spare_names: Iterable[str]
) -> tuple[list[tuple[str, _Sum]], list[_Sum]]:
    """The named sums and the outputs."""
    sums = Sums(circuit)
    kept = [slot for slot in sums.operands if slot not in sums.read_once]
    names = dict(enumerate(inputs)) | dict(zip(kept, spare_names, strict=False))

    def named(terms: SignedSlots) -> _Sum:
        return [(ring.reduce(sign), names[slot]) for sign, slot in sums.unfolded(terms)]

    steps = [(names[slot], named(sums.operands[slot])) for slot in kept]
    return steps, [named([wire]) for wire in circuit.outputs]


def _spelled(terms: _Sum, space: str = " ") -> str:
    words = []
    for value, name in terms:
        words += ["-" if value < 0 else "+", name if abs(value) == 1 else f"{abs(value)}*{name}"]
    return words[0].strip("+") + space.join(words[1:]) if words else "0"


def _factor(terms: _Sum) -> str:
    return terms[0][1] if len(terms) == 1 and terms[0][0] == 1 else f"({_spelled(terms)})"
