"""The workbook calls. An update gives what a fresh analysis with the same settings gives."""

import tempfile
from datetime import date
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from bugcurve import review_release
from bugcurve_workbooks import analyze_workbook, audit_workbook, update_workbook
from tests.templates.designs.tracker.exports import END, WEEKLY, as_csv, export
from tests.templates.logs.support import INPUTS

pytestmark = pytest.mark.slow

ABOUT_THE_FILE = {"workbook", "read_warnings"}
ABOUT_THE_RECORD = {"history", "forecasts", "serious_changes", "criteria_changes", "loosened"}
HOURS = [("Hours", "Failures"), *((str(hour), str(30 // hour)) for hour in range(1, 10))]


def saved(folder, rows):
    path = Path(folder, "export.csv")
    path.write_text(rows.read_text() if isinstance(rows, Path) else as_csv(rows), encoding="utf-8")
    return path


def updated_and_fresh(old, new, first, second):
    with tempfile.TemporaryDirectory() as folder:
        book = analyze_workbook(saved(folder, old), Path(folder, "old.xlsx"), **first).path
        updated = update_workbook(book, saved(folder, new), **second)
        fresh = analyze_workbook(saved(folder, new), Path(folder, "new.xlsx"), **first | second)
    assert list(updated) == list(fresh)
    for key in fresh.keys() - ABOUT_THE_FILE - ABOUT_THE_RECORD:
        assert updated[key] == fresh[key], key
    return updated


LIST_OPTIONS = st.fixed_dictionaries(
    {"period": st.just("week")},
    optional={
        "target": st.sampled_from([1, 3]),
        "max_open": st.integers(0, 9),
        "where": st.sampled_from(["Component=Billing", "Component!=Billing"]),
        "serious": st.just("Blocker"),
        "by": st.sampled_from(["Priority", "8"]),
        "start": st.just("2026-08-10"),
        "deadline": st.just(date(2027, 1, 29)),
        "confidence": st.just(0.8),
    },
)


@settings(max_examples=6, phases=[Phase.generate])
@given(LIST_OPTIONS, LIST_OPTIONS, st.integers(0, 9), st.integers(0, 2))
def test_an_updated_list_is_as_a_fresh_one(first, second, still_open, blockers):
    # An earlier blocker would be followed up, which a fresh tracker cannot do.
    updated_and_fresh(export(7, 0, WEEKLY[:6]), export(still_open, blockers), first, second)


def test_the_old_opening_backlog_goes():
    old, new = (INPUTS / "review" / f"{name}backlog_at_start.csv" for name in ("", "no_"))
    updated = updated_and_fresh(old, new, {"max_open": 2}, {})
    assert (updated["open"], updated["readiness"]) == (0, "ready")


def test_an_undated_log_keeps_its_dates_and_odds():
    options = {"target": 2, "pace": 2, "as_of": date(2027, 1, 8), "deadline": date(2027, 3, 5)}
    updated = updated_and_fresh(HOURS[:8], HOURS, options, {"as_of": date(2027, 1, 15)})
    assert updated["data_date"] == "2027-01-15" and updated["deadline_odds"] is not None
    del options["as_of"], options["deadline"]
    assert updated_and_fresh(HOURS[:8], HOURS, options, {})["data_date"] == str(date.today())


def test_a_period_that_is_given_ends_the_caution_about_it(tmp_path):
    first = analyze_workbook(saved(tmp_path, export()), tmp_path / "a.xlsx", target=3)
    updated = update_workbook(first.path, saved(tmp_path, export()), period=first["unit"])
    assert ["was chosen" in each["caution"] for each in (first, updated)] == [True, False]


def test_a_second_filter_on_a_column_replaces_the_first_and_can_be_cleared(tmp_path):
    file = saved(tmp_path, export())
    book = analyze_workbook(file, tmp_path / "a.xlsx", where="Component=Billing").path
    replaced = update_workbook(book, file, where="component=Search")
    assert replaced["failures"] == 25 and "Component=Billing no longer" in replaced["read_warnings"][-1]
    assert update_workbook(book, file, clear="where")["failures"] == 100
    assert audit_workbook(book)["clean"]


def test_an_export_without_ids_is_not_taken_for_another_projects(tmp_path):
    book = analyze_workbook(
        saved(tmp_path, [row[1:] for row in export(weekly=WEEKLY[:6])]), tmp_path / "a.xlsx"
    )
    assert update_workbook(book.path, saved(tmp_path, [row[1:] for row in export()]))["read_warnings"] == []


def test_review_release_gives_the_workbooks_answer(tmp_path):
    options = {"period": "week", "end": END, "target": 3, "deadline": date(2026, 12, 4)}
    in_workbook = analyze_workbook(saved(tmp_path, export(7, 2)), tmp_path / "a.xlsx", **options)
    answer = review_release(export(7, 2), **options)
    assert in_workbook.keys() - answer.keys() == {"workbook", "audit", "recount", "cross_check"}
    for key in answer.keys() - {"read", "read_warnings", "caution"}:
        assert answer[key] == in_workbook[key], key
