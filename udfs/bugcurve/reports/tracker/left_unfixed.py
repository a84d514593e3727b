"""The serious defects that were open at a recorded review, and have since left the count without a fix.

Each goes on the sign-off list, and stays there until someone answers.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bugcurve.days import day_words
from bugcurve.guesses import Candidates, Effect, Guess, Measure, digest
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.standing import is_duplicate
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.record.entries import OTHER_DATA, Record, SeriousSpell
from bugcurve.record.serious_changes import Change, NamedDefects, record_key
from bugcurve.reports.layout import LONGEST_TEXT
from bugcurve.reports.tracker.acceptances import changed_acceptances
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
    """Add a guess for each such defect that nothing else speaks for, and for each acceptance that changed."""
    now = named_defects(evidence, reading, cells) if record.rows else None
    if now is None or (candidates := evidence.candidates) is None:
        return evidence
    spoken_for = {
        record_key(name) for name in (*evidence.options.accept, *(g.defect for g in evidence.sign_off))
    }
    in_order = sorted(record.spells, key=lambda spell: (spell.how != OTHER_DATA, spell.first or 0))
    latest = {record_key(spell.id or ""): spell for spell in in_order}
    guesses = [
        guess
        for key, spell in latest.items()
        if key and key not in now.open_serious and key not in spoken_for
        for guess in _guess(spell, key, now, record, _Closings(now, candidates, reading, cells))
    ]
    guesses += changed_acceptances(now, evidence.options.accept, record)
    # A defect that is counted again also comes back from wherever it was left out.
    exclusions, other_releases = (
        [each._replace(guesses=[*each.guesses, *guesses]) for each in group]
        for group in (candidates.exclusions, candidates.other_releases)
    )
    candidates = replace(
        candidates,
        exclusions=exclusions,
        other_releases=other_releases,
        guesses=[*candidates.guesses, *guesses],
    )
    return replace(evidence, candidates=candidates)


class _Closings(NamedTuple):
    """How the export's closed defects were closed."""

    now: NamedDefects
    candidates: Candidates
    reading: Reading
    cells: Grid

    def unfixed_as(self, at: int) -> str:
        rows = self.now.defects.rows
        outcomes = [] if rows is None else _outcomes(self.reading, self.cells, int(rows[at]))
        return next(filter(_says_unfixed, outcomes), "")

    def doubt(self, at: int) -> str:
        """Word what speaks against a closing, or nothing for a fix or for a duplicate that is followed up."""
        if outcome := self.unfixed_as(at):
            is_followed_up = any(
                self.now.is_serious(row) or not (self.now.is_open(row) or self.unfixed_as(row))
                for row in self.candidates.originals.get(at, ())
            )
            unlinked = ", of no fixed or serious defect in the export" * bool(is_duplicate(outcome))
            return "" if is_followed_up else f"is now closed as {quoted(outcome, 30)}{unlinked}"
        # The reader asks about these signs only while a defect is serious.
        signs = (each.sign(at) for each in self.candidates.odd_closings if each.sign and each.rows[at])
        sign = None if self.now.is_serious(at) else next(signs, None)
        return f"has been lowered. It {sign.words.removesuffix('.')}" if sign else ""


def _guess(
    spell: SeriousSpell, key: str, now: NamedDefects, record: Record, closings: _Closings
) -> Iterator[Guess]:
    how, at, defects = now.how_it_left(key), now.places.get(key), now.defects
    effect, claim = Effect.UNJUDGED, "the release can go out without it"
    severity = "" if at is None else now.text(defects.severity, at)
    if at is None:
        if spell.how in (Change.FIXED.words, OTHER_DATA):
            return
        change = "is missing from this export"
    elif how is Change.LOWERED:
        is_ranked_alike = severity == spell.severity
        change = "that no longer counts as serious" if is_ranked_alike else f"is now {quoted(severity, 20)}"
        effect, claim = (
            Effect.SERIOUS,
            "it is not serious" if is_ranked_alike else "the lower severity is right",
        )
    elif how in (Change.CLOSED_UNFIXED, Change.FIXED):
        if not (change := closings.doubt(at)):
            return
        effect = Effect.REOPEN if now.is_serious(at) else Effect.REOPEN_SERIOUS
        claim = "it is finished" if how is Change.FIXED else "it needs no fix"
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
        f"{name}{f' ({title[:60]})' if title else ''} {was}, and {change}."[:LONGEST_TEXT],
        claim,
        digest([key, change, severity]),
        rows=None if effect is Effect.UNJUDGED else np.arange(len(defects)) == at,
        measures=Measure.OPEN_DEFECTS if effect is Effect.UNJUDGED else None,
        defect=spell.id or "",
        title=spell.title or "",
        reason=f"left-{how.value.replace('_', '-')}",
    )
