"""Which release, which defects, who accepted them, and whether the tests passed."""

from datetime import date

import pytest

from bugcurve import InputError, review_release
from tests.udfs.review.test_ready_is_earned import CALM, CRITERIA, READY, calm_with, ids, table

THREE = table(READY / "three_releases.csv")
LATEST = {"period": "week", "release": "4.10", "target": 8}


def test_releases_stand_side_by_side_and_several_are_warned_of():
    answer = review_release(THREE, period="week", release_dates={"4.1": date(2026, 3, 1)})
    rows = {row["name"]: row for row in answer["releases"]}
    assert {name: row["found"] for name, row in rows.items()} == {"4.1": 71, "4.9": 80, "4.10": 89}
    before = sum(row[-1] == "4.1" and row[6] <= "2026-03-01" for row in THREE)
    assert [rows["4.1"][key] for key in ("found_before", "found_after")] == [before, 71 - before]
    assert rows["4.1"]["caught"] == pytest.approx(before / 71)
    assert "3 releases" in answer["warning"]


def test_accepted_defects_leave_the_criteria_and_stay_in_the_counts():
    before = review_release(THREE, **LATEST)
    assert (before["failures"], before["readiness"]) == (89, "not_ready")
    assert {row["id"] for row in before["open_defects"][:2]} == {"SHOP-216", "SHOP-235"}
    assert review_release(THREE, accept=["SHOP-216"], **LATEST)["readiness"] == "not_ready"
    after = review_release(THREE, accept=["SHOP-216", "shop-235"], **LATEST)
    assert after["headline"] == "Ready to release, with 2 accepted defects"
    assert (after["open"], after["open_serious"], after["criteria"][0]["now"]) == (before["open"], 2, 0)


def test_an_accepted_id_that_is_closed_or_unknown_is_pointed_out():
    warning = review_release(CALM, accept=["PAY-101", "PAY-1"], **CRITERIA)["warning"]
    assert "PAY-101 is now closed" in warning and "PAY-1 is not in the export" in warning


def test_an_open_defect_with_no_version_stays_in_and_another_releases_is_asked_about():
    options = CRITERIA | {"release": "4.0"}
    assert review_release(calm_with(seen_in=None), **options)["open_serious"] == 1
    other = review_release(calm_with(seen_in="3.9", fixed_in=None), **options)
    assert (other["open_serious"], len(ids(other))) == (0, 1)


def test_a_typed_version_matches_a_pasted_number_and_a_cell_may_list_several():
    pasted = [CALM[0], *([*row[:-2], 4.0, 4.0] for row in CALM[1:])]
    assert review_release(pasted, release="4.0")["failures"] == 84
    assert review_release(calm_with(seen_in="3.9, 4.0"), release="4.0")["failures"] == 85


def test_an_unknown_release_is_refused_with_those_that_there_are():
    with pytest.raises(InputError, match=r"4\.10"):
        review_release(THREE, release="5")


@pytest.mark.parametrize(("passed", "readiness"), [(50, "not_ready"), (190, "ready"), (None, "too_early")])
def test_tests_passed(passed, readiness):
    tests = {"tests_run": 200, "tests_planned": 200, "tests_passed": passed, "min_passed": 0.95}
    answer = review_release(CALM, min_tests=1, **tests, **CRITERIA)
    assert (answer["readiness"], answer["criteria"][4]["now"]) == (readiness, passed and passed / 200)


def test_more_passed_than_run_is_refused():
    with pytest.raises(InputError, match="more than the 200"):
        review_release(CALM, tests_run=200, tests_passed=201, min_passed=0.9)
