"""From a file that was read to the input cells of a tracker."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bugcurve.days import to_date
from bugcurve.errors import OPTION, BugcurveError, Notice, NoticeKind
from bugcurve.log import Floats, LogKind
from bugcurve.options import HEADINGS, OPTIONS, Options
from bugcurve.periods import Period, period_of_unit
from bugcurve.reading.result import Reading, chosen_days
from bugcurve.reading.tables.table import Column, Table
from bugcurve.reports.period_numbers import starts_late
from bugcurve.reports.tracker.file_doubts import FileDoubt, parse_doubts, written
from bugcurve.reports.tracker.option_cells import cell_words, format_of, option_cells
from bugcurve.reports.tracker.pasted import read_defects_sheet
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.source import STANDING_NOTES
from bugcurve.reshape import regroup
from bugcurve.words import counted, exact, listed, printable
from bugcurve.worksheet.cells import Cell, to_grid
from bugcurve_workbooks.defect_rows import DIGESTS_NAME, digest_cells
from bugcurve_workbooks.designs.kit.sheet import Constant, Rows
from bugcurve_workbooks.designs.tracker.entries import (
    LOG_ROWS,
    SOURCE_LINES,
    Entries,
)
from bugcurve_workbooks.format import DEFECT_COLUMNS, DEFECT_ROWS

WARNINGS = "Warnings"
_REGROUPED_ROWS = 500
_LONGEST_CELL = 32_000


def entries_for(reading: Reading, table: Table, options: Options, settings: TrackerSettings) -> Entries:
    """Fill in every input that follows from a file and the options, in a tracker that has these settings.

    A list goes on Defects as it is. Anything else, and a list that is too long, goes on Log as counts.
    """
    options, warnings, names = _columns_by_heading(options, table), [], settings.cells
    if reading.period_was_chosen and options.target is not None:
        text = f"The target is per {reading.unit}, a period that was chosen from the log's length."
        warnings.append(Notice(f"{text} To choose it yourself, use {OPTION.period}.", NoticeKind.SETTING))
    if reading.defects is not None:
        day = reading.end_date if chosen_days(options)[1] else None
        options = replace(
            options, period=(period_of_unit(reading.unit) or Period.WEEK).value, as_of=day, end=None
        )
        if columns := _list_columns(reading, table, options):
            warnings += [each for each in reading.warnings if each.kind is NoticeKind.FILE]
            warnings += _cut_cells(table, columns)
            entries = Entries(
                option_cells(options, settings), _rows_of(columns), source=_facts(reading, table, columns)
            )
            return _with_source(entries, warnings, names)
        text = f"The list {why_no_room(table)}, so it was counted per {reading.unit}"
        warnings.append(Notice(f"{text}, without severities or groups."))
        reading, options = _as_counts(reading, options)
    log, cells = _log_rows(reading, warnings)
    warnings += [each for each in reading.notes.warnings if each.kind not in STANDING_NOTES]
    entries = Entries(
        option_cells(_log_options(options, reading), settings) | cells, log=log, source=reading.facts
    )
    return _with_source(entries, warnings, names)


def why_no_room(table: Table) -> str:
    """Say why a list cannot stand on the Defects sheet."""
    if len(table.rows) > DEFECT_ROWS:
        return f"has {len(table.rows):,} rows, and a tracker has room for {DEFECT_ROWS:,}"
    return "cannot be kept on one sheet"


def _as_counts(reading: Reading, options: Options) -> tuple[Reading, Options]:
    """Run a list's counts on to its last closing, and turn the guesses about its rows into one doubt."""
    flow, guesses = reading.flow, reading.candidates.guesses if reading.candidates else ()
    if flow and flow.last_days is not None and reading.dates:
        reading = replace(reading, log=flow.log, dates=(reading.dates[0], to_date(flow.last_days[-1])))
    if first := reading.notes.cut_short or (guesses and guesses[0].fact):
        fact = f"The list was only counted, so its doubtful rows were not weighed. {first}"
        doubts = [*parse_doubts(options.file_doubts), FileDoubt(fact, "only-counted", reading.log.failures)]
        options = replace(options, file_doubts=written(doubts))
    return reading, options


def _columns_by_heading(options: Options, table: Table) -> Options:
    """Name columns by heading, since their numbers change when the unused ones are dropped."""
    headings = {str(column.number): column.heading for column in table.columns if column.heading}
    repeated = {heading for heading in headings.values() if list(headings.values()).count(heading) > 1}
    named = {
        name: headings[value]
        for name, value in options.given.items()
        if OPTIONS[name].rule == HEADINGS and value in headings and headings[value] not in repeated
    }
    return options.merged(Options.of(named))


def _list_columns(reading: Reading, table: Table, options: Options) -> Sequence[Column]:
    """Return as few of a list's columns as read alike on a sheet, or none if it cannot stand on one."""
    used = [column for column in table.columns if column.number in reading.notes.used_columns]
    for columns in (used, table.columns):
        fits = len(table.rows) <= DEFECT_ROWS and len(columns) <= DEFECT_COLUMNS
        if fits and _reads_alike(_rows_of(columns), options, reading):
            return columns
    return ()


def _rows_of(columns: Sequence[Column]) -> Rows:
    rows = [[each.heading or None for each in columns], *zip(*(each.cells for each in columns), strict=True)]
    return [[cell[:_LONGEST_CELL] if isinstance(cell, str) else cell for cell in row] for row in rows]


def _cut_cells(table: Table, columns: Sequence[Column]) -> list[Notice]:
    places = [
        table.place(row, column)
        for column in columns
        for row, cell in enumerate(column.cells)
        if isinstance(cell, str) and len(cell) > _LONGEST_CELL
    ]
    text = f"A cell holds at most {_LONGEST_CELL:,} characters, so the export's text was cut short in"
    return [Notice(f"{text} {'; '.join(places[:3])}{' and others' * (len(places) > 3)}.")] if places else []


def _facts(reading: Reading, table: Table, columns: Sequence[Column]) -> list[tuple[str, str]]:
    """Return what was understood, and which of the file's columns the tracker does not keep."""
    unused = [
        *(each.heading or each.title for each in table.columns if each not in columns),
        *table.unread_headings,
    ]
    words = f"{counted(len(unused), 'column')} that the review does not use: {printable(listed(unused, 5))}"
    after = [label for label, _ in reading.facts].index("Columns") + 1
    return [*reading.facts[:after], *([("Not copied", words)] if unused else []), *reading.facts[after:]]


def _reads_alike(rows: Rows, options: Options, reading: Reading) -> bool:
    try:
        again = read_defects_sheet(to_grid(rows), options)
    except BugcurveError:
        return False
    ours, theirs = ([g.token for g in r.candidates.guesses] if r.candidates else [] for r in (reading, again))
    return ours == theirs and all(
        np.array_equal(getattr(again.defects, name, ()), getattr(reading.defects, name))
        for name in ("found", "closed", "serious")
    )


def _log_options(options: Options, reading: Reading) -> Options:
    """Add what the file says to the options, as a typed log has no other place for it."""
    stated = {"unit": reading.unit, "pace": reading.units_per_week}
    if reading.tests:
        stated |= {"tests_run": reading.tests.run, "tests_planned": reading.tests.planned or None}
    if reading.defects is not None and reading.defects.serious is not None:
        # The severities are lost, so any open defect may be serious.
        stated["max_serious"] = 0
    return Options.of(stated).merged(replace(options, as_of=reading.end_date or options.as_of, end=None))


def _log_rows(reading: Reading, warnings: list[Notice]) -> tuple[Rows, dict[str, Constant]]:
    """Return the rows of the Log sheet and the cells that describe them, and add to the `warnings`."""
    log, flow, effort = reading.log, reading.flow, reading.effort
    if log.rows >= LOG_ROWS:
        log = regroup(log, _REGROUPED_ROWS)
        text = f"The log's {reading.log.rows:,} rows are too many for a usable workbook"
        warnings.append(Notice(f"{text}, so its failures were counted in {log.rows:,} longer periods."))

    def per_row(times: Floats, amounts: Floats) -> list[float]:
        rows = np.minimum(np.searchsorted(log.times, times), log.rows - 1)
        return [float(total) for total in np.bincount(rows, amounts, log.rows)]

    blank, is_counts = [None] * log.rows, log.kind is LogKind.COUNTS
    closed = per_row(flow.log.times, flow.closed) if flow else blank
    efforts = per_row(reading.log.times, effort.amounts) if effort and is_counts else blank
    rows: list[tuple[Constant, ...]] = [
        *zip(log.times.tolist(), log.counts.tolist(), closed, efforts, strict=True)
    ]
    if is_counts and starts_late(log.times.tolist()):
        # The file or the layout says that these are test times, and a row of zeros tells the workbook so.
        rows.insert(0, (0, 0))
        text = (
            f"The first period was taken to run from 0 to {exact(log.times[0])}, far longer than the others."
        )
        warnings.append(
            Notice(f"{text} If the times are calendar weeks, this answer is wrong: number them 1, 2, 3.")
        )
    layout = "period_end" if is_counts else "failure_time"
    return rows, {"in_layout": layout, "in_open_at_start": flow.carried if flow and flow.carried else None}


def _with_source(entries: Entries, warnings: list[Notice], names: Mapping[str, Cell]) -> Entries:
    """Record where the data came from. Its copy of the warnings lets an update tell them from the user's."""
    caution = " ".join(each.worded(lambda name: cell_words(name, names)) for each in warnings) or None
    facts = entries.source
    source = [*facts[: SOURCE_LINES - 1], (WARNINGS, caution)] if caution else facts[:SOURCE_LINES]
    cells = {**entries.cells, "in_caution": caution}
    if format_of(names) >= 4:
        cells[DIGESTS_NAME] = digest_cells(to_grid(entries.defects))
    return replace(entries, cells=cells, source=source, facts=[(str(a), str(b)) for a, b in facts])
