"""The chosen model's intensity and stop time, in built-in formulas written apart from the Python."""

import re

from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.phrases import position_among
from bugcurve_workbooks.designs.kit.sheet import TableColumn

# The slope of each curve's F(t), with parameters p and q (b1 and b2). "rising" is a limit of several models.
SLOPES = {
    "exponential": "p*EXP(-p*t)",
    "logarithmic": "p/(1+p*t)",
    "power": "p*t^(p-1)",
    "delayed_s": "p^2*t*EXP(-p*t)",
    "inflection_s": "p*(1+q)*EXP(-p*t)/(1+q*EXP(-p*t))^2",
    "rayleigh": "2*t/p^2*EXP(-((t/p)^2))",
    "weibull": "q/p*(t/p)^(q-1)*EXP(-((t/p)^q))",
    "gamma": "GAMMA.DIST(t,q,p,FALSE)",
    "pareto": "q/p*(1+t/p)^(-q-1)",
    "lognormal": "NORM.S.DIST((LN(t)-p)/q,FALSE)/(q*t)",
    "loglogistic": "q/p*(t/p)^(q-1)/(1+(t/p)^q)^2",
    "frechet": "EXP(-(LN(t)-p)/q-EXP(-(LN(t)-p)/q))/(q*t)",
    "normal": "NORM.S.DIST((t-p)/q,FALSE)/q/NORM.S.DIST(p/q,TRUE)",
    "gompertz": "EXP(-(t-p)/q-EXP(-(t-p)/q))/q/(1-EXP(-EXP(p/q)))",
    "gumbel_min": "EXP((t-p)/q+EXP(-p/q)-EXP((t-p)/q))/q",
    "rising": "p*EXP(p*t)",
}
# Limits that are the power curve with a fixed b1.
_FIXED_POWERS = ("constant", "quadratic")


def check_model(audit: Audit) -> None:
    value = audit.value
    audit.section("The chosen model, as Results shows it. Each curve's intensity is to the right")
    value("m.name", "Curve", '=IF(out_limit_model="",out_model,out_limit_model)')
    name = f'IF({position_among("{m.name}", _FIXED_POWERS)}>0,"power",{{m.name}})'
    value(
        "m.curve",
        "Its row; 0 if it cannot be rechecked",
        f"=IFERROR(MATCH({name},{{curves.name}},0)*ISNUMBER(MATCH(out_model,{{curves.name}},0)),0)",
    )
    for parameter in ("b0", "b1"):
        value(
            f"m.{parameter}", parameter, f'=N(IF(out_limit_model="",out_{parameter},out_limit_{parameter}))'
        )
    value("m.b2", "b2", '=N(IF(out_limit_model="",out_b2,0))')
    value("m.now", "Analysed time now", "=N(out_end_time)-N(out_ignored_time)")
    stop = "N(out_stop_time)-N(out_ignored_time)"
    start = "{audit.tolerance}*{m.now}"
    value("m.from_start", "It stops at the very start (1 or 0)", f"=IF(ABS({stop})<={start},1,0)")
    value(
        "m.stop",
        "Analysed time at the stop time, or just after the start",
        f"=IF({{m.from_start}}=1,{start},{stop})",
    )
    value("m.later", "A later time", "=IF({m.from_start}=1,{m.now}/2,{m.stop}*(1+SQRT({audit.tolerance})))")

    def intensities(time: str) -> TableColumn:
        cells = {"t": f"{{m.{time}}}", "p": "{m.b1}", "q": "{m.b2}"}
        slopes = (re.sub(r"\b[tpq]\b", lambda found: cells[found[0]], slope) for slope in SLOPES.values())
        # Spreadsheets disagree on 0^0.
        formulas = [
            f'=IF(AND({{m.curve}}={row},{cells["t"]}>0),IFERROR({{m.b0}}*{slope},""),"")'
            for row, slope in enumerate(slopes, 1)
        ]
        return TableColumn(time, f"intensity, {time}", formulas, are_formulas=True)

    audit.table(
        "curves",
        "The curves",
        len(SLOPES),
        [TableColumn("name", "curve", list(SLOPES)), *map(intensities, ("now", "stop", "later"))],
    )
    now, at_stop, later = (
        f"INDEX({{curves.{time}}},MAX(1,{{m.curve}}))" for time in ("now", "stop", "later")
    )
    audit.check(
        "The chosen model's intensity now",
        "out_model_intensity",
        now,
        "ISNUMBER(out_model_intensity)",
        tolerance="{audit.tolerance}*ABS(<shown>)+1E-300",
        checkable="{m.curve}>0",
    )
    # An S-shaped curve also passes the target on its way up. A stop at the start says that it never does.
    stays_below = f"MAX({now},{later},<reworked>)<=<shown>+<tolerance>"
    falls_through = f"AND(ABS(<shown>-<reworked>)<=<tolerance>,N({later})<=<reworked>)"
    audit.check(
        "Its intensity meets the target from its stop time on",
        "in_target",
        at_stop,
        "ISNUMBER(out_stop_time)",
        tolerance="{audit.tolerance}*<shown>",
        passes=f"IF({{m.from_start}}=1,{stays_below},{falls_through})",
        checkable="{m.curve}>0",
    )
