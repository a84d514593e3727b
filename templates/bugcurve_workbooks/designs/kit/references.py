"""Named places, so that formulas are written with names and the layout can move.

In a formula:
    {name}       a cell or range; {table.column} is one column of a table
    {name[2]}    the cell in its second row; {name[2,3]} is that in its third column
    {@column}    this row of a column of the same table; {@table.column} is the same row of another
On other sheets, cells of Workings stand for those cells or their copies on Saved, whichever are in force.
A range of them needs an array formula.
"""

import re
from dataclasses import dataclass
from functools import cache
from typing import Self

from xlsxwriter.utility import quote_sheetname, xl_cell_to_rowcol

from bugcurve_workbooks.format import LIVE_NAME
from bugcurve_workbooks.xlsx.addresses import column_letters

WORKINGS = "Workings"
SAVED = "Saved"

_PLACEHOLDER = re.compile(r"\{(@?)([a-z_][\w.]*)(?:\[(\d+)(?:,(\d+))?\])?\}")
_quoted = cache(quote_sheetname)
_QUOTED_TEXT = re.compile(r'"((?:[^"]|"")*)"')


@dataclass(frozen=True)
class Region:
    """A rectangle of cells. Rows and columns count from 0."""

    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @classmethod
    def parse(cls, sheet: str, address: str) -> Self:
        first, _, last = address.partition(":")
        (top, left), (bottom, right) = xl_cell_to_rowcol(first), xl_cell_to_rowcol(last or first)
        return cls(sheet, top, left, bottom - top + 1, right - left + 1)

    @property
    def corners(self) -> tuple[int, int, int, int]:
        return self.row, self.column, self.row + self.rows - 1, self.column + self.columns - 1

    @property
    def is_cell(self) -> bool:
        return self.rows == self.columns == 1

    def cell(self, row: int = 0, column: int = 0) -> Self:
        return type(self)(self.sheet, self.row + row, self.column + column)

    def address(self, *, fixed_row: bool = True, fixed_column: bool = True) -> str:
        def corner(row: int, column: int) -> str:
            return f"{'$' * fixed_column}{column_letters(column + 1)}{'$' * fixed_row}{row + 1}"

        first = corner(self.row, self.column)
        return first if self.is_cell else f"{first}:{corner(*self.corners[2:])}"

    def full_address(self) -> str:
        return f"{_quoted(self.sheet)}!{self.address()}"


@dataclass(frozen=True)
class TableRow:
    table: str
    index: int


class Places(dict[str, Region]):
    """Every named place in a workbook. Names that start with in_ or out_ become its defined names.

    `formulas` has the further defined names that stand for a formula, and not for cells.
    """

    def __init__(self) -> None:
        super().__init__()
        self.formulas: dict[str, str] = {}

    def add(self, name: str, region: Region) -> None:
        if name in self:
            raise ValueError(f"the name {name} is used twice")
        self[name] = region

    def resolve(self, formula: str, sheet: str, at: TableRow | None = None) -> str:
        """Replace the placeholders in a formula that stands on `sheet`, which is empty for a defined name."""

        def reference(match: re.Match[str]) -> str:
            region, fixed_row = self._find(match, at), not match[1]
            address = region.address(fixed_row=fixed_row)
            if region.sheet == sheet:
                return address
            # An echo is calculated without Bugcurve, so a defined name can feed it to the call.
            if region.sheet != WORKINGS or (not sheet and match[2].startswith("echo.")):
                return f"{_quoted(region.sheet)}!{address}"
            return f'IF({LIVE_NAME}=1,{WORKINGS}!{address},IF({SAVED}!{address}="","",{SAVED}!{address}))'

        if len(formula) > 255 and any(len(text) > 255 for text in _QUOTED_TEXT.findall(formula)):
            raise ValueError(f"Excel allows 255 characters between quotes: {formula}")
        return _PLACEHOLDER.sub(reference, formula)

    def _find(self, match: re.Match[str], at: TableRow | None) -> Region:
        mark, name, row, column = match.groups()
        if mark:
            if at is None:
                raise ValueError(f"{match[0]} is only for a table's columns")
            region = self[name if "." in name else f"{at.table}.{name}"]
            return region.cell(at.index)
        region = self[name]
        return region.cell(int(row) - 1, int(column or 1) - 1) if row else region
