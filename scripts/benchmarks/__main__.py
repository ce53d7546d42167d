"""Run sections of the benchmark by name."""

import importlib
import os
import pkgutil
import platform
import sys
from pathlib import Path
from types import ModuleType

import click

from . import sections
from .bench import Bench, Skipped
from .processes import ChildFailed

ROOT = Path(__file__).resolve().parents[2]
SECTIONS = {
    module.name.replace("_", "-"): importlib.import_module(f"{sections.__name__}.{module.name}")
    for module in pkgutil.iter_modules(sections.__path__)
}


def _title(section: ModuleType) -> str:
    return (section.__doc__ or "").partition("\n")[0]


def _is_long(section: ModuleType) -> bool:
    return getattr(section, "LONG", False)


_LISTING = "\n".join(
    f"{name:<14}{_title(section)}{' (long)' * _is_long(section)}" for name, section in SECTIONS.items()
)


@click.command(epilog=f"\b\nSections:\n{_LISTING}", context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("names", nargs=-1, type=click.Choice(list(SECTIONS)), metavar="[SECTION]...")
@click.option("--all", "everything", is_flag=True, help="Run the long sections too.")
@click.option(
    "--data",
    type=click.Path(file_okay=False, path_type=Path),
    default=ROOT.parent / "shared",
    help="The folder of published schemes, with data/ and reference/ in it.  [default: ../shared]",
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default=ROOT / "build" / "benchmark",
    help="Where each section keeps its results.  [default: build/benchmark]",
)
@click.option("--jobs", type=click.IntRange(1), default=1, help="Schemes at once, each on its own core.")
@click.option("--only", default="*", metavar="GLOB", help="Only the schemes whose file name matches.")
@click.option(
    "--release",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The Python of an install of the release to compare with.",
)
def main(
    names: tuple[str, ...],
    everything: bool,
    data: Path,
    out: Path,
    jobs: int,
    only: str,
    release: Path | None,
) -> None:
    """Measure the product, and print each figure beside its target. Exits with 1 if one is missed.

    With no SECTION, the quick ones run. Times mean little unless the machine is otherwise idle.
    """
    click.echo(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    met, missed, skipped = 0, 0, []
    for name in names or SECTIONS:
        section = SECTIONS[name]
        click.echo(f"\n{name}: {_title(section)}")
        bench = Bench(data, out / name, jobs, only, release)
        try:
            if _is_long(section) and not (names or everything):
                raise Skipped("it is long; name it, or give --all")
            section.run(bench)
        except Skipped as reason:
            click.echo(f"  skipped: {reason}")
            skipped.append(name)
        except ChildFailed as failure:
            bench.check(str(failure), False)
        met, missed = met + bench.met, missed + bench.missed
    click.echo(f"\n{met} targets met, {missed} missed; sections skipped: {', '.join(skipped) or 'none'}")
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    main(prog_name="scripts/benchmark")
