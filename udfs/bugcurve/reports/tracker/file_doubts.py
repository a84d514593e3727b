"""Doubts about a file that its cells do not show. A tracker keeps them in one cell, until its data change."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from bugcurve.days import day_words, to_day
from bugcurve.guesses import Candidates, Effect, Guess, Measure
from bugcurve.reading.lists.flattery import WHOLE
from bugcurve.reading.result import Reading
from bugcurve.review.project import Project

OLDER, OTHER_PROJECT = "older-export", "other-project"
# This is no doubt. It notes the latest day of the data that an older export replaced.
NEWEST = "newest"
_CLAIMS = {
    "cut-short": WHOLE,
    "future-end": "the data are whole up to that day",
    "escalated": "the acceptance still holds",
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
