"""The meeting's answers and acceptances: the rows of Confirm and Decisions, and the first page's notes."""

import math
import textwrap
from collections.abc import Iterator

from bugcurve.days import day_words
from bugcurve.errors import NoticeKind
from bugcurve.guesses import Guess
from bugcurve.options import point_id
from bugcurve.reports.layout import LONGEST_TEXT, at_rows
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS
from bugcurve.reports.tracker.older_recounts import OLDER_FORMATS
from bugcurve.reports.tracker.option_tables import ANSWERS_TABLE, signature, signature_in
from bugcurve.reports.tracker.recount import NOT_RECOUNTED
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import NOTE_LINES
from bugcurve.review.verdict import Readiness
from bugcurve.words import counted, id_key, listed, printable

TO_CONFIRM, CONFIRMED, REJECTED, VOID = "To confirm", "Confirmed", "Answered no", "No longer applies"
LATER = "To sign off before release"
# A line of notes on the first page holds about this many characters.
_LINE = 138
_PRESSING = (NoticeKind.BACKLOG, NoticeKind.QUIET_END)


def waiting(report: TrackerReport) -> list[Guess]:
    """Return the defects that stand out and have no answer, but do not decide this review's verdict."""
    evidence = report.source.evidence
    settled = {*evidence.confirmed, *evidence.rejected, *report.review.points}
    return [guess for guess in evidence.sign_off if guess not in settled]


def point_rows(report: TrackerReport) -> list[tuple[str, ...]]:
    """Return a row for each answer cell. An answer keeps its point beside it; open points take the rest."""
    evidence, settings = report.source.evidence, report.settings
    unanswered = dict.fromkeys(report.review.points, TO_CONFIRM)
    unanswered |= dict.fromkeys(waiting(report), LATER) if settings.has_record else {}
    typed, data_day = settings.number("in_answered_on") or 0, report.project.day or 0
    words = signature(report.options.answered_by, max(typed, data_day), is_exact=typed >= data_day)
    signed = f" {words}" if settings.has_record else ""

    def row_for(guess: Guess, status: str, token: str) -> tuple[str, ...]:
        choices = (f"{words}{signed} [{guess.token}]" for words in ("Yes", f"No, {guess.if_rejected}"))
        # Audit expects an answer for each token.
        return (
            guess.fact,
            f"Confirm that {guess.claim}.",
            status,
            "" if status.startswith(LATER) else token,
            *choices,
        )

    by_id = {guess.id: guess for guess in evidence.guesses}
    rows: list[tuple[str, ...]] = [("",) * 6] * settings.as_built(CONFIRMATIONS).rows
    for offset, stated, _ in ANSWERS_TABLE.stated(settings):
        token = stated[1] if stated else ""
        guess = by_id.get(point_id(token)) or next(
            (g for g in evidence.guesses if token and g.is_among([token])), None
        )
        if guess and guess in unanswered:
            rows[offset] = row_for(guess, f"{unanswered.pop(guess)}, as it has changed", guess.token)
        elif guess and (guess.is_among([token]) or guess.is_rejected((), [token])):
            rows[offset] = row_for(guess, REJECTED if guess in evidence.rejected else CONFIRMED, token)
        elif token:
            rows[offset] = ("", "", VOID, "", "", "")
    free = sorted((at for at, row in enumerate(rows) if not row[0]), key=lambda at: rows[at][2])
    for offset, (guess, status) in zip(free, unanswered.items(), strict=False):
        rows[offset] = row_for(guess, status, guess.token)
    return rows


def signatures(report: TrackerReport) -> dict[str, str]:
    """Return who gave each answer and when, by the ID of its point."""
    rows = ANSWERS_TABLE.stated(report.settings)
    return {point_id(stated[1]): signature_in(cells[0]) for _, stated, cells in rows if stated}


def sign_off_rows(report: TrackerReport) -> list[dict[str, object]]:
    """Return the defects that stand out, with their answers, as plain values."""
    evidence, signed = report.source.evidence, signatures(report)
    answers = dict.fromkeys(evidence.confirmed, "yes") | dict.fromkeys(evidence.rejected, "no")
    return [
        {"id": g.id, "defect": g.defect, "title": g.title or None, "text": g.text, "reason": g.reason}
        | {
            "answer": answers.get(g),
            "answered": signed.get(g.id, "").strip("()") or None if g in answers else None,
        }
        for g in evidence.sign_off
    ]


def acceptance_column(report: TrackerReport) -> list[object]:
    """Describe the defect beside each row of the accepted ones."""
    remarks, rows = report.acceptance_remarks, report.settings.rows(ACCEPTED)
    described = {id_key(d.id): f"Open: {d.severity} {d.title}" for d in report.open_defects if d.accepted}
    names = [row.cells["id"] or "" for row in rows]
    words = [
        described.get(id_key(name)) or (f"This ID is {remarks[name]}" if name else "Enter the defect's ID")
        for name in names
    ]
    return at_rows([row.offset for row in rows], words)


def _accepted_words(report: TrackerReport) -> str:
    details = {}
    for row in report.settings.rows(ACCEPTED):
        parts = filter(None, (row.cells["who"], row.cells["when"] and day_words(row.cells["when"])))
        details[id_key(row.cells["id"] or "")] = ", ".join(parts)
    names = [f"{n} ({by})" if (by := details.get(id_key(n))) else n for n in report.project.accepted]
    return f"Accepted: {listed(names if len(names) < 5 else report.project.accepted, 12)}."


def on_record(report: TrackerReport) -> Iterator[str]:
    """Say what has been accepted, and how the points were answered."""
    evidence = report.source.evidence
    if report.project.accepted:
        yield _accepted_words(report)
    signed = {name: f" {words}" for name, words in signatures(report).items() if words}
    yield from (f"{CONFIRMED}{signed.get(g.id, '')} that {g.claim}. {g.fact}" for g in evidence.confirmed)
    yield from (f"{REJECTED}{signed.get(g.id, '')}: {g.if_rejected}. {g.fact}" for g in evidence.rejected)


def waiting_words(report: TrackerReport) -> str:
    """Say which defects will need an answer before the release can be Ready."""
    names = list(dict.fromkeys(printable(guess.defect)[:24] for guess in waiting(report)))
    if not names or report.review.readiness is Readiness.READY or report.review.points:
        return ""
    return f"{counted(len(names), 'defect')} may need signing off before release: {listed(names, 5)}."


def _notes(report: TrackerReport) -> Iterator[str]:
    for guess in report.review.points:
        yield f"{TO_CONFIRM} on the Confirm sheet: {guess.fact}"
    for warning in report.warnings:
        yield from textwrap.wrap(f"Warning: {warning}", LONGEST_TEXT - 5)
    if report.settings.has_record and (words := waiting_words(report)):
        yield f"{words} See Confirm."
    yield from textwrap.wrap(report.settings.text("in_caution") or "", LONGEST_TEXT - 5)
    if report.settings.format in OLDER_FORMATS and report.recount and report.recount.obstacle:
        # Today's format says this in the line at the foot of the page.
        yield f"{NOT_RECOUNTED} on Audit, because {report.recount.obstacle}."
    yield from on_record(report)
    others = [each for each in report.source.cautions if each.kind not in _PRESSING]
    yield from (each.worded(report.option_words) for each in report.source.cautions if each not in others)
    if others := [each for each in others if each.kind is not NoticeKind.CALENDAR]:
        yield f"The Reading sheet has {counted(len(others), 'note')} on how the export was read."


def first_page_notes(report: TrackerReport) -> list[str]:
    """Return the notes that fit under the verdict, the most pressing first."""
    notes = list(_notes(report))
    for shown in range(len(notes), 0, -1):
        if sum(math.ceil(len(note) / _LINE) for note in notes[:shown]) + (shown < len(notes)) <= NOTE_LINES:
            more = [
                f"And {len(notes) - shown} more: see Confirm, "
                f"{report.settings.as_built(ACCEPTED).sheet} and Reading."
            ]
            return notes[:shown] + more * (shown < len(notes))
    return notes[:1]
