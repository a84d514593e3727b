"""What Windows' shortcuts do. Each has a window of text, which stays open while there is anything to read.

Imports are late, so that a damaged installation is reported in that window too.
"""

import itertools
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from bugcurve_addin.streams import prepare_streams

if TYPE_CHECKING:
    from bugcurve_addin.excel.windows import Windows
    from bugcurve_addin.tasks.questions import Conversation

_FAILED = 2


def main(arguments: Sequence[str]) -> None:
    prepare_streams()
    action, *files = arguments
    try:
        _ACTIONS[action](*map(Path, files))
    except (SystemExit, KeyboardInterrupt):
        raise
    # Not Exception alone: a panic in the formula engine is raised as a BaseException.
    except BaseException as error:
        print(f"\n{_described(error)}")
        if action != "remove-silently":
            _wait()
        sys.exit(_FAILED)


def _described(error: BaseException) -> str:
    if isinstance(error, ImportError):
        return f"A part of Bugcurve is missing or blocked ({error}). Install Bugcurve again."
    from bugcurve.errors import BugcurveError

    if isinstance(error, BugcurveError):
        from bugcurve_addin.tasks.questions import label_of

        return error.worded(label_of)
    return f"Bugcurve was stopped by a fault of its own ({type(error).__name__}: {error}). Please report it."


def _reply(prompt: str) -> str:
    try:
        return input(prompt)
    except EOFError:
        return ""


def _wait() -> None:
    _reply("\nPress Enter to close this window.")


def _analyze(*exports: Path) -> None:
    from bugcurve_addin.desktop import shell

    for export in exports or filter(None, [shell.pick_file("Choose the export for Bugcurve to analyse")]):
        print(f"Reading {export.name}. This takes a few seconds.", flush=True)
        from bugcurve_addin.tasks.workbooks import tracker_from

        with tempfile.TemporaryDirectory() as scratch:
            tracker = _converse(tracker_from(export, Path(scratch)))
            if tracker is not None:
                _keep_and_open(tracker, export.absolute().parent)


def _converse(conversation: "Conversation[Path]") -> Path | None:
    try:
        question = next(conversation)
        while reply := _reply(f"\n{question}\n> ").strip():
            question = conversation.send(reply)
    except StopIteration as end:
        return Path(end.value)
    return None


def _new(template: Path = Path("tracker"), *, empty: bool = True) -> None:
    print(f"Making the {template} workbook. This takes a few seconds.", flush=True)
    from bugcurve_addin.tasks.workbooks import new_workbook

    with tempfile.TemporaryDirectory() as scratch:
        _keep_and_open(new_workbook(template.name, Path(scratch), empty=empty))


def _keep_and_open(workbook: Path, wanted: Path | None = None) -> None:
    """Keep it in the wanted folder, or else in Documents."""
    from bugcurve_addin.desktop import shell
    from bugcurve_workbooks.files import FileError

    kept = None
    if wanted is not None and not _is_cleared_by_windows(wanted):
        with suppress(FileError):
            kept = _copied(workbook, wanted)
    kept = kept or _copied(workbook, shell.documents_folder())
    print(f"Wrote {kept}")
    shell.open_workbook(kept)


def _is_cleared_by_windows(folder: Path) -> bool:
    """A file that is dragged from a mail or a zip lies in such a folder."""
    return (
        folder.resolve().is_relative_to(Path(tempfile.gettempdir()).resolve()) or "INetCache" in folder.parts
    )


def _copied(workbook: Path, folder: Path) -> Path:
    from bugcurve_workbooks.files import write_atomically

    numbered = (f"{workbook.stem} ({number}){workbook.suffix}" for number in itertools.count(2))
    paths = (folder / name for name in itertools.chain([workbook.name], numbered))
    unused = next(path for path in paths if not path.exists())
    write_atomically(unused, workbook.read_bytes(), replace=False)
    return unused


def _machine() -> "Windows":
    from bugcurve.errors import BugcurveError
    from bugcurve_addin.excel import windows

    machine = windows.this_machine()
    if machine is None:
        raise BugcurveError(windows.ELSEWHERE)
    return machine


def _check() -> None:
    print("Checking Bugcurve's set-up.\n", flush=True)
    from bugcurve_addin.excel import doctor

    checks = list(doctor.checks(_machine()))
    print("\n".join(check.described(with_command=False) for check in checks))
    problems = any(check.fix for check in checks)
    print(
        "\nMend each PROBLEM, then check again."
        if problems
        else "\nNo problem found. For a trial, start Excel and press Self-test on the Bugcurve tab."
    )
    _wait()
    sys.exit(int(problems))


def _add() -> None:
    from bugcurve_addin.excel.install import install

    install(_machine())
    print("Bugcurve was added to Excel. Keep this folder where it is.")
    _check()


def _remove_silently() -> bool:
    from bugcurve_addin.excel.install import uninstall_own

    return uninstall_own(_machine())


def _remove() -> None:
    print("Bugcurve was removed from Excel." if _remove_silently() else "This Bugcurve is not in Excel.")
    _wait()


_ACTIONS: dict[str, Callable[..., object]] = {
    "analyze": _analyze,
    "new": _new,
    "example": partial(_new, empty=False),
    "check": _check,
    "add": _add,
    "remove": _remove,
    "remove-silently": _remove_silently,
}
