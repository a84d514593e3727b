"""Matching the rows that a tracker's Defects sheet has with those of a newer export.

An update replaces that sheet. What the user added there must follow its defect, or be named.
"""

import base64
import binascii
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property

from bugcurve.reading.tables.finding import HEAD_ROWS
from bugcurve.reports.tracker.recount_rules import text_in
from bugcurve.words import counted, id_key, listed, printable, quoted
from bugcurve.worksheet.cells import Cell, Grid
from bugcurve_workbooks.xlsx.addresses import Position, cell_name
from bugcurve_workbooks.xlsx.book import Book, read_book
from bugcurve_workbooks.xlsx.rewriting import comments_on, with_comments_moved, with_rows_moved
from bugcurve_workbooks.xlsx.sheets import Sheet

# The cells in which a tracker keeps a digest of each row, as the last export gave it.
DIGESTS_NAME, DIGEST_CELLS = "in_export_digests", 5
_CELL_LENGTH = 32_000
_MOST_NAMED = 10


def _text(cell: Cell) -> str:
    """A spreadsheet may store a line break in another way."""
    return " ".join(text_in(cell).split())


def _digest(row: Sequence[Cell]) -> bytes:
    return zlib.crc32("\0".join(map(_text, row)).rstrip("\0").encode(errors="replace")).to_bytes(4)


def digest_cells(rows: Grid) -> list[list[str]]:
    """Return what a tracker keeps, so that it can later tell which of these rows were changed by hand."""
    text = base64.b64encode(b"".join(map(_digest, rows))).decode()
    return [[text[start : start + _CELL_LENGTH]] for start in range(0, len(text), _CELL_LENGTH)]


class MatchedRows:
    """The old and the new content of Defects. Rows are matched by the columns with the headings `keys`."""

    def __init__(self, old: Grid, new: Grid, keys: Sequence[str]) -> None:
        self._old, self._new, self._keys = old, new, keys
        tops = (at for at, row in enumerate(old[:HEAD_ROWS]) if set(keys) <= set(map(_text, row)))
        self._top = next(tops, None) if keys and new else None

    @cached_property
    def columns(self) -> dict[int, int]:
        """From each old column's number to its new one."""
        if self._top is None:
            return {}
        old, new = (_numbered(list(map(_text, row))) for row in (self._old[self._top], self._new[0]))
        return {number: new[key] for key, number in old.items() if key in new}

    @cached_property
    def rows(self) -> dict[int, int]:
        """From each old row's number to its new one."""
        if self._top is None:
            return {}
        old, new = self._by_key(self._old, self._top), self._by_key(self._new, 0)
        return {number: new[key] for key, number in old.items() if key in new}

    def _by_key(self, grid: Grid, top: int) -> dict[tuple[object, int], int]:
        columns = [list(map(_text, grid[top])).index(heading) for heading in self._keys]
        keys = [tuple(id_key(_text(row[at])) for at in columns) for row in grid[top:]]
        return {key: top + number for key, number in _numbered(keys).items() if any(keys[number - 1])}

    def _name(self, grid: Grid, number: int) -> str:
        top = 0 if grid is self._new else self._top
        if top is None or len(self._keys) > 1:
            return f"row {number}"
        return (
            printable(_text(grid[number - 1][list(map(_text, grid[top])).index(self._keys[0])]))[:24]
            or f"row {number}"
        )

    def replaced_edits(self, digests: str) -> Iterator[str]:
        """Name the rows that were changed, added or deleted by hand, where the new export undoes that."""
        try:
            packed = base64.b64decode(digests)
        except (binascii.Error, ValueError):
            return
        known = {packed[start : start + 4] for start in range(0, len(packed), 4)}
        filled = [(number, row) for number, row in enumerate(self._old, 1) if any(c is not None for c in row)]
        edited = [(number, row) for number, row in filled if _digest(row) not in known]
        # With most rows new, a whole export was pasted in, and edits cannot be told from that.
        if self._top is None or 2 * len(edited) > len(filled):
            return
        changed = [words for number, row in edited if (words := self._differences(number, row))]
        added = [
            f"{self._name(self._old, n)} ({quoted(_row_text(row), 80)})"
            for n, row in edited
            if n not in self.rows
        ]
        kept = set(self.rows.values())
        back = [
            self._name(self._new, n)
            for n, row in enumerate(self._new, 1)
            if n not in kept and _digest(row) in known
        ]
        for names, what in (
            (changed, "that had been changed by hand. They said"),
            (added, "that had been added by hand, and that the export does not have"),
        ):
            if names:
                yield (
                    f"The export replaced {counted(len(names), 'row')} on Defects {what}: "
                    f"{listed(names, _MOST_NAMED)}."
                )
        if back:
            yield (
                "The export brought back rows that had been deleted from Defects: "
                f"{listed(back, _MOST_NAMED)}."
            )

    def _differences(self, number: int, row: Sequence[Cell]) -> str:
        if number not in self.rows:
            return ""
        new = self._new[self.rows[number] - 1]
        cells = [
            f"{printable(_text(self._new[0][to - 1]))[:24]} {quoted(_text(row[at - 1]), 40)}"
            for at, to in self.columns.items()
            if _text(row[at - 1]) != _text(new[to - 1])
        ]
        return f"{self._name(self._old, number)} ({', '.join(cells)})" if cells else ""

    def dropped_headings(self) -> list[str]:
        """Return the headings of the old columns that the new content does not have."""
        headings = () if self._top is None else enumerate(self._old[self._top], 1)
        return [_text(cell) for number, cell in headings if cell is not None and number not in self.columns]

    def rearranged(self, book: Book, sheet: Sheet) -> tuple[Book, list[str]]:
        """Move comments, colours and links to their defects' new rows. Name the comments left over."""
        comments = comments_on(book.package, sheet)
        is_in_place = all(old == new for pairs in (self.rows, self.columns) for old, new in pairs.items())
        if sheet.formulas or (is_in_place and len(self.rows) >= len(self._old) and not comments):
            return book, []
        places, lost = self._places_of(comments)
        parts = with_comments_moved(book.package, sheet, places.get)
        if self.rows:
            parts[sheet.part] = with_rows_moved(book.package, sheet, self.rows, self.columns)
        moved = read_book(book.package.rezipped(parts), book.package.label) if parts else book
        return moved, [
            f"The comment {quoted(comments[old])} was on {self._name(self._old, old[0])}, which is not "
            "in the export. "
            f"It is now below the list, at {sheet.name}!{cell_name(*places[old])}."
            for old in lost
        ]

    def _places_of(self, comments: dict[Position, str]) -> tuple[dict[Position, Position], list[Position]]:
        """Return each comment's new cell, and the comments whose defects have gone."""
        places: dict[Position, Position] = {}
        width, below = len(self._new[0]) if self._new else 0, len(self._new) + 1
        for row, column in sorted(comments):
            below += row not in self.rows
            place = (
                self.rows.get(row, below),
                self.columns.get(column, width + 1 if row in self.rows else column),
            )
            while place in places.values():
                place = place[0], max(place[1], width) + 1
            places[row, column] = place
        return places, [old for old in places if old[0] not in self.rows and 1 < old[0] <= len(self._old)]


def _row_text(row: Sequence[Cell]) -> str:
    return ", ".join(filter(None, map(_text, row)))


def _numbered(keys: Sequence[object]) -> dict[tuple[object, int], int]:
    """Number some keys from 1. One that repeats is told apart by how often it has come before."""
    seen, numbers = Counter[object](), {}
    for number, key in enumerate(keys, 1):
        numbers[key, seen[key]] = number
        seen[key] += 1
    return numbers
