"""Small tables, and columns whose positions matter, in cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from bugcurve.errors import InputError
from bugcurve.log import Floats
from bugcurve.worksheet.cells import Cell, Grid, transposed
from bugcurve.worksheet.kinds import Bounds, Kind, is_heading, placed_cells, refuse_failed_call


@dataclass(frozen=True)
class SmallTable:
    """The rows that are not blank, each with its place. `heading` is the one over the last column."""

    rows: list[tuple[str, list[Cell]]]
    heading: str | None


def read_table(grid: Grid, name: str, widths: Sequence[int], columns: str) -> SmallTable:
    """Read a table whose last column holds numbers. It may have a header, and may lie on its side."""
    refuse_failed_call(grid, name)
    line = "row"
    if len(grid) in widths and _lies_on_its_side(grid, widths):
        grid, line = transposed(grid), "column"
    if len(grid[0]) not in widths:
        raise InputError(f"{name}: select {columns}, and fill in the last column with numbers.")
    rows = [
        (f"{name}, {line} {number}", row)
        for number, row in enumerate(grid, 1)
        if any(cell is not None for cell in row)
    ]
    # A first row with a number in it is data, so its text is refused later instead of being dropped.
    first = rows[0][1]
    has_header = is_heading(first[-1]) and not any(isinstance(cell, float) for cell in first)
    if has_header and len(rows) == 1:
        raise InputError(f"{name}: there is a header but no row with a number. Fill in {columns}.")
    return SmallTable(rows[has_header:], str(first[-1]) if has_header else None)


def _lies_on_its_side(grid: Grid, widths: Sequence[int]) -> bool:
    """Whether the numbers run along the last row instead of down the last column."""
    *above, last = grid
    if len(grid[0]) in widths and any(isinstance(row[-1], float) for row in above):
        return False
    numbers = last[1:] if len(last) > 2 and is_heading(last[0]) else last
    return len(last) > 1 and all(isinstance(cell, float) for cell in numbers)


@dataclass(frozen=True)
class NumberColumn:
    """A row or column from below its heading, with its blanks in place."""

    name: str
    cells: list[tuple[str, Cell]]
    bounds: Bounds

    def unbroken(self) -> Floats:
        """The numbers from the first one on. A blank among them is refused."""
        first = next(index for index, (_, cell) in enumerate(self.cells) if cell is not None)
        return np.array([self.bounds.read(cell, place) for place, cell in self.cells[first:]])


def series(bounds: Bounds) -> Kind[NumberColumn]:
    def read(grid: Grid, name: str) -> NumberColumn:
        cells = placed_cells(grid, name)
        filled = [index for index, (_, cell) in enumerate(cells) if cell is not None]
        headed = len(filled) > 1 and is_heading(cells[filled[0]][1])
        return NumberColumn(name, cells[filled[0] + 1 :] if headed else cells, bounds)

    return Kind(f"a row or column, each cell {bounds.description}", read)


def paired(
    left: NumberColumn, right: NumberColumn, last_may_be_single: bool = False
) -> tuple[Floats, Floats]:
    """The numbers of two series that belong together row by row. Rows blank in both are left out."""
    lefts, rights = [], []
    for row, (one, other) in enumerate(zip_longest(left.cells, right.cells, fillvalue=("", None)), 1):
        if one[1] is None and other[1] is None:
            continue
        if other[1] is None and last_may_be_single and row == len(left.cells) > len(right.cells):
            lefts.append(left.bounds.read(one[1], one[0]))
        elif one[1] is None or other[1] is None:
            place, lacking = (other[0], left) if one[1] is None else (one[0], right)
            raise InputError(f"{place} has no partner in {lacking.name}. Fill in both, or clear both.")
        else:
            lefts.append(left.bounds.read(one[1], one[0]))
            rights.append(right.bounds.read(other[1], other[0]))
    return np.array(lefts), np.array(rights)


def columns(bounds: Bounds) -> Kind[list[tuple[str, NumberColumn]]]:
    """One or more series side by side, each with its heading, or else its number."""

    def read(grid: Grid, name: str) -> list[tuple[str, NumberColumn]]:
        refuse_failed_call(grid, name)
        lines = grid if len(grid) == 1 else transposed(grid)
        found = []
        for number, line in enumerate(lines, 1):
            place = name if len(lines) == 1 else f"{name}, column {number}"
            first = next((cell for cell in line if cell is not None), None)
            label = str(first) if is_heading(first) else f"column {number}"
            found.append((label, series(bounds).read([[cell] for cell in line], place)))
        return found

    return Kind(f"one or more columns, each cell {bounds.description}", read)
