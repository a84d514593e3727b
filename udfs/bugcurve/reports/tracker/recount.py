"""What Audit needs to count a list again: which values leave a row out, and the rows that differ."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from bugcurve.defects import DefectList, Mask
from bugcurve.log import LogKind
from bugcurve.periods import calendar
from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.result import Reading, Taken
from bugcurve.reading.tables.parts import Part
from bugcurve.reports.layout import Results
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import RECOUNT_FILTERS, TABLES, WATCHED_DATES, by_column
from bugcurve.review.project import Project
from bugcurve.worksheet.cells import Cell, Grid
from bugcurve.worksheet.kinds import shown

# The Audit sheet's plain check of the rate looks at this last part of the log.
_RECENT = 0.25
_MOST = TABLES["meanings"].rows


class Fate(IntEnum):
    """Where a row ends. Audit has these numbers in its formulas."""

    LEFT_OUT = 0
    CLOSED = 1
    OPEN = 2
    SERIOUS = 3
    ACCEPTED = 4
    ACCEPTED_SERIOUS = 5


class _Values:
    """A column as MATCH sees it: without case or spare spaces. `codes` numbers each row's value."""

    def __init__(self, rows: Grid, number: int) -> None:
        cells, self.number = [row[number - 1] for row in rows], number
        self.keys: dict[str, int] = {}
        code_of = {cell: self.keys.setdefault(_key(cell), len(self.keys)) for cell in dict.fromkeys(cells)}
        self.codes = np.fromiter(map(code_of.__getitem__, cells), np.intp, len(cells))
        self.cells = {code: BLANK if cell is None else cell for cell, code in code_of.items()}

    @property
    def is_plain(self) -> bool:
        """Whether no value would be taken for a pattern."""
        return all(len(key) < 200 and key.isprintable() and set(key).isdisjoint("*?~") for key in self.keys)

    def meaning(self, values: Sequence[Taken], word: str) -> Mask:
        marked = [_key(each.value) for each in values[:_MOST] if each.meaning.startswith(word)]
        return np.isin(self.codes, [self.keys[key] for key in marked if key in self.keys])


def _key(cell: Cell) -> str:
    text = "" if cell in (None, BLANK) else cell if isinstance(cell, str) else shown(cell)
    return " ".join(filter(None, text.lower().split(" ")))


def recount_results(report: TrackerReport) -> Results:
    project, reading = report.project, report.source.reading
    values = _recent_finds(project) | {"is_list": int(reading is not None)}
    values["has_severities"] = int(project.serious is not None)
    if reading is None or project.defects is None:
        return values | ({} if reading else {"watched.column": []})
    values["watched.column"] = _watched_columns(reading)[: TABLES["watched"].rows]
    return values | _recount(report, reading, project.defects)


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


def _fates(project: Project, defects: DefectList, first_row: int, size: int) -> NDArray[np.int_]:
    day, none = project.day or 0, np.zeros(len(defects), bool)
    is_open = none if project.flow is None else defects.open_on(day)
    serious, accepted = (none if marks is None else marks for marks in (defects.serious, defects.accepted))
    fates = np.zeros(size, int)
    if defects.rows is not None:
        fates[defects.rows - first_row] = (defects.found <= day) * (
            1 + is_open * (1 + serious + 2 * accepted)
        )
    return fates


def _recount(report: TrackerReport, reading: Reading, defects: DefectList) -> Results:
    """Work out what Audit's formulas will count, and name the rows that they would get wrong.

    Format 2's formulas have two filters that only drop, and no room for such rows.
    """
    project, notes, is_old = report.project, reading.notes, report.settings.format == 2
    rows, parts = report.source.cells[notes.first_row - 1 :], notes.parts
    fates, (found,) = _fates(project, defects, notes.first_row, len(rows)), parts[Part.FOUND]
    key = found if is_old else (parts[Part.ID] or [found])[0]
    is_row = np.array([_key(row[key - 1]) != "" for row in rows])
    values, kept = _filters(rows, notes.used_columns, is_row, fates > Fate.LEFT_OUT, is_old)
    state = _Values(rows, (parts[Part.STATE] or parts[Part.CLOSING_DATE] or [found])[0])
    severity = _Values(rows, (parts[Part.SEVERITY] or [found])[0])
    if project.flow is None:
        is_open = np.zeros(len(rows), bool)
    elif parts[Part.STATE]:
        is_open = state.meaning(reading.states, "open")
    else:
        is_open = state.codes == state.keys.get("", -1)
    by_formula = kept * (1 + is_open * (1 + severity.meaning(reading.severities, "serious")))
    differing = np.flatnonzero(by_formula != fates)
    are_plain = (not parts[Part.STATE] or state.is_plain) and (not reading.severities or severity.is_plain)
    earlier = int((defects.found < project.first_day).sum())
    if not are_plain or len(differing) > (0 if is_old else TABLES["exceptions"].rows) or (is_old and earlier):
        return {}
    return (
        values
        | by_column("exceptions", [(int(at) + notes.first_row, int(fates[at])) for at in differing])
        | {
            "can_recount": 1,
            "can_recount_open": int(project.flow is not None),
            "can_recount_serious": int(project.serious is not None),
            "can_recount_rows": int(report.accounting is not None and report.accounting.rows == is_row.sum()),
            "found_earlier": earlier,
            "first_row": notes.first_row,
            "key_column": key,
            "found_column": found,
            "has_states": int(bool(parts[Part.STATE])),
            "state_column": state.number,
            "severity_column": severity.number,
        }
    )


def _filters(
    rows: Grid, numbers: Sequence[int], kept: Mask, counts: Mask, is_old: bool
) -> tuple[Results, Mask]:
    """Choose, one after another, the columns whose values best show which rows are left out."""
    values: Results = {}
    columns = [_Values(rows, number) for number in numbers] if (kept & ~counts).any() else []
    for place in range(1, 3 if is_old else RECOUNT_FILTERS + 1):
        choices = []
        for column in columns:
            gains = np.bincount(column.codes, kept * np.where(counts, -1, 1), len(column.keys))
            # A value that leaves rows out has several, or it would only be naming them one by one.
            is_out = gains > 0
            if is_out.any() and len(column.keys) <= max(len(rows) / 2, 3):
                keeps = not is_old and is_out.sum() > _MOST
                marks = np.flatnonzero(is_out != keeps)
                if len(marks) <= _MOST and column.is_plain:
                    choices.append((gains[is_out].sum() - len(marks) / 2, column, keeps, marks, is_out))
        if not choices:
            break
        _, column, keeps, marks, is_out = max(choices, key=lambda choice: choice[0])
        kept = kept & ~is_out[column.codes]
        values |= {f"filter_{place}": column.number, f"keeps_{place}": int(keeps)}
        values[f"meanings.out_{place}"] = [column.cells[code] for code in marks.tolist()]
    return values, kept
