"""Asking for the answers to a review's points, and tying each answer to its point as that now stands."""

from dataclasses import replace

from bugcurve.errors import OPTION, Answer, BugcurveError, Notice, NoticeKind, QuestionError
from bugcurve.guesses import MOST_LISTED, Guess
from bugcurve.options import Options, point_id
from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.option_cells import option_cells
from bugcurve.reports.tracker.record_tables import HISTORY, SERIOUS_HISTORY
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.table import tracker_report
from bugcurve.words import listed, printable, quoted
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
        raise _question(report.review.points)
    evidence = report.source.evidence
    names = {
        name for guess in evidence.guesses for name in (guess.id, guess.reason, point_id(guess.older_token))
    }
    unknown = [answer for answer in (*given.confirm, *given.reject) if point_id(answer) not in names]
    # A new "no" to a whole reason replaces each earlier "yes". A new "yes" leaves each earlier "no" alone.
    rejected = [
        g for g in evidence.guesses if g in evidence.rejected or g.is_rejected(given.confirm, given.reject)
    ]
    confirmed = [guess for guess in evidence.confirmed if guess not in rejected]
    # An answer about a word outlasts the weeks in which the word is absent, or too rare to be asked about.
    words = {guess.reason for guess in evidence.sign_off if guess.older_token == guess.reason}
    spent = (names - words).union(given.confirm, given.reject)

    def tied(guesses: list[Guess], answers: tuple[str, ...]) -> tuple[str, ...]:
        lasting = [each for each in answers if each == point_id(each) and each not in spent]
        return (*(guess.token for guess in guesses), *lasting)

    options = replace(
        report.options, confirm=tied(confirmed, options.confirm), reject=tied(rejected, options.reject)
    )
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


def _question(points: list[Guess]) -> QuestionError:
    """Ask about the first point, and offer one answer for all the defects that share its reason."""
    point, later = points[0], Answer("Decide later", "on the Confirm sheet", {"ask": False})
    answers = [
        Answer("Yes", point.claim, {"confirm": (point.id,)}),
        Answer("No", point.if_rejected, {"reject": (point.id,)}),
    ]
    alike = [each for each in points if point.reason and each.reason == point.reason]
    if len(alike) > 1:
        names = listed((printable(each.defect) for each in alike), MOST_LISTED)
        answers.append(
            Answer(f"Yes to all {len(alike)}", names, {"confirm": tuple(each.id for each in alike)})
        )
    return QuestionError(
        "A point stands between this review and Ready.", point.text, (*answers, later), later
    )
