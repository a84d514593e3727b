"""Reviewing a release from Python. Imports are late, so that `import bugcurve` stays quick."""

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from bugcurve.errors import OPTION, InputError, in_python
from bugcurve.options import Options
from bugcurve.words import choose, units_differ

if TYPE_CHECKING:
    from bugcurve.reading.result import Reading


def review_release(table: object, **options: Any) -> Mapping[str, Any]:
    """Judge a release against its exit criteria. It touches no file and builds no workbook.

    Parameters
    ----------
    table : list of rows, or pandas.DataFrame
        A defect export, or a table of counts, with its headings. An empty cell is None.
    **options
        Any option of `bugcurve analyze`, under the name of its flag: `period`, `end`, `target`, `max_open`.
        One that repeats takes a list, and a date may be a `datetime.date`.

    Returns
    -------
    Mapping
        The keys of `analyze --json`, less those that need a workbook. Each is worked out when it is read.

    Raises
    ------
    InputError
        If the table or an option is wrong, or could mean two things. Its `options` are those that settle it.

    Examples
    --------
    >>> rows = [["ID", "Severity", "Status", "Created"], [1, "Minor", "Closed", "2026-03-02"]]
    >>> review_release([*rows, [2, "Blocker", "Open", "2026-03-20"]], max_open=5)["headline"]
    'Not ready'
    """
    from bugcurve.reading.pasted import read_pasted
    from bugcurve.reading.result import warn_of_log
    from bugcurve.reports.tracker.answer import TrackerAnswer
    from bugcurve.reports.tracker.report import TrackerReport
    from bugcurve.reports.tracker.settings import TrackerSettings
    from bugcurve.reports.tracker.source import from_export
    from bugcurve.worksheet.cells import to_grid

    given = Options.of(options)
    # A row that comes from pandas has NaN for an empty cell.
    cells = [[None if cell == "#NUM!" else cell for cell in row] for row in to_grid(table)]
    reading = read_pasted(cells, given)
    warn_of_log(reading)
    settings = TrackerSettings.blank()
    settings.options = complete_options(given, reading)
    source = from_export(reading, cells, settings.options, "the table")
    answer: Any = TrackerAnswer(TrackerReport(source, settings, in_python))
    return MappingProxyType(
        ChainMap({"read": dict(reading.facts), "read_warnings": reading.warnings}, answer)
    )


def complete_options(options: Options, reading: "Reading") -> Options:
    """Refuse options that do not suit what was read, and fill in those that it supplies."""
    from bugcurve.periods import per_week
    from bugcurve.reports.tracker.file_doubts import doubts_about, written

    if units_differ(options.unit, reading.unit):
        raise InputError(
            f"{OPTION.unit}: the log is counted per {reading.unit}, and {OPTION.unit} only names a unit; it "
            f"converts nothing. Leave it out. To count dated defects in another period, use {OPTION.period}."
        )
    pace = options.pace or reading.units_per_week
    if options.deadline and not pace:
        pace = per_week(reading.unit or options.unit or "")
    last_day = reading.end_date or options.as_of or (date.today() if pace else None)
    if options.deadline and not (pace and last_day):
        raise InputError(
            f"{OPTION.deadline} needs the test time per calendar week. Give it with {OPTION.pace}."
        )
    if options.deadline and last_day and options.deadline < last_day:
        raise InputError(
            f"{OPTION.deadline}: {options.deadline} is before the end of the log, {last_day}. Give a later "
            "day."
        )
    options = replace(
        options,
        as_of=options.as_of if reading.defects else last_day,
        file_doubts=written(doubts_about(reading)),
    )
    return _with_checked_model(options, reading) if options.model or options.method else options


def _with_checked_model(options: Options, reading: "Reading") -> Options:
    from bugcurve.fitting import Method
    from bugcurve.fitting.estimate import check_method
    from bugcurve.models import ALIASES, MODEL_NAMES, MODELS

    names = {name: name for name in ("best", *MODEL_NAMES)} | dict(ALIASES)
    model = choose(options.model or "exponential", names, OPTION.model)
    method = choose(options.method or "mle", {each.value: each for each in Method}, OPTION.method)
    for each in MODELS:
        if each.name == model:
            check_method(reading.log, each, method)
    return replace(options, model=model, method=method.value)
