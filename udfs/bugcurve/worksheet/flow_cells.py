"""A defect list and a flow in cells, and back."""

from itertools import zip_longest

import numpy as np

from bugcurve.days import to_date
from bugcurve.defects import STILL_OPEN, DefectList
from bugcurve.errors import InputError
from bugcurve.flow import Flow
from bugcurve.log import LogRowError
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import Role, meaning_of
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.layouts import Layout, build_log, look_like_dates
from bugcurve.reading.pasted import read_pasted
from bugcurve.words import word_key
from bugcurve.worksheet.cells import Cell, Grid
from bugcurve.worksheet.kinds import RANGE, Kind, is_heading, placed_cells, refuse_failed_call, to_number
from bugcurve.worksheet.log_cells import is_date_heading, placed_days

FLOW_HEADER = ("period end", "found", "closed", "open", "last date")
_FINDS = (Role.NEW_COUNT, Role.COUNT)
DATES_OR_EXPORT: Kind[Grid] = Kind(
    "a row or column of dates, or a whole export", RANGE.read, holds_dates=True
)
DATE_CELLS: Kind[Grid] = Kind("a row or column of dates", RANGE.read, holds_dates=True)


def flow_rows(flow: Flow, first_day: int | None) -> list[tuple[object, ...]]:
    """The flow as a table. Defects that were open before it began have a row that ends at 0."""
    columns = (flow.log.times, flow.log.counts, flow.closed, flow.open)
    rows: list[tuple[object, ...]] = [
        (end, *map(int, counts)) for end, *counts in zip(*(c.tolist() for c in columns), strict=True)
    ]
    rows[:0] = [(0, flow.carried, 0, flow.carried)] if flow.carried else []
    if flow.last_days is None or first_day is None:
        return [FLOW_HEADER[:-1], *rows]
    days = ([first_day - 1] if flow.carried else []) + flow.last_days.tolist()
    return [FLOW_HEADER, *((*row, to_date(day)) for row, day in zip(rows, days, strict=True))]


def defects_from_ranges(found: Grid, closed: Grid | None) -> DefectList:
    refuse_failed_call(found, "found_dates")
    if closed is None and len(found) > 1 < len(found[0]):
        return _exported(found)
    finds, closings = (
        placed_cells(grid, name) if grid else []
        for grid, name in ((found, "found_dates"), (closed, "closed_dates"))
    )
    while finds[0][1] is None and (not closings or closings[0][1] is None):
        finds, closings = finds[1:], closings[1:]
    is_headed = [bool(cells) and is_date_heading(cells[0][1]) for cells in (finds, closings)]
    if is_headed[0] != is_headed[1] and closings and (is_headed[1] or closings[0][1] is not None):
        raise InputError(
            "only one of found_dates and closed_dates has its heading. Select both from the same row."
        )
    missing: tuple[str, Cell] = ("", None)
    pairs = list(zip_longest(finds, closings, fillvalue=missing))[is_headed[0] :]
    for (_, day), (place, closing) in pairs:
        if day is None and closing is not None:
            raise InputError(
                f"{place}: this defect has no date in found_dates. Enter the day on which it was found."
            )
    starts = [(place, day) for (place, day), _ in pairs if day is not None]
    ends = [
        (place, closing) for (_, day), (place, closing) in pairs if day is not None and closing is not None
    ]
    if not starts:
        raise InputError("found_dates has no dates. Give the day on which each defect was found.")
    # Read together, so that either column can show whether the day comes first.
    days = np.array(placed_days([*starts, *ends]), np.int64)
    is_closed = np.array([closing is not None for (_, day), (_, closing) in pairs if day is not None])
    closed_on = np.full(len(starts), STILL_OPEN)
    closed_on[is_closed] = days[len(starts) :]
    for index in np.flatnonzero((closed_on < days[: len(starts)])[is_closed]).tolist():
        raise InputError(
            f"{ends[index][0]}: this is before the day on which the defect was found. Correct one of them."
        )
    return DefectList(days[: len(starts)], closed_on)


def _exported(cells: Grid) -> DefectList:
    try:
        defects = read_pasted(cells, Options()).defects
    except InputError as error:
        problem = str(error).partition(". ")[0].rstrip(".")
        raise InputError(f"found_dates: {problem}. Give the two columns of dates instead.") from None
    if defects is None or defects.closed is None:
        raise InputError(
            "found_dates: no column says which defects are closed. Give the two columns of dates."
        )
    return defects


def _read_flow(grid: Grid, name: str) -> Flow:
    """Read the first three columns, or those under a flow's headings wherever they are."""
    refuse_failed_call(grid, name)
    rows = [
        (number, row) for number, row in enumerate(grid, 1) if any(cell not in (None, "") for cell in row)
    ]
    wanted, columns = [word_key(heading) for heading in FLOW_HEADER[:3]], [0, 1, 2]
    layout = (
        f"{name}: a flow is three columns: period end, found and closed. DEFECT_FLOW makes one from dates."
    )
    if len(grid[0]) < 3 or not rows:
        raise InputError(layout)
    if all(map(is_heading, rows[0][1][:3])):
        headings = rows.pop(0)[1]
        keys = [word_key(cell) if isinstance(cell, str) else "" for cell in headings]
        if set(wanted) <= set(keys):
            columns = [keys.index(key) for key in wanted]
        elif meaning_of(str(headings[1])).role not in _FINDS or not words.CLOSING.within(
            phrase_of(str(headings[2]))
        ):
            raise InputError(layout)
    while rows and all(rows[-1][1][column] in (None, "") for column in columns[1:]):
        rows.pop()
    cells = [[to_number(row[column], f"{name}, row {number}") for column in columns] for number, row in rows]
    carried = 0.0
    if cells and cells[0][0] == 0:
        (_, found, closed), (number, _) = cells.pop(0), rows.pop(0)
        carried = found - closed
        if carried < 0 or not carried.is_integer():
            raise InputError(f"{name}, row {number}: enter the defects open at the start, as a whole number.")
    ends, finds, closings = np.array(cells).reshape(-1, 3).T
    if look_like_dates(ends):
        raise InputError(f"{name}: the period ends look like dates. Number the periods 1, 2, 3.")
    try:
        return Flow(build_log(Layout.PERIOD_END, ends, finds), closings, int(carried))
    except LogRowError as error:
        raise InputError(f"{name}, row {rows[error.index][0]}: {error.problem}") from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


FLOW = Kind("three columns: period end, found and closed", _read_flow)
