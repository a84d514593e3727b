"""All that is known of a project on one day."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from bugcurve.defects import DefectList
from bugcurve.effort import TestProgress
from bugcurve.flow import Flow
from bugcurve.forecast.deadline import EarlierRelease
from bugcurve.guesses import Measure
from bugcurve.log import FailureLog, Floats, LogKind
from bugcurve.periods import Period, calendar
from bugcurve.reshape import window

_LAST_DAY = 2958465


@dataclass(frozen=True, eq=False)
class Project:
    """`log` has the finds up to `day`, `flow` the closings too, and `serious` is its serious part.

    `pace` is the test time in a calendar week. The find rate is judged from the time `ignore_before` to the
    time `quiet_from`. `unjudged` has, for a measure, why these data cannot show that its criteria are met.
    """

    log: FailureLog
    unit: str
    day: int | None = None
    pace: float | None = None
    flow: Flow | None = None
    serious: Flow | None = None
    efforts: Floats | None = None
    tests: TestProgress | None = None
    ignore_before: float = 0.0
    defects: DefectList | None = None
    period: Period | None = None
    first_day: int = 0
    quiet_from: float | None = None
    unjudged: Mapping[Measure, str] = field(default_factory=dict)
    earlier: Sequence[EarlierRelease] = ()

    @cached_property
    def used(self) -> FailureLog:
        return window(self.log, self.ignore_before, self.quiet_from)

    @property
    def ignored_time(self) -> float:
        return (self.quiet_from or self.log.end_time) - self.used.end_time

    @property
    def used_efforts(self) -> Floats | None:
        efforts = None if self.efforts is None else self.efforts[-self.used.rows :]
        return efforts if efforts is not None and efforts.any() else None

    @property
    def now(self) -> float:
        """The time that `day` stands for."""
        return self.log.end_time

    @property
    def open(self) -> int | None:
        return int(self.flow.open[-1]) if self.flow else None

    @property
    def closed(self) -> int | None:
        return int(self.flow.closed.sum()) if self.flow else None

    @property
    def accepted(self) -> list[str]:
        """The IDs of the open defects that have been accepted."""
        defects = self.defects
        return [] if defects is None or defects.accepted is None else defects.names(defects.accepted)

    @cached_property
    def unaccepted(self) -> Self:
        """The project without its accepted defects, as the limits on open defects see it."""
        if self.defects is None or self.defects.accepted is None or not self.accepted:
            return self
        return self.on(self.day or 0, self.defects.only(~self.defects.accepted))

    def day_after(self, wait: float | None) -> int | None:
        if wait is None or self.day is None or self.pace is None:
            return None
        return self.day + math.ceil(min(7 * wait / self.pace - 1e-9, _LAST_DAY - self.day))

    def wait_until(self, day: float | None) -> float | None:
        if day is None or self.day is None or self.pace is None or day < self.day:
            return None
        return (day - self.day) * self.pace / 7

    def on(self, day: int, defects: DefectList) -> Self:
        """The project with this list, as it stood on a day."""
        if self.period is None:
            raise ValueError("a list needs a period")
        whole = calendar(self.period, self.first_day, day)
        flow = None if defects.closed is None else defects.flow(whole)
        serious = defects.only(defects.serious).flow(whole) if flow and defects.serious is not None else None
        return replace(
            self, log=whole.log(defects.found), day=day, flow=flow, serious=serious, defects=defects
        )

    def last_period(self) -> Self | None:
        """The project as it stood one period ago, if it had begun."""
        if self.defects is not None and self.day is not None and self.pace:
            day = self.day - round(7 / self.pace)
            # A week's end may have no working day in it.
            earlier = self.on(day, self.defects) if day >= self.first_day + 2 else None
        elif self.log.kind is LogKind.COUNTS and self.log.rows > 1:
            log = FailureLog.from_counts(self.log.times[:-1], self.log.counts[:-1])
            days = 7 * (self.log.end_time - log.end_time) / self.pace if self.pace else np.inf
            earlier = replace(
                self,
                log=log,
                day=self.day - round(days) if self.day and days < self.day else None,
                flow=self.flow and Flow(log, self.flow.closed[:-1], self.flow.carried),
                efforts=None if self.efforts is None else self.efforts[:-1],
            )
        else:
            return None
        return earlier if earlier and earlier.log.starts[-1] >= self.ignore_before else None
