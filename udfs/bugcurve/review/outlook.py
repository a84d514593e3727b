"""A review's outlook for its deadline, in figures and in words."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from bugcurve.days import day_words, to_day
from bugcurve.defects import DefectList
from bugcurve.errors import NoEstimateError
from bugcurve.forecast.deadline import (
    AFTER_RELEASE_DAYS,
    LONGEST_CHECKED_DAYS,
    RECENT_DAYS,
    Prospect,
    prospect,
)
from bugcurve.review.criteria import OPEN, SERIOUS, TESTS_RUN, Criterion, OpenDefects, forecast_for
from bugcurve.review.verdict import Review, wait_words
from bugcurve.words import about, counted, joined, printable


def _or_nothing(forecast: Callable[[], Prospect]) -> Prospect:
    try:
        return forecast()
    except NoEstimateError:
        return Prospect()


def prospect_words(found: Prospect, words: Callable[[float], str] = about) -> str:
    if found.likely is None or found.low is None or found.high is None:
        return ""
    likely, low, high = map(words, (found.likely, found.low, found.high))
    return likely if low == high else f"{likely} ({low} to {high})"


class DeadlineOutlook:
    """It looks `wait` ahead: to the deadline, or else four weeks, or else a quarter of an undated log."""

    def __init__(self, review: Review) -> None:
        self._review, self._project, self._options = review, review.project, review.options
        project, deadline = review.project, review.options.deadline
        self.to_deadline = project.wait_until(to_day(deadline)) if deadline else None
        usual = RECENT_DAYS / 7 * project.pace if project.pace else project.used.end_time / 4
        self.wait = usual if self.to_deadline is None else self.to_deadline
        self.day = project.day_after(self.wait)
        self.future = forecast_for(project, review.options, self.wait)

    @cached_property
    def prospects(self) -> dict[Criterion, Prospect]:
        def foresee(criterion: Criterion) -> Prospect:
            if criterion.measure in self._project.unjudged:
                return Prospect()
            found = _or_nothing(lambda: criterion.foresee(self._project, self._options, self.future))
            is_met = self._review.standings[criterion].met
            return found if self.wait or is_met is None else found._replace(odds=float(is_met))

        return {criterion: foresee(criterion) for criterion in self._review.standings}

    @cached_property
    def found(self) -> Prospect:
        return _or_nothing(lambda: prospect(self.future.found(), self._options.level))

    @cached_property
    def after_release(self) -> Prospect:
        defects = self._project.defects
        if defects is None or self.to_deadline is None:
            return Prospect()
        return _or_nothing(lambda: prospect(self.future.after_release(defects), self._options.level))

    @property
    def by_when(self) -> str:
        return (
            f"in {wait_words(self.wait, self._project.unit)}"
            if self.day is None
            else f"by {day_words(self.day)}"
        )

    @property
    def heading(self) -> str:
        return f"Likely {self.by_when}" if self.day is None else f"Likely on {day_words(self.day)}"

    def finds_words(self) -> str:
        """Say what the outlook is for, and how many defects are still to be found."""
        sentences = []
        if self._options.deadline and self.to_deadline is None:
            is_past = self._project.day is not None and self._project.pace is not None
            lack = "needs the test pace and the date that the data run to"
            sentences.append(f"The deadline {'has passed' if is_past else lack}.")
        elif self.to_deadline is None and self.day:
            sentences.append("No deadline is set, so this looks four weeks ahead.")
        elif self.future.days > LONGEST_CHECKED_DAYS:
            sentences.append("The deadline is beyond the 16 weeks for which this outlook has been checked.")
        if self.wait and (found := prospect_words(self.found)):
            sentences.append(f"Still to be found {self.by_when}: about {found}.")
        if after := prospect_words(self.after_release):
            sentences.append(f"In the first {AFTER_RELEASE_DAYS} days after release: about {after}.")
        return " ".join(sentences)

    def pace_words(self) -> str:
        """Say what pace would meet the limits on open defects, and the share of tests."""
        standings, tests, target = self._review.standings, self._project.tests, self._options.min_tests
        if not self.wait:
            return ""
        has_limit = standings[OPEN].target is not None
        sentences = [self._closing_pace(OPEN)] if has_limit else []
        if standings[SERIOUS].met is False or not has_limit:
            sentences.append(self._closing_pace(SERIOUS))
        if tests and target and standings[TESTS_RUN].met is False:
            needed = self._per_week(target * tests.planned - tests.run)
            sentences.append(f"To reach {TESTS_RUN.value_words(target)} of the tests, run {needed}.")
        return " ".join(filter(None, sentences))

    def _per_week(self, amount: float) -> str:
        """Word the pace that gets through an amount by the deadline."""
        pace = amount / self.wait * (self._project.pace or 1)
        if not self._project.pace:
            return f"{about(pace)} per {self._project.unit}"
        return f"{math.ceil(pace - 1e-9):,} a week" if pace >= 1 else f"{math.ceil(amount):,} by then"

    def _closing_pace(self, criterion: OpenDefects) -> str:
        project, standing = self._project, self._review.standings[criterion]
        flow = criterion.flow(project, self._options)
        if flow is None or standing.target is None or standing.now is None:
            return ""
        span = min(RECENT_DAYS / 7 * project.pace, project.now) if project.pace else project.now / 4
        times = np.append(0, flow.log.times)
        found, closed = (
            (counts.sum() - np.interp(project.now - span, times, np.append(0, counts.cumsum()))) / span
            for counts in (flow.log.counts, flow.closed)
        )
        share = flow.log.failures / max(project.log.failures, 1)
        to_come = found * self.wait if self.found.likely is None else self.found.likely * share
        kind = "serious " if criterion is SERIOUS else ""
        limit = (
            f"at most {counted(standing.target, f'{kind}defect')}" if standing.target else f"no {kind}defect"
        )
        goal = f"To have {limit} open {self.by_when}"
        if (amount := standing.now - standing.target + round(to_come)) <= 0:
            return "" if kind else f"{goal}, none need be closed."
        lately = closed * (project.pace or 1)
        done = (
            f"{lately:,.0f}"
            if lately >= 1.5
            else f"{about(lately)} {'a week' if project.pace else ''}".strip()
        )
        whose = "Of serious ones, you" if kind else "You"
        return f"{goal}, close {self._per_week(amount)}. {whose} have been closing {done}."

    def comparison_words(self) -> str:
        """Compare with the last release at the same distance from its date, and name those used."""
        project, earlier = self._project, self._project.earlier
        if not earlier or project.defects is None or project.day is None:
            return ""
        used = f"The outlook draws on {joined([printable(release.name)[:24] for release in earlier])}."
        if self.to_deadline is None:
            return used
        days, last = round(self.future.days), earlier[0]

        def state(defects: DefectList, day: int) -> str:
            still_open = "" if defects.closed is None else f" and {defects.open_on(day).sum():,} open"
            return f"{(defects.found <= day).sum():,} found{still_open}"

        distance = counted(days, "day") if days < 14 else counted(round(days / 7), "week")
        return (
            f"At {distance} before release, {printable(last.name)[:24]} had "
            f"{state(last.defects, last.day - days)}; this one has {state(project.defects, project.day)}. "
            f"{used}"
        )
