"""The part that a column plays in a reading."""

from enum import StrEnum
from typing import NamedTuple

BY_HEADING, BY_CHOICE, BY_VALUES = "its heading says so", "you named it", "its values say so"


class Part(StrEnum):
    """Each value is the part's name in the account."""

    # In a list of defects.
    FOUND = "date"
    ID = "ID"
    STATE = "state"
    STATE_CATEGORY = "state's category"
    CLOSING_DATE = "closing date"
    SEVERITY = "severity"
    GROUP = "group"
    RELEASE = "release"
    TITLE = "title"
    OWNER = "owner"
    # Columns that may contradict the state or the severity, and those that may be one of them.
    OTHER_STATE = "other state"
    OTHER_RANK = "other rank"
    UNEXPLAINED = "unexplained"
    # Columns in which a defect may stand out from the others.
    COMPARED = "compared"
    LINK = "links"
    REOPENING_DATE = "reopening date"
    # In a table of periods or failure times.
    LABEL = "period"
    TIME = "time"
    FAILURES = "failures"
    CLOSED = "closed"
    OPEN = "open"
    TESTS_RUN = "tests run"
    TESTS_PLANNED = "tests planned"
    EFFORT = "effort"


class Assignment(NamedTuple):
    """Of several columns with one part, the one of `rank` 0 is used first."""

    part: Part
    reason: str
    rank: int = 0
