"""Finding a sudden quiet at the end of a log, as when a holiday began or testing stopped."""

import numpy as np
from scipy.special import chdtrc, pdtr

from bugcurve.days import day_words
from bugcurve.guesses import Effect, Guess, digest
from bugcurve.log import FailureLog, LogKind
from bugcurve.reshape import regroup
from bugcurve.review.project import Project
from bugcurve.words import about, counted, exact, unit_key

_MOST_PERIODS, _FEWEST_BEFORE, _FEWEST_WEEKS = 40, 3, 6
# A quiet has at most this share of the finds expected, and chance gives so few less often than this.
_SHARE, _CHANCE = 1 / 5, 0.01
# Before it, the rate was at least this share of the log's mean, and its last two periods that share of it.
_LEVEL, _LAST = 0.75, 0.6
# Finds stopped dead if there were none where this many were due within two periods.
_DUE = 10
_UNITS_OF_EFFORT = ("hour", "minute", "second", "test")


def quiet_guesses(project: Project) -> list[Guess]:
    """Return the guess that testing went on through a sudden quiet, unless the log itself records effort."""
    log, is_effort = project.used, unit_key(project.unit).endswith(_UNITS_OF_EFFORT)
    if is_effort or project.efforts is not None or log.kind is LogKind.TIMES:
        return []
    # Days are counted in weeks, so that weekends do not make steady testing look uneven.
    weeks = round(log.end_time / project.pace) if project.pace else 0
    periods = min(weeks, _MOST_PERIODS) if weeks >= _FEWEST_WEEKS else _MOST_PERIODS
    if not (quiet := sudden_quiet(regroup(log, periods))):
        return []
    start, found, expected = quiet
    time = project.ignored_time + start
    since = f"{project.unit} {exact(round(time, 2))}"
    if project.day and project.pace:
        since = day_words(project.day - round(7 * (project.now - time) / project.pace))
    fact = (
        f"Finds fell suddenly after {since}: {counted(found, 'defect')} since, where about {about(expected)} "
        "were to be expected."
    )
    claim = f"testing went on as before, to {day_words(project.day) if project.day else 'the end of the log'}"
    return [Guess("quiet", Effect.DROP_QUIET, fact, claim, digest([round(project.now, 3)]), time=time)]


def sudden_quiet(log: FailureLog) -> tuple[float, float, float] | None:
    """Return when the plainest quiet began, the finds since, and those that the rate before it would give."""
    lengths, quiets = log.times - log.starts, []
    for first in range(_FEWEST_BEFORE, log.rows):
        found, length = float(log.counts[first:].sum()), float(lengths[first:].sum())
        is_recent = 3 * length <= log.end_time
        rate = _steady_rate(log, first) if is_recent or not found else 0.0
        if not rate and is_recent and not found:
            lately = float(min(log.counts[first - 2 : first] / lengths[first - 2 : first]))
            rate = lately if lately * lengths[first : first + 2].sum() >= _DUE else 0.0
        is_sudden = 3 * log.counts[first] <= rate * lengths[first] and found <= _SHARE * rate * length
        if is_sudden and (chance := pdtr(found, rate * length)) < _CHANCE:
            quiets.append((chance, float(log.starts[first]), found, rate * length))
    return min(quiets)[1:] if quiets else None


def _steady_rate(log: FailureLog, end: int) -> float:
    """Return the rate in the periods before `end` if it was steady and had not declined, and otherwise 0."""
    before = slice(max(end - max(_FEWEST_BEFORE + 1, log.rows // 4), 0), end)
    counts, lengths = log.counts[before], (log.times - log.starts)[before]
    if not counts.all():
        return 0.0
    rate = float(counts.sum() / lengths.sum())
    expected = rate * lengths
    is_even = chdtrc(len(counts) - 1, np.sum((counts - expected) ** 2 / expected)) > _CHANCE
    is_level = rate >= _LEVEL * log.counts[:end].sum() / log.starts[end]
    return rate if is_even and is_level and counts[-2:].sum() >= _LAST * expected[-2:].sum() else 0.0
