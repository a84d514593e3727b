"""Places on a sheet, and references to them as formulas write them."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache, partial
from itertools import product
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

Position = tuple[int, int]

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_CELL = re.compile(r"(\$?)([A-Za-z]{1,3})(\$?)([0-9]{1,7})")
_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(.*)", re.DOTALL)


@cache
def column_letters(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


@lru_cache(maxsize=LAST_COLUMN)
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


class Place(NamedTuple):
    """One cell of a workbook. It prints as Sheet!A1."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{self.sheet}!{cell_name(self.row, self.column)}"


# This is Place._make without a call into Python, which counts over a template's long blocks.
_as_place: Callable[[tuple[str, int, int]], Place] = partial(tuple.__new__, Place)


class Area(NamedTuple):
    """A rectangle of cells, counted from 1, with both ends included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return f"{self.sheet}!{self.a1}"

    @property
    def a1(self) -> str:
        first = cell_name(self.top, self.left)
        return first if self.size == 1 else f"{first}:{cell_name(self.bottom, self.right)}"

    @property
    def written(self) -> str:
        return Reference.to(self).written

    @property
    def first(self) -> Place:
        return Place(self.sheet, self.top, self.left)

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def positions(self) -> Iterator[Position]:
        return product(self.rows, self.columns)

    def places(self) -> Iterator[Place]:
        return map(_as_place, product([self.sheet], self.rows, self.columns))

    def holds(self, place: Place) -> bool:
        sheet, row, column = place
        return sheet == self.sheet and self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlap(self, other: "Area") -> "Area | None":
        if not self.meets(other):
            return None
        top, left = max(self.top, other.top), max(self.left, other.left)
        return Area(self.sheet, top, left, min(self.bottom, other.bottom), min(self.right, other.right))

    def without(self, other: "Area") -> list["Area"]:
        """Return the rectangles that are left when another is taken out."""
        hole = self.overlap(other)
        if hole is None:
            return [self]
        left = (
            self._replace(right=hole.left - 1),
            self._replace(left=hole.right + 1),
            hole._replace(top=self.top, bottom=hole.top - 1),
            hole._replace(top=hole.bottom + 1, bottom=self.bottom),
        )
        return [part for part in left if part.height > 0 and part.width > 0]

    def meets(self, other: "Area") -> bool:
        rows_meet = self.top <= other.bottom and other.top <= self.bottom
        return (
            self.sheet == other.sheet and rows_meet and self.left <= other.right and other.left <= self.right
        )


class Edge(NamedTuple):
    """A row or column number in a reference. A fixed one has a $, and stays put in a copied formula."""

    number: int
    fixed: bool = True

    def moved(self, by: int, last: int) -> "Edge":
        # Relative references in defined names reach backwards by wrapping round the sheet.
        return self if self.fixed else Edge((self.number + by - 1) % last + 1, False)


class Reference(NamedTuple):
    sheet: str
    top: Edge
    left: Edge
    bottom: Edge
    right: Edge

    @classmethod
    def to(cls, area: Area) -> "Reference":
        return cls(area.sheet, *map(Edge, area[1:]))

    @property
    def area(self) -> Area:
        sheet, (top, _), (left, _), (bottom, _), (right, _) = self
        if top > bottom or left > right:
            return Area(sheet, min(top, bottom), min(left, right), max(top, bottom), max(left, right))
        return Area(sheet, top, left, bottom, right)

    @property
    def in_order(self) -> "Reference":
        if self.top.number <= self.bottom.number and self.left.number <= self.right.number:
            return self
        (top, bottom), (left, right) = (
            sorted(ends, key=lambda end: end.number)
            for ends in ((self.top, self.bottom), (self.left, self.right))
        )
        return Reference(self.sheet, top, left, bottom, right)

    @property
    def is_cell(self) -> bool:
        """Whether it is one cell wherever the formula is copied to."""
        return self.top == self.bottom and self.left == self.right

    @property
    def a1(self) -> str:
        def corner(row: Edge, column: Edge) -> str:
            return f"{'$' * column.fixed}{column_letters(column.number)}{'$' * row.fixed}{row.number}"

        first = corner(self.top, self.left)
        return first if self.is_cell else f"{first}:{corner(self.bottom, self.right)}"

    @property
    def written(self) -> str:
        return _written(self)

    def moved(self, rows: int, columns: int) -> "Reference":
        if self.top.fixed and self.left.fixed and self.bottom.fixed and self.right.fixed:
            return self
        return Reference(
            self.sheet,
            self.top.moved(rows, LAST_ROW),
            self.left.moved(columns, LAST_COLUMN),
            self.bottom.moved(rows, LAST_ROW),
            self.right.moved(columns, LAST_COLUMN),
        )

    def swept(self, rows: int) -> Area:
        """Return all that it covers while its formula is copied down that many more rows."""
        if rows == 0 or (self.top.fixed and self.bottom.fixed):
            return self.area
        first, last = self.area, self.moved(rows, 0).area
        return first._replace(top=min(first.top, last.top), bottom=max(first.bottom, last.bottom))


@lru_cache(maxsize=4096)
def _written(reference: Reference) -> str:
    return "'" + reference.sheet.replace("'", "''") + f"'!{reference.a1}"


@lru_cache(maxsize=4096)
def split_sheet(text: str) -> tuple[str | None, str]:
    """Split 'My sheet'!A1 into the sheet's name and the rest."""
    match = _SHEET.fullmatch(text)
    if match is None or (match[2] and "[" in match[2][1:]):
        return None, text
    return match[2] or match[1].replace("''", "'"), match[3]


@lru_cache(maxsize=4096)
def parse_reference(text: str, sheet: str) -> Reference | None:
    """Read A1, $A$1:B2, A:B or 1:2. Anything else, such as a name, gives None."""
    if cell := _CELL.fullmatch(text):
        row, column = Edge(int(cell[4]), bool(cell[3])), Edge(column_number(cell[2]), bool(cell[1]))
        is_on_sheet = 1 <= row.number <= LAST_ROW and column.number <= LAST_COLUMN
        return Reference(sheet, row, column, row, column) if is_on_sheet else None
    corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
    first, last = corners[0], corners[-1]
    if len(corners) > 2 or first is None or last is None:
        return None
    has_column, has_row = bool(first[2]), bool(first[4])
    if (has_column, has_row) != (bool(last[2]), bool(last[4])) or has_column + has_row + len(corners) < 3:
        return None
    top, bottom, left, right = Edge(1), Edge(LAST_ROW), Edge(1), Edge(LAST_COLUMN)
    if has_row:
        top, bottom = (Edge(int(corner[4]), bool(corner[3])) for corner in (first, last))
    if has_column:
        left, right = (Edge(column_number(corner[2]), bool(corner[1])) for corner in (first, last))
    reference = Reference(sheet, top, left, bottom, right)
    area = reference.area
    return reference if area.top >= 1 and area.bottom <= LAST_ROW and area.right <= LAST_COLUMN else None


def pinned(text: str) -> str:
    """Put in every $, for an address that stays as it is when its formula is copied. A name is left alone."""
    cells = split_sheet(text)[1]
    reference = parse_reference(cells, "")
    return text.removesuffix(cells) + Reference.to(reference.area).a1 if reference else text


def areas_of(places: Iterable[Place]) -> list[Area]:
    """Gather cells into rectangles: first down each column, then across."""
    runs: list[Area] = []
    for sheet, column, row in sorted((place.sheet, place.column, place.row) for place in places):
        if runs and (runs[-1].sheet, runs[-1].left, runs[-1].bottom) == (sheet, column, row - 1):
            runs[-1] = runs[-1]._replace(bottom=row)
        else:
            runs.append(Area(sheet, row, column, row, column))
    areas: list[Area] = []
    for run in sorted(runs, key=lambda run: (run.sheet, run.top, run.bottom, run.left)):
        if areas and areas[-1]._replace(left=areas[-1].right + 1, right=areas[-1].right + 1) == run:
            areas[-1] = areas[-1]._replace(right=run.right)
        else:
            areas.append(run)
    return areas
