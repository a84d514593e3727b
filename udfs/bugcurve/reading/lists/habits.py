"""The defects that stand out from the habits of their own list, whatever words the team uses."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cached_property

import numpy as np

from bugcurve.defects import STILL_OPEN, DefectList, Mask, Texts
from bugcurve.guesses import Effect, RowGuess, Sign
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.headings import Role
from bugcurve.reading.cells.standing import is_finished
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.lists.filters import OPEN_DEFECT
from bugcurve.reading.lists.standing import BLANK, texts_of
from bugcurve.reading.roles.details import LIST_MARKS
from bugcurve.reading.tables.parts import Part
from bugcurve.reading.tables.table import Column, Table
from bugcurve.words import counted, quoted

SERIOUS_DEFECT = "serious defect"
# A value is rare below this share of the closed defects, and usual from that share of their filled cells.
RARE, USUAL = 0.1, 0.8
FEWEST_USUAL = 5
# A value marks serious defects if this many others have it, and this share of those are serious.
_FEWEST_OTHERS, _MOSTLY = 3, 0.75


def among(texts: Texts, values: Collection[str]) -> Mask:
    return np.fromiter(map(set(values).__contains__, texts.tolist()), bool, len(texts))


def says(column: Column, text: str) -> str:
    """Word one cell, as in '"Retest" says "No"'."""
    name = quoted(column.heading, 30) if column.heading else column.title
    return f"{name} is blank" if text == BLANK else f"{name} says {quoted(text, 30)}"


class Habits:
    """What the defects that count usually say. `table` has a row for each defect, and `kept` marks those."""

    def __init__(self, table: Table, defects: DefectList, kept: Mask) -> None:
        self.table, self.defects, self.kept = table, defects, kept
        self.is_closed = defects.closings != STILL_OPEN
        self._texts: dict[int, Texts] = {}
        self._closed_counts: dict[int, Counter[str]] = {}

    def texts(self, column: Column) -> Texts:
        if column.number not in self._texts:
            self._texts[column.number] = texts_of(column)
        return self._texts[column.number]

    def closed_counts(self, column: Column) -> Counter[str]:
        if column.number not in self._closed_counts:
            self._closed_counts[column.number] = Counter(self.texts(column)[self.kept & self.is_closed])
        return self._closed_counts[column.number]

    def is_rare(self, column: Column, text: str) -> bool:
        counts = self.closed_counts(column)
        return counts[text] < RARE * counts.total()

    def closed_sign(self, column: Column, text: str) -> Callable[[int], Sign]:
        """Return the sign that a closed defect has a value, with what most of the others have instead."""
        counts = self.closed_counts(column)
        fact = f"is closed, but {says(column, text)}."
        if usual := next((each for each, _ in counts.most_common() if each not in (text, BLANK)), None):
            verb = "says" if counts[usual] == 1 else "say"
            fact += (
                f" Of the {counts.total():,} closed defects, {counts[usual]:,} {verb} {quoted(usual, 24)}."
            )
        sign = Sign(fact, "" if text == BLANK else f"{column.heading}={text}")
        return lambda _: sign

    def mild_sign(self, column: Column, text: str, rows: Mask) -> Callable[[int], Sign]:
        """Return the sign that a mild defect has a value or a label, which these rows have."""
        defects, holders = self.defects, rows & self.kept
        cell = f"it is labelled {quoted(text, 30)}" if column.role is Role.LABELS else says(column, text)

        def sign(row: int) -> Sign:
            rank = "not serious" if defects.severity is None else quoted(defects.severity[row], 20)
            count, others = int(holders.sum() - holders[row]), " No other defect has that."
            if count:
                serious = 0 if defects.serious is None else int((holders & defects.serious).sum())
                verb = "is" if serious == 1 else "are"
                others = (
                    f" That is so for {counted(count, 'other defect')}, of which {serious:,} {verb} serious."
                )
            where = "label" if column.role is Role.LABELS else column.heading
            return Sign(f"is ranked {rank}, but {cell}.{others}", f"{where}={text}")

        return sign

    @cached_property
    def labels(self) -> dict[str, tuple[Column, Mask]]:
        """Each label, with its column and the rows that have it. Jira may put only spaces between labels."""
        found: dict[str, tuple[Column, list[int]]] = {}
        for column in self.table.having(Role.LABELS):
            texts = self.texts(column).tolist()
            cells = {text: LIST_MARKS.split(text) for text in set(texts) - {BLANK}}
            if all(len(labels) == 1 for labels in cells.values()):
                # A label may have spaces of its own, so a cell is split only if a part is a label elsewhere.
                cells = {text: _split_at_spaces(text, cells) for text in cells}
            for row, text in enumerate(texts):
                for label in cells.get(text, ()):
                    found.setdefault(label.strip(), (column, []))[1].append(row)
        size = len(self.defects)
        return {k: (c, np.bincount(rows, minlength=size) > 0) for k, (c, rows) in found.items() if k}

    def unusual_closings(self, stated: Callable[[str], bool]) -> Iterator[RowGuess]:
        """Yield the closed defects with a rare value where closed defects have a usual one."""
        for column in dict.fromkeys(
            self.table.columns_for(Part.COMPARED) + self.table.having(Role.RESOLUTION)
        ):
            parts = {each.part for each in column.assignments}
            is_outcome = _is_outcome(column)
            if Part.OTHER_RANK in parts or not (is_outcome or self._is_closing(column)):
                continue
            counts = self.closed_counts(column)
            if is_outcome and 2 * len(counts) > counts.total():
                # These are notes on each fix, so every value is rare.
                continue
            for text in counts:
                is_plain = stated(text) or (is_outcome and _says_fixed(text))
                if self.is_rare(column, text) and not is_plain:
                    rows, what = self.texts(column) == text, f"closed, though {says(column, text)}"
                    claim, sign = "such defects are finished", self.closed_sign(column, text)
                    name = f"{column.heading}-{text}"
                    yield RowGuess(
                        "rare", name, Effect.REOPEN, rows, what, claim, False, SERIOUS_DEFECT, sign
                    )

    def _is_closing(self, column: Column) -> bool:
        """Whether one value fills a column for most closed defects, and not for most open ones."""
        counts = self.closed_counts(column)
        filled = counts.total() - counts[BLANK]
        usual = next((text for text, _ in counts.most_common() if text != BLANK), None)
        if usual is None or counts[usual] < max(USUAL * filled, FEWEST_USUAL):
            return False
        of_open = self.texts(column)[self.kept & ~self.is_closed]
        if not len(of_open):
            return words.RETEST.within(phrase_of(column.heading))
        # A column that is seldom filled in is compared at that rate.
        expected = max(len(of_open) * filled / counts.total(), int((of_open != BLANK).sum()))
        is_telling = expected >= 1 or words.RETEST.within(phrase_of(column.heading))
        return is_telling and bool(2 * (of_open == usual).sum() <= expected)

    def marks_of_serious(self) -> Iterator[RowGuess]:
        """Yield the open mild defects with a value or a label that otherwise goes with serious defects."""
        if (serious := self.defects.serious) is None:
            return
        is_open_mild, share = self.kept & ~self.is_closed & ~serious, serious[self.kept].mean()
        marks = [(column, label, rows) for label, (column, rows) in self.labels.items()]
        for column in self.table.columns_for(Part.COMPARED):
            texts, plain = self.texts(column), {BLANK}
            if _is_outcome(column):
                # The usual open state says only that a defect is open, though most of those may be serious.
                plain |= {text for text, _ in Counter(texts[self.kept & ~self.is_closed]).most_common(1)}
            marks += [(column, t, texts == t) for t in dict.fromkeys(texts[is_open_mild]) if t not in plain]
        for column, text, rows in marks:
            others = int((rows & self.kept).sum()) - 1
            needed = max(_MOSTLY, 2 * share) * others
            if others >= _FEWEST_OTHERS and (rows & self.kept & serious).sum() >= needed:
                name = text if column.role is Role.LABELS else f"{column.heading}-{text}"
                what = f"not counted as serious, though most others are where {says(column, text)}"
                claim, sign = "that makes no defect serious", self.mild_sign(column, text, rows)
                rows = rows & is_open_mild
                yield RowGuess("marked", name, Effect.SERIOUS, rows, what, claim, False, OPEN_DEFECT, sign)


def _is_outcome(column: Column) -> bool:
    is_state = any(each.part in (Part.STATE, Part.STATE_CATEGORY) for each in column.assignments)
    return is_state or column.role is Role.RESOLUTION


def _split_at_spaces(text: str, cells: Collection[str]) -> list[str]:
    parts = text.split()
    return parts if any(part in cells for part in parts) else [text]


def _says_fixed(text: str) -> bool:
    """Whether a state or a resolution is just another word for "fixed", such as "Done" or "Verified"."""
    return is_finished(text) and (words.CLOSING | words.DONE | words.PASSED).within(phrase_of(text))
