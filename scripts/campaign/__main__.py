"""The commands of scripts/records."""

import sys
from collections.abc import Iterable
from pathlib import Path

import click

import prover
from prover.atomic import write_atomically
from prover.cataloguing.index import certificates_folder, read_index
from prover.cataloguing.records import load_records

from . import checking, pages, raising, running

ROOT = Path(__file__).resolve().parents[2]


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--folder",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=ROOT / "certificates" / "records",
    help="[default: certificates/records]",
)
@click.pass_context
def main(context: click.Context, folder: Path) -> None:
    """With no command, check every scheme and certificate of the folder. Exits with 1 on a fault."""
    context.obj = folder
    if context.invoked_subcommand is not None:
        return
    entries = read_index(folder).values()
    faults = list(checking.faults(folder, entries)) if entries else [f"{folder}: has no entries in index.tsv"]
    if folder.samefile(certificates_folder() / "records"):
        faults += checking.beaten_by_parts()
    score = pages.score(entries, load_records())
    click.echo("\n".join(faults) or f"{len(entries)} schemes and their certificates hold. {score}")
    context.exit(1 if faults else 0)


@main.command()
@click.argument("starts", nargs=-1, required=True)
@click.option("--credit", default="", help="The authors of the starts. A name of the catalogue has its own.")
@click.option("--steps", type=click.IntRange(1), default=10_000, show_default=True, help="For each race.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--commit", help="What to record as the commit that found it.  [default: git's HEAD]")
@click.option("--out", metavar="DIR", help="Keep checkpoints here, and resume from them.")
@click.option("--jobs", type=click.IntRange(0), help="As for search.")
@click.option("--rank", type=int, help="As for search.")
@click.option("--ring", help="As for search.")
@click.option("--basis", help="As for search.")
@click.option("--key", help="As for search.")
@click.option("--target", type=int, help="As for search.")
@click.pass_obj
def run(
    folder: Path,
    /,
    starts: tuple[str, ...],
    credit: str,
    steps: int,
    seed: int,
    commit: str | None,
    out: str | None,
    **flags: str | int | None,
) -> None:
    """Race these files, folders or names as `search` does, and keep what is better than before."""
    given = {flag: value for flag, value in flags.items() if value is not None}
    commit = commit or running.commit_of(ROOT)
    for line in running.attempts(folder, starts, seed, steps, credit, commit, given, out):
        click.echo(line)


@main.command()
@click.argument("names", nargs=-1)
@click.option("--time", type=float, metavar="SECONDS", help="For each scheme.  [default: 10]")
@click.option("--steps", type=int, metavar="N", help="For each scheme.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--jobs", type=click.IntRange(0), default=1, show_default=True, help="0: one a core.")
@click.pass_obj
def certify(folder: Path, /, names: tuple[str, ...], **budget: float | None) -> None:
    """Go on from the certificates that are open, or from those of NAMES, such as 5x5x5 or 4x4x4:48."""
    _report(raising.audits(folder, names, **budget))


@main.command()
@click.argument("sources", nargs=-1, required=True, type=click.Path(exists=True))
@click.pass_obj
def take(folder: Path, sources: tuple[str, ...]) -> None:
    """Check the certificates in these files and folders, and keep what they gain for a held scheme."""
    _report(raising.taken(folder, sources))


def _report(reports: Iterable[raising.Report]) -> None:
    """Exits with 1 after a fault."""
    code = 0
    for line, is_fault in reports:
        click.echo(line, err=is_fault)
        code |= is_fault
    sys.exit(code)


@main.command()
@click.pass_obj
def table(folder: Path) -> None:
    """Print the results of docs/guide/records.md."""
    click.echo(pages.results(read_index(folder).values(), load_records()), nl=False)


@main.command()
@click.pass_obj
def publish(folder: Path) -> None:
    """Bring the README and docs/guide/records.md up to date."""
    for path, text in pages.rewritten(ROOT, read_index(folder).values(), load_records()).items():
        write_atomically(path, text)


if __name__ == "__main__":
    try:
        main(prog_name="scripts/records")
    except prover.ProverError as error:
        click.echo(error, err=True)
        sys.exit(error.exit_code)
