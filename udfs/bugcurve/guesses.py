"""The guesses that flatter a release, as values. Each has a cautious reading that can take its place."""

import hashlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, Flag, auto
from typing import NamedTuple, Self

import numpy as np

from bugcurve.defects import STILL_OPEN, DefectList, Mask
from bugcurve.words import counted, listed, printable, slug

_NAMED = 3
# More defects than this, with one reason, are a habit of the team. They are asked about together.
MOST_LISTED = 40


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
    REOPEN_SERIOUS = "count them as open and serious"
    DROP_QUIET = "leave the quiet out"
    UNJUDGED = "do not judge the release on that"


REOPENING, RAISING = (Effect.REOPEN, Effect.REOPEN_SERIOUS), (Effect.SERIOUS, Effect.REOPEN_SERIOUS)


@dataclass(frozen=True, eq=False)
class Guess:
    """One reading of the data that flatters the release, and that a user can confirm or reject.

    `fact` says what was seen, and `claim` what must be true for the guess to hold. An answer lapses when
    `basis` changes, and lasts if that is empty. The guess touches `rows` of a list, or the criteria that rest
    on its `measures`, or the log from `time` on.

    A guess on the sign-off list is about one `defect`, which has a `title`. It shares its `reason` with the
    other defects that are listed for the same cause. `older_token` is what a tracker of format 3 recorded for
    the point that covered this one.
    """

    id: str
    effect: Effect
    fact: str
    claim: str
    basis: str = ""
    rows: Mask | None = None
    measures: Measure | None = None
    time: float = 0.0
    defect: str = ""
    title: str = ""
    reason: str = ""
    older_token: str = ""

    @property
    def text(self) -> str:
        return f"{self.fact} Confirm that {self.claim}."

    @property
    def token(self) -> str:
        """What an answer to this guess, as it stands, is recorded as."""
        return f"{self.id}@{self.basis}" if self.basis else self.id

    @property
    def if_rejected(self) -> str:
        """What the answer "no" does, such as "count it as open"."""
        return self.effect.value.replace("them", "it") if self.defect else self.effect.value

    def is_named_in(self, answers: Collection[str]) -> bool:
        """Whether one of the answers is to this guess alone."""
        return self.id in answers or self.token in answers

    def is_among(self, answers: Collection[str]) -> bool:
        """Whether one of the answers is to this guess, or to all that are listed for its reason."""
        # An older answer that never lapsed may have been given for other defects.
        is_older_safe = "@" in self.older_token or not self.basis
        shared = (self.reason, self.older_token if is_older_safe else "")
        return self.is_named_in(answers) or any(name in answers for name in shared if name)

    def is_rejected(self, confirm: Collection[str], reject: Collection[str]) -> bool:
        """Whether the answer is no. A yes to this very guess outranks a no to its whole reason."""
        is_shared = any(name in reject for name in (self.reason, self.older_token) if name)
        return self.is_named_in(reject) or (is_shared and not self.is_named_in(confirm))


def digest(parts: Iterable[object]) -> str:
    return hashlib.sha256("\n".join(map(str, parts)).encode(errors="replace")).hexdigest()[:6]


class Sign(NamedTuple):
    """What speaks against one defect.

    `words` follow the defect's name in a sentence. `cell` is the heading and the value that they rest on, and
    is empty if the sign is only a blank. `listed` is the row to name, if that is not the row in doubt.
    """

    words: str
    cell: str
    listed: int | None = None


class RowGuess(NamedTuple):
    """A guess about rows, before it is known which of them can count.

    `what` follows "3 defects are". With a `sign`, which is given a row, each defect is asked about by itself.
    `older_id` is the name that the guess had in a tracker of format 3, if that differs.
    """

    kind: str
    value: str
    effect: Effect
    rows: Mask
    what: str
    claim: str
    lasts: bool = False
    noun: str = "defect"
    sign: Callable[[int], Sign] | None = None
    older_id: str = ""

    @property
    def id(self) -> str:
        return slug(self.kind, self.value)

    def among(self, rows: Mask) -> Self:
        return self._replace(rows=self.rows & rows)

    def worded(self, defects: DefectList) -> Guess:
        """Make one point of all the rows. It says how many are serious, and names those first."""
        is_serious = self.rows & (False if defects.serious is None else defects.serious)
        serious, mild = defects.names(is_serious), defects.names(self.rows & ~is_serious)
        names = [*serious, *mild]
        fact = f"{counted(len(names), self.noun)} {'is' if len(names) == 1 else 'are'} {self.what}"
        basis = "" if self.lasts else digest([*sorted(names), *sorted(serious)])
        older = self.older_id or (f"{self.id}@{basis}" if basis else "")
        if (
            len(names) > _NAMED
            and self.effect in (Effect.COUNT, Effect.RUN_ON)
            and defects.serious is not None
        ):
            are = "is" if len(serious) == 1 else "are"
            fact += f". Of those, {len(serious):,} {are} serious" if serious else ", and none is serious"
            names = serious or mild
            if basis and self.effect is Effect.COUNT and self.rows.sum() > MOST_LISTED:
                # The answer is about the rule, so one more mild defect does not end it.
                basis = digest(["rule", self.what, *sorted(serious)])
        shown = listed((printable(name)[:40] for name in names), _NAMED)
        return Guess(
            self.id, self.effect, f"{fact}: {shown}.", self.claim, basis, self.rows, older_token=older
        )


class Exclusion(NamedTuple):
    """Rows that are left out for one reason, and the guesses that would bring some of them back."""

    reason: str
    rows: Mask
    guesses: Sequence[Guess] = ()

    def left_out(self, turned: Collection[Guess]) -> Mask:
        return self.rows & ~touched(set(self.guesses).intersection(turned), len(self.rows))


def touched(guesses: Iterable[Guess], size: int) -> Mask:
    rows = np.zeros(size, bool)
    for guess in guesses:
        rows |= False if guess.rows is None else guess.rows
    return rows


@dataclass(frozen=True, eq=False)
class Candidates:
    """Every row of a list that could be a defect, with the reasons to leave some out, and all the guesses.

    `other_releases` are the further exclusions that choosing a release makes. `odd_closings` are the signs
    against closed defects of any severity, and `originals` has the defects that each serious duplicate points
    to.
    """

    defects: DefectList
    exclusions: Sequence[Exclusion] = ()
    guesses: Sequence[Guess] = ()
    other_releases: Sequence[Exclusion] = ()
    odd_closings: Sequence[RowGuess] = ()
    originals: Mapping[int, Sequence[int]] = field(default_factory=dict)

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
            touched((guess for guess in turned if guess.effect in effects), len(defects))
            for effects in (REOPENING, RAISING)
        )
        if defects.closed is not None and reopened.any():
            defects = replace(defects, closed=np.where(reopened, STILL_OPEN, defects.closed))
        if raised.any():
            defects = replace(
                defects, serious=raised if defects.serious is None else raised | defects.serious
            )
        return defects
