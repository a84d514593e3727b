"""A release lived through week by week: by update, and by pasting in Calc."""

import json
from datetime import date

import pytest

from bugcurve.reports.tracker.record_tables import history_columns
from bugcurve_workbooks import (
    analyze_workbook,
    audit_workbook,
    calculate,
    start_next_release,
    update_workbook,
)
from tests.addin.libreoffice.conftest import calc, first_profile, shared_calc  # noqa: F401
from tests.support import run_bugcurve
from tests.templates.designs.workbooks import format_faults
from tests.templates.record.weeks import CHANGES, CRITERIA, counted, export_file, export_of, friday

pytestmark = pytest.mark.slow

# Last month's export goes in by mistake before the sixth, and the limit is raised with the seventh.
STEPS = (2, 3, 4, 5, 1, 6, 7, 8)
RAISED_IN = 7


@pytest.fixture(scope="module")
def lived(tmp_path_factory):
    """The tracker after eight weeks of updates, and each step's answer and file."""
    folder = tmp_path_factory.mktemp("weeks")
    book = folder / "release.xlsx"
    answers = {0: analyze_workbook(export_file(1, folder), book, **CRITERIA)}
    for week in STEPS:
        answers[week] = update_workbook(
            book, export_file(week, folder), **({"max_open": 50} if week == RAISED_IN else {})
        )
    return book, answers


def test_the_record_tells_the_story(lived, tmp_path):
    book, answers = lived
    for week, changes in CHANGES.items():
        assert {each["id"]: each["change"] for each in answers[week]["serious_changes"]} == changes, week
    assert "older than the tracker's data" in answers[1]["warning"]

    weeks = (1, *STEPS[:-1])
    history = [(row["data_date"], row["open"], row["export"]) for row in answers[8]["history"]]
    assert history == [(str(friday(week)), counted(week), f"week-{week}.csv") for week in weeks]

    limit = {"name": "All open defects", "was": 3, "now": 50, "loosened": True}
    assert (answers[RAISED_IN]["criteria_changes"], answers[8]["criteria_changes"]) == ([limit], [])
    assert answers[8]["loosened"] == [limit | {"data_date": str(friday(RAISED_IN))}]

    # The deadline is the seventh Friday, so by the eighth every forecast has been judged.
    forecasts = answers[8]["forecasts"][:6]
    assert [each["data_date"] for each in forecasts] == [str(friday(week)) for week in range(1, 7)]
    assert {each["actual"] for each in forecasts} == {counted(8, CRITERIA["deadline"])}
    closed = sum(row[3] == "Closed" for row in export_of(8))
    assert answers[8]["reopened_share"] == pytest.approx(1 / closed)
    assert answers[8]["time_to_close"][-1] == {"severity": "Minor", "closed": closed - 4, "days": 9}
    assert (audit_workbook(book)["findings"], format_faults(book)) == ([], [])


def test_a_ready_page_says_what_was_loosened_and_an_update_twice_adds_nothing(lived, tmp_path):
    (book := tmp_path / "release.xlsx").write_bytes(lived[0].read_bytes())
    points = [point["id"] for point in lived[1][8]["to_confirm"]]
    run = run_bugcurve(
        "update", book, export_file(8, tmp_path), *(w for p in points for w in ("--confirm", p))
    )
    values = calculate(book)
    said = 'Loosened during this release: "All open defects" went from at most 3 to at most 50 (9 Oct 2026).'
    assert (values["out_headline"], values["out_loosened"]) == ("Ready to release", said)
    assert said in " ".join(run.out.split())
    assert values["in_history_seal"].startswith("8 reviews")


def test_a_decision_keeps_its_figures_and_the_next_release_one_row(lived, tmp_path):
    (book := tmp_path / "release.xlsx").write_bytes(lived[0].read_bytes())
    for _ in range(2):
        run = run_bugcurve("decide", book, "=Ship it", "--by", "Dana", "--on", "2026-10-19", "--json")
    *earlier, last = json.loads(run.out)["history"]
    assert (len(earlier), last["decision"], last["decided_by"], last["open"]) == (
        8,
        "=Ship it",
        "Dana",
        counted(8),
    )
    assert calculate(book)["in_decisions"][0][:3] == [
        (date(2026, 10, 19) - date(1899, 12, 30)).days,
        "=Ship it",
        "Dana",
    ]

    following = start_next_release(book, name="4.1").path
    answer = update_workbook(following, export_file(8, tmp_path))
    (row,) = answer["history"]
    assert (row["finished_release"], row["release"], row["decision"], answer["release"]) == (
        True,
        "4.0",
        "=Ship it",
        "4.1",
    )
    assert (answer["serious_changes"], answer["criteria_changes"], audit_workbook(following)["findings"]) == (
        [],
        [],
        [],
    )


def test_pasting_in_calc_leaves_the_same_record(lived, calc, tmp_path):  # noqa: F811
    (book := tmp_path / "release.xlsx").write_bytes(lived[1][0].calculation.content)
    calc.open(str(book))
    for week in STEPS:
        if week == 4:
            calc.save(str(book))
            calc.open()
            update_workbook(book, export_file(week, tmp_path))
            calc.open(str(book))
            continue
        assert calc.choose_from_menu("Bugcurve", "Record this review").startswith(
            "The review is now on History"
        )
        calc.clear("Defects")
        calc.write("in_defects", [[cell or "" for cell in row] for row in export_of(week)])
        if week == RAISED_IN:
            calc.write("in_max_open", [[50]])
        if week == 1:
            assert "older than the tracker's data" in calc.read("out_warning")[0][0]
        assert calc.read("out_pasted_over") == [[""]]
    calc.save(str(book))
    ours, theirs = calculate(book), calculate(lived[0])
    # A paste has no file's name, and so another code.
    same = [
        at
        for at, column in enumerate(history_columns(4))
        if column.key not in ("export", "export_hash", "code")
    ]
    assert [[row[at] for at in same] for row in ours["in_history"]] == [
        [row[at] for at in same] for row in theirs["in_history"]
    ]
    assert ours["in_serious_history"] == theirs["in_serious_history"]
    assert audit_workbook(book)["findings"] == []

    calc.write(
        "in_defects", [["S-999", "Late", "Minor", "Open", "", "2026-10-23", "", "4.0"]], len(export_of(8))
    )
    assert "replaced before it was recorded" in calc.read("out_pasted_over")[0][0]
    calc.save(str(book))
    assert calc.read("out_pasted_over") == [[""]]
