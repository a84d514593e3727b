"""The Python side of the ribbon. Imports are late, so that formulas do not wait for them.

A button's procedure returns a step for Ribbon.bas to take: ask a question and send the `reply`, open a
workbook, or show a message. Then VBA calls `finish`.
"""

import locale
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bugcurve.errors import BugcurveError, InputError

if TYPE_CHECKING:
    from bugcurve_addin.tasks.questions import Conversation

# What to do, with which text, and a message to show with it.
Step = list[str]
# VBA's InputBox shows about 1,024 characters, and only those of the machine's code page.
_LONGEST_PROMPT = 900
_IS_A_COPY = (
    "This is an updated copy: use Save As to keep it. Only a tracker that is saved outside OneDrive and "
    "SharePoint can be updated in place."
)

_folders: list[Path] = []
_conversations: list["Conversation[Path | Step]"] = []


def new_workbook(name: str) -> Step:
    """`name` is the button's tag."""
    from bugcurve_addin import guide, self_test
    from bugcurve_addin.files import put
    from bugcurve_workbooks.designs import TEMPLATES, create

    makers: dict[str, Callable[[], bytes]] = {"guide": guide.workbook, "self-test": self_test.workbook}
    for template in TEMPLATES:
        makers[template] = partial(create, template)
        makers[f"empty {template}"] = partial(create, template, empty=True)

    def write() -> Path:
        path = _scratch_folder() / f"{name.removeprefix('empty ')}.xlsx"
        put(path, makers[name]())
        return path

    return _step(write)


def from_export(export: str) -> Step:
    from bugcurve_addin.tasks.workbooks import tracker_from

    return _begin(tracker_from(Path(export), _scratch_folder()))


def change_in_place(task: str, tracker: str, export: str) -> Step:
    """Update a tracker, or add to its record. VBA has closed it, and opens it again in any case."""

    def conversation() -> "Conversation[Step]":
        return ["tell", (yield from _change(task, Path(tracker), export)), ""]

    return _begin(conversation())


def change_copy(task: str, copy: str, export: str) -> Step:
    """Do the same to a copy of a tracker whose own file cannot be reached, and open that."""

    def conversation() -> "Conversation[Step]":
        try:
            changes = yield from _change(task, Path(copy), export)
        except BugcurveError as refusal:
            raise _by_name(refusal, copy) from None
        return ["open", copy, f"{changes}\n\n{_IS_A_COPY}"]

    return _begin(conversation())


def _change(task: str, tracker: Path, export: str) -> "Conversation[str]":
    from bugcurve_addin.tasks.workbooks import decide_in, record_in, update_from

    if task == "update":
        return update_from(Path(export), tracker)
    return record_in(tracker) if task == "record" else decide_in(tracker)


def _begin(conversation: "Conversation[Path | Step]") -> Step:
    _conversations.append(conversation)
    return _step(partial(next, conversation))


def plan_from(copy: str) -> Step:
    from bugcurve_addin.tasks.workbooks import plan_from_copy

    return _from_copy(plan_from_copy, copy)


def upgrade(copy: str) -> Step:
    from bugcurve_addin.tasks.workbooks import upgrade_copy

    return _from_copy(upgrade_copy, copy)


def next_release(copy: str) -> Step:
    from bugcurve_addin.tasks.workbooks import next_from_copy

    def conversation() -> "Conversation[Step]":
        try:
            path, message = yield from next_from_copy(Path(copy), _scratch_folder())
        except BugcurveError as refusal:
            raise _by_name(refusal, copy) from None
        return ["open", str(path), message]

    return _begin(conversation())


def _from_copy(task: Callable[[Path, Path], tuple[Path, str]], copy: str) -> Step:
    def write() -> Step:
        try:
            path, message = task(Path(copy), _scratch_folder())
        except BugcurveError as refusal:
            raise _by_name(refusal, copy) from None
        return ["open", str(path), message]

    return _step(write)


def _by_name(refusal: BugcurveError, copy: str) -> InputError:
    """The user knows the workbook's name, and not its copy's path."""
    return InputError(refusal.template.replace(copy, Path(copy).name))


def audit(file: str, full_name: str) -> Step:
    """`file` is the workbook's own, or a copy if it has none on this computer."""
    from bugcurve_addin.tasks.workbooks import audit_of

    copy_of = None if file == full_name else full_name
    return _step(partial(audit_of, Path(file), _scratch_folder(), copy_of=copy_of))


def reply(text: str) -> Step:
    return _step(partial(_conversations[-1].send, text))


def scratch_path(name: str) -> str:
    """Where Excel may save a copy of the workbook of that name. One that was never saved has no ending."""
    return str(_scratch_folder() / (name if ".xls" in name.lower() else f"{name}.xlsx"))


def finish() -> str:
    """Leave none of the user's data in the temporary folder."""
    _conversations.clear()
    while _folders:
        shutil.rmtree(_folders.pop(), ignore_errors=True)
    return ""


def setup_problems() -> str:
    from bugcurve_addin.excel import doctor, windows

    machine = windows.this_machine()
    checks = doctor.checks_from_inside(machine) if machine else ()
    return "\n\n".join(f"{check.finding} {check.fix}" for check in checks if check.fix)


def _scratch_folder() -> Path:
    _folders.append(Path(tempfile.mkdtemp(prefix="bugcurve-")))
    return _folders[-1]


def _step(advance: Callable[[], str | Path | Step]) -> Step:
    """`advance` gives a question or a workbook. A conversation gives its workbook by stopping."""
    try:
        outcome = advance()
    except StopIteration as end:
        outcome = end.value
    except BugcurveError as refusal:
        from bugcurve_addin.tasks.questions import label_of

        return ["refuse", refusal.worded(label_of), ""]
    if isinstance(outcome, list):
        return outcome
    if isinstance(outcome, Path):
        return ["open", str(outcome), ""]
    if _fits_input_box(outcome):
        return ["ask", outcome, ""]
    return ["ask", outcome.rpartition("\n")[2], f"{outcome}\n\nYou can type it once you have pressed OK."]


def _fits_input_box(text: str) -> bool:
    code_page = locale.getencoding()
    return len(text) <= _LONGEST_PROMPT and text.encode(code_page, "replace").decode(code_page) == text
