"""Doubts about a file that its cells do not show. A tracker keeps them in one cell, until its data change."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from bugcurve.days import day_words, to_day
from bugcurve.guesses import Candidates, Effect, Guess, Measure
from bugcurve.reading.lists.flattery import WHOLE
from bugcurve.reading.result import Reading
from bugcurve.record.entries import Record, items_of
from bugcurve.record.serious_changes import record_key
from bugcurve.review.project import Project

OLDER, OTHER_PROJECT = "older-export", "other-project"
OTHER_PROJECT_FACT = (
    "Most of the defects in this export and the last one differ, so it may be another project's."
)
# This is no doubt. It notes the latest day of the data that an older export replaced.
NEWEST = "newest"
_CLAIMS = {
    "cut-short": WHOLE,
    "future-end": "the data are whole up to that day",
    "escalated": "the acceptance still holds",
    "lowered": "the lower severity is right",
    "undone": "the export is right",
    OLDER: "you mean to review the older data",
    OTHER_PROJECT: "it is this project's, so that the accepted defects and the tests apply to it",
}
_DOUBT = re.compile(r"\s*(.*?) ?\[([\w-]+)@(\d{1,9})\]")


class FileDoubt(NamedTuple):
    """A doubt about a file. It stands while the `basis`, a number of rows or a day, is that of the data."""

    fact: str
    name: str
    basis: int


def parse_doubts(text: str | None) -> list[FileDoubt]:
    return [FileDoubt(fact, name, int(basis)) for fact, name, basis in _DOUBT.findall(text or "")]


def written(doubts: Iterable[FileDoubt]) -> str | None:
    """Write doubts as a tracker's cell holds them."""
    return " ".join(f"{fact} [{name}@{basis}]".strip() for fact, name, basis in doubts) or None


def doubts_about(reading: Reading) -> list[FileDoubt]:
    doubts, day = cut_short_doubts(reading), reading.data_day
    if day and day > to_day(date.today()):
        doubts.append(
            FileDoubt(f"The data run to {day_words(day)}, which was still to come.", "future-end", day)
        )
    return doubts


def cut_short_doubts(reading: Reading) -> list[FileDoubt]:
    return [rows_doubt(reading.notes.cut_short, "cut-short", reading)] if reading.notes.cut_short else []


def rows_doubt(fact: str, name: str, reading: Reading) -> FileDoubt:
    return FileDoubt(fact, name, _size(reading.candidates, reading.log.failures))


def older_fact(day: float, newest: float) -> str:
    return (
        f"This export is older than the tracker's data: its latest date is {day_words(day)}, and theirs was "
        f"{day_words(newest)}."
    )


def doubts_from_record(record: Record, reading: Reading) -> Iterator[FileDoubt]:
    """Doubt a list that is older than the record, or that lacks most of the last review's open defects."""
    if reading.candidates is None or not record.reviews:
        return
    defects, last = reading.candidates.defects, record.reviews[-1]
    names = [*(spell.id or "" for spell in record.spells if spell.covers(last)), *items_of(last.other_open)]
    present = set(map(record_key, defects.ids)) if defects.ids is not None and len(names) > 2 else None
    if defects.last_day < record.latest_activity:
        yield rows_doubt(older_fact(defects.last_day, record.latest_activity), OLDER, reading)
    elif present is not None and 2 * sum(record_key(name) in present for name in names) < len(names):
        yield rows_doubt(OTHER_PROJECT_FACT, OTHER_PROJECT, reading)


def _size(candidates: Candidates | None, failures: int) -> int:
    return len(candidates.defects) if candidates else failures


def standing_doubts(
    doubts: Iterable[FileDoubt], project: Project, candidates: Candidates | None
) -> Iterator[Guess]:
    """Yield the doubts that are about these very data."""
    seen = {NEWEST}
    for fact, name, basis in doubts:
        if name not in seen and basis in (project.day, _size(candidates, project.log.failures)):
            seen.add(name)
            claim = _CLAIMS.get(name, "the release is not affected")
            yield Guess(name, Effect.UNJUDGED, fact, claim, str(basis), measures=Measure.EVERYTHING)
