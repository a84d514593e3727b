"""The built-in functions that Bugcurve leaves to its engine. It has converted their arguments already.

A value is a float, a text, a truth value, None, an error (a dictionary) or rows of those.
"""

import math
import operator
import statistics
from collections.abc import Callable, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, ROUND_UP, Decimal
from functools import partial
from typing import Any

from bugcurve.days import to_date, to_day
from engine.syntax import COMPARISONS

# Those of every format's templates, and the two that a spreadsheet writes for truth values.
TEMPLATE_FUNCTIONS = frozenset(
    """ABS AND ASINH AVERAGE BINOM.DIST CHAR CHISQ.DIST CHISQ.INV CHOOSE COLUMN COLUMNS COUNT COUNTA
    COUNTBLANK COUNTIF COUNTIFS DATE DAY EXP FALSE FIND FIXED GAMMA.DIST GAMMA.INV GAMMALN IF
    IFERROR INDEX INT ISBLANK ISERROR ISNA ISNUMBER ISTEXT LEFT LEN LN LOG10 LOWER MATCH MAX MEDIAN MID MIN
    MOD MONTH N NORM.S.DIST NOT OR PRODUCT RIGHT ROUND ROUNDUP ROW ROWS SIGN SQRT SUBSTITUTE SUM
    SUMIF SUMIFS SUMPRODUCT SUMSQ T.INV.2T TRIM TRUE UPPER VALUE YEAR""".split()  # noqa: SIM905
)
# The dates from which a serial number counts evenly, to the last.
_PLAIN_DAYS = range(61, 2_958_466)
_KINDS = {"#N/A": "Na", "#DIV/0!": "Div", "#REF!": "Ref", "#NUM!": "Num", "#NAME?": "Name", "#NULL!": "Null"}


class BeyondError(Exception):
    """The stand-in cannot be sure of a value. No IFERROR hides this. `kind` is the engine's name for it."""

    def __init__(self, kind: str = "NImpl") -> None:
        self.kind = kind


def error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(code, "Value")}


def guarded(function: Callable[..., Any], *values: Any) -> Any:
    """Pass on an argument's error, and turn Python's own into a spreadsheet's."""
    for value in values:
        if type(value) is dict:
            return value
    try:
        result = function(*values)
    except ZeroDivisionError:
        return error("#DIV/0!")
    except (ValueError, ArithmeticError):
        return error("#NUM!")
    except TypeError:
        return error("#VALUE!")
    return error("#NUM!") if type(result) is float and not math.isfinite(result) else result


def _on_numbers(function: Callable[..., Any]) -> Callable[..., Any]:
    return partial(guarded, lambda *values: float(function(*[0.0 if v is None else v + 0.0 for v in values])))


def _on_text(function: Callable[..., Any]) -> Callable[..., Any]:
    def converting(text: str | None, *numbers: float | None) -> Any:
        counts = [int(number or 0) for number in numbers]
        return error("#VALUE!") if min(counts, default=0) < 0 else function(text or "", *counts)

    return partial(guarded, converting)


def _compare(sign: str, left: Any, right: Any) -> Any:
    from bugcurve_workbooks.headless.workarounds.comparing import compare

    return compare(sign, left, right)


def _round(way: str, number: float, digits: float) -> Decimal:
    return Decimal(f"{number:.15g}").scaleb(int(digits)).to_integral(way).scaleb(-int(digits))


def _date_of(days: int, serial: float) -> date:
    if int(serial) + days not in _PLAIN_DAYS:
        if serial < 0 or serial > _PLAIN_DAYS.stop:
            raise ValueError(serial)
        raise BeyondError
    return to_date(int(serial) + days)


def _serial(days: int, year: float, month: float, day: float) -> int:
    years, months = divmod(int(month) - 1, 12)
    serial = to_day(date(int(year) + years, months + 1, 1)) + int(day) - 1
    if serial not in _PLAIN_DAYS or year < 1900:
        raise BeyondError
    return serial - days


def on_calendar(days: int) -> dict[str, Callable[..., Any]]:
    """Return the functions of dates, for serial numbers that start so many days after those of 1900."""
    parts = {name.upper(): operator.attrgetter(name) for name in ("day", "month", "year")}
    functions: dict[str, Callable[..., Any]] = {
        name: lambda serial, part=part: part(_date_of(days, serial)) for name, part in parts.items()
    }
    functions["DATE"] = partial(_serial, days)
    return {name: _on_numbers(each) for name, each in functions.items()}


def _normal(x: float, is_cumulative: float) -> float:
    return math.erfc(-x / math.sqrt(2)) / 2 if is_cumulative else math.exp(-x * x / 2) / math.sqrt(math.tau)


_NUMERIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "unary -": operator.neg,
    "unary %": lambda x: x / 100,
    "SIGN": lambda x: (x > 0) - (x < 0),
    "ABS": abs,
    "INT": math.floor,
    "MOD": operator.mod,
    "SQRT": math.sqrt,
    "NORM.S.DIST": _normal,
    "EXP": math.exp,
    "LN": math.log,
    "LOG10": math.log10,
    "ASINH": math.asinh,
    "ROUND": partial(_round, ROUND_HALF_UP),
    "ROUNDUP": partial(_round, ROUND_UP),
}
_TEXTUAL: dict[str, Callable[..., Any]] = {
    "LEN": lambda text: float(len(text)),
    "TRIM": lambda text: " ".join(filter(None, text.split(" "))),
    "LEFT": lambda text, count=1: text[:count],
    "RIGHT": lambda text, count=1: text[-count:] if count else "",
    "MID": lambda text, start, count: text[start - 1 : start - 1 + count] if start else error("#VALUE!"),
}
# These take one value for each argument, and are applied to arrays cell by cell.
OF_VALUES: dict[str, Callable[..., Any]] = {
    **{sign: partial(_compare, sign) for sign in COMPARISONS},
    **{name: _on_numbers(function) for name, function in _NUMERIC.items()},
    **{name: _on_text(function) for name, function in _TEXTUAL.items()},
    "&": partial(guarded, lambda left, right: (left or "") + (right or "")),
    "CHAR": partial(
        guarded, lambda code: bytes([int(code)]).decode("cp1252") if 0 < code < 256 else error("")
    ),
    "NOT": partial(guarded, operator.not_),
    "N": partial(guarded, lambda value: 0.0 if type(value) is str else float(value or 0)),
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: type(value) is dict,
    "ISNA": lambda value: value == error("#N/A"),
    "ISNUMBER": lambda value: type(value) in (float, int),
    "ISTEXT": lambda value: type(value) is str,
    "TRUE": lambda: True,
    "FALSE": lambda: False,
}


def _of_numbers(function: Callable[[list[float]], float], cells: list[Any]) -> Any:
    numbers = [cell for cell in cells if type(cell) in (float, int)]
    return guarded(lambda *_: float(function(numbers)), *(cell for cell in cells if type(cell) is dict))


def _of_truths(function: Callable[[list[Any]], bool], cells: list[Any]) -> Any:
    truths = [cell for cell in cells if type(cell) in (bool, float, int)]
    result = function(truths) if truths else error("#VALUE!")
    return next((cell for cell in cells if type(cell) is dict), result)


# These take every filled cell of all their arguments.
OF_CELLS: dict[str, Callable[[list[Any]], Any]] = {
    "AND": partial(_of_truths, all),
    "OR": partial(_of_truths, any),
    "COUNT": lambda cells: float(sum(type(cell) in (float, int) for cell in cells)),
    "COUNTA": lambda cells: float(sum(cell is not None for cell in cells)),
    "AVERAGE": partial(_of_numbers, lambda numbers: sum(numbers) / len(numbers)),
    "MAX": partial(_of_numbers, partial(max, default=0)),
    "MEDIAN": partial(_of_numbers, statistics.median),
    "MIN": partial(_of_numbers, partial(min, default=0)),
    "PRODUCT": partial(_of_numbers, lambda numbers: math.prod(numbers) if numbers else 0),
    "SUM": partial(_of_numbers, sum),
    "SUMSQ": partial(_of_numbers, lambda numbers: sum(number * number for number in numbers)),
}


def cell_by_cell(function: Callable[..., Any], values: Sequence[Any]) -> Any:
    """Apply a function to values of which some may be arrays. Bugcurve itself pads those of unequal sizes."""
    arrays = [value for value in values if type(value) is list]
    if not arrays:
        return function(*values)
    height, width = max(map(len, arrays)), max(len(array[0]) for array in arrays)
    if any(len(array) not in (1, height) or len(array[0]) not in (1, width) for array in arrays):
        raise BeyondError

    def cells(value: Any) -> list[Any]:
        rows = value if type(value) is list else [[value]]
        return [cell for row in rows for cell in row * (width // len(row))] * (height // len(rows))

    results = list(map(function, *map(cells, values)))
    return [results[start : start + width] for start in range(0, len(results), width)]


def sequence(height: float, width: float = 1, start: float = 1, step: float = 1) -> list[list[float]]:
    columns = range(int(width))
    return [[float(start + (row * len(columns) + at) * step) for at in columns] for row in range(int(height))]
