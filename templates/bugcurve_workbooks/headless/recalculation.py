"""Recalculating a workbook, and what came of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bugcurve.worksheet.cells import Result
from bugcurve_workbooks.headless.callbacks import AddIn
from bugcurve_workbooks.headless.charts import patched_charts
from bugcurve_workbooks.headless.dependents import swept_reads
from bugcurve_workbooks.headless.engine import Run
from bugcurve_workbooks.headless.engine_values import STORABLE_ERRORS, UnsupportedError, as_rows
from bugcurve_workbooks.headless.lookup import Values
from bugcurve_workbooks.headless.refusals import DEPENDS, unevaluated_cells
from bugcurve_workbooks.headless.saved import saved_blocks, why_not_live
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.headless.spills import run_until_spills_fit
from bugcurve_workbooks.released import TODAY, Release, functions_of
from bugcurve_workbooks.xlsx.addresses import Area, Place, Position, areas_of
from bugcurve_workbooks.xlsx.book import Book, DefinedName
from bugcurve_workbooks.xlsx.collector import collector_paused
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.patch import patched_sheet
from bugcurve_workbooks.xlsx.values import ErrorValue, Value, identical

_LAST_DIGIT = 1e-14


@dataclass(frozen=True)
class Call:
    """A call to a worksheet function. A failed one has an error `code` and a `reason`.

    It is `handled` if the formula's own result is no error, as under IFERROR.
    """

    cell: str
    function: str
    arguments: tuple[Any, ...]
    result: Result
    code: str | None
    reason: str | None
    handled: bool


@dataclass(frozen=True)
class Unevaluated:
    """A cell that keeps its stored value. `why` completes "not calculated, because"."""

    cell: str
    why: str


class Recalculation:
    """A calculated workbook. `not_saved` is the reason why a template's Saved could not be refreshed.

    `stale_saved` has the live value of each cell of Saved that differed from it. `translations` has the
    formulas that were in the `scope`, and `reasons` those of their cells that could not be calculated.
    `release` is the Bugcurve whose functions are called, and None stands for a spreadsheet without one.
    """

    @collector_paused()
    def __init__(
        self, book: Book, scope: Scope, *, refresh_saved: bool = True, release: Release | None = TODAY
    ) -> None:
        self.book, self.scope, self.release = book, scope, release
        self._add_in = AddIn(functions_of(release)) if release else None
        self.not_saved: str | None = None
        self.stale_saved: dict[Place, Value] = {}
        try:
            blocks = saved_blocks(book)
        except UnsupportedError as why:
            blocks, self.not_saved = None, str(why)
        live = blocks[0] if blocks and release else None
        run = run_until_spills_fit(book, scope, self._add_in, blocks if refresh_saved else None, live)
        self.reasons = unevaluated_cells(run)
        if blocks:
            self.not_saved = why_not_live(book, run, blocks[0], self.reasons)
            self.stale_saved = {} if self.not_saved else run.differences(*blocks)
        refreshed = self.stale_saved if refresh_saved else {}
        if refreshed != run.changed:
            run.change(refreshed)
            self.reasons = unevaluated_cells(run)
        self.translations = run.translations
        self._cells = self._gather(run, refreshed)
        self.values = Values(book, self._cells, self._named, self.reasons)
        self.calls = self._calls(run)
        self.cut_short = _cut_short(run)

    @property
    def failed_calls(self) -> list[Call]:
        return [call for call in self.calls if call.code]

    @property
    def unevaluated(self) -> list[Unevaluated]:
        return [Unevaluated(str(place), why) for place, why in self.reasons.items()]

    @cached_property
    @collector_paused()
    def content(self) -> bytes:
        """The file, with its stored values and chart caches brought up to date."""
        parts = patched_charts(self.book, self.values, None if self.scope.is_everything else self._touched())
        for name, sheet in self.book.sheets.items():
            if part := patched_sheet(self.book.package, sheet, self._cells[name]):
                parts[sheet.part] = part
        return self.book.package.rezipped(parts)

    @cached_property
    def _formulas(self) -> dict[Place, Formula]:
        return {place: formula for formula in self.translations for place in formula.area.places()}

    @cached_property
    def calculated(self) -> set[Place]:
        return self._formulas.keys() - self.reasons.keys()

    @property
    def calculated_count(self) -> int:
        return sum(formula.area.size for formula in self.translations) - len(self.reasons)

    def formula_at(self, place: Place) -> Formula | None:
        return self._formulas.get(place)

    @property
    def kept(self) -> int:
        """How many formula cells were left to the spreadsheet."""
        return sum(f.area.size for f in self.book.formulas) - sum(f.area.size for f in self.translations)

    @property
    def overwritten(self) -> list[Place]:
        """The formula cells that had a stored value, and now have another."""
        pairs = ((place, self.book.stored(place)) for place in self.calculated)
        return sorted(p for p, old in pairs if old is not None and not identical(old, self.values.at(p)))

    def _touched(self) -> list[Area]:
        former = (area for sheet in self.book.sheets.values() for area in sheet.former_areas.values())
        return [
            *(formula.area for formula in self.translations),
            *former,
            *areas_of(self.stale_saved),
            *self.scope.changed,
        ]

    def _gather(self, run: Run, refreshed: dict[Place, Value]) -> dict[str, dict[Position, Value]]:
        changing = {place.sheet for place in refreshed} | {formula.area.sheet for formula in run.results}
        cells = {name: dict(each) if name in changing else each for name, each in run.constants.items()}
        for formula, values in run.results.items():
            stored, found = self.book.sheets[formula.area.sheet].stored, cells[formula.area.sheet]
            for position, value in zip(formula.area.positions(), values, strict=True):
                # A spreadsheet's last digit is as good as ours.
                if type(value) is float and type(old := stored.get(position)) is float:
                    found[position] = old if abs(old - value) <= _LAST_DIGIT * abs(old) else value
                else:
                    found[position] = value
        for place, value in (refreshed | {place: self.book.stored(place) for place in self.reasons}).items():
            if value is None:
                cells[place.sheet].pop(place[1:], None)
            else:
                cells[place.sheet][place[1:]] = value
        return cells

    def _named(self, name: DefinedName) -> list[list[Value]] | str:
        """Calculate a name's formula from the finished cells. Most are never asked for."""
        corner = Area(name.sheet or next(iter(self.book.sheets)), 1, 1, 1, 1)
        formula = Formula(corner, name.text, EntryMode.NAME)
        run = Run(self.book, [formula], self._cells, self._add_in)
        return self._why_not(run, formula) or run.array(formula)

    def _why_not(self, run: Run, formula: Formula) -> str | None:
        if formula in run.refused:
            return run.refused[formula]
        reads = swept_reads(formula, run.translations[formula].reads)
        reasons = [
            *run.callbacks.unsupported.get(formula, {}).values(),
            *(f"{DEPENDS}{place}" for place in self.reasons if any(area.holds(place) for area in reads)),
            *(
                "the formula engine cannot calculate it"
                for e in _errors(run.array(formula)) - STORABLE_ERRORS
            ),
        ]
        return reasons[0] if reasons else None

    def _calls(self, run: Run) -> list[Call]:
        order = {name: index for index, name in enumerate(self.book.sheets)}
        found = []
        for (number, row), answer in run.callbacks.answers.items():
            site, error = run.sites[number], answer.outcome.error
            place = site.formula.area.first._replace(row=row)
            if place in self.reasons:
                continue
            is_plain = site.formula.entry is EntryMode.PLAIN
            handled = bool(error) and not _errors(
                [[self.values.at(place)]] if is_plain else run.array(site.formula)
            )
            code, reason = (error.code, str(error)) if error else (None, None)
            call = Call(
                str(place), site.function, answer.arguments, answer.outcome.cells, code, reason, handled
            )
            found.append(((order[place.sheet], place.row, place.column, number), call))
        return [call for _, call in sorted(found, key=lambda pair: pair[0])]


def _cut_short(run: Run) -> list[Place]:
    """Return the plain formulas that are a call giving several cells, of which they show the first."""
    places = []
    for (number, row), answer in run.callbacks.answers.items():
        formula, rows = run.sites[number].formula, as_rows(answer.outcome.cells)
        text = run.translations[formula].text.replace("@(IFERROR(", "@(", 1)
        if (
            text.startswith(f"@(BC_CALL({number},")
            and not answer.outcome.error
            and len(rows) * len(rows[0]) > 1
        ):
            places.append(formula.area.first._replace(row=row))
    return places


def _errors(rows: list[list[Value]]) -> set[str]:
    return {cell for row in rows for cell in row if isinstance(cell, ErrorValue)}
