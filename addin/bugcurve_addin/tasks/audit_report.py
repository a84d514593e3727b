"""An audit's report as a workbook, written from the JSON of `bugcurve audit`."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from bugcurve.words import counted, exact, printable
from bugcurve_addin.plain_book import BAD, GOOD, PlainBook, plain_book, row_height
from bugcurve_workbooks.audit.report import remark_counts

_REMARK_COLUMNS = {"Kind": 20, "Cell": 22, "What the audit saw": 70, "In the file": 24, "Expected": 24}
_CALL_COLUMNS = {"Cell": 22, "Function": 26, "Inputs": 60, "Result": 60}
# One changed count can make thousands of cells stale, which would bury the other kinds.
_MOST_OF_A_KIND = 5
_EVERY_REMARK = "In full"
_LONGEST_TEXT = 600
_LONGEST_TABLE = 200
_MEANING = "Clean means that the results follow from the inputs. It does not mean ready to release."


def workbook(report: Mapping[str, Any], copy_of: str | None = None) -> bytes:
    content = io.BytesIO()
    with plain_book(content) as book:
        sheet = book.page("Audit", "Bugcurve audit", list(_REMARK_COLUMNS.values()))
        _write_outcome(book, sheet, report)
        row = 3
        for label, text in _facts(report, copy_of):
            sheet.write_string(row, 0, label, book.style("bold top"))
            _write_across(sheet, row, 1, _as_text(text), book.style("text top"))
            row += 1
        for key, title in (
            ("findings", "Findings, which fail the audit"),
            ("notices", "Notices, which you should read"),
        ):
            if report[key]:
                sheet.write_string(row + 1, 0, title, book.style("bold"))
                row = _write_table(book, sheet, row + 2, _REMARK_COLUMNS, _first_of_each_kind(report[key]))
        calls = book.page("Calls", "Each call, as recalculated", list(_CALL_COLUMNS.values()))
        _write_table(book, calls, 1, _CALL_COLUMNS, map(_call, report["calls"]))
        if remarks := [*report["findings"], *report["notices"]]:
            widths = list(_REMARK_COLUMNS.values())
            in_full = book.page(_EVERY_REMARK, "Every finding, then every notice", widths)
            _write_table(book, in_full, 1, _REMARK_COLUMNS, map(_remark, remarks))
    return content.getvalue()


def outcome(report: Mapping[str, Any]) -> str:
    counts = remark_counts(report["findings"], report["notices"])
    return f"{'Clean' if report['clean'] else 'Not clean'}: {counts}"


def _write_outcome(book: PlainBook, sheet: Any, report: Mapping[str, Any]) -> None:
    colours = GOOD if report["clean"] else BAD
    style = book.workbook.add_format({"bold": True, "font_size": 16, "valign": "vcenter", **colours})
    _write_across(sheet, 1, 0, outcome(report), style)
    sheet.set_row(1, 32)
    _write_across(sheet, 2, 0, _MEANING, book.style("note top"))
    sheet.set_row(2, 26)


def _facts(report: Mapping[str, Any], copy_of: str | None) -> Iterator[tuple[str, str]]:
    if copy_of is None:
        yield "File", f"{report['file']}, as last saved"
        yield "SHA-256", report["sha256"]
    else:
        # A copy's digest would match no file that anyone keeps.
        yield "File", f"{copy_of}, as open in Excel"
        yield (
            "SHA-256",
            "None. To record one, save the workbook in a folder of this computer, and audit that.",
        )
    yield "Template", report["template"] or "None, so its formulas are not compared with Bugcurve's"
    yield "Versions", ", ".join(f"{key.replace('_', ' ')} {v}" for key, v in report["versions"].items())
    if report["verdict"]:
        yield "Verdict", f"{report['headline']}. {report['verdict']}"
    if report["today"]:
        yield "Today", report["today"]


def _first_of_each_kind(remarks: Sequence[Mapping[str, Any]]) -> Iterator[list[object]]:
    for kind in dict.fromkeys(remark["kind"] for remark in remarks):
        rows = [_remark(remark) for remark in remarks if remark["kind"] == kind]
        yield from rows[:_MOST_OF_A_KIND]
        if (more := len(rows) - _MOST_OF_A_KIND) > 0:
            yield [rows[0][0], None, f'… and {more:,} more, on the sheet "{_EVERY_REMARK}".', None, None]


def _remark(remark: Mapping[str, Any]) -> list[object]:
    kind = remark["kind"].replace("_", " ").capitalize()
    return [kind, remark["cell"], remark["message"], remark["found"], remark["expected"]]


def _call(call: Mapping[str, Any]) -> list[object]:
    given = (f"{name}: {_brief(value)}" for name, value in call["inputs"].items() if _brief(value))
    result = f"{call['result']} {call['reason']}" if call["reason"] else _brief(call["result"])
    return [call["cell"], call["function"], " | ".join(given), result]


def _brief(value: object) -> str:
    if not isinstance(value, list):
        return "" if value is None else exact(value) if isinstance(value, float) else str(value)
    rows = [text for row in value if (text := ", ".join(map(_brief, row))).strip(", ")]
    whole = "; ".join(rows)
    if len(whole) <= _LONGEST_TABLE:
        return whole
    return f"{whole[:_LONGEST_TABLE].rpartition(' ')[0]} … ({counted(len(rows), 'row')})"


def _as_text(value: object) -> str:
    text = printable("" if value is None else str(value))
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"


def _write_across(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    widths = list(_REMARK_COLUMNS.values())[column:]
    sheet.merge_range(row, column, row, column + len(widths) - 1, "", style)
    sheet.write_string(row, column, text, style)
    sheet.set_row(row, row_height([text], [sum(widths)]))


def _write_table(
    book: PlainBook, sheet: Any, row: int, columns: Mapping[str, int], rows: Iterable[Sequence[object]]
) -> int:
    """Return the row below it."""
    sheet.write_row(row, 0, list(columns), book.style("heading"))
    style = book.style("cell text left top")
    for cells in rows:
        row += 1
        texts = list(map(_as_text, cells))
        sheet.set_row(row, row_height(texts, columns.values()))
        for column, (cell, text) in enumerate(zip(cells, texts, strict=True)):
            if isinstance(cell, float):
                sheet.write_number(row, column, cell, style)
            else:
                sheet.write_string(row, column, text, style)
    return row + 1
