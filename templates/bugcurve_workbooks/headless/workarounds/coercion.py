"""Taking a value for a number or a truth value, as Excel does in an English locale."""

import re
from contextlib import suppress
from datetime import date
from typing import Any

from bugcurve.words import quoted
from bugcurve.worksheet.cells import DAY_ZERO
from bugcurve_workbooks.headless.engine_values import UnsupportedError, engine_error

_NUMBER = re.compile(
    r"([-+]?(?:[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+|(?=\.[0-9]))(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?) *(%?)"
)
_MOMENT = re.compile(
    r"(?:([0-9]{4})-([0-9]{1,2})-([0-9]{1,2})(?: +|$))?"
    r"(?:([0-9]{1,2}):([0-5]?[0-9])(?::([0-5]?[0-9](?:\.[0-9]+)?))?(?: ([AaPp])[Mm])?)?"
)
_MONTH = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|"
    "oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_NAMED_MONTH = re.compile(
    rf"^(?:([0-9]{{1,2}})[ -]({_MONTH})[ -]|({_MONTH}) ([0-9]{{1,2}}), )([0-9]{{4}})", re.IGNORECASE
)
# Dates in other forms, fractions and money. Excel reads them by the computer's settings.
_MAY_BE_NUMBER = re.compile(rf"(?:[0-9\s.,:/+\-()%$€£¥]|{_MONTH}|(?<=[0-9] )[ap]m?)+", re.IGNORECASE)
_NEVER_NUMBER = re.compile(r"[-+]?[0-9]+(?:,[0-9]{1,2}|(?:\.[0-9]+){3,})")
_FIRST_AGREED_DAY = date(1900, 3, 1)


def number_in(text: str, day_zero: int = 0) -> float | None:
    """Return the number, date or time that a text spells, in a calendar that starts on `day_zero`."""
    text = text.strip(" ")
    if not any(map(str.isdigit, text)):
        return None
    if match := _NUMBER.fullmatch(text):
        number = float(match[1].replace(",", ""))
        return number / (100 if match[2] else 1) if abs(number) < 1e308 else None
    if match := _MOMENT.fullmatch(_NAMED_MONTH.sub(_in_figures, text)):
        year, month, day, hours, minutes, seconds, half = match.groups()
        hour = int(hours or 0)
        with suppress(ValueError):
            calendar_day = date(int(year), int(month), int(day)) if year else None
            serial = (calendar_day - DAY_ZERO.date()).days - day_zero if calendar_day else 0
            if serial >= 0 and (calendar_day or date.max) >= _FIRST_AGREED_DAY and not (half and hour > 12):
                hour = hour % 12 + 12 * (half in "Pp") if half else hour
                return serial + (hour * 3600 + int(minutes or 0) * 60 + float(seconds or 0)) / 86_400
    if len(text) < 40 and _MAY_BE_NUMBER.fullmatch(text) and not _NEVER_NUMBER.fullmatch(text):
        raise UnsupportedError(
            f"it takes the text {quoted(text)} for a number or date, which depends on the locale"
        )
    return None


def _in_figures(match: re.Match[str]) -> str:
    month = [name[:3] for name in _MONTH.split("|")].index((match[2] or match[3])[:3].lower()) + 1
    return f"{match[5]}-{month}-{match[1] or match[4]}"


def as_number(value: Any, day_zero: int = 0) -> Any:
    """Return a float or an error."""
    if type(value) is str:
        number = number_in(value, day_zero)
        return engine_error("#VALUE!") if number is None else number
    return value if type(value) is dict else float(value or 0)


def as_input_number(value: Any, day_zero: int = 0) -> Any:
    """A template refuses text such as 3/5 in its inputs, whatever a locale would make of it."""
    try:
        return as_number(value, day_zero)
    except UnsupportedError:
        return engine_error("#VALUE!")


def as_truth(value: Any) -> Any:
    """Return True, False or an error."""
    if type(value) is str:
        return {"TRUE": True, "FALSE": False}.get(value.upper(), engine_error("#VALUE!"))
    return value if type(value) is dict else bool(value)


def first_error(*values: Any) -> Any:
    return next((value for value in values if type(value) is dict), None)
