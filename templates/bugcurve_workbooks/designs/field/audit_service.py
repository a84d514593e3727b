"""The figures for reliability in service worked again, with built-in formulas only."""

from bugcurve.reports.field import form
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import level_key, option_key
from bugcurve_workbooks.designs.kit.sheet import TableColumn


def add_checks(audit: Audit) -> None:
    audit.recheck(
        "test_intensity", 'IF(TRIM(in_test_intensity)="",{a.log_count}/{a.log_end},in_test_intensity)'
    )
    audit.recheck("field_intensity", "{a.test_intensity}/in_compression")
    audit.recheck("field_mttf", "in_compression/{a.test_intensity}")
    _check_keene(audit)
    _check_observed(audit)
    _check_components(audit)


def _recheck_chance(audit: Audit, name: str, formula: str) -> None:
    """Compare a chance to the digits of what it lacks, since 99.9999% and 99.99999% are far apart."""
    tolerance = "{audit.tolerance}*MAX(MIN(<reworked>,1-<reworked>),{audit.tolerance})"
    audit.check(audit.labels[name], f"out_{name}", formula, is_shown(name), tolerance=tolerance)


def _check_keene(audit: Audit) -> None:
    audit.section("Keene's forecast")
    audit.read_again("levels", form.LEVELS, TableColumn("key", "key", f"={level_key('{@level}')}"))
    audit.step("level", "Row of the table", f"MATCH({level_key('in_maturity')},{{a.levels.key}},0)")
    found, there = "ISNUMBER({a.level})", "INDEX({{a.levels.{0}}},{{a.level}})".format
    is_first = f'{option_key("in_first_release")}="yes"'
    audit.step("span", "Months to the plateau", f"IF({is_first},{there('first')},{there('later')})")
    audit.recheck("coverage", "in_installations*in_repeats*in_critical")
    audit.recheck("delivered_faults", f"in_ksloc*{there('density')}", found)
    audit.recheck("decay", f"-LN({there('plateau')})/{{a.span}}", found)
    audit.step(
        "removal", "Failures in a month, for each fault left after it", "{a.coverage}*(EXP({a.decay})-1)"
    )

    def faults(month: str) -> str:
        return f"({{a.delivered_faults}}*EXP(-{{a.decay}}*IF({month}<{{a.span}},{month},{{a.span}})))"

    audit.recheck("first_month", f"{{a.removal}}*{faults('1')}", found)
    audit.recheck("month_faults", faults("in_month"), found)
    audit.recheck("month_failures", "{a.removal}*{a.month_faults}", found)
    gaps = (
        f"{{shown.faults}}/{faults('{shown.month}')}",
        "{shown.failures}/{shown.faults}/{a.removal}",
        "{shown.mtbf}*{shown.failures}",
    )
    audit.step(
        "months_gap",
        "Largest relative gap in a month",
        f"MAX({'+'.join(f'ABS({gap}-1)' for gap in gaps)})",
        is_array=True,
    )
    label = "Every month of the forecast (largest relative gap)"
    audit.check(
        label, "{a.months_gap}", "0", is_shown("first_month"), tolerance="{audit.tolerance}", checkable=found
    )


def _check_observed(audit: Audit) -> None:
    up, repair = (f"{{{form.UPTIME.name}.{key}}}" for key in ("up", "repair"))
    audit.recheck("mttf", f"AVERAGE({up})")
    audit.recheck("mttr", f"AVERAGE({repair})")
    audit.recheck("mtbf", "{a.mttf}+{a.mttr}")
    _recheck_chance(audit, "availability", f"SUM({up})/SUM({up},{repair})")
    _recheck_chance(audit, "run_reliability", "1-in_failed_runs/in_runs")
    audit.check(
        "At the lower bound, so few failed runs are as rare as the confidence says",
        "IF(in_failed_runs=in_runs,out_run_lower,BINOM.DIST(in_failed_runs,in_runs,1-out_run_lower,TRUE))",
        "IF(in_failed_runs=in_runs,0,1-in_confidence)",
        is_shown("run_lower"),
        # One less a number close to 1 keeps fewer digits the more runs there are.
        tolerance="{audit.tolerance}*MAX(1,in_runs*{audit.tolerance})*<reworked>",
    )


def _check_components(audit: Audit) -> None:
    """Column k_of_n is the chance that at least k of the first n units work. An empty unit never works."""

    def at_least(k: int, n: int) -> str:
        return "1" if k == 0 else "0" if k > n else f"{{@k{k}_of_{n}}}"

    columns, last = [], form.UNIT_NUMBERS[-1]
    for n in form.UNIT_NUMBERS:
        works = f"N({{@unit_{n}}})"
        for k in range(1, n + 1):
            chance = f"{works}*{at_least(k - 1, n - 1)}+(1-{works})*{at_least(k, n - 1)}"
            columns.append(TableColumn(f"k{k}_of_{n}", f"{k} of the first {n}", f"=IFERROR({chance},0)"))
    count = f"COUNT({{@unit_1}}:{{@unit_{last}}})"
    chances = f"{at_least(1, last)}:{at_least(last, last)}"
    block = f'INDEX({chances},1,IF({{@needed}}="",{count},{{@needed}}))'
    again = {
        "reliability": "{@reliability}",
        "series": f"INDEX({chances},1,{count})",
        "parallel": at_least(1, last),
    }
    gap = "+".join(f"ABS({{@blocks.{key}}}-{formula})" for key, formula in again.items())
    audit.read_again(
        "blocks",
        form.BLOCKS,
        *columns,
        TableColumn("reliability", "block", f"=IF({count}=0,1,IFERROR({block},0))"),
        TableColumn("gap", "gap to those shown", f"=IF({count}=0,0,IFERROR({gap},1))"),
    )
    audit.check(
        "Each block's three reliabilities (largest gap)",
        "MAX({a.blocks.gap})",
        "0",
        is_shown("system_reliability"),
        tolerance="{audit.tolerance}^2",
    )
    _recheck_chance(audit, "system_reliability", "PRODUCT({a.blocks.reliability})")
