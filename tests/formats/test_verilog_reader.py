"""The reader of Verilog, against a simulator and against our own writer."""

import random
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from prover.algebra import Ring, Scheme
from prover.errors import InputError, LimitError, MissingPartError, OutsideModelError
from prover.formats import list_items
from prover.writers.verilog import verilog
from tests.formats.samples import read_text
from tests.formats.verilog_samples import CLOCKED_CRC, CRC_FUNCTION, FIELD_MULTIPLIERS, MODULES
from tests.writers.subjects import evaluate, programs

needs_icarus = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog (iverilog)")


def module(body, ports="input [3:0] x, output [1:0] y"):
    return f"module top({ports});\n{body}\nendmodule\n"


def simulated(folder, text):
    (folder / "bench.v").write_text(text)
    subprocess.run(["iverilog", "-g2012", "bench.v"], cwd=folder, check=True, capture_output=True)
    return subprocess.run(
        ["vvp", "a.out"], cwd=folder, check=True, capture_output=True, text=True
    ).stdout.split()


@needs_icarus
@pytest.mark.parametrize("name", MODULES)
def test_the_matrix_is_what_the_simulator_finds(tmp_path, name):
    subject = read_text(MODULES[name]).subject
    columns = [list(column) for column in zip(*subject.dense(), strict=True)]
    bench = f"""
        module bench; reg [{subject.inputs - 1}:0] x; wire [{len(subject.rows) - 1}:0] y; top unit(x, y);
          initial for (x = 1; x; x = x << 1) #10 $display("%b", y);
        endmodule"""
    lines = simulated(tmp_path, MODULES[name] + bench)
    # The simulator shows the leftmost bit first, which is the lowest index of a range such as [0:3].
    ascends = "[0:3] x" in MODULES[name]
    found = [list(map(int, line if ascends else line[::-1])) for line in lines]
    assert subject.ring is Ring.GF2
    assert columns == (found[::-1] if ascends else found)


@pytest.mark.parametrize(("ring", "width"), [(Ring.GF2, None), (Ring.GF2, 8), (Ring.Z, 1), (Ring.Z, 12)])
def test_our_modules_read_back(ring, width):
    rng, modulus = random.Random(6), 2 ** (width if ring is Ring.Z else 1)
    for program in programs(range(12), [ring]):
        subject, text = program.subject, verilog(replace(program, width=width))
        factors = (subject.u.rows, subject.v.rows, subject.w.rows) if program.bilinear else ()
        if factors and not any(map(all, zip(*factors, strict=True))):
            continue
        document = read_text(text, any_tensor=True)
        arguments = [[rng.getrandbits(30) for _ in names] for names in program.arguments.values()]
        ours, theirs = (
            [each % modulus for each in evaluate(it, arguments)] for it in (document.subject, subject)
        )
        assert (document.subject.ring, ours) == (ring, theirs), text
        # A product that is zero or unread is no gate, and the writer may move the sign of a factor.
        if all(map(all, factors)) if ring is Ring.GF2 else width > 1 and not factors:
            assert document.subject == subject
        assert (document.published or 0) <= len(re.findall(r"\w\]? [-+^] \w", text))


@pytest.mark.parametrize(
    "text",
    [
        CLOCKED_CRC,
        CLOCKED_CRC.replace("lfsr_q <= crc_en ? lfsr_c : lfsr_q", "if (crc_en && !rst) lfsr_q <= #1 lfsr_c"),
        CLOCKED_CRC.replace("lfsr_q <= crc_en ?", "lfsr_q <= lfsr_q ^ 3'b1; lfsr_q <= crc_en ?"),
        CRC_FUNCTION,
    ],
)
def test_a_generated_crc_is_its_step(text):
    document = read_text(text)
    assert document.subject.dense() == [[1, 0, 0, 1, 0], [1, 1, 0, 1, 1], [0, 1, 1, 0, 1]]
    assert document.published == 6
    assert ("one tick of the clock, with 'crc_en' at 1 and 'rst' at 0" in document.notes[0]) == (
        "posedge" in text
    )


@pytest.mark.parametrize("text", FIELD_MULTIPLIERS)
def test_a_multiplier_of_a_field_is_a_scheme(text):
    subject = read_text(text, any_tensor=True).subject
    assert isinstance(subject, Scheme) and len(subject.u.rows) == 16
    # x^3 (x^2 + x) = x^2 + 1 modulo x^4 + x + 1
    assert evaluate(subject, [[0, 0, 0, 1], [0, 1, 1, 0]]) == [1, 0, 1, 0]


WORDS = "input [7:0] a, b, output [15:0] y"
SIGNED = "input signed [7:0] a, b, output signed [15:0] y"
BYTES = "input [7:0] a, b, output [7:0] y"


@pytest.mark.parametrize(
    ("ports", "body", "row"),
    [
        (WORDS, "localparam signed [7:0] K = -3; assign y = a*K + b;", [253, 1]),
        (SIGNED, "localparam signed [7:0] K = -3; assign y = a*K + b;", [-3, 1]),
        (BYTES, "localparam signed [7:0] K = -3; assign y = a*K + b;", [-3, 1]),
        (BYTES, "assign y = (a << 8) + b;", [0, 1]),
        (BYTES, "assign y = 300 * a - 128 * b;", [44, -128]),
        (BYTES, "wire [7:0] t = 100 * a; assign y = t + t + t + b;", [44, 1]),
        (SIGNED, "assign y = a * 4'(13) + b;", [-3, 1]),
        (SIGNED, "wire signed [10:0] t = (a <<< 3) - a; assign y = t + ~b + 1;", [7, -1]),
        (
            SIGNED,
            "wire signed [9:0] t = {{2{a[7]}}, a} - {b[7], b, 1'b0}; assign y = (t <<< 1) + b;",
            [2, -3],
        ),
        (
            SIGNED,
            "wire signed [8:0] t [0:1]; assign t[0] = a + b, t[1] = a - b, y = t[0] - 3 * t[1];",
            [-2, 4],
        ),
        (
            WORDS,
            "reg [15:0] t; assign y = t; always @* case (-1) 3'b111: t = a; default: t = a + b; endcase",
            [1, 1],
        ),
        (
            WORDS,
            "reg [15:0] t; assign y = t; always @* case (-1) 3'sb111: t = a - b; default: t = b; endcase",
            [1, -1],
        ),
    ],
)
def test_signs_and_widths(ports, body, row):
    assert read_text(module(body, ports), ring="Z").subject.dense() == [row]


@pytest.mark.parametrize(
    ("ports", "body", "cause"),
    [
        (
            WORDS,
            "wire [7:0] t = a + b;\nassign y = t;",
            "a sum lies between 0 and 510, and is extended with zeros",
        ),
        (WORDS, "wire [8:0] t = a - b;\nassign y = t + a;", "line 3: a sum lies between -255 and 255"),
        (SIGNED, "assign y = 8'(a + b) + b;", "extended with its sign from 8 bits"),
        (SIGNED, "wire [15:0] t = a; assign y = t + {8'b0, a} + b;", "'a' lies between -128 and 127"),
        (WORDS, "assign y = a + b + 1;", "adds the constant 1"),
        (WORDS, "assign y = (a + b) >> 1;", "drops bits"),
        (WORDS, "assign y = {a, b} + a;", "joins"),
        (WORDS, "assign y = (a + b) ^ a;", "no one ring"),
        (WORDS, "assign y = a * b + a;", "a product"),
        (WORDS, "// ring: GF2\nassign y = a + b;", "but the module is of adders"),
        (WORDS, "// ring: Z\nassign y = a ^ b;", "no one ring"),
        ("input a, b, output y", "assign y = a + b;", "drops its carry"),
    ],
)
def test_words_that_are_not_linear(ports, body, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        read_text(module(body, ports))


def test_a_reduced_map_is_not_what_the_adders_compute():
    chain = "wire [1:0] t = a + a + a; assign y = t + b;"
    assert read_text(module(chain, "input [1:0] a, b, output [1:0] y")).published is None
    assert read_text(module(chain.replace("1:0", "7:0"), BYTES)).published == 3


def test_an_input_counts_as_it_is_extended():
    document = read_text(module("assign y = a + b;", "input signed [7:0] a, input [7:0] b, output [9:0] y"))
    assert "'a' is extended with zeros, so it counts as unsigned" in document.notes
    assert not document.interface.states_widths


@pytest.mark.parametrize(
    ("body", "clause"),
    [
        ("wire [9:0] t = a << 2;\nassign y = t + a;", "line 2 shifts 'a' by 2"),
        ("assign y = 5 * a;", "line 2 multiplies by 5"),
    ],
)
def test_free_constants_need_a_ring(body, clause):
    text = module(body, WORDS)
    with pytest.raises(InputError, match=f"{clause}, .*--ring Z.*--ring Q"):
        read_text(text)
    assert read_text(text, ring="Z").published == read_text("// ring: Z\n" + text).published == 3
    assert read_text(text, ring="Q").subject.dense() == [[5, 0]]


@pytest.mark.parametrize("head", ["", "wire [0:0] t;\n", "input [2:0] x;\noutput [2:0] y;\nwire [0:0] t;\n"])
def test_lines_without_their_module(head):
    lines = (
        "assign t[0] = x[0] ^ x[1];\nassign y[0] = t[0] ^ x[2];\nassign y[1] = t[0];\nassign y[2] = 1'b0;\n"
    )
    assert read_text(head + lines).subject.dense() == [[1, 1, 1], [1, 1, 0], [0, 0, 0]]


FOLD = module("assign y = x[1:0] ^ x[3:2];")


@pytest.mark.parametrize(
    "text",
    [
        f"Figure 3: folding (4/2 bits)\n\n```verilog\n{FOLD}```\nIt takes two gates.\n",
        FOLD.replace("x", "byte"),
        FOLD.replace("top(", "top // of four bits\n#(\nparameter W = 4)\n("),
        FOLD + "module bench; reg [3:0] x; top unit(x, ); initial #1 $finish; endmodule",
        "`define FOLD\n" + module("`ifdef FOLD\nassign y = x[1:0] ^ x[3:2];\n`else\nassign y = x;\n`endif"),
    ],
)
def test_what_stands_around_a_module(text):
    assert read_text(text).subject.dense() == [[1, 0, 1, 0], [0, 1, 0, 1]]


@pytest.mark.parametrize(
    ("body", "rows"),
    [
        ("assign y = {<<{x}};", "8 4 2 1"),
        ("struct packed { logic a; logic [2:0] b; } s; assign s = x, y = {s.b, s.a};", "8 1 2 4"),
        (
            "localparam logic [3:0] H[4] = '{1, 3, 7, 15}; always_comb foreach (y[i]) y[i] = ^(x & H[i]);",
            "1 3 7 15",
        ),
        ("always_comb begin y = x; repeat (2) y ^= y << 1; end", "1 2 5 10"),
        ("always_comb for (int i = 0; ; i++) begin if (i == 4) break; y[i] = x[3 - i]; end", "8 4 2 1"),
        (
            "logic v[0:3], w[3:0]; assign w = v, v = '{x[0], x[1], x[2], x[3]}, y = {w[3], 2'b0, w[0]};",
            "8 0 0 1",
        ),
        ("xor gates[3:0] (y, x, x >> 1);", "3 6 12 8"),
    ],
)
def test_system_verilog(body, rows):
    dense = read_text(module(body, "input logic [3:0] x, output logic [3:0] y")).subject.dense()
    assert dense == [[int(mask) >> at & 1 for at in range(4)] for mask in rows.split()]


def test_each_design_of_a_file_has_a_key(tmp_path):
    text = MODULES["instances"] + "\n" + FOLD.replace("top", "fold")
    (tmp_path / "two.v").write_text(text)
    assert [item.read().subject.inputs for item in list_items(tmp_path / "two.v")] == [8, 4]
    assert read_text(text, key="fold").published == 2


@pytest.mark.parametrize(
    ("body", "error", "cause"),
    [
        ("assign y[0] = x[0];", InputError, "'y[1]' is never assigned"),
        ("wire t;\nassign y = x ^ t;", InputError, "line 2: 't' is never assigned"),
        ("assign y = x ^ t;", InputError, "line 2: use of undeclared identifier 't'"),
        (
            "assign y = x;\nassign y[0] = x[1];",
            InputError,
            "line 3: 'y[0]' is an input or is assigned elsewhere",
        ),
        ("assign y = x ^ y;", InputError, "by way of itself"),
        ("assign y = x, x[0] = 0;", InputError, "'x[0]' is an input"),
        ("assign y = x[4:3];", InputError, "'x[4:3]' is out of range"),
        ("assign y = x[x[0]];", InputError, "not a constant"),
        ("assign y = 2'bx0;", InputError, "known bits"),
        ('`line 70 "other.v" 0\nassign y = x\nassign', InputError, "line 3: expected ';'"),
        ("other unit(x, y);", InputError, "unknown module 'other'"),
        ("reg [1:0] t = 0; initial t = x; assign y = t;", InputError, "'t[0]' is never assigned"),
        ("reg [1:0] t; assign y = t; always @(x[0]) t = x;", InputError, "does not list"),
        ("reg [1:0] s, t; assign y = t; always @* begin t = s; s = x; end", InputError, "keeps a value"),
        ("reg [1:0] t; assign y = t; always @* if (x[0]) t = x[2:1];", InputError, "a latch"),
        ("reg [1:0] t; assign y = t; always @* begin #1 t = x; end", InputError, "is not read"),
        ("assign (highz0, strong1) y = x;", InputError, "line 2: 'highz0' is not read"),
        ("assign y = x[0:1];", InputError, "line 2: range of selection [0:1]"),
        ("assign y = x; endmodule module top(input x, output y); assign y = x;", InputError, "duplicate"),
        ("assign y = ~x;", OutsideModelError, "a NOT or XNOR gate"),
        ("assign y = x ^ 1;", OutsideModelError, "a NOT or XNOR gate"),
        ("assign y = {x[0], 1'b1};", OutsideModelError, "the constant 1"),
        ("assign y = x[0] & x[1];", OutsideModelError, "an AND gate"),
        ("assign y = x[0] | x[1];", OutsideModelError, "an OR gate"),
        ("assign y = x[0] ? x[1] : x[2];", OutsideModelError, "a multiplexer"),
        ("assign y = x[1:0] + x[3:2];", OutsideModelError, "picks, joins or drops bits"),
        ("wire [2**30:0] t;", LimitError, "too large"),
        ("assign y = {2**20{x}};", LimitError, "line 2: the number of bits"),
        ("localparam [2**23:0] K = 3 ** (2**22); assign y = x & K;", LimitError, "line 2"),
        ("for (genvar i = 0; i >= 0; i++) begin end", LimitError, "line 2"),
        ("for (genvar i = 0; i < 9999; i++) for (genvar j = 0; j < 9999; j++) wire t;", LimitError, "line 2"),
        ("reg t; always @* for (int i = 0; i < 1; i = i) t = x;", LimitError, "the number of rounds"),
        ("assign y = " + "(" * 2000 + "x" + ")" * 2000 + ";", LimitError, "too deep"),
        ("top first(x, y), second(x, y);", LimitError, "nesting"),
        ("function automatic f(input a); f = f(a); endfunction assign y = f(x);", LimitError, "nesting"),
    ],
    ids=lambda each: str(each)[:30],
)
def test_what_is_no_linear_map_is_refused(body, error, cause):
    with pytest.raises(error, match=re.escape(cause)):
        read_text(module(body))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("always @* begin p = a ^ b; q = a & b; end", "an AND gate"),
        ("always @(posedge a) begin q <= p; if (b) p <= q; else p <= p ^ q; end", "a multiplexer"),
        ("always @(posedge a) begin if (b) p <= q; if (!b) q <= p ^ q; end", "a multiplexer"),
        ("always @(posedge a) begin q <= b; if (b) p <= q; end", "'b' is data"),
        ("always @(posedge a) p <= p ^ q; always @(negedge a) q <= b;", "one edge of one input"),
        ("always @(posedge a) begin p = p ^ b; q <= p; end", "use '<='"),
    ],
)
def test_single_bits_that_are_not_linear(body, cause):
    with pytest.raises(InputError, match=cause):
        read_text(module(body, "input a, b, output reg p, q"))


def test_slang_is_stopped_where_it_runs_away(monkeypatch):
    monkeypatch.setattr("prover.workers.isolation._STALL_SECONDS", 0.6)
    macros = "".join(f"`define M{at + 1} `M{at} `M{at}\n" for at in range(60))
    with pytest.raises(LimitError, match="slang"):
        read_text("`define M0\n" + macros + module("`M60"))


def test_without_pyslang_only_verilog_is_missed(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyslang", None)
    assert read_text("1 1\n1 -1\n").subject.inputs == 2
    with pytest.raises(MissingPartError, match="pip install pyslang"):
        read_text(MODULES["instances"], key="top")
