"""One table of true curves, written out with scipy.stats, and logs simulated from them."""

import sys

import numpy as np
from scipy import stats

from bugcurve.functions.examples import TWELVE_HOURS
from bugcurve.log import FailureLog
from bugcurve.worksheet.log_cells import log_rows

TWELVE = [list(row) for row in TWELVE_HOURS.rows]
END = 100.0


def _truncated(distribution):
    return lambda t, b1, b2: 1 - distribution.sf(t, b1, b2) / distribution.sf(0, b1, b2)


# F(t, b1, b2) for each Poisson-process model, and parameters that show its shape by time END.
POISSON = {
    "exponential": (lambda t, b1: stats.expon.cdf(b1 * t), (300, 0.03)),
    "logarithmic": (lambda t, b1: np.log1p(b1 * t), (90, 0.25)),
    "power": (lambda t, b1: t**b1, (28, 0.5)),
    "delayed_s": (lambda t, b1: stats.gamma.cdf(b1 * t, 2), (300, 0.05)),
    "inflection_s": (lambda t, b1, b2: -np.expm1(-b1 * t) / (1 + b2 * np.exp(-b1 * t)), (300, 0.07, 9)),
    "rayleigh": (lambda t, b1: stats.rayleigh.cdf(t, scale=b1 / np.sqrt(2)), (300, 55)),
    "weibull": (lambda t, b1, b2: stats.weibull_min.cdf(t, b2, scale=b1), (300, 45, 1.5)),
    "gamma": (lambda t, b1, b2: stats.gamma.cdf(t, b2, scale=b1), (300, 15, 2.5)),
    "pareto": (lambda t, b1, b2: stats.lomax.cdf(t, b2, scale=b1), (300, 8, 1.2)),
    "lognormal": (lambda t, b1, b2: stats.lognorm.cdf(t, b2, scale=np.exp(b1)), (300, 3.3, 0.8)),
    "loglogistic": (lambda t, b1, b2: stats.fisk.cdf(t, b2, scale=b1), (300, 30, 2.2)),
    "normal": (_truncated(stats.norm), (300, 35, 28)),
    "gompertz": (_truncated(stats.gumbel_r), (300, 25, 22)),
    "gumbel_min": (_truncated(stats.gumbel_l), (300, 45, 30)),
    "frechet": (lambda t, b1, b2: stats.invweibull.cdf(t, 1 / b2, scale=np.exp(b1)), (300, 2.9, 0.7)),
}
# The distribution of the gap before failure i, and parameters for a log of GAPS failures.
GAPS = 250
GAP = {
    "jelinski_moranda": (lambda i, b0, b1: stats.expon(scale=1 / (b1 * (b0 - i + 1))), (280, 0.02)),
    "geometric": (lambda i, b0, b1: stats.expon(scale=1 / (b0 * b1 ** (i - 1))), (12, 0.99)),
    "littlewood_verrall": (lambda i, b0, b1, b2: stats.lomax(b0, scale=b1 + b2 * i), (3, 0.2, 0.006)),
    "littlewood_verrall_quadratic": (
        lambda i, b0, b1, b2: stats.lomax(b0, scale=b1 + b2 * i**2),
        (3, 0.2, 3e-5),
    ),
}
TRUTH = {name: parameters for name, (_, parameters) in (POISSON | GAP).items()}


def true_mean(model, t, parameters=None):
    b0, *shape = parameters or TRUTH[model]
    return b0 * POISSON[model][0](np.asarray(t, float), *shape)


def simulate_counts(model, seed, periods=40, size=1):
    """Counts in unequal periods, `size` times as many as the table's."""
    random = np.random.default_rng(seed)
    ends = np.cumsum(random.uniform(0.5, 1.5, periods))
    ends *= END / ends[-1]
    return FailureLog.from_counts(ends, random.poisson(size * np.diff(true_mean(model, ends), prepend=0)))


def simulate_times(model, seed, size=1, parameters=None):
    random = np.random.default_rng(seed)
    if model in GAP:
        gaps = GAP[model][0](np.arange(1, size * GAPS + 1), *(parameters or TRUTH[model]))
        return FailureLog.from_times(gaps.rvs(random_state=random).cumsum())
    grid = np.append(0, np.geomspace(1e-12, END, 8000))
    means = true_mean(model, grid)
    draws = np.sort(random.uniform(0, means[-1], random.poisson(size * means[-1])))
    return FailureLog.from_times(np.interp(draws, means, grid), END)


def simulate(model, seed):
    return simulate_times(model, seed) if model in GAP else simulate_counts(model, seed)


def true_log_likelihood(model, log, parameters):
    """The log-likelihood straight from its definition."""
    if model in GAP:
        times = np.repeat(log.times, log.counts.astype(int))
        gap = GAP[model][0]
        found = gap(np.arange(1, times.size + 1), *parameters).logpdf(np.diff(times, prepend=0)).sum()
        quiet = log.end_time - times[-1]
        return found + (gap(times.size + 1, *parameters).logsf(quiet) if quiet else 0)
    if log.kind == "counts":
        return stats.poisson.logpmf(
            log.counts, np.diff(true_mean(model, log.times, parameters), prepend=0)
        ).sum()
    above, below = (true_mean(model, log.times * (1 + side), parameters) for side in (1e-5, -1e-5))
    return log.counts @ np.log((above - below) / (2e-5 * log.times)) - true_mean(
        model, log.end_time, parameters
    )


def cells(log):
    return [list(row) for row in log_rows(log)]


def counts(*failures):
    return [["period end", "failures"], *([end, count] for end, count in enumerate(failures, 1))]


def times(*failure_times, end=None):
    return cells(FailureLog.from_times(failure_times, end))


def records(table):
    return [dict(zip(table[0], row, strict=True)) for row in table[1:]]


def clear_caches():
    for name, module in list(sys.modules.items()):
        if name.startswith(("bugcurve.fitting", "bugcurve.evaluation")):
            for value in vars(module).values():
                if hasattr(value, "cache_clear") and not isinstance(value, type):
                    value.cache_clear()
