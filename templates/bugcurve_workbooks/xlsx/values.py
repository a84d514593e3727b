"""Cell values, as files store them."""

import re

Value = float | str | bool | None

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


class ErrorValue(str):
    """An error such as #N/A, as opposed to text that reads the same."""

    __slots__ = ()


def identical(first: Value, second: Value) -> bool:
    """Compare without taking TRUE for 1, or an error for its text."""
    return first == second and type(first) is type(second)


def unescaped(text: str) -> str:
    """Undo the file format's _xHHHH_ escapes."""
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def without_entities(text: str) -> str:
    """Undo the three entities that XML needs in a text."""
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&") if "&" in text else text


def escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
