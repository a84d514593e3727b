"""A workbook that calls every function beside its expected value, and shows one PASS or FAIL."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import xl_col_to_name, xl_range_abs

from bugcurve.functions import FUNCTIONS
from bugcurve.functions.examples import Sample
from bugcurve.worksheet.cells import Scalar
from bugcurve_addin.plain_book import BAD, GOOD, PlainBook, plain_book

VERDICT_NAME = "out_self_test"
ALL_PASSED = "Bugcurve works here: every check gives its expected value."
_ADVICE = "If all do, Bugcurve is not running here. Press Check set-up in Excel, or see the manual."
_HEADINGS = ("Check", "Outcome", "Result", "Expected", "Formula")
_FIRST_ROW = 5
# Nothing is stored, so a spreadsheet that has not calculated cannot show a PASS.
_UNCALCULATED = ""


@dataclass(frozen=True)
class Trial:
    title: str
    formula: str
    expected: Scalar
    tolerance: float = 1e-12


class _Samples:
    """Writes each range once, side by side with the others, and says where it is."""

    def __init__(self, book: PlainBook) -> None:
        self._workbook = book.workbook
        self._sheet = book.workbook.add_worksheet("Samples")
        self._sheet.fit_to_pages(1, 1)
        self._places: dict[str, str] = {}
        self._column = 0

    def place(self, sample: Sample, number_format: str = "General") -> str:
        key = repr(sample)
        if key not in self._places:
            left, width = self._column, max(map(len, sample.rows))
            style = self._workbook.add_format({"num_format": number_format})
            for row, cells in enumerate(sample.rows):
                for column, cell in enumerate(cells, left):
                    self._write(row, column, cell, style)
            self._sheet.set_column(left, left + width - 1, 14)
            self._places[key] = f"Samples!{xl_range_abs(0, left, len(sample.rows) - 1, left + width - 1)}"
            self._column += width + 1
        return self._places[key]

    def whole_columns(self, sample: Sample) -> str:
        left = self._column
        self.place(sample)
        return f"Samples!${xl_col_to_name(left)}:${xl_col_to_name(self._column - 2)}"

    def _write(self, row: int, column: int, cell: Scalar, style: Any) -> None:
        if cell == "#N/A":
            self._sheet.write_formula(row, column, "=NA()", style, cell)
        else:
            self._sheet.write(row, column, cell, style)


def _examples(samples: _Samples) -> Iterator[Trial]:
    for name, function in FUNCTIONS.items():
        example, call = function.example, function.example_call.formula(samples.place)
        formula = "INDEX({}, {}, {})".format(call, *example.at) if example.at else call
        yield Trial(name, formula, example.gives, example.tolerance)


def _conventions(samples: _Samples) -> Iterator[Trial]:
    """What each host has to get right besides the arithmetic."""

    def summary(log: str, label: str) -> str:
        return f'VLOOKUP("{label}", LOG_SUMMARY({log}), 2, FALSE)'

    gappy = samples.place(Sample("gappy", [(1, 5), ("", ""), (2, 3), (3, ""), ("", "")]))
    broken = samples.place(Sample("broken", [(1, 5), (2, "#N/A"), (3, 1)]))
    block = samples.place(Sample("block", [("b0", 7), ("b2", "#N/A")]))
    dates = samples.place(Sample("dates", [(46023,), (46024,), (46030,)]), "d mmm yyyy")
    money = samples.place(Sample("money", [(0.123456, 1), (0.234567, 2)]), "$#,##0.00")
    columns = samples.whole_columns(Sample("columns", [(1, 4), (2, 2)]))
    yield Trial("Blank rows are left out", summary(gappy, "rows"), 2)
    yield Trial("Whole columns", summary(columns, "failures"), 6)
    yield Trial("Currency keeps its decimals", summary(money, "end_time"), 0.234567)
    yield Trial("Dates", summary(f'LOG_FROM_DATES({dates}, "day")', "end_time"), 8)
    yield Trial("A skipped argument", summary('FAILURE_LOG({2;3;4},, "gaps")', "end_time"), 9)
    yield Trial("A range may hold an error", f'SRGM_VALUE({block}, "b0")', 7)
    yield Trial("A refusal is a real error", 'ERROR.TYPE(BUGCURVE_WHY("NO_SUCH_FUNCTION"))', 3)
    yield Trial("So it is in a table", f"ERROR.TYPE(INDEX(LOG_SUMMARY({broken}), 1, 1))", 3)
    yield Trial("The reason is beside it", f"LEFT(INDEX(LOG_SUMMARY({broken}), 1, 2), 10)", "log, row 2")


def workbook() -> bytes:
    content = io.BytesIO()
    with plain_book(content) as book:
        sheet = book.page("Self-test", "Bugcurve self-test", [30, 12, 26, 26, 100])
        samples = _Samples(book)
        trials = [*_examples(samples), *_conventions(samples)]
        sheet.write_row(_FIRST_ROW - 2, 0, _HEADINGS, book.style("heading"))
        sheet.freeze_panes(_FIRST_ROW - 1, 0)
        for row, trial in enumerate(trials, _FIRST_ROW):
            _write_trial(book, sheet, row, trial)

        last = _FIRST_ROW + len(trials) - 1
        failing = f'{len(trials)}-COUNTIF(B{_FIRST_ROW}:B{last},"PASS")'
        sheet.set_row(1, 32)
        sheet.write_formula(
            "A2", f'=IF({failing}=0,"PASS","FAIL")', book.style("figure centre"), _UNCALCULATED
        )
        message = f'=IF(A2="PASS","{ALL_PASSED}","Checks that fail: "&({failing})&". {_ADVICE}")'
        sheet.write_formula("B2", message, book.style("indent"), _UNCALCULATED)
        book.workbook.define_name(VERDICT_NAME, "='Self-test'!$A$2")
        for cells in ("A2", f"B{_FIRST_ROW}:B{last}"):
            for word, colours in (("PASS", GOOD), ("FAIL", BAD)):
                rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
                sheet.conditional_format(cells, rule | {"format": book.workbook.add_format(colours)})
    return content.getvalue()


def _write_trial(book: PlainBook, sheet: Any, row: int, trial: Trial) -> None:
    style = book.style("cell text left top")
    if isinstance(trial.expected, str):
        agrees = f"EXACT(C{row},D{row})"
    else:
        agrees = f"AND(ISNUMBER(C{row}),ABS(C{row}-D{row})<={trial.tolerance:G}*ABS(D{row}))"
    sheet.write(f"A{row}", trial.title, style)
    sheet.write_formula(f"B{row}", f'=IF(IFERROR({agrees},FALSE),"PASS","FAIL")', style, _UNCALCULATED)
    sheet.write_formula(f"C{row}", f"={trial.formula}", style, _UNCALCULATED)
    sheet.write(f"D{row}", trial.expected, style)
    sheet.write(f"E{row}", f"={trial.formula}", book.style("cell note top"))
