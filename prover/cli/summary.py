"""One audit in a table and in plain words."""

import textwrap

from prover.algebra import Ring, stage_maps
from prover.auditing.result import AuditResult
from prover.formats import Document
from prover.wording import describe, printable

_WIDTH = 100


def summary_lines(result: AuditResult) -> list[str]:
    """What was audited, the bounds of each map, and what they prove."""
    lines = [printable(result.name), _subject(result), "", *table_lines(result), ""]
    for paragraph in _meaning(result):
        lines += textwrap.wrap(paragraph, _WIDTH)
    if result.certificate:
        lines.append(f"Certificate: {printable(result.certificate)}")
    elif result.claim is None:
        lines.append("Add --out DIR to keep a certificate. The command 'export' writes the program.")
    return lines


def explanation_lines(result: AuditResult) -> list[str]:
    """The proof of each lower bound."""
    lines = []
    for name, proof in result.explain().items():
        lines += ["", f"Why {name} needs at least {result.factors[name].lower} gates:"]
        for paragraph in proof:
            lines += textwrap.wrap(paragraph, _WIDTH, initial_indent="  ", subsequent_indent="    ")
    return lines


def claim_lines(result: AuditResult) -> list[str]:
    """The answer to `--claim`, with the shorter program if that is what refutes it."""
    if result.claim is None:
        return []
    lines = ["", f"The claim of {result.claim.value} is {result.claim.status}: {result.claim.reason}."]
    program = shorter_program(result)
    return [*lines, "", program.rstrip()] if program else lines


def shorter_program(result: AuditResult) -> str | None:
    """The program that refutes the claim, if one does."""
    if result.claim is None or result.upper >= result.claim.value:
        return None
    from prover.writers.writing import write

    if result.complete:
        return write(result, "equations")
    ((name, circuit),) = result.circuits.items()
    stage = stage_maps(result.subject)[name]
    return write(Document(result.name, "object", stage, {"F": circuit}), "equations")


def _subject(result: AuditResult) -> str:
    rank = "" if result.rank is None else f", rank {result.rank}"
    convention = f", C indexed {result.convention}" if result.convention else ""
    return f"{describe(result.subject)}{rank} (read as {result.format}{convention})"


def table_lines(result: AuditResult) -> list[str]:
    """The bounds of each map, and their total."""
    rows: list[tuple[object, ...]] = [("map", "floor", "lower", "upper", "")]
    for name, factor in result.factors.items():
        remark = "optimal" if factor.optimal else "open"
        if factor.searched > factor.lower:
            remark += f"; at least {factor.searched} by a search that is not certified"
        rows.append((name, factor.floor, factor.lower, factor.upper, remark))
        if name == "W":
            stage = f"the output stage: W {'-' if factor.offset < 0 else '+'} {abs(factor.offset)}"
            rows.append(("W transposed", "", factor.lower + factor.offset, factor.circuit.cost, stage))
    if len(result.factors) > 1:
        rows.append(("total", "", result.lower, result.upper, "U + V + W transposed"))
    return ["{:<12} {:>7} {:>7} {:>7}  {}".format(*row).rstrip() for row in rows]


def _meaning(result: AuditResult) -> list[str]:
    if not result.complete:
        (name,) = result.factors
        thing = "the output stage, W transposed" if name == "W" else f"the map {name}"
    else:
        thing = "this map" if result.rank is None else "this scheme"
    if result.verdict == "optimal":
        verdict = f"Verdict: optimal. {result.upper} additions compute {thing}, and no fewer can."
    else:
        verdict = (
            f"Verdict: open. {result.upper} additions compute {thing}, and it needs at least {result.lower}. "
            + ("The search was interrupted." if result.interrupted else "A larger --time may close the gap.")
        )
    paragraphs = [verdict]
    if result.published is not None:
        saved = result.published - result.upper
        paragraphs.append(
            f"The file's own program takes {result.published}" + f", {saved} more" * (saved > 0) + "."
        )
    model = "A gate is x XOR y, and copies are free."
    if result.ring is Ring.Z:
        model = "A gate is x + y or x - y; copies and signs are free."
    if result.rank is not None:
        model += " The bound is about this tensor as it is written, not about other schemes or bases."
    elif result.ring is Ring.Z and _is_binary(result):
        model += " To count XORs instead, add --ring GF2."
    return [*paragraphs, model]


def _is_binary(result: AuditResult) -> bool:
    return all(
        value == 1 for each in stage_maps(result.subject).values() for row in each.rows for _, value in row
    )
