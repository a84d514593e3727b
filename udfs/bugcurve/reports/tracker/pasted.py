"""Reading the Defects sheet, once for each content and way of reading it."""

import hashlib
import marshal
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from bugcurve.errors import QuestionError
from bugcurve.options import Options
from bugcurve.reading.pasted import read_pasted
from bugcurve.reading.result import Notes, Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.worksheet.cells import Grid

T = TypeVar("T")

_READINGS: dict[tuple[bytes, Options], Reading] = {}
_MOST_KEPT = 4


def read_defects_sheet(cells: Grid, options: Options) -> Reading:
    key = hashlib.blake2b(marshal.dumps(cells, 2)).digest(), options.for_reading()
    if key not in _READINGS:
        if len(_READINGS) >= _MOST_KEPT:
            del _READINGS[next(iter(_READINGS))]
        _READINGS[key] = read_pasted(cells, key[1])
    return _READINGS[key]


def read_with_answers(read: Callable[[Options], T], options: Options, answers: Sequence[str]) -> T:
    """Read, and settle each question with the first of `answers` that is one of its labels."""
    unused = list(answers)
    while True:
        try:
            return read(options)
        except QuestionError as question:
            answer = question.answer_among(unused)
            if answer is None:
                raise
            unused.remove(answer.label)
            options = options.merged(Options.of(answer.options))


def leftover_warning(cells: Grid, notes: Notes) -> str:
    """Warn of rows left by an older, longer export: IDs that repeat from some row down, or break an order."""
    if not notes.parts.get(Part.ID):
        return ""
    column = notes.parts[Part.ID][0] - 1
    rows = [row for row in cells[notes.first_row - 1 :] if row[column] is not None]
    ids = [str(row[column]) for row in rows]
    distinct = len(set(ids))
    first = distinct if len(set(ids[:distinct])) == distinct < len(ids) else None
    if first is not None and _is_sorted_by_a_column(rows, first):
        return ""
    numbers = [float(found[1]) for text in ids if (found := re.search(r"(\d{1,15})(?:\.0)?$", text))]
    if first is None and len(numbers) == len(ids) > 10:
        rises = [after > before for before, after in pairwise(numbers)]
        breaks = [at for at, rise in enumerate(rises, 1) if rise != rises[0]]
        is_one_series = len({re.sub(r"[\d.]+$", "", text) for text in ids}) == 1
        is_one_break = len(breaks) == 1 and not _is_one_row_astray(numbers, breaks[0])
        if is_one_break and is_one_series and not _is_sorted_by_a_column(rows, breaks[0]):
            first = breaks[0]
    if first is None:
        return ""
    return (
        f"From row {notes.first_row + first} down, Defects looks like what is left of a longer export. "
        "Clear that sheet, then paste again."
    )


def _is_one_row_astray(numbers: list[float], at: int) -> bool:
    """Whether the numbers are in order without the one just before a break, or the one just after it."""
    rests = (numbers[:row] + numbers[row + 1 :] for row in (at - 1, at))
    return any(rest in (sorted(rest), sorted(rest, reverse=True)) for rest in rests)


def _is_sorted_by_a_column(rows: Grid, at: int) -> bool:
    """Whether some column has one value down to a row, and only others from there on."""
    return any(
        len(set(column[:at])) == 1 and column[0] not in column[at:] for column in zip(*rows, strict=True)
    )
