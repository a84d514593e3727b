"""When the failure intensity will meet a target, and whether it already has."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from bugcurve.errors import InputError, NoEstimateError
from bugcurve.forecast import messages
from bugcurve.forecast.constants import EDITION
from bugcurve.forecast.failures import tails
from bugcurve.forecast.scenarios import FEWEST_FAILURES, REACH, outlook
from bugcurve.forecast.trend import Trend
from bugcurve.forecast.usual_effort import UsualEffort, at_usual_effort
from bugcurve.log import FailureLog, Floats
from bugcurve.words import exact

_USUAL_CONFIDENCE = 0.9
# With odds below these, the target is plainly not met.
_LONG_ODDS = 0.1
# Every forecaster lags behind a rising rate, so such a log must beat its target by this factor.
RISING_MARGIN = 2
# A deadline that was calculated in a sheet may miss the time it stands for by a rounding error.
_ROUNDING = 1e-12


class Verdict(StrEnum):
    RELEASE = "release"
    KEEP_TESTING = "keep_testing"
    CANNOT_TELL = "cannot_tell"


class Situation(StrEnum):
    """What lies behind the verdict. Only TOO_LITTLE_DATA is a lack of an answer."""

    MET = "met"
    ON_THE_WAY = "on_the_way"
    NOT_FALLING = "not_falling"
    NEAR_TARGET = "near_target"
    TESTING_FADED = "testing_faded"
    TOO_LITTLE_DATA = "too_little_data"


@dataclass(frozen=True, kw_only=True)
class ReleaseForecast:
    """Times are total test times. None is a figure that cannot be given.

    The fields are the rows of RELEASE_FORECAST, in order.
    """

    earliest: float | None = None
    likely: float | None = None
    latest: float | None = None
    message: str
    verdict: Verdict
    odds_now: float | None = None
    intensity: float | None = None
    intensity_low: float | None = None
    intensity_high: float | None = None
    horizon: float | None = None
    odds_by_horizon: float | None = None
    situation: Situation
    trend: Trend | None = None
    edition: int = EDITION
    usual_effort: float | None = None
    recent_effort: float | None = None
    per_effort: float | None = None


def forecast_release(
    log: FailureLog,
    target_intensity: float | None,
    confidence: float = _USUAL_CONFIDENCE,
    efforts: Floats | None = None,
) -> ReleaseForecast:
    """Forecast when the target is first met, with a central interval at `confidence`.

    With `efforts`, a release must also be earned at the usual effort, which further testing is then taken to
    have. Without a target, nothing is ever met, and the present rate and its trend are still given.
    """
    by_calendar = _forecast(log, target_intensity, confidence)
    if efforts is None:
        return by_calendar
    effort = at_usual_effort(log, efforts)
    by_effort = _forecast(effort.log, target_intensity, confidence)
    per_effort = by_effort.intensity and by_effort.intensity / effort.usual
    result = by_calendar
    if _effort_decides(effort, by_calendar.verdict is Verdict.RELEASE, by_effort.verdict is Verdict.RELEASE):
        idle = log.end_time - effort.log.end_time
        times = {name: getattr(by_effort, name) for name in ("earliest", "likely", "latest", "horizon")}
        result = replace(by_effort, **{name: time and time + idle for name, time in times.items()})
        if target_intensity and effort.has_faded and log.failures >= FEWEST_FAILURES:
            message = messages.faded(effort.recent / effort.usual, by_effort.intensity, target_intensity)
            result = replace(result, message=message, situation=Situation.TESTING_FADED)
    return replace(result, usual_effort=effort.usual, recent_effort=effort.recent, per_effort=per_effort)


def deciding_log(
    log: FailureLog, target_intensity: float | None, confidence: float, efforts: Floats | None
) -> FailureLog:
    """Return the log, or the one at the usual effort if the verdict rests on that."""
    if efforts is None:
        return log
    effort = at_usual_effort(log, efforts)
    is_met = [
        _forecast(each, target_intensity, confidence).verdict is Verdict.RELEASE for each in (log, effort.log)
    ]
    return effort.log if _effort_decides(effort, *is_met) else log


def _effort_decides(effort: UsualEffort, is_met_by_calendar: bool, is_met_by_effort: bool) -> bool:
    return not is_met_by_effort and (is_met_by_calendar or effort.has_faded)


def _forecast(log: FailureLog, target_intensity: float | None, confidence: float) -> ReleaseForecast:
    levels = tails(confidence)
    try:
        met_at = _times_met(log, target_intensity)
    except NoEstimateError as too_little:
        return ReleaseForecast(
            message=str(too_little), verdict=Verdict.CANNOT_TELL, situation=Situation.TOO_LITTLE_DATA
        )
    end, view = log.end_time, outlook(log)
    falling = view.trend is Trend.FALLING
    odds_now, odds_by_horizon = _odds(met_at, end), _odds(met_at, REACH * end)
    quantiles = np.quantile(met_at, levels, method="inverted_cdf").tolist()

    if _is_met(log, target_intensity, confidence):
        verdict, last_date = Verdict.RELEASE, REACH * end if falling else end
        situation, message = Situation.MET, messages.met(odds_now, view.trend)
    elif falling:
        verdict, last_date = Verdict.KEEP_TESTING, REACH * end
        situation = Situation.ON_THE_WAY
        message = messages.on_the_way(odds_now, odds_by_horizon, [time / end for time in quantiles])
    else:
        verdict, last_date = Verdict.CANNOT_TELL, -math.inf
        situation = Situation.NOT_FALLING if odds_now < _LONG_ODDS else Situation.NEAR_TARGET
        say = messages.not_falling if situation is Situation.NOT_FALLING else messages.no_growth
        message = say(odds_now, view.trend)

    earliest, likely, latest = (time if time <= last_date else None for time in quantiles)
    low, intensity, high = (np.quantile(view.scenarios.rate, levels, method="inverted_cdf") / end).tolist()
    return ReleaseForecast(
        earliest=earliest,
        likely=likely,
        latest=latest,
        message=message,
        verdict=verdict,
        odds_now=odds_now,
        intensity=intensity,
        intensity_low=low,
        intensity_high=high,
        horizon=REACH * end,
        odds_by_horizon=odds_by_horizon if falling else None,
        situation=situation,
        trend=view.trend,
    )


def release_odds(
    log: FailureLog, target_intensity: float, deadline: float, efforts: Floats | None = None
) -> float:
    """The probability that the target is met by the total test time `deadline`.

    Testing beyond the horizon earns no credit, and nor does any further testing without growth. There
    the odds are a floor, which is given only if it is high enough to be of use.
    """
    end = log.end_time
    if not deadline >= end * (1 - _ROUNDING):
        raise InputError(
            f"deadline: {exact(deadline)} is before the end of the log, {exact(end)}. "
            "Enter a total test time: the testing done so far, plus the time that is left."
        )
    log = deciding_log(log, target_intensity, _USUAL_CONFIDENCE, efforts)
    end, deadline = log.end_time, deadline + (log.end_time - end)
    met_at, trend = _times_met(log, target_intensity), outlook(log).trend
    last_date = REACH * end if trend is Trend.FALLING else end
    odds = _odds(met_at, min(max(deadline, end), last_date))
    if deadline > last_date * (1 + _ROUNDING):
        if trend is not Trend.FALLING and not _is_met(log, target_intensity, _USUAL_CONFIDENCE):
            raise NoEstimateError(messages.no_growth(odds, trend))
        if odds < 0.5:
            raise NoEstimateError(messages.distant_deadline(odds))
    return odds


def _is_met(log: FailureLog, target_intensity: float | None, confidence: float) -> bool:
    if target_intensity and outlook(log).trend is Trend.RISING:
        target_intensity /= RISING_MARGIN
    # A confidence below a half must not release a product that probably misses its target.
    return _odds(_times_met(log, target_intensity), log.end_time) >= max(confidence, 0.5)


def _times_met(log: FailureLog, target_intensity: float | None) -> Floats:
    if target_intensity is None:
        return np.full_like(outlook(log).scenarios.rate, np.inf)
    if not target_intensity > 0:
        raise InputError(
            f"target_intensity: {exact(target_intensity)} is out of range. Enter a rate above 0."
        )
    waits = outlook(log).scenarios.waits(target_intensity * log.end_time)
    with np.errstate(over="ignore"):
        return log.end_time * (1 + waits)


def _odds(met_at: Floats, time: float) -> float:
    return float(np.mean(met_at <= time * (1 + _ROUNDING)))
