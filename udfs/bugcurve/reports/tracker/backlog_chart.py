"""The points of two charts: open defects over time, and the forecasts that earlier reviews made."""

from collections.abc import Callable

import numpy as np

from bugcurve.errors import NoEstimateError
from bugcurve.log import Floats
from bugcurve.reports.layout import Results, sampled
from bugcurve.reports.tracker.charts import chart_clock
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import TABLES, by_column
from bugcurve.review.criteria import OPEN, forecast_for

_ROWS = TABLES["backlog"].rows
# The outlook is smooth enough to be drawn through a few points.
_KNOTS = 3


def backlog_results(report: TrackerReport) -> Results:
    """Draw the open defects, less the accepted ones. Data with no closings show the defects found instead."""
    project, totals, outlook = report.project.unaccepted, report.charts, report.outlook
    clock, _, ahead = chart_clock(report.project, outlook)
    origin, last = clock(np.array([0, project.now + ahead]))
    absent = ("backlog.serious_day", "backlog.future_day", "marks.limit_day", "marks.deadline_day")
    values: Results = {name: [origin] for name in absent}
    if project.flow is None:
        values |= {
            "backlog_title": "Found so far",
            "key_open": "━ Found",
            "key_open_forecast": totals.get("key_forecast"),
        }
        same = {"day": "seen.day", "open": "seen.found", "future_day": "future.day", "future": "future.found"}
        same |= {"upper": "future.upper", "spread": "future.spread"}
        values |= {f"backlog.{key}": totals[name] for key, name in same.items() if name in totals}
    else:
        rows = sampled(project.flow.log.rows, _ROWS - 1)
        days = clock(np.append(0, project.flow.log.times[rows]))
        values |= {"backlog_title": "Open defects", "key_open": "━ Open", "backlog.day": days}
        values["backlog.open"] = [project.flow.carried, *project.flow.open[rows].tolist()]
        if project.serious:
            values |= {"key_serious": "━ Serious", "backlog.serious_day": days}
            values["backlog.serious"] = [project.serious.carried, *project.serious.open[rows].tolist()]
        values |= _outlook(report, float(project.flow.open[-1]), ahead, clock)
        if (limit := report.options.max_open) is not None:
            values |= {"key_limit": "╌ Limit", "marks.limit_day": [origin, last], "marks.limit": [limit] * 2}
    if "key_deadline" in totals:
        top = max([*values["backlog.open"], *values.get("backlog.upper", ())])
        values |= {"marks.deadline_day": totals["lines.deadline_day"], "marks.deadline": [0, top]}
    return values | _past_forecasts(report, origin)


def _outlook(
    report: TrackerReport, now: float, ahead: float, clock: Callable[[Floats], list[float]]
) -> Results:
    project, options, outlook = report.project, report.options, report.outlook
    if outlook.prospects[OPEN].likely is None or not outlook.wait:
        return {}
    knots = np.linspace(0, ahead, _KNOTS + 1)
    try:
        prospects = [
            outlook.prospects[OPEN]
            if wait == outlook.wait
            else OPEN.foresee(project, options, forecast_for(project, options, wait))
            for wait in knots[1:].tolist()
        ]
    except NoEstimateError:
        return {}
    waits = np.linspace(0, ahead, _ROWS)
    likely, low, high = (
        np.interp(waits, knots, [now, *(each[part] or 0 for each in prospects)]) for part in range(3)
    )
    rows = list(zip(clock(project.now + waits), likely, high, high - low, strict=True))
    return by_column("backlog", rows, 4) | {"key_open_forecast": f"━ Outlook, {options.level:.0%} range"}


def _past_forecasts(report: TrackerReport, origin: float) -> Results:
    forecasts = report.memory.forecasts(report.outlook)[-_ROWS:]
    if not forecasts:
        return {"backlog.past_day": [origin], "backlog.actual_day": [origin]}
    values = by_column("backlog", [(f.data_date, f.likely, f.high, f.high - f.low) for f in forecasts], 8)
    known = [(each.data_date, each.actual) for each in forecasts if each.actual is not None]
    # A line of one point would not be drawn.
    known = [(known[0][0] + shift, known[0][1]) for shift in (-1, 1)] if len(known) == 1 else known
    return values | by_column("backlog", known or [(forecasts[0].data_date, forecasts[0].likely)], 12)
