"""A table with a row for each period, or for each failure at a known test time."""

from dataclasses import replace

from bugcurve.errors import OPTION, InputError
from bugcurve.log import FailureLog, LogKind
from bugcurve.numerals import typed_number
from bugcurve.options import Options
from bugcurve.periods import period_named
from bugcurve.reading.cells.headings import EXACT_TIMES, IDS, RANKS
from bugcurve.reading.layouts import Layout, observed_until
from bugcurve.reading.result import Notes, Reading
from bugcurve.reading.roles.series_columns import Selection
from bugcurve.reading.series.failure_times import read_failure_times
from bugcurve.reading.series.period_counts import read_period_counts, wanted_periods
from bugcurve.reading.series.side_values import with_side_values
from bugcurve.reading.tables.strays import without_strays
from bugcurve.reading.tables.table import Table
from bugcurve.reshape import window
from bugcurve.words import listed, quoted


def read_series(table: Table, layout: Layout | None, options: Options, notes: Notes) -> Reading:
    found = Selection.of(table)
    unused = [
        c.name
        for c in table.columns
        if c.holds_numbers and c.role not in (*IDS, *RANKS) and not c.assignments
    ]
    table, totals = without_strays(table, found.used, found.label, notes)
    if not table.rows:
        raise table.error("there are no rows of data under the headings.")
    exact_times = not found.counts or any(column.role in EXACT_TIMES for column in found.times)
    periods = None
    if layout.kind is LogKind.TIMES if layout else exact_times:
        reading = read_failure_times(table, Selection.of(table), layout, options, notes)
    else:
        reading, periods = read_period_counts(table, totals, layout, options, notes)
    start = 0.0
    if not reading.dates:
        if options.period is not None and period_named(options.period, OPTION.period).unit != reading.unit:
            raise InputError(
                f"{OPTION.period} is for a log of dates, and this one is in test time. Leave it out."
            )
        log, start = _cut(reading.log, options, notes)
        reading = replace(reading, log=log)
    if periods is None:
        notes.no_flow = "a log of failure times has no closings. Use a list of defects, or counts per period."
    else:
        whole = wanted_periods(table, options, Notes())
        reading = with_side_values(
            reading, periods._replace(ends=periods.ends - start), whole, options, notes
        )
    if unused:
        notes.columns.append(f"not used: {listed(unused, 4)}")
    return reading


def _cut(log: FailureLog, options: Options, notes: Notes) -> tuple[FailureLog, float]:
    """Apply the start and the end to a log in test time. Also return the time at which it now starts."""
    start, end = _time(options.start, OPTION.start), _time(options.end, OPTION.end)
    if end is not None and end > log.end_time:
        log = observed_until(log, end)
    part = window(log, start or 0.0, end)
    if part is not log:
        notes.warn(
            f"Only {part.failures:,} of the {log.failures:,} failures lie between {OPTION.start} and "
            f"{OPTION.end}. "
            "Time is counted from the start of that part."
        )
    return part, float(log.starts[log.starts >= (start or 0) * (1 - 1e-12)].min(initial=log.end_time))


def _time(text: str | None, option: str) -> float | None:
    if text is None:
        return None
    time = typed_number(text)
    if time is None or time < 0:
        raise InputError(
            f"{option}: {quoted(text)} is not a test time. Give a number in the log's unit, such as 1500.5."
        )
    return time
