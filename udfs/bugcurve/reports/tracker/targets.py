"""What the find rate's own forecast says of other targets, and of the deadline."""

import math

from bugcurve.errors import BugcurveError
from bugcurve.forecast import (
    ReleaseForecast,
    Verdict,
    forecast_release,
    release_odds,
)
from bugcurve.reports.tracker.tables import OTHER_TARGETS
from bugcurve.review.project import Project
from bugcurve.review.verdict import Review


def further(project: Project, time: float | None) -> float | None:
    """The testing still to do before a total test time."""
    return None if time is None else max(time - project.used.end_time, 0.0)


def other_targets(review: Review) -> dict[float, ReleaseForecast]:
    """Forecast for round targets, three to each power of ten, from just above the present rate down."""
    project = review.project
    near = review.forecast.intensity or max(project.log.failures, 1) / project.log.end_time
    first = math.floor(3 * math.log10(near)) + 1
    targets = (
        float(f"{(1, 2, 5)[step % 3]}e{step // 3}") for step in range(first, first - OTHER_TARGETS, -1)
    )
    return {t: forecast_release(project.used, t, review.options.level, project.used_efforts) for t in targets}


def target_row(project: Project, found: ReleaseForecast) -> tuple[object, ...]:
    if found.verdict is Verdict.RELEASE:
        return "Release", found.odds_now, 0, 0
    likely = further(project, found.likely)
    words = "Cannot tell yet" if found.verdict is Verdict.CANNOT_TELL else "Keep testing"
    return "Not yet sure" if likely == 0 else words, found.odds_now, likely, further(project, found.latest)


def deadline_odds(review: Review, wait: float | None) -> float | None:
    project, target = review.project, review.options.target
    if wait is None or target is None:
        return None
    try:
        return release_odds(project.used, target, project.used.end_time + wait, project.used_efforts)
    except BugcurveError:
        return None
