"""What each row of a table is. The first rule that has an answer decides, and gives its reason."""

import re
from typing import NamedTuple

from bugcurve.options import Options
from bugcurve.reading.cells.headings import COUNTS, DEFECT_FIELDS, EXACT_TIMES, OUTCOMES, Role
from bugcurve.reading.cells.vocabulary import ONE_DEFECT, OWN_NUMBER, phrase_of
from bugcurve.reading.tables.table import Column, Table, is_dated, numbers_rows, text_of

_KEY = re.compile(r"[^\W\d]+[- ]?\d+")


class RowKind(NamedTuple):
    is_defect: bool
    reason: str


class _Signs(NamedTuple):
    """`described`: rows have an ID and a field such as a status. `created`: they have a date of finding."""

    described: bool
    created: bool
    dated: bool


def row_kind(table: Table, options: Options) -> RowKind:
    signs = _Signs(
        described=bool(id_column(table) and table.having(*DEFECT_FIELDS)) or is_tracker_list(table),
        created=any(map(is_dated, table.having(Role.CREATED, Role.REPORTED))),
        dated=any(column.holds_dates or is_dated(column) for column in table.columns),
    )
    rules = (_by_choice, _by_exact_times, _by_counts, _by_dates, _by_fields)
    answers = (rule(table, options, signs) for rule in rules)
    return next(filter(None, answers), RowKind(False, "nothing describes single defects"))


def is_tracker_list(table: Table) -> bool:
    """Whether each row has a name and a standing, and was created or closed, as only a defect is."""
    is_named = id_column(table) or table.having(Role.TITLE)
    # A weekly report has a number, a status and a "Report date" too.
    roles = (Role.CREATED, Role.REPORTED) if table.having(Role.TITLE) else (Role.CREATED,)
    is_created = any(map(is_dated, table.having(*roles)))
    is_closed = any(map(is_dated, table.having(Role.LATER_DATE)))
    return bool(is_named and is_created and (table.having(*OUTCOMES) or (is_closed and id_column(table))))


def _by_choice(table: Table, options: Options, signs: _Signs) -> RowKind | None:
    is_named = options.count_column or options.time_column or options.layout
    return RowKind(False, "you named a layout or its columns") if is_named else None


def _by_exact_times(table: Table, options: Options, signs: _Signs) -> RowKind | None:
    is_export = signs.described and signs.created and table.having(Role.ISSUE_TYPE)
    if not (options.date_column or is_export) and any(c.holds_numbers for c in table.having(*EXACT_TIMES)):
        return RowKind(False, "a column gives each failure's test time")
    return None


def _by_counts(table: Table, options: Options, signs: _Signs) -> RowKind | None:
    if any(column.holds_numbers and not names_defects(table, column) for column in count_columns(table)):
        if signs.described and (
            signs.created or (table.having(Role.DEFECT_ID) and any(map(is_dated, table.columns)))
        ):
            return RowKind(True, "each row has an ID and a date, whatever else it counts")
        return RowKind(False, "a column counts failures")
    if any(column.role in COUNTS and not column.sample for column in table.columns) and not signs.described:
        return RowKind(False, "a column waits for counts of failures")
    return None


def _by_dates(table: Table, options: Options, signs: _Signs) -> RowKind | None:
    return (
        RowKind(True, "the rows are dated, and nothing counts them")
        if options.date_column or signs.dated
        else None
    )


def _by_fields(table: Table, options: Options, signs: _Signs) -> RowKind | None:
    fields = {column.role for column in table.having(*DEFECT_FIELDS)}
    is_described = signs.described or (len(fields) > 1 and not table.having(Role.PERIOD))
    if is_described and not table.having(Role.TIME, Role.PERIOD_END):
        return RowKind(True, "the columns describe single defects")
    return None


def count_columns(table: Table) -> list[Column]:
    reported = [column for column in table.having(Role.REPORTED, Role.CREATED) if not is_dated(column)]
    return table.having(*COUNTS) + reported


def names_defects(table: Table, column: Column) -> bool:
    """Whether a column headed "Bug" holds each bug's number or key, not a count."""
    if not ONE_DEFECT.match_whole(phrase_of(column.heading)):
        return False
    texts = [text_of(cell) for cell in column.sample]
    if not column.holds_numbers:
        return all(" " not in text and text[-1].isdigit() for text in texts[:-1])
    numbers = sorted(int(text) for text in set(texts) if text.isdecimal() and len(text) < 19)
    in_sequence = len(numbers) == len(texts) > 3 and numbers[-1] - numbers[0] == len(numbers) - 1
    return in_sequence or bool(numbers and numbers[0] > 99 and table.having(*DEFECT_FIELDS))


def id_column(table: Table) -> Column | None:
    """Return the column by which people know each defect."""
    named = [column for column in table.having(Role.COUNT) if names_defects(table, column)]
    plain = table.having(Role.ID)
    own = [c for c in table.having(Role.DEFECT_ID) if not (plain and _is_reference(table, c, plain[0]))]
    first = next(iter(own + named + plain), None)
    return next((column for column in plain if first and _is_known_by(column, first)), first)


def _is_known_by(number: Column, ids: Column) -> bool:
    """Whether a column such as GitHub's "number" stands beside an "id" that only the database uses."""
    if phrase_of(ids.heading) != "id" or not OWN_NUMBER.match_whole(phrase_of(number.heading)):
        return False
    ours, theirs = text_of(number.sample[0]), text_of(ids.sample[0])
    is_internal = not _KEY.fullmatch(theirs) and (len(theirs) > len(ours) or bool(_KEY.fullmatch(ours)))
    # Numbers repeat between projects, and then only the "id" tells the defects apart.
    return is_internal and len(set(number.cells)) == len(set(ids.cells))


def _is_reference(table: Table, column: Column, own: Column) -> bool:
    """Whether a column such as "problem_id" names another record, where each row has an ID of its `own`."""
    if None in own.cells or len(set(own.cells)) < len(own.cells) or numbers_rows(own):
        return False
    if 2 * column.cells.count(None) > len(column.cells):
        return True
    # The rows of one defect have one title and one creation date.
    for other in (table.having(Role.TITLE) or table.having(Role.CREATED))[:1]:
        pairs = [pair for pair in zip(column.cells, other.cells, strict=True) if None not in pair]
        names = len({name for name, _ in pairs})
        return 2 * (len(set(pairs)) - names) > len(pairs) - names and not own.holds_numbers
    return False
