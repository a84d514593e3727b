"""The doubts about a defect that has several rows, of which the latest speaks for it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bugcurve.defects import STILL_OPEN, DefectList, Mask, Texts
from bugcurve.guesses import Effect, RowGuess, Sign
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.lists.filters import Groups
from bugcurve.reading.lists.standing import BLANK
from bugcurve.words import quoted


class Rows(NamedTuple):
    """Every row of a list, before those with one ID are joined.

    `defect` has each row's place among the defects, and `latest` each defect's last row. The rows that
    `may_be_latest` have no date that puts them before that one.
    """

    each: DefectList
    defect: Groups
    latest: Groups
    may_be_latest: Mask


def repeat_guesses(rows: Rows, defects: DefectList) -> Iterator[RowGuess]:
    """Yield the defects that are open or serious on a row that was overruled."""
    each = rows.each
    is_open = np.zeros(len(each), bool) if each.closed is None else each.closed == STILL_OPEN
    is_open &= True if each.state is None else each.state != BLANK
    apart = np.zeros(len(defects), bool)
    if each.titles is not None:
        guess = _two_titles(rows, each.titles, is_open, defects)
        apart = guess.rows
        yield guess
    for effect, says, texts, word in (
        (Effect.REOPEN, is_open, each.state, "open"),
        (Effect.SERIOUS, each.serious, each.severity, "serious"),
    ):
        if says is not None:
            rivals = says & rows.may_be_latest & (True if texts is None else texts != BLANK)
            yield _overruled(rows, rivals, effect, word, texts).among(~apart)


def _overruled(rows: Rows, rivals: Mask, effect: Effect, word: str, texts: Texts | None) -> RowGuess:
    what = f"{word} on one row, and not on a later one with the same ID"

    def sign(defect: int) -> Sign:
        own = rows.defect == defect
        values = [] if texts is None else [texts[rivals & own][-1], texts[rows.latest[defect]]]
        cells = f" They say {' and '.join(quoted(text, 24) for text in values)}." if values else ""
        return Sign(f"is {what}.{cells}", f"rows={own.sum()} {values}")

    marked = np.bincount(rows.defect, rivals) > 0
    return RowGuess("repeated", word, effect, marked, what, "the later row is right", sign=sign)


def _two_titles(rows: Rows, titles: Texts, is_open: Mask, defects: DefectList) -> RowGuess:
    """Return the guess about IDs that may belong to two defects, of which one is still open."""
    each = rows.each
    last_rows: dict[tuple[int, str], int] = {}
    for row in np.flatnonzero(np.bincount(rows.defect)[rows.defect] > 1).tolist():
        key = int(rows.defect[row]), phrase_of(titles[row])
        if key[1] and (key not in last_rows or each.found[row] >= each.found[last_rows[key]]):
            last_rows[key] = row
    hidden = {
        defect: row
        for (defect, title), row in last_rows.items()
        if phrase_of(titles[rows.latest[defect]]) not in (title, "")
        and is_open[row]
        and (each.serious is None or each.serious[row])
    }

    def sign(defect: int) -> Sign:
        first, last = titles[hidden[defect]], titles[rows.latest[defect]]
        return Sign(
            f"has two titles, so it may be two defects. The row of {quoted(first, 30)} is open and serious, "
            f"but that of {quoted(last, 30)} was counted.",
            f"titles={first}, {last}",
        )

    marked, what = np.isin(np.arange(len(defects)), list(hidden)), "given two titles under one ID"
    return RowGuess("two-titles", "", Effect.REOPEN_SERIOUS, marked, what, "each ID is one defect", sign=sign)
