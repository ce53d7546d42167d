"""One audit in a table and in plain words."""

from dataclasses import replace

from prover.algebra import Model, Ring, stage_maps
from prover.auditing.orbit_result import OrbitResult
from prover.auditing.result import AuditResult, FactorResult
from prover.cli.console import wrapped
from prover.cli.orbit_summary import change_lines, class_lines, orbit_scope, orbit_verdict
from prover.formats import Document
from prover.wording import counted, describe, printable

_FACTORS = {
    "U": "U makes each product's left operand from A",
    "V": "V makes each product's right operand from B",
    "W": "W says where each product goes in C, and a program runs its transpose",
}
_GATES = {
    Ring.Z: "A gate is x + y or x - y; copies and signs are free.",
    Ring.GF2: "A gate is x XOR y, and copies are free.",
    Ring.Q: "A gate is a*x + b*y for any non-zero fractions a and b. Scalings, the multiplications by a "
    "constant other than 1 and -1, are counted after the '+', and no bound is about them.",
}


def summary_lines(result: AuditResult) -> list[str]:
    """What was audited, the bounds of each map, and what they prove."""
    lines = [printable(result.name), *wrapped(_subject(result)), *wrapped(_ring(result)), ""]
    orbit = result if isinstance(result, OrbitResult) else None
    lines += change_lines(orbit) if orbit else []
    lines += [*table_lines(orbit.cheapest if orbit else result), *wrapped(_legend(result)), ""]
    for paragraph in (
        orbit_verdict(orbit) if orbit else _verdict(result),
        _published(result),
        _record(result),
        _figures(result),
        f"{_GATES[result.ring]} {orbit_scope(orbit)}" if orbit else _scope(result),
    ):
        lines += wrapped(paragraph)
    lines += class_lines(orbit) if orbit else []
    if result.certificate:
        lines.append(f"Certificate: {printable(result.certificate)}")
    elif result.claim is None:
        lines += wrapped("Add --out DIR to keep a certificate. The command 'export' writes the program.")
    return lines


def explanation_lines(result: AuditResult) -> list[str]:
    """The proof of each lower bound."""
    lines = []
    for name, proof in result.explain().items():
        what, bounded = (name, result.factors[name]) if name in result.factors else (f"the {name}", result)
        lines += ["", f"Why {what} needs at least {counted(bounded.lower, 'gate')}:"]
        for paragraph in proof:
            lines += wrapped(paragraph, "  ", "  ")
    return lines


def claim_lines(result: AuditResult) -> list[str]:
    """The answer to `--claim` or `--suffices`, with the program if that is what settles it."""
    claim = result.claim
    if claim is None:
        return []
    what = f"of {claim.value}" if claim.kind == "minimum" else f"that {claim.value} is enough"
    lines = ["", *wrapped(f"The claim {what} is {claim.status}: {claim.reason}.")]
    program = deciding_program(result)
    return [*lines, "", program.rstrip()] if program else lines


def deciding_program(result: AuditResult) -> str | None:
    """The program that settles the claim, if one does."""
    if result.claim is None or not result.claim.rests_on_program:
        return None
    from prover.writers.writing import write

    if result.complete:
        return write(result, "equations")
    ((name, circuit),) = result.circuits.items()
    alone = Document(result.name, "object", stage_maps(result.subject)[name], {"F": circuit})
    if name == "W" and result.model.free:
        # A lone map converts its inputs, and this stage converts its outputs. The claim is about the core.
        alone = replace(alone, subject=circuit.replay(result.ring))
    elif result.model.free:
        alone = replace(alone, conversions={"F": result.conversions[name]})
    return write(alone, "equations")


def table_lines(result: AuditResult) -> list[str]:
    """The bounds of each map, and their total."""
    model = result.model
    rows: list[tuple[object, ...]] = [("map", "floor", "lower", "upper", "conversion", "")]
    for name, factor in result.factors.items():
        remark = "optimal" if factor.optimal else "open"
        if factor.searched > factor.lower:
            remark += f"; an uncertified search gives {factor.searched}"
        if name == "W":
            stage = f"the output stage: W {'-' if factor.offset < 0 else '+'} {abs(factor.offset)}"
            rows.append((name, factor.floor, factor.lower, factor.upper, "", remark))
            rows.append(("W transposed", "", *_stage(factor, model), stage))
        else:
            rows.append((name, factor.floor, *_stage(factor, model), remark))
    if len(result.factors) > 1:
        upper = operations(result.upper, result.scalings, model)
        conversions = operations(result.conversion_additions, result.conversion_scalings, model)
        rows.append(("total", "", result.lower, upper, conversions, "U + V + W transposed"))
    width = max(7, *(len(str(row[3])) for row in rows))
    layout = f"{{0:<12}} {{1:>7}} {{2:>7}} {{3:>{width}}}{' {4:>11}' * model.free}  {{5}}"
    return [layout.format(*row).rstrip() for row in rows]


def operations(additions: int, scalings: int, model: Model) -> str:
    """55, or over Q 197 + 4."""
    return f"{additions} + {scalings}" if model.scales else str(additions)


def _stage(factor: FactorResult, model: Model) -> tuple[int, str, str]:
    circuit, conversion = factor.circuit, factor.conversion
    converting = operations(conversion.cost, conversion.scalings, model) if conversion else ""
    return factor.lower + factor.offset, operations(circuit.cost, circuit.scalings, model), converting


def _subject(result: AuditResult) -> str:
    basis = " with a free basis" * result.model.free
    rank = "" if result.rank is None else f", rank {result.rank}"
    convention = f", C indexed {result.convention}" if result.convention else ""
    return f"{describe(result.subject)}{basis}{rank} (read as {result.format}{convention})"


def _ring(result: AuditResult) -> str:
    computes = f"It computes {result.computes}. " if result.computes and not result.shape else ""
    ring = f"The ring is {Model(result.ring)}: {printable(result.ring_reason)}." if result.ring_reason else ""
    return (computes + ring).strip()


def _legend(result: AuditResult) -> str:
    meanings = [_FACTORS[name] for name in result.factors if name in _FACTORS]
    return "; ".join(meanings) + "." if meanings else ""


def _verdict(result: AuditResult) -> str:
    if not result.complete:
        (name,) = result.factors
        thing = "the output stage, W transposed" if name == "W" else f"the map {name}"
    else:
        thing = "this map" if result.rank is None else "this scheme"
    if result.model.free:
        thing = f"the core of {thing}"
    found = f"{result.upper} {'addition computes' if result.upper == 1 else 'additions compute'} {thing}"
    found += " in three separate stages" * (len(result.factors) > 1)
    if result.verdict == "optimal":
        return f"Verdict: optimal. {found}, and no fewer can."
    advice = "The search was interrupted." if result.interrupted else "A larger --time may close the gap."
    if result.depth_limit is not None:
        advice = advice if result.interrupted else "The limit itself may cost the difference."
        needed = f"at any depth it needs at least {result.lower}"
        return f"Verdict: open. {found} within the limit, and {needed}. {advice}"
    return f"Verdict: open. {found}, and it needs at least {result.lower}. {advice}"


def _published(result: AuditResult) -> str:
    if result.published is None:
        return ""
    saved = result.published - result.upper
    return f"The file's own program takes {result.published}" + f", {saved} more" * (saved > 0) + "."


def _record(result: AuditResult) -> str:
    if (record := result.record) is None:
        return ""
    return printable(
        f"The public record for this shape, rank and model is {record.additions} ({record.citation})."
    )


def _figures(result: AuditResult) -> str:
    limit = "" if result.depth_limit is None else f", within the limit of {result.depth_limit}"
    sentences = [f"The depth is {result.depth}{limit}."]
    if result.model.free:
        scalings = f" + {counted(result.conversion_scalings, 'scaling')}" * bool(result.conversion_scalings)
        sentences.append(
            f"The conversions take {counted(result.conversion_additions, 'addition')}{scalings} more."
        )
    if (coefficient := result.leading_coefficient) is not None:
        sentences.append(f"In a recursion the leading coefficient is {float(coefficient):.4g}.")
    if (growth := result.growth_factor) is not None:
        sentences.append(f"The growth factor of rounding errors is {growth:.4g}.")
    return " ".join(sentences)


def _scope(result: AuditResult) -> str:
    model = result.model
    if result.rank is None:
        hint = (
            " To count XORs instead, add --ring GF2." if model.ring is Ring.Z and _is_binary(result) else ""
        )
        return _GATES[model.ring] + " The bound holds in every basis of the inputs." * model.free + hint
    if not model.free:
        scope = "is about this tensor as it is written, not about other schemes or bases"
    elif model.scales:
        scope = (
            "holds for the whole orbit: for every scheme that differs from this one by a rational change of "
            "basis or of scale, in its own basis or in any other"
        )
    else:
        scope = f"holds for this tensor in every basis that is invertible over {Model(model.ring)}"
    return f"{_GATES[model.ring]} The bound {scope}."


def _is_binary(result: AuditResult) -> bool:
    return all(
        value == 1 for each in stage_maps(result.subject).values() for row in each.rows for _, value in row
    )
