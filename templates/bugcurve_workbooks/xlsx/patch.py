"""Writing values into a worksheet's XML, and touching nothing else in it."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import filterfalse

from lxml import etree

from bugcurve_workbooks.xlsx.addresses import Area, Position, cell_name, parse_reference
from bugcurve_workbooks.xlsx.book import extent
from bugcurve_workbooks.xlsx.package import Element, Package
from bugcurve_workbooks.xlsx.sheets import TRUE_WORDS, Sheet, namespace_of, walk
from bugcurve_workbooks.xlsx.values import ErrorValue, Value, escaped, identical

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def serialised(root: Element) -> bytes:
    return etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8", standalone=True)


def number_text(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")


def patched_sheet(package: Package, sheet: Sheet, values: Mapping[Position, Value]) -> bytes | None:
    """Return the sheet's part with these values stored, or None if it has them already."""
    stored = sheet.stored
    if values is stored:
        return None
    changed = [
        position
        for position, value in values.items()
        if value is not (old := stored.get(position)) and not identical(value, old)
    ]
    changed += [position for position in stored if position not in values]
    resized = [formula for formula, area in sheet.former_areas.items() if area != formula.area]
    if not changed and not resized:
        return None
    root = package.xml(sheet.part)
    rows: dict[int, Element] = {}
    cells: dict[Position, Element] = {}
    for row, element, line in walk(root):
        rows[row] = element
        for column, cell in line.items():
            cells[row, column] = cell
    for block in sheet.long_blocks():
        unlisted = {at for at in filterfalse(cells.__contains__, block.positions()) if values.get(at) == ""}
        if type(values.get((block.top, block.left))) is str:
            changed = list(filterfalse(unlisted.__contains__, changed))
        else:
            changed = list(unlisted.union(changed))
    missing = sorted(position for position in changed if position not in cells)
    if missing:
        _add_cells(root, rows, cells, missing)
        _widen_dimension(root, sheet, missing)
    formula_cells = sheet.formula_cells()
    tags = tuple(namespace_of(root) + tag for tag in ("f", "v", "is", "t"))
    for position in changed:
        cell, value = cells[position], values.get(position)
        if value == "" and position in formula_cells and _is_placeholder(cell, tags[1]):
            cell.set("t", "str")
            cell[0].text = None
        else:
            _store(cell, value, position in formula_cells, tags)
    for formula in resized:
        for element in cells[formula.area.top, formula.area.left].iterchildren(tags[0]):
            element.set("ref", formula.area.a1)
    return serialised(root)


def _is_placeholder(cell: Element, value_tag: str) -> bool:
    """Say whether a cell has a plain value and no more, as most cells of a new array formula have."""
    return len(cell) == 1 and cell[0].tag == value_tag and cell.get("vm") is None


def _store(cell: Element, value: Value, is_result: bool, tags: tuple[str, ...]) -> None:
    formula_tag, value_tag, inline_tag, text_tag = tags
    holder, index = None, 0
    for child in list(cell):
        tag = child.tag
        if tag == formula_tag:
            index = 1
        elif tag == value_tag:
            holder = child
        elif tag == inline_tag:
            cell.remove(child)
    kind, text = _stored_form(value, is_result)
    for name in cell.keys():  # noqa: SIM118
        # vm points to a richer form of the old value.
        if name == "vm" or (name == "t" and not kind):
            del cell.attrib[name]
    if kind:
        cell.set("t", kind)
    if holder is not None and (value is None or kind == "inlineStr"):
        cell.remove(holder)
        holder = None
    if value is None:
        return
    if holder is None:
        holder = cell.makeelement(inline_tag if kind == "inlineStr" else value_tag)
        cell.insert(index, holder)
    if kind == "inlineStr":
        holder = etree.SubElement(holder, text_tag)
    holder.text = text or None
    if kind and text != text.strip():
        holder.set(_SPACE, "preserve")


def _stored_form(value: Value, is_result: bool) -> tuple[str | None, str]:
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, ErrorValue):
        return "e", str(value)
    if isinstance(value, str):
        # Inline text leaves the workbook's table of shared strings as it is.
        return "str" if is_result else "inlineStr", escaped(value)
    return None, "" if value is None else number_text(value)


def _add_cells(
    root: Element, rows: dict[int, Element], cells: dict[Position, Element], positions: list[Position]
) -> None:
    """Add empty cells, and rows for them, in order and in the style of their row or column."""
    namespace = namespace_of(root)
    # A row or cell may leave out its address, which an insertion before it would change.
    for row, element in rows.items():
        element.set("r", str(row))
    for position, element in cells.items():
        if element.get("r") is None:
            element.set("r", cell_name(*position))
    data = next(root.iterchildren(namespace + "sheetData"))
    known_rows, known_cells = sorted(rows), sorted(cells)
    styles = _column_styles(root, {column for _, column in positions})
    for row, column in positions:
        if row not in rows:
            rows[row] = data.makeelement(namespace + "row", {"r": str(row)})
            after = bisect_left(known_rows, row)
            _insert(data, rows[row], rows[known_rows[after]] if after < len(known_rows) else None)
        line = rows[row]
        if "spans" in line.attrib:
            del line.attrib["spans"]
        cell = cells[row, column] = line.makeelement(namespace + "c", {"r": cell_name(row, column)})
        style = line.get("s") if line.get("customFormat") in TRUE_WORDS else styles.get(column)
        if style:
            cell.set("s", style)
        after = bisect_left(known_cells, (row, column))
        is_before = after < len(known_cells) and known_cells[after][0] == row
        _insert(line, cell, cells[known_cells[after]] if is_before else None)


def _insert(parent: Element, element: Element, before: Element | None) -> None:
    if before is None:
        parent.append(element)
    else:
        before.addprevious(element)


def _column_styles(root: Element, columns: set[int]) -> dict[int, str | None]:
    styles: dict[int, str | None] = {}
    for group in root.iterfind("{*}cols/{*}col"):
        first, last = group.get("min", ""), group.get("max", "")
        if first.isdecimal() and last.isdecimal():
            styles |= {column: group.get("style") for column in columns if int(first) <= column <= int(last)}
    return styles


def _widen_dimension(root: Element, sheet: Sheet, positions: list[Position]) -> None:
    """Some readers stop at the stated dimension."""
    for dimension in root.iterchildren(namespace_of(root) + "dimension"):
        stated = parse_reference(dimension.get("ref", ""), sheet.name)
        area = stated.area if stated else extent(sheet)
        rows, columns = zip(*positions, (area.top, area.left), (area.bottom, area.right), strict=True)
        dimension.set("ref", Area(sheet.name, min(rows), min(columns), max(rows), max(columns)).a1)
