"""A program as a LaTeX document whose body can be pasted into a paper that loads amsmath."""

from collections.abc import Iterator, Sequence

from prover.algebra import Coefficient, LinearMap, Ring
from prover.wording import letter_and_index, typographic
from prover.writers.notation import Notation
from prover.writers.program import Program, Statement

# amsmath holds a whole display in memory, so a long section is set as several.
_ROWS_A_DISPLAY = 100


def latex(program: Program) -> str:
    """One paragraph a section, its equations to be read across and then down."""
    plus = r"\oplus" if program.subject.ring is Ring.GF2 else "+"
    notation = Notation(plus=plus, product=r"{} \cdot {}", spell=_symbol, scale=_multiple)
    title = typographic(program.title).replace("×", r"$\times$")
    lines = [r"\documentclass{article}", r"\usepackage{amsmath}", r"\allowdisplaybreaks", r"\begin{document}"]
    # In the body, to be pasted with it. Z is stated too, as the source's name may mention another ring.
    lines.append(f"% ring: {program.subject.ring}")
    if isinstance(program.subject, LinearMap):
        lines.append(f"% inputs: {program.subject.inputs}")
    lines += ["", rf"\noindent\textbf{{{title}.}}"]
    if program.source:
        lines += ["", rf"\noindent From \texttt{{{verbatim(program.source)}}}."]
    sections = program.sections
    longest = max((len(each.name) for section in sections for each in section.statements), default=0)
    for _, heading, statements in sections:
        lines += ["", rf"\subsubsection*{{{heading}}}"]
        lines += _displays(statements, notation, columns=3 if longest <= 4 else 2)
    return "\n".join([*lines, "", r"\end{document}", ""])


def _displays(statements: Sequence[Statement], notation: Notation, columns: int) -> Iterator[str]:
    cells = [f"{_symbol(each.name)} &= {notation.value(each)}" for each in statements]
    rows = [" & ".join(cells[start : start + columns]) for start in range(0, len(cells), columns)]
    for start in range(0, len(rows), _ROWS_A_DISPLAY):
        yield r"\begin{align*}"
        yield " \\\\\n".join(f"  {row}" for row in rows[start : start + _ROWS_A_DISPLAY])
        yield r"\end{align*}"


def _multiple(factor: Coefficient, symbol: str) -> str:
    above, below = abs(factor.numerator), factor.denominator
    constant = str(above) if below == 1 else rf"\tfrac{{{above}}}{{{below}}}"
    return rf"{'-' if factor < 0 else ''}{constant}\,{symbol}"


def _symbol(name: str) -> str:
    return "{}_{{{}}}".format(*letter_and_index(name))


def verbatim(text: str) -> str:
    """`text` for a typewriter font. What pdfLaTeX may have no glyph for is spelled as an escape."""
    plain = text.encode("ascii", "backslashreplace").decode()
    return "".join(
        each if each.isalnum() or each in " ./-+" else rf"\symbol{{{ord(each)}}}" for each in plain
    )
