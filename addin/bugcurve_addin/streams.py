"""Making standard output and standard error behave on Windows as they do elsewhere."""

import errno
import io
import sys
from typing import Any, TextIO


class _Pipe(io.FileIO):
    def write(self, content: Any, /) -> int:
        try:
            return super().write(content)
        except OSError as error:
            # Windows' way of saying that the reader has gone.
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, "Broken pipe") from None
            raise


def prepare_streams() -> None:
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def _prepared(stream: TextIO) -> TextIO:
    """A file or a pipe gets UTF-8, where Python would use a code page that loses other letters."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty():
        stream.reconfigure(errors="backslashreplace")
        return stream
    stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if sys.platform == "win32" and stream in (sys.__stdout__, sys.__stderr__):
        pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
        return io.TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=True)
    return stream
