"""The acceptance figures worked again, with built-in formulas only."""

from bugcurve.form import InputTable
from bugcurve.reports.field import form
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import option_key
from bugcurve_workbooks.designs.kit.sheet import TableColumn

# A time that no test reaches.
_NEVER = "1E+300"
# SUMIF rounds the time that it compares with to 15 digits.
_NUDGE = "1E-12"
_IS_CUT = f'{option_key("in_truncate")}="yes"'
# MIL-HDBK-189's critical values at 10%, by the number of terms. Those between lie on straight lines.
_CRITICAL_VALUES = (
    *((2, 0.162), (3, 0.154), (4, 0.155), (5, 0.160), (6, 0.162), (7, 0.165), (8, 0.165), (9, 0.167)),
    *((10, 0.167), (11, 0.169), (15, 0.169), (16, 0.171), (19, 0.171), (20, 0.172), (30, 0.172)),
    *((60, 0.173), (100, 0.173)),
)


def add_checks(audit: Audit) -> None:
    _check_fixed(audit)
    _check_boundaries(audit)
    _check_decision(audit)
    _check_shown(audit)
    _check_growth(audit)


def _read(audit: Audit, key: str, table: InputTable) -> tuple[str, str]:
    """Add the log's totals, and return its two columns."""
    times, failures = f"{{{table.name}.time}}", f"{{{table.name}.failures}}"
    is_exact = f'{option_key(f"{table.name}_kind")}="failuretime"'
    audit.step(f"{key}_exact", "The log has exact times (1 or 0)", f"IF({is_exact},1,0)")
    audit.step(f"{key}_end", "Its test time", f"MAX({times})")
    audit.step(f"{key}_count", "Its failures", f"SUM({failures})")
    return times, failures


def _check_fixed(audit: Audit) -> None:
    def length(allowed: str) -> str:
        return f"CHISQ.INV(1-in_consumer_risk,2*{allowed}+2)/(2*in_discrimination*in_objective)"

    def rejects_good(allowed: str, time: str) -> str:
        return f"CHISQ.DIST(2*in_objective*{time},2*{allowed}+2,TRUE)"

    fewer = "(out_fixed_failures-1)"
    audit.section("A test of fixed length")
    audit.step(
        "fewer",
        "The supplier's risk with one failure fewer",
        f"IF({fewer}<0,1,{rejects_good(fewer, length(fewer))})",
    )
    audit.recheck("fixed_time", length("out_fixed_failures"))
    audit.recheck("fixed_supplier_risk", rejects_good("out_fixed_failures", "out_fixed_time"))
    audit.recheck(
        "fixed_consumer_risk", f"1-{rejects_good('out_fixed_failures', 'in_discrimination*out_fixed_time')}"
    )
    audit.check(
        "Fixed test: the supplier's risk is met, and with one failure fewer it is not",
        "{a.fixed_supplier_risk}",
        "in_supplier_risk",
        is_shown("fixed_time"),
        passes="AND(<shown><=<reworked>+<tolerance>,{a.fewer}><reworked>-<tolerance>)",
    )


def _check_boundaries(audit: Audit) -> None:
    """By Wald's likelihood ratio, which is a different route from the boundary times."""
    audit.section("The sequential test")
    audit.step(
        "lower", "Accept at or below this log-likelihood ratio", "LN(in_consumer_risk/(1-in_supplier_risk))"
    )
    audit.step("upper", "Reject at or above this one", "LN((1-in_consumer_risk)/in_supplier_risk)")
    audit.step("fall", "Its fall in a unit of time", "(in_discrimination-1)*in_objective")
    audit.step("rise", "Its rise at a failure", "LN(in_discrimination)")
    audit.recheck("shortest_test", "-{a.lower}/{a.fall}")
    audit.recheck("time_per_failure", "{a.rise}/{a.fall}")
    audit.recheck("reject_offset", "-{a.upper}/{a.fall}")
    by_rule = "CHISQ.INV(in_supplier_risk,2*{a.latest_failures}+2)/(2*in_objective)"
    limits = {
        "latest_failures": "out_fixed_failures",
        "latest_end": f"MIN({by_rule},({{a.latest_failures}}*{{a.rise}}-{{a.lower}})/{{a.fall}})",
    }
    for name, formula in limits.items():
        # The input calls for these, so that a latest end that was overlooked cannot pass.
        applies = f"OR({is_shown(name)},AND({_IS_CUT},{is_shown('shortest_test')}))"
        audit.check(audit.labels[name], f"out_{name}", formula, applies, name=f"a.{name}")
    audit.not_rechecked("The true risks of the test with a latest end", is_shown("true_supplier_risk"))


def _check_decision(audit: Audit) -> None:
    step, (times, failures) = audit.step, _read(audit, "log", form.LOG)
    step("end", "It ends by this time", f"IF({_IS_CUT},{{a.latest_end}},{_NEVER})")
    step("most", "And allows so many failures", f"IF({_IS_CUT},{{a.latest_failures}},{_NEVER})")

    def by(time: str) -> str:
        return f'SUMIF({times},"<="&{time}*(1+{_NUDGE}),{failures})'

    def before(time: str) -> str:
        """An exact failure comes at the end of its gap. Those of a period could have come at its start."""
        return f'SUMIF({times},"<="&{time}*(1+(1-2*{{a.log_exact}})*{_NUDGE}),{failures})'

    crossings = {
        "accept": (
            "accepts",
            f"({before(times)}*{{a.rise}}-{times}*{{a.fall}}<={{a.lower}})+({times}>={{a.end}})",
        ),
        "reject": (
            "rejects",
            f"({by(times)}*{{a.rise}}-{times}*{{a.fall}}>={{a.upper}})+({by(times)}>{{a.most}})",
        ),
    }
    for name, (verb, crosses) in crossings.items():
        first = f"MIN(IF(IFERROR({crosses},0)*ISNUMBER({times})>0,{times},{_NEVER}))"
        step(f"{name}_at", f"The first time in the log that {verb}", first, is_array=True)
    accepts = "OR({a.accept_at}<{a.reject_at},AND({a.accept_at}={a.reject_at},{a.log_exact}=1))"
    step(
        "side",
        "0 continues, 1 accepts, 2 rejects",
        f"IF(MIN({{a.accept_at}},{{a.reject_at}})={_NEVER},0,IF({accepts},1,2))",
    )
    step("at", "The time of that row", "CHOOSE({a.side}+1,{a.log_end},{a.accept_at},{a.reject_at})")
    step("there", "The failures at that time", f"SUMPRODUCT(--({times}={{a.at}}),{failures})")
    decision, applies = 'CHOOSE({a.side}+1,"continue","accept","reject")', is_shown("decision")
    audit.check_text("Decision", "out_decision", decision, applies)
    audit.check_text("Headline", f"LOWER(LEFT(out_headline,LEN({decision})))", decision, applies)
    audit.check(
        "Failures up to then",
        "out_decided_after",
        f"{by('{a.at}')}-({{a.side}}=1)*{{a.log_exact}}*{{a.there}}",
        applies,
        # Of several failures at one time, any may be the one that rejects.
        tolerance="({a.side}=2)*{a.log_exact}*({a.there}-1)",
        passes="AND(<shown><=<reworked>,<shown>>=<reworked>-<tolerance>)",
        name="a.decided_after",
    )
    accepts_at = "MIN({a.end},({a.decided_after}*{a.rise}-{a.lower})/{a.fall})"
    is_known = "AND({a.side}=1,OR({a.log_exact}=1,{a.there}=0))"
    audit.recheck("decided_at", f"IF({is_known},{accepts_at},MIN({{a.at}},{{a.end}}))")
    audit.recheck("time_needed", f"CHOOSE({{a.side}}+1,{accepts_at}-{{a.log_end}},0)")


def _check_shown(audit: Audit) -> None:
    audit.section("The MTBF shown")
    audit.step("time", "Total time", 'IF(TRIM(in_shown_time)="",{a.log_end},in_shown_time)')
    audit.step("count", "Failures in it", 'IF(TRIM(in_shown_time)="",{a.log_count},in_shown_failures)')
    audit.step(
        "freedom", "Degrees of freedom", f'2*{{a.count}}+IF({option_key("in_ended_by")}="failure",0,2)'
    )
    audit.recheck("shown_lower", "2*{a.time}/CHISQ.INV(in_confidence,{a.freedom})")
    audit.recheck("shown_mtbf", "{a.time}/{a.count}")
    audit.recheck("shown_upper", "2*{a.time}/CHISQ.INV(1-in_confidence,2*{a.count})")


def _check_growth(audit: Audit) -> None:
    audit.section("The growth test")
    step, (times, failures) = audit.step, _read(audit, "growth", form.GROWTH_LOG)
    is_exact, n = "{a.growth_exact}=1", "{a.growth_count}"
    last = f"SUMPRODUCT(--({times}={{a.growth_end}}),{failures})"
    step("stopper", "A failure ended it (1 or 0)", f"SIGN({last})")
    step("terms", "Its other failures", f"{n}-{{a.stopper}}")
    step("age", "Σ ln(T ÷ t)", f"SUM(IFERROR({failures}*LN({{a.growth_end}}/{times}),0))", is_array=True)
    shares = f"({times}/{{a.growth_end}})^(({{a.terms}}-1)/{{a.age}})"
    ranks = "+".join(f'SUMIF({times},"<="&{times}*(1{sign}{_NUDGE}),{failures})' for sign in "+-")
    step(
        "squares",
        "Σ z², for z = (t ÷ T)^unbiased beta",
        f"SUM(IFERROR({failures}*({shares})^2,0))-{{a.stopper}}",
        is_array=True,
    )
    step(
        "ranked",
        "Σ z × (2 × rank − 1)",
        f"SUM(IFERROR({failures}*{shares}*({ranks}),0))-{{a.stopper}}*(2*{n}-1)",
        is_array=True,
    )
    audit.recheck("growth_beta", f"{n}/{{a.age}}", is_exact)
    audit.recheck("growth_slope", "1-{a.growth_beta}", is_exact)
    audit.recheck("growth_beta_unbiased", "({a.terms}-1)/{a.age}")
    audit.recheck("growth_mtbf", f"{{a.growth_end}}/{n}/{{a.growth_beta}}", is_exact)
    audit.recheck("growth_fit", "{a.terms}/3+{a.squares}-{a.ranked}/{a.terms}")
    _check_fit_test(audit, is_exact)
    # Crow's H is a share of a series, whose terms j are numbered by the log's own rows.
    j = f"(ROW({times})-ROW({{{form.GROWTH_LOG.name}.all[1,1]}})+1)"
    for bound, side in (("lower", "<="), ("upper", ">=")):
        logs = (
            f"({j}-{n})*LN({n}^2*{{a.growth_mtbf}}/out_growth_{bound})-GAMMALN({j})-GAMMALN({j}+1)+{{a.peak}}"
        )
        step(
            f"{bound}_all",
            f"Crow's series at the {bound} bound",
            f"SUM(IFERROR(EXP({logs}),0))",
            is_array=True,
        )
        step(f"{bound}_tail", "    its tail", f"SUM(IFERROR(EXP({logs}),0)*({j}{side}{n}))", is_array=True)
        audit.check(
            f"Crow's {bound} bound leaves the stated chance beyond it",
            f"{{a.{bound}_tail}}/{{a.{bound}_all}}",
            "(1-in_confidence)/2",
            is_shown(f"growth_{bound}"),
            checkable=f"AND({{a.stopper}}=0,{n}+10*SQRT({n})<ROWS({times}))",
        )
    step("peak", "The logarithm that keeps its terms in range", f"GAMMALN({n})+GAMMALN({n}+1)")


def _check_fit_test(audit: Audit, is_exact: str) -> None:
    terms, values = zip(*_CRITICAL_VALUES, strict=True)
    columns = [TableColumn("terms", "terms", terms), TableColumn("value", "critical value", values)]
    audit.table("a.critical", "Cramér-von Mises at 10%, from MIL-HDBK-189", len(terms), columns)
    audit.step("listed", "Its terms, as far as the table goes", "MIN({a.terms},MAX({a.critical.terms})-1)")
    audit.step("row", "The table's last row at or below that", 'COUNTIF({a.critical.terms},"<="&{a.listed})')
    below = "INDEX({{a.critical.{0}}},{{a.row}})".format
    above = "INDEX({{a.critical.{0}}},{{a.row}}+1)".format
    slope = f"({above('value')}-{below('value')})/({above('terms')}-{below('terms')})"
    audit.recheck("growth_critical", f"{below('value')}+({{a.listed}}-{below('terms')})*{slope}")
    audit.check(
        audit.labels["growth_fit_passes"],
        "out_growth_fit_passes",
        'IF({a.growth_fit}-{a.growth_critical}<=0,"yes","no")',
        is_shown("growth_fit_passes"),
        tolerance='"exact"',
        passes="<shown>=<reworked>",
        checkable=is_exact,
    )
