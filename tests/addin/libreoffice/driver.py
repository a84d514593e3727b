"""A macro that runs inside LibreOffice and does what a test asks, through two named pipes."""

import json
import os
import traceback
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.document.MacroExecMode import USE_CONFIG_REJECT_CONFIRMATION
from com.sun.star.util import Date


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


class Commands:
    def __init__(self, desktop):
        self.desktop = desktop
        self.book = None
        self.others = []

    def pid(self):
        return os.getpid()

    def open(self, path=None):
        """Open a file or a new sheet, as a user with the default macro security who enables nothing."""
        if self.book is not None:
            self.book.close(True)
        address = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        options = properties(MacroExecutionMode=USE_CONFIG_REJECT_CONFIRMATION)
        self.book = self.desktop.loadComponentFromURL(address, "_blank", 0, options)
        self._let_the_window_catch_up()

    def count_dates_from(self, year, month, day):
        self.book.NullDate = Date(day, month, year)

    def leave_open(self):
        """Keep this workbook open beside the next one."""
        self.others.append(self.book)
        self.book = None

    def _let_the_window_catch_up(self):
        context = uno.getComponentContext()
        context.ServiceManager.createInstance("com.sun.star.awt.Toolkit").processEventsToIdle()

    def write(self, place, rows, row=0):
        cells = self._range(place).getCellRangeByPosition(0, row, len(rows[0]) - 1, row + len(rows) - 1)
        cells.setDataArray(tuple(map(tuple, rows)))

    def insert_above(self, place, values):
        """Insert a row above a range, and fill it from the range's first column."""
        cells = self._range(place)
        at, sheet = cells.getRangeAddress(), cells.getSpreadsheet()
        sheet.Rows.insertByIndex(at.StartRow, 1)
        last = at.StartColumn + len(values) - 1
        sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, last, at.StartRow).setDataArray(
            (tuple(values),)
        )

    def delete_cells(self, sheet, address):
        """Delete cells, rows or columns, as Edit > Delete Cells does. It is not the Delete key."""
        sheet = self.book.Sheets.getByName(sheet)
        cells = sheet.getCellRangeByName(address) if address else sheet
        way = "ROWS" if address[:1].isdigit() else "COLUMNS"
        sheet.removeRange(cells.getRangeAddress(), uno.Enum("com.sun.star.sheet.CellDeleteMode", way))

    def enter(self, place, formula):
        """Enter a formula; in a range, as an array formula."""
        cells = self._range(place)
        (cells.setArrayFormula if ":" in place else cells.setFormula)(formula)

    def read(self, place):
        return self._values(self._range(place))

    def read_all(self):
        sheets = {}
        for sheet in self.book.Sheets:
            cursor = sheet.createCursor()
            cursor.gotoEndOfUsedArea(True)
            sheets[sheet.Name] = self._values(cursor)
        return sheets

    def choose_from_menu(self, menu, item):
        """Find an item in Calc's menu bar by its label, and run it."""
        self._let_the_window_catch_up()
        context = uno.getComponentContext()
        supplier = context.getValueByName(
            "/singletons/com.sun.star.ui.theModuleUIConfigurationManagerSupplier"
        )
        manager = supplier.getUIConfigurationManager("com.sun.star.sheet.SpreadsheetDocument")
        entry = {"ItemDescriptorContainer": manager.getSettings("private:resource/menubar/menubar", False)}
        for label in (menu, item):
            items = entry["ItemDescriptorContainer"]
            entries = ({each.Name: each.Value for each in items.getByIndex(at)} for at in range(items.Count))
            entry = next(each for each in entries if each.get("Label", "").replace("~", "") == label)
        self.book.CurrentController.Frame.activate()
        factory = context.getValueByName(
            "/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory"
        )
        return factory.createScriptProvider("").getScript(entry["CommandURL"]).invoke((), (), ())[0]

    def select(self, place):
        self.book.CurrentController.select(self._range(place))

    def clear(self, sheet):
        """Select a whole sheet, and press the Delete key."""
        self.book.Sheets.getByName(sheet).clearContents(1 | 2 | 4 | 16)

    def recalculate(self):
        self.book.calculateAll()

    def calculate_automatically(self, on):
        self.book.enableAutomaticCalculation(on)

    def save(self, path):
        kind = "calc8" if path.endswith(".ods") else "Calc MS Excel 2007 XML"
        self.book.storeAsURL(uno.systemPathToFileUrl(path), properties(FilterName=kind))

    def _range(self, place):
        if self.book.NamedRanges.hasByName(place):
            return self.book.NamedRanges.getByName(place).getReferredCells()
        sheet, _, cells = place.rpartition(".")
        return (self.book.Sheets.getByName(sheet) if sheet else self.book.Sheets[0]).getCellRangeByName(cells)

    def _values(self, cells):
        def error(row, column):
            return {"error": cells.getCellByPosition(column, row).getString()}

        return [
            [error(r, c) if value is None else value for c, value in enumerate(row)]
            for r, row in enumerate(cells.getDataArray())
        ]


def serve(*_):
    desktop = uno.getComponentContext().getValueByName("/singletons/com.sun.star.frame.theDesktop")
    commands = Commands(desktop)
    folder = Path(os.environ["BUGCURVE_TEST_PIPES"])
    with (folder / "requests").open() as requests, (folder / "answers").open("w") as answers:
        for line in requests:
            name, *arguments = json.loads(line)
            try:
                answer = {"value": getattr(commands, name)(*arguments)}
            except Exception:
                answer = {"fault": traceback.format_exc()}
            print(json.dumps(answer), file=answers, flush=True)
    for book in filter(None, [commands.book, *commands.others]):
        book.close(True)
    desktop.terminate()
