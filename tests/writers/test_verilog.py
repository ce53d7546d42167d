"""The modules, run by Icarus Verilog."""

import itertools
import random
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from prover.algebra import LinearMap, Ring
from prover.errors import InputError
from prover.writers.program import make_program
from prover.writers.verilog import safe_input_bits, verilog
from prover.writers.writing import write
from tests.schemes import classical, strassen
from tests.writers.subjects import HOSTILE_NAME, circuits_of, evaluate, programs

needs_icarus = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog (iverilog)")


def simulated(folder, cases):
    """The unsigned outputs of each (program, arguments), from one run of the simulator."""
    modules, bench, shown = [], [], []
    for number, (program, arguments) in enumerate(cases):
        modules.append(re.sub(r"^module \w+", f"module unit{number}", verilog(program), flags=re.M))
        width, outputs = program.width, [f"o{number}_{name}" for name in program.outputs]
        ports = [[f"{width or 1}'d{value}" for value in each] for each in arguments] + [outputs]
        joined = (", ".join(each) if width else "{" + ", ".join(reversed(each)) + "}" for each in ports)
        bench += [f"wire [{(width or 1) - 1}:0] {name};" for name in outputs]
        bench.append(f"unit{number} run{number} ({', '.join(joined)});")
        shown.append(f'$display("{" %0d" * len(outputs)}", {", ".join(outputs)});')
    lines = ["`default_nettype none", *modules, "module bench;", *bench, "initial begin #1;", *shown]
    (folder / "bench.v").write_text("\n".join([*lines, "end endmodule", ""]))
    built = subprocess.run(["iverilog", "-g2001", "-Wall", "bench.v"], cwd=folder, capture_output=True)
    assert (built.returncode, built.stderr) == (0, b"")
    run = subprocess.run(["vvp", "a.out"], cwd=folder, capture_output=True, text=True, check=True)
    return [list(map(int, line.split())) for line in run.stdout.splitlines()]


@needs_icarus
@pytest.mark.parametrize(
    ("ring", "width"), [(Ring.GF2, None), (Ring.GF2, 8), (Ring.Z, 1), (Ring.Z, 12), (Ring.Z, 80)]
)
def test_the_simulated_module_computes_the_subject(tmp_path, ring, width):
    rng, bits = random.Random(5), width or 1
    named = [
        make_program(each, circuits_of(each), HOSTILE_NAME)
        for each in (strassen(ring), classical(1, 10, 2, ring))
    ]
    cases = [
        (
            replace(each, width=width),
            [[rng.getrandbits(bits) for _ in names] for names in each.arguments.values()],
        )
        for each in (*named, *programs(range(12), [ring]))
    ]
    for (program, arguments), outputs in zip(cases, simulated(tmp_path, cases), strict=True):
        if ring is Ring.Z:
            assert outputs == [each % 2**bits for each in evaluate(program.subject, arguments)]
        for bit in range(bits if ring is Ring.GF2 else 0):
            lane = [[value >> bit & 1 for value in each] for each in arguments]
            assert [each >> bit & 1 for each in outputs] == evaluate(program.subject, lane)


def test_no_output_overflows_at_the_stated_size_of_inputs():
    for program in programs(range(12), [Ring.Z]):
        sizes = [len(names) for names in program.arguments.values()]
        bits = safe_input_bits(program, 16)
        corners = itertools.product((-(2 ** (bits - 1)), 2 ** (bits - 1) - 1), repeat=sum(sizes))
        for corner in corners if not program.free else ():
            outputs = evaluate(program.subject, [corner[: sizes[0]], corner[sizes[0] :]][: len(sizes)])
            assert min(outputs) >= -(2**15) and max(outputs) < 2**15
    assert "exact for inputs of up to 14 bits" in write([[1, 1, -1]], "verilog", width=16)


@pytest.mark.parametrize(
    ("ring", "to", "width", "cause"),
    [
        (Ring.Z, "verilog", None, "--width"),
        (Ring.Q, "verilog", 8, "no fraction"),
        (Ring.Z, "c", 8, "no use for a width"),
        *((Ring.GF2, "verilog", width, "from 1 to 65,536") for width in (0, -1, 2.0, "8", True, 10**9)),
    ],
)
def test_what_has_no_module_is_refused(ring, to, width, cause):
    with pytest.raises(InputError, match=cause):
        write(LinearMap.from_dense([[1, 1]], ring), to, width=width)
