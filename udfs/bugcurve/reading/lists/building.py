"""From a list's rows to its defects: each counts once, on the day that it was found."""

from dataclasses import replace

import numpy as np

from bugcurve.days import Days, day_words, to_date
from bugcurve.defects import STILL_OPEN, UNDATED, DefectList, Mask, Texts
from bugcurve.errors import OPTION, NoticeKind
from bugcurve.guesses import Candidates, Effect, RowGuess
from bugcurve.options import Options
from bugcurve.reading.cells.dates import read_days
from bugcurve.reading.cells.headings import OUTCOMES, Role
from bugcurve.reading.cells.vocabulary import PERHAPS, phrase_of
from bugcurve.reading.lists.candidates import candidates_of
from bugcurve.reading.lists.contradictions import (
    duplicates_of_mild,
    fixed_elsewhere,
    originals_of,
    reopened_later,
)
from bugcurve.reading.lists.filters import (
    DUPLICATES,
    Dropped,
    Groups,
    dropped_rows,
    filter_columns,
    kept_rows,
    saying,
)
from bugcurve.reading.lists.flattery import ROW_CAP, closing_guesses, list_guesses, severity_guesses
from bugcurve.reading.lists.habits import Habits
from bugcurve.reading.lists.identity import numbered_defects, refuse_possible_periods
from bugcurve.reading.lists.releases import releases_of
from bugcurve.reading.lists.repeats import Rows, repeat_guesses
from bugcurve.reading.lists.rows import without_other_rows
from bugcurve.reading.lists.standing import BLANK, closings, severities, texts_of
from bugcurve.reading.result import Notes, chosen_days
from bugcurve.reading.roles.details import kind_of_release
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table, text_of
from bugcurve.reading.tables.values import days_in
from bugcurve.words import listed, printable

_DESCRIBED = (Part.FOUND, Part.ID, Part.STATE, Part.CLOSING_DATE, Part.SEVERITY, Part.GROUP, Part.RELEASE)
# With more than this share of the dates missing, the column is the wrong one or the export is broken.
_MOST_UNDATED = 0.1


def read_defects(table: Table, options: Options, notes: Notes) -> Candidates:
    notes.columns += table.described(*_DESCRIBED)
    notes.columns += _compared(table)
    notes.parts = {part: [column.number for column in table.columns_for(part)] for part in Part}
    notes.used_columns = _used_columns(table, options)
    notes.first_row, notes.other_rows = table.rows[0], len(table.rows)
    notes.rules.rows = () if table.across else table.rows
    notes.rules.headings = {column.number: column.heading for column in table.columns}
    table = without_other_rows(table, notes)
    if not table.rows:
        raise table.error("there are no defects under the headings.")
    if notes.stated_total > len(table.rows):
        notes.cut_short = (
            f"The export states a total of {notes.stated_total:,}, and holds {len(table.rows):,}."
        )
    ids = table.column_for(Part.ID)
    numbers = np.arange(len(table.rows)) if ids is None else numbered_defects(table, ids)
    notes.rules.set_apart(table.rows, np.bincount(numbers)[numbers] > 1, "Another row has the same ID")
    dropped = dropped_rows(table, options, notes, numbers)
    kept = kept_rows(dropped, len(numbers))
    days = _found_days(table, numbers, kept, options, notes)
    by_day = np.argsort(days, kind="stable")
    firsts = by_day[np.sort(np.unique(numbers[by_day], return_index=True)[1])]
    notes.leave_out("repeating a defect's ID", int(kept.sum() - kept[firsts].sum()))
    notes.other_rows -= len(firsts)
    _warn_of_dates(table, numbers, days, firsts, kept, options, notes)

    closed, states = closings(table, days, options, notes)
    ranks, serious = severities(table, options, notes)
    # Where a defect has a row for each event, the latest one that says anything speaks for it.
    last_state, last_rank = (_latest(numbers, by_day, texts)[numbers[firsts]] for texts in (states, ranks))
    if closed is not None and len(firsts) < len(days) and not table.column_for(Part.CLOSING_DATE):
        closed = np.where((closed == UNDATED) & (days > _first_days(numbers, days, firsts)), days, closed)

    def details(part: Part, rows: Groups = firsts) -> Texts | None:
        column = table.column_for(part)
        return None if column is None else np.array([text_of(cell) for cell in column.cells], object)[rows]

    whole = DefectList(
        found=days[firsts],
        closed=None if closed is None else closed[last_state],
        state=None if states is None else states[last_state],
        severity=None if ranks is None else ranks[last_rank],
        serious=None if serious is None else serious[last_rank],
        groups={c.heading or c.title: texts_of(c)[firsts] for c in table.columns_for(Part.GROUP)},
        rows=np.array(table.rows)[firsts],
        ids=details(Part.ID),
        titles=details(Part.TITLE),
        owners=details(Part.OWNER),
        releases=releases_of(table, numbers, firsts),
    )
    dropped = [
        Dropped(reason, rows[firsts], [guess._replace(rows=guess.rows[firsts]) for guess in own])
        for reason, rows, own in dropped
    ]
    habits = Habits(table.only(last_state.tolist()), whole, kept[firsts])
    is_duplicate = ~kept_rows([each for each in dropped if each.reason == DUPLICATES], len(whole))
    originals = originals_of(habits, is_duplicate, notes)
    guesses = _guesses(habits, is_duplicate, originals, options)
    if len(firsts) < len(days):
        titles = details(Part.TITLE, np.arange(len(days)))
        each = DefectList(days, closed, states, ranks, serious, titles=titles)
        places = np.argsort(numbers[firsts])[numbers]
        # In a log of events, only the rows of a defect's last day could be out of order.
        may_be_latest = (days == days[last_state[places]]) | _is_creation(table)
        guesses += repeat_guesses(Rows(each, places, last_state, may_be_latest), whole)
    candidates = candidates_of(table, whole, dropped, guesses, options, notes)
    of_list = list(list_guesses(table, whole, candidates.counted()))
    for guess in (guess for guess in of_list if guess.id == ROW_CAP):
        notes.warn(f"{guess.fact} Check that none is missing.")
    return replace(candidates, guesses=[*candidates.guesses, *of_list], originals=originals)


def _guesses(
    habits: Habits, is_duplicate: Mask, originals: dict[int, list[int]], options: Options
) -> list[RowGuess]:
    """Return the ways in which a defect that was read as closed or as mild may be neither."""
    table, defects = habits.table, habits.defects
    guesses = [
        *closing_guesses(habits, options),
        *fixed_elsewhere(habits, options.release),
        *reopened_later(table, defects, options),
        *severity_guesses(habits, options),
        *duplicates_of_mild(habits, originals),
    ]
    if outcomes := table.having(*OUTCOMES, Role.LABELS):
        is_duplicate = is_duplicate & ~saying(outcomes, lambda text: PERHAPS.within(phrase_of(text)))
    # A true duplicate is tracked by another defect, so it does not matter how it was closed.
    return [guess.among(~is_duplicate) if guess.effect is Effect.REOPEN else guess for guess in guesses]


def _compared(table: Table) -> list[str]:
    """Name the columns that are read only to find the defects that stand out."""
    parts = (Part.COMPARED, Part.LINK, Part.REOPENING_DATE)
    names = [c.name for c in table.columns if c.assignments and c.assignments[0].part in parts]
    return [f"{Part.COMPARED}: {', '.join(dict.fromkeys(names))}"] if names else []


def _used_columns(table: Table, options: Options) -> list[int]:
    numbers = {column.number for column in filter_columns(table, options)}
    return [
        column.number
        for column in table.columns
        if column.assignments or column.number in numbers or kind_of_release(column.heading) is not None
    ]


def _found_days(table: Table, numbers: Groups, kept: Mask, options: Options, notes: Notes) -> Days:
    """Read the days of the finds. A row without one is given its defect's latest, or else the list's."""
    (column,) = table.columns_for(Part.FOUND)
    has_date = np.array([cell is not None for cell in column.cells])
    undated = np.flatnonzero(kept & (np.bincount(numbers, has_date)[numbers] == 0)).tolist()
    needed = kept & has_date
    if len(undated) > _MOST_UNDATED * kept.sum():
        raise table.cell_error(undated[0], column, "the cell is empty. Enter the date.")
    dated = table.only(np.flatnonzero(needed).tolist())
    (dates,) = dated.columns_for(Part.FOUND)
    days = np.zeros(len(numbers), np.int64)
    # The rows that were left out may still show whether the day comes first.
    days[needed] = days_in(dated, dates, options, notes, utc=True, neighbours=table.columns)
    refuse_possible_periods(dated, dates, days[needed], options)
    # A bad date in a row that was left out stops nothing.
    others = [
        cell
        for cell, is_kept in zip(column.cells, kept.tolist(), strict=True)
        if cell is not None and not is_kept
    ]
    order = options.date_order or ("month" if "month first" in (notes.date_style or "") else "day")
    days[~kept & has_date] = read_days(others, order, utc=True, swap_stored=False, bad_day=0)[0]
    latest = np.zeros(numbers.max() + 1, np.int64)
    np.maximum.at(latest, numbers, days)
    last = min(int(days[needed].max()), chosen_days(options)[1] or STILL_OPEN)
    if undated:
        ids = table.column_for(Part.ID)
        names = listed(
            (printable(text_of(ids.cells[row]) if ids else "") or table.place(row) for row in undated), 3
        )
        notes.warn(f"Counted as found on {day_words(last)}, for want of a date: {names}.", NoticeKind.UNDATED)
    return np.where(days > 0, days, np.where(latest[numbers] > 0, latest[numbers], last))


def _latest(numbers: Groups, by_day: Groups, texts: Texts | None) -> Groups:
    """Return, by each defect's number, its last row that is not blank."""
    order = by_day if texts is None else by_day[np.argsort(texts[by_day] != BLANK, kind="stable")]
    rows = np.zeros(numbers.max() + 1, np.intp)
    rows[numbers[order]] = order
    return rows


def _first_days(numbers: Groups, days: Days, firsts: Groups) -> Days:
    first = np.zeros(numbers.max() + 1, np.int64)
    first[numbers[firsts]] = days[firsts]
    return first[numbers]


def _is_creation(table: Table) -> bool:
    return table.columns_for(Part.FOUND)[0].role in (Role.CREATED, Role.REPORTED)


def _warn_of_dates(
    table: Table, numbers: Groups, days: Days, firsts: Groups, kept: Mask, options: Options, notes: Notes
) -> None:
    (dates,), ids = table.columns_for(Part.FOUND), table.column_for(Part.ID)
    if ids and _is_creation(table) and (days != _first_days(numbers, days, firsts))[kept].any():
        notes.warn(
            f"Some rows with one ID have different dates in column {dates.name}. They were counted as one "
            f"defect; if they are not, make the IDs in column {ids.name} differ."
        )
    if not _is_creation(table) and not options.date_column:
        notes.warn(f"Column {dates.name} was taken to say when each defect was found.")
    firsts = firsts[kept[firsts]]
    gaps = np.diff(days[firsts])
    if len(gaps) >= 8 and gaps.max() > max(90, gaps.sum() / 2) and not any(chosen_days(options)):
        before, after = firsts[gaps.argmax() :][:2]
        notes.warn(
            f"Nothing was reported between {to_date(days[before])} ({table.place(before)}) and "
            f"{to_date(days[after])} ({table.place(after)}), which is most of the log. "
            f"Check those dates, or give {OPTION.start} and {OPTION.end}."
        )
