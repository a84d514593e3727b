"""Which way a numbered scale of severities runs, as far as its heading says."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.standing import seriousness_of
from bugcurve.reading.cells.vocabulary import phrase_of

_NUMBER = re.compile(r"(\d{1,3})")
_RANGE = re.compile(r"\d+\s*(?:[-–…]|\.\.|to)\s*\d+")


class Scale(NamedTuple):
    """The scale of one column. It `rises` if the highest number is the worst, which is None if not stated."""

    rises: bool | None
    top: int

    def seriousness_of(self, text: str) -> bool | None:
        """Say whether a value is serious. On a rising scale, the numbers in the top fifth are."""
        if self.rises and is_bare_number(text):
            return 5 * int(text) > 4 * self.top
        return seriousness_of(text)


def is_bare_number(text: str) -> bool:
    return text.isdecimal() and len(text) <= 3


def scale_of(heading: str, values: Iterable[str]) -> Scale:
    """Read a legend such as "5 = worst", "low = 1", "1 low, 5 high" or "higher is worse"."""
    stated = [int(number) for number in _NUMBER.findall(heading)]
    top = max((*stated, *(int(text) for text in values if is_bare_number(text))), default=0)
    legend = _RANGE.sub(" ", heading)
    # The words stand between the numbers, and each number has its words on the same side.
    parts = _NUMBER.split(legend if _NUMBER.search(legend) else heading)
    ends, numbers = [_is_worst(part) for part in parts[::2]], map(int, parts[1::2])
    if len(parts) == 1:
        return Scale(_by_comparison(phrase_of(heading)), top)
    votes = {
        is_worst == (number > 1)
        for number, is_worst in zip(numbers, ends[:-1] if ends[-1] is None else ends[1:], strict=True)
        if is_worst is not None
    }
    return Scale(votes.pop() if len(votes) == 1 else None, top)


def _is_worst(text: str) -> bool | None:
    """Say which end of a scale some words name. "Least severe" names the mild one."""
    phrase = (words.SEVERITY | words.PRIORITY).removed_from(phrase_of(text))
    return False if words.MILDEST.within(phrase) else True if words.WORST.within(phrase) else None


def _by_comparison(phrase: str) -> bool | None:
    ends = [end for end in map(_is_worst, phrase.split()) if end is not None]
    return ends[0] == ends[1] if len(ends) > 1 else None
