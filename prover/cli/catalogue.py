"""`cn122-prove catalogue`: its flags."""

from typing import Any

import click

records_option = click.option(
    "--records", metavar="FILE", help="A newer table of public records: TSV, or Perminov's Markdown."
)


@click.command()
@click.argument("names", nargs=-1)
@records_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a scheme.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
def catalogue(**options: Any) -> None:
    """List the schemes that come with the package.

    A name such as cn122, 4x4x5 or 4x4x4:49 works wherever a file does. Any shape with sides up to 32 is
    one, in any orientation: it means the lowest rank that sums and tensor products of these schemes reach.
    With NAMES, only those shapes are listed, in the orientation given.
    """
    if options["as_json"] and options["as_csv"]:
        raise click.UsageError("--json can't go with --csv")
    # Imported here, so that --help loads none of the readers.
    from prover.cli.catalogue_run import run

    run(**options)
