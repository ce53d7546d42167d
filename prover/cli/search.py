"""`cn122-prove search`: its flags."""

from typing import Any

import click

from prover.cli.catalogue import records_option


def check_workers(options: dict[str, Any]) -> None:
    """Refuse two sources of workers."""
    if options["scheduler"] is not None and options["jobs"] != 1:
        raise click.UsageError("--jobs can't go with --scheduler, whose workers set the number of jobs")


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--ring", metavar="Z|GF2|Q", help="Search in this ring.  [default: the file's]")
@click.option(
    "--basis",
    metavar="fixed|free",
    help="free: hold A, B and C in any basis, and count the conversions apart.  [default: fixed]",
)
@click.option("--format", metavar="NAME", help="Read files in this format.  [default: by their content]")
@click.option("--key", metavar="KEY", help="One scheme of a file of several, such as 2 or 3x3x3.")
@click.option(
    "--shape",
    metavar="NxMxP",
    help="Another orientation of the file's shape, such as 3x2x4 for 2x3x4. In a folder it picks that shape.",
)
@click.option(
    "--largest",
    type=int,
    metavar="N",
    help="Allow coefficients from -N to N.  [default: 1, or the file's largest]",
)
@click.option(
    "--build/--no-build",
    default=True,
    help="Also race starts built from smaller schemes of the catalogue.  [default: build]",
)
@click.option(
    "--rank", type=int, metavar="N", help="First walk down to rank N by flips.  [default: the file's rank]"
)
@click.option("--target", type=int, metavar="N", help="Stop at N additions or fewer.")
@click.option(
    "--time",
    type=float,
    metavar="SECONDS",
    help="Wall-clock budget for each shape and rank, resumed runs included; 'inf' for none.  [default: 60]",
)
@click.option(
    "--steps",
    type=int,
    metavar="N",
    help="A budget that repeats exactly, for all workers together. A step is 1 to 2 ms.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Seed of the search.  [default: 0]")
@click.option(
    "--out",
    metavar="DIR",
    help="Keep the best scheme, its certificate and a checkpoint here, and resume from it.",
)
@click.option(
    "--jobs", type=click.IntRange(0), default=1, metavar="N", help="Workers; 0: one a core.  [default: 1]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Use the workers of the Dask cluster at this address.")
@records_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each shape and rank.")
@click.pass_context
def search(context: click.Context, /, **options: Any) -> None:
    """Look for a scheme of the same shape and rank with fewer additions.

    Each FILE is a scheme to start from, in any known format, a folder of them, a name of the catalogue
    such as 4x4x5, or '-' for standard input. Starts of one shape and rank race each other. The best
    scheme is checked by its Brent identities, audited, and compared with the public record. Without
    --out its program is printed. Ctrl-C keeps the best so far.

    Exit 0: done, whether or not --rank and --target were met. 1: FILE does not multiply matrices. 2: a
    wrong call or bad input.
    """
    check_workers(options)
    # Imported here, so that --help loads none of the searches.
    from prover.cli.search_run import run

    context.exit(run(**options))
