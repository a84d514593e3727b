"""Each exit criterion, written again in built-in formulas for the Audit sheet."""

from typing import NamedTuple

from bugcurve_workbooks.designs.tracker.audit_list import CAN_RECOUNT


class Recheck(NamedTuple):
    """The formulas for one criterion. They may read its <now> and its <limit>.

    `now` works its value again, wherever the formula `checkable` is true. `default` is its target when the
    input is blank. Unless the value `is_shown` on Results, only the outcome is compared.
    """

    now: str
    holds: str = "<now><=<limit>"
    label: str = "its value"
    checkable: str = "TRUE"
    default: str = '""'
    is_shown: bool = True


_HAS_COUNTS = f"OR({CAN_RECOUNT},{{a.is_list}}=0,out_accepted=0)"
_AT_LEAST = "<now>>=<limit>"

# By the option that sets the criterion's target. The counts that these use have checks of their own.
RECHECKS = {
    "max_serious": Recheck(
        "out_open_serious-N({list.accepted_serious})",
        checkable=f'AND({_HAS_COUNTS},ISERROR(FIND("--accept",in_options)))',
        default='IF(ISNUMBER(<now>),0,"")',
    ),
    "max_open": Recheck("out_open-out_accepted"),
    "target": Recheck(
        'IF(out_trend="rising",MIN(out_odds_now+0,{odds_of_half}+0),out_odds_now+0)',
        "<now>>={a.confidence}",
        "the forecast's odds that it is met, or if it is rising, that it is under half its target",
        is_shown=False,
    ),
    "min_tests": Recheck(
        "in_tests_run/in_tests_planned", _AT_LEAST, checkable="COUNT(in_tests_run,in_tests_planned)=2"
    ),
    "min_passed": Recheck(
        "in_tests_passed/in_tests_run", _AT_LEAST, checkable="COUNT(in_tests_passed,in_tests_run)=2"
    ),
    "max_age": Recheck(
        "MAX(IF(row_counts*row_is_open*(1-row_is_accepted)=1,out_data_date-row_found_on,0),"
        "IF({taken_apart.accepted}=1,0,IF(ISNUMBER({taken_apart.age}),{taken_apart.age},0)))",
        checkable=f"AND(ISNUMBER(in_max_age),ISNUMBER(out_open),{CAN_RECOUNT},ISNUMBER({{a.date_form}}))",
    ),
}
