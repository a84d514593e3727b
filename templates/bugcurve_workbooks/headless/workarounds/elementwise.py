"""Applying a built-in function or an operator to each cell of its arguments, which the engine cannot."""

import math
import operator
import threading
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import formualizer

from bugcurve.worksheet.cells import DAYS_TO_1904
from bugcurve_workbooks.headless.engine_values import (
    MOST_ARRAY_CELLS,
    UnsupportedError,
    as_rows,
    engine_error,
)
from bugcurve_workbooks.headless.loading import engine_config
from bugcurve_workbooks.headless.signatures import GIVE_ARRAYS, SINGLE_VALUES
from bugcurve_workbooks.headless.workarounds.coded import CodedArray, combined
from bugcurve_workbooks.headless.workarounds.coercion import as_input_number, as_number, as_truth, first_error
from bugcurve_workbooks.headless.workarounds.comparing import COMPARISONS, compare
from bugcurve_workbooks.headless.workarounds.criteria import CRITERIA
from bugcurve_workbooks.headless.workarounds.domains import CHECKS, GUARDED, guarded
from bugcurve_workbooks.headless.workarounds.kept_ranges import KeptRange
from bugcurve_workbooks.headless.workarounds.mended import MENDED, ON_CALENDAR, SEARCHES, text_argument
from bugcurve_workbooks.headless.workarounds.numerical import QUICKER
from bugcurve_workbooks.xlsx.addresses import Area


def _if(test: Any, if_true: Any, if_false: Any = False) -> Any:
    return test if type(test) is dict else if_true if test else if_false


def _arithmetic(operation: Callable[[float, float], float], left: Any, right: Any) -> Any:
    if type(left) is dict or type(right) is dict:
        return left if type(left) is dict else right
    try:
        result = operation(left, right)
    except ZeroDivisionError:
        return engine_error("#DIV/0!")
    return result if math.isfinite(result) else engine_error("#NUM!")


# These are common enough over long ranges to be worth doing without the engine.
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_DIRECT: dict[str, Callable[..., Any]] = {
    **{sign: partial(_arithmetic, operation) for sign, operation in _ARITHMETIC.items()},
    **{sign: partial(compare, sign) for sign in COMPARISONS},
    "": lambda value: value,
    "&": lambda left, right: first_error(left, right) or (left or "") + (right or ""),
    "as text": text_argument,
    "^": MENDED["POWER"],
    **CHECKS,
    **QUICKER,
    "IF": _if,
    "IFERROR": lambda value, fallback: fallback if type(value) is dict else value,
    "ISBLANK": lambda value: value is None,
    "ISERROR": lambda value: type(value) is dict,
    "ISNA": lambda value: type(value) is dict and value["kind"] == "Na",
    "ISNUMBER": lambda value: type(value) in (float, int),
    "ISTEXT": lambda value: type(value) is str,
}
_SHEET = "Scratch"
# These meet whole columns of IDs, for which the scratch workbook is too slow.
_ON_PLAIN_TEXT: dict[str, Callable[..., Any]] = {
    "LEFT": lambda text, count=1: text[: int(count)],
    "LEN": lambda text: float(len(text)),
    "MID": lambda text, start, count: text[int(start) - 1 :][: int(count)],
    "RIGHT": lambda text, count=1: text[-int(count) :],
    "TRIM": lambda text: " ".join(text.split()),
}
_MOST_KNOWN = 10_000
_LONGEST_COUNT = 2**15


def too_many_values(function: str) -> UnsupportedError:
    return UnsupportedError(f"{function} is given too many values at once")


def apply_to_each(function: str, letters: str, arguments: Sequence[Any], *, dates_from_1904: bool) -> Any:
    """Apply a function, and return a coded array if any argument that is taken cell by cell has several.

    `letters` say which arguments are converted and taken cell by cell. The others are passed whole.
    """
    one = _converting_form(function, letters, dates_from_1904)
    spread = {
        index: argument if type(argument) is CodedArray else CodedArray.of_rows(argument)
        for index, argument in enumerate(arguments)
        if letters[index] in SINGLE_VALUES and type(argument) in (list, CodedArray)
    }
    if not spread:
        return one(*arguments)
    height, width = (max(array.codes.shape[axis] for array in spread.values()) for axis in (0, 1))
    if height * width > MOST_ARRAY_CELLS or (function in GIVE_ARRAYS - {"XLOOKUP"} and height * width > 1):
        raise too_many_values(function)

    def calculate(varying: list[list[Any]]) -> list[Any]:
        given = dict(zip(spread, varying, strict=True))
        streams = [given.get(i) or [_kept(each)] * len(varying[0]) for i, each in enumerate(arguments)]
        return _plain_results(function, streams) or list(map(one, *streams))

    def first_cells(varying: list[list[Any]]) -> list[Any]:
        cells = calculate(varying)
        return [as_rows(cell)[0][0] for cell in cells] if list in set(map(type, cells)) else cells

    if height * width == 1:
        return calculate([array.values for array in spread.values()])[0]
    return combined([array.stretched(height, width) for array in spread.values()], first_cells)


def _plain_results(function: str, streams: list[list[Any]]) -> list[Any] | None:
    """Calculate many cells at once, if their arguments need no converting and can give no error."""
    if function in ("+", "-", "*") and set(map(type, chain(*streams))) <= {float, bool}:
        cells = list(map(_ARITHMETIC[function], map(float, streams[0]), streams[1]))
        return cells if all(map(math.isfinite, cells)) else None
    if function == "&" and set(map(type, chain(*streams))) == {str}:
        return list(map(operator.add, *streams))
    return None


def _on_plain_text(quick: Callable[..., Any], one: Callable[..., Any], text: Any, *counts: Any) -> Any:
    if type(text) is not str or not (text.isascii() and text.isprintable()):
        return one(text, *counts)
    for count in counts:
        if type(count) is not float or not 1 <= count < _LONGEST_COUNT:
            return one(text, *counts)
    return quick(text, *counts)


def _kept(argument: Any) -> Any:
    """A range that every cell searches is indexed once."""
    return KeptRange(argument) if type(argument) is list else argument


def _converting_form(function: str, letters: str, dates_from_1904: bool) -> Callable[..., Any]:
    day_zero = DAYS_TO_1904 * dates_from_1904
    one = MENDED.get(function) or SEARCHES.get(function) or CRITERIA.get(function) or _DIRECT.get(function)
    if one is None:
        is_reusable = set(letters) <= set(SINGLE_VALUES) and function not in GIVE_ARRAYS
        form = (function, letters, dates_from_1904)
        one = _shared_scratch(threading.get_ident(), *form) if is_reusable else _Scratch(*form)
        one = guarded(function, one) if function in GUARDED else one
        one = partial(_on_plain_text, _ON_PLAIN_TEXT[function], one) if function in _ON_PLAIN_TEXT else one
    elif function in CRITERIA or function in ON_CALENDAR:
        one = partial(one, day_zero=day_zero)
    converted = [(index, letter) for index, letter in enumerate(letters) if letter in "nil"]
    if not converted:
        return one

    def converting(*given: Any) -> Any:
        arguments = list(given)
        for index, letter in converted:
            if letter == "l":
                arguments[index] = as_truth(given[index])
            elif type(given[index]) is not float:
                read = as_number if letter == "n" else as_input_number
                arguments[index] = read(given[index], day_zero)
        return one(*arguments)

    return converting


@lru_cache(maxsize=64)
def _shared_scratch(_thread: int, function: str, letters: str, dates_from_1904: bool) -> "_Scratch":
    """Starting a workbook takes far longer than one call, and a filled-down formula makes one in each row."""
    return _Scratch(function, letters, dates_from_1904)


class _Scratch:
    """A workbook of one formula. A callback may not use the workbook that called it."""

    def __init__(self, function: str, letters: str, dates_from_1904: bool) -> None:
        self._function, self._dates_from_1904 = function, dates_from_1904
        self._engine: formualizer.Workbook | None = None
        self._singles = [index for index, letter in enumerate(letters) if letter in SINGLE_VALUES]
        self._known: dict[str, Any] = {}
        self._result: Any = None

    def __call__(self, *arguments: Any) -> Any:
        singles = [arguments[index] for index in self._singles]
        key = repr(singles)
        if key not in self._known:
            if len(self._known) > _MOST_KNOWN:
                self._known.clear()
            engine = self._engine or self._start(arguments)
            for index, value in zip(self._singles, singles, strict=True):
                engine.set_value(_SHEET, 1, index + 2, value)
            self._result = None
            error = engine.evaluate_cell(_SHEET, 1, 1)
            self._known[key] = error if isinstance(error, dict) else self._result
        return self._known[key]

    def _keep(self, value: Any) -> float:
        self._result = value
        return 0.0

    def _start(self, arguments: Sequence[Any]) -> formualizer.Workbook:
        engine = self._engine = formualizer.Workbook(config=engine_config(self._dates_from_1904))
        engine.add_sheet(_SHEET)
        engine.register_function("BC_KEEP", self._keep)
        references = []
        for index, argument in enumerate(arguments):
            area = Area(_SHEET, 1, index + 2, 1, index + 2)
            if index not in self._singles:
                rows = as_rows(argument)
                # A whole column leaves no room on its sheet for anything else.
                area = Area(f"{_SHEET}_{index}", 1, 1, len(rows), len(rows[0]))
                filled = len(rows)
                while filled > 1 and all(cell is None for cell in rows[filled - 1]):
                    filled -= 1
                engine.add_sheet(area.sheet)
                engine.set_values_batch(area.sheet, 1, 1, rows[:filled])
            references.append(area.written)
        is_operator = not self._function[0].isalpha()
        call = self._function.join(references) if is_operator else f"{self._function}({','.join(references)})"
        engine.set_formula(_SHEET, 1, 1, f"=BC_KEEP({call})")
        return engine
