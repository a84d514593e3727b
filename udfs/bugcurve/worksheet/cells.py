"""Cell values as every host hands them over and takes them back.

An error cell is its code as text ("#N/A") in both directions; each host turns that into its own
error value. A blank is None on the way in and "" on the way out.
"""

import math
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from bugcurve import days
from bugcurve.errors import InputError

Cell = float | str | bool | None
Grid = list[list[Cell]]
Scalar = float | int | str | bool
Rows = list[list[Scalar]]
Result = Scalar | Rows

NOT_AVAILABLE = "#N/A"
ERROR_CODES = frozenset(
    {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", NOT_AVAILABLE, "#SPILL!", "#CALC!"}
)
DAY_ZERO = datetime.combine(days.DAY_ZERO, time())
# Days from the start of the usual calendar to the start of the one that old Macs used.
DAYS_TO_1904 = 1462
_SEQUENCES = (list, tuple, range, np.ndarray)


def is_error(cell: object) -> bool:
    return isinstance(cell, str) and cell in ERROR_CODES


def to_cell(value: object) -> Cell:
    """Reduce a host's value to a float, text, a truth value or None. Dates become serial numbers."""
    if type(value) is float and math.isfinite(value):
        return value
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value.strip() or None
    if isinstance(value, np.bool_):
        return bool(value)
    if isinstance(value, float | int | Decimal | Real):
        try:
            number = float(value)
        except OverflowError:
            return "#NUM!"
        return number if math.isfinite(number) else "#NUM!"
    if isinstance(value, datetime):
        return (value.replace(tzinfo=None) - DAY_ZERO) / timedelta(days=1)
    if isinstance(value, date):
        return float(days.to_day(value))
    if isinstance(value, time):
        return to_cell(datetime.combine(DAY_ZERO, value))
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    raise InputError(f"a {type(value).__name__} is not a cell value. Give numbers, text or dates.")


def _pandas_rows(data: Any) -> list[list[object]]:
    """Return a DataFrame or a Series as rows under its headings. An index that has a name is a column."""
    if not hasattr(data, "columns"):
        data = data.to_frame()
    if any(name is not None and name not in data.columns for name in data.index.names):
        data = data.reset_index()
    rows: list[list[object]] = data.astype(object).where(data.notna(), None).to_numpy().tolist()
    # pandas numbers the columns that have no headings.
    is_headed = any(isinstance(name, str) for name in data.columns)
    return [[str(name) for name in data.columns], *rows] if is_headed else rows


def to_grid(value: object) -> Grid:
    """Return a scalar, a flat list (one column), a list of rows or a DataFrame as a rectangle of cells.

    Blank rows and columns at the far ends are dropped, so an omitted argument is the empty list.
    Those before the data stay, so that messages count rows as the user does.
    """
    if isinstance(value, np.ndarray):
        value = value.tolist()
    elif hasattr(value, "notna"):
        value = _pandas_rows(value)
    items = value if isinstance(value, _SEQUENCES) else [value]
    rows = [item if isinstance(item, _SEQUENCES) else [item] for item in items]
    # Ranges are mostly spare rows, so these are dropped before any cell is converted.
    while rows and type(rows[-1]) is list and rows[-1].count(None) + rows[-1].count("") == len(rows[-1]):
        rows.pop()
    grid = [[to_cell(cell) for cell in row] for row in rows]
    while grid and grid[-1].count(None) == len(grid[-1]):
        grid.pop()
    width = max(map(len, grid), default=0)
    for row in grid:
        row.extend([None] * (width - len(row)))
    while grid and all(row[-1] is None for row in grid):
        for row in grid:
            row.pop()
    return grid


def from_1904(value: object) -> object:
    """Move serial numbers to the usual calendar. Real dates need no moving, and 0 is a skipped argument."""
    if isinstance(value, _SEQUENCES):
        return [from_1904(item) for item in value]
    if isinstance(value, float | int) and not isinstance(value, bool) and value:
        return value + DAYS_TO_1904
    return value


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


def to_scalar(value: object, day_zero: int = 0) -> Scalar:
    """Return a plain Python value for a cell. None, NaN and infinity do not exist, so become #N/A.

    A date becomes its serial number in a calendar that starts `day_zero` days after the usual one.
    """
    if isinstance(value, date):
        return float(value.toordinal() - DAY_ZERO.toordinal() - day_zero)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return str(value)
    if isinstance(value, int):
        return value
    if isinstance(value, float) or value is None:
        return value if value is not None and math.isfinite(value) else NOT_AVAILABLE
    raise TypeError(f"a {type(value).__name__} cannot go in a cell")


def to_result(value: object, day_zero: int = 0) -> Result:
    """Return what a function gave as cells: a mapping is a label/value block, an iterable is rows."""
    if isinstance(value, Mapping):
        value = value.items()
    if isinstance(value, str) or not isinstance(value, Iterable):
        return to_scalar(value, day_zero)
    return [[cell if type(cell) is str else to_scalar(cell, day_zero) for cell in row] for row in value]
