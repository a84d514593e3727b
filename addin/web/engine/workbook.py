"""Cells, calculated when they are asked for and remembered until something that they read changes."""

import io
import zipfile
from collections import defaultdict
from collections.abc import Callable, Collection
from types import SimpleNamespace
from typing import Any, ClassVar, Self
from xml.etree import ElementTree

from bugcurve.worksheet.cells import DAYS_TO_1904
from bugcurve_workbooks.xlsx.addresses import (
    Area,
    Place,
    Position,
    column_number,
    parse_reference,
    split_sheet,
)
from engine.functions import (
    OF_CELLS,
    OF_VALUES,
    BeyondError,
    cell_by_cell,
    error,
    guarded,
    on_calendar,
    sequence,
)
from engine.syntax import Node, tree_of

_UNTRUSTED = ("NImpl", "Circ")


def _size(source: Any) -> tuple[int, int]:
    if type(source) is Area:
        return source.height, source.width
    return (len(source), len(source[0])) if type(source) is list else (1, 1)


def _index(source: Any, *numbers: float | None) -> Any:
    height, width = _size(source)
    if len(numbers) == 1:
        numbers = (1, *numbers) if height == 1 else (*numbers, int(width == 1))
    row, column = (int(number or 0) for number in numbers)
    if not (0 <= row <= height and 0 <= column <= width):
        return error("#VALUE!" if min(row, column) < 0 else "#REF!")
    top, left, bottom, right = max(row - 1, 0), max(column - 1, 0), row or height, column or width
    if type(source) is Area:
        down, across = source.top, source.left
        return Area(source.sheet, down + top, across + left, down + bottom - 1, across + right - 1)
    rows = [cells[left:right] for cells in (source if type(source) is list else [[source]])[top:bottom]]
    return rows[0][0] if row and column else rows


def _offset(
    area: Area, down: float, across: float, height: float | None = None, width: float | None = None
) -> Any:
    top, left = area.top + int(down), area.left + int(across)
    if min(top, left) < 1:
        return error("#REF!")
    return Area(
        area.sheet, top, left, top + int(height or area.height) - 1, left + int(width or area.width) - 1
    )


def _span(first: Area, last: Area) -> Area:
    if not (type(first) is type(last) is Area and first.sheet == last.sheet):
        raise TypeError(first)
    top, left = min(first.top, last.top), min(first.left, last.left)
    return Area(first.sheet, top, left, max(first.bottom, last.bottom), max(first.right, last.right))


# Their first argument is a range, which they do not read.
_OF_RANGES: dict[str, Callable[..., Any]] = {
    "INDEX": _index,
    "OFFSET": _offset,
    "ROWS": lambda source: float(_size(source)[0]),
    "COLUMNS": lambda source: float(_size(source)[1]),
    "ROW": lambda area: float(area.top),
    "COLUMN": lambda area: float(area.left),
}


def _inside(positions: Collection[Position], area: Area) -> list[Position]:
    if area.size <= len(positions):
        return [at for at in area.positions() if at in positions]
    rows, columns = area.rows, area.columns
    return sorted(at for at in positions if at[0] in rows and at[1] in columns)


class Workbook:
    """The part of formualizer's Workbook that Bugcurve uses."""

    # A callback may calculate in another workbook, and what fails there must fail its caller too.
    _failures: ClassVar[int] = 0

    def __init__(self, config: SimpleNamespace) -> None:
        self._functions = OF_VALUES | on_calendar(DAYS_TO_1904 * (config.eval_config.date_system == "1904"))
        self._callbacks: dict[str, Callable[..., Any]] = {}
        self._values: defaultdict[str, dict[Position, Any]] = defaultdict(dict)
        # Each formula, with the row for which it is written.
        self._formulas: defaultdict[str, dict[Position, tuple[Node, int]]] = defaultdict(dict)
        self._cell_readers: defaultdict[tuple[str, int, int], set[Place]] = defaultdict(set)
        self._range_readers: defaultdict[str, defaultdict[Area, set[Place]]] = defaultdict(
            lambda: defaultdict(set)
        )
        self._cell, self._rows_down = Place("", 0, 0), 0

    @classmethod
    def from_bytes(cls, content: bytes, config: SimpleNamespace) -> Self:
        """Read the plain file that `headless.loading` writes."""
        book, archive = cls(config), zipfile.ZipFile(io.BytesIO(content))
        for number, tab in enumerate(ElementTree.fromstring(archive.read("xl/workbook.xml"))[1], 1):
            name, shared = tab.attrib["name"], {}
            for row in ElementTree.fromstring(archive.read(f"xl/sheet{number}.xml"))[0]:
                for cell in row:
                    letters, part = cell.attrib["r"].rstrip("0123456789"), cell[0]
                    at = int(row.attrib["r"]), column_number(letters)
                    if part.tag.endswith("}f"):
                        if part.text:
                            shared[part.get("si")] = tree_of(part.text), at[0]
                        book._formulas[name][at] = shared[part.get("si")]
                    else:
                        book._values[name][at] = part[0].text if len(part) else float(part.text or 0)
        return book

    def register_function(self, name: str, callback: Callable[..., Any]) -> None:
        self._callbacks[name] = callback

    def add_sheet(self, _: str) -> None:
        """Every sheet exists already."""

    def set_temporal_egress(self, _: str) -> None:
        """Dates are always serial numbers."""

    def cancel(self) -> None:
        raise KeyboardInterrupt

    def set_formula(self, sheet: str, row: int, column: int, formula: str) -> None:
        self._formulas[sheet][row, column] = tree_of(formula[1:]), row

    def set_value(self, sheet: str, row: int, column: int, value: Any) -> None:
        self.set_values_batch(sheet, row, column, [[value]])

    def set_values_batch(self, sheet: str, top: int, left: int, rows: list[list[Any]]) -> None:
        changed = []
        for row, cells in enumerate(rows, top):
            for column, value in enumerate(cells, left):
                self._values[sheet][row, column] = value
                changed.append(Place(sheet, row, column))
        while changed:
            place = changed.pop()
            readers, ranges = self._cell_readers.pop(place, set()), self._range_readers[place.sheet]
            for area in [area for area in ranges if area.holds(place)]:
                readers |= ranges.pop(area)
            changed += [each for each in readers if self._values[each.sheet].pop(each[1:], self) is not self]

    def evaluate_all(self) -> None:
        for sheet, formulas in list(self._formulas.items()):
            for at in formulas:
                self.get_value(sheet, *at)

    def evaluate_cell(self, sheet: str, row: int, column: int) -> Any:
        value = self.get_value(sheet, row, column)
        Workbook._failures += type(value) is dict and value["kind"] in _UNTRUSTED
        return value

    def get_value(self, sheet: str, row: int, column: int) -> Any:
        values, at = self._values[sheet], (row, column)
        if at not in values and (formula := self._formulas[sheet].get(at)):
            outer = self._cell, self._rows_down
            self._cell, self._rows_down = Place(sheet, row, column), row - formula[1]
            values[at] = {"type": "Error", "kind": "Circ"}
            try:
                value = self._value(formula[0])
                values[at] = value[0][0] if type(value) is list else value
            except (BeyondError, RecursionError, AttributeError) as failure:
                values[at] = {"type": "Error", "kind": getattr(failure, "kind", "NImpl")}
            finally:
                self._cell, self._rows_down = outer
        return values.get(at)

    def sheet(self, _: str) -> SimpleNamespace:
        return SimpleNamespace(
            get_values=lambda area: [
                [self.get_value(area.sheet, r, c) for c in area.columns] for r in area.rows
            ]
        )

    def _trusted(self, sheet: str, row: int, column: int) -> Any:
        value = self.get_value(sheet, row, column)
        if type(value) is dict and value["kind"] in _UNTRUSTED:
            raise BeyondError(value["kind"])
        return value

    def _calculated(self, area: Area) -> dict[Position, Any]:
        """Calculate a range for the current cell, and return its sheet's values."""
        self._range_readers[area.sheet][area].add(self._cell)
        for at in _inside(self._formulas[area.sheet], area):
            self._trusted(area.sheet, *at)
        return self._values[area.sheet]

    def _value(self, node: Node) -> Any:
        found = self._evaluate(node)
        if type(found) is not Area:
            return found
        if found.top == found.bottom and found.left == found.right:
            self._cell_readers[found[:3]].add(self._cell)
            return self._trusted(*found[:3])
        get, columns = self._calculated(found).get, found.columns
        return [[get((row, column)) for column in columns] for row in found.rows]

    def _filled(self, found: Any) -> list[Any]:
        if type(found) is Area:
            values = self._calculated(found)
            return [values[at] for at in _inside(values, found)]
        return [cell for row in found for cell in row] if type(found) is list else [found]

    def _evaluate(self, node: Node) -> Any:
        """Return a node's value, or the range that it stands for."""
        kind = node["node_type"]
        if kind == "Reference":
            if "parsed" not in node:
                sheet, cells = split_sheet(node["reference"])
                node["parsed"] = parse_reference(cells, sheet or "")
            return (node["parsed"].moved(self._rows_down, 0) if self._rows_down else node["parsed"]).area
        if kind == "Function":
            return self._call(node["name"], node["args"])
        if kind == "Literal":
            return (
                error(node["value"])
                if type(node["value"]) is str and not node.get("is_text")
                else node["value"]
            )
        if kind == "Array":
            return [list(map(self._value, row)) for row in node["rows"]]
        if kind == "UnaryOp":
            sign, operand = node["operator"], node["operand"]
            return self._value(operand) if sign in "@+" else self._call(f"unary {sign}", [operand])
        return self._call(node["operator"], [node["left"], node["right"]]) if kind == "BinaryOp" else None

    def _call(self, name: str, nodes: list[Node]) -> Any:
        if name in ("IF", "IFERROR", "CHOOSE"):
            return self._choose(name, self._value(nodes[0]), nodes[1:])
        if name in self._callbacks:
            values, failures = list(map(self._value, nodes)), Workbook._failures
            result = self._callbacks[name](*values)
            if Workbook._failures > failures:
                raise BeyondError
            return result
        if name in self._functions:
            return cell_by_cell(self._functions[name], list(map(self._value, nodes)))
        if name in OF_CELLS:
            return OF_CELLS[name]([cell for node in nodes for cell in self._filled(self._evaluate(node))])
        if name in ("ROW", "COLUMN") and not nodes:
            return float(self._cell.row if name == "ROW" else self._cell.column)
        if name in _OF_RANGES:
            return guarded(_OF_RANGES[name], self._evaluate(nodes[0]), *map(self._value, nodes[1:]))
        if name == ":":
            return guarded(_span, *map(self._evaluate, nodes))
        if name == "SEQUENCE":
            return guarded(sequence, *map(self._value, nodes))
        if name == "COUNTBLANK":
            height, width = _size(found := self._evaluate(nodes[0]))
            return float(height * width - sum(cell not in (None, "") for cell in self._filled(found)))
        raise BeyondError

    def _choose(self, name: str, first: Any, others: list[Node]) -> Any:
        """Calculate just the branch that is taken, unless an array takes several."""
        if type(first) is list:
            picks: dict[str, Callable[..., Any]] = {
                "IF": lambda test, yes, no=False: test if type(test) is dict else yes if test else no,
                "IFERROR": lambda value, other: other if type(value) is dict else value,
            }
            if name not in picks:
                raise BeyondError
            return cell_by_cell(picks[name], [first, *map(self._value, others)])
        if name == "IFERROR":
            return self._value(others[0]) if type(first) is dict else first
        if type(first) is dict:
            return first
        chosen = int(first or 0) - 1 if name == "CHOOSE" else int(not first)
        if 0 <= chosen < len(others):
            return self._evaluate(others[chosen])
        return False if name == "IF" else error("#VALUE!")
