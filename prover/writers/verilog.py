"""A program as one combinational Verilog-2001 module: XOR gates over GF(2), adders over Z."""

from prover.algebra import Ring, stage_maps
from prover.wording import counted
from prover.writers.notation import Notation
from prover.writers.program import Program


def verilog(program: Program) -> str:
    """Without a width, each argument is a vector of bits. With one, each entry is a port of its own."""
    binary, width = program.subject.ring is Ring.GF2, program.width
    wire = "wire" if width is None else f"wire{'' if binary else ' signed'} [{width - 1}:0]"
    ports, places = [], {}
    groups = [("input", entries) for entries in program.arguments.values()]
    for direction, entries in (*groups, ("output", program.outputs)):
        vector = entries[0][0]
        if width is None:
            ports.append(f"{direction} wire [{len(entries) - 1}:0] {vector}")
            places.update({name: f"{vector}[{index}]" for index, name in enumerate(entries)})
        else:
            ports += [f"{direction} {wire} {name}" for name in entries]
            places.update({name: name for name in entries})
    notation = Notation(
        plus="^" if binary else "+",
        product="{} & {}" if binary else "{} * {}",
        zero=f"{width or 1}'{'b' if binary else 'sd'}0",
        spell=lambda name: places.get(name, name),
    )

    origin = f" from {program.source!a}" if program.source else ""
    lines = [
        f"// {program.title}.",
        f"// ring: {program.subject.ring}",
        f"// Written by cn122-prove{origin}.",
    ]
    lines += [f"// {_words(program)}", "", f"module {'multiply' if program.bilinear else 'linear_map'} ("]
    lines += [",\n".join(f"  {port}" for port in ports), ");"]
    for _, heading, statements in program.sections:
        lines += ["", f"  // {heading}"]
        lines += [f"  {wire} {each.name};" for each in statements if each.name not in places]
        lines += [f"  assign {notation.spell(each.name)} = {notation.value(each)};" for each in statements]
    return "\n".join([*lines, "endmodule", ""])


def _words(program: Program) -> str:
    if program.width is None:
        return "Bit 0 of a vector is its first entry." + " Matrices go row by row." * bool(program.shape)
    if program.subject.ring is Ring.GF2:
        return "Each bit of a word is a problem of its own."
    words = f"Words are signed, and wrap around at {counted(program.width, 'bit')}."
    safe = safe_input_bits(program, program.width)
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
