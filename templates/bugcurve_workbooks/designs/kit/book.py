"""A template workbook: its pages, and the Audit, Chart data, Workings, Saved and About sheets behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from bugcurve.form import FROM_EXAMPLE, Form
from bugcurve.reports.layout import EXAMPLE_TEXTS, ResultLayout
from bugcurve_workbooks.designs.kit.about import about_sheet
from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.inputs import Inputs, Typed
from bugcurve_workbooks.designs.kit.ledger import Ledger
from bugcurve_workbooks.designs.kit.page import OUT_OF_DATE, Figure, Page
from bugcurve_workbooks.designs.kit.phrases import first_of, phrase, text
from bugcurve_workbooks.designs.kit.references import SAVED, WORKINGS, Places, Region
from bugcurve_workbooks.designs.kit.sheet import DraftSheet, TableColumn
from bugcurve_workbooks.designs.kit.styles import BLUE, CAUTION, GREY, Style
from bugcurve_workbooks.designs.kit.writer import write_workbook
from bugcurve_workbooks.format import (
    AUDIT_NUMBERS_NAME,
    CHANGES_NAME,
    FORMAT_VERSION_NAME,
    LIVE_BLOCK_NAME,
    LIVE_NAME,
    SAVED_BLOCK_NAME,
)

# Rows above this one are each sheet's own; from here down, Saved mirrors Workings cell for cell.
_MIRROR_ROW = 6

_BANNER = first_of(
    (
        f"{LIVE_NAME}=1",
        phrase("Up to date: calculated by Bugcurve {version} from the inputs in this workbook.")[1:],
    ),
    (
        "{changes}+{audit.miscounts}=0",
        text(
            "Saved results: Bugcurve is not running here, so these are the last results. "
            "The inputs have not changed since."
        ),
    ),
    otherwise=text(
        f"{OUT_OF_DATE}: the inputs have changed since these results were saved, and Bugcurve is not running "
        "here. Open the workbook on a computer that has the add-in."
    ),
)


def _part(row: int, column: int, rows: int, whole: Region) -> Region:
    return replace(whole.cell(row, column), rows=rows, columns=1)


class Template:
    """Add pages in order, and checks to `audit`; then call `finish`.

    Pages show the function's results by their names in its layout, as {verdict} or {@table.column}.
    """

    def __init__(self, template: str, form: Form, layout: ResultLayout, typed: Typed) -> None:
        self.template, self._form, self._layout = template, form, layout
        self.places = Places()
        self.workings = Ledger(DraftSheet(WORKINGS, self.places, [52, 70], landscape=False, one_page=False))
        self.inputs = Inputs(form, typed, layout.texts)
        self.audit = Audit(self.places)
        self._pages: list[Page] = []
        self.workings.value("version", "Calculated by Bugcurve version", '=IFERROR(BUGCURVE_VERSION(),"")')

    def page(
        self, name: str, widths: Sequence[float], title: str, subtitle: str, *, landscape: bool = False
    ) -> Page:
        page = self.bare_page(name, widths, landscape=landscape)
        page.heading(title, subtitle)
        return page

    def bare_page(self, name: str, widths: Sequence[float], *, landscape: bool = False) -> Page:
        self._pages.append(Page(name, self.places, list(widths), landscape))
        return self._pages[-1]

    def first_page(self, name: str, question: str, colours: dict[str, Style]) -> Page:
        """Rows 1 to 7 of twelve columns."""
        page = self.page(name, [13] * 12, question, '=in_project&""', landscape=True)
        page.verdict(4, "={headline}", colours)
        page.paragraph(page.across(6), "={warning}", "problem", lines=2, name="out_warning")
        example = '&" "&'.join(f"{{{name}}}" for name in EXAMPLE_TEXTS)
        page.paragraph(page.across(7), f"=TRIM({example})", "problem bold", 3, "out_example")
        page.colour(page.across(7), '$A$7<>""', CAUTION)
        return page

    def inputs_page(self, name: str, subtitle: str) -> tuple[Page, int]:
        """Return the page and its next free row."""
        page = self.page(name, (28, 20, 18, 48, 26), name, subtitle)
        return page, self.inputs.sections(page)

    def results_page(self, subtitle: str, sections: Mapping[str, tuple[str, Sequence[Figure]]]) -> None:
        """Each section has a title and its figures, which get their out_ names here."""
        page, row = self.page("Results", (40, 16, 24, 52), "Results", subtitle), 4
        for section, (title, figures) in sections.items():
            page.put(f"A{row}", title, "section")
            page.put(f"B{row}:D{row}", f"={{{section}_problem}}", "section problem small")
            page.set_height(row, 28)
            for number, figure in enumerate(figures, row + 1):
                self.audit.labels[figure.name] = figure.label
                page.put(f"A{number}", figure.label, "cell")
                page.figure(page.region(f"B{number}"), figure, "cell right bold shrink", f"out_{figure.name}")
                page.put(f"C{number}", phrase(figure.unit), "cell note indent")
                page.put(f"D{number}", figure.note, "cell note")
            row += len(figures) + 1

    def finish(
        self,
        purpose: str,
        about: Mapping[str, Sequence[str]],
        has_data: str,
        weekly: int,
        ranges: Sequence[str] = (),
    ) -> bytes:
        """Return the workbook, not yet calculated. `has_data` is a formula that says if there is an answer.

        The function is given the settings, then `ranges`, then the form's tables. The first `weekly` pages
        are those that every user needs.
        """
        last_page = about_sheet(self.places, self.template, purpose, about)
        last_page.put("A7", FROM_EXAMPLE.label, "cell")
        self.inputs.cell(last_page, "B7", FROM_EXAMPLE.name)
        self.inputs.settings[FORMAT_VERSION_NAME] = f"={FORMAT_VERSION_NAME}"
        self._call([*ranges, *(f"{{{table.name}.all}}" for table in self._form.tables)])
        self.workings.lay_out(_MIRROR_ROW, _MIRROR_ROW)
        saved = self._mirror()
        self.audit.check(
            "Inputs changed since the results were calculated",
            f"IF({LIVE_NAME}=1,0,{CHANGES_NAME}+{self.audit.edits})",
            "0",
            tolerance="0",
        )
        self.audit.check_page(self._pages[0])
        self.audit.finish(has_data)
        chart_data, plotted = self._chart_data()
        self._calculate_when_shown()
        machinery = (chart_data, self.workings.sheet, saved)
        for page in self._pages[:weekly]:
            page.tab_colour = BLUE
        for sheet in machinery:
            # Spreadsheets leave out an empty page at the end, and nobody reads these on paper.
            sheet.tab_colour, sheet.print_area = GREY, sheet.region("B1")
        sheets = [*self._pages, self.audit.sheet, last_page, *machinery]
        return write_workbook(sheets, self.places, plotted, title=f"Bugcurve {self.template}")

    def _call(self, ranges: Sequence[str]) -> None:
        """Record the inputs on Workings, as "echo.name", and name each part of the function's table."""
        workings, layout, settings = self.workings, self._layout, self.inputs.settings
        echoes = settings | self.inputs.fingerprints
        workings.section("Inputs")
        for name, formula in echoes.items():
            workings.value(f"echo.{name}", name, formula)
        first = f"echo.{next(iter(echoes))}"
        workings.alias("settings", first, lambda cell: replace(cell, column=0, rows=len(settings), columns=2))
        workings.alias("echoes", first, lambda cell: replace(cell, rows=len(echoes)))
        call = f"{self.template.upper()}_REVIEW({{settings}},{','.join(ranges)})"
        workings.result("review", "The results", layout.height, layout.width, call)
        for name, position in layout.positions.items():
            workings.alias(name, "review", partial(_part, *position))

    def _calculate_when_shown(self) -> None:
        """Make LibreOffice calculate every array formula as soon as it draws any page.

        It loads them as uncalculated, and an edit does not pass through one of those: the old answer
        would stay, with no warning. A conditional format that never applies is enough to ask.
        """
        audit = self.audit.sheet
        below_title = replace(audit.extent, row=2)
        audit.put("G1", "Numbers on this sheet (counting them makes LibreOffice calculate them all)")
        audit.put("G2", f"{{=COUNT({below_title.address()})}}", "left", AUDIT_NUMBERS_NAME)
        for sheet in (*self._pages, audit):
            area = sheet.print_area if sheet.one_page and sheet.print_area else sheet.extent
            sheet.highlight(area, f"={LIVE_NAME}+{AUDIT_NUMBERS_NAME}<0", {})

    def _chart_data(self) -> tuple[DraftSheet, dict[str, Region]]:
        """Charts cannot choose between Workings and Saved themselves, so they read this sheet."""
        ledger = Ledger(DraftSheet("Chart data", self.places, [30, 50], one_page=False))
        ledger.sheet.put("A1", "Chart data", "title")
        ledger.sheet.put("A2", "The titles and, to the right, the points that the charts draw.")
        texts = (words for page in self._pages for _, chart in page.charts for words in chart.texts())
        titles = list(dict.fromkeys(words for words in texts if words.startswith("=")))
        for number, formula in enumerate(titles, 1):
            ledger.value(f"plot.title_{number}", f"Title {number}", formula)
        every_series = [series for page in self._pages for _, chart in page.charts for series in chart.series]
        names = dict.fromkeys(
            name for series in every_series for name in (series.x, series.y, series.down_by) if name
        )
        tables: dict[str, list[str]] = {}
        for name in names:
            if self.places[name].sheet == WORKINGS:
                tables.setdefault(name.rpartition(".")[0], []).append(name)
        for table, sources in tables.items():
            keys = [name.rpartition(".")[2] for name in sources]
            columns = [TableColumn(key, key.replace("_", " "), f"={{@{table}.{key}}}") for key in keys]
            ledger.table(f"plot.{table}", table.replace("_", " "), self.places[sources[0]].rows, columns)
        ledger.lay_out(3, 3)
        plotted = {name: self.places.get(f"plot.{name}", self.places[name]) for name in names}
        return ledger.sheet, plotted | {
            formula: self.places[f"plot.title_{n}"] for n, formula in enumerate(titles, 1)
        }

    def _mirror(self) -> DraftSheet:
        """Make Saved in the shape of Workings, and the cells that choose between the two."""
        live = self.workings.sheet
        block = replace(live.extent, row=_MIRROR_ROW, rows=live.extent.rows - _MIRROR_ROW)
        self.places.add(LIVE_BLOCK_NAME, block)
        self.places.add(SAVED_BLOCK_NAME, replace(block, sheet=SAVED))

        saved = DraftSheet(
            SAVED, self.places, live.widths, landscape=False, one_page=False, heights=dict(live.heights)
        )
        for entry in live.entries:
            for row in range(entry.region.rows if entry.style else 0):
                for column in range(entry.region.columns):
                    saved.put_constant(
                        replace(entry.region.cell(row, column), sheet=SAVED), None, entry.style
                    )
        saved.put("A1", "Saved", "title")
        saved.put("A2", "The values of Workings when Bugcurve last calculated them. Do not edit.")

        saved_echoes = replace(self.places["echoes"], sheet=SAVED).full_address()
        differences = f'SUMPRODUCT(--({{echoes}}&""<>{saved_echoes}&""))'
        live.put("A1", "Workings", "title")
        live.put("A2", "Every Bugcurve function is on this sheet. Do not edit.")
        live.put("A3", "Input cells that differ from Saved")
        self.places.add("changes", live.put("B3", f"=IFERROR({differences},1)", "left", CHANGES_NAME))
        live.put("A4", "Bugcurve is running (1 or 0)")
        # It reads the inputs and results so that any edit asks again, and is an array formula because
        # LibreOffice keeps the stored value of an ordinary one even when the add-in is missing.
        probe = f'{{=IFERROR(IF({{changes}}+COUNT({LIVE_BLOCK_NAME})>=0,IF(BUGCURVE_VERSION()="",0,1)),0)}}'
        live.put("B4", probe, "left", LIVE_NAME)
        live.put("A5", "Banner")
        live.put("B5", f"={_BANNER}", "left", "out_banner")
        return saved
