"""Install, uninstall and doctor on real profiles."""

import os
import venv
from pathlib import Path

import pytest

from bugcurve_addin.libreoffice import install, program
from tests.addin.libreoffice.calc import running_calc
from tests.support import run_bugcurve

pytestmark = pytest.mark.slow

OWN_MACRO = "Function TWICE(x)\nTWICE = 2 * x\nEnd Function\n"


def run(command, profile):
    return run_bugcurve(command, "libreoffice", "--profile", profile)


def files_in(profile):
    return {path.relative_to(profile): path.read_bytes() for path in profile.rglob("*") if path.is_file()}


def replace_in(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def test_the_users_macros_and_settings_are_left_as_they_were(profile):
    assert "Removed" in run("uninstall", profile).out
    replace_in(profile / install.INDEX.with_name("Module1.xba"), "Sub Main", f"{OWN_MACRO}Sub Main")
    before = files_in(profile)
    assert [run("install", profile).code for _ in range(2)] == [0, 0]
    after = files_in(profile)
    changed = {place for place in after if after[place] != before.get(place)}
    assert changed == {install.INDEX, install.MODULE, install.BRIDGE, install.MENU, install.SETTINGS}
    assert len(install.our_entries(install.read_index(profile))) == 1

    run("uninstall", profile)
    assert files_in(profile) == before
    assert "not installed" in run("uninstall", profile).out

    run("install", profile / "user")
    with running_calc(profile) as calc:
        calc.enter("A1", '=TWICE(SRGM_VALUE({"a";21};"a"))')
        assert calc.read("A1") == [[42]]


@pytest.mark.parametrize("command", ["install", "uninstall"])
@pytest.mark.parametrize(
    ("place", "says"), [(install.MODULE, "module of your own"), (install.INDEX, "cannot be read")]
)
def test_what_is_not_ours_or_not_understood_is_not_overwritten(profile, command, place, says):
    (profile / place).write_text(OWN_MACRO)
    before = files_in(profile)
    result = run(command, profile)
    assert (result.code, says in result.err) == (2, True)
    assert files_in(profile) == before


def test_without_libreoffice_install_says_where_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setattr(program, "find_program", lambda: None)
    result = run("install", tmp_path / "new")
    assert (result.code, "libreoffice.org" in result.err) == (2, True)
    assert "libreoffice.org" in run("doctor", tmp_path / "new").out


def test_doctor_tries_every_function_in_calc(profile):
    result = run("doctor", profile)
    assert (result.code, "Every function gives its expected value" in result.out) == (0, True), result.out


def test_doctors_trial_fails_when_the_bridge_cannot_run(profile, monkeypatch):
    real = install.source
    monkeypatch.setattr(install, "source", lambda path: "import missing" if ".py" in path else real(path))
    run("install", profile)
    result = run("doctor", profile)
    assert (result.code, "self-test fails" in result.out) == (1, True), result.out


@pytest.mark.skipif(not Path("/etc/debian_version").exists(), reason="a fault of Debian's LibreOffice")
def test_doctor_finds_another_python_that_comes_first_on_the_path(profile, tmp_path, monkeypatch):
    venv.create(tmp_path / "other", symlinks=True)
    monkeypatch.setenv("PATH", str(tmp_path / "other/bin"), prepend=os.pathsep)
    result = run("doctor", profile)
    assert (result.code, f"{tmp_path}/other/bin/python3 comes before" in result.out) == (1, True), result.out
    assert "PATH=/usr/bin:$PATH soffice" in result.out


MACROS_OFF = """<item oor:path="/org.openoffice.Office.Common/Security/Scripting">
<prop oor:name="DisableMacrosExecution" oor:op="fuse"><value>true</value></prop></item></oor:items>"""


@pytest.mark.parametrize(
    ("place", "old", "new", "finding"),
    [
        (install.INDEX, '"Bugcurve"', '"Other"', "dropped the Bugcurve module"),
        (install.SETTINGS, '[\n    "', '["/old', "another Python: /old"),
        (install.SETTINGS, "{", "", "damaged"),
        (install.MODULE, "SRGM_FIT", "SRGM_OLD", "another build"),
        (install.BRIDGE, "import json", "import json ", "another build"),
        ("user/registrymodifications.xcu", "</oor:items>", MACROS_OFF, "macros are turned off"),
    ],
)
def test_doctor_finds_each_fault(profile, place, old, new, finding):
    replace_in(profile / place, old, new)
    result = run("doctor", profile)
    assert (result.code, finding in result.out) == (1, True), result.out
