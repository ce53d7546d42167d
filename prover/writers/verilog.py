"""A program as one combinational Verilog module: XOR gates over GF(2), adders over Z."""

from prover.algebra import Ring, stage_maps
from prover.wording import counted
from prover.writers.notation import Notation
from prover.writers.program import Program
from prover.writers.verilog_ports import Ports, identifier, ports_of, wire


def verilog(program: Program) -> str:
    """Without a width, each entry is a bit. With one, or where the module that was read had words, a word."""
    ring, ports = program.subject.ring, ports_of(program)
    binary, typed = ring is Ring.GF2, wire(ring, ports.width)
    direct = {name: place for name, place in ports.places.items() if name not in ports.resized}

    def spell(name: str) -> str:
        if name in direct:
            return direct[name]
        while name in ports.names:
            name += "_"
        return name

    notation = Notation(
        plus="^" if binary else "+",
        product="{} & {}" if binary else "{} * {}",
        zero=f"{ports.width or 1}'{'b' if binary else 'sd'}0",
        spell=spell,
    )
    origin = f" from {program.source!a}" if program.source else ""
    lines = [f"// {program.title}.", f"// ring: {ring}", f"// Written by cn122-prove{origin}."]
    lines += [f"// {_remark(program, ports)}", "", f"module {_name(program)} ("]
    lines += [",\n".join(f"  {port}" for port in ports.declared), ");"]

    resized = [name for name in ports.places if name in ports.resized]
    if inputs := [name for name in resized if name not in program.outputs]:
        lines += ["", "  // The inputs, at the width of the widest output"]
        lines += [f"  {typed} {spell(name)} = {ports.places[name]};" for name in inputs]
    for _, heading, statements in program.sections:
        lines += ["", f"  // {heading}"]
        lines += [f"  {typed} {spell(each.name)};" for each in statements if each.name not in direct]
        lines += [f"  assign {spell(each.name)} = {notation.value(each)};" for each in statements]
    lines += [f"  assign {ports.places[name]} = {spell(name)};" for name in resized if name not in inputs]
    return "\n".join([*lines, "endmodule", ""])


def _name(program: Program) -> str:
    if program.name:
        return program.name
    own = program.interface and program.interface.module
    return identifier(own) if own else "multiply" if program.bilinear else "linear_map"


def _remark(program: Program, ports: Ports) -> str:
    if ports.width is None:
        return ports.note
    if program.subject.ring is Ring.GF2:
        return "Each bit of a word is a problem of its own."
    if ports.note:
        return f"{ports.note} Each output wraps around at its own width."
    words = f"Words are signed, and wrap around at {counted(ports.width, 'bit')}."
    safe = safe_input_bits(program, ports.width)
    return f"{words} Outputs are exact for inputs of up to {counted(safe, 'bit')}." if safe > 0 else words


def safe_input_bits(program: Program, width: int) -> int:
    """The size of signed inputs at which no output can overflow. A wrap on the way does no harm."""
    *factors, last = stage_maps(program.subject).values()
    gains = [1] * last.inputs
    for factor in factors:
        sizes = (sum(abs(int(value)) for _, value in row) for row in factor.rows)
        gains = [gain * size for gain, size in zip(gains, sizes, strict=True)]
    gain = max(sum(abs(int(value)) * gains[index] for index, value in row) for row in last.rows)
    # With inputs of b bits, no output passes gain * 2^((b - 1) * degree), which has to be below 2^(width-1).
    return min(width, 1 + (width - 1 - gain.bit_length()) // (len(factors) or 1))
