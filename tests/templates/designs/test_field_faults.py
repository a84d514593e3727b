"""Every check of the field workbook's Audit sheet fails when the calculation behind it is wrong."""

from dataclasses import astuple, replace

import pytest

from bugcurve.field.demonstration import Decision, Demonstration
from tests.templates.designs.faults import Fault, filled_in, returning, scaled, with_results
from tests.templates.designs.filling import TYPED_OVER, UNCHANGED

pytestmark = pytest.mark.slow


def with_fields(**wrong):
    return returning(lambda result: replace(result, **wrong))


FIXED = [f"Fixed test: {name}" for name in ("length", "true supplier's risk", "true consumer's risk")]
FEWEST = "Fixed test: the supplier's risk is met, and with one failure fewer it is not"
BOUNDS = [f"Crow's {end} bound leaves the stated chance beyond it" for end in ("lower", "upper")]
DECISION = ["Decision", "Headline"]
FORECAST = [
    "Failures in the first month",
    "Faults left after the month of interest",
    "Failures in that month",
]
MONTHS = "Every month of the forecast (largest relative gap)"
BLOCKS = "Each block's three reliabilities (largest gap)"
RUN_BOUND = "At the lower bound, so few failed runs are as rare as the confidence says"

EXAMPLE = filled_in("field")
# Only the latest end settles this test, and in service the product lacks under one part in a million.
DEPENDABLE = filled_in(
    "field",
    in_log=[*((72 * number, 1) for number in range(1, 15)), (1050, 0)],
    in_uptime=[(10**7, 1)],
    in_runs=10**7,
    in_failed_runs=1,
    in_components=[("Two in parallel", 1, 0.9999, 0.999)],
)
TIED = filled_in("field", in_log=[(10, 6), (700, 0)])
TRIALS = {
    "the calculations": (
        EXAMPLE,
        [
            Fault(
                "field.demonstration:Demonstration._boundary",
                scaled(),
                [
                    "Shortest test that can accept",
                    "Each failure adds",
                    "Reject line's starting point",
                    "Decided at",
                ],
            ),
            Fault(
                "field.fixed_length:fixed_plan",
                scaled("test_time"),
                FIXED,
            ),
            Fault(
                "field.mtbf:mtbf_bounds",
                lambda bounds, time, failures, *rest: bounds(time, failures + 1, *rest),
                [f"MTBF shown, {name}" for name in ("at least", "estimate", "at most")],
            ),
            Fault(
                "field.crow_amsaa:crow_amsaa",
                lambda fit, log, confidence: fit(
                    replace(log, times=log.times[1:], counts=log.counts[1:]), confidence
                ),
                [
                    *("Beta", "Growth slope", "Beta, unbiased", "MTBF at the end of growth"),
                    *("Cramér-von Mises statistic", *BOUNDS),
                ],
            ),
            Fault(
                "planning.factors:choose_level",
                scaled("faults_per_ksloc", "plateau"),
                ["Faults at delivery", "Rate at which they fall (k)", *FORECAST, MONTHS],
            ),
            Fault(
                "field.uptime:uptime",
                lambda uptime, up, repair: uptime(up[1:], repair[1:]),
                [
                    *("Mean time to failure (MTTF)", "Mean time to repair (MTTR)"),
                    *("Mean time between failures (MTBF)", "Availability"),
                ],
            ),
            Fault(
                "field.uptime:run_reliability",
                lambda true, runs, failed, confidence: true(runs, failed - 1, confidence),
                ["Reliability per run", RUN_BOUND],
            ),
            Fault("field.blocks:block_reliability", scaled(by=0.999), ["System reliability", BLOCKS]),
        ],
    ),
    "the decision, and the details": (
        EXAMPLE,
        [
            Fault(
                "field.demonstration:Demonstration.judge",
                with_fields(decision=Decision.CONTINUE, failures=5, time_needed=50.0),
                [*DECISION, "Failures up to then", "Failure-free time still needed"],
            ),
            Fault(
                "field.fixed_length:fixed_plan",
                lambda plan, test: plan(replace(test, supplier_risk=0.08)),
                [FEWEST],
            ),
            Fault(
                "field.crow_bounds:bound_factors",
                returning(lambda ends: [1.001 * end for end in ends]),
                BOUNDS,
            ),
            Fault(
                "field.crow_amsaa:crow_amsaa",
                with_fields(critical_value=0.05, fit_passes=False),
                ["Its critical value", "The model fits"],
            ),
            Fault(
                "reports.field.service:conversion",
                scaled("test_intensity", "field_intensity", "field_mttf"),
                ["Intensity in test", "Intensity in the field", "Time between failures in the field"],
            ),
            Fault("reports.field.service:keene", scaled("coverage"), ["Failures for each fault"]),
            Fault("reports.field.service:system", scaled("blocks.parallel", by=0.999), [BLOCKS]),
        ],
    ),
    "the latest end is overlooked, and small chances are halved": (
        DEPENDABLE,
        [
            Fault(
                "reports.field.acceptance:demonstration",
                returning(lambda test: Demonstration(*astuple(test))),
                ["Latest end", "Failures allowed by then", *DECISION, "Failure-free time still needed"],
            ),
            Fault(
                "reports.field.service:availability", with_results(availability=0.99999995), ["Availability"]
            ),
            Fault(
                "reports.field.service:per_run",
                with_results(run_reliability=0.99999995),
                ["Reliability per run"],
            ),
            Fault(
                "reports.field.service:system",
                with_results(system_reliability=0.99999995),
                ["System reliability"],
            ),
        ],
    ),
    "more failures than there were": (
        TIED,
        [Fault("field.demonstration:Demonstration.judge", with_fields(failures=7), ["Failures up to then"])],
    ),
}


@pytest.mark.parametrize("trial", TRIALS)
def test_a_fault_fails_its_checks_and_no_others(trial):
    subject, faults = TRIALS[trial]
    subject.assert_catches(faults)


def test_every_check_has_a_fault():
    assert EXAMPLE.checks_without_a_fault(TRIALS.values()) == {UNCHANGED, TYPED_OVER}
