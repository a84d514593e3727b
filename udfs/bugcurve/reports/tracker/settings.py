"""A tracker's single inputs, checked and turned into options."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

from bugcurve.errors import InputError
from bugcurve.form import Number
from bugcurve.options import OPTIONS, Options
from bugcurve.reports.settings import Settings
from bugcurve.reports.tracker.form import ANSWERS, FORM, FORMAT, FORMAT_SETTING
from bugcurve.reports.tracker.option_cells import LINE, cell_words, format_of, read_line, read_options
from bugcurve.reports.tracker.option_tables import OPTION_TABLES
from bugcurve.words import listed, printable
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import to_text

UPGRADE = "Use Upgrade this workbook, or bugcurve upgrade."
_MEND = "press Reconnect in Excel, or save the workbook in Calc."
DELETED = f"The cells of the Defects sheet were deleted, so it cannot be read. To mend that, {_MEND}"
_NEW_YEAR_2000 = 36526


class TrackerSettings(Settings):
    def __init__(self, block: Grid, tables: Sequence[Grid | None] = ()) -> None:
        super().__init__(FORM, block, tables)

    @classmethod
    def blank(cls) -> Self:
        cells: Grid = [[name, None] for name in FORM.fields]
        return cls([*cells, [FORMAT_SETTING, float(FORMAT)]])

    @property
    def format(self) -> int:
        return format_of(self.cells)

    def text(self, name: str) -> str | None:
        """Read a text unchecked, since models and layouts have more names than their drop-downs list."""
        cell = self.cells.get(name)
        return None if cell is None else to_text(cell, name)

    def check(self) -> None:
        for name, field in FORM.fields.items():
            if isinstance(field.rule, Number):
                self.number(name)
        for name in self.options.given:
            if self.format < OPTIONS[name].since:
                raise InputError(f'This tracker has no place for "{OPTIONS[name].label}". {UPGRADE}')
        if self.cells.get("new_year_2000") not in (None, _NEW_YEAR_2000):
            raise InputError(
                "This workbook was changed to the 1904 date system. Switch that off in its options."
            )
        if isinstance(beyond := self.cells.get("beyond"), float) and beyond > 0:
            raise InputError(
                "Some data lie beyond the room on Defects or Log. If rows or columns were deleted there, "
                f"{_MEND} For an export of over 200 columns or 25,000 rows, use Update from export."
            )

    @property
    def answers(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.text(f"in_answer_{number}") for number in range(1, ANSWERS + 1))))

    @cached_property
    def options(self) -> Options:
        return read_options(self)

    @property
    def overflow(self) -> list[str]:
        """Say which values stand among the other options, because their table is full."""
        on_line = read_line(self.text(LINE) or "") if self.format > 2 else {}
        return [
            f'The table on {each.table.sheet} is full, so these stand under "Other options" on Reading: '
            f"{listed((printable(value)[:24] for value in values), 5)}."
            for each in OPTION_TABLES
            if (values := [value for name in each.options for value in on_line.get(name, ())])
            and len(self.rows(each.table)) >= each.table.rows
        ]

    def option_words(self, name: str) -> str:
        return cell_words(name, self.cells)
