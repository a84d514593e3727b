"""The options that repeat, as rows of a tracker's input tables, and back."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from bugcurve.days import day_words, to_date
from bugcurve.form import InputTable
from bugcurve.options import OPTIONS
from bugcurve.reading.lists.standing import BLANK
from bugcurve.reports.settings import Settings
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS, FILTERS, IS, IS_NOT, RELEASE_DATES
from bugcurve.words import printable

Cells = Sequence[str | float | date | None]
# An option's name, and one of its values.
Stated = tuple[str, str]

_ANSWER = re.compile(r"(yes|no)\b.*\[(\S+)\]", re.IGNORECASE)
_CONDITION = re.compile(r"(.+?)(!?)=(.*)", re.DOTALL)


class OptionTable(NamedTuple):
    """`read` takes a row's cells, and gives nothing for one that is not yet filled in."""

    table: InputTable
    options: tuple[str, ...]
    read: Callable[..., Stated | None]
    write: Callable[[str, str], Cells]

    def stated(self, settings: Settings) -> Iterator[tuple[int, Stated | None, Cells]]:
        for row in settings.rows(self.table):
            yield row.offset, self.read(**row.cells), list(row.cells.values())

    def rows_for(self, rest: dict[str, Any], settings: Settings) -> list[Cells]:
        """Move as many values as fit from `rest` to rows. One that has a row keeps it, whole."""
        wanted = [(name, value) for name in self.options for value in rest.get(name, ())]
        rows: list[Cells] = [()] * settings.as_built(self.table).rows
        for offset, stated, cells in self.stated(settings):
            if stated is None or stated in wanted:
                rows[offset], wanted = cells, [each for each in wanted if each != stated]
        for offset in range(len(rows)):
            if wanted and not rows[offset]:
                rows[offset] = self.write(*wanted.pop(0))
        rest |= {name: [value for each, value in wanted if each == name] for name in self.options}
        return rows


def signature(who: str | None, day: float | None, *, is_exact: bool = True) -> str:
    """Word who gave an answer and when, as it stands in the answer's cell."""
    name = " ".join(re.sub(r"[][()]", " ", printable(who or "")).split())[:40]
    when = f", {day_words(day)}{'' if is_exact else ' or later'}" if day else ""
    return f"({name or 'no name given'}{when})"


def signature_in(answer: object) -> str:
    """Return the signature in an answer's cell. An answer from before format 4 has none."""
    found = re.search(r"\(.*\)", str(answer))
    return found[0] if found else ""


def read_answer(answer: str | None) -> Stated | None:
    found = _ANSWER.fullmatch(answer or "")
    return found and ("confirm" if found[1].lower() == "yes" else "reject", found[2])


def _read_filter(column: str | None, test: str | None, value: str | None) -> Stated | None:
    if column is None or value is None:
        return None
    return "where", f"{column}{'!=' if test == IS_NOT else '='}{'' if value == BLANK else value}"


def _write_filter(_: str, condition: str) -> Cells:
    parts = _CONDITION.fullmatch(condition)
    return (parts[1], IS_NOT if parts[2] else IS, parts[3] or BLANK) if parts else (condition,)


def _write_release_date(_: str, text: str) -> Cells:
    name, _, day = text.rpartition("=")
    return name, OPTIONS["release_dates"].parse_day(day)


ANSWERS_TABLE = OptionTable(
    CONFIRMATIONS,
    ("confirm", "reject"),
    read_answer,
    lambda name, token: [f"{'Yes' if name == 'confirm' else 'No'} [{token}]"],
)
OPTION_TABLES = (
    ANSWERS_TABLE,
    OptionTable(
        ACCEPTED, ("accept",), lambda **row: row["id"] and ("accept", row["id"]), lambda _, key: [key]
    ),
    OptionTable(FILTERS, ("where",), _read_filter, _write_filter),
    OptionTable(
        RELEASE_DATES,
        ("release_dates",),
        lambda name, day: ("release_dates", f"{name}={to_date(day)}") if name and day else None,
        _write_release_date,
    ),
)
