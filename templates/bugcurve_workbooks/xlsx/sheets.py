"""Reading one worksheet's cells from its XML."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, time
from itertools import repeat

from bugcurve.worksheet.cells import DAYS_TO_1904, to_cell
from bugcurve_workbooks.xlsx.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Position,
    cell_name,
    column_number,
    parse_reference,
)
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula, copied
from bugcurve_workbooks.xlsx.package import Element
from bugcurve_workbooks.xlsx.plain_rows import MARK, PlainRow
from bugcurve_workbooks.xlsx.values import ErrorValue, Value, unescaped

TRUE_WORDS, FALSE_WORDS = ("1", "true"), ("0", "false")
# A file holds a shared string or formula once, but each cell that uses it takes memory.
MOST_CHARACTERS = 50_000_000
TOO_MUCH_TEXT = f"{MOST_CHARACTERS:,} characters of text and formulas"
# In an array formula of this many cells that starts with text, a cell without a stored value is empty text.
LONG_BLOCK = 1000


@dataclass(eq=False)
class Sheet:
    """`stored` has every value in the file: the constants, and the last results of the formulas.

    `root` is the sheet's XML, emptied of its cells once they are read. `styles` has the style number of
    each cell that the file lists, by row and then column, and rows that are alike may share one mapping.
    `heights` has the heights that rows state, and `corner` the last row and the last column with a value.
    """

    name: str
    part: str
    root: Element
    stored: dict[Position, Value] = field(default_factory=dict)
    formulas: list[Formula] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    styles: dict[int, dict[int, str | None]] = field(default_factory=dict)
    heights: dict[int, str] = field(default_factory=dict)
    corner: Position = (1, 1)
    # The areas that spilling formulas have in the file, where their results have since changed size.
    former_areas: dict[Formula, Area] = field(default_factory=dict)

    def formula_cells(self) -> dict[Position, Formula]:
        cells: dict[Position, Formula] = {}
        for formula in self.formulas:
            cells.update(zip(formula.area.positions(), repeat(formula)))
        return cells

    def constants(self) -> dict[Position, Value]:
        return self.stored_without(self.formulas)

    def stored_without(self, formulas: Iterable[Formula]) -> dict[Position, Value]:
        constants = dict(self.stored)
        for area in (*self.former_areas.values(), *(formula.area for formula in formulas)):
            deque(map(constants.pop, area.positions(), repeat(None)), maxlen=0)
        return constants

    def long_blocks(self) -> list[Area]:
        """Return the areas of the long array formulas, whose empty texts a file need not list."""
        fixed = (formula.area for formula in self.formulas if formula.entry is EntryMode.FIXED_ARRAY)
        return [area for area in fixed if area.size >= LONG_BLOCK]

    def resize(self, formula: Formula, area: Area) -> None:
        self.former_areas.setdefault(formula, formula.area)
        formula.area = area

    def merged_areas(self) -> list[Area]:
        merges = self.root.iterfind("{*}mergeCells/{*}mergeCell")
        return [self.area(merge.get("ref", "")) for merge in merges]

    def area(self, text: str) -> Area:
        reference = parse_reference(text, self.name)
        if reference is None:
            raise ValueError(text)
        return reference.area


def namespace_of(root: Element) -> str:
    """Return the start of each tag, which differs between the strict and the usual file format."""
    return root.tag[: root.tag.find("}") + 1]


def rich_text(element: Element) -> str:
    """Join a string's runs, leaving out any phonetic guide."""
    if len(element) == 1 and element[0].tag == namespace_of(element) + "t":
        return unescaped(element[0].text or "")
    runs = (*element.iterfind("{*}t"), *element.iterfind("{*}r/{*}t"))
    return unescaped("".join(run.text or "" for run in runs))


def walk(root: Element) -> Iterator[tuple[int, Element, dict[int, Element]]]:
    """Give each row's number, its element, and its cells by column. A bad address raises ValueError."""
    namespace, seen, row = namespace_of(root), set(), 0
    for line in root.iterfind(f"{namespace}sheetData/{namespace}row"):
        row, column = int(line.get("r") or row + 1), 0
        if not 1 <= row <= LAST_ROW or row in seen:
            raise ValueError(f"row {row}")
        seen.add(row)
        cells: dict[int, Element] = {}
        for cell in line.iterchildren(f"{namespace}c"):
            name = cell.get("r")
            column = column_number(name.rstrip("0123456789")[:4]) if name else column + 1
            if not 1 <= column <= LAST_COLUMN or column in cells:
                raise ValueError(name)
            cells[column] = cell
        yield row, line, cells


def read_cells(
    sheet: Sheet,
    plain: Mapping[str | None, PlainRow],
    strings: list[str],
    room: int,
    *,
    dates_from_1904: bool,
) -> int:
    """Fill in a sheet from its XML and the `plain` rows that were taken out of it, and count its characters.

    More than `room` of them raises OverflowError. A malformed cell raises ValueError, with its name.
    """
    formula_tag, value_tag, text_tag = (namespace_of(sheet.root) + tag for tag in ("f", "v", "is"))
    formulas, stored = _FormulaReader(sheet, room), sheet.stored
    bottom = right = 1
    for row, line, cells in walk(sheet.root):
        column = 1
        try:
            if height := line.get("ht"):
                sheet.heights[row] = height
            if line.get("hidden") in TRUE_WORDS or float(height or 1) == 0:
                sheet.hidden_rows.add(row)
            taken = plain.get(line.get(MARK))
            sheet.styles[row] = taken.styles if taken else {at: cell.get("s") for at, cell in cells.items()}
            if taken:
                stored.update(zip(zip(repeat(row), taken.columns), taken.values, strict=True))
            for column, cell in cells.items():
                for child in cell:
                    tag = child.tag
                    if tag == formula_tag:
                        formulas.add(row, column, child, cell)
                    elif tag == value_tag:
                        value = _value(child.text, cell.get("t"), strings, dates_from_1904)
                        if value is not None:
                            stored[row, column] = value
                    elif tag == text_tag:
                        stored[row, column] = rich_text(child)
        except (ValueError, LookupError):
            raise ValueError(cell_name(row, column)) from None
        filled = taken.columns if taken else [column for column in cells if (row, column) in stored]
        if filled:
            bottom, right = max(bottom, row), max(right, *filled)
        # Parsed cells take far more memory than their values.
        cells.clear()
        line.clear()
    sheet.corner = bottom, right
    formulas.finish()
    formulas.count(sum([len(value) for value in stored.values() if type(value) is str]))
    return room - formulas.room


def _value(text: str | None, kind: str | None, strings: list[str], dates_from_1904: bool) -> Value:
    if kind == "str":
        return unescaped(text) if text else ""
    if not text:
        return None
    if kind is None or kind == "n":
        number = float(text)
        return number if math.isfinite(number) else ErrorValue("#NUM!")
    if kind == "s":
        return strings[int(text)]
    if kind == "b":
        return text in TRUE_WORDS
    if kind == "d":
        if text[2:3] == ":":
            return to_cell(time.fromisoformat(text))
        return float(to_cell(datetime.fromisoformat(text)) or 0) - DAYS_TO_1904 * dates_from_1904
    return ErrorValue(text) if kind == "e" else unescaped(text)


class _FormulaReader:
    """Gathers formulas row by row, joining each to the run above it if it is a copy."""

    def __init__(self, sheet: Sheet, room: int) -> None:
        self._sheet, self.room = sheet, room
        self._shared: dict[str | None, tuple[int, int, str]] = {}
        # For each column: the latest run, and the shared formula that its last cell used.
        self._latest: dict[int, tuple[Formula, str | None]] = {}
        self._last_rows: dict[Formula, int] = {}

    def add(self, row: int, column: int, element: Element, cell: Element) -> None:
        text, kind, shared_id = element.text or "", element.get("t"), None
        if kind in ("array", "dataTable"):
            entry = EntryMode.SPILLING if cell.get("cm") else EntryMode.FIXED_ARRAY
            area = self._sheet.area(element.get("ref") or cell_name(row, column))
            if (area.top, area.left) != (row, column):
                raise ValueError
            self._sheet.formulas.append(
                Formula(area, text, entry if kind == "array" else EntryMode.DATA_TABLE)
            )
            return
        if kind == "shared":
            shared_id = element.get("si")
            if text:
                self._shared[shared_id] = (row, column, text)
        elif not text:
            return
        run, run_id = self._latest.get(column, (None, None))
        if run is not None and self._last_rows[run] != row - 1:
            run = None
        if not text and (run is None or run_id != shared_id):
            first_row, first_column, first_text = self._shared[shared_id]
            text = copied(first_text, row - first_row, column - first_column)
        if run is None or (text and not run.reads_as(text, row)):
            run = Formula(Area(self._sheet.name, row, column, row, column), text)
            self._sheet.formulas.append(run)
            self.count(len(text))
        self._latest[column] = (run, shared_id)
        self._last_rows[run] = row

    def count(self, characters: int) -> None:
        self.room -= characters
        if self.room < 0:
            raise OverflowError

    def finish(self) -> None:
        for run, row in self._last_rows.items():
            run.area = run.area._replace(bottom=row)
