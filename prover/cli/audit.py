"""`cn122-prove audit`: its flags."""

from typing import Any

import click

from prover.cli.catalogue import records_option


@click.command()
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option(
    "--factor", type=click.Choice("UVWF", case_sensitive=False), metavar="U|V|W", help="Audit one map only."
)
@click.option("--ring", metavar="Z|GF2|Q", help="Read the coefficients in this ring.  [default: the file's]")
@click.option(
    "--basis",
    metavar="fixed|free",
    help="free: hold A, B and C in any basis, and count the conversions apart.  [default: fixed]",
)
@click.option("--orbit", is_flag=True, help="Bound all changes of basis of the scheme, and name its class.")
@click.option(
    "--depth", type=int, metavar="N", help="The fewest gates with at most N on any path of a stage."
)
@click.option("--format", metavar="NAME", help="Read files in this format.  [default: by their content]")
@click.option("--polynomial", metavar="0x11b", help="Expand a matrix over GF(2^k) to bits, modulo this.")
@click.option(
    "--key", metavar="KEY", help="One scheme of several (2, 3x3x3), or L, R or P of a PLinOpt triple."
)
@click.option("--any-tensor", is_flag=True, help="Audit three maps even if they do not multiply matrices.")
@click.option("--claim", type=int, metavar="N", help="Is N the minimum? Proved, refuted or undecided.")
@click.option("--suffices", type=int, metavar="N", help="Are N additions enough? Answered as --claim is.")
@click.option(
    "--time",
    type=float,
    metavar="SECONDS",
    help="Wall-clock budget for one scheme. It ends sooner if the bounds meet.  [default: 10]",
)
@click.option("--steps", type=int, metavar="N", help="A budget that repeats exactly. A step is about 1 ms.")
@click.option("--seed", type=int, default=0, metavar="N", help="Seed of the searches.  [default: 0]")
@click.option("--out", metavar="DIR", help="Keep a certificate for each scheme here, and resume from them.")
@click.option(
    "--jobs",
    type=click.IntRange(0),
    default=1,
    metavar="N",
    help="Workers, for many schemes or for one; 0: one a core.  [default: 1]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Send the work to the Dask cluster at this address.")
@click.option(
    "--report",
    "reports",
    multiple=True,
    metavar="FILE.html",
    help="Write one self-contained page about all the schemes; FILE.svg gets its plot, FILE.tex a table.",
)
@records_option
@click.option("--explain", is_flag=True, help="Tell the proof of each lower bound in words.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object a scheme.")
@click.option("--csv", "as_csv", is_flag=True, help="Print one CSV row a scheme.")
@click.pass_context
def audit(context: click.Context, /, **options: Any) -> None:
    """Find short circuits for schemes, and prove how short they can be.

    A PATH is a scheme or a matrix in any known format, a folder of them, '-' for standard input, or a
    name of the catalogue such as cn122 or 4x4x5.
    The verdict is 'optimal' where a checked lower bound meets the circuits, and 'open' otherwise.
    Ctrl-C prints the best so far.

    Exit 0: done. 1: a claim is false, or a scheme does not multiply matrices. 2: a wrong call or bad
    input. 3: a claim is undecided.
    """
    if options["as_csv"] and (options["as_json"] or options["explain"]):
        raise click.UsageError("--csv can't go with --json or --explain")
    if options["scheduler"] is not None and options["jobs"] != 1:
        raise click.UsageError("--jobs can't go with --scheduler, whose workers set the number of jobs")
    # Imported here, so that --help loads none of the searches.
    from prover.cli.audit_run import Request, run

    context.exit(run(Request(**options)))
