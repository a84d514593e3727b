"""The record survives honest use, shows edits, and has room."""

import io
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bugcurve.record.entries import PastReview
from bugcurve.record.goalposts import moved_between
from bugcurve.reports.tracker.record_tables import RecordTables, history_columns, row_of, seal_of
from bugcurve.worksheet.cells import to_grid
from bugcurve_workbooks import (
    analyze_workbook,
    audit_workbook,
    calculate,
    record_decision,
    update_workbook,
    upgrade_workbook,
)
from bugcurve_workbooks.designs import calculated, render_filled
from tests.compatibility.freeze import FIXTURES
from tests.support import run_bugcurve, saved_by_libreoffice
from tests.templates.designs.tracker.exports import as_csv, export, pasted, without
from tests.templates.designs.workbooks import named_cells, opened, typed_in
from tests.templates.record.weeks import CRITERIA, export_file, export_of
from tests.udfs.review.test_ready_is_earned import READY


@pytest.fixture(scope="module")
def three_weeks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("weeks")
    book = analyze_workbook(export_file(1, folder), folder / "t.xlsx", **CRITERIA).path
    for week in (2, 3, 4):
        update_workbook(book, export_file(week, folder))
    return book.read_bytes()


def edited(content, edit):
    book, file = opened(content), io.BytesIO()
    edit(named_cells(book, "in_history"), named_cells(book, "in_serious_history"))
    book.save(file)
    return file.getvalue()


def record_findings(path):
    return [each["message"] for each in audit_workbook(path)["findings"] if each["kind"] == "changed_record"]


@pytest.mark.slow
def test_edited_and_removed_rows_are_findings_even_after_the_next_update(three_weeks, tmp_path):
    def edit(history, serious):
        history[0][2].value, serious[3][2].value = "Ready to release", "Minor"
        for cell in (*history[2], *serious[0]):
            cell.value = None

    (book := tmp_path / "t.xlsx").write_bytes(edited(three_weeks, edit))
    expected = [
        "The row for review 1 was edited or added by hand.",
        "The row for defect S-905 was edited or added by hand.",
        "The rows of these reviews were removed: 3.",
        "The record of serious defects has lost 1 row.",
    ]
    assert record_findings(book) == expected
    assert "not as it was written" in update_workbook(book, export_file(5, tmp_path))["warning"]
    assert record_findings(book) == expected


@pytest.mark.slow
def test_sorting_filtering_and_a_save_by_calc_are_no_findings(three_weeks, tmp_path):
    def sort(*tables):
        for table, count in zip(tables, (3, 6), strict=True):
            rows = [[cell.value for cell in row] for row in table[:count]]
            for cells, values in zip(table, reversed(rows), strict=False):
                for cell, value in zip(cells, values, strict=True):
                    cell.value = value
            table[0][0].parent.row_dimensions[table[0][0].row].hidden = True

    (book := tmp_path / "t.xlsx").write_bytes(saved_by_libreoffice([edited(three_weeks, sort)])[0])
    run_bugcurve("recalc", book)
    assert audit_workbook(book)["findings"] == []
    answer = update_workbook(book, export_file(5, tmp_path))
    assert ([row["number"] for row in answer["history"]], len(answer["serious_changes"])) == ([1, 2, 3, 4], 2)


@pytest.mark.slow
def test_an_update_records_the_review_with_the_edits_made_since_it_was_calculated(three_weeks, tmp_path):
    decision = [[date(2026, 9, 21), "Wait", "Dana", None]]
    (book := tmp_path / "t.xlsx").write_bytes(typed_in(three_weeks, in_max_open=99, in_decisions=decision))
    last = update_workbook(book, export_file(5, tmp_path))["history"][-1]
    assert (last["criteria"][1]["target"], last["decision"]) == (99, "Wait")
    assert update_workbook(book, export_file(6, tmp_path))["history"][-1]["decision"] is None


@pytest.mark.slow
def test_recalc_says_once_that_a_paste_replaced_an_unrecorded_review(three_weeks, tmp_path):
    (book := tmp_path / "t.xlsx").write_bytes(write_inputs_only(three_weeks, export_of(5)))
    assert "The review of 18 Sep 2026 was replaced before it was recorded" in run_bugcurve("recalc", book).out
    assert "replaced" not in run_bugcurve("recalc", book).out


def write_inputs_only(content, rows):
    book, file = opened(content), io.BytesIO()
    for number, row in enumerate(rows, 1):
        for column, cell in enumerate(row, 1):
            book["Defects"].cell(number, column).value = cell
    book.save(file)
    return file.getvalue()


@pytest.mark.slow
def test_an_older_tracker_updates_as_before_and_upgrade_starts_its_record(tmp_path):
    (book := tmp_path / "old.xlsx").write_bytes((FIXTURES / "format_3" / "export_not_met.xlsx").read_bytes())
    (row,) = upgrade_workbook(book)["history"]
    assert (row["headline"], row["open_serious"]) == ("Not ready", 2)
    assert "Upgrading would give it one" in " ".join(record_decision(book, "Wait", by="Dana").warnings)
    answer = update_workbook(book, READY / "two_blockers.csv")
    assert (answer["history"], "Upgrading would give it one" in " ".join(answer.warnings)) == ([], True)


@pytest.mark.slow
def test_upgrade_keeps_a_typed_logs_closings(tmp_path):
    old = (FIXTURES / "format_3" / "log_steady.xlsx").read_bytes()
    (book := tmp_path / "old.xlsx").write_bytes(typed_in(old, in_log_closed=[[3], [4]]))
    assert upgrade_workbook(book)["closed"] == 7


@pytest.mark.slow
def test_an_export_with_no_ids_has_a_record_and_is_told_why_it_has_no_names(tmp_path):
    for week in (1, 2):
        (tmp_path / f"{week}.csv").write_text(as_csv(without(export_of(week), "Key")))
    book = analyze_workbook(tmp_path / "1.csv", tmp_path / "t.xlsx", **CRITERIA).path
    printed = " ".join(run_bugcurve("update", book, tmp_path / "2.csv").out.split())
    assert "cannot be named, because the export has no column of IDs" in printed
    assert calculate(book)["in_history_seal"].startswith("1 review,")


@pytest.mark.slow
def test_there_is_room_for_500_accepted_and_open_defects_and_260_decisions():
    decisions = [(date(2026, 1, 1), f"Week {week}", "Dana", None) for week in range(1, 261)]
    accepted = [(f"P-{number}",) for number in range(1, 501)]
    entries = pasted(export(501, 0, weekly=[60] * 10), in_accepted=accepted, in_decisions=decisions)
    values = calculated(render_filled("tracker", entries.typed)).values
    assert (values["out_accepted"], values["out_audit"], values["out_warning"]) == (500, "PASS", "")
    assert all(row[0] for row in values["out_open_defects"]) and len(values["out_open_defects"]) == 500
    assert "Week 260 (Dana)" in [row[0] for row in values["Dashboard!B1:B60"]]


@given(st.text(max_size=30), st.floats(0, 1e9), st.integers(1, 400))
def test_a_row_is_intact_after_a_spreadsheet_has_stored_it(text, number, count):
    row = row_of(PastReview(number=1, decision=text, targets={"target": number}), history_columns(4))
    stored = [float(f"{cell:.15g}") if isinstance(cell, float) else cell for cell in row]
    assert list(RecordTables(to_grid([stored]), [], seal_of(1, 0), 4).damage()) == []
    assert list(RecordTables(to_grid([stored]), [], seal_of(1 + count, 0), 4).damage())


@pytest.mark.parametrize(
    ("then", "now", "expected"),
    [
        ({"targets": {"max_open": 10}}, {"targets": {}}, [("All open defects", True)]),
        ({"targets": {}}, {"targets": {"max_open": 10}}, [("All open defects", False)]),
        ({"targets": {"min_passed": 0.95}}, {"targets": {"min_passed": 0.9}}, [("Tests passed", True)]),
        (
            {"targets": {"target": 5}, "unit": "week"},
            {"targets": {"target": 10}, "unit": "2-week period"},
            [],
        ),
        (
            {"targets": {"target": 5}, "unit": "week"},
            {"targets": {"target": 5}, "unit": "day"},
            [("Find rate", True)],
        ),
        ({"deadline": 46300}, {"deadline": 46314}, [("Deadline", True)]),
        ({}, {"deadline": 46314}, []),
        ({}, {"filter": "Component!=Search"}, [("Filter", True)]),
        ({"filter": "Component!=Search"}, {}, [("Filter", False)]),
        (
            {"serious_severities": "Blocker; Critical"},
            {"serious_severities": "Blocker", "other_severities": "Critical"},
            [("Serious severities", True)],
        ),
        ({"serious_severities": "Blocker; Critical"}, {"serious_severities": "Blocker"}, []),
    ],
)
def test_what_counts_as_loosening(then, now, expected):
    assert [
        (each.name, each.loosened) for each in moved_between(PastReview(**then), PastReview(**now))
    ] == expected
