"""Putting a newer export into a tracker."""

import re
from collections.abc import Iterator
from dataclasses import replace

from bugcurve.errors import OPTION, Notice, NoticeKind
from bugcurve.options import Options
from bugcurve.periods import BY_UNIT
from bugcurve.reading.cells.dates import read_days
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table, text_of
from bugcurve.reports.tracker.file_doubts import doubts_named, rows_doubt
from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.words import counted, id_key, listed, quoted, units_differ
from bugcurve.worksheet.cells import to_cell, to_grid
from bugcurve_workbooks.designs.kit.inputs import as_rows
from bugcurve_workbooks.designs.kit.sheet import Rows
from bugcurve_workbooks.designs.tracker.entries import Entries
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.filling import WARNINGS
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, TEMPLATE_NAME
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.headless.workarounds.mended import as_text
from bugcurve_workbooks.named_inputs import (
    filled_cells,
    filled_rows,
    input_area,
    with_defects_names,
    write_inputs,
)
from bugcurve_workbooks.xlsx.addresses import column_letters
from bugcurve_workbooks.xlsx.book import read_book

# Bugcurve 0.2 wrote this into the caution, and kept no copy of it.
_PERIOD_CAUTION = re.compile(r"The target is per [\w ]+, a period that was chosen .*? keeps its meaning\.")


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
        self.listed = filled_cells(book, "in_defects", skip=1)
        self._has_log = bool(filled_cells(book, "in_log"))
        source, left = filled_cells(book, "in_source"), input_area(book, "in_source").left
        self._source = {
            label: source.get((row, left + 1)) for (row, at), label in source.items() if at == left
        }

    @property
    def options(self) -> Options:
        """The options that hold for the next export. The last day belongs to the last one."""
        options = self.settings.options.without(["end", "as_of", "file_doubts"])
        if "Tests" in self._source:
            options = options.without(["tests_run", "tests_planned"])
        if self._has_log and not self.listed:
            # A log of counts was counted in its own unit, and in a period only if it had dates.
            period = BY_UNIT.get(options.unit or "") if "Dates" in self._source else None
            return replace(options, period=period and period.value)
        return options

    def options_for(self, reading: Reading, given: Options) -> Options:
        """Return the options that a new file was read with, less the old settings that it overrules."""
        options, overruled = reading.options, []
        old_unit = self.settings.options.unit if not self.listed else None
        if self.listed and options.period:
            old_unit = (self.settings.options.period or "").replace("workday", "working day")
        if _changes_unit(old_unit, reading) and (self.listed or self._has_log):
            self._refuse_rates(str(old_unit), reading, given)
        if _changes_unit(options.unit, reading):
            overruled += ["unit", "pace"]
        if reading.tests:
            overruled += ["tests_run", "tests_planned"]
        return options.without(name for name in overruled if name not in given.given)

    def _refuse_rates(self, old_unit: str, reading: Reading, given: Options) -> None:
        """Refuse to keep an input that is per unit, since it would take on another meaning."""
        rates = {
            "find rate": self.settings.has("in_target") and reading.options.target and given.target is None,
            "planned rate": self.settings.has("in_plan_b1") and not self.settings.has("in_plan_unit"),
        }
        for words in filter(rates.get, rates):
            remedy = "Clear it on the tracker's Inputs sheet, update, and then set it again."
            if words == "find rate":
                remedy = f"Give it again, for the new unit, with {OPTION.target}."
            raise FileError(
                f"The tracker's {words} is per {old_unit}, but this file would be counted per "
                f"{reading.unit}. {remedy}"
            )

    def with_entries(self, entries: Entries, table: Table) -> Recalculation:
        """Write new entries over the old ones, and calculate the result."""
        self._refuse_loss(table, entries)
        cells = {**entries.cells, "in_caution": self._caution(entries)}
        blocks: dict[str, Rows] = {
            name: as_rows(value)
            for name, value in cells.items()
            if to_grid(as_rows(value)) != to_grid(filled_rows(self.book, name))
        }
        blocks |= {"in_defects": entries.defects, "in_source": entries.source}
        if not entries.defects:
            parts = {"in_log": slice(2), "in_log_closed": slice(2, 3), "in_log_effort": slice(3, 4)}
            blocks |= {name: [row[part] for row in entries.log] for name, part in parts.items()}
        return write_inputs(self.book, blocks)

    def _caution(self, entries: Entries) -> str | None:
        """Replace the last file's warnings with this one's. What the user typed stays."""
        old = str(self.settings.cells.get("in_caution") or "").replace(str(self._source.get(WARNINGS)), "")
        return f"{_PERIOD_CAUTION.sub('', old).strip()} {entries.cells['in_caution'] or ''}".strip() or None

    def _refuse_loss(self, table: Table, entries: Entries) -> None:
        book, area = self.book, input_area(self.book, "in_defects")
        if self.listed and not entries.defects:
            raise FileError(
                f"{book.package.label} holds an export on {area.sheet}, and this file is not a list of "
                "defects that fits there. Check the file, or clear that sheet."
            )
        known = {column.heading for column in table.columns} | set(table.unread_headings)
        for column in sorted({column for _, column in self.listed}):
            if (heading := self._heading(column)) not in known:
                raise FileError(
                    f"Column {column_letters(column)} of {area.sheet}, headed {quoted(heading)}, is not in "
                    "the new export, and would be lost. Export it too, or move it to another sheet."
                )
        for name, what, at in (("in_log_closed", "closings", 2), ("in_log_effort", "effort", 3)):
            if entries.log and filled_cells(book, name) and entries.log[-1][at] is None:
                raise FileError(
                    f"The Log sheet has {what}, and the new log has none. Add that column to the file, or "
                    "clear it."
                )

    def _heading(self, column: int) -> str:
        area = input_area(self.book, "in_defects")
        return str(self.book.sheets[area.sheet].stored.get((area.top, column)) or "").strip()

    def warnings(self, reading: Reading, table: Table, failures: int) -> Iterator[Notice]:
        """Warn of an export that has lost defects or is another project's, and of settings that were lost."""
        old = self.book.named_value("out_failures")
        if isinstance(old, float) and failures < old:
            yield Notice(
                f"The export has {counted(old - failures, 'defect')} fewer than the last one. Check its "
                "filter."
            )
        if self._is_other_project(reading, table):
            yield Notice(
                "Most of these defects were not in the last export, so this may be another project's."
            )
        if gone := [each for each in self.settings.options.where if each not in reading.options.where]:
            now = listed(reading.options.where) or "none"
            yield Notice(
                f"The filter {listed(gone)} no longer applies. The filter is now: {now}.", NoticeKind.SETTING
            )

    def doubts(self, reading: Reading, options: Options) -> list[str]:
        """Doubt an export that has lost an open serious defect, or has made an accepted one serious."""
        now = reading.candidates.defects if reading.candidates else None
        if now is None or now.ids is None:
            return []
        ranks = [False] * len(now) if now.serious is None else now.serious.tolist()
        is_serious = dict(zip(map(id_key, now.ids), ranks, strict=True))
        count, accepted = self.book.named_value("out_open_serious"), set(map(id_key, options.accept))
        names = [str(as_text(row[0])) for row in filled_rows(self.book, "out_open_defects") if row[0]]
        first_mild = int(count) if isinstance(count, float) else 0
        changes = {
            "vanished": (
                "Open and serious in the last export, and missing from this one",
                [name for name in names[:first_mild] if id_key(name) not in {*is_serious, *accepted}],
            ),
            "escalated": (
                "Accepted while not serious, and serious now",
                [
                    name
                    for name in names[first_mild:]
                    if id_key(name) in accepted and is_serious.get(id_key(name))
                ],
            ),
        }
        new = [
            rows_doubt(f"{what}: {listed(ids, 3)}.", name, reading)
            for name, (what, ids) in changes.items()
            if ids
        ]
        # They lapse once the export changes, but putting the same one in again must not end them.
        kept = doubts_named(self.settings.options.file_doubts, *changes)
        return [*new, *(each for each in kept if each.endswith(f"@{len(now)}]"))]

    def _is_other_project(self, reading: Reading, table: Table) -> bool:
        """Compare the IDs or, failing those, the days of the finds, however a spreadsheet stored them."""
        parts = reading.notes.parts
        if reading.defects is None or not self.listed:
            return False
        column = table.numbered((parts[Part.ID] or parts[Part.FOUND])[0])
        places = {at for at in {at for _, at in self.listed} if self._heading(at) == column.heading}
        cells = [value for (_, at), value in self.listed.items() if at in places]
        old: set[object] = {as_text(cell) for cell in cells}
        new: set[object] = {text_of(cell) for cell in column.cells if cell is not None}
        if not parts[Part.ID]:
            dates = [cell for cell in cells if isinstance(cell, float | str)]
            old = {
                day
                for first in ("day", "month")
                for day in read_days(dates, first, swap_stored=False, bad_day=0)[0]
            }
            new = set(reading.defects.found.tolist())
        return bool(cells) and len(old & new) < min(len(set(cells)), len(new)) / 2


def _changes_unit(old: str | None, reading: Reading) -> bool:
    """Whether a file is counted in another unit. A day and a working day have one noun, but differ."""
    is_other_day = reading.end_date is not None and {old, reading.unit} == {"day", "working day"}
    return is_other_day or units_differ(old, reading.unit)
