"""`cn122-prove verify`: check certificates."""

import json
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from prover.algebra import Basis, Model, Ring
from prover.cli.console import tell, worst, wrapped
from prover.errors import InputError
from prover.wording import printable

if TYPE_CHECKING:
    from prover.checker import Verdict


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="CERTIFICATE...")
@click.option("--source", metavar="FILE", help="The scheme file that the paper's certificate cites.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a certificate.")
@click.pass_context
def verify(context: click.Context, paths: tuple[str, ...], source: str | None, as_json: bool) -> None:
    """Check certificates, and trust no field of them.

    A CERTIFICATE is the paper's or an audit's, or '-' for standard input. A folder stands for the
    certificates under it, or for its DIMACS files and DRAT proofs.

    Exit 0: every claim holds. 1: one is false. 2: a file can't be read. 3: too costly to check.
    """
    from prover import checker

    files = list(_certificates(paths))
    codes = []
    for path in files:
        verdict = checker.check_file("/dev/stdin" if path == "-" else path, source=source)
        codes.append(verdict.exit_code)
        unreadable = verdict.status is checker.Status.UNREADABLE
        if unreadable:
            tell(f"{path}: {verdict.reason}")
        if as_json:
            error = {"error": f"{path}: {verdict.reason}"} if unreadable else {}
            click.echo(json.dumps({"file": path, **verdict.to_json(), **error}))
        elif not unreadable:
            click.echo(printable(f"{path}: {verdict.status}: {_gist(verdict)}"))
            for sentence in verdict.confirmed if len(files) == 1 else ():
                click.echo("\n".join(wrapped(printable(sentence), "  ", "  ")))
    if len(files) > 1 and not as_json:
        click.echo(f"\n{codes.count(0):,} of {len(files):,} valid")
    context.exit(worst(codes))


def _certificates(paths: tuple[str, ...]) -> Iterator[str]:
    from prover.auditing.inputs import find_files

    for path in dict.fromkeys(paths):
        if path == "-" or not os.path.isdir(path):
            yield path
            continue
        files = find_files([path])
        yield from dict.fromkeys(os.path.dirname(each) for each in files if each.endswith(".cnf"))
        # `search` leaves each scheme, as reduced JSON, beside its certificate.
        certificates = [
            each for each in files if each.endswith(".json") and not each.endswith("_reduced.json")
        ]
        yield from certificates
        if not certificates and not any(each.endswith(".cnf") for each in files):
            raise InputError(f"{path}: the folder holds no certificate")


def _gist(verdict: "Verdict") -> str:
    figures = verdict.figures
    if not verdict.valid or "upper" not in figures:
        return verdict.reason
    lower, upper = figures["lower"], figures["upper"]
    additions = f"{upper} addition{'s' * (upper != 1)}"
    bounds = f"optimal at {additions}" if lower == upper else f"open, from {lower} to {additions}"
    if figures.get("ring") == "Q" or figures.get("basis") == "free":
        bounds += f" over {Model(Ring(figures['ring']), Basis(figures['basis']))}"
    covered = list(figures["factors"])
    return f"{bounds}, for the stage of {covered[0]} alone" if covered in (["U"], ["V"], ["W"]) else bounds
