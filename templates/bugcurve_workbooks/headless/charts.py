"""Refreshing the copies of cell values that charts keep, which previews and viewers draw."""

from lxml import etree

from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.headless.lookup import Values
from bugcurve_workbooks.headless.translation.mentions import mentions
from bugcurve_workbooks.headless.translation.syntax import Node, parsed
from bugcurve_workbooks.headless.workarounds.mended import as_text
from bugcurve_workbooks.xlsx.addresses import Area
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.package import Element
from bugcurve_workbooks.xlsx.patch import number_text, serialised
from bugcurve_workbooks.xlsx.values import Value, escaped

_CACHES = {
    "numRef": "numCache",
    "strRef": "strCache",
    "multiLvlStrRef": "multiLvlStrCache",
    "datalabelsRange": "dlblRangeCache",
}
# Past this many points in all, the remaining series are left for the spreadsheet to refresh.
_MOST_POINTS = 2_000_000


def patched_charts(book: Book, values: Values, touched: list[Area] | None) -> dict[str, bytes]:
    """Return the chart parts that change. A series over cells that were not calculated is left alone.

    So is one that a spreadsheet drew from cells outside `touched`, unless that is None.
    """
    if touched == []:
        return {}
    package, patched = book.package, {}
    points = 0
    drawings = (part for part in package.parts if "/drawings/" in part and part.endswith(".xml"))
    for part in {
        link.part for drawing in drawings for link in package.links(drawing) if link.kind == "chart"
    }:
        root = package.xml(part)
        before = serialised(root)
        for source in list(root.iter(*(f"{{*}}{tag}" for tag in _CACHES))):
            try:
                references = _references(parsed(source.findtext("{*}f") or ""))
                if touched and _is_untouched(book, source, references, touched):
                    continue
                rows = [row for reference in references for row in values.rows(_own(book, reference))]
            except (UnsupportedError, KeyError):
                continue
            points += len(rows) * len(rows[0])
            if points > _MOST_POINTS:
                break
            _refill(source, rows, etree.QName(root).namespace or "")
        if (after := serialised(root)) != before:
            patched[part] = after
    return patched


def _is_untouched(book: Book, source: Element, references: list[str], touched: list[Area]) -> bool:
    if source.find(".//{*}pt") is None or not book.sheets:
        return False
    corner = Area(next(iter(book.sheets)), 1, 1, 1, 1)
    found = [mentions(book, Formula(corner, _own(book, text), EntryMode.NAME)) for text in references]
    reads = [read.area for mentioned in found for read in mentioned.reads]
    return not any(m.calls_add_in for m in found) and not any(
        read.meets(area) for read in reads for area in touched
    )


def _references(node: Node) -> list[str]:
    if node.get("operator") == ",":
        return _references(node["left"]) + _references(node["right"])
    return [node["reference"]]


def _own(book: Book, reference: str) -> str:
    """A chart writes a workbook's own name after the file's."""
    owner, _, name = reference.rpartition("!")
    return name if owner.strip("'").lower().endswith((".xlsx", ".xlsm")) and book.defined(name) else reference


def _refill(source: Element, rows: list[list[Value]], namespace: str) -> None:
    has_words = any(type(cell) is str and cell for row in rows for cell in row)
    # A library that writes a chart over formulas cannot know that its categories will be words.
    if has_words and source.tag.endswith("}numRef") and next(source.iterancestors()).tag.endswith("}cat"):
        source.tag = f"{{{namespace}}}strRef"
        etree.strip_elements(source, "{*}numCache")
    name = etree.QName(source)
    tag = f"{{{name.namespace}}}{_CACHES[name.localname]}"
    cache = source.find(tag)
    if cache is None:
        cache = source.makeelement(tag)
        source.insert(1, cache)
    for old in list(cache.iterchildren("{*}ptCount", "{*}pt", "{*}lvl")):
        cache.remove(old)
    extensions = cache.find("{*}extLst")
    count = etree.SubElement(cache, f"{{{namespace}}}ptCount")
    if name.localname == "multiLvlStrRef":
        levels = list(zip(*rows, strict=False)) if len(rows) >= len(rows[0]) else [tuple(row) for row in rows]
        count.set("val", str(len(levels[0])))
        for level in reversed(levels):
            _add_points(etree.SubElement(cache, f"{{{namespace}}}lvl"), list(level), namespace, numeric=False)
    else:
        cells = [cell for row in rows for cell in row]
        count.set("val", str(len(cells)))
        _add_points(cache, cells, namespace, numeric=name.localname == "numRef")
    if extensions is not None:
        cache.append(extensions)


def _add_points(parent: Element, cells: list[Value], namespace: str, *, numeric: bool) -> None:
    for index, cell in enumerate(cells):
        if isinstance(cell, float) or not (numeric or cell is None):
            point = etree.SubElement(parent, f"{{{namespace}}}pt", idx=str(index))
            text = number_text(cell) if numeric and isinstance(cell, float) else escaped(as_text(cell))
            etree.SubElement(point, f"{{{namespace}}}v").text = str(text)
