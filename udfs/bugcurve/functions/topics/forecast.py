"""Functions that forecast failures and the release time."""

from dataclasses import asdict
from typing import Annotated

from bugcurve.forecast import forecast_failures, forecast_release, release_odds
from bugcurve.functions.examples import TWELVE_HOURS, Example
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog, Floats
from bugcurve.worksheet.kinds import FROM_ZERO, NON_NEGATIVE, POSITIVE, PROBABILITY, numbers
from bugcurve.worksheet.log_cells import LOG, LOG_WITH_EFFORT, refuse_date
from bugcurve.worksheet.skipped import unless_zero
from bugcurve.worksheet.table_cells import NumberColumn, series

_Log = Annotated[FailureLog, LOG, "The failure log, with at least 10 failures and 4 rows."]
_LogWithEffort = Annotated[
    tuple[FailureLog, Floats | None],
    LOG_WITH_EFFORT,
    "The failure log, with at least 10 failures and 4 rows. A headed column of effort in it is used too.",
]
_Efforts = Annotated[
    NumberColumn | None, unless_zero(series(FROM_ZERO)), "The tests run, or the hours tested, in each period."
]
_Target = Annotated[float, POSITIVE, "The failure rate to reach, in failures per unit of the log's time."]
_Confidence = Annotated[float, PROBABILITY, "How often the range should hold the truth. 0.9 if omitted."]


@declare(Topic.FORECAST, Shape.TABLE, Example((TWELVE_HOURS, 16), 118, at=(2, 2), tolerance=0.01))
def SRGM_FORECAST(
    log: _Log,
    times: Annotated[Floats, numbers(FROM_ZERO), "One total test time, or a row or column of them."],
    confidence: _Confidence = 0.9,
) -> list[tuple[object, ...]]:
    """The failures that will have been found by each time, with a range that allows for model error.

    The columns are `time`, `forecast` (the median), `lower` and `upper`. Within the log they give the
    failures seen. The ranges were checked on real logs up to 5 times the test time so far, and no further.
    """
    found = forecast_failures(log, times, confidence)
    rows = zip(times, found.forecast, found.lower, found.upper, strict=True)
    return [("time", "forecast", "lower", "upper"), *rows]


@declare(Topic.FORECAST, Shape.BLOCK, Example((TWELVE_HOURS, 1), "keep_testing", at=(5, 2)))
def RELEASE_FORECAST(
    log: _LogWithEffort, target_intensity: _Target, confidence: _Confidence = 0.9, efforts: _Efforts = None
) -> dict[str, object]:
    """The total test time at which the failure rate will meet a target, and whether to release now.

    The rows are `earliest`, `likely`, `latest`, `message`, `verdict` (`release`, `keep_testing` or
    `cannot_tell`), `odds_now` (that the target is met already), `intensity` (the present failure rate),
    `intensity_low`, `intensity_high`, `horizon` (the furthest time that can be given) and
    `odds_by_horizon`. A figure that cannot be given is #N/A. Short of `release`, `message` says why.

    Then come `situation` (`met`, `on_the_way`, `not_falling`, `near_target`, `testing_faded` or
    `too_little_data`), `trend`, the method's `edition`, and with effort `usual_effort` and `recent_effort`
    (both per unit of time) and `per_effort` (failures per unit of effort). With effort, the target must be
    met at the usual effort too.
    """
    return asdict(
        forecast_release(log[0], target_intensity, confidence, efforts.unbroken() if efforts else log[1])
    )


@declare(Topic.FORECAST, Shape.VALUE, Example((TWELVE_HOURS, 1, 40), 0.39, tolerance=0.02))
def RELEASE_ODDS(
    log: _LogWithEffort,
    target_intensity: _Target,
    deadline: Annotated[float, NON_NEGATIVE, "A total test time, no earlier than the end of the log."],
    efforts: _Efforts = None,
) -> float:
    """The probability that the failure rate meets a target by a deadline.

    It is a half at RELEASE_FORECAST's `likely` time. Testing beyond `horizon` earns no credit: a later
    deadline gets the odds at the horizon, or #N/A if they are under a half. Without growth, a future
    deadline gets the present odds if they are 0.9 or more, and otherwise #N/A.
    """
    refuse_date(deadline, log[0], "deadline")
    return release_odds(log[0], target_intensity, deadline, efforts.unbroken() if efforts else log[1])
