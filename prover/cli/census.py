"""`cn122-prove census`: its flags."""

from typing import Any

import click

from prover.cli.search import check_workers, search

_NOT_AS_IN_SEARCH = ("files", "ring", "basis", "largest", "out")


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="START...")
@click.option(
    "--cap", type=int, metavar="N", help="Count classes above N together.  [default: the best plus 3]"
)
@click.option(
    "--basis", metavar="fixed|free", help="free: count the additions of the cores.  [default: fixed]"
)
@click.option("--ring", metavar="Z|GF2", help="Read the starts in this ring.  [default: the file's]")
@click.option(
    "--out",
    metavar="DIR",
    help="Keep a scheme and a certificate for each class up to the cap, and a checkpoint to resume from.",
)
@click.option(
    "--report",
    "reports",
    multiple=True,
    metavar="FILE.html",
    help="Draw the classes by their minimum on a page; FILE.svg gets the plot alone.",
)
@click.pass_context
def census(context: click.Context, /, **options: Any) -> None:
    """Count the classes of one shape and rank mod 2 by their fewest additions.

    A class holds all that a scheme becomes by changes of basis, turning, transposing and reordering. Each
    START is as for 'search', with sides up to 4. Every minimum up to the cap is certified. A class that ties
    or beats the public record is lifted to Z if it can be. Ctrl-C keeps the count so far.

    Exit 0: done. 1: a START does not multiply matrices. 2: a wrong call or bad input.
    """
    check_workers(options)
    # Imported here, so that --help loads none of the searches.
    from prover.cli.census_run import run

    context.exit(run(**options))


census.params += [option for option in search.params if option.name not in _NOT_AS_IN_SEARCH]
