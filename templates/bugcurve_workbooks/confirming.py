"""Asking for the answers to a review's points, and tying each answer to its point as that now stands."""

from dataclasses import replace

from bugcurve.errors import OPTION, Answer, BugcurveError, Notice, NoticeKind, QuestionError
from bugcurve.guesses import Guess
from bugcurve.options import Options, point_id
from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.option_cells import option_cells
from bugcurve.reports.tracker.record_tables import HISTORY, SERIOUS_HISTORY
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.table import tracker_report
from bugcurve.words import quoted
from bugcurve.worksheet.cells import to_cell, to_grid
from bugcurve_workbooks.designs.kit.inputs import as_rows, is_table
from bugcurve_workbooks.designs.tracker.entries import Entries


def with_answers(
    entries: Entries, settings: TrackerSettings, options: Options, given: Options, *, ask: bool
) -> tuple[Entries, list[Notice]]:
    """Record each answer with what it rests on, and drop those that have lapsed.

    With `ask`, a point that has no answer raises QuestionError. The warnings name the IDs that were `given`
    and belong to no point.
    """
    report = _preview(entries, settings) if ask or options.confirm or options.reject else None
    if report is None:
        return entries, []
    if ask and report.review.points:
        raise _question(report.review.points[0])
    guesses = {guess.id: guess for guess in report.source.evidence.guesses}
    unknown = [answer for answer in (*given.confirm, *given.reject) if point_id(answer) not in guesses]

    def tied(answers: tuple[str, ...]) -> tuple[str, ...]:
        standing = [guess.token for guess in guesses.values() if guess.is_among(answers)]
        lasting = [each for each in answers if each == point_id(each) and each not in (*guesses, *unknown)]
        return (*standing, *lasting)

    options = replace(report.options, confirm=tied(options.confirm), reject=tied(options.reject))
    texts = (f"{OPTION.confirm}: this review has no point {quoted(answer)}." for answer in unknown)
    cells = {**entries.cells, **option_cells(options, settings)}
    return replace(entries, cells=cells), [Notice(text, NoticeKind.SETTING) for text in texts]


def _preview(entries: Entries, settings: TrackerSettings) -> TrackerReport | None:
    """Review the entries as the workbook will. If it would refuse them, it says why itself."""
    cells = {name: to_cell(value) for name, value in entries.cells.items() if not is_table(value)}
    tables = [to_grid([["heading"], *as_rows(entries.cells.get(table.name, ()))]) for table in FORM.tables]
    for name, grid in zip((HISTORY, SERIOUS_HISTORY), settings.record_grids, strict=True):
        tables.append(
            to_grid([["heading"], *as_rows(entries.cells[name])]) if name in entries.cells else grid
        )
    after = TrackerSettings([list(item) for item in (settings.cells | cells).items()], tables)
    try:
        return tracker_report(after, to_grid([["heading"], *entries.log]), to_grid(entries.defects))
    except BugcurveError:
        return None


def _question(point: Guess) -> QuestionError:
    later = Answer("Decide later", "on the Confirm sheet", {"ask": False})
    answers = (
        Answer("Yes", point.claim, {"confirm": (point.id,)}),
        Answer("No", point.effect.value, {"reject": (point.id,)}),
        later,
    )
    return QuestionError("A point stands between this review and Ready.", point.text, answers, later)
