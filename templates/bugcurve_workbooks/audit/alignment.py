"""Where a template's sheets, rows and columns have gone in a workbook that people have worked in.

Defined names, and labels and formulas that occur once, are landmarks. A wrong guess here cannot hide a
change, because every cell of the template is then compared with whatever is in its place.
"""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Container, Iterable

from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Position
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.sheets import Sheet

# Spreadsheets differ on whether a range that ends with the sheet shrinks when rows are deleted.
END_OF_SHEET = LAST_ROW - 50_000
_NAME_WEIGHT, _CONTENT_WEIGHT = 3, 2
# Sheets' names are left out of a formula, because any of them may be renamed.
_SPELLING = re.compile(r"(?:'(?:[^']|''){1,31}'|\b[\w.]{1,31})!|[\s$']")


class Shifts:
    """How far each row, or each column, has moved. One that has no landmark moves with the one before it."""

    def __init__(self, votes: Iterable[tuple[int, int, int]], last: int) -> None:
        """Each vote is a line of the template, where it is now, and a weight."""
        tallies: defaultdict[int, Counter[int]] = defaultdict(Counter)
        for line, now, weight in votes:
            tallies[line][now] += weight
        self._last = last
        self._shifts = {
            line: now - line
            for line, now in _in_order({k: v.most_common(1)[0][0] for k, v in tallies.items()})
        }
        self._lines = sorted(self._shifts) if any(self._shifts.values()) else []

    @property
    def moves(self) -> bool:
        return bool(self._lines)

    def __call__(self, line: int) -> int:
        if line > self._last or not self._lines:
            return line
        return max(line + self._shifts[self._lines[max(bisect_right(self._lines, line) - 1, 0)]], 1)

    def settle(self, cells: dict[int, list[int]], filled: Container[Position]) -> None:
        """Move a line that has no landmark with the next one, if its cells are found only there."""
        for line, others in sorted(cells.items()):
            after = bisect_right(self._lines, line)
            if line not in self._shifts and after < len(self._lines):
                here, there = self(line), line + self._shifts[self._lines[after]]
                if sum(((there, other) in filled) - ((here, other) in filled) for other in others) > 0:
                    self._shifts[line] = there - line
                    self._lines.insert(after, line)


def _in_order(places: dict[int, int]) -> list[tuple[int, int]]:
    """Return the longest run of landmarks that kept their order, which inserting and deleting both do."""
    ends: list[int] = []
    chains: list[list[tuple[int, int]]] = [[]]
    for line, now in sorted(places.items()):
        length = bisect_right(ends, now - 1)
        ends[length : length + 1] = [now]
        chains[length + 1 : length + 2] = [[*chains[length], (line, now)]]
    return chains[-1]


def _landmarks(sheet: Sheet, among: Container[str] | None = None) -> dict[str, Position]:
    """Return the texts and formulas that occur once. Only those `among` the template's need be looked for."""
    constants = sheet.constants() if sheet.formulas else sheet.stored
    marks = [(v, at) for at, v in constants.items() if type(v) is str and (among is None or v in among)]
    marks += [("=" + _SPELLING.sub("", f.text).upper(), (f.area.top, f.area.left)) for f in sheet.formulas]
    counts = Counter(mark for mark, _ in marks)
    return {mark: position for mark, position in marks if counts[mark] == 1}


def named_areas(template: Book, audited: Book) -> list[tuple[Area, Area]]:
    """Return each of the template's named ranges with what the name stands for now."""
    pairs = (
        (template.named_area(name.name), audited.named_area(name.name)) for name in template.names.values()
    )
    return [(old, new) for old, new in pairs if old and new]


def matched_sheets(template: Book, audited: Book) -> dict[str, str]:
    """Find each sheet by its defined names, or else by its own name, or else by what it holds."""
    found: dict[str, str] = {}
    votes = Counter((old.sheet, new.sheet) for old, new in named_areas(template, audited))
    for (old, new), _ in [*votes.most_common(), *(((name, name), 0) for name in template.sheets)]:
        if old not in found and new in audited.sheets and new not in found.values():
            found[old] = new
    for old in (name for name in template.sheets if name not in found):
        marks = _landmarks(template.sheets[old]).keys()
        others = (sheet for sheet in audited.sheets.values() if sheet.name not in found.values())
        shared, new = max(((len(marks & _landmarks(s).keys()), s.name) for s in others), default=(0, ""))
        if 2 * shared > len(marks):
            found[old] = new
    return found


def aligned(original: Sheet, sheet: Sheet, names: list[tuple[Area, Area]]) -> tuple[Shifts, Shifts]:
    """Return how a sheet's rows have moved, and its columns."""
    before = _landmarks(original)
    now = _landmarks(sheet, before)
    moves = [(position, now[mark], _CONTENT_WEIGHT) for mark, position in before.items() if mark in now]
    for old, new in names:
        if (old.sheet, new.sheet) == (original.name, sheet.name):
            corners = {
                ((old.top, old.left), (new.top, new.left)),
                ((old.bottom, old.right), (new.bottom, new.right)),
            }
            moves += [(*corner, _NAME_WEIGHT) for corner in sorted(corners)]
    rows = Shifts(((old[0], new[0], weight) for old, new, weight in moves), END_OF_SHEET)
    columns = Shifts(((old[1], new[1], weight) for old, new, weight in moves), LAST_COLUMN - 1)
    if any(old != new for old, new, _ in moves):
        filled = {*sheet.stored, *sheet.formula_cells()}
        by_row, by_column = defaultdict(list), defaultdict(list)
        for row, column in {*original.stored, *original.formula_cells()}:
            by_row[row].append(columns(column))
            by_column[column].append(rows(row))
        rows.settle(by_row, filled)
        columns.settle(by_column, {(column, row) for row, column in filled})
    return rows, columns
