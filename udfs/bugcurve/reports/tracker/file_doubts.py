"""Doubts about a file that its cells do not show. A tracker keeps them in one cell, until its data change."""

import re
from collections.abc import Iterator
from datetime import date

from bugcurve.days import day_words, to_day
from bugcurve.guesses import Candidates, Effect, Guess, Measure
from bugcurve.reading.lists.flattery import WHOLE
from bugcurve.reading.result import Reading
from bugcurve.review.project import Project

_CLAIMS = {
    "cut-short": WHOLE,
    "future-end": "the data are whole up to that day",
    "escalated": "the acceptance still holds",
}
_DOUBT = re.compile(r"\s*(.*?) \[([\w-]+)@(\d+)\]")


def doubts_about(reading: Reading) -> str | None:
    """Write each doubt with what it rests on: the number of rows, or the day."""
    doubts, day = [cut_short_doubt(reading)], reading.data_day
    if day and day > to_day(date.today()):
        doubts.append(doubt(f"The data run to {day_words(day)}, which was still to come.", "future-end", day))
    return " ".join(filter(None, doubts)) or None


def cut_short_doubt(reading: Reading) -> str:
    return rows_doubt(reading.notes.cut_short, "cut-short", reading) if reading.notes.cut_short else ""


def rows_doubt(fact: str, name: str, reading: Reading) -> str:
    return doubt(fact, name, _size(reading.candidates, reading.log.failures))


def doubts_named(text: str | None, *names: str) -> list[str]:
    return [found[0].strip() for found in _DOUBT.finditer(text or "") if found[2] in names]


def doubt(fact: str, name: str, basis: int) -> str:
    return f"{fact} [{name}@{basis}]"


def _size(candidates: Candidates | None, failures: int) -> int:
    return len(candidates.defects) if candidates else failures


def standing_doubts(text: str | None, project: Project, candidates: Candidates | None) -> Iterator[Guess]:
    """Yield the doubts that are about these very data."""
    seen = set()
    for fact, name, basis in _DOUBT.findall(text or ""):
        if name not in seen and int(basis) in (project.day, _size(candidates, project.log.failures)):
            seen.add(name)
            claim = _CLAIMS.get(name, "the release is not affected")
            yield Guess(name, Effect.UNJUDGED, fact, claim, basis, measures=Measure.EVERYTHING)
