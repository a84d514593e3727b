"""The checks of the plan's additive model: its coefficients, its prediction and its range."""

from bugcurve.reports.plan import form
from bugcurve.reports.plan.form import FACTOR_NUMBERS
from bugcurve_workbooks.designs.kit.audit import Audit, is_shown
from bugcurve_workbooks.designs.kit.phrases import option_key
from bugcurve_workbooks.designs.kit.sheet import TableColumn

_HAS_CONSTANT = f'{option_key("in_additive_constant")}="yes"'
# The constant is term 0.
_TERMS = (0, *FACTOR_NUMBERS)


def check_additive(audit: Audit) -> None:
    audit.section("The additive model")
    coefficient = TableColumn("coefficient", "coefficient", "=N({@coefficients.value})")
    audit.read_again("this", form.THIS_PROJECT, coefficient)
    audit.read_again("past", form.PAST, *_check_fit(audit), *_find_leverage(audit))
    terms = "+".join(f"SIGN({{a.size_{term}}})" for term in _TERMS)
    audit.step("freedom", "Degrees of freedom", f"COUNT({{a.past.density}})-({terms})")
    spread = "SQRT(SUMSQ({a.past.residual})/{a.freedom}*(1+{a.leverage}))"
    audit.step(
        "margin",
        "Half the prediction interval",
        f"T.INV.2T(1-in_additive_confidence,{{a.freedom}})*{spread}",
    )
    audit.recheck("additive_low", "MAX(0,{a.additive}-{a.margin})")
    audit.recheck("additive", "out_additive_constant+SUMPRODUCT({a.this.coefficient},{a.this.value})")
    audit.recheck("additive_high", "{a.additive}+{a.margin}")


def _check_fit(audit: Audit) -> list[TableColumn]:
    """Check that the residuals are uncorrelated with every term, and return the columns that this needs."""
    constant = f"IF({_HAS_CONSTANT},ABS(AVERAGE({{a.past.residual}})),ABS(out_additive_constant))"
    audit.step("pull_0", "Pull of the residuals on the constant", constant)
    for n in FACTOR_NUMBERS:
        pull = f"ABS(SUMPRODUCT({{a.past.residual}},{{a.past.f{n}}}))/SQRT(SUMSQ({{a.past.f{n}}}))"
        audit.step(f"pull_{n}", f"    and on factor {n}", pull)
    for label, largest in (
        (
            "no change of a coefficient would fit the past projects better",
            f"{{a.pull_0}}:{{a.pull_{_TERMS[-1]}}}",
        ),
        ("each past project's fitted density (largest gap)", "{a.past.gap}"),
    ):
        audit.check(
            f"Additive model: {label}",
            f"MAX({largest})",
            "0",
            is_shown("additive"),
            tolerance="{audit.tolerance}*AVERAGE({a.past.density})",
        )
    fitted = "N(out_additive_constant)" + "".join(
        f"+{{a.this.coefficient[{n}]}}*N({{@f{n}}})" for n in FACTOR_NUMBERS
    )
    return [
        TableColumn("residual", "residual", f"=IF(ISNUMBER({{@density}}),{{@density}}-({fitted}),0)"),
        TableColumn("gap", "gap to the fit shown", "=ABS(N({@density})-{@residual}-N({@fitted.density}))"),
    ]


def _find_leverage(audit: Audit) -> list[TableColumn]:
    """Work out how unlike the past projects this one is, and return the columns that this needs.

    This is the modified Gram-Schmidt method: each term in turn is taken out of all the later ones.
    """
    columns = [TableColumn("f0", "constant", f"=IF(AND({_HAS_CONSTANT},ISNUMBER({{@density}})),1,0)")]
    # What is left of each term: its column for the past projects, and its formula for this one.
    past = {term: f"f{term}" for term in _TERMS}
    this = {0: "1"} | {n: f"N({{a.this.value[{n}]}})" for n in FACTOR_NUMBERS}
    for term in _TERMS:
        name, size, cells = (
            f"factor {term}" if term else "the constant",
            f"{{a.size_{term}}}",
            f"{{a.past.{past[term]}}}",
        )
        audit.step(f"size_{term}", f"What is left of {name}: its sum of squares", f"SUMSQ({cells})")
        audit.step(f"own_{term}", "    its value for this project", this[term])
        for later in _TERMS[term + 1 :]:
            key = f"f{later}_less_{term}"
            slope = f"IF({size}=0,0,SUMPRODUCT({{a.past.{past[later]}}},{cells})/{size})"
            audit.step(f"slope_{key}", f"    the slope of factor {later} on it", slope)
            left = f"=N({{@{past[later]}}})-{{a.slope_{key}}}*N({{@{past[term]}}})"
            columns.append(TableColumn(key, f"factor {later}, less {name}", left))
            past[later] = key
            this[later] += f"-{{a.slope_{key}}}*{{a.own_{term}}}"
    shares = (f"IF({{a.size_{term}}}=0,0,{{a.own_{term}}}^2/{{a.size_{term}}})" for term in _TERMS)
    audit.step("leverage", "This project's leverage", "+".join(shares))
    return columns
