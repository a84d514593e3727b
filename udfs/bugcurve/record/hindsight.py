"""What the record and the data tell in hindsight: how good the forecasts were, and how well fixes held."""

from typing import NamedTuple

import numpy as np

from bugcurve.defects import STILL_OPEN, UNDATED
from bugcurve.reading.cells.standing import gravity
from bugcurve.record.entries import PastReview, Record, items_of
from bugcurve.record.serious_changes import NamedDefects, record_key
from bugcurve.review.project import Project


class PastForecast(NamedTuple):
    """A forecast that was made at one review. `actual` is known once its day has come."""

    data_date: float
    outlook_date: float
    likely: float
    low: float
    high: float
    actual: float | None

    @property
    def held(self) -> bool | None:
        return None if self.actual is None else self.low <= self.actual <= self.high


def past_forecasts(record: Record, now: PastReview, project: Project) -> list[PastForecast]:
    """Return each date's last forecast, oldest first. Without closings, it is of the defects found."""
    by_date, kind = {}, "open" if project.flow else "found"
    for review in (*record.reviews, now):
        likely, low, high = (getattr(review, f"{kind}_{part}") for part in ("likely", "low", "high"))
        day, ahead = review.data_date, review.outlook_date
        if day and ahead and day < ahead and day <= (now.data_date or 0) and None not in (likely, low, high):
            by_date[day] = PastForecast(
                day, ahead, likely, low, high, _actual(project.unaccepted, int(ahead))
            )
    return [by_date[day] for day in sorted(by_date)]


def _actual(project: Project, day: int) -> float | None:
    if project.day is None or project.pace is None or day > project.day:
        return None
    if project.defects is not None and project.flow:
        return float(project.defects.open_on(day).sum())
    if project.defects is not None:
        return float(((project.first_day <= project.defects.found) & (project.defects.found <= day)).sum())
    counts = project.flow.open if project.flow else project.log.cumulative
    return float(
        round(np.interp(project.now - (project.day - day) * project.pace / 7, project.log.times, counts))
    )


class TimeToClose(NamedTuple):
    """The median days from find to closing, among the closed defects of one severity that have both dates."""

    severity: str
    closed: int
    days: float


def times_to_close(project: Project) -> list[TimeToClose]:
    """Return the time to close for all defects, and then for each severity, the gravest first."""
    defects = project.defects
    if defects is None or defects.closed is None:
        return []
    days = defects.closed - defects.found
    known = (
        (defects.closed != UNDATED)
        & (defects.closed != STILL_OPEN)
        & (days >= 0)
        & (defects.closed <= (project.day or 0))
    )
    groups = {"All": known}
    if defects.severity is not None:
        groups |= {
            name: known & (defects.severity == name)
            for name in sorted(set(defects.severity[known]), key=gravity)
        }
    return [
        TimeToClose(name, int(rows.sum()), float(np.median(days[rows])))
        for name, rows in groups.items()
        if rows.any()
    ]


def reopened_on_record(record: Record, now: PastReview, defects: NamedDefects) -> set[str] | None:
    """Return the IDs that were open at a review, closed at a later one, and then open again.

    The record cannot tell until it has two reviews that name their defects.
    """
    open_sets, last = [], 0.0
    for review in record.reviews:
        if review.other_open is not None and last < (review.data_date or 0) < (now.data_date or 0):
            serious = [spell.id or "" for spell in record.spells if spell.covers(review)]
            names = (*serious, *items_of(review.other_open), *items_of(review.open_left_out))
            open_sets.append(set(map(record_key, names)))
            last = review.data_date or 0
    if len(open_sets) < 2:
        return None
    seen, closed, reopened = set[str](), set[str](), set[str]()
    for names_open in (*open_sets, {*defects.open_serious, *defects.other_open}):
        reopened |= closed & names_open
        seen |= names_open
        closed = seen - names_open
    return reopened
