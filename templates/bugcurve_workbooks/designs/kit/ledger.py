"""Calculations laid out without thought of position: values down one column, tables side by side."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from bugcurve_workbooks.designs.kit.references import Region
from bugcurve_workbooks.designs.kit.sheet import Constant, DraftSheet, TableColumn

_TABLE_COLUMN_WIDTH = 14


class Ledger:
    """Collects values and tables, then places them on `sheet`, in columns A and B and to the right."""

    def __init__(self, sheet: DraftSheet) -> None:
        self.sheet = sheet
        # Each is given its top-left cell. Those that go down return the rows that they took.
        self._down: list[Callable[[Region], int]] = []
        self._across: list[tuple[int, Callable[[Region], None]]] = []
        self._aliases: list[tuple[str, str, Callable[[Region], Region]]] = []

    def section(self, title: str) -> None:
        def place(at: Region) -> int:
            self.sheet.put(at.cell(1), title, "section")
            self.sheet.put(at.cell(1, 1), None, "section")
            return 2

        self._down.append(place)

    def value(self, name: str, label: str, content: Constant) -> None:
        """One labelled cell: a formula, or a constant that formulas need."""

        def place(at: Region) -> int:
            self.sheet.put(at, label)
            self.sheet.put(at.cell(0, 1), content, "left", name)
            return 1

        self._down.append(place)

    def sentence(self, name: str, formula: str) -> None:
        """Words across the first two columns."""

        def place(at: Region) -> int:
            self.sheet.paragraph(replace(at, columns=2), formula, "bold text", 2, name)
            return 1

        self._down.append(place)

    def table(self, name: str, title: str, rows: int, columns: Sequence[TableColumn]) -> None:
        def place(at: Region) -> None:
            self.sheet.put(at, title, "bold")
            self.sheet.table(at.cell(1), name, rows, columns, style="")

        self._across.append((len(columns), place))

    def result(self, name: str, title: str, rows: int, columns: int, call: str) -> None:
        """A function's table that is always this size. Padding it could make Excel call once for each row."""

        def place(at: Region) -> None:
            self.sheet.put(at, title, "bold")
            self.sheet.put(
                replace(at.cell(1), rows=rows, columns=columns), f'{{=IFERROR({call},"")}}', name=name
            )

        self._across.append((columns, place))

    def alias(self, name: str, whole: str, part: Callable[[Region], Region]) -> None:
        """Name a region that lies in a fixed way to another, once that one has its place."""
        self._aliases.append((name, whole, part))

    def lay_out(self, values_row: int, tables_row: int) -> None:
        """Place everything. Tables go to the right of the columns that the sheet already has."""
        for place in self._down:
            values_row += place(Region(self.sheet.name, values_row, 0))
        self.sheet.print_area = Region(self.sheet.name, 0, 0, values_row, len(self.sheet.widths))
        for columns, place_table in self._across:
            corner = Region(self.sheet.name, tables_row, len(self.sheet.widths) + 1)
            self.sheet.widths += [3, *[_TABLE_COLUMN_WIDTH] * columns]
            place_table(corner)
        for name, whole, part in self._aliases:
            self.sheet.places.add(name, part(self.sheet.places[whole]))
