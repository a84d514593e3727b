"""How one sheet is laid out and styled."""

from contextlib import suppress
from functools import cached_property

from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, Area, Place
from bugcurve_workbooks.xlsx.sheets import TRUE_WORDS, Sheet
from bugcurve_workbooks.xlsx.styles import Style, Styles, number


class Looks:
    """Heights are in points and widths in characters. A hidden row or column has none."""

    def __init__(self, sheet: Sheet, styles: Styles) -> None:
        root, self._sheet, self._styles = sheet.root, sheet, styles
        defaults = next((dict(element.items()) for element in root.iterfind("{*}sheetFormatPr")), {})
        self._height = number(str(defaults.get("defaultRowHeight")), 15)
        self._width = number(str(defaults.get("defaultColWidth")), 9)
        self._widths: dict[int, float] = {}
        self._column_styles: dict[int, str | None] = {}
        for group in root.iterfind("{*}cols/{*}col"):
            first, last = (int(min(max(number(group.get(end), 1), 1), LAST_COLUMN)) for end in ("min", "max"))
            width = 0 if group.get("hidden") in TRUE_WORDS else number(group.get("width"), self._width)
            self._widths |= dict.fromkeys(range(first, last + 1), width)
            self._column_styles |= dict.fromkeys(range(first, last + 1), group.get("style"))
        self._merges: list[Area] = []
        self._rules: list[tuple[Area, Style]] = []
        self._rules_by_column: dict[int, list[tuple[range, Style]]] = {}
        with suppress(ValueError):
            self._merges = sheet.merged_areas()
        for group in root.iter("{*}conditionalFormatting"):
            for cells_text in (group.get("sqref") or group.findtext("{*}sqref") or "").split():
                with suppress(ValueError):
                    area = sheet.area(cells_text)
                    self._rules += [(area, styles.of_rule(rule)) for rule in group.iterfind("{*}cfRule")]

    def height(self, row: int) -> float:
        return 0 if row in self._sheet.hidden_rows else number(self._sheet.heights.get(row), self._height)

    def width(self, column: int) -> float:
        return self._widths.get(column, self._width)

    def style(self, place: Place) -> Style:
        """Return a cell's style. One that the file does not have takes its column's."""
        of_column = None if place[1:] in self._sheet.stored else self._column_styles.get(place.column)
        return self._styles.of_cell(self._sheet.styles.get(place.row, {}).get(place.column, of_column))

    def styles_in(self, column: Area) -> tuple[set[Style], set[Style]]:
        """Return every style that a cell in part of one column may have, and every conditional one."""
        numbers = {None, *(row.get(column.left) for row in self._different_rows)}
        rules = {style for area, style in self._rules if area.meets(column)}
        return set(map(self._styles.of_cell, numbers)), rules

    @cached_property
    def _different_rows(self) -> list[dict[int, str | None]]:
        return list({id(row): row for row in self._sheet.styles.values()}.values())

    def conditional_styles(self, place: Place) -> frozenset[Style]:
        """What the cell's conditional formats set, whether or not they apply now."""
        if place.column not in self._rules_by_column:
            self._rules_by_column[place.column] = [
                (area.rows, style) for area, style in self._rules if place.column in area.columns
            ]
        return frozenset([style for rows, style in self._rules_by_column[place.column] if place.row in rows])

    def merged(self, place: Place) -> Area:
        """Return the cell with any that it is merged with."""
        for area in self._merges:
            if area.top <= place.row <= area.bottom and area.left <= place.column <= area.right:
                return area
        return Area(*place, place.row, place.column)
