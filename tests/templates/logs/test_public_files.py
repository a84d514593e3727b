"""The faults that public exports showed, each with its right reading."""

import csv
import json

import pytest

from bugcurve import review_release
from bugcurve_workbooks import analyze_workbook
from tests.templates.logs.support import INPUTS, read, refusal

READER = INPUTS / "reader"
CASES = list(csv.DictReader((READER / "cases.csv").read_text("utf-8").splitlines()))


def open_ids(reading):
    return reading.defects.names(reading.defects.open_on(reading.defects.last_day))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_each_case(case):
    content = (READER / case["file"]).read_bytes()
    if not case["defects"]:
        assert case["mentions"] in refusal(content)
        return
    reading = read(content)
    assert len(reading.defects) == int(case["defects"])
    assert sorted(int(name.removeprefix("FER-")) for name in open_ids(reading)) == [4, 8, 11, 12]


def test_korean_in_its_windows_code_page():
    assert len(open_ids(read((READER / "korean.csv").read_text("utf-8-sig").encode("cp949")))) == 4


def test_a_person_with_no_name_is_shown_by_login():
    assert "made-up-dev-a" in read((READER / "gh_empty_names.json").read_bytes()).defects.owners


def test_one_row_out_of_order_is_not_a_longer_export():
    rows = list(csv.reader((READER / "unsorted.csv").read_text("utf-8").splitlines()))
    assert not review_release([[cell or None for cell in row] for row in rows])["warning"]


@pytest.mark.parametrize(
    ("headings", "first", "second", "names"),
    [
        ("id,number", "2900417,7", "2900533,8", ["7", "8"]),
        ("id,number", "2900417,7", "2900533,7", ["2900417", "2900533"]),
        ("id,key", "10001,AB-1", "10002,AB-2", ["AB-1", "AB-2"]),
        ("ID,Number", "BUG-17,1", "BUG-18,2", ["BUG-17", "BUG-18"]),
        ("number,problem_id", "INC001,PRB001", "INC002,PRB001", ["INC001", "INC002"]),
    ],
)
def test_a_defect_has_the_id_that_people_know_it_by(headings, first, second, names):
    text = f"{headings},title,state,created / {first},Slow,open,2026-03-02 / {second},Blank,open,2026-03-20"
    assert open_ids(read(text)) == names


def test_a_log_of_events_keeps_its_defects_ids():
    text = "ID,Bug ID,Title,Status,Date / E-1,B-1,Slow,Open,2026-03-02 / E-2,B-1,Slow,Reopened,2026-03-20"
    assert open_ids(read(text)) == ["B-1"]


def test_a_column_of_retests_does_not_make_test_runs():
    rows = "1,Closed,2026-03-02,Passed / 2,Open,2026-03-20,Failed"
    assert open_ids(read(f"ID,Status,Created,Retest / {rows}")) == ["2"]
    assert "test runs" in refusal(f"ID,Status,Created,Result / {rows}")


def issues(kind):
    labels = ["bug", "bug", "enhancement", "question", "enhancement"]
    rows = [
        {"number": n + 1, "state": "OPEN", "createdAt": f"2026-03-{n + 13}", "labels": [{"name": label}]}
        for n, label in enumerate(labels)
    ]
    return json.dumps([*rows[:-1], rows[-1] | {"issueType": {"name": kind}}]).encode()


@pytest.mark.parametrize(("kind", "names"), [("Bug", ["1", "2", "5"]), ("Task", ["1", "2"])])
def test_labels_still_sort_the_rows_that_have_no_type(kind, names):
    assert open_ids(read(issues(kind))) == names


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["Bug", "Task"])
def test_the_audit_sheet_follows_that(kind, tmp_path):
    (tmp_path / "issues.json").write_bytes(issues(kind))
    assert analyze_workbook(tmp_path / "issues.json", tmp_path / "book.xlsx", max_open=5)["audit"] == "PASS"
