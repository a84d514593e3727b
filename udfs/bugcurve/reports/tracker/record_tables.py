"""The record, as the rows of a tracker's two tables, and back.

Each row ends with a code that follows from its other cells, and a seal says how many rows there should be.
These show a slip or a casual edit. They are no signature, since anyone who has Bugcurve can make them.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from bugcurve.form import DATE
from bugcurve.guesses import digest
from bugcurve.options import OPTIONS
from bugcurve.record.entries import PastReview, Record, SeriousSpell
from bugcurve.review.criteria import CRITERIA
from bugcurve.words import counted, exact, listed, printable
from bugcurve.worksheet.cells import Cell, Grid

HISTORY, SERIOUS_HISTORY, SEAL = "in_history", "in_serious_history", "in_history_seal"
HISTORY_ROWS, SERIOUS_ROWS = 400, 2000
FIRST_FORMAT_WITH_RECORD = 4
_SEAL = re.compile(r"(\d{1,6}) reviews?, (\d{1,6}) defects?, (\w+)")


class RecordColumn(NamedTuple):
    """A column of the record. `look` is its style, and is "text" for text."""

    key: str
    heading: str
    look: str = "whole"
    width: int = 9


def _text(key: str, heading: str, width: int = 14) -> RecordColumn:
    return RecordColumn(key, heading, "text", width)


def _date(key: str, heading: str) -> RecordColumn:
    return RecordColumn(key, heading, "date", 12)


def history_columns(format_version: int) -> list[RecordColumn]:
    """Return the columns of History. A tracker has two for each exit criterion that its format knows."""
    criteria = []
    for criterion in (each for each in CRITERIA if OPTIONS[each.option].since <= format_version):
        look = "typed_percent" if not criterion.is_upper_limit else "word"
        criteria += [
            RecordColumn(f"targets.{criterion.option}", f"{criterion.name}: target", look, 10),
            RecordColumn(f"values.{criterion.option}", f"{criterion.name}: value", look, 10),
        ]
    return [
        RecordColumn("number", "Review", width=8),
        _date("data_date", "Data run to"),
        _text("headline", "Verdict", 22),
        _text("decision", "Decision", 22),
        *(RecordColumn(key, key.title()) for key in ("open", "closed")),
        RecordColumn("failures", "Found"),
        RecordColumn("open_serious", "Open and serious"),
        _text("note", "Note", 16),
        *criteria,
        RecordColumn("accepted", "Accepted"),
        *(RecordColumn(f"tests_{key}", f"Tests {key}") for key in ("planned", "run", "passed")),
        _date("outlook_date", "Forecast for"),
        *(
            RecordColumn(f"{kind}_{part}", f"{kind.title()} by then: {part}")
            for kind in ("open", "found")
            for part in ("likely", "low", "high")
        ),
        _text("decided_by", "Decided by"),
        _date("decided_on", "Decided on"),
        _text("release", "Release"),
        _date("deadline", "Deadline"),
        _text("unit", "Period", 10),
        RecordColumn("end_time", "Test time", "word"),
        RecordColumn("ignored_time", "Data ignored before", "word"),
        RecordColumn("confidence", "Confidence", "percent", 11),
        _text("filter", "Filter"),
        _text("serious_severities", "Serious severities"),
        _text("other_severities", "Other severities"),
        _text("closed_states", "States set to closed"),
        _text("unversioned", "Defects with no version"),
        _date("latest_activity", "Latest date in the data"),
        _text("export", "Export", 22),
        _text("export_hash", "Its SHA-256"),
        _text("data_hash", "Hash of its data", 18),
        _text("other_open", "Other open defects"),
        _text("open_left_out", "Open, but left out"),
        _text("accepted_as", "Accepted defects"),
        _text("code", "Code", 9),
    ]


SPELL_COLUMNS = (
    _text("id", "ID"),
    _text("title", "Title", 44),
    _text("severity", "Severity", 11),
    _text("state", "Last open state", 13),
    RecordColumn("first", "First at review"),
    _date("first_date", "Its date"),
    RecordColumn("left", "Gone at review"),
    _date("left_date", "Its date"),
    _text("how", "What became of it", 38),
    _text("code", "Code", 9),
)


def cell_text(cell: Cell) -> str:
    """Write a cell so that it reads the same after any spreadsheet has saved it."""
    return exact(cell) if isinstance(cell, float) else " ".join(str(cell or "").split())


def _code(cells: Sequence[Cell]) -> str:
    # The letter keeps a spreadsheet from taking the code for a number.
    return f"c{digest(map(cell_text, cells))}"


def is_intact(row: Sequence[Cell]) -> bool:
    return row[-1] == _code(row[:-1])


def row_of(entry: PastReview | SeriousSpell, columns: Sequence[RecordColumn]) -> list[Cell]:
    cells: list[Cell] = []
    for column in columns[:-1]:
        name, _, key = column.key.partition(".")
        value = getattr(entry, name).get(key) if key else getattr(entry, name)
        if value is not None:
            value = (printable(cell_text(value)) or None) if column.look == "text" else float(exact(value))
        cells.append(value)
    return [*cells, _code(cells)]


def _values_in(row: Sequence[Cell], columns: Sequence[RecordColumn]) -> dict[str, Any]:
    """Read a row. A cell that someone has spoilt counts as blank, since it must not stop a review."""
    values: dict[str, Any] = {}
    for column, cell in zip(columns[:-1], row, strict=False):
        is_number = isinstance(cell, float) and (column.look != "date" or DATE.accepts(cell))
        value = (cell_text(cell) or None) if column.look == "text" else cell if is_number else None
        name, _, key = column.key.partition(".")
        values[name] = {**values.get(name, {}), key: value} if key else value
    return values


def seal_of(reviews: int, defects: int) -> str:
    words = f"{reviews} review{'s' * (reviews != 1)}, {defects} defect{'s' * (defects != 1)}"
    return f"{words}, {_code([words])}"


class Damage(NamedTuple):
    """Something that is wrong with the record, in the input with this `name`, at a row counted from 0."""

    name: str
    offset: int | None
    words: str


class RecordTables:
    """The record's cells as a tracker has them, below their headings. Blank rows mean nothing."""

    def __init__(self, history: Grid, serious: Grid, seal: Cell, format_version: int) -> None:
        self.columns, self._seal = history_columns(format_version), seal
        self.history, self.serious = _padded(history, len(self.columns)), _padded(serious, len(SPELL_COLUMNS))

    @cached_property
    def record(self) -> Record:
        """The record, with its reviews in the order of recording and its spells in that of their table."""
        reviews = (PastReview(**_values_in(row, self.columns)) for _, row in filled_rows(self.history))
        spells = [SeriousSpell(**_values_in(row, SPELL_COLUMNS)) for _, row in filled_rows(self.serious)]
        return Record(sorted(reviews, key=lambda review: review.number or 0), spells)

    @cached_property
    def sealed(self) -> tuple[int, int] | None:
        """How many rows each table should have, or None if the seal was altered."""
        if self._seal is None:
            return None if self.history or self.serious else (0, 0)
        found = _SEAL.fullmatch(cell_text(self._seal))
        counts = (int(found[1]), int(found[2])) if found else None
        return counts if counts and seal_of(*counts) == cell_text(self._seal) else None

    def damage(self) -> Iterator[Damage]:
        """Yield each sign that the record was edited. The order of its rows does not matter."""
        for name, rows, noun in (
            (HISTORY, self.history, "review"),
            (SERIOUS_HISTORY, self.serious, "defect"),
        ):
            for offset, row in filled_rows(rows):
                if not is_intact(row):
                    which = printable(cell_text(row[0]))[:24] or "with no name"
                    yield Damage(name, offset, f"The row for {noun} {which} was edited or added by hand.")
        numbers = Counter(review.number for review in self.record.rows)
        if twice := [exact(number) for number, count in numbers.items() if number and count > 1]:
            yield Damage(HISTORY, None, f"These reviews stand twice: {listed(twice)}.")
        if self.sealed is None:
            yield Damage(SEAL, None, "The seal, which counts the record's rows, was altered or cleared.")
            return
        if removed := [str(number) for number in range(1, self.sealed[0] + 1) if number not in numbers]:
            yield Damage(HISTORY, None, f"The rows of these reviews were removed: {listed(removed)}.")
        if (lost := self.sealed[1] - len({tuple(row) for _, row in filled_rows(self.serious)})) > 0:
            yield Damage(
                SERIOUS_HISTORY, None, f"The record of serious defects has lost {counted(lost, 'row')}."
            )


def _padded(rows: Grid, width: int) -> Grid:
    padded = [[*row, *[None] * width][:width] for row in rows]
    while padded and not any(cell is not None for cell in padded[-1]):
        padded.pop()
    return padded


def filled_rows(rows: Grid) -> Iterator[tuple[int, list[Cell]]]:
    return ((offset, row) for offset, row in enumerate(rows) if any(cell is not None for cell in row))
