"""Comparing a workbook with its template: sheets, names, formulas, constants and published factors."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, filterfalse

from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.meaning import meaning
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.audit.results import agree
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, PRODUCT_VERSION_NAME, SAVED_BLOCK_NAME
from bugcurve_workbooks.headless.dependents import swept_reads
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.xlsx.addresses import Area, Place, Position
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.sheets import Sheet

_PUBLISHED = "in_published_"
_SAME_NUMBER = 1e-12
# Two labels of format 1 end so where the workbook was made with its example.
_MADE_UP = re.compile(r" The example's (numbers|results) are made up\.$")


def changed_structure(book: Book, blueprint: Blueprint) -> Iterator[Remark]:
    for sheet in blueprint.book.sheets:
        if sheet not in blueprint.sheets:
            yield Remark(RemarkKind.CHANGED_STRUCTURE, sheet, "This sheet was deleted.")
    for name in blueprint.book.names.values():
        expected = meaning(name.text, "", blueprint.area)
        area = blueprint.book.area_of(name.text)
        text = blueprint.area(area).written if area else name.text
        if book.defined(name.name, name.sheet) is None:
            yield Remark(RemarkKind.CHANGED_STRUCTURE, name.name, "This name was deleted.", None, text)
        # A name that is local to a sheet would take the place of the workbook's on that sheet.
        for scope in (None, *blueprint.sheets.values()):
            found = book.names.get((scope, name.name.casefold()))
            if found and meaning(found.text, "") != expected:
                message = f"This name stands for {found.text}, where the template has {text}."
                yield Remark(RemarkKind.CHANGED_STRUCTURE, name.name, message, found.text, text)


def changed_formulas(book: Book, blueprint: Blueprint) -> Iterator[Remark]:
    for old, new in blueprint.sheets.items():
        cells = book.sheets[new].formula_cells()
        for formula in blueprint.book.sheets[old].formulas:
            yield from _changes(formula, cells, book, blueprint)


def _changes(
    formula: Formula, cells: dict[Position, Formula], book: Book, blueprint: Blueprint
) -> Iterator[Remark]:
    area, is_plain = formula.area, formula.entry is EntryMode.PLAIN
    first = cells.get(area.first[1:])
    if (
        blueprint.is_in_place
        and first
        and (first.area, first.text, first.entry) == (area, formula.text, formula.entry)
    ):
        return
    # For each run in the workbook: how many rows in a row have matched. Two prove the rest of the run.
    matched: dict[tuple[Formula, int], int] = {}
    for row in area.rows if is_plain else (area.top,):
        place = blueprint.place(Place(area.sheet, row, area.left))
        found = cells.get(place[1:])
        if found is None:
            expected, value = f"={formula.text_at(row)}", book.stored(place)
            message = f"It holds {shown(value)}, where the template has the formula {expected}"
            yield Remark(RemarkKind.CHANGED_FORMULA, place, message, value, expected)
            continue
        key = (found, place.row - row)
        if matched.get(key, 0) >= 2:
            continue
        text, original = found.text_at(place.row), formula.text_at(row)
        is_same = (blueprint.is_in_place and text == original) or meaning(text, place.sheet) == meaning(
            original, area.sheet, blueprint.area
        )
        matched[key] = matched.get(key, 0) + 1 if is_same else 0
        if not is_same:
            message = f"It holds ={text}, where the template has ={original}"
        elif not is_plain and (found.entry is EntryMode.PLAIN or found.area != blueprint.area(area)):
            message = f"It is no longer an array formula over {blueprint.area(area).a1}."
        elif is_plain and found.entry is not EntryMode.PLAIN and found.area.size > 1:
            message = f"It has become an array formula over {found.area.a1}."
        else:
            continue
        yield Remark(RemarkKind.CHANGED_FORMULA, place, message, f"={text}", f"={original}")


def changed_constants(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    """Check every cell that a template's formula reads, other than the inputs, Saved and the formulas."""
    book = result.book
    saved = blueprint.book.named_area(SAVED_BLOCK_NAME)
    # Format 1 does not read a table from its headings.
    locate = blueprint.area if book.named_value(FORMAT_VERSION_NAME) == 1 else blueprint.with_rows_above
    free = [*map(locate, blueprint.inputs.values()), *([blueprint.area(saved)] if saved else [])]
    filled = {blueprint.sheets.get(old, old): blueprint.filled(old) for old in blueprint.book.sheets}
    reads = {
        area
        for formula, translation in result.translations.items()
        if formula.area.first[1:] in filled.get(formula.area.sheet, ())
        for area in swept_reads(formula, set(translation.reads))
    }
    for old, name in blueprint.sheets.items():
        original, sheet = blueprint.book.sheets[old], book.sheets[name]
        formulas = sheet.formula_cells()
        expected = {blueprint.place(Place(old, *at))[1:]: value for at, value in original.constants().items()}
        areas = [area for area in reads if area.sheet == name]
        inputs = [area for area in free if area.sheet == name]
        calculated = blueprint.positions(old, original.formula_cells())
        others = filterfalse(calculated.__contains__, chain(expected, sheet.stored, formulas))
        for position in sorted(set(_outside(others, inputs))):
            place, value = Place(name, *position), expected.get(position)
            found = (
                f"={formulas[position].text_at(place.row)}"
                if position in formulas
                else sheet.stored.get(position)
            )
            if agree(found, value, _SAME_NUMBER) or not _any_holds(areas, place):
                continue
            message = (
                f"Formulas read this cell. It holds {shown(found)}, where the template has {shown(value)}."
            )
            yield Remark(RemarkKind.CHANGED_CONSTANT, place, message, found, value)


def changed_labels(book: Book, blueprint: Blueprint) -> Iterator[Remark]:
    """A label in the row of a result or an input, or just above one, says what that value is."""
    free = [*blueprint.inputs.values(), *filter(None, [blueprint.book.named_area(PRODUCT_VERSION_NAME)])]
    for old, new in blueprint.sheets.items():
        original, formulas = blueprint.book.sheets[old], book.sheets[new].formula_cells()
        values = [
            area
            for area in (*blueprint.inputs.values(), *(f.area for f in original.formulas))
            if area.sheet == old
        ]
        for position, label in original.constants().items():
            source = Place(old, *position)
            place = blueprint.place(source)
            found = (
                f"={formulas[place[1:]].text_at(place.row)}" if place[1:] in formulas else book.stored(place)
            )
            if (
                type(label) is not str
                or _MADE_UP.sub("", str(found)).split() == label.split()
                or _any_holds(free, source)
            ):
                continue
            below = source._replace(row=source.row + 1)
            is_beside = any(source.row in area.rows or area.holds(below) for area in values)
            message = f"It reads {shown(found)}, where the template has {shown(label)}."
            yield Remark(RemarkKind.CHANGED_LABEL, place, message, found, label, is_finding=is_beside)


def _outside(positions: Iterable[Position], areas: list[Area]) -> Iterable[Position]:
    # The largest area goes first, as it leaves the fewest cells for the others.
    for area in sorted(areas, key=lambda area: -area.size):
        rows, columns = area.rows, area.columns
        positions = [at for at in positions if at[0] not in rows or at[1] not in columns]
    return positions


def _any_holds(areas: list[Area], place: Place) -> bool:
    return any(area.holds(place) for area in areas)


def changed_factors(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    for name, area in blueprint.inputs.items():
        if not name.startswith(_PUBLISHED) or area.sheet not in blueprint.sheets:
            continue
        original, now = blueprint.book.sheets[area.sheet], blueprint.area(area)
        for place in now.places():
            row = place.row - now.top + area.top
            column = place.column - now.left + area.left
            published = original.stored.get((row, column)) if row <= area.bottom else None
            found = result.values.at(place)
            if not agree(found, published, _SAME_NUMBER):
                message = f"It holds {shown(found)}, where the published table has {shown(published)}"
                message += f"{_row_label(original, row, column) if published is not None else ''}."
                yield Remark(RemarkKind.CHANGED_FACTOR, place, message, found, published).as_notice()


def _row_label(sheet: Sheet, row: int, column: int) -> str:
    cells = (sheet.stored.get((row, before)) for before in range(max(column - 2, 1), column))
    words = [cell for cell in cells if isinstance(cell, str)]
    return f" ({', '.join(words)})" if words else ""
