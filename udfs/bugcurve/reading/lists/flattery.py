"""What reading a list takes on trust: that a defect is finished or mild, and that the list is whole."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from bugcurve.defects import STILL_OPEN, UNDATED, DefectList, Mask, Texts
from bugcurve.guesses import Effect, Guess, Measure, RowGuess
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import Role
from bugcurve.reading.cells.standing import is_finished, is_level, seriousness_of, state_of
from bugcurve.reading.cells.vocabulary import phrase_of, plain
from bugcurve.reading.lists.filters import saying
from bugcurve.reading.lists.standing import BLANK, texts_of
from bugcurve.reading.roles.details import LIST_MARKS, is_retest, kind_of_release, release_names
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Table
from bugcurve.words import listed, quoted, release_key

SERIOUS_DEFECT, WHOLE = "serious defect", "the list holds every defect"
ROW_CAP = "row-cap"
# Trackers cut exports at multiples of this, and their programming interfaces cut pages at the others.
_CAP, _PAGES = 500, (25, 30, 50, 100)
_MOST_VALUES = 20


def _among(texts: Texts, values: Iterable[str]) -> Mask:
    return np.fromiter(map(set(values).__contains__, texts.tolist()), bool, len(texts))


def _labels(table: Table) -> Iterator[tuple[str, Mask]]:
    """Yield each label that says serious or unfixed, with the rows that have it."""
    for texts in map(texts_of, table.having(Role.LABELS)):
        cells: dict[str, list[str]] = {}
        for text in dict.fromkeys(texts.tolist()):
            for label in LIST_MARKS.split(text):
                cells.setdefault(label.strip(), []).append(text)
        for label, holders in cells.items():
            if _is_grave(label) or words.LEFT_IN.within(phrase_of(label)):
                yield label, _among(texts, holders)


def _is_grave(label: str) -> bool:
    return (
        len(label) > 1
        and bool(seriousness_of(label))
        and (not label[0].isdigit() or words.SERIOUS.within(phrase_of(label)))
    )


def closing_guesses(table: Table, defects: DefectList, options: Options) -> Iterator[RowGuess]:
    """Yield the ways in which closed defects may still be there. `table` has a row for each defect."""
    if defects.closed is None:
        return
    is_closed, state = defects.closed != STILL_OPEN, table.column_for(Part.STATE)
    stated = set(map(plain, options.closed))

    def closed_as(text: str, rows: Mask, what: str = "closed as") -> RowGuess:
        name = quoted(text, 30)
        is_unfixed = (words.LEFT_IN | words.OPEN_STATE | words.PERHAPS).within(phrase_of(text))
        claim = "the release can go out like that" if is_unfixed else f"{name} means finished here"
        what = f"{what} {name}"
        return RowGuess(
            "closed", text, Effect.REOPEN, rows & is_closed, what, claim, not is_unfixed, SERIOUS_DEFECT
        )

    for column in (*table.columns_for(Part.STATE), *table.columns_for(Part.OTHER_STATE)):
        texts = texts_of(column)
        values = list(dict.fromkeys(texts[is_closed].tolist()))
        holds_retests = column is not state and is_retest(column)
        for text in values:
            phrase = phrase_of(text)
            is_sure = (
                text == BLANK or is_finished(text) or words.YES.match_whole(phrase) or plain(text) in stated
            )
            # A column of notes on the fix has no verdicts, unless one is plain.
            is_note = column is not state and len(values) > _MOST_VALUES and not words.LEFT_IN.within(phrase)
            is_sure = is_sure or (holds_retests and not words.FAILED.within(phrase))
            if not (is_sure or (is_note and (len(text) > 30 or state_of(text) is None))):
                yield closed_as(text, texts == text)
    for label, rows in _labels(table):
        if not _is_grave(label):
            yield closed_as(label, rows, "closed with the label")
    yield from _fixed_elsewhere(table, is_closed, options.release)
    if defects.state is None:
        rows = is_closed & ((defects.closed == UNDATED) | (defects.closed < defects.found))
        what = "taken as closed on a date that cannot be right"
        yield RowGuess("closing-dates", "", Effect.REOPEN, rows, what, "the date means closed")
        return
    finished = [text for text in dict.fromkeys(defects.state[is_closed].tolist()) if is_finished(text)]
    if any(words.CLOSING.within(phrase_of(text)) and not _may_await_retest(text) for text in finished):
        for text in finished:
            if _may_await_retest(text) and plain(text) not in stated:
                yield closed_as(text, defects.state == text, "perhaps not yet retested, in the state")


def _fixed_elsewhere(table: Table, is_closed: Mask, release: str | None) -> Iterator[RowGuess]:
    """Yield the guess that a fix which names only other versions is in this release too."""
    columns = [column for column in table.columns if kind_of_release(column.heading) == 1]
    if release and columns:
        named = saying(columns, lambda text: bool(release_names(text)))
        here = saying(columns, lambda text: release_key(release) in map(release_key, release_names(text)))
        what, claim = "fixed only in another version", "this release has the fix, or can go out without it"
        yield RowGuess(
            "fixed-elsewhere", "", Effect.REOPEN, is_closed & named & ~here, what, claim, noun=SERIOUS_DEFECT
        )


def _may_await_retest(state: str) -> bool:
    return words.UNTESTED.match_whole(re.sub(r"\d+|已|済み?", "", phrase_of(state)).strip(), words.ITEM)


def severity_guesses(table: Table, defects: DefectList, options: Options) -> Iterator[RowGuess]:
    """Yield the ways in which defects that were taken as mild may be serious."""

    def mild(kind: str, value: str, rows: Mask, what: str, claim: str) -> RowGuess:
        what = f"not counted as serious, though {what}"
        return RowGuess(kind, value, Effect.SERIOUS, rows, what, claim, True, "open defect")

    for column in table.columns_for(Part.OTHER_RANK):
        texts = texts_of(column)
        grave = sorted(t for t in set(texts) if seriousness_of(t) or words.YES.match_whole(phrase_of(t)))
        what = f"{column.name} says {listed((quoted(text, 20) for text in grave), 2)}"
        yield mild(
            "rank", column.heading, _among(texts, grave), what, f"{column.name} makes no defect serious"
        )
    for label, rows in _labels(table):
        if _is_grave(label):
            name = quoted(label, 30)
            yield mild("label", label, rows, f"labelled {name}", f"{name} makes no defect serious")
    if defects.severity is None or defects.serious is None:
        if names := listed((column.name for column in table.columns_for(Part.UNEXPLAINED)), 2):
            every = np.ones(len(defects), bool)
            yield mild("no-severity", "", every, f"{names} might rank them", "no column gives a severity")
        return
    for text in _doubtful_levels(
        Counter(defects.severity.tolist()), set(defects.severity[defects.serious]), options
    ):
        name = quoted(text, 30)
        yield mild(
            "severity", text, defects.severity == text, f"ranked {name}", f"{name} is not serious here"
        )


def _doubtful_levels(counts: Counter[str], serious: set[str], options: Options) -> list[str]:
    """Return the mild severities that are only partly known, were overruled, or top their scale."""
    mild = [text for text in counts if text not in serious]
    if options.serious:
        return [text for text in mild if text == BLANK or seriousness_of(text)]
    doubtful = [text for text in mild if not is_level(text)]
    if not any(map(seriousness_of, serious)):
        # "2 - High" shows that its scale goes on upward. One level alone is a default that nobody changed.
        doubtful += [t for t in mild if len(mild) == 1 or (words.HIGH.within(phrase_of(t)) and "2" not in t)]
    digits = sorted(text for text in counts if text.isdecimal())
    if len(digits) > 2 and counts["1"] > 2 * counts[digits[-1]] and 3 * counts["1"] > counts.total():
        # The gravest level is seldom the commonest, so this scale may rise.
        doubtful.append(digits[-1])
    return list(dict.fromkeys(doubtful))


def list_guesses(table: Table, whole: DefectList, counted: Mask) -> Iterator[Guess]:
    """Yield the signs that a list is not whole, or does not say which defects are open."""
    rows = len(table.rows)

    def unjudged(name: str, fact: str, measures: Measure) -> Guess:
        return Guess(name, Effect.UNJUDGED, fact, WHOLE, str(rows), measures=measures)

    is_paged = (
        re.fullmatch(r"[a-z]+(At|_at|_on)", table.columns_for(Part.FOUND)[0].heading) and rows in _PAGES
    )
    if table.columns_for(Part.ID) and (rows % _CAP == 0 or is_paged):
        fact = f"The export has exactly {rows:,} rows, and trackers cut exports short at such a number."
        yield unjudged(ROW_CAP, fact, Measure.OPEN_DEFECTS | Measure.FIND_RATE)
    if whole.closed is None:
        if table.columns_for(Part.UNEXPLAINED) or (
            whole.serious is not None and whole.serious[counted].any()
        ):
            fact = "No column says which defects are closed, so serious ones may be open."
            claim = "the release does not depend on that"
            yield Guess("no-states", Effect.UNJUDGED, fact, claim, measures=Measure.EVERYTHING)
    elif (whole.closed[counted] == STILL_OPEN).all():
        fact = "No defect is closed, as when a tracker's default search hides those that are."
        yield unjudged("none-closed", fact, Measure.FIND_RATE)
    elif (whole.closed != STILL_OPEN).all():
        yield unjudged("none-open", "No defect in the export is open.", Measure.OPEN_DEFECTS)
