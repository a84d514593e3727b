"""A workbook's answer in words, for the terminal and for Excel's messages."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from bugcurve.errors import OptionWords
from bugcurve.reports.tracker import changes
from bugcurve.reports.tracker.figures import FIGURES
from bugcurve.reports.tracker.meeting import on_record, waiting, waiting_words
from bugcurve.reports.tracker.recount import NOT_RECOUNTED
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import NAMED_ON_FIRST_PAGE, TABLES
from bugcurve.review.criteria import CRITERIA
from bugcurve.words import odds_words, printable, rounded
from bugcurve_workbooks.analysis import Analysis

_NEXT_STEPS = (
    "The exit criteria, the way of reading the export and your lasting answers were kept. The data, the "
    "deadline, the tests, the accepted defects and the decisions were cleared. Put in a new export, set the "
    "deadline on Inputs, and enter on Releases when the last release went out."
)
_OLD_FILE = "Keep the old tracker: it is the record of the finished release."
NEXT_NAME = (
    "What is the next release called? If your export has a column of versions, write it as it stands there."
)
_MOST_CHANGE_LINES, _WIDEST_CHANGE = 12, 400
_MOST_GROUPS = 8


def fact_lines(facts: Sequence[tuple[str, str]]) -> list[str]:
    width = max(len(label) for label, _ in facts)
    return [f"{label:<{width}}  {text}" for label, text in facts]


def change_lines(analysis: Analysis, option_words: OptionWords) -> Iterator[str]:
    """Say what an update changed, and what it warns of."""
    yield from changed_figures(analysis)
    yield from (f"Warning: {warning.worded(option_words)}" for warning in analysis.warnings)


def next_release_lines(analysis: Analysis) -> list[str]:
    """Say what the next release's tracker has kept, and what to do with it."""
    summary = " The new one has one row for it on History." * bool(
        analysis.calculation.values.get("in_history_seal")
    )
    return [_OLD_FILE + summary, _NEXT_STEPS, *analysis.warnings]


def decision_lines(analysis: Analysis) -> list[str]:
    """Say that a decision was recorded, and on which review."""
    figures = "the figures that it was made on" if analysis["history"] else "no figures"
    return [
        f"The decision was recorded, with {figures}. The verdict was: {analysis['headline']}.",
        *analysis.warnings,
    ]


def what_changed(report: TrackerReport) -> list[str]:
    """Say what the first page says has changed since the last review, at greater length."""
    lines = changes.change_lines(report, _MOST_CHANGE_LINES, _WIDEST_CHANGE) if report.memory.last else []
    return list(filter(None, [changes.loosened_words(report), *lines]))


def changed_figures(analysis: Analysis) -> Iterator[str]:
    for key, before in analysis.before.items():
        if analysis[key] is not None:
            old, new = _figure(key, before), _figure(key, analysis[key])
            yield f"{FIGURES[key].label or 'Verdict':<17} {new}" + (
                ", as before" if old == new else f" (was {old})"
            )


def first_page(analysis: Analysis) -> Iterator[str]:
    """Yield the first page, a paragraph or a table at a time."""
    yield _paragraph(f"{analysis['headline']}. {analysis['verdict']}")
    for point in analysis.get("to_confirm") or ():
        yield f"{_paragraph(point['text'])}\n  Yes: --confirm {point['id']}\n  No:  --reject {point['id']}"
    if analysis.report and waiting_words(analysis.report):
        later = [f"  {guess.text} Its ID: {guess.id}" for guess in waiting(analysis.report)[:_MOST_GROUPS]]
        lines = [textwrap.fill(printable(line), 100, subsequent_indent="    ") for line in later]
        yield "\n".join(
            [f"{waiting_words(analysis.report)} Answer with --confirm ID or --reject ID.", *lines]
        )
    if analysis["warning"]:
        yield _paragraph(f"Warning: {analysis['warning']}")
    if (report := analysis.report) is not None:
        yield _paragraph(" ".join(filter(None, [analysis["accounting"], *on_record(report)])))
        headings = {"name": "Exit criterion", "target_words": "Target", "now_words": "Now"}
        headings |= {"last_words": "Last review"} if report.memory.last else {}
        headings |= {"met_words": "Met?", "outlook_words": report.outlook.heading, "odds": "Odds it is met"}
        yield _figures(
            list(headings.values()), [{key: row[key] for key in headings} for row in criteria_rows(report)]
        )
        if lines := what_changed(report):
            yield "\n".join(
                [
                    f"{changes.changes_heading(report)}:",
                    *(
                        textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="    ")
                        for line in lines
                    ),
                ]
            )
        yield _paragraph(
            " ".join(filter(None, [*criteria_sentences(report), report.charts.get("plan_words")]))
        )
        if serious := [each for each in analysis["open_defects"] if each["serious"]]:
            named = [each | {"title": (each["title"] or "")[:40]} for each in serious[:NAMED_ON_FIRST_PAGE]]
            table = _figures(["ID", "Title", "Severity", "State", "Owner", "Days"], named)
            yield f"{FIGURES['serious_heading'].value(report)}\n{table}"
        if analysis["target"] is None:
            columns = [
                "Target",
                "By the find rate alone",
                "Odds it is met",
                "Likely further testing",
                "Latest",
            ]
            title = (
                f"What a target would take, per {analysis['unit'] or 'time unit'}. Give one with --target:"
            )
            yield f"{title}\n{_figures(columns, analysis['other_targets'])}"
        if analysis["groups"]:
            yield _figures(
                ["Group", "Found", "Open", "Serious", "Trend", "Find rate"], analysis["groups"][:_MOST_GROUPS]
            )
    if analysis["caution"]:
        yield _paragraph(f"Note: {analysis['caution']}")
    yield f"Wrote {analysis.path}. Open it for the charts.\n{_paragraph(rechecked(analysis))}"


def rechecked(analysis: Analysis) -> str:
    """Say how far the workbook's Audit sheet confirms its calculation."""
    if analysis["audit"] != "PASS":
        return "Its calculation is not confirmed: see its Audit sheet."
    words = analysis["recount"] or ""
    is_partial = words.startswith(NOT_RECOUNTED)
    return f"Its calculation was {'only partly ' if is_partial else ''}rechecked. {words}".strip()


def criteria_rows(report: TrackerReport) -> list[dict[str, Any]]:
    return [
        dict(
            zip(TABLES["criteria"].columns, row, strict=True),
            last_words=changes.last_value(report, criterion),
        )
        for criterion, row in zip(CRITERIA, report.rows("criteria"), strict=True)
    ]


def criteria_sentences(report: TrackerReport) -> list[str]:
    """Return what the first page says below its exit criteria."""
    names = ("criteria_note", *(() if report.memory.last else ("since",)), "pace", "outlook", "comparison")
    return [str(words) for name in names if (words := FIGURES[name].value(report))]


def left_behind(analysis: Analysis, old_name: str) -> str:
    return "\n  ".join(map(printable, [f"Not carried over, and still in {old_name}:", *analysis.left_behind]))


def rough_odds(odds: float | None) -> str:
    if odds is None:
        return ""
    return "over 95%" if odds >= 0.95 else "under 5%" if odds < 0.05 else f"{odds:.0%}"


def _paragraph(text: str) -> str:
    return textwrap.fill(printable(text), 100)


def _figure(key: str, value: Any) -> str:
    if value is None or isinstance(value, str):
        return printable(value or "-")
    if key == "odds":
        return rough_odds(value)
    return odds_words(value) if "odds" in key else rounded(value)


def _figures(headings: list[str], rows: list[dict[str, Any]]) -> str:
    return _table([headings, *([_figure(*item) for item in row.items()][: len(headings)] for row in rows)])


def _table(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
