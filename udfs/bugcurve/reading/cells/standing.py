"""What a team's own word for a state, a resolution or a severity means. None is a word that is not known."""

import re
from functools import lru_cache

from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.vocabulary import UNSPACED, phrase_of

_NUMBERS = re.compile(r"\b\d+\b|#")
_RANK = re.compile(r"(?:(?:p|s|sev|level|class) )?(\d)(?: .*)?|([sa-e])")
_LIST_MARKS = re.compile(r"[,;|]")
_REFERENCE = re.compile(r"\b[A-Za-z]+-\d+\b|https?://\S+")
_AFTER_A_VERDICT = re.compile(r"\s[-–—]\s|[.,;:(]")
_LONGEST_UNSPACED = 8


def _without_numbers(text: str) -> str:
    return " ".join(_NUMBERS.sub(" ", phrase_of(text)).split())


@lru_cache(maxsize=4096)
def state_of(text: str) -> bool | None:
    """Say whether a state is a closed one. "Fixed, awaiting retest" is open, and "In fix" is not known."""
    phrase = _without_numbers(text)
    says_closed = words.CLOSED.starts(phrase) and words.DONE.starts(phrase)
    if words.REJECTED.within(phrase) and words.REMEDY.within(phrase) and not says_closed:
        return False
    if words.CLOSED_STATE.match_whole(phrase, words.CLOSING, words.ITEM, words.AND) or is_duplicate(text):
        return True
    if words.OPEN_STATE.within(phrase):
        # "Closed - deferred" has left the tracker's backlog, whatever the reason.
        return says_closed and _AFTER_A_VERDICT.search(text) is not None
    return True if says_closed else None


@lru_cache(maxsize=4096)
def is_finished(text: str) -> bool:
    """Whether the whole of a state or a resolution says that no defect is left: "Fixed", or "Not a bug"."""
    phrase = _without_numbers(text)
    if is_duplicate(text):
        return not words.PERHAPS.within(phrase)
    return not words.UNFIXED.within(phrase) and words.FINISHED.match_whole(
        phrase, words.CLOSING, words.ITEM, words.BESIDE_FINISHED
    )


def _level(text: str) -> str:
    return (words.SEVERITY | words.PRIORITY).removed_from(phrase_of(text))


@lru_cache(maxsize=4096)
def seriousness_of(text: str) -> bool | None:
    """Whether a severity or priority is serious. On a numbered scale 0 and 1 are, unless as in 1-Low."""
    phrase = _level(text)
    if words.SERIOUS.within(phrase):
        return not phrase.startswith(("non ", "not "))
    if rank := _RANK.fullmatch(phrase):
        is_mild = words.ORDINARY.match_whole(_without_numbers(phrase)) and not words.HIGH.within(phrase)
        return (rank[1] or rank[2]) in "01sa" and not is_mild
    return False if words.ORDINARY.within(phrase) else None


@lru_cache(maxsize=4096)
def is_level(text: str) -> bool:
    """Whether the whole of a text is a level of severity, such as "P2", "3 - Medium" or "Not critical"."""
    phrase = re.sub("^(non|not) ", "", _level(text))
    rest = _without_numbers(re.sub(r"^(p|s|sev|level|class) (?=\d)", "", phrase))
    is_rank = len(rest) <= 1 and _RANK.fullmatch(phrase) is not None
    return is_rank or (words.SERIOUS | words.ORDINARY).match_whole(rest)


def gravity(text: str) -> tuple[int, str]:
    """A key that sorts severities, the gravest first."""
    phrase, is_serious = _level(text), seriousness_of(text)
    if is_serious is not False:
        return 2 if is_serious is None else 0 if words.BLOCKING.within(phrase) else 1, phrase
    steps = ((3, words.HIGH), (6, words.LOWEST), (5, words.LOW))
    return next((step for step, names in steps if names.within(phrase)), 4), phrase


@lru_cache(maxsize=4096)
def ranking_label(labels: str) -> str:
    """Return the gravest label such as "P1" or "priority: high" in a list of labels, or nothing."""

    def ranks(phrase: str) -> bool:
        scale = words.SEVERITY | words.PRIORITY
        return words.LEVEL.match_whole(phrase, scale) or (
            scale.within(phrase) and seriousness_of(phrase) is not None
        )

    found = [label.strip() for label in _LIST_MARKS.split(labels) if ranks(phrase_of(label))]
    return max(found, key=lambda label: bool(seriousness_of(label)), default="")


@lru_cache(maxsize=4096)
def is_duplicate(text: str) -> bool:
    """Match "Closed as duplicate" and "Duplicate of AB-12", but not "Removed the duplicate print call"."""
    if not words.DUPLICATE.within(phrase_of(text)) or "not" in phrase_of(text).split():
        return False
    if UNSPACED.search(text):
        return len(_REFERENCE.sub("", text)) <= _LONGEST_UNSPACED
    verdicts = _AFTER_A_VERDICT.split(_REFERENCE.sub(" ", text))[:2]
    beside = (
        words.CLOSED,
        words.NOT_A_DEFECT,
        words.BESIDE_DUPLICATE,
        words.ITEM,
        words.IDENTIFIER,
        words.STATE,
    )
    return any(words.DUPLICATE.match_whole(_NUMBERS.sub(" ", phrase_of(part)), *beside) for part in verdicts)
