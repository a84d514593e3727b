"""Ready is earned: a review is judged as read, and again with its guesses turned to their cautious side."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bugcurve.defects import DefectList
from bugcurve.guesses import Candidates, Effect, Guess
from bugcurve.options import Options
from bugcurve.review.points import DecidingPoints
from bugcurve.review.project import Project
from bugcurve.review.quiet import quiet_guesses
from bugcurve.review.releases import earlier_releases
from bugcurve.review.verdict import Readiness, Review
from bugcurve.words import id_key


@dataclass(frozen=True, eq=False)
class Evidence:
    """What a review rests on. A list's `project` has its calendar, and takes its defects from `candidates`.

    `doubts` are the guesses about the file. `release` is the list's name for the release under review.
    """

    project: Project
    options: Options
    candidates: Candidates | None = None
    doubts: Sequence[Guess] = ()
    release: str | None = None

    @cached_property
    def guesses(self) -> list[Guess]:
        stated = [*self.doubts, *(self.candidates.guesses if self.candidates else ())]
        rejected = [guess for guess in stated if self._is_rejected(guess)]
        return [*stated, *quiet_guesses(self.project_with(rejected))]

    @property
    def day(self) -> int:
        """The day that the review's data run to. An answer of no can move it on to the list's latest date."""
        runs_on = self.candidates is not None and any(
            guess.effect is Effect.RUN_ON for guess in self.rejected
        )
        return max(
            self.project.day or 0, self.candidates.defects.last_day if self.candidates and runs_on else 0
        )

    @cached_property
    def sign_off(self) -> list[Guess]:
        """Every guess that is about one defect, whether or not it is answered or decides the verdict."""
        return [guess for guess in self.guesses if guess.defect]

    def _is_rejected(self, guess: Guess) -> bool:
        return guess.is_rejected(self.options.confirm, self.options.reject)

    @cached_property
    def rejected(self) -> list[Guess]:
        return list(filter(self._is_rejected, self.guesses))

    @cached_property
    def confirmed(self) -> list[Guess]:
        return [g for g in self.guesses if g.is_among(self.options.confirm) and not self._is_rejected(g)]

    @cached_property
    def review(self) -> Review:
        """Judge twice. The points are the guesses that Ready cannot do without, given all the others."""
        project = self.project_with(self.rejected)
        if self.candidates and self.release and project.day:
            every = self.every_release
            project = replace(
                project, earlier=earlier_releases(every, self.release, project.day, self.options)
            )
        review = Review(project, self.options)
        answered = {*self.rejected, *self.confirmed}
        unanswered = [guess for guess in self.guesses if guess not in answered]
        if review.readiness is Readiness.READY and unanswered:
            search = DecidingPoints(self.project_with, self.candidates, self.options, self.rejected)
            review.points += search.among(unanswered)
            review.in_doubt += search.in_doubt
        return review

    @cached_property
    def every_release(self) -> DefectList | None:
        """The defects that would count if no release were chosen."""
        candidates, turned = self.candidates, self.rejected
        if candidates is None:
            return None
        return candidates.read_with(turned).only(candidates.counted(turned, any_release=True))

    def project_with(self, turned: Collection[Guess]) -> Project:
        """Return the project with some guesses turned."""
        project, effects = self.project, {guess.effect: guess for guess in turned}
        if self.candidates:
            defects = self.candidates.read_with(turned).only(self.candidates.counted(turned))
            day = max(project.day or 0, self.candidates.defects.last_day * (Effect.RUN_ON in effects))
            project = project.on(day, self._with_accepted(defects, day))
        return replace(
            project,
            quiet_from=effects[Effect.DROP_QUIET].time if Effect.DROP_QUIET in effects else None,
            unjudged={measure: guess.fact for guess in turned for measure in guess.measures or ()},
        )

    def _with_accepted(self, defects: DefectList, day: int) -> DefectList:
        if defects.ids is None or defects.closed is None or not self.options.accept:
            return defects
        keys = set(map(id_key, self.options.accept))
        accepted = np.zeros(len(defects), bool)
        for row in np.flatnonzero(defects.open_on(day)).tolist():
            accepted[row] = id_key(defects.ids[row]) in keys
        return replace(defects, accepted=accepted)
