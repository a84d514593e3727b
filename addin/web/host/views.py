"""The workbook calls' answers, as the plain values that the page draws."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from bugcurve.errors import NoticeKind
from bugcurve.form import Choice, Number
from bugcurve.guesses import Guess
from bugcurve.options import OPTIONS, Options
from bugcurve.reports.tracker.backlog_chart import backlog_results
from bugcurve.reports.tracker.changes import changes_heading
from bugcurve.reports.tracker.charts import FIRST_DATE_ON_AXIS
from bugcurve.reports.tracker.meeting import on_record, waiting
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.source import STANDING_NOTES
from bugcurve_addin import summary
from bugcurve_addin.tasks.audit_report import outcome
from bugcurve_addin.tasks.questions import label_of
from bugcurve_workbooks.analysis import Analysis
from bugcurve_workbooks.designs.tracker.example import example

View = dict[str, Any]
_MOST_DEFECTS, _MOST_REMARKS = 100, 30
# Each line of a chart: its name, its two columns, and its look.
_TOTALS = (
    *(("Earlier release", "earlier.day", f"earlier.found_{n}", "earlier") for n in (1, 2, 3)),
    ("Forecast", "future.day", "future.found", "forecast"),
    ("Closed", "seen.closed_day", "seen.closed", "closed"),
    ("Found", "seen.day", "seen.found", "found"),
)
_BACKLOG = (
    ("Outlook", "backlog.future_day", "backlog.future", "forecast"),
    ("Limit", "marks.limit_day", "marks.limit", "limit"),
    ("Serious", "backlog.serious_day", "backlog.serious", "serious"),
    ("Open", "backlog.day", "backlog.open", "found"),
)


def fields() -> View:
    """Describe each option, for the page's form."""
    described = {}
    for name, option in OPTIONS.items():
        rule = option.rule
        kind = "switch" if option.switch else "list" if option.repeats else "text"
        if isinstance(rule, Number):
            kind = "date" if rule.look == "date" else "percent" if "percent" in rule.look else "number"
        words = list(rule.words) if isinstance(rule, Choice) else []
        described[name] = {"label": option.label, "help": option.help, "kind": kind, "choices": words}
    return {name: field for name, field in described.items() if not OPTIONS[name].is_internal}


def plain_options(options: Options) -> View:
    return {name: list(value) if isinstance(value, tuple) else value for name, value in options.given.items()}


def example_export(path: Path) -> View:
    """Write the example tracker's export, and return it with its criteria."""
    entries = example()
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(entries.defects)
    given = {name: entries.cells[each.cell] for name, each in OPTIONS.items() if each.cell in entries.cells}
    return {"save": str(path), "options": given | {"period": "week"}}


def review(analysis: Analysis) -> View:
    report = analysis.report
    if report is None:
        raise ValueError("a workbook without a review is never written")
    # The workbook's own sentences send their reader to its cells.
    shown = TrackerReport(report.source, report.settings, label_of)
    defects, evidence = analysis["open_defects"], report.source.evidence
    serious = [each for each in defects if each["serious"]]
    said = {notice.template for notice in (*report.source.warnings, *report.source.cautions)}
    others = [
        each
        for each in analysis.warnings
        if each.template not in said and each.kind not in (*STANDING_NOTES, NoticeKind.CALENDAR)
    ]
    return {
        **{key: analysis[key] for key in ("headline", "verdict", "readiness", "accounting")},
        **{key: analysis[key] for key in ("release", "releases", "data_date", "unit")},
        "period": report.project.period and report.project.period.value,
        "rechecked": summary.rechecked(analysis),
        "points": [_point(guess, None) for guess in report.review.points],
        "later": [_point(guess, None) for guess in waiting(report)],
        "answered": [_point(g, "confirm") for g in evidence.confirmed]
        + [_point(g, "reject") for g in evidence.rejected],
        "changes": list(summary.changed_figures(analysis)),
        "changes_heading": changes_heading(report),
        "what_changed": summary.what_changed(report),
        "warnings": [*shown.warnings, *(each.worded(label_of) for each in others)],
        "record": list(on_record(report)),
        "notes": shown.caution,
        "read": analysis["read"],
        "outlook_heading": report.outlook.heading,
        "criteria": [
            row | {"odds": summary.rough_odds(row["odds"])} for row in summary.criteria_rows(report)
        ],
        "outlook": summary.criteria_sentences(report),
        "serious": serious[:_MOST_DEFECTS],
        "serious_count": len(serious),
        "others": defects[len(serious) :][:_MOST_DEFECTS],
        "other_count": len(defects) - len(serious),
        "chart": _chart(report.charts, _TOTALS, "future.day", "future"),
        "backlog": report.project.flow
        and _chart(report.charts | backlog_results(report), _BACKLOG, "backlog.future_day", "backlog"),
    }


def _point(guess: Guess, answer: str | None) -> View:
    return {
        "token": guess.token,
        "text": guess.text,
        "no": guess.if_rejected,
        "reason": guess.reason,
        "answer": answer,
    }


def _chart(
    points: Mapping[str, Any], lines: Sequence[tuple[str, str, str, str]], days: str, table: str
) -> View:
    """Return a chart's lines, and the range that the columns of `table` give for its forecast's `days`."""

    def line(x: str, y: str) -> list[tuple[float, float]]:
        return [(float(a), float(b)) for a, b in zip(points.get(x, ()), points.get(y, ()), strict=False)]

    upper = line(days, f"{table}.upper")
    lower = [(x, y - spread) for (x, y), spread in zip(upper, points.get(f"{table}.spread", ()), strict=True)]
    return {
        "lines": [
            {"name": name, "look": look, "points": line(x, y)} for name, x, y, look in lines if y in points
        ],
        "range": [*upper, *reversed(lower)],
        "deadline": points["lines.deadline_day"][0] if "key_deadline" in points else None,
        "has_dates": points["seen.day"][-1] >= FIRST_DATE_ON_AXIS,
        "x_title": points["clock_title"].strip(),
    }


def audit(report: Mapping[str, Any]) -> View:
    return {
        **{key: report[key] for key in ("clean", "file", "sha256", "versions")},
        "verdict": report["verdict"] and f"{report['headline']}. {report['verdict']}",
        "headline": outcome(report),
        **{
            key: [[each["cell"], each["message"][:400]] for each in report[key][:_MOST_REMARKS]]
            for key in ("findings", "notices")
        },
    }
