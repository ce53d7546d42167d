"""The exported Python and C are run."""

import ast
import random
import shutil
import subprocess
from fractions import Fraction

import numpy
import pytest

from prover.algebra import LinearMap, Ring
from prover.writers.c_code import c_code
from prover.writers.program import make_program
from prover.writers.python_code import python_code
from tests.schemes import classical, nested, shuffled, strassen
from tests.writers.subjects import (
    HOSTILE_NAME,
    circuits_of,
    evaluate,
    in_free_basis,
    random_bilinear,
    random_map,
)

RINGS = pytest.mark.parametrize("ring", [Ring.Z, Ring.GF2])


def schemes(ring):
    rng = random.Random(1)
    plain = (strassen(ring), nested(strassen(ring), classical(1, 2, 3, ring)), classical(11, 1, 2, ring))
    return [shuffled(scheme, rng) for scheme in plain]


def module(subject, circuits, conversions=None):
    namespace = {}
    exec(python_code(make_program(subject, circuits, HOSTILE_NAME, conversions or {})).encode(), namespace)
    return namespace


def draw(rng, ring, *size):
    return rng.integers(0, 2, size) if ring is Ring.GF2 else rng.integers(-9, 10, size)


def reduced(values, ring):
    return values % 2 if ring is Ring.GF2 else values


@RINGS
def test_python_multiplies_numbers_and_blocks(ring):
    rng = numpy.random.default_rng(0)
    for scheme in schemes(ring):
        n, m, p = scheme.shape
        exported = module(scheme, circuits_of(scheme))
        a, b = draw(rng, ring, n, m), draw(rng, ring, m, p)
        assert exported["multiply"](a.tolist(), b.tolist()) == reduced(a @ b, ring).tolist()
        assert numpy.array_equal(exported["multiply"](a, b), reduced(a @ b, ring))
        # Square blocks don't commute, and the others can't even be multiplied the wrong way round.
        for rows, inner, columns in ((3, 3, 3), (2, 3, 4)):
            a, b = draw(rng, ring, n * rows, m * inner), draw(rng, ring, m * inner, p * columns)
            assert numpy.array_equal(exported["multiply_arrays"](a, b), reduced(a @ b, ring))


def test_python_recurses_through_its_product():
    multiply_arrays = module(strassen(), circuits_of(strassen()))["multiply_arrays"]

    def recursive(a, b):
        return a @ b if len(a) == 1 else multiply_arrays(a, b, recursive)

    a, b = draw(numpy.random.default_rng(0), Ring.Z, 2, 8, 8)
    assert numpy.array_equal(recursive(a, b), a @ b)


def test_python_takes_boolean_blocks_over_gf2():
    scheme = strassen(Ring.GF2)
    a, b = draw(numpy.random.default_rng(0), Ring.GF2, 2, 8, 8)
    product = module(scheme, circuits_of(scheme))["multiply_arrays"](a == 1, b == 1)
    assert numpy.array_equal(product, a @ b % 2)


@RINGS
@pytest.mark.parametrize("make", [random_map, random_bilinear])
def test_python_computes_any_circuit_on_blocks(make, ring):
    rng = numpy.random.default_rng(0)
    for seed in range(150):
        subject, circuits = make(seed, ring)
        exported = module(subject, circuits)
        if isinstance(subject, LinearMap):
            function, arguments = exported["apply"], [draw(rng, ring, subject.inputs, 2, 3)]
        else:
            function = exported["multiply"]
            arguments = [draw(rng, ring, subject.u.inputs, 2, 3), draw(rng, ring, subject.v.inputs, 3, 4)]
        assert numpy.array_equal(function(*arguments), evaluate(subject, arguments, numpy.matmul)), seed


def test_python_has_exactly_the_additions_of_its_circuits():
    for seed in range(50):
        subject, circuits = random_bilinear(seed)
        body = ast.parse(python_code(make_program(subject, circuits))).body
        nodes = ast.walk(next(each for each in body if getattr(each, "name", "") == "multiply"))
        additions = sum(isinstance(node, ast.Add | ast.Sub) for node in nodes)
        assert additions == sum(circuit.cost for circuit in circuits.values())


def run_c(functions, calls, tmp_path):
    main = f"#include <stdio.h>\nint main(void) {{\nSCALAR out[64];\n{''.join(calls)}}}\n"
    (tmp_path / "all.c").write_text("".join(functions) + main)
    flags = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, "all.c", "-o", "all"], cwd=tmp_path, check=True)
    return subprocess.run([tmp_path / "all"], capture_output=True, check=True).stdout


@RINGS
@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_compiles_cleanly_and_computes(ring, tmp_path):
    rng = numpy.random.default_rng(0)
    cases = [(scheme, circuits_of(scheme)) for scheme in schemes(ring)]
    cases += [make(seed, ring) for make in (random_map, random_bilinear) for seed in range(20)]
    functions, calls, expected = [], [], []
    for number, (subject, circuits) in enumerate(cases):
        lone = isinstance(subject, LinearMap)
        arguments = [draw(rng, ring, each.inputs) for each in ([subject] if lone else [subject.u, subject.v])]
        if not lone and subject.shape:
            n, m, p = subject.shape
            outputs = reduced(arguments[0].reshape(n, m) @ arguments[1].reshape(m, p), ring).ravel()
        else:
            outputs = evaluate(subject, arguments)
        expected += outputs.tolist() if isinstance(outputs, numpy.ndarray) else outputs
        name = "apply" if lone else "multiply"
        code = c_code(make_program(subject, circuits, HOSTILE_NAME))
        functions.append(f"#define {name} case{number}\n{code}#undef {name}\n")
        literals = ", ".join(f"(SCALAR[]){{{', '.join(map(str, each))}}}" for each in arguments)
        calls.append(
            f"case{number}({literals}, out);"
            f' for (int i = 0; i < {len(outputs)}; i++) printf("%ld ", (long)out[i]);\n'
        )
    assert list(map(int, run_c(functions, calls, tmp_path).split())) == expected


def programs_over_q():
    """Lone maps and bilinear algorithms with fractions, each with a fixed basis and with a free one."""
    for seed in range(20):
        for subject, circuits in (random_map(seed, Ring.Q), random_bilinear(seed, Ring.Q)):
            factors = [subject] if isinstance(subject, LinearMap) else [subject.u, subject.v]
            rng = random.Random(seed)
            arguments = [[rng.randint(-9, 9) for _ in range(each.inputs)] for each in factors]
            yield subject, circuits, {}, arguments
            yield subject, *in_free_basis(subject, seed), arguments


def test_python_is_exact_over_q():
    for subject, circuits, conversions, arguments in programs_over_q():
        function = module(subject, circuits, conversions)["multiply" if arguments[1:] else "apply"]
        for factor in (3**50, Fraction(1, 7)):
            scaled = [[factor * each for each in argument] for argument in arguments]
            assert function(*scaled) == evaluate(subject, scaled)


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_c_computes_over_q(tmp_path):
    code, calls, expected = [], [], []
    for number, (subject, circuits, conversions, arguments) in enumerate(programs_over_q()):
        name, outputs = "multiply" if arguments[1:] else "apply", evaluate(subject, arguments)
        text = c_code(make_program(subject, circuits, "", conversions))
        code.append(f"#define {name} case{number}\n{text}#undef {name}\n")
        literals = "".join(f"(double[]){{{str(each)[1:-1]}}}, " for each in arguments)
        calls.append(f"case{number}({literals}out); fwrite(out, sizeof *out, {len(outputs)}, stdout);\n")
        expected += map(float, outputs)
    assert numpy.allclose(numpy.frombuffer(run_c(code, calls, tmp_path)), expected, rtol=1e-9, atol=1e-6)
