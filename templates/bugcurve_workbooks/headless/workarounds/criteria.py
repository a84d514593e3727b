"""COUNTIF and its family. The engine mixes up text with numbers in them, and skips errors."""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bugcurve.worksheet.cells import ERROR_CODES
from bugcurve_workbooks.headless.engine_values import UnsupportedError, as_rows, engine_error
from bugcurve_workbooks.headless.workarounds.coercion import first_error, number_in
from bugcurve_workbooks.headless.workarounds.comparing import COMPARISONS, compare, wildcard_pattern
from bugcurve_workbooks.headless.workarounds.kept_ranges import derived

Mask = NDArray[np.bool_]

_CRITERION = re.compile(r"(<=|>=|<>|<|>|=|)(.*)", re.DOTALL)


class _Cells:
    """A range sorted by type. `numbers` is NaN elsewhere, and `others` has the places of each other value."""

    def __init__(self, rows: list[list[Any]]) -> None:
        self.shape = (len(rows), len(rows[0]))
        self.cells = [cell for row in rows for cell in row]
        self.numbers = np.array(
            [cell if type(cell) in (float, int) else math.nan for cell in self.cells], float
        )
        self.others: defaultdict[Any, list[int]] = defaultdict(list)
        for index in np.flatnonzero(np.isnan(self.numbers)).tolist():
            self.others[_key(self.cells[index])].append(index)
        self.errors = self.where(*(key for key in self.others if type(key) is tuple))
        self._spelt: dict[int, defaultdict[float | None, list[str]]] = {}
        self._last_match: tuple[str, Mask] | None = None

    @cached_property
    def holds_only_labels(self) -> bool:
        return bool(np.isnan(self.numbers).all())

    def where(self, *keys: Any) -> Mask:
        mask = np.zeros(len(self.cells), bool)
        mask[[index for key in keys for index in self.others.get(key, ())]] = True
        return mask

    def matching(self, pattern: str) -> Mask:
        if self._last_match is None or self._last_match[0] != pattern:
            self._last_match = (pattern, self.texts(wildcard_pattern(pattern).fullmatch))
        return self._last_match[1]

    def texts(self, test: Callable[[str], Any]) -> Mask:
        return self.where(*(key for key in self.others if type(key) is str and test(key)))

    def spelling(self, number: float, day_zero: int) -> Mask:
        if day_zero not in self._spelt:
            spelt = self._spelt[day_zero] = defaultdict(list)
            for key in self.others:
                with suppress(UnsupportedError):
                    spelt[number_in(key, day_zero) if type(key) is str else None].append(key)
        return self.where(*self._spelt[day_zero].get(number, ()))


def _key(cell: Any) -> Any:
    return (cell["kind"],) if type(cell) is dict else cell.lower() if type(cell) is str else cell


def _meeting(cells: _Cells, criterion: Any, day_zero: int) -> Mask:
    sign, wanted = "", 0.0 if criterion is None else criterion
    if type(criterion) is str:
        sign, wanted = _CRITERION.findall(criterion)[0]
        is_label = sign in ("", "=", "<>") and cells.holds_only_labels
        wanted = _operand(wanted, day_zero, is_label=is_label)
    is_order = sign not in ("", "=", "<>")
    if type(wanted) in (float, int):
        # Numbers that agree to 15 digits are equal.
        is_near = np.abs(cells.numbers - wanted) <= 1e-14 * abs(wanted)
        found: Mask = np.array(COMPARISONS[sign or "="](cells.numbers, wanted))
        for index in np.flatnonzero(is_near & (cells.numbers != wanted)):
            found[index] = compare(sign or "=", float(cells.numbers[index]), wanted)
        # Text that spells the number is equal to it, yet also unequal.
        return found if is_order or sign == "<>" else found | cells.spelling(wanted, day_zero)
    if is_order:
        if type(wanted) is not str:
            raise UnsupportedError("its criterion puts truth values or errors in order")
        return cells.texts(lambda text: wanted and compare(sign, text, wanted))
    if wanted == "":
        found = cells.where(None) if sign else cells.where(None, "")
    elif type(wanted) is str and any(mark in wanted for mark in "*?~"):
        found = cells.matching(wanted)
    else:
        found = cells.where(_key(wanted))
    return ~found if sign == "<>" else found


def _operand(text: str, day_zero: int, *, is_label: bool) -> Any:
    word = text.upper()
    if word in ("TRUE", "FALSE"):
        return word == "TRUE"
    if word in ERROR_CODES:
        return engine_error(word)
    try:
        number = number_in(text, day_zero)
    except UnsupportedError:
        # Among labels such as the release 4.2.1, it matches the same cells, read as a date or not.
        if not is_label:
            raise
        return text
    return text if number is None else number


def _total(reduce: Callable[[Any], Any] | None, spare: float, values: Any, *tests: Any, day_zero: int) -> Any:
    """`tests` are ranges and criteria in turn. Each range has lost `spare` empty cells from its end.

    If that is negative, so many cells at the end are not yet part of it.
    """
    cells, ranges = derived(values, _Cells), [derived(rows, _Cells) for rows in tests[::2]]
    if any(other.shape != cells.shape for other in ranges):
        return engine_error("#VALUE!")
    mask = np.logical_and.reduce(
        [_meeting(*pair, day_zero) for pair in zip(ranges, tests[1::2], strict=True)]
    )
    if spare < 0:
        mask[int(spare) :] = False
    if reduce is None:
        counts_spare = spare > 0 and all(
            _meeting(_Cells([[None]]), test, day_zero)[0] for test in tests[1::2]
        )
        return float(mask.sum() + spare * counts_spare)
    for index in np.flatnonzero(mask & cells.errors):
        return cells.cells[index]
    numbers = cells.numbers[mask]
    return reduce(numbers[~np.isnan(numbers)].tolist())


def _mean(numbers: list[float]) -> Any:
    return math.fsum(numbers) / len(numbers) if numbers else engine_error("#DIV/0!")


def _count(spare: float, *tests: Any, day_zero: int) -> Any:
    return _total(None, spare, tests[0], *tests, day_zero=day_zero)


def _with_one_test(
    reduce: Callable[[Any], Any], spare: float, cells: Any, test: Any, *values: Any, day_zero: int
) -> Any:
    if len({(len(rows), len(rows[0])) for rows in map(as_rows, (cells, *values))}) > 1:
        raise UnsupportedError("it totals a calculated range that is not the size of the one that it tests")
    return _total(reduce, spare, values[0] if values else cells, cells, test, day_zero=day_zero)


def rank_among(number: Any, values: Any, ascending: Any = 0) -> Any:
    numbers = derived(values, _Cells).numbers
    if (error := first_error(number, ascending)) or number not in numbers:
        return error or engine_error("#N/A")
    return 1.0 + float((numbers < number if ascending else numbers > number).sum())


CRITERIA: dict[str, Callable[..., Any]] = {
    "COUNTIF": _count,
    "COUNTIFS": _count,
    "SUMIF": partial(_with_one_test, math.fsum),
    "AVERAGEIF": partial(_with_one_test, _mean),
    "SUMIFS": partial(_total, math.fsum),
    "AVERAGEIFS": partial(_total, _mean),
    "MAXIFS": partial(_total, partial(max, default=0.0)),
    "MINIFS": partial(_total, partial(min, default=0.0)),
}
