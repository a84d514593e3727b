"""Functions that judge growth models by their past predictions."""

import math
from typing import Annotated

import numpy as np

from bugcurve.errors import InputError, NoEstimateError
from bugcurve.evaluation.backtest import average_bias, average_error, backtest
from bugcurve.evaluation.combine import Weighting, combined_mean
from bugcurve.evaluation.compare import SIGNIFICANCE, Standing, best_model, compare
from bugcurve.evaluation.predictions import LEAST_PREDICTIONS, predictions
from bugcurve.evaluation.refits import history
from bugcurve.fitting.estimate import Method
from bugcurve.fitting.fitter import fit_model
from bugcurve.functions.examples import TWELVE_HOURS, Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog, Floats
from bugcurve.models import find_model
from bugcurve.models.base import Model
from bugcurve.models.exponential import EXPONENTIAL
from bugcurve.words import word_key
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.fit_cells import METHOD, MODEL_OR_BEST, blank_if_missing
from bugcurve.worksheet.kinds import (
    FROM_ZERO,
    POSITIVE,
    PROBABILITY,
    TIMES,
    Kind,
    Times,
    is_heading,
    numbers,
    option,
    placed_cells,
    to_text,
)
from bugcurve.worksheet.log_cells import LOG

_COMPARE_HEADER = (
    *("model", "status", "log_likelihood", "aic", "bic", "fit_test"),
    *("prequential", "bias", "bias_trend", "noise", "ae", "ab"),
    *("rank", "rank_prequential", "rank_bias", "rank_bias_trend", "rank_noise", "rank_aic"),
    *("passes", "median_error", "predictions", "refits", "note"),
)
_ESTIMATES = Sample("estimates", [(80,), (90,), (110,), (100,)])


def _read_models(grid: Grid, name: str) -> list[Model]:
    named = [
        (place, word)
        for place, cell in placed_cells(grid, name)
        if cell is not None
        for word in to_text(cell, place).replace(";", ",").split(",")
        if word.strip()
    ]
    if named and word_key(named[0][1]) in ("model", "models"):
        del named[0]
    if not named:
        raise InputError(f"{name}: no model is named. Enter names such as exponential.")
    return [find_model(word.strip(), place) for place, word in named]


def _read_weights(grid: Grid, name: str) -> Weighting | Floats:
    if len(grid) == len(grid[0]) == 1 and is_heading(grid[0][0]):
        return option({weighting.value: weighting for weighting in Weighting}).read(grid, name)
    return numbers(FROM_ZERO).read(grid, name)


_MODELS = Kind("a row or column of model names, or names with commas between them", _read_models)
_WEIGHTS = Kind("`equal`, `median`, `prequential`, or a number for each model", _read_weights)

AnyLog = Annotated[FailureLog, LOG, "The failure log."]
AnyModel = Annotated[Model | None, MODEL_OR_BEST, "The growth model. By default, exponential."]
Estimates = Annotated[Floats, numbers(FROM_ZERO), "Predictions of the final count, as from SRGM_BACKTEST."]
Total = Annotated[float | None, POSITIVE, "The true final count. By default, the last estimate."]


@declare(Topic.EVALUATION, Shape.COLUMN, Example((TWELVE_HOURS,), 104, at=(12, 1)))
def SRGM_BACKTEST(
    log: AnyLog,
    model: AnyModel = EXPONENTIAL,
    method: Annotated[Method, METHOD, "How to fit it. By default, mle."] = Method.MLE,
) -> list[list[object]]:
    """The log's final count, as the model would have predicted it at each row. Empty until it can be fitted.

    A row is also empty where a rising curve ran away, to over 10 times the count that the average rate so
    far would give.

    A log of up to 150 rows is refitted at every row. A longer one is refitted at evenly spaced rows, and
    each row uses the latest fit before it. The `refits` column of SRGM_COMPARE says how many there were.
    """
    return [[value] for value in blank_if_missing(backtest(log, model or best_model(log, method), method))]


@declare(Topic.EVALUATION, Shape.VALUE, Example((_ESTIMATES,), 0.1))
def AVG_ERROR(estimates: Estimates, total: Total = None) -> float:
    """The average error (AE) of past predictions, as a share of the final count. Blanks are left out."""
    return average_error(estimates, total)


@declare(Topic.EVALUATION, Shape.VALUE, Example((_ESTIMATES,), -0.05))
def AVG_BIAS(estimates: Estimates, total: Total = None) -> float:
    """The average bias (AB) of past predictions. Below 0, too few failures were predicted."""
    return average_bias(estimates, total)


def _compare_row(standing: Standing, refits: int) -> list[object]:
    record, fit = standing.record, standing.record.fit
    scores = [math.nan if score is None else score for score in (fit.log_likelihood, fit.aic, fit.bic)]
    measures = (record.prequential, record.bias, record.bias_trend, record.noise, record.ae, record.ab)
    return [
        fit.model,
        fit.status,
        *blank_if_missing((*scores, record.fit_test, *measures)),
        *(rank or "" for rank in standing.ranks),
        {True: "yes", False: "no", None: "untested"}[standing.passes],
        *blank_if_missing([record.median_error]),
        record.predictions,
        0 if fit.curve is None else refits,
        standing.note,
    ]


@declare(
    Topic.EVALUATION, Shape.TABLE, Example((TWELVE_HOURS, "exponential, logarithmic"), "logarithmic", (2, 1))
)
def SRGM_COMPARE(
    log: AnyLog,
    models: Annotated[
        list[Model] | None, _MODELS, "The models to compare. By default, all that suit the log."
    ] = None,
    significance: Annotated[
        float, PROBABILITY, "The level of the fit test. By default, 0.05."
    ] = SIGNIFICANCE,
) -> list[object]:
    """Rank growth models by how well they fit the log and how well they would have predicted it, best first.

    Models that fail the fit test come after those that pass. Within each group the order is by prequential
    likelihood, then bias, bias trend, noise and AIC. A cell is empty where there is no value.

    | Columns | Hold |
    |---|---|
    | `model`, `status`, `log_likelihood`, `aic`, `bic` | As in SRGM_FIT |
    | `fit_test` | The p-value of the fit test |
    | `prequential` | The logarithm of the prequential likelihood; more is better |
    | `bias`, `bias_trend`, `noise` | The u-plot distance, the y-plot distance and the noise; less is better |
    | `ae`, `ab` | AVG_ERROR and AVG_BIAS of SRGM_BACKTEST |
    | `rank` | The overall rank |
    | `rank_prequential`, `rank_bias`, `rank_bias_trend`, `rank_noise`, `rank_aic` | The rank on each alone |
    | `passes` | `yes`, `no`, or `untested` when the log is too small for the fit test |
    | `median_error` | The median error of the backtest, counting the predictions that ran away too |
    | `predictions`, `refits` | How many step-ahead predictions were scored, and how many refits were made |
    | `note` | Why a model was set aside, or could not be judged, and how many predictions ran away |
    """
    refits = history(log).rows.size
    return [_COMPARE_HEADER, *(_compare_row(each, refits) for each in compare(log, models, significance))]


@declare(Topic.EVALUATION, Shape.TABLE, Example((TWELVE_HOURS,), 0.125, at=(2, 2)))
def SRGM_UPLOT(log: AnyLog, model: AnyModel = EXPONENTIAL) -> list[object]:
    """The points of the u-plot and the y-plot. An unbiased model's points lie near the diagonal.

    Plot `u_share` against `u`, and `y_share` against `y`. There is a row for each step-ahead prediction.
    """
    chosen = model or best_model(log)
    fit = fit_model(log, chosen, Method.MLE)
    if fit.curve is None:
        raise NoEstimateError(f"log: {fit.message}")
    ahead = predictions(log, chosen)
    if ahead is None:
        raise NoEstimateError(
            f"log: the plots need at least {LEAST_PREDICTIONS} predictions, after some rows to learn from, "
            "and this log does not allow them. Keep testing, or record shorter periods."
        )
    shares = np.arange(1, ahead.u.size + 1) / ahead.u.size
    points = np.column_stack((np.sort(ahead.u), shares, ahead.y, shares))
    return [("u", "u_share", "y", "y_share"), *points.tolist()]


@declare(Topic.EVALUATION, Shape.PER_TIME, Example((TWELVE_HOURS, 20, "exponential, logarithmic"), 118.135))
def SRGM_COMBINE(
    log: AnyLog,
    times: Annotated[Times, TIMES, "The total test times."],
    models: Annotated[list[Model], _MODELS, "The models to combine."],
    weights: Annotated[
        Weighting | Floats, _WEIGHTS, "How to weigh them. By default, equal."
    ] = Weighting.EQUAL,
) -> object:
    """The failures expected by each time, combined over several models.

    `prequential` weighs each model by its prequential likelihood. Numbers are divided by their sum.
    """
    return times.shaped(combined_mean(log, times.values, models, weights))
