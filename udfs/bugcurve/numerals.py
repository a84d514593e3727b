"""Numbers written as text, with either decimal mark and any usual grouping of thousands."""

import math
import re
import unicodedata
from collections.abc import Iterable

_PLAIN = r"[+-]?(?:\d+(?:{0}\d*)?|{0}\d+)(?:[eE][+-]?\d+)?"
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:[{1} '’]\d{{3}})+(?:{0}\d+)?"
_NUMBER = {
    mark: re.compile(f"{_PLAIN}|{_GROUPED}".format(re.escape(mark), other), re.ASCII)
    for mark, other in (".,", ",.")
}
_GROUP_MARKS = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}
_DURATION = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_WITH_UNIT = re.compile(r"(.{0,30}\d) ?([^\W\d_]{1,12})\.?")

DECIMAL_MARKS = {"point": ".", "comma": ","}


def tidy(text: str) -> str:
    """Turn full-width digits, hard spaces and the minus sign into their ASCII forms."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text).replace("−", "-").strip()


def to_float(text: str, decimal_mark: str) -> float | None:
    if not _NUMBER[decimal_mark].fullmatch(text):
        return None
    number = float(text.translate(_GROUP_MARKS[decimal_mark]))
    return number if math.isfinite(number) else None


def typed_number(text: str) -> float | None:
    """Read a number that was typed as an option. A comma is a decimal mark wherever it can only be that."""
    text = tidy(text.strip())
    point, comma = to_float(text, "."), to_float(text, ",")
    if "," not in text or comma is None:
        return point
    return comma if point is None else None


def to_hours(text: str) -> float | None:
    """Read a duration such as 37:30 or 1:05:20."""
    found = _DURATION.fullmatch(text)
    return int(found[1]) + int(found[2]) / 60 + float(found[3] or 0) / 3600 if found else None


def split_unit(text: str) -> tuple[str, str]:
    """Split "37,5 h" into its number and its word."""
    found = _WITH_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def is_number(text: str) -> bool:
    text = tidy(text)
    return any(pattern.fullmatch(text) for pattern in (*_NUMBER.values(), _DURATION))


def marks_shown(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers prove: 37,5 and 1.234,5 prove the comma; 1,234 proves nothing."""
    shown = set()
    for text in texts:
        if "." in text or "," in text:
            possible = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(text)]
            if len(possible) == 1:
                shown.add(possible[0])
    return shown
