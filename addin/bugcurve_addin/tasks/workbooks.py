"""What a user asks for. A task with a `folder` writes one workbook there, and returns its path."""

from functools import partial
from pathlib import Path

from bugcurve_addin import summary
from bugcurve_addin.files import put
from bugcurve_addin.tasks import audit_report
from bugcurve_addin.tasks.questions import Conversation, call_asking, label_of
from bugcurve_workbooks import (
    analyze_workbook,
    audit_workbook,
    plan_from_tracker,
    start_next_release,
    update_workbook,
    upgrade_workbook,
)
from bugcurve_workbooks.designs import create


def tracker_from(export: Path, folder: Path) -> Conversation[Path]:
    analysis = yield from call_asking(
        partial(analyze_workbook, export.absolute(), folder / f"{export.stem}-tracker.xlsx")
    )
    return analysis.path


def update_from(export: Path, tracker: Path) -> Conversation[str]:
    """Update a tracker in place, and say what changed and what to beware of."""
    analysis = yield from call_asking(
        partial(update_workbook, tracker.absolute(), export.absolute(), ask=True)
    )
    points = [point["text"] for point in analysis["to_confirm"]]
    notes = filter(None, (analysis["verdict"], *points, analysis["warning"], analysis["caution"]))
    return "\n\n".join(["\n".join(summary.change_lines(analysis, label_of)), *notes])


def upgrade_copy(copy: Path, folder: Path) -> tuple[Path, str]:
    """Upgrade a copy of the open workbook, and say what was not carried over."""
    analysis = upgrade_workbook(copy, folder / f"{copy.stem}-upgraded.xlsx")
    return analysis.path, summary.left_behind(analysis, copy.name)


def next_from_copy(copy: Path, folder: Path) -> tuple[Path, str]:
    """Start the next release from a copy of the open tracker, and say what to do next."""
    analysis = start_next_release(copy, folder / f"{copy.stem}-next{copy.suffix}")
    return analysis.path, "\n\n".join(summary.next_release_lines(analysis))


def plan_from_copy(copy: Path, folder: Path) -> tuple[Path, str]:
    """Start a plan from a copy of the open tracker, and say what to do next."""
    return plan_from_tracker(copy, folder / "plan.xlsx").path, "Now enter the new release's size on Inputs."


def new_workbook(template: str, folder: Path, *, empty: bool) -> Path:
    put(folder / f"{template}.xlsx", create(template, empty=empty))
    return folder / f"{template}.xlsx"


def audit_of(book: Path, folder: Path, *, copy_of: str | None = None) -> Path:
    """Write an audit's report. `copy_of` names the workbook that the user sees, if `book` is a copy of it."""
    path = folder / f"{book.stem}-audit.xlsx"
    put(path, audit_report.workbook(audit_workbook(book.absolute()), copy_of))
    return path
