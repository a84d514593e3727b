"""Cell values, as the engine passes them: an error is a dictionary, and a range is a list of rows."""

import math
from typing import Any

from bugcurve.worksheet.cells import ERROR_CODES
from bugcurve_workbooks.xlsx.addresses import LAST_ROW
from bugcurve_workbooks.xlsx.values import ErrorValue, Value

MOST_ARRAY_CELLS = 2 * LAST_ROW
MOST_HELD_CELLS = 10_000_000


class UnsupportedError(Exception):
    """A formula cannot be calculated here. The message completes "not calculated, because"."""


_KINDS = {
    "#NULL!": "Null",
    "#DIV/0!": "Div",
    "#VALUE!": "Value",
    "#REF!": "Ref",
    "#NAME?": "Name",
    "#NUM!": "Num",
    "#N/A": "Na",
    "#SPILL!": "Spill",
    "#CALC!": "Calc",
}
_CODES = {kind: ErrorValue(code) for code, kind in _KINDS.items()}
CIRCULAR = _CODES["Circ"] = ErrorValue("#CIRCULAR!")
ENGINE_FAULT = ErrorValue("#ENGINE!")
# The errors that every version of the file format can store.
STORABLE_ERRORS = ERROR_CODES - {"#SPILL!", "#CALC!"}


def engine_error(code: str) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(code, "Value")}


def to_engine(value: Value) -> object:
    return engine_error(value) if isinstance(value, ErrorValue) else value


def from_engine(value: Any) -> Value:
    kind = type(value)
    if kind is dict:
        return _CODES.get(value.get("kind"), ENGINE_FAULT)
    if kind is float:
        return value if math.isfinite(value) else ENGINE_FAULT
    return float(value) if kind is int else value


def as_rows(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def turned(value: Any) -> list[list[Any]]:
    return [list(column) for column in zip(*as_rows(value), strict=True)]


def broadcast(rows: list[list[Any]], row: int, column: int) -> Any:
    """Return an array's element as Excel does: one row or column repeats, and past the end is #N/A."""
    try:
        cells = rows[row if len(rows) > 1 else 0]
        return cells[column if len(cells) > 1 else 0]
    except IndexError:
        return engine_error("#N/A")


def cut(rows: list[list[Any]], top: int, left: int, height: int, width: int) -> list[list[Any]]:
    """Return part of an array, stretched as `broadcast` does. Its rows may be shared."""
    missing = engine_error("#N/A")
    repeats = len(rows) == 1
    part = rows if repeats else rows[top : top + height]
    if len(rows[0]) == 1 and width > 1:
        part = [row * width for row in part]
    elif len(rows[0]) > 1 and (left, width) != (0, len(rows[0])):
        padding = [missing] * min(width, left + width - len(rows[0]))
        part = [row[left : left + width] + padding for row in part]
    return part * height if repeats else part + [[missing] * width] * (height - len(part))
