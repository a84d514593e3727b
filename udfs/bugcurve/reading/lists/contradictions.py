"""The defects whose own cells, or whose other rows, contradict the way in which they were read."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from bugcurve.days import day_words
from bugcurve.defects import STILL_OPEN, UNDATED, DefectList, Mask
from bugcurve.guesses import Effect, RowGuess, Sign
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.lists.filters import OPEN_DEFECT
from bugcurve.reading.lists.habits import FEWEST_USUAL, RARE, SERIOUS_DEFECT, USUAL, Habits
from bugcurve.reading.lists.standing import later_days
from bugcurve.reading.result import Notes
from bugcurve.reading.roles.details import kind_of_release, release_names
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Column, Table, text_of
from bugcurve.words import id_key, listed, quoted, release_key

_WORD = re.compile(r"\w+(?:-\w+)*")
_VERSION = re.compile(r"(\D*)(\d{1,9}(?:\.\d{1,9})*)(.*)", re.DOTALL)


def reopened_later(table: Table, defects: DefectList, options: Options) -> Iterator[RowGuess]:
    """Yield the closed defects that were reopened after their closing date."""
    columns = table.columns_for(Part.REOPENING_DATE)
    if not columns or defects.closed is None:
        return
    read = [later_days(table, column, defects.found, options, Notes()) for column in columns]
    days, closed = (
        np.max([np.where(each == STILL_OPEN, UNDATED, each) for each in read], axis=0),
        defects.closed,
    )

    def sign(row: int) -> Sign:
        first, then = day_words(int(closed[row])), day_words(int(days[row]))
        return Sign(f"was closed on {first}, but it was reopened later, on {then}.", f"reopened={days[row]}")

    rows, what = (closed != UNDATED) & (days > closed), "reopened after the closing date"
    yield RowGuess(
        "reopened", "", Effect.REOPEN, rows, what, "each was closed again", False, SERIOUS_DEFECT, sign
    )


def fixed_elsewhere(habits: Habits, release: str | None) -> Iterator[RowGuess]:
    """Yield the closed defects whose fix is in neither this release nor an earlier one.

    If no release is chosen, the version that has most of the fixes is taken as this one.
    """
    columns = [column for column in habits.table.columns if kind_of_release(column.heading) == 1]
    cells = list(zip(*(column.cells for column in columns), strict=True))
    names = {row: [name for cell in row for name in release_names(cell)] for row in set(cells)}
    closed = Counter(cells[row] for row in np.flatnonzero(habits.kept & habits.is_closed).tolist() if cells)
    counts: Counter[str] = Counter()
    for row, count in closed.items():
        counts.update(dict.fromkeys(names[row], count))
    filled = sum(count for row, count in closed.items() if names[row])
    usual = release or next(
        (n for n, k in counts.most_common(1) if k >= max(USUAL * filled, FEWEST_USUAL)), None
    )
    if not (usual and cells):
        return
    lacking = {row for row, own in names.items() if own and not any(_is_in(name, usual) for name in own)}
    if not release:
        lacking = {row for row in lacking if all(counts[name] < RARE * closed.total() for name in names[row])}
    here = sum(count for name, count in counts.items() if release_key(name) == release_key(usual))

    def sign(row: int) -> Sign:
        own = names[cells[row]]
        return Sign(
            f"is fixed only in another version, {listed((quoted(name, 20) for name in own), 2)}. Of the "
            f"{closed.total():,} closed defects, {here:,} {'is' if here == 1 else 'are'} fixed in "
            f"{quoted(usual, 20)}.",
            f"fixed in={sorted(own)}",
        )

    rows = np.fromiter(map(lacking.__contains__, cells), bool)
    what, claim = "fixed only in another version", "this release has the fix, or can go out without it"
    yield RowGuess("fixed-elsewhere", "", Effect.REOPEN, rows, what, claim, False, SERIOUS_DEFECT, sign)


def _is_in(version: str, release: str) -> bool:
    """Whether a release has the fixes of a version, because it is that version or a later one."""
    keys = release_key(version), release_key(release)
    ours, theirs = map(_VERSION.fullmatch, keys)
    if keys[0] == keys[1] or not (ours and theirs and ours[1] == theirs[1]):
        return keys[0] == keys[1]
    numbers = [[int(part) for part in release_key(each[2]).split(".")] for each in (ours, theirs)]
    is_preview = not theirs[3] and words.PREVIEW.within(phrase_of(ours[3]))
    # "4.x" is a line of versions, and may well mean a later one.
    return is_preview if numbers[0] == numbers[1] else numbers[0] < numbers[1] and not ours[3].startswith(".")


def originals_of(habits: Habits, is_duplicate: Mask, notes: Notes) -> dict[int, list[int]]:
    """Return the defects that each serious duplicate points to, perhaps through others."""
    table, ids, serious = habits.table, habits.defects.ids, habits.defects.serious
    if ids is None or serious is None or not (is_duplicate & serious).any():
        return {}
    rows = {id_key(name): row for row, name in enumerate(ids.tolist()) if name}
    named = [*table.columns_for(Part.ID), *table.columns_for(Part.TITLE)]
    columns, links = [c for c in table.columns if c not in named], table.columns_for(Part.LINK)

    def pointed_to(row: int) -> Iterator[int]:
        for column in columns:
            for other in (rows.get(key) for key in _references(column, row, is_link=column in links)):
                if other is not None and other != row:
                    notes.used_columns = sorted({*notes.used_columns, column.number})
                    yield other

    found = {}
    for first in np.flatnonzero(is_duplicate & serious).tolist():
        reached = [first]
        for row in reached:
            reached += (
                [other for other in pointed_to(row) if other not in reached] if is_duplicate[row] else []
            )
        found[first] = [row for row in reached if not is_duplicate[row]]
    return found


def duplicates_of_mild(habits: Habits, pointed_to: dict[int, list[int]]) -> Iterator[RowGuess]:
    """Yield the open mild defects that are the originals of a serious duplicate."""
    defects = habits.defects
    ids, serious, ranks = defects.ids, defects.serious, defects.severity
    if ids is None or serious is None or ranks is None or not pointed_to:
        return
    duplicates: dict[int, int] = {}
    for first, originals in pointed_to.items():
        # A defect that is tracked by a serious one is not lost.
        if not (serious & ~habits.is_closed)[originals].any():
            duplicates |= {
                row: first for row in originals if not habits.is_closed[row] and row not in duplicates
            }

    def sign(row: int) -> Sign:
        first = duplicates[row]
        return Sign(
            f"is ranked {quoted(ranks[first], 20)}, and is left out as a duplicate of "
            f"{defects.name(row)[:40]}, which is open and ranked only {quoted(ranks[row], 20)}.",
            f"{ranks[first]} duplicate of={ids[row]}",
            first,
        )

    marked, what = np.isin(np.arange(len(defects)), list(duplicates)), "mild, with a serious duplicate"
    yield RowGuess(
        "duplicate-of-mild", "", Effect.SERIOUS, marked, what, "none is serious", False, OPEN_DEFECT, sign
    )


def _references(column: Column, row: int, *, is_link: bool) -> list[str]:
    """Return what may be IDs in a cell. A plain number is one only where something says that it is a link."""
    text = text_of(column.cells[row])
    keys = [id_key(word) for word in _WORD.findall(text)]
    if is_link or (keys[1:] and words.DUPLICATE.within(phrase_of(text))):
        return keys
    return [key for key in keys if not key.isdecimal()]
