"""The growth models beside the verdict: the chosen one, the ranking, and the diagnostics."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from math import isfinite
from typing import Any, TypeVar

import numpy as np

from bugcurve.decisions import stop_time
from bugcurve.errors import BugcurveError
from bugcurve.evaluation.backtest import backtest
from bugcurve.evaluation.change import likeliest_change
from bugcurve.evaluation.compare import best_model, compare
from bugcurve.evaluation.predictions import predictions
from bugcurve.evaluation.trend import laplace_factors
from bugcurve.fitting.estimate import Method
from bugcurve.fitting.fitter import fit_model
from bugcurve.fitting.result import Fit, Status
from bugcurve.log import LogKind
from bugcurve.models import find_model
from bugcurve.reports.layout import Results, sampled
from bugcurve.reports.tracker.tables import TABLES, by_column
from bugcurve.reshape import window
from bugcurve.review.criteria import RATE
from bugcurve.review.verdict import Review
from bugcurve.words import plural, rounded
from bugcurve.worksheet.fit_cells import METHOD, MODEL_OR_BEST, fit_block

_STATUSES = {"ok": "fitted", "limit": "at its limit", "no_growth": "no growth", "too_few": "too few data"}
_FIT_ROWS = ("model", "method", "status", "message", "limit_model")
_FIT_NUMBERS = ("b0", "b1", "b2", "log_likelihood", "limit_b0", "limit_b1")
_LEADERS = 4
# A rising curve is cut off at this many times the failures so far.
_HIGHEST = 4
_GROWTH_LINE, _KOLMOGOROV = -1.645, 1.36
_TOO_FEW = "There are too few predictions to judge the chosen model by."


T = TypeVar("T")


def _unless_refused(work: Callable[[], T]) -> T | None:
    try:
        # Overflow on the way is harmless, since a number that is not finite is never shown.
        with np.errstate(all="ignore"):
            return work()
    except BugcurveError:
        return None


def _number(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and isfinite(value) else None


def _stop_time(fit: Fit | None, target: float | None) -> float | None:
    return _number(_unless_refused(lambda: stop_time(fit, target))) if fit and target else None


class Textbook:
    """The models see the analysed part of the log, restarted at 0. Times shown are on the log's own clock."""

    def __init__(self, review: Review) -> None:
        self._review, self._log = review, window(review.project.log, review.project.ignore_before)
        self._units, self._skipped = plural(review.project.unit), review.project.ignored_time
        self._ignored = review.project.log.failures - self._log.failures
        self._fit: Fit | None = None
        self._refusal = ""
        try:
            model = MODEL_OR_BEST.read([[review.options.model or "exponential"]], "model")
            method = METHOD.read([[review.options.method or "mle"]], "method")
            with np.errstate(all="ignore"):
                self._fit = fit_model(self._log, model or best_model(self._log, method), method)
        except BugcurveError as error:
            self._refusal = str(error)

    def further(self, target: float | None) -> float | None:
        stop = _stop_time(self._fit, target)
        return None if stop is None else max(stop - self._log.end_time, 0.0)

    def _at_end(self, quantity: Callable[[Fit, float], object]) -> float | None:
        fit = self._fit
        return _number(_unless_refused(lambda: quantity(fit, self._log.end_time))) if fit else None

    @cached_property
    def chosen(self) -> Results:
        fit, target = fit_block(self._fit) if self._fit else {}, self._review.options.target
        stop = _stop_time(self._fit, target)
        values: Results = {name: fit.get(name, "") for name in _FIT_ROWS}
        values |= {name: _number(fit.get(name)) for name in _FIT_NUMBERS}
        note = self._note(fit, None if stop is None else stop + self._skipped)
        if self._skipped:
            note += (
                f" The first {rounded(self._skipped)} {self._units} ({self._ignored:,} failures) are ignored."
            )
        return values | {
            "stop_time": None if stop is None else stop + self._skipped,
            "model_further": self.further(target),
            "model_intensity": self._at_end(Fit.intensity),
            "remaining": self._at_end(Fit.remaining) if _number(fit.get("total")) else None,
            "model_note": note.strip(),
        }

    def _note(self, fit: dict[str, Any], stop: float | None) -> str:
        rate = self._review.standings[RATE]
        if self._refusal:
            return f"The chosen model cannot be fitted. {self._refusal}"
        subject, further = f"The {fit['model'].replace('_', ' ')} model", self.further(rate.target)
        if stop is None or further is None:
            is_asked = rate.target or fit["status"] in ("no_growth", "too_few")
            return f"{subject} gives no stop time. {fit['message']}" if is_asked else ""
        said = f"{subject} alone would stop at {rounded(stop)} {self._units}."
        if (wait := 0.0 if rate.met else self._review.waits.get(RATE)) is None:
            return f"{said} The forecast gives no date, so do not plan on this one."
        if abs(further - wait) <= 0.25 * max(further, wait) and bool(rate.met) == (further == 0):
            return f"{said} That agrees with the forecast."
        return (
            f"{said} That disagrees with the forecast. One curve can be wrong, so the verdict follows the "
            "forecast."
        )

    def ranking(self) -> Results:
        models, target = _unless_refused(lambda: compare(self._log)) or [], self._review.options.target
        values: Results = {}
        columns: Results = {}
        rows, stops = [], []
        times = np.linspace(0, 1.5 * self._log.end_time, TABLES["leaders"].rows)
        for place, each in enumerate(models, 1):
            record, fit = each.record, each.record.fit
            stop = _stop_time(fit, target) if fit.status in (Status.OK, Status.LIMIT) else None
            stops.append(None if stop is None else stop + self._skipped)
            figures = map(_number, (record.prequential, fit.aic, record.median_error, record.ae, record.ab))
            rows.append(
                (each.ranks[0] or None, fit.model, _STATUSES[fit.status], stops[-1], each.passes, *figures)
            )
            if place <= _LEADERS and (means := _unless_refused(partial(fit.mean, times))) is not None:
                columns |= by_column("leaders", self._drawable(times.tolist(), means.tolist()), 2 * place - 2)
                values[f"leader_{place}"] = f"━ {place}. {fit.model}"
        leading = [stop for stop in stops[:_LEADERS] if stop is not None]
        summary = "The log is too short to judge the models by their predictions."
        if any(_number(each.record.prequential) is not None for each in models):
            summary = f"The {models[0].record.fit.model} model ranks first on this log."
            if not any(each.passes for each in models):
                summary += " None passes the fit test, which is common with clustered failures."
            if len(leading) > 1:
                summary += (
                    f" The leading models stop at {rounded(min(leading))} to {rounded(max(leading))} "
                    f"{self._units}."
                )
        return values | {"models_summary": summary} | columns | by_column("ranking", rows)

    def _drawable(self, times: Sequence[float], counts: Sequence[object]) -> list[tuple[float, float]]:
        return [
            (time + self._skipped, count + self._ignored)
            for time, count in zip(times, map(_number, counts), strict=False)
            if count is not None and count <= _HIGHEST * self._log.failures
        ]

    def diagnostics(self) -> Results:
        fit, log = self._fit, self._log
        factors = zip(log.times.tolist(), laplace_factors(log).tolist(), strict=True)
        trend = [(time + self._skipped, z) for time, z in factors if isfinite(z)]
        estimates: list[float] = []
        u: list[list[float]] = []
        y: list[list[float]] = []
        if fit and _number(fit.log_likelihood) is not None:
            model = find_model(fit.model, "model")
            estimates = _unless_refused(lambda: backtest(log, model, Method(fit.method)).tolist()) or []
            if ahead := _unless_refused(lambda: predictions(log, model)):
                shares = np.arange(1, ahead.u.size + 1) / ahead.u.size
                u, y = (
                    np.column_stack((points, shares))[np.isfinite(points)].tolist()
                    for points in (np.sort(ahead.u), ahead.y)
                )
        columns: Results = {
            "lines.time": [self._skipped, self._skipped + log.end_time],
            "lines.growth": [_GROWTH_LINE],
            "lines.failures": [log.failures + self._ignored],
            "lines.share": [0, 1],
        }
        plots: list[Sequence[Sequence[float]]] = [trend, self._drawable(log.times.tolist(), estimates), u, y]
        for first, points in enumerate(plots):
            columns |= by_column(
                "checks", [points[at] for at in sampled(len(points), TABLES["checks"].rows)], 2 * first
            )
        misses = [each / log.failures - 1 for each in map(_number, estimates) if each is not None]
        miss = float(np.median(misses)) if len(misses) > 2 else None
        return {
            "trend_note": self._trend_note(),
            "history_note": _TOO_FEW
            if miss is None
            else f"What the chosen model predicted for today's count, from earlier data. It was typically "
            f"{abs(miss):.0%} too {'low' if miss < 0 else 'high'}. A line that keeps climbing cannot be "
            "trusted.",
            "u_note": self._plot_note(
                u, "the chosen model's predictions lean one way, or are too sure of themselves"
            ),
            "y_note": self._plot_note(y, "the chosen model's errors have changed over time"),
        } | columns

    def _trend_note(self) -> str:
        laplace = _number(laplace_factors(self._log)[-1])
        if laplace is None:
            return "The trend needs a log with failures in more than one period."
        note = (
            "There is no clear sign yet that failures are getting rarer: the line must end below the dashed "
            "one."
        )
        if abs(laplace) > -_GROWTH_LINE:
            note = (
                "Over the log as a whole, failures have become "
                f"{'rarer' if laplace < 0 else 'more frequent'}."
            )
        change = _unless_refused(lambda: likeliest_change(self._log)) if self._log.rows >= 4 else None
        if change and change.p_value < 0.05:
            way = "jumped" if change.rate_after > change.rate_before else "dropped"
            note += (
                f" The rate {way} near {rounded(change.time + self._skipped)} {self._units}. If testing "
                "changed then, ignore the data before it on Inputs."
            )
        return note

    def _plot_note(self, points: list[list[float]], fault: str) -> str:
        # Periods with no failures all land on about one spot, which puts a step in the plot of any model.
        empty = float(np.mean(self._log.counts == 0)) if self._log.kind is LogKind.COUNTS else 0.0
        if len(points) < 5:
            return _TOO_FEW
        if empty > 0.25:
            return (
                "Too many periods have no failures for this plot to judge the model. Count in longer periods."
            )
        gaps = np.diff(points, axis=1)
        if max(gaps.max(), 1 / len(points) - gaps.min()) <= _KOLMOGOROV / np.sqrt(len(points)) + empty / 2:
            return "The points are as near the diagonal as chance allows."
        return f"The points stray from the diagonal by more than chance explains: {fault}."
