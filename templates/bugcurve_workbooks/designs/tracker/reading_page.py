"""The Reading sheet: how the data were understood, and the cells that correct it."""

from bugcurve.form import Choice
from bugcurve.options import OPTIONS
from bugcurve.reports.tracker.form import ANSWERS, COLUMN_OPTIONS, COLUMN_OPTIONS_OF_LOGS, READING_OPTIONS
from bugcurve.reports.tracker.option_cells import CORRECTIONS, LINE, TAKEN_AS
from bugcurve.reports.tracker.tables import CAUTION_PARTS, TABLES
from bugcurve_workbooks.defect_rows import DIGEST_CELLS, DIGESTS_NAME
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.sheet import TableColumn
from bugcurve_workbooks.designs.tracker.entries import (
    SOURCE_LINES,
)


def add_reading_page(book: Template) -> None:
    subtitle = "How your data were understood. Correct it in the pale yellow cells."
    page, inputs = book.page("Reading", (24, 10, 20, 24, 10, 20), "Reading", subtitle), book.inputs
    # A function's text is cut at 255 characters, so the cautions arrive in parts.
    cautions = '&" "&'.join(f"{{caution_{number}}}" for number in range(CAUTION_PARTS))
    facts = (
        ("Counted", '=IF({source}="","",{understood}&", from "&{source})', 1, ""),
        ("Columns", "={columns}", 3, ""),
        ("Rows", "={accounting}", 2, "out_accounting"),
        ("Warnings", "={warning}", 3, "out_warning"),
        ("Notes", f'=TRIM(in_caution&" "&{cautions})', 6, "out_caution"),
    )
    for row, (label, formula, lines, name) in enumerate(facts, 4):
        page.put(f"A{row}", label, "cell bold")
        page.paragraph(f"B{row}:F{row}", formula, "cell text small", lines, name)
    _add_questions(book, page, 9)
    page.section(
        14, "Columns and formats (blank lets Bugcurve choose; none means that there is no such column)"
    )
    sides = {("A", "B", "C"): (*COLUMN_OPTIONS, *COLUMN_OPTIONS_OF_LOGS), ("D", "E", "F"): READING_OPTIONS}
    for (label, first, last), names in sides.items():
        for row, name in enumerate(names, 15):
            page.put(f"{label}{row}", OPTIONS[name].label, "cell indent")
            inputs.cell(page, f"{first}{row}:{last}{row}", OPTIONS[name].cell)
    page.put("D22", "Other options, for scripts", "cell indent muted")
    inputs.cell(page, "E22:F22", LINE)
    _add_meanings(book, page, 24)
    row = 26 + TABLES["meanings"].rows + CORRECTIONS // 2 + 1
    page.put(f"A{row}:F{row}", "Where the data came from (for the record)", "section")
    page.put(f"A{row + 1}", OPTIONS["file_doubts"].label, "note small")
    inputs.cell(page, f"B{row + 1}:F{row + 1}", OPTIONS["file_doubts"].cell)
    source = inputs.rows("in_source")
    for number in range(SOURCE_LINES):
        fact, words = source[number][:2] if number < len(source) else ("", "")
        page.put_constant(f"A{row + 2 + number}", fact, "note small as_typed")
        page.put_constant(f"B{row + 2 + number}:F{row + 2 + number}", words, "small shrink")
    page.places.add("in_source", page.region(f"A{row + 2}:F{row + 1 + SOURCE_LINES}"))
    page.print_area = page.region(f"A1:F{row + 1 + SOURCE_LINES}")
    _add_digests(book, page, row + 3 + SOURCE_LINES)


def _add_digests(book: Template, page: Page, row: int) -> None:
    page.put(
        f"A{row}:F{row}",
        "A code for each row of the last export, by which an update finds hand edits",
        "note",
    )
    cells, typed = page.region(f"A{row + 1}:A{row + DIGEST_CELLS}"), book.inputs.rows(DIGESTS_NAME)
    page.places.add(DIGESTS_NAME, cells)
    for number in range(DIGEST_CELLS):
        page.put_constant(
            cells.cell(number), typed[number][0] if number < len(typed) else None, "muted small"
        )
        # Text stops at the edge of its cell only if the next one holds something.
        page.put_constant(cells.cell(number, 1), " ")


def _add_questions(book: Template, page: Page, row: int) -> None:
    page.section(row, "Questions")
    page.paragraph(
        page.across(row + 1), '=IF({question}="","There is no open question.",{question})', "text", lines=2
    )
    rows = TABLES["meanings"].rows
    columns = [
        TableColumn(name, heading, f"={{@meanings.{name}}}", "left small")
        for name, heading in (("answer", "Possible answers"), ("sample", "In your data"))
    ]
    page.widths += [3, 40, 40]
    page.table(f"H{row + 1}", "offered", rows, columns, style="")
    for number in range(1, ANSWERS + 1):
        name, at = f"in_answer_{number}", row + 1 + number
        page.put(f"A{at}", "Answer" if number == 1 else "To a further question", "cell")
        book.inputs.cell(page, f"B{at}:F{at}", name)


def _add_meanings(book: Template, page: Page, row: int) -> None:
    page.put(
        f"A{row - 1}:F{row - 1}",
        "Corrections (marking any severity serious makes the others not serious)",
        "section",
    )
    half = CORRECTIONS // 2
    for number in range(CORRECTIONS):
        at, is_state = page.region(f"{'AD'[number // half]}{row + number % half}"), number < half
        values = Choice(only=False, look="as_typed", place=f"taken.{'state' if is_state else 'severity'}")
        cells = {
            f"in_value_{number + 1}": (at, values),
            f"in_meaning_{number + 1}": (at.cell(0, 2), Choice(TAKEN_AS)),
        }
        for name, (cell, rule) in cells.items():
            book.inputs.plain_cell(page, cell, name, rule)
        page.put(at.cell(0, 1), "is", "centre note")
        book.inputs.settings[f"meaning_{number + 1}"] = "=" + '&"="&'.join(cells)
    headings = {"state": "State", "state_count": "Defects", "state_meaning": "Taken as"}
    headings |= {"severity": "Severity", "severity_count": "Defects", "severity_meaning": "Taken as"}
    columns = [
        TableColumn(name, heading, f"={{@meanings.{name}}}", "centre" if "count" in name else "left")
        for name, heading in headings.items()
    ]
    page.table(f"A{row + half + 1}", "taken", TABLES["meanings"].rows, columns, style="shrink")
