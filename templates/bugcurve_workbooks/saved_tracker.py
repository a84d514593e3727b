"""A tracker as its file holds it."""

from dataclasses import replace
from functools import cached_property

from bugcurve.errors import BugcurveError
from bugcurve.options import Options
from bugcurve.periods import period_of_unit
from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.table import tracker_report
from bugcurve.worksheet.cells import Grid, to_cell, to_grid
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, TEMPLATE_NAME
from bugcurve_workbooks.named_inputs import (
    filled_cells,
    filled_grid,
    filled_rows,
    input_area,
    with_defects_names,
)
from bugcurve_workbooks.xlsx.book import read_book


class SavedTracker:
    """A tracker in a file: the settings and the data that it holds."""

    def __init__(self, content: bytes, label: str) -> None:
        self.book = book = read_book(with_defects_names(content, label), label)
        if book.named_value(TEMPLATE_NAME) != "tracker":
            raise FileError(
                f"{label} is not a tracker. Make one with Excel's From export, or with bugcurve analyze."
            )
        if book.named_value(FORMAT_VERSION_NAME) == 1:
            raise FileError(
                f"{label} is in format 1, which has no Defects sheet. First use Excel's Upgrade this "
                "workbook, or bugcurve upgrade."
            )
        names = (name.name for name in book.names.values() if name.name.startswith("in_"))
        cells = [[name, to_cell(book.named_value(name))] for name in (FORMAT_VERSION_NAME, *names)]
        tables = [to_grid([["heading"], *filled_rows(book, each.name)]) for each in FORM.tables]
        self.settings = TrackerSettings(cells, tables)
        self.defects = filled_grid(book, "in_defects")
        self.listed = len(self.defects) > 1
        self.has_log = bool(filled_cells(book, "in_log"))
        source, left = filled_cells(book, "in_source"), input_area(book, "in_source").left
        self.source = {
            label: source.get((row, left + 1)) for (row, at), label in source.items() if at == left
        }

    @property
    def options(self) -> Options:
        """The options that hold for the next export. The last day belongs to the last one."""
        options = self.settings.options.without(["end", "as_of", "file_doubts"])
        if "Tests" in self.source:
            options = options.without(["tests_run", "tests_planned"])
        if self.has_log and not self.listed:
            # A log of counts was counted in its own unit, and in a period only if it had dates.
            period = period_of_unit(options.unit) if "Dates" in self.source else None
            return replace(options, period=period.value if period else None)
        return options

    @cached_property
    def report(self) -> TrackerReport | None:
        """The review of the data and the inputs as they now stand, if they give one."""
        parts = [filled_grid(self.book, name) for name in ("in_log", "in_log_closed", "in_log_effort")]
        log: Grid = [[None] * 4 for _ in range(max(map(len, parts)))]
        for left, part in zip((0, 2, 3), parts, strict=True):
            for row, cells in zip(log, part, strict=False):
                row[left : left + len(cells)] = cells
        try:
            return tracker_report(self.settings, [["time"], *log], self.defects)
        except BugcurveError:
            return None
