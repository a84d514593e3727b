"""Whether and when each defect was closed, and whether it is serious. A doubt never stops the reading."""

from collections import Counter
from collections.abc import Sequence
from math import isnan

import numpy as np

from bugcurve.days import Days
from bugcurve.defects import STILL_OPEN, UNDATED, Mask, Texts
from bugcurve.errors import OPTION, InputError, NoticeKind
from bugcurve.log import LogRowError
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.dates import (
    HalfConvertedError,
    UnsettledOrderError,
    day_of_number,
    is_date,
    is_placeholder,
    read_days,
)
from bugcurve.reading.cells.headings import OUTCOMES, Role
from bugcurve.reading.cells.scales import scale_of
from bugcurve.reading.cells.standing import ranking_label, seriousness_of, state_of
from bugcurve.reading.cells.vocabulary import phrase_of, plain, words_of
from bugcurve.reading.lists.filters import saying
from bugcurve.reading.result import Notes
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Column, Table, loose_number, text_of
from bugcurve.reading.tables.values import date_texts, swaps_stored_dates
from bugcurve.words import listed, quoted

BLANK = "(blank)"


def closings(table: Table, found: Days, options: Options, notes: Notes) -> tuple[Days | None, Texts | None]:
    """Return each row's closing day, and its state. A reopened defect is open, whatever date it carries."""
    column, dates = table.column_for(Part.STATE), table.columns_for(Part.CLOSING_DATE)
    if column is None and (options.closed or options.open):
        raise InputError(
            f"{OPTION.closed} and {OPTION.open} name states, but no column holds any. Name it with "
            f"{OPTION.state_column}."
        )
    if column is None and not dates:
        return None, None
    days = np.full(len(found), STILL_OPEN)
    for each in dates:
        more = later_days(table, each, found, options, notes)
        days = np.where((days == STILL_OPEN) | ((days == UNDATED) & (more != STILL_OPEN)), more, days)
    if column is None:
        notes.rules.is_open = ValueRule("It is open", dates[0].number, _is_no_closing)
        if dates[1:]:
            in_another = saying(dates[1:], bool) & saying(dates[:1], _is_no_closing)
            notes.rules.set_apart(table.rows, in_another, "Its closing date is in a second column")
        return days, None
    states = texts_of(column)
    is_closed = _closed_states(table, column, states, days != STILL_OPEN, options, notes)
    return np.where(is_closed, np.where(days == STILL_OPEN, UNDATED, days), STILL_OPEN), states


def _is_no_closing(text: str) -> bool:
    number = loose_number(text)
    return (
        not text
        or is_placeholder(text if isnan(number) else number)
        or not (is_date(text) or day_of_number(number))
    )


def later_days(table: Table, column: Column, found: Days, options: Options, notes: Notes) -> Days:
    """Read dates of closing or reopening. "Pending" or a placeholder is none, and a bad date is UNDATED."""
    days = np.full(len(found), STILL_OPEN)
    dates = {cell for cell in set(column.cells) if cell is not None and not is_placeholder(cell)}
    rows = [row for row, cell in enumerate(column.cells) if cell in dates]
    cells = [cell for cell in column.cells if cell is not None and cell in dates]

    def read(order: str | None) -> Days:
        others = date_texts(table.columns)
        swap = swaps_stored_dates(options)
        return np.array(
            read_days(cells, order, neighbours=others, utc=True, swap_stored=swap, bad_day=UNDATED)[0],
            np.int64,
        )

    try:
        try:
            days[rows] = read(options.date_order)
        except UnsettledOrderError:
            # Nothing is closed before it is found, which often shows the order.
            possible = [
                option
                for option in map(read, ("day", "month"))
                if ((option >= found[rows]) | (option == UNDATED)).all()
            ]
            if len(possible) != 1:
                raise
            days[rows] = possible[0]
    except LogRowError as error:
        days[rows] = UNDATED
        remedies = {
            UnsettledOrderError: f" Give {OPTION.day_first} or {OPTION.month_first}.",
            HalfConvertedError: f" Give {OPTION.stored_dates} swap, or keep.",
        }
        notes.warn(
            f"The closing dates were not used. In {table.place(rows[error.index], column)}, {error.problem}"
            f"{remedies.get(type(error), '')}",
            NoticeKind.BACKLOG,
        )
    for row in np.flatnonzero(days == UNDATED).tolist():
        if not (is_date(text_of(column.cells[row])) or day_of_number(loose_number(column.cells[row]))):
            days[row] = STILL_OPEN
    return days


def texts_of(column: Column) -> Texts:
    texts = {cell: text_of(cell) or BLANK for cell in set(column.cells)}
    return np.array([texts[cell] for cell in column.cells], object)


def _closed_states(
    table: Table, column: Column, states: Texts, has_date: Mask, options: Options, notes: Notes
) -> Mask:
    category = table.column_for(Part.STATE_CATEGORY)
    pairs = Counter(zip(states, texts_of(category), strict=True) if category else ())
    # Projects may put one state in different categories. The commonest decides, and the rest are doubts.
    categories = dict(sorted(pairs, key=lambda pair: (pairs[pair], pair)))
    closed, still_open = (
        _chosen(values, states, column, flag, notes)
        for values, flag in ((options.closed, OPTION.closed), (options.open, OPTION.open))
    )
    if both := closed & still_open:
        raise InputError(
            f"{quoted(min(both))} is given to both {OPTION.closed} and {OPTION.open}. Give it to one."
        )
    is_tick_box = column.role not in (*OUTCOMES, Role.STATE_CATEGORY) and words.CLOSING.within(
        phrase_of(column.heading)
    )

    def meaning(state: str) -> bool | None:
        if state in closed or state in still_open:
            return state in closed
        if is_tick_box and (words.YES | words.NO).match_whole(phrase_of(state)):
            return words.YES.within(phrase_of(state))
        if state == BLANK or not words_of(state):
            return False
        # A tracker's own category outranks our reading of a word: "Released" may still be in progress there.
        stated = state_of(categories.get(state, ""))
        return state_of(state) if stated is None else stated

    meanings = {state: meaning(state) for state in set(states)}
    notes.meanings[Part.STATE] = {
        state: ("closed" if is_closed else "open", is_closed is None) for state, is_closed in meanings.items()
    }
    is_closed = np.array([bool(meanings[state]) for state in states], bool)
    notes.rules.is_open = ValueRule("It is open", column.number, lambda text: not meaning(text or BLANK))
    if BLANK not in still_open:
        notes.rules.set_apart(table.rows, (states == BLANK) & has_date, "It has a closing date, but no state")
        is_closed |= (states == BLANK) & has_date
    return is_closed


def severities(table: Table, options: Options, notes: Notes) -> tuple[Texts | None, Mask | None]:
    """Return each row's severity, and whether it is serious. One that is not known might be, so it counts."""
    columns = table.columns_for(Part.SEVERITY)
    if not columns:
        if options.serious:
            raise InputError(
                f"{OPTION.serious} names a severity, but no column holds any. Name it with "
                f"{OPTION.severity_column}."
            )
        return None, None
    texts, are_labels = texts_of(columns[0]), columns[0].role is Role.LABELS
    if are_labels:
        rows = zip(*(column.cells for column in columns), strict=True)
        texts = np.array(
            [_label(",".join(map(text_of, row)), options.serious) or BLANK for row in rows], object
        )
    chosen = _chosen(options.serious, texts, columns[0], OPTION.serious, notes)
    scale = scale_of(columns[0].heading, set(texts))

    def meaning(text: str) -> bool | None:
        return text in chosen if options.serious else scale.seriousness_of(text)

    def is_serious(text: str) -> bool:
        return meaning((_label(text, options.serious) if are_labels else text) or BLANK) is not False

    notes.rules.is_serious = ValueRule("It is serious", columns[0].number, is_serious)
    if are_labels and columns[1:]:
        ranked = saying(columns[1:], lambda text: bool(_label(text, options.serious)))
        notes.rules.set_apart(table.rows, ranked, f"Its severity is in a repeat of column {columns[0].name}")
    meanings = {text: meaning(text) for text in set(texts)}
    notes.meanings[Part.SEVERITY] = {
        text: ("not serious" if says is False else "serious", says is None) for text, says in meanings.items()
    }
    return texts, np.array([meanings[text] is not False for text in texts], bool)


def _label(labels: str, wanted: Sequence[str]) -> str:
    named = (label.strip() for label in labels.split(",") if plain(label).strip() in map(plain, wanted))
    return next(named, None) or ranking_label(labels)


def _chosen(values: Sequence[str], texts: Texts, column: Column, flag: str, notes: Notes) -> set[str]:
    """Return the column's spellings of some values. One may be absent this week and back the next."""
    present, found = Counter(texts.tolist()), set()
    for value in values:
        matches = {text for text in present if plain(text) == plain(value.strip() or BLANK)}
        if not matches:
            known = listed(quoted(text, 30) for text, _ in present.most_common())
            problem = f"{flag}: no defect has {quoted(value)} in column {column.name}, which holds {known}."
            # A misspelt severity would make every defect harmless.
            if flag == OPTION.serious and seriousness_of(value) is None:
                raise InputError(f"{problem} Check its spelling.")
            notes.warn(problem, NoticeKind.BACKLOG)
        found |= matches
    return found
