"""What reading a list takes on trust: that a defect is finished or mild, and that the list is whole."""

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from bugcurve.defects import STILL_OPEN, UNDATED, DefectList, Mask
from bugcurve.guesses import Effect, Guess, Measure, RowGuess, Sign
from bugcurve.options import Options
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import Role
from bugcurve.reading.cells.scales import Scale, is_bare_number, scale_of
from bugcurve.reading.cells.standing import is_finished, is_level, seriousness_of, state_of
from bugcurve.reading.cells.vocabulary import phrase_of, plain
from bugcurve.reading.lists.filters import OPEN_DEFECT, saying
from bugcurve.reading.lists.habits import SERIOUS_DEFECT, Habits, says
from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.roles.details import is_retest
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Column, Table
from bugcurve.words import listed, quoted, slug

WHOLE = "the list holds every defect"
ROW_CAP = "row-cap"
# Trackers cut exports at multiples of this, and their programming interfaces cut pages at the others.
_CAP, _PAGES = 500, (25, 30, 50, 100)
_MOST_VALUES, _FEWEST_NOTES = 20, 4


def _is_grave(label: str) -> bool:
    return (
        len(label) > 1
        and bool(seriousness_of(label))
        and (not label[0].isdigit() or words.SERIOUS.within(phrase_of(label)))
    )


def closing_guesses(habits: Habits, options: Options) -> Iterator[RowGuess]:
    """Yield the ways in which closed defects may still be there, by the words that closed them."""
    table, defects, is_closed = habits.table, habits.defects, habits.is_closed
    if defects.closed is None:
        return
    state, stated = table.column_for(Part.STATE), set(map(plain, options.closed))

    def closed_as(column: Column, text: str, rows: Mask, what: str = "closed as") -> RowGuess:
        """Ask about each defect that was left unfixed or has a rare word, and once about a common word."""
        name, is_label = quoted(text, 30), column.role is Role.LABELS
        is_unfixed = (words.LEFT_IN | words.OPEN_STATE | words.PERHAPS).within(phrase_of(text))
        claim = "the release can go out like that" if is_unfixed else f"{name} means finished here"
        guess = RowGuess("closed", text, Effect.REOPEN, rows, f"{what} {name}", claim, noun=SERIOUS_DEFECT)
        if is_label:
            return guess._replace(
                sign=lambda _: Sign(f"is closed, but it is labelled {name}.", f"label={text}")
            )
        if column is state and not (is_unfixed or is_finished(text) or table.column_for(Part.STATE_CATEGORY)):
            # Only a part of this state is known, so even a mild defect may be open.
            guess = guess._replace(noun="defect")
        if is_unfixed or habits.is_rare(column, text):
            return guess._replace(
                sign=habits.closed_sign(column, text), older_id="" if is_unfixed else guess.id
            )
        return guess._replace(lasts=True)

    for column in (*table.columns_for(Part.STATE), *table.columns_for(Part.OTHER_STATE)):
        texts = habits.texts(column)
        values = list(dict.fromkeys(texts[is_closed].tolist()))
        holds_retests = column is not state and is_retest(column)
        sentences = sum(len(text.split()) > 2 for text in values)
        holds_notes = column is not state and (
            len(values) > _MOST_VALUES or sentences > max(_FEWEST_NOTES, 0.75 * is_closed.sum())
        )
        for text in values:
            phrase = phrase_of(text)
            is_sure = (
                text == BLANK or is_finished(text) or words.YES.match_whole(phrase) or plain(text) in stated
            )
            # A column of notes on the fix has no verdicts, unless one is plain.
            is_note = holds_notes and not words.LEFT_IN.within(phrase)
            is_sure = is_sure or (holds_retests and not words.FAILED.within(phrase))
            if not (is_sure or (is_note and (len(text) > 30 or state_of(text) is None))):
                yield closed_as(column, text, texts == text)
    for column in table.columns_for(Part.STATE_CATEGORY):
        texts = habits.texts(column)
        is_read = ~saying([state], lambda text: plain(text) in stated) if state else is_closed
        for text in dict.fromkeys(texts[is_closed].tolist()):
            if state_of(text) is False:
                yield closed_as(column, text, is_read & (texts == text), "closed, but in the category")
    for label, (column, rows) in habits.labels.items():
        if words.LEFT_IN.within(phrase_of(label)) and not _is_grave(label):
            yield closed_as(column, label, rows, "closed with the label")
    yield from habits.unusual_closings(lambda text: plain(text) in stated)
    if state is None or defects.state is None:
        rows = is_closed & ((defects.closed == UNDATED) | (defects.closed < defects.found))
        what = "taken as closed on a date that cannot be right"
        yield RowGuess("closing-dates", "", Effect.REOPEN, rows, what, "the date means closed")
        return
    finished = [text for text in dict.fromkeys(defects.state[is_closed].tolist()) if is_finished(text)]
    if any(words.CLOSING.within(phrase_of(text)) and not _may_await_retest(text) for text in finished):
        for text in finished:
            if _may_await_retest(text) and plain(text) not in stated:
                yield closed_as(state, text, defects.state == text, "perhaps not yet retested, in the state")


def _may_await_retest(state: str) -> bool:
    return words.UNTESTED.match_whole(re.sub(r"\d+|已|済み?", "", phrase_of(state)).strip(), words.ITEM)


def severity_guesses(habits: Habits, options: Options) -> Iterator[RowGuess]:
    """Yield the ways in which defects that were taken as mild may be serious."""
    table, defects = habits.table, habits.defects

    def mild(kind: str, value: str, rows: Mask, what: str, claim: str) -> RowGuess:
        what = f"not counted as serious, though {what}"
        return RowGuess(kind, value, Effect.SERIOUS, rows, what, claim, True, OPEN_DEFECT)

    ranks = table.columns_for(Part.OTHER_RANK)
    for column in dict.fromkeys((*ranks, *table.columns_for(Part.COMPARED))):
        texts = habits.texts(column)
        scale = scale_of(column.heading, set(texts))
        for text in dict.fromkeys(texts.tolist()):
            phrase = phrase_of(text)
            if column in ranks:
                is_grave = scale.seriousness_of(text) or words.YES.match_whole(phrase)
            else:
                # Words such as "Crash" also sort defects by their kind, so only the plainest count here.
                is_grave = words.BLOCKING.match_whole(phrase)
            if is_grave:
                rows, claim = texts == text, f"{column.name} makes no defect serious"
                guess = mild("ranked", column.heading, rows, says(column, text), claim)
                sign, older = habits.mild_sign(column, text, rows), slug("rank", column.heading)
                yield guess._replace(lasts=False, sign=sign, older_id=older)
    for label, (column, rows) in habits.labels.items():
        if _is_grave(label):
            name, sign = quoted(label, 30), habits.mild_sign(column, label, rows)
            guess = mild("labelled", label, rows, f"labelled {name}", f"{name} makes no defect serious")
            yield guess._replace(lasts=False, sign=sign, older_id=slug("label", label))
    yield from habits.marks_of_serious()
    if defects.severity is None or defects.serious is None:
        if names := listed((column.name for column in table.columns_for(Part.UNEXPLAINED)), 2):
            every = np.ones(len(defects), bool)
            yield mild("no-severity", "", every, f"{names} might rank them", "no column gives a severity")
        return
    counts, column = Counter(defects.severity.tolist()), table.columns_for(Part.SEVERITY)[0]
    scale = scale_of(column.heading, counts)
    for text in _doubtful_levels(counts, set(defects.severity[defects.serious]), scale, options):
        name = quoted(text, 30)
        yield mild(
            "severity", text, defects.severity == text, f"ranked {name}", f"{name} is not serious here"
        )
    numbers = sorted(filter(is_bare_number, counts), key=int)
    if len(numbers) > 1 and scale.rises is None and not options.serious:
        top = numbers[-1]
        what = f"ranked {top}, and {column.title} does not say which end of its scale is the worst"
        guess = mild("scale", "", defects.severity == top, what, "the lowest number is the worst")
        yield guess._replace(older_id=slug("severity", top))


def _doubtful_levels(counts: Counter[str], serious: set[str], scale: Scale, options: Options) -> list[str]:
    """Return the mild severities that are only partly known, were overruled, or top their scale."""
    mild = [text for text in counts if text not in serious]
    if options.serious:
        # Naming a high number, and not 1, says that the scale rises.
        rises = all(is_bare_number(text) and int(text) > 2 for text in options.serious)
        overruled = [t for t in mild if scale.seriousness_of(t) and not (rises and is_bare_number(t))]
        return [text for text in mild if text == BLANK or text in overruled]
    doubtful = [text for text in mild if not (is_level(text) or (scale.rises and is_bare_number(text)))]
    if not any(map(scale.seriousness_of, serious)):
        for text in mild:
            phrase = phrase_of(text)
            # One middling level alone is a default that nobody changed. "2 - High" has a level above it.
            is_default = len(mild) == 1 and not (words.LOW | words.LOWEST).within(phrase)
            doubtful += [text] if is_default or (words.HIGH.within(phrase) and "2" not in text) else []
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
