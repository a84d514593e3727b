"""Judging a project against its exit criteria, and saying so in a manager's words."""

from dataclasses import replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from bugcurve.days import day_words, month_words
from bugcurve.errors import NoEstimateError
from bugcurve.forecast import ReleaseForecast, Verdict
from bugcurve.forecast.deadline import LONGEST_CHECKED_DAYS
from bugcurve.guesses import Guess
from bugcurve.options import Options
from bugcurve.periods import month_starts
from bugcurve.review.criteria import CRITERIA, RATE, Criterion, forecast_for, rate_forecast
from bugcurve.review.project import Project
from bugcurve.words import about, counted, joined, plural

READY, NOT_READY, TOO_EARLY = "Ready to release", "Not ready", "Too early to tell"
CONFIRM, NO_CRITERIA = "Confirm before release", "Set your exit criteria"
NOT_KNOWN, IF_CONFIRMED = "not known", "if confirmed"
# Below these odds of being met on a day, a criterion is probably not met before it.
_UNLIKELY = 0.1


class Readiness(StrEnum):
    READY = "ready"
    NOT_READY = "not_ready"
    TOO_EARLY = "too_early"


class Review:
    """A project, with its standing against each criterion. `points` must be confirmed before it is Ready."""

    def __init__(self, project: Project, options: Options) -> None:
        self.project, self.options = project, options
        self.points: list[Guess] = []
        # The criteria that would not be met if the answers were no.
        self.in_doubt: list[Criterion] = []
        self.standings = {criterion: criterion.judge(project, options) for criterion in CRITERIA}
        for criterion, standing in self.standings.items():
            if standing.met and criterion.measure in project.unjudged:
                self.standings[criterion] = replace(standing, met=None)
        self.unmet = [criterion for criterion, each in self.standings.items() if each.met is False]
        self.unknown = [
            c for c, each in self.standings.items() if each.target is not None and each.met is None
        ]
        self.has_criteria = any(criterion.target(options) is not None for criterion in CRITERIA)

    @cached_property
    def forecast(self) -> ReleaseForecast:
        return rate_forecast(self.project, self.options)

    @property
    def readiness(self) -> Readiness:
        if self.unmet:
            return Readiness.NOT_READY
        return (
            Readiness.READY
            if self.has_criteria and not (self.unknown or self.points)
            else Readiness.TOO_EARLY
        )

    @property
    def decision(self) -> Verdict:
        if self.readiness is Readiness.READY:
            return Verdict.RELEASE
        if self.unmet == [RATE]:
            return self.forecast.verdict
        return Verdict.KEEP_TESTING if self.unmet else Verdict.CANNOT_TELL

    @cached_property
    def waits(self) -> dict[Criterion, float | None]:
        """The likely time until each criterion that is not met will be."""
        return {criterion: criterion.wait(self.project, self.options) for criterion in self.unmet}

    @property
    def wait(self) -> float | None:
        """The time until the last criterion is likely to clear. None if any has no date."""
        if self.readiness is Readiness.TOO_EARLY or self.unknown or None in self.waits.values():
            return None
        return max(filter(None, self.waits.values()), default=0.0)

    @property
    def headline(self) -> str:
        if self.readiness is Readiness.TOO_EARLY:
            return CONFIRM if self.points else TOO_EARLY if self.has_criteria else NO_CRITERIA
        if self.readiness is Readiness.NOT_READY:
            return NOT_READY
        accepted = len(self.project.accepted)
        return f"{READY}, with {counted(accepted, 'accepted defect')}" if accepted else READY

    @property
    def verdict(self) -> str:
        if self.points:
            them = "1 point" if len(self.points) == 1 else f"{len(self.points)} points"
            return f"The exit criteria are met as the data were read, but that rests on {them} to confirm."
        if self.readiness is Readiness.READY:
            met = [criterion.name.lower() for criterion, each in self.standings.items() if each.met]
            return f"Every exit criterion that is set is met: {joined(met)}."
        if self.unmet:
            reasons = joined([self.standings[criterion].obstacle for criterion in self.unmet])
            when = self._when_words()
            return f"{reasons[0].upper()}{reasons[1:]}.{f' {when[0].upper()}{when[1:]}.' if when else ''}"
        if self.unknown:
            lacks = (self.project.unjudged.get(each.measure, each.lack) for each in self.unknown)
            return " ".join(dict.fromkeys(lacks))
        return (
            "No exit criterion is set, so there is no verdict. Set a find rate, or a limit on open defects."
        )

    def _when_words(self, criterion: Criterion | None = None) -> str:
        """Say when an unmet criterion will clear, or all of them, no more exactly than it is known.

        Test time has been forecast better than dates.
        """
        project = self.project
        if project.day and project.pace:
            month = self._not_before[criterion] if criterion else max(self._not_before.values())
            return f"probably not ready before {month_words(month)}" if month else ""
        likely = self.waits[criterion] if criterion else self.wait
        return f"likely to clear in {wait_words(likely, project.unit)}" if likely else ""

    @cached_property
    def _not_before(self) -> dict[Criterion, int]:
        """For each unmet criterion, the last month by whose first day it is unlikely to be met, or 0."""
        project, options, today = self.project, self.options, self.project.day or 0
        firsts = sorted(set(month_starts(today + np.arange(LONGEST_CHECKED_DAYS + 1)).tolist()))
        months, unlikely = dict.fromkeys(self.unmet, 0), list(self.unmet)
        for first in (day for day in firsts if day > today + 7):
            future = forecast_for(project, options, project.wait_until(first) or 0)
            for criterion in list(unlikely):
                try:
                    odds = criterion.foresee(project, options, future).odds
                except NoEstimateError:
                    odds = None
                if odds is not None and odds < _UNLIKELY:
                    months[criterion] = first
                else:
                    unlikely.remove(criterion)
        return months

    def criterion_words(self, criterion: Criterion) -> tuple[str, str, str, str]:
        """Word a criterion's target, its value now, whether it is met, and when it is expected."""
        standing = self.standings[criterion]
        now = NOT_KNOWN if standing.now is None else standing.now_words
        if standing.target is None:
            return "not set", now, "", ""
        target = criterion.target_words(standing.target, self.project.unit)
        if standing.met is False:
            return target, now, "not met", self._when_words(criterion)
        met = IF_CONFIRMED if criterion in self.in_doubt else "met"
        return target, now, met if standing.met else NOT_KNOWN, ""

    def since_last_period(self) -> str:
        """Say what has changed in the last period."""
        now, then = self.project, self.project.last_period()
        if then is None:
            return ""
        start = "In the last period" if then.day is None else f"Since {day_words(then.day)}"
        closed = "" if now.closed is None else f", {now.closed - (then.closed or 0):,} closed"
        return f"{start}: {now.log.failures - then.log.failures:,} found{closed}."


def wait_words(wait: float, unit: str) -> str:
    if wait < 0.75:
        return f"less than one more {unit}"
    amount = about(round(wait))
    return f"about {amount} more {unit if amount == '1' else plural(unit)}"
