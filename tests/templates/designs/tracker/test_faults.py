"""Each check of a tracker's counts, criteria and verdict has a fault in Bugcurve that makes it fail.

The reader's faults are in test_recount.py, and the oldest open defect's in test_oldest_open.py.
"""

from datetime import date

import pytest

from bugcurve.review.criteria import Standing
from bugcurve_workbooks.designs import TEMPLATES, calculated, render, render_filled
from tests.templates.designs.faults import Fault, Subject, returning, with_results
from tests.templates.designs.filling import TYPED_OVER, UNCHANGED
from tests.templates.designs.tracker.exports import export, pasted
from tests.templates.designs.workbooks import TWELVE_HOURS, audit_results, typed_in

pytestmark = pytest.mark.slow

ROWS = export(7, 2)
DATED = [ROWS[0], *((*row[:5], date.fromisoformat(row[5]), *row[6:]) for row in ROWS[1:])]
TESTS = {
    "in_tests_planned": 100,
    "in_tests_run": 80,
    "in_tests_passed": 60,
    "in_min_tests": 0.9,
    "in_min_passed": 0.9,
}
ENTRIES = pasted(DATED, in_max_open=5, in_max_age=9, in_target=0.01, in_accepted=[("P-1",)], **TESTS)
LIST = Subject(lambda: render_filled("tracker", ENTRIES.typed))
LOG = Subject(lambda: render_filled("tracker", TWELVE_HOURS.typed))
RESULTS = "reports.tracker.table:_results"
AS_MET = returning(lambda standing: Standing(standing.target, standing.target, "", True))
COUNTS = {"rows": "Rows in the list", "rows_left_out": "Rows left out", "failures": "Defects found"}
COUNTS |= {"closed": "Defects closed", "recent_found": "Defects in the recent periods"}
OPEN = {"open": "Defects open", "open_serious": "Serious defects open", "accepted": "Accepted defects"}


def both(*names):
    return [f"{name}: {check}" for name in names for check in ("its value", "is it met?")]


def miscounted(labels, *more):
    spoil = returning(lambda results: results | {name: results[name] + 1 for name in labels})
    return Fault(RESULTS, spoil, [*(f"{label}, counted again" for label in labels.values()), *more])


VERDICT = [
    "The criteria give the same readiness",
    "The headline says so",
    "The decision is release only when ready",
]
TRIALS = {
    "counts": (LIST, [miscounted(COUNTS)]),
    "open defects": (LIST, [miscounted(OPEN, "Open serious defects: its value")]),
    "criteria": (
        LIST,
        [
            Fault(
                "review.criteria:OpenDefects.judge", AS_MET, both("Open serious defects", "All open defects")
            ),
            Fault("review.criteria:ShareOfTests.judge", AS_MET, both("Planned tests run", "Tests passed")),
            Fault("review.criteria:OldestOpenDefect.judge", AS_MET, both("Oldest open defect")),
            Fault("review.criteria:FindRate.judge", AS_MET, ["Find rate: is it met?", *VERDICT]),
        ],
    ),
    "a typed log": (
        LOG,
        [Fault(RESULTS, with_results(end_time=13), ["Test time so far", "The chosen model's intensity now"])],
    ),
}


@pytest.mark.parametrize("name", TRIALS)
def test_a_fault_fails_its_checks(name):
    subject, faults = TRIALS[name]
    subject.assert_catches(faults)


def test_every_check_has_a_fault():
    left = LIST.checks_without_a_fault(TRIALS.values())
    # The model's two checks have their faults beside its other tests.
    assert {label for label in left if "intensity" not in label} == {
        UNCHANGED,
        TYPED_OVER,
        "Inputs that need mending",
    }


def test_an_input_that_needs_mending_fails():
    values = calculated(render_filled("tracker", pasted(in_max_open=-1).typed)).values
    assert audit_results(values)["Inputs that need mending"] == "FAIL"


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_verdict_that_is_typed_over_fails(template):
    values = calculated(typed_in(render(template), out_verdict="All is well.")).values
    assert [row[4] for row in values["Audit!A7:E200"] if row[0] == TYPED_OVER] == ["FAIL"]
