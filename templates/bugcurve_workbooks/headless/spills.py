"""Fitting the blocks of spilling formulas to their results."""

from bugcurve_workbooks.headless.callbacks import AddIn
from bugcurve_workbooks.headless.engine import Run
from bugcurve_workbooks.headless.refusals import unevaluated_cells
from bugcurve_workbooks.headless.saved import why_not_live
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from bugcurve_workbooks.xlsx.book import Book, check_size
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.sheets import Sheet

# A spill whose size depends on another's takes one more run.
MOST_RUNS = 12


def run_until_spills_fit(
    book: Book, scope: Scope, add_in: AddIn | None, mirror: tuple[Area, Area] | None, live: Area | None
) -> Run:
    """Run the engine again until each spill has the block that it needs. The formulas' areas are changed.

    Given a template's `live` block, the first run leaves out the branches that it should not need.
    """
    runs = 0
    while True:
        formulas = scope.formulas()
        constants = {
            # A sheet of data alone may be long, so its cells are not copied.
            name: sheet.stored_without(f for f in formulas if f.area.sheet == name)
            if sheet.formulas
            else sheet.stored
            for name, sheet in book.sheets.items()
        }
        run = Run(book, formulas, constants, add_in, mirror, live)
        if live and (run.callbacks.needs_more or why_not_live(book, run, live, unevaluated_cells(run))):
            live = None
            continue
        runs += 1
        spills = [formula for formula in formulas if formula.entry is EntryMode.SPILLING]
        if not spills:
            return run
        unevaluated = unevaluated_cells(run)
        resized = False
        for formula in spills:
            sheet = book.sheets[formula.area.sheet]
            original = sheet.former_areas.get(formula, formula.area)
            needed = original if formula.area.first in unevaluated else _needed(formula, run)
            if needed == formula.area:
                continue
            if runs >= MOST_RUNS:
                run.refused[formula] = "the size of its result does not settle"
            elif not _has_room(book, sheet, formula, needed):
                run.refused[formula] = f"its result needs {needed.a1}, and other cells are in the way"
            else:
                sheet.resize(formula, needed)
                resized = True
        if not resized:
            return run
        check_size(book)


def _needed(formula: Formula, run: Run) -> Area:
    rows, area = run.array(formula), formula.area
    return area._replace(bottom=area.top + len(rows) - 1, right=area.left + len(rows[0]) - 1)


def _has_room(book: Book, sheet: Sheet, formula: Formula, needed: Area) -> bool:
    if needed.bottom > LAST_ROW or needed.right > LAST_COLUMN:
        return False
    taken = [other.area for other in sheet.formulas if other is not formula]
    taken += [*sheet.merged_areas(), *(table.area for table in book.tables.values())]
    if needed.size > 1 and any(needed.meets(area) for area in taken):
        return False
    return sheet.constants().keys().isdisjoint(needed.positions())
