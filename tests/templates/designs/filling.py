"""Filling in the plan, profile and field templates as a user would, and reading the answers."""

import io
import zipfile
from importlib import import_module

import openpyxl

from bugcurve.functions import FUNCTIONS
from bugcurve_workbooks.designs import render_filled
from bugcurve_workbooks.headless import recalculate
from tests.templates.designs.workbooks import named_cells, read_back

DASH = "–"
UNCHANGED = "Inputs changed since the results were calculated"
TYPED_OVER = "Cells of the first page that were typed over"
# MIL-HDBK-189's growth test, which was stopped at 300 hours.
_GROWTH = (
    *(2.6, 16.5, 16.5, 17, 21.4, 29.1, 33.3, 56.5, 63.1, 70.6, 73, 77.7, 93.9, 95.5, 98.1, 101.1, 132),
    *(142.2, 147.7, 149, 167.2, 190.7, 193, 198.7, 251.9, 282.5, 286.1),
)
_PUBLISHED_FIELD = {
    "in_objective": 0.01,
    "in_truncate": "yes",
    "in_compression": 10,
    "in_ksloc": 100,
    "in_maturity": 1,
    "in_runs": 200,
    "in_failed_runs": 5,
    "in_log": ((25, 1), (70, 1), (160, 1), (210, 1), (330, 1), (460, 1), (700, 0)),
    "in_growth_log": (*((time, 1) for time in _GROWTH), (300, 0)),
    "in_uptime": ((610, 2), (1340, 4.5), (420, 1), (1580, 3), (1030, 9.5)),
    "in_components": [("Three units with a vote", 2, 0.9, 0.9, 0.9)],
}


def _typed(template, empty, inputs):
    """An input is a value, the rows that replace a table, or {(row, column): value} from 0."""
    form = import_module(f"bugcurve.reports.{template}").FORM
    typed = {} if empty else dict(_PUBLISHED_FIELD if template == "field" else form.example)
    defaults = {table.name: table.default for table in form.tables}
    for name, value in inputs.items():
        if isinstance(value, dict):
            rows = [list(row) for row in typed.get(name, defaults[name])]
            for (row, column), cell in value.items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [None] * (column + 1 - len(rows[row]))
                rows[row][column] = cell
            value = rows
        typed[name] = value
    return {name: field.default for name, field in form.fields.items()} | defaults | typed


def reviewed(template, *, empty=False, **inputs):
    """The results of the template's function, without the cost of a workbook. Tables start in row 7."""
    package, typed = (
        import_module(f"bugcurve.reports.{template}"),
        _typed(template, empty, inputs),
    )
    settings = [(name, typed[name]) for name in package.FORM.fields]
    settings += [(f"row_{table.name}", 6) for table in package.FORM.tables]
    tables = ([["heading"], *map(list, typed[table.name])] for table in package.FORM.tables)
    return read_back(package.LAYOUT, FUNCTIONS[f"{template.upper()}_REVIEW"](settings, *tables))


def edited(template, *, empty=False, **inputs):
    return openpyxl.load_workbook(io.BytesIO(render_filled(template, _typed(template, empty, inputs))))


class Answers:
    """A calculated workbook, with no error cell but those typed in, and nothing left uncalculated."""

    def __init__(self, book, typed_errors=0):
        if not isinstance(book, bytes):
            book.save(saved := io.BytesIO())
            book = saved.getvalue()
        result = recalculate(book)
        assert not result.unevaluated
        assert not result.failed_calls
        self.content, self._values = result.content, result.values
        with zipfile.ZipFile(io.BytesIO(self.content)) as package:
            assert sum(package.read(part).count(b' t="e"') for part in package.namelist()) == typed_errors

    def __getitem__(self, name):
        return self._values[name]

    def figures(self, *names):
        return [self[f"out_{name}"] for name in names]

    def row(self, sheet, label):
        """The row of a sheet that starts with `label`, as one text."""
        row = next(row for row in self[f"'{sheet}'!A1:N150"] if row[0] == label)
        return " | ".join(str(cell) for cell in row if cell is not None)

    def checks(self, result):
        return {row[0] for row in self["Audit!A7:E90"] if row[4] == result}


def filled(template, *, empty=False, **inputs):
    return Answers(render_filled(template, _typed(template, empty, inputs)))


def nudge_figures(book, *names):
    """Make these out_ names show about 1% too much, each by its own amount so that no two cancel."""
    for number, name in enumerate(names):
        for cell in (cell for row in named_cells(book, name) for cell in row if cell.data_type == "f"):
            formula = getattr(cell.value, "text", cell.value)[1:]
            nudged = f"=IF(ISNUMBER({formula}),{1.01 + number / 10_000}*{formula}+1E-9,{formula})"
            if isinstance(cell.value, str):
                cell.value = nudged
            else:
                cell.value.text = nudged


def tell_the_function(book, name, value):
    """Hand the function another value than the input cell shows."""
    (row,) = (row for row in book["Workings"].iter_rows(max_col=2) if row[0].value == name)
    row[1].value = value


def shown_figures(book):
    """The out_ names of single results, which leaves out the workbook's own machinery."""
    return [
        name
        for name, defined in book.defined_names.items()
        if name.startswith("out_")
        and ":" not in defined.value
        and defined.value.startswith(("Results", "Phases"))
    ]
