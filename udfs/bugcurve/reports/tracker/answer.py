"""A review's results as the plain values that programs read."""

from collections.abc import Iterator, Mapping
from typing import Any

from bugcurve.days import to_date
from bugcurve.reports.layout import names
from bugcurve.reports.tracker.changes import LISTS
from bugcurve.reports.tracker.figures import FIGURES, PUBLIC_TABLES
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.tables import TABLES

_COUNTS = names(
    "failures found closed open open_serious edition accepted age rows rows_left_out found_before found_after"
)


class TrackerAnswer(Mapping[str, Any]):
    """The keys of `analyze --json` that need no workbook. Each value is worked out when it is read."""

    def __init__(self, report: TrackerReport) -> None:
        self._report = report

    def __getitem__(self, key: str) -> Any:
        if key in LISTS:
            return LISTS[key](self._report)
        if key in PUBLIC_TABLES:
            table, public = PUBLIC_TABLES[key]
            rows = (dict(zip(TABLES[table].columns, row, strict=True)) for row in self._report.rows(table))
            return [{name: _plain(name, row[name]) for name in public} for row in rows]
        if not FIGURES[key].is_public:
            raise KeyError(key)
        return _plain(key, FIGURES[key].value(self._report))

    def __iter__(self) -> Iterator[str]:
        return iter([*(name for name, figure in FIGURES.items() if figure.is_public), *PUBLIC_TABLES, *LISTS])

    def __len__(self) -> int:
        return len(list(iter(self)))


def _plain(key: str, value: Any) -> Any:
    if value is None or value == "":
        return None
    if key.endswith("_date") or key == "expected":
        return to_date(value).isoformat()
    if isinstance(value, str | bool):
        return value if isinstance(value, bool) else str(value)
    return int(value) if key in _COUNTS else float(value)
