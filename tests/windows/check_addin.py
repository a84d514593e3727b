"""The installed add-in's VBA, in pyopenvba's model of Excel, calling Python through the real DLL and COM.

check_bundle.py runs this with the bundle's own Python, under Wine.
"""

import io
import itertools
import os
import re
import sysconfig
import winreg
from contextlib import contextmanager
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Workbook
from pyopenvba.apps.excel._model import Workbooks
from pyopenvba.interpreter import VBAArray, VBACurrency, VBADate, VBARuntimeError

from bugcurve import __version__
from bugcurve.functions import FUNCTIONS
from bugcurve_addin import self_test
from tests.addin.excel.simulated_excel import ERROR_NUMBERS, MODULES, SimulatedExcel, error
from tests.windows.real_outside import RealOutside

PACKAGES = Path(sysconfig.get_path("purelib"))
LAUNCHES = itertools.count()

with ExcelFile(Path(os.environ["APPDATA"], "Microsoft/Excel/XLSTART/bugcurve.xlam")) as addin:
    INSTALLED = {
        name: re.sub(r"(?m)^Attribute .*\n", "", addin.get_module(name).replace("\r\n", "\n"))
        for name in MODULES
    }


@pytest.fixture
def excel():
    """These all reach one Python, as the workbooks of one Excel do."""
    return SimulatedExcel(INSTALLED, RealOutside())


def newly_started(pattern=r"\$\(CLSID\)", replacement=r"\g<0>"):
    """An Excel with a Python of its own, and perhaps a change in its settings."""
    settings, count = re.subn(pattern, replacement, INSTALLED["Settings"])
    assert count == 1
    settings = settings.replace(" -m ", f" -X launch={next(LAUNCHES)} -m ")
    return SimulatedExcel(INSTALLED | {"Settings": settings}, RealOutside())


def values_of(content):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True, read_only=True)


def named(content, name):
    book = values_of(content)
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")].value


def test_every_functions_example_gives_its_value(excel, tmp_path):
    assert excel.press("Open", "self-test") == ""
    (tmp_path / "self-test.xlsx").write_bytes(excel.added[0])
    excel.open_file(tmp_path / "self-test.xlsx")
    excel.application.vba_get("Calculate")
    rows = excel.sheet().rows()
    assert [row for row in rows[4:] if row[1] != "PASS"] == []
    assert {row[0] for row in rows} >= set(FUNCTIONS)
    assert rows[1][:2] == ["PASS", self_test.ALL_PASSED]


@pytest.mark.parametrize("code", ERROR_NUMBERS)
def test_an_error_cell_arrives_as_that_error(excel, code):
    log = VBAArray([(1, 2), (1, 2)], items=[1.0, 2.0, 5.0, error(code)])
    assert f"row 2: the cell holds the error {code}" in excel.run("LOG_SUMMARY", log)[1]


def test_text_currency_and_a_row_of_one_dimension_arrive_whole(excel):
    def row(*cells):
        return VBAArray([(1, len(cells))], items=list(cells))

    assert excel.run("SRGM_VALUE", row("сбой", "品質 😀"), "сбой") == "品質 😀"
    assert excel.run("SRGM_VALUE", row("b0", VBACurrency(1.25)), "b0") == 1.25


@pytest.mark.parametrize("day_zero", [date(1899, 12, 30), date(1904, 1, 1)])
def test_real_dates_and_serial_numbers_agree_in_both_calendars(excel, day_zero):
    excel.workbook.dates_from_1904 = day_zero.year == 1904
    days = [date(2024, 1, 1), date(2024, 1, 31), date(2024, 2, 1)]
    serials = [float((day - day_zero).days) for day in days]
    for cells in (serials, list(map(VBADate.from_datetime, days))):
        log = excel.run("LOG_FROM_DATES", VBAArray([(1, 3), (1, 1)], items=cells), "month")
        assert [row[1] for row in log[1:]] == [2, 1]


def test_explain_gives_pythons_reason(excel):
    excel.fill("A1", [[1, 5], [2, "много"]])
    excel.range("D1").vba_set("Formula", '=IFERROR(INDEX(LOG_SUMMARY(A1:B2),3,2),"")')
    excel.range("D1").vba_get("Select")
    assert '"много" is not a number' in excel.press("Explain")


def test_from_export_asks_and_makes_a_tracker_whose_audit_finds_no_change(excel, tmp_path):
    export = tmp_path / "=сбои & Müller.csv"
    days = ("02/03", "09/03", "04/03", "11/03", "01/04", "07/04", "03/05", "12/05", "06/06")
    export.write_text("ID,Reported\n" + "".join(f"{n},{day}/2026\n" for n, day in enumerate(days, 1)))
    excel.application.picked = str(export)
    # Each dialog gets its first choice.
    said = excel.press("FromExport", replies=["1"] * 9)
    assert ("1.  " in said, len(excel.added)) == (True, 1), said
    (tracker,) = excel.added
    assert (named(tracker, "out_failures"), named(tracker, "in_project")) == (len(days), export.stem)

    (tmp_path / "трекер.xlsx").write_bytes(tracker)
    excel.workbook.path, excel.workbook.name, excel.workbook.saved = str(tmp_path), "трекер.xlsx", True
    assert excel.press("Audit") == ""
    report = values_of(excel.added[1]).worksheets[0]
    assert re.match("Clean|Not clean", report["A2"].value)
    assert not any(str(row[0]).startswith(("Stale", "Changed")) for row in report.values)


def test_update_and_upgrade_reach_python(excel, tmp_path, monkeypatch):
    fixtures = Path(__file__).parents[1] / "compatibility"
    tracker, export = tmp_path / "трекер.xlsx", tmp_path / "сбои.csv"
    tracker.write_bytes((fixtures / "format_2" / "tracker.xlsx").read_bytes())
    export.write_text("hour,failures\n1,9\n2,6\n3,4\n")
    book, excel.application.picked = excel.workbook, str(export)
    book.path, book.name, book.content, book.saves = str(tmp_path), tracker.name, tracker, 0
    excel.fill("A1", [["tracker"]])
    book.vba_get("Names").vba_get("Add", ["out_template", "=Sheet1!$A$1"])
    # The model cannot close and open files.
    monkeypatch.setattr(Workbook._vba_members["close"], "getter", lambda *_: None)
    monkeypatch.setattr(Workbooks._vba_members["open"], "getter", lambda *_: None)
    assert "19 (was 104)" in excel.press("Update", replies=["1"])
    assert named(tracker.read_bytes(), "out_failures") == 19

    book.content = fixtures / "format_1" / "plan.xlsx"
    assert "still in трекер.xlsx" in excel.press("Upgrade")
    assert named(excel.added[0], "out_format_version") == 4


def test_check_setup_finds_nothing_and_then_a_real_registry_setting(excel):
    assert excel.press("Check") == f"Bugcurve {__version__} is running, and no problem was found."
    path = r"Software\Microsoft\Office\16.0\Excel\Security"
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, path) as key:
        winreg.SetValueEx(key, "RequireAddinSig", 0, winreg.REG_DWORD, 1)
        said = excel.press("Check")
        winreg.DeleteValue(key, "RequireAddinSig")
    assert "requires signed add-ins" in said


def test_python_is_started_again_after_it_was_ended(excel):
    assert excel.run("BUGCURVE_VERSION") == __version__
    with pytest.raises(VBARuntimeError):
        excel.outside.server.invoke("Exec", "import os; os._exit(1)")
    assert "is running" in excel.press("Reconnect")
    assert excel.run("BUGCURVE_VERSION") == __version__


@contextmanager
def users_setting(name, value):
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        before, kind = winreg.QueryValueEx(key, name)
        winreg.SetValueEx(key, name, 0, winreg.REG_SZ, value)
        yield
        winreg.SetValueEx(key, name, 0, kind, before)


def test_python_starts_with_a_temporary_folder_outside_the_code_page(monkeypatch):
    folder = Path(r"C:\Иван\Temp")
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("TEMP", "TMP"):
        monkeypatch.setenv(name, str(folder))
    assert newly_started().run("BUGCURVE_VERSION") == __version__
    with users_setting("TEMP", str(folder)), users_setting("TMP", str(folder)):
        scratch = newly_started().run("AskPython", "scratch_path", VBAArray([(0, 0)], items=["a.xlsx"]))
    assert Path(scratch).is_relative_to(folder)


@contextmanager
def missing(path):
    away = path.rename(path.with_suffix(".away"))
    try:
        yield
    finally:
        away.rename(path)


@pytest.mark.parametrize(
    ("module", "when"), [("xlwings._xlwindows", "did not start"), ("bugcurve.worksheet.kinds", "met a fault")]
)
def test_check_setup_gives_pythons_own_error(module, when):
    with missing(PACKAGES / f"{module.replace('.', '/')}.py"):
        said = newly_started().press("Check")
    assert when in said
    assert f"No module named '{module}'" in said


def test_check_setup_gives_the_dlls_reason(tmp_path):
    (tmp_path / "blocked.exe").write_text("Not a program")
    excel = newly_started(r"Interpreter = .*", lambda _: f'Interpreter = "{tmp_path / "blocked.exe"}"')
    assert re.search(
        r"Could not create Python process\. Error message: \w.*\n\n.*Ask IT", excel.press("Check")
    )


def test_a_python_that_excel_cannot_reach_gives_up_before_the_dll_does():
    excel = newly_started(replacement="{12345678-1234-1234-1234-123456789012}")
    assert "did not let Excel connect" in excel.press("Check")
