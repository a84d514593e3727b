"""Large ranges of constants, which are read from the stored cells so that the engine need not load them."""

import math
from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from bugcurve_workbooks.headless.engine_values import engine_error, to_engine
from bugcurve_workbooks.headless.workarounds.coded import CodedArray
from bugcurve_workbooks.headless.workarounds.coercion import first_error
from bugcurve_workbooks.xlsx.addresses import Area, Position
from bugcurve_workbooks.xlsx.values import ErrorValue, Value


class StoredCells:
    """One sheet's constants, in the engine's form. Finding them takes time for the filled cells only."""

    def __init__(self, constants: Mapping[Position, Value]) -> None:
        count, values = len(constants), constants.values()
        positions = np.fromiter(chain.from_iterable(constants), np.int32, 2 * count).reshape(count, 2)
        order = np.argsort(positions[:, 0], kind="stable")
        self._rows, self._columns = positions[order, 0], positions[order, 1]
        has_errors = ErrorValue in set(map(type, values))
        self._values = np.fromiter(map(to_engine, values) if has_errors else values, object, count)[order]

    def _inside(self, area: Area) -> np.ndarray:
        start, stop = self._rows.searchsorted(np.array([area.top, area.bottom + 1], np.int32))
        columns = self._columns[start:stop]
        found: np.ndarray = start + np.flatnonzero((columns >= area.left) & (columns <= area.right))
        return found

    def count(self, area: Area) -> int:
        return len(self._inside(area))

    def filled(self, area: Area) -> list[Any]:
        values: list[Any] = self._values[self._inside(area)].tolist()
        return values

    def rows(self, area: Area) -> list[list[Any]]:
        inside, cells = self._inside(area), np.empty((area.height, area.width), object)
        cells[self._rows[inside] - area.top, self._columns[inside] - area.left] = self._values[inside]
        rows: list[list[Any]] = cells.tolist()
        return rows

    def coded(self, area: Area) -> CodedArray:
        inside = self._inside(area)
        codes = np.full((area.height, area.width), len(inside), np.int32)
        codes[self._rows[inside] - area.top, self._columns[inside] - area.left] = np.arange(len(inside))
        return CodedArray.of(self._values[inside].tolist() + [None] * (len(inside) < area.size), codes)


def indexed(area: Area, *indexes: Any) -> Any:
    """Return the part of a range that INDEX gives, or an error. An index of 0 takes every row or column."""
    if len(indexes) == 1:
        indexes = (1, *indexes) if area.height == 1 else (*indexes, 1)
    if error := first_error(*indexes):
        return error
    row, column = (int(index or 0) for index in indexes)
    for index, size in ((row, area.height), (column, area.width)):
        if not 0 <= index <= size:
            return engine_error("#VALUE!" if index < 0 else "#REF!")
    top, left = area.top + max(row - 1, 0), area.left + max(column - 1, 0)
    return Area(area.sheet, top, left, top if row else area.bottom, left if column else area.right)


def _spanned(first: Area, last: Any) -> Any:
    if type(last) is not Area:
        return last
    top, left = min(first.top, last.top), min(first.left, last.left)
    return Area(first.sheet, top, left, max(first.bottom, last.bottom), max(first.right, last.right))


def _numbered(numbers: range, shape: tuple[int, int]) -> CodedArray:
    return CodedArray(list(map(float, numbers)), np.arange(len(numbers), dtype=np.int32).reshape(shape))


# These need only a range's address, which is their first argument.
OF_ADDRESSES: dict[str, Callable[..., Any]] = {
    ":": _spanned,
    "COLUMN": lambda area: _numbered(area.columns, (1, -1)),
    "COLUMNS": lambda area: float(area.width),
    "INDEX": indexed,
    "ROW": lambda area: _numbered(area.rows, (-1, 1)),
    "ROWS": lambda area: float(area.height),
}


def total(array: CodedArray) -> Any:
    """Return what SUM gives for an array: its first error, or the sum of its numbers."""
    errors = [code for code, value in enumerate(array.values) if type(value) is dict]
    if errors:
        return array.values[array.codes[np.isin(array.codes, errors)][0]]
    numbers = np.array([value if type(value) in (float, int) else 0.0 for value in array.values], float)
    with np.errstate(all="ignore"):
        result = float(numbers[array.codes].sum())
    return result if math.isfinite(result) else engine_error("#NUM!")
