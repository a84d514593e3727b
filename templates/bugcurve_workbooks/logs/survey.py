"""What the workbook reader does not tell: defined names, error cells, and how far each sheet reaches.

The reader sets aside memory for a sheet's whole rectangle, so one cell in the far corner would exhaust it.
It also gives an error as an empty cell, which could pass for a blank row.
"""

import re
from dataclasses import dataclass, field

from bugcurve_workbooks.xlsx.addresses import Area, Position, column_number
from bugcurve_workbooks.xlsx.package import Package
from bugcurve_workbooks.xlsx.values import without_entities

XLSX_MAIN_PART = "xl/workbook.xml"
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(?:(row)|c)\b([^>]*)>")
_FAR_ADDRESS = re.compile(rb"""r\s*=\s*["'](?:[A-Za-z]{2}|[A-Za-z]?\d{7})[A-Za-z\d]*(?<=\d)["']""")
_CELL_WITHOUT_ADDRESS = re.compile(rb'[<:]c(?! r=")[\s>/]')
_UNSURE_CELL = re.compile(
    rb"<(?:\w+:)?c\s(?P<attributes>[^>]*(?<!/))>(?:<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>[^<]*</[^>]*>))?"
    rb"(?:<(?:\w+:)?v>(?P<value>[^<]*))?(?P<inline><(?:\w+:)?is\b)?"
)
_ADDRESS = re.compile(rb"""\br\s*=\s*["']([A-Za-z]{0,7})(\d{1,10})""")
_AREA = re.compile(
    r"\$?(?:'((?:[^']|'')+)'|([^'!]+?))[!.]\$?([A-Z]{1,3})\$?(\d{1,7})(?::[^:]*?\$?([A-Z]{1,3})\$?(\d{1,7}))?"
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell|named-range)(\s[^>]*|/)?>")
_ODS_REPEAT = re.compile(rb'-repeated="(\d{1,18})"')
_NOT_CALCULATED = "#(a formula with no saved result)"


@dataclass
class SheetSurvey:
    rows: int = 0
    columns: int = 0
    errors: dict[Position, str] = field(default_factory=dict)


@dataclass
class Survey:
    sheets: dict[str, SheetSurvey] = field(default_factory=dict)
    names: dict[str, Area] = field(default_factory=dict)

    def define(self, name: str, reference: str) -> None:
        if found := _AREA.fullmatch(reference):
            quoted_sheet, sheet, left, top, right, bottom = found.groups()
            sheet = sheet or quoted_sheet.replace("''", "'")
            self.names[name] = Area(
                sheet, int(top), column_number(left), int(bottom or top), column_number(right or left)
            )


def survey_xlsx(package: Package) -> Survey:
    survey = Survey()
    workbook = package.xml(XLSX_MAIN_PART)
    parts = {link.id: link.part for link in package.links(XLSX_MAIN_PART)}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((str(value) for key, value in sheet.attrib.items() if str(key).endswith("}id")), "")
        if parts.get(link) not in package.parts:
            raise package.damaged("one of its sheets is missing")
        survey.sheets[sheet.get("name", "")] = _xlsx_sheet(package.parts[parts[link]])
    for name in workbook.iterfind("{*}definedNames/{*}definedName"):
        survey.define(name.get("name", ""), name.text or "")
    return survey


def _xlsx_sheet(xml: bytes) -> SheetSurvey:
    found = SheetSurvey()
    # Columns A to Z of a million rows fit, so most sheets need not be measured.
    if _FAR_ADDRESS.search(xml) or _CELL_WITHOUT_ADDRESS.search(xml):
        found.rows, found.columns = _extent(xml)
    if b't="e"' in xml or b"</f>" in xml or b":f>" in xml:
        for cell in _UNSURE_CELL.finditer(xml):
            attributes = cell["attributes"]
            unsaved = not (cell["value"] or cell["inline"] or b't="str"' in attributes) and b"f>" in cell[0]
            if (unsaved or b't="e"' in attributes) and (address := _ADDRESS.search(attributes)):
                text = (cell["value"] or b"").decode(errors="replace") or _NOT_CALCULATED
                found.errors[int(address[2]), column_number(address[1].decode())] = text
    return found


def _extent(xml: bytes) -> tuple[int, int]:
    """The last row and column with content. A row or cell that gives no address follows the one before."""
    rows = columns = row = column = 0
    for is_row, attributes in map(re.Match.groups, _ROW_OR_CELL.finditer(xml)):
        address = _ADDRESS.search(attributes)
        if is_row:
            row, column = int(address[2]) if address else row + 1, 0
            continue
        column = column_number(address[1].decode()) if address else column + 1
        if not attributes.endswith(b"/"):
            rows, columns = max(rows, int(address[2]) if address else row), max(columns, column)
    return rows, columns


def survey_ods(package: Package) -> Survey:
    survey, sheet = Survey(), SheetSurvey()
    row = height = column = 0
    for tag in _ODS_TAG.finditer(package.parts["content.xml"]):
        kind, attributes = tag[1], tag[2] or b""
        repeat = _ODS_REPEAT.search(attributes) if b"-repeated" in attributes else None
        times = int(repeat[1]) if repeat else 1
        if kind == b"table-row":
            row, height, column = row + times, times, 0
        elif kind == b"table":
            sheet, row = survey.sheets.setdefault(_attribute(attributes, "table:name"), SheetSurvey()), 0
        elif kind == b"named-range":
            survey.define(
                _attribute(attributes, "table:name"), _attribute(attributes, "table:cell-range-address")
            )
        else:
            column += times
            if b"value" in attributes or b"formula" in attributes:
                sheet.rows, sheet.columns = max(sheet.rows, row), max(sheet.columns, column)
                if b'value-type="error"' in attributes:
                    sheet.errors[row - height + 1, column - times + 1] = "#VALUE!"
    return survey


def _attribute(attributes: bytes, name: str) -> str:
    found = re.search(f'{name}="([^"]*)"'.encode(), attributes)
    text = found[1].decode(errors="replace") if found else ""
    return without_entities(text.replace("&apos;", "'").replace("&quot;", '"'))
