import math

import pytest

from tests.templates.designs.filling import (
    DASH,
    UNCHANGED,
    Answers,
    edited,
    filled,
    nudge_figures,
    reviewed,
    shown_figures,
    tell_the_function,
)
from tests.templates.designs.workbooks import named_cells

pytestmark = pytest.mark.slow

TRUE_RISKS = {"The true risks of the test with a latest end"}


@pytest.fixture(scope="module")
def example():
    return filled("field")


def test_the_published_examples(example):
    keene = example.figures("coverage", "decay", "month_faults", "first_month")
    assert keene == pytest.approx([1.5, 0.04797, 281.17, 35.13], rel=2e-4)
    assert example["out_run_reliability"] == 0.975
    assert example["Components!K7:M7"][0] == pytest.approx([0.972, 0.729, 0.999])
    start, step, reject = (
        0.01 * time for time in example.figures("shortest_test", "time_per_failure", "reject_offset")
    )
    boundaries = [start, start + step, start + 2 * step, reject + 4 * step]
    assert boundaries == pytest.approx([2.197, 2.890, 3.584, 0.575], abs=5e-4)
    assert (example["out_audit"], example.checks("not rechecked")) == ("PASS", TRUE_RISKS)


def test_the_handbooks_figures(example):
    growth = example.figures("growth_beta", "growth_mtbf", "growth_lower", "growth_upper", "growth_fit")
    assert growth == pytest.approx([0.716339, 15.51096, 9.86725, 26.08612, 0.0910611], rel=1e-6)
    assert example.figures("fixed_time", "fixed_failures") == [pytest.approx(1006.40, abs=0.005), 14]
    shown = filled("field", empty=True, in_shown_time=19_520, in_shown_failures=7)
    assert shown.figures("shown_lower", "shown_upper") == pytest.approx([1658.325, 5011.853], rel=1e-6)
    assert shown.figures("headline", "audit") == [
        "The MTBF is at least 1,658 hours, with 90% confidence",
        "PASS",
    ]


def test_a_lower_bound_is_never_rounded_up_to_a_contracts_figure():
    field = reviewed("field", empty=True, in_shown_time=2302, in_shown_failures=0)
    assert (field["safe_lower"], "at least 999 hours" in field["headline"]) == ("999", True)


def test_a_demonstration_that_lacks_an_input_says_so_on_the_first_page():
    assert "Supplier's risk" in reviewed("field", in_supplier_risk=None)["verdict"]


def test_no_failures_show_a_lower_bound_alone():
    field = filled("field", empty=True, in_log=[[1000, 0]])
    lower = pytest.approx(1000 / math.log(10))
    assert field.figures("shown_lower", "shown_mtbf", "shown_upper", "audit") == [lower, DASH, DASH, "PASS"]


@pytest.mark.parametrize(
    ("gap", "failures", "decision", "at"), [(72, 14, "accept", 1029.96), (66, 15, "reject", 990)]
)
def test_a_latest_end_settles_a_test_that_would_go_on(gap, failures, decision, at):
    log = [*([gap * number, 1] for number in range(1, failures + 1)), [1050, 0]]
    assert reviewed("field", in_log=log, in_truncate="no")["decision"] == "continue"
    field = filled("field", in_log=log)
    assert field.figures("decision", "decided_at", "audit") == [decision, pytest.approx(at, abs=0.01), "PASS"]


def test_a_growth_test_that_a_failure_ended():
    times = [18, 20, 35, 41, 67, 180, 252, 287, 390, 410, 511]
    field = filled("field", empty=True, in_growth_log=[[time, 1] for time in times])
    beta = 11 / sum(math.log(511 / time) for time in times)
    assert field.figures("growth_beta", "growth_beta_unbiased") == pytest.approx([beta, beta * 9 / 11])
    assert (field["out_audit"], len(field.checks("not rechecked"))) == ("PASS", 2)
    assert field["out_headline"].startswith("The growth test ended at an MTBF")


def test_nothing_that_rests_on_a_beta_from_counts_passes_as_rechecked():
    log = [[10, 9], [20, 6], [30, 6], [40, 5], [50, 5]]
    field = filled("field", empty=True, in_growth_log_kind="period end", in_growth_log=log)
    assert field.checks("not rechecked") == {
        "Beta",
        "Growth slope",
        "MTBF at the end of growth",
        "The model fits",
    }


def test_the_rest_of_the_example(example):
    assert example.figures("decision", "decided_at") == ["accept", pytest.approx(100 * math.log(9 * 2**6))]
    found = example.figures("field_intensity", "mttf", "mttr", "mtbf", "availability")
    assert found == pytest.approx([6 / 700 / 10, 996, 4, 1000, 0.996])


def test_hundreds_of_failures_an_edited_table_and_several_blocks():
    field = filled(
        "field",
        in_log=[[96 * number, 1] for number in range(1, 501)],
        in_discrimination=1.1,
        in_truncate="no",
        in_supplier_risk=0.05,
        in_published_keene={(1, 1): 4, (1, 4): 12},
        in_maturity="II",
        in_first_release="no",
        in_components=[["a", None, 0.9, 0.8], [], ["b", 1, 0.5, None, 0.6], ["c", 7, *[0.9] * 8]],
        in_runs=10**7,
        in_failed_runs=0,
        in_test_intensity=0.3,
    )
    needed = 1000 * (math.log(9.5) + 500 * math.log(1.1)) - 48_000
    assert field.figures("decision", "decided_at", "time_needed") == ["continue", DASH, pytest.approx(needed)]
    assert field.figures("month_faults", "field_intensity") == pytest.approx([400 * 0.07, 0.03])
    assert field["out_system_reliability"] == pytest.approx(0.72 * 0.8 * (0.9**8 + 8 * 0.9**7 * 0.1))
    assert (field["out_audit"], field.checks("not rechecked")) == ("PASS", set())


def test_counts_per_period_that_reject_in_an_empty_workbook():
    log = [[20, 2], [], [50, 2], [5000, 0]]
    field = filled("field", empty=True, in_objective=0.01, in_log_kind="period end", in_log=log)
    assert field.figures("decision", "decided_at", "first_month", "audit") == ["reject", 50, DASH, "PASS"]
    assert "ends in the accept region" in field["out_warning"]


@pytest.mark.parametrize(
    ("inputs", "section", "figure", "words"),
    [
        ({"in_log": [[50, 1], [20, 1]]}, "demo", "decision", "Test log sheet, row 8: the time 20 is before"),
        ({"in_maturity": 7}, "keene", "first_month", '"Process maturity": "7" is not known'),
        ({"in_critical": 1.5}, "keene", "first_month", "Enter a share"),
        ({"in_failed_runs": 300}, "runs", "run_lower", "300 is more than the 200 runs"),
        ({"in_uptime": {(1, 1): "long"}}, "uptime", "mttf", 'row 8: Repair time: "long" is not a number'),
        ({"in_uptime": {(2, 0): "#N/A"}}, "uptime", "mttf", "row 9: Up time: the cell holds the error #N/A"),
        ({"in_components": [["a", 3, 0.9, 0.9]]}, "system", "system_reliability", "more units are needed"),
        ({"in_components": [["b", None, 90]]}, "system", "system_reliability", "a reliability from 0 to 1"),
        ({"in_ended_by": "failure"}, "shown", "shown_lower", "does not end in a failure"),
        ({"in_shown_time": 500}, "shown", "shown_lower", 'Enter "Failures in it"'),
        ({"in_growth_log": [[5, 1], [9, 0]]}, "growth", "growth_beta", "Growth log sheet: it has 1 failure"),
    ],
)
def test_a_bad_input_names_its_place_and_spoils_only_its_own_section(inputs, section, figure, words):
    field = reviewed("field", **inputs)
    assert words in field[f"{section}_problem"]
    assert (field[figure], field["fixed_failures"]) == (DASH, 14)


def test_the_audit_fails_every_check_whose_result_is_altered(example):
    book = edited("field")
    nudge_figures(book, *shown_figures(book), "out_keene")
    for name, words in (("decision", "reject"), ("headline", "Reject"), ("growth_fit_passes", "no")):
        named_cells(book, f"out_{name}")[0][0].value = words
    unaffected = {
        UNCHANGED,
        # The nudge is too small for the whole number of failures that this reads.
        "Fixed test: the supplier's risk is met, and with one failure fewer it is not",
        # The Components sheet's results were not altered.
        "Each block's three reliabilities (largest gap)",
    }
    assert Answers(book).checks("FAIL") == example.checks("PASS") - unaffected


def test_the_audit_fails_when_the_function_is_told_another_risk():
    book = edited("field")
    tell_the_function(book, "in_consumer_risk", 0.01)
    failed = Answers(book).checks("FAIL")
    assert {
        "Decision",
        "Headline",
        "Fixed test: the supplier's risk is met, and with one failure fewer it is not",
    } <= failed
    assert "Availability" not in failed


def test_calendar_weeks_do_not_accept():
    weeks = [[31, 5], [32, 4], [33, 5]]
    inputs = {"empty": True, "in_objective": 1, "in_log_kind": "period end"}
    assert "calendar weeks" in filled("field", in_log=weeks, **inputs)["out_verdict"]
    assert filled("field", in_log=[[0, 0], *weeks], **inputs).figures("decision", "audit") == [
        "accept",
        "PASS",
    ]


def test_the_first_page_has_only_the_parts_that_were_filled_in():
    values = reviewed("field", empty=True, in_uptime=[(996, 4)], in_runs=100_000, in_failed_runs=1)
    parts = {label: words for label, words in values["parts"] if label}
    assert list(parts) == ["Seen in service", "Runs"]
    assert "99.6% of the time" in parts["Seen in service"] and parts["Runs"].startswith("99.999% of")


def test_an_mtbf_typed_as_the_objective_is_pointed_out():
    assert "for an MTBF of 100" in reviewed("field", in_objective=100)["warning"]
