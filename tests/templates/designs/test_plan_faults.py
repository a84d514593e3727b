"""Every check of the plan's Audit sheet fails when the calculation behind it is wrong."""

import pytest

from bugcurve.reports.plan.layout import CURVES
from tests.templates.designs.faults import Fault, filled_in, returning, scaled, with_results
from tests.templates.designs.filling import TYPED_OVER, UNCHANGED

pytestmark = pytest.mark.slow


def ranged(*labels, ends=("low", "likely", "high")):
    return [f"{label}, {end}" for label in labels for end in ends]


def rayleigh(*checks):
    return [f"Rayleigh, {curve}: {check}" for curve in CURVES for check in checks]


def ends_of(*labels):
    return ranged(*labels, ends=("low", "high"))


LARGER = returning(lambda found: found.times(1.001))
TESTING = ["Testing effort", "Total effort", "Testers to finish in the time available"]
FIXING = ["Defects to find and fix", "Fixing effort", "Fixers to finish in the time available"]
MULTIPLIERS = [f"{name} multiplier" for name in ("Test phase", "Team skill", "Process maturity", "Assembly")]
PRODUCT = "All multipliers together"
PROJECTS = "Each past project's product of multipliers and implied C (largest relative gap)"
FITTED = "Additive model: each past project's fitted density (largest gap)"
BEST_FIT = "Additive model: no change of a coefficient would fit the past projects better"
TILES = "The first page's figures are right to two digits (number that differ)"

EXAMPLE = filled_in("plan", in_reuse=0.3, in_changed=0.1, in_changed_at=100)
ADDITIVE = filled_in("plan", in_basis="additive model")
TRIALS = {
    "the estimates": (
        EXAMPLE,
        [
            Fault(
                "reports.plan.estimate:densities",
                LARGER,
                [
                    *ranged("Defects (b0)", "Defect density", "Test time", "Calendar time"),
                    *(*TESTING, *FIXING, "Largest change"),
                ],
            ),
            Fault(
                "planning.factors:FactorTable.multiplier",
                scaled(),
                [*MULTIPLIERS, PRODUCT, PROJECTS, *ranged("C from past projects")],
            ),
            Fault(
                "planning.additive:fit_additive",
                lambda fit, terms, densities, *rest: fit(terms, densities * 1.001, *rest),
                [BEST_FIT, *ends_of("Additive density")],
            ),
            Fault(
                "planning.rayleigh:fit_phases",
                lambda fit, defects: fit(defects[:-1]),
                rayleigh("the peak fits best (mean t², expected and found)", "total", "latent"),
            ),
        ],
    ),
    "the rate": (
        EXAMPLE,
        [
            Fault(
                "reports.plan.rate:detection_rate",
                LARGER,
                [
                    *ranged("Detection rate (b1)", "Test time", "Calendar time"),
                    *(*TESTING, "Failure intensity at the end", "Volatility multiplier", PRODUCT),
                ],
            ),
            Fault("planning.density:calibrate", scaled("c", "low", "high"), ranged("C from past projects")),
            Fault("planning.additive:fit_additive", scaled("prediction"), ranged("Additive density")),
            Fault("planning.rayleigh:fit_phases", scaled("total", "latent"), rayleigh("total", "latent")),
        ],
    ),
    "the target": (
        EXAMPLE,
        [
            Fault(
                "reports.plan.testing:allowed_defects",
                scaled(),
                [
                    *ranged("Test time", "Calendar time"),
                    *(*TESTING, *FIXING, "Defects that a release may add", "Largest change"),
                    *("Defects left at the end", "Density at the end", "Failure intensity at the end"),
                    "The target holds at the test time shown (defects left)",
                ],
            ),
            Fault("planning.density:reuse_factor", scaled(), ["Reuse multiplier", PRODUCT]),
            Fault("planning.additive:fit_additive", scaled("fitted"), [FITTED]),
            Fault(
                "reports.plan.history:phases",
                scaled("phases.all"),
                ["Each phase's defects of all severities (largest gap)"],
            ),
        ],
    ),
    "the details": (
        EXAMPLE,
        [
            Fault(
                "reports.plan.testing:pace",
                scaled("pace"),
                ["Testing done in a calendar week", *ranged("Calendar time"), *TESTING],
            ),
            Fault(
                "reports.plan.rate:rate_figures",
                scaled("share_found"),
                ["Share found in the earlier release's testing"],
            ),
            Fault("planning.density:experience_factor", scaled(), ["Experience multiplier", PRODUCT]),
            Fault("reports.plan.history:calibration", scaled("projects.c"), [PROJECTS]),
            Fault("reports.plan.page:first_page", with_results(rough_b0="390"), [TILES]),
        ],
    ),
    "the additive range, and all that follows from it": (
        ADDITIVE,
        [
            Fault(
                "planning.additive:fit_additive",
                scaled("margin"),
                ends_of("Additive density", "Defect density", "Defects (b0)", "Test time", "Calendar time"),
            ),
            Fault(
                "reports.plan.testing:staff",
                returning(lambda found: found | {"fixing_days": None, "staff_days": found["testing_days"]}),
                ["Total effort", "Fixers to finish in the time available", TILES],
            ),
        ],
    ),
}


@pytest.mark.parametrize("trial", TRIALS)
def test_a_fault_fails_its_checks_and_no_others(trial):
    subject, faults = TRIALS[trial]
    subject.assert_catches(faults)


def test_every_check_has_a_fault():
    assert EXAMPLE.checks_without_a_fault(TRIALS.values()) == {UNCHANGED, TYPED_OVER}
