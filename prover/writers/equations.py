"""A program to read, as papers print it: a temporary for each value that is used more than once."""

import re

from prover.algebra import Coefficient, LinearMap
from prover.algebra.shapes import shape_text
from prover.wording import counted
from prover.writers.coefficients import ring_comment
from prover.writers.notation import multiple
from prover.writers.program import Program
from prover.writers.sums import Sum, named_sums, spelled

_PARAGRAPHS_OF_A_FREE_BASIS = {
    "A": "Change of basis of A",
    "B": "Change of basis of B",
    "X": "Change of basis",
    "U": "The core",
    "F": "The core",
    "C": "Change of basis back to C",
}


def equations(program: Program) -> str:
    """A paragraph for each run of temporaries, for the products and for each run of outputs."""
    paragraphs = []
    factors: list[list[Sum]] = []
    for key, (_, names, _) in program.parts.items():
        if program.free and key in _PARAGRAPHS_OF_A_FREE_BASIS:
            paragraphs.append([f"# {_PARAGRAPHS_OF_A_FREE_BASIS[key]}"])
        if key == "W":
            products = zip(names.inputs, *factors, strict=True)
            paragraphs.append(
                [f"{name} = {_factor(left)} * {_factor(right)}" for name, left, right in products]
            )
        temporaries, results = named_sums(program, key, names.inputs)
        paragraphs.append([f"{name} = {_sum(terms)}" for name, terms in temporaries])
        if key in ("U", "V"):
            factors.append(results)
        else:
            paragraphs.append(
                [f"{name} = {_sum(each)}" for name, each in zip(names.rows, results, strict=True)]
            )
    return _heading(program) + "".join("\n" + "\n".join(lines) + "\n" for lines in paragraphs if lines)


def _heading(program: Program) -> str:
    subject, work = program.subject, program.work
    if isinstance(subject, LinearMap):
        heading = f"# A linear map in {work}\n# inputs: {subject.inputs}\n"
    else:
        what = f"{shape_text(subject.shape)} matrix product" if subject.shape else "bilinear algorithm"
        heading = f"# A {what} in {counted(subject.rank, 'multiplication')} and {work}\n"
        if subject.shape is None:
            heading += f"# inputs: {subject.u.inputs} {subject.v.inputs}\n"
    # A tool that takes the count from this line would stop at a comma.
    heading = re.sub(r",(?=\d)", "", heading) + ring_comment(subject.ring)
    return heading + f"# basis: {' '.join(program.basis_letters)}\n" * program.free


def _sum(terms: Sum) -> str:
    return spelled(terms, _multiple, " ")


def _multiple(factor: Coefficient, name: str) -> str:
    return multiple(factor, name).replace(" ", "")


def _factor(terms: Sum) -> str:
    return terms[0][1] if len(terms) == 1 and terms[0][0] == 1 else f"({_sum(terms)})"
