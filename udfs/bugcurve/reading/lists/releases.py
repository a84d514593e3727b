"""Which release each defect belongs to, and what choosing one leaves out."""

from collections import Counter
from contextlib import suppress

import numpy as np

from bugcurve.defects import STILL_OPEN, DefectList, Mask, Texts
from bugcurve.errors import OPTION, InputError, NoticeKind
from bugcurve.guesses import Effect, RowGuess
from bugcurve.reading.lists.filters import OPEN_DEFECT, OUTSIDE, Dropped, Groups, saying
from bugcurve.reading.result import Notes
from bugcurve.reading.roles.details import release_names
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table
from bugcurve.words import exact, listed, quoted, release_key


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


def other_releases(defects: DefectList, name: str, may_be_open: Mask, kept: Mask) -> list[Dropped]:
    """Leave out other releases. A defect with no version stays in while it is, or may be, open."""
    ours, has_none = defects.in_release(name), defects.in_release(None)
    others, closed = ~ours & ~has_none, has_none & ~may_be_open
    still_open = others & defects.open_on(defects.last_day)
    lately = closed & (defects.found >= defects.found[ours & kept].min())
    what, claim = "left out for having no version", "they belong to another release"
    of_others = RowGuess(
        "other-releases", "", Effect.COUNT, still_open, "in another release", OUTSIDE, noun=OPEN_DEFECT
    )
    perhaps_open = others & may_be_open & ~still_open
    of_doubtful = RowGuess(
        "other-releases",
        "closed",
        Effect.COUNT,
        perhaps_open,
        "in another release, and perhaps unfinished",
        OUTSIDE,
    )
    of_none = RowGuess("no-version", "", Effect.COUNT, lately, what, claim, noun="closed defect")
    return [
        Dropped("of other releases", others, [of_others, of_doubtful]),
        Dropped("closed with no version", closed, [of_none]),
    ]


def note_release_rules(table: Table, defects: DefectList, name: str, may_be_open: Mask, notes: Notes) -> None:
    """Note, for the recount, what `other_releases` leaves out."""
    first, *repeats = table.columns_for(Part.RELEASE)

    def has_any(text: str) -> bool:
        return bool(release_names(text))

    def is_ours(text: str) -> bool:
        return release_key(name) in map(release_key, release_names(text))

    notes.rules.leave_out += [
        ValueRule("It is in another release", first.number, lambda text: has_any(text) and not is_ours(text)),
        ValueRule("It is closed, and has no version", first.number, lambda text: not has_any(text), True),
    ]
    if repeats:
        decides = (saying(repeats, is_ours) & ~saying([first], is_ours)) | (
            saying(repeats, has_any) & ~saying([first], has_any)
        )
        notes.rules.set_apart(table.rows, decides, f"Its release is in a repeat of column {first.name}")
    if defects.rows is not None and defects.closed is not None:
        doubtful = defects.in_release(None) & may_be_open & (defects.closed != STILL_OPEN)
        notes.rules.set_apart(defects.rows, doubtful, "It has no version, and may not be finished")
