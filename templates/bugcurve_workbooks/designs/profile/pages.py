"""The profile workbook's pages."""

from dataclasses import replace

from bugcurve.form import InputTable
from bugcurve.reports.profile.form import (
    CHAIN,
    LISTED_TESTS,
    MOST_OPERATIONS,
    OPERATIONS,
    OUTCOMES,
)
from bugcurve.reports.profile.results import WAITING
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import ALONG_THE_BOTTOM, TOP_DOWN, Chart, Series, bar_labels
from bugcurve_workbooks.designs.kit.page import Figure, Page
from bugcurve_workbooks.designs.kit.sheet import TableColumn
from bugcurve_workbooks.designs.kit.styles import BLUE, CAUTION, ORANGE, PALE_BLUE

_PER_THOUSAND = "per 1,000 operations"
_PRINTED_ROWS = 50
_WEIGHT_PAGES = {
    OPERATIONS.sheet: (
        "Operations, as a table or a tree",
        "List what users do. For a plain table leave every parent empty; for a tree, give each group a row "
        "too.",
    ),
    CHAIN.sheet: (
        "Operations, as a Markov chain (optional)",
        "List each step that users take. Use starts at the first row, and again after a state with no way "
        "out.",
    ),
}
RESULTS = {
    "profile": (
        "The profile",
        [
            Figure("operations", "Operations", "", "Groups are not counted.", "whole"),
            Figure("top_share", "Share of the most used", "of use", style="fine_percent"),
        ],
    ),
    "allocation": (
        "Tests",
        [
            Figure("tests", "Tests shared out", "tests", style="whole"),
            Figure("fewest_tests", "Fewest for one operation", "tests", style="whole"),
        ],
    ),
    "outcome": (
        "What users would see",
        [
            Figure(
                "failures", "Failures", _PER_THOUSAND, "Each operation's rate in test, weighted by its use."
            ),
            Figure(
                "failures_upper", "Failures, upper bound", _PER_THOUSAND, "It allows for luck in the tests."
            ),
            Figure("intensity", "Failure intensity", "failures an hour"),
            Figure("intensity_upper", "Failure intensity, upper bound", "failures an hour"),
        ],
    ),
}
_ALLOCATION = {
    "operation": ("Operation", "left"),
    "probability": ("Probability", "right number"),
    "tests": ("Tests", "right whole bold"),
    "share": ("Share of tests", "right typed_percent"),
    "runs": ("Run so far", "right whole"),
    "failures": ("Failed", "right whole"),
    "per_thousand": ("Its part of the failures per 1,000", "right number"),
}


def add_first_page(book: Template) -> None:
    page = book.first_page("Profile", "Where should testing go?", {WAITING: CAUTION})
    tiles = [
        Figure("operations", "Operations", "in the profile", style="whole"),
        Figure("tests", "Tests", "see the Allocation sheet", style="whole"),
        Figure("fewest_tests", "Fewest tests", "for any one operation", style="whole"),
        Figure("failures", "Users would meet", f"failures {_PER_THOUSAND}"),
        Figure("failures_upper", "At most", f"failures {_PER_THOUSAND}"),
        Figure("intensity", "Failure intensity", "failures an hour in the field"),
    ]
    page.tiles(8, tiles)
    percents, axis = bar_labels("0.0%;;"), ALONG_THE_BOTTOM | {"num_format": "0%"}
    shares = (
        Series("Share of use", "busiest.label", "busiest.probability", BLUE, options=percents),
        Series("Share of tests", "busiest.label", "busiest.share", PALE_BLUE, options=percents),
    )
    page.chart("A12:F32", Chart("={busiest_title}", "Share", "", shares, "bar", x_axis=axis, y_axis=TOP_DOWN))
    failures = [Series("Failures", "worst.label", "worst.per_thousand", ORANGE, options=bar_labels("0.0#;;"))]
    measure = f"Failures {_PER_THOUSAND} of all kinds"
    page.chart(
        "G12:L32",
        Chart("={worst_title}", measure, "", failures, "bar", x_axis=ALONG_THE_BOTTOM, y_axis=TOP_DOWN),
    )
    page.badge(33)


def add_weights(book: Template, table: InputTable) -> None:
    title, advice = _WEIGHT_PAGES[table.sheet]
    subtitle = f"{advice} In the third column give counts, rates or shares, under any heading."
    page, section = book.page(table.sheet, [36, 40, 16], title, subtitle), table.sheet.lower()
    page.status(section, lines=3)
    book.inputs.cell(page, book.inputs.table(page, 6, table).cell(0, 2), f"in_{section}_weights")


def add_test_results(book: Template) -> None:
    subtitle = (
        "Enter the tests of one build, with no fixes in between. Rows for one operation are added together."
    )
    page = book.page(OUTCOMES.sheet, [56, 18, 18], OUTCOMES.sheet, subtitle)
    page.status("outcome", lines=3)
    names = replace(book.inputs.table(page, 6, OUTCOMES).cell(1), rows=OUTCOMES.rows)
    page.validations.append((names, {"validate": "list", "source": "shown.operation", "show_error": False}))


def _list_page(book: Template, name: str, widths: list[float], words: str, count: str) -> Page:
    """Its spare rows hold formulas, so a print area keeps them off paper."""
    page = book.page(name, widths, name, f'=IF({{allocation_problem}}="",{{{words}}},{{allocation_problem}})')
    page.set_height(2, 32)
    cut = f"Only the first {_PRINTED_ROWS} rows print. For more, select them and print the selection."
    page.put(page.across(4), f'=IF(N({count})>{_PRINTED_ROWS},"{cut}","")', "problem")
    page.frozen_rows, page.one_page = 5, False
    page.print_area = replace(page.across(1), rows=page.frozen_rows + _PRINTED_ROWS)
    return page


def add_lists(book: Template) -> None:
    page = _list_page(book, "Allocation", [44, 14, 10, 12, 10, 10, 18], "allocation_words", "out_operations")
    columns = [
        TableColumn(key, heading, f"{{={{each.{key}}}}}", style)
        for key, (heading, style) in _ALLOCATION.items()
    ]
    book.places.add("out_allocation", page.table("A5", "shown", MOST_OPERATIONS, columns, style=""))

    page = _list_page(book, "Test order", [10, 108], "order_words", "out_tests")
    order = replace(page.region("B6"), rows=LISTED_TESTS)
    book.places.add("out_order", order)
    number = "ROW(out_order)-ROW($B$5)"
    numbers = TableColumn("number", "Test", f'{{=IF({number}<=N(out_tests),{number},"")}}', "centre")
    page.table("A5", "listed", LISTED_TESTS, [numbers], style="")
    page.put("B5", "Operation", "heading left")
    for half in range(2):
        page.put(
            replace(order.cell(half * MOST_OPERATIONS), rows=MOST_OPERATIONS),
            f"{{={{each.order_{half + 1}}}}}",
            "left",
        )
