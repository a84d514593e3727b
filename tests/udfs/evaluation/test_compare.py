import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from bugcurve import InputError, NoEstimateError
from bugcurve.functions import SRGM_BACKTEST, SRGM_COMBINE, SRGM_COMPARE, SRGM_FIT, SRGM_MEAN
from bugcurve.log import FailureLog
from bugcurve.worksheet.cells import is_error
from tests.udfs.growth import TWELVE, cells, clear_caches, counts, records, simulate_counts, simulate_times

THREE = ["exponential", "logarithmic", "power"]


def test_those_that_pass_come_first_and_each_group_is_in_order_of_prequential_likelihood():
    rows = records(SRGM_COMPARE(TWELVE))
    assert [row["rank"] for row in rows] == list(range(1, 16))
    assert {row["passes"] for row in rows} == {"yes", "no"}
    order = [(row["fit_test"] < 0.05, -round(row["prequential"], 4)) for row in rows]
    assert order == sorted(order)
    assert min(rows, key=lambda row: row["noise"])["rank_noise"] == 1


def test_failing_the_fit_test_outweighs_better_predictions():
    log = cells(simulate_counts("gamma", 1, periods=20))
    first = records(SRGM_COMPARE(log, None, 1e-9))[0]
    better_fit = max(records(SRGM_COMPARE(log)), key=lambda row: row["fit_test"])
    assert better_fit["model"] != first["model"]
    level = (first["fit_test"] + better_fit["fit_test"]) / 2
    ranked = records(SRGM_COMPARE(log, [first["model"], better_fit["model"]], level))
    assert [row["model"] for row in ranked] == [better_fit["model"], first["model"]]
    assert "Set aside" in ranked[1]["note"]


def test_when_every_model_fails_all_are_ranked_and_the_table_says_so():
    rows = records(SRGM_COMPARE(counts(90, 5, 80, 3, 60, 1, 40, 0, 30, 1)))
    assert [row["rank"] for row in rows] == list(range(1, 16))
    assert all("Every model fails" in row["note"] for row in rows)


def test_the_fit_tests_are_pearsons_and_kolmogorovs():
    log = counts(60, 35, 30, 14, 13, 9)
    expected = np.diff(np.ravel(SRGM_MEAN(SRGM_FIT(log), list(range(7)))))
    pearson = stats.chisquare([row[1] for row in log[1:]], expected, ddof=1).pvalue
    assert records(SRGM_COMPARE(log, "exponential"))[0]["fit_test"] == pytest.approx(pearson)
    log = simulate_times("logarithmic", 1)
    means = np.ravel(SRGM_MEAN(SRGM_FIT(cells(log)), log.times))
    kolmogorov = stats.kstest(means[:-1] / means[-1], "uniform").pvalue
    assert records(SRGM_COMPARE(cells(log), "exponential"))[0]["fit_test"] == pytest.approx(
        kolmogorov, rel=0.1
    )


@pytest.mark.parametrize("model", ["power", "rayleigh", "loglogistic"])
def test_the_true_model_leads_on_a_large_log(model):
    rows = records(SRGM_COMPARE(cells(simulate_counts(model, 1, periods=24, size=300))))
    assert rows[0]["model"] == model


def test_best_is_the_first_row_that_the_method_can_fit():
    assert SRGM_FIT(TWELVE, "best") == SRGM_FIT(TWELVE, SRGM_COMPARE(TWELVE)[1][0])
    assert SRGM_BACKTEST(TWELVE, "best") == SRGM_BACKTEST(TWELVE, "logarithmic")
    assert dict(SRGM_FIT(TWELVE, "best", "log_linear"))["model"] == "exponential"
    assert dict(SRGM_FIT(counts(0, 1), "best"))["status"] == "too_few"


def test_a_model_with_no_fit_goes_last_with_its_reason():
    first, last = records(SRGM_COMPARE(TWELVE, "geometric; duane, power"))
    assert (first["model"], first["rank"]) == ("power", 1)
    assert (last["status"], last["rank"], last["aic"]) == ("too_few", "", "")
    assert "time of each failure" in last["note"]


def test_a_log_too_short_for_predictions_is_ranked_by_aic():
    rows = records(SRGM_COMPARE(counts(6, 3, 1), THREE))
    assert [row["aic"] for row in rows] == sorted(row["aic"] for row in rows)
    assert "by AIC" in rows[0]["note"]


def test_the_table_depends_on_neither_the_caches_nor_the_other_models_nor_the_unit():
    log = simulate_times("exponential", 2).first_rows(200)
    log = FailureLog.from_times(log.times[::5], log.end_time)
    clear_caches()
    alone = records(SRGM_COMPARE(cells(log), "pareto"))[0]
    clear_caches()
    rows = records(SRGM_COMPARE(cells(log)))
    assert len(rows) == 19
    among = next(row for row in rows if row["model"] == "pareto")
    assert all(among[label] == alone[label] for label in ("log_likelihood", "prequential", "noise", "ae"))
    rescaled = records(SRGM_COMPARE(cells(FailureLog(log.kind, log.times * 1e9, log.counts))))
    assert [row["model"] for row in rescaled] == [row["model"] for row in rows]
    assert [row["bias"] for row in rescaled] == pytest.approx([row["bias"] for row in rows], abs=1e-5)


@settings(max_examples=8)
@given(st.lists(st.sampled_from([0, 0, 1, 3, 20, 100_000]), min_size=1, max_size=12), st.booleans())
def test_no_log_spoils_the_table(values, as_gaps):
    log = cells(FailureLog.from_times(1 + np.cumsum(values))) if as_gaps else counts(*values)
    table = SRGM_COMPARE(log)
    assert len(table) == (20 if as_gaps else 16)
    assert not any(is_error(cell) for row in table for cell in row)


def test_each_weighting_combines_the_separate_fits():
    means = np.array([SRGM_MEAN(SRGM_FIT(TWELVE, model), 30) for model in THREE])
    scores = {row["model"]: row["prequential"] for row in records(SRGM_COMPARE(TWELVE))}
    shares = np.exp([scores[model] for model in THREE])
    assert SRGM_COMBINE(TWELVE, 30, THREE) == pytest.approx(means.mean())
    assert SRGM_COMBINE(TWELVE, 30, THREE, "median") == pytest.approx(means[1])
    assert SRGM_COMBINE(TWELVE, 30, THREE, "Prequential") == pytest.approx(shares @ means / shares.sum())
    assert SRGM_COMBINE(TWELVE, [12, 30], THREE, [3, 0, 1]) == [
        [pytest.approx(104)],
        [pytest.approx(0.75 * means[0] + 0.25 * means[2])],
    ]


@pytest.mark.parametrize(
    ("arguments", "error", "reason"),
    [
        ((TWELVE, 30, THREE, [1, 2]), InputError, "2, for 3 models"),
        ((TWELVE, 30, THREE, [0, 0, 0]), InputError, "all 0"),
        ((TWELVE, 30, ["power", "geometric"]), NoEstimateError, "geometric has no curve"),
        ((counts(6, 3, 1), 30, THREE, "prequential"), NoEstimateError, "Use equal"),
    ],
)
def test_a_combination_that_cannot_be_made_is_refused(arguments, error, reason):
    with pytest.raises(error, match=reason):
        SRGM_COMBINE(*arguments)
