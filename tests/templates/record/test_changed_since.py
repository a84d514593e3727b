"""What was accepted, answered or serious in one week is not lost by a change in a later one."""

import shutil
from pathlib import Path

import pytest

from bugcurve import review_release
from bugcurve.record.entries import PastReview
from bugcurve.record.goalposts import moved_between
from bugcurve_workbooks import analyze_workbook, audit_workbook, update_workbook, upgrade_workbook
from tests.support import ROOT
from tests.templates.designs.tracker.exports import as_csv
from tests.udfs.review.test_ready_is_earned import CALM, CRITERIA, calm_with, ids

pytestmark = pytest.mark.slow
FORMAT_3 = ROOT / "tests" / "compatibility" / "format_3" / "export_met.xlsx"
CLOSED = {"state": "Closed", "closed": "2026-12-21"}


def saved(rows, folder):
    (path := Path(folder, "export.csv")).write_text(as_csv(rows), encoding="utf-8")
    return path


def one_more(rows):
    """The same export with another minor defect, so that it is a later week's."""
    return [*rows, calm_with(key="PAY-998", rank="Minor")[-1]]


@pytest.fixture(scope="module")
def with_a_blocker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("blocker")
    return analyze_workbook(saved(calm_with(), folder), folder / "t.xlsx", **CRITERIA).path


@pytest.fixture
def book(with_a_blocker, tmp_path):
    return Path(shutil.copy(with_a_blocker, tmp_path))


@pytest.fixture
def update(book):
    return lambda rows, **options: update_workbook(book, saved(rows, book.parent), **options)


@pytest.mark.parametrize(
    "before",
    [{"rank": "Minor"}, {"rank": "Critical"}, {**CLOSED, "closed": "2026-12-18", "resolution": "Fixed"}],
)
def test_an_accepted_defect_that_changes_is_asked_about_until_it_is_answered(update, before):
    assert update(calm_with(**before), accept="PAY-999")["readiness"] == "ready"
    assert ids(update(calm_with())) == ["accepted-pay-999"]
    assert ids(update(one_more(calm_with()))) == ["accepted-pay-999"]
    assert update(calm_with(), confirm="accepted-pay-999")["readiness"] == "ready"
    assert update(one_more(calm_with()))["readiness"] == "ready"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"rank": "Minor", "resolution": "Ship anyway"}, '"Resolution" says "Ship anyway"'),
        ({"rank": "Minor", "resolution": "Fixed", "fixed_in": "4.1"}, "fixed only in another version"),
        ({"resolution": "Duplicate"}, "of no fixed or serious defect in the export"),
    ],
)
def test_a_blocker_that_is_closed_in_an_odd_way_is_asked_about_and_can_be_counted(book, update, cells, words):
    (point,) = update(rows := calm_with(**CLOSED, **cells))["to_confirm"]
    assert words in point["text"]
    answer = update(rows, reject=point["id"])
    assert (answer["readiness"], answer["open_serious"], answer["audit"]) == ("not_ready", 1, "PASS")
    assert audit_workbook(book)["clean"]


def test_a_blocker_that_is_lowered_and_plainly_fixed_needs_no_answer(update):
    assert update(calm_with(rank="Minor", resolution="Fixed", **CLOSED))["readiness"] == "ready"


def test_an_answer_about_a_defect_that_is_left_out_ends_when_its_severity_changes(update):
    rows = calm_with(rank="Critical", kind="Story")
    answer = update(rows, confirm=ids(update(rows)))
    assert answer["readiness"] == "ready"
    assert "PAY-999" in {point["defect"] for point in update(calm_with(kind="Story"))["to_confirm"]}


def test_a_blocker_is_remembered_from_the_week_in_which_the_ids_changed(update):
    def renamed(rows):
        return [rows[0], *([row[0].replace("PAY", "TILL"), *row[1:]] for row in rows[1:])]

    assert update(renamed(calm_with()))["readiness"] == "not_ready"
    answer = update(renamed(calm_with(rank="Minor")), confirm=["other-project", "left-pay-999"])
    assert ids(answer) == ["left-till-999"]


def test_a_doubt_from_before_an_upgrade_waits_for_its_answer(tmp_path):
    old, rows = shutil.copy(FORMAT_3, tmp_path), calm_with(rank="Minor")
    update_workbook(old, saved(calm_with(), tmp_path), confirm="other-project", **CRITERIA)
    assert ids(update_workbook(old, saved(rows, tmp_path))) == ["lowered"]
    book = upgrade_workbook(old, tmp_path / "new.xlsx").path
    assert ids(update_workbook(book, saved(one_more(rows), tmp_path))) == ["lowered"]
    assert update_workbook(book, saved(one_more(rows), tmp_path), confirm="lowered")["readiness"] == "ready"
    assert update_workbook(book, saved(rows, tmp_path))["readiness"] == "ready"


def test_the_usual_open_state_is_no_mark_of_a_serious_defect():
    names = ["PAY-990", "PAY-991", "PAY-992"]
    rows = [row for row in CALM if row[3] not in ("Open", "In Progress")]
    rows += [calm_with(key=name)[-1] for name in names]
    answer = review_release(one_more(rows), accept=names, **CRITERIA)
    assert (answer["open"], answer["readiness"]) == (4, "ready")


@pytest.mark.parametrize(
    ("then", "now", "loosened"),
    [
        ({"unversioned": "all"}, {"unversioned": "none"}, [True]),
        ({"unversioned": "none"}, {"unversioned": "since-start"}, [False]),
        ({"filter": "Part=Web; Part=Till"}, {"filter": "Part=Web"}, [True]),
        ({"filter": "Part=Web; Team=A"}, {"filter": "Part=Web"}, [False]),
        ({"tests_planned": 200}, {"tests_planned": 150}, [True]),
        ({"tests_planned": 200}, {"tests_planned": 250}, []),
    ],
)
def test_counting_less_is_a_loosening(then, now, loosened):
    then, now = (PastReview(targets={"min_tests": 0.9}, **each) for each in (then, now))
    assert [each.loosened for each in moved_between(then, now)] == loosened
