"""Reading, from a calculated tracker, the results that have no named cell."""

from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve.reports.tracker.recount import NOT_RECOUNTED
from bugcurve_workbooks.format import SAVED_BLOCK_NAME
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.xlsx.book import Book
from bugcurve_workbooks.xlsx.values import Value


def recount_words(result: Recalculation) -> str | None:
    """Say how much of a tracker's list was counted again. Formats before 4 tell only whether it was."""
    if result.book.defined("out_recount"):
        return str(result.values.get("out_recount") or "") or None
    is_list, can_recount = (review_column(result, name) for name in ("is_list", "can_recount"))
    return f"{NOT_RECOUNTED}." if is_list == [1] and can_recount != [1] else None


def review_column(result: Recalculation, name: str) -> list[object]:
    """Return one of the results of the tracker's function. An earlier release's table ends sooner."""
    call = next((call for call in result.calls if call.function == "TRACKER_REVIEW"), None)
    top, column, height = LAYOUT.positions[name]
    rows = call.result[top : top + height] if call and isinstance(call.result, list) else []
    return [row[column] for row in rows]


def saved_result(book: Book, name: str) -> Value:
    """Return one of a tracker's single results from Saved, where each stands beside its name."""
    area = book.named_area(SAVED_BLOCK_NAME)
    stored = book.sheets[area.sheet].stored if area else {}
    return next(
        (stored.get((row, column + 1)) for (row, column), value in stored.items() if value == name), None
    )
