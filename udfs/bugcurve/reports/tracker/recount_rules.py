"""Turning the reader's rules into lists of values that the Audit sheet can look up."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bugcurve.days import FIRST_SERIAL, LAST_SERIAL
from bugcurve.defects import Mask
from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.table import text_of
from bugcurve.worksheet.cells import Cell, Grid, is_error

_LONGEST_VALUE = 200
# MATCH takes a text with any of these for a pattern.
_WILDCARDS = re.compile(r"[*?~]")
_SPACES = re.compile(r"[ \n\xa0]+")
# A time may follow the date, but no time zone, which could move it to another day.
_TIME = r"(?:[ T][\d:. ]+(?:[AaPp][Mm]|Z|UTC|\+00:?00)?)?"
_MONTH_NAMES = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
_DATE_SHAPES = {
    "": r"(?P<year>\d{4})[-/.](?P<month>\d\d)[-/.](?P<day>\d\d)",
    "day first": r"(?P<day>\d\d)[-/.](?P<month>\d\d)[-/.](?P<year>\d{4})",
    "month first": r"(?P<month>\d\d)[-/.](?P<day>\d\d)[-/.](?P<year>\d{4})",
}
_NAMED_MONTHS = tuple(
    rf"(?P<day>\d\d)[-/ ](?P<month>{_MONTH_NAMES})[-/ ](?P<year>\d{{{digits}}})" for digits in (4, 2)
)


def text_in(cell: Cell) -> str:
    """Return a cell as the reader saw it."""
    return str(cell).upper() if isinstance(cell, bool) else text_of(cell)


def is_pattern(cell: Cell) -> bool:
    return isinstance(cell, str) and _WILDCARDS.search(cell) is not None


def _can_be_listed(cell: Cell) -> bool:
    if isinstance(cell, bool) or is_error(cell) or is_pattern(cell) or cell == BLANK:
        return False
    return len(text_in(cell)) <= _LONGEST_VALUE and _SPACES.sub("", text_in(cell)).isprintable()


class ListedRule(NamedTuple):
    """A rule as a list of values. It holds for those or, unless `when_listed`, for all the others.

    `unfollowed` marks the rows whose cells a lookup in that list would not judge by the rule.
    """

    rule: ValueRule
    values: list[Cell]
    when_listed: bool
    unfollowed: Mask


def listed_rule(rule: ValueRule, rows: Grid, room: int, *, when_listed: bool | None = None) -> ListedRule:
    """List the values on one side of a rule: the side that fits best, unless `when_listed` says which."""
    cells = [row[rule.column - 1] for row in rows]
    sides: dict[bool, list[Cell]] = {True: [], False: []}
    for cell in dict.fromkeys(cells):
        sides[rule.holds(text_in(cell))].append(cell)

    def left_over(side: bool) -> int:
        return len(sides[side]) - min(sum(map(_can_be_listed, sides[side][: 2 * room])), room)

    if when_listed is None:
        when_listed = left_over(True) <= left_over(False)
    values = [cell for cell in sides[when_listed] if _can_be_listed(cell)][:room]
    keys = {_key(cell) for cell in values}
    odd = set(sides[when_listed]) - set(values)
    if keys:
        odd |= {cell for cell in sides[not when_listed] if is_pattern(cell) or _key(cell) in keys}
    unfollowed = np.fromiter(map(odd.__contains__, cells), bool, len(cells))
    return ListedRule(rule, [BLANK if cell is None else cell for cell in values], when_listed, unfollowed)


def _key(cell: Cell) -> str:
    """Reduce a cell as the Audit sheet does before it looks it up."""
    return _SPACES.sub(" ", text_in(cell)).casefold()


def date_form(cells: list[Cell], style: str) -> dict[str, int]:
    """Say how a formula can read a column of dates: as numbers (form 1), or by the places in a text (form 2).

    `style` is the reader's account of their order. Dates in any other form give nothing.
    """
    dates = [cell for cell in dict.fromkeys(cells) if cell is not None]
    if "swap" in style or not dates:
        return {}
    if all(isinstance(cell, float) and FIRST_SERIAL <= cell < LAST_SERIAL for cell in dates):
        return {"date_form": 1}
    for shape in _shapes(style):
        first = shape.fullmatch(text_in(dates[0]))
        if first and all(shape.fullmatch(text_in(cell)) for cell in dates):
            places = {f"{part}_at": first.start(part) + 1 for part in ("year", "month", "day")}
            return places | {
                "date_form": 2,
                "year_digits": len(first["year"]),
                "month_letters": len(first["month"]),
            }
    return {}


def _shapes(style: str) -> Iterator[re.Pattern[str]]:
    shapes = [shape for order, shape in _DATE_SHAPES.items() if order in style]
    shapes += () if "year first" in style else _NAMED_MONTHS
    return (re.compile(shape + _TIME, re.IGNORECASE | re.ASCII) for shape in shapes)
