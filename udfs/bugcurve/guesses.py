"""The guesses that flatter a release, as values. Each has a cautious reading that can take its place."""

import hashlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, Flag, auto
from typing import NamedTuple, Self

import numpy as np

from bugcurve.defects import STILL_OPEN, DefectList, Mask
from bugcurve.words import counted, listed, printable, slug

_NAMED = 3


class Measure(Flag):
    """What an exit criterion measures, and so what a doubt about the data can undermine."""

    OPEN_DEFECTS = auto()
    FIND_RATE = auto()
    TESTS = auto()
    EVERYTHING = OPEN_DEFECTS | FIND_RATE | TESTS


class Effect(Enum):
    """What the cautious reading does, in the words of the answer that asks for it."""

    COUNT = "count them"
    RUN_ON = "count them, up to the latest date"
    REOPEN = "count them as open"
    SERIOUS = "count them as serious"
    DROP_QUIET = "leave the quiet out"
    UNJUDGED = "do not judge the release on that"


@dataclass(frozen=True, eq=False)
class Guess:
    """`fact` says what was seen, and `claim` what must be true for the guess to hold.

    An answer lapses when `basis` changes, and lasts if that is empty. The guess touches `rows` of a list, or
    the criteria that rest on its `measures`, or the log from `time` on.
    """

    id: str
    effect: Effect
    fact: str
    claim: str
    basis: str = ""
    rows: Mask | None = None
    measures: Measure | None = None
    time: float = 0.0

    @property
    def text(self) -> str:
        return f"{self.fact} Confirm that {self.claim}."

    @property
    def token(self) -> str:
        """What an answer to this guess, as it stands, is recorded as."""
        return f"{self.id}@{self.basis}" if self.basis else self.id

    def is_among(self, answers: Collection[str]) -> bool:
        return self.id in answers or self.token in answers


def digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:6]


class RowGuess(NamedTuple):
    """A guess about rows, before it is known which of them can count. `what` follows "3 defects are"."""

    kind: str
    value: str
    effect: Effect
    rows: Mask
    what: str
    claim: str
    lasts: bool = False
    noun: str = "defect"

    def among(self, rows: Mask) -> Self:
        return self._replace(rows=self.rows & rows)

    def worded(self, defects: DefectList) -> Guess:
        names = defects.names(self.rows)
        shown = listed((printable(name)[:24] for name in names), _NAMED)
        fact = f"{counted(len(names), self.noun)} {'is' if len(names) == 1 else 'are'} {self.what}: {shown}."
        serious = [] if defects.serious is None else defects.names(self.rows & defects.serious)
        basis = "" if self.lasts else digest([*sorted(names), *sorted(serious)])
        return Guess(slug(self.kind, self.value), self.effect, fact, self.claim, basis, self.rows)


class Exclusion(NamedTuple):
    """Rows that are left out for one reason, and the guesses that would bring some of them back."""

    reason: str
    rows: Mask
    guesses: Sequence[Guess] = ()

    def left_out(self, turned: Collection[Guess]) -> Mask:
        return self.rows & ~touched([guess for guess in self.guesses if guess in turned], len(self.rows))


def touched(guesses: Iterable[Guess], size: int) -> Mask:
    rows = np.zeros(size, bool)
    for guess in guesses:
        rows |= False if guess.rows is None else guess.rows
    return rows


@dataclass(frozen=True, eq=False)
class Candidates:
    """Every row of a list that could be a defect, with the reasons to leave some out, and all the guesses.

    `other_releases` are the further exclusions that choosing a release makes.
    """

    defects: DefectList
    exclusions: Sequence[Exclusion] = ()
    guesses: Sequence[Guess] = ()
    other_releases: Sequence[Exclusion] = ()

    def counted(self, turned: Collection[Guess] = (), *, any_release: bool = False) -> Mask:
        """Mark the rows that count, with some guesses turned to their cautious side."""
        kept = np.ones(len(self.defects), bool)
        for exclusion in (*self.exclusions, *(() if any_release else self.other_releases)):
            kept &= ~exclusion.left_out(turned)
        return kept

    def read_with(self, turned: Collection[Guess]) -> DefectList:
        """Return every row, open and serious as those guesses have it."""
        defects = self.defects
        reopened, raised = (
            touched((guess for guess in turned if guess.effect is effect), len(defects))
            for effect in (Effect.REOPEN, Effect.SERIOUS)
        )
        if defects.closed is not None and reopened.any():
            defects = replace(defects, closed=np.where(reopened, STILL_OPEN, defects.closed))
        if raised.any():
            defects = replace(
                defects, serious=raised if defects.serious is None else raised | defects.serious
            )
        return defects
