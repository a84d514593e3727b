"""Formulas as a sheet holds them. One that is copied down a column is held, and translated, once."""

import re
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache

import formualizer

from bugcurve_workbooks.xlsx.addresses import Area, parse_reference, split_sheet

# Excel's own limit.
LONGEST_FORMULA = 8192

_DIGITS = re.compile("[0-9]+")
_RELATIVE_ROW = re.compile(r"(?<![$0-9])([0-9]+)")
# A row without a $ follows a column's letters, or is one end of a range of whole rows.
_MAY_MOVE = re.compile(r"[A-Za-z:][0-9]|(?<![$0-9])[0-9]+:")


class EntryMode(Enum):
    """How a formula was entered."""

    PLAIN = "plain"
    FIXED_ARRAY = "fixed array"
    SPILLING = "spilling"
    DATA_TABLE = "data table"
    NAME = "defined name"


@dataclass(eq=False)
class Formula:
    """`text` is the first cell's, without "=". A plain formula's area is the run that it is copied down."""

    area: Area
    text: str
    entry: EntryMode = EntryMode.PLAIN
    _pattern: tuple[str, list[int]] | None = field(default=None, repr=False)

    def text_at(self, row: int) -> str:
        down = row - self.area.top
        if down == 0 or self.entry is not EntryMode.PLAIN:
            return self.text
        if self._pattern is None:
            self._pattern = _row_pattern(self.text)
        pattern, rows = self._pattern
        return pattern % tuple([number + down for number in rows])

    def reads_as(self, text: str, row: int) -> bool:
        """Say whether copying the formula down to a row gives this text."""
        # Comparing all but the digits first spares most formulas being cut into pieces.
        may_match = self._pattern is not None or _DIGITS.sub("", text) == _DIGITS.sub("", self.text)
        return may_match and self.text_at(row) == text

    def rows(self, top: int, bottom: int) -> "Formula":
        """Return part of a plain formula's run."""
        if (top, bottom) == (self.area.top, self.area.bottom):
            return self
        return Formula(self.area._replace(top=top, bottom=bottom), self.text_at(top))


@lru_cache(maxsize=1024)
def _pieces(text: str) -> tuple[tuple[str, bool], ...]:
    """Cut a formula into pieces, each marked if it is an A1 reference (without its sheet)."""
    try:
        tokens = formualizer.tokenize(f"={text}").tokens() if len(text) <= LONGEST_FORMULA else []
    except formualizer.TokenizerError:
        tokens = []
    # The tokenizer counts in bytes.
    source, pieces, done = f"={text}".encode(), [], 1
    for token in tokens:
        if token.subtype == formualizer.TokenSubType.Range:
            cells = split_sheet(token.value)[1]
            if parse_reference(cells, ""):
                pieces += [(source[done : token.end - len(cells)].decode(), False), (cells, True)]
                done = token.end
    return (*pieces, (source[done:].decode(), False))


def beside_references(text: str) -> list[str]:
    """Return the parts of a formula that stay as they are when it is copied."""
    return [piece for piece, is_reference in _pieces(text) if not is_reference]


def in_order(text: str) -> str:
    """Turn round any range that runs backwards, as A1:$A$3 does once it is copied past row 3."""

    def turned(piece: str) -> str:
        reference = parse_reference(piece, "")
        return reference.in_order.a1 if reference and reference.in_order != reference else piece

    if ":" not in text:
        return text
    return "".join(turned(piece) if is_reference else piece for piece, is_reference in _pieces(text))


@lru_cache(maxsize=1024)
def _row_pattern(text: str) -> tuple[str, list[int]]:
    pattern, rows = "", []
    if not _MAY_MOVE.search(text):
        return text.replace("%", "%%"), []
    for piece, is_reference in _pieces(text):
        if is_reference:
            rows += [int(row) for row in _RELATIVE_ROW.findall(piece)]
        pattern += _RELATIVE_ROW.sub("%d", piece) if is_reference else piece.replace("%", "%%")
    return pattern, rows


def copied(text: str, rows: int, columns: int) -> str:
    """Return a formula as it reads when copied that far down and to the right."""

    def moved(piece: str) -> str:
        reference = parse_reference(piece, "")
        return reference.moved(rows, columns).a1 if reference else piece

    return "".join(moved(piece) if is_reference else piece for piece, is_reference in _pieces(text))
