"""Clearing a tracker for the next release."""

from dataclasses import replace

from bugcurve.options import point_id
from bugcurve.reading.roles.details import kind_of_release
from bugcurve.reports.tracker.form import RELEASE_DATES
from bugcurve.reports.tracker.option_cells import option_cells
from bugcurve.reports.tracker.settings import UPGRADE
from bugcurve.words import release_key
from bugcurve_workbooks.designs.kit.inputs import as_rows
from bugcurve_workbooks.designs.tracker.data_pages import PASTE_HERE
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.named_inputs import write_inputs
from bugcurve_workbooks.updating import SavedTracker

_OPTIONS_OF_A_RELEASE = ("deadline", "start", "tests_run", "tests_planned", "tests_passed", "accept")
_INPUTS_OF_A_RELEASE = (
    *("in_decisions", "in_caution", "in_source", "in_ignore_before", "in_open_at_start"),
    *("in_log", "in_log_closed", "in_log_effort", "in_plan_b0", "in_plan_b1", "in_plan_unit", "in_plan_pace"),
)


def cleared(tracker: SavedTracker, release: str | None) -> Recalculation:
    """Keep the criteria, the way of reading, the lasting answers and the releases' dates. Clear the rest."""
    if tracker.settings.format == 2:
        raise FileError(f"{tracker.book.package.label} is in an older format. {UPGRADE}")
    old = tracker.options
    options = replace(
        old.without(_OPTIONS_OF_A_RELEASE),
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
    return write_inputs(
        tracker.book, blocks | dict.fromkeys(_INPUTS_OF_A_RELEASE, ()) | {"in_defects": [[PASTE_HERE]]}
    )
