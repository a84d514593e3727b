"""Giving each column of a list of defects its part."""

import re

import numpy as np

from bugcurve.days import FIRST_SERIAL, LAST_SERIAL
from bugcurve.errors import OPTION, Answer
from bugcurve.log import LogRowError
from bugcurve.options import NO_COLUMN, Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.dates import is_date, read_days
from bugcurve.reading.cells.headings import DATES, Role
from bugcurve.reading.cells.standing import ranking_label, state_of
from bugcurve.reading.cells.vocabulary import DEFECT, phrase_of
from bugcurve.reading.roles.details import assign_details, holds_levels, holds_states
from bugcurve.reading.roles.row_kind import id_column
from bugcurve.reading.tables.parts import BY_CHOICE, BY_HEADING, BY_VALUES, Part
from bugcurve.reading.tables.questions import ask, ask_column
from bugcurve.reading.tables.table import Column, Table, holds_serials, is_dated, text_of
from bugcurve.words import listed, quoted

NO_DATES = (
    "no column holds the dates of these defects. Export them with their creation date: in the tracker, add "
    "the column Created to the list, or export all fields."
)
_FEW_ROWS = 8


def assign_list_columns(table: Table, options: Options) -> Table:
    _refuse_test_cases(table, options)
    table = table.assign(Part.ID, [id_column(table)])
    for part, name, flag, find in (
        (Part.FOUND, options.date_column, OPTION.date_column, _found),
        (Part.CLOSING_DATE, options.closed_column, OPTION.closed_column, _closing_dates),
        (Part.STATE, options.state_column, OPTION.state_column, _state),
        (Part.SEVERITY, options.severity_column, OPTION.severity_column, _severity),
    ):
        if name is None:
            table = table.assign(part, *find(table))
        elif name.casefold() != NO_COLUMN or part is Part.FOUND:
            table = table.assign(part, [table.chosen(name, flag)], BY_CHOICE)
    if options.state_column is None:
        table = table.assign(Part.STATE_CATEGORY, table.having(Role.STATE_CATEGORY)[:1])
    table = assign_details(table, options)
    if options.by is not None:
        return table.assign(Part.GROUP, table.named(options.by, OPTION.by)[:1], BY_CHOICE)
    return table.assign(Part.GROUP, (table.having(Role.COMPONENT) or table.having(Role.CATEGORY))[:1])


def _found(table: Table) -> tuple[list[Column], str]:
    headed = [[column for column in table.having(role) if is_dated(column)] for role in DATES]
    headed.insert(1, table.having(Role.CREATED) if _created_but_unreadable(table) else [])
    dated = [column for column in table.columns if column.holds_dates or is_dated(column)]
    unknown = [
        column for column in table.columns if column.holds_dates and column.role is not Role.LATER_DATE
    ]
    found = next(filter(None, headed), None) or unknown
    # Jira has "Created", and may have a custom field such as "Date created in old system" too.
    shortest = min((len(phrase_of(column.heading)) for column in found), default=0)
    if found and found[0].role is Role.CREATED:
        found = [column for column in found if len(phrase_of(column.heading)) <= shortest + 5]
    if found and all(_same_days(column, found[0]) for column in found):
        # One whose order of day and month is plain needs no question.
        found = sorted(found, key=lambda column: not _days(column, None)) if found[1:] else found
        if any(headed):
            return found[:1], BY_HEADING
        if not _is_out_of_step_with_ids(table, found[0]):
            return found[:1], "no other dates could be the creation date"
    if not dated:
        raise table.error(NO_DATES)
    names = listed(column.name for column in found or dated)
    if found:
        problem = f"it is not clear which dates say when each defect was found: there is {names}."
    else:
        problem = f"the only dates are in {names}, and those are not when each defect was found."
    refusal = table.error(f"{problem} Export the creation date, or name a column with {OPTION.date_column}.")
    # A date of last change is not offered: it would be chosen, and it makes old defects look new.
    raise ask_column(refusal, "date", found)


def _days(column: Column, order: str | None, *, utc: bool = False) -> list[int]:
    """Return the days in a column's filled cells, or none if they cannot be read in that order."""
    try:
        return read_days([cell for cell in column.cells if cell is not None], order, utc=utc)[0]
    except LogRowError:
        return []


def _same_days(one: Column, other: Column) -> bool:
    """Whether two columns give the same day in every row, however they write it."""
    return one.cells == other.cells or any(
        (days := _days(one, order, utc=utc)) and days == _days(other, order, utc=utc)
        for order in ("day", "month")
        for utc in (False, True)
    )


def _is_out_of_step_with_ids(table: Table, dates: Column) -> bool:
    """A tracker numbers its issues as they are created, so dates in another order are of something else."""
    ids = table.column_for(Part.ID)
    if ids is None or not table.having(Role.ISSUE_TYPE):
        return False
    keys = [re.fullmatch(r"(\D*)(\d{1,18})", text_of(cell)) for cell in ids.cells]
    rows = sorted(
        (key[1], int(key[2]), cell)
        for key, cell in zip(keys, dates.cells, strict=True)
        if key and isinstance(cell, str)
    )
    try:
        steps = np.diff(read_days([cell for *_, cell in rows], None)[0])
    except LogRowError:
        return False
    return len(rows) >= _FEW_ROWS and bool(np.mean(steps < 0) > 0.25)


def _created_but_unreadable(table: Table) -> bool:
    """Whether to refuse the creation dates by row, where falling back on other dates would be wrong."""
    return any(
        any(map(str.isdigit, text_of(column.sample[0]))) and "by" not in phrase_of(column.heading).split()
        for column in table.having(Role.CREATED)
    )


def _says_closing(column: Column) -> bool:
    """A "Target fix date" is a hope, and "Last changed" or "Resolved by" something else."""
    phrase = phrase_of(column.heading)
    is_other = (words.PLANNED | words.DUE | words.OTHER_TIME | words.STARTING).within(phrase) or (
        words.VERSION.within(phrase) and not words.DATE.within(phrase)
    )
    return words.CLOSING.within(phrase) and not is_other and not column.assignments


def _closing_dates(table: Table) -> tuple[list[Column], str]:
    def is_waiting(column: Column) -> bool:
        phrase = phrase_of(column.heading)
        return (
            not column.sample
            and column.role is Role.LATER_DATE
            and words.CLOSING.match_whole(phrase, words.DATE)
        )

    def has_dates(column: Column) -> bool:
        is_serial = column.role is Role.LATER_DATE and (
            holds_serials(column)
            or any(isinstance(cell, float) and FIRST_SERIAL <= cell < LAST_SERIAL for cell in column.sample)
        )
        return (
            is_serial
            or column.holds_dates
            or (column.role is Role.LATER_DATE and any(is_date(text_of(c)) for c in column.sample))
        )

    found = [
        column
        for column in table.columns
        if _says_closing(column) and (has_dates(column) or is_waiting(column))
    ]
    found.sort(key=lambda column: (not column.sample, not words.CLOSED.within(phrase_of(column.heading))))
    return [column for column in found if column.sample] or found[:1], BY_HEADING


def _state(table: Table) -> tuple[list[Column], str]:
    def known_share(column: Column) -> float:
        return sum(state_of(text_of(cell)) is not None for cell in column.sample) / len(column.sample)

    def is_tick_box(column: Column) -> bool:
        return bool(column.sample) and all(
            (words.YES | words.NO).match_whole(phrase_of(text_of(c))) for c in column.sample
        )

    # "State" may be part of an address, and "Status" a test's result.
    if states := table.having(Role.STATE):
        return [max(states, key=lambda column: known_share(column) >= 0.5)], BY_HEADING
    if ticks := [column for column in table.columns if _says_closing(column) and is_tick_box(column)]:
        return ticks[-1:], "it says yes or no"
    if spoken := [column for column in table.columns if holds_states(column)]:
        return [max(spoken, key=lambda column: words.STATE.within(phrase_of(column.heading)))], BY_VALUES
    if table.column_for(Part.CLOSING_DATE):
        return [], ""
    others = [
        column for column in table.having(Role.STATE_CATEGORY, Role.RESOLUTION) if known_share(column) >= 0.5
    ]
    return others[:1], "there is no column of states"


def _severity(table: Table) -> tuple[list[Column], str]:
    def is_used(column: Column) -> bool:
        """Trackers export fields that a team never fills in, and "Impact" may be prose."""
        is_prose = (
            len(set(column.sample)) > 20
            or sum(len(text_of(c)) > 30 for c in column.sample) > len(column.sample) / 2
        )
        return 2 * column.cells.count(None) <= len(column.cells) and not is_prose

    ranks = [*table.having(Role.SEVERITY), *table.having(Role.PRIORITY)]
    if ranks:
        return [max(ranks, key=is_used)], BY_HEADING
    if spoken := [column for column in table.columns if holds_levels(column)]:
        return spoken[:1], BY_VALUES
    labels = table.having(Role.LABELS)
    ranked = any(ranking_label(text_of(cell)) for column in labels for cell in set(column.cells))
    return labels if ranked else [], "some labels rank the defects"


def _describes_defects(table: Table) -> bool:
    """Whether the rows have what a defect has. A test run has a severity only where it failed."""
    ids = [c for c in table.having(Role.DEFECT_ID) if not words.TESTS.within(phrase_of(c.heading))]
    always = [c for c in (*table.having(Role.SEVERITY), *ids) if 10 * c.cells.count(None) < len(c.cells)]
    return bool(always or table.having(Role.RESOLUTION) or any(c.sample for c in _closing_dates(table)[0]))


def _is_retest_of_defects(table: Table, results: Column) -> bool:
    """Whether passes and failures are about fixes, in a list that says elsewhere which defects are open."""
    states = [c for c in (*_state(table)[0], *table.having(Role.STATE)) if c is not results]
    is_stated = any(state_of(text_of(cell)) for column in states for cell in column.sample)
    is_retest = "retest" in phrase_of(results.heading).replace(" ", "")
    has_closings = results.role is not Role.STATE and bool(_closing_dates(table)[0])
    return (is_stated or has_closings) and (is_retest or _describes_defects(table))


def _refuse_test_cases(table: Table, options: Options) -> None:
    if options.where or options.keep_all or table.having(Role.ISSUE_TYPE):
        return
    keep_all = [Answer("Yes, count every row", "", {"keep_all": True})]
    for column in table.columns:
        results = {text_of(cell).casefold().removesuffix("ed"): text_of(cell) for cell in column.sample}
        if "pass" not in results or _is_retest_of_defects(table, column):
            continue
        if "fail" in results:
            refusal = table.error(
                f"column {column.name} has passes as well as failures, so these may be test runs. Choose the "
                f"failures with {OPTION.where}, or count every row with {OPTION.keep_all}."
            )
            failed = Answer(
                "No, only the rows that failed",
                column.shown,
                {"where": (f"{column.heading or column.number}={results['fail']}",)},
            )
            raise ask(refusal, "Is each row a defect?", [failed, *keep_all])
        is_outcome = all(words.TEST_OUTCOME.match_whole(phrase_of(text)) for text in results.values())
        if is_outcome and column.role is Role.STATE and not (options.closed or _describes_defects(table)):
            refusal = table.error(
                f"column {column.name} holds {listed(map(quoted, results.values()), 3)}, so these seem to be "
                f"test results. Export the defects from your tracker. If these are defects, give "
                f"{OPTION.keep_all}."
            )
            raise ask(refusal, "These look like test results. Is each row a defect all the same?", keep_all)
    marks = [column for column in table.columns if words.TEST_CASE.match_whole(phrase_of(column.heading))]
    headings = [phrase_of(column.heading) for column in table.columns]
    if marks and not table.having(Role.SEVERITY, Role.RESOLUTION) and not any(map(DEFECT.within, headings)):
        refusal = table.error(
            f"column {marks[0].name} suggests that each row is a test case, not a defect. Export the defects "
            f"from your tracker. If these are defects, give {OPTION.keep_all}."
        )
        raise ask(refusal, "These look like test cases. Is each row a defect all the same?", keep_all)
