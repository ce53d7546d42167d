"""The `cn122-prove` command, and the one place where a failure becomes a line and an exit code."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import click

from prover import __version__
from prover.cli.audit import audit
from prover.cli.catalogue import catalogue
from prover.cli.census import census
from prover.cli.console import INTERRUPTED, PROGRAM, tell
from prover.cli.export import export
from prover.cli.prove import prove, prove_options
from prover.cli.search import search
from prover.cli.verify import verify
from prover.errors import ProverError

BROKEN_PIPE = 141


class Commands(click.Group):
    """Handles failures before click does: its exit code 1 would mean "a claim is false" here."""

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in self.commands and os.path.exists(args[0]):
            raise click.UsageError(f"a command must come before a file, as in '{PROGRAM} audit FILE'", ctx)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                if sys.stdout is not None:
                    sys.stdout.flush()
        except ProverError as error:
            tell(str(error))
            ctx.exit(error.exit_code)
        except KeyboardInterrupt:
            tell("interrupted")
            ctx.exit(INTERRUPTED)
        except MemoryError:
            tell("out of memory")
            ctx.exit(2)
        except BrokenPipeError:
            _discard_output()
            ctx.exit(BROKEN_PIPE)
        except OSError as error:
            _discard_output()
            tell(f"{error.filename or 'output'}: {error.strerror or error}")
            ctx.exit(2)


def _discard_output() -> None:
    """Python flushes standard output once more at exit, and would complain again."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


@click.group(
    PROGRAM,
    cls=Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name=PROGRAM, message="%(prog)s %(version)s")
@prove_options
@click.pass_context
def cli(context: click.Context, /, **options: Any) -> None:
    """Shortest addition circuits for fast matrix multiplication, with proofs that anyone can check.

    With no command, prove from the tensor alone that the 3x3 scheme cn122 takes 55 additions in three
    separate stages, and no fewer (Karunaratne and Idamekorala, 2026). The options below belong to that proof.
    """
    if context.invoked_subcommand is None:
        prove(**options)
    elif any(options.values()):
        raise click.UsageError(f"the options of '{context.invoked_subcommand}' go after its name")


cli.add_command(audit)
cli.add_command(verify)
cli.add_command(search)
cli.add_command(census)
cli.add_command(export)
cli.add_command(catalogue)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line and exit. A command sets another code than 0 by `context.exit(code)`."""
    # A large circuit is a million small tuples, which the default would walk again and again.
    gc.set_threshold(50_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        sys.exit(cli.main(arguments, PROGRAM, standalone_mode=False) or 0)
    except click.ClickException as error:
        context = getattr(error, "ctx", None)
        tell(f"{error.format_message()} (see '{context.command_path if context else PROGRAM} --help')")
        sys.exit(2)
    except click.Abort:
        sys.exit(INTERRUPTED)
