"""Functions that show a log's trend without fitting a model."""

from typing import Annotated

from bugcurve.evaluation.change import likeliest_change
from bugcurve.evaluation.trend import laplace_factor, laplace_factors, running_averages
from bugcurve.functions.examples import TWELVE_HOURS, Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog
from bugcurve.worksheet.fit_cells import blank_if_missing
from bugcurve.worksheet.log_cells import LOG

_NEW_TEST_TEAM = Sample(
    "new_test_team",
    [("period end", "failures"), *enumerate((9, 11, 10, 12, 8, 10, 41, 38, 42, 39, 40, 40), 1)],
)


@declare(Topic.LOGS, Shape.VALUE, Example((TWELVE_HOURS,), -6.4765))
def TREND_LAPLACE(log: Annotated[FailureLog, LOG, "The failure log."]) -> float:
    """The Laplace trend factor. Below −1.645 the failure rate is falling; above 1.645 it is rising."""
    return laplace_factor(log)


@declare(Topic.LOGS, Shape.TABLE, Example((TWELVE_HOURS,), 21.5, at=(3, 3)))
def TREND_TABLE(log: Annotated[FailureLog, LOG, "The failure log."]) -> list[tuple[object, ...]]:
    """The Laplace factor and the running average as they stood at each row of the log.

    The columns are `time`, `laplace`, `running_average` and `failure_rate`. The running average is the
    failures per unit of time so far for counts, and the mean time between failures so far for failure
    times. `failure_rate` is always the former. A cell is empty where there is no value yet.
    """
    columns = map(blank_if_missing, (log.times, laplace_factors(log), *running_averages(log)))
    return [("time", "laplace", "running_average", "failure_rate"), *zip(*columns, strict=True)]


@declare(Topic.LOGS, Shape.BLOCK, Example((_NEW_TEST_TEAM,), 4, at=(4, 2)))
def TREND_CHANGE(log: Annotated[FailureLog, LOG, "The failure log."]) -> dict[str, object]:
    """The likeliest abrupt jump in the failure rate, as when the way of testing changes.

    The rows are `time`, `rate_before`, `rate_after`, `ratio`, `p_value` and `message`. Smooth growth is not
    a jump. The p-value allows for the search over times, and for failures that come in clusters; below
    0.05 the jump is probably real.
    """
    change = likeliest_change(log)
    labels = ("time", "rate_before", "rate_after", "ratio", "p_value", "message")
    return {label: getattr(change, label) for label in labels}
