"""The calling conventions that every function shares."""

import math
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pytest

from bugcurve import BugcurveError
from bugcurve.functions import (
    AVG_ERROR,
    BUGCURVE_WHY,
    LOG_SUMMARY,
    RELEASE_ODDS,
    SRGM_FIT,
    SRGM_MEAN,
    SRGM_MODEL,
    SRGM_VALUE,
    STOP_TIME,
)
from bugcurve.functions.examples import TWELVE_HOURS
from bugcurve.worksheet.cells import to_cell, to_grid

LOG = TWELVE_HOURS.rows
CURVE = SRGM_MODEL("exponential", 100, 0.5)


def refusal(function, *arguments, **named):
    with pytest.raises(BugcurveError) as caught:
        function(*arguments, **named)
    return caught.value


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        (3, 3.0),
        (np.int64(3), 3.0),
        (Decimal("2.5"), 2.5),
        (date(2026, 1, 1), 46023.0),
        (datetime(2026, 1, 1, 18), 46023.75),
        ("  ", None),
        (math.nan, "#NUM!"),
        (10**400, "#NUM!"),
    ],
)
def test_host_values_become_cells(value, cell):
    assert to_cell(value) == cell


def test_spare_rows_and_columns_are_dropped_but_gaps_stay():
    assert to_grid([[None, None], [1, ""], ["", None], [2, None], [None, " "]]) == [[None], [1], [None], [2]]


@pytest.mark.parametrize("word", ["least_squares", "Least Squares", " LEAST-SQUARES "])
def test_option_words_ignore_case_spaces_and_hyphens(word):
    assert SRGM_VALUE(SRGM_FIT(LOG, None, word), "Method") == "least_squares"


def test_an_unknown_word_lists_the_choices():
    error = refusal(SRGM_FIT, LOG, "exponential", "guess")
    assert error.code == "#VALUE!"
    assert all(word in str(error) for word in ("method", "guess", "mle", "least_squares", "log_linear"))


def test_an_empty_cell_means_omitted():
    assert SRGM_FIT(LOG, "", [[None]]) == SRGM_FIT(LOG) == SRGM_FIT(log=LOG, method="mle")
    assert "target is empty" in str(refusal(STOP_TIME, CURVE, ""))


def test_wrong_arguments_show_the_signature():
    assert "LOG_SUMMARY(log)" in str(refusal(LOG_SUMMARY, LOG, 1))
    assert "LOG_SUMMARY(log)" in str(refusal(LOG_SUMMARY, data=LOG))


def test_a_range_of_times_gives_results_in_the_same_shape():
    one, two = (100 * (1 - math.exp(-0.5 * time)) for time in (1, 2))
    assert SRGM_MEAN(CURVE, [[1]]) == pytest.approx(one)
    assert SRGM_MEAN(CURVE, [[1, 2]]) == [[pytest.approx(one), pytest.approx(two)]]
    assert SRGM_MEAN(CURVE, ["time", 1, None, 2]) == [[pytest.approx(one)], [""], [pytest.approx(two)]]


@pytest.mark.parametrize(
    ("cell", "reason"), [("90", "stored as text"), ("n/a", "n/a"), ("#REF!", "#REF!"), (True, "TRUE")]
)
def test_a_cell_that_is_no_number_is_refused_by_row(cell, reason):
    message = str(refusal(AVG_ERROR, [80, cell, 100]))
    assert "estimates, row 2" in message
    assert reason in message


@pytest.mark.parametrize("placeholder", ["n/a", "TBD", "-", "?"])
def test_a_placeholder_at_the_top_is_not_taken_for_a_heading(placeholder):
    assert AVG_ERROR(["Estimate", 80, 100]) == pytest.approx(0.1)
    assert "row 1" in str(refusal(AVG_ERROR, [placeholder, 80, 100]))


def test_in_a_cell_a_table_puts_its_reason_beside_the_error():
    reason = str(refusal(SRGM_FIT, LOG, "nonsense"))
    assert SRGM_FIT.in_cell([LOG, "nonsense"]).cells == [["#VALUE!", reason]]
    assert STOP_TIME.in_cell([CURVE, -1]).cells == "#VALUE!"


def test_a_failed_call_passes_its_reason_on():
    failed = SRGM_FIT.in_cell([LOG, "nonsense"]).cells
    assert "nonsense" in str(refusal(STOP_TIME, failed * 16, 1))


def test_why_gives_the_reason_or_nothing():
    assert BUGCURVE_WHY("stop time", CURVE, -1) == str(refusal(STOP_TIME, CURVE, -1))
    assert BUGCURVE_WHY("STOP_TIME", CURVE, 1, None, None, None, None) == ""
    assert "SRGM_FIT" in str(refusal(BUGCURVE_WHY, "NO_SUCH_FUNCTION"))


def test_neither_a_traceback_nor_infinity_reaches_a_cell():
    faulty = replace(STOP_TIME, body=lambda *_: 1 // 0).in_cell([CURVE, 1])
    assert faulty.cells == "#VALUE!"
    assert "fault in Bugcurve" in str(faulty.error)
    assert replace(STOP_TIME, body=lambda *_: math.inf).in_cell([CURVE, 1]).cells == "#NUM!"


def test_a_date_is_not_taken_for_a_test_time():
    assert "looks like a date (2027-01-31)" in str(refusal(RELEASE_ODDS, LOG, 1, date(2027, 1, 31)))
