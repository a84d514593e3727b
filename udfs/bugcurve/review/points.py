"""Finding the guesses that stand between a review and Ready, without judging each of hundreds."""

from collections.abc import Callable, Collection, Hashable, Sequence

import numpy as np

from bugcurve.guesses import Candidates, Effect, Guess, Measure
from bugcurve.options import Options
from bugcurve.review.criteria import Criterion
from bugcurve.review.project import Project
from bugcurve.review.verdict import Readiness, Review
from bugcurve.words import id_key


class DecidingPoints:
    """A search that turns one guess after another, and leaves each turned if the review is still Ready.

    One more open or serious defect can only make a review worse. So a run of such guesses is tried at once,
    and one that is just like an earlier point is a point too. `in_doubt` collects the criteria at stake.
    """

    def __init__(
        self,
        project_with: Callable[[Collection[Guess]], Project],
        candidates: Candidates | None,
        options: Options,
        rejected: Sequence[Guess],
    ) -> None:
        self._project_with, self._candidates, self._options = project_with, candidates, options
        self._turned, self._accepted = list(rejected), set(map(id_key, options.accept))
        self._day = project_with(rejected).day or 0
        self._points: set[Guess] = set()
        self._kinds_of_point: set[Hashable] = set()
        self._kinds: dict[Guess, Hashable] = {}
        self.in_doubt: list[Criterion] = []

    def among(self, guesses: Sequence[Guess]) -> list[Guess]:
        """Return the guesses that Ready cannot do without, in their own order."""
        # A defect that is brought back also changes the find rate, which may move either way.
        singly = {guess for guess in guesses if not guess.defect or guess.effect is Effect.COUNT}
        for guess in guesses:
            if guess in singly:
                self._try([guess])
        self._try([guess for guess in guesses if guess not in singly])
        return [guess for guess in guesses if guess in self._points]

    def _try(self, guesses: list[Guess]) -> None:
        if self._kinds_of_point:
            self._points.update(guess for guess in guesses if self._kind(guess) in self._kinds_of_point)
            guesses = [guess for guess in guesses if guess not in self._points]
        if not guesses:
            return
        trial = Review(self._project_with([*self._turned, *guesses]), self._options)
        if trial.readiness is Readiness.READY:
            self._turned += guesses
            self._day = trial.project.day or 0
            self._kinds.clear()
        elif len(guesses) == 1:
            self._points.add(guesses[0])
            at_stake = [*trial.unmet, *trial.unknown]
            self.in_doubt += at_stake
            if any(criterion.measure is not Measure.FIND_RATE for criterion in at_stake):
                self._kinds_of_point.add(self._kind(guesses[0]))
        else:
            self._try(guesses[: len(guesses) // 2])
            self._try(guesses[len(guesses) // 2 :])

    def _kind(self, guess: Guess) -> Hashable:
        """Return all that the criteria can see of a guess about one defect, but for the find rate."""
        if guess not in self._kinds:
            self._kinds[guess] = self._describe(guess)
        return self._kinds[guess]

    def _describe(self, guess: Guess) -> Hashable:
        candidates = self._candidates
        if guess.defect and guess.rows is None:
            return guess.effect, guess.measures
        if not guess.defect or candidates is None or guess.rows is None or np.count_nonzero(guess.rows) != 1:
            return guess
        row, defects = int(guess.rows.argmax()), candidates.defects
        touching = [each for each in (*self._turned, guess) if each.rows is not None and each.rows[row]]
        exclusions = (*candidates.exclusions, *candidates.other_releases)
        found, age_limit = int(defects.found[row]), self._options.max_age
        return (
            guess.measures,
            tuple(each.effect for each in touching),
            any(e.rows[row] and not any(each in e.guesses for each in touching) for e in exclusions),
            defects.serious is not None and bool(defects.serious[row]),
            id_key(defects.name(row)) in self._accepted,
            found <= self._day,
            defects.closed is not None and bool(defects.closed[row] > self._day),
            age_limit is not None and self._day - found > age_limit,
        )
