"""`cn122-prove export`: audit one file, then write it in another format."""

import inspect
import os
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from prover.cli.audit import audit
from prover.cli.console import INTERRUPTED, tell
from prover.errors import InputError, MissingPartError
from prover.wording import operations
from prover.writers.table import ExportWarning, format_named, formats_by_use

if TYPE_CHECKING:
    from prover.auditing.job import Case, Job
    from prover.auditing.result import AuditResult
    from prover.formats import Document

_AS_IN_AUDIT = (
    "ring",
    "basis",
    "depth",
    "format",
    "polynomial",
    "key",
    "any_tensor",
    "time",
    "steps",
    "seed",
)


@click.command()
@click.argument("file")
@click.option("--to", required=True, metavar="FORMAT", help="One of the formats above.")
@click.option("--output", "-o", metavar="FILE", help="Write here.  [default: standard output]")
@click.option("--width", type=int, metavar="N", help="The bits of a word in Verilog, which needs it over Z.")
@click.option(
    "--name", metavar="NAME", help="The prefix of the symbols in C, or the module's name in Verilog."
)
@click.pass_context
def export(context: click.Context, /, file: str, to: str, output: str | None, **options: Any) -> None:
    """Write a scheme with its shortest known circuits.

    FILE is a scheme or a matrix in any known format, '-' for standard input, or a name of the catalogue
    such as cn122 or 4x4x5. It is audited first, unless the format holds no program. Ctrl-C writes the
    best so far.

    \b
    {formats}

    A scheme as slp, sms or matrix is three files: '--output out' gives out_L, out_R and out_P.
    With a free basis, slp and sms are six: out-ALT_L is a core, and out-CoB_L its change of basis.
    """
    # Imported here, so that --help loads none of the searches.
    from prover.auditing.job import Job
    from prover.auditing.settings import Settings
    from prover.auditing.sources import Reading
    from prover.formats import Document
    from prover.writers.rendering import needs_circuits
    from prover.writers.writing import check_request, write

    to, output = format_named(to).name, None if output == "-" else output
    settings = Settings.of(
        options["time"], options["steps"], options["seed"], basis=options["basis"], depth=options["depth"]
    )
    reading = Reading.of(*(options[name] for name in ("ring", "key", "any_tensor", "format", "polynomial")))
    job = Job(settings, reading=reading)
    case = job.open(file)
    document = case.document
    free, style = settings.model_of(document).free, {each: options[each] for each in ("width", "name")}
    for path in check_request(document, to, output, free=free, **style):
        if os.path.isfile(path) and os.path.isfile(file) and os.path.samefile(file, path):
            raise InputError(f"{path}: --output would overwrite the input")
    if settings.depth is not None and not needs_circuits(format_named(to), free=free):
        raise InputError(f"--depth limits a program, and {to} holds only the coefficients")
    for note in document.notes:
        tell(f"{document.name}: {note}")

    source: AuditResult | Document = replace(document, circuits={}, conversions={})
    if needs_circuits(format_named(to), free=free):
        source = _audited(job, case)
    elif free:
        tell(f"warning: {to} can't hold a change of basis, so it has the coefficients in their own basis")
    with warnings.catch_warnings(record=True, action="always", category=ExportWarning) as warned:
        if output is None:
            click.echo(write(source, to, **style).encode(), nl=False)
        else:
            tell(f"wrote {', '.join(map(str, write(source, to, output, **style)))}")
    for warning in warned:
        tell(f"warning: {warning.message}")
    if not isinstance(source, Document) and source.interrupted:
        context.exit(INTERRUPTED)


_LISTING = (f"{use + ':':20}{', '.join(names)}" for use, names in formats_by_use().items())
export.help = inspect.cleandoc(export.help or "").format(formats="\n".join(_LISTING))
export.params += [option for option in audit.params if option.name in _AS_IN_AUDIT]


def _audited(job: "Job", case: "Case") -> "AuditResult | Document":
    """The result of the audit, or without a kernel the document as it is."""
    from prover.cli.progress import Progress

    document, progress = case.document, Progress(1)
    try:
        with progress.shown(single=True):
            result = job.search(case, progress.watch)
    except MissingPartError:
        own = job.settings.start_of(document)
        if not own.circuits and (job.settings.model_of(document).free or job.settings.depth is not None):
            raise
        fallback = "the file's own program" if own.circuits else "each row summed on its own"
        tell(f"the C++ kernel is not installed, so nothing was searched: writing {fallback}")
        return replace(document, circuits=own.circuits, conversions=own.conversions)
    work = operations(result.upper, result.scalings)
    if result.model.free:
        converting = operations(result.conversion_additions, result.conversion_scalings)
        work += f" in the core, {converting} to change basis"
    work += f", depth {result.depth}"
    standing = "proved optimal" if result.verdict == "optimal" else f"the lower bound is {result.lower:,}"
    tell(f"{document.name}: {work}; {standing}")
    return result
