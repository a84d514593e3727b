"""The serious defects that were open at a recorded review, and have since left the count without a fix.

Each goes on the sign-off list, and stays there until someone answers.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bugcurve.days import day_words
from bugcurve.guesses import Effect, Guess, Measure, digest
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.standing import is_duplicate
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.record.entries import Record, SeriousSpell
from bugcurve.record.serious_changes import Change, NamedDefects, record_key
from bugcurve.reports.tracker.recount_rules import text_in
from bugcurve.review.evidence import Evidence
from bugcurve.words import listed, printable, quoted, slug
from bugcurve.worksheet.cells import Grid


def why_no_names(evidence: Evidence) -> str:
    """Say why serious defects cannot be followed from one review to the next, or nothing if they can."""
    if evidence.candidates is None:
        return "the data are counts, and not a list of defects"
    defects = evidence.candidates.defects
    if defects.ids is None:
        return "the export has no column of IDs"
    if defects.closed is None:
        return "the export does not say which defects are closed"
    return "" if defects.serious is not None else "the export has no severities"


def _outcomes(reading: Reading, cells: Grid, row: int) -> list[str]:
    """Return what a row says of how its defect ended: its state, its resolution and the like."""
    numbers = (*reading.notes.parts[Part.STATE], *reading.notes.parts[Part.OTHER_STATE])
    return [text for number in numbers if (text := text_in(cells[row - 1][number - 1]))]


def _says_unfixed(text: str) -> bool:
    return is_duplicate(text) or (words.LEFT_IN | words.UNFIXED | words.NOT_A_DEFECT).within(phrase_of(text))


def named_defects(evidence: Evidence, reading: Reading | None, cells: Grid) -> NamedDefects | None:
    if reading is None or why_no_names(evidence):
        return None
    return NamedDefects(evidence, lambda row: any(map(_says_unfixed, _outcomes(reading, cells, row))))


def with_left_unfixed(evidence: Evidence, record: Record, reading: Reading, cells: Grid) -> Evidence:
    """Add a guess for each such defect, unless it is accepted or the reader already asks about it."""
    now = named_defects(evidence, reading, cells) if record.spells else None
    if now is None or (candidates := evidence.candidates) is None:
        return evidence
    spoken_for = {
        record_key(name) for name in (*evidence.options.accept, *(g.defect for g in evidence.sign_off))
    }
    latest = {
        record_key(spell.id or ""): spell for spell in sorted(record.spells, key=lambda s: s.first or 0)
    }
    guesses = [
        guess
        for key, spell in latest.items()
        if key and key not in now.open_serious and key not in spoken_for
        for guess in _guess(spell, key, now, record, reading, cells)
    ]
    counting = [guess for guess in guesses if guess.effect is Effect.COUNT]
    exclusions, other_releases = (
        [each._replace(guesses=[*each.guesses, *counting]) for each in group]
        for group in (candidates.exclusions, candidates.other_releases)
    )
    candidates = replace(
        candidates,
        exclusions=exclusions,
        other_releases=other_releases,
        guesses=[*candidates.guesses, *guesses],
    )
    return replace(evidence, candidates=candidates)


def _guess(
    spell: SeriousSpell, key: str, now: NamedDefects, record: Record, reading: Reading, cells: Grid
) -> Iterator[Guess]:
    how, at, defects = now.how_it_left(key), now.places.get(key), now.defects
    outcomes = [] if at is None or defects.rows is None else _outcomes(reading, cells, int(defects.rows[at]))
    # A duplicate is judged by the defect that it points to, and a fix that was recorded needs no sign-off.
    if (
        how is Change.FIXED
        or any(map(is_duplicate, outcomes))
        or (at is None and spell.how == Change.FIXED.words)
    ):
        return
    effect, claim = Effect.UNJUDGED, "the release can go out without it"
    if at is None:
        change = "is missing from this export"
    elif how is Change.LOWERED:
        change = f"is now {quoted(now.text(defects.severity, at), 20)}"
        effect, claim = Effect.SERIOUS, "the lower severity is right"
    elif how is Change.CLOSED_UNFIXED:
        change = f"is now closed as {quoted(next(filter(_says_unfixed, outcomes)), 30)}"
        effect = Effect.REOPEN if now.is_serious(at) else Effect.REOPEN_SERIOUS
        claim = "it needs no fix"
    else:
        releases = [] if defects.releases is None else [printable(name)[:20] for name in defects.releases[at]]
        change = (
            f"is now in release {listed(releases, 2)}, unfixed"
            if how is Change.MOVED and releases
            else "is still open, but is now left out of the review"
        )
        effect = Effect.COUNT if now.is_serious(at) and now.is_open(at) else Effect.UNJUDGED
    days = [review.data_date for review in record.reviews if spell.covers(review) and review.data_date]
    when = f"on {day_words(max(days))}" if days else "at an earlier review"
    name, title = printable(spell.id or "")[:40], printable(spell.title or "")
    was = f"was open and {quoted(spell.severity, 20) if spell.severity else 'serious'} {when}"
    yield Guess(
        slug("left", spell.id or ""),
        effect,
        f"{name}{f' ({title[:60]})' if title else ''} {was}, and {change}.",
        claim,
        digest([key, change]),
        rows=None if effect is Effect.UNJUDGED else np.arange(len(defects)) == at,
        measures=Measure.OPEN_DEFECTS if effect is Effect.UNJUDGED else None,
        defect=spell.id or "",
        title=spell.title or "",
        reason=f"left-{how.value.replace('_', '-')}",
    )
