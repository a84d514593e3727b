"""Calc's Bugcurve menu, and what its items do.

Like the bridge, this file is copied into the user's profile, and runs in LibreOffice's own Python.
"""

from __future__ import annotations

import json
import subprocess
import tempfile
from datetime import date
from pathlib import Path
from typing import Any

import uno  # type: ignore[import-not-found]
from com.sun.star.beans import PropertyValue  # type: ignore[import-not-found]

_CONTEXT = uno.getComponentContext()
_BAR, _MENU = "private:resource/menubar/menubar", "vnd.openoffice.org:BugcurveMenu"
_SCRIPT = "vnd.sun.star.script:bugcurve_menu.py${}?language=Python&location=user"
_ITEMS = {"record_review": "~Record this review", "accept_defect": "~Accept this defect"}


def _service(name: str) -> Any:
    return _CONTEXT.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", _CONTEXT)


def _properties(**values: Any) -> tuple[Any, ...]:
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def _insert(menu: Any, index: int, **item: Any) -> None:
    entry = uno.Any("[]com.sun.star.beans.PropertyValue", _properties(Type=0, **item))
    uno.invoke(menu, "insertByIndex", (index, entry))


def add_menu(*_: Any) -> None:
    """Put the menu before Window and Help. It is not stored, so the user's own menus stay as they are."""
    supplier = _CONTEXT.getValueByName("/singletons/com.sun.star.ui.theModuleUIConfigurationManagerSupplier")
    manager = supplier.getUIConfigurationManager("com.sun.star.sheet.SpreadsheetDocument")
    bar = manager.getSettings(_BAR, True)
    if any(each.Value == _MENU for index in range(bar.Count) for each in bar.getByIndex(index)):
        return
    items = bar.createInstanceWithContext(_CONTEXT)
    for index, (name, label) in enumerate(_ITEMS.items()):
        _insert(items, index, CommandURL=_SCRIPT.format(name), Label=label)
    _insert(bar, max(bar.Count - 2, 0), CommandURL=_MENU, Label="~Bugcurve", ItemDescriptorContainer=items)
    manager.replaceSettings(_BAR, bar)


def record_review(*_: Any) -> str:
    """Add the open tracker's review to its record, and say what came of it."""
    book = _service("frame.Desktop").getCurrentComponent()
    try:
        message = _record(book)
    except (OSError, ValueError):
        message = "Bugcurve did not start, so nothing was recorded. Run bugcurve doctor to find out why."
    return _tell(book, message)


def accept_defect(*_: Any) -> str:
    """Enter the defect in the selected row of Open defects as accepted, and go to its new row."""
    book = _service("frame.Desktop").getCurrentComponent()
    names, name = getattr(book, "NamedRanges", None), ""
    if names and names.hasByName("in_accepted") and hasattr(book.CurrentSelection, "RangeAddress"):
        listed, at = (
            names.getByName("out_open_defects").getReferredCells(),
            book.CurrentSelection.RangeAddress,
        )
        area = listed.RangeAddress
        if at.Sheet == area.Sheet and area.StartRow <= at.StartRow <= area.EndRow:
            name = listed.getCellByPosition(0, at.StartRow - area.StartRow).String
    if not (names and name):
        return _tell(
            book, "Select the defect's row on a tracker's Open defects sheet first. The defect needs an ID."
        )
    accepted = names.getByName("in_accepted").getReferredCells()
    ids = [row[0] for row in accepted.getDataArray()]
    if name not in ids and "" not in ids:
        return _tell(book, "The table of accepted defects is full. Clear a row that is no longer needed.")
    row = ids.index(name if name in ids else "")
    if name not in ids:
        zero = book.NullDate
        today = float((date.today() - date(zero.Year, zero.Month, zero.Day)).days)
        accepted.getCellRangeByPosition(0, row, 2, row).setDataArray(((name, "", today),))
    book.CurrentController.select(accepted.getCellByPosition(1, row))
    return _tell(book, f"{name} is entered as accepted. Add who accepts it, and why.")


def _tell(book: Any, message: str) -> str:
    window = book.CurrentController.Frame.ContainerWindow
    window.Toolkit.createMessageBox(window, "INFOBOX", 1, "Bugcurve", message).execute()
    return message


def _record(book: Any) -> str:
    if not (hasattr(book, "NamedRanges") and book.NamedRanges.hasByName("in_defects")):
        return "Switch to a tracker first."
    folder = _service("util.PathSubstitution").substituteVariables("$(user)/Scripts/python", True)
    settings = json.loads(
        Path(uno.fileUrlToSystemPath(folder), "bugcurve_bridge.json").read_text(encoding="utf-8")
    )
    with tempfile.TemporaryDirectory() as scratch:
        copy = str(Path(scratch, "tracker.xlsx"))
        book.storeToURL(uno.systemPathToFileUrl(copy), _properties(FilterName="Calc MS Excel 2007 XML"))
        done = subprocess.run(
            [*settings["recorder"], copy],
            capture_output=True,
            cwd=Path.home().anchor,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            check=False,
        )
    answer = json.loads(done.stdout)
    blocks = [
        (book.NamedRanges.getByName(name).getReferredCells(), rows) for name, rows in answer["blocks"].items()
    ]
    if book.isReadonly() or any(cells.Spreadsheet.isProtected() for cells, _ in blocks):
        return "The tracker is read-only or protected, so nothing was recorded."
    for cells, rows in blocks:
        if rows:
            # This writes text as text.
            values = tuple(tuple("" if cell is None else cell for cell in row) for row in rows)
            cells.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1).setDataArray(values)
    return str(answer["message"])


g_exportedScripts = (add_menu, record_review, accept_defect)
