"""Which release each defect belongs to, and what choosing one leaves out."""

from collections import Counter
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bugcurve.days import day_words
from bugcurve.defects import STILL_OPEN, DefectList, Mask, Texts
from bugcurve.errors import OPTION, InputError, NoticeKind
from bugcurve.guesses import Effect, RowGuess, Sign
from bugcurve.options import Options
from bugcurve.reading.lists.filters import OPEN_DEFECT, OUTSIDE, Dropped, Groups, saying
from bugcurve.reading.result import Notes, chosen_days
from bugcurve.reading.roles.details import release_names
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table
from bugcurve.words import choose, exact, listed, quoted, release_key


class Doubts(NamedTuple):
    """Which defects pass the filters, and which are open or serious, or would be if a guess were wrong."""

    kept: Mask
    may_be_open: Mask
    may_be_serious: Mask


def releases_of(table: Table, numbers: Groups, firsts: Groups) -> Texts | None:
    """Return each defect's releases, from all its rows and from every repeat of the column."""
    columns = table.columns_for(Part.RELEASE)
    if not columns:
        return None
    spellings: dict[str, str] = {}
    by_defect: list[tuple[str, ...]] = [()] * (numbers.max() + 1)
    for column in columns:
        names = {
            cell: tuple(spellings.setdefault(release_key(name), name) for name in release_names(cell))
            for cell in dict.fromkeys(column.cells)
        }
        for number, cell in zip(numbers.tolist(), column.cells, strict=True):
            old = by_defect[number]
            by_defect[number] = tuple(dict.fromkeys(old + names[cell])) if old else names[cell]
    return np.fromiter(by_defect, object, len(by_defect))[numbers[firsts]]


def chosen_release(table: Table, defects: DefectList, typed: str, kept: Mask, notes: Notes) -> str:
    """Return the list's own name for a release, or refuse with those that it has."""
    if defects.releases is None:
        raise InputError(
            f"{OPTION.release}: no column holds versions. Export one, or name it with "
            f"{OPTION.release_column}."
        )
    counts: Counter[str] = Counter(name for names in defects.releases[kept].tolist() for name in names)
    if found := next((name for name in counts if release_key(name) == release_key(typed)), None):
        return found
    column = table.columns_for(Part.RELEASE)[0]
    with suppress(ValueError):
        if float(typed) in column.cells and (name := exact(float(typed))) in counts:
            notes.warn(
                f"The spreadsheet stored {typed} as the number {name}, so any release {name} is counted too. "
                "To tell them apart, use Update from export.",
                NoticeKind.RELEASE,
            )
            return name
    known = listed(quoted(name, 30) for name in reversed(counts)) or "nothing"
    raise InputError(
        f"{OPTION.release}: no defect has {quoted(typed)} in column {column.name}, which holds {known}. "
        "Choose one of those."
    )


def other_releases(
    table: Table, defects: DefectList, doubts: Doubts, options: Options, notes: Notes
) -> list[Dropped]:
    """Leave out other releases. A defect with no version can stay in only while it is, or may be, open."""
    name, may_be_open = notes.release or "", doubts.may_be_open
    ours, has_none = defects.in_release(name), defects.in_release(None)
    others, closed = ~ours & ~has_none, has_none & ~may_be_open
    still_open = others & defects.open_on(defects.last_day)
    first_find = int(defects.found[ours & doubts.kept].min())
    lately = closed & (defects.found >= first_find)
    what, claim = "left out for having no version", "they belong to another release"
    of_none = RowGuess("no-version", "", Effect.COUNT, lately, what, claim, noun="closed defect")
    what = f"in a release other than {quoted(name, 20)}"
    claim = "the defects of other releases do not affect this one"
    of_others = RowGuess("other-releases", "", Effect.COUNT, still_open, what, claim, noun=OPEN_DEFECT)
    perhaps_open, what = others & may_be_open & ~still_open, "in another release, and perhaps unfinished"
    of_doubtful = RowGuess("other-releases", "closed", Effect.COUNT, perhaps_open, what, claim)
    start = chosen_days(options)[0] or first_find
    first_days = {"all": 0, "none": STILL_OPEN, "since-start": start}
    is_wanted = defects.found >= choose(options.unversioned or "all", first_days, OPTION.unversioned)
    _note_rules(table, defects, has_none & may_be_open, is_wanted, notes)
    return [
        Dropped("of other releases", others, [of_others, of_doubtful]),
        Dropped("closed with no version", closed, [of_none]),
        _unversioned(defects, has_none & may_be_open & ~is_wanted, doubts),
    ]


def _unversioned(defects: DefectList, rows: Mask, doubts: Doubts) -> Dropped:
    """Leave out open defects that have no version, as the user chose, and list the serious ones."""

    def sign(row: int) -> Sign:
        rank = "" if defects.severity is None else f", ranked {quoted(defects.severity[row], 20)},"
        found = day_words(int(defects.found[row]))
        return Sign(
            f"was found on {found}{rank} and may be open. It is left out for having no version.", "version"
        )

    what, serious = "left out for having no version", rows & doubts.may_be_serious
    guess = RowGuess("unversioned", "", Effect.COUNT, serious, what, OUTSIDE, noun=OPEN_DEFECT, sign=sign)
    return Dropped("open with no version", rows, [guess])


def _note_rules(table: Table, defects: DefectList, unversioned: Mask, is_wanted: Mask, notes: Notes) -> None:
    """Note, for the recount, what is left out. `unversioned` marks those with no version that may be open."""
    first, *repeats = table.columns_for(Part.RELEASE)

    def has_any(text: str) -> bool:
        return bool(release_names(text))

    def is_ours(text: str) -> bool:
        return release_key(notes.release or "") in map(release_key, release_names(text))

    # No rule on one value can compare dates, so the rule follows the larger side, and the rest are set apart.
    are_kept = (unversioned & is_wanted).sum() >= (unversioned & ~is_wanted).sum()
    purpose = "It is closed, and has no version" if are_kept else "It has no version"
    notes.rules.leave_out += [
        ValueRule("It is in another release", first.number, lambda text: has_any(text) and not is_ours(text)),
        ValueRule(purpose, first.number, lambda text: not has_any(text), bool(are_kept)),
    ]
    if repeats:
        decides = (saying(repeats, is_ours) & ~saying([first], is_ours)) | (
            saying(repeats, has_any) & ~saying([first], has_any)
        )
        notes.rules.set_apart(table.rows, decides, f"Its release is in a repeat of column {first.name}")
    if defects.rows is None:
        return
    reason = f"It has no version, and was found {'before' if are_kept else 'since'} testing began"
    notes.rules.set_apart(defects.rows, unversioned & (is_wanted != are_kept), reason)
    if defects.closed is not None:
        doubtful = unversioned & is_wanted & (defects.closed != STILL_OPEN)
        notes.rules.set_apart(defects.rows, doubtful, "It has no version, and may not be finished")
