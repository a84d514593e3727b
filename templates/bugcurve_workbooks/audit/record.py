"""Checking that a tracker's record of reviews is as it was written."""

from collections.abc import Iterator

from bugcurve.reports.tracker.record_tables import HISTORY, SEAL, SERIOUS_HISTORY, RecordTables
from bugcurve.worksheet.cells import to_cell
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind
from bugcurve_workbooks.format import FORMAT_VERSION_NAME
from bugcurve_workbooks.named_inputs import filled_grid
from bugcurve_workbooks.xlsx.book import Book


def changed_record(book: Book) -> Iterator[Remark]:
    areas = {name: area for name in (HISTORY, SERIOUS_HISTORY, SEAL) if (area := book.named_area(name))}
    version = book.named_value(FORMAT_VERSION_NAME)
    # A name that was deleted is a finding of its own.
    if len(areas) < 3 or not isinstance(version, float):
        return
    history, serious = (filled_grid(book, name) for name in (HISTORY, SERIOUS_HISTORY))
    for name, offset, words in RecordTables(
        history, serious, to_cell(book.named_value(SEAL)), int(version)
    ).damage():
        first = areas[name].first
        where = (
            first.sheet if offset is None and name != SEAL else first._replace(row=first.row + (offset or 0))
        )
        yield Remark(RemarkKind.CHANGED_RECORD, where, words)
