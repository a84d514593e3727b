"""Which defects count: the user's filters, and by default no duplicates and no other kinds of issue."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bugcurve.defects import Mask
from bugcurve.errors import OPTION, Answer, InputError
from bugcurve.guesses import Effect, RowGuess
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import OUTCOMES, RANKS, Role
from bugcurve.reading.cells.standing import is_duplicate, state_of
from bugcurve.reading.cells.vocabulary import phrase_of, plain
from bugcurve.reading.result import Notes
from bugcurve.reading.roles.details import LIST_MARKS
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.questions import ask
from bugcurve.reading.tables.table import Column, Table, text_of
from bugcurve.words import counted, listed, quoted, release_key

Groups = NDArray[np.intp]

OPEN_DEFECT, OUTSIDE = "open defect", "the release is not affected"
DUPLICATES = "duplicates"
_TRACKED = "each is tracked by another defect"
_CONDITION = re.compile(r"(.+?)(!?=)(.*)", re.DOTALL)
_PULL_REQUEST = re.compile(r"/(?:pulls?|merge_requests|pull-requests)/(\d+)/?$")


class Dropped(NamedTuple):
    """Rows that are left out for one reason, and the guesses that this takes."""

    reason: str
    rows: Mask
    guesses: Sequence[RowGuess] = ()


def wanted_rows(table: Table, options: Options, notes: Notes) -> Mask:
    return kept_rows(dropped_rows(table, options, notes, np.arange(len(table.rows))), len(table.rows))


def kept_rows(dropped: Sequence[Dropped], size: int) -> Mask:
    return np.asarray(~np.any([np.zeros(size, bool), *(each.rows for each in dropped)], axis=0))


def dropped_rows(table: Table, options: Options, notes: Notes, defect: Groups) -> list[Dropped]:
    """Say which rows are left out. Rows with one number in `defect` are one defect, and go together."""
    kept, dropped = np.ones(len(table.rows), bool), []

    def on_any_row(mask: Mask) -> Mask:
        return np.asarray(np.bincount(defect, mask)[defect] > 0)

    def drop(mask: Mask, reason: str, *guesses: RowGuess) -> None:
        notes.leave_out(reason, int((kept & mask).sum()))
        kept[mask] = False
        dropped.append(Dropped(reason, mask, [each._replace(rows=on_any_row(each.rows)) for each in guesses]))

    asked: set[Column] = set()
    for columns, operator, values in _conditions(table, options.where):
        matched = on_any_row(_matching(columns, operator, values, notes))
        rows, heading = matched if operator == "!=" else ~matched, columns[0].heading or columns[0].title
        what = f"left out by the filter {quoted(heading + operator + ' or '.join(values), 50)}"
        purpose = f"The filter on {quoted(heading, 30)} leaves it out"
        _note_rule(table, notes, purpose, columns, _matches_any(values), keeps=operator == "=")
        drop(rows, "not matching the filter", _left_out("filter", heading, rows, what, OUTSIDE))
        if operator == "=":
            asked.update(columns)
    if not options.keep_all:
        outcomes = [column for column in table.having(*OUTCOMES, Role.LABELS) if column not in asked]
        if (rows := on_any_row(_duplicates(table, outcomes, notes))).any():
            drop(rows, DUPLICATES, _left_out("duplicates", "", rows, "left out as a duplicate", _TRACKED))
        for column, unwanted in _other_issues(table, kept, asked, notes):
            reason = f"not defects ({_tally(column, unwanted & kept)})"
            drop(on_any_row(unwanted), reason, *_doubtful_types(table, column, unwanted))
        _warn_of_rejected([*outcomes, *table.having(Role.TYPE)], kept, notes)
    if not kept.any():
        reasons = listed(f"{rows:,} {reason}" for reason, rows in notes.left_out.items())
        raise table.error(
            f"every row was left out: {reasons}. Change {OPTION.where}, or give {OPTION.keep_all}."
        )
    # No guess brings back a story or a task that a filter left out.
    others = (_surely_others(table, column) & ~kept for column in type_columns(table)[:1])
    return dropped + [Dropped("not defects", rows) for rows in others]


def _note_rule(
    table: Table,
    notes: Notes,
    purpose: str,
    columns: Sequence[Column],
    says: Callable[[str], bool],
    *,
    keeps: bool = False,
) -> None:
    """Note that a row is left out if any of the columns says something or, with `keeps`, if none does."""
    first, *repeats = columns
    notes.rules.leave_out.append(ValueRule(purpose, first.number, lambda text: says(text) != keeps))
    if repeats:
        decides = saying(repeats, says) & ~saying([first], says)
        notes.rules.set_apart(
            table.rows, decides, f"A repeat of column {first.name} decides whether it counts"
        )


def filter_columns(table: Table, options: Options) -> list[Column]:
    """Return the columns that can decide which rows are defects."""
    kinds = (Role.ISSUE_TYPE, Role.TYPE, Role.CATEGORY, Role.LABELS, Role.PULL_REQUEST, Role.ADDRESS)
    named = [column for columns, _, _ in _conditions(table, options.where) for column in columns]
    return [*named, *table.having(*OUTCOMES, *kinds, Role.PROJECT)]


def _left_out(kind: str, value: str, rows: Mask, what: str, claim: str) -> RowGuess:
    return RowGuess(kind, value, Effect.COUNT, rows, what, claim, noun=OPEN_DEFECT)


def _duplicates(table: Table, outcomes: Sequence[Column], notes: Notes) -> Mask:
    """Mark the duplicates. A defect in an open state is not one because of its old resolution."""
    rows, states = np.zeros(len(table.rows), bool), table.columns_for(Part.STATE)
    is_open = saying(states, lambda text: state_of(text) is False) if states else rows.copy()
    for column in outcomes:
        says = _has_duplicate_label if column.role is Role.LABELS else is_duplicate
        _note_rule(table, notes, "It is a duplicate", [column], says)
        marked = saying([column], says)
        if column.role is not Role.LABELS:
            notes.rules.set_apart(table.rows, marked & is_open, "It is marked as a duplicate, but is open")
            marked &= ~is_open
        rows |= marked
    return rows


def _is_surely_other(text: str) -> bool:
    """Whether the whole of a type, or of one of several labels, is known not to be a defect."""
    return any(
        words.OTHER_ISSUE_TYPE.match_whole(phrase, words.BESIDE_TYPE) and not words.UNSURE_TYPE.within(phrase)
        for phrase in map(phrase_of, LIST_MARKS.split(text))
    )


def _surely_others(table: Table, column: Column) -> Mask:
    """Mark the rows whose type is surely not a defect's. A task that is labelled as a bug may be one."""
    if column.role is Role.TYPE and not saying([column], names_a_defect).any():
        # With no bugs among them, the types may sort the defects themselves.
        return np.zeros(len(column.cells), bool)
    rows = saying([column], _is_surely_other)
    labels = [each for each in table.having(Role.LABELS) if each is not column]
    return rows & ~saying(labels, names_a_defect) if labels else rows


def _doubtful_types(table: Table, column: Column, unwanted: Mask) -> Iterator[RowGuess]:
    if column.role in (Role.PULL_REQUEST, Role.ADDRESS):
        return
    doubtful = unwanted & ~_surely_others(table, column)
    for text in dict.fromkeys(text_of(column.cells[row]) for row in np.flatnonzero(doubtful).tolist()):
        rows, name = doubtful & saying([column], text.__eq__), quoted(text, 30)
        claim = f"{name} never marks a defect here"
        yield RowGuess("type", text, Effect.COUNT, rows, f"left out as {name}", claim, True, "row")


def type_columns(table: Table) -> list[Column]:
    return table.having(Role.ISSUE_TYPE) or table.having(Role.TYPE) or _categories_of_issue(table)


def _conditions(table: Table, where: Sequence[str]) -> Iterator[tuple[tuple[Column, ...], str, list[str]]]:
    values: dict[tuple[tuple[Column, ...], str], list[str]] = {}
    for condition in where:
        parts = _CONDITION.fullmatch(condition)
        if parts is None:
            raise InputError(
                f"{OPTION.where}: {quoted(condition)} has no value. Write it like Priority=High."
            )
        values.setdefault((tuple(table.named(parts[1], OPTION.where)), parts[2]), []).append(parts[3])
    return ((columns, operator, wanted) for (columns, operator), wanted in values.items())


def saying(columns: Sequence[Column], says: Callable[[str], bool]) -> Mask:
    """Mark the rows that say something in any of the columns. Each distinct text is looked at once."""
    found = np.zeros(len(columns[0].cells), bool)
    for column in columns:
        saying = {cell for cell in set(column.cells) if says(text_of(cell))}
        found |= np.fromiter(map(saying.__contains__, column.cells), bool)
    return found


def _matches_any(values: Sequence[str]) -> Callable[[str], bool]:
    """Return a test of whether a cell has one of some values. A cell may list several, as labels do."""
    wanted = {release_key(plain(value)) for value in values}
    return lambda text: not wanted.isdisjoint(map(release_key, (plain(text), *LIST_MARKS.split(plain(text)))))


def _matching(columns: Sequence[Column], operator: str, values: list[str], notes: Notes) -> Mask:
    """Match any of the values in any of the columns, and warn of a value that no row has."""
    found = [saying(columns, _matches_any([value])) for value in values]
    present = Counter(text_of(cell) for column in columns for cell in column.cells if cell is not None)
    known = listed(quoted(text, 30) for text, _ in present.most_common()) or "nothing"
    for value, mask in zip(values, found, strict=True):
        if not mask.any():
            problem = (
                f"{OPTION.where}: no row has {quoted(value)} in column {columns[0].name}, which holds "
                f"{known}."
            )
            if operator == "=" and not np.any(found):
                raise InputError(problem)
            notes.warn(problem)
    return np.asarray(np.any(found, axis=0))


def names_a_defect(text: str) -> bool:
    return words.DEFECT_TYPE.within(phrase_of(text))


def _is_other(text: str) -> bool:
    return words.OTHER_TYPE.within(phrase_of(text)) and not names_a_defect(text)


def _has_duplicate_label(text: str) -> bool:
    """Match "duplicate" and "status: duplicate", but not a label such as "duplicate-payments"."""
    return any(words.DUPLICATE.match_whole(phrase_of(label)) for label in re.split(r"[,;|:/]", text))


def _other_issues(
    table: Table, kept: Mask, asked: set[Column], notes: Notes
) -> Iterator[tuple[Column, Mask]]:
    """Yield the rows that are not defects, with the column that says so. The caller updates `kept`."""

    def by_value(column: Column, says: Callable[[str], bool]) -> tuple[Column, Mask]:
        _note_rule(table, notes, "It is not a defect", [column], says)
        return column, saying([column], says)

    for column in table.having(Role.PULL_REQUEST):
        if column not in asked:
            yield by_value(column, lambda text: plain(text) not in ("", "false", "0", "no", "none"))
    for column in table.having(Role.ADDRESS):
        if column not in asked:
            rows = _pull_requests(column, table.column_for(Part.ID))
            notes.rules.set_apart(table.rows, rows, "Its address is that of a pull request")
            yield column, rows
    for column in table.having(*RANKS):
        if column not in asked:
            yield by_value(column, _is_other)
    types = type_columns(table)
    labels = table.having(Role.LABELS)
    if asked.intersection(types):
        return
    if types:
        defects = saying(types[:1], names_a_defect)
        if types[0].role is not Role.ISSUE_TYPE:
            # A plain "Type" may sort the defects themselves: logic, interface, crash.
            _, others = by_value(types[0], _is_other)
        elif defects.any():
            _, others = by_value(types[0], lambda text: bool(text) and not names_a_defect(text))
        else:
            _, others = by_value(types[0], lambda text: words.OTHER_ISSUE_TYPE.within(phrase_of(text)))
            if (others & kept).any() and not (labels and saying(labels, names_a_defect).any()):
                raise _no_bugs(table, types[0], kept, others)
        yield types[0], others
        doubtful = kept & ~defects
        if doubtful.any() and (others.any() or types[0].role is Role.ISSUE_TYPE):
            notes.warn(
                f"These types were counted as defects: {_tally(types[0], doubtful)}. Use {OPTION.where} to "
                "choose."
            )
    if labels and not asked.intersection(labels):
        # A row's type outranks its labels, which still sort the rows that have none.
        is_typed = saying(types[:1], bool) if types and defects.any() else np.zeros(len(kept), bool)
        yield from _others_by_label(table, labels, is_typed, kept, notes)


def _others_by_label(
    table: Table, labels: list[Column], is_typed: Mask, kept: Mask, notes: Notes
) -> Iterator[tuple[Column, Mask]]:
    defects = saying(labels, names_a_defect)
    if is_typed.all() or not defects.any():
        return
    marked = saying(labels, _is_other)
    others = marked & ~defects & ~is_typed
    if (marked & is_typed).sum() > others.sum():
        notes.rules.set_apart(
            table.rows, others, "It has no type, so its labels decide whether it is a defect"
        )
    else:
        _note_rule(table, notes, "It is not a defect", labels[:1], _is_other)
        notes.rules.set_apart(table.rows, marked & is_typed, "Its type outranks its labels")
        if labels[1:]:
            speak = saying(labels[1:], lambda text: _is_other(text) or names_a_defect(text))
            reason = f"A repeat of column {labels[0].name} decides whether it is a defect"
            notes.rules.set_apart(table.rows, speak & marked, reason)
    yield labels[0], others
    if unlabelled := int((kept & ~defects & ~is_typed).sum()):
        notes.warn(
            f"{counted(unlabelled, 'issue')} without a bug label counted too. "
            f"To count only those with one, use {OPTION.where} on column {labels[0].name}."
        )


def _pull_requests(addresses: Column, ids: Column | None) -> Mask:
    """A defect's row may link to the request that fixed it, but that has another number."""
    found = (_PULL_REQUEST.search(text_of(cell)) for cell in addresses.cells)
    numbers = (
        [None] * len(addresses.cells) if ids is None else [text_of(cell).lstrip("#") for cell in ids.cells]
    )
    is_own = ids is None or addresses.heading.lower().endswith("url")
    return np.array(
        [bool(match and (is_own or match[1] == number)) for match, number in zip(found, numbers, strict=True)]
    )


def _no_bugs(table: Table, types: Column, kept: Mask, others: Mask) -> InputError:
    names = Counter(text_of(types.cells[index]) for index in np.flatnonzero(kept & ~others).tolist())
    refusal = table.error(
        f"no row is a bug: column {types.name} has only {_tally(types, kept)}. Export the bugs. If one of "
        f"these types is your word for a defect, name it with {OPTION.where}; or give {OPTION.keep_all}."
    )
    answers = [
        Answer(f"Type {quoted(name)}", counted(rows, "row"), {"where": (f"{types.heading}={name}",)})
        for name, rows in names.most_common(8)
    ]
    return ask(
        refusal,
        "No row has the type Bug. Which rows are defects?",
        [*answers, Answer("All of them", _tally(types, kept), {"keep_all": True})],
    )


def _categories_of_issue(table: Table) -> list[Column]:
    """A category is most often a component or a cause. With "Bug" among them, it is the kind of issue."""
    return [
        column
        for column in table.having(Role.CATEGORY)
        if saying([column], lambda text: words.PLAIN_DEFECT.match_whole(phrase_of(text))).any()
    ]


def _tally(column: Column, rows: Mask) -> str:
    if column.role in (Role.PULL_REQUEST, Role.ADDRESS):
        return "pull requests"
    names = Counter(text_of(column.cells[index]) for index in np.flatnonzero(rows).tolist())
    return listed((quoted(name, 24) for name, _ in names.most_common()), 4)


def _warn_of_rejected(outcomes: Sequence[Column], kept: Mask, notes: Notes) -> None:
    for column in outcomes:
        rejected = kept & saying([column], lambda text: words.NOT_A_DEFECT.within(phrase_of(text)))
        if rejected.any():
            notes.warn(
                f"{counted(rejected.sum(), 'row')} marked {_tally(column, rejected)} counted as defects. "
                f"To leave one kind out, use {OPTION.where} on column {column.name}."
            )
