"""The Components and Results sheets: the figures behind the first page."""

from dataclasses import replace

from bugcurve.reports.tracker.figures import DEADLINE, FIGURES, FIND_RATE, FIXES, MODEL, REVIEW
from bugcurve.reports.tracker.tables import TABLES
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import phrase
from bugcurve_workbooks.designs.kit.sheet import TableColumn

_TRUST_IN_DATES = (
    "Do not promise any date on this sheet. On real releases such dates were out by 13 to 22 weeks on "
    "average. "
    "The outlook for the deadline is far more reliable."
)


def add_table(
    page: Page, corner: str, name: str, source: str, columns: dict[str, tuple[str, str]], clipped: str = ""
) -> None:
    """Show some of a table of the review. `columns` has each one's heading and style.

    A text that is too long shrinks, except in the column that is `clipped`.
    """
    shown = [
        TableColumn(key, heading, f"={{@{source}.{key}}}", style if key == clipped else f"{style} shrink")
        for key, (heading, style) in columns.items()
    ]
    page.table(corner, name, TABLES[source].rows, shown, style="")


def add_components_page(book: Template) -> None:
    page = book.page(
        "Components",
        (34, 11, 11, 14, 12, 18),
        "Components",
        "Where is the trouble? Groups of under 10 defects get counts, and no forecast.",
    )
    page.put("A4", "Group by (blank: the component)", "bold")
    book.inputs.cell(page, "B4:D4", "in_by")
    page.paragraph(page.across(5), "={groups_note}", "note", lines=2)
    counts = {"found": "Found", "open": "Open", "open_serious": "Open serious"}
    columns = {
        "name": ("Group", "left"),
        **{key: (heading, "right whole") for key, heading in counts.items()},
    }
    columns |= {"trend": ("Trend", "centre"), "intensity": ('="Found per "&{unit}', "right one_decimal")}
    add_table(page, "A6", "out_groups", "groups", columns)


def add_results_page(book: Template) -> None:
    subtitle = "The figures behind the first page. A dash means that the data give no value."
    page = book.page("Results", [23, 15, 13] * 3, "Results", subtitle, landscape=True)
    corners = {REVIEW: "A4", FIND_RATE: "D4", MODEL: "G4", DEADLINE: "A22", FIXES: "G38"}
    for section, corner in corners.items():
        start = page.region(corner)
        page.put(replace(start, columns=3), section, "section")
        figures = ((name, figure) for name, figure in FIGURES.items() if figure.section == section)
        for row, (name, figure) in enumerate(figures, 1):
            page.put(start.cell(row), figure.label, "cell")
            page.put(start.cell(row, 1), f"={{{name}}}", f"cell right shrink {figure.style}", f"out_{name}")
            page.put(start.cell(row, 2), phrase(figure.unit), "cell note indent")
    notes = {"D20:F24": "forecast_note", "G19:I23": "message", "G24:I29": "model_note"}
    for where, name in notes.items():
        page.put(where, f"={{{name}}}", "note top indent", f"out_{name}")
    page.put("D25:F29", _TRUST_IN_DATES, "problem top indent")
    page.section(30, "The exit criteria, as plain values")
    criteria = {
        "name": ("Criterion", "left"),
        "target": ("Target", "centre"),
        "now": ("Now", "centre number"),
    }
    criteria |= {"met": ("Met", "centre"), "expected": ("Expected", "centre date")}
    outlook = {"at_deadline": "On the deadline", "low": "Low", "high": "High"}
    criteria |= {key: (heading, "centre number") for key, heading in outlook.items()}
    add_table(page, "A31", "out_criteria", "criteria", criteria | {"odds": ("Odds then", "centre odds")})
    row = 32 + TABLES["criteria"].rows
    page.put(f"A{row}:F{row}", "What other find rates would take", "section")
    targets = {
        "target": ('="Target (per "&{unit}&")"', "centre"),
        "verdict": ("By the find rate alone", "centre"),
        "odds_now": ("Odds it is met", "centre odds"),
        "further_likely": ('="Likely further "&{units}', "centre number"),
        "further_latest": ("Latest", "centre number"),
        "model_further": ("By the model", "centre number"),
    }
    add_table(page, f"A{row + 1}", "out_targets", "targets", targets)
    times = {"severity": ("Severity", "left"), "closed": ("Closed", "centre whole")}
    add_table(
        page,
        "G40",
        "out_closing_times",
        "closing_times",
        times | {"days": ("Typical days to close", "centre one_decimal")},
    )
    page.print_area, row = page.extent, page.extent.rows + 2
    add_table(
        page,
        f"A{row}",
        "out_to_confirm",
        "to_confirm",
        {"id": ("To confirm", "left"), "text": ("Point", "left")},
        "text",
    )
