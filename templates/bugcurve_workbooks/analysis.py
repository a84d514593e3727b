"""What the workbook calls return."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from bugcurve.errors import BugcurveError, Notice
from bugcurve.reports.tracker.answer import TrackerAnswer
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.table import tracker_report
from bugcurve.worksheet.cells import to_grid
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.review_results import recount_words


@dataclass(frozen=True, eq=False)
class Analysis(Mapping[str, Any]):
    """A workbook that was written, as a mapping with the keys of `--json`. Only a tracker has a review.

    `before` has an updated tracker's old figures, and `left_behind` what an upgrade did not carry over.
    """

    path: Path
    calculation: Recalculation
    facts: Sequence[tuple[str, str]] = ()
    warnings: Sequence[Notice] = ()
    before: Mapping[str, object] = field(default_factory=dict)
    left_behind: Sequence[str] = ()

    @cached_property
    def report(self) -> TrackerReport | None:
        """The review of the very cells that the workbook's function was given, if they give one."""
        call = next((call for call in self.calculation.calls if call.function == "TRACKER_REVIEW"), None)
        if call is None:
            return None
        settings, log, defects, *tables = map(to_grid, call.arguments)
        try:
            return tracker_report(TrackerSettings(settings, tables), log, defects)
        except BugcurveError:
            return None

    @cached_property
    def _answer(self) -> dict[str, Any]:
        names = ("headline", "verdict", "warning", "caution", "audit", "cross_check")
        cells = {name: self.calculation.values.get(f"out_{name}") or None for name in names}
        cells["recount"] = recount_words(self.calculation)
        read = {"read": dict(self.facts), "read_warnings": list(self.warnings), "workbook": str(self.path)}
        review = dict(TrackerAnswer(self.report)) if self.report else {}
        return cells | review | {"caution": cells["caution"]} | read

    def __getitem__(self, key: str) -> Any:
        return self._answer[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._answer)

    def __len__(self) -> int:
        return len(self._answer)
