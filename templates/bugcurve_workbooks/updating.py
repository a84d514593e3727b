"""Putting a newer export into a tracker. Whatever that replaces or clears is named in a notice."""

import re
from collections.abc import Iterator, Mapping

from bugcurve.errors import OPTION, InputError, Notice, NoticeKind
from bugcurve.options import Options, point_id
from bugcurve.periods import period_named, period_of_unit
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table
from bugcurve.reports.tracker.recount_rules import text_in
from bugcurve.words import counted, listed, printable, quoted, units_differ
from bugcurve.worksheet.cells import to_grid
from bugcurve_workbooks.audit.restoring import restored, typed_over, typed_over_lines
from bugcurve_workbooks.defect_rows import DIGESTS_NAME, MatchedRows
from bugcurve_workbooks.designs.kit.inputs import as_rows
from bugcurve_workbooks.designs.kit.sheet import Rows
from bugcurve_workbooks.designs.tracker.entries import Entries
from bugcurve_workbooks.export_doubts import closed_earlier
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.filling import WARNINGS, why_no_room
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.named_inputs import filled_cells, filled_grid, filled_rows, input_area, write_inputs
from bugcurve_workbooks.released import ArchiveError
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.xlsx.addresses import column_letters
from bugcurve_workbooks.xlsx.book import Book

# Bugcurve 0.2 wrote this into the caution, and kept no copy of it.
_PERIOD_CAUTION = re.compile(r"The target is per [\w ]+, a period that was chosen .*? keeps its meaning\.")


def options_for(tracker: SavedTracker, reading: Reading, given: Options) -> Options:
    """Return the options that a new file was read with, less the old settings that it overrules."""
    options, overruled, old = reading.options, [], tracker.settings.options
    old_unit = None if tracker.listed else old.unit
    if tracker.listed and options.period:
        old_unit = _unit_of(old.period)
    if _changes_unit(old_unit, reading) and (tracker.listed or tracker.has_log):
        _refuse_rates(tracker, str(old_unit), reading, given)
    if _changes_unit(options.unit, reading):
        overruled += ["unit", "pace"]
    if reading.tests:
        overruled += ["tests_run", "tests_planned"]
    return options.without(name for name in overruled if name not in given.given)


def _unit_of(period: str | None) -> str | None:
    try:
        return period_named(period or "", OPTION.period).unit
    except InputError:
        return None


def _changes_unit(old: str | None, reading: Reading) -> bool:
    """Whether a file is counted in another unit. Two periods may differ although they have one noun."""
    periods = {period_of_unit(old), period_of_unit(reading.unit)}
    is_other_period = reading.end_date is not None and None not in periods and len(periods) > 1
    return is_other_period or units_differ(old, reading.unit)


def _refuse_rates(tracker: SavedTracker, old_unit: str, reading: Reading, given: Options) -> None:
    """Refuse to keep an input that is per unit, since it would take on another meaning."""
    rates = {
        "find rate": tracker.settings.has("in_target") and reading.options.target and given.target is None,
        "planned rate": tracker.settings.has("in_plan_b1") and not tracker.settings.has("in_plan_unit"),
    }
    for words in filter(rates.get, rates):
        remedy = "Clear it on the tracker's Inputs sheet, update, and then set it again."
        if words == "find rate":
            remedy = f"Give it again, for the new unit, with {OPTION.target}."
        raise FileError(
            f"The tracker's {words} is per {old_unit}, but this file would be counted per "
            f"{reading.unit}. {remedy}"
        )


def with_entries(
    tracker: SavedTracker, entries: Entries, reading: Reading, table: Table
) -> tuple[Recalculation, list[Notice]]:
    """Write new entries over the old ones, and calculate the result."""
    _refuse_loss(tracker, reading, table, entries)
    book, parts = tracker.book, reading.notes.parts
    cells = {**entries.cells, "in_caution": _caution(tracker, entries)}
    blocks = changed_inputs(book, {name: as_rows(value) for name, value in cells.items()})
    blocks |= {"in_defects": entries.defects, "in_source": entries.source}
    if not entries.defects:
        columns = {"in_log": slice(2), "in_log_closed": slice(2, 3), "in_log_effort": slice(3, 4)}
        blocks |= {name: [row[part] for row in entries.log] for name, part in columns.items()}
    numbers = parts.get(Part.ID) or [*parts.get(Part.FOUND, ()), *parts.get(Part.TITLE, ())]
    keys = [" ".join(table.numbered(number).heading.split()) for number in numbers]
    rows = MatchedRows(tracker.defects, to_grid(entries.defects), keys)
    lines = list(rows.replaced_edits("".join(str(row[0] or "") for row in filled_rows(book, DIGESTS_NAME))))
    if dropped := rows.dropped_headings():
        lines.append(
            f"Columns that the review does not use were taken off Defects: {printable(listed(dropped))}."
        )
    book, formulas = with_formulas_back(book)
    book, comments = rows.rearranged(book, book.sheets[input_area(book, "in_defects").sheet])
    return write_inputs(book, blocks), [
        Notice(line, NoticeKind.SETTING) for line in (*formulas, *lines, *comments)
    ]


def changed_inputs(book: Book, blocks: Mapping[str, Rows]) -> dict[str, Rows]:
    """Keep the inputs that differ from the workbook's, so that a formula which gives the same value stays."""
    return {
        name: rows
        for name, rows in blocks.items()
        if to_grid(rows) != (filled_grid(book, name) if book.defined(name) else [])
    }


def with_formulas_back(book: Book) -> tuple[Book, list[str]]:
    """Put back the template's formulas that were typed over, and name each cell and what was in it."""
    try:
        changes = typed_over(book)
    except ArchiveError:
        return book, ["This installation is damaged, so cells that were typed over could not be looked for."]
    return restored(book, changes), list(typed_over_lines(changes, were_restored=True))


def _caution(tracker: SavedTracker, entries: Entries) -> str | None:
    """Replace the last file's warnings with this one's. What the user typed stays."""
    old = str(tracker.settings.cells.get("in_caution") or "").replace(str(tracker.source.get(WARNINGS)), "")
    return f"{_PERIOD_CAUTION.sub('', old).strip()} {entries.cells['in_caution'] or ''}".strip() or None


def _refuse_loss(tracker: SavedTracker, reading: Reading, table: Table, entries: Entries) -> None:
    book, area = tracker.book, input_area(tracker.book, "in_defects")
    if tracker.listed and not entries.defects:
        problem = "is not a list of defects. Check the file, or clear that sheet"
        if reading.defects is not None:
            problem = (
                f"{why_no_room(table)}. Export one release, or leave out the issues that are not defects"
            )
        raise FileError(f"{book.package.label} holds an export on {area.sheet}, and this file {problem}.")
    known = {column.heading for column in table.columns} | set(table.unread_headings)
    # An export may leave out a field in a week when it is empty, and the review can do without these.
    spare = str(tracker.source.get("Columns")).partition(f"; {Part.COMPARED}: ")[2]
    for number, (heading, *cells) in enumerate(zip(*tracker.defects, strict=True), area.left):
        is_known = text_in(heading) in known or quoted(text_in(heading), 40) in spare
        if not is_known and any(cell is not None for cell in cells):
            raise FileError(
                f"Column {column_letters(number)} of {area.sheet}, headed {quoted(text_in(heading))}, "
                "is not in "
                "the new export, and would be lost. Export it too, or move it to another sheet."
            )
    for name, what, at in (("in_log_closed", "closings", 2), ("in_log_effort", "effort", 3)):
        if entries.log and filled_cells(book, name) and entries.log[-1][at] is None:
            raise FileError(
                f"The Log sheet has {what}, and the new log has none. Add that column to the file, or "
                "clear it."
            )


def losses(tracker: SavedTracker, reading: Reading, now: Options, given: Options) -> Iterator[Notice]:
    """Warn of an export that has lost defects, and of the settings that no longer apply to it."""
    before, old = tracker.report, tracker.settings.options
    lists = [before and before.source.evidence.candidates, reading.candidates]
    sizes = [len(each.defects) for each in lists if each]
    fewer = before.project.log.failures - reading.log.failures if before else 0
    # A setting that leaves out more of a list has not made the export shorter.
    if (fewer := sizes[0] - sizes[1] if sizes[1:] else fewer) > 0:
        yield Notice(f"The export has {counted(fewer, 'defect')} fewer than the last one. Check its filter.")
    # Without a code for each row, only this shows that a defect may have been reopened by hand.
    is_unwatched = not any(row[0] for row in filled_rows(tracker.book, DIGESTS_NAME))
    if (
        before
        and reading.candidates
        and is_unwatched
        and (names := closed_earlier(before, reading.candidates.defects))
    ):
        text = (
            "These serious defects were open in the tracker, and the export says that they were closed "
            "before that"
        )
        yield Notice(f"{text}: {listed(names)}. If you reopened one by hand, that edit has been replaced.")
    if gone := [each for each in old.where if each not in now.where]:
        text = (
            f"The filter {listed(gone)} no longer applies. The filter is now: {listed(now.where) or 'none'}."
        )
        yield Notice(text, NoticeKind.SETTING)
    if tracker.listed and old.as_of and not now.as_of:
        text = f"{OPTION.as_of} was {old.as_of}. That belonged to the last export, so it was cleared."
        yield Notice(text, NoticeKind.SETTING)
    for name in ("tests_run", "tests_planned", "unit", "pace"):
        was, value = getattr(tracker.options, name), getattr(now, name)
        if was is not None and value != was and name not in given.given:
            yield Notice(
                f"{getattr(OPTION, name)} was {quoted(text_in(was))}, which the file overrules.",
                NoticeKind.SETTING,
            )
    answers = {*now.confirm, *now.reject}
    again = {point_id(each) for each in (*given.confirm, *given.reject)}
    if lapsed := [
        point_id(each)
        for each in (*old.confirm, *old.reject)
        if each not in answers and point_id(each) not in again
    ]:
        text = f"These answers were about the last export, and no longer apply: {printable(listed(lapsed))}."
        yield Notice(text, NoticeKind.SETTING)
