"""Counting dated failures in periods of the calendar."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bugcurve.days import DAY_ZERO, Days, to_date
from bugcurve.errors import Answer, InputError, QuestionError
from bugcurve.log import FailureLog, Floats
from bugcurve.words import quoted, word_key

_DAY_ZERO = np.datetime64(DAY_ZERO)


@dataclass(frozen=True)
class Period:
    """A period of the calendar. `value` is how it is typed, and `days` its length, if that never varies."""

    value: str
    unit: str
    per_week: float
    days: int = 0

    DAY: ClassVar["Period"]
    WORKDAY: ClassVar["Period"]
    WEEK: ClassVar["Period"]
    MONTH: ClassVar["Period"]


Period.DAY, Period.WEEK = Period("day", "day", 7, 1), Period("week", "week", 1, 7)
Period.WORKDAY, Period.MONTH = Period("workday", "working day", 5), Period("month", "month", 7 * 12 / 365.25)
PERIODS = {period.value: period for period in (Period.DAY, Period.WORKDAY, Period.WEEK, Period.MONTH)}
_SEVERAL = re.compile(r"(\d{1,3})[\s-]*(d|w)(?:ays?|eeks?|ks?)?(?: (?:period|sprint)s?)?")
_LONGEST_DAYS = 366


def _of_days(days: int) -> Period:
    if days in (1, 7):
        return Period.DAY if days == 1 else Period.WEEK
    count, noun = (days, "day") if days % 7 else (days // 7, "week")
    return Period(f"{count} {noun}s", f"{count}-{noun} period", 7 / days, days)


def _several(text: str) -> Period | None:
    found = _SEVERAL.fullmatch(text.strip().lower())
    days = int(found[1]) * (7 if found[2] == "w" else 1) if found else 0
    return _of_days(days) if 0 < days <= _LONGEST_DAYS else None


def period_named(text: str, place: str) -> Period:
    """Read a period as someone typed it, such as "week" or "2 weeks". A sprint's length is asked for."""
    key = word_key(text)
    if key in ("sprint", "iteration"):
        lengths = [_of_days(7 * weeks).value for weeks in (1, 2, 3, 4)]
        raise QuestionError(
            f'{place}: say how long one {key} is, such as "2 weeks" or "10 days".',
            f"How long is one {key}?",
            (Answer("1 week" if each == "week" else each, "", {"period": each}) for each in lengths),
        )
    if period := PERIODS.get(key) or _several("2 weeks" if key == "fortnight" else text):
        return period
    raise InputError(
        f"{place}: {quoted(text)} is not known. Choose one of: {', '.join(PERIODS)}, or a whole number "
        "of days "
        'or weeks up to a year, such as "2 weeks".'
    )


def period_of_unit(unit: str | None) -> Period | None:
    """Return the period that a unit of time stands for, if it is one of the calendar's."""
    named = next((period for period in PERIODS.values() if period.unit == unit), None)
    return named or (_several(unit) if unit and unit.endswith(" period") else None)


def per_week(unit: str) -> float | None:
    """Return how many of a unit make a week, if it is one of the calendar's."""
    period = period_of_unit(unit)
    return period.per_week if period else None


def sensible_period(days: int) -> Period:
    """The period that gives a span of so many days enough rows to fit, without most being empty."""
    return Period.DAY if days <= 70 else Period.WEEK if days <= 730 else Period.MONTH


def on_calendar(days: ArrayLike) -> NDArray[np.datetime64]:
    return np.asarray(_DAY_ZERO + np.asarray(days, np.int64).astype("timedelta64[D]"))


def month_starts(days: ArrayLike, later: int = 0) -> Days:
    """The first day of each day's month, or of the month that many `later`."""
    months = on_calendar(days).astype("datetime64[M]") + np.timedelta64(later, "M")
    return np.asarray(months.astype("datetime64[D]") - _DAY_ZERO).astype(np.int64)


def time_until(days: Days, start: int, period: Period, holidays: Sequence[int] = ()) -> Floats:
    """The time, in periods, from the beginning of the day `start` to the beginning of each day."""
    if period is Period.WORKDAY:
        count = np.busday_count(on_calendar(start), on_calendar(days), holidays=on_calendar(holidays))
        return np.asarray(count, float)
    if period is not Period.MONTH:
        return (days - start) / period.days
    both = np.append(days, start)
    months = on_calendar(both).astype("datetime64[M]").astype(np.int64)
    parts = (both - month_starts(both)) / (month_starts(both, 1) - month_starts(both))
    return np.asarray((months[:-1] - months[-1]) + (parts[:-1] - parts[-1]), float)


@dataclass(frozen=True, eq=False)
class Calendar:
    """The periods from the day `start` on. `ends` has the time at the end of each, in periods."""

    period: Period
    start: int
    last_days: Days
    ends: Floats

    @property
    def end(self) -> int:
        return int(self.last_days[-1])

    def counted(self, days: Days, weights: Floats | None = None) -> Floats:
        """Count the days in each period. Those outside the calendar are left out."""
        inside = (self.start <= days) & (days <= self.end)
        rows = np.searchsorted(self.last_days, days[inside])
        return np.bincount(rows, None if weights is None else weights[inside], len(self.ends)).astype(float)

    def log(self, days: Days, weights: Floats | None = None) -> FailureLog:
        return FailureLog.from_counts(self.ends, self.counted(days, weights))


def calendar(period: Period, start: int, end: int, holidays: Sequence[int] = ()) -> Calendar:
    """Divide the days from `start` to `end`, both included.

    Weeks, and other periods of a fixed length, run from `start`; months are those of the calendar. A day off
    goes with the next working day, or with the last one if there is no next.
    """
    if end < start:
        raise InputError(
            f"the log would end on {to_date(end)}, before it starts on {to_date(start)}. "
            "Check the start and the end."
        )
    span = np.arange(start, end + 1)
    if period is Period.WORKDAY:
        last_days = span[np.is_busday(on_calendar(span), holidays=on_calendar(holidays))]
        if last_days.size == 0:
            raise InputError(
                f"there is no working day from {to_date(start)} to {to_date(end)}. Count by day."
            )
        last_days[-1] = end
    elif period is Period.MONTH:
        last_days = np.union1d(span[month_starts(span, 1) == span + 1], [end])
    else:
        last_days = np.union1d(span[period.days - 1 :: period.days], [end])
    return Calendar(period, start, last_days, time_until(last_days + 1, start, period, holidays))
