"""What has become of each serious defect since an earlier review."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bugcurve.defects import DefectList, Texts
from bugcurve.record.entries import OTHER_DATA, PastReview, Record, SeriousSpell, items_of
from bugcurve.review.evidence import Evidence
from bugcurve.words import id_key


class Change(StrEnum):
    """Each way in which a defect joins or leaves the open serious ones. The most pressing come first."""

    REOPENED = "reopened"
    NEW = "new"
    RAISED = "raised"
    MISSING = "missing"
    LOWERED = "lowered"
    MOVED = "moved"
    CLOSED_UNFIXED = "closed_unfixed"
    FIXED = "fixed"

    @property
    def words(self) -> str:
        return _WORDS.get(self, self.value)


_WORDS = {
    Change.RAISED: "raised to serious",
    Change.MISSING: "missing from the export, or left out of it",
    Change.LOWERED: "lowered",
    Change.MOVED: "moved to another release",
    Change.CLOSED_UNFIXED: "closed without a fix",
}


class SeriousChange(NamedTuple):
    id: str
    change: Change
    title: str


def record_key(name: str) -> str:
    """Reduce an ID as the record's lists compare it."""
    return id_key(" ".join(name.replace(";", ",").split()))


class NamedDefects:
    """The defects of one review, by their IDs.

    `is_unfixed` is given the number of a closed defect's row, and says whether it was closed without a fix.
    """

    def __init__(self, evidence: Evidence, is_unfixed: Callable[[int], bool]) -> None:
        candidates, self._is_unfixed = evidence.candidates, is_unfixed
        if candidates is None:
            raise ValueError("only a list has defects to name")
        self.defects: DefectList = candidates.read_with(evidence.rejected)
        self._day, size = evidence.day, len(self.defects)
        self._counts = candidates.counted(evidence.rejected) & (self.defects.found <= self._day)
        self._in_any_release = candidates.counted(evidence.rejected, any_release=True)
        self._is_open = self.defects.open_on(self._day)
        self._is_serious = np.zeros(size, bool) if self.defects.serious is None else self.defects.serious

    def text(self, column: Texts | None, at: int) -> str:
        return "" if column is None else str(column[at])

    @cached_property
    def places(self) -> dict[str, int]:
        """Each defect's place in `defects`. Of two with one ID, one that counts and is open is taken."""
        order = np.argsort(self._counts.astype(int) + self._is_open, kind="stable").tolist()
        ids = self.defects.ids
        return {} if ids is None else {record_key(ids[at]): at for at in order if ids[at]}

    def _marked(self, marks: np.ndarray) -> dict[str, int]:
        ids = self.defects.ids
        places = np.flatnonzero(marks).tolist()
        return {} if ids is None else {record_key(ids[at]): at for at in places if ids[at]}

    @cached_property
    def open_serious(self) -> dict[str, int]:
        return self._marked(self._counts & self._is_open & self._is_serious)

    @cached_property
    def other_open(self) -> dict[str, int]:
        return self._marked(self._counts & self._is_open & ~self._is_serious)

    @cached_property
    def open_left_out(self) -> dict[str, int]:
        return self._marked(~self._counts & self._is_open)

    def ids(self, places: dict[str, int]) -> list[str]:
        return sorted(self.text(self.defects.ids, at) for at in places.values())

    def how_it_left(self, key: str) -> Change:
        """Say what has become of a defect that is no longer among the open serious ones."""
        at, rows = self.places.get(key), self.defects.rows
        if at is None or self.defects.found[at] > self._day:
            return Change.MISSING
        if not self._is_open[at]:
            return (
                Change.CLOSED_UNFIXED
                if rows is not None and self._is_unfixed(int(rows[at]))
                else Change.FIXED
            )
        if self._counts[at]:
            return Change.LOWERED
        return Change.MOVED if self._in_any_release[at] else Change.MISSING

    def is_open(self, at: int) -> bool:
        return bool(self._is_open[at])

    def is_serious(self, at: int) -> bool:
        return bool(self._is_serious[at])

    def entered_since(self, then: PastReview) -> set[int]:
        """Return the places of the defects that the earlier review's export cannot have held.

        A defect may be entered some days after it was found. Then more were found by that day than the review
        counted, and the ones with the highest numbers are taken to be the latecomers.
        """
        found, day = self.defects.found, then.data_date or 0
        earlier = np.flatnonzero(self._counts & (found <= day)).tolist()
        surplus = max(len(earlier) - int(then.failures or 0), 0)
        by_number = (
            sorted(earlier, key=lambda at: _number_in(self.text(self.defects.ids, at))) if surplus else []
        )
        return {*np.flatnonzero(found >= day).tolist(), *by_number[len(by_number) - surplus :]}

    def spell(self, at: int, first: PastReview) -> SeriousSpell:
        defects = self.defects
        cells = (
            self.text(each, at)[:200] or None
            for each in (defects.ids, defects.titles, defects.severity, defects.state)
        )
        name, title, severity, state = cells
        return SeriousSpell(name, title, severity, state, first.number, first.data_date)


def _number_in(name: str) -> int:
    found = re.search(r"(\d{1,15})\D*$", name)
    return int(found[1]) if found else 0


def serious_changes(record: Record, then: PastReview, now: NamedDefects) -> list[SeriousChange]:
    """List the defects that have joined or left the open serious ones, the most pressing first."""
    return sorted(
        _changes(record, then, now),
        key=lambda each: (list(Change).index(each.change), _number_in(each.id), each.id),
    )


def _changes(record: Record, then: PastReview, now: NamedDefects) -> Iterator[SeriousChange]:
    before = {record_key(spell.id or ""): spell for spell in record.spells if spell.covers(then)}
    mild, left_out = (set(map(record_key, items_of(text))) for text in (then.other_open, then.open_left_out))
    ends = {record_key(s.id or ""): s.how for s in record.spells if s.left and s.left <= (then.number or 0)}
    latecomers = now.entered_since(then)
    for key, at in now.open_serious.items():
        if key in before:
            continue
        if key in mild:
            change = Change.RAISED
        elif key in ends and key not in left_out:
            change = Change.NEW if ends[key] in (Change.MISSING.words, OTHER_DATA) else Change.REOPENED
        else:
            # It was in the last export and was not open there, so it was closed.
            change = Change.NEW if key in left_out or at in latecomers else Change.REOPENED
        yield SeriousChange(now.text(now.defects.ids, at), change, now.text(now.defects.titles, at))
    for key, spell in before.items():
        if key not in now.open_serious:
            yield SeriousChange(spell.id or "", now.how_it_left(key), spell.title or "")


def spells_after(record: Record, review: PastReview, now: NamedDefects) -> list[SeriousSpell]:
    """Return the record's spells as one more review leaves them, in their order, and then the new ones."""
    if review.note == OTHER_DATA:
        # These end at once, and end no other. They are asked about only if a later export has them too.
        known = {record_key(s.id or "") for s in record.spells if s.left is None or s.how == OTHER_DATA}
        strangers = (now.spell(at, review) for key, at in now.open_serious.items() if key not in known)
        return [*record.spells, *(replace(s, left=(s.first or 0) + 1, how=OTHER_DATA) for s in strangers)]
    spells, going_on = [], set()
    for spell in record.spells:
        key = record_key(spell.id or "")
        if spell.left is None and key in now.open_serious:
            going_on.add(key)
            spell = replace(
                now.spell(now.open_serious[key], review), first=spell.first, first_date=spell.first_date
            )
        elif spell.left is None:
            spell = replace(
                spell, left=review.number, left_date=review.data_date, how=now.how_it_left(key).words
            )
        spells.append(spell)
    new = [now.spell(at, review) for key, at in now.open_serious.items() if key not in going_on]
    return spells + sorted(new, key=lambda spell: (_number_in(spell.id or ""), spell.id))
