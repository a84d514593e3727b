"""The gamma model."""

from collections.abc import Callable

import numpy as np
import scipy

from bugcurve.log import Floats
from bugcurve.models.base import (
    Domain,
    Limit,
    Parameters,
    PoissonModel,
    Spread,
    from_edge,
    power_log,
    shape,
)
from bugcurve.models.location_scale import LOG_TIME_STARTS
from bugcurve.models.power import POWER


class Gamma(PoissonModel):
    """μ(t) = b0·P(b2, t/b1), for the gamma distribution P. b0 is the total, b1 the scale, b2 the shape."""

    name = "gamma"
    domains = (Domain.POSITIVE,) * 3
    limits = (Limit(POWER, up=("b0", "b1")),)
    starts = LOG_TIME_STARTS
    least_periods = 3
    allows_failure_at_zero = False

    def log_mass(self, start: Floats, end: Floats, p: Parameters) -> Floats:
        low, high, order = np.broadcast_arrays(start / p.b1, end / p.b1, p.b2)
        mass = np.empty(low.shape)
        # Far out, P is so near 1 that its differences lose their digits, but those of 1 − P do not.
        late = low > order + 2 * np.sqrt(order) + 2
        for part, tail in ((late, scipy.special.gammaincc), (~late, scipy.special.gammainc)):
            mass[part] = np.abs(_differences(tail, order[part], low[part], high[part]))
        return np.log(mass)

    def log_density(self, t: Floats, p: Parameters) -> Floats:
        scale: Floats = scipy.special.gammaln(p.b2) + p.b2 * np.log(p.b1)
        return power_log(t, p.b2 - 1) - t / p.b1 - scale

    def trial(self, x: Floats, spread: Spread) -> Parameters:
        # The slope and the curvature of the log density of ln t, as for the location-scale models.
        slope, curvature = x[0] / spread.log_deviation, from_edge(x[1]) / spread.log_deviation**2
        order = slope + curvature
        return shape(spread.mean / curvature, np.where(order > 0, order, np.nan))

    def peak(self, p: Parameters) -> float:
        return float(np.maximum(p.b2 - 1, 0) * p.b1)


def _differences(
    tail: Callable[[Floats, Floats], Floats], order: Floats, low: Floats, high: Floats
) -> Floats:
    """tail(high) − tail(low). The function is slow, so an edge that two periods share is evaluated once."""
    # A batch pads its shorter logs with copies of one period.
    is_new = np.ones(high.size, bool)
    is_new[1:] = (high[1:] != high[:-1]) | (order[1:] != order[:-1])
    at_high: Floats = tail(order[is_new], high[is_new])[is_new.cumsum() - 1]
    at_low, own = np.empty(low.size), np.ones(low.size, bool)
    # A batch lists its periods latest first.
    at_low[:-1], own[:-1] = at_high[1:], (low[:-1] != high[1:]) | (order[:-1] != order[1:])
    at_low[own] = tail(order[own], low[own])
    return at_high - at_low


GAMMA = Gamma()
