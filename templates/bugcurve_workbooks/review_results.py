"""Reading, from a calculated tracker, the results that have no named cell."""

from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve.reports.tracker.recount import NOT_RECOUNTED
from bugcurve_workbooks.headless.recalculation import Recalculation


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
