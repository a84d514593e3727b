"""Every check of the profile's Audit sheet fails when the calculation behind it is wrong."""

from dataclasses import replace

import pytest

from bugcurve.reports.profile.form import MARKOV, TREE
from tests.templates.designs.faults import Fault, filled_in, returning, scaled
from tests.templates.designs.filling import TYPED_OVER, UNCHANGED

pytestmark = pytest.mark.slow


def without(name):
    """Make a `spoil` that loses the rows which lead to `name`."""
    return lambda true, links, meaning: true([link for link in links if link.target != name], meaning)


def moved(source, target):
    """Make a `spoil` that gives one of an operation's tests to another."""
    return returning(lambda counts: counts | {source: counts[source] - 1, target: counts[target] + 1})


TREE_SUM = "Tree: each probability is its share of its parent's (one weighted sum)"
CHAIN_SUM = "Chain: as much use enters the states as leaves them"
LISTED = "The profile lists as many operations as the inputs have"
ROUNDING = "Each is its due share, rounded (largest rounding up plus largest down)"
PARTS = "Each operation's part of the failures (largest gap)"
RUNS, FAILED = (f"Each operation's tests {verb}, counted again (largest gap)" for verb in ("run", "failed"))

EXAMPLE = filled_in("profile")
# Its operations are due whole numbers of tests, and only one has been tested.
STARTED = filled_in(
    "profile",
    in_operations=[(None, "Search", 60), (None, "Pay", 30), (None, "Refund", 10), (None, "Export", 0)],
    in_operations_weights="rate",
    in_tests=101,
    in_evenness=0,
    in_test_results=[("Pay", 10, 1)],
)
CHAIN = filled_in("profile", in_source="Markov chain", in_test_results=[])
TRIALS = {
    "the probabilities": (
        EXAMPLE,
        [
            Fault(
                "profiles.weights:shares",
                returning(lambda shares: [share * 1.001 for share in shares]),
                [TREE_SUM, "The probabilities add up to 1"],
            ),
            Fault(
                "profiles.allocation:shuffle",
                returning(lambda order: ["Loss", *order[1:]]),
                ["The test order holds exactly these tests (number that differ)"],
            ),
            Fault(
                "profiles.weights:failure_bound",
                scaled(),
                ["The upper bound has the stated confidence"],
            ),
        ],
    ),
    "the sharing out": (
        EXAMPLE,
        [
            Fault(
                "profiles.allocation:tests_per_share",
                scaled(by=0.9),
                ["The operations' tests add up", "Their due shares add up"],
            ),
            Fault(
                "reports.profile.results:progress", scaled("each.runs", "each.failures", by=2), [RUNS, FAILED]
            ),
        ],
    ),
    "the figures": (
        EXAMPLE,
        [
            Fault(
                "reports.profile.results:allocation",
                scaled("tests", "fewest_tests", "each.share", by=2),
                [
                    "Tests shared out",
                    "Fewest for one operation",
                    "Each operation's share of the tests (largest gap)",
                ],
            ),
            Fault(
                "reports.profile.results:outcome",
                scaled("failures", "intensity", "intensity_upper", "each.per_thousand"),
                ["Failures", "Failure intensity", "Failure intensity, upper bound", PARTS],
            ),
            Fault(
                "reports.profile.results:probabilities",
                returning(lambda found: found | {"top_share": min(found["each.probability"])}),
                ["Share of the most used"],
            ),
        ],
    ),
    "an operation is lost": (
        STARTED,
        [Fault("profiles.tree:build_profile", without("Refund"), [TREE_SUM, LISTED])],
    ),
    "an unused operation is lost": (
        STARTED,
        [Fault("profiles.tree:build_profile", without("Export"), [LISTED])],
    ),
    "one test, and results so far": (
        STARTED,
        [
            Fault("profiles.allocation:allocate", moved("Search", "Pay"), [ROUNDING]),
            Fault("reports.profile.results:progress", scaled("each.runs", by=2), [RUNS]),
            Fault("reports.profile.results:probabilities", scaled("operations", by=2), ["Operations"]),
        ],
    ),
    "the chain starts elsewhere": (
        CHAIN,
        [
            Fault(
                "profiles.markov:long_run_shares",
                lambda true, links, meaning: true(links[1:], meaning) | {"Log in": 0},
                [CHAIN_SUM],
            )
        ],
    ),
    "a state is lost": (
        CHAIN,
        [
            Fault(
                "profiles.markov:long_run_shares",
                lambda true, links, meaning: true(
                    [replace(link, target=link.target.replace("Log out", "Log in")) for link in links],
                    meaning,
                ),
                [LISTED],
            )
        ],
    ),
    "the other sheet is read": (
        CHAIN,
        [
            Fault(
                "reports.profile:profile_table",
                lambda table, block, tables: table(
                    [[TREE if cell == MARKOV else cell for cell in row] for row in block], tables
                ),
                [CHAIN_SUM, LISTED],
            )
        ],
    ),
}


@pytest.mark.parametrize("trial", TRIALS)
def test_a_fault_fails_its_checks_and_no_others(trial):
    subject, faults = TRIALS[trial]
    subject.assert_catches(faults)


def test_every_check_has_a_fault():
    assert EXAMPLE.checks_without_a_fault(TRIALS.values()) == {UNCHANGED, TYPED_OVER}
