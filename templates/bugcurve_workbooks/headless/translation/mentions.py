"""What a formula reads and calls, found without translating it, and so for any function at all."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

from bugcurve.functions import FUNCTIONS
from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.headless.signatures import VOLATILE
from bugcurve_workbooks.headless.translation.resolve import resolve
from bugcurve_workbooks.headless.translation.syntax import Node, children, function_name, parsed
from bugcurve_workbooks.xlsx.addresses import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Edge,
    Reference,
    parse_reference,
    pinned,
    split_sheet,
)
from bugcurve_workbooks.xlsx.book import Book, DefinedName
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula

ADD_IN_CALL = re.compile(rf"(?:{'|'.join(FUNCTIONS)})\s*\(", re.IGNORECASE)


@dataclass
class Mentions:
    """`reads` are as the formula's first cell has them. An `unbounded` formula may read any other cell."""

    reads: list[Reference] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    unbounded: bool = False

    @property
    def calls_add_in(self) -> bool:
        return not self.functions.isdisjoint(FUNCTIONS)

    @property
    def follows_clock(self) -> bool:
        return not self.functions.isdisjoint(VOLATILE)


def mentions(book: Book, formula: Formula) -> Mentions:
    area = formula.area
    if formula.entry is EntryMode.DATA_TABLE:
        # Its formulas are in the row above it, or the column before it.
        return Mentions([Reference.to(area._replace(top=max(area.top - 1, 1), left=max(area.left - 1, 1)))])
    search = _Search(book, formula)
    search.text(formula.text, None)
    return search.found


def mentions_in(book: Book, formula: Formula, node: Node) -> Mentions:
    """Return what one part of a formula reads and calls."""
    search = _Search(book, formula)
    search.node(node, None)
    return search.found


class _Search:
    def __init__(self, book: Book, formula: Formula) -> None:
        self._book, self._formula = book, formula
        self._names: set[DefinedName] = set()
        self.found = Mentions()

    def text(self, text: str, name: DefinedName | None) -> None:
        try:
            self.node(parsed(text), name)
        except (UnsupportedError, RecursionError):
            self.found.unbounded = True
            self.found.functions |= {call.rstrip("( ").upper() for call in ADD_IN_CALL.findall(text)}

    def node(self, node: Node, name: DefinedName | None) -> None:
        if node["node_type"] == "Reference":
            self._reference(node["reference"], name)
            return
        if node["node_type"] == "Literal":
            return
        reads, known = self.found.reads, len(self.found.reads)
        for child in children(node):
            self.node(child, name)
        if node.get("operator") == ":":
            reads += around(reads[known:], self._formula)
        elif node["node_type"] == "Function":
            self._function(node, reads[known:], name)

    def _function(self, node: Node, reads: list[Reference], name: DefinedName | None) -> None:
        function, arguments = function_name(node["name"]), node["args"]
        self.found.functions.add(function)
        if function == "INDIRECT" and len(arguments) == 1 and isinstance(arguments[0].get("value"), str):
            self._reference(pinned(arguments[0]["value"]), name)
        elif function == "INDIRECT":
            self.found.unbounded = True
        elif function == "OFFSET" and reads:
            self.found.reads.append(Reference.to(Area(reads[0].sheet, 1, 1, LAST_ROW, LAST_COLUMN)))
        elif function in ("SUMIF", "AVERAGEIF") and len(arguments) == 3 and len(reads) > 1:
            self.found.reads.append(shaped_like(reads[-1], reads[0]))
        elif self._book.defined(function):
            self._reference(function, name)

    def _reference(self, text: str, name: DefinedName | None) -> None:
        cell = self._formula.area.first
        written, rest = split_sheet(text)
        if written and ":" in written:
            self.found.reads += self._across_sheets(written, rest)
            return
        # A link to another workbook, or a variable of LET, reads nothing here.
        with suppress(UnsupportedError):
            found = resolve(self._book, text, cell, name.sheet if name else cell.sheet)
            if isinstance(found, Reference):
                is_relative = name and "[" not in text
                self.found.reads.append(found.moved(cell.row - 1, cell.column - 1) if is_relative else found)
            elif found not in self._names:
                self._names.add(found)
                self.text(found.text, found)

    def _across_sheets(self, written: str, cells: str) -> list[Reference]:
        order = list(self._book.sheets)
        ends = [order.index(end) for end in map(self._book.sheet_called, written.split(":")) if end]
        sheets = order[min(ends) : max(ends) + 1] if ends else []
        return [reference for sheet in sheets if (reference := parse_reference(cells, sheet))]


def shaped_like(reference: Reference, model: Reference) -> Reference:
    """SUMIF takes only the corner of the range that it adds up, and the size of the range that it tests."""
    area, size = reference.area, model.area
    # How far its last row moves for each row that the formula is copied down.
    step = model.top.fixed - model.bottom.fixed + (not reference.top.fixed)
    if (area.height, area.width) == (size.height, size.width) and (step < 1) == reference.bottom.fixed:
        return reference
    return reference._replace(
        bottom=Edge(min(area.top + size.height - 1, LAST_ROW), fixed=step < 1),
        right=Edge(min(area.left + size.width - 1, LAST_COLUMN)),
    )


def around(reads: list[Reference], formula: Formula) -> list[Reference]:
    """Return the rectangle that holds all that the two ends of a range read."""
    down = formula.area.height - 1 if formula.entry is EntryMode.PLAIN else 0
    areas = [read.swept(down) for read in reads if read.sheet == reads[0].sheet]
    if not areas:
        return []
    _, tops, lefts, bottoms, rights = zip(*areas, strict=True)
    return [Reference.to(Area(areas[0].sheet, min(tops), min(lefts), max(bottoms), max(rights)))]
