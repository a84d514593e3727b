"""The sheets that the meeting works through: Confirm, Open defects, Decisions and Releases."""

from dataclasses import replace

from bugcurve.form import DATE, TEXT, Choice, Rule, Text
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS, DECISION_ROWS, RELEASE_DATES
from bugcurve.reports.tracker.meeting import TO_CONFIRM
from bugcurve.reports.tracker.table import MEND
from bugcurve.reports.tracker.tables import NAMED_ON_SHEET
from bugcurve_workbooks.designs.kit import styles
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import Chart, Series
from bugcurve_workbooks.designs.kit.inputs import validate
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import text
from bugcurve_workbooks.designs.kit.references import Region
from bugcurve_workbooks.designs.kit.sheet import TableColumn
from bugcurve_workbooks.designs.tracker.dashboard import TOTALS, add_key
from bugcurve_workbooks.designs.tracker.results_page import add_table

_PRINTED_POINTS, _PRINTED_ROWS = 12, 50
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


def _long_column(key: str, heading: str, style: str) -> TableColumn:
    """Show one of the long lists with a single array formula, since most of its rows are empty."""
    return TableColumn(key, heading, f"{{={{long.{key}}}}}", style)


def _print_first_rows(page: Page, heading_row: int, rows: int, columns: int) -> None:
    page.print_area, page.one_page = Region(page.name, 0, 0, heading_row + rows, columns), True
    page.frozen_rows = 0


def add_confirm_page(book: Template) -> None:
    subtitle = (
        "These are the defects that stand out, and the guesses that Ready would rest on. Enter your "
        "name, and "
        "choose each answer from its cell's list. An answer about a defect lasts until that defect changes."
    )
    page, rows = book.page("Confirm", (66, 34, 16), "Points to confirm", subtitle), CONFIRMATIONS.rows
    _status(
        page,
        '{headline}&IF({to_confirm.id[1]}="",IF({long.fact[1]}="",". There is nothing to confirm.",". '
        'You can answer these now, or nearer the release."),". Answer each point.")',
    )
    page.put("A5", "Your name, and today's date, which go into each answer that you choose", "right bold")
    for where, name in (("B5", "in_answered_by"), ("C5", "in_answered_on")):
        book.inputs.cell(page, where, name)
    page.set_height(5, 22)
    sentence = TableColumn("text", "Point", '{=TRIM({long.fact}&" "&{long.claim})}', "text")
    page.table("A6", "asked", rows, [sentence], style="")
    headings = book.inputs.table(page, 6, CONFIRMATIONS, is_last=False, column=1, style="input text")
    page.table("C6", "answered", rows, [_long_column("status", "Status", "text centre")], style="")
    page.column_styles |= {0: "text", 1: "text as_typed", 2: "text centre"}
    page.places.add("out_answers", replace(page.places["asked"], columns=3))
    page.colour(f"C7:C{6 + rows}", f"LEFT($C7,{len(TO_CONFIRM)})={text(TO_CONFIRM)}", styles.CAUTION)
    _print_first_rows(page, 6, _PRINTED_POINTS, 3)
    page.widths += [3, 24, 24, 24]
    for_yes = TableColumn(
        "yes",
        "For yes",
        '{=IF({offers.no}="","","Yes "&MID({offers.no},FIND("(",{offers.no}),200))}',
        "muted",
    )
    page.table(
        "E6",
        "offers",
        rows,
        [for_yes, _long_column("no", "For no", "muted"), _long_column("token", "Answer needed", "muted")],
        "",
    )
    for row in range(rows):
        page.set_height(7 + row, 62)
    validate(page, replace(headings.cell(1), rows=rows), Choice(place="=$E7:$F7"))


def add_open_defects_page(book: Template) -> None:
    page = book.page(
        "Open defects",
        (14, 44, 12, 14, 16, 7, 10),
        "Open defects",
        f"The worst first, then the oldest. The first {_PRINTED_ROWS} are printed.",
    )
    _status(page, "{open_note}")
    page.set_height(5, 6)
    bands = {"open": ("Open", "centre whole"), "serious": ("Serious", "centre whole")}
    add_table(page, "E7", "shown_ages", "ages", {"name": ("Age", "left"), **bands})
    page.chart("A6:C14", _SEVERITIES)
    columns = {key: (key.title(), "left") for key in ("id", "title", "severity", "state", "owner")}
    columns |= {"id": ("ID", "left"), "age": ("Days", "centre whole"), "accepted": ("Accepted", "centre")}
    shown = [
        _long_column(key, heading, style if key == "title" else f"{style} shrink")
        for key, (heading, style) in columns.items()
    ]
    page.table("A15", "out_open_defects", NAMED_ON_SHEET, shown, style="")
    page.column_styles |= {index: column.style for index, column in enumerate(shown)}
    _print_first_rows(page, 15, _PRINTED_ROWS, len(shown))


def add_decisions_page(book: Template) -> None:
    subtitle = (
        "The meeting's decisions. They stay when a new export goes in, and the first page shows the latest."
    )
    page = book.page("Decisions", (14, 36, 20, 50), "Decisions", subtitle)
    _status(page, '{headline}&"."')
    page.set_height(5, 6)
    columns: tuple[tuple[str, str, Rule], ...] = (
        ("Date", "in_decision_date", DATE),
        ("Decision", "in_decision", Text("as_typed shrink")),
        ("Decided by", "in_decided_by", TEXT),
        ("Conditions and exceptions", "in_exceptions", Text("as_typed shrink")),
    )
    body, typed = page.region(f"A7:D{6 + DECISION_ROWS}"), book.inputs.rows("in_decisions")
    page.places.add("in_decisions", body)
    for index, (heading, name, rule) in enumerate(columns):
        page.put(body.cell(-1, index), heading, "heading indent")
        page.column_styles[index] = f"indent {rule.look}"
        # The first row has the names that formats before 3 gave to their one decision.
        book.inputs.plain_cell(page, body.cell(0, index), name, rule, typed[0][index] if typed else None)
        validate(page, replace(body.cell(1, index), rows=DECISION_ROWS - 1), rule)
    page.put_rows("A8", typed[1:])
    page.highlight(body, "=TRUE", styles.INPUT_AREA)
    _print_first_rows(page, 6, _PRINTED_ROWS, len(columns))
    page.widths += [3, 22]
    dates, decisions = (f"INDEX(in_decisions,0,{column})" for column in (1, 2))
    # One with no date yet is taken to be the latest.
    order = f'({decisions}<>"")*(INT(IF(ISNUMBER({dates}),{dates},1E6))*1E3+ROW({dates})-ROW(in_decision)+1)'
    page.put("F6", "Row of the latest decision", "note")
    page.put("F7", f"{{=IFERROR(MOD(MAX({order}),1E3),0)}}", "left muted", "latest_decision")


def add_accepted_page(book: Template) -> None:
    subtitle = (
        "The defects that the release may go out with. They leave the exit criteria, and are named under "
        "the verdict."
    )
    page = book.page("Accepted", (14, 22, 14, 36, 40), "Accepted defects", subtitle)
    _status(page, '{headline}&"."')
    page.set_height(5, 6)
    book.inputs.table(page, 6, ACCEPTED)
    remark = _long_column("remark", "In the export", "left shrink")
    page.table("E6", "remarks", ACCEPTED.rows, [remark], style="")
    page.column_styles |= {at: f"indent {entry.rule.look}" for at, entry in enumerate(ACCEPTED.entries)}
    page.colour(f"E7:E{6 + ACCEPTED.rows}", 'LEFT($E7,7)="This ID"', styles.CAUTION)
    _print_first_rows(page, 6, _PRINTED_ROWS, len(page.widths))


def add_releases_page(book: Template) -> None:
    subtitle = "Enter when earlier releases went out: the outlook for the deadline then learns from them."
    page = book.page("Releases", (24, 14, 10, 10, 14, 13, 13, 12), "Releases", subtitle)
    _status(page, "{releases_note}")
    page.section(5, "Release dates")
    book.inputs.table(page, 6, RELEASE_DATES, is_last=False)
    row = 7 + RELEASE_DATES.rows
    page.chart(f"C6:H{row - 1}", TOTALS)
    add_key(
        page,
        row,
        [
            ("C", "━ Found", ""),
            ("D", "={key_closed}", "green"),
            ("EF", "={key_forecast}", "blue"),
            ("G", "={key_deadline}", "red"),
            ("H", "={key_plan}", "purple"),
        ],
    )
    add_key(page, row + 1, [("CH", "={key_earlier}", "muted")])
    row += 2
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
