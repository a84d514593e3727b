"""bugcurve.html in Chromium, from file://. `python addin/web/check.py OUT` runs this."""

import csv
import os
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import openpyxl
import pytest

from bugcurve import review_release
from bugcurve_workbooks import analyze_workbook, audit_workbook, calculate, record_decision, update_workbook
from tests.support import ROOT
from tests.templates.designs.tracker.exports import export
from tests.templates.designs.workbooks import typed_in
from tests.templates.logs.support import INPUTS
from tests.templates.record.weeks import CRITERIA as WEEKLY_CRITERIA
from tests.templates.record.weeks import export_file
from tests.udfs.review.test_ready_is_earned import CALM, CRITERIA, READY, UNFIXED, calm_with
from tests.web.browser import LAPTOP, PHONE, opened_page

MANUAL, OLD = ROOT / "docs" / "manager", ROOT / "tests" / "compatibility"


@pytest.fixture(scope="module")
def _visitor():
    with opened_page(os.environ["BUGCURVE_PAGE"]) as visitor:
        visitor.picture("start")
        yield visitor


@pytest.fixture
def user(_visitor):
    _visitor.page.evaluate("startAgain()")
    yield _visitor
    assert _visitor.faults == []
    assert [url for url in _visitor.requests[1:] if not url.startswith(("data:", "blob:"))] == []
    assert not re.search(r"(?<![\w-])--[a-z]", _visitor.page.inner_text("main"))


def saved(rows, path):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def assert_clean(path):
    assert audit_workbook(path)["findings"] == []


def test_a_first_review_then_an_update_then_a_clean_audit_and_a_forged_one(user, tmp_path):
    user.choose(MANUAL / "export-november.csv")
    assert "Not ready" in user.review(period="week", target=10, max_open=10)
    user.picture("review")
    assert_clean(tracker := user.save(tmp_path))

    assert "Ready to release (was Not ready)" in user.choose(MANUAL / "export-december.csv", tracker)
    user.picture("update")
    assert_clean(tracker := user.save(tmp_path))
    assert calculate(tracker)["in_target"] == 10

    user.choose(tracker)
    user.picture("workbook")
    said = user.press("Audit")
    assert "Clean: 0 findings" in said and "stand-in" in said
    user.picture("audit")
    assert openpyxl.load_workbook(user.save(tmp_path)).sheetnames[0] == "Audit"

    (forged := tmp_path / "forged.xlsx").write_bytes(typed_in(tracker.read_bytes(), out_open=0))
    user.choose(forged)
    assert "Not clean" in user.press("Audit")
    user.picture("forged")


def test_the_figures_are_those_of_native_python(user, tmp_path):
    user.choose(READY / "calm.csv")
    user.review(**CRITERIA)
    book = openpyxl.load_workbook(user.save(tmp_path), data_only=True)
    expected = review_release(CALM, **CRITERIA)
    for key in ("failures", "open", "intensity", "odds_now", "b0"):
        ((sheet, cell),) = book.defined_names[f"out_{key}"].destinations
        assert book[sheet][cell].value == pytest.approx(expected[key], rel=1e-4)


def test_a_point_is_confirmed_with_a_button_and_stays_on_record(user, tmp_path):
    user.choose(saved(calm_with(**UNFIXED), tmp_path / "export.csv"))
    assert "Confirm before release" in user.review(**CRITERIA)
    user.picture("point")
    user.page.fill("[name=signer]", "Dana")
    assert "Not ready" in user.press("No, count it")
    user.page.click("text=Change an answer")
    said = user.press("Yes")
    assert "Ready to release" in said and "Confirmed (Dana, " in said
    assert "Confirm before release" in user.press("Forget my answers")
    assert "Ready to release" in user.press("Yes")
    assert "Won't Fix" in audit_workbook(user.save(tmp_path)).as_text()


def test_a_release_is_chosen_and_its_defects_accepted(user):
    assert "3 releases" in user.choose(READY / "three_releases.csv")
    assert "SHOP-216" in user.review(release="4.10", period="week", target=8)
    assert "with 2 accepted defects" in user.review(accept="SHOP-216\nSHOP-235")


def test_a_defect_is_accepted_from_its_row_with_who_and_why(user, tmp_path):
    user.choose(saved(export(7, 1), tmp_path / "export.csv"))
    user.review(max_open=10)
    user.page.get_by_role("button", name="Accept P-8").click()
    user.page.fill("#result form [name=by] >> nth=0", "Dana")
    user.page.fill("#result [name=why]", "=There is a workaround")
    user.picture("accept")
    assert "with 1 accepted defect" in user.press("Accept it")
    row = calculate(user.save(tmp_path))["in_accepted"][0]
    assert (row[0], row[1], row[3]) == ("P-8", "Dana", "=There is a workaround")


def test_an_answer_to_other_settings_cannot_be_saved(user):
    user.choose(READY / "calm.csv")
    assert "Ready to release" in user.review(**CRITERIA)
    user.page.fill("[name=max_open]", "1")
    assert "Press Review" in user.page.inner_text("#result") and not user.page.is_visible("a.save")
    user.picture("stale")


def test_a_question_is_answered_with_a_button(user):
    assert "A question" in user.choose(INPUTS / "ambiguous_dates.csv")
    user.picture("question")
    assert "Exit criteria" in user.press("The day")


def test_bad_files_are_refused_in_the_pages_own_terms(user, tmp_path):
    (tmp_path / "photo.xlsx").write_bytes(b"\x89PNG" + bytes(200))
    assert "photo.xlsx is not an .xlsx workbook" in user.choose(tmp_path / "photo.xlsx")
    user.picture("refusal")
    assert "cannot go on" in user.choose(saved([["Title", "Status"], ["Slow", "Open"]], tmp_path / "a.csv"))
    assert "Choose one export" in user.choose(READY / "calm.csv", READY / "steady.csv")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(60_000_000)
    assert "larger than 50 MB" in user.choose(tmp_path / "huge.csv")


def test_text_from_a_file_is_never_markup(user, tmp_path):
    hostile = "<img src=x onerror=alert(1)></script>=1+1"
    rows = [[*row, "Summary" if row is CALM[0] else hostile] for row in calm_with()]
    assert hostile in user.choose(saved(rows, tmp_path / "<b onclick=x>.csv"))
    assert user.page.locator("main img, main b").count() == 0
    assert_clean(user.save(tmp_path))


def test_an_export_saved_as_a_workbook_is_reviewed(user, tmp_path):
    book = openpyxl.Workbook()
    for row in CALM:
        book.active.append(row)
    book.save(tmp_path / "export.xlsx")
    assert "84 rows" in user.choose(tmp_path / "export.xlsx")


def test_an_empty_plan_is_filled_in_elsewhere_and_calculated_here(user, tmp_path):
    user.press("Plan")
    plan = user.save(tmp_path)
    earlier = {
        "in_earlier_lines": 240,
        "in_earlier_found": 180,
        "in_earlier_time": 8,
        "in_earlier_escaped": 22,
    }
    plan.write_bytes(typed_in(plan.read_bytes(), in_lines=260, in_unit="weeks", **earlier))
    user.choose(plan)
    assert "8.7 weeks of testing" in user.press("Recalculate")
    user.picture("recalculated")
    assert_clean(user.save(tmp_path))


@pytest.mark.parametrize(
    "name", ["format_1/tracker", "format_2/profile", "format_2/field", "format_2/saved_by_calc"]
)
def test_an_older_workbook_is_audited_and_upgraded(user, tmp_path, name):
    user.choose(OLD / f"{name}.xlsx")
    assert "Clean: 0 findings" in user.press("Audit")
    assert "Not carried over" in user.press("Upgrade")
    assert_clean(user.save(tmp_path))


def test_the_example_works_by_keyboard_and_fits_a_phone(user):
    user.page.set_viewport_size(PHONE)
    user.page.focus("#choose")
    user.page.keyboard.press("Tab")
    assert "Not ready" in user.wait(lambda: user.page.keyboard.press("Enter"))
    user.picture("phone")
    assert user.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    user.page.keyboard.press("Tab")
    assert user.page.evaluate("document.activeElement.className") == "save"
    user.page.set_viewport_size(LAPTOP)


def test_a_long_review_can_be_cancelled(user, tmp_path):
    user.page.set_input_files("#files", saved(export(weekly=[2000] * 10), tmp_path / "long.csv"))
    user.page.get_by_text("Judging the release").wait_for(timeout=120_000)
    user.picture("busy")
    user.page.evaluate("openFiles([new File([''], 'late.csv')])")
    assert "late.csv was not taken" in user.page.inner_text("#missed")
    assert "Cancelled" in user.press("Cancel")
    assert "84 rows" in user.choose(READY / "calm.csv")


def test_neither_the_page_nor_its_worker_can_reach_a_server(_visitor):
    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            reached.append(self.path)
            self.send_error(404)

    reached, server = [], HTTPServer(("127.0.0.1", 0), Recorder)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, attempt = (
        f"http://127.0.0.1:{server.server_port}",
        "a => fetch(a, {mode: 'no-cors'}).then(() => 1, () => 0)",
    )
    assert [each.evaluate(attempt, address) for each in (_visitor.page, _visitor.page.workers[-1])] == [0, 0]
    assert reached == []
    # The browser itself can reach it.
    control = _visitor.page.context.browser.new_page()
    control.goto(f"{address}/control")
    control.close()
    server.shutdown()
    _visitor.requests[:] = [url for url in _visitor.requests if not url.startswith(address)]
    assert "/control" in reached


def test_files_dropped_one_by_one_are_paired_and_the_criteria_stay(user, tmp_path):
    user.choose(MANUAL / "export-november.csv")
    user.review(period="week", target=10, max_open=10)
    tracker = user.save(tmp_path)
    said = user.choose(MANUAL / "export-december.csv")
    assert "Ready to release" in said and "These targets were kept from export-november.csv" in said
    assert "Choose what to do" in user.choose(tracker)
    assert "Ready to release (was Not ready)" in user.press("Update it with export-december.csv")
    assert "Not ready, as before" in user.choose(MANUAL / "export-november.csv")


def test_facts_about_one_release_do_not_pass_to_another_export(user, tmp_path):
    user.choose(READY / "three_releases.csv")
    facts = {"release": "4.10", "accept": "SHOP-216\nSHOP-235", "tests_run": 50, "tests_passed": 50}
    assert "Ready to release" in user.review(period="week", target=8, min_passed=90, **facts)
    other = [[cell.replace("P-8", "SHOP-216") if cell else cell for cell in row] for row in export(7, 1)]
    said = user.choose(saved(other, tmp_path / "other.csv"))
    assert "1 serious defect is open" in said
    assert 'so they were cleared: "Release", "Accepted defects", "Tests run so far", "Tests passed"' in said
    user.picture("carried")


def test_an_older_export_is_asked_about_before_it_goes_in(user, tmp_path):
    user.choose(MANUAL / "export-december.csv")
    user.review(period="week", target=10, max_open=10)
    said = user.choose(user.save(tmp_path), MANUAL / "export-november.csv")
    assert "older than the tracker's data" in said and not user.page.is_visible("a.save")
    assert "Not ready (was Ready to release)" in user.press("Yes, put it in")


def test_the_find_rates_unit_stands_beside_it_and_stays(user, tmp_path):
    user.choose(saved(export(weekly=[21, 21, 12]), tmp_path / "short.csv"))
    assert user.page.inner_text(".rate").startswith("per") and user.page.input_value("[name=period]") == "day"
    assert "at most 8 a day" in user.review(target=8)
    assert "at most 8 a day" in user.choose(saved(export(weekly=[5] * 20), tmp_path / "long.csv"))


def test_the_next_export_goes_into_the_next_releases_tracker(user):
    user.choose(OLD / "format_3" / "export_not_met.xlsx")
    assert "verdict: Not ready" in user.press("Audit")
    user.press("Start the next release")
    user.page.fill("#result [name=name]", "Shop 5")
    assert "Keep the old tracker" in user.press("Make its tracker")
    assert "export_not_met-next.xlsx" in user.choose(READY / "calm.csv")


def test_the_examples_tracker_is_not_ready_on_its_own_values(user, tmp_path):
    assert "Warning" not in user.press("Try the example")
    rows = [[*row, *(("Summary", "Assignee") if row is CALM[0] else ("Slow", "QA"))] for row in CALM]
    user.choose(user.save(tmp_path), saved(rows, tmp_path / "mine.csv"))
    assert "still the example's" in user.review(target=10)


def test_weeks_in_the_browser_leave_the_same_record_as_updates(user, tmp_path):
    (tmp_path / "native").mkdir()
    native = analyze_workbook(
        export_file(1, tmp_path), tmp_path / "native" / "t.xlsx", **WEEKLY_CRITERIA
    ).path
    (book := tmp_path / "t.xlsx").write_bytes(native.read_bytes())
    for week in (2, 3):
        update_workbook(native, export_file(week, tmp_path))
        said = user.choose(book, export_file(week, tmp_path))
        book = user.save(tmp_path)
    assert "Serious, reopened: S-907 Card 7 is charged twice" in said
    user.picture("changes")
    user.page.fill("#result [name=decision]", "Test for another week")
    user.page.fill("#result form [name=by]", "Dana")
    assert "The decision was recorded" in user.press("Record the decision")
    record_decision(native, "Test for another week", by="Dana")
    ours, theirs = calculate(book := user.save(tmp_path)), calculate(native)
    assert [ours[name] for name in ("in_history", "in_serious_history")] == [
        theirs[name] for name in ("in_history", "in_serious_history")
    ]
    assert_clean(book)
