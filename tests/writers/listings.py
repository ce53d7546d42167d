"""Running a listing that was cut out of a written file."""

import random
from fractions import Fraction

from prover.algebra import Ring
from tests.writers.subjects import evaluate


def assert_computes(program, equations):
    """`equations` are (name, Python expression) pairs, each name set once."""
    rng = random.Random(0)
    values = {name: Fraction(rng.randint(-99, 99)) for each in program.arguments.values() for name in each}
    arguments = [[values[name] for name in each] for each in program.arguments.values()]
    for name, expression in equations:
        assert name not in values
        values[name] = Fraction(eval(expression, {"Fraction": Fraction}, values))
    outputs = [
        values[name] % 2 if program.subject.ring is Ring.GF2 else values[name] for name in program.outputs
    ]
    assert outputs == evaluate(program.subject, arguments)
