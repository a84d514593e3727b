"""The checks of the plan that read its tables: factors, calibration and phases."""

from bugcurve.reports.plan import form
from bugcurve.reports.plan.layout import CURVES
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import DASH, level_key, option_key
from bugcurve_workbooks.designs.kit.sheet import TableColumn

# Where Audit does not know a level's spelling it takes the multiplier as shown, and says so.
PROJECTS_FOUND = "COUNT({a.projects.c})=COUNT({a.projects.density})"


def _multiplier(factor: str, key: str) -> str:
    return f'IF({key}="",1,INDEX({{a.factors.multiplier}},MATCH("{factor}:"&{key},{{a.factors.key}},0)))'


def check_factors(audit: Audit) -> None:
    level, key = (
        TableColumn("word", "level's key", f"={level_key('{@level}')}"),
        f'={option_key("{@factor}")}&":"&{{@word}}',
    )
    audit.read_again("factors", form.FACTORS, level, TableColumn("key", "key", key))
    for name, label in form.LEVELLED.items():
        audit.step(f"{name}_key", label, level_key(f"in_{name}"))
        audit.recheck(
            f"{name}_factor", _multiplier(name, f"{{a.{name}_key}}"), f"ISNUMBER({{a.{name}_factor}})"
        )
    audit.step("assembly", "Multiplier for all assembly", _multiplier("structure", '"assembly"'))
    fall, most = (f"MAX({{{form.EXPERIENCE.name}.{key}}})" for key in ("fall", "years"))
    years = f"MIN(in_experience,{most})-MIN(in_baseline_experience,{most})"
    others = {
        "structure": "1-N(in_assembly)+N(in_assembly)*{a.assembly}",
        "reuse": "1-N(in_reuse)+N(in_reuse)*N(in_reuse_ratio)",
        "volatility": "IF(N(in_changed)=0,1,1-in_changed+in_changed*EXP({a.b1}*in_changed_at))",
        "experience": f'IF(TRIM(in_experience)="",1,(1-{fall})^({years}))',
    }
    for name, formula in others.items():
        audit.recheck(f"{name}_factor", formula)
    levelled = (f"IFERROR({{a.{name}_factor}}*1,out_{name}_factor)" for name in form.LEVELLED)
    audit.recheck("product", "*".join((*levelled, *(f"{{a.{name}_factor}}" for name in others))))
    _check_calibration(audit)


def _check_calibration(audit: Audit) -> None:
    columns = []
    for name in form.LEVELLED:
        columns.append(TableColumn(f"{name}_key", f"{name} key", f"={level_key(f'{{@{name}}}')}"))
        found = f"=IFERROR({_multiplier(name, f'{{@{name}_key}}')},{DASH})"
        columns.append(TableColumn(f"{name}_factor", f"{name} multiplier", found))
    product = "*".join(f"{{@{name}_factor}}" for name in form.LEVELLED)
    product += '*(1+({a.assembly}-1)*N({@assembly}))*IF({@other}="",1,{@other})'
    implied = TableColumn("c", "implied C", f'=IFERROR({{@density}}/({product}),"")')
    gap = "ABS({@projects.c}/{@c}-1)+ABS({@projects.product}*{@c}/{@density}-1)"
    audit.read_again(
        "projects",
        form.PROJECTS,
        *columns,
        implied,
        TableColumn("log_c", "its logarithm", '=IFERROR(LN({@c}),"")'),
        TableColumn("gap", "gap to those shown", f'=IF({{@c}}="",0,IFERROR({gap},1))'),
    )
    audit.check(
        "Each past project's product of multipliers and implied C (largest relative gap)",
        "MAX({a.projects.gap})",
        "0",
        is_shown("c"),
        tolerance="{audit.tolerance}",
        checkable=PROJECTS_FOUND,
    )
    audit.recheck("c_low", "MIN({a.projects.c})", PROJECTS_FOUND)
    audit.recheck("c", "EXP(AVERAGE({a.projects.log_c}))", PROJECTS_FOUND)
    audit.recheck("c_high", "MAX({a.projects.c})", PROJECTS_FOUND)


def check_phases(audit: Audit) -> None:
    """At the best fit, the curve expects the same mean of t² over all phases as within each defect's own."""
    row = f"{{@{CURVES[0]}}}:{{@{CURVES[-2]}}}"
    columns = [
        TableColumn("all", "all", f'=IF(COUNT({row})>0,SUM({row}),"")'),
        TableColumn("gap", "gap to that shown", "=ABS(N({@phases.all})-N({@all}))"),
    ]
    audit.check(
        "Each phase's defects of all severities (largest gap)",
        "MAX({a.phases.gap})",
        "0",
        "ISNUMBER({phases.all[1]})",
        tolerance="{audit.tolerance}*MAX({a.phases.all})",
    )
    for curve in CURVES:
        defects, scale = f"{{a.phases.{curve}}}", f"(2*out_peak_{curve}^2)"
        within = _mean_square("({@row}-1)^2", "(2*{@row}-1)", scale)
        columns.append(
            TableColumn(f"square_{curve}", f"{curve} × mean t²", f"=IFERROR({{@{curve}}}*({within}),0)")
        )
        applies, beyond = is_shown(f"total_{curve}"), f"EXP(-(COUNT({defects})^2)/{scale})"
        expected = _mean_square("0", f"(COUNT({defects})^2)", scale)
        observed = f"SUM({{a.phases.square_{curve}}})/SUM({defects})"
        audit.check(
            f"Rayleigh, {curve}: the peak fits best (mean t², expected and found)",
            expected,
            observed,
            applies,
        )
        total = f"SUM({defects})/(1-{beyond})"
        audit.check(f"Rayleigh, {curve}: total", f"out_total_{curve}", total, applies)
        audit.check(f"Rayleigh, {curve}: latent", f"out_latent_{curve}", f"{total}*{beyond}", applies)
    audit.read_again("phases", form.PHASES, *columns)


def _mean_square(start: str, width: str, scale: str) -> str:
    return f"{start}+{scale}-{width}/(EXP({width}/{scale})-1)"
