"""The plan worked again from its inputs, with built-in formulas only."""

from bugcurve.reports.plan import form
from bugcurve.reports.plan.estimate import DEFECTS
from bugcurve.reports.plan.layout import ENDS, ROUGH
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import DASH, position_among
from bugcurve_workbooks.designs.kit.sheet import TableColumn
from bugcurve_workbooks.designs.plan import audit_additive, audit_tables

_OPPOSITE = dict(zip(ENDS, reversed(ENDS), strict=True))
_WIDER = dict(zip(ENDS, ("/{0}", "", "*{0}"), strict=True))


def add_audit(audit: Audit) -> None:
    _choices(audit)
    _defects(audit)
    _rate(audit)
    _test_time(audit)
    _staff(audit)
    _tiles(audit)
    audit_tables.check_factors(audit)
    audit_additive.check_additive(audit)
    audit_tables.check_phases(audit)


def _choices(audit: Audit) -> None:
    step = audit.step
    audit.section("The choices, each as its position in its drop-down")
    step(
        "has_earlier",
        "An earlier release is given (1 or 0)",
        "SIGN(COUNT(in_earlier_found,in_earlier_time))",
    )
    step("unstated", "What a blank basis means", 'IF({a.has_earlier}=1,1,IF(TRIM(in_own_density)="",2,5))')
    step(
        "basis",
        "Estimate from",
        f'IF(TRIM(in_basis)="",{{a.unstated}},{position_among("in_basis", form.BASIS.words)})',
    )
    unstated = 'IF(AND({a.has_earlier}=0,TRIM(in_exposure_ratio)<>""),2,1)'
    source = position_among("in_rate_source", form.RATE_SOURCE.words)
    step("source", "Detection rate from", f'IF(TRIM(in_rate_source)="",{unstated},{source})')
    step(
        "unit",
        "Unit of testing",
        f'IF(TRIM(in_unit)="",{len(form.UNITS)},{position_among("in_unit", form.UNITS)})',
    )
    kind = position_among("in_target_kind", form.TARGET_KIND.words)
    step("kind", "Kind of target (0 is the earlier release's quality)", f'IF(TRIM(in_target)="",0,{kind})')
    audit.section("Steps on the way")
    in_lines = f'OR(TRIM(in_size_unit)="",{position_among("in_size_unit", form.WORDS_FOR_LINES)}>0)'
    step("scale", "Lines that one unit of size counts as", f"IF({in_lines},1,1000)")
    step("lines", "Size, counted so", "in_lines*{a.scale}")
    earlier = f'IF(TRIM(in_size_unit)="{form.MULTIPLE}",1,in_earlier_lines)'
    step("earlier_lines", "Earlier size, counted so", f"{earlier}*{{a.scale}}")
    for end in ENDS:
        share = f'IF(TRIM(in_earlier_escaped)="",in_share{end},1/(1+in_earlier_escaped/in_earlier_found))'
        step(f"share{end}", f"Share found in the earlier release{end.replace('_', ', ')}", share)


def _defects(audit: Audit) -> None:
    for end, defects in zip(ENDS, DEFECTS, strict=True):
        earlier = f"1000*in_earlier_found/{{a.share{_OPPOSITE[end]}}}/{{a.earlier_lines}}" + _WIDER[
            end
        ].format("in_density_doubt")
        typed = f"in_c{end}" if end else "(in_c_low+in_c_high)/2"
        calibrated = f"IF({audit_tables.PROJECTS_FOUND},{{a.c{end}}},out_c{end})"
        additive = f"{{a.additive{end}}}"
        sources = f"{earlier},{typed}*{{a.product}},{calibrated}*{{a.product}},{additive},in_own_density"
        audit.recheck(defects, f"{{a.density{end}}}*{{a.lines}}/1000")
        audit.recheck(f"density{end}", f"CHOOSE({{a.basis}},{sources})")


def _rate(audit: Audit) -> None:
    seconds = ",".join(str(form.CPU_SECONDS.get(unit, "in_cpu_seconds")) for unit in form.UNITS)
    exposed = f"in_exposure_ratio*in_speed*CHOOSE({{a.unit}},{seconds})/in_expansion"
    audit.step("exposed", "Detection rate × size, by the fault exposure ratio", exposed)
    audit.step("doubt", "Doubt in the detection rate", "IF({a.source}=2,in_exposure_doubt,in_rate_doubt)")
    for end in ENDS:
        earlier = f"-LN(1-{{a.share{end}}})/in_earlier_time*{{a.earlier_lines}}"
        sources = f"CHOOSE({{a.source}},{earlier},{{a.exposed}},in_earlier_b1*{{a.earlier_lines}})"
        audit.recheck(f"b1{end}", f"{sources}/{{a.lines}}" + _WIDER[end].format("{a.doubt}"))
    audit.recheck("share_found", "{a.share}")


def _test_time(audit: Audit) -> None:
    targets = "{a.earlier_left}*{a.lines},in_target,in_target*{a.lines}/1000,in_target/{a.b1}"
    audit.step(
        "earlier_left",
        "Defects a line left in the earlier release",
        "in_earlier_found*(1/{a.share}-1)/{a.earlier_lines}",
    )
    audit.step("allowed", "Defects left at the target", f"CHOOSE({{a.kind}}+1,{targets})")
    # To match the earlier release, the doubt in the share that it found cancels out.
    matches = "AND({a.kind}=0,{a.basis}=1,{a.source}=1)"
    for end in ("_low", "_high"):
        for name, whole, doubt in (("b0", "defects", "in_density_doubt"), ("b1", "b1", "in_rate_doubt")):
            formula = f"IF({matches},{{a.{name}}}{_WIDER[end].format(doubt)},{{a.{whole}{end}}})"
            audit.step(f"t_{name}{end}", f"The {end[1:]} {name} that matters to the time", formula)
    slowest = "IF({a.kind}=3,MEDIAN({a.t_b1_low},{a.t_b1_high},EXP(1)*in_target/{a.t_b0_high}),{a.t_b1_low})"
    audit.step("slowest", "The detection rate that takes longest", slowest)

    def time(defects: str, rate: str) -> str:
        allowed = f"IF({{a.kind}}=3,in_target/{{a.{rate}}},{{a.allowed}})"
        return f"MAX(0,LN({{a.{defects}}}/{allowed}))/{{a.{rate}}}"

    audit.recheck("test_time_low", f"MIN({time('t_b0_low', 't_b1_low')},{time('t_b0_low', 't_b1_high')})")
    audit.recheck("test_time", time("b0", "b1"))
    audit.recheck("test_time_high", time("t_b0_high", "slowest"))
    audit.recheck("left", "{a.b0}*EXP(-{a.b1}*{a.test_time})")
    audit.recheck("found", "{a.b0}-{a.left}")
    audit.recheck("final_density", "1000*{a.left}/{a.lines}")
    audit.recheck("final_intensity", "{a.b1}*{a.left}")
    audit.check(
        "The target holds at the test time shown (defects left)",
        "out_b0*EXP(-out_b1*out_test_time)",
        "{a.allowed}",
        is_shown("test_time"),
        passes="<shown><=<reworked>+<tolerance>",
    )


def _staff(audit: Audit) -> None:
    in_weeks = f"{{a.unit}}={list(form.UNITS).index(form.WEEKS) + 1}"
    audit.recheck("pace", f"IF({in_weeks},1,in_testers*in_time_per_day*in_week_days)")
    for end, defects in zip(ENDS, ("t_b0_low", "b0", "t_b0_high"), strict=True):
        fixing = (
            f'IF(TRIM(in_fix_days)="",0,({{a.{defects}}}-{{a.allowed}})*in_fix_days/in_fixers/in_week_days)'
        )
        audit.recheck(f"weeks{end}", f"MAX({{a.test_time{end}}}/{{a.pace}},{fixing})")
    audit.recheck("testing_days", f"{{a.test_time}}*IF({in_weeks},in_week_days*in_testers,1/in_time_per_day)")
    audit.recheck("fixing_days", "{a.found}*in_fix_days")
    audit.recheck("staff_days", "{a.testing_days}+{a.found}*N(in_fix_days)")
    audit.recheck("testers_needed", "{a.testing_days}/(in_deadline_weeks*in_week_days)")
    audit.recheck("fixers_needed", "{a.fixing_days}/(in_deadline_weeks*in_week_days)")
    audit.recheck("allowed_faults", "{a.left}*in_budget")
    audit.recheck(
        "largest_change",
        '{a.allowed_faults}/IF(TRIM(in_change_density)="",{a.density},in_change_density)*1000/{a.scale}',
    )


def _tiles(audit: Audit) -> None:
    """Check the first page's rounded figures, which are texts such as "1,300"."""
    # The digits are read without their separators, which mean other things in other languages.
    digits = 'SUBSTITUTE(SUBSTITUTE({@tile},",",""),".","")'
    decimals = 'IFERROR(FIND("e",{@tile}&"e")-1-FIND(".",{@tile}),0)'
    number = f"=IF(ISNUMBER({{@tile}}),{{@tile}},IFERROR({digits}/10^{decimals},{DASH}))"
    half_step = "IF({@figure}>0,10^(INT(LOG10({@figure}))-1)/2,0)"
    is_near = f"ABS({{@number}}-{{@figure}})<=({half_step}+{{audit.tolerance}}*{{@figure}})"
    columns = [
        TableColumn("tile", "shown", [f"={{rough_{name}}}" for name in ROUGH], are_formulas=True),
        TableColumn("number", "as a number", number),
        TableColumn("figure", "worked again", [f"={{a.{name}}}" for name in ROUGH], are_formulas=True),
        TableColumn("differs", "differs", f"=IF({{@tile}}={DASH},0,IFERROR(IF({is_near},0,1),1))"),
    ]
    audit.table("a.tiles", "The first page's figures", len(ROUGH), columns)
    label = "The first page's figures are right to two digits (number that differ)"
    audit.check(label, "SUM({a.tiles.differs})", "0", is_shown("b0"), tolerance="0")
