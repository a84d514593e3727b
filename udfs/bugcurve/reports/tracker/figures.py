"""The tracker's single results, each declared once: for its function, its Results sheet and the JSON."""

from collections.abc import Callable
from dataclasses import dataclass

from bugcurve.reports.tracker import changes, sentences, targets
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.review.criteria import RATE, SERIOUS
from bugcurve.review.open_defects import OpenDefect
from bugcurve.review.releases import ReleaseCounts
from bugcurve.words import plural

REVIEW, FIND_RATE = "The review", "The find rate (times are total test times)"
DEADLINE = "The outlook for the deadline"
FIXES = "How fast fixes come, and how well they hold"
MODEL = "The chosen model, which is not the verdict"
_RATE = "per {unit}"


@dataclass(frozen=True)
class Result:
    """One with a `section` stands there on Results, as the cell out_NAME. One with no `style` is text."""

    value: Callable[[TrackerReport], object]
    section: str = ""
    label: str = ""
    style: str = ""
    unit: str = ""
    is_public: bool = True


def _sentence(value: Callable[[TrackerReport], object]) -> Result:
    return Result(value, is_public=False)


def _forecast(name: str, label: str, style: str = "", unit: str = "") -> dict[str, Result]:
    return {name: Result(lambda r: getattr(r.review.forecast, name), FIND_RATE, label, style, unit)}


def _for_target(value: Callable[[TrackerReport], object]) -> Callable[[TrackerReport], object]:
    return lambda r: None if r.options.target is None else value(r)


def _time_met(name: str) -> dict[str, Result]:
    def time(r: TrackerReport) -> float | None:
        met: float | None = getattr(r.review.forecast, name)
        return None if met is None else met + r.project.ignored_time

    def day(r: TrackerReport) -> int | None:
        wait = targets.further(r.project, getattr(r.review.forecast, name))
        return r.project.day_after((r.review.waits.get(RATE) or None) if name == "likely" else wait)

    return {
        name: Result(_for_target(time), FIND_RATE, f"Target met, {name}", "number", "{units}"),
        f"{name}_date": Result(_for_target(day), FIND_RATE, f"{name.title()} date", "date"),
    }


def _model(name: str, label: str = "", style: str = "", unit: str = "") -> dict[str, Result]:
    section, is_public = MODEL if label else "", not name.startswith("limit")
    return {name: Result(lambda r: r.textbook.chosen[name], section, label, style, unit, is_public)}


def _planned(name: str, label: str, style: str = "", unit: str = "") -> dict[str, Result]:
    def value(r: TrackerReport) -> object:
        return r.charts.get(name) if r.settings.has("in_plan_b0") else None

    return {name: Result(value, REVIEW, label, style, unit)}


def _further_testing(r: TrackerReport) -> float | None:
    return 0.0 if r.review.standings[RATE].met else r.review.waits.get(RATE) or None


def _prospect(key: str, name: str, label: str) -> dict[str, Result]:
    def part(field: str, words: str) -> Result:
        return Result(lambda r: getattr(getattr(r.outlook, name), field), DEADLINE, words, "whole", "defects")

    ends = {f"{key}_{end}": part(end, f"Its range, {end}") for end in ("low", "high")}
    return {key: part("likely", label), **ends}


def _open_serious(r: TrackerReport) -> float | None:
    flow = SERIOUS.flow(r.project, r.options)
    return float(flow.open[-1]) if flow else None


def _stated_unit(r: TrackerReport) -> str | None:
    return r.project.unit if r.options.unit or (r.source.reading and r.source.reading.unit) else None


FIGURES: dict[str, Result] = {
    "unit": Result(_stated_unit),
    "target": Result(lambda r: r.options.target),
    "confidence": Result(lambda r: r.options.level),
    "readiness": Result(lambda r: r.review.readiness, REVIEW, "Readiness"),
    "decision": Result(lambda r: r.review.decision, REVIEW, "Decision"),
    "headline": Result(lambda r: r.review.headline),
    "verdict": Result(sentences.verdict),
    "warning": Result(sentences.warning),
    "caution": Result(lambda r: r.caution),
    "data_date": Result(lambda r: r.project.day, REVIEW, "Data run to", "date"),
    "ready_date": Result(
        lambda r: r.project.day_after(r.review.wait or None), FIND_RATE, "All criteria met, likely", "date"
    ),
    "failures": Result(lambda r: r.project.log.failures, REVIEW, "Found", "whole", "defects"),
    "closed": Result(lambda r: r.project.closed, REVIEW, "Closed", "whole", "defects"),
    "open": Result(lambda r: r.project.open, REVIEW, "Open", "whole", "defects"),
    "open_serious": Result(_open_serious, REVIEW, "Open and serious", "whole", "defects"),
    "accepted": Result(lambda r: len(r.project.accepted), REVIEW, "Open and accepted", "whole", "defects"),
    "release": Result(lambda r: r.source.evidence.release, REVIEW, "Release"),
    "rows": Result(lambda r: r.accounting and r.accounting.rows, REVIEW, "Rows in the list", "whole"),
    "rows_left_out": Result(
        lambda r: r.accounting and r.accounting.left_out.total(), REVIEW, "Rows left out", "whole"
    ),
    "accounting": Result(lambda r: r.accounting and r.accounting.words(r.project.flow is not None)),
    "reopened_share": Result(
        changes.reopened_share, FIXES, "Reopened, at least", "typed_percent", "of the fixes"
    ),
    "outlook_date": Result(lambda r: r.outlook.day, DEADLINE, "The outlook is for", "date"),
    **_prospect("found_by_deadline", "found", "Still to be found"),
    **_prospect("after_release", "after_release", "In the 90 days after"),
    "end_time": Result(lambda r: r.project.log.end_time, REVIEW, "Test time so far", "number", "{units}"),
    "ignored_time": Result(
        lambda r: r.project.ignored_time, REVIEW, "Ignored at the start", "number", "{units}", False
    ),
    **_planned("planned_failures", "Planned by now", "number", "defects"),
    **_planned("against_plan", "Found, against the plan", "word"),
    "edition": Result(lambda r: r.review.forecast.edition, REVIEW, "Edition of the forecast", "whole"),
    **_forecast("intensity", "Find rate now", "number", _RATE),
    **_forecast("intensity_low", "Its range, low", "number", _RATE),
    **_forecast("intensity_high", "Its range, high", "number", _RATE),
    **_forecast("per_effort", "Per unit of effort", "number", "defects"),
    **_forecast("trend", "Trend", "word"),
    "odds_now": Result(
        _for_target(lambda r: r.review.forecast.odds_now), FIND_RATE, "Odds it is met now", "odds"
    ),
    "deadline_odds": Result(
        lambda r: targets.deadline_odds(r.review, r.outlook.to_deadline),
        FIND_RATE,
        "Odds by the deadline",
        "odds",
    ),
    "further_testing": Result(_further_testing, FIND_RATE, "Likely further testing", "number", "{units}"),
    **_time_met("earliest"),
    **_time_met("likely"),
    **_time_met("latest"),
    "forecast_note": Result(_for_target(lambda r: r.review.forecast.message)),
    **_model("model", "Model"),
    **_model("method", "Method"),
    **_model("status", "Status"),
    **_model("b0", "Parameter b0", "precise"),
    **_model("b1", "Parameter b1", "precise"),
    **_model("b2", "Parameter b2", "precise"),
    **_model("log_likelihood", "Log-likelihood", "two_decimals"),
    **_model("remaining", "Faults left", "number", "faults"),
    **_model("model_intensity", "Intensity now", "number", _RATE),
    **_model("stop_time", "Stop time", "number", "{units}"),
    **_model("model_further", "Further testing", "number", "{units}"),
    **_model("limit_model", "Limiting curve, if any"),
    **_model("limit_b0", "Its b0", "precise"),
    **_model("limit_b1", "Its b1", "precise"),
    **_model("message"),
    **_model("model_note"),
    "units": _sentence(lambda r: plural(r.project.unit)),
    "subtitle": _sentence(sentences.subtitle),
    "since": _sentence(lambda r: r.review.since_last_period()),
    "outlook": _sentence(lambda r: r.outlook.finds_words()),
    "pace": _sentence(lambda r: r.outlook.pace_words()),
    "comparison": _sentence(lambda r: r.outlook.comparison_words()),
    "outlook_heading": _sentence(lambda r: r.outlook.heading),
    "criteria_note": _sentence(sentences.criteria_note),
    "serious_heading": _sentence(sentences.serious_heading),
    "first_page_rows": _sentence(lambda r: sum(d.serious for d in r.open_defects) or len(r.open_defects)),
    "open_note": _sentence(sentences.open_note),
    "releases_note": _sentence(sentences.releases_note),
    "hint": _sentence(sentences.hint),
    "groups_note": _sentence(sentences.groups_note),
}
# Each table's key in the JSON, its name in the function's result, and its public columns.
PUBLIC_TABLES: dict[str, tuple[str, tuple[str, ...]]] = {
    "criteria": (
        "criteria",
        ("name", "target", "now", "met", "expected", "at_deadline", "low", "high", "odds"),
    ),
    "to_confirm": ("to_confirm", ("id", "text", "defect")),
    "releases": ("releases", ReleaseCounts._fields),
    "open_defects": ("open_defects", OpenDefect._fields),
    "groups": ("groups", ("name", "found", "open", "open_serious", "trend", "intensity")),
    "other_targets": (
        "targets",
        ("target", "verdict", "odds_now", "further_likely", "further_latest", "model_further"),
    ),
}
