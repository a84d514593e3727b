"""What the Audit sheet is told, so that it can count a list again.

It is told the reader's rules, and never what they came to. The one exception is a row that needs a rule
which no formula can follow. Such a row is chosen by that cause alone, and is listed and counted apart.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bugcurve.days import day_words
from bugcurve.defects import STILL_OPEN
from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.result import Notes
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reports.tracker.recount_rules import ListedRule, is_pattern, listed_rule, text_in
from bugcurve.reports.tracker.tables import LEAVING_OUT, TABLES
from bugcurve.review.evidence import Evidence
from bugcurve.words import quoted
from bugcurve.worksheet.cells import Grid

NOT_RECOUNTED = "The counts were not rechecked"
OPEN, CLOSED, LEFT_OUT, NO_ROW = "open", "closed", "left out", "not in the table"


class Room(NamedTuple):
    """What an Audit sheet has room for: rules that leave rows out, values in each, and rows apart.

    Older sheets cannot follow a rule that holds only for closed defects, or one that lists the values to
    keep.
    """

    rules: int = len(LEAVING_OUT)
    values: int = TABLES["rule_values"].rows
    apart: int = TABLES["apart"].rows
    only_closed: bool = True
    values_to_keep: bool = True


class RowApart(NamedTuple):
    """A row that is taken from Bugcurve. An open defect has its `age`, in days."""

    row: int
    id: str
    reason: str
    counts_as: str
    serious: bool
    age: int | None


class Recount:
    """The rules for counting one list again, by name in `rules`, and the rows that they cannot sort."""

    def __init__(self, evidence: Evidence, notes: Notes, cells: Grid, room: Room) -> None:
        self._evidence, self._room = evidence, room
        self.notes, self.rows = notes, cells[notes.first_row - 1 :]
        self._numbers = range(notes.first_row, notes.first_row + len(self.rows))
        self._noted = replace(notes.rules, apart=dict(notes.rules.apart))
        self.rules: dict[str, ListedRule] = {}
        self._list_rules()
        self._set_apart_by_review()

    def column(self, part: Part) -> int:
        """Return the number of the column that plays a part, or 0 if none does."""
        return next(iter(self.notes.parts[part]), 0)

    def set_apart(
        self, column: int, says: Callable[[str], bool], reason: str, *, only_counted: bool = False
    ) -> None:
        """Set apart the rows whose cell in a column says something."""
        cells = [row[column - 1] for row in self.rows]
        saying = {cell for cell in set(cells) if says(text_in(cell))}
        marked, defects = (
            np.fromiter(map(saying.__contains__, cells), bool),
            self._evidence.review.project.defects,
        )
        if only_counted and defects is not None and defects.rows is not None:
            marked &= np.isin(self._numbers, defects.rows)
        self._noted.set_apart(self._numbers, marked, reason)

    def _list_rules(self) -> None:
        room, noted = self._room, self._noted
        # A row is known to be there by its date, or by its ID if fewer rows lack that.
        columns = filter(None, map(self.column, (Part.FOUND, Part.ID)))
        key = min(columns, key=lambda number: [row[number - 1] for row in self.rows].count(None))
        is_empty = ValueRule("It is empty", key, lambda text: not text)
        self.rules["empty"] = ListedRule(is_empty, [BLANK], True, np.zeros(len(self.rows), bool))
        in_table = set(noted.rows)
        for number, row in zip(self._numbers, self.rows, strict=True):
            if number in in_table and row[key - 1] is None:
                noted.apart.setdefault(number, "It has no date or no ID")
            elif (
                number not in in_table
                and row[key - 1] is not None
                and not any(map(str.isalnum, text_in(row[key - 1])))
            ):
                noted.apart.setdefault(number, "It is only a line")
        for name, rule in (("open", noted.is_open), ("serious", noted.is_serious)):
            if rule:
                self._add(name, listed_rule(rule, self.rows, room.values))
        places = list(LEAVING_OUT[: room.rules])
        for rule in noted.leave_out:
            each = listed_rule(
                rule, self.rows, room.values, when_listed=None if room.values_to_keep else True
            )
            if each.when_listed and not (each.values or each.unfollowed.any()):
                continue
            if places and (room.only_closed or not rule.only_closed):
                self._add(places.pop(0), each)
            else:
                self.set_apart(rule.column, rule.holds, f"The sheet has no room for the rule: {rule.purpose}")

    def _add(self, name: str, rule: ListedRule) -> None:
        self.rules[name] = rule
        reason = f"Its value in column {quoted(self.heading(rule.rule.column), 30)} cannot be looked up"
        self._noted.set_apart(self._numbers, rule.unfollowed, reason)

    def heading(self, column: int) -> str:
        return self.notes.rules.headings.get(column) or str(column)

    def _set_apart_by_review(self) -> None:
        """Set apart the rows that the day of the review, or one of the user's answers, moves."""
        evidence, noted = self._evidence, self._noted
        candidates, day = evidence.candidates, evidence.review.project.day or 0
        if candidates is None or (rows := candidates.defects.rows) is None:
            return
        defects, counts = candidates.defects, candidates.counted(evidence.rejected)
        for guess in evidence.rejected:
            if guess.rows is not None:
                noted.set_apart(rows, guess.rows, f"You answered no to the point {guess.id}")
        noted.set_apart(rows, counts & (defects.found > day), f"It was found after {day_words(day)}")
        is_closed_later = (defects.closings > day) & (defects.closings != STILL_OPEN)
        noted.set_apart(rows, counts & is_closed_later, f"It was closed after {day_words(day)}")
        if evidence.options.accept and (ids := self.column(Part.ID)):
            self.set_apart(ids, is_pattern, "Its ID cannot be looked up")

    @property
    def obstacle(self) -> str:
        """Why the list cannot be counted again, or nothing if it can."""
        if not self._noted.rows:
            return "the list runs across the page"
        if (count := len(self._noted.apart)) > self._room.apart:
            return (
                f"{count:,} rows need rules that no formula can follow, and there is room for "
                f"{self._room.apart}"
            )
        return ""

    @cached_property
    def apart(self) -> list[RowApart]:
        """The rows that are taken from Bugcurve. Serious ones that are not counted as open come first."""
        if not self._noted.apart:
            return []
        project, ids = self._evidence.review.project, self.column(Part.ID)
        defects, day, in_table = project.defects, project.day or 0, set(self._noted.rows)
        places = (
            {}
            if defects is None or defects.rows is None
            else {r: at for at, r in enumerate(defects.rows.tolist())}
        )
        is_serious, found = self._noted.is_serious, []
        for number, reason in self._noted.apart.items():
            cells, at = self.rows[number - self._numbers.start], places.get(number)
            counts_as, age = LEFT_OUT if number in in_table else NO_ROW, None
            serious = bool(
                is_serious
                and cells[is_serious.column - 1] is not None
                and counts_as != NO_ROW
                and is_serious.holds(text_in(cells[is_serious.column - 1]))
            )
            if defects is not None and at is not None and defects.found[at] <= day:
                is_open = project.flow is not None and defects.closings[at] > day
                counts_as, age = (OPEN, day - int(defects.found[at])) if is_open else (CLOSED, None)
                serious = defects.serious is not None and bool(defects.serious[at])
            found.append(
                RowApart(number, text_in(cells[ids - 1]) if ids else "", reason, counts_as, serious, age)
            )
        return sorted(found, key=lambda row: (not row.serious or row.counts_as == OPEN, row.row))

    @property
    def serious_not_open(self) -> list[str]:
        """Name the rows apart that are serious, and are not counted as open on any row."""
        still_open = {row.id for row in self.apart if row.counts_as == OPEN and row.id}
        names = (row.id or f"row {row.row}" for row in self.apart if row.serious and row.counts_as != OPEN)
        return [name for name in dict.fromkeys(names) if name not in still_open]
