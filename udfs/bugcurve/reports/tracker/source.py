"""From a tracker's Defects sheet or typed log to a project."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from bugcurve.days import day_words, to_day
from bugcurve.defects import DefectList
from bugcurve.effort import TestProgress
from bugcurve.errors import OPTION, InputError, Notice, NoticeKind
from bugcurve.flow import Flow
from bugcurve.guesses import Effect, Guess, Measure, digest
from bugcurve.log import FailureLog, Floats, LogKind, LogRowError
from bugcurve.options import Options
from bugcurve.periods import per_week, period_of_unit
from bugcurve.reading.layouts import LAYOUTS, Layout
from bugcurve.reading.result import Reading
from bugcurve.reports.example_values import ExampleValues
from bugcurve.reports.period_numbers import refuse_late_start
from bugcurve.reports.tracker.file_doubts import (
    cut_short_doubts,
    doubts_from_record,
    parse_doubts,
    standing_doubts,
)
from bugcurve.reports.tracker.left_unfixed import with_left_unfixed
from bugcurve.reports.tracker.pasted import leftover_warning, read_defects_sheet, read_with_answers
from bugcurve.reports.tracker.settings import DELETED, TrackerSettings
from bugcurve.review.evidence import Evidence
from bugcurve.review.project import Project
from bugcurve.words import choose, counted, exact
from bugcurve.worksheet.cells import Cell, Grid, is_error
from bugcurve.worksheet.kinds import FROM_ZERO
from bugcurve.worksheet.log_cells import log_from_ranges

RUNNING_TOTAL = (
    "The failures never fall from one row to the next, so they look like a running total. "
    "If they are, choose the layout cumulative on the Log sheet."
)
EXAMPLE_KEY, EXAMPLE = "EXAMPLE-", "example"
_QUIET_ROWS = 3
# The tracker works these out for itself.
STANDING_NOTES = (NoticeKind.LAST_DAY, NoticeKind.QUIET_END)
_WARNINGS = (NoticeKind.RELEASE, NoticeKind.UNDATED)


@dataclass(frozen=True)
class Source:
    """A review's evidence, and where it came from. `warnings` cast doubt on a verdict; `cautions` qualify it.

    `reading` and `cells` are those of an export.
    """

    evidence: Evidence
    name: str
    warnings: Sequence[Notice] = ()
    cautions: Sequence[Notice] = ()
    reading: Reading | None = None
    cells: Grid = field(default_factory=list)


def is_example_row(row: Sequence[object]) -> bool:
    return str(row[0]).startswith(EXAMPLE_KEY)


def read_source(defects: Grid, log: Grid, settings: TrackerSettings) -> Source | None:
    """Read the Defects sheet or the typed log. Of the two, Defects wins, unless it is the example."""
    if len(defects) == len(defects[0] if defects else ()) == 1 and is_error(defects[0][0]):
        raise InputError(DELETED)
    has_log, options = any(cell is not None for row in log[1:] for cell in row), settings.options
    is_example = all(map(is_example_row, defects[1:]))
    if len(defects) > 1 and not (has_log and is_example):
        reading = read_with_answers(partial(read_defects_sheet, defects), options, settings.answers)
        name = "the Defects sheet (the Log sheet is not used)" if has_log else "the Defects sheet"
        source = from_export(reading, defects, options, name)
    elif has_log:
        source = _from_log(log, settings)
    else:
        return None
    project = replace(source.evidence.project, ignore_before=settings.number("in_ignore_before") or 0.0)
    if project.ignore_before > (
        project.log.starts[-1] if project.log.kind is LogKind.COUNTS else project.log.end_time * (1 - 1e-9)
    ):
        raise InputError(
            f"Ignore data before: {exact(project.ignore_before)} leaves nothing. Enter an earlier time."
        )
    if project.efforts is not None and project.used_efforts is None:
        raise InputError(
            "Every period that is judged has no effort, so nothing was tested. Correct the effort, or clear "
            "it."
        )
    doubts = [*source.evidence.doubts, *_example_doubts(source, settings)]
    if source.reading:
        from_record = doubts_from_record(settings.record_tables.record, source.reading)
        stated = {doubt.id for doubt in doubts}
        doubts += [
            g for g in standing_doubts(from_record, project, source.evidence.candidates) if g.id not in stated
        ]
    evidence = replace(source.evidence, project=project, doubts=doubts)
    if source.reading:
        evidence = with_left_unfixed(evidence, settings.record_tables.record, source.reading, source.cells)
    return replace(source, evidence=evidence)


def _example_doubts(source: Source, settings: TrackerSettings) -> Iterator[Guess]:
    """Yield the guess that what is left of the example holds for the user's release too."""
    are_made_up = [is_example_row(row) for row in source.cells[1:] if row[0] is not None]
    example = ExampleValues(settings, has_own_data=not (are_made_up and all(are_made_up)))
    parts = ["rows on Defects"] if any(are_made_up) and (example.left or not all(are_made_up)) else []
    parts += [example.words(example.left)] if example.left else []
    if parts:
        fact = f"These are still the example's: {', and '.join(parts)}."
        claim, basis = "they are right for your release", digest([fact])
        yield Guess(EXAMPLE, Effect.UNJUDGED, fact, claim, basis, measures=Measure.EVERYTHING)


def _undated(log: FailureLog, options: Options, tests: TestProgress | None = None) -> Project:
    unit = options.unit or "time unit"
    is_plural = len(unit) > 3 and unit.endswith("s") and not unit.endswith("ss")
    unit = unit[:-1] if is_plural else unit
    if options.tests_run is not None and options.tests_planned is not None:
        tests = TestProgress(options.tests_run, options.tests_planned)
    day = to_day(options.as_of) if options.as_of else None
    return Project(log, unit, day, options.pace or per_week(unit), tests=tests)


def _quiet_end(log: FailureLog) -> list[Notice]:
    quiet = log.rows - 1 - max(np.flatnonzero(log.counts).tolist(), default=-1)
    text = (
        f"The last {quiet} periods have no failures, and count as tested. Clear any that testing has not "
        "reached."
    )
    return [Notice(text, NoticeKind.QUIET_END)] if quiet >= _QUIET_ROWS else []


def _evidence(project: Project, options: Options, reading: Reading | None = None) -> Evidence:
    candidates = reading.candidates if reading else None
    # A pasted export may state its own total.
    stated = [*parse_doubts(options.file_doubts), *(cut_short_doubts(reading) if reading else ())]
    doubts = list(standing_doubts(stated, project, candidates))
    return Evidence(project, options, candidates, doubts, reading.notes.release if reading else None)


def from_export(reading: Reading, cells: Grid, options: Options, name: str) -> Source:
    """Make the project that an export describes, be it a list of defects or a table of counts."""
    project = _undated(reading.log, options, reading.tests)
    unit, day, defects = reading.unit or project.unit, reading.data_day or project.day, reading.defects
    project = replace(project, unit=unit, pace=reading.units_per_week or options.pace or per_week(unit))
    warnings = [each for each in reading.warnings if each.kind in _WARNINGS]
    cautions = [each for each in reading.notes.warnings if each.kind not in (*_WARNINGS, *STANDING_NOTES)]
    if reading.period_was_chosen and options.target is not None and options.period is None:
        text = (
            f"The find rate's target is taken as per {unit}, a period that follows from the export's length."
        )
        warnings.append(Notice(f"{text} Fix it with {OPTION.period}.", NoticeKind.SETTING))
    if defects is None or day is None or reading.dates is None:
        efforts = reading.effort.amounts if reading.effort else None
        project = replace(project, day=day, flow=reading.flow, efforts=efforts)
        cautions += _quiet_end(reading.log)
    else:
        project = replace(project, period=period_of_unit(unit), first_day=to_day(reading.dates[0])).on(
            day, defects
        )
        warnings += _list_warnings(reading, defects, day, cells)
        if project.flow is None:
            text = "No column says which defects are closed, so open defects are not judged."
            cautions.append(Notice(text, NoticeKind.BACKLOG))
    return Source(_evidence(project, options, reading), name, warnings, cautions, reading, cells)


def _list_warnings(reading: Reading, defects: DefectList, day: int, cells: Grid) -> Iterator[Notice]:
    if text := leftover_warning(cells, reading.notes):
        yield Notice(text)
    if later := int((defects.found > day).sum()):
        yield Notice(
            f"Left out: {counted(later, 'defect')} found after {day_words(day)}, set by {OPTION.end}."
        )
    sets = [] if defects.releases is None else [set(names) for names in set(defects.releases) if names]
    if sets and not reading.notes.release and not set.intersection(*sets):
        text = f"The export holds {len(set.union(*sets)):,} releases, which are counted together."
        yield Notice(f"{text} Choose one with {OPTION.release}.", NoticeKind.RELEASE)


def _only_climbs(log: FailureLog) -> bool:
    climbs = log.rows >= 4 and (np.diff(log.counts) >= 0).all() and log.counts[-1] > log.counts[0]
    return bool(climbs) and log.kind is LogKind.COUNTS


def _from_log(grid: Grid, settings: TrackerSettings) -> Source:
    heading_row = settings.cells.get("log_row")
    above = int(heading_row) if isinstance(heading_row, float) else 1
    # Blank rows in place of the headings make the messages count rows as the sheet does.
    rows: Grid = [[*row, None, None, None, None][:4] for row in (*[()] * above, *grid[1:])]
    layout = choose(settings.text("in_layout") or "period_end", LAYOUTS, "Layout")
    try:
        log = log_from_ranges([row[:1] for row in rows], [row[1:2] for row in rows], layout)
    except InputError as error:
        raise InputError(re.sub("^(values|failures)", "Log sheet", str(error))) from None
    typed = [(number, row) for number, row in enumerate(rows, 1) if row[1] is not None]
    for number, row in enumerate(rows, 1):
        if row[1] is None and row[2] is not None:
            raise InputError(
                f"Log sheet, row {number}: enter the failures beside the closings, or 0 for none."
            )
    ends = [row[0] for _, row in typed if isinstance(row[0], float)]
    if layout in (Layout.PERIOD_END, Layout.CUMULATIVE):
        refuse_late_start(ends)
    closed, efforts = (_optional_column(typed, column, log) for column in (2, 3))
    try:
        flow = None if closed is None else Flow(log, closed, int(settings.number("in_open_at_start") or 0))
    except LogRowError as error:
        raise InputError(f"Log sheet, row {typed[error.index - log.rows][0]}: {error.problem}") from None
    project = replace(_undated(log, settings.options), flow=flow, efforts=efforts)
    warnings = [Notice(RUNNING_TOTAL)] if layout is not Layout.CUMULATIVE and _only_climbs(log) else []
    return Source(_evidence(project, settings.options), "the Log sheet", warnings, _quiet_end(log))


def _optional_column(typed: list[tuple[int, list[Cell]]], column: int, log: FailureLog) -> Floats | None:
    """Read an optional column. A blank closing is 0, but a blank effort would pass for no testing."""
    if all(row[column] is None for _, row in typed):
        return None
    if log.kind is LogKind.TIMES or len(typed) < log.rows:
        raise InputError(
            "Log sheet: closed and effort need a row for each period. Clear them, or change the layout."
        )
    blank = 0.0 if column == 2 else None
    return np.array(
        [
            FROM_ZERO.read(blank if row[column] is None else row[column], f"Log sheet, row {number}")
            for number, row in typed[-log.rows :]
        ]
    )
