"""PLinOpt's straight-line program."""

from prover.algebra import Coefficient
from prover.writers.coefficients import ring_comment
from prover.writers.program import Program
from prover.writers.sums import named_sums, spelled


def slp(program: Program) -> str:
    """Inputs iK, outputs oK, no spaces."""
    ring, circuit = program.subject.ring, program.circuits["F"]
    inputs = [f"i{index}" for index in range(circuit.inputs)]
    steps, results = named_sums(program, "F", inputs)
    steps += [(f"o{number}", terms) for number, terms in enumerate(results)]
    all_are_read = {name for _, terms in steps for _, name in terms}.issuperset(inputs)
    heading = ring_comment(ring) + ("" if all_are_read else f"# inputs: {circuit.inputs}\n")
    return heading + "".join(f"{name}:={spelled(terms, _multiple)};\n" for name, terms in steps)


def _multiple(factor: Coefficient, name: str) -> str:
    """PLinOpt puts the constant last."""
    return f"{name}/{factor.denominator}" if factor.numerator == 1 else f"{name}*{factor}"
