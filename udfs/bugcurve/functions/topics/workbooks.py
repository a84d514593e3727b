"""The one function behind each template workbook. Each loads its code when called, as few calls need it."""

from typing import Annotated

from bugcurve.functions.examples import TWELVE_HOURS, Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import RANGE

_Block = Annotated[Grid, RANGE, "Two columns: the name of each input, such as in_target, and its value."]
_Table = Annotated[Grid | None, RANGE, "That table of the workbook, from its headings down."]


def _example(name: str, headline: str, *settings: tuple[str, str | float]) -> Example:
    return Example((Sample(f"{name}_settings", [("setting", "value"), *settings]),), headline, at=(2, 2))


_TRACKER = Sample("tracker_settings", [("setting", "value"), ("in_target", 1)])


@declare(Topic.WORKBOOKS, Shape.TABLE, Example((_TRACKER, TWELVE_HOURS), "not_ready", at=(2, 2)))
def TRACKER_REVIEW(
    settings: _Block,
    log: Annotated[
        Grid | None, RANGE, "A typed log under its headings: time, failures, closed and effort."
    ] = None,
    defects: Annotated[
        Grid | None, RANGE, "An export, headings first. It is used in place of the log."
    ] = None,
    confirmations: _Table = None,
    accepted: _Table = None,
    filters: _Table = None,
    released: _Table = None,
    history: _Table = None,
    serious_history: _Table = None,
) -> list[list[object]]:
    """Every figure, sentence and chart point of the tracker workbook, from one reading of its data.

    The first rows are names and values, and tables follow. In formulas of your own, a workbook's `out_`
    cells and the other functions are easier to use.
    """
    from bugcurve.reports.tracker.settings import TrackerSettings
    from bugcurve.reports.tracker.table import tracker_table

    tables = (confirmations, accepted, filters, released, history, serious_history)
    return tracker_table(TrackerSettings(settings, tables), log or [], defects or [])


_OWN_DENSITY = (("in_lines", 10_000), ("in_basis", "own figure"), ("in_own_density", 25))


@declare(Topic.WORKBOOKS, Shape.TABLE, _example("plan", "Expect about 250 defects", *_OWN_DENSITY))
def PLAN_REVIEW(
    settings: _Block,
    projects: _Table = None,
    additive_factors: _Table = None,
    additive_projects: _Table = None,
    phases: _Table = None,
    factors: _Table = None,
    experience: _Table = None,
) -> list[list[object]]:
    """Every figure, sentence and chart point of the plan workbook."""
    from bugcurve.reports.plan import plan_table

    return plan_table(settings, (projects, additive_factors, additive_projects, phases, factors, experience))


_TWO_OPERATIONS = Sample(
    "two_operations", [("parent", "operation", "weight"), ("", "read", 9), ("", "write", 1)]
)
_TEN_TESTS = Sample(
    "profile_settings",
    [
        *(("setting", "value"), ("in_source", "table or tree"), ("in_operations_weights", "rate")),
        *(("in_tests", 10), ("in_evenness", 0), ("in_seed", 1)),
    ],
)


@declare(
    Topic.WORKBOOKS,
    Shape.TABLE,
    Example((_TEN_TESTS, _TWO_OPERATIONS), 'Give 9 of 10 tests to "read"', at=(2, 2)),
)
def PROFILE_REVIEW(
    settings: _Block, operations: _Table = None, transitions: _Table = None, test_results: _Table = None
) -> list[list[object]]:
    """Every figure, sentence and chart point of the profile workbook."""
    from bugcurve.reports.profile import profile_table

    return profile_table(settings, (operations, transitions, test_results))


_SHOWN = (("in_unit", "hour"), ("in_shown_time", 19_520), ("in_shown_failures", 7), ("in_confidence", 0.9))


@declare(
    Topic.WORKBOOKS,
    Shape.TABLE,
    _example("field", "The MTBF is at least 1,658 hours, with 90% confidence", *_SHOWN),
)
def FIELD_REVIEW(
    settings: _Block,
    log: _Table = None,
    growth_log: _Table = None,
    uptime: _Table = None,
    components: _Table = None,
    keene_table: _Table = None,
) -> list[list[object]]:
    """Every figure, sentence and chart point of the field workbook."""
    from bugcurve.reports.field import field_table

    return field_table(settings, (log, growth_log, uptime, components, keene_table))
