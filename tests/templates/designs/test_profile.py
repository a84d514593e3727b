from collections import Counter

import numpy as np
import pytest
from scipy import stats

from tests.templates.designs.filling import (
    DASH,
    TYPED_OVER,
    UNCHANGED,
    Answers,
    edited,
    filled,
    nudge_figures,
    reviewed,
    shown_figures,
    tell_the_function,
)
from tests.udfs.profiles.test_probabilities import CALLS, VOICE

pytestmark = pytest.mark.slow

ROUNDING = "Each is its due share, rounded (largest rounding up plus largest down)"
SHUFFLE = {"The shuffle of the test order"}


@pytest.fixture(scope="module")
def example():
    return filled("profile")


def column(answers, index):
    return {row[0]: row[index] for row in answers["out_allocation"] if row[0]}


def upper_bound(weights, failures):
    mean, variance = failures @ weights + weights.max(), failures @ weights**2 + weights.max() ** 2
    return stats.gamma.ppf(0.9, mean**2 / variance, scale=variance / mean)


def test_the_published_library(example):
    found = column(example, 1)
    assert [found[name] for name in ("Delayed", "In time", "Check out")] == pytest.approx(
        [0.036, 0.324, 0.45]
    )
    assert Counter(name for (name,) in example["out_order"] if name) == column(example, 2)
    assert (example["out_audit"], example.checks("not rechecked")) == ("PASS", SHUFFLE)


def test_failures_are_weighted_by_use_and_the_bound_errs_on_the_high_side(example):
    use, runs, failures = (np.array(list(column(example, index).values())) for index in (1, 4, 5))
    weights = use / runs
    expected = [1000 * failures @ weights, 120 * failures @ weights, 1000 * upper_bound(weights, failures)]
    assert example.figures("failures", "intensity", "failures_upper") == pytest.approx(expected)
    simulated = np.random.default_rng(1).binomial(runs.astype(int), failures / runs, (4000, len(runs)))
    assert np.mean(upper_bound(weights, simulated) >= failures @ weights) >= 0.9


def test_the_published_call_forwarding_with_an_untested_operation():
    tree = [["Voice", f"v{i}", p] for i, p in enumerate(VOICE)] + [[None, *row] for row in CALLS.items()]
    profile = filled(
        "profile",
        in_operations=[*tree, [], [None, "Total", 1]],
        in_evenness=0,
        in_test_results=[["FAX", 10, 1]],
    )
    assert list(column(profile, 1).values()) == pytest.approx([*VOICE, *list(CALLS.values())[1:]], rel=1e-12)
    assert profile.figures("operations", "fewest_tests", "failures", "audit") == [11, 1, DASH, "PASS"]
    assert profile.checks("not rechecked") == SHUFFLE
    assert '"v0" has no test results yet' in profile["out_verdict"]


def test_a_chain_with_no_failed_test_and_more_tests_than_are_listed():
    states = ("Log in", "Search", "Reserve", "Log out")
    results = [[state, 50, 0] for state in states * 2]
    profile = filled("profile", in_source="Markov chain", in_tests=5000, in_test_results=results)
    # A visit has 1 / (0.2 + 0.3 × 0.6) searches.
    steps = np.array([1, 1 / 0.38, 0.3 / 0.38, 1])
    assert column(profile, 1) == pytest.approx(dict(zip(states, steps / steps.sum(), strict=True)))
    assert set(column(profile, 4).values()) == {100}
    assert "No test failed" in profile["out_verdict"]
    assert "first 1,000 of 5,000" in profile["Test order!A2"]
    assert (profile["out_audit"], len(profile.checks("not rechecked"))) == ("PASS", 2)


def test_a_chain_below_blank_rows_with_a_total_and_a_state_named_like_a_heading_is_rechecked():
    steps = [
        [],
        ["Start", "Total", 9],
        ["from", "To", 3],
        ["From", "Pay", 1],
        ["Pay", "to", 2],
        ["Pay", "Gone", 0],
    ]
    profile = filled("profile", in_source="Markov chain", in_transitions=steps, in_test_results=[])
    assert (profile.figures("operations", "audit"), profile.checks("not rechecked")) == ([4, "PASS"], SHUFFLE)


def test_a_tree_whose_top_has_no_row_is_left_unchecked_and_fails_nothing():
    profile = filled("profile", in_operations=[["Shop", "Search", 3], ["Shop", "Pay", 1]], in_test_results=[])
    assert profile.figures("top_share", "audit") == [0.75, "PASS"]
    assert any(check.startswith("Tree") for check in profile.checks("not rechecked"))


def test_500_operations_in_100_groups():
    rows = [[None, f"group {number}", 1 / number] for number in range(1, 101)]
    rows += [[f"group {number}", f"step {step}", step] for number in range(1, 101) for step in range(1, 6)]
    results = [[f"{parent} / {name}", 3, 1] for parent, name, _ in rows[100:]]
    profile = filled(
        "profile",
        empty=True,
        in_operations=rows,
        in_operations_weights="rate",
        in_tests=1000,
        in_test_results=results,
    )
    assert profile["out_top_share"] == pytest.approx(1 / 3 / sum(row[2] for row in rows[:100]))
    assert profile.figures("operations", "tests", "failures", "audit") == [
        500,
        1000,
        pytest.approx(1000 / 3),
        "PASS",
    ]
    assert profile.checks("not rechecked") == SHUFFLE
    assert Counter(name for (name,) in profile["out_order"]) == column(profile, 2)
    assert "most operations only the one" in profile["out_warning"]
    assert "Only the first 50 rows print" in profile["Allocation!A4"]


@pytest.mark.parametrize("name", ["GET /a?b=*", " padded", ">5", "007", "a~b"])
def test_names_that_sumif_misreads_are_left_unchecked_and_fail_nothing(name):
    operations = [[None, name, 0.25], [None, "GET /a1b=2", 0.25], [None, "7", 0.5]][: 2 + (name == "007")]
    results = [[row[1], 4, 1] for row in operations]
    profile = filled(
        "profile", in_operations=operations, in_operations_weights="rate", in_test_results=results
    )
    assert profile.figures("failures", "audit") == [pytest.approx(250), "PASS"]
    assert any(check.startswith("Tree") for check in profile.checks("not rechecked"))


@pytest.mark.parametrize(
    ("inputs", "problem", "words"),
    [
        (
            {"in_operations": [[None, "top", 1], ["b", "a", 1], ["a", "b", 1]]},
            "operations",
            "there is a cycle",
        ),
        (
            {
                "in_source": "markov chain",
                "in_transitions": [["x", "p", 0.5], ["x", "q", 0.3], ["x", "r", 0.02]],
            },
            "chain",
            'Chain sheet, row 7: the probabilities from "x" add up to 0.82',
        ),
        (
            {"in_operations": [[None, f"op {n}", 0.002] for n in range(501)]},
            "profile",
            "more than 500 operations",
        ),
        ({"in_operations": {(2, 2): None}}, "operations", 'Operations sheet, row 9: fill in "Weight"'),
        ({"in_test_results": [["Loss", 3, 4]]}, "outcome", "row 7: more tests failed than were run"),
        ({"in_test_results": {(1, 0): "Reportign"}}, "outcome", 'row 8: "Reportign" is not an operation'),
        ({"in_tests": 3}, "allocation", "3 tests cannot cover 7 operations"),
        ({"in_evenness": 50}, "allocation", '"Evenness": 50 is out of range'),
    ],
)
def test_bad_inputs_name_their_place_and_give_no_result(inputs, problem, words):
    profile = reviewed("profile", **inputs)
    assert words in profile[f"{problem}_problem"]
    assert profile["failures" if problem == "outcome" else "tests"] == DASH


def test_a_row_past_the_end_of_a_table_is_refused():
    book = edited("profile")
    book["Operations"]["B700"] = "lost"
    assert "room for 600 rows" in Answers(book)["out_verdict"]


def test_the_audit_fails_every_check_whose_result_is_altered(example):
    book = edited("profile")
    nudge_figures(book, *shown_figures(book), "out_allocation")
    unaffected = {
        UNCHANGED,
        TYPED_OVER,
        "The profile lists as many operations as the inputs have",
        # The columns that these compare grow alike.
        ROUNDING,
        "Each operation's share of the tests (largest gap)",
        "Each operation's part of the failures (largest gap)",
    }
    assert Answers(book).checks("FAIL") == example.checks("PASS") - unaffected


@pytest.mark.parametrize(
    ("source", "check"), [("table or tree", "Tree: each probability"), ("Markov chain", "Chain: as much use")]
)
def test_the_audit_notices_two_probabilities_that_changed_places(source, check):
    book = edited("profile", in_source=source)
    cell = book["Allocation"]["B6"].value
    cell.text = f"=IF(ROW(B6:B505)=7,C600,IF(ROW(B6:B505)=8,C601,{cell.text[1:]}))".replace(
        "B6:B505", "A6:A505"
    )
    second, third = (row[1] for row in reviewed("profile", in_source=source)["each"][1:3])
    book["Allocation"]["C600"], book["Allocation"]["C601"] = third, second
    profile = Answers(book)
    assert any(label.startswith(check) for label in profile.checks("FAIL"))
    assert "The probabilities add up to 1" in profile.checks("PASS")


def test_the_audit_fails_when_the_function_is_told_another_evenness():
    book = edited("profile")
    tell_the_function(book, "in_evenness", 0)
    assert Answers(book).checks("FAIL") == {ROUNDING}


def test_one_test_of_one_operation_is_listed_once():
    profile = filled("profile", in_operations=[[None, "only", 1]], in_tests=1, in_test_results=[])
    assert [name for (name,) in profile["out_order"] if name] == ["only"]
    assert profile["out_audit"] == "PASS"


@pytest.mark.parametrize("heading", ["how often", "Uses per day", "Anzahl", "probability"])
def test_counts_are_taken_under_any_heading(heading):
    rows = [(None, "Search", 900), (None, "Pay", 300)]
    values = reviewed("profile", empty=True, in_operations=rows, in_operations_weights=heading)
    assert values["top_share"] == 0.75
