"""What the commands do, as calls that return values and print nothing."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from bugcurve.api import complete_options
from bugcurve.errors import OPTION, InputError, Notice, NoticeKind
from bugcurve.form import FROM_EXAMPLE
from bugcurve.options import Options, read_date
from bugcurve.reading.result import Reading
from bugcurve.reports.tracker.answer import TrackerAnswer
from bugcurve.reports.tracker.file_doubts import parse_doubts, written
from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.pasted import read_with_answers
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.source import is_example_row
from bugcurve_workbooks.analysis import Analysis
from bugcurve_workbooks.confirming import with_answers
from bugcurve_workbooks.designs import calculated, render_filled
from bugcurve_workbooks.export_doubts import ask_before_replacing, export_doubts
from bugcurve_workbooks.files import FileError, check_new_workbook, check_writable, write_atomically
from bugcurve_workbooks.filling import entries_for
from bugcurve_workbooks.logs import read_log
from bugcurve_workbooks.logs.source import Progress
from bugcurve_workbooks.named_inputs import write_inputs
from bugcurve_workbooks.next_release import cleared
from bugcurve_workbooks.plans import earlier_release_of, read_plan
from bugcurve_workbooks.recording import Blocks, is_same_review, recorded, recorded_on_request, with_decision
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.signing import Why, login_name, signed
from bugcurve_workbooks.updating import changed_inputs, losses, options_for, with_entries, with_formulas_back
from bugcurve_workbooks.xlsx.package import check_unchanged, read_file

if TYPE_CHECKING:
    from bugcurve_workbooks.audit import Report

FilePath = str | os.PathLike[str]
COMPARED = ("headline", "failures", "closed", "open", "open_serious")


def analyze_workbook(
    export: FilePath,
    output: FilePath | None = None,
    *,
    force: bool = False,
    plan: FilePath | None = None,
    why: Why = None,
    ask: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> Analysis:
    """Review an export or a log, and write its tracker.

    Parameters
    ----------
    export : path
        The file to read.
    output : path, optional
        The tracker. By default it is EXPORT-tracker.xlsx, in the working folder.
    force : bool
        Replace `output` if it exists.
    plan : path, optional
        A plan workbook to compare with.
    why : str or mapping, optional
        Why the defects in `accept` are accepted: one reason for all, or one for each ID.
    ask : bool
        Raise QuestionError for a point to confirm, in place of leaving it open in the tracker.
    progress : callable, optional
        It is told the fraction of the file read so far.
    **options
        As for `bugcurve.review_release`.

    Returns
    -------
    Mapping
        The keys of `analyze --json`.

    Examples
    --------
    >>> analyze_workbook("jira.csv", "release.xlsx", period="week", target=5)["headline"]  # doctest: +SKIP
    'Not ready'
    """
    name = "log" if str(export) == "-" else Path(export).stem
    path = Path(output or f"{name}-tracker.xlsx")
    _check_output(path, force, {"log": export, "plan": plan})
    given, settings = Options.of(options), TrackerSettings.blank()
    reading, table = read_log(Path(export), given, progress)
    settled = complete_options(given, reading)
    entries = entries_for(reading, table, settled, settings)
    entries, warnings = with_answers(entries, settings, settled, given, ask=ask)
    entries = signed(entries, settings, given.answered_by or login_name(), why)
    typed, facts = {**entries.typed, "in_project": name}, entries.facts
    if entries.defects and all(map(is_example_row, entries.defects[1:])):
        typed |= {key: FORM.as_example[key] for key in ("in_project", FROM_EXAMPLE.name)}
    if plan:
        planned = read_plan(read_file(Path(plan)), str(plan))
        cells, words = planned.for_log(settled.unit or reading.unit, settled.pace or reading.units_per_week)
        typed, facts = typed | cells, (*facts, ("Plan", words))
    analysis = Analysis(
        path, calculated(render_filled("tracker", typed)), facts, [*_read_warnings(reading), *warnings]
    )
    if analysis.report is None:
        raise InputError(analysis["verdict"])
    return _write(analysis, force)


def update_workbook(
    book: FilePath,
    export: FilePath,
    *,
    clear: Iterable[str] = (),
    why: Why = None,
    ask: bool | Literal["export"] = False,
    progress: Progress | None = None,
    **options: Any,
) -> Analysis:
    """Put a newer export into a tracker, and recalculate it in place.

    Parameters
    ----------
    book, export : path
        The tracker, and the file to read. It is read and judged with the tracker's own settings.
    clear : list of str
        Options whose settings the tracker is to forget, such as "where".
    ask : bool or "export"
        Raise QuestionError before putting in an export that is older than the tracker's data, or looks like
        another project's. True also raises it for a point to confirm.
    why, progress, **options
        As for `analyze_workbook`. The tracker keeps the options, apart from the last day of testing.

    Returns
    -------
    Mapping
        The keys of `update --json`.

    Examples
    --------
    >>> update_workbook("release.xlsx", "jira.csv", where=["Component=Search"])["open"]  # doctest: +SKIP
    4
    """
    path, given = Path(book), Options.of(options)
    original = read_file(path)
    check_writable(path, replace=True)
    tracker = SavedTracker(original, str(book))
    wanted = tracker.options.without([clear] if isinstance(clear, str) else clear).merged(given)
    read = partial(read_log, Path(export), progress=progress)
    reading, table = read_with_answers(read, wanted, tracker.settings.answers)
    settled = options_for(tracker, reading, given)
    # A deadline that has passed must not stop the week's review.
    checked = complete_options(
        replace(settled, deadline=given.deadline, model=given.model, method=given.method), reading
    )
    doubts = [*parse_doubts(checked.file_doubts), *export_doubts(tracker.report, reading, settled)]
    if ask:
        ask_before_replacing(doubts, settled)
    settled = replace(settled.merged(checked), file_doubts=written(doubts))
    entries = entries_for(reading, table, settled, tracker.settings)
    is_same = tracker.settings.has_record and is_same_review(tracker, reading, settled)
    record, unrecorded = ({}, []) if is_same else recorded(tracker)
    entries = replace(entries, cells={**entries.cells, **record})
    entries, warnings = with_answers(entries, tracker.settings, settled, given, ask=ask is True)
    entries = signed(entries, tracker.settings, given.answered_by or login_name(), why)
    result, replaced = with_entries(tracker, entries, reading, table)
    before = {key: TrackerAnswer(tracker.report)[key] for key in COMPARED} if tracker.report else {}
    analysis = Analysis(path, result, entries.facts, warnings, before)
    if result.not_saved or analysis.report is None:
        reason = result.not_saved or analysis["verdict"] or "its Workings sheet was changed."
        raise FileError(f"{book} was left alone, because it would give no verdict: {reason}")
    warnings += [*losses(tracker, reading, analysis.report.options, given), *replaced, *unrecorded]
    return _write(analysis, True, original)


def record_decision(
    book: FilePath, decision: str, *, by: str, conditions: str = "", on: date | str | None = None
) -> Analysis:
    """Record the meeting's decision in a tracker, together with the review that it was made on.

    Parameters
    ----------
    book : path
        The tracker. It is changed in place.
    decision, by : str
        What was decided, and who decided it.
    conditions : str, optional
        Any conditions and exceptions.
    on : date, optional
        The day of the decision. By default it is today.

    Returns
    -------
    Mapping
        The keys of `analyze --json`.

    Examples
    --------
    >>> record_decision("release.xlsx", "Ship", by="Dana")["history"][-1]["decision"]  # doctest: +SKIP
    'Ship'
    """
    day = read_date(on, OPTION.on) if on else date.today()
    return _add_to(book, lambda tracker: with_decision(tracker, decision, by, conditions, day))


def record_review(book: FilePath) -> Analysis:
    """Add a tracker's review to its record, as someone does who is about to paste a newer export."""
    return _add_to(book, recorded_on_request)


def _add_to(book: FilePath, additions: Callable[[SavedTracker], tuple[Blocks, list[Notice]]]) -> Analysis:
    path = Path(book)
    original = read_file(path)
    check_writable(path, replace=True)
    tracker = SavedTracker(original, str(book))
    blocks, notices = additions(tracker)
    mended, lines = with_formulas_back(tracker.book)
    notices += [Notice(line, NoticeKind.SETTING) for line in lines]
    return _write(
        Analysis(path, write_inputs(mended, changed_inputs(mended, blocks)), warnings=notices), True, original
    )


def start_next_release(
    book: FilePath,
    output: FilePath | None = None,
    *,
    release: str | None = None,
    name: str | None = None,
    force: bool = False,
) -> Analysis:
    """Write a tracker for the next release, with the last one's criteria and lasting answers.

    Parameters
    ----------
    book : path
        The last release's tracker. It is not changed, and remains that release's record.
    output : path, optional
        The new tracker. By default it is BOOK-next.xlsx, beside the old one.
    release : str, optional
        The release to review next, as the export's column of versions has it.
    name : str, optional
        The next release's name. It stands for `release` if the old tracker reviewed one release of several,
        and otherwise heads the first page.
    force : bool
        Replace `output` if it exists.

    Returns
    -------
    Mapping
        The new tracker's answer, which asks for an export.

    Examples
    --------
    >>> start_next_release("shop-4.9.xlsx", "shop-4.10.xlsx", release="4.10")["headline"]  # doctest: +SKIP
    'Paste your defect export'
    """
    old = Path(book)
    content, path = read_file(old), Path(output or old.with_name(f"{old.stem}-next{old.suffix}"))
    if path.suffix.lower() != old.suffix.lower():
        raise FileError(f"{path} must end in {old.suffix}, as {old} does.")
    _check_not_an_input(path, {"old workbook": old})
    check_writable(path, replace=force)
    result, notices = cleared(SavedTracker(content, str(book)), release, name)
    return _write(Analysis(path, result, warnings=notices), force)


def plan_from_tracker(book: FilePath, output: FilePath | None = None, *, force: bool = False) -> Analysis:
    """Write a plan whose earlier release is the one in a tracker. Only the new size is left to enter.

    Parameters
    ----------
    book : path
        The tracker. With its release chosen and dated, the defects found after release are taken too.
    output : path, optional
        The plan. By default it is plan.xlsx, in the working folder.
    force : bool
        Replace `output` if it exists.

    Examples
    --------
    >>> plan_from_tracker("shop-4.9.xlsx", "plan-4.10.xlsx")["verdict"]  # doctest: +SKIP
    'Enter "Size" on the Inputs sheet.'
    """
    path = Path(output or "plan.xlsx")
    _check_output(path, force, {"tracker": book})
    review = SavedTracker(read_file(Path(book)), str(book))
    if review.report is None:
        raise FileError(f"{book} has no review to plan from. {review.book.named_value('out_verdict')}")
    return _write(Analysis(path, calculated(render_filled("plan", earlier_release_of(review.report)))), force)


def audit_workbook(book: FilePath) -> "Report":
    """Recheck a workbook's results and formulas, changing nothing.

    Parameters
    ----------
    book : path
        An .xlsx or .xlsm workbook.

    Returns
    -------
    Mapping
        The keys of `audit --json`, such as `clean`, `findings` and `notices`.

    Examples
    --------
    >>> audit_workbook("release.xlsx")["clean"]  # doctest: +SKIP
    True
    """
    from bugcurve_workbooks.audit import audit

    return audit(read_file(Path(book)), str(book))


def upgrade_workbook(book: FilePath, output: FilePath | None = None, *, force: bool = False) -> Analysis:
    """Write an older workbook's inputs into today's format, as a new file.

    Parameters
    ----------
    book : path
        A workbook from an earlier Bugcurve. It is not changed.
    output : path, optional
        The new workbook. By default it is BOOK-upgraded.xlsx, beside the old one.
    force : bool
        Replace `output` if it exists.

    Returns
    -------
    Mapping
        The new workbook's answer. Its attribute `left_behind` lists what was not carried over.

    Examples
    --------
    >>> upgrade_workbook("release.xlsx")["workbook"]  # doctest: +SKIP
    'release-upgraded.xlsx'
    """
    from bugcurve_workbooks.upgrading import upgrade

    old = Path(book)
    content, path = read_file(old), Path(output or old.with_name(f"{old.stem}-upgraded.xlsx"))
    _check_output(path, force, {"old workbook": old})
    result, left = upgrade(content, str(book))
    return _write(Analysis(path, result, left_behind=[*left, "Any formatting or charts of your own"]), force)


def _read_warnings(reading: Reading) -> list[Notice]:
    """A review runs to the export's latest activity, and not just to its last find."""
    return [each for each in reading.warnings if each.kind is not NoticeKind.LAST_DAY]


def _check_output(path: Path, force: bool, inputs: Mapping[str, FilePath | None]) -> None:
    _check_not_an_input(path, inputs)
    check_new_workbook(path, replace=force)


def _check_not_an_input(path: Path, inputs: Mapping[str, FilePath | None]) -> None:
    for what, source in inputs.items():
        if source and path.exists() and Path(source).exists() and path.samefile(source):
            raise FileError(
                f"{path} is the {what} itself, which would be lost. Choose another name with {OPTION.output}."
            )


def _write(analysis: Analysis, force: bool, original: bytes | None = None) -> Analysis:
    # All that could fail is done before the file is touched.
    content, _ = analysis.calculation.content, dict(analysis)
    if original is not None:
        check_unchanged(analysis.path, original)
    write_atomically(analysis.path, content, replace=force)
    return analysis
