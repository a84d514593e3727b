"""The command line's flags, made from the one table of options."""

import functools
import inspect
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from bugcurve.options import OPTIONS, Option

Command = Callable[..., None]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Why = Annotated[
    str | None, typer.Option("--why", metavar="TEXT", help="Why the defects of --accept are accepted.")
]
Workbook = Annotated[Path, typer.Argument(metavar="BOOK", help="An .xlsx or .xlsm workbook.")]
LogFile = Annotated[
    Path,
    typer.Argument(
        metavar="LOG", help="A CSV or text file, a workbook, or - for standard input.", readable=False
    ),
]


def output_flag(help_text: str) -> Any:
    return typer.Option("--output", "-o", metavar="FILE", help=help_text)


def with_flags(options: Iterable[Option] = OPTIONS.values()) -> Callable[[Command], Command]:
    """Give a command a flag for each option. It receives those that were given as the dict `options`."""
    flags = [_parameter(option) for option in options if not option.is_internal]

    def decorate(command: Command) -> Command:
        own = [each for name, each in inspect.signature(command).parameters.items() if name != "options"]

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            given = {flag.name: value for flag in flags if (value := arguments.pop(flag.name))}
            command(options=given, **arguments)

        vars(run)["__signature__"] = inspect.Signature([*own, *flags])
        run.__annotations__ = {each.name: each.annotation for each in (*own, *flags)}
        return run

    return decorate


def _parameter(option: Option) -> inspect.Parameter:
    kind = bool if option.switch else list[str] | None if option.repeats else str | None
    help_text = f"{option.label}. {option.help}{' May repeat.' if option.repeats else ''}"
    flag = typer.Option(option.flag, metavar=option.metavar or None, help=help_text, show_default=False)
    default = False if option.switch else None
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=Annotated[kind, flag]
    )
