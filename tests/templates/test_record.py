"""What a tracker keeps from week to week: answers, accepted defects and decisions."""

import csv
import io
import sys
from datetime import date

import pytest

from bugcurve_addin.cli import asking
from bugcurve_workbooks import (
    analyze_workbook,
    audit_workbook,
    calculate,
    start_next_release,
    update_workbook,
)
from bugcurve_workbooks.headless import recalculate
from tests.support import ROOT, run_bugcurve, saved_by_libreoffice
from tests.templates.designs.workbooks import named, opened, typed_in
from tests.udfs.review.test_meeting import LATEST, THREE
from tests.udfs.review.test_ready_is_earned import CALM, CRITERIA, READY, UNFIXED, calm_with, ids

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(rows):
    with open("export.csv", "w", newline="", encoding="utf-8") as file:  # noqa: PTH123
        csv.writer(file).writerows(rows)
    return "export.csv"


def type_in(path, **values):
    path.write_bytes(recalculate(typed_in(path.read_bytes(), **values)).content)
    return calculate(path)


def first_page(values):
    return " ".join(str(cell) for row in values["Dashboard!A1:L40"] for cell in row if cell)


def test_an_answer_from_the_drop_down_stays_on_record_until_its_defects_change():
    rows = calm_with(**UNFIXED)
    book = analyze_workbook(saved(rows), **CRITERIA).path
    assert "PAY-999" in first_page(calculate(book))
    values = type_in(book, in_confirmations=[[calculate(book)["Confirm!E7"]]])
    assert (values["out_headline"], values["out_audit"]) == ("Ready to release", "PASS")
    assert "Confirmed (no name given, 18 Dec 2026 or later) that" in first_page(values)
    report = audit_workbook(book)
    assert report["clean"] and "PAY-999" in report.as_text()
    assert update_workbook(book, saved(rows))["readiness"] == "ready"
    again = update_workbook(book, saved([*rows, calm_with(key="PAY-998", **UNFIXED)[-1]]))
    assert (len(ids(again)), again["audit"]) == (1, "PASS")


def test_a_forged_ready_fails_the_audit_sheet():
    book = analyze_workbook(saved(calm_with(**UNFIXED)), **CRITERIA).path
    assert type_in(book, out_headline="Ready to release")["out_audit"] == "FAIL"


@pytest.mark.parametrize(
    ("reply", "headline"), [("1", "Ready to"), ("2", "Not ready"), ("3", "Confirm before")]
)
def test_a_terminal_asks_the_point(reply, headline, monkeypatch):
    monkeypatch.setattr(asking, "has_terminal", lambda: True)
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"{reply}\n"))
    run = run_bugcurve("analyze", saved(calm_with(**UNFIXED)), "--max-open", 10)
    assert "PAY-999" in run.err and f"\n{headline}" in run.out


def test_a_format_2_tracker_is_held_too_and_upgrade_lets_it_confirm(tmp_path):
    book = tmp_path / "old.xlsx"
    book.write_bytes((ROOT / "tests" / "compatibility" / "format_2" / "export_met.xlsx").read_bytes())
    held = update_workbook(book, saved(calm_with(**UNFIXED)), clear=["where"], **CRITERIA)
    assert held["headline"] == "Confirm before release" and "Upgrade" in held["verdict"]
    assert audit_workbook(book)["clean"]
    assert run_bugcurve("upgrade", book, "-o", "new.xlsx").code == 0
    assert update_workbook("new.xlsx", "export.csv", confirm=ids(held))["readiness"] == "ready"


def test_accepted_defects_and_decisions_survive_an_update_but_not_the_next_release():
    book = analyze_workbook(READY / "three_releases.csv", **LATEST).path
    accepted = [[name, "Product owner", date(2026, 12, 1), "Rare"] for name in ("SHOP-216", "SHOP-235")]
    decisions = [[date(2026, 6, 8), "Hold", "QA", None], [date(2026, 6, 1), "Older", "QA", None]]
    type_in(book, in_accepted=accepted, in_decisions=decisions)
    answer = update_workbook(book, saved(THREE))
    assert (answer["headline"], answer["audit"]) == ("Ready to release, with 2 accepted defects", "PASS")
    page = first_page(calculate(book))
    assert all(words in page for words in ("release 4.10", "Product owner", "Hold (QA)", "are newer"))
    following = start_next_release(book, release="4.11")
    values = calculate(following.path)
    kept = [values[name] for name in ("in_target", "in_release", "in_decision", "out_headline")]
    assert kept == [8, "4.11", None, "Paste your defect export"]
    assert (values["in_accepted"][0][0], values["in_released"][0][0]) == (None, "4.10")
    assert audit_workbook(following.path)["clean"]


def test_without_the_add_in_a_reopened_defect_raises_the_banner():
    rows = calm_with(state="Resolved", resolution="Fixed", closed="2026-10-09")
    book = opened(analyze_workbook(saved(rows), closed="Resolved", **CRITERIA).path.read_bytes())
    book["Defects"].cell(len(CALM) + 1, 4, "Reopened")
    book.save(edited := io.BytesIO())
    (shown,) = saved_by_libreoffice([edited.getvalue()])
    assert named(opened(shown, values=True), "out_banner").startswith("OUT OF DATE")


def test_an_open_blocker_that_vanishes_from_the_export_is_asked_about():
    book = analyze_workbook(saved(calm_with()), **CRITERIA).path
    for _ in range(2):
        (point,) = update_workbook(book, saved(CALM))["to_confirm"]
        assert "PAY-999" in point["text"]
    assert update_workbook(book, saved(CALM), confirm=point["id"])["readiness"] == "ready"


def test_an_accepted_defect_that_becomes_serious_is_asked_about():
    book = analyze_workbook(saved(calm_with(rank="Minor")), accept="PAY-999", **CRITERIA).path
    assert ids(update_workbook(book, saved(calm_with()))) == ["accepted-pay-999"]
