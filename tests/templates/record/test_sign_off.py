"""A serious defect that leaves the count unfixed stays listed until it has a signed answer."""

from datetime import date

import pytest

from bugcurve.days import day_words, to_day
from bugcurve_workbooks import analyze_workbook, audit_workbook, calculate, update_workbook
from tests.addin.libreoffice.conftest import calc, first_profile, shared_calc  # noqa: F401
from tests.support import run_bugcurve
from tests.templates.record.weeks import CRITERIA, export_file

pytestmark = pytest.mark.slow

TODAY = day_words(to_day(date.today()))


@pytest.fixture(scope="module")
def third_week(tmp_path_factory):
    """S-902 has just been lowered and S-905 has gone, in a week that is Not ready anyway."""
    folder = tmp_path_factory.mktemp("weeks")
    book = analyze_workbook(export_file(2, folder), folder / "t.xlsx", **CRITERIA | {"max_open": 50}).path
    return update_workbook(book, export_file(3, folder))


@pytest.fixture
def book(third_week, tmp_path):
    (path := tmp_path / "t.xlsx").write_bytes(third_week.calculation.content)
    return path


def test_they_are_shown_early_and_asked_about_weeks_later(third_week, book, tmp_path):
    assert (third_week["headline"], third_week["to_confirm"]) == ("Not ready", [])
    rows = third_week.calculation.values["out_answers"][:2]
    assert [row[2] for row in rows] == ["To sign off before release"] * 2
    assert rows[0][0].startswith(
        'S-902 (Card 2 is charged twice) was open and "Blocker" on 4 Sep 2026, and is now "Minor".'
    )
    assert third_week["audit"] == "PASS"

    update_workbook(book, export_file(6, tmp_path))
    points = update_workbook(book, export_file(7, tmp_path))["to_confirm"]
    assert {"S-902", "S-903", "S-904", "S-905"} == {point["defect"] for point in points} - {None}

    ids = {point["defect"]: point["id"] for point in points}
    answer = update_workbook(book, export_file(7, tmp_path), confirm=ids.values(), answered_by="Dana")
    assert answer["headline"] == "Ready to release"
    assert {row["answered"] for row in answer["sign_off"]} == {f"Dana, {TODAY}"}

    # One answer is changed by itself, and the others stay with their signatures.
    for name in ("S-902", "S-904"):
        answer = update_workbook(book, export_file(8, tmp_path), reject=[ids[name]], answered_by="Eli")
    assert (answer["open_serious"], answer["audit"]) == (2, "PASS")
    signed = {row["defect"]: (row["answer"], row["answered"].partition(",")[0]) for row in answer["sign_off"]}
    assert signed == {
        "S-902": ("no", "Eli"),
        "S-903": ("yes", "Dana"),
        "S-904": ("no", "Eli"),
        "S-905": ("yes", "Dana"),
    }
    assert audit_workbook(book)["findings"] == []


def test_an_accepted_defect_has_who_when_and_why(book, tmp_path):
    flags = ("--accept", "S-903", "--answered-by", "Dana", "--why", "=Rare")
    printed = " ".join(run_bugcurve("update", book, export_file(3, tmp_path), *flags).out.split())
    assert calculate(book)["in_accepted"][0] == ["S-903", "Dana", to_day(date.today()), "=Rare"]
    assert "2 defects may need signing off before release: S-902, S-905." in printed


def test_in_calc_one_cell_answers_and_the_menu_accepts_from_a_row(book, calc):  # noqa: F811
    calc.open(str(book))
    calc.write("in_answered_by", [["Dana"]])
    ((yes, no),) = calc.read("Confirm.E7:F7")
    assert (yes.partition(" [")[0], no.partition(" [")[0]) == (
        "Yes (Dana, 11 Sep 2026 or later)",
        "No, count it as serious (Dana, 11 Sep 2026 or later)",
    )
    calc.write("in_confirmations", [[no]])
    assert (calc.read("out_open_serious"), calc.read("Confirm.C7")) == ([[4]], [["Answered no"]])

    assert "Select the defect's row" in calc.choose_from_menu("Bugcurve", "Accept this defect")
    calc.select("Open defects.C16")
    name = calc.read("out_open_defects")[0][0]
    assert calc.choose_from_menu("Bugcurve", "Accept this defect").startswith(
        f"{name} is entered as accepted"
    )
    assert (calc.read("out_accepted"), calc.read("out_audit")) == ([[1]], [["PASS"]])
