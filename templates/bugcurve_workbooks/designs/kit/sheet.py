"""One sheet's content, collected first and written once every name is known."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from bugcurve_workbooks.designs.kit.charts import Chart
from bugcurve_workbooks.designs.kit.references import Places, Region, TableRow
from bugcurve_workbooks.designs.kit.styles import Style, combined

Constant = str | float | date | None
Rows = Sequence[Sequence[Constant]]
LINE_HEIGHT = 15


@dataclass(frozen=True)
class CellContent:
    """What goes in a region: an array formula, or one constant or formula in merged cells."""

    region: Region
    style: str
    constant: Constant = None
    formula: str = ""
    is_array: bool = False
    at: TableRow | None = None


@dataclass(frozen=True)
class TableColumn:
    """`content` is a formula for each row, "{=...}" for one array formula, or the constants themselves."""

    name: str
    heading: str
    content: str | Sequence[Constant]
    style: str = ""
    # Each row has a formula of its own.
    are_formulas: bool = False


@dataclass
class DraftSheet:
    """Text that starts with "=" is a formula, and "{=...}" an array formula, except in `put_constant`."""

    name: str
    places: Places
    widths: list[float]
    landscape: bool = True
    one_page: bool = True
    print_area: Region | None = None
    frozen_rows: int = 0
    has_gridlines: bool = False
    tab_colour: str = ""
    entries: list[CellContent] = field(default_factory=list)
    plain_rows: list[tuple[Region, Rows]] = field(default_factory=list)
    # For a table that is too long to give each of its empty cells a style.
    column_styles: dict[int, str] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    charts: list[tuple[Region, Chart]] = field(default_factory=list)
    highlights: list[tuple[Region, str, Style]] = field(default_factory=list)
    validations: list[tuple[Region, Style]] = field(default_factory=list)
    numbers: list[Region] = field(default_factory=list)

    @property
    def extent(self) -> Region:
        """From A1 to the last row that has content and the last column that has a width."""
        ends = [entry.region.row + entry.region.rows for entry in self.entries]
        ends += [corner.row + len(rows) for corner, rows in self.plain_rows]
        return Region(self.name, 0, 0, max(ends), len(self.widths))

    def region(self, where: str | Region) -> Region:
        return Region.parse(self.name, where) if isinstance(where, str) else where

    def put(self, where: str | Region, content: Constant, style: str = "", name: str = "") -> Region:
        region = self.region(where)
        self._add(region, content, style)
        if "number" in style.split():
            self.numbers.append(region)
        if name:
            self.places.add(name, region if str(content).startswith("{=") else region.cell())
        return region

    def put_constant(self, where: str | Region, value: Constant, style: str = "") -> None:
        """Write a value that may have come from a user: text stays text, whatever it starts with."""
        self.entries.append(CellContent(self.region(where), style, constant=value))

    def put_rows(self, corner: str, rows: Rows) -> None:
        """Write a user's data plainly, leaving out the blanks."""
        self.plain_rows.append((self.region(corner), rows))

    def paragraph(
        self, where: str | Region, content: str, style: str = "text", lines: int = 0, name: str = ""
    ) -> None:
        """Write wrapped text on one row, and make the row tall enough. A formula needs its `lines`."""
        region = self.put(where, content, style, name)
        self.make_room(region, content, style, lines)

    def make_room(self, region: Region, content: str, style: str, lines: int = 0) -> None:
        scale = float(str(combined(style).get("font_size", 11))) / 11
        room = sum(self.widths[region.column : region.column + region.columns]) / scale
        lines = lines or (1 if content.startswith("=") else math.ceil(len(content) / room))
        self.heights[region.row] = max(self.heights.get(region.row, 0), lines * LINE_HEIGHT * scale + 4)

    def set_height(self, row_number: int, points: float) -> None:
        self.heights[row_number - 1] = points

    def table(
        self, corner: str | Region, name: str, rows: int, columns: Sequence[TableColumn], style: str = "cell"
    ) -> Region:
        """Write a heading row at `corner` and `rows` rows below. Its columns are named "name.column"."""
        corner = self.region(corner)
        body = replace(corner.cell(1), rows=rows, columns=len(columns))
        self.places.add(name, body)
        for offset, column in enumerate(columns):
            cells = replace(body.cell(0, offset), rows=rows)
            self.places.add(f"{name}.{column.name}", cells)
            words = column.style.split()
            alignment = next((word for word in words if word in ("left", "centre", "right", "indent")), "")
            self.paragraph(corner.cell(0, offset), column.heading, f"heading {alignment}")
            if column.are_formulas:
                for index, formula in enumerate(column.content):
                    self._add(cells.cell(index), formula, style)
            else:
                self._fill(cells, name, column.content, f"{style} {column.style}".strip())
            if "number" in words:
                self.numbers.append(cells)
        return body

    def chart(self, where: str | Region, chart: Chart) -> None:
        """Place a chart over these cells."""
        self.charts.append((self.region(where), chart))

    def highlight(self, where: str | Region, condition: str, style: Style) -> None:
        """Colour cells while a formula, which may read this sheet only, is true."""
        self.highlights.append((self.region(where), condition, style))

    def _fill(self, cells: Region, table: str, content: str | Sequence[Constant], style: str) -> None:
        if not isinstance(content, str):
            for index in range(cells.rows):
                self.put_constant(cells.cell(index), content[index] if index < len(content) else None, style)
        elif content.startswith("{="):
            self._add(cells, content, style)
        else:
            for index in range(cells.rows):
                self._add(cells.cell(index), content, style, TableRow(table, index))

    def _add(self, region: Region, content: Constant, style: str, at: TableRow | None = None) -> None:
        if isinstance(content, str) and content.startswith("{="):
            self.entries.append(CellContent(region, style, formula=content[1:-1], is_array=True))
        elif isinstance(content, str) and content.startswith("="):
            self.entries.append(CellContent(region, style, formula=content, at=at))
        else:
            self.put_constant(region, content, style)
