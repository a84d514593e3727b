"""The two sheets of the record: the earlier reviews with their forecasts, and the serious defects."""

from collections.abc import Sequence
from dataclasses import replace

from bugcurve.reports.tracker.form import FORMAT
from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve.reports.tracker.record_tables import (
    HISTORY,
    HISTORY_ROWS,
    SEAL,
    SERIOUS_HISTORY,
    SERIOUS_ROWS,
    SPELL_COLUMNS,
    RecordColumn,
    history_columns,
)
from bugcurve.reports.tracker.tables import FORECASTS_SHOWN
from bugcurve_workbooks.designs.kit import styles
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import FROM_ZERO, Chart, Series
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import text
from bugcurve_workbooks.designs.kit.references import SAVED, Region
from bugcurve_workbooks.designs.tracker.dashboard import CLOCK, add_key, add_rows
from bugcurve_workbooks.format import LIVE_NAME

_PRINTED_COLUMNS, _PRINTED_ROWS = 9, 40
_FORECASTS = Chart(
    "={forecasts_title}",
    "Date of the review",
    "Defects",
    [
        Series(
            "Range",
            "backlog.past_day",
            "backlog.past_upper",
            styles.PALE_BLUE,
            "thin",
            down_by="backlog.past_spread",
            stripe=1.5,
        ),
        Series("What happened", "backlog.actual_day", "backlog.actual", styles.GREEN, "dashed"),
        Series("Forecast", "backlog.past_day", "backlog.past", styles.BLUE, "points"),
    ],
    x_axis=CLOCK,
    y_axis=FROM_ZERO,
    has_legend=False,
)


def add_history_page(book: Template) -> None:
    columns = history_columns(FORMAT)
    page = book.bare_page("History", [column.width for column in columns[:_PRINTED_COLUMNS]])
    page.heading(
        "History", "A row for each earlier review, as it stood then. Sort or filter it, but do not edit it."
    )
    page.section(4, "Was the forecast right?")
    page.paragraph(page.across(5), "={forecasts_note}", "note", lines=1)
    shown = (
        ("DD", "Forecast and its range", "words", "centre shrink"),
        ("EF", "Made on", "data_date", "centre date"),
        ("GH", "For", "outlook_date", "centre date"),
        ("I", "What happened", "actual", "centre whole"),
    )
    row = add_rows(page, 6, "forecasts", shown, FORECASTS_SHOWN, is_ruled=False)
    page.chart(f"A6:C{row - 1}", _FORECASTS)
    add_key(page, row, [("AB", "● Forecast and its range", "blue"), ("C", "╌ What happened", "green")])
    page.section(row + 1, "Earlier reviews (more of each stands to the right)")
    page.put(f"A{row + 2}:B{row + 2}", "The record holds", "note")
    page.put_constant(f"C{row + 2}:D{row + 2}", book.inputs.rows(SEAL, [[None]])[0][0], "note left")
    page.places.add(SEAL, page.region(f"C{row + 2}"))
    page.set_height(row + 3, 6)
    _add_table(book, page, row + 4, HISTORY, columns, HISTORY_ROWS)
    page.print_area = Region(page.name, 0, 0, row + 4 + _PRINTED_ROWS, _PRINTED_COLUMNS)
    page.widths += [column.width for column in columns[_PRINTED_COLUMNS:]]


def add_serious_history_page(book: Template) -> None:
    page = book.bare_page("Serious history", [column.width for column in SPELL_COLUMNS], landscape=True)
    subtitle = (
        "A row for each defect that was open and serious at an earlier review. One that came back has "
        "another row."
    )
    page.heading("Serious defects at earlier reviews", subtitle, banner=False)
    _add_table(book, page, 4, SERIOUS_HISTORY, SPELL_COLUMNS, SERIOUS_ROWS)
    page.frozen_rows, page.one_page = 4, False


def _add_table(
    book: Template, page: Page, row: int, name: str, columns: Sequence[RecordColumn], room: int
) -> None:
    """Draw a table of plain values. Formulas read it from its headings, as "NAME.all"."""
    whole = Region(page.name, row - 1, 0, room + 1, len(columns))
    page.places.add(name, replace(whole, row=row, rows=room))
    page.places.add(f"{name}.all", whole)
    for index, column in enumerate(columns):
        side = "indent" if column.look == "text" else "centre"
        page.put(whole.cell(0, index), column.heading, f"heading {side}")
        # The format for text would show a long list of IDs as ####.
        page.column_styles[index] = side if column.look == "text" else f"{side} {column.look}"
    page.set_height(row, 56 if name == HISTORY else 30)
    page.put_rows(f"A{row + 1}", book.inputs.rows(name))


def record_ranges(book: Template) -> list[str]:
    """Note on Workings how far each table of the record reaches, and return its range for the function."""
    inputs, ranges = book.inputs, []
    inputs.settings[SEAL] = f'=IFERROR(IF({SEAL}="","",{SEAL}),"an error")'
    for name, short in ((HISTORY, "history_used"), (SERIOUS_HISTORY, "serious_used")):
        whole, first = f"{{{name}.all}}", f"INDEX({{{name}.all}},0,1)"
        inputs.fingerprints[f"{name}_rows"] = (
            f"{{=MAX(2,(1-ISBLANK({first}))*(ROW({first})-ROW({{{name}.all[1,1]}})+1))}}"
        )
        used = f"INDEX({whole},1,1):INDEX({whole},{{echo.{name}_rows}},COLUMNS({whole}))"
        book.audit.sheet.places.formulas[short] = f"={used}"
        inputs.fingerprints[f"{name}_cells"] = f"=COUNTA({used})+IFERROR(SUM({used}),0)"
        ranges.append(short)
    return ranges


def pasted_over(book: Template) -> str:
    """Return a formula that says when newer data have replaced a saved review that was never recorded.

    Saving refreshes Saved, and so ends it.
    """
    row, column, _ = LAYOUT.positions["unrecorded_day"]
    book.workings.alias("saved_day", "review", lambda whole: replace(whole.cell(row, column), sheet=SAVED))
    is_lost = f"N(out_data_date)>{{saved_day}},COUNTIF(INDEX({{{HISTORY}.all}},0,2),{{saved_day}})=0"
    words = text(
        "The last review was replaced before it was recorded. Next time, use Record this review before "
        "you paste."
    )
    return f'=IF(AND({LIVE_NAME}=1,ISNUMBER({{saved_day}})),IF(AND({is_lost}),{words},""),"")'
