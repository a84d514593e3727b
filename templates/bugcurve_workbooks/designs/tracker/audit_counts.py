"""The checks of the tracker's counts, and the part of its Audit sheet that counts a typed log again."""

from bugcurve.reports.tracker.recount import NOT_RECOUNTED
from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.phrases import first_of, numbers_in, position_among, text
from bugcurve_workbooks.designs.tracker.audit_list import CAN_RECOUNT, count_list


def check_counts(audit: Audit) -> None:
    count_list(audit)
    _count_log(audit)
    in_full = f"AND({CAN_RECOUNT},{{a.starts_late}}=0)"
    audit.recount("Rows in the list", "out_rows", "{list.rows}", CAN_RECOUNT)
    audit.recount("Rows left out", "out_rows_left_out", "{list.rows}-{list.failures}", CAN_RECOUNT)
    for name, label, condition in (
        ("failures", "Defects found", in_full),
        ("closed", "Defects closed", in_full),
        ("open", "Defects open", CAN_RECOUNT),
        ("open_serious", "Serious defects open", CAN_RECOUNT),
        ("accepted", "Accepted defects", f'AND({CAN_RECOUNT},ISERROR(FIND("--accept",in_options)))'),
    ):
        again = f"IF({{a.is_list}}=1,{{list.{name}}},{{typed.{name}}})"
        audit.recount(label, f"out_{name}", again, f"IF({{a.is_list}}=1,{condition},TRUE)")
    audit.check(
        "Test time so far", "out_end_time", "{typed.end}", "AND(ISNUMBER(out_end_time),{a.is_list}=0)"
    )
    recent = "IF({a.is_list}=1,{list.recent},{typed.recent})"
    audit.recount("Defects in the recent periods", "{recent_found}", recent, f"ISNUMBER({recent})")
    _say_what_was_recounted(audit)


def _say_what_was_recounted(audit: Audit) -> None:
    audit.section("What was counted again")
    audit.value("a.no_recount", "Why the counts were not rechecked, if they were not", "={no_recount}")
    audit.value("a.is_partial", "The counts were not rechecked (1 or 0)", '=IF({a.no_recount}="",0,1)')
    audit.value(
        "a.serious_apart", "Taken from Bugcurve, serious, and not counted as open", "={serious_apart}"
    )
    serious = (
        'IF({a.serious_apart}="",""," Of those, serious and not counted as open: "&{a.serious_apart}&".")'
    )
    words = first_of(
        ("{a.is_partial}=1", f'"{NOT_RECOUNTED}, because "&{{a.no_recount}}&"."'),
        (
            CAN_RECOUNT,
            f'{{list.recounted}}&" rows recounted, "&{{a.apart}}&" taken from Bugcurve."&{serious}',
        ),
        otherwise=text(""),
    )
    audit.sentence("out_recount", f"={words}")


def _count_log(audit: Audit) -> None:
    value = audit.value
    audit.section("The typed log, counted again")
    value("a.log_rows", "Its rows, at most", "={echo.log_rows}")
    times, counts, closed = (
        f"INDEX({{log.all}},1,{n}):INDEX({{log.all}},{{a.log_rows}},{n})" for n in (1, 2, 3)
    )
    layouts = ("period_end", "cumulative", "period_length", "failure_time", "gaps")
    value(
        "a.layout",
        "Layout: 1 period ends, 2 totals, 3 lengths, 4 times, 5 gaps",
        f"=MAX(1,{position_among('in_layout', layouts)})",
    )
    value(
        "typed.unnumbered",
        "Failure times with no number beside them",
        f"=IF({{a.layout}}>3,COUNT({times})-COUNT({counts}),0)",
    )
    value("typed.failures", "Found", f"=IF({{a.layout}}=2,MAX({counts}),SUM({counts})+{{typed.unnumbered}})")
    value("typed.closed", "Closed", f"=SUM({closed})")
    value("typed.open", "Open", "=N(in_open_at_start)+{typed.failures}-{typed.closed}")
    value("typed.open_serious", "Open, and so perhaps serious", "={typed.open}")
    value("typed.accepted", "Accepted, which needs IDs", 0)
    tested = f"IF(ISNUMBER({counts})+({{a.layout}}>3)>0,{times},0)"
    value("typed.end", "Test time", f"{{=IF(OR({{a.layout}}=3,{{a.layout}}=5),SUM({tested}),MAX({tested}))}}")
    value("a.recent_start", "The recent periods start at this time", "={recent_start}")
    later = f"SUM(IF(ISNUMBER({times}),IF({numbers_in(times)}>{{a.recent_start}},{counts},0),0))"
    value(
        "typed.recent",
        "Found in the recent periods",
        f'{{=IF(OR({{a.layout}}=1,AND({{a.layout}}=4,{{typed.unnumbered}}=0)),{later},"")}}',
    )
