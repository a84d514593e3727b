"""Finding the example's values that are left among a user's own."""

from collections.abc import Iterable, Sequence

from bugcurve.form import FROM_EXAMPLE, Form
from bugcurve.reports.settings import Settings
from bugcurve.words import joined
from bugcurve.worksheet.cells import Cell, to_cell
from bugcurve.worksheet.kinds import shown

BESIDE = "Still the example's."
REMEDY = f'Replace or clear them. If they are yours too, set "{FROM_EXAMPLE.label}" on About to no.'
_NAME, _MOST_NAMED = "in_project", 8


def _texts(cells: Iterable[object]) -> tuple[str, ...]:
    """Write cells so that a number equals its text, as it does in a cell that is formatted as text."""
    texts = [
        "" if cell is None else str(cell) if isinstance(cell, str) else shown(cell)
        for cell in map(to_cell, cells)
    ]
    while texts and not texts[-1]:
        texts.pop()
    return tuple(texts)


class ExampleValues:
    """`left` names the inputs that still hold something of the example, and `whole` those that hold no more.

    Both are empty unless the workbook began as the example and has some input of the user's own.
    """

    def __init__(self, settings: Settings, has_own_data: bool = False) -> None:
        self._form = form = settings.form
        self.began_so = str(settings.cells.get(FROM_EXAMPLE.name)).lower() == "yes"
        self.left: list[str] = []
        self.whole: list[str] = []
        is_recorded = FROM_EXAMPLE.name in settings.cells
        if is_recorded and not self.began_so:
            return
        now = {name: [[settings.cells.get(name)]] for name in form.fields if name in settings.cells}
        now |= {name: [list(row) for row in grid[1:]] for name, grid in settings.tables.items()}
        now.pop(FROM_EXAMPLE.name, None)
        typed, example = (
            {name: _rows(form, name, rows) for name, rows in each} for each in (now.items(), _example(form))
        )
        left = [name for name, rows in typed.items() if rows & example.get(name, set()) and name != _NAME]
        if not is_recorded:
            # Formats before 3 do not record it, but chance does not give most of the example's values.
            self.began_so = len(left) > 3 and 2 * len(left) > len(example.keys() & typed.keys())
        is_own = has_own_data or any(rows - example.get(name, set()) for name, rows in typed.items())
        if self.began_so and is_own:
            self.left, self.whole = left, [name for name in left if typed[name] <= example[name]]

    def words(self, names: Sequence[str]) -> str:
        sheets = {table.name: f"rows on {table.sheet}" for table in self._form.tables}
        labels = list(
            dict.fromkeys(sheets.get(name) or f'"{self._form.fields[name].label}"' for name in names)
        )
        if len(labels) > _MOST_NAMED:
            labels[_MOST_NAMED - 1 :] = [f"{len(labels) - _MOST_NAMED + 1} more, marked beside them"]
        return joined(labels)

    def sheets(self, names: Iterable[str]) -> str:
        sheets = {table.name: table.sheet for table in self._form.tables}
        return joined(list(dict.fromkeys(sheets.get(n) or self._form.page_of(n) or "Inputs" for n in names)))


def _example(form: Form) -> Iterable[tuple[str, Sequence[Sequence[Cell]]]]:
    return (
        (name, value if isinstance(value, list | tuple) else [[value]])
        for name, value in form.example.items()
    )


def _rows(form: Form, name: str, rows: Iterable[Iterable[object]]) -> set[tuple[str, ...]]:
    """Return an input's rows, less those that an empty workbook has too."""
    tables = {table.name: table.default for table in form.tables}
    defaults = tables[name] if name in tables else [[form.fields[name].default]]
    return set(map(_texts, rows)) - set(map(_texts, defaults)) - {()}
