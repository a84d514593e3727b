"""Lists of defects, as trackers export them."""

import json
from datetime import date, timedelta

import pytest

from tests.templates.logs.support import read, refusal, rows, warned

# Two defects on 14 March 2026 and one two days later.
THREE = [(1, 2), (2, 0), (3, 1)]


@pytest.mark.parametrize(
    "text",
    [
        'ID,Work Item Type,Title,State,Reason,Created By,Created Date,Changed Date,Priority / "4","Bug","d",'
        '"New","New","Ann <a@x>","3/16/2026 9:15:00 AM","4/1/2026 1:00:00 PM","2" / '
        "3,Task,c,New,New,Ann,3/15/2026 9:15:00 AM,4/1/2026 1:00:00 PM,2 / "
        "5,Bug,e,Closed,Duplicate,Ann,3/15/2026 9:15:00 AM,4/1/2026 1:00:00 PM,2 / "
        "2,Bug,b,New,New,Ann,3/14/2026 9:15:00 PM,4/1/2026 1:00:00 PM,1 / "
        "1,Bug,a,New,New,Ann,3/14/2026 9:15:00 AM,4/1/2026 1:00:00 PM,3",
        "Bug ID,Type,Summary,Resolution,Updated,Opened,Number of Comments / "
        "11,defect,a,---,2026-04-01 10:00:00,2026-03-14 08:00:00,4 / "
        "12,enhancement,b,FIXED,2026-04-01 10:00:00,2026-03-15 08:00:00,1 / "
        "13,defect,c,DUPLICATE,2026-04-01 10:00:00,2026-03-15 08:00:00,2 / "
        "14,defect,d,FIXED,2026-04-01 10:00:00,2026-03-14 09:00:00,9 / "
        "15,defect,e,---,2026-04-01 10:00:00,2026-03-16 08:00:00,0",
        "bug_id,bug_severity,short_desc,opendate,changeddate / 1,major,a,2026-03-14,2026-04-01 / "
        "2,enhancement,b,2026-03-15,2026-04-01 / "
        "3,minor,c,2026-03-14,2026-04-01 / 4,minor,d,2026-03-16,2026-04-01",
        "number,title,labels,state,created_at,closed_at,comments / 1,a,bug,open,2026-03-14T08:00:00Z,,3 / "
        '2,b,"ui,enhancement",open,2026-03-15T08:00:00Z,,0 / '
        '3,c,"bug,duplicate",closed,2026-03-15T08:00:00Z,,1 / '
        "4,d,type: bug,open,2026-03-15T01:00:00+09:00,,0 / 5,e,,open,2026-03-15T20:00:00-08:00,,7",
        "Vorgangstyp;Vorgangsschlüssel;Lösung;Erstellt;Aktualisiert / "
        "Fehler;A-1;;14.03.2026 09:05;01.04.2026 / "
        "Aufgabe;A-2;;15.03.2026 09:05;01.04.2026 / Fehler;A-3;Duplikat;15.03.2026 09:05;01.04.2026 / "
        "Fehler;A-4;Fertig;14.03.2026 19:05;01.04.2026 / Fehler;A-5;;16.03.2026 09:05;01.04.2026",
        "Tipo de Incidencia,Clave de incidencia,Creada,Resuelta / Error,A-1,14/mar/26 9:05 a. m., / "
        "Historia,A-2,15/mar/26 9:05 AM, / "
        "Error,A-3,14/mar/26 1:05 PM,02/abr/26 / Error,A-4,16/mar/26 9:05 AM,",
        "課題タイプ,課題キー,要約,作成日,更新日 / バグ,A-1,あ,2026/03/14 9:05,2026/04/01 / "
        "タスク,A-2,い,2026/03/15 9:05,2026/04/01 / バグ,A-3,う,2026/03/14 9:05,2026/04/01 / "
        "バグ,A-4,え,2026/03/16 9:05,2026/04/01",
        "No,発生日,内容,対応日 / 1,2026年3月14日(土),あ,2026年4月1日 / "
        "2,令和8年3月14日,い, / 3,2026年3月16日,う,",
        "Bug,Date,Severity / 101,2026-03-14,2 / 107,2026-03-14,1 / 109,2026-03-16,3",
        "Key,Status,Date / A-1,Closed,2026-03-20 / A-1,Open,2026-03-14 / a-1,Fixed, / A-2,Open,2026-03-14 / "
        "A-3,Open,2026-03-16 / A-4,Open,2026-03-15 / A-4,Duplicate,2026-03-19",
        "Repository,Number,Created / web,1,2026-03-14 / api,1,2026-03-14 / web,2,2026-03-16",
        "Key,Type,Created / A-1,Crash,2026-03-14 / A-2,Layout,2026-03-14 / A-3,Logic,2026-03-16 / Total,3",
        "Key,Created,Updated / A-1,3/14/26,3/15/26 / Key,Created,Updated / A-2,3/14/26, / A-3,3/16/26,",
        "2026-03-14 / 2026-03-16 / 2026-03-14",
        "Found / March 14, 2026 / March 14th, 2026 / Mon Mar 16 10:00:00 UTC 2026",
        "id,created / 1,1773480000 / 2,1773490000 / 3,1773650000",
        "id,created / 1,20260314 / 2,20260314 / 3,20260316",
    ],
    ids=lambda text: text[:25],
)
def test_each_defect_counts_once_at_its_creation(text):
    assert rows(text) == THREE


GITHUB = [
    {"number": 1, "createdAt": "2026-03-14T08:00:00Z", "labels": [{"name": "bug"}], "stateReason": ""},
    {"number": 2, "createdAt": "2026-03-14T09:00:00Z", "labels": [], "stateReason": "COMPLETED"},
    {"number": 3, "createdAt": "2026-03-15T09:00:00Z", "labels": [], "stateReason": "DUPLICATE"},
    {"number": 4, "createdAt": "2026-03-15T09:00:00Z", "labels": [], "pull_request": {"url": "x"}},
    {"number": 5, "createdAt": "2026-03-16T09:00:00Z", "labels": [{"name": "ui"}, {"name": "bug"}]},
]


def test_json_from_github_in_one_page_or_several():
    assert rows(json.dumps(GITHUB, indent=1)) == THREE
    assert rows(json.dumps(GITHUB[:2]) + json.dumps(GITHUB[2:])) == THREE
    assert read(json.dumps(GITHUB), where=("labels=bug",)).log.failures == 2
    assert warned(read(json.dumps(GITHUB)), "1 issue without a bug label")
    assert "cut short" in refusal(json.dumps(GITHUB)[:-20])


def test_a_web_page_saved_as_xls():
    nested = "<table><tr><td>1</td><td>2026-01-01</td></tr></table>"
    issues = "".join(
        f"<tr><td><a href=x>A-{key}</a><td>R&amp;D {nested}</td><td> {day}/Mar/26 9:05 AM </td></tr>"
        for key, day in enumerate((16, 14, 14))
    )
    page = (
        "<html><body><table><tr><td colspan=3>Displaying 3 issues at 30/Mar/26 4:20 PM.</td></tr></table>"
        f"<table><tr><th>Key<th>Description<th>Created</tr>{issues}</table>"
        "<table><tr><td colspan=3>Generated at Mon Mar 30 16:20:00 UTC 2026 by Ann</td></tr></table>"
    )
    assert rows(page) == THREE
    assert "cut short" in refusal(page[:300])


def test_json_from_jira():
    issues = [
        {
            "key": f"A-{day}{kind}",
            "fields": {"issuetype": {"name": kind}, "created": f"2026-03-{day}T09:00:00.000+0100"},
        }
        for day, kind in ((14, "Bug"), (14, "Defect"), (15, "Epic"), (16, "Bug"))
    ]
    assert rows(json.dumps({"total": 4, "issues": issues})) == THREE


EXPORT = (
    "Key,Issue Type,Component/s,Component/s,Custom field (Severity),Resolution,Created / "
    "A-1,Bug,UI,API,Major,,2026-03-02 / A-2,Bug,API,,Minor,,2026-03-03 / "
    "A-3,Bug,UI,,Minor,Invalid,2026-03-07 / "
    "A-4,Story,UI,,Major,,2026-03-04 / A-5,Bug,DB,,Major,Duplicate,2026-03-05"
)


@pytest.mark.parametrize(
    ("where", "failures"),
    [
        ((), 3),
        (("component=api",), 2),
        (("Component=API", "Severity=Major"), 1),
        (("Component=API", "Component=UI"), 3),
        (("Resolution!=Invalid",), 2),
        (("Resolution=",), 2),
        (("Issue Type=Story",), 1),
        (("Resolution=Duplicate",), 1),
    ],
)
def test_where(where, failures):
    assert read(EXPORT, where=where).log.failures == failures


def test_where_finds_a_column_of_a_wide_export():
    wide = "Key,Created," + ",".join(f"Field {letter}" for letter in "abcdefghijklm") + ",Fix Version/s"
    text = f"{wide} / A-1,2026-03-02{',x' * 13},2.1 / A-2,2026-03-03{',x' * 13},2.10"
    assert read(text, where=("Fix version=2.1", "field m=X")).log.failures == 1


def test_period_start_and_end():
    reading = read(EXPORT, period="workday", start="2026-03-03", end="2026-03-10")
    assert reading.log.counts.tolist() == [1, 0, 0, 0, 1, 0]
    assert (reading.unit, reading.units_per_week, reading.end_date) == ("working day", 5, date(2026, 3, 10))
    assert "1 before the start" in dict(reading.facts)["Rows left out"]
    assert not warned(reading, "last report")


@pytest.mark.parametrize(("days", "unit"), [(30, "day"), (200, "week"), (1500, "month")])
def test_the_period_suits_the_span(days, unit):
    assert read(f"Created / 2020-01-10 / {date(2020, 1, 10) + timedelta(days)}").unit == unit


def test_another_column_of_dates_shows_which_of_day_and_month_is_first():
    reading = read("Key,Created,Updated / A-1,02/03/2026,25/03/2026 / A-2,04/03/2026,04/03/2026")
    assert reading.end_date == date(2026, 3, 4)


def test_a_stray_year_is_pointed_out():
    dates = " / ".join(f"2026-03-{day:02}" for day in (1, 1, 2, 5, 6, 6, 9, 15, 22))
    assert warned(read(f"Created / {dates} / 2016-03-04"), "2016-03-04 (row 11)")


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("Bug ID,Summary,Changed / 1,a,2026-03-14 / 2,b,2026-03-15", {}, "--date-column"),
        ("ID,Work Item Type,Title,State / 1,Bug,a,New / 2,Bug,b,New", {}, "creation date"),
        ("ID,Date A,Date B / 1,2026-03-14,2026-03-15 / 2,2026-03-15,2026-03-19", {}, "--date-column"),
        ("Key,Created / A-1,2026-03-14 / A-2, / A-3,2026-03-15", {}, 'row 3, column "Created"'),
        ("Key,Created / A-1,2026-03-14 / A-2,2026-02-30", {}, '"2026-02-30" is not a date'),
        ("Key,Created,Date / A-1,3 days ago,2026-03-14 / A-2,5 days ago,2026-03-15", {}, '"3 days ago"'),
        ("Key,Created / A-1,13/03/2026 / A-2,03/14/2026", {}, "the same way"),
        ("Key,Created / A-1,13/03/2026", {"month_first": True}, "read month first"),
        ('Key,Created,Summary / A-1,2026-03-14,"Cut / off', {}, "never closes"),
        ("Key,Issue Type,Created / A-1,Story,2026-03-14", {}, "--keep-all"),
        (EXPORT, {"where": ("Severity=Hihg",)}, '"Major", "Minor"'),
        ("Test,Date,Result / T1,2026-03-02,Passed / T2,2026-03-02,Failed", {}, "test runs"),
        (EXPORT, {"where": ("Team=A",)}, "there is no column"),
        (EXPORT, {"where": ("Major",)}, "Priority=High"),
        (EXPORT, {"period": "season"}, "workday"),
        (EXPORT, {"end": "2026-01-01"}, "before it starts"),
        (EXPORT, {"end": "12"}, "--end"),
    ],
)
def test_what_cannot_be_trusted_is_refused(text, options, words):
    assert words in refusal(text, **options)
