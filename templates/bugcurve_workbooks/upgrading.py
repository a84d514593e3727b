"""Carrying an older workbook's inputs into today's format."""

from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module

from bugcurve.errors import BugcurveError
from bugcurve.form import FROM_EXAMPLE
from bugcurve.reports.example_values import ExampleValues
from bugcurve.reports.settings import Settings
from bugcurve.reports.tracker.option_cells import LINE, option_cells
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.words import quoted
from bugcurve.worksheet.cells import to_cell, to_grid
from bugcurve_workbooks.audit import audit
from bugcurve_workbooks.audit.blueprint import Blueprint, find_blueprint
from bugcurve_workbooks.audit.remarks import RemarkKind
from bugcurve_workbooks.designs import calculated, render_filled
from bugcurve_workbooks.designs.kit.inputs import as_rows, is_table
from bugcurve_workbooks.designs.kit.sheet import Constant, Rows
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, FORMAT_VERSIONS
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.misplaced_rows import rows_above_log
from bugcurve_workbooks.named_inputs import with_defects_names
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.xlsx.addresses import Area, Place, areas_of
from bugcurve_workbooks.xlsx.book import Book, read_book

_CHANGES = (
    RemarkKind.CHANGED_FORMULA,
    RemarkKind.CHANGED_CONSTANT,
    RemarkKind.CHANGED_LABEL,
    RemarkKind.CHANGED_CHART,
)


def upgrade(content: bytes, label: str) -> tuple[Recalculation, list[str]]:
    """Return the new workbook, and a line for each thing that stays behind in the old one."""
    content = with_defects_names(content, label)
    book = read_book(content, label)
    blueprint = find_blueprint(book)
    if blueprint is None:
        raise FileError(f"{label} is not one of Bugcurve's templates, so it has no format to upgrade.")
    if book.named_value(FORMAT_VERSION_NAME) == FORMAT_VERSIONS[blueprint.template]:
        raise FileError(f"{label} is in today's format for the {blueprint.template} already.")
    inputs = {name: _input_area(book, blueprint, name) for name in blueprint.inputs}
    typed: dict[str, Constant | Rows] = {
        name: book.stored(area.first) if blueprint.inputs[name].size == 1 else _rows(book, area)
        for name, area in inputs.items()
    }
    typed[FROM_EXAMPLE.name] = "yes" if _began_as_example(blueprint.template, typed) else None
    if book.defined(LINE):
        # The options on that line now have cells of their own. A line that is wrong stays, to be mended.
        with suppress(BugcurveError):
            typed |= option_cells(SavedTracker(content, label).settings.options, TrackerSettings.blank())
    changed = [
        f"{each.where}: a change to the template"
        for each in audit(content, label).findings
        if each.kind in _CHANGES
    ]
    left = [*_left_behind(book, blueprint, list(inputs.values())), *changed]
    return calculated(render_filled(blueprint.template, typed)), left


def _began_as_example(template: str, typed: dict[str, Constant | Rows]) -> bool:
    form = import_module(f"bugcurve.reports.{template}.form").FORM
    block = [[name, to_cell(value)] for name, value in typed.items() if not is_table(value)]
    tables = [to_grid([["heading"], *as_rows(typed.get(table.name, ()))]) for table in form.tables]
    return ExampleValues(Settings(form, block, tables)).began_so


def _input_area(book: Book, blueprint: Blueprint, name: str) -> Area:
    """Format 1's names begin below the headings, so a row inserted at the top lies outside them."""
    area, original = book.named_area(name), blueprint.inputs[name]
    if area is None:
        raise FileError(
            f"{book.package.label} has lost the name {name}. Copy its inputs into a new {blueprint.template}."
        )
    if name == "in_log" and (above := rows_above_log(book)):
        return area._replace(top=above[0].top)
    if blueprint.template != "tracker":
        return area._replace(top=min(area.top, blueprint.with_rows_above(original).top))
    return area


def _rows(book: Book, area: Area) -> Rows:
    rows = [[book.stored(Place(area.sheet, row, column)) for column in area.columns] for row in area.rows]
    while rows and not any(cell is not None for cell in rows[-1]):
        rows.pop()
    return rows


def _left_behind(book: Book, blueprint: Blueprint, inputs: list[Area]) -> Iterator[str]:
    ours = set(blueprint.sheets.values())
    yield from (f"Your sheet {quoted(name)}" for name in book.tabs if name not in ours)
    for name in (name for name in book.sheets if name in ours and name != blueprint.sheets.get("Saved")):
        sheet = book.sheets[name]
        places = {Place(name, *at) for at in (*sheet.stored, *sheet.formula_cells())} - blueprint.occupied
        own = (place for place in places if not any(area.holds(place) for area in inputs))
        yield from (f"{area}: your own cells" for area in areas_of(sorted(own)))
        formulas = (f.area for f in sheet.formulas if any(f.area.meets(area) for area in inputs))
        yield from (f"{area}: a formula in an input, of which only the value was kept" for area in formulas)
    for defined in book.names.values():
        if not blueprint.book.defined(defined.name):
            yield f"Your name {quoted(defined.name)}"
    for word, what in (("comments", "Notes on cells"), ("/media/", "Pictures"), ("vbaproject", "Macros")):
        if any(word in part.lower() for part in book.package.parts):
            yield what
