"""The release review, for each way of filling in the tracker."""

import math
from datetime import date, timedelta
from itertools import accumulate

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bugcurve.functions import (
    BACKLOG_ODDS,
    DEFECT_FLOW,
    LOG_WINDOW,
    RELEASE_FORECAST,
    RELEASE_ODDS,
    SRGM_VALUE,
)
from bugcurve.functions.examples import TWELVE_HOUR_COUNTS as COUNTS
from bugcurve.worksheet.cells import to_cell
from bugcurve_workbooks.designs.tracker.entries import Entries
from bugcurve_workbooks.designs.tracker.example import example
from tests.templates.designs.tracker.exports import END, export, pasted, without
from tests.templates.designs.workbooks import TWELVE_HOURS, review

GAPS = [4, 19, 7, 0, 52, 31, 88, 12, 140, 203, 97, 415]
LOG = list(TWELVE_HOURS.log)


@pytest.mark.parametrize(
    ("entries", "readiness", "words"),
    [
        (pasted(), "ready", "open serious defects and find rate"),
        (pasted(in_max_open=7), "ready", "all open defects"),
        (pasted(in_max_open=3), "not_ready", "7 defects are open against a limit of 3"),
        (pasted(export(7, 2)), "not_ready", "2 serious defects are open"),
        (pasted(export(7, 2), in_max_serious=2), "ready", "met"),
        (pasted(export(7, 2), in_target=None), "not_ready", "serious"),
        (pasted(in_target=None), "too_early", "No exit criterion is set"),
        (pasted(without(export(), "Priority")), "not_ready", "7 defects are open and may be serious"),
        (pasted(without(export(), "Priority"), in_max_open=10), "ready", "met"),
        (
            pasted(without(export(), "Status", "Resolution", "Resolved"), in_max_open=10),
            "too_early",
            "closed",
        ),
        (pasted(in_min_tests=0.9), "too_early", "tests run and planned"),
        (pasted(in_min_tests=0.9, in_tests_run=89, in_tests_planned=100), "not_ready", "Only 89%"),
        (pasted(export(0, 0, (3, 2, 1))), "too_early", "under 10 defects"),
        (pasted(meaning_1="Minor=serious"), "not_ready", "7 serious"),
        (pasted(in_max_open=0, meaning_1="Open=closed"), "too_early", "1 point to confirm"),
    ],
)
def test_ready_needs_every_criterion_and_one_that_was_set(entries, readiness, words):
    values = review(entries)
    assert (values["readiness"], values["decision"] == "release") == (readiness, readiness == "ready")
    assert words in values["verdict"]


def test_counts_and_groups_on_the_last_day():
    values = review(pasted(export(7, 2)))
    assert [values[key] for key in ("failures", "closed", "open", "open_serious")] == [100, 91, 9, 2]
    assert [row[:4] for row in values["groups"] if row[0]] == [["Billing", 75, 6, 1], ["Search", 25, 3, 1]]
    early = review(pasted(in_log_date=date(2026, 8, 9)))
    assert (early["failures"], "70 defects found after 9 Aug 2026" in early["warning"]) == (30, True)


def test_the_date_is_that_of_the_last_criterion_and_agrees_with_the_backlog_odds():
    entries = example()
    values = review(entries, in_max_serious=9, in_max_open=5)
    dates = [row[4] for row in values["criteria"] if row[3] == "no"]
    assert len(dates) == 2 and values["ready_date"] == max(dates)
    flow = DEFECT_FLOW(entries.defects)
    weeks = (values["criteria"][1][4] - values["data_date"]) / 7
    assert BACKLOG_ODDS(flow, 5, flow[-1][0] + weeks) == pytest.approx(0.55, abs=0.07)


def test_since_last_period_counts_the_last_seven_days():
    day = date(2026, 8, 20)
    rows = [row for row in export() if row[5] <= str(day) or row[5] == "Created"]
    found, closed = (
        sum(str(day - timedelta(7)) < (row[at] or "") <= str(day) for row in rows[1:]) for at in (5, 6)
    )
    assert (
        f"Since 13 Aug 2026: {found} found, {closed} closed" in review(pasted(rows, in_log_date=day))["since"]
    )


def test_a_steady_rate_and_faded_testing_are_not_ready_and_get_no_date():
    steady = review(log=[(week, 20 + week % 3) for week in range(1, 13)])
    tests = [200, 200, 200, 200, 120, 60, 25, 10, 5, 4, 3, 2]
    faded = review(log=[(week, run // 7, None, run) for week, run in enumerate(tests, 1)], in_target=2)
    for values, words in ((steady, "not falling"), (faded, "faded")):
        assert (values["readiness"], values["ready_date"]) == ("not_ready", "–") and words in values[
            "verdict"
        ]


def test_a_question_is_asked_and_its_answer_settles_it():
    rows = [("ID", "Created"), *((n, f"{1 + n % 12:02}/{3 + n % 5:02}/2026") for n in range(1, 30))]
    asked = review(Entries(defects=rows))
    answers = [row[8] for row in asked["meanings"] if row[8]]
    assert (asked["headline"], len(answers)) == ("Check the inputs", 2)
    assert (
        len({review(Entries(defects=rows), in_answer_1=answer)["data_date"] for answer in answers} - {"–"})
        == 2
    )


def test_rows_left_from_a_longer_export_are_noticed():
    longer = export()
    shorter = [longer[0], *longer[21:]]
    assert "From row 82 down" in review(pasted([*shorter, *longer[len(shorter) :]]))["warning"]
    assert not review(pasted(shorter))["warning"]


def test_the_page_says_which_of_two_sources_it_uses():
    values = review(pasted(), log=LOG)
    assert values["failures"] == 100 and "Log sheet is not used" in values["subtitle"]
    assert review(example(), log=LOG)["failures"] == 104


@pytest.mark.parametrize(
    ("model", "method", "b0", "b1", "stop_time"),
    [
        ("exponential", "log_linear", 101.4715, 0.187934, 15.687),
        ("exponential", "mle", 114.2010, 0.201290, 15.574),
        ("exponential", "least_squares", 103.9957, 0.250719, 13.006),
        ("logarithmic", "mle", 42.2405, 0.894110, 41.122),
    ],
)
def test_the_twelve_hour_example(model, method, b0, b1, stop_time):
    values = review(in_model=model, in_method=method)
    assert (values["b0"], values["b1"]) == pytest.approx((b0, b1), rel=1e-5)
    assert (values["stop_time"], values["decision"]) == (pytest.approx(stop_time, abs=1e-3), "keep_testing")
    assert {row[1]: row[3] for row in values["ranking"]}["logarithmic"] == pytest.approx(41.122, abs=1e-3)


def test_the_forecast_is_put_on_the_calendar():
    values, further = review(in_target=2), SRGM_VALUE(RELEASE_FORECAST(LOG, 2), "likely") - 12
    assert values["further_testing"] == pytest.approx(further)
    assert values["likely_date"] == to_cell(date(2027, 1, 8)) + math.ceil(further / 10 * 7)
    assert values["deadline_odds"] == pytest.approx(RELEASE_ODDS(LOG, 2, 12 + 4 * 10))
    assert "deadline has passed" in review(in_deadline=date(2020, 1, 1))["outlook"]


def test_one_optimistic_model_does_not_release_but_a_sure_target_does():
    values = review(in_target=2.5)
    assert (
        values["stop_time"] < 12 and values["decision"] != "release" and "disagrees" in values["model_note"]
    )
    assert [review(in_target=20)[key] for key in ("headline", "further_testing")] == ["Ready to release", 0]


@pytest.mark.parametrize(
    ("layout", "log"),
    [
        ("period_length", [(1, count) for count in COUNTS]),
        ("Cumulative", list(enumerate(accumulate(COUNTS), 1))),
        ("period end", [*LOG[:5], (None, None), *LOG[5:], (13, None), (14, None)]),
    ],
)
def test_every_layout_of_counts_gives_the_same_answer(layout, log):
    assert review(in_layout=layout, log=log)["b0"] == pytest.approx(114.2010, abs=1e-4)


def test_failure_times_and_gaps_give_the_same_answer():
    times = review(in_layout="failure_time", log=[*((time, 1) for time in accumulate(GAPS)), (1500, 0)])
    gaps = review(in_layout="gaps", log=[*((gap, None) for gap in GAPS), (432, 0)])
    assert (gaps["failures"], gaps["end_time"], gaps["b0"]) == (12, 1500, times["b0"])


def test_ignoring_early_data_keeps_times_on_the_logs_own_clock():
    values, later = review(in_ignore_before=1.5, in_target=2), review(log=LOG_WINDOW(LOG, 2)[1:], in_target=2)
    assert values["stop_time"] == pytest.approx(later["stop_time"] + 2)
    assert (values["further_testing"], values["failures"]) == (later["further_testing"], 104)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"log": [[1, 9], [2, "n/a"], [3, 4]]}, "Log sheet, row 10"),
        ({"log": [[1, 9], [2, None], [3, 4]]}, "Log sheet, row 10"),
        ({"log": [[1, 9], [2, "#DIV/0!"], [3, 4]]}, "#DIV/0!"),
        ({"log": [[1, 9, 3], [2, 1, 8]]}, "Log sheet, row 10: by here 1 more have been closed"),
        ({"log": [[1, 9, None, 5], [2, 1]]}, "Log sheet, row 10: the cell is empty"),
        ({"log": [[45, 30], [46, 24], [47, 20], [48, 16], [49, 12]], "in_target": 15}, "calendar weeks"),
        ({"log": [[1, 9, 3], [2, None, 4]]}, "row 10: enter the failures"),
        ({"log": [[1, 9, None, 5], [2, 1, None, 0]], "in_ignore_before": 1}, "nothing was tested"),
        ({"in_target": "one"}, "Find rate"),
        ({"in_max_open": -1}, "All open defects"),
        ({"in_confidence": 90}, "Confidence"),
        ({"in_layout": "sideways"}, "period_length"),
        ({"in_ignore_before": 12}, "Ignore data before"),
        ({"defects": export(), "in_options": "--answered x"}, "not an option"),
        ({"defects": export(), "in_by": "Team"}, '"Group by" on Components: there is no column "Team"'),
        ({"defects": export(), "meaning_1": "Minor="}, "correction 1"),
    ],
)
def test_a_bad_input_replaces_the_verdict_with_its_reason(changes, reason):
    values = review(**changes)
    assert (values["headline"], values["decision"], values["failures"]) == (
        "Check the inputs",
        "cannot_tell",
        "–",
    )
    assert reason in values["verdict"]


def test_doubts_are_said_beside_the_verdict():
    assert "Blocker" in review(pasted(export(0, 2)), meaning_1="Minor=serious")["to_confirm"][0][1]
    assert "logarithmic" in review(in_model="bathtub")["model_note"]
    assert "running total" in review(log=list(enumerate(accumulate(COUNTS), 1)))["warning"]
    assert (
        "last 3 periods have no failures" in review(log=list(enumerate([*COUNTS, 0, 0, 0], 1)))["caution_0"]
    )


def test_it_asks_for_what_is_missing():
    assert review(Entries())["headline"] == "Paste your defect export"
    values = review(in_target=None, in_plan_b0=150, in_plan_b1=0.1)
    assert values["headline"] == "Set your exit criteria" and values["hint"].startswith("For a target")
    assert [row[0] for row in values["targets"]] == [5, 2, 1, 0.5, 0.2]
    assert values["planned_failures"] == pytest.approx(150 * (1 - math.exp(-1.2)))


@settings(max_examples=40)
@given(
    st.lists(st.integers(0, 12), min_size=1, max_size=8).filter(any),
    st.integers(0, 9),
    st.integers(0, 3),
    st.sampled_from(["day", "workday", "week", "month"]),
    st.sampled_from([None, END]),
    st.sampled_from([None, 1]),
)
def test_no_list_is_ready_with_a_blocker_open(weekly, minor, blockers, period, end, ignored):
    rows = export(minor, blockers, weekly)
    values = review(pasted(rows, in_period=period, in_log_date=end, in_target=1000, in_ignore_before=ignored))
    if values["headline"] != "Check the inputs":
        serious = sum(row[2] == "Blocker" and row[3] == "Open" for row in rows)
        assert (values["failures"], values["open_serious"]) == (sum(weekly), serious)
        assert not serious or values["readiness"] == "not_ready"
    else:
        assert ignored or len(rows) < 4, values["verdict"]
