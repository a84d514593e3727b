"""Functions that turn a fit into a release decision."""

from typing import Annotated

from bugcurve import decisions
from bugcurve.decisions import StopRule
from bugcurve.functions.examples import TWELVE_HOUR_FIT, Example, ExampleCall
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.worksheet.fit_cells import AnyFit, check_begun, end_of_log
from bugcurve.worksheet.kinds import NON_NEGATIVE, POSITIVE, option

_CRITERION = option({criterion.value: criterion for criterion in StopRule})


@declare(Topic.DECISIONS, Shape.VALUE, Example((TWELVE_HOUR_FIT, 1), 15.574))
def STOP_TIME(
    fit: AnyFit,
    target: Annotated[float, POSITIVE, "The value that the criterion must reach."],
    criterion: Annotated[
        StopRule, _CRITERION, "What the target measures. By default, intensity."
    ] = StopRule.INTENSITY,
    mission: Annotated[float | None, POSITIVE, "For reliability: how long a run must last."] = None,
) -> float:
    """The total test time from which the target holds for good.

    It is counted from the start of the log, so subtract the time already tested. It is after the peak of
    an S-shaped curve, or 0 if the target holds even at the peak.

    | Criterion | The target is |
    |---|---|
    | `intensity` | The most failures per unit of time |
    | `remaining` | The most faults left |
    | `fraction_found` | The least share of all faults found, such as 0.95 |
    | `mttf` | The least mean time to failure |
    | `reliability` | The least probability of no failure during `mission` |
    """
    return decisions.stop_time(fit, target, criterion, mission)


@declare(
    Topic.DECISIONS,
    Shape.VALUE,
    Example((ExampleCall("MUSA_MODEL", "exponential", 25, 1200), 5, 0.001), 408.825),
)
def EXTRA_TEST_TIME(
    fit: AnyFit,
    current_intensity: Annotated[float, POSITIVE, "The failures per unit of time now."],
    target_intensity: Annotated[float, POSITIVE, "The failures per unit of time to reach."],
) -> float:
    """The test time for the failure intensity to fall from one value to another. 0 if it is there already."""
    return decisions.extra_test_time(fit, current_intensity, target_intensity)


@declare(Topic.DECISIONS, Shape.VALUE, Example((TWELVE_HOUR_FIT, 5), 3.34657))
def TIME_TO_FAILURES(
    fit: AnyFit,
    count: Annotated[float, NON_NEGATIVE, "How many more failures."],
    t: Annotated[
        float | None, NON_NEGATIVE, "The time to count from. By default, the end of the log."
    ] = None,
) -> float:
    """The further test time in which this many more failures are expected."""
    start = end_of_log(fit) if t is None else t
    check_begun(fit, start)
    return decisions.time_to_failures(fit, count, start)


@declare(Topic.DECISIONS, Shape.VALUE, Example((TWELVE_HOUR_FIT, 100, 1100, 500), 19.0178))
def COST_OPTIMAL_TIME(
    fit: AnyFit,
    test_fix_cost: Annotated[float, NON_NEGATIVE, "The cost of fixing a fault found in testing."],
    field_fix_cost: Annotated[float, NON_NEGATIVE, "The cost of fixing a fault found after release."],
    time_cost: Annotated[float, NON_NEGATIVE, "The cost of one unit of test time."],
    life: Annotated[
        float | None,
        POSITIVE,
        "The product's life in test time, from the start of testing. By default it has no end, "
        "which needs a fit with a finite total.",
    ] = None,
) -> float:
    """The total test time at which release is cheapest. 0 if testing never pays for itself."""
    return decisions.cost_optimal_time(fit, test_fix_cost, field_fix_cost, time_cost, life)
