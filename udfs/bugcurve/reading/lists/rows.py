"""The rows of a hand-kept list that are not defects. A defect with a bad date stays, to be refused."""

from bugcurve.days import FIRST_SERIAL
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import Role
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.result import Notes
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.strays import NOTES, first_text, is_prose, says_total
from bugcurve.reading.tables.table import Column, Table, Value, is_dated, is_value, numbers_rows, text_of

_HINT_ROWS = 2
_HINT_MARKS = ("<", "[", "(", "{", "（", "【")


def without_other_rows(table: Table, notes: Notes) -> Table:
    (dates,), ids = table.columns_for(Part.FOUND), table.column_for(Part.ID)
    kept: list[int] = []
    for index in reversed(range(len(table.rows))):
        # Where sheets were joined, each has a top and a foot of its own.
        is_last = not kept or (bool(table.sheets) and table.sheets[kept[-1]] != table.sheets[index])
        is_top = index < _HINT_ROWS or (
            bool(table.sheets) and table.sheets[index - _HINT_ROWS] != table.sheets[index]
        )
        reason = None
        if not _may_be_date(dates.cells[index], is_edge=is_last or is_top):
            row = _Row(table, index, dates, ids)
            reason = row.hint(is_top) or row.note(is_last) or row.numbered_ahead(is_last) or row.run_on()
        if reason:
            notes.leave_out(reason)
            notes.rules.apart[table.rows[index]] = f"It is not a record, but a row {reason}"
        else:
            kept.append(index)
    return table.only(reversed(kept))


def _may_be_date(cell: Value, *, is_edge: bool) -> bool:
    """A quick test for the bulk of a list, and a full one at its ends, where hints and footers stand."""
    if not isinstance(cell, str):
        return cell is not None and cell >= FIRST_SERIAL
    return len(cell) >= 5 and (is_value(cell) if is_edge else not cell.startswith("#"))


class _Row:
    """A row with no date. Each method gives the reason to leave it out, if that reason holds."""

    def __init__(self, table: Table, index: int, dates: Column, ids: Column | None) -> None:
        self._table, self._index, self._ids = table, index, ids
        self._cells = [column.cells[index] for column in table.columns]
        self._filled = [column for column in table.columns if column.cells[index] is not None]
        self._is_blank = dates.cells[index] is None
        name = text_of(ids.cells[index]) if ids else ""
        self._is_named = any(map(str.isdigit, name)) and " " not in name

    def hint(self, is_top: bool) -> str | None:
        texts = [text_of(cell) for cell in self._cells if cell is not None]
        hints = sum(text.startswith(_HINT_MARKS) or words.EXAMPLE.within(phrase_of(text)) for text in texts)
        is_unnumbered = self._ids is not None and not self._is_named and not self._is_blank
        is_wording = (
            is_unnumbered
            and not any(map(is_value, self._cells))
            and self._ids is not None
            and text_of(self._ids.sample[-1])[-1].isdigit()
        )
        return (
            "of hints"
            if is_top and (2 * hints >= len(texts) or (is_wording and (hints or len(texts) > 2)))
            else None
        )

    def note(self, is_last: bool) -> str | None:
        cells, filled = self._cells, len(self._filled)
        if self._ids is None:
            is_note = is_last and filled <= 2 and is_prose(cells) and (self._is_blank or filled == 1)
        else:
            is_note = filled <= 2 and (self._is_blank or is_last)
        is_remark = says_total(cells, words.TOTAL.within) or first_text(cells).startswith("# ")
        return NOTES if not self._is_named and (is_note or is_remark) else None

    def numbered_ahead(self, is_last: bool) -> str | None:
        """A template may also put a default state, or a formula's 0, in the rows still to come."""
        numbering = self._ids or self._table.columns[0]
        has_title = any(column.role is Role.TITLE for column in self._table.columns)
        others = [column for column in self._filled if column is not numbering]
        if not (self._is_blank and numbering in self._filled and (self._ids or numbers_rows(numbering))):
            return None
        if not others and len(self._table.columns) > 2:
            return "numbered, but empty"
        is_default = all(c.role is Role.STATE or text_of(c.cells[self._index]) in ("0", "-") for c in others)
        return "numbered, but empty" if is_last and has_title and is_default else None

    def run_on(self) -> str | None:
        """More text for the row above has no number, and repeats its other cells or leaves them out."""
        first = self._ids or self._table.columns[0]
        if not (self._is_blank and self._index and first not in self._filled) or is_dated(first):
            return None
        own = [column for column in self._filled if column.cells[self._index] != _above(column, self._index)]
        is_text = all(
            column.role in (Role.TITLE, Role.UNKNOWN) and not is_value(column.cells[self._index])
            for column in own
        )
        return "continuing the row above" if is_text else None


def _above(column: Column, index: int) -> Value:
    return next(
        (column.cells[row] for row in range(index - 1, -1, -1) if column.cells[row] is not None), None
    )
