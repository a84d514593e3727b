"""The profile worked again from its inputs, with built-in formulas only. Each check takes whole columns."""

from bugcurve.form import InputTable
from bugcurve.reports.profile.form import (
    CHAIN,
    LISTED_TESTS,
    MARKOV,
    MOST_GROUPS,
    OPERATIONS,
    OUTCOMES,
)
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import numbers_in, position_among
from bugcurve_workbooks.designs.kit.sheet import TableColumn

_NAMES, _USE, _TESTS = "{shown.operation}", "{shown.probability}", "{shown.tests}"


def add_audit(audit: Audit) -> None:
    audit.section("The profile. SUMIF misreads names with * ? ~ or spare spaces, so those are not rechecked")
    audit.step("is_tree", "It is a table or a tree (1 or 0)", f"1-{position_among('in_source', [MARKOV])}")
    for table in (OPERATIONS, CHAIN, OUTCOMES):
        cells = f"{{{table.name}.all}}"
        audit.step(
            f"spaced_{table.name}",
            f"Names with spare spaces on {table.sheet}",
            f'SUM(ISTEXT({cells})*({cells}&""<>TRIM({cells})))',
            is_array=True,
        )
    _check_tree(audit)
    _check_chain(audit)
    audit.check(
        "The profile lists as many operations as the inputs have",
        f"COUNT({_USE})",
        "{a.leaves}+{a.states}",
        is_shown("operations"),
        checkable=f"{{a.can_read_{OPERATIONS.name}}}+{{a.can_read_{CHAIN.name}}}>0",
    )
    audit.recheck("operations", f"COUNT({_USE})")
    audit.recheck("top_share", f"MAX({_USE})")
    audit.check("The probabilities add up to 1", f"SUM({_USE})", "1", is_shown("operations"))
    _check_tests(audit)
    _check_outcome(audit)


def _can_read(audit: Audit, table: InputTable, is_plain: str) -> str:
    name = f"can_read_{table.name}"
    audit.step(
        name,
        f"{table.sheet} can be rechecked (1 or 0)",
        f"IF(AND({is_plain},{{a.spaced_{table.name}}}=0),1,0)",
    )
    return f"{{a.{name}}}=1"


def _columns(table: InputTable) -> list[str]:
    return [f"{{{table.name}.{entry.key}}}" for entry in table.entries]


def _check_tree(audit: Audit) -> None:
    """Each row's probability is its share of its parent's. The groups' probabilities are to the right."""
    groups = [TableColumn(key, key, f"{{={{groups.{key}}}}}") for key in ("name", "probability")]
    audit.table("a.groups", "Groups", MOST_GROUPS, groups)
    can_read = _can_read(audit, OPERATIONS, "{a.is_tree}=1,{has_plain_names}=1")
    parents, names, weights = _columns(OPERATIONS)
    children = f'COUNTIFS({parents},{names},{names},"<>total",{weights},">=0")'
    leaves = f'SUM(ISNUMBER({weights})*({names}<>"")*({names}<>"total")*({children}=0))'
    audit.step("leaves", "Rows that are no other row's parent", f"IF({can_read},{leaves},0)", is_array=True)
    of_group = "SUMIF({{a.groups.name}},{0},{{a.groups.probability}})".format
    siblings = f'SUMIFS({weights},{parents},"="&{parents},{names},"<>total")'
    expected = f'{weights}/{siblings}*({of_group(parents)}+({parents}=""))'
    shown = f'{of_group(names)}+SUMIF({_NAMES},{names},{_USE})+SUMIF({_NAMES},{parents}&" / "&{names},{_USE})'
    # Logarithms let a rare operation count as much as a common one, and the weights tell the rows apart.
    for name, found in (("expected", expected), ("shown", shown)):
        total = f'SUM(IFERROR(LN({found}),0)*SQRT(ROW({names}))*({names}<>"total"))'
        label = f"Σ √row × ln(probability), as {name}"
        audit.step(f"tree_{name}", label, f"IF({can_read},{total},0)", is_array=True)
    label = "Tree: each probability is its share of its parent's (one weighted sum)"
    applies = f"AND({is_shown('operations')},{{a.is_tree}}=1)"
    audit.check(
        label,
        "{a.tree_shown}",
        "{a.tree_expected}",
        applies,
        tolerance="{audit.tolerance}",
        checkable=can_read,
    )


def _check_chain(audit: Audit) -> None:
    """As much use enters each state as leaves it. Weighting each by its row's root checks all in one sum."""
    can_read = _can_read(audit, CHAIN, "{a.is_tree}=0,{has_plain_names}=1")
    sources, targets, weights = _columns(CHAIN)
    is_step, of_steps = f'ISNUMBER({weights})*({targets}<>"total")', f'{targets},"<>total",{weights},">=0"'
    # A state that stands in n rows counts 1/n in each. It counts as a target only if it is never a source.
    as_source = f"1/COUNTIFS({sources},{sources},{of_steps})"
    as_target = f"(COUNTIFS({sources},{targets},{of_steps})=0)/COUNTIFS({targets},{targets},{of_steps})"
    states = f"SUM(IFERROR({is_step}*({as_source}+{as_target}),0))"
    audit.step("states", "States that the chain names", f"IF({can_read},{states},0)", is_array=True)
    first_row = f"MIN(IF({is_step}>0,ROW({weights})))-ROW({{{CHAIN.name}.all[1,1]}})+1"
    audit.step("first_row", "The row of its first step", f"IF({can_read},{first_row},0)", is_array=True)
    restart = f"SQRT(MATCH(INDEX({sources},{{a.first_row}}),{_NAMES},0))"
    audit.step("restart", "The weight of the state where use starts", f"IF({can_read},{restart},0)")
    # Use that reaches a state with no way out starts again there.
    leaves = f'(COUNTIFS({sources},{sources},{targets},"<>"&{sources},{weights},">0")>0)'
    ways_out = f'SUMIFS({weights},{sources},{sources},{targets},"<>total")'
    flow = f"SUMIF({_NAMES},{sources},{_USE})*{weights}/{ways_out}"
    entering = (
        f"{{a.restart}}+SUM(IFERROR({flow}*{leaves}*(SQRT(MATCH({targets},{_NAMES},0))-{{a.restart}}),0))"
    )
    audit.step(
        "entering", "Use that enters the states, weighted", f"IF({can_read},{entering},0)", is_array=True
    )
    leaving = f"SUM({numbers_in(_USE)}*SQRT(ROW({_USE})-ROW({{shown[1,1]}})+1))"
    audit.step("leaving", "Use that leaves them, weighted", leaving, is_array=True)
    applies = f"AND({is_shown('operations')},{{a.is_tree}}=0)"
    audit.check(
        "Chain: as much use enters the states as leaves them",
        "{a.leaving}",
        "{a.entering}",
        applies,
        checkable=can_read,
    )


def _check_tests(audit: Audit) -> None:
    audit.section("Tests")
    applies = is_shown("tests")
    audit.step("scale", "Tests for each unit of share, once every operation has one", "{tests_per_share}")
    wanted = f"{{a.scale}}*((1-in_evenness)*{numbers_in(_USE)}+in_evenness/out_operations)"
    due = f"ISNUMBER({_USE})*IF({wanted}>1,{wanted},1)"
    audit.step("due", "Tests due at that scale", f"SUM({due})", is_array=True)
    # When the largest remainders are those rounded up, no two roundings are more than 1 apart.
    for name, label, extreme in (("up", "Largest rounding up", "MAX"), ("down", "    and down", "-MIN")):
        audit.step(name, label, f"{extreme}({numbers_in(_TESTS)}-{due})", is_array=True)
    share_gap = f"MAX(ABS({numbers_in('{shown.share}')}-{numbers_in(_TESTS)}/in_tests))"
    audit.step("share_gap", "Largest gap in a share of the tests", share_gap, is_array=True)
    can_count = f"AND({{has_plain_names}}=1,in_tests<={LISTED_TESTS})"
    differing = f"SUM(ISNUMBER({_TESTS})*(COUNTIF(out_order,{_NAMES})<>{numbers_in(_TESTS)}))"
    audit.step(
        "differing",
        "Operations listed too often, or too seldom",
        f"IF({can_count},{differing},0)",
        is_array=True,
    )
    audit.recheck("tests", "in_tests")
    audit.recheck("fewest_tests", f"MAX(1,MIN({_TESTS}))")
    audit.check("The operations' tests add up", f"SUM({_TESTS})", "in_tests", applies, tolerance="0")
    audit.check("Their due shares add up", "{a.due}", "in_tests", applies)
    label = "Each is its due share, rounded (largest rounding up plus largest down)"
    audit.check(label, "{a.up}+{a.down}", "0", applies, tolerance="1+{audit.tolerance}")
    label = "Each operation's share of the tests (largest gap)"
    audit.check(label, "{a.share_gap}", "0", applies, tolerance="{audit.tolerance}/in_tests")
    label = "The test order holds exactly these tests (number that differ)"
    audit.check(label, "{a.differing}", "0", applies, tolerance="0", checkable=can_count)
    audit.not_rechecked("The shuffle of the test order", applies)


def _check_outcome(audit: Audit) -> None:
    audit.section("What users would see")
    can_read, applies = _can_read(audit, OUTCOMES, "{has_plain_results}=1"), is_shown("failures")
    names, *typed = _columns(OUTCOMES)
    for key, cells, label in zip(("runs", "failures"), typed, ("run", "failed"), strict=True):
        gap = f"MAX(ABS(SUMIF({names},{_NAMES},{cells})-{numbers_in(f'{{shown.{key}}}')}))"
        audit.step(
            f"{key}_gap", f"Largest gap in the tests {label}", f"IF({can_read},{gap},0)", is_array=True
        )
        audit.check(
            f"Each operation's tests {label}, counted again (largest gap)",
            f"{{a.{key}_gap}}",
            "0",
            f"OR({applies},COUNT({{shown.{key}}})>0)",
            tolerance="0",
            checkable=can_read,
        )
    weight, failures = f"IFERROR({_USE}/{{shown.runs}},0)", numbers_in("{shown.failures}")
    audit.step("chance", "Chance that an operation fails", f"SUM({weight}*{failures})", is_array=True)
    audit.step("heaviest", "Most use behind one test", f"MAX({weight})", is_array=True)
    audit.step(
        "variance",
        "Variance, with one more failure",
        f"SUM({weight}^2*{failures})+{{a.heaviest}}^2",
        is_array=True,
    )
    audit.step("mean", "Mean, with one more failure", "{a.chance}+{a.heaviest}")
    part_gap = f"MAX(ABS({numbers_in('{shown.per_thousand}')}-1000*{weight}*{failures}))"
    audit.step("part_gap", "Largest gap in an operation's part of the failures", part_gap, is_array=True)
    audit.recheck("failures", "1000*{a.chance}")
    label = "Each operation's part of the failures (largest gap)"
    audit.check(label, "{a.part_gap}", "0", applies, tolerance="{audit.tolerance}*{a.failures}")
    audit.check(
        "The upper bound has the stated confidence",
        "GAMMA.DIST(out_failures_upper/1000,{a.mean}^2/{a.variance},{a.variance}/{a.mean},TRUE)",
        "in_confidence",
        applies,
        passes="IF(out_failures_upper=1000,<shown><=<reworked>,ABS(<shown>-<reworked>)<=<tolerance>)",
    )
    audit.recheck("intensity", "{a.failures}*in_usage/1000")
    audit.recheck("intensity_upper", "out_failures_upper*in_usage/1000")
