"""The sheets that hold the settings and the data."""

from bugcurve.form import COUNT, NON_NEGATIVE, Choice, Rule
from bugcurve.options import OPTIONS
from bugcurve.reports.tracker.form import FILTERS
from bugcurve.reports.tracker.tables import TABLES
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.inputs import validate
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import position_among, text
from bugcurve_workbooks.designs.kit.references import Region
from bugcurve_workbooks.designs.kit.sheet import Rows, TableColumn
from bugcurve_workbooks.designs.kit.styles import INPUT_AREA
from bugcurve_workbooks.designs.tracker.entries import (
    LOG_ROWS,
)
from bugcurve_workbooks.format import DEFECTS_NAMES, DEFECTS_SHEET
from bugcurve_workbooks.xlsx.addresses import LAST_ROW

PASTE_HERE = "Paste your export here, headings first. Next time, clear this whole sheet first."
_PRINTED_ROWS, _PRINTED_COLUMNS = 40, 12
_NARROWEST, _WIDEST = 16, 48
# Each layout's first two headings.
_LAYOUTS = {
    "period_end": ("Total test time at period end", "Failures in the period"),
    "period_length": ("Length of the period", "Failures in the period"),
    "cumulative": ("Total test time at period end", "Running total of failures"),
    "failure_time": ("Total test time at the failure", "Failures (blank means 1)"),
    "gaps": ("Time since the last failure", "Failures (blank means 1)"),
}


def add_inputs_page(book: Template) -> None:
    subtitle = "Type in the pale yellow cells. The export goes on Defects, or typed counts on Log."
    page, row = book.inputs_page("Inputs", subtitle)
    _warn_of_future_date(page)
    page.section(row, "Filters (optional; choose a column, then a value)")
    headings = book.inputs.table(page, row + 1, FILTERS, is_last=False)
    row += FILTERS.rows + 2
    page.section(row, "A caution for the first page (optional)")
    book.inputs.cell(page, page.across(row + 1), "in_caution")
    page.set_height(row + 1, 48)
    page.print_area = page.extent
    keys = TABLES["choices"].columns
    columns = [
        TableColumn(key, f"For {key.replace('_', ' ')}", f"={{@choices.{key}}}", "muted") for key in keys
    ]
    page.widths += [3, *[16] * len(keys)]
    page.table("G4", "filter_values", TABLES["choices"].rows, columns, style="shrink")
    for number, key in enumerate(keys, 1):
        validate(page, headings.cell(number, 2), Choice(only=False, place=f"filter_values.{key}"))


def _warn_of_future_date(page: Page) -> None:
    """TODAY may stand in a validation, since no result depends on that."""
    cell = page.places[OPTIONS["as_of"].cell]
    (rule,) = (rule for region, rule in page.validations if region == cell)
    rule["value"] = f"=AND({str(rule['value'])[1:]},{cell.address()}<=TODAY())"
    rule["error_type"] = "warning"
    rule["error_message"] = (
        "Enter a date, and not one that is still to come: its days would count as testing that found "
        "nothing. "
        "The day on which you mean to release is the Deadline."
    )


def add_defects_page(book: Template) -> None:
    """It holds nothing else, so that a whole sheet can be pasted over it, or cleared."""
    rows = book.inputs.rows("in_defects")
    widths = [_width_of(rows[:_PRINTED_ROWS], column) for column in range(_PRINTED_COLUMNS)]
    page = book.bare_page(DEFECTS_SHEET, widths, landscape=True)
    page.put_rows("A1", rows or [[PASTE_HERE]])
    page.has_gridlines, page.print_area = True, Region(page.name, 0, 0, _PRINTED_ROWS, len(page.widths))
    for name, cells in DEFECTS_NAMES.items():
        page.places.add(name, page.region(cells.replace("$", "")))


def _width_of(rows: Rows, column: int) -> int:
    longest = max((len(str(row[column])) for row in rows if column < len(row)), default=0)
    return min(max(longest + 1, _NARROWEST), _WIDEST)


def _heading(part: int) -> str:
    wordings = ",".join(text(words[part]) for words in _LAYOUTS.values())
    return f"=CHOOSE(MAX(1,{position_among('in_layout', _LAYOUTS)}),{wordings})"


def add_log_page(book: Template) -> None:
    page = book.page(
        "Log",
        (2, 34, 32, 28, 32),
        "Log",
        "With no export, type or paste values in the yellow columns: a row for each period, or failure.",
    )
    page.paragraph("A4:C4", "Layout: what the first two columns hold", "bold")
    book.inputs.cell(page, "D4", "in_layout")
    note = (
        "Enter 0 for a period without failures. If testing went on after the last failure time, end with a "
        "row of 0 failures."
    )
    page.paragraph(page.across(5), note, "note")
    page.paragraph(
        page.across(6), '=IF({source}="","","Counted from "&{source}&": "&{understood}&".")', "note"
    )
    page.paragraph(page.across(7), '=IF({source}="",{verdict},{warning})', "problem", lines=3)
    rules: dict[str, Rule] = {
        _heading(0): NON_NEGATIVE,
        _heading(1): COUNT,
        "Closed (optional)": COUNT,
        "Tests run or hours (optional)": NON_NEGATIVE,
    }
    last = 8 + LOG_ROWS
    for letter, (heading, rule) in zip("BCDE", rules.items(), strict=True):
        page.paragraph(f"{letter}8", heading, "heading right")
        validate(page, page.region(f"{letter}9:{letter}{last}"), rule)
    page.put_rows("B9", book.inputs.rows("in_log"))
    # A fill in each cell would store, and print, thousands of empty rows.
    page.highlight(f"B9:E{last}", "=TRUE", INPUT_AREA)
    page.frozen_rows, page.one_page = 8, False
    # Formulas read from the headings down, so that a row inserted at the top is inside their range.
    for name, cells in {
        "in_log": f"B9:C{last}",
        "in_log_closed": f"D9:D{last}",
        "in_log_effort": f"E9:E{last}",
        "log.all": f"B8:E{last}",
        "log.heading": "B8",
        "log.below": f"B{last + 1}:E{LAST_ROW}",
    }.items():
        page.places.add(name, page.region(cells))
