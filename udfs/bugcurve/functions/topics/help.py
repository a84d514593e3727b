"""Functions about Bugcurve itself."""

from typing import Annotated

from bugcurve.functions.examples import Example
from bugcurve.functions.registry import DECLARED, Shape, Topic, declare
from bugcurve.version import __version__
from bugcurve.words import choose
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import RANGE, TEXT


@declare(Topic.HELP, Shape.VALUE, Example((), __version__))
def BUGCURVE_VERSION() -> str:
    """The version of Bugcurve that is calculating."""
    return __version__


@declare(
    Topic.HELP,
    Shape.VALUE,
    Example(("LOG_SUMMARY",), "log is empty. Give two columns, time and failures."),
)
def BUGCURVE_WHY(
    function: Annotated[str, TEXT, "The function's name, in quotes."],
    *args: Annotated[Grid | None, RANGE, "The same arguments as in the call that failed."],
) -> str:
    """The reason why a call gives an error, in words. Empty text if the call works."""
    error = choose(function, DECLARED, "function").in_cell(args).error
    return "" if error is None else str(error)
