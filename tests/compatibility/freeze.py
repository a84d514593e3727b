"""Keep what a release ships: python -m tests.compatibility.freeze [VERSION COMMIT]

It records the places in today's result layouts, and lists every blueprint and fixture in frozen.sha256. Given
a released commit, it also archives that commit's `bugcurve` package for the audit, and prints the digest
that belongs in EARLIER_RELEASES.
"""

import hashlib
import io
import json
import re
import subprocess
import sys
import tarfile
from importlib import import_module
from itertools import groupby

from bugcurve_workbooks.designs import TEMPLATES
from bugcurve_workbooks.released import Release, source_digest
from tests.support import ROOT

BLUEPRINTS = ROOT / "templates" / "bugcurve_workbooks" / "released"
FIXTURES = ROOT / "tests" / "compatibility"
ARCHIVE = BLUEPRINTS / "vendor"
DIGESTS = FIXTURES / "frozen.sha256"
LAYOUTS = ROOT / "udfs" / "bugcurve" / "reports" / "released_layouts.json"
COMMITS = {"0.1.0": "992af7b", "0.2.0": "7e9f5fc", "0.3.0": "aa26b82"}


def renamed_package(commit, package):
    """The files of a commit's `bugcurve`, changed only so that they import each other as `package`."""
    tar = subprocess.run(
        ["git", "archive", f"{commit}:udfs/bugcurve"], cwd=ROOT, capture_output=True, check=True
    )
    with tarfile.open(fileobj=io.BytesIO(tar.stdout)) as archive:
        sources = {each.name: archive.extractfile(each).read() for each in archive if each.isfile()}
    return {
        f"{package}/{name}": re.sub(rb"(?m)^( *from )bugcurve\b", rb"\1" + package.encode(), source)
        for name, source in sorted(sources.items())
    }


def write_archive(version, commit):
    package = Release(version, 0, 0).package
    (ARCHIVE / package).mkdir(parents=True)
    for name, source in renamed_package(commit, package).items():
        (ARCHIVE / name).parent.mkdir(parents=True, exist_ok=True)
        (ARCHIVE / name).write_bytes(source)
    print(version, source_digest(ARCHIVE / package))


def layout_of(template):
    module = "form" if template == "profile" else "layout"
    return import_module(f"bugcurve.reports.{template}.{module}").LAYOUT


def layout_lines(layout):
    for is_table, slots in groupby(layout.slots, lambda slot: slot[1] is not None):
        if is_table:
            yield from (f"{name}[{table.rows}] {' '.join(table.columns)}" for name, table in slots)
        else:
            yield " ".join(name for name, _ in slots)


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def frozen_digests():
    lines = (line.split("  ") for line in DIGESTS.read_text(encoding="utf-8").splitlines())
    return {ROOT / name: value for value, name in lines}


def record_digests():
    paths = [*BLUEPRINTS.glob("format_*/*"), *FIXTURES.glob("format_*/*")]
    digests = {path: digest(path) for path in paths} | frozen_digests()
    lines = (f"{digests[path]}  {path.relative_to(ROOT).as_posix()}\n" for path in sorted(digests))
    DIGESTS.write_text("".join(lines), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    if sys.argv[1:]:
        write_archive(*sys.argv[1:])
    record = {template: list(layout_lines(layout_of(template))) for template in TEMPLATES}
    LAYOUTS.write_text(json.dumps(record, indent=1) + "\n", encoding="utf-8", newline="\n")
    record_digests()
