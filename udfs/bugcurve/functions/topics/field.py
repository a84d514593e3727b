"""Functions for acceptance tests and for reliability after release."""

from dataclasses import asdict
from typing import Annotated

from bugcurve.field.blocks import block_reliability
from bugcurve.field.crow_amsaa import crow_amsaa
from bugcurve.field.demonstration import Demonstration
from bugcurve.field.fixed_length import fixed_plan
from bugcurve.field.mtbf import EndedBy, mtbf_bounds
from bugcurve.field.truncation import TruncatedDemonstration
from bugcurve.field.uptime import run_reliability, uptime
from bugcurve.functions.examples import Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.log import FailureLog, Floats
from bugcurve.worksheet.kinds import (
    FROM_ZERO,
    POSITIVE,
    PROBABILITY,
    ZERO_TO_ONE,
    Bounds,
    number,
    numbers,
    option,
    whole_number,
)
from bugcurve.worksheet.log_cells import LOG
from bugcurve.worksheet.planning_cells import YES_OR_NO
from bugcurve.worksheet.skipped import skippable
from bugcurve.worksheet.table_cells import NumberColumn, paired, series

_RATIO = number(Bounds("a number above 1", lambda value: value > 1))
_UP_TIMES = Sample("up_times", [[90], [120], [84]])
_REPAIR_TIMES = Sample("repair_times", [[1], [3], [2]])
_THREE_UNITS = Sample("three_units", [[0.9], [0.9], [0.9]])
_ACCEPTANCE_LOG = Sample("acceptance_log", [("failure time", "failures"), (80, 1), (190, 1), (400, 0)])
_GROWTH_TIMES = (5, 40, 43, 175, 389, 712, 747, 795, 1299, 1478)
_GROWTH_LOG = Sample(
    "growth_log", [("failure time", "failures"), *((time, 1) for time in _GROWTH_TIMES), (1500, 0)]
)
_ENDINGS = option({ending.value: ending for ending in EndedBy})

_Discrimination = Annotated[
    float, skippable(_RATIO), "A product that fails this many times as often should be rejected."
]
_SupplierRisk = Annotated[
    float, skippable(PROBABILITY), "The chance of rejecting a product that meets the objective."
]
_ConsumerRisk = Annotated[float, PROBABILITY, "The chance of accepting one that should be rejected."]


@declare(Topic.FIELD, Shape.BLOCK, Example((_UP_TIMES, _REPAIR_TIMES), 0.98, at=(4, 2)))
def UPTIME_STATS(
    up_times: Annotated[NumberColumn, series(FROM_ZERO), "How long the system ran before each failure."],
    repair_times: Annotated[
        NumberColumn,
        series(FROM_ZERO),
        "How long each repair took, in the same unit. The last may be missing.",
    ],
) -> dict[str, float]:
    """Mean time to failure, to repair and between failures, and the share of time that the system is up.

    The rows are `mttf`, `mttr`, `mtbf` and `availability`. Every up time is taken to end in a failure.
    """
    found = uptime(*paired(up_times, repair_times, last_may_be_single=True))
    return {"mttf": found.mttf, "mttr": found.mttr, "mtbf": found.mtbf, "availability": found.availability}


@declare(Topic.FIELD, Shape.BLOCK, Example((200, 5), 0.975, at=(1, 2)))
def RUN_RELIABILITY(
    runs: Annotated[int, whole_number(1), "The number of runs, days or transactions."],
    failures: Annotated[int, whole_number(0), "How many of them failed."],
    confidence: Annotated[float, PROBABILITY, "How sure you want to be of the lower bound."] = 0.9,
) -> dict[str, float]:
    """The chance that one run succeeds, and an exact one-sided lower bound for it.

    The rows are `reliability`, `lower` and `confidence`.
    """
    reliability, lower = run_reliability(runs, failures, confidence)
    return {"reliability": reliability, "lower": lower, "confidence": confidence}


@declare(Topic.FIELD, Shape.VALUE, Example((_THREE_UNITS, 2), 0.972))
def BLOCK_RELIABILITY(
    reliabilities: Annotated[Floats, numbers(ZERO_TO_ONE), "Each component's chance of working."],
    needed: Annotated[
        int | None, whole_number(1), "How many must work: 1 is parallel. Leave it out for all, in series."
    ] = None,
) -> float:
    """A system's reliability from its components: in series, in parallel, or k of n.

    Components must fail independently. Copies of one program do not: they share their faults.
    """
    return block_reliability(reliabilities, needed or len(reliabilities))


@declare(Topic.FIELD, Shape.BLOCK, Example((_ACCEPTANCE_LOG, 0.01), "accept", at=(1, 2)))
def DEMO_TEST(
    log: Annotated[FailureLog, LOG, "The acceptance test's failures, with no fixes made during it."],
    objective: Annotated[float, POSITIVE, "The failure intensity to show, in failures per unit of log time."],
    discrimination: _Discrimination = 2,
    supplier_risk: _SupplierRisk = 0.1,
    consumer_risk: _ConsumerRisk = 0.1,
    truncate: Annotated[
        bool | None, YES_OR_NO, "Yes gives the test a latest end, by MIL-HDBK-781's rule. No if omitted."
    ] = None,
) -> dict[str, object]:
    """Accept, continue or reject: a sequential test of whether a product meets a failure intensity objective.

    The rows are `decision`, `decided_at`, `failures` (up to then), `time_needed` (further time with no
    failure that would accept) and `message`. The first boundary crossed decides. Counts per period are
    judged at the end of each period.

    A truncated test adds `latest_end`, `failures_allowed` (one more rejects at once), `true_supplier_risk`
    and `true_consumer_risk`. These risks can be above those that you asked for. Choose whether to truncate
    before the test starts.
    """
    settings = objective, discrimination, supplier_risk, consumer_risk
    if not truncate:
        return asdict(Demonstration(*settings).judge(log))
    test = TruncatedDemonstration(*settings)
    return asdict(test.judge(log)) | asdict(test.truncation)


@declare(Topic.FIELD, Shape.BLOCK, Example((0.01,), 1006.4, at=(1, 2)))
def DEMO_PLAN(
    objective: Annotated[float, POSITIVE, "The failure intensity to show: 1 divided by the MTBF."],
    discrimination: _Discrimination = 2,
    supplier_risk: _SupplierRisk = 0.1,
    consumer_risk: _ConsumerRisk = 0.1,
) -> dict[str, object]:
    """How long a fixed-length demonstration must run, and how many failures it may have.

    The rows are `test_time`, `failures_allowed`, `true_supplier_risk` and `true_consumer_risk`. This is the
    shortest test that keeps within both risks. Passing it shows an MTBF of at least
    1/(objective × discrimination), with a confidence of 1 − consumer_risk.
    """
    return asdict(fixed_plan(Demonstration(objective, discrimination, supplier_risk, consumer_risk)))


@declare(Topic.FIELD, Shape.BLOCK, Example((19520, 7), 1658.325, at=(2, 2)))
def MTBF_BOUNDS(
    time: Annotated[float, POSITIVE, "The total test time, over all units, with no fixes made during it."],
    failures: Annotated[int, whole_number(0), "The failures in that time."],
    confidence: Annotated[
        float, skippable(PROBABILITY), "How sure you want to be of each bound, from 0.5 up."
    ] = 0.9,
    ended_by: Annotated[
        EndedBy, _ENDINGS, "Whether the test was to stop at a set time, or at a set number of failures."
    ] = EndedBy.TIME,
) -> dict[str, object]:
    """The MTBF that a test has shown, with one-sided lower and upper bounds.

    The rows are `mtbf`, `lower`, `upper`, `confidence` and `message`. With no failures, `mtbf` and `upper`
    are `#N/A`. For a two-sided 90% interval, enter a confidence of 0.95.
    """
    return asdict(mtbf_bounds(time, failures, confidence, ended_by))


@declare(Topic.FIELD, Shape.BLOCK, Example((_GROWTH_LOG,), 0.53723, at=(1, 2)))
def CROW_AMSAA(
    log: Annotated[FailureLog, LOG, "The growth test's failures, with fixes made as it went on."],
    confidence: Annotated[float, PROBABILITY, "How sure you want to be that the bounds hold the MTBF."] = 0.9,
) -> dict[str, object]:
    """The Crow-AMSAA growth slope, the MTBF reached at the end of the test with its bounds, and the fit test.

    The rows are `beta`, `beta_unbiased`, `mtbf`, the two-sided `lower` and `upper`, `cramer_von_mises`,
    `growth_slope` (1 − beta), `critical_value` (at 10% significance, whatever the confidence), `fit_passes`
    (`yes` or `no`), `ended_by` and `message`.

    If the test ran on after its last failure, end the log with a row for that time and 0 failures. Otherwise
    it is taken to have stopped at that failure. Counts per period give `beta`, `mtbf`, `growth_slope` and
    `fit_passes` (by a χ² test), and the other figures are `#N/A`.
    """
    found = crow_amsaa(log, confidence)
    return asdict(found) | {"fit_passes": {True: "yes", False: "no", None: None}[found.fit_passes]}
