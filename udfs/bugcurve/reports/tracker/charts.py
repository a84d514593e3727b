"""The points of the first page's charts. A line that is absent shrinks to one point, which is not drawn."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from bugcurve.errors import InputError
from bugcurve.forecast import REACH
from bugcurve.forecast.deadline import EARLIER_RELEASES, DeadlineForecast
from bugcurve.forecast.failures import tails
from bugcurve.log import FailureLog, Floats, LogKind
from bugcurve.periods import period_of_unit
from bugcurve.reading.cells.standing import gravity
from bugcurve.reports.layout import Results, sampled
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.tables import TABLES, by_column
from bugcurve.reshape import regroup
from bugcurve.review.against_plan import Planned, plan_units_in_one
from bugcurve.review.outlook import DeadlineOutlook
from bugcurve.review.project import Project
from bugcurve.review.verdict import Review
from bugcurve.words import listed, plural

_MOST_BINS = 24
# The axis shows numbers from about here on as dates, so longer test times are given in thousands.
FIRST_DATE_ON_AXIS = 30_000


def _clock(project: Project, ahead: float) -> tuple[Callable[[Floats], list[float]], str]:
    """From test times to the axis, and its title."""
    day, pace = project.day, project.pace
    if day and pace and day > 2 * 7 * project.now / pace and period_of_unit(project.unit):
        return lambda times: (day + (times - project.now) * 7 / pace).tolist(), " "
    scale = 1
    while (project.now + ahead) / scale > FIRST_DATE_ON_AXIS / 2:
        scale *= 1000
    size = f"{scale:,} " if scale > 1 else ""
    return lambda times: (times / scale).tolist(), f"Test time ({size}{plural(project.unit)})"


def _totals(times: Floats, counts: Floats) -> tuple[Floats, list[float]]:
    rows = sampled(len(times) + 1, TABLES["seen"].rows)
    return np.append(0, times)[rows], np.append(0, counts.cumsum())[rows].tolist()


def _binned(log: FailureLog) -> tuple[Floats, list[float]]:
    if log.kind is LogKind.TIMES:
        edges = np.linspace(0, log.end_time, min(log.failures // 8 + 1, _MOST_BINS) + 1)
        log = FailureLog.from_counts(edges[1:], np.histogram(log.times, edges, weights=log.counts)[0])
    elif log.rows > _MOST_BINS:
        log = regroup(log, _MOST_BINS)
    return log.times, (log.counts / (log.times - log.starts)).tolist()


def chart_results(review: Review, outlook: DeadlineOutlook, settings: TrackerSettings) -> Results:
    project, log, target = review.project, review.project.log, review.options.target
    to_deadline, ahead = outlook.to_deadline, min((REACH - 1) * project.now, outlook.wait or project.now / 10)
    clock, title = _clock(project, ahead)
    origin, last = clock(np.array([0, project.now + ahead]))
    times, found = _totals(log.times, log.counts)
    rate_times, rates = _binned(log)
    values: Results = {"clock_title": title, "time_title": f"Test time ({plural(project.unit)})"}
    absent = (
        "seen.closed_day",
        "seen.plan_day",
        "earlier.day",
        "future.day",
        "future.rate_day",
        "lines.deadline_day",
        "lines.target_day",
    )
    columns: Results = {name: [origin] for name in absent}
    columns |= {
        "seen.day": clock(times),
        "seen.found": found,
        "seen.time": times.tolist(),
        "seen.failures": found,
    }
    columns |= {"seen.rate_day": clock(rate_times), "seen.rate": rates}
    top = found[-1]
    if project.flow:
        times, closed = _totals(project.flow.log.times, project.flow.closed)
        columns |= {"seen.closed_day": clock(times), "seen.closed": closed}
        values["key_closed"] = "━ Closed"
    if review.forecast.intensity is not None:
        future = _future(review, outlook.future, ahead, clock)
        columns |= by_column("future", future)
        top = future[-1][2]
        values |= dict.fromkeys(("key_forecast", "key_rate"), f"━ Forecast, {review.options.level:.0%} range")
    if to_deadline is not None and to_deadline <= ahead:
        columns |= {
            "lines.deadline_day": clock(np.array([project.now + to_deadline])),
            "lines.deadline": [0, top],
        }
        values["key_deadline"] = "╌ Deadline"
        values |= _earlier(project, to_deadline, clock)
    if target:
        columns |= {"lines.target_day": [origin, last], "lines.target": [target]}
        values["key_target"] = "╌ Target"
    values |= _plan(project, settings, ahead, clock)
    bars, values["severity_title"] = _open_by_severity(project)
    return columns | values | by_column("severities", bars)


def _plan(
    project: Project, settings: TrackerSettings, ahead: float, clock: Callable[[Floats], list[float]]
) -> Results:
    total, speed, unit = (
        settings.number("in_plan_b0"),
        settings.number("in_plan_b1"),
        settings.text("in_plan_unit"),
    )
    if not total or not speed:
        return (
            {"plan_words": "To compare with the plan, enter both its b0 and its b1."}
            if total or speed
            else {}
        )
    if settings.has("in_plan_pace") and not unit:
        return {"plan_words": "To compare with the plan, enter the unit of its rate on Inputs."}
    try:
        speed *= plan_units_in_one(
            project.unit, project.pace, unit or project.unit, settings.number("in_plan_pace")
        )
    except InputError as error:
        return {"plan_words": f"{error} Enter it on Inputs."}
    plan, log = Planned(total, speed), project.log
    times = np.linspace(0, project.now + ahead, TABLES["seen"].rows)
    against, words = plan.compared(log.failures, log.end_time)
    return {
        "seen.plan_day": clock(times),
        "seen.plan": list(map(plan.found_by, times)),
        "key_plan": "┈ Plan",
        "planned_failures": plan.found_by(log.end_time),
        "against_plan": against,
        "plan_words": words,
    }


def _future(
    review: Review, future: DeadlineForecast, ahead: float, clock: Callable[[Floats], list[float]]
) -> list[tuple[float, ...]]:
    log, levels = review.project.log, tails(review.options.level)
    # The forecast is smooth enough to be drawn through a few points.
    waits, knots = np.linspace(0, ahead, TABLES["future"].rows), np.linspace(0, ahead, 5)
    (lower, middle, upper), (low, rate, high) = (
        [np.interp(waits, knots, each) for each in np.quantile(list(map(values, knots)), levels, axis=1)]
        for values in (future.found, future.rate)
    )
    days, found = clock(log.end_time + waits), log.failures
    return list(
        zip(days, found + middle, found + upper, upper - lower, days, rate, high, high - low, strict=True)
    )


def _earlier(project: Project, to_deadline: float, clock: Callable[[Floats], list[float]]) -> Results:
    """Draw the earlier releases' finds, moved so that each one's date falls on the deadline."""
    if not (project.earlier and project.pace):
        return {}
    times = np.linspace(0, project.now + to_deadline, TABLES["earlier"].rows)
    days_left = (times[-1] - times) * 7 / project.pace
    names = listed(release.name[:12] for release in project.earlier)
    values: Results = {"earlier.day": clock(times), "key_earlier": f"─ {names}, by release date"}
    # A spare line lies on the last one.
    for number, release in enumerate([*project.earlier, *[project.earlier[-1]] * 2][:EARLIER_RELEASES], 1):
        found = np.searchsorted(np.sort(release.defects.found), release.day - days_left, side="right")
        values[f"earlier.found_{number}"] = found.tolist()
    return values


def _open_by_severity(project: Project) -> tuple[list[tuple[str, int]], str]:
    defects, most = project.defects, TABLES["severities"].rows
    if project.open is None:
        return [], "Open defects"
    if defects is None or defects.severity is None or defects.serious is None:
        return [("All", project.open)], "Open defects"
    counts = Counter(defects.severity[defects.open_on(project.day or 0)].tolist())
    serious = set(defects.severity[defects.serious])
    names = sorted(set(defects.severity), key=lambda name: (name not in serious, gravity(name)))
    bars = [(name[:20], counts[name]) for name in names]
    if len(bars) > most:
        bars[most - 1 :] = [("Others", sum(count for _, count in bars[most - 1 :]))]
    return bars, "Open defects by severity"
