"""Periods of any whole number of days or weeks."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bugcurve import InputError, review_release
from bugcurve.errors import QuestionError
from bugcurve.functions import LOG_FROM_DATES
from bugcurve.periods import period_named, period_of_unit
from tests.templates.designs.tracker.exports import START, WEEKLY, export


@given(st.integers(1, 60), st.lists(st.integers(0, 200), min_size=1, max_size=40), st.integers(0, 9))
def test_dates_are_counted_in_periods_from_the_start(days, offsets, earlier):
    first = START - timedelta(earlier)
    _, *rows = LOG_FROM_DATES([START + timedelta(each) for each in offsets], f"{days} days", first)
    numbers = [(each + earlier) // days for each in offsets]
    assert [count for _, count in rows] == [numbers.count(n) for n in range(max(numbers) + 1)]
    assert rows[-1][0] == pytest.approx((max(offsets) + earlier + 1) / days)


@pytest.mark.parametrize("text", ["2 weeks", "14 days", "2w", "2-week", "Fortnight", " 2 Weeks "])
def test_one_period_has_many_spellings(text):
    period = period_named(text, "period")
    assert (period.value, period_of_unit(period.unit)) == ("2 weeks", period)


@pytest.mark.parametrize("text", ["0 weeks", "1.5 weeks", "2 months", "400 days"])
def test_other_lengths_are_refused(text):
    with pytest.raises(InputError, match='such as "2 weeks"'):
        period_named(text, "period")


def test_a_sprints_length_is_asked_for():
    with pytest.raises(QuestionError, match="how long one sprint is") as asked:
        review_release(export(), period="sprint")
    assert asked.value.answers[1].options == {"period": "2 weeks"}


def test_a_review_in_sprints_has_twice_the_weekly_rate():
    weekly, sprints = (
        review_release(export(), period=each, end=date(2026, 10, 11)) for each in ("week", "2 weeks")
    )
    assert (sprints["unit"], sprints["end_time"], weekly["end_time"]) == ("2-week period", 5, 10)
    assert sprints["intensity"] == pytest.approx(2 * weekly["intensity"], rel=0.5)


def test_weekly_counts_can_be_reviewed_in_sprints():
    rows = [
        ("Week starting", "Defects"),
        *((str(START + timedelta(weeks=n)), k) for n, k in enumerate(WEEKLY)),
    ]
    assert review_release(rows, period="2 weeks")["end_time"] == 5
