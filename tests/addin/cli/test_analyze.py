import json
import shutil
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from bugcurve.functions.examples import TWELVE_HOUR_COUNTS
from tests.support import SHARED_LOG_NAMES, run_bugcurve, shared_log, shared_log_path
from tests.templates.designs.tracker.exports import as_csv, export
from tests.templates.designs.workbooks import format_faults, named, opened

pytestmark = pytest.mark.slow

ROWS = [("CPU Hours", "Failures"), *enumerate(TWELVE_HOUR_COUNTS, 1)]


@pytest.fixture(autouse=True)
def hours(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "hours.csv"
    path.write_text("".join(f"{time},{count}\n" for time, count in ROWS))
    return path


def answer_of(*arguments):
    run = run_bugcurve("analyze", *arguments, "--json")
    assert run.code == 0, run.err
    return json.loads(run.out)


def test_it_says_what_was_read_gives_the_answer_and_writes_the_tracker(hours):
    run = run_bugcurve("analyze", hours, "--target", 1)
    book = opened(hours.with_name("hours-tracker.xlsx").read_bytes(), values=True)
    printed = " ".join(run.out.split())
    assert run.code == 0
    assert (
        printed.index("SHA-256") < printed.index(named(book, "out_verdict")) < printed.index("Exit criterion")
    )
    assert named(book, "out_b0") == pytest.approx(114.2010, abs=1e-4)
    assert named(book, "in_unit") == "CPU hour"
    assert "SHA-256" in [cell.value for cell in book["Reading"]["A"]]


def test_a_quiet_end_is_remarked_on_once(hours):
    hours.write_text(hours.read_text() + "".join(f"{hour},0\n" for hour in range(13, 18)))
    answer = answer_of(hours)
    assert "count as tested" in answer["read_warnings"][0]
    assert answer["caution"].count("count as tested") == 1


def test_without_a_target_it_gives_the_state_and_what_targets_would_take(hours):
    run = run_bugcurve("analyze", hours)
    assert all(words in run.out for words in ("--target", "Find rate", "What a target would take"))


def test_json_from_a_workbook_log_with_a_calendar(tmp_path):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save("log.xlsx")
    calendar = ["--pace", 7, "--as-of", "2027-01-01", "--deadline", "2027-02-01"]
    answer = answer_of("log.xlsx", "--target", 2, "--model", "Musa-Okumoto", *calendar)
    assert (answer["model"], answer["decision"], answer["failures"]) == ("logarithmic", "keep_testing", 104)
    assert answer["stop_time"] == pytest.approx(42.2405 / 2 - 1 / 0.89411, abs=1e-3)
    days = (date.fromisoformat(answer["likely_date"]) - date(2027, 1, 1)).days
    assert 0 <= days - answer["further_testing"] < 1
    assert 0 < answer["deadline_odds"] < 1
    assert answer["b2"] is None


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["--target", "0"], "--target"),
        (["--target", "nan"], "--target"),
        (["--confidence", "90"], "0.9 for 90%"),
        (["--model", "bathtub"], "logarithmic"),
        (["--method", "guess"], "least_squares"),
        (["--model", "weibull", "--method", "log_linear"], "Use mle"),
        (["--unit", "week"], "converts nothing"),
        (["--deadline", "2027-01-01"], "--pace"),
        (["--pace", "5", "--as-of", "2027-01-02", "--deadline", "2027-01-01"], "before the end"),
        (["-o", "hours.csv", "--force"], "the log itself"),
        (["-o", "report.pdf"], ".xlsx"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(hours, arguments, reason):
    before = hours.read_bytes()
    run = run_bugcurve("analyze", hours, *arguments)
    assert (run.code, run.out) == (2, "")
    assert reason in run.err
    assert [path.read_bytes() for path in hours.parent.iterdir()] == [before]


@pytest.mark.parametrize("command", [["analyze", "hours.csv"], ["demo"], ["new", "tracker", "--empty"]])
def test_an_existing_file_is_replaced_only_with_force(hours, command):
    mine = hours.with_name("mine.xlsx")
    shutil.copy(hours, mine)
    assert run_bugcurve(*command, "-o", mine).code == 2
    assert mine.read_bytes() == hours.read_bytes()
    assert run_bugcurve(*command, "-o", mine, "--force").code == 0
    assert named(opened(mine.read_bytes(), values=True), "out_template") == "tracker"


def test_a_target_on_a_period_that_nobody_chose_gets_a_caution():
    jira = Path(__file__).with_name("example-jira.csv")
    assert "target is per week" in answer_of(jira, "--target", 1)["caution"]
    assert "--period" not in answer_of(jira, "--target", 1, "--period", "week", "--force")["caution"]


def test_an_export_goes_on_defects_with_the_columns_that_are_used(tmp_path):
    rows = [(*row, "Assignee" if number == 0 else "Sam") for number, row in enumerate(export(7, 2))]
    (tmp_path / "jira.csv").write_text(as_csv(rows))
    answer = answer_of("jira.csv", "--max-open", 3, "--serious", "Minor", "--by", "Priority")
    assert [answer[key] for key in ("readiness", "closed", "open", "open_serious")] == ["not_ready", 91, 9, 7]
    assert [(row["target"], row["met"]) for row in answer["criteria"]] == [
        (0, False),
        (3, False),
        *[(None, None)] * 4,
    ]
    assert [(row["name"], row["open"]) for row in answer["groups"]] == [("Minor", 7), ("Blocker", 2)]
    sheet = opened((tmp_path / "jira-tracker.xlsx").read_bytes())["Defects"]
    assert list(sheet.values)[:2] == [(*row[:7], row[8]) for row in rows[:2]]


def test_a_list_too_long_for_the_sheet_is_counted_per_period(tmp_path, monkeypatch):
    monkeypatch.setattr("bugcurve_workbooks.filling.DEFECT_ROWS", 50)
    (tmp_path / "jira.csv").write_text(as_csv(export()))
    answer = answer_of("jira.csv", "--target", 30, "--period", "week", "--max-open", 10)
    assert [answer[key] for key in ("readiness", "failures", "open", "audit")] == [
        "not_ready",
        100,
        7,
        "PASS",
    ]
    assert "has 100 rows, and a tracker has room for 50" in answer["caution"]


def test_a_long_first_period_that_the_reader_accepts_is_analysed(tmp_path):
    (tmp_path / "late.csv").write_text("period end,failures\n40,90\n45,6\n50,4\n55,2\n60,3\n")
    answer = answer_of("late.csv", "--target", 0.1, "--unit", "hours")
    assert (answer["end_time"], answer["status"], answer["audit"]) == (60, "ok", "PASS")
    assert "from 0 to 40" in answer["caution"]


def test_a_log_too_long_for_a_workbook_is_regrouped_and_says_so(tmp_path):
    rows = "".join(f"{period},{int(period % (2 + period // 1000) == 0)}\n" for period in range(1, 12_001))
    (tmp_path / "long.csv").write_text("period end,failures\n" + rows)
    answer = answer_of("long.csv")
    assert (answer["end_time"], answer["failures"]) == (12_000, rows.count(",1\n"))
    assert "12,000 rows" in named(opened((tmp_path / "long-tracker.xlsx").read_bytes()), "in_caution")


@pytest.mark.parametrize("name", SHARED_LOG_NAMES)
def test_every_real_log_gets_a_sound_workbook_and_an_answer_or_a_reason(name, tmp_path):
    _, *rows = shared_log(name)
    failures, end = sum(count for _, count in rows), rows[-1][0]
    answer = answer_of(shared_log_path(name), "--target", failures / end / 5, "-o", "book.xlsx")
    assert (answer["failures"], answer["end_time"], answer["audit"]) == (failures, end, "PASS")
    assert answer["headline"] in (
        "Ready to release",
        "Not ready",
        "Too early to tell",
        "Confirm before release",
    )
    assert answer["likely"] is None or answer["likely"] >= end
    assert (answer["stop_time"] is None) == (answer["status"] != "ok")
    if name in ("seamonkey_all", "ss2g", "tomcat5_catalina"):
        assert run_bugcurve("audit", "book.xlsx").code == 0
    if name == "sys1":
        assert answer["b0"] == pytest.approx(141.933, abs=1e-3)
    if name == "sys1g":
        assert (answer["status"], answer["b0"]) == ("no_growth", None)
        assert answer["message"] in answer["model_note"]
    # Validating takes longer than calculating, so one log of each kind stands for the rest.
    if name in ("sys5", "sys1g"):
        assert format_faults(tmp_path / "book.xlsx") == []


def test_a_period_that_a_table_is_counted_in_already_is_no_fault(tmp_path):
    log = tmp_path / "weeks.csv"
    log.write_text("Week,Failures\n1,9\n2,6\n3,7\n", encoding="utf-8")
    assert run_bugcurve("read", log, "--period", "week").out == run_bugcurve("read", log).out != ""
    assert "--period is for a log of dates" in run_bugcurve("read", log, "--period", "day").err
