"""An update, a recalculation and the next release each say what they keep, replace or drop from before."""

import io
import os
import signal
import subprocess
import sys
from datetime import date
from functools import cache
from pathlib import Path

import pytest
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

from bugcurve import review_release
from bugcurve.errors import QuestionError
from bugcurve_workbooks import (
    analyze_workbook,
    audit_workbook,
    calculate,
    start_next_release,
    update_workbook,
)
from bugcurve_workbooks.files import FileError, write_atomically
from tests.compatibility.freeze import FIXTURES
from tests.support import run_bugcurve, saved_by_libreoffice
from tests.templates.designs.tracker.exports import as_csv, export
from tests.templates.designs.workbooks import format_faults, named_cells, opened
from tests.templates.headless.books import parts, zipped

pytestmark = pytest.mark.slow

CALM = export(7, 0)
BLOCKER = ("P-101", "Bug", "Blocker", "Open", None, "2026-10-20", None, "Search")
CRITERIA = {"period": "week", "max_open": 10}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def csv_of(rows, name="export.csv"):
    Path(name).write_text(as_csv(rows), encoding="utf-8")
    return name


@cache
def _made(rows, options):
    return analyze_workbook(
        csv_of(rows), "made.xlsx", force=True, **CRITERIA | dict(options)
    ).calculation.content


def tracker(folder, rows, edit=None, **options):
    content = _made(tuple(rows), tuple(options.items()))
    if edit:
        book, file = opened(content), io.BytesIO()
        edit(book)
        book.save(file)
        content = file.getvalue()
    (folder / "t.xlsx").write_bytes(content)
    return folder / "t.xlsx"


def said(analysis):
    return " ".join(analysis.warnings)


def type_over(book):
    named_cells(book, "out_headline")[0][0].value = "Ready to release"
    book["Dashboard"]["E8"] = 0


def test_update_and_next_release_put_typed_over_formulas_back_and_name_them(folder):
    path = tracker(folder, [*CALM, BLOCKER], type_over)
    following = start_next_release(path, "next.xlsx")
    updated = update_workbook(path, csv_of([*CALM, BLOCKER]))
    for analysis, headline in ((following, "Paste your defect export"), (updated, "Not ready")):
        assert 'Dashboard!A4 held "Ready to release" in place of its formula' in said(analysis)
        assert "Dashboard!E8 held 0 in place" in said(analysis)
        assert calculate(analysis.path)["Dashboard!A4"] == headline
        assert audit_workbook(analysis.path)["findings"] == []


def test_recalc_and_audit_give_the_true_verdict_and_the_audit_sheet_fails(folder):
    path = tracker(folder, [*CALM, BLOCKER], type_over)
    printed = run_bugcurve("recalc", path).out
    assert 'Dashboard!A4 holds "Ready to release" in place' in printed
    assert "would say:\nNot ready\n" in printed
    report = audit_workbook(path)
    assert (report["headline"], report["clean"]) == ("Not ready", False)
    assert "Cells of the first page that were typed over: the workbook shows 2" in report.as_text()


def test_a_formula_goes_back_where_sheets_were_renamed_and_calc_has_saved(folder):
    def edit(book):
        type_over(book)
        book["Open defects"]["A16"] = "=1+1"

    path = tracker(folder, [*CALM, BLOCKER], edit)
    (content,) = saved_by_libreoffice([path.read_bytes()])
    path.write_bytes(
        zipped(
            {
                n: p.replace(b"Workings", b"Engine") if n.endswith(".xml") else p
                for n, p in parts(content).items()
            }
        )
    )
    assert 'Open defects!A16 held "=1+1"' in said(update_workbook(path, csv_of([*CALM, BLOCKER])))
    assert calculate(path)["Open defects!A16"] == "P-101"
    assert [each for each in audit_workbook(path)["findings"] if each["kind"] == "changed_formula"] == []


@pytest.mark.parametrize("old", [None, FIXTURES / "format_3" / "export_met.xlsx"])
def test_an_older_export_is_not_ready_until_that_is_confirmed(folder, old):
    path = tracker(folder, CALM)
    if old:
        path.write_bytes(old.read_bytes())
        update_workbook(path, csv_of(CALM), confirm=["other-project"], clear=["target"], **CRITERIA)
    mild = ("P-101", "Bug", "Minor", "Open", None, "2026-10-20", None, "Search")
    update_workbook(path, csv_of([*CALM, mild]))
    before = path.read_bytes()
    with pytest.raises(QuestionError) as asked:
        update_workbook(path, csv_of(CALM), ask="export")
    assert "its latest date is 8 Oct 2026, and theirs was 20 Oct 2026" in asked.value.question
    assert path.read_bytes() == before
    # Neither the same file again, nor one that is a little newer, makes it right.
    for rows in (CALM, CALM, [*CALM, (*mild[:5], "2026-10-12", *mild[6:])]):
        answer = update_workbook(path, csv_of(rows))
        assert [point["id"] for point in answer["to_confirm"]] == ["older-export"]
    assert update_workbook(path, "export.csv", confirm=["older-export"])["headline"] == "Ready to release"
    assert update_workbook(path, "export.csv", ask=True)["headline"] == "Ready to release"


def test_an_older_export_is_warned_of_even_when_it_is_not_ready(folder):
    answer = update_workbook(tracker(folder, [*CALM, BLOCKER]), csv_of(CALM), max_open=1)
    assert (answer["headline"], "older than the tracker's data" in answer["warning"]) == ("Not ready", True)


def test_accepted_defects_do_not_pass_to_another_project_with_the_same_ids(folder):
    path = tracker(folder, export(7, 1), accept=("P-8",))
    other = [
        row if row is CALM[0] else (*row[:5], *(d and d.replace("2026", "2025") for d in row[5:7]), row[7])
        for row in export(7, 1)
    ]
    points = update_workbook(path, csv_of(other))["to_confirm"]
    assert [point["id"] for point in points] == ["other-project", "older-export"]


def test_hand_edits_that_the_export_replaces_are_named(folder):
    def edit(book):
        sheet = book["Defects"]
        sheet["C21"], sheet["D21"], sheet["G21"] = "Blocker", "Open", None
        sheet["C3"] = "Major"
        sheet.append(["P-900", "Bug", "Minor", "Open", None, "2026-10-01", None, "Search"])
        sheet.delete_rows(50)

    answer = update_workbook(tracker(folder, CALM, edit), csv_of(CALM))
    assert 'by hand. They said: P-2 (Priority "Major"), P-20 (Status "Open", Resolved "")' in said(answer)
    assert 'P-900 ("P-900, Bug, Minor, Open, 2026-10-01, Search")' in said(answer)
    assert "had been deleted from Defects: P-49." in said(answer)
    assert [point["id"] for point in answer["to_confirm"]] == ["undone"]


def test_sorting_the_list_and_saving_it_in_calc_are_not_hand_edits(folder):
    def sort(book):
        for number, row in enumerate(reversed(CALM[1:]), 2):
            for column, cell in enumerate(row, 1):
                book["Defects"].cell(number, column).value = cell

    path = tracker(folder, CALM, sort)
    path.write_bytes(saved_by_libreoffice([path.read_bytes()])[0])
    fixed = (*CALM[1][:3], "Done", "Fixed", CALM[1][5], "2026-10-20", CALM[1][7])
    assert said(update_workbook(path, csv_of([CALM[0], fixed, *CALM[2:]]))) == ""


def annotate(book):
    sheet = book["Defects"]
    sheet["C3"].comment, sheet["A5"].comment = Comment("Ask Dana", "QA"), Comment("Not ours", "QA")
    sheet["A3"].fill, sheet["A3"].hyperlink = (
        PatternFill("solid", fgColor="FFFF00"),
        "https://example.invalid/P-2",
    )


@pytest.mark.parametrize("by_calc", [False, True])
def test_comments_colours_and_links_follow_their_defects(folder, by_calc):
    path = tracker(folder, CALM, annotate)
    if by_calc:
        path.write_bytes(saved_by_libreoffice([path.read_bytes()])[0])
    faults = set(format_faults(path))
    answer = update_workbook(path, csv_of([CALM[0], *(row for row in reversed(CALM[1:]) if row[0] != "P-4")]))
    assert (
        'The comment "Not ours" was on P-4, which is not in the export. It is now below the list, at '
        "Defects!A102" in said(answer)
    )
    sheet = opened(path.read_bytes())["Defects"]
    notes = {cell.coordinate: cell.comment.text for row in sheet.iter_rows() for cell in row if cell.comment}
    assert notes == {"C99": "Ask Dana", "A102": "Not ours"}
    cell = sheet["A99"]
    assert (cell.value, cell.fill.fgColor.rgb[2:], cell.hyperlink.target[-3:]) == ("P-2", "FFFF00", "P-2")
    assert (sheet["A3"].hyperlink, sheet["A3"].fill.fill_type) == (None, None)
    assert [each for each in set(format_faults(path)) - faults if "inline-string" not in each] == []


def test_the_next_release_starts_without_the_last_ones_comments(folder):
    answer = start_next_release(tracker(folder, CALM, annotate), "next.xlsx")
    assert "The old tracker keeps the 2 comments on Defects." in said(answer)
    sheet = opened(answer.path.read_bytes())["Defects"]
    assert not any(cell.comment or cell.hyperlink for row in sheet.iter_rows() for cell in row)


def test_a_last_day_that_is_cleared_is_named(folder):
    path = tracker(folder, CALM, end=date(2026, 11, 8))
    assert "was 2026-11-08. That belonged to the last export" in said(update_workbook(path, csv_of(CALM)))


def test_dropped_columns_and_cut_cells_are_named(folder):
    spare = [f"Field {number}" for number in range(192)]
    rows = [
        (*CALM[0], "Summary", *spare),
        *((*row, "x" * (40_000 if row[0] == "P-3" else 9), *spare) for row in CALM[1:]),
    ]
    answer = analyze_workbook(csv_of(rows), **CRITERIA)
    assert answer["read"]["Not copied"].startswith("192 columns that the review does not use: Field 0, ")
    assert 'was cut short in row 4, column "Summary"' in answer["caution"]


def test_an_accepted_defect_that_does_not_fit_its_table_is_named(folder):
    path = folder / "old.xlsx"
    path.write_bytes((FIXTURES / "format_3" / "export_met.xlsx").read_bytes())
    answer = update_workbook(path, csv_of(export(30, 0)), accept=[f"P-{number}" for number in range(1, 27)])
    assert (
        'The table on Decisions is full, so these stand under "Other options" on Reading: P-26.'
        in answer["warning"]
    )


def test_an_export_that_is_too_long_names_the_limit(folder):
    with pytest.raises(FileError, match="has 25,001 rows, and a tracker has room for 25,000"):
        update_workbook(tracker(folder, CALM), csv_of(export(weekly=[2500] * 10 + [1])))


def test_a_hidden_defect_gets_a_notice(folder):
    def hide(book):
        book["Defects"].row_dimensions[9].hidden = True

    path = tracker(folder, CALM, hide)
    run_bugcurve("recalc", path)
    report = audit_workbook(path)
    assert report["clean"]
    assert [each["cell"] for each in report["notices"] if each["kind"] == "hidden_row"] == ["Defects!A9"]


def test_a_target_in_a_period_that_bugcurve_chose_is_warned_of():
    assert "is taken as per day" in review_release(export(weekly=[21, 21, 12]), target=8)["warning"]
    assert review_release(export(weekly=[21, 21, 12]), target=8, period="day")["warning"] is None


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_a_write_that_is_terminated_leaves_no_draft(folder):
    script = (
        "import os, pathlib, signal; from bugcurve_workbooks.files import write_atomically\n"
        "os.fsync = lambda _: os.kill(os.getpid(), signal.SIGTERM)\n"
        "write_atomically(pathlib.Path('t.xlsx'), b'whole', replace=True)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == -signal.SIGTERM
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"t.xlsx": b"whole"}


def test_the_draft_of_a_process_that_was_killed_is_removed_later(folder):
    old, recent = (folder / f".bugcurve-{digit * 12}.tmp" for digit in "01")
    old.touch()
    recent.touch()
    os.utime(old, (0, 0))
    write_atomically(folder / "t.xlsx", b"whole", replace=False)
    assert (old.exists(), recent.exists()) == (False, True)


def test_an_older_tracker_names_a_blocker_that_was_reopened_by_hand(folder):
    (path := folder / "old.xlsx").write_bytes((FIXTURES / "format_3" / "export_met.xlsx").read_bytes())
    update_workbook(path, csv_of(export(7, 1)))
    assert "closed before that: P-8. If you reopened" in said(update_workbook(path, csv_of([*CALM, BLOCKER])))
