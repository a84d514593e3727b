"""From a list's defects, and the guesses about them, to its Candidates."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from bugcurve.days import day_words
from bugcurve.defects import DefectList, Mask
from bugcurve.guesses import RAISING, REOPENING, Candidates, Effect, Exclusion, Guess, RowGuess
from bugcurve.options import Options
from bugcurve.reading.lists.filters import OPEN_DEFECT, OUTSIDE, Dropped, kept_rows
from bugcurve.reading.lists.habits import SERIOUS_DEFECT
from bugcurve.reading.lists.releases import Doubts, chosen_release, other_releases
from bugcurve.reading.lists.sign_off import points_of
from bugcurve.reading.result import Notes, chosen_days
from bugcurve.reading.tables.table import Table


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
    may_be_serious = is_serious | _touched(guesses, RAISING, size) | (whole.serious is None)
    closings = [g for g in guesses if g.effect is Effect.REOPEN and g.sign]
    guesses = [g.among(may_be_serious) if g.noun == SERIOUS_DEFECT else g for g in guesses]
    may_be_open = is_open | _touched(guesses, REOPENING, size)
    kept, releases = kept_rows(dropped, size), []
    if options.release:
        notes.release = chosen_release(table, whole, options.release, kept, notes)
        releases = other_releases(table, whole, Doubts(kept, may_be_open, may_be_serious), options, notes)
        for each in releases:
            notes.leave_out(each.reason, int((each.rows & kept).sum()))

    def able_to_count(guess: RowGuess) -> RowGuess:
        if guess.noun == OPEN_DEFECT:
            return guess.among(may_be_open)
        # A type comes back whole, and only if some of it is open.
        return guess.among(np.full(size, not guess.lasts or (guess.rows & may_be_open).any()))

    every = [each._replace(guesses=list(map(able_to_count, each.guesses))) for each in (*dropped, *releases)]
    live = kept_rows(
        [Dropped("", rows & ~_touched(own, [Effect.COUNT], size)) for _, rows, own in every], size
    )
    would_change = {
        Effect.REOPEN: ~is_open,
        Effect.SERIOUS: may_be_open & ~is_serious,
        Effect.REOPEN_SERIOUS: ~(is_open & is_serious),
    }
    guesses = [guess.among(would_change[guess.effect]) for guess in guesses]
    if end is not None:
        what = f"left out as found after {day_words(end)}, where the data are set to end"
        guesses.append(RowGuess("after-end", "", Effect.RUN_ON, whole.found > end, what, OUTSIDE))
    exclusions = [Exclusion(reason, rows, _worded(own, live, whole)) for reason, rows, own in every]
    worded = [*(guess for each in exclusions for guess in each.guesses), *_worded(guesses, live, whole)]
    return Candidates(whole, exclusions[: len(dropped)], worded, exclusions[len(dropped) :], closings)


def _touched(guesses: Iterable[RowGuess], effects: Collection[Effect], size: int) -> Mask:
    return ~kept_rows([Dropped("", guess.rows) for guess in guesses if guess.effect in effects], size)


def _worded(guesses: Sequence[RowGuess], live: Mask, whole: DefectList) -> list[Guess]:
    return points_of([guess.among(live) for guess in guesses], whole)
