"""The command line's entry point: it gathers the commands and turns refusals into short messages."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated

import typer

from bugcurve import BugcurveError, __version__
from bugcurve.options import flag_of
from bugcurve.words import quoted
from bugcurve_addin.cli.commands.build_addin import build_addin
from bugcurve_addin.cli.commands.doctor import doctor
from bugcurve_addin.cli.commands.review import analyze, decide, demo, next_release, read, update
from bugcurve_addin.cli.commands.setup import install, uninstall
from bugcurve_addin.cli.commands.workbooks import audit, functions, new, recalc, upgrade
from bugcurve_addin.cli.startup import put_off_numpy_extras
from bugcurve_addin.streams import prepare_streams

NOTHING_DONE = 2
_OBJECTS_BETWEEN_COLLECTIONS = 500_000

app = typer.Typer(
    help="How many defects to expect, where to test, and when to stop. Start with: bugcurve demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    *(demo, analyze, update, decide, next_release, read, new, recalc, audit, upgrade),
    *(functions, install, uninstall, doctor, build_addin),
):
    app.command()(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bugcurve {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    if context.invoked_subcommand in ("analyze", "update", "recalc", "audit") and "--help" not in sys.argv:
        put_off_numpy_extras()


def _spare_overheads() -> None:
    # Most objects live until the command ends, so Python's searches for dead ones are mostly wasted.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    # The matrices are too small to repay starting a thread for each core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Typer uses pydantic, which would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")


def main(arguments: Sequence[str] | None = None) -> None:
    prepare_streams()
    _spare_overheads()
    try:
        # Typer would replace *, ~ and %NAME% on Windows, in a value of --where too.
        app(arguments, prog_name="bugcurve", windows_expand_args=False)
    except BugcurveError as error:
        typer.echo(f"bugcurve: {error.worded(flag_of)}", err=True)
        sys.exit(NOTHING_DONE)
    except (SystemExit, KeyboardInterrupt):
        raise
    # Not Exception alone: a panic in the formula engine is raised as a BaseException.
    except BaseException as fault:
        if os.environ.get("BUGCURVE_TRACEBACK"):
            traceback.print_exc()
        typer.echo(
            f"bugcurve: stopped by a fault of its own ({type(fault).__name__}: {quoted(str(fault), 200)}). "
            "No file was left half written. Please report it; set BUGCURVE_TRACEBACK=1 for the details.",
            err=True,
        )
        sys.exit(NOTHING_DONE)
