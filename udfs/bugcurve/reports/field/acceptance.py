"""The figures that contracts ask for: demonstration tests, the MTBF shown, and growth."""

import re

import numpy as np

from bugcurve.errors import BugcurveError, InputError
from bugcurve.field.crow_amsaa import crow_amsaa
from bugcurve.field.demonstration import Decision, Demonstration
from bugcurve.field.fixed_length import fixed_plan
from bugcurve.field.mtbf import EndedBy, mtbf_bounds
from bugcurve.field.truncation import TruncatedDemonstration
from bugcurve.form import InputTable
from bugcurve.log import FailureLog
from bugcurve.reports.field import form
from bugcurve.reports.layout import Results
from bugcurve.reports.period_numbers import refuse_late_start
from bugcurve.reports.settings import Settings
from bugcurve.words import counted, exact, plural, rounded, rounded_down
from bugcurve.worksheet import log_cells

_TEST = ("in_objective", "in_discrimination", "in_supplier_risk", "in_consumer_risk")


def unit_words(settings: Settings) -> Results:
    unit = (settings.text("in_unit") or "unit")[:30]
    return {"unit": unit, "units": plural(unit)}


def read_log(settings: Settings, table: InputTable) -> FailureLog:
    rows, kind = settings.rows(table), settings.needed_text(f"{table.name}_kind")
    if not rows:
        raise InputError(
            f"Enter the failures, and last the test time so far with 0, on the {table.sheet} sheet."
        )
    try:
        log: FailureLog = settings.whole(table, (kind, "failures"), log_cells.LOG.read)
    except InputError as error:
        # This workbook offers no layouts.
        raise InputError(re.sub(r"(; for|, or use) [^.]*layout[^.]*", "", str(error))) from None
    if kind == form.PERIOD_END:
        refuse_late_start([row.cells["time"] for row in rows])
    return log


def demonstration(settings: Settings) -> Demonstration:
    kind = TruncatedDemonstration if settings.text("in_truncate") == "yes" else Demonstration
    return kind(*map(settings.needed, _TEST))


def design(settings: Settings) -> Results:
    test = demonstration(settings)
    first, second = test.accept_line(np.arange(2.0))
    results = {"shortest_test": first, "time_per_failure": second - first}
    if isinstance(test, TruncatedDemonstration):
        with settings.attribute_errors_to("in_truncate"):
            cut = test.truncation
        results |= {"latest_end": cut.latest_end, "latest_failures": cut.failures_allowed}
        results |= {
            "true_supplier_risk": cut.true_supplier_risk,
            "true_consumer_risk": cut.true_consumer_risk,
        }
    return results | {"reject_offset": test.reject_line(np.zeros(1))[0]}


def fixed_length(settings: Settings) -> Results:
    plan = fixed_plan(demonstration(settings))
    return {
        "fixed_time": plan.test_time,
        "fixed_failures": plan.failures_allowed,
        "fixed_supplier_risk": plan.true_supplier_risk,
        "fixed_consumer_risk": plan.true_consumer_risk,
        "fixed_note": f"{unit_words(settings)['units']}, with at most "
        f"{counted(plan.failures_allowed, 'failure')}",
    }


def _in_sheet_words(error: BugcurveError, table: InputTable) -> InputError:
    return InputError(str(error).replace("log: ", f"{table.sheet} sheet: ", 1))


def sequential(settings: Settings) -> Results:
    test, log, limits = demonstration(settings), read_log(settings, form.LOG), design(settings)
    try:
        verdict = test.judge(log)
    except BugcurveError as error:
        raise _in_sheet_words(error, form.LOG) from None
    unit, units = unit_words(settings).values()
    objective = f"the objective of {exact(float(f'{test.objective:.4g}'))} per {unit}"
    failures = counted(verdict.failures, "failure")
    decided = f"Decided at {rounded(verdict.decided_at or 0)} {units}, after {failures}."
    if verdict.decision is Decision.ACCEPT:
        risk = limits.get("true_consumer_risk", test.consumer_risk)
        times = "twice" if test.discrimination == 2 else f"{exact(test.discrimination)} times"
        words = (
            f"{decided} A product {times} as bad as {objective} has at most a {rounded(100 * risk, 2)}% "
            "chance of passing this test."
        )
    elif verdict.decision is Decision.REJECT:
        risk = limits.get("true_supplier_risk", test.supplier_risk)
        words = (
            f"{decided} A product that meets {objective} has at most a {rounded(100 * risk, 2)}% "
            "chance of failing this test."
        )
    else:
        words = (
            f"With {failures} in {rounded(log.end_time)} {units}, {objective} is neither shown nor "
            f"ruled out. "
            f"Another {rounded(verdict.time_needed or 0)} {units} with no failure would accept."
        )
    # Its first sentences say what ours do, without the unit.
    later = verdict.message.split(". ")[2 if verdict.decision is Decision.CONTINUE else 1 :]
    if test.objective > 1 and 100 * (verdict.decided_at or log.end_time) < log.end_time:
        later.insert(
            0,
            f"The objective is in failures per {unit}: for an MTBF of {exact(test.objective)}, enter 1 "
            "divided by that",
        )
    return {
        "decision": verdict.decision,
        "decided_at": verdict.decided_at,
        "decided_after": verdict.failures,
        "time_needed": verdict.time_needed,
        "demo_words": words,
        "warning": ". ".join(later),
    }


def mtbf_shown(settings: Settings) -> Results:
    ending, confidence = EndedBy(settings.text("in_ended_by") or "time"), settings.needed("in_confidence")
    if settings.has("in_shown_time", "in_shown_failures") or not settings.rows(form.LOG):
        time, failures = settings.needed("in_shown_time"), int(settings.needed("in_shown_failures"))
    else:
        log = read_log(settings, form.LOG)
        time, failures = log.end_time, log.failures
        if ending is EndedBy.FAILURE and not log.counts[-1]:
            raise settings.refusal("in_ended_by", 'the Test log does not end in a failure. Choose "time".')
    with settings.attribute_errors_to("in_confidence" if confidence < 0.5 else "in_ended_by"):
        found = mtbf_bounds(time, failures, confidence, ending)
    units, sure = unit_words(settings)["units"], f"{exact(100 * confidence)}% confidence"
    return {
        "shown_mtbf": found.mtbf,
        "shown_lower": found.lower,
        "shown_upper": found.upper,
        "safe_lower": rounded_down(found.lower),
        "shown_note": f"{units}, with {sure}",
        "shown_headline": f"The MTBF is at least {rounded_down(found.lower)} {units}, with {sure}",
        "shown_words": f"That rests on {counted(failures, 'failure')} in {rounded(time)} {units}, with "
        f"no fixes.",
    }


def growth(settings: Settings) -> Results:
    log, confidence = read_log(settings, form.GROWTH_LOG), settings.needed("in_confidence")
    try:
        found = crow_amsaa(log, confidence)
    except BugcurveError as error:
        raise _in_sheet_words(error, form.GROWTH_LOG) from None
    units = unit_words(settings)["units"]
    headline = f"The growth test ended at an MTBF of about {rounded(found.mtbf)} {units}"
    return {
        **{
            f"growth_{name}": getattr(found, name)
            for name in ("beta", "beta_unbiased", "mtbf", "lower", "upper")
        },
        "growth_slope": found.growth_slope,
        "growth_fit": found.cramer_von_mises,
        "growth_critical": found.critical_value,
        "growth_fit_passes": {True: "yes", False: "no", None: None}[found.fit_passes],
        "growth_words": found.message,
        "growth_headline": "The growth model does not fit this log"
        if found.fit_passes is False
        else headline,
    }
