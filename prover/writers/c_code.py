"""A program as one C99 function, and a matrix product as a routine on a BLAS too."""

from prover.algebra import Ring
from prover.writers.c_gemm import C_NOTATION, c_gemm
from prover.writers.notation import Notation
from prover.writers.program import Program, operands
from prover.writers.recursion import divides, recursion_of

_NO_BLAS_MODULO_2 = '#error "this scheme is right only modulo 2, so it has no routine on a BLAS"\n'
_NO_INTEGERS = [
    "// The scheme divides, so an integer SCALAR must not compile.",
    "struct floating_SCALAR { char c[sizeof((SCALAR)1 + 1.0f) == sizeof((SCALAR)1 + 1LL) ? 1 : -1]; };",
    "",
]


def c_code(program: Program) -> str:
    """`multiply(A, B, C)` for a scheme, `apply(x, y)` for a lone map, on flat arrays of SCALAR."""
    binary = program.subject.ring is Ring.GF2
    prefix = f"{program.name.removesuffix('_')}_" if program.name else ""
    function, result = (f"{prefix}multiply", "C") if program.bilinear else (f"{prefix}apply", "y")
    parameters = [f"const SCALAR {name}[{len(entries)}]" for name, entries in program.arguments.items()]
    parameters.append(f"SCALAR {result}[{len(program.outputs)}]")
    # The quotes keep a name's last backslash from joining the next line to the comment.
    origin = f" from {program.source!a}" if program.source else ""
    lines = [f"// {program.title}.", f"// Written by cn122-prove{origin}."]
    recursion = recursion_of(program)
    if recursion and binary:
        lines.append(f"// Run on blocks, it needs {recursion.summary}. No BLAS works modulo 2.")
    elif recursion:
        lines += [
            "// For matrices of any size, compile with -DUSE_CBLAS and link a BLAS (-lopenblas). That adds",
            f"// {prefix}fast_gemm, which is called like cblas_dgemm and recurses with {recursion.summary}.",
        ]
    lines.append("")
    if binary:
        lines.append("// Each bit of a SCALAR is a problem of its own.")
    lines += [
        "#ifndef SCALAR",
        f"#define SCALAR {'unsigned long long' if binary else 'double'}",
        "#endif",
        "",
    ]
    order = "Matrices are stored row by row. " if program.shape else ""
    lines += [f"// {order}The output may overlap an input.", f"void {function}({', '.join(parameters)})", "{"]
    lines += [f"    {line}" if line else "" for line in _body(program, result, binary)]
    lines += ["}", ""]
    if recursion:
        routine = _NO_BLAS_MODULO_2 if binary else c_gemm(recursion, prefix)
        lines += ["#ifdef USE_CBLAS", f"{routine}#endif", ""]
    return "\n".join(lines)


def _body(program: Program, result: str, binary: bool) -> list[str]:
    notation = Notation(plus="^", product="{} & {}") if binary else C_NOTATION
    sections = program.sections
    read = {term.name for section in sections for each in section.statements for term in operands(each)}
    read.update(program.outputs)
    lines = _NO_INTEGERS * divides(program)

    def define(name: str, value: str) -> None:
        lines.append(f"const SCALAR {name} = {value};" + ("" if name in read else f" (void){name};"))

    for argument, entries in program.arguments.items():
        for index, name in enumerate(entries):
            define(name, f"{argument}[{index}]")
    for _, heading, statements in sections:
        lines += ["", f"// {heading}"]
        for statement in statements:
            define(statement.name, notation.value(statement))
    return [*lines, "", *(f"{result}[{index}] = {name};" for index, name in enumerate(program.outputs))]
