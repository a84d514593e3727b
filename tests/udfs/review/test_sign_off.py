"""The defects that stand out are asked about one by one, and an answer never covers another defect."""

import csv
import random
from datetime import date, timedelta

import pytest

from bugcurve import review_release
from bugcurve.options import Options
from bugcurve.reading.cells.scales import scale_of
from bugcurve.reading.cells.standing import state_of
from bugcurve.reading.pasted import read_pasted
from bugcurve.reports.tracker.option_cells import read_line
from bugcurve.reports.tracker.source import from_export
from bugcurve.review.verdict import Readiness, Review
from bugcurve_workbooks import analyze_workbook, update_workbook
from tests.templates.designs.tracker.exports import pasted
from tests.templates.designs.workbooks import review, tracker
from tests.templates.logs.support import INPUTS

SIGNOFF = INPUTS / "signoff"
CASES = list(csv.DictReader((SIGNOFF / "cases.csv").read_text("utf-8").splitlines()))
# Free text, and a value that only one defect has, are beyond the rules.
UNSEEN = ("a_label_reverted.csv", "a_comment_still_fails.csv", "b_no_go.csv")
CRITERIA = {"period": "week", "max_open": 10}


def table(name):
    lines = (SIGNOFF / name).read_text("utf-8-sig").splitlines()
    rows = csv.reader(lines, delimiter=";" if ";" in lines[0] else ",")
    return [[cell or None for cell in row] for row in rows]


def export(*more, **usual):
    """Return 60 closed defects, of which every fifth is a blocker, 3 open mild ones, and some more."""
    rows = []
    for number, changes in enumerate([{}] * 60 + [OPEN] * 3 + list(more)):
        found = date(2026, 3, 2) + timedelta(number % 60)
        row = {"Key": f"K-{number}", "Title": f"Fault {number}", "Created": str(found), "Status": "Closed"}
        row |= {"Severity": "Minor" if number % 5 else "Blocker", "Resolution": "Fixed"}
        row |= {"Closed": str(found + timedelta(1)), **usual}
        rows.append(row | (dict.fromkeys(usual) if changes is OPEN else {}) | changes)
    headings = list(dict.fromkeys(name for row in rows for name in row))
    return [headings, *([row.get(name) for name in headings] for row in rows)]


OPEN = {"Status": "Open", "Severity": "Minor", "Resolution": None, "Closed": None}
BLOCKER = {"Severity": "Blocker"}
UNFIXED = BLOCKER | {"Resolution": "Won't Fix"}


def evidence(rows, **given):
    options = Options.of(CRITERIA | given)
    return from_export(read_pasted(rows, options), rows, options, "the table").evidence


def asked(rows, **given):
    return [point.defect or point.id for point in evidence(rows, **given).review.points]


@pytest.mark.parametrize(
    "case", [c for c in CASES if ">" not in c["file"] and c["file"] not in UNSEEN], ids=lambda c: c["file"]
)
def test_each_case(case):
    rows, options = table(case["file"]), CRITERIA | read_line(case["options"])
    answer = review_release(rows, **options)
    points = answer["to_confirm"]
    assert (answer["readiness"] == "ready") == (case["outcome"] == "ready")
    if points:
        assert [case["mentions"] in point["text"] for point in points] == [True]
        assert review_release(rows, confirm=points[0]["id"], **options)["readiness"] == "ready"
        assert review_release(rows, reject=points[0]["id"], **options)["readiness"] == "not_ready"
    elif case["mentions"]:
        assert case["mentions"] in [each["id"] for each in answer["open_defects"]]


@pytest.mark.slow
@pytest.mark.parametrize("case", [c for c in CASES if ">" in c["file"]], ids=lambda c: c["file"])
def test_an_answer_for_a_reason_covers_only_the_defects_listed_then(case, tmp_path):
    first, second = (SIGNOFF / name for name in case["file"].split(" > "))
    book, options = tmp_path / "book.xlsx", CRITERIA | read_line(case["options"])
    reason = evidence(table(first.name)).sign_off[0].reason
    assert analyze_workbook(first, book, confirm=reason, **options)["readiness"] == "ready"
    texts = [point["text"] for point in update_workbook(book, second)["to_confirm"]]
    assert [text.split()[0] for text in texts] == case["mentions"].split()


@pytest.mark.parametrize("seed", range(10))
def test_the_rules_need_no_known_word(seed):
    heading, usual, odd = ("".join(random.Random(f"{seed}{n}").choices("bcdfgxz", k=7)) for n in range(3))
    assert asked(export(BLOCKER | {heading: odd}, **{heading: usual})) == ["K-63"]
    assert asked(export({heading: odd, "Severity": "Minor"}, **{heading: usual})) == []
    marked = [BLOCKER | {heading: odd}] * 3
    assert asked(export(*marked, OPEN | {heading: odd})) == ["K-66"]
    assert asked(export(*marked[1:], OPEN | {heading: odd})) == []


def test_a_person_does_not_make_a_defect_stand_out():
    assert asked(export(BLOCKER | {"Checked by": "Bo"}, **{"Checked by": "Al"})) == []


def test_a_defect_with_several_signs_is_one_point_that_fits_a_cell():
    rows = export(UNFIXED | {"Title": "long " * 99, "Sign-off": "Refused"}, **{"Sign-off": "Given"})
    (guess,) = evidence(rows).sign_off
    assert (guess.id, guess.reason, guess.if_rejected) == ("done-k-63", "closed-wont-fix", "count it as open")
    assert len(guess.fact) <= 250 and "Won't Fix" in guess.fact and "Refused" in guess.fact


def test_an_answer_lasts_until_that_defects_cells_change():
    (token,) = (guess.token for guess in evidence(export(UNFIXED)).sign_off)
    assert asked(export(UNFIXED, UNFIXED, OPEN), confirm=token) == ["K-64"]
    assert asked(export(UNFIXED | {"Title": "Reworded"}), confirm=token) == []
    assert asked(export(UNFIXED | {"Resolution": "Deferred"}), confirm=token) == ["K-63"]


def test_an_answer_to_one_defect_outranks_one_to_its_reason():
    rows = export(UNFIXED, UNFIXED)
    for options in (
        {"confirm": "closed-wont-fix", "reject": "done-k-64"},
        {"reject": "closed-wont-fix", "confirm": "done-k-63"},
    ):
        assert [guess.defect for guess in evidence(rows, **options).rejected] == ["K-64"]


def test_an_older_answer_holds_only_where_it_cannot_cover_another_defect():
    # Bugcurve 0.3.0 recorded these two tokens for these rows.
    assert asked(export(UNFIXED), confirm="closed-wont-fix@77df53") == []
    assert asked(export(UNFIXED, UNFIXED), confirm="closed-wont-fix@77df53") == ["K-63", "K-64"]
    rows = export(OPEN | {"Priority": "Highest"}, Priority="Low")
    assert asked(rows, confirm="rank-priority") == ["K-63"]
    assert evidence(rows, reject="rank-priority").review.readiness is Readiness.NOT_READY


def test_the_list_is_there_in_a_week_that_is_not_ready():
    found = evidence(export(UNFIXED, OPEN | BLOCKER))
    assert (found.review.points, [guess.defect for guess in found.sign_off]) == ([], ["K-63"])


def test_very_many_defects_are_one_question():
    assert asked(export(*[UNFIXED] * 41)) == ["closed-wont-fix"]


@pytest.mark.parametrize("seed", range(12))
def test_the_search_finds_the_points_that_trying_each_guess_would(seed):
    chance = random.Random(seed)
    kinds = [UNFIXED, OPEN | {"Priority": "Highest"}, UNFIXED | {"Severity": "Minor", "Priority": "Highest"}]
    limits = {"max_serious": chance.randrange(9), "max_open": chance.randrange(15, 25)}
    limits |= {"accept": [f"K-{chance.randrange(63, 80)}"], "max_age": chance.choice([None, 60])}
    found = evidence(export(*chance.choices(kinds, k=20), Priority="Low"), **limits)
    harmless, points = [], []
    for guess in found.guesses:
        trial = Review(found.project_with([*harmless, guess]), found.options)
        (harmless if trial.readiness is Readiness.READY else points).append(guess)
    assert found.review.points == points


@pytest.mark.parametrize(
    ("link", "points"),
    [
        ({"Duplicate of": "K-61"}, ["K-63"]),
        ({"Note": "the same as k-61, I think"}, ["K-63"]),
        ({"Duplicate of": "K-1"}, []),
        ({"Status": "Resolved"}, []),
    ],
)
def test_a_duplicate_is_asked_about_only_if_it_hides_behind_a_mild_defect(link, points):
    assert asked(export(BLOCKER | {"Resolution": "Duplicate"} | link)) == points


@pytest.mark.parametrize(
    ("version", "is_asked"),
    [
        ("3.9", False),
        ("4.2.0", False),
        ("4.2-rc1", False),
        ("4.2.1", True),
        ("4.10", True),
        ("4.x", True),
        ("Next", True),
    ],
)
@pytest.mark.parametrize("options", [{}, {"release": "4.2"}])
def test_a_fix_in_an_earlier_version_is_in_this_one(version, is_asked, options):
    rows = export(BLOCKER | {"Fix version": version}, **{"Affects version": "4.2", "Fix version": "4.2"})
    assert asked(rows, **options) == ["K-63"] * is_asked


@pytest.mark.parametrize(
    ("heading", "rises"),
    [
        ("Severity (5 = worst)", True),
        ("Severity (1 = low, 4 = critical)", True),
        ("Priority 1-5, highest = 1", False),
        ("Severity (1 least severe)", True),
        ("Severity (higher is worse)", True),
        ("Severity (lower is worse)", False),
        ("Gravité (5 = pire)", True),
        ("Severity (1-5)", None),
        ("Severity", None),
    ],
)
def test_a_heading_may_say_which_way_its_scale_runs(heading, rises):
    assert scale_of(heading, ["1", "3"]).rises is rises


def test_a_bare_scale_is_asked_about_once_and_only_if_it_matters():
    def ranked(*more):
        head, *rows = export(*more)
        numbers = {"Blocker": "1", "Minor": "3", "Top": "4"}
        return [head, *([numbers.get(cell, cell) for cell in row] for row in rows)]

    assert asked(ranked({"Severity": "Top"})) == []
    assert asked(ranked(OPEN | {"Severity": "Top"})) == ["scale"]
    assert asked(ranked(*[OPEN | {"Severity": "Top"}] * 2), confirm="scale") == []


@pytest.mark.parametrize(
    "state",
    ["In fix", "Closing", "En résolution", "In chiusura", "На исправлении", "Naprawa", "修正", "验证"],
)
def test_a_word_that_resembles_a_closed_state_is_not_one(state):
    assert not state_of(state)


@pytest.mark.parametrize(
    "state",
    [
        "Fix released",
        "Fermé(e)",
        "Corrigée",
        "Исправлено",
        "修正済み",
        "已修复",
        "조치 완료",
        "Fixed and verified",
    ],
)
def test_a_whole_word_for_closed_still_is(state):
    assert state_of(state) is True


def test_a_list_of_minor_defects_is_not_asked_whether_minor_is_serious():
    assert asked(export(Severity="Minor")[:61] + export()[61:]) == []


@pytest.mark.parametrize(
    ("choice", "still_open", "listed"),
    [("all", 6, []), ("since-start", 4, ["K-64"]), ("none", 3, ["K-64", "K-65"])],
)
def test_open_defects_with_no_version(choice, still_open, listed):
    old, none = {"Created": "2025-01-06"}, {"Version": None}
    rows = export(OPEN | none | old, OPEN | BLOCKER | none | old, OPEN | BLOCKER | none, Version="2.0")
    for row in rows[61:64]:
        row[-1] = "2.0"
    found = evidence(rows, release="2.0", unversioned=choice)
    assert (found.review.project.open, [guess.defect for guess in found.sign_off]) == (still_open, listed)
    brought_back = evidence(rows, release="2.0", unversioned=choice, reject="unversioned")
    assert brought_back.review.project.open == still_open + len(listed)


@pytest.mark.slow
@pytest.mark.parametrize("choice", ["all", "since-start", "none"])
def test_a_tracker_recounts_and_explains_them(choice):
    old, none = {"Created": "2025-01-06"}, {"Version": None}
    rows = export(*[OPEN | none | old] * 4, UNFIXED | none | old, Version="2.0")
    values = tracker(pasted(rows, in_release="2.0", in_unversioned=choice)).values
    expected = {"all": 7, "since-start": 3, "none": 0}[choice]
    note = review(pasted(rows), in_release="2.0", in_unversioned=choice)["releases_note"]
    assert (values["out_audit"], values["out_open"]) == ("PASS", expected)
    assert (f"{expected} with no version" in note) == bool(expected)


def saved(rows, folder):
    with (folder / "export.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return folder / "export.csv"


@pytest.mark.slow
def test_a_tracker_keeps_a_compared_column_and_can_do_without_it(tmp_path):
    rows, book = export(BLOCKER | {"Gate": "Held"}, Gate="Through"), tmp_path / "book.xlsx"
    assert len(analyze_workbook(saved(rows, tmp_path), book, **CRITERIA)["to_confirm"]) == 1
    assert update_workbook(book, saved(export(BLOCKER), tmp_path))["readiness"] == "ready"
