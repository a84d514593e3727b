"""Functions that make, reshape and describe a failure log."""

from typing import Annotated

import numpy as np

from bugcurve.errors import InputError
from bugcurve.functions.examples import TWELVE_HOURS, Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog
from bugcurve.periods import Period, calendar
from bugcurve.reading.layouts import LAYOUTS, Layout, observed_until
from bugcurve.reshape import regroup, window
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import NON_NEGATIVE, RANGE, option, whole_number
from bugcurve.worksheet.log_cells import DAY, DAYS, LOG, PERIOD, log_from_ranges, log_rows
from bugcurve.worksheet.skipped import unless_zero

_FAILURE_GAPS = Sample("failure_gaps", [("hours between failures",), (4,), (19,), (7,), (52,)])
_REPORT_DATES = Sample(
    "report_dates", [("created",), ("2026-03-02",), ("2026-03-03",), ("2026-03-06",), ("2026-03-18",)]
)


@declare(Topic.LOGS, Shape.TABLE, Example((_FAILURE_GAPS, None, "gaps", 100), 82, at=(5, 1)))
def FAILURE_LOG(
    values: Annotated[Grid, RANGE, "The times, or the counts for the layout counts, or the whole table."],
    failures: Annotated[Grid | None, RANGE, "The failures, if they are not in values."] = None,
    layout: Annotated[
        Layout | None, unless_zero(option(LAYOUTS)), "What the columns hold. By default, what headings say."
    ] = None,
    end_time: Annotated[
        float | None, unless_zero(NON_NEGATIVE), "Total test time, if testing went on after the last row."
    ] = None,
) -> list[tuple[object, object]]:
    """A failure log in the form that the other functions take, from data in any usual layout.

    The layouts are `period_end` (total test time at the end of each period, and its failures),
    `period_length` (each period's length or effort, and its failures), `cumulative` (period ends and
    running totals), `counts` (one column, periods of length 1), `failure_time` (total test time at each
    failure) and `gaps` (times between failures). In the last two a blank in `failures` means 1, and a
    last row with 0 marks the end of testing.
    """
    log = log_from_ranges(values, failures, layout)
    try:
        return log_rows(log if end_time is None else observed_until(log, end_time))
    except InputError as error:
        raise InputError(f"end_time: {error}") from None


@declare(Topic.LOGS, Shape.TABLE, Example((_REPORT_DATES, "week"), 3, at=(2, 2)))
def LOG_FROM_DATES(
    dates: Annotated[list[int], DAYS, "The date on which each defect was found, in any order."],
    period: Annotated[
        Period | None,
        unless_zero(PERIOD),
        "The period to count in, and so the log's unit. By default week.",
    ] = None,
    start: Annotated[
        int | None, unless_zero(DAY), "The first day of testing. By default the earliest date."
    ] = None,
    end: Annotated[
        int | None, unless_zero(DAY), "The last day of testing. By default the latest date."
    ] = None,
    holidays: Annotated[
        list[int] | None, unless_zero(DAYS), "Days off besides weekends. Only the period workday uses them."
    ] = None,
) -> list[tuple[object, object]]:
    """A log of counts per day, working day, week or month, from the dates of the defects.

    Weeks run from `start`, and months are those of the calendar. Empty periods stay, and a part period
    has its true length. Dates before `start` or after `end` are left out. A defect dated on a day off
    counts on the next working day. Give `end` if testing went on after the last defect: quiet days are
    evidence too.
    """
    return log_rows(
        calendar(period or Period.WEEK, start or min(dates), end or max(dates), holidays or ()).log(
            np.array(dates)
        )
    )


@declare(Topic.LOGS, Shape.TABLE, Example((TWELVE_HOURS, 4), 54, at=(2, 2)))
def LOG_REGROUP(
    log: Annotated[FailureLog, LOG, "The failure log."],
    periods: Annotated[int, whole_number(1, 1_000_000), "How many periods the result has."],
) -> list[tuple[object, object]]:
    """A smoother log: the same failures counted in fewer, longer periods.

    Failure times are counted in periods of equal length. Periods are joined into groups as equal in
    length as they allow and are never split, so a log with fewer periods comes back as it is.
    """
    return log_rows(regroup(log, periods))


@declare(Topic.LOGS, Shape.TABLE, Example((TWELVE_HOURS, 2), 11, at=(2, 2)))
def LOG_WINDOW(
    log: Annotated[FailureLog, LOG, "The failure log."],
    start: Annotated[float, NON_NEGATIVE, "Leave out what happened up to this time. 0 leaves out nothing."],
    end: Annotated[float | None, unless_zero(NON_NEGATIVE), "Leave out what happened after this."] = None,
) -> list[tuple[object, object]]:
    """A log without its early or late part, with time restarted at 0.

    A period that `start` or `end` falls inside is left out whole, because nobody knows when in it the
    failures came. Time then restarts where the first whole period begins.
    """
    return log_rows(window(log, start, end))


@declare(Topic.LOGS, Shape.BLOCK, Example((TWELVE_HOURS,), 104, at=(3, 2)))
def LOG_SUMMARY(log: Annotated[FailureLog, LOG, "The failure log."]) -> dict[str, object]:
    """What was understood from a log: its kind (counts or times), rows, failures and end time."""
    return {"kind": log.kind, "rows": log.rows, "failures": log.failures, "end_time": log.end_time}
