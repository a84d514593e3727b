"""Reading the rows of a worksheet that hold no formulas, without building their XML tree.

A long export is nearly all such rows, and its tree would take many times the memory of its values. A row that
differs in any way from the usual spelling is left for the XML parser, which also checks all that remains.
"""

import math
import re
from functools import cache
from itertools import compress
from typing import NamedTuple

from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, column_number
from bugcurve_workbooks.xlsx.values import Value, unescaped, without_entities

# The attribute that numbers each row whose cells were taken out.
MARK = "bugcurvePlainRow"

_IN_UTF_8 = re.compile(rb"""<\?xml version=["']1\.0["'] encoding=["'](?i:UTF-8)["'][^<>]*\?>""")
_ROW = re.compile(rb'<row(?: [\w:]+="[^<>"]*")*>')
_END = b"</row>"
# Text may have the three usual entities, and no character that XML forbids or a parser would change.
_TEXT = rb"(?:[^<>&\0-\x08\x0b-\x1f]|&(?:amp|lt|gt);)*+"
_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})[0-9]+"(?: s="([0-9]+)")?(/>|(?: t="[sn]")?><v>[-+.0-9Ee]{1,32}</v></c>'
    rb'| t="str">(?:<v/>|<v(?: xml:space="preserve")?>%b</v>)</c>'
    rb'| t="inlineStr"><is><t(?: xml:space="preserve")?>%b</t></is></c>)' % (_TEXT, _TEXT)
)
_TAG = re.compile(rb"^[^>]*>|<[^>]*>")


class PlainRow(NamedTuple):
    """A row's filled `columns` with their `values`, and the style number of every cell that it lists."""

    columns: tuple[int, ...]
    values: list[Value]
    styles: dict[int, str | None]


def _text(written: str) -> str:
    if "\ufffe" in written or "\uffff" in written:
        raise ValueError(written)
    return unescaped(without_entities(written))


def without_plain_rows(part: bytes, strings: list[str]) -> tuple[bytes, dict[str | None, PlainRow]]:
    """Return a sheet's XML with its plain rows emptied and marked, and those rows by their marks."""
    prolog = _IN_UTF_8.match(part)
    # Inside a comment or the like, what looks like a row is not one.
    if not prolog or b"<!" in part or part.find(b"<?", prolog.end()) >= 0 or MARK.encode() in part:
        return part, {}

    @cache
    def value(ending: bytes) -> Value:
        if ending == b"/>":
            return None
        text = _TAG.sub(b"", ending)
        if ending.startswith(b' t="s"'):
            return strings[int(text)]
        if ending.startswith((b' t="str"', b' t="inlineStr"')):
            return _text(text.decode())
        if not math.isfinite(number := float(text)):
            raise ValueError(text)
        return number

    @cache
    def layout(letters: tuple[bytes, ...], styles: tuple[bytes | None, ...]) -> PlainRow:
        columns = tuple(column_number(each.decode()) for each in letters)
        if len(set(columns)) < len(columns) or max(columns) > LAST_COLUMN:
            raise ValueError(letters)
        return PlainRow(
            columns, [], {c: s.decode() if s else None for c, s in zip(columns, styles, strict=True)}
        )

    rows: dict[str | None, PlainRow] = {}
    rest, done, end = [], 0, 0
    while (row := _ROW.search(part, end)) and (end := part.find(_END, row.end())) > 0:
        cells = part[row.end() : end]
        if not cells or b"<f" in cells or any((pieces := _CELL.split(cells))[::4]):
            continue
        try:
            columns, _, styles = layout(tuple(pieces[1::4]), tuple(pieces[2::4]))
            values = list(map(value, pieces[3::4]))
        except (ValueError, LookupError):
            continue
        if None in values:
            is_filled = [each is not None for each in values]
            columns, values = tuple(compress(columns, is_filled)), list(compress(values, is_filled))
        mark = str(len(rows))
        rows[mark] = PlainRow(columns, values, styles)
        rest += [part[done : row.end() - 1], f' {MARK}="{mark}">'.encode()]
        done = end
    return b"".join([*rest, part[done:]]), rows
