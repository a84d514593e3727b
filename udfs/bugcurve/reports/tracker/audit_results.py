"""The results that only a tracker's Audit sheet reads."""

from collections.abc import Sequence

import numpy as np

from bugcurve.forecast import forecast_release
from bugcurve.forecast.release import RISING_MARGIN
from bugcurve.forecast.trend import Trend
from bugcurve.log import LogKind
from bugcurve.periods import calendar
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.reports.layout import Results
from bugcurve.reports.tracker.older_recounts import OLDER_FORMATS, older_results
from bugcurve.reports.tracker.recount import Recount
from bugcurve.reports.tracker.recount_rules import date_form
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import RULES, TABLES, WATCHED_DATES, by_column
from bugcurve.review.criteria import log_behind_verdict
from bugcurve.review.project import Project
from bugcurve.words import listed, printable

# The Audit sheet's plain check of the rate looks at this last part of the log.
_RECENT = 0.25


def audit_results(report: TrackerReport) -> Results:
    project, reading, recount = report.project, report.source.reading, report.recount
    values = _recent_finds(project) | {
        "is_list": int(reading is not None),
        "odds_of_half": _odds_of_half(report),
    }
    values["has_severities"] = int(project.serious is not None)
    if reading is None:
        return values | {"watched.column": []}
    if project.defects is None or recount is None:
        return values | {"no_recount": "the Defects sheet holds counts, and not a list"}
    values["watched.column"] = _watched_columns(reading)[: TABLES["watched"].rows]
    if recount.obstacle:
        return values | {"no_recount": recount.obstacle}
    values |= {
        "can_recount": 1,
        "first_row": recount.notes.first_row,
        "found_column": recount.column(Part.FOUND),
    }
    if report.settings.format in OLDER_FORMATS:
        return values | older_results(recount, project, report.settings.format)
    starts_late = bool((project.defects.found < project.first_day).any())
    return values | _rules(recount) | {"id_column": recount.column(Part.ID), "starts_late": int(starts_late)}


def _rules(recount: Recount) -> Results:
    rows: list[Sequence[object]] = [("",) * 5] * len(RULES)
    values: Results = {}
    for name, (rule, cells, when_listed, _) in recount.rules.items():
        flags = (int(when_listed), int(rule.only_closed))
        rows[RULES.index(name)] = (rule.purpose, recount.heading(rule.column), rule.column, *flags)
        values[f"rule_values.{name}"] = cells
    skipped, found = {row.row for row in recount.apart}, recount.column(Part.FOUND)
    dates = [
        row[found - 1] for n, row in enumerate(recount.rows, recount.notes.first_row) if n not in skipped
    ]
    values["serious_apart"] = listed((printable(name)[:20] for name in recount.serious_not_open), 8)
    values |= date_form(dates, recount.notes.date_style or "")
    return values | by_column("rules", rows) | by_column("apart", recount.apart)


def _odds_of_half(report: TrackerReport) -> float | None:
    """Return the odds that a rising find rate is under half its target, as it then must be."""
    project, options = report.project, report.options
    if options.target is None or report.review.forecast.trend is not Trend.RISING:
        return None
    log = log_behind_verdict(project, options)
    return forecast_release(log, options.target / RISING_MARGIN, options.level).odds_now


def _watched_columns(reading: Reading) -> list[int]:
    """Return the columns that bear on a figure, the two of dates first. A 0 stands for none."""
    parts = reading.notes.parts
    dates = [*parts[Part.FOUND], *parts[Part.CLOSING_DATE], 0][:WATCHED_DATES]
    skipped = (*dates, *parts[Part.ID], *parts[Part.TITLE], *parts[Part.OWNER])
    numbers = (*parts[Part.STATE], *parts[Part.SEVERITY], *reading.notes.used_columns)
    return [*dates, *(number for number in dict.fromkeys(numbers) if number not in skipped)]


def _recent_finds(project: Project) -> Results:
    log = project.log
    since = log.end_time - _RECENT * project.used.end_time
    start = float(log.starts[log.times > since][0]) if log.kind is LogKind.COUNTS else since
    found = int(log.counts[log.times > start].sum())
    values: Results = {"recent_found": found, "recent_time": log.end_time - start, "recent_start": start}
    if project.period and project.day:
        last_days = calendar(project.period, project.first_day, project.day).last_days
        values["recent_day"] = (
            int(np.append(project.first_day - 1, last_days)[int((log.times <= start).sum())]) + 1
        )
    return values
