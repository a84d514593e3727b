"""The tracker as a file: its size, its text, and what it shows without the add-in."""

import re
from dataclasses import replace

import pytest

from bugcurve_workbooks import calculate
from bugcurve_workbooks.designs.tracker import render
from bugcurve_workbooks.designs.tracker.entries import LOG_ROWS
from bugcurve_workbooks.xlsx.book import read_book
from tests.support import convert_with_libreoffice
from tests.templates.designs.tracker.exports import export, pasted
from tests.templates.designs.workbooks import TWELVE_HOURS, created, error_cells, named, opened, tracker
from tests.templates.headless.books import edited

pytestmark = pytest.mark.slow


def test_it_is_light():
    """Time goes on each formula that is translated and each cell that is listed, more than on spare room."""
    book = read_book(created("tracker"), "tracker")
    assert len(book.formulas) <= 1_100
    assert sum(book.package.parts[sheet.part].count(b"<c ") for sheet in book.sheets.values()) <= 25_000
    assert sum(formula.area.size for formula in book.formulas) <= 33_000


@pytest.mark.parametrize("changes", [{"log": [(1, 5)]}, {"log": [(1, 0), (2, 0)]}, {"in_target": "one"}])
def test_no_answer_leaves_no_error_cells(changes):
    result = tracker(**changes)
    assert result.values["out_readiness"] == "too_early"
    assert error_cells(opened(result.content, values=True)) == []


@pytest.mark.parametrize(
    ("sheet", "cell"), [("Log", f"C{LOG_ROWS + 9}"), ("Defects", "A25002"), ("Defects", "GS3")]
)
def test_data_beyond_the_room_withhold_the_verdict(sheet, cell):
    book = opened(render(TWELVE_HOURS.typed))
    book[sheet][cell] = 30
    assert "beyond the room" in calculate(book)["out_verdict"]


def test_rows_after_a_long_gap_are_still_read():
    rows = export()
    assert tracker(pasted([*rows[:50], *[()] * 200, *rows[50:]])).values["out_failures"] == 100


@pytest.mark.parametrize(
    ("row", "column"), [(101, 8), (105, 9), (106, 137), (4000, 3), (25_001, 1), (1, 200)]
)
def test_the_part_that_is_read_ends_just_after_the_last_cell(row, column):
    book = opened(render(pasted().typed))
    book["Defects"].cell(row, column, "note")
    echoes = dict(calculate(book)["Workings!A1:B200"])
    assert 0 <= echoes["defect_rows"] - max(row, 101) < 32
    assert echoes["defect_columns"] == max(column, 8)


def test_no_array_formula_has_iferror_inside_an_if_over_the_export():
    """Calc's time for that grows with the square of the cells."""
    formulas = read_book(created("tracker"), "tracker").formulas
    nested = re.compile(r"\bIF\(IS\w+\(INDEX\(in_defects.*IFERROR\(")
    assert not [formula.text for formula in formulas if nested.search(formula.text)]


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "<r><t>x</t></r>", "+cmd|' /c calc'!A0"])
def test_a_users_text_stays_text(text):
    rows = [(*row[:-1], text) if number else row for number, row in enumerate(export())]
    result = tracker(pasted(rows, in_project=text, in_caution=text), source=[(text, text)])
    cells = (cell for sheet in opened(result.content) for row in sheet.iter_rows() for cell in row)
    holders = [cell for cell in cells if str(cell.value).strip() == text]
    assert {cell.parent.title for cell in holders} == {"Inputs", "Defects", "Reading", "Workings", "Saved"}
    assert {cell.data_type for cell in holders} == {"s"}
    assert result.values["Dashboard!A1"].strip() == result.values["out_groups"][0][0] == text


def test_without_the_add_in_an_edit_raises_a_warning(tmp_path):
    content = tracker(replace(pasted(), log=TWELVE_HOURS.log)).content
    edits = [("Defects", "D2", "Done"), ("Defects", "F9", "2026-08-09"), ("Defects", "A102", "P-101")]
    edits += [("Log", "C9", 28), ("Inputs", "B10", 3), ("Decisions", "B7", "Ship it")]
    for number, (sheet, cell, value) in enumerate(edits):
        changed = edited(content, lambda book, at=(sheet, cell, value): book[at[0]].__setitem__(*at[1:]))
        (tmp_path / f"{number}.xlsx").write_bytes(changed)
    paths = convert_with_libreoffice(sorted(tmp_path.glob("*.xlsx")), tmp_path / "out")
    books = [opened(path.read_bytes(), values=True) for path in paths]
    assert [named(book, "out_banner")[:5] for book in books] == [*["OUT O"] * 5, "Saved"]
    assert [named(book, "out_audit") for book in books] == [*["FAIL"] * 5, "PASS"]
    assert {named(book, "out_headline") for book in books} == {"Ready to release"}
