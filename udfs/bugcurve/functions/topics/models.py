"""Functions that fit a growth model and read its curve."""

from collections.abc import Callable
from typing import Annotated

import numpy as np

from bugcurve.errors import InputError, NoEstimateError
from bugcurve.evaluation.compare import best_model
from bugcurve.fitting.bounds import Interval, profile_bounds
from bugcurve.fitting.estimate import Method
from bugcurve.fitting.fitter import fit_model, known_fit
from bugcurve.fitting.result import Fit, Status
from bugcurve.fitting.schneidewind import fit_schneidewind
from bugcurve.functions.examples import TWELVE_HOUR_FIT, TWELVE_HOURS, Example, ExampleCall
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog, Floats
from bugcurve.models import BY_NAME
from bugcurve.models.base import Model
from bugcurve.models.curve import Curve
from bugcurve.models.exponential import EXPONENTIAL
from bugcurve.models.logarithmic import LOGARITHMIC
from bugcurve.words import choose, word_key
from bugcurve.worksheet.cells import NOT_AVAILABLE, is_error
from bugcurve.worksheet.fit_cells import (
    METHOD,
    MODEL,
    MODEL_OR_BEST,
    AnyFit,
    check_begun,
    end_of_log,
    fit_block,
)
from bugcurve.worksheet.kinds import (
    BLOCK,
    NON_NEGATIVE,
    NUMBER,
    POSITIVE,
    PROBABILITY,
    TEXT,
    TIMES,
    Block,
    Times,
    option,
    whole_number,
)
from bugcurve.worksheet.log_cells import LOG

_MUSA_MODEL = option({name: model for name, model in BY_NAME.items() if model in (EXPONENTIAL, LOGARITHMIC)})
AtTime = Annotated[Times, TIMES, "The total test time."]
AtTimeOrEnd = Annotated[Times | None, TIMES, "The total test time. By default, the end of the log."]


@declare(Topic.MODELS, Shape.BLOCK, Example((TWELVE_HOURS,), 114.2010, at=(5, 2)))
def SRGM_FIT(
    log: Annotated[FailureLog, LOG, "The failure log."],
    model: Annotated[
        Model | None,
        MODEL_OR_BEST,
        "The growth model. By default, exponential. best is SRGM_COMPARE's first.",
    ] = EXPONENTIAL,
    method: Annotated[Method, METHOD, "How to fit it. By default, mle (maximum likelihood)."] = Method.MLE,
) -> dict[str, object]:
    """Fit a reliability growth model to a failure log. Read status and message before the numbers.

    The rows are `model`, `method`, `status`, `message`, `b0`, `b1`, `b2`, `total`, `failures`, `end_time`,
    `log_likelihood`, `aic`, `bic`, `limit_model`, `limit_b0`, `limit_b1`, `start`, `form`, `offset_time` and
    `offset_failures`. A row that does not apply is empty, and a quantity that does not exist is `#N/A`.
    See [statuses](using-functions.md#fits), and [Methods](../auditor/methods.md) for each parameter.
    """
    return fit_block(fit_model(log, model or best_model(log, method), method))


@declare(Topic.MODELS, Shape.BLOCK, Example((TWELVE_HOURS, 1), 114.2010, at=(5, 2)))
def SCHNEIDEWIND_FIT(
    log: Annotated[FailureLog, LOG, "Failure counts in equal periods."],
    form: Annotated[
        int,
        whole_number(1, 3),
        "1 uses all periods; 2 (the default) ignores those before start; 3 merges them.",
    ] = 2,
    start: Annotated[
        int | None, whole_number(1), "The first period to use in full. By default, the one that fits best."
    ] = None,
) -> dict[str, object]:
    """Fit Schneidewind's model, which lets recent periods count for more than old ones.

    The rows are those of SRGM_FIT. Schneidewind's α is `b0`·`b1` and his β is `b1`, per unit of the log's
    time. In form 2 the curve begins at `offset_time`, from `offset_failures`. Times still count from the
    start of the log.
    """
    return fit_block(fit_schneidewind(log, form, start))


@declare(Topic.MODELS, Shape.BLOCK, Example(("exponential", 250, 0.00112), 250, at=(8, 2)))
def SRGM_MODEL(
    model: Annotated[Model, MODEL, "The growth model."],
    b0: Annotated[float, NUMBER, "The first parameter. For most models, the total number of faults."],
    b1: Annotated[float, NUMBER, "The second parameter, in your time unit."],
    b2: Annotated[float | None, NUMBER, "The third parameter, for models that have one."] = None,
) -> dict[str, object]:
    """A fit made from parameters that you already know.

    It has no log, so its `end_time` is 0. [Methods](../auditor/methods.md) defines the parameters.
    """
    return fit_block(known_fit(Curve(model, (b0, b1) if b2 is None else (b0, b1, b2))))


@declare(Topic.MODELS, Shape.BLOCK, Example(("logarithmic", 9, 0.0075), 0.0675, at=(6, 2)))
def MUSA_MODEL(
    model: Annotated[Model, _MUSA_MODEL, "Musa's basic (exponential) or logarithmic model."],
    initial_intensity: Annotated[float, POSITIVE, "λ0, the failure intensity at the start of testing."],
    total_or_decay: Annotated[
        float, POSITIVE, "For exponential, the total failures ν0. For logarithmic, the decay per failure θ."
    ],
) -> dict[str, object]:
    """A fit made from Musa's parameters."""
    b0 = total_or_decay if model is EXPONENTIAL else 1 / total_or_decay
    return fit_block(known_fit(Curve(model, (b0, initial_intensity / b0))))


@declare(Topic.MODELS, Shape.VALUE, Example((TWELVE_HOUR_FIT, "b1"), 0.201290))
def SRGM_VALUE(
    block: Annotated[Block, BLOCK, "A fit, or any other block of labels and values."],
    label: Annotated[str, TEXT, "The label of the value that you want."],
) -> object:
    """One value from a block, by its label."""
    value = choose(label, block.cells, "label")
    if value == NOT_AVAILABLE:
        message = block.get("message")
        reason = message if isinstance(message, str) else "The model or the data do not define it."
        if word_key(label) == "total" and block.get("status") == Status.OK:
            reason = "This model has no finite total. Choose one that has, such as exponential."
        raise NoEstimateError(f"label: this block has no value for {label}. {reason}")
    if is_error(value):
        raise InputError(f"block, {label}: the cell holds the error {value}. Mend that cell first.")
    return "" if value is None else value


def _bounds_row(interval: Interval) -> tuple[object, ...]:
    sides = {"lower": interval.lower, "upper": interval.upper}
    missing = " or ".join(side for side, bound in sides.items() if bound is None)
    note = f"These data set no {missing} bound: the model fits well enough at its edge." if missing else ""
    return (
        interval.parameter,
        interval.estimate,
        *("open" if bound is None else bound for bound in sides.values()),
        note,
    )


@declare(Topic.MODELS, Shape.TABLE, Example((TWELVE_HOURS,), 114.2010, at=(2, 2)))
def SRGM_BOUNDS(
    log: Annotated[FailureLog, LOG, "The failure log."],
    model: Annotated[Model | None, MODEL_OR_BEST, "The growth model. By default, exponential."] = EXPONENTIAL,
    confidence: Annotated[float, PROBABILITY, "The two-sided confidence. By default, 0.9."] = 0.9,
) -> list[tuple[object, ...]]:
    """Profile-likelihood confidence bounds for each parameter of a model.

    The columns are `parameter`, `estimate`, `lower`, `upper` and `note`. A bound that the data do not set is
    the word `open`. The bounds take the model to be right; SRGM_FORECAST allows for its being wrong.
    """
    intervals = profile_bounds(log, model or best_model(log), confidence)
    return [("parameter", "estimate", "lower", "upper", "note"), *map(_bounds_row, intervals)]


def _at(fit: Fit, t: Times | None, quantity: Callable[[Floats], Floats]) -> object:
    times = t or Times(np.array([end_of_log(fit)]), [[True]])
    if times.filled == [[True]]:
        check_begun(fit, times.values[0])
    return times.shaped(quantity(times.values))


@declare(Topic.MODELS, Shape.PER_TIME, Example((TWELVE_HOUR_FIT, 12), 104))
def SRGM_MEAN(fit: AnyFit, t: AtTime) -> object:
    """The number of failures expected by time t, μ(t)."""
    return _at(fit, t, fit.mean)


@declare(Topic.MODELS, Shape.PER_TIME, Example((TWELVE_HOUR_FIT, 12), 2.05337))
def SRGM_INTENSITY(fit: AnyFit, t: AtTime) -> object:
    """The failure intensity at time t, λ(t): failures per unit of time."""
    return _at(fit, t, fit.intensity)


@declare(Topic.MODELS, Shape.PER_TIME, Example((TWELVE_HOUR_FIT,), 10.2010))
def SRGM_REMAINING(fit: AnyFit, t: AtTimeOrEnd = None) -> object:
    """The faults expected to be left at time t. #N/A for a fit with no finite total."""
    return _at(fit, t, fit.remaining)


@declare(Topic.MODELS, Shape.PER_TIME, Example((TWELVE_HOUR_FIT,), 0.487005))
def SRGM_MTTF(fit: AnyFit, t: AtTimeOrEnd = None) -> object:
    """The mean time to failure if testing stopped at time t: 1/λ(t)."""
    return _at(fit, t, lambda times: 1 / fit.intensity(times))


@declare(
    Topic.MODELS,
    Shape.PER_TIME,
    Example((ExampleCall("MUSA_MODEL", "logarithmic", 9, 0.0075), 1, 100), 0.31466),
)
def SRGM_RELIABILITY(
    fit: AnyFit,
    mission: Annotated[float, NON_NEGATIVE, "How long the software must run without failing."],
    t: AtTimeOrEnd = None,
) -> object:
    """The probability of no failure during a mission that starts at time t."""
    return _at(fit, t, lambda times: fit.reliability(mission, times))
