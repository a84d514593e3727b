"""The Audit sheet: checks at the top, and below and beside them the reworking, in built-in formulas only."""

import re
from dataclasses import dataclass

from bugcurve.form import InputTable
from bugcurve_workbooks.designs.kit.ledger import Ledger
from bugcurve_workbooks.designs.kit.phrases import DASH, first_of, text
from bugcurve_workbooks.designs.kit.references import Places, Region
from bugcurve_workbooks.designs.kit.sheet import DraftSheet, TableColumn
from bugcurve_workbooks.designs.kit.styles import BAD, CAUTION, GOOD

PASS, FAIL, NO_DATA = "PASS", "FAIL", "NO DATA"
NOT_APPLICABLE, NOT_RECHECKED = "does not apply", "not rechecked"
_HEADINGS_ROW = 5
# A formula that joins more results than this would be too long to read, once it is compared with its cell.
_MOST_RESULTS = 3
_NOT_REPEATABLE = re.compile(r"\$[A-Z]|\{audit\.|\{a\.")
_MOST_ROWS_ON_ONE_PAGE = 80


@dataclass(frozen=True)
class _Check:
    label: str
    shown: str
    reworked: str
    tolerance: str
    passes: str
    applies: str
    checkable: str
    name: str


def is_shown(name: str) -> str:
    return f"out_{name}<>{DASH}"


class Audit(Ledger):
    """`check` adds a row of the verdict. The methods of Ledger add the reworking behind it."""

    def __init__(self, places: Places) -> None:
        super().__init__(DraftSheet("Audit", places, [76, 20, 20, 13, 16], landscape=False))
        self.labels: dict[str, str] = {}
        # A formula for the changes to the inputs that Workings does not count.
        self.edits = "0"
        self._checks: list[_Check] = []
        # The rows of the checks that count the data again.
        self._recounts: list[int] = []

    def check(
        self,
        label: str,
        shown: str,
        reworked: str,
        applies: str = "TRUE",
        *,
        tolerance: str = "{audit.tolerance}*ABS(<reworked>)",
        passes: str = "ABS(<shown>-<reworked>)<=<tolerance>",
        checkable: str = "TRUE",
        name: str = "",
    ) -> None:
        """Compare what the workbook shows with the same thing worked again. All are formulas without "=".

        `tolerance` and `passes` may read this row's <shown>, <reworked> and <tolerance>. An error in
        any of them fails the check. Where `checkable` is false it is listed as not rechecked.
        `name` is that of the value worked again.
        """
        self._checks.append(_Check(label, shown, reworked, tolerance, passes, applies, checkable, name))

    def recount(self, label: str, shown: str, again: str, checkable: str = "TRUE", applies: str = "") -> None:
        """Count something again. Without the add-in, a failure shows that the data have changed."""
        self._recounts.append(len(self._checks) + 1)
        self.check(
            f"{label}, counted again",
            shown,
            again,
            applies or f"ISNUMBER({shown})",
            tolerance="0",
            checkable=checkable,
        )

    def step(self, name: str, label: str, formula: str, *, is_array: bool = False) -> None:
        """A value on the way, as "a.name". It is a dash where the inputs give none."""
        content = f"=IFERROR({formula},{DASH})"
        self.value(f"a.{name}", label, f"{{{content}}}" if is_array else content)

    def recheck(self, name: str, formula: str, checkable: str = "TRUE") -> None:
        """Work a figure again as "a.name", and compare it with out_name whenever that is shown."""
        # The floor is for a result of 0, which two routes may reach with different rounding.
        tolerance = "{audit.tolerance}*MAX(ABS(<reworked>),{audit.tolerance})"
        shown, label = f"out_{name}", self.labels[name]
        self.check(
            label, shown, formula, is_shown(name), tolerance=tolerance, checkable=checkable, name=f"a.{name}"
        )

    def read_again(self, name: str, table: InputTable, *more: TableColumn) -> None:
        """A short input table as "a.name", with `more` columns to work on it."""
        cells = (f"INDEX({{{table.name}.{entry.key}}},{{@row}}+1)" for entry in table.entries)
        typed = (
            TableColumn(entry.key, entry.heading, f'=IFERROR(IF(TRIM({cell})="","",{cell}),"")')
            for entry, cell in zip(table.entries, cells, strict=True)
        )
        numbers = TableColumn("row", "row", range(1, table.rows + 1))
        self.table(f"a.{name}", table.sheet, table.rows, [numbers, *typed, *more])

    def check_text(self, label: str, shown: str, reworked: str, applies: str = "TRUE") -> None:
        self.check(label, shown, reworked, applies, tolerance='"exact"', passes="<shown>=<reworked>")

    def check_page(self, page: DraftSheet) -> None:
        """Check that a page still shows the results, by working each of its formulas again here.

        A formula that reads this sheet, or an address on its own, cannot be repeated here.
        """
        cells = [
            each
            for each in page.entries
            if 0 < each.formula.count("{") <= _MOST_RESULTS or each.formula == "=out_banner"
        ]
        cells = [
            each for each in cells if not (each.at or each.is_array or _NOT_REPEATABLE.search(each.formula))
        ]
        tests = [
            f'=IFERROR(IF({each.region.cell().full_address()}&""=({each.formula[1:]})&"",0,1),1)'
            for each in cells
        ]
        addresses = [each.region.cell().address(fixed_row=False, fixed_column=False) for each in cells]
        columns = [
            TableColumn("cell", "cell", addresses),
            TableColumn("differs", "differs", tests, are_formulas=True),
        ]
        self.table("page", "The first page's cells (1 or 0)", len(cells), columns)
        self.check("Cells of the first page that were typed over", "SUM({page.differs})", "0", tolerance="0")

    def not_rechecked(self, label: str, applies: str = "TRUE") -> None:
        """List a result that built-in formulas cannot work again."""
        self.check(label, "", "", applies, checkable="FALSE")

    def finish(self, has_data: str) -> None:
        """Write the sheet. While the formula `has_data` is false, nothing is checked."""
        sheet = self.sheet
        sheet.put("A1", "Audit", "title")
        sheet.set_height(1, 30)
        sheet.paragraph(
            "A2:E2",
            "This sheet works the results again from the inputs, with built-in formulas only, and "
            "compares them with what the workbook shows. It needs no add-in. What is not rechecked never "
            "counts as a pass.",
            "note",
        )
        for column, heading in enumerate(("Check", "Workbook shows", "Worked again", "Tolerance", "Result")):
            alignment = "left" if column == 0 else "centre" if column == 4 else "right"
            sheet.put(Region(sheet.name, _HEADINGS_ROW, column), heading, f"heading {alignment}")
        for row, check in enumerate(self._checks, _HEADINGS_ROW + 1):
            self._write_check(Region(sheet.name, row, 0), check)
        results = Region(sheet.name, _HEADINGS_ROW + 1, 4, len(self._checks))
        sheet.places.add("audit.results", results)
        _colour_results(sheet, results)
        self._write_summary()
        self.section("Settings")
        self.value(
            "audit.has_data", "There is something to check (1 or 0)", f"=IFERROR(IF({has_data},1,0),1)"
        )
        failures = [f'IF({{audit.results[{row}]}}="{FAIL}",1,0)' for row in self._recounts]
        self.value(
            "audit.miscounts",
            "Counts that differ, which put saved results out of date",
            f"={'+'.join([self.edits, *failures])}",
        )
        self.value("audit.tolerance", "Relative tolerance", 1e-6)
        self.lay_out(results.row + results.rows, results.row + results.rows + 1)
        sheet.one_page = (sheet.print_area or sheet.extent).rows <= _MOST_ROWS_ON_ONE_PAGE

    def _write_summary(self) -> None:
        passed, failed, left = (
            f'COUNTIF({{audit.results}},"{word}")' for word in (PASS, FAIL, NOT_RECHECKED)
        )
        counts = f'{passed}&" passed, "&{failed}&" failed, "&{left}&" not rechecked"'
        self.sheet.put("A4:D4", f"={counts}", "bold", "audit.counts")
        overall = first_of((f"{failed}>0", text(FAIL)), (f"{passed}>0", text(PASS)), otherwise=text(NO_DATA))
        _colour_results(self.sheet, self.sheet.put("E4", f"={overall}", "bold centre", "out_audit"))
        self.sheet.set_height(4, 24)

    def _write_check(self, start: Region, check: _Check) -> None:
        def in_row(formula: str) -> str:
            for column, word in enumerate(("<shown>", "<reworked>", "<tolerance>"), 1):
                formula = formula.replace(word, start.cell(0, column).address(fixed_row=False))
            return formula

        applies = "{audit.has_data}=1"
        if check.applies != "TRUE":
            applies = f"IF({applies},IFERROR({check.applies},TRUE),FALSE)"
        outcome = f'IFERROR(IF({in_row(check.passes)},"{PASS}","{FAIL}"),"{FAIL}")'
        if check.checkable == "FALSE":
            outcome = text(NOT_RECHECKED)
        elif check.checkable != "TRUE":
            outcome = f"IF(IFERROR({check.checkable},TRUE),{outcome},{text(NOT_RECHECKED)})"
        self.sheet.paragraph(start, check.label, "cell text")
        for column, formula in enumerate((check.shown, check.reworked, in_row(check.tolerance)), 1):
            content = f'=IF({applies},IFERROR({formula},{DASH}),"")' if check.shown else None
            self.sheet.put(
                start.cell(0, column), content, "cell right tolerance" if column == 3 else "cell right"
            )
        if check.name:
            self.sheet.places.add(check.name, start.cell(0, 2))
        self.sheet.put(start.cell(0, 4), f"=IF({applies},{outcome},{text(NOT_APPLICABLE)})", "cell centre")


def _colour_results(sheet: DraftSheet, region: Region) -> None:
    first = region.cell().address(fixed_row=False)
    for word, style in ((PASS, GOOD), (FAIL, BAD), (NOT_RECHECKED, CAUTION)):
        sheet.highlight(region, f'={first}="{word}"', style)
