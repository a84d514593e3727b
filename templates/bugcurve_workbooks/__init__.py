"""Workbooks: building the templates, reading logs, calculating without a spreadsheet, and auditing."""

import importlib
import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import openpyxl

    from bugcurve_workbooks.api import (
        analyze_workbook,
        audit_workbook,
        plan_from_tracker,
        record_decision,
        start_next_release,
        update_workbook,
        upgrade_workbook,
    )

__all__ = [
    "analyze_workbook",
    "audit_workbook",
    "calculate",
    "plan_from_tracker",
    "record_decision",
    "start_next_release",
    "update_workbook",
    "upgrade_workbook",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the package's light modules do without the engine.
    if name not in __all__:
        raise AttributeError(f"bugcurve_workbooks has no {name}")
    return getattr(importlib.import_module("bugcurve_workbooks.api"), name)


def calculate(book: "str | os.PathLike[str] | openpyxl.Workbook", *, all: bool = False) -> Mapping[str, Any]:
    """Calculate a workbook, changing nothing, and map "Sheet!A1" or a defined name to its value.

    `book` is a path or an openpyxl workbook, as in `calculate("release.xlsx")["out_open"]`.
    A range gives a list of rows, an error its code as text, and an empty cell None. Asking for a cell
    that could not be calculated raises BugcurveError, with the reason. The user's own formulas keep the
    values that a spreadsheet stored, unless `all` is true.
    """
    from bugcurve_workbooks.headless import recalculate
    from bugcurve_workbooks.xlsx.package import read_file

    if isinstance(book, str | os.PathLike):
        return recalculate(read_file(Path(book)), os.fspath(book), everything=all).values
    file = io.BytesIO()
    book.save(file)
    return recalculate(file.getvalue(), everything=all).values
