"""The tracker's checks of the chosen model fail when the calculation behind them is wrong."""

import pytest
from scipy.optimize import brentq

from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.references import Places
from bugcurve_workbooks.designs.tracker import render
from bugcurve_workbooks.designs.tracker.audit_curves import check_model
from bugcurve_workbooks.designs.tracker.entries import Entries
from tests.templates.designs.faults import Fault, Subject, returning, scaled

pytestmark = pytest.mark.slow

NOW, STOP = "The chosen model's intensity now", "Its intensity meets the target from its stop time on"


def s_shaped(target):
    cells = {"in_model": "delayed_s", "in_target": target}
    return Subject(lambda: render(Entries(cells, log=tuple(enumerate((3, 9, 12, 9, 6, 4, 2), 1))).typed))


def first_crossing(stop_time, fit, target):
    if fit.model != "delayed_s":
        return stop_time(fit, target)
    return brentq(lambda time: fit.intensity(time) - target, 1e-6, fit.usable_curve().peak)


S_SHAPED = s_shaped(1)
TRIALS = {
    "the intensity": (S_SHAPED, [Fault("fitting.result:Fit.intensity", scaled(), [NOW, STOP])]),
    "a stop at the start": (S_SHAPED, [Fault("decisions:stop_time", returning(lambda _: 0.0), [STOP])]),
    "a stop on the way up": (S_SHAPED, [Fault("decisions:stop_time", first_crossing, [STOP])]),
}


@pytest.mark.parametrize("trial", TRIALS)
def test_a_fault_fails_its_checks_and_no_others(trial):
    subject, faults = TRIALS[trial]
    subject.assert_catches(faults)


def test_a_target_that_was_always_met_passes():
    assert s_shaped(50).sound[STOP] == "PASS"


def test_every_check_has_a_fault(monkeypatch):
    labels = set()
    monkeypatch.setattr(Audit, "check", lambda _, label, *__, **___: labels.add(label))
    check_model(Audit(Places()))
    assert labels == {label for _, faults in TRIALS.values() for fault in faults for label in fault.fails}
