"""A module that was read is written back so that it takes the place of the old one."""

import random
import re
import shutil
import subprocess

import pytest

import prover
from tests.formats.verilog_samples import CLOCKED_CRC, MODULES

pytestmark = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog (iverilog)")

# Each with the widths of its inputs and of its outputs.
NAMED = {
    "ports like our wires": (
        "module mix(output [0:1] t1, input [2:0] x1, input x2);\n"
        "assign t1 = {x1[0] ^ x1[1] ^ x2, x1[0] ^ x1[1] ^ x1[2]};\nendmodule",
        {"x1": 3, "x2": 1},
        {"t1": 2},
    ),
    "escaped names": (
        "module \\a+b (input \\p.q , input r, output \\s[0] );\nassign \\s[0] = \\p.q ^ r;\nendmodule",
        {"\\p.q ": 1, "r": 1},
        {"\\s[0] ": 1},
    ),
    "words": (
        "module butterfly(input signed [7:0] p, q, r, output signed [9:0] sum, output signed [8:0] less);\n"
        "assign sum = p + q + r;\nassign less = p + q - r;\nendmodule",
        {"p": 8, "q": 8, "r": 8},
        {"sum": 10, "less": 9},
    ),
    "unsigned words": (
        "module total(input [3:0] p, input [5:0] q, r, output [7:0] s, t);\n"
        "assign s = p + q + r;\nassign t = p + q - r;\nendmodule",
        {"p": 4, "q": 6, "r": 6},
        {"s": 8, "t": 8},
    ),
}
for name, text in MODULES.items():
    read = prover.read(text.encode()).subject
    NAMED[name] = (text, {"x": read.inputs}, {"y": len(read.rows)})


def outputs_of(folder, text, module, inputs, outputs):
    """What a bench that connects the ports by name sees."""
    rng, ports = random.Random(0), inputs | outputs
    kinds = ["reg"] * len(inputs) + ["wire"] * len(outputs)
    lines = [f"{kinds[at]} [{bits - 1}:0] v{at};" for at, bits in enumerate(ports.values())]
    lines.append(f"{module} unit({', '.join(f'.{name}(v{at})' for at, name in enumerate(ports))});")
    lines.append("initial begin")
    for _ in range(40):
        lines += [f"v{at} = {bits}'d{rng.getrandbits(bits)};" for at, bits in enumerate(inputs.values())]
        lines += [f'#5 $display("%b", v{at});' for at in range(len(inputs), len(ports))]
    (folder / "bench.v").write_text("\n".join([text, "module bench;", *lines, "end endmodule", ""]))
    subprocess.run(["iverilog", "-g2012", "bench.v"], cwd=folder, check=True)
    return subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True).split()


@pytest.mark.parametrize("name", NAMED)
def test_the_same_bench_sees_the_same_outputs(tmp_path, name):
    text, *ports = NAMED[name]
    module = re.findall(r"module (\\\S+ |\w+)", text)[-1]
    old = outputs_of(tmp_path, text, module, *ports)
    assert len(set(old)) > 1 and "x" not in "".join(old)
    written = prover.write(prover.audit(text.encode(), steps=5), "verilog")
    assert outputs_of(tmp_path, written, module, *ports) == old


def test_a_clocked_module_becomes_its_tick(tmp_path):
    by_hand = (
        "module crc_tick(input [1:0] data_in, input [2:0] lfsr_q, output [2:0] lfsr_q_next);\n"
        "assign lfsr_q_next = {lfsr_q[0] ^ lfsr_q[2] ^ data_in[1], ^{lfsr_q[2:1], data_in}, "
        "lfsr_q[1] ^ data_in[0]};\nendmodule"
    )
    ports = "crc_tick", {"data_in": 2, "lfsr_q": 3}, {"lfsr_q_next": 3}
    written = prover.write(CLOCKED_CRC.encode(), "verilog")
    assert outputs_of(tmp_path, written, *ports) == outputs_of(tmp_path, by_hand, *ports)


def test_the_ports_last_through_a_collection_and_a_result_folder(tmp_path):
    (tmp_path / "mix.v").write_text(NAMED["ports like our wires"][0])
    for _ in range(2):
        (result,) = prover.audit_collection(tmp_path / "mix.v", steps=5, out=tmp_path / "out")
        assert "module mix (\n  output wire [0:1] t1,\n" in prover.write(result, "verilog")
    assert "module other (\n  output wire [0:1] t1,\n" in prover.write(result, "verilog", name="other")
