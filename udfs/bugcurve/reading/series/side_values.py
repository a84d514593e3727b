"""Carrying closings and effort into the log's periods. A fault in them never stops the reading."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bugcurve.days import Days, to_day
from bugcurve.effort import UNNAMED_UNIT, Effort, TestProgress
from bugcurve.errors import OPTION, InputError, NoticeKind
from bugcurve.flow import Flow
from bugcurve.log import Floats, LogRowError
from bugcurve.options import Options
from bugcurve.periods import period_of_unit, time_until
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import TIMES, Role
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.result import Notes, Reading
from bugcurve.reading.tables.parts import BY_CHOICE, Part
from bugcurve.reading.tables.table import Column, Table
from bugcurve.reading.tables.values import numbers_in
from bugcurve.words import exact

_SIDES = (Part.CLOSED, Part.OPEN, Part.TESTS_RUN, Part.TESTS_PLANNED, Part.EFFORT)


class Periods(NamedTuple):
    """The rows behind a log, in order: the failures in each, and the time in the log at which each ends.

    A row before the log ends at 0 or less. `is_running` says that the table gave running totals.
    """

    table: Table
    found: Floats
    ends: Floats
    is_running: bool


def with_side_values(
    reading: Reading, periods: Periods, whole: Table, options: Options, notes: Notes
) -> Reading:
    """`whole` has the periods that are still to come too, where the rest of a plan is."""
    table, log = periods.table, reading.log
    notes.columns += table.described(*_SIDES)
    rows = np.searchsorted(log.times, periods.ends * (1 - 1e-9))
    inside = (periods.ends > 0) & (rows < log.rows)

    def per_period(values: Floats) -> Floats:
        return np.bincount(rows[inside], values[inside], log.rows).astype(float)

    flow = effort = tests = None
    notes.no_flow = (
        'no column counts the defects closed. Add one headed "Closed", or name it with '
        f"{OPTION.closed_column}."
    )
    try:
        if (closed := _closed(periods, options)) is not None:
            carried = (periods.found - closed)[periods.ends <= 0].sum() + _open_at_start(
                periods, closed, options
            )
            flow = Flow(log, per_period(closed), int(carried), _last_days(reading))
    except InputError as error:
        place = (
            f"period {error.index + 1}: {error.problem.partition(' Correct')[0]}"
            if isinstance(error, LogRowError)
            else error
        )
        notes.no_flow = f"the defects closed cannot be used: {place}"
        notes.warn(notes.no_flow[0].upper() + notes.no_flow[1:], NoticeKind.BACKLOG)
    try:
        run, plan = table.column_for(Part.TESTS_RUN), whole.column_for(Part.TESTS_PLANNED)
        if column := _effort_column(table):
            unit = "test" if column is run else column.unit or UNNAMED_UNIT
            effort = Effort(per_period(_own(table, column, options)), unit)
        if run and plan:
            done = _own(table, run, options)[rows < log.rows]
            tests = TestProgress(float(done.sum()), _planned(whole, plan, done, options))
    except InputError as error:
        notes.warn(f"The effort cannot be used: {error.template}", NoticeKind.BACKLOG)
    return replace(reading, flow=flow, effort=effort, tests=tests)


def _effort_column(table: Table) -> Column | None:
    effort = table.column_for(Part.EFFORT)
    is_named = effort and any(casting.reason == BY_CHOICE for casting in effort.assignments)
    return effort if is_named else table.column_for(Part.TESTS_RUN) or effort


def _values(table: Table, column: Column, options: Options, *, blank: float | None = None) -> Floats:
    cells = [blank if cell is None else cell for cell in column.cells]
    values = numbers_in(
        table,
        replace(column, cells=cells),
        options,
        whole=column.role not in TIMES and column.role is not Role.UNKNOWN,
    )
    for index in np.flatnonzero(values < 0).tolist():
        raise table.cell_error(index, column, f"{exact(values[index])} is below 0. Correct it.")
    return values


def _says_running(column: Column) -> bool:
    return column.role is Role.PERIOD_END or words.RUNNING.within(phrase_of(column.heading))


def _own(
    table: Table, column: Column, options: Options, *, blank: float | None = None, could_run: bool = False
) -> Floats:
    """Return each row's own share of a column that may hold running totals."""
    values = _values(table, column, options, blank=blank)
    steps = np.diff(values, prepend=0)
    could_run = could_run or words.TOTAL.within(phrase_of(column.heading))
    if not _says_running(column):
        return steps if could_run and len(values) > 2 and (steps >= 0).all() and steps[1:].any() else values
    for index in np.flatnonzero(steps < 0).tolist():
        raise table.cell_error(index, column, "the running total falls. Correct it.")
    return steps


def _closed(periods: Periods, options: Options) -> Floats | None:
    table = periods.table
    if column := table.column_for(Part.CLOSED):
        # Each period's own closings cannot outrun the finds, unless there was a backlog to start with.
        outruns = _values(
            table, column, options, blank=0.0
        ).sum() > periods.found.sum() and not table.column_for(Part.OPEN)
        return _own(table, column, options, blank=0.0, could_run=periods.is_running or outruns)
    if column := table.column_for(Part.OPEN):
        closed = periods.found - np.diff(_values(table, column, options), prepend=0)
        return np.concatenate((np.maximum(closed[:1], 0), closed[1:]))
    return None


def _open_at_start(periods: Periods, closed: Floats, options: Options) -> float:
    """A column of open defects shows the backlog before the first row, and checks the other two columns."""
    column = periods.table.column_for(Part.OPEN)
    if column is None:
        return 0
    surplus = _values(periods.table, column, options) - np.cumsum(periods.found - closed)
    for index in np.flatnonzero((surplus != surplus[0]) | (surplus < 0)).tolist():
        raise periods.table.cell_error(
            index,
            column,
            "it is not the number above, plus those found, less those closed. Correct it, or name "
            f"the column to trust with {OPTION.closed_column}.",
        )
    return float(surplus[0])


def _planned(table: Table, column: Column, run: Floats, options: Options) -> float:
    """The column may give each period's plan, the plan so far, or the whole plan again in every row."""
    values = _values(table, column, options, blank=0.0)
    stated = values[values > 0]
    is_whole_plan = stated.size and (stated >= run.sum()).all() and stated.max() <= 1.5 * stated.min()
    if is_whole_plan:
        return float(stated[-1])
    return float(values.max() if _says_running(column) else values.sum())


def _last_days(reading: Reading) -> Days | None:
    period = period_of_unit(reading.unit)
    if reading.dates is None or period is None:
        return None
    first, last = map(to_day, reading.dates)
    days = np.arange(first, last + 1)
    rows = np.searchsorted(time_until(days + 1, first, period), reading.log.times * (1 - 1e-9))
    return np.asarray(days[np.minimum(rows, len(days) - 1)], np.int64)
