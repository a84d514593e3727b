"""The calculated workbook as a mapping."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any

from bugcurve.errors import BugcurveError
from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, Position
from bugcurve_workbooks.xlsx.book import MOST_SPANNED_CELLS, Book, DefinedName
from bugcurve_workbooks.xlsx.values import Value


class NotCalculatedError(BugcurveError, KeyError):
    """A cell has no trustworthy value, so the mapping has none for it."""

    __str__ = BugcurveError.__str__


class Values(Mapping[str, Any]):
    """Maps "Sheet!A1", "Sheet!A1:B2" or a defined name to its value, or to a list of rows.

    Iteration gives the cells that are not empty, then the names. `named` gives the result of each name that
    is a formula, or the reason why it has none.
    """

    def __init__(
        self,
        book: Book,
        cells: dict[str, dict[Position, Value]],
        named: Callable[[DefinedName], list[list[Value]] | str],
        unevaluated: dict[Place, str],
    ) -> None:
        self._book, self._cells, self._named, self._unevaluated = book, cells, cache(named), unevaluated

    def __getitem__(self, key: str) -> Any:
        rows = self.rows(key)
        # Errors are handed out as plain text.
        rows = [[str(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def __iter__(self) -> Iterator[str]:
        for sheet, cells in self._cells.items():
            places = (Place(sheet, *position) for position in sorted(cells))
            yield from (str(place) for place in places if place not in self._unevaluated)
        names = (
            f"{name.sheet}!{name.name}" if name.sheet else name.name for name in self._book.names.values()
        )
        yield from (name for name in names if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def at(self, place: Place) -> Value:
        """Return a cell's value, or its stored one if it was not calculated."""
        return self._cells[place.sheet].get((place.row, place.column))

    def cells(self, sheet: str) -> Mapping[Position, Value]:
        """Return what `at` gives for each cell of a sheet that is not empty."""
        return self._cells[sheet]

    def rows(self, key: str) -> list[list[Value]]:
        if not isinstance(key, str):
            raise KeyError(key)
        written, _, rest = key.rpartition("!")
        # People write a sheet's name with quotes or without.
        sheet = self._book.sheet_called(written) or self._book.sheet_called(written[1:-1].replace("''", "'"))
        name = self._book.defined(rest, sheet) if sheet or written in ("", "[0]") else None
        if name and self._book.sheets and self._book.area_of(name.text) is None:
            result = self._named(name)
            if isinstance(result, str):
                raise NotCalculatedError(f"{key} was not calculated, because {result}.")
            return result
        area = self._book.area_of(name.text if name else "'" + (sheet or "").replace("'", "''") + f"'!{rest}")
        if area is None:
            raise KeyError(key)
        return self._area(self._used_part(area), key)

    def _used_part(self, area: Area) -> Area:
        """Cut whole columns and rows short after the sheet's last value."""
        cells = self._cells[area.sheet]
        if area.bottom == LAST_ROW:
            area = area._replace(bottom=max([area.top, *(row for row, _ in cells)]))
        if area.right == LAST_COLUMN:
            area = area._replace(right=max([area.left, *(column for _, column in cells)]))
        return area

    def _area(self, area: Area, key: str) -> list[list[Value]]:
        if area.size > MOST_SPANNED_CELLS:
            raise NotCalculatedError(f"{key} has more than {MOST_SPANNED_CELLS:,} cells.")
        for place in area.places() if self._unevaluated else ():
            if place in self._unevaluated:
                raise NotCalculatedError(f"{place} was not calculated, because {self._unevaluated[place]}.")
        cells = self._cells[area.sheet]
        return [[cells.get((row, column)) for column in area.columns] for row in area.rows]
