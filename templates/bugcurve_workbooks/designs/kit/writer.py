"""Turning collected sheets into an .xlsx file with XlsxWriter."""

import io
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Any

import xlsxwriter

from bugcurve_workbooks.designs.kit import charts
from bugcurve_workbooks.designs.kit.references import Places, Region
from bugcurve_workbooks.designs.kit.sheet import LINE_HEIGHT, CellContent, Constant, DraftSheet
from bugcurve_workbooks.designs.kit.styles import DIGITS_BY_SIZE, combined
from bugcurve_workbooks.xlsx.sheets import LONG_BLOCK

_A4 = 9
_CHART_MARGIN = 3
# Functions newer than Excel 2007 are stored with a prefix; all those the templates use have a dot.
_NEWER_FUNCTION = re.compile(r"\b(?=[A-Z][A-Z0-9]*(?:\.[A-Z0-9]+)+\()(?<![.\w])")


def write_workbook(
    sheets: Sequence[DraftSheet], places: Places, plotted: Mapping[str, Region], title: str
) -> bytes:
    """`plotted` gives the cells behind each series and each changing chart title."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        # A fixed date, so that the same inputs always give the same bytes.
        workbook.set_properties({"title": title, "author": "Bugcurve", "created": datetime(2026, 1, 1)})
        writer = _Writer(workbook, places, plotted)
        for sheet in sheets:
            writer.write(sheet)
        for name, region in places.items():
            if name.startswith(("in_", "out_")) and "." not in name:
                workbook.define_name(name, f"={region.full_address()}")
        for name, formula in places.formulas.items():
            workbook.define_name(name, places.resolve(formula, sheet=""))
    return content.getvalue()


def _write_constant(worksheet: Any, row: int, column: int, value: Constant, style: Any = None) -> None:
    if value is None or value == "":
        worksheet.write_blank(row, column, None, style)
    elif isinstance(value, str):
        # XlsxWriter would copy "<r>...</r>" into the file as XML.
        is_markup = value.startswith("<r>") and value.endswith("</r>")
        worksheet.write_string(row, column, f"{value} " if is_markup else value, style)
    elif isinstance(value, date):
        worksheet.write_datetime(row, column, value, style)
    else:
        worksheet.write_number(row, column, value, style)


def _write_long_block(worksheet: Any, region: Region, formula: str) -> None:
    """Write an array formula's first cell alone. XlsxWriter would fill its other cells with zeros."""
    worksheet.write_array_formula(*region.cell().corners, f"{{{formula}}}")
    cells = worksheet.table[region.row]
    cells[region.column] = cells[region.column]._replace(
        range=region.address(fixed_row=False, fixed_column=False)
    )


class _Worksheet(xlsxwriter.worksheet.Worksheet):  # type: ignore[misc]
    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        """Take off the braces and "=". XlsxWriter would also search for newer functions, slowly."""
        return (formula[1:-1] if formula.startswith("{") else formula).removeprefix("=")


class _Writer:
    def __init__(self, workbook: Any, places: Places, plotted: Mapping[str, Region]) -> None:
        self._workbook = workbook
        self._places = places
        self._plotted = plotted
        self._formats: dict[str, Any] = {"": None}

    def write(self, sheet: DraftSheet) -> None:
        worksheet = self._workbook.add_worksheet(sheet.name, worksheet_class=_Worksheet)
        self._set_up_page(worksheet, sheet)
        for entry in sheet.entries:
            self._write_entry(worksheet, entry)
        for corner, rows in sheet.plain_rows:
            for row, cells in enumerate(rows, corner.row):
                for column, value in enumerate(cells, corner.column):
                    _write_constant(worksheet, row, column, value)
        for region, validation in sheet.validations:
            source = validation.get("source")
            if isinstance(source, str) and not source.startswith("="):
                validation = validation | {"source": f"={self._places[source].full_address()}"}
            worksheet.data_validation(*region.corners, validation)
        for region, condition, style in sheet.highlights:
            self._highlight(worksheet, region, self._places.resolve(condition, sheet.name), style)
        for region in sheet.numbers:
            size = f"ABS(N({region.cell().address(fixed_row=False, fixed_column=False)}))"
            for least, below, digits in DIGITS_BY_SIZE:
                self._highlight(
                    worksheet, region, f"=AND({size}>={least:G},{size}<{below:G})", {"num_format": digits}
                )
        for region, chart in sheet.charts:
            self._insert_chart(worksheet, sheet, region, chart)

    def _set_up_page(self, worksheet: Any, sheet: DraftSheet) -> None:
        for column, width in enumerate(sheet.widths):
            worksheet.set_column(column, column, width, self._format(sheet.column_styles.get(column, "")))
        for row, height in sheet.heights.items():
            worksheet.set_row(row, round(height))
        worksheet.hide_gridlines(1 if sheet.has_gridlines else 2)
        worksheet.set_paper(_A4)
        if sheet.tab_colour:
            worksheet.set_tab_color(sheet.tab_colour)
        if sheet.landscape:
            worksheet.set_landscape()
        worksheet.fit_to_pages(1, 1 if sheet.one_page else 0)
        worksheet.center_horizontally()
        worksheet.set_margins(left=0.4, right=0.4, top=0.4, bottom=0.6)
        worksheet.set_footer("&L&8&F: &A&R&8Page &P")
        if sheet.print_area:
            worksheet.print_area(*sheet.print_area.corners)
        if sheet.frozen_rows:
            worksheet.freeze_panes(sheet.frozen_rows, 0)
            worksheet.repeat_rows(sheet.frozen_rows - 1)

    def _format(self, style: str) -> Any:
        if style not in self._formats:
            self._formats[style] = self._workbook.add_format(combined(style))
        return self._formats[style]

    def _write_entry(self, worksheet: Any, entry: CellContent) -> None:
        region, value = entry.region, entry.constant
        style = self._format(entry.style)
        formula = self._places.resolve(entry.formula, region.sheet, entry.at)
        if "." in formula:
            formula = _NEWER_FUNCTION.sub("_xlfn.", formula)
        if entry.is_array and style is None and region.rows * region.columns >= LONG_BLOCK:
            _write_long_block(worksheet, region, formula)
            return
        if entry.is_array:
            worksheet.write_array_formula(*region.corners, f"{{{formula}}}", style)
            return
        if not region.is_cell:
            worksheet.merge_range(*region.corners, "", style)
        if formula:
            worksheet.write_formula(region.row, region.column, formula, style)
        else:
            _write_constant(worksheet, region.row, region.column, value, style)

    def _highlight(self, worksheet: Any, region: Region, condition: str, style: Mapping[str, object]) -> None:
        rule = {"type": "formula", "criteria": condition, "format": self._workbook.add_format(dict(style))}
        worksheet.conditional_format(*region.corners, rule)

    def _insert_chart(self, worksheet: Any, sheet: DraftSheet, region: Region, chart: charts.Chart) -> None:
        def cells(name: str) -> str:
            return f"={self._plotted[name].full_address()}"

        drawn = charts.draw(
            self._workbook, chart, cells, lambda text: cells(text) if text.startswith("=") else text
        )
        top, left, bottom, right = region.corners
        pixels_wide = sum(int(7 * width + 0.5) + 5 for width in sheet.widths[left : right + 1])
        points_high = sum(round(sheet.heights.get(row, LINE_HEIGHT)) for row in range(top, bottom + 1))
        drawn.set_size(
            {"width": pixels_wide - 2 * _CHART_MARGIN, "height": points_high * 4 // 3 - 2 * _CHART_MARGIN}
        )
        description = "Chart" if chart.title.startswith("=") else f"Chart: {chart.title}"
        worksheet.insert_chart(
            top,
            left,
            drawn,
            {"x_offset": _CHART_MARGIN, "y_offset": _CHART_MARGIN, "description": description},
        )
