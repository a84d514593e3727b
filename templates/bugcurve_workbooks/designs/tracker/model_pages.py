"""The Models and Diagnostics sheets, for whoever wants to see the textbook curves."""

from bugcurve.reports.tracker.tables import TABLES
from bugcurve_workbooks.designs.kit import styles
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import FROM_ZERO, Chart, Series
from bugcurve_workbooks.designs.tracker.dashboard import add_key
from bugcurve_workbooks.designs.tracker.results_page import add_table

_TIME = "={time_title}"
_LEADERS = {
    "AB": ("blue", styles.BLUE),
    "CD": ("orange", styles.ORANGE),
    "EG": ("green", styles.GREEN),
    "HJ": ("purple", styles.PURPLE),
}
_SHARES: styles.Style = {"min": 0, "max": 1, "major_unit": 0.25, "num_format": "0%"}
_RANKING = {
    "rank": ("Rank", "centre"),
    "model": ("Model", "left"),
    "status": ("Status", "left"),
    "stop_time": ('="Stop time ("&{units}&")"', "right number"),
    "passes": ("Passes fit test", "centre"),
    "score": ("Prediction score", "right one_decimal"),
    "aic": ("AIC", "right one_decimal"),
    "typical": ("Typical error", "right capped_percent"),
    "error": ("Average error", "right capped_percent"),
    "bias": ("Average bias", "right capped_percent"),
}
_EXPLANATION = (
    "Models that pass the fit test come first, then those that best predicted each next step of this log. "
    "Score: higher is better. AIC: lower is better. Error and bias are averages over each model's earlier "
    "predictions of today's failure count; a negative bias means it predicted too few. Predictions that ran "
    "away are left out of both, but count in the typical (median) error."
)


def add_models_page(book: Template) -> None:
    page = book.page(
        "Models",
        [6, 26, 12, 12, 9, 10, 9, 9, 9, 9],
        "Models",
        "Which curve has predicted this log best, and how much do they differ?",
    )
    page.paragraph(page.across(4), "={models_summary}", "verdict", lines=3)
    series = [
        Series(f"Model {rank}", f"leaders.time_{rank}", f"leaders.mean_{rank}", colour)
        for rank, (_, colour) in enumerate(_LEADERS.values(), 1)
    ]
    series.append(Series("Observed", "seen.time", "seen.failures", styles.INK, "points"))
    page.chart(
        "A5:J22",
        Chart(
            "The four leading models",
            _TIME,
            "Failures",
            series,
            has_legend=False,
            x_axis=FROM_ZERO,
            y_axis=FROM_ZERO,
        ),
    )
    add_key(
        page,
        23,
        [
            (columns, f"={{leader_{rank}}}", name)
            for rank, (columns, (name, _)) in enumerate(_LEADERS.items(), 1)
        ],
    )
    add_table(page, "A24", "shown_ranking", "ranking", _RANKING)
    page.set_height(24, 42)
    page.paragraph(page.across(25 + TABLES["ranking"].rows), _EXPLANATION, "note")


def _plot(name: str, title: str, x_title: str) -> Chart:
    series = [
        Series("Ideal", "lines.share", "lines.share", styles.GREY, "dashed"),
        Series("Predictions", f"checks.{name}", f"checks.{name}_share", styles.BLUE, "points"),
    ]
    return Chart(title, x_title, "Share of predictions", series, x_axis=_SHARES, y_axis=_SHARES)


def add_diagnostics_page(book: Template) -> None:
    page = book.page(
        "Diagnostics", [12.5] * 12, "Diagnostics", "Can the curves be trusted on this log?", landscape=True
    )
    trend = [
        Series("Trend so far", "checks.time", "checks.laplace", styles.BLUE),
        Series("Clear growth below this", "lines.time", "lines.growth", styles.GREEN, "dashed"),
    ]
    history = [
        Series("Predicted", "checks.history_time", "checks.history", styles.ORANGE),
        Series("Actual", "lines.time", "lines.failures", styles.GREY, "dashed"),
    ]
    charts = {
        "trend": Chart("Are failures getting rarer?", _TIME, "Laplace factor", trend, x_axis=FROM_ZERO),
        "history": Chart(
            "How the estimate has moved",
            _TIME,
            "Failures by today",
            history,
            x_axis=FROM_ZERO,
            y_axis=FROM_ZERO,
        ),
        "u": _plot("u", "Do the predictions lean? (u-plot)", "Where the outcome fell within its prediction"),
        "y": _plot("y", "Has the lean changed over time? (y-plot)", "Share of the accumulated error"),
    }
    for number, (name, chart) in enumerate(charts.items()):
        row, (first, last) = 4 + 15 * (number // 2), (("A", "F"), ("G", "L"))[number % 2]
        page.chart(f"{first}{row}:{last}{row + 13}", chart)
        page.paragraph(f"{first}{row + 14}:{last}{row + 14}", f"={{{name}_note}}", "note top indent", lines=3)
