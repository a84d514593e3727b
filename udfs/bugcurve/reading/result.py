"""The result of reading a table, and the notes that are taken on the way to it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from bugcurve.days import to_date, to_day
from bugcurve.defects import DefectList
from bugcurve.effort import Effort, TestProgress
from bugcurve.errors import OPTION, Notice, NoticeKind
from bugcurve.flow import Flow
from bugcurve.guesses import Candidates
from bugcurve.log import FailureLog
from bugcurve.options import Options
from bugcurve.reading.cells.dates import read_day
from bugcurve.reading.rules import Rules
from bugcurve.words import exact, listed, printable, quoted

CALENDAR_WARNING = (
    "Calendar time stands in for test effort. If effort varied (holidays, more testers, a freeze), "
    "a log of test hours gives a better answer."
)
# More than this in one column are not states or severities.
_MOST_VALUES = 60


def chosen_days(options: Options) -> tuple[int | None, int | None]:
    """Return the first and the last day that the options set for a dated table."""
    start, end = (
        None if text is None else read_day(text, options.date_order, place)
        for place, text in ((OPTION.start, options.start), (OPTION.end, options.end))
    )
    return start, to_day(options.as_of) if end is None and options.as_of else end


class Taken(NamedTuple):
    """How a state or a severity was taken. An `unknown` one was taken in the way that is safe."""

    value: str
    defects: int
    meaning: str
    unknown: bool = False


@dataclass
class Notes:
    """What the stages note down while they read. `left_out` counts rows by reason."""

    columns: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    warnings: list[Notice] = field(default_factory=list)
    date_style: str | None = None
    # For the states and the severities: each value's meaning, and whether that was a guess.
    meanings: dict[str, dict[str, tuple[str, bool]]] = field(default_factory=dict)
    # Why the defects closed are not known, if that can be mended.
    no_flow: str | None = None
    # In a list: the numbers of the columns that play each part, and the first row under the headings.
    parts: dict[str, list[int]] = field(default_factory=dict)
    first_row: int = 0
    # Those columns, and the others that the reading or a choice of release could depend on.
    used_columns: list[int] = field(default_factory=list)
    rules: Rules = field(default_factory=Rules)
    rows_read: int = 0
    # In a list: the rows that are no defect of their own, and its name for the release that was chosen.
    other_rows: int = 0
    release: str | None = None
    # What the file itself says against its being whole.
    cut_short: str | None = None
    stated_total: int = 0

    def leave_out(self, reason: str, rows: int = 1) -> None:
        if rows:
            self.left_out[reason] += rows

    def warn(self, text: str, kind: NoticeKind = NoticeKind.ROWS) -> None:
        self.warnings.append(Notice(text, kind))


@dataclass(frozen=True)
class Reading:
    """A log, with its layout in words and all else that its table held.

    `unit` is a singular word. A log in calendar time has its first and last day, and `units_per_week`.
    A list's `flow` runs on to its last closing, where the log stops at the last find. Its `defects` are those
    of the `candidates` that count.
    """

    log: FailureLog
    layout: str
    unit: str | None = None
    dates: tuple[date, date] | None = None
    units_per_week: float | None = None
    period_was_chosen: bool = False
    defects: DefectList | None = None
    states: tuple[Taken, ...] = ()
    severities: tuple[Taken, ...] = ()
    flow: Flow | None = None
    effort: Effort | None = None
    tests: TestProgress | None = None
    candidates: Candidates | None = None
    notes: Notes = field(default_factory=Notes)
    options: Options = field(default_factory=Options)
    about_file: Mapping[str, str | None] = field(default_factory=dict)

    @property
    def end_date(self) -> date | None:
        return self.dates[1] if self.dates else None

    @property
    def data_day(self) -> int | None:
        """The last day of testing, if it was given, and otherwise that of the latest activity."""
        last = to_day(self.end_date) if self.end_date else None
        if last and self.candidates and not chosen_days(self.options)[1]:
            return max(last, self.candidates.defects.last_day)
        return last

    @property
    def warnings(self) -> list[Notice]:
        """The warnings about the log, without those about the open defects alone."""
        return [each for each in self.notes.warnings if each.kind is not NoticeKind.BACKLOG]

    @property
    def left_out(self) -> str:
        return "; ".join(f"{count:,} {reason}" for reason, count in self.notes.left_out.items()) or "none"

    @property
    def facts(self) -> tuple[tuple[str, str], ...]:
        """What was understood, as labels and texts."""
        span, style = " to ".join(map(str, self.dates or ())), self.notes.date_style
        facts = {
            **self.about_file,
            "Columns": "; ".join(self.notes.columns),
            "Layout": self.layout,
            "Unit": self.unit or "not stated",
            "Dates": f"{span} (read {style})" if span and style else span,
            "Release": self.notes.release,
            "Filter": ", ".join(self.options.where),
            "Rows read": f"{self.notes.rows_read:,}",
            "Rows left out": self.left_out,
            "States": _meanings(self.states),
            "Severities": _meanings(self.severities),
            "Failures": f"{self.log.failures:,}",
            "Tests": self.tests and f"{self.tests.run:,.0f} run of {self.tests.planned:,.0f}",
            "End time": exact(round(self.log.end_time, 4) if span else self.log.end_time),
        }
        return tuple((label, printable(text)) for label, text in facts.items() if text)


def _meanings(values: Sequence[Taken]) -> str:
    groups: dict[str, list[str]] = {}
    for value in values:
        meaning = f"not known, so {value.meaning}" if value.unknown else value.meaning
        groups.setdefault(meaning, []).append(f"{quoted(value.value, 40)} {value.defects:,}")
    return "; ".join(f"{meaning}: {listed(names, _MOST_VALUES)}" for meaning, names in sorted(groups.items()))


def warn_of_log(reading: Reading) -> None:
    """Note a log that is empty, or that runs past today. No worksheet function may ask what day it is."""
    if reading.log.failures == 0:
        reading.notes.warn("The log has no failures. Check the columns that were used.")
    if reading.data_day and (last := to_date(reading.data_day)) > date.today():
        reading.notes.warn(
            f"The log runs to {last}, which is still to come. Periods not yet tested must be "
            f"blank, not 0; or give the last day of testing with {OPTION.end}.",
            NoticeKind.FILE,
        )
