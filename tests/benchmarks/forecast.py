"""The forecast beside the textbook methods on real logs: accuracy, coverage, odds and speed."""

import time
from functools import partial

import numpy as np
from scipy.stats import poisson

from bugcurve import BugcurveError
from bugcurve.forecast import Verdict, forecast_failures, forecast_release, release_odds
from bugcurve.forecast.scenarios import outlook_with
from bugcurve.functions import FUNCTIONS
from bugcurve.log import FailureLog
from bugcurve.worksheet.log_cells import log_rows
from tests.benchmarks.forecast_trials import (
    MEASURES,
    RELEASE_MEASURES,
    REVIEWS,
    cut,
    logs_from_command_line,
    measures,
    print_table,
    release_measures,
    written,
)

# Targets, as multiples of the average failure rate up to the cut.
TARGETS = 2.0 ** np.arange(-4, 3)
BANDS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 1)


def bugcurve(log, time, confidence=0.9):
    found = forecast_failures(log, time, confidence)
    return found.forecast[0], found.lower[0], found.upper[0]


def with_poisson_interval(log, further):
    return log.failures + np.array([further, *poisson.interval(0.9, max(further, 1e-12))])


def steady_rate(log, time):
    return with_poisson_interval(log, log.failures * (time / log.end_time - 1))


def textbook(model, log, time):
    fit = FUNCTIONS["SRGM_FIT"](log_rows(log), model)
    if dict(fit)["status"] in ("no_growth", "too_few"):
        return steady_rate(log, time)
    (now,), (then,) = FUNCTIONS["SRGM_MEAN"](fit, [log.end_time, time])
    return with_poisson_interval(log, then - now)


METHODS = {
    "Bugcurve": bugcurve,
    "Exponential model": partial(textbook, "exponential"),
    "Logarithmic model": partial(textbook, "logarithmic"),
    "Average rate so far": steady_rate,
}


def scored(method, trials, share=1.0):
    return measures(trials, share, [method(trial.known, trial.time_ahead(share)) for trial in trials])


def compare_methods(trials):
    for horizon, share in (("to the end", 1.0), ("a tenth ahead", 0.1)):
        rows = [[name, *written(scored(method, trials, share))] for name, method in METHODS.items()]
        print_table(f"{len(trials)} forecasts, {horizon}", ["Method", *MEASURES], rows)


def check_coverage(trials):
    rows = []
    for horizon, share in (("To the end", 1.0), ("A tenth ahead", 0.1)):
        held = [scored(partial(bugcurve, confidence=level), trials, share)[2] for level in (0.5, 0.8, 0.9)]
        rows.append([horizon, *(f"{part:.0%}" for part in held)])
    print_table("How often the interval holds", ["Forecast", "50%", "80%", "90%"], rows)


def check_unused_cases(logs):
    cases = {
        "Cut at 20%": cut(logs, [0.2]),
        "Cut at 10%": cut(logs, [0.1]),
    }
    rows = [[name, len(trials), *written(scored(bugcurve, trials))] for name, trials in cases.items()]
    print_table(
        "Cases that had no part in choosing the constants, to the end", ["Case", "Forecasts", *MEASURES], rows
    )


def targets(trial):
    return TARGETS * trial.known.failures / trial.known.end_time


def check_odds(logs):
    """The deadline is the middle of the log's last fifth, and the rate is the one seen over that fifth."""
    cases = []
    for trial in cut(logs, (0.2, 0.3, 0.4, 0.5, 0.6, 0.7)):
        end = trial.whole.end_time
        start = trial.time_ahead(0.8 - trial.known.end_time / end)
        for target in targets(trial):
            try:
                odds = release_odds(trial.known, target, (start + end) / 2)
            except BugcurveError:
                continue
            cases.append((odds, trial.rate_between(start, end) <= target))
    odds, met = np.transpose(cases)
    band = np.digitize(odds, BANDS[1:-1])
    rows = [
        [f"{BANDS[at]:.0%} to {BANDS[at + 1]:.0%}", sum(band == at)]
        + [f"{column[band == at].mean():.0%}" for column in (odds, met)]
        for at in np.unique(band)
    ]
    print_table("RELEASE_ODDS", ["Odds given", "Cases", "Average odds", "Target was met"], rows)


def check_verdicts(reviews):
    strictest = []
    for trial in reviews:
        # The top of the 80% range is beaten with 90% confidence. A rising log needs twice it.
        least = forecast_release(trial.known, 1.0, confidence=0.8).intensity_high * (1 + 1e-9)
        strictest.append(
            least if forecast_release(trial.known, least).verdict is Verdict.RELEASE else 2 * least
        )
    print_table("Verdicts", RELEASE_MEASURES, [release_measures(reviews, strictest)])
    dated = np.mean([forecast_release(trial.known, 1e-300).odds_by_horizon is not None for trial in reviews])
    print(f"\nGrowth was found at {dated:.0%} of reviews.")


def milliseconds(name, *arguments, fresh=True):
    spent = []
    for _ in range(9):
        if fresh:
            outlook_with.cache_clear()
        start = time.process_time()
        FUNCTIONS[name](*arguments)
        spent.append(time.process_time() - start)
    return f"{1000 * np.median(spent):.0f}"


def measure_speed():
    rows = []
    for size in (100, 10_000):
        log = FailureLog.from_times(np.sort(np.random.default_rng(0).beta(1, 3, size)))
        cells, fan = log_rows(log), np.linspace(1, 3, 25) * log.end_time
        release = ("RELEASE_FORECAST", cells, size / 100)
        spent = milliseconds("SRGM_FORECAST", cells, fan), milliseconds(*release)
        rows.append([size, *spent, milliseconds(*release, fresh=False)])
    print_table("Processor time, ms", ["Rows", "SRGM_FORECAST, 25 times", "RELEASE_FORECAST", "Again"], rows)


def main():
    logs = logs_from_command_line(__doc__)
    trials = cut(logs)
    print(f"{len(logs)} logs")
    compare_methods(trials)
    check_coverage(trials)
    check_odds(logs)
    check_verdicts(cut(logs, REVIEWS))
    check_unused_cases(logs)
    measure_speed()


if __name__ == "__main__":
    main()
