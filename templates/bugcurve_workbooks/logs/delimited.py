"""Rows from text, whatever separates its cells."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import combinations, islice, pairwise

from bugcurve.errors import InputError
from bugcurve.numerals import is_number
from bugcurve.reading.cells.headings import EXACT_TIMES, Role, meaning_of
from bugcurve.reading.tables.finding import HEAD_ROWS, Row
from bugcurve.reading.tables.table import is_value

SPACES, ONE_COLUMN = " ", ""
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", ONE_COLUMN: "", SPACES: "spaces"}

_DECLARED = re.compile(r'"?sep=(.)"?\s*?[\r\n]', re.IGNORECASE)
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_LONGEST_CELL = 50_000_000
_BLANKS = " \t\r\n\u00a0\u3000\u200b\ufeff\x1a\x00"


def separator_of(sample: str) -> str:
    """The separator that leaves the most digits in cells that are whole numbers or dates."""
    if (declared := _DECLARED.match(sample)) and declared[1] in SEPARATORS:
        return declared[1]
    lines = sample.splitlines()[: 2 * HEAD_ROWS]
    scores = {separator: _score(sample, lines, separator) for separator in SEPARATORS}
    if _has_decimal_commas(lines):
        scores[","] = 0
    for separator in "\t;|,":
        # "Week 1,9" splits at its space too, but then the headings do not.
        if scores[separator] and any(_splits_into_headings(line, separator) for line in lines[:30]):
            return separator
    best = max(scores.values())
    if best == 0:
        return max("\t;|,", key=lambda separator: (sample.count(separator), separator == ","))
    return next(separator for separator, score in scores.items() if score >= 0.75 * best)


def _splits_into_headings(line: str, separator: str) -> bool:
    cells = [cell.strip(_BLANKS + '"') for cell in line.split(separator)]
    roles = [meaning_of(cell).role for cell in cells if cell]
    others = any(other in line for other in "\t;" if other != separator)
    known = sum(role is not Role.UNKNOWN for role in roles)
    return (
        len(cells) > 1 and known >= min(2, len(roles) or 1) and not others and not any(map(str.isdigit, line))
    )


def _score(sample: str, lines: list[str], separator: str) -> int:
    rows: list[list[str]]
    if separator == ONE_COLUMN:
        rows = [
            [line.strip(_BLANKS + '"')]
            for line in lines
            if not (is_number(line.strip()) and " " in line.strip())
        ]
    elif separator == SPACES:
        rows = [row for row in map(str.split, lines) if 2 * sum(map(is_value, row[:20])) >= len(row[:20])]
    elif separator in sample:
        csv.field_size_limit(_LONGEST_CELL)
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        rows = [row for row in islice(reader, 2 * HEAD_ROWS) if len(row) > 1]
    else:
        rows = []
    cells = (cell.strip(_BLANKS) for row in rows for cell in row[:500])
    return sum(sum(map(str.isdigit, cell)) for cell in cells if is_value(cell))


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether this is one column in which a comma is part of a number or a date."""
    filled = [line.strip(_BLANKS) for line in lines if line.strip(_BLANKS)]
    values = [line for line in filled if is_value(line)]
    words = [line for line in filled if not is_value(line)]
    if not values or any("," in line for line in words):
        return False
    timed = any(meaning_of(line).role in EXACT_TIMES for line in words)
    return timed or not all("," in line and is_number(line) for line in values)


def rows_of(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Number rows as a spreadsheet would: a cell with line breaks in it is still in one row."""
    if separator == SPACES:
        return _spaced_rows(lines)
    if separator == ONE_COLUMN:
        return ((number, [line.strip(_BLANKS + '"') or None]) for number, line in enumerate(lines, 1))
    return _delimited_rows(lines, separator)


def _delimited_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    last_line, exhausted = "", False

    def remembered() -> Iterator[str]:
        nonlocal last_line, exhausted
        for last_line in lines:  # noqa: UP028
            yield last_line
        exhausted = True

    csv.field_size_limit(_LONGEST_CELL)
    number = 0
    widths = [0, 0, 0]
    try:
        for number, cells in enumerate(
            csv.reader(remembered(), delimiter=separator, skipinitialspace=True), 1
        ):
            # The reader asks for a line beyond the last only from inside a quoted cell.
            if exhausted:
                raise InputError(
                    f"row {number} opens a quotation mark that never closes. If the file was cut short, "
                    "export it again."
                )
            widths = [*widths[1:], len(cells)]
            if number > 1 or not _DECLARED.match(last_line):
                yield number, [cell.strip(_BLANKS) or None for cell in cells]
            if widths[0] == widths[1] > widths[2] > 1 and last_line[-1] not in "\r\n" and widths[0] > 3:
                raise InputError(f"row {number} stops part-way, so the file was cut short. Export it again.")
    except csv.Error:
        raise InputError(
            f"row {number + 1} has a cell that is too long. Look for an unclosed quotation mark."
        ) from None


def _spaced_rows(lines: Iterable[str]) -> Iterator[Row]:
    """Split at spaces, but keep prose, headings of several words and "Week 1" together."""
    waiting: list[tuple[int, str]] = []
    width = 0
    for number, line in enumerate(lines, 1):
        line = line.strip(_BLANKS)
        cells = _data_cells(line)
        if cells is None and not width and len(waiting) < HEAD_ROWS:
            waiting += [(number, line)] if line else []
            continue
        if cells and not width:
            width = len(cells)
        for above, text in waiting:
            yield above, _headings(text, width)
        waiting = []
        # With nothing to mark an empty cell, those after it would move into the wrong columns.
        if cells and 1 < len(cells) < width and all(map(is_value, cells)):
            raise InputError(
                f"row {number} has {len(cells)} values, but the rows above have {width}. Fill it in."
            )
        yield number, cells or [line or None]
    for above, text in waiting:
        yield above, [text]


def _data_cells(line: str) -> list[str] | None:
    if line.startswith("#"):
        return None
    cells = line.split()
    aligned = _WIDE_GAP.split(line)
    if len(aligned) > 1 and not all(map(is_value, cells)) and all(map(is_value, aligned[1:])):
        return aligned
    if len(cells) > 2 and meaning_of(cells[0]).role is Role.PERIOD and is_value(cells[1]) and len(cells) < 5:
        cells[:2] = [" ".join(cells[:2])]
    values = sum(map(is_value, cells))
    return (
        cells if values and 2 * values >= len(cells) and (is_value(cells[0]) or is_value(cells[-1])) else None
    )


def _headings(line: str, width: int) -> list[str | None]:
    """Split a line into `width` headings if it reads as such, and otherwise leave it whole."""
    line = line.lstrip("# ") if line.startswith("# ") else line
    aligned, words = _WIDE_GAP.split(line), line.split()
    if len(aligned) == width:
        return list(aligned)
    if not width <= len(words) <= 9 or not width:
        return [line]
    groupings = (
        [" ".join(words[start:end]) for start, end in pairwise((0, *cuts, len(words)))]
        for cuts in combinations(range(1, len(words)), width - 1)
    )

    def known(headings: list[str]) -> int:
        return sum(meaning_of(heading).role is not Role.UNKNOWN for heading in headings)

    best = max(groupings, key=known)
    return list(best) if len(words) == width or known(best) == width else [line]
