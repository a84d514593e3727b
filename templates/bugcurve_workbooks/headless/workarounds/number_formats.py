"""Numbers as text: the General form, and the formats of TEXT that are known to come out right."""

import re
from datetime import timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from bugcurve.words import quoted
from bugcurve.worksheet.cells import DAY_ZERO
from bugcurve_workbooks.headless.engine_values import UnsupportedError, engine_error
from bugcurve_workbooks.headless.workarounds.coercion import number_in

_WORDS = r"""(?:"[^"]*"|\\.|[ $€£+\-():%])*"""
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_WORDS})(?:(?P<whole>#*(?:,#+)?0*(?:,0+)?)(?P<point>\.(?P<zeros>0*)(?P<hashes>#*))?"
    rf"(?:E\+(?P<exponent>0+))?)(?P<after>{_WORDS})"
)
_COLOUR = re.compile(r"^\[(?:black|blue|cyan|green|magenta|red|white|yellow|color ?[0-9]+)\]", re.IGNORECASE)
_DIGIT_GROUPS = re.compile(r"0+(?:[- ]0+)+")
_TIME_ONLY = re.compile(r"hh?:mm?(?::ss?)?|mm?:ss?", re.IGNORECASE)
_SECTION = re.compile(r"""((?:"[^"]*"|\\.|[^;"\\])*);""")
_DATE_PIECE = re.compile(r"""y+|m+|d+|h+|s+|"[^"]*"|\\.|.""", re.IGNORECASE | re.DOTALL)
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)
# Spreadsheets disagree about the days before March 1900, and end with the year 9999.
_DAYS = range(61, 2_958_465)
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_WEEKDAYS = [day.title() for day in "monday tuesday wednesday thursday friday saturday sunday".split()]  # noqa: SIM905


def general(number: float) -> str:
    """Write a number as & does: to 15 digits, with an exponent only if it would be over 20 characters."""
    digits = Decimal(f"{number + 0.0:.15g}")
    plain = f"{digits:f}"
    if len(plain.lstrip("-")) <= 20:
        return plain
    return f"{digits.scaleb(-digits.adjusted()).normalize():f}E{digits.adjusted():+03d}"


def formatted(value: Any, code: Any, day_zero: int = 0) -> Any:
    """TEXT. `day_zero` is how much later than 1900's the workbook's calendar starts."""
    if isinstance(value, dict) or isinstance(code, dict):
        return value if isinstance(value, dict) else code
    sections = _SECTION.findall(f"{code};")
    unknown = UnsupportedError(f"TEXT with the format {quoted(code)} is not available without a spreadsheet")
    if not 1 <= len(sections) <= 3 or ";".join(sections) != code or ("@" in code and code != "@"):
        raise unknown
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str):
        spelt = number_in(value, day_zero)
        if spelt is None:
            return value
        value = spelt
    number = float(value or 0)
    if code.lower() in ("general", "@"):
        # The cell's form of General has 11 characters; beyond them, spreadsheets differ.
        if len(general(abs(number))) > 11:
            raise unknown
        return general(number)
    sections = [_COLOUR.sub("", section) for section in sections]
    section = sections[0]
    if number < 0 and len(sections) > 1:
        section, number = sections[1], -number
    elif number == 0 and len(sections) > 2:
        section = sections[2]
    match = _NUMBER_FORMAT.fullmatch(section)
    if match and (not match["exponent"] or match["whole"] == "0"):
        return _number(number, match)
    if _DIGIT_GROUPS.fullmatch(section):
        return _digit_groups(number, section)
    if number < 0 and _date(_DAYS[0], section) is not None and not day_zero:
        return engine_error("#VALUE!")
    is_dated = int(number + day_zero) in _DAYS or _TIME_ONLY.fullmatch(section)
    written = _date(number + day_zero, section) if number >= 0 and is_dated else None
    if written is None:
        raise unknown
    return written


def _literal(words: str) -> str:
    return re.sub(r'"([^"]*)"|\\(.)', lambda match: match[1] or match[2] or "", words)


def _number(number: float, code: re.Match[str]) -> str:
    before, after = code["before"], code["after"]
    if not code["whole"] and not code["point"]:
        return _literal(before + after)
    percents = re.sub(r'"[^"]*"|\\.', "", before + after).count("%")
    digits = Decimal(f"{abs(number):.15g}").scaleb(2 * min(percents, 9))
    least = len(code["zeros"] or "")
    step = Decimal(1).scaleb(-min(least + len(code["hashes"] or ""), 30))
    exponent = ""
    if code["exponent"]:
        power = digits.adjusted() if digits else 0
        power += digits.scaleb(-power).quantize(step, context=_WIDE) >= 10
        digits, exponent = digits.scaleb(-power), f"E{power:+0{len(code['exponent']) + 1}d}"
    digits = digits.quantize(step, context=_WIDE)
    whole, _, fraction = f"{digits:f}".partition(".")
    whole = whole.lstrip("0").zfill(code["whole"].count("0"))
    if "," in code["whole"]:
        whole = re.sub(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", ",", whole)
    fraction = "." + fraction.rstrip("0").ljust(least, "0") if code["point"] else ""
    sign = "-" if number < 0 and digits else ""
    return f"{sign}{_literal(before)}{whole}{fraction}{exponent}{_literal(after)}"


def _digit_groups(number: float, code: str) -> str:
    """Fill a code such as 00-00 from the right. Its first place takes all the digits that are left."""
    whole = Decimal(f"{abs(number):.15g}").quantize(Decimal(1), context=_WIDE)
    digits = list(f"{whole:f}".zfill(code.count("0")))
    filled = [digits.pop() if mark == "0" else mark for mark in reversed(code)]
    return "-" * bool(number < 0 and whole) + "".join([*digits, *reversed(filled)])


def _date(serial: float, code: str) -> str | None:
    moment = DAY_ZERO + timedelta(seconds=round(serial * 86_400))
    month, weekday = _MONTHS[moment.month - 1], _WEEKDAYS[moment.weekday()]
    fields = {"yyyy": str(moment.year), "yy": f"{moment.year % 100:02d}"}
    fields |= {"mmm": month[:3], "mmmm": month, "ddd": weekday[:3], "dddd": weekday}
    numbers = {"m": moment.month, "d": moment.day, "h": moment.hour, "n": moment.minute, "s": moment.second}
    for letter, number in numbers.items():
        fields |= {letter: str(number), letter * 2: f"{number:02d}"}
    pieces = _DATE_PIECE.findall(code)
    written = ""
    units = [piece[0].lower() if piece[0].isalpha() else "" for piece in pieces]
    for index, piece in enumerate(pieces):
        key = piece.lower()
        before, after = "".join(units[:index]), "".join(units[index + 1 :])
        if key in ("m", "mm") and before.endswith("s") and not before.endswith("ms"):
            return None
        # After hours or before seconds, whatever words lie between, m means minutes.
        if key in ("m", "mm") and (before.endswith("h") or after.startswith("s")):
            written += fields["n" * len(key)]
        elif key in fields and key != "n":
            written += fields[key]
        elif piece[0] in '"\\ -/:,.()':
            written += _literal(piece)
        else:
            return None
    return written
