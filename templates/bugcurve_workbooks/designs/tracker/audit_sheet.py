"""The tracker's Audit sheet: the counts, the criteria and the verdict again, in built-in formulas."""

from bugcurve.options import OPTIONS
from bugcurve.reports.tracker.table import MEND
from bugcurve.review.criteria import CRITERIA, Criterion
from bugcurve.review.verdict import NOT_READY, READY
from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.phrases import DASH, first_of, text
from bugcurve_workbooks.designs.tracker.audit_counts import check_counts
from bugcurve_workbooks.designs.tracker.audit_criteria import RECHECKS
from bugcurve_workbooks.designs.tracker.audit_curves import check_model

_HAS_ANSWER = "ISNUMBER(out_failures)"


def add_audit(book: Template) -> None:
    audit = book.audit
    audit.check("Inputs that need mending", f"IF(out_headline={text(MEND)},1,0)", "0", tolerance="0")
    _cross_check_rate(audit)
    check_counts(audit)
    _apply_criteria(audit)
    check_model(audit)
    audit.not_rechecked(
        "The forecast's odds, ranges and dates, and the outlook for the deadline (see the cross-check below)",
        "ISNUMBER(out_intensity)",
    )
    audit.not_rechecked("The chosen model's fit, and the Components, Models and Diagnostics sheets")


def _apply_criteria(audit: Audit) -> None:
    value = audit.value
    audit.section("The exit criteria, applied again")
    is_answered = 'ISNUMBER(FIND("["&{offers.token}&"]",in_confirmations))'
    value(
        "a.points", "Points with no answer on Confirm", f'{{=SUM(({{offers.token}}<>"")*(1-{is_answered}))}}'
    )
    said_no = 'COUNTIF(in_confirmations,"No*")+ISNUMBER(FIND("--reject",in_options))'
    value("a.said_no", "Answers of No, which can leave a criterion unjudged", f"={said_no}")
    value("a.confidence", "Confidence", "=IF(ISNUMBER(in_confidence),in_confidence,0.9)")
    for row, criterion in enumerate(CRITERIA, 1):
        _apply_criterion(audit, row, criterion)
    results = [f"{{a.met_{criterion.option}}}" for criterion in CRITERIA]
    targets = ",".join(OPTIONS[criterion.option].cell for criterion in CRITERIA)

    def any_is(word: str) -> str:
        return f'COUNTIF({results[0]}:{results[-1]},"{word}")>0'

    readiness = first_of(
        (any_is("no"), '"not_ready"'),
        (f"OR(COUNT({targets})=0,{{a.points}}>0,{any_is('not known')})", '"too_early"'),
        otherwise='"ready"',
    )
    value("a.readiness", "Readiness", f"={readiness}")
    audit.check_text("The criteria give the same readiness", "out_readiness", "{a.readiness}", _HAS_ANSWER)
    headline = first_of(
        (f"LEFT(out_headline,{len(READY)})={text(READY)}", '"ready"'),
        (f"out_headline={text(NOT_READY)}", '"not_ready"'),
        otherwise='"too_early"',
    )
    audit.check_text("The headline says so", headline, "{a.readiness}", _HAS_ANSWER)
    audit.check_text(
        "The decision is release only when ready",
        'IF(out_decision="release","yes","no")',
        'IF({a.readiness}="ready","yes","no")',
        _HAS_ANSWER,
    )


def _apply_criterion(audit: Audit, row: int, criterion: Criterion) -> None:
    """Work out one criterion's value and whether it is met, and compare both with the review's."""
    recheck, key, cell = RECHECKS[criterion.option], criterion.option, OPTIONS[criterion.option].cell
    now, limit = f"{{a.now_{key}}}", f"{{a.limit_{key}}}"
    shown, said = (f"INDEX(out_criteria,{row},{column})" for column in (3, 4))
    target = f"IF(ISNUMBER({cell}),{cell},{recheck.default.replace('<now>', now)})"
    audit.value(f"a.limit_{key}", f"{criterion.name}: the target", f"={target}")
    again = f"IF({recheck.checkable},{recheck.now},{shown})"
    audit.value(f"a.now_{key}", f"{criterion.name}: {recheck.label}", f'{{=IFERROR({again},"")}}')
    met = first_of(
        (f"NOT(ISNUMBER({limit}))", '"not set"'),
        (f"NOT(ISNUMBER({now}))", '"not known"'),
        (f"NOT({recheck.holds.replace('<now>', now).replace('<limit>', limit)})", '"no"'),
        (f"AND({{a.said_no}}>0,{said}={DASH})", '"not known"'),
        otherwise='"yes"',
    )
    audit.value(f"a.met_{key}", f"{criterion.name}: is it met?", f"={met}")
    is_set = f"AND({_HAS_ANSWER},ISNUMBER({limit}))"
    if recheck.is_shown:
        audit.check(
            f"{criterion.name}: its value",
            shown,
            now,
            f"AND({is_set},ISNUMBER({shown}))",
            checkable=recheck.checkable,
        )
    audit.check_text(
        f"{criterion.name}: is it met?", f'IF({said}={DASH},"not known",{said})', f"{{a.met_{key}}}", is_set
    )


def _cross_check_rate(audit: Audit) -> None:
    """It takes the recent rate as steady, so it may fairly disagree. That is said, and fails nothing."""
    value = audit.value
    audit.section("Cross-check of the find rate: a plain chi-square bound on the last quarter of the log")
    value("a.found", "Defects found in that time", "={recent_found}")
    value("a.time", "Its length", "={recent_time}")
    value(
        "a.bound",
        "The rate is at most, with your confidence",
        '=IFERROR(CHISQ.INV({a.confidence},2*{a.found}+2)/(2*{a.time}),"")',
    )
    words = first_of(
        (
            'OR({a.met_target}="not set",{a.met_target}="not known",{a.bound}="")',
            text("There is no verdict on the find rate to compare."),
        ),
        ('({a.bound}<=in_target)=({a.met_target}="yes")', text("The plain bound agrees with the forecast.")),
        (
            '{a.met_target}="yes"',
            text("Disagrees: the plain bound misses the target. The forecast credits the trend."),
        ),
        otherwise=text(
            "Disagrees: the plain bound meets the target. The forecast allows for bursts and effort."
        ),
    )
    audit.sentence("out_cross_check", f"={words}")
