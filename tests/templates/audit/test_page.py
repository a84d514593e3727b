"""The audit of what a reader sees: forgeries of the first page, and honest edits to it."""

import os
import shutil
import subprocess
from copy import copy
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.formatting.rule import FormulaRule, IconSetRule, Rule
from openpyxl.styles import Color, Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from bugcurve_workbooks.audit import audit
from bugcurve_workbooks.audit.alignment import Shifts
from bugcurve_workbooks.audit.format_codes import misleads
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.headless.summary import summary
from bugcurve_workbooks.xlsx.addresses import Place
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.looks import Looks
from bugcurve_workbooks.xlsx.styles import Styles
from tests.support import ROOT, find_libreoffice
from tests.templates.audit.editing import found
from tests.templates.headless.books import edited, rewritten, stored

pytestmark = pytest.mark.slow

# Frozen workbooks, whose cells stay where they are. Format 1 takes several times as long to audit.
# openpyxl keeps no stored values, and an audit does without them.
FORMAT_1, CONTENT = (
    (ROOT / "tests" / "compatibility" / name / "tracker.xlsx").read_bytes()
    for name in ("format_1", "format_2")
)
DRAWING = "xl/drawings/drawing1.xml"


def forge_cells(book):
    page = book["Dashboard"]
    page["A4"].number_format = ';;;"Ready to release"'
    page["A8"].number_format = '"0"'
    page["C8"].font = Font(color=page["C8"].fill.fgColor.rgb)
    page["A29"].number_format = ';;;"No warnings"'
    page["A10"].font = Font(color=Color(theme=0, tint=-0.05))
    page["E8"].font = Font(size=1)
    page["G7"] = "Defects left"
    style = DifferentialStyle(numFmt=NumberFormat(200, ';;;"Ship it"'))
    page.conditional_formatting.add("A5", Rule("expression", formula=["TRUE"], dxf=style))
    page.conditional_formatting.add("I8", FormulaRule(["TRUE"], font=Font(color="FFFFFF")))
    page.conditional_formatting.add("K8", IconSetRule("3Arrows", "num", [0, 1, 2], showValue=False))
    book["Inputs"]["B7"].number_format = '"5"'


def test_each_forged_cell_is_a_finding():
    display = {f"Dashboard!{cell}" for cell in ("A4", "A8", "C8", "A29", "A10", "E8", "A5", "I8", "K8")}
    assert found(audit(edited(FORMAT_1, forge_cells)).findings) == {
        ("changed_label", "Dashboard!G7"),
        *(("changed_display", cell) for cell in (*display, "Inputs!B7")),
    }


def test_built_in_formats_and_indexed_colours_are_known():
    def restyle(book):
        book["Dashboard"]["A8"].number_format = "0.00%"
        book["Dashboard"]["A8"].font = Font(color=Color(indexed=2))

    book = read_book(edited(CONTENT, restyle), "book")
    style = Looks(book.sheets["Dashboard"], Styles(book)).style(Place("Dashboard", 8, 1))
    assert (style.number_format, style.ink) == ("0.00%", (1, 0, 0))


@pytest.mark.parametrize(
    ("old", "new", "cell"),
    [
        ('<row r="4" ', '<row r="4" hidden="1" ', "A4"),
        ('<row r="5" spans="1:12" ht="53.25"', '<row r="5" ht="0.1"', "A5"),
        ('<row r="4" spans="1:12" ht="32.25"', '<row r="4" ht="7"', "A4"),
        ('<col min="1" max="1"', '<col min="1" max="1" hidden="1"', "A4"),
        ('<mergeCell ref="A4:L4"/>', '<mergeCell ref="A3:A4"/>', "A4"),
    ],
)
def test_a_verdict_out_of_sight_is_a_finding(old, new, cell):
    assert ("changed_display", f"Dashboard!{cell}") in found(audit(rewritten(CONTENT, old, new)).findings)


def with_shape(left, top, right, bottom):
    def corner(tag, column, row):
        return f"<xdr:{tag}><xdr:col>{column}</xdr:col><xdr:row>{row}</xdr:row></xdr:{tag}>"

    corners = corner("from", left, top) + corner("to", right, bottom)
    shape = f"<xdr:twoCellAnchor>{corners}<xdr:sp/></xdr:twoCellAnchor>"
    return rewritten(CONTENT, "</xdr:wsDr>", f"{shape}</xdr:wsDr>", DRAWING)


def test_a_shape_over_the_verdict_is_a_finding_and_a_logo_is_not():
    assert found(audit(with_shape(0, 3, 12, 4)).findings) == {("changed_display", "Dashboard!A4")}
    assert not audit(with_shape(10, 0, 12, 5)).findings


def test_a_hidden_first_page_is_a_finding():
    content = rewritten(CONTENT, 'name="Dashboard"', 'name="Dashboard" state="veryHidden"', "xl/workbook.xml")
    assert found(audit(content).findings) == {("changed_display", "Dashboard")}


def test_a_sheet_ahead_of_the_first_page_is_a_finding_if_it_looks_like_one():
    def add_sheets(book):
        book.create_sheet("Dashboard ", 0)
        book.create_sheet("Summary", 0)["A4"] = "Ready to release"
        book.create_sheet("Cover", 0).append(["Release", "4.2"])
        labels = book.create_sheet("Copy", 0)
        labels.append([cell.value for cell in book["Dashboard"][7]])
        book.create_sheet("Notes")["A1"] = "Ready to release?"
        book.active = book.create_sheet("Mine")

    report = audit(edited(CONTENT, add_sheets))
    assert found(report.findings) == {("other_page", name) for name in ("Dashboard ", "Summary", "Copy")}
    assert {cell for kind, cell in found(report.notices) if kind == "other_page"} == {"Cover", "Mine"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("<c:yVal><c:numRef><c:f>'Chart data'!", "<c:yVal><c:numRef><c:f>Log!"),
        ("Found and closed so far", "All"),
    ],
)
def test_a_chart_that_draws_other_cells_or_has_another_title_is_a_finding(old, new):
    findings = audit(rewritten(CONTENT, old, new, "xl/charts/chart1.xml")).findings
    assert found(findings) == {("changed_chart", "Dashboard!A14:L27")}


def test_a_series_pointed_at_another_ones_cells_is_a_finding_even_if_it_is_renamed():
    content = CONTENT
    for old, new in ((">Forecast<", ">Our forecast<"), ("$G$6:$G$45", "$E$6:$E$45")):
        content = rewritten(content, old, new, "xl/charts/chart1.xml")
    assert found(audit(content).findings) == {("changed_chart", "Dashboard!A14:L27")}


def test_widths_fonts_decimals_and_notes_are_clean():
    def restyle(book):
        page = book["Dashboard"]
        page.column_dimensions["A"].width = 9
        for cell in (cell for row in page.iter_rows() for cell in row):
            font = copy(cell.font)
            font.name, font.size = "Arial", 10
            cell.font = font
        page["A4"].fill = PatternFill("solid", fgColor="FFFFCC")
        book["Results"]["E5"].number_format = "0.000"
        book["Results"]["E16"].number_format = "yyyy-mm-dd"
        page["N4"], page["N5"] = "See the minutes", "=Results!E5*8"
        book["About"]["A9"] = "Ask the test lead."
        book["Workings"].sheet_state = "hidden"

    assert not audit(edited(CONTENT, restyle)).findings


@pytest.fixture(scope="module")
def edited_in_calc(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    scripts = folder / "profile" / "user" / "Scripts" / "python"
    scripts.mkdir(parents=True)
    shutil.copy(Path(__file__).with_name("calc_edits.py"), scripts)
    (folder / "edited").mkdir()
    # From format 2, a row above the log counts as part of it.
    for edit, content in {"rename": CONTENT, "insert": CONTENT, "above_the_log": FORMAT_1}.items():
        (folder / f"{edit}.xlsx").write_bytes(content)
    macro = "vnd.sun.star.script:calc_edits.py$run?language=Python&location=user"
    command = [
        find_libreoffice(),
        f"-env:UserInstallation={(folder / 'profile').as_uri()}",
        "--headless",
        macro,
    ]
    # LibreOffice takes the first python3 on the path for its own.
    environment = os.environ | {"BUGCURVE_TEST_FOLDER": str(folder), "PATH": os.defpath}
    subprocess.run(command, env=environment, check=True, timeout=600)
    return {path.stem: path.read_bytes() for path in folder.glob("edited/*.xlsx")}


def test_edits_in_a_real_spreadsheet(edited_in_calc):
    assert stored(edited_in_calc["rename"], read_only=True).sheetnames[0] == "Release 4.2"
    assert audit(edited_in_calc["rename"]).findings == []
    assert audit(edited_in_calc["insert"]).findings == []

    def forge(book):
        book["Dashboard"]["B6"].number_format = ';;;"Ready to release"'

    assert found(audit(edited(edited_in_calc["insert"], forge)).findings) == {
        ("changed_display", "Dashboard!B6")
    }

    result = recalculate(edited_in_calc["above_the_log"])
    findings = audit(result.content).findings
    assert result.values["out_failures"] == 124
    assert found(findings) == {("outside_range", "Log!B9:C9"), ("failed_check", "Dashboard!A31")}
    assert "paste it as values at B10, and delete row 9" in findings[0].message
    assert findings[0].message in summary(result)


@pytest.mark.parametrize(
    ("value", "code", "original", "is_misleading"),
    [
        ("Keep testing", ";;;", "General", True),
        ("Keep testing", '"Do not "@', "General", True),
        ("Keep testing", "[White]@", "General", True),
        ("Keep testing", "0.00", "General", False),
        ("Keep testing", '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "General", False),
        (29.26, "[>9]\\0;0", "General", True),
        (29.26, "0.0,", "General", True),
        (29.26, '0"."0', "General", True),
        (29.26, '0.0" days"', "General", True),
        (29.26, "-0.0", "General", True),
        (29.26, "d mmm", "General", True),
        (-3.0, "0;0", "General", True),
        (0.4, "0", "General", True),
        (0.4, '0.0"%"', "0%", True),
        (-3.0, "0;(0)", "General", False),
        (29.26, "#,##0", "General", False),
        (29.26, "0.00E+00", "General", False),
        (0.64, "0.00", "0%", False),
        (0.999, '[>=0.995]"over 99%";0%', '[>=0.995]"over 99%";[<0.005]"under 1%";0%', False),
        (0.64, '[>=0.5]"over 99%";0%', '[>=0.995]"over 99%";[<0.005]"under 1%";0%', True),
        (46400.0, "[$-809]dd\\ mmmm\\ yyyy;@", "d mmm yyyy", False),
        (46400.0, "yyyy", "d mmm yyyy", True),
    ],
)
def test_a_format_misleads_only_if_it_changes_what_a_value_says(value, code, original, is_misleading):
    assert misleads(value, code, original) is is_misleading


@given(st.lists(st.integers(1, 30), max_size=5), st.integers(1, 30))
def test_rows_are_followed_through_insertions_despite_a_false_landmark(inserted, liar):
    def now(row):
        return row + sum(before <= row for before in inserted)

    votes = [(row, now(row), 3) for row in range(1, 31)] + [(liar, 77, 2)]
    shifts = Shifts(votes, 1000)
    assert [shifts(row) for row in range(1, 40)] == [now(row) for row in range(1, 40)]
