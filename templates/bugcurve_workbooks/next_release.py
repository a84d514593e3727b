"""Clearing a tracker for the next release."""

from dataclasses import replace

from bugcurve.errors import Notice, NoticeKind
from bugcurve.options import OPTIONS, point_id
from bugcurve.reading.roles.details import kind_of_release
from bugcurve.reports.tracker.form import RELEASE_DATES
from bugcurve.reports.tracker.option_cells import option_cells
from bugcurve.reports.tracker.settings import UPGRADE
from bugcurve.words import counted, listed, printable, release_key
from bugcurve_workbooks.defect_rows import DIGESTS_NAME
from bugcurve_workbooks.designs.kit.inputs import as_rows
from bugcurve_workbooks.designs.tracker.data_pages import PASTE_HERE
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.named_inputs import input_area, write_inputs
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.updating import with_formulas_back
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.rewriting import comments_on, with_comments_moved, with_rows_moved

_INPUTS_OF_A_RELEASE = (
    *("in_decisions", "in_caution", "in_source", "in_ignore_before", "in_open_at_start"),
    *("in_log", "in_log_closed", "in_log_effort", "in_plan_b0", "in_plan_b1", "in_plan_unit", "in_plan_pace"),
)


def cleared(tracker: SavedTracker, release: str | None) -> tuple[Recalculation, list[Notice]]:
    """Keep the criteria, the way of reading, the lasting answers and the releases' dates. Clear the rest."""
    if tracker.settings.format == 2:
        raise FileError(f"{tracker.book.package.label} is in an older format. {UPGRADE}")
    old = tracker.options
    options = replace(
        old.without(name for name, option in OPTIONS.items() if option.of_release),
        release=release,
        confirm=tuple(answer for answer in old.confirm if answer == point_id(answer)),
        reject=tuple(answer for answer in old.reject if answer == point_id(answer)),
        where=tuple(
            each for each in old.where if kind_of_release(each.partition("=")[0].rstrip("!")) is None
        ),
    )
    blocks = {name: as_rows(value) for name, value in option_cells(options, tracker.settings).items()}
    rows = [row for row in blocks[RELEASE_DATES.name] if row]
    if old.release and release_key(old.release) not in (release_key(str(row[0])) for row in rows):
        # Its date is for the user to say: a deadline is not the day on which it went out.
        blocks[RELEASE_DATES.name] = [*rows, [old.release]][-RELEASE_DATES.rows :]
    blocks |= {name: () for name in (*_INPUTS_OF_A_RELEASE, DIGESTS_NAME) if tracker.book.defined(name)}
    book, lines = with_formulas_back(tracker.book)
    if gone := [each for each in old.where if each not in options.where]:
        lines.append(f"The filter {printable(listed(gone))} was about the last release, so it was cleared.")
    sheet = book.sheets[input_area(book, "in_defects").sheet]
    if comments := comments_on(book.package, sheet):
        lines.append(f"The old tracker keeps the {counted(len(comments), 'comment')} on {sheet.name}.")
    if not sheet.formulas:
        # Colours, links and comments would otherwise pass to the next release's defects.
        parts = with_comments_moved(book.package, sheet, lambda _: None)
        parts[sheet.part] = with_rows_moved(book.package, sheet, {}, {})
        book = read_book(book.package.rezipped(parts), book.package.label)
    result = write_inputs(book, blocks | {"in_defects": [[PASTE_HERE]]})
    return result, [Notice(line, NoticeKind.SETTING) for line in lines]
