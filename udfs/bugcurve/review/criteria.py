"""The exit criteria. Each is one object that measures a project, judges it, forecasts it and words it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from bugcurve.errors import OPTION, InputError, NoEstimateError
from bugcurve.flow import Flow
from bugcurve.forecast import REACH, ReleaseForecast, Situation, Verdict, forecast_release
from bugcurve.forecast.backlog import wait_until
from bugcurve.forecast.deadline import DeadlineForecast, Prospect, prospect
from bugcurve.forecast.release import deciding_log
from bugcurve.forecast.scenarios import FEWEST_FAILURES, FEWEST_ROWS, outlook
from bugcurve.forecast.trend import Trend
from bugcurve.guesses import Measure
from bugcurve.log import FailureLog
from bugcurve.options import Options
from bugcurve.periods import per_week
from bugcurve.review.project import Project
from bugcurve.words import about, counted, exact, per, printable, rounded, rounded_beside


@dataclass(frozen=True)
class Standing:
    """How a project stands against one criterion. `met` is None without a target, or if the data do not say.

    `obstacle` says in a clause why it is not met.
    """

    target: float | None
    now: float | None = None
    now_words: str = ""
    met: bool | None = None
    obstacle: str = ""


class Criterion(ABC):
    """One exit criterion, such as "no open serious defects".

    `option` names the option that sets its target, and `measure` says which data it rests on. `lack` is the
    sentence that says what is missing when those data cannot judge it.
    """

    name: str
    option: str
    measure: Measure
    lack: str

    def target(self, options: Options) -> float | None:
        limit: float | None = getattr(options, self.option)
        return limit

    @abstractmethod
    def judge(self, project: Project, options: Options) -> Standing: ...

    def wait(self, project: Project, options: Options) -> float | None:
        """The likely time until it is met, when it is not met now."""
        return None

    def foresee(self, project: Project, options: Options, future: DeadlineForecast) -> Prospect:
        """Forecast it for the deadline, or raise NoEstimateError."""
        return Prospect()

    @abstractmethod
    def target_words(self, target: float, unit: str) -> str: ...

    @abstractmethod
    def value_words(self, value: float) -> str: ...


class OpenDefects(Criterion):
    name, option, measure = "All open defects", "max_open", Measure.OPEN_DEFECTS
    lack = "The data do not say which defects are closed."

    def flow(self, project: Project, options: Options) -> Flow | None:
        return project.flow

    def limit(self, project: Project, options: Options) -> float | None:
        return self.target(options)

    def judge(self, project: Project, options: Options) -> Standing:
        flow, limit = self.flow(project.unaccepted, options), self.limit(project, options)
        if flow is None:
            return Standing(limit)
        now = float(flow.open[-1])
        accepted = (self.flow(project, options) or flow).open[-1] - now
        words = f"{now:,.0f}, and {accepted:,.0f} accepted" if accepted else f"{now:,.0f}"
        if limit is None:
            return Standing(limit, now, words)
        return Standing(limit, now, words, now <= limit, self._obstacle(project, now, limit))

    def _obstacle(self, project: Project, now: float, limit: float) -> str:
        return (
            f"{counted(now, 'defect')} {'is' if now == 1 else 'are'} open against a limit of {exact(limit)}"
        )

    def wait(self, project: Project, options: Options) -> float | None:
        flow = self.flow(project.unaccepted, options)
        try:
            return wait_until(flow, self.limit(project, options) or 0) if flow else None
        except NoEstimateError:
            return None

    def foresee(self, project: Project, options: Options, future: DeadlineForecast) -> Prospect:
        project, limit = project.unaccepted, self.limit(project, options)
        if (flow := self.flow(project, options)) is None:
            return Prospect()
        if project.defects is None:
            counts = future.open_by_flow(flow)
        else:
            counts = future.open_by_age(project.defects, only_serious=flow is project.serious)
        return prospect(counts, options.level, None if limit is None else counts <= limit)

    def target_words(self, target: float, unit: str) -> str:
        return f"at most {target:,.0f}" if target else "none"

    def value_words(self, value: float) -> str:
        return about(value)


class SeriousDefects(OpenDefects):
    name, option = "Open serious defects", "max_serious"

    def flow(self, project: Project, options: Options) -> Flow | None:
        # Without severities any open defect may be serious, until the user accepts some number of them.
        may_be_serious = options.max_open is None or options.max_serious is not None
        return project.serious or (project.flow if may_be_serious else None)

    def limit(self, project: Project, options: Options) -> float | None:
        return (options.max_serious or 0.0) if self.flow(project, options) else options.max_serious

    def _obstacle(self, project: Project, now: float, limit: float) -> str:
        are_open = f"{'is' if now == 1 else 'are'} open"
        if project.serious:
            return f"{counted(now, 'serious defect')} {are_open}"
        return f"{counted(now, 'defect')} {are_open} and may be serious"


def rate_forecast(project: Project, options: Options) -> ReleaseForecast:
    return forecast_release(project.used, options.target, options.level, project.used_efforts)


def log_behind_verdict(project: Project, options: Options) -> FailureLog:
    """Return the log that is judged, at the usual effort if the verdict rests on that."""
    return deciding_log(project.used, options.target, options.level, project.used_efforts)


def forecast_for(project: Project, options: Options, wait: float) -> DeadlineForecast:
    unit_days = 7 / project.pace if project.pace and per_week(project.unit) else None
    log = log_behind_verdict(project, options)
    return DeadlineForecast(log, wait, unit_days, project.day or 0, project.earlier)


class FindRate(Criterion):
    name, option, measure = "Find rate", "target", Measure.FIND_RATE
    lack = f"The find rate cannot be judged with under {FEWEST_FAILURES} defects or {FEWEST_ROWS} periods."

    def judge(self, project: Project, options: Options) -> Standing:
        forecast, target = rate_forecast(project, options), self.target(options)
        if forecast.intensity is None:
            return Standing(target)
        # The bound is what is judged, so it is what stands beside the target.
        bound = rounded_beside(self._bound(project, options), target)
        words = f"{rounded(forecast.intensity, 2)} {per(project.unit)}, and at most {bound}"
        if target is None or forecast.situation is Situation.TOO_LITTLE_DATA:
            return Standing(target, forecast.intensity, words)
        is_met = forecast.verdict is Verdict.RELEASE
        return Standing(target, forecast.intensity, words, is_met, self._obstacle(forecast, options.level))

    def _bound(self, project: Project, options: Options) -> float:
        log = log_behind_verdict(project, options)
        rates = outlook(log).scenarios.rate / log.end_time
        return float(np.quantile(rates, options.level, method="inverted_cdf"))

    def _obstacle(self, forecast: ReleaseForecast, confidence: float) -> str:
        if forecast.situation is Situation.TESTING_FADED:
            return "testing has faded, so the quiet proves little"
        if forecast.situation is Situation.NOT_FALLING:
            course = "rising" if forecast.trend is Trend.RISING else "not falling"
            return f"the find rate is above its target and {course}"
        if (forecast.odds_now or 0) >= confidence:
            return "the find rate is rising, so it must be under half its target"
        if (forecast.odds_now or 0) >= 0.5:
            return "the find rate is probably low enough, but not yet surely"
        return "the find rate is still above its target"

    def wait(self, project: Project, options: Options) -> float | None:
        likely = rate_forecast(project, options).likely
        return None if likely is None else max(likely - project.used.end_time, 0.0)

    def foresee(self, project: Project, options: Options, future: DeadlineForecast) -> Prospect:
        rates, target = future.rate(), self.target(options)
        if target is None:
            return prospect(rates, options.level)
        # To count as met, the rate must be below its target by the margin of doubt that it has today.
        margin = self._bound(project, options) / np.median(future.rate(0))
        return prospect(rates, options.level, rates * margin <= target)

    def target_words(self, target: float, unit: str) -> str:
        return f"at most {exact(float(f'{target:.4g}'))} {per(unit)}"

    def value_words(self, value: float) -> str:
        return about(value)


class ShareOfTests(Criterion):
    """A criterion on a share of the tests. `problem` words its obstacle, with a place for the share."""

    measure = Measure.TESTS
    problem: str

    @abstractmethod
    def share(self, project: Project, options: Options) -> float | None: ...

    def judge(self, project: Project, options: Options) -> Standing:
        now, target = self.share(project, options), self.target(options)
        if now is None:
            return Standing(target)
        words = self.value_words(now)
        return Standing(
            target, now, words, None if target is None else now >= target, self.problem.format(words)
        )

    def target_words(self, target: float, unit: str) -> str:
        return f"at least {exact(100 * target)}%"

    def value_words(self, value: float) -> str:
        # Rounded down, so that 99.6% does not pass for all. 100 × 0.29 falls just short of 29.
        return f"{math.floor(100 * value + 1e-9)}%"


class TestsRun(ShareOfTests):
    name, option = "Planned tests run", "min_tests"
    lack = "The numbers of tests run and planned are missing."
    problem = "only {} of the planned tests have been run"

    def share(self, project: Project, options: Options) -> float | None:
        return project.tests.run / project.tests.planned if project.tests and project.tests.planned else None

    def pace(self, project: Project, options: Options) -> float:
        """The share of the plan that is run in a unit of time: that of the last quarter, if it is known."""
        slowing = 1.0
        if project.efforts is not None and project.efforts.any():
            first = -max(project.log.rows // 4, 1)
            share_of_time = 1 - project.log.starts[first] / project.log.end_time
            slowing = float(project.efforts[first:].sum() / project.efforts.sum() / share_of_time)
        return (self.share(project, options) or 0) * slowing / project.now

    def wait(self, project: Project, options: Options) -> float | None:
        to_run, pace = (
            (options.min_tests or 0) - (self.share(project, options) or 0),
            self.pace(project, options),
        )
        return to_run / pace if to_run <= pace * (REACH - 1) * project.now else None

    def foresee(self, project: Project, options: Options, future: DeadlineForecast) -> Prospect:
        if (now := self.share(project, options)) is None:
            return Prospect()
        shares = np.minimum(now + self.pace(project, options) * future.wait * future.scatter, max(now, 1))
        return prospect(
            shares, options.level, None if options.min_tests is None else shares >= options.min_tests
        )


class TestsPassed(ShareOfTests):
    name, option = "Tests passed", "min_passed"
    lack = "The numbers of tests run and passed are missing."
    problem = "only {} of the tests run have passed"

    def share(self, project: Project, options: Options) -> float | None:
        run = project.tests.run if project.tests else options.tests_run
        if options.tests_passed is None or not run:
            return None
        if options.tests_passed > run:
            raise InputError(
                f"{OPTION.tests_passed}: {exact(options.tests_passed)} is more than the {exact(run)} tests "
                "that "
                "were run. Correct one of them."
            )
        return options.tests_passed / run


class OldestOpenDefect(Criterion):
    """The age in days of the oldest open defect that has not been accepted. It is 0 if there is none."""

    name, option, measure = "Oldest open defect", "max_age", Measure.OPEN_DEFECTS
    lack = "The age of open defects can be told only from an export that says which defects are closed."

    def judge(self, project: Project, options: Options) -> Standing:
        limit, day, defects = self.target(options), project.day, project.unaccepted.defects
        if defects is None or day is None or project.flow is None:
            return Standing(limit)
        still_open = defects.only(defects.open_on(day))
        if not len(still_open):
            return Standing(limit, 0.0, "none is open", None if limit is None else True)
        age = float(day - still_open.found.min())
        name = printable(still_open.names(still_open.found == day - age)[0])[:24]
        words = f"{self.value_words(age)} ({name})"
        if limit is None:
            return Standing(limit, age, words)
        obstacle = (
            f"the oldest open defect, {name}, is {self.value_words(age)} old against a limit of "
            f"{exact(limit)}"
        )
        return Standing(limit, age, words, age <= limit, obstacle)

    def target_words(self, target: float, unit: str) -> str:
        return f"at most {self.value_words(target)}"

    def value_words(self, value: float) -> str:
        return counted(value, "day")


SERIOUS, OPEN, RATE, TESTS_RUN = SeriousDefects(), OpenDefects(), FindRate(), TestsRun()
# Saved workbooks read these by position, so a new one goes last.
CRITERIA: tuple[Criterion, ...] = (SERIOUS, OPEN, RATE, TESTS_RUN, TestsPassed(), OldestOpenDefect())
