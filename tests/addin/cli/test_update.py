"""Next week: `update`."""

import json
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support import run_bugcurve
from tests.templates.designs.tracker.exports import WEEKLY, as_csv, export, pasted
from tests.templates.designs.workbooks import named, named_cells, opened, tracker
from tests.templates.headless.books import edited, parts

pytestmark = pytest.mark.slow

BOOK = Path("book.xlsx")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(rows):
    Path("export.csv").write_text(as_csv(rows), encoding="utf-8")
    return "export.csv"


def first_week(*options):
    rows = export(7, 2, WEEKLY[:6])
    assert (
        run_bugcurve("analyze", written(rows), "-o", BOOK, "--period", "week", "--target", 3, *options).code
        == 0
    )


@pytest.mark.parametrize("command", [("recalc", BOOK), ("update", BOOK, "export.csv")])
def test_a_file_that_is_saved_meanwhile_is_left_alone(command, monkeypatch):
    def saved_meanwhile(*_):
        BOOK.write_bytes(b"newer")
        return {}

    first_week()
    monkeypatch.setattr("bugcurve_workbooks.headless.recalculation.patched_charts", saved_meanwhile)
    assert "changed during the calculation" in run_bugcurve(*command).err
    assert BOOK.read_bytes() == b"newer"


def test_the_new_export_is_read_as_before_and_all_else_stays():
    first_week("--where", "Component=Billing", "--end", "2026-09-13", "--max-open", 7)

    def add_own(book):
        book.create_sheet("Mine")["A1"] = "=out_open*2"
        named_cells(book, "in_decision")[0][0].value = "Wait a week"

    BOOK.write_bytes(edited(BOOK.read_bytes(), add_own))
    assert run_bugcurve("recalc", BOOK).code == 0
    before = parts(BOOK.read_bytes())
    run = run_bugcurve("update", BOOK, written(export()), "--end", "2026-11-08")
    assert run.code == 0, run.err
    assert "Ready to release (was Not ready)" in run.out and "Warning" not in run.out
    book, after = opened(BOOK.read_bytes(), values=True), parts(BOOK.read_bytes())
    assert [named(book, name) for name in ("out_failures", "out_open", "in_max_open", "in_decision")] == [
        75,
        5,
        7,
        "Wait a week",
    ]
    assert book["Mine"]["A1"].value == 10
    assert list(before) == list(after) and before["xl/styles.xml"] == after["xl/styles.xml"]
    assert run_bugcurve("audit", BOOK).code == 0


def test_a_shorter_export_of_another_project_leaves_no_old_rows_and_warns():
    first_week("--end", "2026-09-13")
    answer = json.loads(run_bugcurve("update", BOOK, written(export(1, 0, (9, 8, 3), "Q")), "--json").out)
    assert (answer["failures"], answer["open"], len(answer["read_warnings"])) == (20, 1, 2)


def test_ids_that_were_pasted_as_numbers_are_the_same_project():
    headings, *rows = export()
    numbered = [(number, *row[1:]) for number, row in enumerate(rows, 101)]
    BOOK.write_bytes(tracker(pasted([headings, *numbered], in_log_date=None)).content)
    newer = written([headings, *((str(number), *rest) for number, *rest in numbered)])
    assert json.loads(run_bugcurve("update", BOOK, newer, "--json").out)["read_warnings"] == []


@pytest.mark.parametrize(
    ("rows", "cell", "reason"),
    [
        ([("Colour",), ("red",)], None, "export.csv"),
        ([("Week", "Defects"), ("1", "5"), ("2", "3")], None, "not a list of defects"),
        (export(), {"K1": "My notes", "K2": "Ask Ops"}, '"My notes"'),
        (export(), {"K2": "Ask Ops"}, "Column K"),
        (export(), {"B3": "=1+1"}, "holds a formula"),
    ],
)
def test_a_refusal_changes_nothing(rows, cell, reason):
    first_week()
    if cell:
        BOOK.write_bytes(
            edited(BOOK.read_bytes(), lambda book: [book["Defects"].__setitem__(*at) for at in cell.items()])
        )
    before = BOOK.read_bytes()
    run = run_bugcurve("update", BOOK, written(rows))
    assert (run.code, BOOK.read_bytes() == before) == (2, True) and reason in run.err


def test_a_log_of_counts_is_updated_too():
    rows = [("Hours", "Failures"), *((str(hour), str(30 // hour)) for hour in range(1, 9))]
    assert run_bugcurve("analyze", written(rows[:6]), "-o", BOOK).code == 0
    assert json.loads(run_bugcurve("update", BOOK, written(rows), "--json").out)["end_time"] == 8


def test_a_trackers_export_can_be_read_back():
    first_week()
    assert run_bugcurve("read", BOOK).out == run_bugcurve("read", "export.csv").out != ""


def test_a_list_that_runs_into_the_future_is_warned_of_until_it_is_mended():
    mistyped = [[cell and cell.replace("2026", "2126") for cell in row] for row in export()]
    answer = json.loads(run_bugcurve("analyze", written(mistyped), "-o", BOOK, "--json").out)
    assert "still to come" in answer["caution"]
    mended = [[cell and cell.replace("2026", "2016") for cell in row] for row in export()]
    answer = json.loads(run_bugcurve("update", BOOK, written(mended), "--json").out)
    assert "still to come" not in answer["caution"]


def test_an_option_given_to_update_holds_for_the_next_one():
    first_week()
    for options in (["--closed", "Open"], []):
        answer = json.loads(run_bugcurve("update", BOOK, written(export()), "--json", *options).out)
        assert (answer["open"], answer["audit"]) == (0, "PASS")


def test_a_state_can_be_taken_the_other_way_later():
    first_week("--closed", "Open")
    for options in (["--open", "Open"], []):
        assert (
            json.loads(run_bugcurve("update", BOOK, written(export()), "--json", *options).out)["open"] == 7
        )


def test_dated_counts_keep_their_period_and_another_unit_is_refused():
    days = [("Date", "Failures"), *((str(date(2026, 1, 1) + timedelta(day)), "1") for day in range(151))]
    assert (
        run_bugcurve("analyze", written(days[:121]), "-o", BOOK, "--period", "month", "--target", 3).code == 0
    )
    answer = json.loads(run_bugcurve("update", BOOK, written(days), "--json").out)
    assert (answer["end_time"], answer["unit"], answer["caution"].count("Calendar time")) == (5, "month", 1)
    assert "per month" in run_bugcurve("update", BOOK, written(days), "--period", "day").err


def test_a_target_per_working_day_is_not_taken_as_one_per_day():
    first_week("--period", "workday")
    assert run_bugcurve("update", BOOK, written(export())).code == 0
    assert "per working day" in run_bugcurve("update", BOOK, "export.csv", "--period", "day").err


def test_typed_closings_are_not_dropped():
    BOOK.write_bytes(tracker(log=[(1, 9, 2), (2, 5, 3)]).content)
    assert (
        "has closings"
        in run_bugcurve("update", BOOK, written([("Hour", "Failures"), ("1", "9"), ("2", "5")])).err
    )


def test_a_column_chosen_by_number_stays_that_column():
    rows = [
        (row[0], f"Summary{' of it' * bool(number)}", *row[1:]) for number, row in enumerate(export(7, 2))
    ]
    BOOK.write_bytes(tracker(pasted(rows, in_severity_column="4")).content)
    assert json.loads(run_bugcurve("update", BOOK, written(rows), "--json").out)["open_serious"] == 2


@pytest.mark.parametrize("name", ["Defects!#REF!", "#REF!", "Defects!$A$1:$C$24000"])
def test_update_mends_a_defects_sheet_whose_cells_were_deleted(name):
    def delete(book):
        book["Defects"].delete_cols(1, 20)
        book.defined_names["in_defects"].value = name

    first_week()
    BOOK.write_bytes(edited(BOOK.read_bytes(), delete))
    assert json.loads(run_bugcurve("update", BOOK, written(export()), "--json").out)["failures"] == 100
    assert run_bugcurve("audit", BOOK).code == 0


def test_update_replaces_a_paste_that_was_too_wide():
    rows = [(*row, *(f"Field {n}" if row[0] == "Issue key" else "x" for n in range(220))) for row in export()]
    BOOK.write_bytes(tracker(pasted(rows)).content)
    assert "Update from export" in named(opened(BOOK.read_bytes(), values=True), "out_verdict")
    assert json.loads(run_bugcurve("update", BOOK, written(rows), "--json").out)["failures"] == 100
