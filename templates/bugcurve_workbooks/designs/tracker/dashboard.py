"""The tracker's first page: the one that goes to the release meeting."""

from collections.abc import Sequence

from bugcurve.reports.tracker.charts import FIRST_DATE_ON_AXIS
from bugcurve.reports.tracker.meeting import TO_CONFIRM
from bugcurve.reports.tracker.settings import DELETED
from bugcurve.reports.tracker.table import MEND
from bugcurve.reports.tracker.tables import NAMED_ON_FIRST_PAGE, NOTE_LINES
from bugcurve.review.criteria import CRITERIA
from bugcurve.review.verdict import CONFIRM, IF_CONFIRMED, NOT_KNOWN, NOT_READY, READY, TOO_EARLY
from bugcurve_workbooks.designs.kit import styles
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.charts import FROM_ZERO, Chart, Series
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import text

_CLOCK: styles.Style = {"num_format": f"[<{FIRST_DATE_ON_AXIS}]General;d mmm yy"}
_TOTALS = Chart(
    "Found and closed so far",
    "={clock_title}",
    "Defects",
    [
        Series(
            "Range", "future.day", "future.upper", styles.PALE_BLUE, "thin", down_by="future.spread", stripe=5
        ),
        *(
            Series(f"Earlier {n}", "earlier.day", f"earlier.found_{n}", styles.FAINT, "thin")
            for n in (1, 2, 3)
        ),
        Series("Forecast", "future.day", "future.found", styles.BLUE),
        Series("Plan", "seen.plan_day", "seen.plan", styles.PURPLE, "dotted"),
        Series("Deadline", "lines.deadline_day", "lines.deadline", styles.RED, "dashed"),
        Series("Closed", "seen.closed_day", "seen.closed", styles.GREEN),
        Series("Found", "seen.day", "seen.found", styles.INK),
    ],
    x_axis=_CLOCK,
    y_axis=FROM_ZERO,
    has_legend=False,
)
_RATE = Chart(
    "Find rate",
    "={clock_title}",
    '="Defects per "&{unit}',
    [
        Series(
            "Range",
            "future.rate_day",
            "future.rate_upper",
            styles.PALE_BLUE,
            "thin",
            down_by="future.rate_spread",
            stripe=3,
        ),
        Series("Forecast", "future.rate_day", "future.rate", styles.BLUE),
        Series("Target", "lines.target_day", "lines.target", styles.ORANGE, "dashed"),
        Series("Found", "seen.rate_day", "seen.rate", styles.INK),
    ],
    x_axis=_CLOCK,
    y_axis=FROM_ZERO,
    has_legend=False,
)

# Each table's columns: where, heading, result and style.
_CRITERIA = (
    ("AB", "Exit criterion", "name", "left shrink"),
    ("CD", "Target", "target_words", "left shrink"),
    ("EG", "Now", "now_words", "left shrink"),
    ("H", "Met?", "met_words", "centre shrink"),
    ("IK", "={outlook_heading}", "outlook_words", "centre shrink"),
    ("L", "Odds it is met", "odds", "centre rough_odds"),
)
_DEFECTS = (
    ("A", "ID", "id", "left shrink"),
    ("BF", "Title", "title", "left"),
    ("G", "Severity", "severity", "left shrink"),
    ("H", "State", "state", "left shrink"),
    ("IJ", "Owner", "owner", "left shrink"),
    ("K", "Days", "age", "centre whole"),
    ("L", "Accepted", "accepted", "centre"),
)


def add_key(page: Page, row: int, keys: list[tuple[str, str, str]]) -> None:
    """A chart's legend, in cells: a real one would list the lines that are absent."""
    for columns, words, colour in keys:
        page.put(f"{columns[0]}{row}:{columns[-1]}{row}", words, f"small shrink {colour}")


def add_dashboard(book: Template) -> None:
    title = '=IF(in_project="","Release tracker",in_project)&IF({release}="","",": release "&{release})'
    page = book.page(
        "Dashboard", [13, 8, 8, 10, 9, 9, 10, 12, 8, 8, 7, 13], title, '=TRIM({subtitle}&" "&{accounting})'
    )
    page.set_height(2, 32)
    page.set_height(3, 24)
    colours = {READY: styles.GOOD, NOT_READY: styles.BAD} | dict.fromkeys(
        (CONFIRM, TOO_EARLY, MEND), styles.CAUTION
    )
    # A spreadsheet may not call the function at all with a name that has been destroyed.
    verdict = f"=IF(ISERROR(ROWS(in_defects)),{text(DELETED)},{{verdict}})"
    page.verdict(4, f'=IF({{headline}}="","{MEND}",{{headline}})', colours, verdict)
    notes = "&CHAR(10)&".join(f"{{notes.text[{number}]}}" for number in range(1, NOTE_LINES + 1))
    page.paragraph(page.across(6), f"={notes}", "text", NOTE_LINES)
    page.highlight(
        "A6:L6", f'=OR(LEFT($A$6,10)="{TO_CONFIRM}",LEFT($A$6,7)="Warning")', {"font_color": styles.RED}
    )
    row = _add_table(page, 7, "criteria", _CRITERIA, len(CRITERIA))
    met = {"met": styles.GOOD, "not met": styles.BAD} | dict.fromkeys(
        (NOT_KNOWN, IF_CONFIRMED), styles.CAUTION
    )
    for word, colour in met.items():
        page.colour(f"H8:H{row - 1}", f'$H8="{word}"', colour)
    page.paragraph(page.across(row), '=TRIM({criteria_note}&" "&{hint})', "note small", lines=1)
    words = '=TRIM({since}&" "&{pace})&CHAR(10)&{outlook}&CHAR(10)&TRIM({comparison}&" "&{plan_words})'
    page.paragraph(page.across(row + 1), words, "text top", lines=5)
    page.section(row + 2, "={serious_heading}")
    row = _add_table(page, row + 3, "open_defects", _DEFECTS, NAMED_ON_FIRST_PAGE, "{first_page_rows}")
    row = _add_charts(page, row)
    _add_decision(page, row)
    page.badge(row + 3, "{a.is_partial}=1", "out_recount", lines=2)
    page.print_area = page.extent


def _add_table(
    page: Page, row: int, table: str, columns: Sequence[tuple[str, str, str, str]], rows: int, shown: str = ""
) -> int:
    """Draw a table's first rows, or as many as the formula `shown` says. Return the next row."""
    for letters, heading, key, style in columns:
        cells = [f"{letters[0]}{at}:{letters[-1]}{at}" for at in range(row, row + rows + 1)]
        page.put(cells[0], heading, f"heading {style.split()[0]}")
        for number, where in enumerate(cells[1:], 1):
            value = f"{{{table}.{key}[{number}]}}"
            page.put(
                where,
                f'=IF({number}>N({shown}),"",{value})' if shown else f"={value}",
                style if shown else f"cell {style}",
            )
    for at in range(row, row + rows + 1):
        page.set_height(at, 18)
    return row + rows + 1


def _add_charts(page: Page, row: int) -> int:
    page.set_height(row, 8)
    page.set_height(row + 1, 260)
    page.chart(f"A{row + 1}:G{row + 1}", _TOTALS)
    page.chart(f"H{row + 1}:L{row + 1}", _RATE)
    first = [("A", "━ Found", ""), ("BC", "={key_closed}", "green"), ("DG", "={key_forecast}", "blue")]
    add_key(
        page,
        row + 2,
        [*first, ("H", "━ Found", ""), ("IK", "={key_rate}", "blue"), ("L", "={key_target}", "orange")],
    )
    add_key(
        page,
        row + 3,
        [("A", "={key_deadline}", "red"), ("BC", "={key_plan}", "purple"), ("DG", "={key_earlier}", "muted")],
    )
    return row + 4


def _add_decision(page: Page, row: int) -> None:
    day, decision, who, conditions = (f"INDEX(in_decisions,{{latest_decision}},{n})" for n in range(1, 5))
    page.section(row, "The latest decision")
    dated = page.put(
        f"A{row + 1}", f'=IF({{latest_decision}}=0,"",IF({day}="","No date",{day}))', "left date"
    )
    words = f'{decision}&IF({who}="",""," ("&{who}&")")&IF({conditions}="","",". "&{conditions})'
    none = text("None yet. Record it on the Decisions sheet.")
    page.paragraph(f"B{row + 1}:L{row + 1}", f"=IF({{latest_decision}}=0,{none},{words})", "text", lines=2)
    at, older = dated.address(), text("The data on this page are newer than that decision.")
    page.put(
        page.across(row + 2),
        f'=IF(COUNT({at},out_data_date)=2,IF({at}<out_data_date,{older},""),"")',
        "problem",
    )
