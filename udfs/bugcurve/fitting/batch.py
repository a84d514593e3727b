"""Logs that are fitted together, and the search for one model's best shape on each of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bugcurve.fitting.criteria import SQUARED_ERROR, Cells, Objective
from bugcurve.fitting.newton import Flags, Indices, Summits, climb
from bugcurve.fitting.sufficiency import shortfall
from bugcurve.log import FailureLog, Floats, LogKind
from bugcurve.models.base import Model, Parameters, Spread

# Arrays of about this many numbers stay in the processor's cache, and waste little on padding.
_BLOCK_CELLS = 2_000
_MOST_NUMBERS = 16_000


def _spread(log: FailureLog) -> Floats:
    widths = (log.times - log.starts) / log.end_time if log.kind is LogKind.COUNTS else np.zeros(log.rows)
    middles = log.times / log.end_time - widths / 2
    shares = log.counts / log.failures
    mean = shares @ middles
    deviation = np.sqrt(shares @ ((middles - mean) ** 2 + widths**2 / 12))
    # Models of ln t refuse a failure at time 0, so it does not matter what stands in for it.
    middles = np.where(middles > 0, middles, 1.0)
    logs = np.log(middles)
    log_mean = shares @ logs
    log_deviation = np.sqrt(shares @ ((logs - log_mean) ** 2 + (widths / middles) ** 2 / 12))
    end = log.end_time
    return np.array((log.failures, end, mean * end, deviation * end, log_mean + np.log(end), log_deviation))


def _padded(group: Sequence[Cells]) -> Floats:
    block = np.empty((len(Cells._fields), len(group), max(cells.weight.size for cells in group)))
    for row, cells in enumerate(group):
        size = cells.weight.size
        block[:, row, :size] = cells
        block[:, row, size:] = block[:, row, :1]
        block[0, row, size:] = 0
    return block


def _blocks(every: Sequence[Cells]) -> Iterator[tuple[int, Floats]]:
    """Split the logs into runs of similar length. Give each run's first index and its padded cells."""
    first = 0
    for last, cells in enumerate(every, 1):
        if last == len(every) or (last - first) * cells.weight.size >= _BLOCK_CELLS:
            yield first, _padded(every[first:last])
            first = last


@dataclass(frozen=True)
class Scorer:
    """Scores points in search coordinates, shaped (coordinate, point, problem), each problem on its log."""

    model: Model
    criterion: Objective
    spread: Spread
    runs: list[tuple[slice, Cells, Floats]]

    def __call__(self, x: Floats) -> Floats:
        return self._evaluate(self.model.trial(x, self.spread))[0]

    def best_of(self, group: Floats) -> Floats:
        """For each problem, as a column, the row of `group` that scores highest."""
        scores = self(group.T[..., None].repeat(self.spread.mean.size, 2))
        best: Indices = np.where(np.isfinite(scores), scores, -np.inf).argmax(axis=0)
        return group[best].T

    def with_parameters(self, x: Floats) -> tuple[Floats, Parameters]:
        """The scores, and the parameters of each shape at its best height."""
        trial = self.model.trial(x, self.spread)
        scores, log_factors = self._evaluate(trial)
        return scores, self.model.scaled(trial, self.spread.failures * np.exp(log_factors))

    def _evaluate(self, trial: Parameters) -> tuple[Floats, Floats]:
        scores, log_factors = np.empty(trial.b1.shape), np.empty(trial.b1.shape)
        for problems, cells, end_time in self.runs:
            step = max(1, _MOST_NUMBERS // cells.weight.size)
            for top in range(0, len(trial.b1), step):
                part = slice(top, top + step), problems
                p = Parameters(*(values[(*part, None)] for values in trial))
                scores[part], log_factors[part] = self.criterion.score(self.model, p, cells, end_time)
        return scores, log_factors


class Batch:
    """Logs of one kind, each with a failure or more. Keeps each search, since models share their limits."""

    def __init__(self, logs: Sequence[FailureLog]) -> None:
        self.logs = logs
        self._cells: dict[Objective, list[tuple[int, Floats]]] = {}
        self._fittable: dict[Model, Flags] = {}
        self._summits: dict[tuple[Model, Objective], Summits] = {}

    @cached_property
    def _spreads(self) -> Floats:
        return np.array([_spread(log) for log in self.logs]).T

    def fittable(self, model: Model) -> Flags:
        if model not in self._fittable:
            self._fittable[model] = np.array([not shortfall(log, model) for log in self.logs])
        return self._fittable[model].copy()

    def scorer(self, model: Model, criterion: Objective, owners: Indices) -> Scorer:
        """For problems of which the i-th is on log `owners[i]`. `owners` must not decrease."""
        if criterion not in self._cells:
            self._cells[criterion] = list(_blocks([criterion.cells(log) for log in self.logs]))
        spread = Spread(*self._spreads.take(owners, axis=1))
        runs = []
        for first, block in self._cells[criterion]:
            low, high = owners.searchsorted((first, first + block.shape[1])).tolist()
            if low < high:
                cells = Cells(*block.take(owners[low:high] - first, axis=1))
                runs.append((slice(low, high), cells, spread.end_time[low:high, None]))
        return Scorer(model, criterion, spread, runs)

    def summits(self, model: Model, criterion: Objective) -> Summits:
        """The best shape of the model itself, limits aside. Its value is −∞ on a log that lacks too much."""
        if (model, criterion) not in self._summits:
            settled = self.fittable(model)
            points, values = (
                np.zeros((model.starts[0].shape[1], settled.size)),
                np.full(settled.size, -np.inf),
            )
            logs = settled.nonzero()[0]
            if points.size:
                points[:, logs], values[logs], settled[logs] = self._search(model, criterion, logs)
            else:
                values[logs] = self.scorer(model, criterion, logs)(points[:, None, logs])[0]
            self._summits[model, criterion] = Summits(points, values, settled)
        return self._summits[model, criterion]

    def parameters(self, model: Model, criterion: Objective, logs: Indices) -> tuple[Floats, Flags]:
        """(b0, b1, b2) at the summit on each of these logs, and whether that can be reported."""
        summits = self.summits(model, criterion)
        _, parameters = self.scorer(model, criterion, logs).with_parameters(summits.points[:, None, logs])
        usable = summits.settled[logs]
        for domain, values in zip(model.domains, parameters, strict=False):
            usable &= domain.holds(values[0])
        return np.concatenate(parameters).T, usable

    def _search(self, model: Model, criterion: Objective, logs: Indices) -> Summits:
        scorer = self.scorer(model, criterion, logs)
        guess = None if criterion is SQUARED_ERROR else model.guess(scorer.spread)
        starts = (
            [scorer.best_of(group) for group in criterion.starts(model)] if guess is None else [guess[None]]
        )
        if len(starts) == 1:
            return climb(
                lambda some: scorer if some.size == logs.size else self.scorer(model, criterion, logs[some]),
                starts[0],
            )
        owners = logs.repeat(len(starts))
        points, values, settled = climb(
            lambda some: self.scorer(model, criterion, owners[some]),
            np.stack(starts, 2).reshape(-1, owners.size),
        )
        # Where a likelihood has no end, the estimate is its highest true summit.
        heights = np.where(settled | criterion.bounded, values, -np.inf)
        best = heights.reshape(logs.size, -1).argmax(axis=1) + len(starts) * np.arange(logs.size)
        return Summits(points[:, best], values[best], settled[best])
