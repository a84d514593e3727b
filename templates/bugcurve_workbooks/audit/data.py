"""Data that a reader of the workbook would take differently from its formulas."""

import re
from collections.abc import Iterable, Iterator

from bugcurve.words import listed
from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.format import FORMAT_VERSION_NAME
from bugcurve_workbooks.headless.dependents import swept_reads
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.misplaced_rows import rows_above_log
from bugcurve_workbooks.xlsx.addresses import LAST_ROW, Area, Place
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.values import Value

_NUMBER = re.compile(r"'?[-+−]?[.,]?\d[\d.,\s]{0,40}(?:[eE][-+]?\d+)?\s?%?")
_LOG = "in_log"


def template_data(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    """Check a template's input cells."""
    book = result.book
    numeric = [area for area in blueprint.numeric_areas if area.sheet in book.sheets]
    yield from _numbers_as_text(cell for area in numeric for cell in _filled(book, area))
    if above := rows_above_log(book):
        yield Remark(RemarkKind.OUTSIDE_RANGE, *above)
    if (defects := book.named_area("in_defects")) and defects.sheet in book.sheets:
        yield from _hidden_defects(book, defects)
    inputs = [blueprint.area(area) for area in blueprint.inputs.values()]
    for (name, original), area in zip(blueprint.inputs.items(), inputs, strict=True):
        if (
            original.sheet not in blueprint.sheets
            or original.height == 1
            or not any(area.meets(column) for column in numeric)
        ):
            continue
        yield from _hidden_rows(book, [area])
        if book.named_value(FORMAT_VERSION_NAME) != 1:
            # Later formats read from the heading down, and themselves refuse what lies below.
            continue
        # Workings has room for the table as it was built, however many rows were inserted since.
        room = area._replace(bottom=min(area.bottom, area.top + original.height - 1))
        others = [other for other in inputs if other != area]
        for place, value in _filled(book, _surroundings(area, blueprint, others)):
            if (
                not room.holds(place)
                and not (above and above[0].holds(place))
                and (name == _LOG or isinstance(value, float))
            ):
                yield _outside(place, value, room)


def _hidden_defects(book: Book, area: Area) -> Iterator[Remark]:
    """Filtering the export for a look is ordinary, so this is one notice, and no finding."""
    sheet = book.sheets[area.sheet]
    if rows := sorted({row for row, _ in sheet.stored} & sheet.hidden_rows) if sheet.hidden_rows else []:
        message = (
            f"These rows are hidden or filtered out, but are read like any other: {listed(map(str, rows))}."
        )
        yield Remark(RemarkKind.HIDDEN_ROW, Place(area.sheet, rows[0], area.left), message).as_notice()


def _surroundings(area: Area, blueprint: Blueprint, others: list[Area]) -> Area:
    """Stretch a table up and down as far as the template's next cells."""
    rows = [p.row for p in blueprint.occupied if p.sheet == area.sheet and p.column in area.columns]
    column = area._replace(top=1, bottom=LAST_ROW)
    rows += [row for other in others if other.meets(column) for row in (other.top, other.bottom)]
    above = max((row for row in rows if row < area.top), default=0)
    below = min((row for row in rows if row > area.bottom), default=LAST_ROW + 1)
    return area._replace(top=above + 1, bottom=below - 1)


def free_data(result: Recalculation, blueprint: Blueprint | None) -> Iterator[Remark]:
    """Check the ranges that calls read, on the sheets that are the user's own."""
    book = result.book
    template_sheets = set(blueprint.sheets.values()) if blueprint else set()
    calls = {
        formula: t
        for formula, t in result.translations.items()
        if t.calls_add_in and formula.area.sheet not in template_sheets
    }
    logs = sorted({area for formula, t in calls.items() for area in swept_reads(formula, t.logs)})
    failed = {call.cell for call in result.failed_calls}
    for formula, translation in calls.items():
        has_failed = bool(failed) and any(str(place) in failed for place in formula.area.places())
        for area in swept_reads(formula, translation.reads):
            cells = _filled(book, area)
            # In a column of names, such as operations, a name may well be made of digits.
            numeric = {place.column for place, value in cells if isinstance(value, float)}
            yield from _numbers_as_text(cell for cell in cells if has_failed or cell[0].column in numeric)
    yield from _hidden_rows(book, logs)
    for area in logs:
        sheet, row = book.sheets[area.sheet], area.bottom + 1
        # A total is a formula, and another call may read the longer log.
        taken = [*logs, *(formula.area for formula in sheet.formulas)]
        while isinstance(sheet.stored.get((row, area.left)), float):
            line = area._replace(top=row, bottom=row)
            if any(line.meets(other) for other in taken):
                break
            yield from (_outside(place, value, area) for place, value in _filled(book, line))
            row += 1


def _filled(book: Book, area: Area) -> list[tuple[Place, Value]]:
    """Return the cells of an area that hold something."""
    sheet = book.sheets[area.sheet]
    positions = area.positions() if area.size < len(sheet.stored) else sheet.stored
    cells = ((Place(area.sheet, *position), sheet.stored.get(position)) for position in positions)
    return [(place, value) for place, value in cells if value not in (None, "") and area.holds(place)]


def _numbers_as_text(cells: Iterable[tuple[Place, Value]]) -> Iterator[Remark]:
    for place, value in cells:
        if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
            yield Remark(
                RemarkKind.NUMBER_AS_TEXT,
                place,
                f"{shown(value)} is text. Enter it again as a number.",
                value,
            )


def _hidden_rows(book: Book, areas: list[Area]) -> Iterator[Remark]:
    for area in areas:
        for row in sorted(row for row in book.sheets[area.sheet].hidden_rows if row in area.rows):
            cells = _filled(book, area._replace(top=row, bottom=row))
            if cells:
                values = ", ".join(shown(value) for _, value in cells)
                yield Remark(
                    RemarkKind.HIDDEN_ROW,
                    cells[0][0],
                    f"Row {row} is hidden or filtered out, but counts: {values}.",
                )


def _outside(place: Place, value: Value, area: Area) -> Remark:
    return Remark(RemarkKind.OUTSIDE_RANGE, place, f"{shown(value)} lies outside {area}.", value)
