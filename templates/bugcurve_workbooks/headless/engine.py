"""One run of the engine over a workbook.

An array formula is calculated once, on a sheet of its own, and each cell of its block picks its part.
The engine's own spills are not used: it calculates their readers too early, and cannot pad a block. Of a
large block, the engine gets only the cells that formulas read as cells.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import formualizer

from bugcurve.words import quoted
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import LIVE_BLOCK_NAME, LIVE_NAME
from bugcurve_workbooks.headless.callbacks import AddIn, Callbacks
from bugcurve_workbooks.headless.dependents import swept_reads
from bugcurve_workbooks.headless.engine_values import (
    MOST_HELD_CELLS,
    UnsupportedError,
    from_engine,
    to_engine,
)
from bugcurve_workbooks.headless.loading import PlainSheet, load_engine
from bugcurve_workbooks.headless.translation.layout import ArraySheet
from bugcurve_workbooks.headless.translation.terms import Translation
from bugcurve_workbooks.headless.translation.translate import Translator
from bugcurve_workbooks.xlsx.addresses import Area, Place, Position, areas_of
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.sheets import MOST_CHARACTERS, TOO_MUCH_TEXT
from bugcurve_workbooks.xlsx.values import Value, identical

Cells = dict[str, dict[Position, Value]]


class Run:
    """It calculates `formulas`, and every other cell has its value from `constants`.

    `refused` has the reason for each formula that could not be given to the engine. `mirror` is a block to
    calculate first and a block to copy it to, which spares calculating the readers of the copy twice.
    `changed` has the constants that so differ from the file's. Given a template's `live` block, it leaves out
    the `idle_branches`, and its results are of use only if none of them was needed.
    """

    def __init__(
        self,
        book: Book,
        formulas: list[Formula],
        constants: Cells,
        add_in: AddIn | None,
        mirror: tuple[Area, Area] | None = None,
        live: Area | None = None,
    ) -> None:
        self._book, self.constants = book, constants
        self._layout = layout = ArraySheet(book, formulas, live)
        self.sites = layout.sites
        self._characters = 0
        self.translations: dict[Formula, Translation] = {}
        self.refused: dict[Formula, str] = {}
        self.callbacks = Callbacks(self.sites, add_in, constants, dates_from_1904=book.dates_from_1904)
        for formula in formulas:
            self._translate(formula)
        # The engine may calculate more than it is asked for. So a template's checks, which read the copy and
        # can be slow, wait until this cell is filled.
        self._copied = Area(layout.extra_sheet, 2, 2, 2, 2)
        self._waiting = layout.working_sheets - {mirror[0].sheet} if mirror else set()
        sheets = self._plain_sheets()
        # Calculating this one cell calculates all of the block.
        trigger = Area(layout.extra_sheet, 1, 2, 1, 2)
        if mirror:
            sheets[trigger.sheet].formulas.append((trigger, f"COUNTA({mirror[0].written})"))
        with self._engine_faults_explained():
            self._engine = load_engine(sheets, dates_from_1904=book.dates_from_1904)
        self.callbacks.register(self._engine)
        self.changed: dict[Place, Value] = {}
        if mirror:
            self._evaluate(trigger.first)
            self._engine.set_value(*self._copied.first, 1.0)
        self.change(self.differences(*mirror) if mirror else {})

    def differences(self, source: Area, copy: Area) -> dict[Place, Value]:
        """Return the source's value for each cell of the copy that the file has otherwise."""
        stored = self._book.sheets[copy.sheet].stored
        return {
            Place(copy.sheet, row, column): value
            for row, cells in zip(copy.rows, self._raw(source), strict=True)
            for column, cell in enumerate(cells, copy.left)
            if ((cell != "" and cell is not None) or (row, column) in stored)
            and not identical(value := None if cell == "" else from_engine(cell), stored.get((row, column)))
        }

    def _raw(self, area: Area) -> list[list[Any]]:
        if block := self._layout.block_around(area):
            return self._part(block, area)
        rows = self._engine.sheet(area.sheet).get_values(formualizer.RangeAddress(*area))
        for block in self._layout.large_blocks[area.sheet]:
            if part := block.area.overlap(area):
                start = part.left - area.left
                for row, cells in zip(part.rows, self._part(block, part), strict=True):
                    rows[row - area.top][start : start + part.width] = cells
        return rows

    def _part(self, block: Formula, part: Area) -> list[list[Any]]:
        holder, corner = self._layout.holder(block), block.area
        place = (part.top - corner.top, part.left - corner.left, part.height, part.width)
        return self.callbacks.slice(self._engine.get_value(*holder.first), holder.top, *place)

    def read(self, area: Area) -> list[list[Value]]:
        return [[from_engine(cell) for cell in row] for row in self._raw(area)]

    @cached_property
    def results(self) -> dict[Formula, list[Value]]:
        """The values of each formula's cells, row by row. A formula that reads an empty cell gives 0."""
        return {
            formula: [
                cell if type(cell) is str else 0.0 if cell is None else from_engine(cell)
                for row in self._raw(formula.area)
                for cell in row
            ]
            for formula in self.translations
        }

    def array(self, formula: Formula) -> list[list[Value]]:
        """Return an array formula's whole result, before it is fitted to the block."""
        holder = self._layout.holder(formula)
        held, number = self._engine.get_value(*holder.first), holder.top
        rows: list[list[Any]] = [[held]] if isinstance(held, dict) else self.callbacks.arrays[number]
        return [[from_engine(cell) for cell in row] for row in rows]

    def change(self, constants: Mapping[Place, Value]) -> None:
        """Calculate with these constants in place of the file's, undoing any earlier change."""
        values = {place: self._book.stored(place) for place in self.changed} | dict(constants)
        for area in areas_of(values):
            rows = [[to_engine(values[Place(area.sheet, r, c)]) for c in area.columns] for r in area.rows]
            self._engine.set_values_batch(*area.first, rows)
        self.changed = dict(constants)
        self._evaluate()
        vars(self).pop("results", None)

    def _evaluate(self, only: Place | None = None) -> None:
        with self._engine_faults_explained():
            self.callbacks.evaluate(self._engine, only)

    @contextmanager
    def _engine_faults_explained(self) -> Iterator[None]:
        try:
            yield
        except MemoryError:
            raise self._book.too_large(f"{MOST_HELD_CELLS:,} cells in the results of its formulas") from None
        except (formualizer.ExcelEvaluationError, OSError) as error:
            raise FileError(
                f"{self._book.package.label} could not be calculated: the formula engine stopped with "
                f"{quoted(str(error), 200)}. Recalculate it in a spreadsheet that has the add-in."
            ) from None

    def _translate(self, formula: Formula) -> None:
        try:
            self.translations[formula] = Translator(self._layout, formula).translate()
        except UnsupportedError as why:
            self.refused[formula] = str(why)
            self.translations[formula] = Translation("#N/A")
        self._characters += len(self.translations[formula].text)
        if self._characters > MOST_CHARACTERS:
            raise self._book.too_large(TOO_MUCH_TEXT)

    def _plain_sheets(self) -> dict[str, PlainSheet]:
        reads: defaultdict[str, set[Area]] = defaultdict(set)
        for formula, translation in self.translations.items():
            for area in swept_reads(formula, set(translation.reads) - translation.sliced):
                reads[area.sheet].add(area)
        copied = [area for area in map(self._book.named_area, (LIVE_BLOCK_NAME, LIVE_NAME)) if area]
        sheets = {
            name: PlainSheet(_within(constants, [*reads[name], *(a for a in copied if a.sheet == name)]))
            for name, constants in self.constants.items()
        }
        sheets[self._layout.extra_sheet] = PlainSheet(
            formulas=[
                (cell, f"BC_KEEP({cell.top},{area.written})") for area, cell in self._layout.keepers.items()
            ]
        )
        sheets[self._layout.extra_sheet].formulas += [
            (cell, text) for text, cell in self._layout.shared.items()
        ]
        for formula, translation in self.translations.items():
            for area, text in self._cells(formula, translation.text, reads[formula.area.sheet]):
                sheets[area.sheet].formulas.append((area, text))
        return sheets

    def _cells(self, formula: Formula, text: str, reads: set[Area]) -> Iterator[tuple[Area, str]]:
        area = formula.area
        if formula.entry is EntryMode.PLAIN:
            yield area, text
            return
        holder = self._layout.holder(formula)
        # An argument that may be a range is calculated twice: once to find that it is not one.
        sign = "+" if text.startswith(("IF(", "CHOOSE(")) else ""
        held = f"BC_HOLD({holder.top},{sign}{text})"
        yield holder, f"IF({self._copied.written}=1,{held},0)" if area.sheet in self._waiting else held
        needed = [] if formula.entry is EntryMode.NAME else [area]
        if formula in self._layout.large_blocks[area.sheet]:
            # The first cell is there so that calculating a range round the block calculates the block.
            needed = [
                area._replace(bottom=area.top, right=area.left),
                *filter(None, map(area.overlap, reads)),
            ]
        for column in area.columns:
            pick = f"BC_PICK({holder.written},{holder.top},ROW()-{area.top},{column - area.left})"
            for top, bottom in _joined((part.top, part.bottom) for part in needed if column in part.columns):
                yield Area(area.sheet, top, column, bottom, column), pick


def _joined(runs: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
    """Join the runs of rows that overlap or touch."""
    joined: list[tuple[int, int]] = []
    for top, bottom in sorted(runs):
        if joined and top <= joined[-1][1] + 1:
            top, above = joined.pop()
            bottom = max(bottom, above)
        joined.append((top, bottom))
    return joined


def _within(constants: dict[Position, Value], areas: list[Area]) -> dict[Position, Value]:
    """Leave out most of the cells that nothing reads, because loading them takes time."""
    if not areas:
        return {}
    columns = {
        column for left, right in {(a.left, a.right) for a in areas} for column in range(left, right + 1)
    }
    rows = range(min(area.top for area in areas), max(area.bottom for area in areas) + 1)
    return {at: value for at, value in constants.items() if at[1] in columns and at[0] in rows}
