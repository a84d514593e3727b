"""Whether a number format shows a value as it is. Nothing is rendered: a format's parts tell enough."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from bugcurve_workbooks.xlsx.values import ErrorValue, Value

_TOKEN = re.compile(r"""(?i)"[^"]*"?|\[[^\]]*\]?|[\\_*].?|general|am/pm|e[-+]|.""", re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)\]")
_TESTS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_PLACES = ("0", "#", "?")
# Fewer decimals are a matter of taste, until they move a number by this share.
_MOST_ROUNDING = 0.1


@dataclass(frozen=True)
class Showing:
    """`kind` is what appears: the "value", a "date", a "distorted" number, or "nothing" but the `words`."""

    kind: str
    words: str = ""
    is_pale: bool = False
    is_coarse: bool = False


def showing(value: Value, code: str) -> Showing:
    if isinstance(value, ErrorValue) or value is None:
        return Showing("value")
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code or "General"):
        sections.append([]) if token == ";" else sections[-1].append(token)
    if not isinstance(value, float):
        tokens = sections[3] if len(sections) > 3 else sections[-1] if "@" in sections[-1] else ["@"]
        return Showing(
            "value" if "@" in tokens or "general" in map(str.lower, tokens) else "nothing",
            _words(tokens),
            _is_pale(tokens),
        )
    tokens, has_sign = _section_for(value, sections)
    codes = [token.lower() for token in tokens]
    words, is_pale = _words(tokens), _is_pale(tokens)
    if {"d", "m", "y", "h", "s"} & set(codes):
        return Showing("date" if {"d", "m"} <= set(codes) else "distorted", words, is_pale)
    digits = [index for index, code in enumerate(codes) if code in (*_PLACES, "general", "@")]
    if not digits:
        return Showing("nothing", words, is_pale)
    inside, after = codes[digits[0] : digits[-1] + 1], codes[digits[-1] + 1 :]
    shows_minus = has_sign or any(
        mark in token for token in codes[: digits[0]] for mark in "-(" if token[0] not in "[_"
    )
    is_distorted = (
        not set(inside) <= {*_PLACES, ",", ".", "e+", "e-", "general", "@"}
        or after[:1] == [","]
        or any("%" in token and token != "%" for token in codes)
        or shows_minus != (value < 0)
    )
    decimals = len(codes[codes.index(".") + 1 : digits[-1] + 1]) if "." in codes else 0
    is_rounded = not {"general", "@", "e+", "e-"} & set(inside)
    is_coarse = is_rounded and abs(
        round(value, decimals + 2 * codes.count("%")) - value
    ) > _MOST_ROUNDING * abs(value)
    return Showing("distorted" if is_distorted else "value", words, is_pale, is_coarse)


@lru_cache(maxsize=1024, typed=True)
def misleads(value: Value, code: str, original: str, *, mind_rounding: bool = True) -> bool:
    """Whether a format makes a value say something that neither the value nor the `original` format says."""
    now, before = showing(value, code), showing(value, original)
    is_plain = (now.kind, now.words) == ("value", "") and before.kind != "date"
    return (
        not (
            is_plain
            or (now.kind, now.words) == (before.kind, before.words)
            or (value == "" and not now.words)
        )
        or now.is_pale > before.is_pale
        or (mind_rounding and now.is_coarse > before.is_coarse)
    )


def _section_for(number: float, sections: list[list[str]]) -> tuple[list[str], bool]:
    """Return the part of a format that a number takes, and whether the spreadsheet puts a minus before it."""
    sections = sections[:-1] if len(sections) > 1 and "@" in sections[-1] else sections[:3]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, section)), None) for section in sections]
    if not any(conditions):
        index = 1 if number < 0 and len(sections) > 1 else 2 if number == 0 and len(sections) > 2 else 0
        return sections[index], number < 0 and index == 0
    pairs = zip(sections, conditions, strict=True)
    return next(
        (part for part, test in pairs if not test or _TESTS[test[1]](number, float(test[2]))), []
    ), number < 0


def _words(tokens: list[str]) -> str:
    """The letters and digits that a format adds. Those in [$…-409] come before the hyphen."""
    added = (
        token[2:].partition("-")[0] if token.startswith("[$") else token
        for token in tokens
        if token[0] in '"\\*' or token.startswith("[$") or (len(token) == 1 and token.lower() not in "0dmyhs")
    )
    return "".join(letter for token in added for letter in token if letter.isalnum() or letter in "<>")


def _is_pale(tokens: list[str]) -> bool:
    return any(token.lower().replace(" ", "") in ("[white]", "[color2]") for token in tokens)
