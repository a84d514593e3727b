"""The process that calculates for LibreOffice: a line of JSON in, a line of JSON out, until input ends."""

import json
import sys
from dataclasses import replace
from typing import Any, NoReturn

from bugcurve.errors import InputError
from bugcurve.functions import FUNCTIONS
from bugcurve.functions.registry import WorksheetFunction
from bugcurve.worksheet.cells import Result
from bugcurve.worksheet.kinds import RANGE

# The bridge then asks again, with the formulas that call the function.
NEEDS_FORMULAS = {"needs": "formulas"}
_USUAL, _FROM_1904 = "1899-12-30", "1904-01-01"


def answer(request: dict[str, Any]) -> Result | dict[str, str]:
    function = FUNCTIONS.get(request["function"])
    if function is None:
        return "#NAME?"
    values = request["arguments"]
    zeros = [position for position, value in enumerate(values) if value == 0]
    if zeros:
        if "formulas" not in request:
            return NEEDS_FORMULAS
        # Imported late, as it brings openpyxl and most workbooks never need it.
        from bugcurve_addin.libreoffice.skipped import is_skipped

        try:
            for position in zeros:
                if is_skipped(function.name, position, request["formulas"]):
                    values[position] = None
        except InputError as error:
            return _refused(function, values, error)
    return _in_calendar(function, values, request["day_zeros"])


def _in_calendar(function: WorksheetFunction, values: list[object], day_zeros: list[str]) -> Result:
    """`day_zeros` are the days from which the calling workbook may be counting its dates."""
    if day_zeros == [_FROM_1904]:
        return function.in_cell(values, dates_from_1904=True).cells
    usual = function.in_cell(values).cells
    if day_zeros == [_USUAL] or usual == function.in_cell(values, dates_from_1904=True).cells:
        return usual
    if len(day_zeros) > 1:
        reason = (
            "the open workbooks count dates from different days, and Calc does not say which is calling. "
            "Give the dates as a range of cells, or close the other workbooks."
        )
    else:
        reason = (
            f"this workbook counts dates from {day_zeros[0]}. Under Tools > Options > LibreOffice Calc > "
            "Calculate, choose 1899 or 1904, and then check its dates."
        )
    return _refused(function, values, InputError(f"{function.name}: {reason}"))


def _refused(function: WorksheetFunction, values: list[object], error: InputError) -> Result:
    """What the function shows for a refusal: an error alone, or with the reason beside it."""

    def refuse(*_: object) -> NoReturn:
        raise error

    unchecked = tuple(replace(argument, kind=RANGE, required=False) for argument in function.arguments)
    return replace(function, arguments=unchecked, body=refuse).in_cell(values).cells


def main() -> None:
    # Whatever a library prints must not be taken for an answer.
    answers, sys.stdout = sys.stdout, sys.stderr
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line))), file=answers, flush=True)


if __name__ == "__main__":
    main()
