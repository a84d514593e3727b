"""Where each result stands in a workbook function's table.

A saved workbook reads its results by position. So released_layouts.json records the places that have been
released, and whatever else a layout declares is put after them.
"""

import json
import math
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib.resources import files
from typing import Any

import numpy as np

from bugcurve.errors import BugcurveError
from bugcurve.reports.example_values import BESIDE, REMEDY, ExampleValues
from bugcurve.reports.settings import Settings
from bugcurve.words import printable

NOTHING = "–"
# VBA cannot return longer text in an array.
LONGEST_TEXT = 255
EXAMPLE_TEXTS = ("example_here", "example_elsewhere", "example_remedy")

# Single values by name, and each table's columns by "table.column".
Results = dict[str, Any]


@dataclass(frozen=True)
class ResultTable:
    """Room for a table. Charts draw blanks as 0, so one that `is_drawn` repeats its last row."""

    rows: int
    columns: tuple[str, ...]
    is_drawn: bool = False


def result_table(rows: int, columns: str, is_drawn: bool = False) -> ResultTable:
    return ResultTable(rows, names(columns), is_drawn)


def columns_of(
    tables: Mapping[str, ResultTable], table: str, rows: Sequence[Sequence[object]], first: int = 0
) -> Results:
    """Turn rows into results for a table's columns, from its column `first` on."""
    keys = tables[table].columns[first:]
    return {f"{table}.{keys[index]}": cells for index, cells in enumerate(zip(*rows, strict=True))}


def names(words: str) -> tuple[str, ...]:
    return tuple(words.split())


@dataclass(frozen=True)
class ResultLayout:
    """The results of a template's function. Without a value, a text is blank and a figure is a dash."""

    template: str
    texts: tuple[str, ...]
    figures: tuple[str, ...]
    tables: Mapping[str, ResultTable]

    @cached_property
    def slots(self) -> list[tuple[str, ResultTable | None]]:
        """Each single value and each table, from the top. A table that has grown longer stands twice."""
        slots = list(self._released_slots())
        placed = {(name, table and table.rows) for name, table in slots}
        slots += [(name, None) for name in (*self.texts, *self.figures) if (name, None) not in placed]
        return slots + [item for item in self.tables.items() if (item[0], item[1].rows) not in placed]

    def _released_slots(self) -> Iterator[tuple[str, ResultTable | None]]:
        """Read the record, in which a line is names of values, or "table[rows] column column"."""
        record = json.loads(files(__package__).joinpath("released_layouts.json").read_text("utf-8"))
        for line in record[self.template]:
            name, is_table, rest = line.partition("[")
            if is_table:
                rows, _, columns = rest.partition("]")
                table = self.tables[name]
                in_order = tuple(dict.fromkeys((*names(columns), *table.columns)))
                yield name, replace(table, rows=int(rows), columns=in_order)
            else:
                yield from ((value, None) for value in names(line))

    @cached_property
    def positions(self) -> dict[str, tuple[int, int, int]]:
        """The first row, the column and the height of each value and each "table.column", from 0."""
        positions, row = {}, 1
        for name, table in self.slots:
            if table is None:
                positions[name] = row, 1, 1
            else:
                for column, key in enumerate(table.columns):
                    positions[f"{name}.{key}"] = row + 1, column, table.rows
            row += 1 + (table.rows if table else 0)
        return positions

    @property
    def width(self) -> int:
        return max(len(table.columns) for _, table in self.slots if table)

    @property
    def height(self) -> int:
        return 1 + len(self.slots) + sum(table.rows for _, table in self.slots if table)

    def by_column(self, table: str, rows: Sequence[Sequence[object]], first: int = 0) -> Results:
        return columns_of(self.tables, table, rows, first)

    def lay_out(self, results: Results) -> list[list[object]]:
        """Put the results in their places, as the function's rows."""
        rows: list[list[object]] = [["result", "value"]]
        for name, table in self.slots:
            if table is None:
                value = results.get(name)
                rows.append([name, "" if value is None and name in self.texts else _cell(value)])
            else:
                rows.append([f"{name}: {key}" for key in table.columns])
                columns = (self._fill_column(name, key, results) for key in table.columns)
                rows += [list(row) for row in zip(*columns, strict=True)][: table.rows]
        width = self.width
        return [row + [""] * (width - len(row)) for row in rows]

    def _fill_column(self, name: str, key: str, results: Results) -> list[object]:
        table, cells = self.tables[name], [_cell(cell) for cell in results.get(f"{name}.{key}", ())]
        if len(cells) > table.rows:
            raise OverflowError(f"{name}.{key} has {len(cells)} rows, and room for {table.rows}")
        spare = (cells[-1] if cells else 0) if table.is_drawn else ""
        return cells + [spare] * (table.rows - len(cells))


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return printable(value if len(value) < LONGEST_TEXT else value[: LONGEST_TEXT - 5] + "…")
    return NOTHING if value is None or (isinstance(value, float) and not math.isfinite(value)) else value


def run_sections(
    settings: Settings, sections: Mapping[str, Callable[[Settings], Results]], aside: Container[str] = ()
) -> Results:
    """Work out each section alone. One that cannot be gives its reason, as NAME_problem, and no figure.

    The results warn of example values that they rest on. Sections `aside` are not on the first page.
    """
    results: Results = {}
    example, used, elsewhere = ExampleValues(settings), set[str](), set[str]()
    for name, work in sections.items():
        settings.used.clear()
        try:
            results |= work(settings)
            (elsewhere if name in aside else used).update(settings.used)
        except BugcurveError as error:
            results[f"{name}_problem"] = _blame_example(str(error), settings, example)
        except ArithmeticError:
            results[f"{name}_problem"] = "These inputs give no finite result. Check their sizes and units."
    if here := [name for name in example.left if name in used]:
        results["example_here"] = f"These figures rest on the example's values for {example.words(here)}."
    if others := [name for name in example.left if name in elsewhere - used]:
        results["example_elsewhere"] = f"Other results use the example's values on {example.sheets(others)}."
    results["example_remedy"] = REMEDY if here or others else ""
    return results | {f"why_{name}": BESIDE for name in example.left} | settings.reasons


def _blame_example(problem: str, settings: Settings, example: ExampleValues) -> str:
    """A complaint about rows that the user never typed would only puzzle."""
    for table in settings.form.tables:
        if problem.startswith(f"{table.sheet} sheet") and table.name in example.left:
            remedy = f"The {table.sheet} sheet still has rows of the example. Replace or clear them."
            return remedy if table.name in example.whole else f"{problem} {remedy}"
    return problem


def sampled(count: int, most: int) -> list[int]:
    """The rows that a chart shows: all if they are few, and otherwise an even spread."""
    return sorted(set(np.linspace(0, count - 1, min(count, most)).round().astype(int).tolist()))


def at_rows(offsets: Sequence[int], values: Sequence[object]) -> list[object]:
    """A column of results to stand beside an input table, which may have blank rows."""
    placed = dict(zip(offsets, values, strict=True))
    return [placed.get(offset, "") for offset in range(max(offsets, default=-1) + 1)]
