"""The ideas that headings and cells express, with their words gathered from every language."""

import re
import unicodedata
from functools import cache, cached_property, lru_cache

from bugcurve.reading.languages import listed_under

_ACCENTS = re.compile("[\u0300-\u036f\u200b-\u200f\ufeff]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
# The letters of scripts that put spaces between words: Latin, Greek and Cyrillic.
_LETTER = "a-z\u0370-\u04ff"
_WORD = re.compile(rf"[{_LETTER}]+|\d+|[#%/]|[^\W\d{_LETTER}_]+")
UNSPACED = re.compile("[\u2e80-\U0003ffff]")


def plain(text: str) -> str:
    """Drop what does not change a word: case, accents, full width and invisible marks."""
    if text.isascii():
        return text.lower()
    text = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))
    return text.casefold().replace("ł", "l")


def words_of(text: str) -> list[str]:
    return _WORD.findall(plain(_CAMEL_HUMP.sub(" ", text)))


@lru_cache(maxsize=8192)
def phrase_of(text: str) -> str:
    return " ".join(words_of(text))


class Words:
    """The words for some ideas, to look for in a phrase. Those of scripts with no spaces match anywhere."""

    def __init__(self, *ideas: str) -> None:
        self.ideas = ideas

    def __or__(self, other: "Words") -> "Words":
        return _joined(*self.ideas, *other.ideas)

    # Compiled on first use, because most calculations never look at a heading.
    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        listed = {plain(word) for idea in self.ideas for word in listed_under(idea)}
        longest_first = sorted(listed, key=lambda word: (-len(word), word))
        unspaced = [word for word in longest_first if UNSPACED.search(word)]
        spaced = "|".join(word for word in longest_first if word not in unspaced) or "(?!)"
        pattern = "|".join([f"(?<![{_LETTER}])(?:{spaced})(?![{_LETTER}])", *unspaced])
        return re.compile(pattern.replace("*", f"[{_LETTER}]*").replace("_", " "))

    def within(self, phrase: str) -> bool:
        return self._pattern.search(phrase) is not None

    def starts(self, phrase: str) -> bool:
        return self._pattern.match(phrase) is not None

    def removed_from(self, phrase: str) -> str:
        return " ".join(self._pattern.sub(" ", phrase).split())

    def match_whole(self, phrase: str, *beside: "Words") -> bool:
        """Whether the phrase has these words, and no others that matter but those allowed `beside`."""
        if not self.within(phrase):
            return False
        for words in (self, *beside, FILLER):
            phrase = words.removed_from(phrase)
        return not phrase


# A pattern is compiled once, however often its words are joined.
_joined = cache(Words)

FILLER, MISSING, EXAMPLE = Words("FILLER"), Words("MISSING"), Words("EXAMPLE")

CLOSED, FIXED, DUE, PLANNED = Words("CLOSED"), Words("FIXED"), Words("DUE"), Words("PLANNED")
CLOSING = CLOSED | FIXED

DEFECT, ONE_DEFECT, SOME_DEFECTS = Words("DEFECT"), Words("ONE_DEFECT"), Words("SOME_DEFECTS")
AMOUNT, NUMBER_OF, PER_PERIOD = Words("AMOUNT"), Words("NUMBER_OF"), Words("PER_PERIOD")
RUNNING, TOTAL, ALL, SUMMARY_ROW = Words("RUNNING"), Words("TOTAL"), Words("ALL"), Words("SUMMARY_ROW")
ACTUAL, RATE, STILL_OPEN = Words("ACTUAL"), Words("RATE"), Words("STILL_OPEN")
OTHER_MEASURE, OTHER_DEFECTS = Words("OTHER_MEASURE") | RATE, Words("OTHER_DEFECTS") | CLOSING
TESTS, TEST_RESULT, NOT_RUN = Words("TESTS"), Words("TEST_RESULT"), Words("NOT_RUN")
TEST_OUTCOME = Words("TEST_OUTCOME", "TEST_RESULT", "FAILED")

TIME, OTHER_TIME, CLOCK, ELAPSED = Words("TIME"), Words("OTHER_TIME"), Words("CLOCK"), Words("ELAPSED")
LENGTH, BETWEEN, FAILURE_TIME = Words("LENGTH"), Words("BETWEEN"), Words("FAILURE_TIME")
PERIOD, STAFF = Words("PERIOD"), Words("STAFF")
CALENDAR_UNITS = {
    "working day": Words("WORKDAY"),
    **{unit: Words(unit.upper()) for unit in ("week", "month", "quarter", "year", "day")},
}
TIME_UNITS = {
    **{unit: Words(f"{unit.upper()}S") for unit in ("hour", "minute", "millisecond", "second")},
    "working day": Words("WORKDAYS"),
    **{unit: Words(f"{unit.upper()}S") for unit in ("day", "week", "month", "year")},
}

DATE, STARTING, CREATED, REPORTED = Words("DATE"), Words("STARTING"), Words("CREATED"), Words("REPORTED")
LATER = Words("CHANGED") | CLOSING | DUE

ITEM, IDENTIFIER, TITLE, PROJECT = Words("ITEM"), Words("IDENTIFIER"), Words("TITLE"), Words("PROJECT")
OWN_NUMBER = Words("OWN_NUMBER")
ISSUE_TYPE, TYPE, CATEGORY, LABELS = Words("ISSUE_TYPE"), Words("TYPE"), Words("CATEGORY"), Words("LABELS")
STATE, STATE_CATEGORY, RESOLUTION = Words("STATE"), Words("STATE_CATEGORY"), Words("RESOLUTION")
SEVERITY, PRIORITY, COMPONENT = Words("SEVERITY"), Words("PRIORITY"), Words("COMPONENT")
PULL_REQUEST, ADDRESS, TEST_CASE = Words("PULL_REQUEST"), Words("ADDRESS"), Words("TEST_CASE")

DEFECT_TYPE, PLAIN_DEFECT, OTHER_TYPE = Words("DEFECT_TYPE"), Words("PLAIN_DEFECT"), Words("OTHER_TYPE")
OTHER_ISSUE_TYPE = Words("OTHER_ISSUE_TYPE") | OTHER_TYPE
BESIDE_TYPE, UNSURE_TYPE = Words("BESIDE_TYPE"), Words("UNSURE_TYPE")
DUPLICATE, BESIDE_DUPLICATE, PERHAPS = Words("DUPLICATE"), Words("BESIDE_DUPLICATE"), Words("PERHAPS")
REJECTED, REMEDY, UNFIXED = Words("REJECTED"), Words("REMEDY"), Words("UNFIXED", "REJECTED")
FAILED, LEFT_IN = Words("FAILED"), Words("LEFT_IN", "FAILED") | UNFIXED
NOT_A_DEFECT, UNTESTED = Words("NOT_A_DEFECT", "REJECTED"), Words("UNTESTED")
DONE, REOPENED, LINK = Words("DONE"), Words("REOPENED"), Words("LINK")
CLOSED_STATE = Words("CLOSED_STATE") | DONE | DUPLICATE | NOT_A_DEFECT | UNFIXED
OPEN_STATE, RETEST = Words("OPEN_STATE"), Words("RETEST", "UNTESTED")
PASSED = Words("PASSED")
FINISHED, BESIDE_FINISHED = CLOSED_STATE | PASSED, Words("BESIDE_FINISHED", "AND")
YES, NO, AND = Words("YES"), Words("NO"), Words("AND")
SERIOUS, ORDINARY = Words("SERIOUS"), Words("ORDINARY", "LESSER")
LEVEL = Words("SERIOUS", "LESSER", "NUMBERED_LEVEL")
BLOCKING, HIGH, LOW, LOWEST = Words("BLOCKING"), Words("HIGH"), Words("LOW"), Words("LOWEST")
WORST, MILDEST = Words("WORST", "SERIOUS", "HIGH"), Words("MILDEST", "LOW", "LOWEST")
OWNER, NAME, PERSON = Words("OWNER"), Words("NAME"), Words("PERSON", "OWNER")
PREVIEW = Words("PREVIEW")
VERSION, FOUND_IN, MILESTONE = Words("VERSION"), Words("FOUND_IN"), Words("MILESTONE")
