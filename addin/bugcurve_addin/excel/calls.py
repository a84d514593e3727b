"""A worksheet function's call, from the values that COM gives to those that VBA can take."""

from collections import deque

from bugcurve.functions import FUNCTIONS
from bugcurve.worksheet.cells import Result, Scalar
from bugcurve_addin.excel.vba_text import shortened

# COM gives an error value as a whole number: this one, plus its number in Excel's XlCVError.
_ERROR_ZERO = 0x800A0000 - 2**32
_ERRORS = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
    2050: "#CALC!",
}
_reasons: deque[str] = deque(maxlen=20)


def calculate(name: str, dates_from_1904: bool, *values: object) -> Result:
    function = FUNCTIONS.get(name)
    if function is None:
        _reasons.append(f"This Bugcurve has no {name}. Close Excel and install Bugcurve again.")
        return "#NAME?"
    outcome = function.in_cell(list(map(_as_rows, values)), dates_from_1904=dates_from_1904)
    if outcome.error is not None:
        _reasons.append(f"{name}: {outcome.error}")
    if isinstance(outcome.cells, list):
        # One longer text would turn the whole array into #VALUE!.
        return [[shortened(c) if isinstance(c, str) else _to_excel(c) for c in row] for row in outcome.cells]
    return _to_excel(outcome.cells)


def take_reasons() -> str:
    """Why calls were refused since this was last asked, innermost call first."""
    reasons = "\n\n".join(dict.fromkeys(_reasons))
    _reasons.clear()
    return reasons


def _as_rows(value: object) -> list[list[object]]:
    """Excel gives one row, such as {1,2,3}, as an array of one dimension."""
    items = value if isinstance(value, tuple) else (value,)
    rows = items if items and isinstance(items[0], tuple) else (items,)
    return [[_from_excel(cell) for cell in row] for row in rows]


def _from_excel(cell: object) -> object:
    if isinstance(cell, int) and 0 <= cell - _ERROR_ZERO <= 0xFFFF:
        return _ERRORS.get(cell - _ERROR_ZERO, "#VALUE!")
    return cell


def _to_excel(cell: Scalar) -> Scalar:
    # 32-bit VBA has no type for a large whole number.
    return cell if isinstance(cell, str | bool) else float(cell)
