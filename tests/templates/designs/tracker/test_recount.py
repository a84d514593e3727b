"""The Audit sheet counts a list again from the rules alone, so a fault in the reader makes it fail."""

from datetime import date

import numpy as np
import pytest

from bugcurve.defects import UNDATED
from bugcurve.reading.lists import building, filters
from bugcurve.reports.tracker import pasted as sheet_reader
from bugcurve_workbooks.audit import audit
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.named_inputs import write_inputs
from bugcurve_workbooks.xlsx.book import read_book
from tests.compatibility.freeze import FIXTURES
from tests.support import saved_by_libreoffice
from tests.templates.designs.tracker.exports import HEADINGS, export, pasted, without
from tests.templates.designs.workbooks import audit_results, named, opened, tracker

pytestmark = pytest.mark.slow

# 100 defects: 7 open minor ones, then 45 open blockers, and 48 that are closed.
BLOCKED = export(7, 45)
FIRST_BLOCKER = 7


def failed(values):
    return {label.partition(",")[0] for label, result in audit_results(values).items() if result == "FAIL"}


def taken_as_closed(rows):
    def closings(*arguments, real=building.closings):
        closed, states = real(*arguments)
        closed[FIRST_BLOCKER : FIRST_BLOCKER + rows] = UNDATED
        return closed, states

    return building, "closings", closings


def taken_as_mild(rows):
    def severities(*arguments, real=building.severities):
        ranks, serious = real(*arguments)
        serious[FIRST_BLOCKER : FIRST_BLOCKER + rows] = False
        return ranks, serious

    return building, "severities", severities


def left_out(rows):
    def dropped_rows(*arguments, real=building.dropped_rows):
        marked = np.isin(np.arange(100), range(FIRST_BLOCKER, FIRST_BLOCKER + rows))
        return [*real(*arguments), filters.Dropped("duplicates", marked)]

    return building, "dropped_rows", dropped_rows


def lost(rows):
    def without_other_rows(*arguments, real=building.without_other_rows):
        return real(*arguments).only([at for at in range(100) if not 0 <= at - FIRST_BLOCKER < rows])

    return building, "without_other_rows", without_other_rows


@pytest.fixture
def fault(monkeypatch):
    monkeypatch.setattr(sheet_reader, "_READINGS", {})
    return lambda patch: monkeypatch.setattr(*patch)


@pytest.mark.parametrize(
    ("make", "rows", "checks"),
    [
        (taken_as_closed, 3, {"Defects open", "Defects closed", "Serious defects open"}),
        (taken_as_closed, 45, {"Defects open", "Defects closed", "Serious defects open"}),
        (taken_as_mild, 1, {"Serious defects open"}),
        (left_out, 1, {"Rows left out", "Defects found", "Defects open", "Serious defects open"}),
        (lost, 1, {"Rows left out", "Defects found", "Defects open", "Serious defects open"}),
    ],
)
def test_a_fault_in_the_reader_fails_the_audit_sheet(fault, make, rows, checks):
    fault(make(rows))
    result = tracker(pasted(BLOCKED))
    assert (failed(result.values), result.values["out_audit"]) == (checks, "FAIL")
    assert result.values["out_recount"] == "100 rows recounted, 0 taken from Bugcurve."


@pytest.mark.parametrize("version", [2, 3])
def test_it_fails_an_older_trackers_sheet_too(fault, version):
    book = read_book((FIXTURES / f"format_{version}" / "export_met.xlsx").read_bytes(), "old")
    honest = write_inputs(book, {"in_defects": BLOCKED})
    assert audit_results(honest.values)["Serious defects open, counted again"] == "PASS"
    sheet_reader._READINGS.clear()
    fault(taken_as_closed(3))
    assert "Serious defects open" in failed(recalculate(honest.content, everything=True).values)


def with_column(rows, heading, cell):
    return [(*rows[0], heading), *((*row, cell(number)) for number, row in enumerate(rows[1:]))]


def changed(rows, number, **cells):
    row = [
        cells.get(heading.replace(" ", "_"), cell)
        for heading, cell in zip(rows[0], rows[number], strict=True)
    ]
    return [*rows[:number], row, *rows[number + 1 :]]


PLAIN = export(7, 2)
VERSIONS = with_column(
    PLAIN, "Affects Version/s", lambda number: ("4.0", "4.1", None, "4.0, 4.1")[number % 4]
)
LABELLED = with_column(without(PLAIN, "Priority"), "Labels", lambda n: f"bug, P{1 + n % 3}, area-{n % 7}")
STORY = ("P-101", "Story", "Blocker", "Open", None, "2026-08-20", None, "Search")
REOPENED = ("P-8", "Bug", "Blocker", "Done", "Fixed", "2026-08-20", "2026-08-21", "Search")
# Each list, its inputs, and how many rows need a rule that no formula can follow.
HONEST = {
    "a filter": (PLAIN, {"in_filters": [("Component", "is", "Billing")]}, 0),
    "a release, and rows with none": (VERSIONS, {"in_release": "4.0"}, 0),
    "no rows without a version": (VERSIONS, {"in_release": "4.0", "in_unversioned": "none"}, 0),
    "severities among labels": (LABELLED, {}, 0),
    "closing dates alone": (changed(without(PLAIN, "Status", "Resolution"), 1, Resolved="Pending"), {}, 0),
    "accepted defects": (PLAIN, {"in_accepted": [("p-8",), ("#P-1",)]}, 0),
    "stray spaces": (changed(changed(PLAIN, 8, Status="Open\xa0"), 9, Priority=" Blocker\n"), {}, 0),
    "a value like a pattern": (changed([*PLAIN, STORY], 9, Status="Open?"), {}, 1),
    "a repeated ID": ([*PLAIN, REOPENED], {}, 2),
    "repeated headings and a total": ([*PLAIN[:50], HEADINGS, *PLAIN[50:], ("Total", 100)], {}, 2),
    "a closing date and no state": (changed(PLAIN, 40, Status=None), {}, 1),
    "an accepted defect apart": (changed(PLAIN, 9, Status="Open?"), {"in_accepted": [("P-9",)]}, 1),
    "an earlier last day": (PLAIN, {"in_log_date": date(2026, 9, 27)}, 2),
}


def test_honest_lists_pass_here_and_in_libreoffice():
    books = {name: tracker(pasted(rows, **cells)) for name, (rows, cells, _) in HONEST.items()}
    for name, result in books.items():
        checks = audit_results(result.values)
        assert (failed(result.values), checks["Serious defects open, counted again"]) == (set(), "PASS"), name
        assert f", {HONEST[name][2]} taken from Bugcurve." in result.values["out_recount"], name
    saved = saved_by_libreoffice(result.content for result in books.values())
    for (name, result), content in zip(books.items(), saved, strict=True):
        book = opened(content, values=True)
        found = [named(book, cell) for cell in ("out_live", "out_audit", "out_recount")]
        assert found == [0, "PASS", result.values["out_recount"]], name


def test_a_serious_row_that_is_taken_from_bugcurve_and_not_open_is_named():
    result = tracker(pasted([*PLAIN, REOPENED]))
    words = "99 rows recounted, 2 taken from Bugcurve. Of those, serious and not counted as open: P-8."
    assert result.values["out_recount"] == words
    notices = [remark.message for remark in audit(result.content).notices]
    assert words in notices
    assert "Row 9 of Defects (P-8) counts as closed, and is serious. Another row has the same ID." in notices


def test_counts_that_were_not_rechecked_are_said_to_be_so():
    result = tracker(pasted([*PLAIN, *PLAIN[1:]]))
    words = "The counts were not rechecked, because 200 rows need rules that no formula can follow"
    (badge,) = (row[0] for row in result.values["Dashboard!A1:B80"] if "built-in" in str(row[0]))
    assert badge.startswith("Calculation only partly rechecked")
    assert words in badge
    assert words in "".join(audit(result.content).as_text().splitlines()[-3:])
