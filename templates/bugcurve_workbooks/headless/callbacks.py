"""What translated formulas call back into: the worksheet functions, array blocks and mended built-ins."""

import hashlib
import inspect
import marshal
import signal
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import formualizer

from bugcurve.functions.registry import Outcome, WorksheetFunction
from bugcurve.worksheet.cells import is_error
from bugcurve_workbooks.headless.engine_values import (
    MOST_HELD_CELLS,
    UnsupportedError,
    as_rows,
    broadcast,
    cut,
    engine_error,
    from_engine,
)
from bugcurve_workbooks.headless.stored_ranges import indexed
from bugcurve_workbooks.headless.tickets import Tickets
from bugcurve_workbooks.headless.translation.terms import Site
from bugcurve_workbooks.headless.workarounds.comparing import compare, last_sum
from bugcurve_workbooks.headless.workarounds.kept_ranges import KeptRange
from bugcurve_workbooks.headless.workarounds.mended import text_argument
from bugcurve_workbooks.xlsx.addresses import Area, Place, Position
from bugcurve_workbooks.xlsx.formulas import Formula
from bugcurve_workbooks.xlsx.values import Value


@dataclass(frozen=True)
class CallRecord:
    """A worksheet function's arguments and outcome. `cells` is the outcome as the engine takes it."""

    arguments: tuple[Any, ...]
    outcome: Outcome
    cells: Any


@dataclass(frozen=True)
class AddIn:
    """The worksheet functions that a calculation calls, and its calls so far by their digests."""

    functions: Mapping[str, WorksheetFunction]
    calls: dict[bytes, CallRecord] = field(default_factory=dict)


class Callbacks:
    """The state of one run of the engine. `add_in` may be shared between runs.

    Where it is None, the worksheet functions give #NAME?, as they do without the add-in.
    """

    def __init__(
        self,
        sites: list[Site],
        add_in: AddIn | None,
        constants: Mapping[str, Mapping[Position, Value]],
        *,
        dates_from_1904: bool,
    ) -> None:
        self._tickets = Tickets(constants, dates_from_1904=dates_from_1904)
        self._sites, self._add_in, self._dates_from_1904 = sites, add_in, dates_from_1904
        self._fault: BaseException | None = None
        self._holdings = self._held_cells = 0
        # Whether a formula took a branch that was left out of its translation.
        self.needs_more = False
        # By the site's number and the calling cell's row.
        self.answers: dict[tuple[int, int], CallRecord] = {}
        self.arrays: dict[int, list[list[Any]]] = {}
        self._kept: dict[int, KeptRange] = {}
        # For each formula, the reason by row.
        self.unsupported: dict[Formula, dict[int, str]] = {}

    def register(self, engine: formualizer.Workbook) -> None:
        callbacks: dict[str, Callable[..., Any]] = {
            "BC_CALL": self._call,
            "BC_COMPARE": compare,
            "BC_EACH": self._each,
            "BC_HOLD": self._hold,
            "BC_INDEX": self._index,
            "BC_KEEP": self._keep,
            "BC_LAST_SUM": last_sum,
            "BC_LEFT_OUT": self._left_out,
            "BC_MEET": _meet,
            "BC_PICK": self._pick,
            "BC_RANGE": lambda number: self._tickets.issue(self._sites[int(number)].area),
            "BC_SLICE": self.slice,
            "BC_STACK": lambda head, rest: as_rows(head) + as_rows(rest),
            "BC_TAIL": _is_harmless_tail,
            "BC_TEXT": text_argument,
            "BC_TICKET": self._tickets.issue,
            "BC_VALUE": lambda ticket: self._tickets.plain(self._tickets.redeem(ticket)),
            "BC_WHOLE": self._whole,
        }
        for name, callback in callbacks.items():
            engine.register_function(name, self._watched(callback))

    def evaluate(self, engine: formualizer.Workbook, only: Place | None) -> None:
        """The engine turns whatever a callback raises into #VALUE!, even Ctrl+C. Here it is raised again."""

        def interrupt(*_: object) -> None:
            self._fault = KeyboardInterrupt()
            engine.cancel()

        is_ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if is_ours:
            signal.signal(signal.SIGINT, interrupt)
        try:
            if only:
                engine.evaluate_cell(*only)
            else:
                engine.evaluate_all()
        finally:
            if is_ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
            if self._fault is not None:
                raise self._fault

    def _watched(self, callback: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*arguments: Any) -> Any:
            try:
                return None if self._fault else callback(*arguments)
            except BaseException as fault:
                self._fault = fault
                return None

        return watched

    def _left_out(self) -> Any:
        self.needs_more = True
        return engine_error("#N/A")

    def _redeemed(self, site: Site, arguments: tuple[Any, ...]) -> list[Any]:
        given = list(arguments)
        for index in site.tickets:
            given[index] = self._tickets.redeem(given[index])
        return given

    def _call(self, number: float, row: float, *given: Any) -> Any:
        if self._add_in is None:
            return engine_error("#NAME?")
        site = self._sites[int(number)]
        name, arguments = site.function, tuple(map(self._tickets.plain, self._redeemed(site, given)))
        # Version 2 writes equal values alike, whether or not they are one object.
        key = hashlib.blake2b(marshal.dumps((name, arguments), 2)).digest()
        answer = self._add_in.calls.get(key)
        if answer is None:
            values = tuple(_mapped(from_engine, argument) for argument in arguments)
            function = self._add_in.functions[name]
            # Bugcurve 0.1 knew one calendar only.
            if self._dates_from_1904 and "dates_from_1904" in inspect.signature(function.in_cell).parameters:
                outcome = function.in_cell(values, dates_from_1904=True)
            else:
                outcome = function.in_cell(values)
            cells = _mapped(lambda cell: engine_error(cell) if is_error(cell) else cell, outcome.cells)
            self._count(*values, cells)
            answer = self._add_in.calls[key] = CallRecord(values, outcome, cells)
        self.answers[int(number), int(row)] = answer
        return answer.cells

    def _whole(self, number: float, _row: float, *arguments: Any) -> float:
        site = self._sites[int(number)]
        return self._tickets.issue(self._tickets.of_whole(site.function, *self._redeemed(site, arguments)))

    def _each(self, number: float, row: float, *arguments: Any) -> Any:
        """Apply a function to each cell. Given any ticket, it answers with one."""
        site = self._sites[int(number)]
        result = self._applied(site, row, self._redeemed(site, arguments))
        return self._tickets.issue(result) if site.tickets else self._tickets.plain(result)

    def _applied(self, site: Site, row: float, given: list[Any]) -> Any:
        for index, key in site.kept:
            # In a circular reference, a range is searched before it is kept.
            if type(given[index]) is dict or key not in self._kept:
                return given[index]
            given[index] = self._kept[key]
        try:
            return self._tickets.of_each(site.function, site.letters, given)
        except UnsupportedError as error:
            why = str(error)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            why = f"{site.function} is given arguments that it cannot be calculated with here"
        self.unsupported.setdefault(site.formula, {})[int(row)] = why
        return engine_error("#N/A")

    def _hold(self, number: float, value: Any) -> float:
        """Keep an array formula's result. The count changes, so that the block's cells are picked again."""
        rows = as_rows(value)
        if not rows or not rows[0]:
            rows = [[engine_error("#CALC!")]]
        self._count(rows)
        if any(None in row for row in rows):
            rows = [[0.0 if cell is None else cell for cell in row] for row in rows]
        self.arrays[int(number)] = rows
        self._holdings += 1
        return float(self._holdings)

    def _keep(self, number: float, value: Any) -> float:
        self._kept[int(number)] = KeptRange(as_rows(value))
        self._holdings += 1
        return float(self._holdings)

    def _count(self, *kept: Any) -> None:
        self._held_cells += sum(len(rows) * len(rows[0]) for rows in kept if type(rows) is list and rows)
        if self._held_cells > MOST_HELD_CELLS:
            raise MemoryError

    def _pick(self, held: Any, number: float, row: float, column: float) -> Any:
        # In a circular reference, the block is picked before anything is held.
        if type(held) is dict or number not in self.arrays:
            return held
        return broadcast(self.arrays[int(number)], int(row), int(column))

    def _index(self, held: Any, number: float, *place: Any) -> Any:
        """INDEX over the part of a block that `slice` would give."""
        top, left, height, width, *indexes = place
        part = indexed(Area("", top, left, top + height - 1, left + width - 1), *indexes)
        if type(part) is dict:
            return part
        rows = self.slice(held, number, part.top, part.left, part.height, part.width)
        return rows[0][0] if part.size == 1 else rows

    def slice(self, held: Any, number: float, *place: float) -> list[list[Any]]:
        """Return part of a block: rows and columns from its corner, then height and width."""
        top, left, height, width = map(int, place)
        whole = [[held]] if type(held) is dict or number not in self.arrays else self.arrays[int(number)]
        return cut(whole, top, left, height, width)


def _mapped(convert: Callable[[Any], Any], value: Any) -> Any:
    if not isinstance(value, list):
        return convert(value)
    # Most cells of a template's tables are spare.
    return [[cell if cell is None or cell == "" else convert(cell) for cell in row] for row in value]


def _is_harmless_tail(allowed: str, value: Any) -> bool:
    """Whether an array ends in rows that are alike, and that its function skips or may see any number of."""
    rows = as_rows(value)
    tests: dict[str, Callable[[Any], bool]] = {
        "any": lambda cell: True,
        "empty": lambda cell: cell in (None, ""),
        "error": lambda cell: type(cell) is dict,
        "no number": lambda cell: type(cell) not in (float, int),
        "zero": lambda cell: not cell or type(cell) in (str, dict),
    }
    return len(rows) > 1 and rows[-1] == rows[-2] and all(map(tests[allowed], rows[-1]))


def _meet(value: Any, row: Any, column: Any) -> Any:
    """Return the cell of a range that lies that many rows and columns from its corner."""
    if type(value) is not list:
        return value
    if type(row) is dict or type(column) is dict:
        return value[0][0]
    row, column = int(row) if len(value) > 1 else 0, int(column) if len(value[0]) > 1 else 0
    is_inside = 0 <= row < len(value) and 0 <= column < len(value[0])
    return value[row][column] if is_inside else engine_error("#VALUE!")
