"""One input's part of the report: its row in the table, and its details."""

import base64
import gzip
import zlib
from typing import NamedTuple

from prover.auditing.certificate import certificate_bytes
from prover.auditing.result import AuditFailure, AuditResult
from prover.reporting.figures import facts, model_label, row_label, with_scalings
from prover.wording import printable, typographic
from prover.writers.notation import READABLE
from prover.writers.picture import LEGIBLE_STATEMENTS, picture, statement_count
from prover.writers.program import make_program
from prover.writers.templating import template

PAGE_ROWS = 250
"""The table shows this many rows at a time. The details of later ones are stored compressed."""


class Entry(NamedTuple):
    """Two pieces of HTML."""

    row: str
    details: str


def anchor(number: int) -> str:
    """The id of the details of the report's input `number`, from 1."""
    return f"scheme-{number}"


def make_entry(outcome: AuditResult | AuditFailure, number: int) -> Entry:
    """The entry of the report's input `number`, from 1."""
    name, later = printable(outcome.name), number > PAGE_ROWS
    if isinstance(outcome, AuditFailure):
        error = printable(outcome.error)
        return Entry(
            template("prover.reporting", "error_row.html").render(name=name, error=error, later=later), ""
        )

    row = template("prover.reporting", "row.html").render(
        result=outcome,
        name=name,
        later=later,
        anchor=anchor(number),
        model=model_label(outcome),
        label=typographic(row_label(outcome)),
        citation=outcome.record and printable(outcome.record.citation),
        ours=with_scalings(outcome.upper, outcome.scalings, outcome.model),
        conversions=with_scalings(outcome.conversion_additions, outcome.conversion_scalings, outcome.model),
    )
    details = _details(outcome, name, number)
    if later:
        packed = base64.b64encode(zlib.compress(details.encode())).decode()
        return Entry(row, f'<article id="{anchor(number)}" data-packed="{packed}"></article>\n')
    return Entry(row, f'<article id="{anchor(number)}">\n{details}</article>\n')


def _details(result: AuditResult, name: str, number: int) -> str:
    program = make_program(result.subject, result.circuits, result.name, result.conversions)
    legible = statement_count(program) <= LEGIBLE_STATEMENTS
    listings = {
        heading: "\n".join(f"{each.name} = {READABLE.value(each)}" for each in statements)
        for _, heading, statements in program.sections
    }
    return template("prover.reporting", "details.html").render(
        result=result,
        name=name,
        title=typographic(program.title),
        notes=[printable(note) for note in result.notes],
        facts=facts(result),
        listings=listings,
        picture=picture(program, standalone=False, hurried=number > PAGE_ROWS) if legible else None,
        proofs=result.explain(),
        # Every checker reads gzip. Without a time in it, equal results give equal pages.
        certificate=base64.b64encode(gzip.compress(certificate_bytes(result), 6, mtime=0)).decode(),
        certificate_name=f"{anchor(number)}-certificate.json.gz",
    )
