"""A failure log in cells, and back."""

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from bugcurve.days import FIRST_SERIAL, LAST_SERIAL, to_date
from bugcurve.errors import InputError
from bugcurve.log import FailureLog, Floats, LogKind, LogRowError
from bugcurve.options import Options
from bugcurve.periods import Period, period_named
from bugcurve.reading.cells.dates import HalfConvertedError, UnsettledOrderError, is_date, read_days
from bugcurve.reading.cells.headings import TIMES, Role, meaning_of
from bugcurve.reading.interpret import interpret
from bugcurve.reading.layouts import HEADERS, CountError, Layout, build_log, dates_problem, look_like_dates
from bugcurve.reading.result import Notes, Reading
from bugcurve.reading.tables.finding import find_table
from bugcurve.reading.tables.table import Origin, Value
from bugcurve.words import exact, word_key
from bugcurve.worksheet.cells import Cell, Grid, is_error, transposed
from bugcurve.worksheet.kinds import (
    TEXT,
    Kind,
    is_heading,
    placed_cells,
    refuse_failed_call,
    shown,
    single_cell,
    to_number,
)
from bugcurve.worksheet.skipped import SKIPPED

_LAYOUT_UNDER = {
    tuple(map(word_key, HEADERS[layout.kind])): layout for layout in (Layout.PERIOD_END, Layout.FAILURE_TIME)
}
# Nobody plans this many times the testing done so far.
_FAR_BEYOND = 20


def log_rows(log: FailureLog) -> list[tuple[object, object]]:
    """The log as a table, under the header that says which kind it is."""
    return [HEADERS[log.kind], *zip(log.times.tolist(), map(int, log.counts), strict=True)]


def log_from_ranges(values: Grid, failures: Grid | None, layout: Layout | None) -> FailureLog:
    """Read FAILURE_LOG's arguments."""
    one_line = len(values) == 1 or len(values[0]) == 1
    stands_alone = layout is None or _needs_one_column(layout)
    headed = _is_heading(values[0][0])
    if failures == SKIPPED and (
        not one_line or (stands_alone and (layout or headed) and values != [values[0][:1]])
    ):
        failures = None
    if failures is None:
        return _read_table(values, "values", layout)
    if layout is Layout.COUNTS:
        raise InputError("failures: the layout counts takes the counts in values. Leave this argument out.")
    times, counts = (
        [cell for _, cell in placed_cells(*part)] for part in ((values, "values"), (failures, "failures"))
    )
    # Only one of the two ranges may have been selected with its heading.
    for cells, other in ((times, counts), (counts, times)):
        if _names_a_measure(cells[0]) and isinstance(other[0], float) and len(cells) == len(other) + 1:
            other.insert(0, None)
    pairs = [list(pair) for pair in zip_longest(times, counts)]
    first = next((pair for pair in pairs if pair != [None, None]), pairs[0])
    if _is_heading(first[1]) and meaning_of(str(first[1])).role in TIMES:
        raise InputError(
            f"failures: the heading {shown(first[1])} is for times. Give the times first, as values; "
            "if each row is one failure, leave this argument out."
        )
    if all(map(_is_heading, first)) and _canonical_layout(first) is None and _names_a_measure(first[0]):
        return _by_headings(pairs, "values", Options(layout=layout, time_column="1", count_column="2"))
    names, line = ("values", "failures"), "row" if len(values[0]) == 1 else "column"
    return _by_position(pairs, layout or _canonical_layout(first) or Layout.PERIOD_END, names, line)


def _is_heading(cell: Cell) -> bool:
    return is_heading(cell) and not is_date(str(cell))


def _names_a_measure(cell: Cell) -> bool:
    return _is_heading(cell) and meaning_of(str(cell)).role is not Role.UNKNOWN


def _canonical_layout(cells: Sequence[Cell]) -> Layout | None:
    return _LAYOUT_UNDER.get(tuple(word_key(cell) if isinstance(cell, str) else "" for cell in cells))


def _read_table(grid: Grid, name: str, layout: Layout | None = None) -> FailureLog:
    refuse_failed_call(grid, name)
    upright, line = grid, "row"
    in_one_row = len(grid) == 1 and (len(grid[0]) > 2 or (layout is not None and _needs_one_column(layout)))
    wide = len(grid[0]) > 2 and not all(map(_is_heading, grid[0]))
    if in_one_row or (len(grid) == 2 and (wide or _canonical_layout([row[0] for row in grid]))):
        upright, line = transposed(grid), "column"
    first = next(row for row in upright if any(cell is not None for cell in row))
    canonical = _canonical_layout(first)
    headed = any(map(_is_heading, first)) and not any(isinstance(cell, float) for cell in first)
    by_position = canonical or not headed or (layout and not any(map(_names_a_measure, first)))
    if len(first) == 2 and by_position and layout is not Layout.COUNTS:
        log = _by_position(upright, layout or canonical or Layout.PERIOD_END, (name, name), line)
        if layout is None and not headed:
            _refuse_numbered_times(log, name)
        return log
    if len(first) == 1 and layout is not None:
        return _from_one_column([row[0] for row in upright], layout, name, line)
    if not headed and layout is None:
        raise InputError(
            f"{name}: a log is two columns, time and failures. Use FAILURE_LOG for other layouts."
        )
    return _by_headings(grid, name, Options(layout=layout))


def _refuse_numbered_times(log: FailureLog, name: str) -> None:
    """Counts that grow are smooth or go up and down. These never fall, yet leap and stall, as times do."""
    counts, bends = log.counts, np.diff(log.counts, 2)
    is_numbered = log.rows >= 5 and np.array_equal(log.times, np.arange(1, log.rows + 1))
    climbs = (np.diff(counts) >= 0).all() and counts[-1] >= max(5 * log.rows, 3 * counts[0])
    if is_numbered and climbs and bends.min() < -1 and bends.max() > 1:
        raise InputError(
            f"{name}: the second column never falls, so it may be failure times or a running total, and not "
            "each period's failures. Say which with FAILURE_LOG, and the layout "
            '"failure_time", "cumulative" or "period_end".'
        )


def _needs_one_column(layout: Layout) -> bool:
    return layout is Layout.COUNTS or layout.kind is LogKind.TIMES


def _from_one_column(cells: list[Cell], layout: Layout, name: str, line: str) -> FailureLog:
    if layout.kind is LogKind.TIMES:
        return _by_position([[cell, None] for cell in cells], layout, (name, name), line)
    if layout is not Layout.COUNTS:
        raise InputError("failures is empty. Enter each period's failures, with 0 for none.")
    first = next(index for index, cell in enumerate(cells) if cell is not None)
    if _is_heading(cells[first]):
        first = next(
            (index for index, cell in enumerate(cells) if index > first and cell is not None), len(cells)
        )
    # A blank among the counts is a period all the same, so it is refused and not skipped.
    pairs: Grid = [[None, None] if index < first else [1.0, cell] for index, cell in enumerate(cells)]
    return _by_position(pairs, Layout.PERIOD_LENGTH, (name, name), line)


def _by_position(pairs: Grid, layout: Layout, names: tuple[str, str], line: str) -> FailureLog:
    """Read times and failures in a known layout. This is the usual case, and it must be quick."""
    rows = [
        (number, time, count) for number, (time, count) in enumerate(pairs, 1) if not time is count is None
    ]
    if (
        rows
        and any(map(_is_heading, rows[0][1:]))
        and all(cell is None or _is_heading(cell) for cell in rows[0][1:])
    ):
        del rows[0]
    if layout.kind is LogKind.TIMES:
        rows = [(number, time, 1.0 if count is None else count) for number, time, count in rows]
    while rows and rows[-1][2] is None and not is_error(rows[-1][1]):
        rows.pop()
    for number, time, count in rows:
        if type(time) is not float or type(count) is not float:
            to_number(time, f"{names[0]}, {line} {number}")
            to_number(count, f"{names[1]}, {line} {number}")
    _, times, counts = np.array(rows, float).reshape(-1, 3).T
    if look_like_dates(times):
        raise InputError(f"{names[0]}: {dates_problem(times)}")
    try:
        return build_log(layout, times, counts)
    except LogRowError as error:
        name = names[isinstance(error, CountError)]
        raise InputError(f"{name}, {line} {rows[error.index][0]}: {error.problem}") from None
    except InputError as error:
        raise InputError(f"{names[0]}: {error}") from None


def _by_headings(grid: Grid, name: str, options: Options) -> FailureLog:
    return _understood(grid, name, options).log


def _read_with_effort(grid: Grid, name: str) -> tuple[FailureLog, Floats | None]:
    log = _read_table(grid, name)
    may_have_effort = min(len(grid), len(grid[0])) > 2
    effort = _understood(grid, name, Options()).effort if may_have_effort else None
    return log, effort.amounts if effort and effort.amounts.any() else None


def _understood(grid: Grid, name: str, options: Options) -> Reading:
    def value(cell: Cell) -> Value:
        return shown(cell) if isinstance(cell, bool) else cell

    rows = [(number, [value(cell) for cell in row]) for number, row in enumerate(grid, 1)]
    # A cell has nowhere to show an account of the reading.
    unseen = Notes()
    return interpret(find_table(rows, Origin(name), options, unseen), options, unseen)


def refuse_date(time: float, log: FailureLog, name: str) -> None:
    if FIRST_SERIAL <= time < LAST_SERIAL and time > _FAR_BEYOND * log.end_time:
        raise InputError(
            f"{name}: {exact(time)} looks like a date ({to_date(time)}). Enter the total test time "
            "that you will have reached by then."
        )


def is_date_heading(cell: Cell) -> bool:
    return _is_heading(cell) and not str(cell)[:1].isdigit()


def _read_days(grid: Grid, name: str) -> list[int]:
    cells = [(place, cell) for place, cell in placed_cells(grid, name) if cell is not None]
    if len(cells) > 1 and is_date_heading(cells[0][1]):
        del cells[0]
    return placed_days([(name, cells[0][1])] if len(grid) == len(grid[0]) == 1 else cells)


def placed_days(cells: Sequence[tuple[str, float | str]]) -> list[int]:
    """Read dates, each with its place."""
    for place, cell in cells:
        if isinstance(cell, bool) or is_error(cell):
            to_number(cell, place)
    try:
        return read_days([cell for _, cell in cells], None)[0]
    except LogRowError as error:
        remedy = (
            " Enter it as a date, not as text."
            if isinstance(error, UnsettledOrderError | HalfConvertedError)
            else ""
        )
        raise InputError(f"{cells[error.index][0]}: {error.problem}{remedy}") from None


LOG = Kind("two columns, time and failures", _read_table)
LOG_WITH_EFFORT = Kind(LOG.description, _read_with_effort)
DAYS = Kind("a row or column of dates", _read_days, holds_dates=True)
DAY = Kind("a date", lambda grid, name: _read_days([[single_cell(grid, name)]], name)[0], holds_dates=True)


PERIOD: Kind[Period] = Kind(
    "one of `day`, `workday`, `week`, `month`, or a whole number of days or weeks, such as `2 weeks`",
    lambda grid, name: period_named(TEXT.read(grid, name), name),
)
