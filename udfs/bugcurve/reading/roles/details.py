"""A list's further columns: those that only their values explain, and the release, title and owner."""

import re

from bugcurve.errors import OPTION
from bugcurve.options import NO_COLUMN, Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import RANKS, Role
from bugcurve.reading.cells.standing import is_finished, is_level, seriousness_of, state_of
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.tables.parts import BY_CHOICE, Part
from bugcurve.reading.tables.table import Column, Table, holds_serials, is_value, text_of
from bugcurve.words import release_key

LIST_MARKS = re.compile(r"[,;|\n]")
_MOST_WORDS, _LONGEST_WORD = 15, 40
_MOST_STATUSES, _MOST_COMPARED = 8, 100
_NEVER_STATUS = (Role.COMPONENT, Role.PROJECT, Role.LABELS, Role.TITLE, Role.ADDRESS, Role.PULL_REQUEST)
_STATUS_PARTS = (Part.STATE, Part.STATE_CATEGORY, Part.OTHER_STATE, Part.OTHER_RANK, Part.UNEXPLAINED)
_FREE_ROLES = (Role.UNKNOWN, Role.LATER_DATE, Role.OTHER_MEASURE, Role.COUNT, Role.REPORTED, Role.CATEGORY)


def _words_in(column: Column) -> list[str]:
    """Return the cells of a column that has no part yet, if they are a few short values that repeat."""
    if column.role not in _FREE_ROLES or column.assignments:
        return []
    texts = [text_of(cell) for cell in column.sample]
    is_few = len(set(texts)) <= min(_MOST_WORDS, max(len(texts) / 2, 3))
    return texts if is_few and not column.holds_dates and all(len(t) <= _LONGEST_WORD for t in texts) else []


def holds_states(column: Column) -> bool:
    texts, is_named = _words_in(column), words.STATE.within(phrase_of(column.heading))
    known = sum(state_of(text) is not None for text in texts)
    return known > len(texts) * (0.5 if is_named else 0.8) and (is_named or any(map(is_finished, texts)))


def holds_levels(column: Column) -> bool:
    """Whether the values rank defects. High, medium and low could be a cost, so they need the heading too."""
    texts = _words_in(column)
    is_named = (words.SEVERITY | words.PRIORITY).within(phrase_of(column.heading))
    levels = [text for text in texts if is_level(text) and (is_named or len(text) > 1)]
    is_telling = any(
        words.LEVEL.within(phrase_of(t)) and (seriousness_of(t) or t[-1].isdigit()) for t in levels
    )
    return len(levels) > 0.8 * len(texts) and (is_named or is_telling)


def assign_details(table: Table, options: Options) -> Table:
    def headed(names: words.Words) -> list[Column]:
        return [c for c in table.columns if c.sample and names.match_whole(phrase_of(c.heading), words.ITEM)]

    table = table.assign(Part.TITLE, (table.having(Role.TITLE) or headed(words.NAME))[:1])
    table = table.assign(Part.OWNER, headed(words.OWNER)[:1])
    if options.release_column is None:
        table = table.assign(Part.RELEASE, _release_columns(table, options.release))
    elif options.release_column.casefold() != NO_COLUMN:
        table = table.assign(
            Part.RELEASE, table.named(options.release_column, OPTION.release_column), BY_CHOICE
        )
    outcomes = table.having(Role.STATE, Role.RESOLUTION) + [
        c for c in table.columns if holds_states(c) or is_retest(c)
    ]
    table = table.assign(Part.OTHER_STATE, [column for column in outcomes if not column.assignments])
    ranks = table.having(*RANKS) + [c for c in table.columns if holds_levels(c) or _marks_serious(c)]
    chosen = [column.number for column in table.columns_for(Part.SEVERITY)]
    table = table.assign(Part.OTHER_RANK, [column for column in ranks if column.number not in chosen])
    has_state = options.state_column or table.columns_for(Part.STATE) or table.columns_for(Part.CLOSING_DATE)
    if not (has_state and (chosen or options.severity_column)):
        unexplained = [c for c in table.columns if c.role is not Role.CATEGORY and len(set(_words_in(c))) > 1]
        unexplained = [c for c in unexplained if not words.PERSON.within(phrase_of(c.heading))]
        table = table.assign(Part.UNEXPLAINED, unexplained)
    return _assign_compared(table)


def _assign_compared(table: Table) -> Table:
    """Give their parts to the columns in which one defect may stand out."""

    def headed(names: words.Words) -> list[Column]:
        free = (column for column in table.columns if column.sample and not column.assignments)
        return [column for column in free if names.within(phrase_of(column.heading))]

    dates = [column for column in headed(words.REOPENED) if column.holds_dates or holds_serials(column)]
    table = table.assign(Part.REOPENING_DATE, dates)
    links = [c for c in headed(words.DUPLICATE | words.LINK) if c.role is not Role.ADDRESS]
    table = table.assign(Part.LINK, [c for c in links if any(map(str.isdigit, text_of(c.sample[0])))])
    # With no components, the categories stand for them.
    groups = [] if table.having(Role.COMPONENT) else table.having(Role.CATEGORY)[:1]
    compared = [column for column in table.columns if column not in groups and _is_like_a_status(column)]
    return table.assign(Part.COMPARED, compared[:_MOST_COMPARED])


def _is_like_a_status(column: Column) -> bool:
    """Whether a column has a few short values that are not numbers, people, components or versions."""
    parts = {each.part for each in column.assignments}
    if Part.STATE in parts:
        return True
    if column.role in _NEVER_STATUS or not column.heading or not parts.issubset(_STATUS_PARTS):
        return False
    if words.PERSON.within(phrase_of(column.heading)) or kind_of_release(column.heading) is not None:
        return False
    cells = set(column.cells)
    values = cells - {None}
    return (
        len(cells) > 1
        and len(values) <= _MOST_STATUSES
        and all(len(text_of(cell)) <= _LONGEST_WORD for cell in values)
        and 2 * sum(map(is_value, values)) <= len(values)
    )


def is_retest(column: Column) -> bool:
    """Whether a column such as "QA status" says of some defect that its fix failed."""
    if not words.RETEST.within(phrase_of(column.heading)):
        return False
    texts = {text_of(cell) for cell in set(column.cells)}
    return len(texts) <= _MOST_WORDS and any(words.FAILED.match_whole(phrase_of(text)) for text in texts)


def _marks_serious(column: Column) -> bool:
    """Whether a column is a tick box such as "Release blocker?"."""
    ticks = any(words.YES.match_whole(phrase_of(text)) for text in set(_words_in(column)))
    return ticks and words.SERIOUS.within(phrase_of(column.heading))


def kind_of_release(heading: str) -> int | None:
    """Rank a heading: 0 for the version found in, 1 for the fix version, 2 for a milestone or iteration."""
    phrase = phrase_of(heading)
    if words.VERSION.match_whole(phrase, words.FOUND_IN) or phrase == "found in":
        return 0
    if words.VERSION.match_whole(phrase, words.FIXED, words.PLANNED):
        return 1
    return 2 if words.MILESTONE.match_whole(phrase, words.PLANNED) else None


def _release_columns(table: Table, release: str | None) -> list[Column]:
    """Choose among the kinds, passing over one that a team hardly fills in. Exports repeat such a column."""
    by_heading: dict[str, list[Column]] = {}
    for column in table.columns:
        if column.sample and not column.assignments and kind_of_release(column.heading) is not None:
            by_heading.setdefault(column.heading, []).append(column)

    def objections(heading: str) -> tuple[bool, bool, int | None]:
        cells = by_heading[heading][0].cells
        names = {cell: release_names(cell) for cell in set(cells)}
        keys = {release_key(name) for each in names.values() for name in each}
        is_sparse = 4 * sum(bool(names[cell]) for cell in cells) < len(cells)
        return bool(release and release_key(release) not in keys), is_sparse, kind_of_release(heading)

    return by_heading[min(by_heading, key=objections)] if by_heading else []


def release_names(cell: float | str | None) -> list[str]:
    """Split a cell that lists versions. Bugzilla writes "---" or "unspecified" for none."""
    names = {name.strip(): phrase_of(name) for name in LIST_MARKS.split(text_of(cell))}
    return [
        n
        for n, phrase in names.items()
        if phrase not in ("", "unspecified") and not words.MISSING.match_whole(phrase)
    ]
