"""Random calls to every built-in function, with the arguments that real workbooks give them.

Each argument has two spellings. Ours is as a user would have it. LibreOffice's has Excel's documented
conversion already made, because LibreOffice converts text and truth values by other rules.
"""

import random
import re
from typing import NamedTuple

from bugcurve_workbooks.headless.signatures import BUILT_INS, VOLATILE, parameters


class Spelling(NamedTuple):
    ours: str
    calcs: str


BAD = "#VALUE!"
# What the cell holds, how it is typed into a formula, and what it is as a number, a truth value and text.
VALUES = [
    (None, None, "0", "FALSE", '""'),
    ('=""', '""', BAD, BAD, '""'),
    ("pear", '"pear"', BAD, BAD, '"pear"'),
    ("2", '"2"', "2", BAD, '"2"'),
    (" 0.5 ", '" 0.5 "', "0.5", BAD, '" 0.5 "'),
    ("50%", '"50%"', "0.5", BAD, '"50%"'),
    ("inf", '"inf"', BAD, BAD, '"inf"'),
    ("2026-03-05", '"2026-03-05"', "46086", BAD, '"2026-03-05"'),
    ("10:45", '"10:45"', "(43/96)", BAD, '"10:45"'),
    ("true", '"TRUE"', BAD, "TRUE", None),
    (True, "TRUE", "1", "TRUE", '"TRUE"'),
    (False, "FALSE", "0", "FALSE", '"FALSE"'),
    ("=NA()", "NA()", "NA()", "NA()", "NA()"),
    (-2.5, "-2.5", "-2.5", "TRUE", '"-2.5"'),
]
NUMBERS = ["0", "1", "1", "2", "2", "3", "0.3", "0.9", "2.5", "7.9", "12", "-1", "-0.4", "-2.5", "45000.6"]
DAYS = ["45000", "45000.6", "45016", "45291", "45350", "-1", "0"]
_TAKE_DAYS = {"DAY", "EDATE", "EOMONTH", "ISOWEEKNUM", "MONTH", "WEEKDAY", "WEEKNUM", "WORKDAY", "YEAR"}
TEXTS = ['"Pear tree"', '"a"', '"e"', '" a  b "', '"É"']
CRITERIA = ['">2"', '"<>pear"', '"p*"', '"<=0"', '"<>"', '"="', '">a"', "4", '"?e*"', '"<>4"']
FORMATS = ['"0.0"', '"#,##0"', '"0%"', '"00-00"', '"[Red]0.0"', '"0;(0)"', '"yyyy-mm-dd"', '"hh:mm"']
RANGES = {
    "A": [1, 2, 3, 4, 5, 6],
    "B": [9, -7, 4, 4, 2.5, 0],
    "C": [3, "pear", "12", None, 8, -0.5],
    "D": [1, "=NA()", 4, 2, 7, 3],
    "E": [None] * 6,
    "F": ["apple", "Fig", "pear", "pear", "plum", "zest"],
    "G": [2, True, 4, '=""', False, 5],
    "H": ["head", 1, 2, 4, 8, None],
}
# LibreOffice 7 does not have these.
NEWER = {"CHOOSECOLS", "CHOOSEROWS", "DROP", "FILTER", "HSTACK", "SEQUENCE", "SORT", "TAKE", "UNIQUE"}
NEWER |= {"VSTACK", "XLOOKUP", "XMATCH"}
_PREFIXED = {"CONCAT", "DAYS", "GAMMA", "IFNA", "IFS", "ISOWEEKNUM", "MAXIFS", "MINIFS", "SWITCH", "TEXTJOIN"}
_PREFIXED |= {"UNICHAR", "UNICODE", "XOR"}
_SEE_TRUTH = {"AND", "CONCAT", "INDEX", "OR", "TEXTJOIN", "TRANSPOSE", "XOR"}
OPERATORS = ("+", "-", "*", "/", "^", "&")
FUNCTIONS = sorted(BUILT_INS - VOLATILE)


def data(sheet, *, for_calc=False):
    """LibreOffice counts a truth value in a range as a number, where Excel skips it as it skips text."""
    cells = {f"{sheet}!Z{row}": value[0] for row, value in enumerate(VALUES, 1)}
    for column, values in RANGES.items():
        for row, value in enumerate(values, 1):
            cells[f"{sheet}!{column}{row}"] = "0truth" if for_calc and type(value) is bool else value
    return cells


def _awkward(chance, letter):
    while True:
        row = chance.randrange(len(VALUES))
        held, typed, number, truth, text = VALUES[row]
        cell = f"D!$Z${row + 1}"
        ours = typed if typed and chance.random() < 0.4 else cell
        calcs = {"n": number, "l": truth, "t": text, "m": number if ours == typed else cell}.get(letter, ours)
        if type(held) is bool and letter not in "nlt" and (letter, ours) != ("m", typed):
            continue
        if calcs is not None:
            return Spelling(ours, calcs)


def _argument(chance, function, index, letter, is_awkward):
    if letter in "ras" or (letter == "m" and chance.random() < 0.7):
        columns = "ABCDEFH" if function in _SEE_TRUTH else "ABCDEFGH"
        column = chance.choice(columns if is_awkward else "AB")
        text = f"D!${column}$1:${'B' if function in ('VLOOKUP', 'HLOOKUP') and column == 'A' else column}$6"
    elif (function, letter) == ("TEXT", "t"):
        text = chance.choice(FORMATS)
    elif is_awkward:
        return _awkward(chance, letter)
    elif function in ("DAYS", "NETWORKDAYS") or (function in _TAKE_DAYS and index == 0):
        text = chance.choice(DAYS)
    elif (function, index) == ("DATE", 0):
        text = chance.choice(["2024", "2025.7", "-1"])
    elif letter == "v" and function.endswith(("IF", "IFS")):
        text = chance.choice(CRITERIA)
    else:
        text = chance.choice({"l": ["TRUE", "FALSE"], "t": TEXTS}.get(letter, NUMBERS))
    return Spelling(text, text)


def calls(seed, each):
    """Give `each` calls to every function and operator, as its name, its arguments, and two formulas."""
    chance = random.Random(seed)
    for function in (*FUNCTIONS, *OPERATORS):
        is_operator = function in OPERATORS
        forms = (
            ["tt" if function == "&" else "nn"]
            if is_operator
            else [parameters(function, n) for n in range(7)]
        )
        forms = [form for form in forms if form is not None][:3]
        for _ in range(each):
            letters = chance.choice(forms)
            odd = {chance.randrange(len(letters) + 1) for _ in range(chance.choice((1, 1, 2)))}
            arguments = [_argument(chance, function, i, letter, i in odd) for i, letter in enumerate(letters)]
            is_prefixed = function in _PREFIXED | NEWER or ("." in function and function != "ERROR.TYPE")
            prefix = "_xlfn." * is_prefixed
            formulas = (
                function.join(f"({argument[side]})" for argument in arguments)
                if is_operator
                else f"{prefix}{function}({','.join(argument[side] for argument in arguments)})"
                for side in (0, 1)
            )
            yield function, Spelling(*formulas)


NUM = "#NUM!"
_BY_CRITERIA = "(COUNT|SUM|AVERAGE|MAX|MIN)IFS?"
_BEFORE_MARCH_1900 = r"\((0|1|2|-|\(43)"
ANYTHING = None
# Where LibreOffice departs from Excel's documentation: the functions, a pattern in LibreOffice's formula,
# and the results that are documented. Where any is allowed, test_built_ins.EXCEL_ONLY pins a few cases.
_DEPARTURES = [
    (r"BETA.?(DIST|INV)|CHI.*|EXPON.?DIST|GAMMA.?DIST|LOGNORM.DIST|GEOMEAN|MROUND|F.INV", "", {NUM}),
    (r"DAYS?|EDATE|EOMONTH|HOUR|MINUTE|MONTH|NETWORKDAYS|SECOND|TIME|.*WEEK.*|WORKDAY|YEAR|DATE", "-", {NUM}),
    (r"POWER|\^", r"0\)?[,^]\(?0", {NUM}),
    (r"POWER|\^", "45000|46086", {0}),
    ("ATAN2", "0,0", {"#DIV/0!"}),
    ("F.INV|CHISQ.DIST|BETA.?INV", r"\([01],", ANYTHING),
    ("F.DIST", "45000|46086", ANYTHING),
    ("POISSON.*", ",0,", {0, 1}),
    ("RANK.*|CORREL|FORECAST.*|INTERCEPT|PEARSON|RSQ|SLOPE|SUMPRODUCT", "", {"#N/A"}),
    ("ROUND.*|TRUNC|MOD|WEIBULL.*", "45000|46086", ANYTHING),
    ("SUMXMY2|FREQUENCY", r"\$[C-H]\$", ANYTHING),
    (_BY_CRITERIA, r'NA\(|Z.1[03]|"TRUE"', ANYTHING),
    # These ranges are not sorted, or the key is text that spells a number.
    ("[HV]?LOOKUP|MATCH", r'\$[BCDGH]\$1|,-|"2"|Z\$4', ANYTHING),
    ("DAY|MONTH|YEAR|DATE", _BEFORE_MARCH_1900 + "(?!02[45])", ANYTHING),
    ("DATE|TIME", "45000|46086", ANYTHING),
    ("DAYS|TIME", r"\.|43/96", ANYTHING),
    ("DATEVALUE", "10:45|Z.9", {0}),
    ("WEEKNUM", "45291", {53}),
    ("TEXT", r"-2.5|-0.4|-1|Z.14", {BAD}),
    ("TEXT|VALUE|SWITCH", r'Z.10|"TRUE"', ANYTHING),
    ("SWITCH", r'"|Z', ANYTHING),
    ("FIND|SEARCH", r'\("",', ANYTHING),
    ("REPT|CODE", '45000|46086|""', {BAD}),
    ("(UNI)?CHAR", "", {BAD, *map(chr, range(1, 32))}),
]


def calc_departs(function, spelling, ours):
    return any(
        re.fullmatch(functions, function)
        and re.search(pattern, spelling.calcs)
        and (not results or ours in results)
        for functions, pattern, results in _DEPARTURES
    )
