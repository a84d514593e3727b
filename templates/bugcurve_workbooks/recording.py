"""Adding to a tracker's record: a review, a decision, or the summary of a finished release."""

from dataclasses import replace
from datetime import date
from pathlib import PureWindowsPath

from bugcurve.days import to_day
from bugcurve.errors import InputError, Notice, NoticeKind
from bugcurve.options import Options
from bugcurve.reading.result import Reading
from bugcurve.record.entries import FINISHED_RELEASE, PastReview
from bugcurve.record.serious_changes import spells_after
from bugcurve.reports.tracker.memory import data_hash
from bugcurve.reports.tracker.record_tables import (
    HISTORY,
    SEAL,
    SERIOUS_HISTORY,
    SPELL_COLUMNS,
    RecordTables,
    cell_text,
    filled_rows,
    is_intact,
    row_of,
    seal_of,
)
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import UPGRADE
from bugcurve.reports.tracker.source import is_example_row
from bugcurve.review.criteria import CRITERIA
from bugcurve.worksheet.cells import Grid
from bugcurve_workbooks.designs.kit.sheet import Rows
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.filling import DATA_HASH
from bugcurve_workbooks.named_inputs import filled_grid, input_area
from bugcurve_workbooks.saved_tracker import SavedTracker

Blocks = dict[str, Rows]
NO_RECORD = (
    "This tracker is in an older format, which keeps no record of earlier reviews. Upgrading would give it "
    f"one. {UPGRADE}"
)
_DECISIONS = "in_decisions"
_LONGEST_TEXT = 250
# The options that a release is judged by. Changing one makes a new review of the same data.
_GOALPOSTS = (
    *(each.option for each in CRITERIA),
    "confidence",
    "deadline",
    "where",
    "release",
    "unversioned",
    "serious",
    "closed",
    "period",
)


def recorded(tracker: SavedTracker, decisions: Grid | None = None) -> tuple[Blocks, list[Notice]]:
    """Return the record's inputs with the tracker's review added, or nothing if it needs no recording.

    `decisions` stands in for the rows of the Decisions sheet.
    """
    report, tables = tracker.report, tracker.settings.record_tables
    if not tracker.settings.has_record:
        return {}, [Notice(NO_RECORD, NoticeKind.SETTING)]
    if report is None or (tracker.listed and all(map(is_example_row, tracker.defects[1:]))):
        return {}, []
    _check_shape(tracker, tables)
    review = _review_of(tracker, report, decisions)
    reviews, (count, spell_count) = tables.record.rows, tables.sealed or (0, 0)
    if reviews and not review.decision and _says_the_same(reviews[-1], review, tables):
        return {}, []
    if len(tables.history) >= input_area(tracker.book, HISTORY).height:
        text = "History is full, so this review was not recorded. Start the next release, and keep this file."
        return {}, [Notice(text, NoticeKind.SETTING)]
    review = replace(review, number=max([count, *(int(row.number or 0) for row in tables.record.rows)]) + 1)
    serious = tables.serious if review.other_open is None else _serious_rows(report, review, tables)
    if len(serious) > input_area(tracker.book, SERIOUS_HISTORY).height:
        review, serious = replace(review, other_open=None, open_left_out=None), tables.serious
    # A seal that was altered stays so, or recording would hide that.
    seal = seal_of(int(review.number or 0), spell_count + len(serious) - len(tables.serious))
    history = [*tables.history, row_of(review, tables.columns)]
    return {HISTORY: history, SERIOUS_HISTORY: serious, **({SEAL: [[seal]]} if tables.sealed else {})}, []


def recorded_on_request(tracker: SavedTracker) -> tuple[Blocks, list[Notice]]:
    """As `recorded`, for someone who asks for it, and so is told what came of it."""
    if not tracker.settings.has_record:
        raise FileError(NO_RECORD)
    if tracker.report is None:
        raise FileError(f"There is no review to record. {tracker.book.named_value('out_verdict')}")
    blocks, notices = recorded(tracker)
    words = "The review is now on History" if blocks else "There is nothing new to record"
    return blocks, notices or [Notice(f"{words}. You can paste the next export.", NoticeKind.SETTING)]


def _check_shape(tracker: SavedTracker, tables: RecordTables) -> None:
    for name, columns in ((HISTORY, tables.columns), (SERIOUS_HISTORY, SPELL_COLUMNS)):
        area = input_area(tracker.book, name)
        if area.width != len(columns):
            raise FileError(
                f"A column was inserted into the table on {area.sheet}, or deleted from it, so nothing "
                "can be "
                "recorded there. Undo that. Keep your own notes to the right of the table."
            )


def _review_of(tracker: SavedTracker, report: TrackerReport, decisions: Grid | None) -> PastReview:
    """Return the review as it stands, with its export's name and any decision that is not yet on record."""
    review = report.memory.in_full(report.outlook)
    is_as_read = tracker.source.get(DATA_HASH) == review.data_hash
    name, file_hash = (str(tracker.source.get(label) or "") for label in ("Source", "SHA-256"))
    review = replace(review, export="pasted or typed")
    if is_as_read:
        review = replace(review, export=PureWindowsPath(name).name, export_hash=file_hash)
    known = {(row.decided_on, row.decision, row.decided_by) for row in report.memory.record.reviews}
    for cells in reversed(filled_grid(tracker.book, _DECISIONS) if decisions is None else decisions):
        day, words, who = [*cells, None, None, None][:3]
        decision = (day if isinstance(day, float) else None, _brief(words), _brief(who))
        if decision[1]:
            is_new = decision not in known
            return (
                replace(review, decided_on=decision[0], decision=decision[1], decided_by=decision[2])
                if is_new
                else review
            )
    return review


def _brief(cell: float | str | None) -> str | None:
    return cell_text(cell)[:_LONGEST_TEXT].strip() or None


def _says_the_same(last: PastReview, review: PastReview, tables: RecordTables) -> bool:
    """Compare two reviews in all but their numbers, their decisions and their exports' names."""
    ours, theirs = (
        row_of(
            replace(
                each,
                number=None,
                decision=None,
                decided_by=None,
                decided_on=None,
                export=None,
                export_hash=None,
            ),
            tables.columns,
        )
        for each in (last, review)
    )
    return ours == theirs


def _serious_rows(report: TrackerReport, review: PastReview, tables: RecordTables) -> Grid:
    """Return the table of serious defects after a review. A row that was edited keeps its wrong code."""
    if report.memory.defects is None:
        return tables.serious
    spells, rows = spells_after(tables.record, review, report.memory.defects), list(tables.serious)
    old = list(filled_rows(rows))
    for (offset, cells), was, spell in zip(old, tables.record.spells, spells, strict=False):
        if spell != was:
            row = row_of(spell, SPELL_COLUMNS)
            rows[offset] = row if is_intact(cells) else [*row[:-1], "edited"]
    return [*rows, *(row_of(spell, SPELL_COLUMNS) for spell in spells[len(old) :])]


def is_same_review(tracker: SavedTracker, reading: Reading, options: Options) -> bool:
    """Whether an update leaves the data and all that they are judged by as they are, as an answer does."""
    report = tracker.report
    return (
        report is not None
        and data_hash(reading.candidates, reading)
        == data_hash(report.source.evidence.candidates, report.project)
        and reading.data_day in (None, report.project.day)
        and all(_same(name, options, report.options, reading, report) for name in _GOALPOSTS)
    )


def _same(name: str, new: Options, old: Options, reading: Reading, report: TrackerReport) -> bool:
    if name == "period":
        return reading.unit in (None, report.project.unit)
    return bool(getattr(new, name) == getattr(old, name))


def with_decision(
    tracker: SavedTracker, decision: str, by: str, conditions: str, day: date
) -> tuple[Blocks, list[Notice]]:
    """Return the inputs that add a decision to Decisions, and its review to the record."""
    label = tracker.book.package.label
    if tracker.settings.format < 3:
        raise FileError(f"{label} is in an older format, which has room for one decision only. {UPGRADE}")
    if not decision.strip() or not by.strip():
        raise InputError("Say what was decided, and who decided it.")
    if tracker.report is None:
        raise FileError(f"{label} has no review to decide on. {tracker.book.named_value('out_verdict')}")
    rows = filled_grid(tracker.book, _DECISIONS)
    row: list[float | str | bool | None] = [
        float(to_day(day)),
        decision.strip(),
        by.strip(),
        conditions.strip() or None,
    ]
    if not rows or [*rows[-1], None, None, None][:4] != row:
        rows.append(row)
    if len(rows) > (room := input_area(tracker.book, _DECISIONS).height):
        raise FileError(
            f"The Decisions sheet has room for {room}, and is full. Clear a row, or start the next release."
        )
    blocks, notices = recorded(tracker, rows)
    return {**blocks, _DECISIONS: rows}, notices


def finished_release(tracker: SavedTracker) -> Blocks:
    """Return the record for the next release's tracker: one row for each release that has finished."""
    report, tables = tracker.report, tracker.settings.record_tables
    if not tracker.settings.has_record:
        return {}
    summaries = [row for row in tables.record.rows if row.note == FINISHED_RELEASE]
    if report and not (tracker.listed and all(map(is_example_row, tracker.defects[1:]))):
        review = _review_of(tracker, report, None)
        last = next((row for row in (review, *reversed(tables.record.reviews)) if row.decision), review)
        name = review.release or tracker.settings.text("in_project")
        summaries.append(
            replace(
                review,
                note=FINISHED_RELEASE,
                release=name,
                other_open=None,
                open_left_out=None,
                accepted_as=None,
                decision=last.decision,
                decided_by=last.decided_by,
                decided_on=last.decided_on,
            )
        )
    rows = [row_of(replace(each, number=number), tables.columns) for number, each in enumerate(summaries, 1)]
    return {HISTORY: rows, SERIOUS_HISTORY: (), SEAL: [[seal_of(len(rows), 0)]] if rows else ()}
