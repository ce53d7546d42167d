"""`cn122-prove` with no command: the paper's theorem."""

import json
import os
from collections.abc import Callable
from typing import Any

import click

from prover.cli.console import tell

_OPTIONS = (
    click.option(
        "--factor",
        type=click.Choice("UVW", case_sensitive=False),
        metavar="U|V|W",
        help="Prove one factor map, and show its circuit and why no shorter one exists.",
    ),
    click.option(
        "--source",
        metavar="FILE",
        help="Perminov's cr58_cn122 file: replay its costs and hash it, in place of quoting them.",
    ),
    click.option("--output", metavar="FILE", help="Write the authors' certificate ('-': standard output)."),
    click.option("--evidence", metavar="DIR", help="Write the floor questions as DIMACS, with DRAT proofs."),
    click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object."),
)


def prove_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Give `command` the arguments of `prove`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def prove(
    factor: str | None, source: str | None, output: str | None, evidence: str | None, as_json: bool
) -> None:
    """Derive the theorem, write the files that were asked for, and print it."""
    _refuse_conflicts(factor, source, output, as_json)
    # Imported here, so that --help and the other commands load neither networkx nor PySAT.
    from prover.atomic import write_atomically
    from prover.paper.certificate import certificate_text
    from prover.paper.evidence import write_evidence
    from prover.paper.source import CITATION, read_source
    from prover.paper.summary import summary_json, summary_text
    from prover.paper.tensor import cn122
    from prover.paper.theorem import prove_theorem

    scheme = cn122()
    cited = CITATION if source is None else read_source(source, scheme)
    for note in cited.notes:
        tell(note)
    theorem = prove_theorem(scheme, factor or "UVW")
    if evidence is not None:
        write_evidence(theorem, evidence)
        tell(f"wrote the formulas and their proofs to {evidence}")
    if output == "-":
        click.echo(certificate_text(theorem, cited).encode(), nl=False)
        return
    if output is not None:
        write_atomically(output, certificate_text(theorem, cited))
        tell(f"wrote the certificate to {output}")
    click.echo(json.dumps(summary_json(theorem, cited, output)) if as_json else summary_text(theorem, cited))


def _refuse_conflicts(factor: str | None, source: str | None, output: str | None, as_json: bool) -> None:
    if output is None:
        return
    if factor:
        raise click.UsageError("the certificate covers all three factors, so --output can't go with --factor")
    if output == "-" and as_json:
        raise click.UsageError("--json and '--output -' can't share standard output")
    if source is not None and os.path.realpath(source) == os.path.realpath(output):
        raise click.UsageError(f"--output would overwrite the source file {source}")
