"""Reading a whole column as numbers or as dates, and refusing a bad cell by its place."""

from collections.abc import Iterable, Iterator

import numpy as np

from bugcurve import numerals
from bugcurve.days import Days
from bugcurve.errors import OPTION, Answer
from bugcurve.log import Floats, LogRowError
from bugcurve.options import Options
from bugcurve.reading.cells.dates import HalfConvertedError, UnsettledOrderError, YearFirstError, read_days
from bugcurve.reading.cells.headings import meaning_of, unit_in
from bugcurve.reading.result import Notes
from bugcurve.reading.tables.questions import ask, order_answers
from bugcurve.reading.tables.table import Column, Table, Value, is_quantity, is_unit, text_of
from bugcurve.words import choose, exact, quoted


def swaps_stored_dates(options: Options) -> bool | None:
    return (
        choose(options.stored_dates, {"swap": True, "keep": False}, OPTION.stored_dates)
        if options.stored_dates
        else None
    )


def numbers_in(table: Table, column: Column, options: Options, *, whole: bool = False) -> Floats:
    """Read a column in which every cell must be a number. `whole` says that they are counts."""
    texts = {index: numerals.tidy(cell) for index, cell in enumerate(column.cells) if isinstance(cell, str)}
    if table.origin.argument:
        texts = {}
    texts = _without_unit(table, column, texts)
    mark = _decimal_mark(table, column, texts, options, whole)
    values = np.empty(len(column.cells))
    for index, cell in enumerate(column.cells):
        value = cell
        if index in texts:
            value = numerals.to_float(texts[index], mark)
            if value is None and not whole:
                value = numerals.to_hours(texts[index])
        if not isinstance(value, float):
            raise table.cell_error(index, column, _not_a_number(table, cell, whole))
        values[index] = value
    return values


def date_texts(columns: Iterable[Column]) -> Iterator[str]:
    """The text in those columns that hold dates."""
    return (
        cell for column in columns if column.holds_dates for cell in column.cells if isinstance(cell, str)
    )


def days_in(
    table: Table,
    column: Column,
    options: Options,
    notes: Notes,
    *,
    neighbours: Iterable[Column],
    utc: bool = False,
) -> Days:
    """Read a column of dates. Those in `neighbours` may show whether the day comes first."""
    cells = [cell for cell in column.cells if cell is not None]
    if len(cells) < len(column.cells):
        raise table.cell_error(column.cells.index(None), column, "the cell is empty. Enter the date.")
    others = date_texts(neighbours)
    try:
        days, notes.date_style = read_days(
            cells, options.date_order, neighbours=others, utc=utc, swap_stored=swaps_stored_dates(options)
        )
    except UnsettledOrderError as error:
        parts = ("year", "day", "month") if isinstance(error, YearFirstError) else ("day", "month")
        choices = " or ".join(getattr(OPTION, f"{part}_first") for part in parts)
        remedy = "Enter real dates." if table.origin.argument else f"Give {choices}."
        refusal = table.cell_error(error.index, column, f"{error.problem} {remedy}")
        answers = order_answers(text_of(cells[error.index]), parts)
        raise ask(refusal, f"Does the {' or the '.join(parts)} come first in these dates?", answers) from None
    except HalfConvertedError as error:
        remedy = (
            "Correct them."
            if table.origin.argument
            else f"Give {OPTION.stored_dates} swap to undo that, or keep."
        )
        answers = [
            Answer("Yes, swap them back", error.problem.rpartition(": ")[2], {"stored_dates": "swap"}),
            Answer("No, they are right as stored", "", {"stored_dates": "keep"}),
        ]
        refusal = table.cell_error(error.index, column, f"{error.problem} {remedy}")
        raise ask(refusal, "Did the spreadsheet swap day and month in some dates?", answers) from None
    except LogRowError as error:
        raise table.cell_error(error.index, column, error.problem) from None
    return np.array(days, np.int64)


def _not_a_number(table: Table, cell: Value, whole: bool) -> str:
    remedy = "Enter the number of failures, with 0 for none." if whole else "Enter a number."
    if not isinstance(cell, str):
        return f"the cell is empty. {remedy}"
    if table.origin.argument and is_quantity(cell):
        return f"{quoted(cell)} is stored as text. Enter it again as a number."
    if numerals.is_number(cell) and ("." in cell or "," in cell):
        return f"{quoted(cell)} does not have the decimal mark of the other numbers. Write them all alike."
    return f"{quoted(cell)} is not a number. {remedy}"


def _without_unit(table: Table, column: Column, texts: dict[int, str]) -> dict[int, str]:
    split = {index: numerals.split_unit(text) for index, text in texts.items() if not text[-1:].isdigit()}
    units = {index: unit_in(word) or word[:1] for index, (_, word) in split.items() if is_unit(word)}
    expected = meaning_of(column.heading).unit or next(iter(units.values()), "")
    for index, unit in units.items():
        if unit[0] != expected.split()[-1][0] or (len(unit) > 1 and not expected.endswith(unit)):
            raise table.cell_error(
                index, column, f"{quoted(texts[index])} is in another unit. Use one throughout."
            )
    return texts | {index: split[index][0] for index in units}


def _decimal_mark(table: Table, column: Column, texts: dict[int, str], options: Options, whole: bool) -> str:
    if options.decimal is not None:
        return choose(options.decimal, numerals.DECIMAL_MARKS, OPTION.decimal)
    marked = {index: text for index, text in texts.items() if "." in text or "," in text}
    shown = numerals.marks_shown(marked.values())
    if shown or not marked:
        return max(shown, default=".")
    # Each marked number is now like 1,250 or 1.250, or no number at all.
    index, text = next(iter(marked.items()))
    mark, other = ".," if "." in text else ",."
    everywhere = len(marked) == len(column.cells)
    if not numerals.is_number(text):
        return mark
    if whole:
        return mark if everywhere and all(cell.endswith("000") for cell in marked.values()) else other
    beside = (cell for near in table.columns if near.holds_numbers for cell in near.sample)
    shown = numerals.marks_shown(numerals.tidy(cell) for cell in beside if isinstance(cell, str))
    if len(shown) == 1:
        return shown.pop()
    if table.origin.decimal_mark == "." or (everywhere and mark == (table.origin.decimal_mark or ".")):
        return table.origin.decimal_mark or mark
    refusal = table.cell_error(
        index,
        column,
        f"the mark in {quoted(text)} could be for decimals or for thousands. "
        f"Say which mark is the decimal one with {OPTION.decimal} point or {OPTION.decimal} comma.",
    )
    readings = ((name, numerals.to_float(text, sign)) for name, sign in numerals.DECIMAL_MARKS.items())
    answers = [Answer(f"The {name}", f"{text} is {exact(n or 0)}", {"decimal": name}) for name, n in readings]
    raise ask(refusal, "Which is the decimal mark?", answers)
