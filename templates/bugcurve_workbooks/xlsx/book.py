"""A workbook as the file holds it: its sheets, defined names and tables."""

import re
from dataclasses import dataclass
from itertools import pairwise

from bugcurve.words import quoted
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, FORMAT_VERSIONS, TEMPLATE_NAME
from bugcurve_workbooks.xlsx.addresses import Area, Place, parse_reference, split_sheet
from bugcurve_workbooks.xlsx.collector import collector_paused
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.package import Element, Package, open_package
from bugcurve_workbooks.xlsx.plain_rows import without_plain_rows
from bugcurve_workbooks.xlsx.sheets import (
    FALSE_WORDS,
    MOST_CHARACTERS,
    TOO_MUCH_TEXT,
    TRUE_WORDS,
    Sheet,
    read_cells,
    rich_text,
)
from bugcurve_workbooks.xlsx.values import Value, unescaped

# Each of these takes memory: XML tags and attributes when parsed, cells when calculated.
MOST_XML_ITEMS = 16_000_000
MOST_FORMULA_CELLS = 1_000_000
MOST_SPANNED_CELLS = 20_000_000

# In any encoding, and after any byte-order mark.
_MARKUP = re.compile(rb"[\s\0\xef\xbb\xbf\xfe\xff]*<")


@dataclass(frozen=True)
class DefinedName:
    """`sheet` is the one that it is local to, if any."""

    name: str
    sheet: str | None
    text: str


@dataclass(frozen=True)
class ExcelTable:
    area: Area
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int

    @property
    def data_rows(self) -> range:
        return range(self.area.top + self.header_rows, self.area.bottom - self.total_rows + 1)


@dataclass(frozen=True)
class Book:
    """Names and tables are keyed in lower case, a name along with the sheet that it is local to.

    `stale` completes "its stored values cannot be trusted, because", if the file says so.
    """

    package: Package
    main_part: str
    # Every sheet in order, chart sheets too, and whether it is shown.
    tabs: dict[str, bool]
    opening_tab: str | None
    sheets: dict[str, Sheet]
    names: dict[tuple[str | None, str], DefinedName]
    tables: dict[str, ExcelTable]
    dates_from_1904: bool
    rounds_as_displayed: bool
    calculates_by_hand: bool
    stale: str | None

    def sheet_called(self, name: str) -> str | None:
        if name in self.sheets:
            return name
        return next((known for known in self.sheets if known.casefold() == name.casefold()), None)

    def defined(self, name: str, sheet: str | None = None) -> DefinedName | None:
        return self.names.get((sheet, name.casefold())) or self.names.get((None, name.casefold()))

    def area_of(self, text: str) -> Area | None:
        """Read a reference that names its sheet."""
        written, cells = split_sheet(text)
        sheet = self.sheet_called(written or "")
        reference = parse_reference(cells, sheet) if sheet else None
        return reference.area if reference else None

    def named_area(self, name: str) -> Area | None:
        defined = self.defined(name)
        return self.area_of(defined.text) if defined else None

    def stored(self, place: Place) -> Value:
        return self.sheets[place.sheet].stored.get((place.row, place.column))

    def named_value(self, name: str) -> Value:
        area = self.named_area(name)
        return self.stored(area.first) if area else None

    @property
    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets.values() for formula in sheet.formulas]

    def too_large(self, what: str) -> FileError:
        return _too_large(self.package, what)


@collector_paused()
def read_book(content: bytes, label: str) -> Book:
    package = open_package(content, label)
    main = next((link.part for link in package.links() if link.kind == "officeDocument"), "")
    if not main or main.endswith(".bin"):
        raise package.damaged("it is not an .xlsx or .xlsm workbook")
    marked_up = (part for part in package.parts.values() if _MARKUP.match(part))
    if sum(part.count(b"<") + part.count(b"=") for part in marked_up) > MOST_XML_ITEMS:
        raise _too_large(package, f"{MOST_XML_ITEMS:,} XML tags and attributes")
    root = package.xml(main)
    if not root.tag.endswith("}workbook"):
        raise package.damaged("it is not a workbook")
    tabs = {
        unescaped(tab.get("name", "")): tab.get("state", "visible") == "visible"
        for tab in root.iterfind("{*}sheets/{*}sheet")
    }
    opening = _setting(root, "bookViews/{*}workbookView", "activeTab") or "0"
    book = Book(
        package,
        main,
        tabs,
        next((name for index, name in enumerate(tabs) if str(index) == opening), None),
        sheets={},
        names={},
        tables={},
        dates_from_1904=_setting(root, "workbookPr", "date1904") in TRUE_WORDS,
        rounds_as_displayed=_setting(root, "calcPr", "fullPrecision") in FALSE_WORDS,
        calculates_by_hand=_setting(root, "calcPr", "calcMode") == "manual",
        stale=_why_stale(root),
    )
    _read_sheets(book, root)
    _cut_runs_at_tables(book)
    _read_names(book, root)
    _check_format(book)
    return book


def _too_large(package: Package, what: str) -> FileError:
    return FileError(
        f"{package.label} has more than {what}, which is past the limit. "
        "Copy the cells that you need into a new workbook."
    )


def _setting(root: Element, tag: str, attribute: str) -> str | None:
    element = root.find(f"{{*}}{tag}")
    return None if element is None else element.get(attribute)


def _why_stale(root: Element) -> str | None:
    if _setting(root, "calcPr", "fullCalcOnLoad") in TRUE_WORDS:
        return "it asks to be calculated on opening"
    if _setting(root, "calcPr", "calcCompleted") in FALSE_WORDS:
        return "it was saved before a calculation had finished"
    # Even in manual mode, Excel calculates before it saves unless that is turned off too.
    if (
        _setting(root, "calcPr", "calcMode") == "manual"
        and _setting(root, "calcPr", "calcOnSave") in FALSE_WORDS
    ):
        return "it is set to manual calculation, even on saving"
    return None


def _read_sheets(book: Book, root: Element) -> None:
    package = book.package
    links = {link.id: link for link in package.links(book.main_part)}
    strings_part = next((link.part for link in links.values() if link.kind == "sharedStrings"), "")
    has_strings = strings_part in package.parts
    strings = [rich_text(item) for item in package.xml(strings_part).iterfind("{*}si")] if has_strings else []
    room = MOST_CHARACTERS
    for element in root.iterfind("{*}sheets/{*}sheet"):
        name = unescaped(element.get("name", ""))
        link = links.get(next((str(id_) for key, id_ in element.items() if str(key).endswith("}id")), ""))
        if link is None or not name or book.sheet_called(name):
            raise package.damaged(f"its sheet {quoted(name)} is missing, or is there twice")
        if link.kind != "worksheet":
            continue
        if any(other.part == link.part for other in book.sheets.values()):
            raise package.damaged(f"its sheet {quoted(name)} is there twice")
        rest, plain = without_plain_rows(package.parts.get(link.part, b""), strings)
        sheet = book.sheets[name] = Sheet(name, link.part, package.xml(link.part, rest))
        try:
            room -= read_cells(sheet, plain, strings, room, dates_from_1904=book.dates_from_1904)
            _read_tables(book, sheet)
        except OverflowError:
            raise book.too_large(TOO_MUCH_TEXT) from None
        except ValueError as place:
            raise package.damaged(f"its sheet {quoted(name)} is damaged at {quoted(str(place))}") from None
    check_size(book)
    for sheet in book.sheets.values():
        if len(sheet.formula_cells()) < sum(formula.area.size for formula in sheet.formulas):
            raise package.damaged(f"formulas overlap on its sheet {quoted(sheet.name)}")
        for block in sheet.long_blocks():
            if type(sheet.stored.get((block.top, block.left))) is str:
                sheet.stored = dict.fromkeys(block.positions(), "") | sheet.stored


def check_size(book: Book) -> None:
    if sum(formula.area.size for formula in book.formulas) > MOST_FORMULA_CELLS:
        raise book.too_large(f"{MOST_FORMULA_CELLS:,} cells with formulas")
    if sum(extent(sheet).size for sheet in book.sheets.values()) > MOST_SPANNED_CELLS:
        raise book.too_large(f"{MOST_SPANNED_CELLS:,} cells between A1 and the last used cell of its sheets")


def extent(sheet: Sheet) -> Area:
    """Return the area from A1 that covers every value and formula."""
    corners = [sheet.corner, *((f.area.bottom, f.area.right) for f in sheet.formulas)]
    return Area(sheet.name, 1, 1, max(corners)[0], max([column for _, column in corners]))


def _read_tables(book: Book, sheet: Sheet) -> None:
    for part in {link.part for link in book.package.links(sheet.part) if link.kind == "table"}:
        table = book.package.xml(part)
        columns = table.iterfind("{*}tableColumns/{*}tableColumn")
        book.tables[table.get("displayName", "").casefold()] = ExcelTable(
            sheet.area(table.get("ref", "")),
            tuple(unescaped(column.get("name", "")).casefold() for column in columns),
            int(table.get("headerRowCount", "1")),
            int(table.get("totalsRowCount", "0")),
        )


def _cut_runs_at_tables(book: Book) -> None:
    """A reference to a table's own row reads alike above, in and below the table, but means otherwise."""
    tables = book.tables.values()
    edges = sorted({row for table in tables for row in (table.data_rows.start, table.data_rows.stop)})

    def parts(formula: Formula) -> list[Formula]:
        top, bottom = formula.area.top, formula.area.bottom
        if formula.entry is not EntryMode.PLAIN or "[" not in formula.text:
            return [formula]
        cuts = [top, *(edge for edge in edges if top < edge <= bottom), bottom + 1]
        return [formula.rows(first, stop - 1) for first, stop in pairwise(cuts)]

    for sheet in book.sheets.values() if edges else ():
        sheet.formulas = [part for formula in sheet.formulas for part in parts(formula)]


def _read_names(book: Book, root: Element) -> None:
    order = {str(index): name for index, name in enumerate(book.tabs)}
    for element in root.iterfind("{*}definedNames/{*}definedName"):
        name, sheet = element.get("name", ""), order.get(element.get("localSheetId", ""))
        # Print areas, filters and the like.
        if not name.startswith("_xl") and (sheet is None or sheet in book.sheets):
            text = (element.text or "").strip().removeprefix("=")
            book.names[sheet, name.casefold()] = DefinedName(name, sheet, text)


def _check_format(book: Book) -> None:
    version = book.named_value(FORMAT_VERSION_NAME)
    newest = FORMAT_VERSIONS.get(str(book.named_value(TEMPLATE_NAME)), max(FORMAT_VERSIONS.values()))
    if isinstance(version, float) and version > newest:
        raise FileError(
            f"{book.package.label} was made by a newer Bugcurve: it has workbook format {version:g}, and "
            f"this version knows formats up to {newest}. Upgrade Bugcurve, then try again."
        )
