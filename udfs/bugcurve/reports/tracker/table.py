"""TRACKER_REVIEW's table: every figure, sentence and chart point that a tracker shows."""

import textwrap
from collections.abc import Iterator, Sequence

from bugcurve.errors import BugcurveError, QuestionError
from bugcurve.forecast import Verdict
from bugcurve.reports.layout import LONGEST_TEXT, Results
from bugcurve.reports.tracker import meeting
from bugcurve.reports.tracker.audit_results import audit_results
from bugcurve.reports.tracker.figures import FIGURES, PUBLIC_TABLES
from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve.reports.tracker.pasted import read_defects_sheet
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.source import read_source
from bugcurve.reports.tracker.tables import CAUTION_PARTS, TABLES, by_column
from bugcurve.reports.tracker.understood import filter_choices, reading_results
from bugcurve.review.open_defects import OpenDefect
from bugcurve.review.releases import release_counts
from bugcurve.review.verdict import Readiness
from bugcurve.worksheet.cells import Grid

MEND, PASTE = "Check the inputs", "Paste your defect export"
_AGE_BANDS = {
    "Up to a week": (0, 8),
    "Up to a month": (8, 31),
    "Up to 3 months": (31, 92),
    "Older": (92, 10**9),
}
_WITHOUT_AN_ANSWER: Results = {
    "readiness": Readiness.TOO_EARLY,
    "decision": Verdict.CANNOT_TELL,
    "headline": PASTE,
    "verdict": (
        "Paste it on the Defects sheet, headings first. Or type each period's counts on the Log sheet."
    ),
    "outlook_heading": "Likely on the deadline",
    "watched.column": range(1, TABLES["watched"].rows + 1),
    "unit": "period",
    "units": "periods",
    "clock_title": " ",
    "time_title": " ",
    "severity_title": "Open defects",
}


def tracker_report(settings: TrackerSettings, log: Grid, defects: Grid) -> TrackerReport | None:
    """Review what a tracker holds, if it holds any data."""
    settings.check()
    source = read_source(defects, log, settings)
    return None if source is None else TrackerReport(source, settings, settings.option_words)


def tracker_table(settings: TrackerSettings, log: Grid, defects: Grid) -> list[list[object]]:
    """Lay out the results. Bad input takes the verdict's place, and leaves no figure to mistake for one."""
    offered: Results = {}
    try:
        offered = filter_choices(settings, defects)
        report = tracker_report(settings, log, defects)
        results = {} if report is None else _results(report)
    except QuestionError as error:
        answers = [(answer.label, answer.sample) for answer in error.answers[: TABLES["meanings"].rows]]
        results = by_column("meanings", answers, 8) | {"headline": MEND, "question": error.question}
        results["verdict"] = f"{error.question} Answer on the Reading sheet."
    except BugcurveError as error:
        results = {"headline": MEND, "verdict": error.worded(settings.option_words)}
        offered |= _releases_to_offer(settings, defects) if "release" in error.options else {}
    return LAYOUT.lay_out(_WITHOUT_AN_ANSWER | offered | results)


def _releases_to_offer(settings: TrackerSettings, defects: Grid) -> Results:
    """Fill the drop-down of releases, when the one that is chosen is not in the export."""
    try:
        reading = read_defects_sheet(defects, settings.options.without(["release"]))
    except BugcurveError:
        return {}
    return _first_rows("releases", release_counts(reading.defects, reading.data_day or 0, settings.options))


def _first_rows(table: str, rows: Sequence[Sequence[object]]) -> Results:
    return by_column(table, rows[: TABLES[table].rows])


def _age_bands(defects: Sequence[OpenDefect]) -> Iterator[tuple[str, int, int]]:
    for name, (least, below) in _AGE_BANDS.items():
        band = [each for each in defects if least <= each.age < below]
        yield name, len(band), sum(each.serious for each in band)


def _results(report: TrackerReport) -> Results:
    results = {name: figure.value(report) for name, figure in FIGURES.items()} | {"unit": report.project.unit}
    for table, _ in PUBLIC_TABLES.values():
        results |= _first_rows(table, report.rows(table))
    results |= by_column("points", meeting.point_rows(report)) | {
        "notes.text": meeting.first_page_notes(report)
    }
    results |= by_column("ages", list(_age_bands(report.open_defects)) if report.open_defects else [])
    results["acceptances.remark"] = meeting.acceptance_column(report)
    if report.settings.format == 2 and (report.review.points or report.project.unjudged):
        # Its Audit sheet knows nothing of guesses, and checks no verdict while this figure is missing.
        results["failures"] = None
    parts = textwrap.wrap(
        report.caution, LONGEST_TEXT - 5, max_lines=CAUTION_PARTS, placeholder=" …", break_on_hyphens=False
    )
    results |= {f"caution_{number}": part for number, part in enumerate(parts)}
    results |= reading_results(report) | audit_results(report) | report.charts
    return results | report.textbook.ranking() | report.textbook.diagnostics()
