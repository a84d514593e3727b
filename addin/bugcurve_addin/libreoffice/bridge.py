"""Passes Calc's calls to the helper process, and keeps workbooks current when edited and saved.

This file is copied into the user's profile and runs in LibreOffice's own Python, which may be as old
as 3.8 and has none of Bugcurve's libraries. What it must know is in the settings file beside it.
"""

from __future__ import annotations

import contextlib
import json
import math
import re
import struct
import subprocess
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import uno  # type: ignore[import-not-found]
import unohelper  # type: ignore[import-not-found]
from com.sun.star.awt import XCallback  # type: ignore[import-not-found]
from com.sun.star.document import XDocumentEventListener  # type: ignore[import-not-found]
from com.sun.star.sheet.CellFlags import FORMULA  # type: ignore[import-not-found]
from com.sun.star.sheet.GeneralFunction import COUNT  # type: ignore[import-not-found]

CONTEXT = uno.getComponentContext()
DOCUMENTS = CONTEXT.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
_PATHS = CONTEXT.ServiceManager.createInstance("com.sun.star.util.PathSubstitution")
_FOLDER = Path(uno.fileUrlToSystemPath(_PATHS.substituteVariables("$(user)/Scripts/python", True)))
SETTINGS = json.loads((_FOLDER / "bugcurve_bridge.json").read_text(encoding="utf-8"))

# Calc keeps an error in a NaN, with its number in the low bits.
_QUIET_NAN = 0x7FF8 << 48
_ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERROR_CODES = {number: code for code, number in _ERROR_NUMBERS.items()}
_ERROR_VALUES = {
    code: struct.unpack("d", struct.pack("Q", _QUIET_NAN | number))[0]
    for code, number in _ERROR_NUMBERS.items()
}
_OUR_CALL = re.compile(rf"\b({'|'.join(SETTINGS['functions'])})\(")
_LARGE_RANGE = 50_000
_SECONDS_BEFORE_RETRY = 10
_USUAL_DAY_ZERO = "1899-12-30"


class Helper:
    """The process that calculates. It ends when its input closes, and so with LibreOffice."""

    def __init__(self) -> None:
        self._process: Any = None
        self._retry_at = 0.0

    @property
    def has_failed(self) -> bool:
        return self._retry_at > 0

    def ask(self, request: dict[str, Any]) -> Any:
        # Without the pause, a broken installation would be started again for every cell.
        if time.monotonic() < self._retry_at:
            return "#NAME?"
        for _ in range(2):
            try:
                return self._exchange(request)
            except (OSError, ValueError):
                self._stop()
        self._retry_at = time.monotonic() + _SECONDS_BEFORE_RETRY
        return "#NAME?"

    def _exchange(self, request: dict[str, Any]) -> Any:
        if self._process is None:
            self._process = subprocess.Popen(
                SETTINGS["helper"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=Path.home().anchor,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        self._process.stdin.write(json.dumps(request).encode() + b"\n")
        self._process.stdin.flush()
        return json.loads(self._process.stdout.readline())

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()


def _from_calc(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_from_calc(item) for item in value]
    if isinstance(value, float) and math.isnan(value):
        return _error_code(struct.unpack("Q", struct.pack("d", value))[0] & 0xFFFF)
    if value is None or isinstance(value, (str, float, int)):
        return value
    return _range_values(value)


def _holds_error(value: Any) -> bool:
    if isinstance(value, tuple):
        return any(map(_holds_error, value))
    return isinstance(value, float) and math.isnan(value)


def _error_code(number: int) -> str:
    return _ERROR_CODES.get(number, "#VALUE!")


def _used_part(cells: Any) -> Any:
    at = cells.getRangeAddress()
    bottom, right = at.EndRow - at.StartRow, at.EndColumn - at.StartColumn
    if (bottom + 1) * (right + 1) <= _LARGE_RANGE:
        return cells
    cursor = cells.getSpreadsheet().createCursor()
    cursor.gotoEndOfUsedArea(False)
    used = cursor.getRangeAddress()
    row, column = max(0, used.EndRow - at.StartRow), max(0, used.EndColumn - at.StartColumn)
    # While it takes in new cells, Calc still gives the area that was in use before them.
    part = cells.getCellRangeByPosition
    while row < bottom and part(0, row + 1, right, bottom).computeFunction(COUNT):
        row = 2 * row + 1
    while column < right and part(column + 1, 0, right, bottom).computeFunction(COUNT):
        column = 2 * column + 1
    return part(0, 0, min(column, right), min(row, bottom))


def _range_values(whole: Any) -> Any:
    cells = _used_part(whole)
    rows = list(cells.getDataArray())
    for r, row in enumerate(rows):
        if None in row:
            rows[r] = [
                _error_code(cells.getCellByPosition(c, r).getError()) if value is None else value
                for c, value in enumerate(row)
            ]
    return rows


def _to_calc(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_to_calc, value))
    return _ERROR_VALUES.get(value, value) if isinstance(value, str) else float(value)


def _open_books() -> list[Any]:
    return [book for book in DOCUMENTS if hasattr(book, "NamedRanges")]


def _day_zero(book: Any) -> str:
    day = book.NullDate
    return f"{day.Year}-{day.Month:02}-{day.Day:02}"


def _possible_day_zeros(arguments: tuple[Any, ...]) -> list[str]:
    """Calc does not say which workbook is calling. Only a range among the arguments can tell."""
    days = set(map(_day_zero, _open_books()))
    if len(days) > 1:
        for cells in arguments:
            if hasattr(cells, "getSpreadsheet"):
                # The only way from a sheet to its workbook.
                return [_day_zero(cells.getSpreadsheet().DrawPage.Forms.Parent)]
    return sorted(days) or [_USUAL_DAY_ZERO]


def _recalculate_if_calendars_differ(book: Any) -> None:
    """A workbook is not among the open ones while it loads, so its calls then took another's calendar."""
    if {_day_zero(each) for each in (book, *_open_books())} != {_USUAL_DAY_ZERO} and _calls_bugcurve(book):
        book.calculateAll()


def _formulas_calling(name: str) -> Iterator[str]:
    for book in _open_books():
        for holder in (book, *book.Sheets):
            yield from (f"={named.Content}" for named in holder.NamedRanges if name in named.Content.upper())
        for sheet in book.Sheets:
            search = sheet.createSearchDescriptor()
            search.SearchString = f"{name}("
            for cells in sheet.findAll(search) or ():
                yield from (formula for row in cells.getFormulaArray() for formula in row)


def _calls_bugcurve(book: Any) -> bool:
    # Calc's own search by regular expression is far slower.
    areas = (cells for sheet in book.Sheets for cells in sheet.queryContentCells(FORMULA))
    return any(_OUR_CALL.search(" ".join(map(" ".join, cells.getFormulaArray()))) for cells in areas)


def _array_formulas(book: Any) -> list[tuple[Any, str]]:
    """Return each array formula's cells, with the formula."""
    found = []
    for sheet in book.Sheets:
        seen: set[tuple[int, int]] = set()
        for cells in sheet.queryContentCells(FORMULA):
            corner = cells.getRangeAddress()
            for row, formulas in enumerate(cells.getFormulaArray(), corner.StartRow):
                for column, formula in enumerate(formulas, corner.StartColumn):
                    if formula.startswith("{=") and (row, column) not in seen:
                        whole = sheet.createCursorByRange(sheet.getCellByPosition(column, row))
                        whole.collapseToCurrentArray()
                        at = whole.getRangeAddress()
                        seen.update(
                            product(
                                range(at.StartRow, at.EndRow + 1), range(at.StartColumn, at.EndColumn + 1)
                            )
                        )
                        found.append((whole, formula[1:-1]))
    return found


def _mend_defects_names(book: Any) -> None:
    """Set back the names that deleting cells of a tracker's Defects sheet has shrunk or destroyed."""
    names, sheet = book.NamedRanges, SETTINGS["defects_sheet"]
    if not (names.hasByName(SETTINGS["live"]) and book.Sheets.hasByName(sheet)):
        return
    wanted = {
        name: book.Sheets.getByName(sheet).getCellRangeByName(cells).AbsoluteName
        for name, cells in SETTINGS["defects_names"].items()
        if names.hasByName(name)
    }
    now = {name: getattr(names.getByName(name).getReferredCells(), "AbsoluteName", "") for name in wanted}
    # A destroyed name still refers to its old cells.
    if now == wanted and not any("#REF!" in names.getByName(name).getContent() for name in wanted):
        return
    # When a name changes, Calc turns the array formulas that have any name into ordinary ones.
    arrays, is_automatic = _array_formulas(book), book.isAutomaticCalculationEnabled()
    book.enableAutomaticCalculation(False)
    try:
        for cells, _ in arrays:
            cells.setArrayFormula("")
        for name, address in wanted.items():
            names.getByName(name).setContent(address)
    finally:
        for cells, formula in arrays:
            cells.setArrayFormula(formula)
        book.enableAutomaticCalculation(is_automatic)
    book.calculateAll()


def _refresh_saved(book: Any) -> None:
    names = [SETTINGS[key] for key in ("live", "live_block", "saved_block")]
    if not all(map(book.NamedRanges.hasByName, names)):
        return
    live, source, target = (book.NamedRanges.getByName(name).getReferredCells() for name in names)
    # Results that are waiting to be calculated, or that went unanswered, must not be saved as current.
    if HELPER.has_failed or not book.isAutomaticCalculationEnabled():
        book.calculateAll()
    if live.getDataArray() != ((1,),):
        return
    values = source.getDataArray()
    if values != target.getDataArray():
        # This writes text as text, and refuses a range of another shape.
        target.setDataArray(values)
        # A merged cell that Calc first calculates while it writes the file can get a garbled range.
        book.calculate()


class Listener(unohelper.Base, XDocumentEventListener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._edited: set[str] = set()

    def documentEventOccured(self, event: Any) -> None:
        if event.EventName == "OnLoadFinished" and hasattr(event.Source, "Sheets"):
            with contextlib.suppress(Exception):
                _recalculate_if_calendars_differ(event.Source)
        is_saving = event.EventName in ("OnSave", "OnSaveAs", "OnCopyTo")
        if not (is_saving or event.EventName == "OnModifyChanged") or not hasattr(event.Source, "Sheets"):
            return
        # Nothing may stop an edit or a save. A template's banner tells if Saved is out of date.
        with contextlib.suppress(Exception):
            self._catch_up(event.Source)
            if is_saving:
                _mend_defects_names(event.Source)
                _refresh_saved(event.Source)

    def _catch_up(self, book: Any) -> None:
        """After opening, Calc passes no edit through an array formula that it has not yet had to show."""
        if book.isModified() and book.RuntimeUID not in self._edited and book.isAutomaticCalculationEnabled():
            self._edited.add(book.RuntimeUID)
            if _calls_bugcurve(book):
                book.calculateAll()

    def disposing(self, event: Any) -> None:
        """Required of every listener; there is nothing to release."""


class MenuAdder(unohelper.Base, XCallback):  # type: ignore[misc]
    """Adds the Bugcurve menu once Calc is idle, since this file is first run during a calculation."""

    def notify(self, _: Any) -> None:
        with contextlib.suppress(Exception):
            factory = CONTEXT.getValueByName(
                "/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory"
            )
            script = "vnd.sun.star.script:bugcurve_menu.py$add_menu?language=Python&location=user"
            factory.createScriptProvider("").getScript(script).invoke((), (), ())


CONTEXT.ServiceManager.createInstance("com.sun.star.awt.AsyncCallback").addCallback(MenuAdder(), None)
HELPER = Helper()
# Listening from the first call on needs no change to the user's event or security settings.
DOCUMENTS.addDocumentEventListener(Listener())


def call(name: str, *arguments: Any) -> Any:
    # Once Calc has met an error inside an array, it leaves empty each array that comes before that one.
    values = ["#VALUE!" if value is None else _from_calc(value) for value in arguments]
    request = {"function": name, "arguments": values, "day_zeros": _possible_day_zeros(arguments)}
    answer = HELPER.ask(request)
    if isinstance(answer, dict):
        answer = HELPER.ask({**request, "formulas": sorted(set(_formulas_calling(name)))})
    # It would also put that error in place of a single value, but it leaves an array as it is.
    if not isinstance(answer, list) and any(map(_holds_error, arguments)):
        answer = [[answer]]
    return _to_calc(answer)


g_exportedScripts = (call,)
