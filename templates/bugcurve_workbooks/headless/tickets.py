"""Passing long arrays from one callback to the next without the engine seeing their cells.

Copying an array to the engine and back costs far more than calculating with it. So a callback may leave its
result here and give the engine a ticket, which is a number. The engine still decides what is calculated, and
in which order. A ticket stands for a stored range, a coded array or any of the engine's own values.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from itertools import count
from typing import Any

from bugcurve_workbooks.headless.engine_values import MOST_ARRAY_CELLS, MOST_HELD_CELLS
from bugcurve_workbooks.headless.signatures import SINGLE_VALUES
from bugcurve_workbooks.headless.stored_ranges import OF_ADDRESSES, StoredCells, total
from bugcurve_workbooks.headless.workarounds.coded import CodedArray
from bugcurve_workbooks.headless.workarounds.coercion import as_input_number
from bugcurve_workbooks.headless.workarounds.elementwise import apply_to_each, too_many_values
from bugcurve_workbooks.xlsx.addresses import Area, Position
from bugcurve_workbooks.xlsx.values import Value

_MOST_REMEMBERED_BYTES = 30_000_000


class Tickets:
    """The values that tickets stand for in one run of the engine. Each ticket is redeemed once."""

    def __init__(self, constants: Mapping[str, Mapping[Position, Value]], *, dates_from_1904: bool) -> None:
        self._cells = cache(lambda sheet: StoredCells(constants[sheet]))
        self._dates_from_1904 = dates_from_1904
        self._numbers = count(1)
        self._waiting: dict[float, Any] = {}
        self._known: dict[Hashable, Any] = {}
        self._known_bytes = 0

    def issue(self, value: Any) -> float:
        ticket = float(next(self._numbers))
        self._waiting[ticket] = value
        return ticket

    def redeem(self, ticket: Any) -> Any:
        """Return what a ticket stands for. The engine may have put an error in its place."""
        return ticket if type(ticket) is dict else self._waiting.pop(ticket)

    def plain(self, value: Any) -> Any:
        """Return a value as the engine would pass it: an array as rows, and one cell by itself."""
        if type(value) is Area:
            if value.size > MOST_HELD_CELLS:
                raise MemoryError
            rows = self._cells(value.sheet).rows(value)
        elif type(value) is CodedArray:
            rows = value.rows()
        else:
            return value
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def of_whole(self, function: str, first: Any, *others: Any) -> Any:
        """Calculate a function of a range's address, or a total of its cells."""
        if type(first) is dict:
            return {"COUNT": 0.0, "COUNTA": 1.0}.get(function, first)
        if function in OF_ADDRESSES:
            return OF_ADDRESSES[function](first, *others)
        if function == "COUNTA":
            return float(self._cells(first.sheet).count(first))
        cells = self._cells(first.sheet).filled(first) if type(first) is Area else first
        if function == "COUNT":
            return float(sum(type(cell) is float for cell in cells))
        if type(first) is Area:
            return total(CodedArray.of_rows([cells or [None]]))
        if type(first) is list:
            return total(CodedArray.of_rows(first))
        return total(first) if type(first) is CodedArray else as_input_number(first)

    def of_each(self, function: str, letters: str, arguments: Sequence[Any]) -> Any:
        """Apply a function to each cell. A defined name that several formulas use is so worked out once."""

        def calculate() -> Any:
            given = [
                self._coded(function, argument) if letter in SINGLE_VALUES else self.plain(argument)
                for letter, argument in zip(letters, arguments, strict=True)
            ]
            return apply_to_each(function, letters, given, dates_from_1904=self._dates_from_1904)

        if any(isinstance(argument, list | dict) for argument in arguments):
            return calculate()
        return self._remembered((function, letters, *arguments, *map(type, arguments)), calculate)

    def _coded(self, function: str, value: Any) -> Any:
        if type(value) is not Area or value.size == 1:
            return self.plain(value) if type(value) is Area else value
        if value.size > MOST_ARRAY_CELLS:
            raise too_many_values(function)
        return self._remembered(value, lambda: self._cells(value.sheet).coded(value))

    def _remembered(self, key: Hashable, calculate: Callable[[], Any]) -> Any:
        if key in self._known:
            return self._known[key]
        result = calculate()
        if type(result) is CodedArray:
            texts = sum([len(value) for value in result.values if type(value) is str])
            self._known_bytes += result.codes.nbytes + 64 * len(result.values) + texts
            if self._known_bytes > _MOST_REMEMBERED_BYTES:
                self._known, self._known_bytes = {}, 0
            self._known[key] = result
        return result
