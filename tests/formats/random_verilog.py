"""Random modules, and what Icarus Verilog makes of them. Each has the inputs a, b, c and the outputs p, q."""

import subprocess
from typing import NamedTuple

VECTORS = 12


class Unit(NamedTuple):
    text: str
    widths: dict[str, int]
    signed: dict[str, bool]
    is_clocked: bool


def constant(rng):
    width = rng.randint(1, 8)
    sized = f"{width}'{rng.choice(['', 's'])}d{rng.getrandbits(width)}"
    return rng.choice(
        [sized, sized, str(rng.randrange(9)), "K", "N", "(-3)", "(K + N)", "(N / 2)", "(K >>> 1)"]
    )


def of_xors(rng, names, widths, depth):
    name = rng.choice(names)
    low = rng.randrange(widths[name])
    if not depth:
        return rng.choice(
            [name, name, f"{name}[{low}]", f"{name}[{widths[name] - 1}:{low}]", f"{name}[{low} -: 1]"]
        )
    x, y = (of_xors(rng, names, widths, rng.randrange(depth)) for _ in "xy")
    k, n = constant(rng), rng.randrange(4)
    forms = [f"{x} ^ {y}"] * 8 + [f"{x} << {n}", f"{x} >> {n}", f"{x} >>> {n}", f"{x} & {k}", f"^{x}"]
    forms += [
        f"{{{name}, {name}[{low}]}} ^ {y}",
        f"{{2{{{name}}}}}",
        f"~{x} ^ ~{y}",
        f"$signed({x})",
        f"$unsigned({x})",
    ]
    forms += [f"{n + 2}'({x})", f"{name}[{low}] ? {k} : 1'sb0", f"{k} < {constant(rng)} ? {x} : {y}"]
    forms += [rng.choice([f"{x} | {y}", f"{x} ~^ {y}", f"!{x}", f"{x} != {y}", f"{x} << {k}", f"{x} ^ {k}"])]
    return f"({rng.choice(forms)})"


def of_adders(rng, names, widths, depth):
    name = rng.choice(names)
    top, n = widths[name] - 1, rng.randint(1, 4)
    if not depth:
        by_hand = [
            f"{{{{{n}{{{name}[{top}]}}}}, {name}}}",
            f"{{{name}, {n}'b0}}",
            f"$signed({{1'b0, {name}}})",
        ]
        return rng.choice([name] * 12 + by_hand)
    x, y = (of_adders(rng, names, widths, rng.randrange(depth)) for _ in "xy")
    k = constant(rng)
    forms = [f"{x} + {y}", f"{x} - {y}"] * 5 + [
        f"{x} * {k}",
        f"{k} * {x} + {y}",
        f"{x} << {n}",
        f"{x} <<< {2 * n}",
    ]
    forms += [
        f"-{x}",
        f"$signed({x})",
        f"$unsigned({x})",
        f"{3 * n}'({x})",
        f"{k} < {constant(rng)} ? {x} : {y}",
    ]
    forms += [
        rng.choice([f"{x} >>> 1", f"{x} + ~{y} + 1", f"{x} + {k}", f"{x} & {k}", f"{name}[{top}:0] + {y}"])
    ]
    return f"({rng.choice(forms)})"


def random_unit(rng, expression):
    """Its inner values t and u are wires, variables, elements of an array, results of a function or ports."""
    widths = {name: rng.randint(2, 5) for name in "abc"} | {name: rng.randint(3, 14) for name in "tupq"}
    bias = rng.choice([0, 0.5, 1])
    signed = {name: rng.random() < bias for name in widths}
    typed = {name: f"{'signed ' * signed[name]}[{widths[name] - 1}:0]" for name in widths}
    t, other = (expression(rng, "abc", widths, 2) for _ in "to")
    u, p, q = (expression(rng, names, widths, 2) for names in ("abct", "atu", "bctu"))
    labels = [rng.choice(["-1", "3'sb111", "3'b111", "7", "K", "N", "4'sd13"]) for _ in range(4)]
    wires, variables = (f"{kind} {typed['t']} t; {kind} {typed['u']} u;" for kind in ("wire", "reg"))
    ends = f"assign p = {p}, q = {q};"
    inputs = ", ".join(f"input {typed[name]} {name}" for name in "abc")
    bodies = [
        f"{wires} {ends} assign u = {u}; assign t = {t};",
        f"{variables} {ends} always @(a, b, c) begin t = {other}; t = {t}; u = {u}; end",
        f"{variables} {ends} always @(a, b, c) begin t <= {other}; t <= {t}; end"
        f" always @(a, b, c, t) u <= {u};",
        f"{variables} {ends} always @(a, b, c) begin case ({labels[0]}) {labels[1]}, {labels[2]}: t = {t};"
        f" {labels[3]}: t = a; default: t = {other}; endcase u = {u}; end",
        f"{variables} {ends} always @(a, b, c) begin t = {t}; u = {u};"
        f" case (a[0]) 1'b1: u = u ^ {constant(rng)}; 1'b0: u = u; endcase end",
        f"{wires} {ends} wire {typed['t']} v [2:1]; assign v[1] = {t}, v[2] = {other}, t = v[2], u = v[1];",
        f"{wires} {ends} function {typed['u']} f({inputs}, input {typed['t']} t); f = {u}; endfunction"
        f" assign t = {t}, u = f(b, c, a, t);",
        f"{wires} {ends} assign t = {t}; unit_part part(t, u);",
        # The second assignment to t wins, and u takes the t of before the tick.
        f"{variables} {ends} always @(posedge clock) begin t <= {other}; u <= {u}; t <= {t}; end",
    ]
    body = rng.choice(bodies)
    is_clocked = body is bodies[-1]
    text = (
        f"module unit({inputs}, output {typed['p']} p, output {typed['q']} q"
        f"{', input clock' * is_clocked});\n"
        f"localparam {rng.choice(['', 'signed'])} [2:0] K = {rng.randrange(8)}; localparam N = -3;\n"
        f"{body}\nendmodule\n"
    )
    if "unit_part" in body:
        text += f"module unit_part(input {typed['q']} x, output {typed['p']} y); assign y = x; endmodule\n"
    return Unit(text, widths, signed, is_clocked)


def random_values(rng, unit):
    """The corners matter, where a sum wraps around."""
    sizes = {name: 1 << unit.widths[name] for name in "abctu"}
    return [
        {
            name: rng.choice([0, size - 1, size // 2, size // 2 - 1, rng.randrange(size)])
            for name, size in sizes.items()
        }
        for _ in range(VECTORS)
    ]


def simulate(folder, cases):
    """For each (unit, values), the outputs at each of the values, and the registers after a tick."""
    lines = []
    for number, (unit, values) in enumerate(cases):
        lines += [unit.text.replace("unit", f"unit{number}"), f"module bench{number}; reg clock = 0;"]
        lines += [
            f"{'wire' if name in 'pq' else 'reg'} [{unit.widths[name] - 1}:0] {name};" for name in "abcpq"
        ]
        lines.append(f"unit{number} run(a, b, c, p, q{', clock' * unit.is_clocked}); initial begin")
        for each in values:
            lines += [f"#1 {name} = {each[name]};" for name in "abc"]
            lines += [f"run.{name} = {each[name]};" for name in "tu" * unit.is_clocked]
            lines.append(f'#1 $strobe("{number} p %0d q %0d", p, q); #1 clock = 1; #1 clock = 0;')
            lines.append(f'$display("{number} t_next %0d u_next %0d", run.t, run.u);')
        lines.append("end endmodule")
    (folder / "bench.v").write_text("\n".join(lines))
    subprocess.run(["iverilog", "-g2012", "bench.v"], cwd=folder, check=True, capture_output=True)
    shown = [[] for _ in cases]
    for line in subprocess.check_output(["vvp", "a.out"], cwd=folder, text=True, timeout=60).splitlines():
        number, *words = line.split()
        shown[int(number)].append(dict(zip(words[::2], words[1::2], strict=True)))
    return [[ports | state for ports, state in zip(each[::2], each[1::2], strict=True)] for each in shown]
