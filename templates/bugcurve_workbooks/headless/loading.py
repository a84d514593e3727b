"""Handing cells to the engine. It never sees the user's file, only a plain one written here."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from html import escape

import formualizer

from bugcurve_workbooks.headless.engine_values import to_engine
from bugcurve_workbooks.xlsx.addresses import Area, Position, column_letters
from bugcurve_workbooks.xlsx.formulas import Formula, beside_references, in_order
from bugcurve_workbooks.xlsx.values import Value

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_INLINE = "<is>"
_TEXT = re.compile(r'"[^"]*"')
_LOOKS_LIKE_CELL = re.compile(r"""[A-Za-z$][0-9]|[^\0-\x7f]|"[^"]*'!""")


@dataclass
class PlainSheet:
    """Each formula fills one column of cells, and is written as the first of them has it."""

    constants: Mapping[Position, Value] = field(default_factory=dict)
    formulas: list[tuple[Area, str]] = field(default_factory=list)


def engine_config(dates_from_1904: bool) -> formualizer.WorkbookConfig:
    config = formualizer.EvaluationConfig()
    config.enable_parallel = False
    config.date_system = "1904" if dates_from_1904 else "1900"
    # As in a spreadsheet, a loop counts only if the branches that are taken close it.
    config.cycle_detection = "runtime"
    return formualizer.WorkbookConfig(mode=formualizer.WorkbookMode.Ephemeral, eval_config=config)


def load_engine(sheets: Mapping[str, PlainSheet], *, dates_from_1904: bool) -> formualizer.Workbook:
    """Loading a file of shared formulas is several times faster than setting the formulas one by one."""
    numbered = list(enumerate(sheets, 1))
    listed = "".join(f'<sheet name="{_attribute(name)}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    types = [("workbook.xml", "sheet.main"), *((f"sheet{n}.xml", "worksheet") for n, _ in numbered)]
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(
            "[Content_Types].xml",
            f'<Types xmlns="{_PACKAGE}/content-types">'
            + "".join(
                f'<Override PartName="/xl/{p}" ContentType="{_SPREADSHEET}.{t}+xml"/>' for p, t in types
            )
            + "</Types>",
        )
        archive.writestr("_rels/.rels", _links("officeDocument", ["xl/workbook.xml"]))
        archive.writestr("xl/_rels/workbook.xml.rels", _links("worksheet", (part for part, _ in types[1:])))
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><workbookPr date1904="{dates_from_1904:d}"/>'
            f"<sheets>{listed}</sheets></workbook>",
        )
        for number, name in numbered:
            archive.writestr(f"xl/sheet{number}.xml", _sheet_xml(sheets[name]))
    engine = formualizer.Workbook.from_bytes(file.getvalue(), config=engine_config(dates_from_1904))
    engine.set_temporal_egress("serial")
    for name, sheet in sheets.items():
        for (row, column), value in sheet.constants.items():
            if type(value) is not float and not _is_plain_text(value):
                engine.set_value(name, row, column, to_engine(value))
    return engine


def _is_plain_text(value: Value) -> bool:
    """Whether text survives being loaded. Setting it afterwards wakes all that reads it, each time."""
    return type(value) is str and value.isprintable() and value == value.strip() != "" and "_x" not in value


def _attribute(text: str) -> str:
    """Escape a text for an attribute, in which a bare tab or line break would become a space."""
    return re.sub(r"[\t\n\r]", lambda space: f"&#{ord(space[0])};", escape(text))


def _kind(xml: str) -> str:
    return ' t="inlineStr"' if xml.startswith(_INLINE) else ""


def _links(kind: str, targets: Iterable[str]) -> str:
    links = (
        f'<Relationship Id="r{number}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for number, target in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(links)}</Relationships>'


def _misleads_copying(text: str) -> bool:
    """Copying down, the engine shifts all that looks like a cell, as in 'Q1'!A1 and LOG10(A1)."""
    return any(
        _LOOKS_LIKE_CELL.search(_TEXT.sub("", piece) if "'" not in piece else piece)
        for piece in beside_references(text)
    )


def _sheet_xml(sheet: PlainSheet) -> str:
    rows: defaultdict[int, dict[int, str]] = defaultdict(dict)
    for (row, column), value in sheet.constants.items():
        # Other values are set after loading, which needs no escapes. The 0 keeps their place.
        rows[row][column] = f"<v>{value!r}</v>" if type(value) is float else "<v>0</v>"
        if _is_plain_text(value):
            rows[row][column] = f"{_INLINE}<t>{escape(str(value), quote=False)}</t></is>"
    for index, (area, text) in enumerate(sheet.formulas):
        formula = Formula(area, text)
        turns_over = area.height > 1 and in_order(last := formula.text_at(area.bottom)) != last
        if turns_over or (area.height > 1 and _misleads_copying(text)):
            for row in area.rows:
                own = formula.text_at(row)
                rows[row][area.left] = f"<f>{escape(in_order(own) if turns_over else own, quote=False)}</f>"
            continue
        shared = f' t="shared" si="{index}" ref="{area.a1}"' if area.height > 1 else ""
        rows[area.top][area.left] = f"<f{shared}>{escape(text, quote=False)}</f>"
        copy = f'<f t="shared" si="{index}"/>'
        for row in area.rows[1:]:
            rows[row][area.left] = copy
    body = "".join(
        f'<row r="{row}">'
        + "".join(
            [
                f'<c r="{column_letters(column)}{row}"{_kind(xml)}>{xml}</c>'
                for column, xml in sorted(cells.items())
            ]
        )
        + "</row>"
        for row, cells in sorted(rows.items())
    )
    return f'<worksheet xmlns="{_MAIN}"><sheetData>{body}</sheetData></worksheet>'
