"""What an audit has to say about a cell."""

from dataclasses import dataclass, replace
from enum import Enum

from bugcurve.words import exact, quoted
from bugcurve_workbooks.xlsx.addresses import Area, Place
from bugcurve_workbooks.xlsx.values import ErrorValue, Value


class RemarkKind(Enum):
    """In lower case, a kind's name is its code in the JSON report. Its value is its heading in the text."""

    CHANGED_FORMULA = "Template formulas that were typed over or altered"
    CHANGED_CONSTANT = "Template constants that were altered"
    CHANGED_STRUCTURE = "Template sheets and names that were altered"
    CHANGED_LABEL = "Labels that were altered"
    CHANGED_DISPLAY = "Results that are hidden, or shown as something else"
    CHANGED_CHART = "Charts that were altered"
    OTHER_PAGE = "Pages and text that a reader could take for the template's"
    CHANGED_FACTOR = "Factors that differ from the published ones"
    NUMBER_AS_TEXT = "Numbers stored as text"
    OUTSIDE_RANGE = "Data outside the range that is read"
    HIDDEN_ROW = "Hidden rows of data"
    FAILED_CHECK = "Checks on the Audit sheet that fail"
    STALE_SAVED = "Saved results that no longer follow from the inputs"
    STALE_RESULT = "Stored results that no longer follow from the inputs"
    OWN_FORMULA = "Your own formulas, where the spreadsheet and Bugcurve's engine differ"
    FAILED_CALL = "Failed calls"
    WEAK_FIT = "Fits and warnings that bear on the verdict"
    NOT_CALCULATED = "Cells that could not be recalculated"
    RECOUNT = "What the Audit sheet counted again"
    ANSWER = "Answers on record"
    FILE = "About the file"


@dataclass(frozen=True)
class Remark:
    """A finding makes the audit fail, and a notice does not. `found` and `expected` are the two values."""

    kind: RemarkKind
    where: Place | Area | str | None
    message: str
    found: Value = None
    expected: Value = None
    is_finding: bool = True

    def as_notice(self) -> "Remark":
        return replace(self, is_finding=False)


def shown(value: Value) -> str:
    if value is None:
        return "nothing"
    if isinstance(value, bool | ErrorValue):
        return str(value).upper()
    return quoted(value, 100) if isinstance(value, str) else exact(value)
