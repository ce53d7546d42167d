"""The commands of scripts/records."""

import sys
from pathlib import Path

import click

import prover

from . import checking, ledger, running
from .ledger import Entry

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
    entries = ledger.load(folder)
    faults = list(checking.faults(folder, entries)) if entries else [f"{folder}: has no entries in index.tsv"]
    schemes = sum(bool(entry.name) for entry in entries.values())
    click.echo("\n".join(faults) or f"{schemes} schemes and their certificates hold. {ledger.score(entries)}")
    context.exit(1 if faults else 0)


@main.command()
@click.argument(
    "starts", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path)
)
@click.option("--credit", required=True, help="The authors of the schemes to start from.")
@click.option("--steps", type=click.IntRange(1), default=10_000, show_default=True, help="For each scheme.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option("--unbeaten", is_flag=True, help="Only the records that are not beaten yet.")
@click.pass_obj
def run(folder: Path, starts: tuple[Path, ...], credit: str, steps: int, seed: int, unbeaten: bool) -> None:
    """Search from each of these files that has a public record, and keep what is better than before."""
    for key, start in running.starts(starts).items():
        old = ledger.load(folder).get(key)
        if not (unbeaten and old and old.additions < old.record):
            new = running.attempt(folder, start, seed, steps, credit, old)
            _enter(folder, new) if new else click.echo(f"{Path(start.name).name}: no gain")


@main.command()
@click.pass_obj
def certify(folder: Path) -> None:
    """Audit every scheme again, and rewrite its certificate."""
    for entry in ledger.load(folder).values():
        if entry.name:
            _enter(folder, running.certified(folder, entry, prover.read(entry.paths(folder)[0])))


@main.command()
@click.pass_obj
def table(folder: Path) -> None:
    """Print the table of docs/guide/records.md."""
    click.echo(ledger.table(ledger.load(folder)), nl=False)


def _enter(folder: Path, entry: Entry) -> None:
    entries = ledger.load(folder)
    old = entries.get(entry.key)
    ledger.save(folder, entries | {entry.key: entry})
    for path in set(old.paths(folder) if old else ()) - set(entry.paths(folder)):
        path.unlink(missing_ok=True)
    click.echo(f"{entry.shape}: {entry.additions} ({entry.additions - entry.record:+})")


if __name__ == "__main__":
    try:
        main(prog_name="scripts/records")
    except prover.ProverError as error:
        click.echo(error, err=True)
        sys.exit(error.exit_code)
