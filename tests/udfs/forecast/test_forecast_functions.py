"""SRGM_FORECAST, RELEASE_FORECAST and RELEASE_ODDS as a sheet calls them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bugcurve import InputError, NoEstimateError
from bugcurve.forecast import forecast_failures, forecast_release
from bugcurve.forecast.scenarios import outlook_with
from bugcurve.functions import RELEASE_FORECAST, RELEASE_ODDS, SRGM_FORECAST
from bugcurve.functions.examples import TWELVE_HOUR_COUNTS
from bugcurve.log import FailureLog
from bugcurve.worksheet.log_cells import LOG
from tests.benchmarks.forecast_trials import cut, measures
from tests.support import SHARED_LOG_NAMES, needs_shared_data, shared_log

NA = "#N/A"
# From version 0.1.0.
DATES = ("earliest", "likely", "latest")


def periods(counts):
    return [["period end", "failures"], *([end, int(count)] for end, count in enumerate(counts, 1))]


def release(*arguments):
    return dict(RELEASE_FORECAST(*arguments))


def dates(block):
    return [block[label] for label in DATES]


def table(*arguments):
    return np.array(SRGM_FORECAST(*arguments)[1:])[:, 1:]


TWELVE_HOURS = periods(TWELVE_HOUR_COUNTS)
STEADY = periods([5, 4, 6, 5, 7, 3, 5, 6, 4, 5, 5, 6])


@st.composite
def logs(draw):
    """Logs of either kind with enough data: even or uneven, quiet or bursty."""
    header = draw(st.sampled_from(["period end", "failure time"]))
    least = int(header == "failure time")
    row = st.tuples(st.sampled_from([1, 1, 1, 2, 7, 300]), st.integers(least, 9) | st.integers(least, 5000))
    lengths, counts = np.transpose(draw(st.lists(row, min_size=4, max_size=70)))
    counts[draw(st.integers(0, len(counts) - 1))] += 10
    return [[header, "failures"], *np.transpose([lengths.cumsum(), counts]).tolist()]


def target_for(log, multiple):
    return multiple * release(log, 1)["intensity"]


multiples = st.sampled_from([0.01, 0.3, 0.7, 1.5, 3, 50])


def test_results_keep_their_places():
    assert SRGM_FORECAST(TWELVE_HOURS, 16)[0] == ["time", "forecast", "lower", "upper"]
    rows = [*DATES, "message", "verdict", "odds_now", "intensity", "intensity_low", "intensity_high"]
    for log in (TWELVE_HOURS, STEADY, periods([1])):
        assert list(release(log, 1))[:11] == [*rows, "horizon", "odds_by_horizon"]


def test_the_twelve_hour_example_does_not_trust_the_exponential_model():
    block = release(TWELVE_HOURS, 1)
    assert block["verdict"] == "keep_testing"
    assert 12 < block["earliest"] < 20 and block["odds_by_horizon"] < 0.7
    assert block["latest"] == NA and "no latest date" in release(TWELVE_HOURS, 2)["message"]
    assert RELEASE_ODDS(TWELVE_HOURS, 1, 16) < 0.15
    # The exponential fit puts the present rate at 2.05.
    assert release(TWELVE_HOURS, 2.1)["verdict"] == "keep_testing"


def test_times_within_the_log_give_what_was_seen():
    assert table(TWELVE_HOURS, [0, 2, 2.5, 12]).tolist() == [[0] * 3, [43] * 3, [48.5, 43, 54], [104] * 3]
    times = [["failure time", "failures"], *([time**2, 1] for time in range(1, 13)), [200, 0]]
    assert table(times, [3, 4, 150, 200]).tolist() == [[1] * 3, [2] * 3, [12] * 3, [12] * 3]


def test_a_time_has_the_same_forecast_alone_or_among_many():
    times = np.linspace(60, 1, 150)
    assert table(TWELVE_HOURS, times)[[0, 100]] == pytest.approx(table(TWELVE_HOURS, times[[0, 100]]))


def test_a_count_too_large_to_hold_is_not_available():
    assert SRGM_FORECAST(TWELVE_HOURS, 1e300)[1] == [1e300, NA, NA, NA]


@given(logs())
def test_forecasts_rise_with_time_and_widen_with_confidence(log):
    times = log[-1][0] * np.array([1, 1.001, 1.1, 1.5, 3, 20])
    narrow, wide = table(log, times, 0.5), table(log, times, 0.95)
    assert (wide[0] == sum(count for _, count in log[1:])).all()
    assert (np.diff(wide, axis=0) >= 0).all()
    in_order = [wide[:, 1], narrow[:, 1], narrow[:, 0], narrow[:, 2], wide[:, 2]]
    assert (np.diff(in_order, axis=0) >= 0).all()


@given(logs(), multiples, st.sampled_from([1e-9, 1 / 7, 3600]))
def test_the_unit_of_time_changes_nothing(log, multiple, unit):
    scaled = [log[0], *([time * unit, count] for time, count in log[1:])]
    time, target = 2 * log[-1][0], target_for(log, multiple)
    assert table(scaled, time * unit) == pytest.approx(table(log, time))
    before, after = release(log, target), release(scaled, target / unit)
    assert dates(after) == pytest.approx([date if date == NA else date * unit for date in dates(before)])
    assert (after["message"], after["odds_now"]) == (before["message"], before["odds_now"])


@given(logs(), multiples, st.sampled_from([0.2, 0.8, 0.9, 0.99]))
def test_the_dates_the_odds_and_the_verdict_agree(log, multiple, confidence):
    end, target = log[-1][0], target_for(log, multiple)
    block = release(log, target, confidence)
    assert len(block["message"]) <= 255
    assert RELEASE_ODDS(log, target, end) == block["odds_now"]
    assert block["verdict"] != "release" or block["odds_now"] >= max(confidence, 0.5)
    assert block["intensity_low"] <= block["intensity"] <= block["intensity_high"]
    for date, level in zip(dates(block), [(1 - confidence) / 2, 0.5, (1 + confidence) / 2], strict=True):
        if date == NA:
            assert "date" in block["message"]
            assert block["odds_by_horizon"] == NA or block["odds_by_horizon"] < level
        else:
            assert end <= date <= block["horizon"]
            assert RELEASE_ODDS(log, target, date) == pytest.approx(max(level, block["odds_now"]), abs=1e-3)


def test_odds_rise_with_the_deadline_and_the_target():
    odds = [[RELEASE_ODDS(TWELVE_HOURS, target, time) for time in (12, 15, 30, 60)] for target in (0.5, 1, 3)]
    assert (np.diff(odds, axis=0) > 0).all() and (np.diff(odds, axis=1) > 0).all()


def test_a_long_steady_log_has_a_narrower_range_than_a_short_or_erratic_one():
    def width(counts):
        (forecast, lower, upper), *_ = table(periods(counts), 1.5 * len(counts))
        return (upper - lower) / forecast

    random, means = np.random.default_rng(0), 60 / (1 + np.arange(40) / 8)
    steady = width(random.poisson(means))
    assert steady < 0.7 * width(random.poisson(means[::5] / 6))
    assert steady < 0.7 * width(random.poisson(means * random.exponential(size=40)))


@pytest.mark.parametrize(
    "mean", [lambda t: 9000 * (1 - np.exp(-2 * t)), lambda t: 3000 * np.log1p(10 * t)], ids=["exp", "log"]
)
def test_ten_thousand_rows_of_a_known_model_recover_it(mean):
    clock = np.linspace(0, 1, 10_001)
    log = FailureLog.from_counts(clock[1:], np.random.default_rng(0).poisson(np.diff(mean(clock))))
    now, later = ((mean(time + 1e-6) - mean(time)) / 1e-6 for time in (1, 1.5))
    found = forecast_release(log, later)
    assert (found.intensity, found.likely) == pytest.approx((now, 1.5), rel=0.1)
    assert forecast_failures(log, 1.5).forecast[0] == pytest.approx(mean(1.5), rel=0.03)


@pytest.mark.parametrize("log", [periods([30, 10, 2]), periods([4, 3, 1, 1, 0]), periods([0] * 50)])
def test_too_little_data(log):
    block = release(log, 1)
    assert block.pop("verdict") == "cannot_tell"
    assert "Too little data" in block.pop("message")
    assert (block.pop("situation"), block.pop("edition")) == ("too_little_data", 2)
    assert set(block.values()) == {NA}
    with pytest.raises(NoEstimateError, match="needs 10 failures and 4 rows"):
        SRGM_FORECAST(log, 99)
    with pytest.raises(NoEstimateError, match="Too little data"):
        RELEASE_ODDS(log, 1, 99)


@pytest.mark.parametrize("log", [STEADY, periods(TWELVE_HOUR_COUNTS[::-1])])
def test_without_growth_there_is_a_count_but_no_date(log):
    block = release(log, 2)
    assert (block["verdict"], dates(block)) == ("cannot_tell", [NA] * 3)
    assert "no growth" in block["message"]
    assert table(log, 20)[0, 0] > table(log, 12)[0, 0] + 20
    with pytest.raises(NoEstimateError, match="no growth"):
        RELEASE_ODDS(log, 2, 20)


def test_a_steady_rate_far_below_the_target_is_released():
    block = release(STEADY, 50)
    assert (block["verdict"], dates(block)) == ("release", [12] * 3)
    assert RELEASE_ODDS(STEADY, 50, 20) > 0.99


def test_a_rising_rate_must_beat_the_target_by_a_margin():
    log = periods(range(10, 40))
    just_met = 1.1 * release(log, 1)["intensity_high"]
    assert release(log, just_met)["verdict"] == "cannot_tell"
    block = release(log, 2 * just_met)
    assert block["verdict"] == "release" and "rising" in block["message"]


def test_a_late_burst_withdraws_a_release():
    quiet = [40, 25, 14, 9, 5, 3, 2, 1, 1, 0, 1, 0, 0, 0, 0, 0]
    assert release(periods(quiet), 1)["verdict"] == "release"
    assert release(periods([*quiet, 9]), 1)["verdict"] != "release"


def test_a_distant_target_gets_no_likely_date():
    block = release(TWELVE_HOURS, 0.001)
    assert (block["verdict"], block["likely"], block["latest"]) == ("keep_testing", NA, NA)
    assert "too far off" in block["message"]
    with pytest.raises(NoEstimateError, match="beyond 5 times"):
        RELEASE_ODDS(TWELVE_HOURS, 0.001, 5000)


def test_testing_beyond_the_horizon_earns_no_credit():
    assert RELEASE_ODDS(TWELVE_HOURS, 2, 5000) == release(TWELVE_HOURS, 2)["odds_by_horizon"]


def test_a_deadline_in_the_past_is_taken_for_a_mistake():
    with pytest.raises(InputError, match="deadline: 8 is before the end of the log, 12"):
        RELEASE_ODDS(TWELVE_HOURS, 1, 8)


def test_the_core_refuses_what_the_cells_would():
    log = FailureLog.from_counts(range(1, 13), TWELVE_HOUR_COUNTS)
    with pytest.raises(InputError, match="confidence: 90"):
        forecast_release(log, 1, 90)
    with pytest.raises(InputError, match="target_intensity: 0"):
        forecast_release(log, 0)
    with pytest.raises(InputError, match="times"):
        forecast_failures(log, [13, np.nan])


def test_a_repeat_is_served_from_the_cache_and_a_fresh_run_is_identical():
    outlook_with.cache_clear()
    first = release(TWELVE_HOURS, 1)
    SRGM_FORECAST(TWELVE_HOURS, 20)
    assert outlook_with.cache_info().misses == 1
    outlook_with.cache_clear()
    assert release(TWELVE_HOURS, 1) == first


@needs_shared_data
def test_the_interval_holds_on_real_logs():
    trials = cut({name: LOG.read(shared_log(name), name) for name in SHARED_LOG_NAMES})
    found = [forecast_failures(trial.known, trial.whole.end_time) for trial in trials]
    error, bias, coverage, score = measures(trials, 1, [(*at.forecast, *at.lower, *at.upper) for at in found])
    assert error <= 0.15 and abs(bias) <= 0.03 and 0.88 <= coverage <= 0.98 and score <= 1.25


def test_a_release_does_not_speak_of_a_missing_latest_date():
    blocks = [release(STEADY, target) for target in np.linspace(6, 14, 41).tolist()]
    open_ended = [block for block in blocks if block["verdict"] == "release" and block["latest"] == NA]
    assert open_ended
    assert not any("date" in block["message"] for block in open_ended)


def test_a_steady_rate_far_above_the_target_is_an_answer():
    far, near = release(STEADY, 0.5), release(STEADY, 5)
    assert (far["verdict"], far["situation"], near["situation"]) == (
        "cannot_tell",
        "not_falling",
        "near_target",
    )
    assert far["message"].startswith("The target is not met")


def test_the_range_allows_for_a_rate_that_stays_level():
    random = np.random.default_rng(0)
    ranges = [table(periods(random.poisson(10, 20)), 40)[0] for _ in range(20)]
    assert sum(lower <= 400 <= upper for _, lower, upper in ranges) >= 18
