"""What earlier releases shipped, kept as it was: their empty templates, and their worksheet functions.

The audit checks a workbook with the very functions that calculated it, so today's code is free to reword a
message or mend a rule. `python -m tests.compatibility.freeze` copies a release's source into `vendor`.
"""

import hashlib
import importlib
import lzma
import sys
from collections.abc import Mapping
from functools import cache
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import NamedTuple

from bugcurve import __version__
from bugcurve.forecast.constants import EDITION
from bugcurve.functions import FUNCTIONS
from bugcurve.functions.registry import WorksheetFunction
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import FORMAT_VERSIONS

FOLDER = Path(__file__).parent


class ArchiveError(FileError):
    """This installation's copy of something that was released is damaged or missing."""

    def __init__(self, what: str) -> None:
        super().__init__(
            f"Bugcurve cannot check this workbook, because its own copy of {what} is damaged or missing. "
            "That says nothing against the workbook. Install Bugcurve again, and then try again."
        )


class Release(NamedTuple):
    """A version of Bugcurve, with its forecast's edition and the newest workbook format that it knew.

    `digest` is that of its archived source.
    """

    version: str
    edition: int
    format: int
    digest: str = ""

    @property
    def package(self) -> str:
        return f"bugcurve_{self.version.replace('.', '_')}"


EARLIER_RELEASES = (
    Release("0.1.0", 1, 1, "b0f82860ee814e37"),
    Release("0.2.0", 2, 2, "83949ed82962df58"),
    Release("0.3.0", 2, 3, "53dc0d54411e31df"),
)
TODAY = Release(__version__, EDITION, max(FORMAT_VERSIONS.values()))


def version_key(version: str) -> tuple[int, ...]:
    return tuple(int(part) if part.isdecimal() else 0 for part in version[:20].split("."))


def release_of(version: str, format_version: float) -> Release:
    """Find the release of a version's series, such as 0.2, unless it cannot have known the format."""
    series = version_key(version)[:2]
    known = (each for each in EARLIER_RELEASES if each.format >= format_version)
    return next((each for each in known if version_key(each.version)[:2] == series), TODAY)


def source_digest(folder: Path) -> str:
    """Return a digest of an archived package, which changes if any of its files is altered or lost."""
    paths = (path for path in folder.rglob("*") if path.suffix in (".py", ".json"))
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in paths):
        digest.update(name.encode() + (folder / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


@cache
def functions_of(release: Release) -> Mapping[str, WorksheetFunction]:
    """Load a release's worksheet functions.

    The source is checked first, since a fault that showed only inside a call would look like the workbook's.
    """
    if release == TODAY:
        return FUNCTIONS
    folder = FOLDER / "vendor" / release.package
    spec = spec_from_file_location(release.package, folder / "__init__.py")
    try:
        is_whole = source_digest(folder) == release.digest
    except OSError:
        is_whole = False
    if not (is_whole and spec and spec.loader):
        raise ArchiveError(f"version {release.version}")
    sys.modules[release.package] = module_from_spec(spec)
    spec.loader.exec_module(sys.modules[release.package])
    functions = importlib.import_module(f"{release.package}.functions").FUNCTIONS
    # A function that came later can only be today's.
    return {**FUNCTIONS, **functions}


def empty_template(name: str, format_version: int) -> bytes:
    try:
        return lzma.decompress((FOLDER / f"format_{format_version}" / f"{name}.xlsx.xz").read_bytes())
    except (OSError, lzma.LZMAError):
        raise ArchiveError(f"the template of format {format_version}") from None
