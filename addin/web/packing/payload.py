"""Laying out Python and its packages as the page's worker unpacks them."""

import gzip
import json
import re
import shutil
import zipfile
from collections.abc import Sequence
from pathlib import Path

from packing.inputs import HERE, run

_RUNTIME_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json")
_UNUSED = re.compile(
    r"scipy/(stats|io|signal|cluster|odr|ndimage|integrate|interpolate|datasets|fftpack|differentiate)/"
    r"|/tests/|\.(pyi|pxd|pxi|h|a)$|bugcurve_addin/(excel|libreoffice)/"
)
_ENGINE = "Name: formualizer\nVersion: replaced by Bugcurve's stand-in for browsers\n"
# Pyodide's own Python compiles the sources, which spares every visitor doing so. Earlier releases stay as
# source, since the audit checks their digests.
_COMPILE = """
const [runtime, site] = process.argv.slice(1);
require(runtime).loadPyodide().then(python => {
  python.mountNodeFS("/site", site);
  python.runPython(`
    import compileall, py_compile, re
    undated = py_compile.PycInvalidationMode.UNCHECKED_HASH
    archived = re.compile("released/vendor/")
    compileall.compile_dir("/site", legacy=True, quiet=2, invalidation_mode=undated, rx=archived)`);
});
"""


def payload(runtime: Path, wheels: Sequence[Path], site: Path) -> bytes:
    """Return a line that lists each file with its size, and then the files, all compressed."""
    _install(wheels, site)
    with zipfile.ZipFile(runtime / "python_stdlib.zip") as archive:
        archive.extractall(site / "stdlib")
    run("compile the Python sources", "node", "-e", _COMPILE, runtime, site)
    for compiled in site.rglob("*.pyc"):
        compiled.with_suffix(".py").unlink(missing_ok=True)
    (site / "runtime").mkdir()
    with zipfile.ZipFile(site / "runtime" / "python_stdlib.zip", "w") as archive:
        for path in sorted((site / "stdlib").rglob("*")):
            name = path.relative_to(site / "stdlib").as_posix() + "/" * path.is_dir()
            archive.writestr(zipfile.ZipInfo(name), b"" if path.is_dir() else path.read_bytes())
    shutil.rmtree(site / "stdlib")
    for name in _RUNTIME_FILES:
        shutil.copy(runtime / name, site / "runtime")
    files = {p.relative_to(site).as_posix(): p.read_bytes() for p in sorted(site.rglob("*")) if p.is_file()}
    index = json.dumps([(name, len(content)) for name, content in files.items()])
    return gzip.compress(b"".join([index.encode(), b"\n", *files.values()]), 6, mtime=0)


def _install(wheels: Sequence[Path], site: Path) -> None:
    for wheel in wheels:
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(site, [name for name in archive.namelist() if not _UNUSED.search(name)])
    languages = "".join(path.read_text("utf-8") for path in site.glob("bugcurve/reading/languages/*.py"))
    locales = {"root", *re.findall(r'^LOCALE = "(\w+)"', languages, re.MULTILINE)}
    for path in site.glob("babel/locale-data/*.dat"):
        if path.stem not in locales:
            path.unlink()
    for package in ("engine", "host"):
        shutil.copytree(HERE / package, site / package, ignore=shutil.ignore_patterns("__pycache__"))
    # An audit's report reads the engine's version here.
    (site / "formualizer-0.dist-info").mkdir()
    (site / "formualizer-0.dist-info" / "METADATA").write_text(_ENGINE, "utf-8")
