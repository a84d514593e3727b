"""Reading a workbook's inputs by its form. The single ones arrive as a block of names and values."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from bugcurve.errors import BugcurveError, InputError
from bugcurve.form import TEXT, Choice, Form, InputTable, Number, Rule
from bugcurve.words import choose
from bugcurve.worksheet.cells import Cell, Grid, is_error
from bugcurve.worksheet.kinds import Bounds, to_text


class Row(NamedTuple):
    """A row of an input table that is in use. `offset` counts from 0, below the headings."""

    offset: int
    place: str
    cells: dict[str, Any]


class Settings:
    """`reasons` collects what is wrong with single inputs, to be shown beside them.

    `used` collects the names of the inputs that have been read.
    """

    def __init__(self, form: Form, block: Grid, tables: Sequence[Grid | None] = ()) -> None:
        self.form = form
        self.cells: dict[str, Cell] = {str(row[0]): row[1] for row in block if len(row) > 1}
        self.reasons: dict[str, str] = {}
        self.used: list[str] = []
        self._rows: dict[str, list[Row]] = {}
        self.tables = {table.name: grid or [] for table, grid in zip(form.tables, tables, strict=False)}
        # Calc hands over nothing of the block once it has met an error in a later range.
        self._is_lost = is_error(block[0][0])
        for name, field in form.fields.items():
            if isinstance(field.rule, Choice):
                with suppress(InputError):
                    self.text(name)

    @property
    def is_empty(self) -> bool:
        """Whether nothing has been typed in but, perhaps, a name."""
        tables = (table.name for table in self.form.tables if not table.default)
        fields = (field for field in self.form.fields.values() if field.rule != TEXT)
        return all(self.cells.get(field.name) in (None, field.default) for field in fields) and all(
            cell is None for name in tables for row in self.tables.get(name, [])[1:] for cell in row
        )

    def has(self, *names: str) -> bool:
        return any(self.cells.get(name) is not None for name in names)

    def number(self, name: str) -> float | None:
        value: float | None = self._read(name)
        return value

    def text(self, name: str) -> str | None:
        """The word of a closed drop-down comes back as the list spells it."""
        value: str | None = self._read(name)
        return value

    def needed(self, name: str) -> float:
        value: float = self._needed(name)
        return value

    def needed_text(self, name: str) -> str:
        value: str = self._needed(name)
        return value

    @contextmanager
    def attribute_errors_to(self, name: str) -> Iterator[None]:
        """Make a refusal within the block that of one input."""
        try:
            yield
        except BugcurveError as error:
            raise self.refusal(name, re.sub(r"^\w+: ", "", str(error))) from None

    def refusal(self, name: str, reason: str) -> InputError:
        self.reasons[f"why_{name}"] = reason[0].upper() + reason[1:]
        return InputError(f'The input "{self.form.fields[name].label}": {reason}')

    def as_built(self, table: InputTable) -> InputTable:
        """Return one of the form's tables as this workbook has it."""
        return table

    def rows(self, table: InputTable) -> list[Row]:
        """Each row that holds something, with its cells checked and named. It is kept for other sections."""
        self.used.append(table.name)
        if table.name not in self._rows:
            self._rows[table.name] = self._checked_rows(self.as_built(table))
        return self._rows[table.name]

    def _checked_rows(self, table: InputTable) -> list[Row]:
        self._check_whole()
        body, first = self.tables.get(table.name, [])[1:], self._heading_row(table) + 1
        if len(body) > table.rows or self.cells.get(f"below_{table.name}"):
            raise InputError(
                f"{table.sheet} sheet: the table has room for {table.rows:,} rows, and something lies below "
                "them. Clear it, or move it beside the table."
            )
        rows = []
        for offset, cells in enumerate(body):
            if all(cell is None for cell in cells):
                continue
            place, named = f"{table.sheet} sheet, row {first + offset}", {}
            for entry, cell in zip(table.entries, [*cells, *[None] * len(table.entries)], strict=False):
                if entry.required and cell is None:
                    raise InputError(f'{place}: fill in "{entry.heading}".')
                named[entry.key] = _read(entry.rule, cell, f"{place}: {entry.heading}")
            rows.append(Row(offset, place, named))
        return rows

    def whole(self, table: InputTable, headings: Sequence[str], read: Callable[[Grid, str], Any]) -> Any:
        """Read a table as a worksheet function would, with blank rows above so that row numbers agree."""
        rows = self.rows(table)
        if not rows:
            raise InputError(f"Fill in the {table.sheet} sheet.")
        above = self._heading_row(table)
        grid: Grid = [[None] * len(headings) for _ in range(above + rows[-1].offset + 1)]
        grid[above - 1] = list(headings)
        for row in rows:
            grid[above + row.offset] = list(row.cells.values())
        return read(grid, f"{table.sheet} sheet")

    def _heading_row(self, table: InputTable) -> int:
        row = self.cells.get(f"row_{table.name}")
        return int(min(max(row, 1), 10_000)) if isinstance(row, float) else 1

    def _check_whole(self) -> None:
        if self._is_lost:
            raise InputError("A cell of an input table holds an error value. Mend that cell first.")

    def _read(self, name: str) -> Any:
        self._check_whole()
        self.used.append(name)
        cell = self.cells.get(name)
        with self.attribute_errors_to(name):
            return _read(self.form.fields[name].rule, cell, name)

    def _needed(self, name: str) -> Any:
        if (value := self._read(name)) is None:
            page = self.form.page_of(name)
            where = f" on the {page} sheet" if page else ""
            raise InputError(f'Enter "{self.form.fields[name].label}"{where}.')
        return value


def _read(rule: Rule, cell: Cell, place: str) -> float | str | None:
    if cell is None:
        return None
    if isinstance(rule, Number):
        return Bounds(rule.wanted, rule.accepts).read(cell, place)
    word = to_text(cell, place)
    if isinstance(rule, Choice) and rule.only:
        return choose(word, {each: each for each in rule.words}, place)
    return word
