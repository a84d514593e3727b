"""The general kinds of argument: how a range becomes a number, a word, a list or a block."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from bugcurve.errors import InputError, NoEstimateError, NoSolutionError
from bugcurve.log import Floats
from bugcurve.reading.cells.vocabulary import MISSING, phrase_of
from bugcurve.words import choose, exact, quoted, word_key
from bugcurve.worksheet.cells import Cell, Grid, is_error, to_scalar

T = TypeVar("T")


@dataclass(frozen=True)
class Kind(Generic[T]):
    """`description` goes in the manual. `read` gets the cells, never empty, and the argument's name."""

    description: str
    read: Callable[[Grid, str], T]
    # Its numbers are dates, so they depend on the workbook's calendar.
    holds_dates: bool = False


def shown(cell: Cell) -> str:
    """Write a cell's content for a message."""
    if cell is None:
        return "an empty cell"
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, str):
        return cell if is_error(cell) else quoted(cell)
    return exact(cell)


def _looks_numeric(text: str) -> bool:
    return any(map(str.isdigit, text)) and not text.strip("0123456789.,+-eE% \u00a0")


def is_heading(cell: Cell) -> bool:
    """Whether a cell could head a column of numbers. A number stored as text, or "n/a", could not."""
    if not isinstance(cell, str) or is_error(cell) or _looks_numeric(cell):
        return False
    return bool(cell.strip("-–—?. ")) and not MISSING.match_whole(phrase_of(cell))


def to_number(cell: Cell, place: str) -> float:
    """Return the cell's number, or refuse it by its `place`, such as "log, row 4"."""
    if isinstance(cell, float):
        return cell
    if cell is None:
        raise InputError(f"{place}: the cell is empty. Enter a number.")
    if is_error(cell):
        raise InputError(f"{place}: the cell holds the error {cell}. Mend that cell first.")
    if isinstance(cell, str) and _looks_numeric(cell):
        raise InputError(f"{place}: {shown(cell)} is stored as text. Enter it again as a number.")
    raise InputError(f"{place}: {shown(cell)} is not a number. Enter a number.")


def to_text(cell: Cell, place: str) -> str:
    """Return the cell as a name or an option word. The number 2 reads as "2"."""
    if cell is None:
        raise InputError(f"{place}: the cell is empty. Enter a name.")
    if is_error(cell):
        raise InputError(f"{place}: the cell holds the error {cell}. Mend that cell first.")
    return cell if isinstance(cell, str) else shown(cell)


def refuse_failed_call(grid: Grid, name: str) -> None:
    """Pass on the error, and its reason, when the range holds another function's refusal."""
    code, *beside = grid[0]
    if not is_error(code) or any(isinstance(cell, float) for row in grid for cell in row):
        return
    reason = beside[0] if beside and is_heading(beside[0]) else "Mend the cell that it comes from."
    error = {"#N/A": NoEstimateError, "#NUM!": NoSolutionError}.get(str(code), InputError)
    raise error(f"{name} holds the error {code}. {reason}")


def single_cell(grid: Grid, name: str) -> Cell:
    refuse_failed_call(grid, name)
    if len(grid) > 1 or len(grid[0]) > 1:
        raise InputError(f"{name}: this is a range of {len(grid)} by {len(grid[0])} cells. Give one cell.")
    return grid[0][0]


def placed_cells(grid: Grid, name: str) -> list[tuple[str, Cell]]:
    """Return each cell of one row or one column with its place, blanks and heading included."""
    refuse_failed_call(grid, name)
    if len(grid[0]) == 1:
        return [(f"{name}, row {number}", row[0]) for number, row in enumerate(grid, 1)]
    if len(grid) == 1:
        return [(f"{name}, column {number}", cell) for number, cell in enumerate(grid[0], 1)]
    raise InputError(
        f"{name}: this is a range of {len(grid)} by {len(grid[0])} cells. Give one row or one column."
    )


@dataclass(frozen=True)
class Bounds:
    """The numbers that an argument accepts."""

    description: str
    accepts: Callable[[float], bool]

    def read(self, cell: Cell, place: str) -> float:
        value = to_number(cell, place)
        if not self.accepts(value):
            raise InputError(f"{place}: {exact(value)} is out of range. Enter {self.description}.")
        return value


ANY = Bounds("a number", lambda value: True)
ABOVE_ZERO = Bounds("a number above 0", lambda value: value > 0)
FROM_ZERO = Bounds("a number, 0 or more", lambda value: value >= 0)
ZERO_TO_ONE = Bounds("a fraction from 0 to 1, such as 0.2 for 20%", lambda value: 0 <= value <= 1)
INSIDE_ZERO_TO_ONE = Bounds("a fraction between 0 and 1, such as 0.9 for 90%", lambda value: 0 < value < 1)


def number(bounds: Bounds) -> Kind[float]:
    return Kind(bounds.description, lambda grid, name: bounds.read(single_cell(grid, name), name))


def whole_number(least: int, most: int = 2**53) -> Kind[int]:
    limits = f", {least:,} or more" if most == 2**53 else f" from {least:,} to {most:,}"
    kind = number(
        Bounds(f"a whole number{limits}", lambda value: value.is_integer() and least <= value <= most)
    )
    return Kind(kind.description, lambda grid, name: int(kind.read(grid, name)))


def numbers(bounds: Bounds) -> Kind[Floats]:
    """A row or column of numbers. A heading and blank cells are left out."""

    def read(grid: Grid, name: str) -> Floats:
        cells = [(place, cell) for place, cell in placed_cells(grid, name) if cell is not None]
        if len(cells) > 1 and is_heading(cells[0][1]):
            del cells[0]
        return np.array([bounds.read(cell, place) for place, cell in cells])

    return Kind(f"a row or column, each cell {bounds.description}", read)


def option(choices: Mapping[str, T]) -> Kind[T]:
    description = "one of " + ", ".join(f"`{word}`" for word in choices)
    return Kind(description, lambda grid, name: choose(TEXT.read(grid, name), choices, name))


@dataclass(frozen=True)
class Times:
    """One time or a range of them. `values` has the numbers; `shaped` puts results in their places."""

    values: Floats
    filled: list[list[bool]]

    def shaped(self, results: Floats) -> object:
        if self.filled == [[True]]:
            if not np.isfinite(results[0]):
                raise NoSolutionError(
                    f"There is no finite value at time {exact(self.values[0])}. Try another time."
                )
            return results[0]
        remaining = iter(results)
        return [[to_scalar(next(remaining)) if filled else "" for filled in row] for row in self.filled]


def _read_times(grid: Grid, name: str) -> Times:
    refuse_failed_call(grid, name)
    if len(grid) == len(grid[0]) == 1:
        return Times(np.array([FROM_ZERO.read(grid[0][0], name)]), [[True]])
    top = 1 if len(grid) > 1 and all(map(is_heading, grid[0])) else 0
    left = 1 if len(grid) == 1 and is_heading(grid[0][0]) else 0
    values = [
        FROM_ZERO.read(cell, f"{name}, row {row}" if len(grid) > 1 else f"{name}, column {column}")
        for row, cells in enumerate(grid[top:], top + 1)
        for column, cell in enumerate(cells[left:], left + 1)
        if cell is not None
    ]
    return Times(np.array(values), [[cell is not None for cell in cells[left:]] for cells in grid[top:]])


@dataclass(frozen=True)
class Block:
    """Label/value pairs, looked up as option words are. `name` is the argument they came from."""

    name: str
    cells: dict[str, Cell]

    def get(self, label: str) -> Cell:
        key = word_key(label)
        return next((cell for found, cell in self.cells.items() if word_key(found) == key), None)


def _read_block(grid: Grid, name: str) -> Block:
    refuse_failed_call(grid, name)
    if len(grid[0]) == 2:
        pairs = [(label, value) for label, value in grid]
    elif len(grid) == 2:
        pairs = list(zip(*grid, strict=True))
    else:
        raise InputError(f"{name}: this is not a block of labels and values. Select both of its columns.")
    cells: dict[str, Cell] = {}
    for label, value in pairs:
        if isinstance(label, str) and not is_error(label):
            if word_key(label) in map(word_key, cells):
                raise InputError(f"{name}: the label {quoted(label)} appears twice. Select one block only.")
            cells[label] = value
    return Block(name, cells)


NUMBER = number(ANY)
POSITIVE = number(ABOVE_ZERO)
NON_NEGATIVE = number(FROM_ZERO)
FRACTION = number(ZERO_TO_ONE)
PROBABILITY = number(INSIDE_ZERO_TO_ONE)
TEXT = Kind("text", lambda grid, name: to_text(single_cell(grid, name), name))
TIMES = Kind("a time, 0 or more, or a range of times", _read_times)
BLOCK = Kind("two columns, label and value", _read_block)
RANGE: Kind[Grid] = Kind("a cell or a range", lambda grid, name: grid)
