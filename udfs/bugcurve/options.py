"""Every option of a review, declared once. Flags, keywords and the tracker's input cells come from here."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from typing import Any, Self

from bugcurve.errors import OPTION, InputError
from bugcurve.form import (
    COUNT,
    DATE,
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    TEXT,
    Choice,
    Field,
    Number,
    Rule,
    Text,
)
from bugcurve.numerals import typed_number
from bugcurve.words import exact, quoted, release_key, word_key

NO_COLUMN = "none"


def flag_of(name: str) -> str:
    """Word an option for the command line, where a flag gives one date at a time."""
    return "--release-date" if name == "release_dates" else f"--{name.replace('_', '-')}"


@dataclass(frozen=True)
class Option:
    """One option. Its flag is its name, and `cell` is its input in a tracker.

    One that `reads` bears on how a table is read. A `switch` takes no value, and its cell holds that word. A
    new value replaces the old one, and clears the options that it `excludes`. One that `repeats` adds. One
    that `is_internal` is Bugcurve's own note in a tracker, and has no flag on the command line. A tracker of
    a format before `since` cannot judge with it, and refuses it. One that is `of_release` states a fact about
    one release, and never passes to another.
    """

    label: str
    help: str
    metavar: str = ""
    rule: Rule = TEXT
    cell: str = ""
    unit: str = ""
    default: str | float | None = None
    reads: bool = False
    switch: str = ""
    repeats: bool = False
    excludes: tuple[str, ...] = ()
    is_internal: bool = False
    since: int = 2
    of_release: bool = False
    name: str = ""

    @property
    def flag(self) -> str:
        return flag_of(self.name)

    @property
    def field(self) -> Field:
        switches = [each.switch for each in OPTIONS.values() if each.switch and each.cell == self.cell]
        rule = Choice(switches) if switches else self.rule
        return Field(self.cell, self.label, rule, self.unit, self.help, self.default)

    def parse(self, value: Any) -> Any:
        """Check a value from any host, and return it as `Options` holds it."""
        if self.switch:
            return bool(value)
        if isinstance(value, Mapping):
            return tuple(f"{_as_text(key)}={_as_text(each)}" for key, each in value.items())
        if self.repeats:
            values = [value] if isinstance(value, str) or not isinstance(value, Iterable) else value
            return tuple(map(_as_text, () if value is None else values))
        if value is None or not isinstance(self.rule, Number):
            return None if value is None else _as_text(value)
        return self.parse_day(value) if self.rule.look == "date" else self._number(value, self.rule)

    def parse_day(self, value: object) -> date:
        return read_date(value, getattr(OPTION, self.name))

    def _number(self, value: object, rule: Number) -> float:
        place = getattr(OPTION, self.name)
        text = str(value).strip().removesuffix("%") if "percent" in rule.look else str(value)
        number = float(value) if isinstance(value, float | int) else typed_number(text)
        if number is not None and str(value).strip().endswith("%"):
            number /= 100
        if number is None:
            example = "1500 or 1.5: here the comma could mean either" if "," in str(value) else "it like 0.5"
            raise InputError(f"{place}: {quoted(str(value))} is not one number. Write {example}.")
        if not (math.isfinite(number) and rule.accepts(number)):
            example = ", such as 0.9 for 90%" if "percent" in rule.look else ""
            raise InputError(f"{place}: {number:g} is out of range. Give {rule.wanted}{example}.")
        return number


def read_date(value: object, place: str) -> date:
    """Read a date that was given as an option."""
    try:
        return datetime.strptime(_as_text(value), "%Y-%m-%d").date()
    except ValueError:
        raise InputError(f"{place}: {quoted(str(value))} is not a date. Write it as 2026-03-31.") from None


def _as_text(value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return exact(value) if isinstance(value, float) else str(value)


def _option(label: str, help_text: str, metavar: str = "", rule: Rule = TEXT, **more: Any) -> Any:
    option = Option(label, help_text, metavar, rule, **more)
    return field(default=option.parse(None), metadata={"option": option})


def _reading(label: str, help_text: str, metavar: str = "", rule: Rule = TEXT, **more: Any) -> Any:
    return _option(label, help_text, metavar, rule, reads=True, **more)


def _column(label: str, help_text: str) -> Any:
    return _reading(label, help_text, "COLUMN", HEADINGS)


def _date_order(first: str, example: str) -> Any:
    others = tuple(name for name in ("day_first", "month_first", "year_first") if name != f"{first}_first")
    return _reading("Order of dates", example, switch=f"{first} first", excludes=others, cell="in_date_order")


HEADINGS = Choice(only=False, look="as_typed", place="=INDEX(in_defects,1,0)")
_PERIODS = Choice(("day", "workday", "week", "2 weeks", "3 weeks", "month"), only=False)
_UNITS = Choice(("hour", "CPU hour", "day", "working day", "week", "month", "second", "test run"), only=False)
_USUAL_CONFIDENCE = 0.9
_CONFIDENCE = Number("a share from 50% to 99%", least=0.5, most=0.99, look="percent")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options that were given. None, False and () stand for one that was not."""

    max_serious: float | None = _option(
        "Open serious defects, at most",
        "The Reading sheet shows which severities count as serious. A blank counts as 0.",
        "N",
        COUNT,
        unit="defects",
    )
    max_open: float | None = _option(
        "All open defects, at most", "Of any severity.", "N", COUNT, unit="defects"
    )
    target: float | None = _option(
        "Find rate, at most",
        "The rate of new defects at which you would release.",
        "X",
        POSITIVE,
        unit="per {unit}",
    )
    min_tests: float | None = _option(
        "Planned tests run, at least",
        "The share of the planned tests that must have been run.",
        "P",
        FRACTION,
    )
    min_passed: float | None = _option(
        "Tests passed, at least", "The share of the tests run that must have passed.", "P", FRACTION, since=3
    )
    max_age: float | None = _option(
        "Oldest open defect, at most",
        "The days since it was found. Accepted defects are left out.",
        "DAYS",
        COUNT,
        unit="days",
        since=4,
    )
    confidence: float | None = _option(
        "Confidence",
        "How sure you want to be of the find rate and each range.",
        "P",
        _CONFIDENCE,
        default=_USUAL_CONFIDENCE,
    )
    deadline: date | None = _option(
        "Deadline", "The day on which you mean to release.", "DATE", DATE, unit="date", of_release=True
    )
    tests_run: float | None = _option(
        "Tests run so far", "From your test plan.", "N", NON_NEGATIVE, unit="tests", of_release=True
    )
    tests_planned: float | None = _option(
        "Tests planned", "For the whole release.", "N", POSITIVE, unit="tests", of_release=True
    )
    tests_passed: float | None = _option(
        "Tests passed", "Of those run.", "N", NON_NEGATIVE, unit="tests", of_release=True
    )
    confirm: tuple[str, ...] = _option("Confirm", "Answer yes to a point to confirm.", "ID", repeats=True)
    reject: tuple[str, ...] = _option("Reject", "Answer no to a point to confirm.", "ID", repeats=True)
    answered_by: str | None = _option(
        "Your name",
        "It is recorded with each answer that you give, and each defect that you accept.",
        "NAME",
        of_release=True,
    )
    accept: tuple[str, ...] = _option(
        "Accepted defects", "Ship with this defect.", "ID", repeats=True, since=3, of_release=True
    )
    release_dates: tuple[str, ...] = _option(
        "Release dates", "When an earlier release went out.", "RELEASE=DATE", repeats=True
    )
    file_doubts: str | None = _option("Doubts about the file", "", is_internal=True)
    unit: str | None = _option("Time unit", "What a log's times count. It converts nothing.", "WORD", _UNITS)
    pace: float | None = _option(
        "Test pace",
        "Test time in a calendar week, which gives dates.",
        "X",
        POSITIVE,
        unit="{units}",
    )
    model: str | None = _option(
        "Growth model",
        "The curve on Results, or best. It changes no verdict.",
        "MODEL",
        default="exponential",
    )
    method: str | None = _option(
        "Fitting method",
        "mle suits nearly every log. Or least_squares, or log_linear.",
        "METHOD",
        default="mle",
    )

    period: str | None = _reading(
        "Period",
        'Count dated defects per day, workday, week or month, or per sprint, such as "2 weeks".',
        "PERIOD",
        _PERIODS,
        default="week",
    )
    as_of: date | None = _reading(
        "Data run to",
        "Leave it blank, unless testing went on after the export's latest date.",
        "DATE",
        DATE,
        cell="in_log_date",
        unit="date",
    )
    end: str | None = _reading("Data run to", "The last date of testing, or the total test time.", "WHEN")
    start: str | None = _reading(
        "Testing began", "The date or time at which testing began.", "WHEN", Text("date"), of_release=True
    )
    where: tuple[str, ...] = _reading(
        "Filter", "Keep only such rows, or with != drop them.", "COLUMN=VALUE", repeats=True
    )
    release: str | None = _reading(
        "Release",
        "Review this release alone. Blank counts every row.",
        "VALUE",
        Choice(only=False, look="as_typed", place="out_releases.name"),
        of_release=True,
    )
    unversioned: str | None = _reading(
        "Open defects with no version",
        "Which of them count in the release: all, none, or since-start for those found since testing began.",
        "WHICH",
        Choice(("all", "none", "since-start")),
        default="all",
    )
    release_column: str | None = _column("Release column", "The column of versions or milestones, or none.")
    keep_all: bool = _reading(
        "Keep every row", "Keep duplicates, and issues that are not defects.", switch="yes"
    )
    closed: tuple[str, ...] = _reading("Corrections", "Take this state as closed.", "STATE", repeats=True)
    open: tuple[str, ...] = _reading("Corrections", "Take this state as open.", "STATE", repeats=True)
    serious: tuple[str, ...] = _reading(
        "Corrections", "Take just these severities as serious.", "VALUE", repeats=True
    )
    by: str | None = _column("Group by", "Compare the values of this column. Default: the component.")
    date_column: str | None = _column("Date found", "The column of dates: its heading or number.")
    state_column: str | None = _column("State", "The column of states, or none.")
    closed_column: str | None = _column(
        "Date closed", "The column of closing dates or of defects closed, or none."
    )
    severity_column: str | None = _column("Severity", "The column of severities, or none.")
    time_column: str | None = _column("Test time", "The column of test time.")
    count_column: str | None = _column("Failures", "The column of failures.")
    effort_column: str | None = _column("Effort", "The column of each period's effort, or none.")
    day_first: bool = _date_order("day", "Read 02/03/2026 as 2 March.")
    month_first: bool = _date_order("month", "Read 02/03/2026 as 3 February.")
    year_first: bool = _date_order("year", "Read 26/03/02 as 2 March 2026.")
    stored_dates: str | None = _reading(
        "Stored dates",
        "swap or keep, where a spreadsheet may have swapped day and month.",
        "WHAT",
        Choice(("swap", "keep"), only=False),
    )
    decimal: str | None = _reading(
        "Decimal mark",
        "point or comma, where 1,250 could be either.",
        "MARK",
        Choice(("point", "comma"), only=False),
    )
    layout: str | None = _reading(
        "Layout of the table",
        "What the columns hold: period_end, period_length, cumulative, counts, failure_time or gaps.",
        "LAYOUT",
        cell="in_table_layout",
    )
    sheet: tuple[str, ...] = _reading(
        "Sheet", "The sheet that holds the log, or several to join.", "NAME", repeats=True
    )

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        """Check the options that a host was given."""
        options = cls(**{name: option_named(name).parse(value) for name, value in given.items()})
        for name in options.given:
            for other in options.given.keys() & OPTIONS[name].excludes:
                pair = f"{getattr(OPTION, name)} and {getattr(OPTION, other)}"
                raise InputError(f"{pair} contradict each other. Give one of them.")
        options.dates_of_releases()
        return options

    def dates_of_releases(self) -> dict[str, date]:
        """Return each release's date, by its name as releases are compared."""
        dates = {}
        for text in self.release_dates:
            name, _, day = text.rpartition("=")
            if not name:
                raise InputError(f"{OPTION.release_dates}: write {quoted(text)} like 4.1=2026-03-31.")
            dates[release_key(name)] = OPTIONS["release_dates"].parse_day(day)
        return dates

    @property
    def given(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in OPTIONS}
        return {n: value for n, value in values.items() if value is not False and value not in (None, ())}

    @property
    def date_order(self) -> str | None:
        """What comes first in a date, if that is given: day, month or year."""
        return next((part for part in ("day", "month", "year") if getattr(self, f"{part}_first")), None)

    @property
    def level(self) -> float:
        """The confidence, or the usual one."""
        return self.confidence or _USUAL_CONFIDENCE

    def for_reading(self) -> Self:
        return type(self)(**{name: value for name, value in self.given.items() if OPTIONS[name].reads})

    def without(self, names: Iterable[str]) -> Self:
        return replace(self, **{option.name: option.parse(None) for option in map(option_named, names)})

    def merged(self, newer: "Options") -> Self:
        """Return these options with newer ones over them."""
        cleared = self.without(other for name in newer.given for other in OPTIONS[name].excludes)
        kept = {name: self._outlasting(name, newer) for name, option in OPTIONS.items() if option.repeats}
        added: dict[str, Any] = {
            name: tuple(dict.fromkeys((*old, *getattr(newer, name)))) for name, old in kept.items()
        }
        return replace(cleared, **newer.given | added)

    def _outlasting(self, name: str, newer: "Options") -> list[str]:
        """Return the values of a repeating option that newer options do not replace."""
        rivals, subject = _REPLACED_BY.get(name, ((), word_key))
        replaced = {subject(value) for rival in rivals for value in getattr(newer, rival)}
        return [value for value in getattr(self, name) if subject(value) not in replaced]


OPTIONS: dict[str, Option] = {
    each.name: replace(option, name=each.name, cell=option.cell or f"in_{each.name}")
    for each in fields(Options)
    for option in [each.metadata["option"]]
}


_BY_FLAG = {option.flag: name for name, option in OPTIONS.items()}


def option_named(name: str) -> Option:
    key = _BY_FLAG.get(flag_of(name.removeprefix("--")), name.replace("-", "_"))
    if key not in OPTIONS:
        raise InputError(f"{quoted(name)} is not an option. Choose from: {', '.join(OPTIONS)}.")
    return OPTIONS[key]


def filter_column(condition: str) -> str:
    """The column that a filter such as Priority!=Low is about, as filters are compared."""
    return word_key(condition.partition("=")[0].removesuffix("!"))


def point_id(answer: str) -> str:
    """The point that a recorded answer, such as filter@3f2a1c, is about."""
    return answer.partition("@")[0]


# For a repeating option: the options whose newer values replace an old one that has the same subject.
_REPLACED_BY: dict[str, tuple[tuple[str, ...], Callable[[str], str]]] = {
    "sheet": (("sheet",), lambda _: ""),
    "where": (("where",), filter_column),
    "closed": (("open",), word_key),
    "open": (("closed",), word_key),
    "confirm": (("confirm", "reject"), point_id),
    "reject": (("confirm", "reject"), point_id),
    "release_dates": (("release_dates",), lambda text: release_key(text.rpartition("=")[0])),
}
