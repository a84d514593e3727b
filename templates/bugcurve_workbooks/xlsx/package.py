"""Opening a workbook file from a stranger: within size limits, and with no XML entities."""

import copy
import io
import posixpath
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

from lxml import etree

from bugcurve.words import quoted
from bugcurve_workbooks.files import FileError

MEGABYTE = 1_000_000
MOST_FILE_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_PARTS = 5_000

Element = etree._Element

_SAVE_AGAIN = "Open it in a spreadsheet and save it as an Excel workbook (.xlsx), with no password."
_TRIM = "Copy the sheets that you need into a new workbook."
_HAS_ENTITIES = "declares XML entities or a document type"
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DIRECTORY_ENTRY = b"PK\x01\x02"


@dataclass(frozen=True)
class Link:
    """A relationship from one part to another. `kind` is the last word of its type, such as "worksheet"."""

    id: str
    kind: str
    part: str


@dataclass(frozen=True)
class Package:
    """The checked parts of a zipped workbook. `label` is what messages call the file."""

    label: str
    content: bytes
    parts: Mapping[str, bytes]
    entries: tuple[zipfile.ZipInfo, ...]

    def damaged(self, detail: str) -> FileError:
        return _damaged(self.label, detail)

    def xml(self, part: str, content: bytes | None = None) -> Element:
        """Parse a part, or the `content` that is left of it once some has been read in another way."""
        if part not in self.parts:
            raise self.damaged(f"its part {quoted(part)} is missing")
        parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
        try:
            root = etree.fromstring(content or self.parts[part], parser)
        except etree.XMLSyntaxError:
            raise self.damaged(f"its part {quoted(part)} is not well-formed XML") from None
        if root.getroottree().docinfo.doctype:  # type: ignore[union-attr]
            raise self.damaged(f"its part {quoted(part)} {_HAS_ENTITIES}")
        return root

    def links(self, part: str = "") -> list[Link]:
        """Return a part's links to other parts, or the package's own. External targets are left out."""
        folder, name = posixpath.split(part)
        source = posixpath.join(folder, "_rels", f"{name}.rels")
        if source not in self.parts:
            return []
        spelt = {known.casefold(): known for known in self.parts}
        links = []
        for link in self.xml(source).iterfind("{*}Relationship"):
            if link.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
                target = spelt.get(target.casefold()) or spelt.get(unquote(target).casefold(), target)
                links.append(Link(link.get("Id", ""), link.get("Type", "").rpartition("/")[2], target))
        return links

    def rezipped(self, replaced: Mapping[str, bytes]) -> bytes:
        """Return the file with some parts replaced. The others keep their bytes, order and dates."""
        if not replaced:
            return self.content
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for entry in self.entries:
                written = zipfile.ZipInfo(entry.filename, entry.date_time)
                written.external_attr, written.create_system = entry.external_attr, entry.create_system
                content = replaced.get(entry.filename, self.parts[entry.filename])
                archive.writestr(written, content, entry.compress_type, compresslevel=3)
        return file.getvalue()


def read_file(path: Path) -> bytes:
    """Return a workbook file's bytes, without reading past the size limit."""
    if path.is_dir():
        raise FileError(f"{path} is a folder. Give a file name.")
    try:
        with path.open("rb") as file:
            content = file.read(MOST_FILE_BYTES + 1)
    except FileNotFoundError:
        raise FileError(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise FileError(
            f"{path} could not be read ({error.strerror or error}). Close it if it is open, and try again."
        ) from None
    _check_file_size(content, str(path), MOST_FILE_BYTES)
    return content


def check_unchanged(path: Path, original: bytes) -> None:
    """Refuse to replace a file that someone saved since it was read."""
    if read_file(path) != original:
        raise FileError(f"{path} was changed during the calculation, so it was left alone. Try again.")


def open_package(content: bytes, label: str = "The workbook", *, most_bytes: int | None = None) -> Package:
    """Check a zipped workbook (xlsx, xlsm, xlsb or ods), after which any library may be given it.

    `most_bytes` replaces the limits on both the file's size and its unpacked size.
    """
    _check_file_size(content, label, most_bytes or MOST_FILE_BYTES)
    most_unpacked = most_bytes or MOST_UNPACKED_BYTES
    if content.startswith(COMPOUND_FILE):
        raise FileError(f"{label} is in the old .xls format, or has a password. {_SAVE_AGAIN}")
    # Counted before the directory is parsed, which takes memory for each entry.
    if content.count(_DIRECTORY_ENTRY) > MOST_PARTS:
        raise FileError(f"{label} has more than {MOST_PARTS:,} parts, which is past the limit. {_TRIM}")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = tuple(archive.infolist())
            if sum(entry.file_size for entry in entries) > most_unpacked:
                raise FileError(
                    f"{label} unpacks to more than {most_unpacked // MEGABYTE:,} MB, "
                    f"which is past the limit. {_TRIM}"
                )
            # Two programs could each read a different one.
            if len({entry.filename.casefold() for entry in entries}) < len(entries):
                raise _damaged(label, "two of its parts have one name")
            parts = {entry.filename: _unpacked(archive, entry, label) for entry in entries}
    except (zipfile.BadZipFile, zlib.error, EOFError, OverflowError, RuntimeError, ValueError):
        raise FileError(f"{label} is not an .xlsx workbook, or is damaged. {_SAVE_AGAIN}") from None
    return Package(label, content, parts, entries)


def _damaged(label: str, detail: str) -> FileError:
    return FileError(f"{label} cannot be read: {detail}. {_SAVE_AGAIN}")


def _check_file_size(content: bytes, label: str, most: int) -> None:
    if len(content) > most:
        raise FileError(f"{label} is larger than {most // MEGABYTE:,} MB, which is past the limit. {_TRIM}")


def _unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, label: str) -> bytes:
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _damaged(label, "it is compressed in a way that no spreadsheet uses")
    # Asking for one byte too many exposes a part that understates its size.
    longer = copy.copy(entry)
    longer.file_size += 1
    with archive.open(longer) as file:
        content = file.read(longer.file_size)
    if len(content) != entry.file_size:
        raise _damaged(label, f"its part {quoted(entry.filename)} is not the size that it claims")
    # Drawings in SVG often carry a document type, and nothing here parses them.
    if not entry.filename.lower().endswith(".svg") and _declares_document_type(content):
        raise _damaged(label, f"its part {quoted(entry.filename)} {_HAS_ENTITIES}")
    return content


class _PrologEndedError(Exception):
    """Stops the parser at the document type or the first element, whichever comes first."""


def _declares_document_type(content: bytes) -> bool:
    found = False

    def at_document_type(*_: object) -> None:
        nonlocal found
        found = True
        raise _PrologEndedError

    def at_element(*_: object) -> None:
        raise _PrologEndedError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = at_document_type, at_element
    with suppress(_PrologEndedError):
        try:
            parser.Parse(content, True)
        except (expat.ExpatError, LookupError, ValueError):
            # Not XML, or in an encoding that another parser may know.
            return any("<!DOCTYPE".encode(code) in content for code in ("ascii", "utf-16-le", "utf-32-le"))
    return found
