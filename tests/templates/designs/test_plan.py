import io
import math

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bugcurve.functions import RAYLEIGH_PHASES
from bugcurve.planning.schedule import Range, time_to_intensity
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.xlsx.book import read_book
from tests.support import convert_with_libreoffice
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
from tests.templates.designs.workbooks import named_cells

pytestmark = pytest.mark.slow

# Positions in in_published_factors.
SUBSYSTEM, ALL_ASSEMBLY = (1, 2), (12, 2)


@pytest.fixture(scope="module")
def example():
    return filled("plan")


# The example's other way in.
PUBLISHED = {"in_basis": "factor model", "in_rate_source": "fault exposure ratio", "in_unit": "CPU seconds"}
EARLIER = {"in_lines": 20_000, "in_earlier_lines": 10_000, "in_earlier_found": 170, "in_earlier_time": 12}


def test_the_example_plans_from_an_earlier_release_in_tester_hours(example):
    b1 = math.log(10) / 900 * 0.8
    assert example.figures("defects_low", "b0", "defects_high", "b1") == pytest.approx([250, 375, 562.5, b1])
    times = [math.log(10) / b1 / 1.5, math.log(15) / b1, math.log(22.5) / b1 * 1.5]
    assert example.figures("test_time_low", "test_time", "test_time_high") == pytest.approx(times)
    found = example.figures("staff_days", "weeks", "fixers_needed", "largest_change")
    assert found == pytest.approx([times[1] / 6 + 350 / 4, times[1] / 120, 350 / 4 / 70, 2500 / 37.5])
    assert example["out_headline"] == "Expect about 380 defects, and 1,300 tester-hours of testing"
    assert (example["out_audit"], example.checks("not rechecked")) == ("PASS", set())


def test_four_numbers_and_a_unit_are_enough():
    plan = filled("plan", empty=True, in_unit="weeks", **EARLIER)
    # Twice the size, to the same quality.
    assert plan.figures("b0", "left", "test_time", "weeks", "audit") == [
        *map(pytest.approx, (400, 60, 24, 24)),
        "PASS",
    ]
    # The assumed share widens the defects, but cancels out of the time.
    stretch = math.log(1.5) / math.log(1 / 0.15)
    assert plan.figures("test_time_low", "test_time_high") == pytest.approx(
        [16 * (1 - stretch), 36 * (1 + stretch)]
    )
    assert plan["out_defects_high"] == pytest.approx(340 / 0.7 * 1.5)
    assert "the earlier release's quality" in plan["out_verdict"]
    assert "assumes that testing found 85%" in plan["out_warning"]


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        ({"in_earlier_escaped": 1}, "testing found 99.6%"),
        ({"in_deadline_weeks": 2}, "more than the 2 weeks available"),
        ({"in_fixers": None}, 'For the calendar time: Enter "Fixers"'),
        ({"in_earlier_found": None, "in_earlier_time": None}, "the factor model's guess"),
    ],
)
def test_the_first_page_warns(inputs, warning):
    assert warning in reviewed("plan", **inputs)["warning"]


def test_an_own_density_alone_is_used():
    plan = filled("plan", empty=True, in_lines=10_000, in_own_density=5)
    assert plan.figures("b0", "audit") == [50, "PASS"]


def test_weeks_cannot_say_what_more_testers_would_do():
    plan = reviewed("plan", in_unit="weeks", in_earlier_time=10)
    assert (plan["testers_needed"], plan["fixers_needed"]) == (DASH, pytest.approx(1.25))


def test_a_space_is_a_blank_to_the_audit_too():
    spaces = dict.fromkeys(("in_target", "in_earlier_escaped", "in_fix_days", "in_basis", "in_team"), " ")
    assert filled("plan", **spaces).figures("left", "audit") == [
        pytest.approx(270 / 0.8 * 0.15 / 0.85),
        "PASS",
    ]


def test_the_curve_gives_back_the_earlier_release():
    same = EARLIER | {"in_lines": 10_000, "in_earlier_escaped": 55}
    plan = reviewed("plan", empty=True, in_unit="tests run", **same)
    assert plan["b0"] * -math.expm1(-plan["b1"] * 12) == pytest.approx(170)
    assert plan["headline"] == "Expect about 220 defects, and 12 tests"


def test_the_unit_of_an_earlier_release_is_never_guessed():
    plan = reviewed("plan", empty=True, **EARLIER)
    assert (plan["verdict"], plan["test_time"]) == ('Enter "Unit of testing" on the Inputs sheet.', DASH)


def test_the_doubt_in_the_rate_alone_gives_a_range():
    plan = reviewed("plan", in_basis="own figure", in_own_density=25, in_rate_doubt=2)
    assert [plan["test_time_low"], plan["test_time_high"]] == pytest.approx(
        [plan["test_time"] * k for k in (0.5, 2)]
    )


@given(st.floats(1, 1e4), st.floats(1e-3, 1), st.floats(1, 10), st.floats(1e-3, 100))
def test_the_range_for_an_intensity_holds_the_time_at_every_rate(b0, b1, doubt, intensity):
    rates = np.geomspace(b1 / doubt, b1 * doubt, 2001)
    times = np.log(np.maximum(1, b0 * rates / intensity)) / rates
    found = time_to_intensity(Range.exactly(b0), Range.exactly(b1).times(1, doubt), intensity)
    assert [found.low, found.high] == pytest.approx([times.min(), times.max()], rel=1e-4, abs=1e-9)


def test_the_published_density():
    plan = filled("plan", **PUBLISHED)
    found = plan.figures("density_low", "density_high", "defects_low", "b0", "defects_high", "b1", "audit")
    assert found == [*map(pytest.approx, (32.4, 43.2, 324, 378, 432, 11.2e-4)), "PASS"]


def test_the_exposure_ratio_in_the_teams_own_unit():
    inputs = PUBLISHED | {"in_unit": "tester-hours"}
    assert "CPU seconds in one unit" in reviewed("plan", **inputs)["verdict"]
    plan = filled("plan", in_cpu_seconds=10, in_target_kind="defects left", in_target=25, **inputs)
    assert plan.figures("test_time", "audit") == [pytest.approx(242.5, abs=0.01), "PASS"]


def test_an_empty_plan_filled_in_as_format_1_was_gives_its_answer():
    machine = {"in_exposure_ratio": 4e-7, "in_expansion": 2.5, "in_speed": 70e6}
    plan = reviewed("plan", empty=True, in_lines=10_000, in_target=1.3, **machine)
    assert [plan["b0"], plan["test_time"]] == pytest.approx([130, math.log(10) / 11.2e-4 / 3600])


def test_each_severity_has_its_own_curve(example):
    critical = dict(RAYLEIGH_PHASES([3, 7, 8, 5, 3, 1]))
    assert example.figures("total_critical", "latent_critical") == [critical["total"], critical["latent"]]
    assert example["out_total_all"] - example["out_latent_all"] == pytest.approx(690)


def test_the_published_test_time():
    plan = filled("plan", **PUBLISHED | {"in_basis": "own figure"}, in_own_density=25)
    assert plan.figures("b0", "b1", "final_intensity") == pytest.approx([250, 11.2e-4, 0.028])
    assert (round(plan["out_test_time"]), plan["out_audit"]) == (2056, "PASS")


def test_edited_tables_and_every_multiplier_with_a_scaled_rate():
    plan = filled(
        "plan",
        in_basis="factor model",
        in_published_factors={SUBSYSTEM: 3, ALL_ASSEMBLY: 2, (13, 0): "team", (13, 1): "star", (13, 2): 0.2},
        in_published_experience={(0, 1): 0.1},
        in_team="Star",
        in_maturity="Level III",
        in_reuse=0.4,
        in_changed=0.1,
        in_changed_at=1500,
        in_experience=9,
        in_lines=15_000,
        in_rate_source="earlier project",
        in_earlier_b1=2e-3,
        in_earlier_lines=5000,
        in_target_kind="failure intensity",
        in_target=0.001,
    )
    product = 3 * 0.2 * 0.4 * 1.2 * 0.7 * (0.9 + 0.1 * math.e) * 0.9**3
    assert plan["out_b1"] == pytest.approx(0.667e-3, abs=5e-7)
    assert plan["out_density_low"] == pytest.approx(12 * product)
    assert plan["out_test_time"] == pytest.approx(1500 * math.log(14 * product * 15 / 1.5))
    assert (plan["out_audit"], plan.checks("not rechecked")) == ("PASS", set())


def test_calibrated_factors_in_hours_with_the_target_already_met():
    projects = [["A", 8], [], ["B", 80, "subsystem"]]
    plan = filled(
        "plan",
        in_basis="calibrated factors",
        in_projects=projects,
        in_unit="CPU hours",
        in_target=99,
        in_rate_source="fault exposure ratio",
    )
    assert plan.figures("density_low", "density", "density_high") == pytest.approx(
        [8 * 2.7, 16 * 2.7, 32 * 2.7]
    )
    assert plan.figures("b1", "test_time", "audit") == [pytest.approx(11.2e-4 * 3600), 0, "PASS"]
    assert "asks for no testing" in plan["out_verdict"]


@pytest.mark.parametrize("constant", ["yes", "no"])
def test_the_additive_model_agrees_with_numpy(constant):
    generator = np.random.default_rng(4)
    factors, new = generator.uniform(1, 9, (12, 4)), np.array([2.0, 9, 4, 5])
    densities = 5 + factors @ [1, 2, -0.5, 0.3] + generator.normal(0, 1, 12)
    plan = filled(
        "plan",
        in_basis="additive model",
        in_additive_constant=constant,
        in_additive_factors=[["f", value] for value in new],
        in_additive_projects=[[], *(["p", *row] for row in np.c_[densities, factors])],
    )
    if constant == "yes":
        factors, new = np.c_[factors, np.ones(12)], np.r_[new, 1]
    coefficients, (squares,), *_ = np.linalg.lstsq(factors, densities)
    freedom = 12 - len(new)
    spread = math.sqrt(squares / freedom * (1 + new @ np.linalg.inv(factors.T @ factors) @ new))
    low, high = stats.t.interval(0.9, freedom, new @ coefficients, spread)
    assert plan.figures("density_low", "density", "density_high") == pytest.approx(
        [low, new @ coefficients, high]
    )
    assert plan["out_audit"] == "PASS"


def test_the_additive_range_is_rechecked_with_a_gap_among_factors_that_nearly_follow_from_each_other():
    noise = np.random.default_rng(5).normal(0, 1, (9, 2))
    projects = [["p", 30 + n + a, 2000 + n, None, 2 * n + b / 10_000] for n, (a, b) in enumerate(noise)]
    factors = [["year", 2009], [], ["staff", 18]]
    plan = filled(
        "plan", in_basis="additive model", in_additive_factors=factors, in_additive_projects=projects
    )
    assert {"Additive density, high", "Defects (b0), low"} <= plan.checks("PASS")
    assert plan["out_audit"] == "PASS"


def test_a_first_page_figure_with_an_exponent_is_read_by_the_audit():
    plan = filled("plan", in_target_kind="defects left", in_target=1.23e-7)
    assert "1.2e-07" in plan["Plan!A9:L9"][0]
    assert plan["out_audit"] == "PASS"


def test_bad_inputs_get_a_reason_beside_them_and_no_result():
    book = edited(
        "plan",
        in_basis="factor model",
        in_assembly=20,
        in_team="great",
        in_target="soon",
        in_c_high=3,
        in_unit="fortnights",
        in_projects={(1, 4): 7},
        in_additive_projects=[["p", 10 + row, row, 2 * row] for row in range(6)],
        in_phase_defects={(2, 1): None},
    )
    named_cells(book, "in_speed")[0][0].value = "=1/0"
    plan = Answers(book, typed_errors=1)
    assert "Enter a share from 0% to 100%" in plan.row("Other ways", "Assembly share")
    assert '"great" is not known. Choose one of: high, average, low' in plan.row("Other ways", "Team skill")
    assert "Enter a number above 0" in plan.row("Inputs", "Target")
    assert "Enter a number above 0" in plan.row("Other ways", "Speed of the test machine")
    assert "below the low value" in plan.row("Other ways", "Constant C, high")
    assert "Choose one of: tester-hours" in plan.row("Inputs", "Unit of testing")
    assert plan["Calibration!A4"].startswith('Calibration sheet, row 8: maturity: "7" is not known')
    assert "Factor 2 does not vary, or follows from the others" in plan["Additive!A4"]
    assert plan["Phases!A4"].startswith('Phases sheet, row 33: fill in "Critical"')
    assert set(plan.figures("b0", "b1", "test_time", "weeks", "c", "additive", "latent_all")) == {DASH}
    assert plan.figures("headline", "audit") == ["No estimate yet", "NO DATA"]


def test_an_empty_plan_needs_only_a_size_and_says_what_is_missing():
    rising = [["a", None, None, None, None, count] for count in (1, 5, 30)]
    plan = filled("plan", empty=True, in_lines=2000, in_phase_defects=rising)
    assert plan.figures("defects_low", "defects_high", "test_time", "audit") == [12, 40, DASH, "PASS"]
    assert plan["out_verdict"] == 'Enter "Earlier size" on the Inputs sheet.'
    assert "still rising" in plan["Phases!A4"]


def test_the_audit_fails_every_check_whose_result_is_altered(example):
    book = edited("plan")
    nudge_figures(book, *shown_figures(book))
    altered = Answers(book)
    unaffected = {
        UNCHANGED,
        TYPED_OVER,
        # These read results that were not altered.
        "The first page's figures are right to two digits (number that differ)",
        "Each past project's product of multipliers and implied C (largest relative gap)",
        "Each phase's defects of all severities (largest gap)",
        # More test time than needed still meets the target.
        "The target holds at the test time shown (defects left)",
    }
    assert altered.checks("FAIL") == example.checks("PASS") - unaffected


def test_the_audit_fails_when_a_formula_is_altered(example):
    book = edited("plan")
    tell_the_function(book, "in_target", 2.6)
    failed = Answers(book).checks("FAIL")
    assert {"Test time, likely", "The target holds at the test time shown (defects left)"} <= failed
    assert "Defects (b0), likely" in example.checks("PASS") - failed


def test_without_the_add_in_the_audit_fails_when_a_factor_is_changed(example, tmp_path):
    (tmp_path / "in").mkdir()
    book = openpyxl.load_workbook(io.BytesIO(example.content))
    named_cells(book, "in_published_factors")[SUBSYSTEM[0]][SUBSYSTEM[1]].value = 2.525
    book.save(tmp_path / "in" / "plan.xlsx")
    (converted,) = convert_with_libreoffice([tmp_path / "in" / "plan.xlsx"], tmp_path)
    seen = openpyxl.load_workbook(converted, data_only=True)
    results = {row[0]: row[4] for row in seen["Audit"].iter_rows(max_col=5, values_only=True) if row[4]}
    assert [results[check] for check in ("Test phase multiplier", "Team skill multiplier")] == [
        "FAIL",
        "PASS",
    ]
    assert seen["Plan"]["A3"].value.startswith("OUT OF DATE")


def test_a_change_in_the_middle_of_a_word_shows_that_the_saved_results_are_old(example):
    book = openpyxl.load_workbook(io.BytesIO(example.content))
    named_cells(book, "in_projects")[0][2].value = "subsystem"
    book.save(file := io.BytesIO())
    kept = read_book(file.getvalue(), "plan")
    assert Recalculation(kept, Scope(kept), refresh_saved=False).values["out_changes"] > 0
