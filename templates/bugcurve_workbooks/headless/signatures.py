"""The built-in functions that are calculated here, and what each parameter takes.

The engine knows more functions, but it does not know which parameters take one value: given a range
there, it answers wrongly and says nothing. So only the functions listed here are passed to it.

    v  one value             r  a range or array
    n  one number            a  a range or array, calculated as in an array formula
    l  one truth value       s  a range or array, as text
    t  one text              b  a branch, whose value or range becomes the result
    m  numbers: a range or array, whose other cells are skipped, or one value, which is converted
    i  what n becomes in a template's own workings, where text that depends on the locale is no number

The letters after a bar repeat. Those after a question mark may be left out.
"""

from functools import cache

_LISTED = {
    "": "FALSE NA NOW PI TODAY TRUE",
    "n": """
        ABS ACOS ACOSH ASIN ASINH ATAN ATANH COS COSH DEGREES EVEN EXP FACT INT LN LOG10 ODD RADIANS SIGN SIN
        SINH SQRT TAN TANH ERFC GAMMA GAMMALN GAMMALN.PRECISE NORM.S.INV NORMSDIST NORMSINV ISEVEN ISODD
        DAY HOUR ISOWEEKNUM MINUTE MONTH SECOND YEAR CHAR UNICHAR
    """,
    "nn": """
        ATAN2 CEILING COMBIN FLOOR MOD MROUND POWER QUOTIENT ROUND ROUNDDOWN ROUNDUP CHIDIST CHIINV
        CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT T.DIST.2T T.INV T.INV.2T TINV DAYS EDATE EOMONTH
    """,
    "nnn": "F.INV GAMMA.INV GAMMAINV LOGNORM.INV NORM.INV NORMINV STANDARDIZE DATE TIME",
    "n?n": "ERF LOG TRUNC WEEKDAY WEEKNUM",
    "n?nn": "CEILING.MATH FLOOR.MATH",
    "n?nnn": "SEQUENCE",
    "nnn?nn": "BETA.INV BETADIST BETAINV FV NPER PMT PV",
    "nl": "NORM.S.DIST",
    "nnl": "CHISQ.DIST EXPON.DIST EXPONDIST POISSON POISSON.DIST T.DIST",
    "nnnl": """
        BINOM.DIST BINOMDIST F.DIST GAMMA.DIST GAMMADIST LOGNORM.DIST NORM.DIST NORMDIST WEIBULL WEIBULL.DIST
    """,
    "nnnl?nn": "BETA.DIST",
    "n?nl": "FIXED",
    "l": "NOT",
    "v": "DATEVALUE ERROR.TYPE ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER ISTEXT N T VALUE",
    "t": "CLEAN CODE LEN LOWER PROPER TRIM UNICODE UPPER",
    "tt": "EXACT",
    "t|t": "CONCATENATE",
    "t?n": "LEFT RIGHT",
    "tn": "REPT",
    "tnn": "MID",
    "tt?n": "FIND SEARCH",
    "ttt?n": "SUBSTITUTE",
    "tnnt": "REPLACE",
    "vt": "TEXT",
    "s|s": "CONCAT",
    "tls|s": "TEXTJOIN",
    "r|r": "AND COUNT COUNTA OR XOR",
    "r": "COUNTBLANK",
    "m|m": """
        AVEDEV AVERAGE DEVSQ GEOMEAN HARMEAN MAX MEDIAN MIN PRODUCT STDEV STDEV.P STDEV.S STDEVP SUM SUMSQ VAR
        VAR.P VAR.S VARP
    """,
    "a": "TRANSPOSE",
    "aa": "CORREL FREQUENCY INTERCEPT PEARSON RSQ SLOPE SUMXMY2",
    "a|a": "HSTACK SUMPRODUCT VSTACK",
    "rn": "LARGE PERCENTILE PERCENTILE.EXC PERCENTILE.INC QUARTILE QUARTILE.INC SMALL",
    "an?n": "DROP INDEX TAKE",
    "an|n": "CHOOSECOLS CHOOSEROWS",
    "a?nnl": "SORT",
    "a?ll": "UNIQUE",
    "aa?v": "FILTER",
    "rv": "COUNTIF",
    "rv?r": "AVERAGEIF SUMIF",
    "rv|rv": "COUNTIFS",
    "rrv|rv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
    "vrn?l": "HLOOKUP VLOOKUP",
    "vr?n": "MATCH",
    "va?a": "LOOKUP",
    "va?nn": "XMATCH",
    "vaa?vnn": "XLOOKUP",
    "nr?n": "RANK RANK.EQ",
    "naa": "FORECAST FORECAST.LINEAR",
    "nm|m": "NPV",
    "nn?r": "NETWORKDAYS WORKDAY",
    "nb|b": "CHOOSE",
    "lb?b": "IF",
    "bb": "IFERROR IFNA",
    "lb|lb": "IFS",
    "vvv|v": "SWITCH",
}
# The results of all the others are numbers, truth values or errors.
_MAY_GIVE_TEXT = """
    CHAR CHOOSE CLEAN CONCAT CONCATENATE FIXED HLOOKUP IF IFERROR IFNA IFS INDEX LEFT LOOKUP LOWER MID PROPER
    REPLACE REPT RIGHT SUBSTITUTE SWITCH T TEXT TEXTJOIN TRIM UNICHAR UPPER VLOOKUP
"""
_GIVE_ARRAYS = """
    CHOOSECOLS CHOOSEROWS DROP FILTER FREQUENCY HSTACK SEQUENCE SORT TAKE TRANSPOSE UNIQUE VSTACK
    XLOOKUP
"""
_SIGNATURES = {name: letters for letters, names in _LISTED.items() for name in names.split()}

BUILT_INS = frozenset(_SIGNATURES)
GIVE_ARRAYS = frozenset(_GIVE_ARRAYS.split())
# Their results change with the clock, so a stored one is never wrong.
VOLATILE = frozenset({"NOW", "TODAY"})
MAY_GIVE_TEXT = GIVE_ARRAYS | frozenset(_MAY_GIVE_TEXT.split())
SINGLE_VALUES = "vnilt"


@cache
def parameters(function: str, count: int) -> str | None:
    """Return a letter for each of that many arguments, or None if they are too many or too few."""
    fixed, _, repeated = _SIGNATURES[function].partition("|")
    required, _, optional = fixed.partition("?")
    letters = (required + optional + repeated * count)[:count]
    is_whole = len(required) <= count == len(letters) and not (count - len(required)) % len(repeated or "_")
    return letters if is_whole else None
