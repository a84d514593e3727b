"""Writing a file so that it is either whole or untouched."""

import os
import shutil
import signal
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bugcurve.errors import OPTION, BugcurveError

_DRAFT = ".bugcurve-{}.tmp"
_LONGEST_WRITE_SECONDS = 600
_ACCESS_LIST = "system.posix_acl_access"


class FileError(BugcurveError):
    """A file cannot be read or written, as opposed to holding a bad value."""

    kind = "file"


def check_writable(path: Path, *, replace: bool) -> None:
    """Refuse early, before any slow work, where `write_atomically` would."""
    if path.is_dir():
        raise FileError(f"{path} is a folder. Give a file name.")
    if not path.parent.is_dir():
        raise FileError(f"The folder {path.parent} does not exist. Create it, or choose another.")
    if not path.exists():
        return
    if not replace:
        raise FileError(
            f"{path} already exists. Choose another name with {OPTION.output}, or replace it with "
            f"{OPTION.force}."
        )
    if not os.access(path, os.W_OK):
        raise FileError(f"{path} is read-only. Allow writing to it, or work on a copy.")
    # Excel and LibreOffice leave these beside an open file; only Windows would stop the write itself.
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if os.path.lexists(path.with_name(lock)):
            raise FileError(
                f"{path} is open in a spreadsheet. Close it and try again. "
                f"If it is not open, delete the leftover lock file {lock} beside it."
            )


def check_new_workbook(path: Path, *, replace: bool) -> None:
    """As `check_writable`, for a workbook: Excel refuses one whose name has another ending."""
    check_writable(path, replace=replace)
    if path.suffix.lower() != ".xlsx":
        raise FileError(
            f"{path}: a workbook's name must end in .xlsx. Choose another name with {OPTION.output}."
        )


@contextmanager
def _termination_deferred() -> Iterator[None]:
    """Let a block finish before the process obeys a request to end, which would skip its clean-up."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [
        getattr(signal, name)
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK")
        if is_main and hasattr(signal, name)
    ]
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    received: list[int] = []
    for number in numbers:
        signal.signal(number, lambda each, _: received.append(each))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
        for number in received:
            signal.raise_signal(number)


def _remove_old_drafts(folder: Path) -> None:
    """Remove what a process that was killed has left. A recent draft may belong to one that still runs."""
    for draft in folder.glob(_DRAFT.format("[0-9a-f]" * 12)):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _LONGEST_WRITE_SECONDS:
                draft.unlink()


@_termination_deferred()
def write_atomically(path: Path, content: bytes, *, replace: bool) -> None:
    """Write beside `path`, then swap the finished file in."""
    draft = None
    try:
        path = path.resolve() if path.is_symlink() else path
        check_writable(path, replace=replace)
        _remove_old_drafts(path.parent)
        draft = path.with_name(_DRAFT.format(uuid.uuid4().hex[:12]))
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            _copy_access(path, draft)
        draft.replace(path)
    except OSError as error:
        raise FileError(
            f"{path} could not be written ({error.strerror or error}), and nothing was changed. "
            "Close it if it is open, and check the folder's permissions and free space."
        ) from None
    finally:
        if draft is not None and os.path.lexists(draft):
            draft.unlink()


def _copy_access(original: Path, draft: Path) -> None:
    """Keep a file's owner, group and permissions, as far as the system lets this user."""
    if sys.platform != "win32":
        status = original.stat()
        # Anyone may choose among their own groups, but only an administrator may give a file away.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(draft, owner, group)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(draft, _ACCESS_LIST, os.getxattr(original, _ACCESS_LIST))
    shutil.copymode(original, draft)
