"""Functions about the defects that are still open."""

from dataclasses import replace
from typing import Annotated

from bugcurve.days import to_date
from bugcurve.errors import InputError
from bugcurve.flow import Flow
from bugcurve.forecast.backlog import backlog_odds, caveat, forecast_backlog
from bugcurve.functions.examples import Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import Floats
from bugcurve.periods import Period, calendar
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.flow_cells import DATE_CELLS, DATES_OR_EXPORT, FLOW, defects_from_ranges, flow_rows
from bugcurve.worksheet.kinds import (
    FROM_ZERO,
    NON_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    TEXT,
    numbers,
    to_text,
)
from bugcurve.worksheet.log_cells import DAY, DAYS, PERIOD, refuse_date
from bugcurve.worksheet.skipped import unless_zero

_FOUND = Sample(
    "found_dates", [("created",), ("2026-03-02",), ("2026-03-03",), ("2026-03-06",), ("2026-03-18",)]
)
_CLOSED = Sample("closed_dates", [("resolved",), ("2026-03-04",), ("2026-03-12",)])
_FLOW = Sample(
    "flow",
    [
        ("period end", "found", "closed"),
        (1, 20, 4),
        (2, 18, 9),
        (3, 15, 12),
        (4, 11, 12),
        (5, 9, 13),
        (6, 6, 10),
    ],
)

_Flow = Annotated[Flow, FLOW, "The defects found and closed in each period, as DEFECT_FLOW gives them."]
_Factor = Annotated[
    float | None, unless_zero(POSITIVE), "1.5 closes defects half as fast again from now on. 1 if omitted."
]


@declare(Topic.BACKLOG, Shape.TABLE, Example((_FOUND, _CLOSED), 2, at=(2, 4)))
def DEFECT_FLOW(
    found_dates: Annotated[
        Grid, DATES_OR_EXPORT, "The date on which each defect was found, or a whole export."
    ],
    closed_dates: Annotated[
        Grid | None, unless_zero(DATE_CELLS), "The date on which each was closed. A blank is an open defect."
    ] = None,
    period: Annotated[Period | None, unless_zero(PERIOD), "The period to count in. By default week."] = None,
    start: Annotated[int | None, unless_zero(DAY), "The first day. By default the earliest date."] = None,
    end: Annotated[
        int | None, unless_zero(DAY), "The last day. By default the latest date, found or closed."
    ] = None,
    holidays: Annotated[
        list[int] | None, unless_zero(DAYS), "Days off besides weekends. Only the period workday uses them."
    ] = None,
) -> list[tuple[object, ...]]:
    """The defects found, closed and still open in each day, working day, week or month.

    Periods are as in LOG_FROM_DATES. Defects from before `start` that were still open then have a first row
    of their own, with the period end 0. A whole export, headings first, is read as `bugcurve read` reads it,
    with its states, and without its duplicates and stories.
    """
    defects = defects_from_ranges(found_dates, closed_dates)
    first = start or int(defects.found.min())
    return flow_rows(
        defects.flow(calendar(period or Period.WEEK, first, end or defects.last_day, holidays or ())), first
    )


@declare(Topic.BACKLOG, Shape.TABLE, Example((_FLOW, 10), 16, at=(2, 2)))
def BACKLOG_FORECAST(
    flow: _Flow,
    times: Annotated[Floats, numbers(FROM_ZERO), "One period end, or a row or column of them."],
    confidence: Annotated[
        float | None, unless_zero(PROBABILITY), "How often the range should hold the truth. 0.9 if omitted."
    ] = None,
    closing_factor: _Factor = None,
) -> list[tuple[object, ...]]:
    """The defects that will be open at each time, counting those that are still to be found.

    The columns are `time`, `open` (the median), `lower` and `upper`. Within the flow they give the defects
    that were open. It needs 10 defects, 4 periods and a closing. With under 5 closings, a fifth column,
    `note`, says that the data cannot tell. The ranges were checked on real projects 8 weeks ahead.
    """
    for time in times.tolist():
        refuse_date(time, flow.log, "times")
    found = forecast_backlog(flow, times, confidence or 0.9, closing_factor or 1.0)
    rows = zip(times, found.forecast, found.lower, found.upper, strict=True)
    note = [doubt] if (doubt := caveat(flow)) else []
    return [("time", "open", "lower", "upper", *["note"] * len(note)), *((*row, *note) for row in rows)]


@declare(Topic.BACKLOG, Shape.VALUE, Example((_FLOW, 10, 10), 0.13, tolerance=0.05))
def BACKLOG_ODDS(
    flow: _Flow,
    limit: Annotated[float, NON_NEGATIVE, "The most open defects that you would accept."],
    deadline: Annotated[float, NON_NEGATIVE, "A period end, no earlier than the end of the flow."],
    closing_factor: _Factor = None,
) -> float:
    """The probability that at most so many defects are open at a deadline.

    It reaches a half where BACKLOG_FORECAST's `open` reaches the limit. With under 5 closings it is #N/A.
    """
    refuse_date(deadline, flow.log, "deadline")
    return backlog_odds(flow, limit, deadline, closing_factor or 1.0)


_EXPORT = Sample(
    "defect_export",
    [
        ("ID", "Created", "Resolved"),
        *(
            (f"B-{n}", f"2026-03-{2 * n:02}", f"2026-03-{2 * n + 3:02}" if n % 3 else "")
            for n in range(1, 15)
        ),
    ],
)


_EXPORT_CELLS = replace(DATE_CELLS, description="a table with its headings")
_RELEASE_DATES = replace(DATE_CELLS, description="a table of names and dates")


@declare(Topic.BACKLOG, Shape.TABLE, Example((_EXPORT, "2026-04-28"), 8, at=(3, 2)))
def DEADLINE_FORECAST(
    defects: Annotated[Grid, _EXPORT_CELLS, "An export, headings first, as the tracker reads it."],
    deadline: Annotated[int, DAY, "The day on which you mean to release."],
    max_open: Annotated[float | None, NON_NEGATIVE, "A limit on open defects, for its odds."] = None,
    release: Annotated[
        str | None, unless_zero(TEXT), "The release to forecast. By default every row counts."
    ] = None,
    release_dates: Annotated[
        Grid | None,
        unless_zero(_RELEASE_DATES),
        "Two columns: each earlier release, and the day it went out.",
    ] = None,
    end: Annotated[int | None, unless_zero(DAY), "The day of the data. By default their latest date."] = None,
    confidence: Annotated[
        float | None, unless_zero(PROBABILITY), "How often the range should hold the truth. 0.9 if omitted."
    ] = None,
) -> list[tuple[object, ...]]:
    """Where a release will stand on its deadline, from its defects' ages and from earlier releases.

    The rows are `found` (from now to the deadline), `open`, `open_serious` and `after_release` (in the first
    90 days). The columns are `likely`, `low`, `high`, and the `odds` of at most `max_open` open, or of no
    serious one. What the data cannot tell is #N/A: `after_release` needs an earlier release and its date. It
    is the tracker's own outlook, and was checked on real releases 2 to 16 weeks ahead.
    """
    from bugcurve.api import review_release

    dated = [row for row in release_dates or () if len(row) > 1 and row[0] is not None and row[1] is not None]
    dates = {
        to_text(row[0], "release_dates"): to_date(DAY.read([[row[1]]], f"release_dates, row {number}"))
        for number, row in enumerate(dated, 1)
        if number > 1 or any(letter.isdigit() for letter in str(row[1]))
    }
    given = {"release": release, "release_dates": dates, "max_open": max_open, "confidence": confidence}
    answer = review_release(
        defects, period="week", deadline=to_date(deadline), as_of=end and to_date(end), **given
    )
    if answer["outlook_date"] != to_date(deadline).isoformat():
        raise InputError(f"deadline: the data run to {answer['data_date']}. Enter that day, or a later one.")
    serious, still_open = (
        [row[key] for key in ("at_deadline", "low", "high", "odds")] for row in answer["criteria"][:2]
    )
    found, after = (
        [answer[f"{key}{end}"] for end in ("", "_low", "_high")]
        for key in ("found_by_deadline", "after_release")
    )
    return [
        ("figure", "likely", "low", "high", "odds"),
        ("found", *found, None),
        ("open", *still_open),
        ("open_serious", *serious),
        ("after_release", *after, None),
    ]
