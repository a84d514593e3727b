"""The template as Bugcurve builds it, laid over the workbook under audit."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

from bugcurve_workbooks.audit.alignment import END_OF_SHEET, aligned, matched_sheets, named_areas
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, FORMAT_VERSIONS, LIVE_BLOCK_NAME, TEMPLATE_NAME
from bugcurve_workbooks.released import empty_template
from bugcurve_workbooks.xlsx.addresses import LAST_ROW, Area, Place, Position, column_number
from bugcurve_workbooks.xlsx.book import Book, read_book
from bugcurve_workbooks.xlsx.formulas import EntryMode
from bugcurve_workbooks.xlsx.package import open_package
from bugcurve_workbooks.xlsx.values import without_entities

# Format 1's tracker came in several sizes.
_LOG_SIZES = (1000, 2000, 5000, 10_000)
_BUILT_FORMULA = re.compile(r'<c r="([A-Z]+)([0-9]+)"[^>]*><f(?: t="array" ref="([^"]+)")?>([^<]*)</f>')


class Blueprint:
    """`book` is the empty template, and `sheets` has the present name of each of its sheets that is left.

    Sheets may be renamed, and rows and columns inserted.
    """

    def __init__(self, template: str, book: Book, audited: Book) -> None:
        self.template, self.book = template, book
        names = (name.name for name in book.names.values() if name.name.startswith("in_"))
        self.inputs = {name: area for name in names if (area := book.named_area(name))}
        self.sheets = matched_sheets(book, audited)
        named = named_areas(book, audited)
        self._shifts = {
            old: aligned(book.sheets[old], audited.sheets[new], named) for old, new in self.sheets.items()
        }
        self.first_page = next(iter(book.sheets))
        self._moved = {
            old for old, new in self.sheets.items() if old != new or any(s.moves for s in self._shifts[old])
        }

    @property
    def is_in_place(self) -> bool:
        """Whether every cell is where the template has it, so that equal formulas mean the same."""
        return not self._moved

    def place(self, place: Place) -> Place:
        """Return where a cell of the template is in the audited workbook."""
        if place.sheet not in self._moved:
            return place
        rows, columns = self._shifts[place.sheet]
        return Place(self.sheets[place.sheet], rows(place.row), columns(place.column))

    def area(self, area: Area) -> Area:
        if area.sheet not in self._moved:
            return area
        last = self.place(Place(area.sheet, area.bottom, area.right))
        return Area(*self.place(area.first), last.row, last.column)

    def with_rows_above(self, area: Area) -> Area:
        """Return where an input table is, with any rows that were inserted between it and its headings."""
        now = self.area(area)
        if area.height == 1 or area.top == 1:
            return now
        return now._replace(top=self.place(Place(area.sheet, area.top - 1, area.left)).row + 1)

    @property
    def formula_areas(self) -> list[Area]:
        return [
            self.area(formula.area) for formula in self.book.formulas if formula.area.sheet in self.sheets
        ]

    @cached_property
    def occupied(self) -> set[Place]:
        """The cells of the audited workbook where the template has a value or a formula."""
        return {Place(self.sheets.get(old, old), *at) for old in self.book.sheets for at in self.filled(old)}

    def filled(self, old: str) -> set[Position]:
        """Return the positions in the audited workbook where a sheet of the template has anything."""
        sheet = self.book.sheets[old]
        return self.positions(old, sheet.stored.keys() | sheet.formula_cells())

    def positions(self, old: str, positions: Iterable[Position]) -> set[Position]:
        """Return where some cells of a sheet of the template are in the audited workbook."""
        return {self.place(Place(old, *at))[1:] for at in positions} if old in self._moved else set(positions)

    @cached_property
    def numeric_areas(self) -> list[Area]:
        """The inputs that must be numbers, as their validation says."""
        return [
            self.area(sheet.area(cells))
            for sheet in self.book.sheets.values()
            for rule in sheet.root.iterfind("{*}dataValidations/{*}dataValidation")
            if "ISNUMBER(" in (rule.findtext("{*}formula1") or "")
            for cells in rule.get("sqref", "").split()
        ]


def to_end_of_sheet(area: Area) -> Area:
    return area._replace(bottom=LAST_ROW) if area.bottom > END_OF_SHEET else area


def claims_to_be_template(book: Book) -> bool:
    return any(book.defined(name) for name in (TEMPLATE_NAME, FORMAT_VERSION_NAME, LIVE_BLOCK_NAME))


def find_blueprint(book: Book) -> Blueprint | None:
    """Return the blueprint of the template and format that a workbook names, if there is one."""
    found = _frozen_name(book)
    return found and Blueprint(str(book.named_value(TEMPLATE_NAME)), frozen_template(*found), book)


def has_formulas_as_built(book: Book) -> bool:
    """Say whether every formula of a workbook's template is in its own place, letter for letter.

    This is much quicker than reading the blueprint. False means only that they must be compared in full.
    """
    found = _frozen_name(book)
    if found is None:
        return False
    # The template is our own file, so its sheets are known to be numbered in order and spelt in one way.
    package = open_package(empty_template(*found), "The template")
    for number, tab in enumerate(package.xml("xl/workbook.xml").iterfind("{*}sheets/{*}sheet"), 1):
        part, sheet = (
            package.parts[f"xl/worksheets/sheet{number}.xml"].decode(),
            book.sheets.get(tab.get("name", "")),
        )
        built = _BUILT_FORMULA.findall(part)
        if sheet is None or len(built) != part.count("</f>"):
            return False
        cells = sheet.formula_cells()
        for letters, row, block, text in built:
            formula = cells.get((int(row), column_number(letters)))
            if formula is None or formula.text_at(int(row)) != without_entities(text):
                return False
            if (formula.entry, block and formula.area.a1) != (
                EntryMode.FIXED_ARRAY if block else EntryMode.PLAIN,
                block,
            ):
                return False
    return True


def _frozen_name(book: Book) -> tuple[str, int] | None:
    template, version = book.named_value(TEMPLATE_NAME), book.named_value(FORMAT_VERSION_NAME)
    name = str(template)
    if not isinstance(version, float) or version not in range(1, FORMAT_VERSIONS.get(name, 0) + 1):
        return None
    if (template, version) == ("tracker", 1):
        # Workings keeps its height when rows of the log are inserted or deleted.
        workings = book.named_area(LIVE_BLOCK_NAME) or book.named_area("in_log")
        height = workings.height if workings else 0
        name += f"_{min(_LOG_SIZES, key=lambda size: abs(size - height))}"
    return name, int(version)


@lru_cache(maxsize=4)
def frozen_template(name: str, format_version: int) -> Book:
    return read_book(empty_template(name, format_version), "The template")
