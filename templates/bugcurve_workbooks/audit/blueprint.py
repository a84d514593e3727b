"""The template as Bugcurve builds it, laid over the workbook under audit."""

from functools import cached_property, lru_cache

from bugcurve_workbooks.audit.alignment import END_OF_SHEET, aligned, matched_sheets, named_areas
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, FORMAT_VERSIONS, LIVE_BLOCK_NAME, TEMPLATE_NAME
from bugcurve_workbooks.released import empty_template
from bugcurve_workbooks.xlsx.addresses import LAST_ROW, Area, Place
from bugcurve_workbooks.xlsx.book import Book, read_book

# Format 1's tracker came in several sizes.
_LOG_SIZES = (1000, 2000, 5000, 10_000)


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
        return {
            self.place(Place(name, *position))
            for name, sheet in self.book.sheets.items()
            for position in (*sheet.stored, *sheet.formula_cells())
        }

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
    template, version = book.named_value(TEMPLATE_NAME), book.named_value(FORMAT_VERSION_NAME)
    name = str(template)
    if not isinstance(version, float) or version not in range(1, FORMAT_VERSIONS.get(name, 0) + 1):
        return None
    if (template, version) == ("tracker", 1):
        # Workings keeps its height when rows of the log are inserted or deleted.
        workings = book.named_area(LIVE_BLOCK_NAME) or book.named_area("in_log")
        height = workings.height if workings else 0
        name += f"_{min(_LOG_SIZES, key=lambda size: abs(size - height))}"
    return Blueprint(str(template), frozen_template(name, int(version)), book)


@lru_cache(maxsize=4)
def frozen_template(name: str, format_version: int) -> Book:
    return read_book(empty_template(name, format_version), "The template")
