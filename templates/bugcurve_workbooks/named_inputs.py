"""Reading and replacing a saved workbook's named inputs. All else in the file stays."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import TYPE_CHECKING

from bugcurve.days import to_day
from bugcurve.worksheet.cells import Grid, to_grid
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import DEFECTS_NAMES, DEFECTS_SHEET, TEMPLATE_NAME
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.xlsx.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Place,
    Position,
    parse_reference,
    split_sheet,
)
from bugcurve_workbooks.xlsx.book import Book, read_book
from bugcurve_workbooks.xlsx.package import open_package
from bugcurve_workbooks.xlsx.patch import patched_sheet, serialised
from bugcurve_workbooks.xlsx.values import Value

if TYPE_CHECKING:
    from bugcurve_workbooks.designs.kit.sheet import Rows


def input_area(book: Book, name: str) -> Area:
    area = book.named_area(name)
    if area is None:
        raise FileError(
            f"The name {name} was deleted from {book.package.label}. Make a new tracker with analyze."
        )
    # The export has its sheet to itself, so what was pasted beyond the room is part of it.
    return area._replace(bottom=LAST_ROW, right=LAST_COLUMN) if name in DEFECTS_NAMES else area


def with_defects_names(content: bytes, label: str) -> bytes:
    """Return a workbook with the names of its Defects sheet set back, if it is a tracker and they moved."""
    package = open_package(content, label)
    for main in (link.part for link in package.links() if link.kind == "officeDocument"):
        root, is_changed = package.xml(main), False
        names = {element.get("name"): element for element in root.iterfind("{*}definedNames/{*}definedName")}
        if TEMPLATE_NAME not in names:
            break
        tabs = [tab.get("name", "") for tab in root.iterfind("{*}sheets/{*}sheet")]
        for name in DEFECTS_NAMES.keys() & names.keys():
            sheet, cells = split_sheet(names[name].text or "")
            sheet = sheet if sheet in tabs else DEFECTS_SHEET
            found, wanted = (parse_reference(each, sheet) for each in (cells, DEFECTS_NAMES[name]))
            if wanted and sheet in tabs and not (found and found.area == wanted.area):
                names[name].text, is_changed = wanted.area.written, True
        if is_changed:
            return package.rezipped({main: serialised(root)})
    return content


def filled_cells(book: Book, name: str) -> dict[Position, Value]:
    """Return the cells of a name that hold something."""
    area = input_area(book, name)
    rows, columns = area.rows, area.columns
    return {
        at: value
        for at, value in book.sheets[area.sheet].stored.items()
        if at[0] in rows and at[1] in columns
    }


def filled_grid(book: Book, name: str) -> Grid:
    """Return a large input as a function would get it, without its empty rows and columns at the end."""
    area, cells = input_area(book, name), filled_cells(book, name)
    bottom, right = (max((at[side] for at in cells), default=0) for side in (0, 1))
    return to_grid(
        [[cells.get((r, c)) for c in range(area.left, right + 1)] for r in range(area.top, bottom + 1)]
    )


def filled_rows(book: Book, name: str) -> "Rows":
    """Return a small input as rows. An older format may not have it."""
    area = book.named_area(name)
    if area is None:
        return []
    return [[book.stored(Place(area.sheet, row, column)) for column in area.columns] for row in area.rows]


def write_inputs(book: Book, blocks: Mapping[str, "Rows"]) -> Recalculation:
    """Replace the content of named inputs, and calculate the result."""
    sheets: dict[str, dict[Position, Value]] = {}
    for name, rows in blocks.items():
        area = input_area(book, name)
        if own := next((f.area for f in book.sheets[area.sheet].formulas if f.area.meets(area)), None):
            raise FileError(
                f"{own.first} holds a formula, which the new data would replace. Move it, then try again."
            )
        if len(rows) > area.height:
            raise FileError(
                f"{area} has room for {area.height:,} rows, and {len(rows):,} are needed. Use analyze."
            )
        if area.sheet not in sheets:
            sheets[area.sheet] = dict(book.sheets[area.sheet].stored)
        for position in filled_cells(book, name):
            del sheets[area.sheet][position]
        sheets[area.sheet].update(_placed(rows, area))
    parts = {
        book.sheets[name].part: patched_sheet(book.package, book.sheets[name], cells)
        for name, cells in sheets.items()
    }
    patched = read_book(
        book.package.rezipped({name: part for name, part in parts.items() if part}), book.package.label
    )
    return Recalculation(patched, Scope(patched, changed=[input_area(patched, name) for name in blocks]))


def _placed(rows: "Rows", area: Area) -> Iterator[tuple[Position, Value]]:
    for row, cells in enumerate(rows, area.top):
        for column, cell in enumerate(cells, area.left):
            if isinstance(cell, date):
                yield (row, column), float(to_day(cell))
            elif cell is not None:
                yield (row, column), cell if isinstance(cell, str) else float(cell)
