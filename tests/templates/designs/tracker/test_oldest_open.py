"""The exit criterion "Oldest open defect", from the command line to the Audit sheet."""

import json
from datetime import date

import pytest

from bugcurve import review_release
from bugcurve.review.criteria import OldestOpenDefect, Standing
from tests.compatibility.freeze import FIXTURES
from tests.support import run_bugcurve, saved_by_libreoffice
from tests.templates.designs.tracker.exports import END, as_csv, export, pasted, without
from tests.templates.designs.workbooks import audit_results, named, opened, tracker

# The open defects were found on 3, 4 and 5 August, which is 97, 96 and 95 days before the end.
ROWS = export(3, 0)
CHECK = "Oldest open defect: its value"


def criterion(rows=ROWS, **options):
    return review_release(rows, end=END, **options)["criteria"][-1]


def test_it_is_met_up_to_its_limit_and_leaves_out_accepted_defects():
    assert [criterion(max_age=days)["met"] for days in (96, 97)] == [False, True]
    assert [criterion(max_age=0, accept=ids)["now"] for ids in (["P-1"], ["P-1", "P-2", "P-3"])] == [96, 0]
    verdict = review_release(ROWS, end=END, max_age=30)["verdict"]
    assert verdict == "The oldest open defect, P-1, is 97 days old against a limit of 30."


def test_it_is_not_judged_without_states():
    answer = review_release(without(ROWS, "Status", "Resolution", "Resolved", "Priority"), max_age=30)
    assert (answer["headline"], answer["criteria"][-1]["met"]) == ("Too early to tell", None)


def dated(form):
    return [
        ROWS[0],
        *(
            (*row[:5], *(day and form(date.fromisoformat(day)) for day in row[5:7]), row[7])
            for row in ROWS[1:]
        ),
    ]


@pytest.mark.slow
def test_the_audit_sheet_works_the_age_again_from_dates_in_several_forms():
    forms = (
        str,
        lambda day: day,
        "{:%d/%b/%y} 9:30 AM".format,
        "{:%m/%d/%Y}".format,
        "{:%d.%m.%Y} 14:00".format,
    )
    results = [tracker(pasted(dated(form), in_max_age=30, in_accepted=[("P-1",)])) for form in forms]
    for result, content in zip(results, saved_by_libreoffice(each.content for each in results), strict=True):
        assert (result.values["out_criteria"][-1][2], audit_results(result.values)[CHECK]) == (96, "PASS")
        assert named(opened(content, values=True), "out_audit") == "PASS"
    zoned = tracker(pasted(dated("{}T23:00:00-0800".format), in_max_age=30)).values
    assert (audit_results(zoned)[CHECK], zoned["out_audit"]) == ("not rechecked", "PASS")


@pytest.mark.slow
def test_a_wrong_age_fails_the_audit_sheet(monkeypatch):
    monkeypatch.setattr(OldestOpenDefect, "judge", lambda *_: Standing(30, 20, "20 days", True))
    checks = audit_results(tracker(pasted(ROWS, in_max_age=30)).values)
    assert (checks[CHECK], checks["Oldest open defect: is it met?"]) == ("FAIL", "FAIL")


@pytest.mark.slow
def test_the_flag_works_and_an_older_tracker_says_that_it_has_no_place_for_it(tmp_path):
    (rows := tmp_path / "export.csv").write_text(as_csv(ROWS))
    run = run_bugcurve("analyze", rows, "--max-age", 30, "-o", tmp_path / "t.xlsx", "--json")
    last = json.loads(run.out)["criteria"][-1]
    assert (last["name"], last["target"], last["met"]) == ("Oldest open defect", 30, False)
    (old := tmp_path / "old.xlsx").write_bytes((FIXTURES / "format_3" / "export_met.xlsx").read_bytes())
    assert (
        'no place for "Oldest open defect, at most"' in run_bugcurve("update", old, rows, "--max-age", 30).err
    )
