"""Options as a tracker's input cells, and back. One that has no cell there goes on the line in_options."""

import shlex
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from bugcurve.days import FIRST_SERIAL, to_date
from bugcurve.errors import OPTION, Answer, InputError
from bugcurve.form import DATE
from bugcurve.options import OPTIONS, Option, Options
from bugcurve.reports.settings import Settings
from bugcurve.reports.tracker.form import FORM, FORMAT, FORMAT_SETTING, IN_FORMAT_3
from bugcurve.reports.tracker.option_tables import OPTION_TABLES, Cells
from bugcurve.words import quoted
from bugcurve.worksheet.cells import Cell
from bugcurve.worksheet.kinds import to_text

LINE = "in_options"
CORRECTIONS = 10
_TABLES_SINCE = 3
TAKEN_AS = ("open", "closed", "serious")

Typed = dict[str, str | float | date | Sequence[Cells] | None]


def read_options(settings: Settings) -> Options:
    """Return the options that a tracker's cells hold. A cell of its own wins over the line."""
    cells = settings.cells
    given: dict[str, Any] = {
        name: _cell_value(option, cells[option.cell])
        for name, option in OPTIONS.items()
        if cells.get(option.cell) is not None
    }
    for number in range(1, CORRECTIONS + 1):
        value, meaning = (_text(cells, f"in_{part}_{number}") for part in ("value", "meaning"))
        if f"meaning_{number}" in cells:
            # Format 2 hands the two over as one text.
            value, _, meaning = _text(cells, f"meaning_{number}").rpartition("=")
        if (value or meaning) and not (value and meaning.lower() in TAKEN_AS):
            raise InputError(
                f"Reading sheet, correction {number}: give a value, and open, closed or serious."
            )
        if value:
            given[meaning.lower()] = (*given.get(meaning.lower(), ()), value)
    for table in OPTION_TABLES:
        for name, each in filter(None, (stated for _, stated, _ in table.stated(settings))):
            given[name] = (*given.get(name, ()), each)
    return Options.of(Answer("", "", given).added_to(read_line(_text(cells, LINE))))


def _text(cells: Mapping[str, Cell], name: str) -> str:
    return "" if cells.get(name) is None else to_text(cells[name], name)


def _cell_value(option: Option, cell: Cell) -> object:
    if option.switch:
        return str(cell).lower() == option.switch
    if option.metavar in ("DATE", "WHEN") and isinstance(cell, float):
        return (
            to_date(cell)
            if DATE.accepts(cell) and (option.metavar == "DATE" or cell >= FIRST_SERIAL)
            else cell
        )
    return cell if isinstance(cell, float) else to_text(cell, getattr(OPTION, option.name))


def read_line(line: str) -> dict[str, Any]:
    by_flag = {option.flag: option for option in OPTIONS.values()}
    try:
        words = shlex.split(line)
    except ValueError:
        raise InputError("Other options: a quotation mark is not closed. Close it.") from None
    given: dict[str, Any] = {}
    while words:
        flag = words.pop(0)
        option = by_flag.get(flag)
        if option is None or not (option.switch or words):
            raise InputError(f"Other options: {quoted(flag)} is not an option with its value. Correct it.")
        value = bool(option.switch) or words.pop(0)
        given[option.name] = (*given.get(option.name, ()), value) if option.repeats else value
    return given


def option_cells(options: Options, settings: Settings) -> Typed:
    """Return what each option's cell or table must hold, in the tracker that has these settings now."""
    names = settings.cells
    cells: Typed = {option.cell: option.default for option in OPTIONS.values() if option.cell in names}
    rest = options.given
    for name, value in options.given.items():
        if OPTIONS[name].cell in names:
            cells[OPTIONS[name].cell] = OPTIONS[name].switch or value
            del rest[name]
    # A name that has no cell is of no use on the line.
    rest.pop("answered_by", None)
    cells |= _correction_cells(rest)
    if format_of(names) >= _TABLES_SINCE:
        cells |= {each.table.name: each.rows_for(rest, settings) for each in OPTION_TABLES}
    words = []
    for name, value in rest.items():
        for each in value if OPTIONS[name].repeats else [value]:
            words += [OPTIONS[name].flag] if OPTIONS[name].switch else [OPTIONS[name].flag, str(each)]
    return cells | {LINE: shlex.join(words) or None}


def _correction_cells(rest: dict[str, Any]) -> Typed:
    """Move corrections from `rest` to their cells. States fill them from the top, and severities the foot."""
    free = list(range(1, CORRECTIONS + 1))
    cells: Typed = {}
    for meaning in TAKEN_AS:
        values = list(rest.get(meaning, ()))
        while values and free:
            number = free.pop(-1 if meaning == "serious" else 0)
            cells |= {f"in_value_{number}": values.pop(0), f"in_meaning_{number}": meaning}
        rest[meaning] = values
    return dict.fromkeys(f"in_{part}_{number}" for part in ("value", "meaning") for number in free) | cells


def format_of(cells: Mapping[str, Cell]) -> int:
    """Return the format of the tracker that has these settings.

    Formats 2 and 3 do not hand their version to the function. They never change, so their cells tell it.
    """
    if isinstance(stated := cells.get(FORMAT_SETTING), float):
        return int(stated)
    if LINE not in cells:
        return FORMAT
    return 3 if OPTIONS["release"].cell in cells else 2


def cell_words(name: str, names: Mapping[str, Cell]) -> str:
    """Say where an option is set in a tracker that has these inputs."""
    option = OPTIONS["as_of" if name == "end" else name]
    has_tables = format_of(names) >= _TABLES_SINCE
    if has_tables and (tables := [each.table for each in OPTION_TABLES if name in each.options]):
        table = IN_FORMAT_3.get(tables[0].name, tables[0]) if format_of(names) == 3 else tables[0]
        return f'"{option.label}" on {table.sheet}'
    if option.cell in names or name in TAKEN_AS or has_tables:
        page = "Components" if name == "by" else FORM.page_of(option.cell) or "Reading"
        return f'"{option.label}" on {page}'
    return f'{option.flag} under "Other options" on Reading'
