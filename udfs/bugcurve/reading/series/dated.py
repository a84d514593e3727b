"""Periods that are known by their dates: a row a day, a week or a month."""

import numpy as np

from bugcurve.days import Days, to_date
from bugcurve.errors import OPTION, InputError, NoticeKind
from bugcurve.log import FailureLog, Floats
from bugcurve.options import Options
from bugcurve.periods import PERIODS, Period, calendar, month_starts, on_calendar, period_named, time_until
from bugcurve.reading.cells.vocabulary import ELAPSED, STARTING, phrase_of
from bugcurve.reading.result import CALENDAR_WARNING, Notes, Reading, chosen_days
from bugcurve.reading.tables.table import Column
from bugcurve.words import counted

_MONDAY = 2  # of a serial number, divided by 7


def read_dated(
    column: Column, days: Days, counts: Floats, running: bool, options: Options, notes: Notes
) -> tuple[Reading, Floats]:
    """Make a log from rising dates and each row's own failures, which came from a total if `running`.

    Also return the time at which each row ends: 0 before the log, and infinity after it.
    """
    start, end = chosen_days(options)
    period, step = _spacing(column, days)
    asked = period if options.period is None else period_named(options.period, OPTION.period)
    uneven = len(np.unique(np.diff(days))) > 1 and period is not Period.MONTH
    daily = step == 1 and period in (Period.DAY, Period.WORKDAY)
    if (daily and not (running and uneven)) or (
        options.period and (daily or (period is Period.DAY and uneven))
    ):
        first, last = int(days[0] if start is None else start), int(days[-1] if end is None else end)
        periods = calendar(asked, first, last)
        log = periods.log(days, counts)
        ends = np.append(periods.ends, np.inf)[np.searchsorted(periods.last_days, days)] * (days >= first)
        notes.leave_out("before the start", int((days < first).sum()))
        notes.leave_out("after the end", int((days > last).sum()))
        if skipped := int(time_until(days[-1:] + 1, int(days[0]), period)[0]) - len(days):
            notes.warn(f"No row for {counted(skipped, period.unit)}: counted as no failures.")
    else:
        # Rows that are whole weeks apart can be counted in any unit of a fixed length.
        if asked != period and not (asked.days > 1 and period.days and asked.days % step == 0 and not uneven):
            raise InputError(
                f"{OPTION.period}: each row covers more than a day, and cannot be split. Leave it out."
            )
        edges, counts, early = _cut(_edges(column, days, period, step), counts, start, end, notes)
        first, last = int(edges[0]), int(edges[-1]) - 1
        log = FailureLog.from_counts(time_until(edges[1:], first, asked), counts)
        ends = np.concatenate((np.zeros(early), log.times, np.full(len(days), np.inf)))[: len(days)]
        if uneven and not daily:
            notes.warn(
                f"The dates are not evenly spaced. The log was taken to run from {to_date(first)} to "
                f"{to_date(last)}, with no time left out; give {OPTION.start} or {OPTION.end} if that is "
                "wrong."
            )
    notes.warn(CALENDAR_WARNING, NoticeKind.CALENDAR)
    layout = f"dated periods with {'a running total' if running else 'their failures'}"
    return Reading(log, layout, asked.unit, (to_date(first), to_date(last)), asked.per_week), ends


def _spacing(column: Column, days: Days) -> tuple[Period, int]:
    """The unit that the rows are in, and their usual distance: in months for months, otherwise in days."""
    steps = np.diff(days)
    if steps.size == 0:
        period = PERIODS.get(column.unit or "", Period.DAY)
        return period, 7 if period is Period.WEEK else 1
    step = int(np.sort(steps)[(len(steps) - 1) // 2])
    months = np.diff(on_calendar(days).astype("datetime64[M]").astype(np.int64))
    if months.min() > 0 and ((days == month_starts(days)).all() or (days == month_starts(days, 1) - 1).all()):
        return Period.MONTH, int(months.min())
    if step % 7 == 0 and np.mean(steps % 7 == 0) >= 0.5:
        return Period.WEEK, step
    if steps.min() > 1:
        return Period.DAY, step
    workdays = time_until(days[-1:] + 1, int(days[0]), Period.WORKDAY)[0]
    skips_weekends = np.is_busday(on_calendar(days)).all() and workdays <= days[-1] - days[0]
    return Period.WORKDAY if skips_weekends and len(days) >= 0.8 * workdays else Period.DAY, 1


def _edges(column: Column, days: Days, period: Period, step: int) -> Days:
    """The first day of each period, and the day after the last."""
    heading = phrase_of(column.heading)
    if period is Period.MONTH:
        if days[0] == month_starts(days[0]):
            return np.append(days, month_starts(days[-1], step))
        return np.append(month_starts(days[0], 1 - step), days + 1)
    mondays = period is Period.WEEK and bool((days % 7 == _MONDAY).all()) and not ELAPSED.within(heading)
    if mondays or STARTING.within(heading):
        return np.append(days, days[-1] + step)
    return np.append(days[0] - step, days) + 1


def _cut(
    edges: Days, counts: Floats, start: int | None, end: int | None, notes: Notes
) -> tuple[Days, Floats, int]:
    """Apply the start and the end. They may shorten the first or last period, but never split another.

    Also return how many rows came before the start.
    """
    edges, rows, early = edges.copy(), len(counts), 0
    if start is not None and start < edges[1]:
        edges[0] = start
    elif start is not None:
        early = int(np.searchsorted(edges, start))
        edges, counts = edges[early:], counts[early:]
        notes.leave_out("before the start", rows - len(counts))
    if end is not None and len(counts):
        if end >= edges[-1]:
            edges, counts = np.append(edges, end + 1), np.append(counts, 0)
        elif end >= edges[-2]:
            edges[-1] = end + 1
        else:
            edges = edges[edges <= end + 1]
            notes.leave_out("after the end", len(counts) - max(len(edges) - 1, 0))
            counts = counts[: max(len(edges) - 1, 0)]
    if len(counts) == 0:
        raise InputError(f"no whole period lies between {OPTION.start} and {OPTION.end}. Check those dates.")
    return edges, counts, early
