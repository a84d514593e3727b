"""The sheets that the meeting works through: Confirm, Open defects, Decisions and Releases."""

from dataclasses import replace

from bugcurve.form import DATE, TEXT, Choice, Rule, Text
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS, RELEASE_DATES
from bugcurve.reports.tracker.meeting import TO_CONFIRM
from bugcurve.reports.tracker.table import MEND
from bugcurve_workbooks.designs.kit import styles
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import Chart, Series
from bugcurve_workbooks.designs.kit.inputs import validate
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import text
from bugcurve_workbooks.designs.kit.sheet import TableColumn
from bugcurve_workbooks.designs.tracker.results_page import add_table

DECISIONS = 20
_SEVERITIES = Chart(
    "={severity_title}",
    "",
    "",
    [
        Series(
            "Open",
            "severities.name",
            "severities.open",
            styles.NAVY,
            options={"data_labels": {"value": True, "num_format": "0;;"}},
        )
    ],
    kind="bar",
    x_axis={"visible": False, "major_gridlines": {"visible": False}, "min": 0},
    y_axis={"reverse": True},
)


def _status(page: Page, words: str) -> None:
    """Row 4: what is wrong with the inputs, or else the formula `words`."""
    page.paragraph(page.across(4), f"=IF({{headline}}={text(MEND)},{{verdict}},{words})", "verdict", lines=2)


def add_confirm_page(book: Template) -> None:
    subtitle = (
        "Reading an export takes guesses. Those that decide between Ready and not are asked here. An answer "
        "about particular defects or days lapses when they change."
    )
    page, rows = book.page("Confirm", (66, 30, 16), "Points to confirm", subtitle), CONFIRMATIONS.rows
    _status(
        page, '{headline}&IF({to_confirm.id[1]}="",". There is nothing to confirm.",". Answer each point.")'
    )
    page.set_height(5, 6)
    sentence = TableColumn("text", "Point", '=TRIM({@points.fact}&" "&{@points.claim})', "text")
    page.table("A6", "asked", rows, [sentence])
    status = TableColumn("status", "Status", "={@points.status}", "text centre")
    headings = book.inputs.table(page, 6, CONFIRMATIONS, [status], is_last=False, column=1)
    page.places.add("out_answers", replace(page.places["asked"], columns=3))
    page.colour(f"C7:C{6 + rows}", f"LEFT($C7,{len(TO_CONFIRM)})={text(TO_CONFIRM)}", styles.CAUTION)
    page.print_area = page.extent
    page.widths += [3, 24, 24, 24]
    keys = {"yes": "For yes", "no": "For no", "token": "Answer needed"}
    choices = page.table(
        "E6",
        "offers",
        rows,
        [TableColumn(k, h, f"={{@points.{k}}}", "muted") for k, h in keys.items()],
        "shrink",
    )
    for row in range(rows):
        page.set_height(7 + row, 62)
        page.places.add(f"offer_{row}", replace(choices.cell(row), columns=2))
        validate(page, headings.cell(row + 1), Choice(place=f"offer_{row}"))


def add_open_defects_page(book: Template) -> None:
    page = book.page(
        "Open defects", (14, 44, 12, 14, 16, 7, 10), "Open defects", "The worst first, then the oldest."
    )
    _status(page, "{open_note}")
    page.set_height(5, 6)
    bands = {"open": ("Open", "centre whole"), "serious": ("Serious", "centre whole")}
    add_table(page, "E7", "shown_ages", "ages", {"name": ("Age", "left"), **bands})
    page.chart("A6:C14", _SEVERITIES)
    columns = {key: (key.title(), "left") for key in ("id", "title", "severity", "state", "owner")}
    columns |= {"id": ("ID", "left"), "age": ("Days", "centre whole"), "accepted": ("Accepted", "centre")}
    add_table(page, "A15", "out_open_defects", "open_defects", columns, clipped="title")


def add_decisions_page(book: Template) -> None:
    subtitle = "The meeting's record. It stays when a new export goes in."
    page = book.page("Decisions", (14, 26, 16, 36, 40), "Decisions", subtitle)
    _status(page, '{headline}&"."')
    page.section(5, "Decisions (the first page shows the latest)")
    columns: tuple[tuple[str, str, Rule], ...] = (
        ("Date", "in_decision_date", DATE),
        ("Decision", "in_decision", Text("as_typed shrink")),
        ("Decided by", "in_decided_by", TEXT),
        ("Conditions and exceptions", "in_exceptions", Text("as_typed shrink")),
    )
    body, typed = page.region(f"A7:D{6 + DECISIONS}"), book.inputs.rows("in_decisions")
    page.places.add("in_decisions", body)
    for index, (heading, name, rule) in enumerate(columns):
        cells = [row[index] if index < len(row) else None for row in typed] + [None] * DECISIONS
        page.put(body.cell(-1, index), heading, "heading indent")
        # The first row has the names that formats before 3 gave to their one decision.
        book.inputs.plain_cell(page, body.cell(0, index), name, rule, cells[0])
        for row in range(1, DECISIONS):
            page.put_constant(body.cell(row, index), cells[row], f"input left {rule.look}")
        validate(page, replace(body.cell(1, index), rows=DECISIONS - 1), rule)
    row = 7 + DECISIONS
    page.section(row, "Accepted defects (they leave the exit criteria, and are named under the verdict)")
    remark = TableColumn("remark", "In the export", "={@acceptances.remark}", "left shrink")
    book.inputs.table(page, row + 1, ACCEPTED, [remark])
    page.colour(f"E{row + 2}:E{row + 1 + ACCEPTED.rows}", f'LEFT($E{row + 2},7)="This ID"', styles.CAUTION)
    page.print_area = page.extent
    page.widths += [3, 22]
    dates, decisions = (f"INDEX(in_decisions,0,{column})" for column in (1, 2))
    # One with no date yet is taken to be the latest.
    order = f'({decisions}<>"")*(INT(IF(ISNUMBER({dates}),{dates},1E6))*1E3+ROW({dates})-ROW(in_decision)+1)'
    page.put("G6", "Row of the latest decision", "note")
    page.put("G7", f"{{=IFERROR(MOD(MAX({order}),1E3),0)}}", "left muted", "latest_decision")


def add_releases_page(book: Template) -> None:
    subtitle = "Enter when earlier releases went out: the outlook for the deadline then learns from them."
    page = book.page("Releases", (24, 14, 10, 10, 14, 13, 13, 12), "Releases", subtitle)
    _status(page, "{releases_note}")
    page.section(5, "Release dates")
    book.inputs.table(page, 6, RELEASE_DATES, is_last=False)
    row = 7 + RELEASE_DATES.rows
    page.section(row, "Side by side")
    counts = {"found": "Found", "open": "Open", "open_serious": "Open serious"}
    columns = {"name": ("Release", "left"), **{key: (words, "right whole") for key, words in counts.items()}}
    columns |= {
        "release_date": ("Went out on", "right date"),
        "found_before": ("Found before", "right whole"),
        "found_after": ("Found after", "right whole"),
        "caught": ("Caught by testing, so far", "right percent"),
    }
    add_table(page, f"A{row + 1}", "out_releases", "releases", columns)
    page.set_height(row + 1, 42)
