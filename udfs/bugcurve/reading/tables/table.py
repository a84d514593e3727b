"""A table of cells under its headings, and what kind of value a cell or a column holds."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Self

import numpy as np

from bugcurve import numerals
from bugcurve.days import FIRST_SERIAL, LAST_SERIAL
from bugcurve.errors import OPTION, InputError
from bugcurve.reading.cells.dates import day_of_number, is_date
from bugcurve.reading.cells.headings import DATES, Role, meaning_of, unit_in
from bugcurve.reading.cells.vocabulary import DEFECT, FILLER, phrase_of
from bugcurve.reading.layouts import HEADERS, Layout
from bugcurve.reading.tables.parts import BY_CHOICE, BY_HEADING, Assignment, Part
from bugcurve.words import exact, listed, printable, quoted

Value = float | str | None

_SAMPLE = 200
# 2026-03 is March, except under the heading "Week".
YEAR_AND_NUMBER = re.compile(r"\d{4}[-/]\d\d?|\d\d?[-/]\d{4}")


def is_quantity(cell: Value) -> bool:
    """Whether a cell is a number, with or without a unit after it."""
    if not isinstance(cell, str):
        return cell is not None
    if len(cell) > 40:
        return False
    number, word = numerals.split_unit(numerals.tidy(cell))
    return numerals.is_number(number) and (not word or is_unit(word))


def is_unit(word: str) -> bool:
    return word in ("s", "d", "件") or unit_in(word) is not None or DEFECT.within(phrase_of(word))


def is_value(cell: Value) -> bool:
    return is_quantity(cell) or (isinstance(cell, str) and is_date(cell))


def text_of(cell: Value) -> str:
    return exact(cell) if isinstance(cell, float) else cell or ""


def loose_number(cell: Value) -> float:
    """A cell's number if it plainly has one, and otherwise NaN. Only for recognising patterns."""
    number = numerals.to_float(numerals.tidy(cell).replace(",", "."), ".") if isinstance(cell, str) else cell
    return np.nan if number is None else number


@dataclass(frozen=True, eq=False)
class Column:
    """`number` counts from 1, as the user sees it. `assignments` say what it is used for."""

    number: int
    heading: str
    cells: Sequence[Value]
    assignments: tuple[Assignment, ...] = ()

    @property
    def role(self) -> Role:
        return meaning_of(self.heading).role

    @property
    def name(self) -> str:
        return quoted(self.heading, 40) if self.heading else str(self.number)

    @property
    def title(self) -> str:
        """The name where the word "column" does not come before it."""
        return self.name if self.heading else f"column {self.number}"

    @cached_property
    def sample(self) -> list[float | str]:
        return list(islice((cell for cell in self.cells if cell is not None), _SAMPLE))

    @property
    def shown(self) -> str:
        """A few of its values."""
        return ", ".join(printable(text_of(cell))[:24] for cell in self.sample[:4])

    @property
    def filled_rows(self) -> int:
        """The number of rows down to the last one that has something in this column."""
        rows = len(self.cells)
        while rows and self.cells[rows - 1] is None:
            rows -= 1
        return rows

    @cached_property
    def holds_numbers(self) -> bool:
        return 0 < len(self.sample) <= 2 * sum(map(is_quantity, self.sample))

    @cached_property
    def holds_dates(self) -> bool:
        return (
            0 < len(self.sample) <= 2 * sum(isinstance(cell, str) and is_date(cell) for cell in self.sample)
        )

    @property
    def unit(self) -> str | None:
        """The unit of time in the heading or, failing that, in the cells."""
        first = text_of(self.sample[0]) if self.sample else ""
        if numerals.to_hours(first) is not None:
            return "hour"
        return meaning_of(self.heading).unit or (None if self.holds_dates else unit_in(first))


def is_dated(column: Column) -> bool:
    """Whether a column holds dates: as text, or as numbers under a heading that allows for dates."""
    if column.holds_dates:
        return column.unit != "week" or not YEAR_AND_NUMBER.fullmatch(text_of(column.sample[0]))
    return column.role in (*DATES, Role.PERIOD, Role.LATER_DATE) and holds_serials(column)


def holds_serials(column: Column) -> bool:
    days = [day_of_number(loose_number(cell)) or 0 for cell in column.sample] if column.holds_numbers else []
    return 2 * sum(FIRST_SERIAL <= day < LAST_SERIAL for day in days) > len(days)


def numbers_rows(column: Column) -> bool:
    """Whether a column counts 1, 2, 3 and so on."""
    values = np.array([loose_number(cell) for cell in column.sample])
    values = values[~np.isnan(values)]
    return len(values) > 1 and np.array_equal(values, np.arange(1, len(values) + 1))


@dataclass(frozen=True)
class Origin:
    """Where cells come from, which decides how strictly they are read and how a remedy is worded.

    `argument` names a worksheet function's argument, and is empty for a file. `decimal_mark` is the
    one that a file's separator makes likely.
    """

    argument: str = ""
    decimal_mark: str | None = None

    def use_layout(self, layout: Layout) -> str:
        return f'FAILURE_LOG with the layout "{layout}"' if self.argument else f"{OPTION.layout} {layout}"

    def name_column(self, kind: str) -> str:
        if self.argument:
            return "Give FAILURE_LOG the column of times, the column of failures and the layout."
        return f"Name the right one with {getattr(OPTION, f'{kind}_column')}."


@dataclass(frozen=True)
class Table:
    """`rows` has each row's number in its source. If `across`, the source's rows are these columns.

    `sheets` has each row's sheet, where the table was joined from several.
    """

    columns: Sequence[Column]
    rows: Sequence[int]
    origin: Origin
    across: bool = False
    unread_headings: Sequence[str] = ()
    sheets: Sequence[str] = ()

    @property
    def headed(self) -> bool:
        return any(column.heading for column in self.columns)

    @property
    def canonical(self) -> bool:
        """Whether this is a log as Bugcurve writes it, which means exactly what it says."""
        return tuple(phrase_of(column.heading) for column in self.columns) in HEADERS.values()

    def having(self, *roles: Role) -> list[Column]:
        """The columns that have one of these roles and are not empty."""
        return [column for column in self.columns if column.role in roles and column.sample]

    def assign(self, part: Part, columns: Iterable[Column | None], reason: str = BY_HEADING) -> Self:
        """The table with these columns given a part, in this order of preference."""
        ranks = {column.number: rank for rank, column in enumerate(filter(None, columns))}

        def given(column: Column) -> Column:
            return replace(
                column, assignments=(*column.assignments, Assignment(part, reason, ranks[column.number]))
            )

        return replace(self, columns=[given(c) if c.number in ranks else c for c in self.columns])

    def columns_for(self, part: Part) -> list[Column]:
        ranked = {
            cast.rank: column for column in self.columns for cast in column.assignments if cast.part is part
        }
        return [ranked[rank] for rank in sorted(ranked)]

    def column_for(self, part: Part) -> Column | None:
        return next(iter(self.columns_for(part)), None)

    def described(self, *parts: Part) -> list[str]:
        """Name the columns that play these parts, with any reason that is not plain."""
        lines = []
        for part in parts:
            if columns := self.columns_for(part):
                reason = next(cast.reason for cast in columns[0].assignments if cast.part is part)
                why = "" if reason in (BY_HEADING, BY_CHOICE) else f" ({reason})"
                lines.append(f"{part}: {', then '.join(column.title for column in columns)}{why}")
        return lines

    def only(self, indices: Iterable[int]) -> Self:
        """The table with these rows alone, in this order."""
        kept = list(indices)
        if kept == list(range(len(self.rows))):
            return self
        columns = [replace(column, cells=[column.cells[index] for index in kept]) for column in self.columns]
        sheets = [self.sheets[index] for index in kept] if self.sheets else ()
        return replace(self, columns=columns, rows=[self.rows[index] for index in kept], sheets=sheets)

    def first_skipped_row(self) -> int | None:
        """The first row of the source that lies between two of these rows."""
        return next((row + 1 for row, following in pairwise(self.rows) if following > row + 1), None)

    def numbered(self, number: int) -> Column:
        return next(column for column in self.columns if column.number == number)

    def named(self, name: str, option: str) -> list[Column]:
        """The columns that a user means by a heading or a number. Exports repeat some headings."""
        for key in (phrase_of, _bare_heading):
            if found := [column for column in self.columns if key(name) and key(column.heading) == key(name)]:
                return found
        if found := [column for column in self.columns if str(column.number) == name.strip()]:
            return found
        known = [*(column.name for column in self.columns), *map(quoted, self.unread_headings)]
        names = listed(dict.fromkeys(known), 20)
        raise InputError(f"{option}: there is no column {quoted(name)}. The columns are {names}.")

    def chosen(self, name: str | None, option: str) -> Column | None:
        if name is None:
            return None
        found = self.named(name, option)
        if len(found) > 1:
            positions = listed(str(column.number) for column in found)
            raise InputError(f"{option}: columns {positions} are all {quoted(name)}. Give the number of one.")
        return found[0]

    def place(self, index: int, column: Column | None = None) -> str:
        line, other = ("column", "row") if self.across else ("row", "column")
        parts = [
            self.origin.argument,
            f"sheet {quoted(self.sheets[index])}" if self.sheets else "",
            f"{line} {self.rows[index]}",
            f"{other} {column.name}" if column else "",
        ]
        return ", ".join(filter(None, parts))

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.origin.argument}: {problem}" if self.origin.argument else problem)

    def cell_error(self, index: int, column: Column | None, problem: str) -> InputError:
        return InputError(f"{self.place(index, column)}: {problem}")


def _bare_heading(heading: str) -> str:
    """Reduce Jira's "Custom field (Severity)" and "Component/s" to what a user would type."""
    return FILLER.removed_from(phrase_of(heading)).removesuffix("s")
