"""What a tracker says of its record: what changed, what was loosened, and how its forecasts have done."""

import textwrap
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Any

from bugcurve.days import day_words, to_date
from bugcurve.record.entries import FINISHED_RELEASE, PastReview
from bugcurve.record.goalposts import MovedGoalpost
from bugcurve.record.hindsight import PastForecast, times_to_close
from bugcurve.record.serious_changes import SeriousChange
from bugcurve.reports.layout import LONGEST_TEXT, Results
from bugcurve.reports.tracker.meeting import sign_off_rows
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.source import is_example_row
from bugcurve.reports.tracker.tables import CHANGE_LINES, FORECASTS_SHOWN, TABLES, by_column
from bugcurve.review.criteria import CRITERIA, Criterion
from bugcurve.review.verdict import Readiness
from bugcurve.words import counted, printable

# A line on the first page holds about this many characters.
_LINE = 135
_LONGEST_TITLE = 48
_DATES = ("data_date", "decided_on", "outlook_date", "deadline")
_COUNTS = (
    "number",
    "failures",
    "closed",
    "open",
    "open_serious",
    "accepted",
    "tests_planned",
    "tests_run",
    "tests_passed",
)
_AS_THEY_ARE = (
    *("headline", "decision", "decided_by", "note", "release", "unit", "export", "export_hash", "data_hash"),
    *(f"{kind}_{part}" for kind in ("open", "found") for part in ("likely", "low", "high")),
)


def _iso(day: float | None) -> str | None:
    return to_date(day).isoformat() if day else None


def _plain_review(review: PastReview) -> dict[str, Any]:
    counts = {name: getattr(review, name) for name in _COUNTS}
    criteria = [
        {
            "name": each.name,
            "target": review.targets.get(each.option),
            "value": review.values.get(each.option),
        }
        for each in CRITERIA
    ]
    return {
        **{name: _iso(getattr(review, name)) for name in _DATES},
        **{
            name: int(count) if count is not None and count == int(count) else count
            for name, count in counts.items()
        },
        **{name: getattr(review, name) for name in _AS_THEY_ARE},
        "finished_release": review.note == FINISHED_RELEASE,
        "criteria": criteria,
    }


def _plain_goalpost(moved: MovedGoalpost) -> dict[str, Any]:
    return {"name": moved.name, "was": moved.was, "now": moved.now, "loosened": moved.loosened}


def plain_serious_changes(report: TrackerReport) -> list[dict[str, Any]] | None:
    """A first review has no changes. One that cannot name its defects does not know them."""
    memory = report.memory
    if memory.last is None or memory.serious_changes is None:
        return None if memory.last or not report.settings.has_record else []
    return [{"id": c.id, "change": c.change.value, "title": c.title or None} for c in memory.serious_changes]


# The keys of the JSON that are lists, and have no table among the function's results.
LISTS: dict[str, Callable[[TrackerReport], object]] = {
    "history": lambda report: list(map(_plain_review, report.memory.record.rows)),
    "serious_changes": plain_serious_changes,
    "criteria_changes": lambda report: list(map(_plain_goalpost, report.memory.criteria_changes)),
    "loosened": lambda report: [
        _plain_goalpost(m) | {"data_date": _iso(m.data_date)} for m in report.memory.loosened
    ],
    "forecasts": lambda report: [
        each._asdict() | {"data_date": _iso(each.data_date), "outlook_date": _iso(each.outlook_date)}
        for each in report.memory.forecasts(report.outlook)
    ],
    "sign_off": sign_off_rows,
    "time_to_close": lambda report: [each._asdict() for each in times_to_close(report.project)],
}


def changes_heading(report: TrackerReport) -> str:
    last = report.memory.last
    if last is None:
        return "What changed"
    return (
        f"What changed since the review of {day_words(last.data_date)}"
        if last.data_date
        else "What changed since the last review"
    )


def last_value(report: TrackerReport, criterion: Criterion) -> str:
    """Word a criterion's value at the last review."""
    last = report.memory.last
    value = last.values.get(criterion.option) if last else None
    return "" if last is None or value is None else criterion.recorded_words(value, last.unit or "period")


def change_lines(report: TrackerReport, most: int, width: int = _LINE) -> list[str]:
    """Say what changed, in at most so many lines: first the counts, and then the serious defects by name."""
    memory, now = report.memory, report.memory.now
    if (last := memory.last) is None:
        since = report.review.since_last_period()
        return [f"{since} No earlier review is on record.".strip() if report.settings.has_record else since]
    figures = (
        ("Found", last.failures, now.failures),
        ("closed", last.closed, now.closed),
        ("open", last.open, now.open),
    )
    counts = ", ".join(
        f"{name} {new:,.0f} ({new - old:+,.0f})"
        for name, old, new in figures
        if old is not None and new is not None
    )
    lines = [f"The verdict was {last.headline}. {counts}." if counts else f"The verdict was {last.headline}."]
    if tightened := [each.words for each in memory.criteria_changes if not each.loosened]:
        lines.append(textwrap.shorten(f"Settings changed: {'; '.join(tightened)}.", width, placeholder=" …"))
    if memory.serious_changes is None:
        reason = memory.why_no_names or "that review could not name its defects"
        return [*lines, f"The serious defects that changed cannot be named, because {reason}."]
    groups = [list(group) for _, group in groupby(memory.serious_changes, lambda each: each.change)]
    if not groups:
        return [*lines, "No serious defect has been opened or closed since."]
    shown = len(groups) if len(lines) + len(groups) <= most else most - len(lines) - 1
    lines += [_named(group, width) for group in groups[:shown]]
    if rest := groups[shown:]:
        lines.append(
            "Also serious: " + ", ".join(f"{len(group):,} {group[0].change.words}" for group in rest) + "."
        )
    return lines


def _named(changes: list[SeriousChange], width: int) -> str:
    """Name as many defects of one kind of change as fit on a line, and say how many more there are."""
    start = f"Serious, {changes[0].change.words}: "
    for count in range(min(len(changes), 20), 0, -1):
        names = (f"{each.id[:24]} {_short(each.title)}".strip() for each in changes[:count])
        more = f"; and {len(changes) - count:,} more" if count < len(changes) else ""
        line = printable(f"{start}{'; '.join(names)}{more}")
        if len(line) <= width:
            break
    return line


def _short(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1]}…"


def loosened_words(report: TrackerReport) -> str:
    """Say what was loosened since the last review and, if the criteria are met, during the whole release."""
    memory, review = report.memory, report.review
    is_met = review.readiness is Readiness.READY or bool(review.points)
    since = memory.last.data_date if memory.last and not is_met else None
    lately = {each.name for each in memory.criteria_changes if each.loosened}
    shown = [
        m for m in memory.loosened if is_met or (m.name in lately and (m.data_date or 0) >= (since or 0))
    ]
    clauses = [
        f"{each.words} ({day_words(each.data_date)})" if each.data_date else each.words for each in shown
    ]
    more = f"; and {len(clauses) - 4} more, which History shows" if len(clauses) > 4 else ""
    return f"Loosened{' during this release' * is_met}: {'; '.join(clauses[:4])}{more}." if clauses else ""


def reopened_share(report: TrackerReport) -> float | None:
    counts = report.memory.reopened
    return counts[0] / counts[1] if counts and counts[1] else None


def _forecast_rows(forecasts: list[PastForecast]) -> Iterator[tuple[object, ...]]:
    for each in reversed(forecasts[-FORECASTS_SHOWN:]):
        words = f"{each.likely:,.0f} ({each.low:,.0f} to {each.high:,.0f})"
        outcome = ("not yet", "") if each.actual is None else (each.actual, each.held)
        yield each.data_date, each.outlook_date, words, *outcome


def _forecasts_note(forecasts: list[PastForecast]) -> str:
    judged = [each.held for each in forecasts if each.held is not None]
    if not forecasts:
        return "These data give no forecast for a date."
    if not judged:
        return "No forecast's day has come yet. Once it has, what happened will stand beside it."
    return (
        f"Of {counted(len(judged), 'forecast')} whose day has come, the range held what happened in "
        f"{sum(judged)}."
    )


def record_results(report: TrackerReport) -> Results:
    """Return what the workbook's pages show of the record."""
    memory, cells = report.memory, report.source.cells
    forecasts, day = memory.forecasts(report.outlook), memory.now.data_date
    is_example = bool(cells) and all(map(is_example_row, cells[1:]))
    parts = textwrap.wrap(loosened_words(report), LONGEST_TEXT - 5, max_lines=2, placeholder=" …")
    return {
        "changes_heading": changes_heading(report),
        "changes.text": change_lines(report, CHANGE_LINES),
        **{f"loosened_{number}": part for number, part in enumerate(parts, 1)},
        "then.words": [last_value(report, criterion) for criterion in CRITERIA],
        "forecasts_title": "Open defects, as forecast"
        if report.project.flow
        else "Defects found, as forecast",
        "forecasts_note": _forecasts_note(forecasts),
        "unrecorded_day": None
        if is_example or any(r.data_date == day for r in memory.record.reviews)
        else day,
        **by_column("forecasts", list(_forecast_rows(forecasts))),
        **by_column("closing_times", times_to_close(report.project)[: TABLES["closing_times"].rows]),
    }
