"""Writing formulas into a worksheet's XML, and moving its rows with all that is attached to them."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from lxml import etree

from bugcurve_workbooks.xlsx.addresses import Position, cell_name, parse_reference
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.package import Element, Package
from bugcurve_workbooks.xlsx.patch import patched_sheet, serialised
from bugcurve_workbooks.xlsx.sheets import Sheet, namespace_of, rich_text, walk

# From a comment's cell to its new one, or to None if it is to be deleted.
Move = Callable[[Position], Position | None]

_COMMENT_PARTS = {"comments": "{*}commentList/{*}comment", "threadedComment": "{*}threadedComment"}
# The boxes of comments are drawn in VML, which Excel does not always write as well-formed XML.
_SHAPE = re.compile(rb"<(\w+:)?shape[ >].*?</(\w+:)?shape>", re.DOTALL)
_ROW, _COLUMN, _ANCHOR = (
    re.compile(rb"(<(?:\w+:)?%s>)([\d\s,]+)(?=<)" % tag) for tag in (b"Row", b"Column", b"Anchor")
)


def with_formulas(package: Package, sheet: Sheet, formulas: Sequence[Formula]) -> bytes:
    """Return the sheet's part with these formulas in it, and no value stored for them."""
    # Storing a value makes sure that each cell exists.
    firsts = {(formula.area.top, formula.area.left): 0.0 for formula in formulas}
    part = patched_sheet(package, sheet, {**sheet.stored, **firsts}) or package.parts[sheet.part]
    root = Package(package.label, b"", {sheet.part: part}, ()).xml(sheet.part)
    cells = {(row, column): cell for row, _, line in walk(root) for column, cell in line.items()}
    tag, before = f"{namespace_of(root)}f", sheet.formula_cells()
    # A cell that is replaced may hold the text of a formula that others share.
    for position, cell in cells.items():
        for element in cell.iterchildren(tag):
            if element.get("t") == "shared":
                element.attrib.clear()
                element.text = before[position].text_at(position[0])
    for formula in formulas:
        for position in cells.keys() & set(formula.area.positions()):
            _empty(cells[position])
        element = etree.SubElement(cells[formula.area.top, formula.area.left], tag)
        element.text = formula.text
        if formula.entry is not EntryMode.PLAIN:
            element.attrib.update({"t": "array", "ref": formula.area.a1})
    return serialised(root)


def _empty(cell: Element) -> None:
    kept = {name: value for name, value in cell.items() if name in ("r", "s")}
    cell.clear()
    for name, value in kept.items():
        cell.set(name, value)


def with_rows_moved(
    package: Package, sheet: Sheet, rows: Mapping[int, int], columns: Mapping[int, int]
) -> bytes:
    """Return the sheet's part with its rows and columns in new places, and without those that have none.

    Each cell takes its value, its format and its link with it. The sheet must hold no formulas.
    """
    root = package.xml(sheet.part)
    lines = []
    for row, line, cells in list(walk(root)):
        if row in rows:
            lines.append((rows[row], line))
            line.set("r", str(rows[row]))
            line.attrib.pop("spans", "")
            moved = sorted((columns[column], cell) for column, cell in cells.items() if column in columns)
            line[:] = [cell for _, cell in moved]
            for column, cell in moved:
                cell.set("r", cell_name(rows[row], column))
    for data in root.iterfind("{*}sheetData"):
        data[:] = [line for _, line in sorted(lines, key=lambda pair: pair[0])]
    for links in root.findall("{*}hyperlinks"):
        for link in list(links):
            row, column = _position(link)
            if row in rows and column in columns:
                link.set("ref", cell_name(rows[row], columns[column]))
            else:
                links.remove(link)
        if not len(links):
            root.remove(links)
    return serialised(root)


def _position(element: Element) -> Position:
    reference = parse_reference(element.get("ref", ""), "")
    return (reference.area.top, reference.area.left) if reference else (0, 0)


def _comment_parts(package: Package, sheet: Sheet) -> Iterator[tuple[str, Element, list[Element]]]:
    for link in package.links(sheet.part):
        if link.kind in _COMMENT_PARTS and link.part in package.parts:
            root = package.xml(link.part)
            yield link.part, root, root.findall(_COMMENT_PARTS[link.kind])


def comments_on(package: Package, sheet: Sheet) -> dict[Position, str]:
    """Return the text of the notes and comments on each cell. A thread is given by its first comment."""
    texts: dict[Position, str] = {}
    # A thread also has a note, which says only that it is a thread.
    for _, _, comments in sorted(
        _comment_parts(package, sheet), key=lambda p: not p[1].tag.endswith("ThreadedComments")
    ):
        for comment in comments:
            for text in comment.iterfind("{*}text"):
                texts.setdefault(_position(comment), (text.text or "").strip() or rich_text(text))
    return texts


def with_comments_moved(package: Package, sheet: Sheet, move: Move) -> dict[str, bytes]:
    """Return the parts that hold the sheet's comments, with each comment in its new cell."""
    parts = {}
    for name, root, comments in _comment_parts(package, sheet):
        for comment in comments:
            if position := move(_position(comment)):
                comment.set("ref", cell_name(*position))
            elif (parent := comment.getparent()) is not None:
                parent.remove(comment)
        parts[name] = serialised(root)
    for link in package.links(sheet.part) if parts else ():
        if link.kind == "vmlDrawing" and link.part in package.parts:
            parts[link.part] = _SHAPE.sub(lambda shape: _moved_box(shape[0], move), package.parts[link.part])
    return parts


def _moved_box(shape: bytes, move: Move) -> bytes:
    row, column = _ROW.search(shape), _COLUMN.search(shape)
    if not (row and column and row[2].strip().isdigit() and column[2].strip().isdigit()):
        return shape
    # VML counts from 0.
    old = int(row[2]) + 1, int(column[2]) + 1
    if (new := move(old)) is None:
        return b""

    def anchor(found: re.Match[bytes]) -> bytes:
        # Each corner is a column, an offset, a row and an offset.
        shifts = (new[1] - old[1], 0, new[0] - old[0], 0) * 2
        numbers = (
            max(int(number) + shift, 0)
            for number, shift in zip(re.findall(rb"\d+", found[2]), shifts, strict=False)
        )
        return found[1] + b", ".join(b"%d" % number for number in numbers)

    shape = _ROW.sub(rb"\g<1>%d" % (new[0] - 1), shape)
    return _ANCHOR.sub(anchor, _COLUMN.sub(rb"\g<1>%d" % (new[1] - 1), shape))
