"""Finding the table among titles, rules, totals and footers, whichever way it runs."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from bugcurve.errors import InputError
from bugcurve.options import Options
from bugcurve.reading.cells.dates import is_date
from bugcurve.reading.cells.headings import COUNTS, DATES, DEFECT_FIELDS, EXACT_TIMES, TIMES, Role, meaning_of
from bugcurve.reading.cells.vocabulary import (
    DUPLICATE,
    MILESTONE,
    MISSING,
    NAME,
    OWNER,
    REOPENED,
    RUNNING,
    SERIOUS,
    TEST_CASE,
    VERSION,
    phrase_of,
    words_of,
)
from bugcurve.reading.result import Notes
from bugcurve.reading.tables.labels import label_number
from bugcurve.reading.tables.table import Column, Origin, Table, Value, is_value, text_of

# A row's number in its source, and its cells. Text is stripped, and a blank is None.
Row = tuple[int, Sequence[Value]]

MOST_ROWS = 1_000_000
# The headings must be among this many rows from the top, not counting blank ones.
HEAD_ROWS = 200

_RULE = re.compile(r"[-=_*+~:|─━═ `]{3,}")
_STATED_TOTAL = re.compile(
    r"(?i)(?:(?<!page )\b\d+ (?:of|von|sur|de|di|из)|^total\w*:?) (\d{1,3}(?:[,.]\d{3})+|\d{1,9})\b"
)
_FOOT_ROWS = 3
# Up to this many columns, one that is empty at the top is kept, since it may be filled further down.
_MOST_KEPT_EMPTY = 80
_MEASURES = (*COUNTS, *TIMES, *DATES, Role.PERIOD)
_DETAILS = TEST_CASE | VERSION | MILESTONE | OWNER | NAME | SERIOUS | DUPLICATE | REOPENED
# Words under these are a hint, and not the rest of the heading.
_SETTLED = (*DEFECT_FIELDS, Role.DEFECT_ID, Role.CREATED)


def find_table(rows: Iterable[Row], origin: Origin, options: Options, notes: Notes) -> Table:
    """Return the table that the rows hold. Totals and notes under its headings are still in it."""
    rows = iter(rows)
    opening = list(islice(rows, HEAD_ROWS))
    filled = _filled(chain(opening, rows))
    head = list(islice(filled, HEAD_ROWS))
    top = _heading_row(head)
    across = len(head) < HEAD_ROWS and _runs_across(head, top)
    if across:
        head = _turned(head, notes)
        top = _heading_row(head)
    first, headings = _headings(head, top)
    stated = 0 if top is None or across else len(dict(opening).get(head[top][0], ()))
    if all(len(cells) <= stated for _, cells in opening):
        # Separators after the last heading stand for columns that have none.
        used = max((len(cells) for _, cells in head[first:]), default=0)
        headings += [""] * (min(stated, used) - len(headings))
    notes.leave_out("above the table", first if top is None else top)
    wanted = _wanted_columns(headings, head[first:], options)
    cells: list[list[Value]] = [[] for _ in wanted]
    numbers: list[int] = []
    repeated = [] if top is None else list(head[top][1])
    for number, row in chain(head[first:], filled):
        if row == repeated:
            notes.leave_out("repeating the headings")
            notes.rules.apart[number] = "It repeats the headings"
            continue
        width = len(row)
        if width > len(headings) and any(map(is_value, row[len(headings) :])):
            raise InputError(
                f"row {number} has {width} cells, but the table has {len(headings)} columns. "
                "Look for a stray separator, or a decimal comma without quotes round it."
            )
        numbers.append(number)
        for position, column in zip(wanted, cells, strict=True):
            column.append(row[position] if position < width else None)
        if len(numbers) > MOST_ROWS:
            raise too_many_rows()
    last_rows = list(zip(*(column[-_FOOT_ROWS:] for column in cells), strict=True))
    notes.stated_total = _stated_total([*(row for _, row in head[:first]), *last_rows])
    columns = [Column(at + 1, headings[at], column) for at, column in zip(wanted, cells, strict=True)]
    shown = [column for column in columns if column.heading or column.sample]
    unread = [heading for at, heading in enumerate(headings) if heading and at not in wanted]
    return Table(shown, numbers, origin, across, unread)


def _stated_total(rows: Iterable[Sequence[Value]]) -> int:
    """Return the most issues that a title or a footer speaks of, as in "Showing 50 of 312", or else 0."""
    lines = (" ".join(map(text_of, cells)) for cells in map(_present, rows) if len(cells) <= 2)
    totals = (found[1] for line in lines for found in _STATED_TOTAL.finditer(line))
    return max((int(re.sub(r"\D", "", total)) for total in totals), default=0)


def too_many_rows() -> InputError:
    return InputError(f"there are more than {MOST_ROWS:,} rows. Export one release or component at a time.")


def _filled(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows that say something, each without the blanks at its end."""
    for number, cells in rows:
        width = len(cells)
        while width and cells[width - 1] is None:
            width -= 1
        row = list(cells[:width])
        if width and not all(
            cell is None or (isinstance(cell, str) and _RULE.fullmatch(cell)) for cell in row
        ):
            yield number, row


def _role(cell: Value) -> Role:
    return meaning_of(cell).role if isinstance(cell, str) and not is_value(cell) else Role.UNKNOWN


def _present(cells: Sequence[Value]) -> list[float | str]:
    return [cell for cell in cells if cell is not None]


def _is_wording(cells: Sequence[Value]) -> bool:
    """Whether a row could be headings. A wide export may have a few columns named by a number."""
    present = _present(cells)
    return sum(map(is_value, present)) <= len(present) // 8 and not all(
        MISSING.match_whole(phrase_of(text_of(cell))) or (text_of(cell).startswith("#") and len(present) == 1)
        for cell in present
    )


def _heading_row(head: Sequence[Row]) -> int | None:
    """The row of words that best describes the values under it."""
    values = [{at for at, cell in enumerate(cells) if is_value(cell)} for _, cells in head]
    best, best_score = None, (0, 0, 0)
    for index, (_, cells) in enumerate(head):
        # Past the first rows of data, words are a footer or a fault, not headings.
        if best_score[0] >= 3 and values[index]:
            break
        # Hints under a list's headings are nearer to the values, and may well speak of dates.
        if not _is_wording(cells) or (
            best == index - 1 and _heads_a_list(head[index - 1][1]) and not _heads_a_list(cells)
        ):
            continue
        below = next((found for found in values[index + 1 : index + 4] if found), set())
        under = set().union(*values[index + 1 : index + 12])
        named = {at for at, cell in enumerate(cells) if cell is not None}
        roles = {at: _role(cells[at]) for at in named}
        known = sum(role is not Role.UNKNOWN for role in roles.values())
        # A title has one cell however many columns lie under it.
        if len(named) == 1 and (len(below - named) > 1 or (below - named and 0 in named)):
            continue
        if len(named) == 1 and not below and index + 1 < len(head):
            continue
        if not known and not below & named:
            continue
        measures = sum(roles[at] in _MEASURES for at in named & under)
        nearest = bool(values[index + 1 : index + 2] and values[index + 1])
        score = (min(measures, 2) + min(known, 2), len(named), nearest)
        if best is None or score > best_score:
            best, best_score = index, score

    if best is not None and any(_is_numbers(cells) for _, cells in head[:best]) and not best_score[0]:
        return None
    if best is not None and sum(_is_numbers(cells) for _, cells in head[:best]) > 1:
        raise InputError(
            f"row {head[best][0]} has headings, but there is data above it. Keep one table only."
        )
    return best


def _heads_a_list(cells: Sequence[Value]) -> bool:
    roles = [_role(cell) for cell in cells]
    return sum(role in _SETTLED for role in roles) > 1 and not {Role.CREATED, Role.REPORTED}.isdisjoint(roles)


def _is_numbers(cells: Sequence[Value]) -> bool:
    return all(map(is_value, _present(cells)))


def _headings(head: Sequence[Row], top: int | None) -> tuple[int, list[str]]:
    """Return where the data starts, and a heading for each column: empty where there is none."""
    if top is None:
        first = next((index for index, (_, cells) in enumerate(head) if _starts_data(cells)), len(head))
        return first, [""] * max((len(cells) for _, cells in head[first:] if _starts_data(cells)), default=0)
    headings = [text_of(cell) for cell in head[top][1]]
    first = top + 1
    if top and head[top - 1][0] + 1 == head[top][0] and any(head[top - 1][1][1:]):
        upper = head[top - 1][1]
        headings = [_joined(own, text_of(cell)) for own, cell in zip_longest(headings, upper, fillvalue="")]
    if first + 1 < len(head) and _continues_headings(head[first][1], head[first + 1][1]):
        lower = head[first][1]
        is_hints = _heads_a_list(headings)
        headings = [
            own if is_hints or _role(own) in _SETTLED else f"{own} {text_of(cell)}".strip()
            for own, cell in zip_longest(headings, lower, fillvalue="")
        ]
        first += 1
    # A sheet may have unheaded columns of workings; in a text file an extra cell is a slip.
    widths = [len(cells) for _, cells in head[first:] if any(isinstance(cell, float) for cell in cells)]
    return first, headings + [""] * (max(widths, default=0) - len(headings))


def _starts_data(cells: Sequence[Value]) -> bool:
    present = _present(cells)
    return is_value(present[0]) or (any(map(is_value, present)) and not text_of(present[0]).endswith(":"))


def _joined(own: str, upper: str) -> str:
    """Add the cell above a heading if the heading needs it."""
    needed = _role(own) is Role.UNKNOWN or RUNNING.within(phrase_of(upper))
    joined = f"{upper} {own}".strip()
    return joined if own and needed and _role(joined) is not Role.UNKNOWN else own


def _continues_headings(cells: Sequence[Value], following: Sequence[Value]) -> bool:
    """Whether a row is units or the rest of the headings, and not a first row with a bad value."""
    has_digits = any(letter.isdigit() for cell in cells for letter in text_of(cell))
    return len(cells) > 1 and not has_digits and _is_wording(cells) and any(map(is_value, following))


def _runs_across(head: Sequence[Row], top: int | None) -> bool:
    if top is not None:
        roles = [_role(cell) for cell in head[top][1]]
        if roles[-1] is Role.TOTAL and _is_calendar(head[top][1]):
            roles.pop()
        if any(role in (*COUNTS, *EXACT_TIMES, *DATES) for role in roles[1:]):
            return False
    lines = [present for _, cells in head if len(present := _present(cells)) > 2]
    calendars = [line for line in lines if _is_calendar(line)]
    if len(calendars) == 1 < len(lines) and calendars[0] is lines[0]:
        return True
    if any(_role(line[0]) in (*COUNTS, *EXACT_TIMES, Role.REPORTED) and is_value(line[1]) for line in lines):
        return top is None or len(lines) <= max(map(len, lines)) or _role(head[top][1][0]) not in _MEASURES
    return (
        top is None and 0 < len(lines) <= 2 and len(lines[0]) > 2 * len(lines) and len(head) <= len(lines) + 1
    )


def _is_calendar(line: Sequence[Value]) -> bool:
    """Whether a line is mostly dates or names of periods."""
    periods = sum(
        isinstance(cell, str) and (is_date(cell) or label_number(cell) is not None) for cell in line
    )
    return periods >= max(3, len(line) - 3)


def _turned(head: Sequence[Row], notes: Notes) -> list[Row]:
    """Swap rows and columns, keeping each row's number as its column's."""
    lines = {number: cells for number, cells in head if len(_present(cells)) > 2}
    notes.leave_out("of title or notes", len(head) - len(lines))
    spread = [lines.get(number, ()) for number in range(1, max(lines) + 1)]
    return list(_filled(enumerate(zip_longest(*spread), 1)))


def _wanted_columns(headings: list[str], body: Sequence[Row], options: Options) -> list[int]:
    """Leave out of memory the long descriptions and custom fields that make up most of an export."""
    named = [options.time_column, options.count_column, options.date_column, *options.where]
    named += [
        options.state_column,
        options.closed_column,
        options.severity_column,
        options.effort_column,
        options.release_column,
        options.by,
    ]
    asked = {word.removesuffix("s") for name in named if name for word in words_of(name.partition("=")[0])}

    first_title = next((at for at, heading in enumerate(headings) if _role(heading) is Role.TITLE), None)

    def wanted(position: int, heading: str) -> bool:
        names = {str(position + 1), *(word.removesuffix("s") for word in words_of(heading))}
        if position == 0 or len(headings) <= 12 or names & asked:
            return True
        role = _role(heading)
        if role is Role.UNKNOWN:
            values = {cells[position] for _, cells in body if position < len(cells)} - {None}
            # A few short values may be states or severities, whatever their heading.
            is_few = 0 < len(values) <= len(body) / 2 and all(len(str(value)) <= 40 for value in values)
            is_few |= not values and len(body) > HEAD_ROWS / 2 and len(headings) <= _MOST_KEPT_EMPTY
            return is_few or _DETAILS.within(phrase_of(heading)) or any(map(is_value, values))
        return role is not Role.TITLE or position == first_title

    return [position for position, heading in enumerate(headings) if wanted(position, heading)]
