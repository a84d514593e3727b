"""From a list's defects, and the guesses about them, to its Candidates."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from bugcurve.days import day_words
from bugcurve.defects import DefectList, Mask
from bugcurve.guesses import Candidates, Effect, Exclusion, Guess, RowGuess
from bugcurve.options import Options
from bugcurve.reading.lists.filters import OPEN_DEFECT, OUTSIDE, Dropped, kept_rows
from bugcurve.reading.lists.flattery import SERIOUS_DEFECT
from bugcurve.reading.lists.releases import chosen_release, note_release_rules, other_releases
from bugcurve.reading.result import Notes, chosen_days
from bugcurve.reading.tables.table import Table
from bugcurve.words import slug


def candidates_of(
    table: Table,
    whole: DefectList,
    dropped: list[Dropped],
    guesses: list[RowGuess],
    options: Options,
    notes: Notes,
) -> Candidates:
    """Leave out other releases, and narrow each guess to the rows on which it could make a difference."""
    size, end = len(whole), chosen_days(options)[1]
    is_open = whole.open_on(whole.last_day) | whole.open_on(end or whole.last_day)
    is_serious = np.zeros(size, bool) if whole.serious is None else whole.serious
    may_be_serious = is_serious | _touched(guesses, Effect.SERIOUS, size) | (whole.serious is None)
    guesses = [g.among(may_be_serious) if g.noun == SERIOUS_DEFECT else g for g in guesses]
    may_be_open = is_open | _touched(guesses, Effect.REOPEN, size)
    kept, releases = kept_rows(dropped, size), []
    if options.release:
        notes.release = chosen_release(table, whole, options.release, kept, notes)
        releases = other_releases(whole, notes.release, may_be_open, kept)
        note_release_rules(table, whole, notes.release, may_be_open, notes)
        for each in releases:
            notes.leave_out(each.reason, int((each.rows & kept).sum()))

    def able_to_count(guess: RowGuess) -> RowGuess:
        if guess.noun == OPEN_DEFECT:
            return guess.among(may_be_open)
        # A type comes back whole, and only if some of it is open.
        return guess.among(np.full(size, not guess.lasts or (guess.rows & may_be_open).any()))

    every = [each._replace(guesses=list(map(able_to_count, each.guesses))) for each in (*dropped, *releases)]
    live = kept_rows([Dropped("", rows & ~_touched(own, Effect.COUNT, size)) for _, rows, own in every], size)
    guesses = [g.among(~is_open if g.effect is Effect.REOPEN else may_be_open & ~is_serious) for g in guesses]
    if end is not None:
        what = f"left out as found after {day_words(end)}, where the data are set to end"
        guesses.append(RowGuess("after-end", "", Effect.RUN_ON, whole.found > end, what, OUTSIDE))
    exclusions = [Exclusion(reason, rows, list(_worded(own, live, whole))) for reason, rows, own in every]
    worded = [*(guess for each in exclusions for guess in each.guesses), *_worded(guesses, live, whole)]
    return Candidates(whole, exclusions[: len(dropped)], worded, exclusions[len(dropped) :])


def _touched(guesses: Iterable[RowGuess], effect: Effect, size: int) -> Mask:
    return ~kept_rows([Dropped("", guess.rows) for guess in guesses if guess.effect is effect], size)


def _worded(guesses: Sequence[RowGuess], live: Mask, whole: DefectList) -> Iterator[Guess]:
    """Word the guesses that touch a row. Those about one value, from several columns, become one."""
    joined: dict[str, RowGuess] = {}
    for guess in guesses:
        first = joined.get(name := slug(guess.kind, guess.value), guess)
        joined[name] = first._replace(rows=first.rows | guess.rows)
    return (guess.among(live).worded(whole) for guess in joined.values() if (guess.rows & live).any())
