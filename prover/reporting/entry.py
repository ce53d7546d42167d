"""One input's part of the report: its row in the table, and its details."""

import base64
import os
import shlex
import zlib
from typing import NamedTuple

from prover.auditing.result import AuditFailure, AuditResult
from prover.reporting.figures import facts, model_label, shape_label, with_scalings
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
        error = printable(outcome.error.removeprefix(f"{outcome.name}: "))
        return Entry(
            template("prover.reporting", "error_row.html").render(name=name, error=error, later=later), ""
        )

    row = template("prover.reporting", "row.html").render(
        result=outcome,
        name=name,
        later=later,
        anchor=anchor(number),
        model=model_label(outcome),
        shape=typographic(shape_label(outcome)),
        ours=with_scalings(outcome.upper, outcome.scalings, outcome.model),
        conversions=with_scalings(outcome.conversion_additions, outcome.conversion_scalings, outcome.model),
    )
    details = _details(outcome, name, hurried=later)
    if later:
        packed = base64.b64encode(zlib.compress(details.encode())).decode()
        return Entry(row, f'<article id="{anchor(number)}" data-packed="{packed}"></article>\n')
    return Entry(row, f'<article id="{anchor(number)}">\n{details}</article>\n')


def _details(result: AuditResult, name: str, *, hurried: bool) -> str:
    program = make_program(result.subject, result.circuits, os.path.basename(result.name), result.conversions)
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
        picture=picture(program, standalone=False, hurried=hurried) if legible else None,
        proofs=result.explain(),
        command=_verify_command(result.certificate) if result.certificate else None,
    )


def _verify_command(certificate: str) -> str:
    path = os.path.join(os.curdir, certificate) if certificate.startswith("-") else certificate
    return printable(f"cn122-prove verify {shlex.quote(path)}")
