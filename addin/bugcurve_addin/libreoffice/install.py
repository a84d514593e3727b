"""Putting the functions into a LibreOffice profile, and taking them out.

Calc binds a plain function name only to Basic in the Standard library. So the wrappers are one module
there, and that library's index is the only file of the user's that changes.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path

from lxml import etree

from bugcurve.functions import FUNCTIONS
from bugcurve_addin.files import filled, put, remove, source
from bugcurve_addin.libreoffice import program
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import (
    DEFECTS_NAMES,
    DEFECTS_SHEET,
    LIVE_BLOCK_NAME,
    LIVE_NAME,
    SAVED_BLOCK_NAME,
)

MODULE_NAME = "Bugcurve"
INDEX = Path("user/basic/Standard/script.xlb")
MODULE = INDEX.with_name(f"{MODULE_NAME}.xba")
BRIDGE = Path("user/Scripts/python/bugcurve_bridge.py")
MENU = BRIDGE.with_name("bugcurve_menu.py")
SETTINGS = BRIDGE.with_suffix(".json")

_DEBIAN_MODULES = "lib/python3/dist-packages"
_LIBRARY = "{http://openoffice.org/2000/library}"
_SCRIPT = "http://openoffice.org/2000/script"


def basic_source() -> str:
    wrappers = (filled("libreoffice/wrapper.bas", name=name) for name in FUNCTIONS)
    return source("libreoffice/Bugcurve.bas") + "".join(wrappers)


def contents() -> dict[Path, bytes]:
    """Every file that is Bugcurve's own, by its place in the profile."""
    attributes = {f"{{{_SCRIPT}}}name": MODULE_NAME, f"{{{_SCRIPT}}}language": "StarBasic"}
    module = etree.Element(f"{{{_SCRIPT}}}module", attributes, nsmap={"script": _SCRIPT})
    module.text = basic_source()
    settings = {
        # -E drops the PYTHONHOME of LibreOffice's own Python; -P keeps the current folder off the path.
        "helper": [sys.executable, "-E", "-P", "-m", "bugcurve_addin.libreoffice.helper"],
        "recorder": [sys.executable, "-E", "-P", "-m", "bugcurve_addin.libreoffice.recording"],
        "functions": list(FUNCTIONS),
        "live": LIVE_NAME,
        "live_block": LIVE_BLOCK_NAME,
        "saved_block": SAVED_BLOCK_NAME,
        "defects_sheet": DEFECTS_SHEET,
        "defects_names": DEFECTS_NAMES,
    }
    return {
        SETTINGS: json.dumps(settings, indent=2).encode(),
        BRIDGE: source("libreoffice/bridge.py").encode(),
        MENU: source("libreoffice/menu.py").encode(),
        MODULE: _serialised(module),
    }


def install(profile: Path) -> None:
    if not (profile / INDEX).is_file():
        # A profile's first start copies a fresh index over whatever is there, so it must come first.
        program.run(profile, "--terminate_after_init")
    index = read_index(profile)
    _refuse_foreign_module(profile)
    for place, content in contents().items():
        put(profile / place, content)
    _let_libreoffice_start_in_this_environment()
    if not our_entries(index):
        etree.SubElement(index, f"{_LIBRARY}element", {f"{_LIBRARY}name": MODULE_NAME})
        put(profile / INDEX, _serialised(index))


def uninstall(profile: Path) -> bool:
    """Return whether there was anything to remove."""
    _refuse_foreign_module(profile)
    if (profile / INDEX).is_file():
        index = read_index(profile)
        if entries := our_entries(index):
            for entry in entries:
                index.remove(entry)
            put(profile / INDEX, _serialised(index))
    removed = [remove(profile / place) for place in (MODULE, BRIDGE, MENU, SETTINGS)]
    return any(removed)


def read_index(profile: Path) -> etree._Element:
    try:
        return etree.fromstring((profile / INDEX).read_bytes(), etree.XMLParser(resolve_entities=False))
    except (OSError, etree.XMLSyntaxError):
        raise FileError(
            f"LibreOffice's list of macros, {profile / INDEX}, cannot be read, and nothing was changed. "
            "Check that Tools > Macros > Edit Macros works in LibreOffice, then try again."
        ) from None


def our_entries(index: etree._Element) -> list[etree._Element]:
    return [entry for entry in index if entry.get(f"{_LIBRARY}name") == MODULE_NAME]


def _let_libreoffice_start_in_this_environment() -> None:
    """Started from a shell where this virtual environment is active, Debian's LibreOffice takes it for its
    own, and no longer finds its two Python modules. These links put them where it then looks.
    """
    if sys.prefix == sys.base_prefix:
        return
    for name in ("uno.py", "unohelper.py"):
        module, link = Path("/usr", _DEBIAN_MODULES, name), Path(sys.prefix, _DEBIAN_MODULES, name)
        if module.is_file():
            # The link may be there already, or the environment read-only.
            with suppress(OSError):
                link.parent.mkdir(parents=True, exist_ok=True)
                link.symlink_to(module)


def _refuse_foreign_module(profile: Path) -> None:
    module = profile / MODULE
    if module.is_file() and b"BugcurveCall" not in module.read_bytes():
        raise FileError(
            f"You have a macro module of your own named {MODULE_NAME} ({module}), and nothing was changed. "
            "Rename it under Tools > Macros > Edit Macros, then try again."
        )


def _serialised(root: etree._Element) -> bytes:
    return etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8")
