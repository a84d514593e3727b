"""Whole columns, ranges that grow, and ranges between two references."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bugcurve.worksheet.cells import is_error
from bugcurve_workbooks.headless import recalculate, tickets
from bugcurve_workbooks.headless.translation import built_ins
from bugcurve_workbooks.headless.workarounds.coded import CodedArray
from tests.templates.headless.books import written

WHOLE_COLUMNS = [
    "MIN(IF({a}=7,{b}))",
    "MAX(IF({a}<>7,-{b}))",
    "SUM(({a}=7)*{b})",
    "SUM(--({a}<7))",
    "AVERAGE(IF({a}>7,{b}))",
    "AVERAGE(IF({a}<7,{b}))",
    "SMALL(IF({a}=7,ROW({a})-ROW($A$1)+1),2)",
    'MAX(({a}="")*ROW({a}))',
    "SUMPRODUCT(--(ROW({a})<=500))",
    "MATCH(1,({a}=7)*({b}>20),0)",
    'LOOKUP(2,1/({a}<>""),{b})',
    "SUM(_xlfn._xlws.FILTER({b},{a}=7))",
    '_xlfn.TEXTJOIN("-",TRUE,IF({a}=7,{b},""))',
]


@pytest.mark.parametrize("form", WHOLE_COLUMNS)
def test_cutting_a_tall_range_short_changes_no_result(form, monkeypatch):
    cells = {
        f"{column}{row}": value for row in range(1, 31) for column, value in (("A", row % 9), ("B", row))
    }
    content = written(cells | {"D1:D1": "{=" + form.format(a="A1:A5000", b="B1:B5000") + "}"})
    quick = recalculate(content)
    monkeypatch.setattr(built_ins, "TAILS", {})
    assert quick.values["S!D1"] == recalculate(content).values["S!D1"]
    assert not is_error(quick.values["S!D1"])


def test_array_formulas_over_whole_columns_handle_only_the_used_rows(monkeypatch):
    heights, apply = [], tickets.apply_to_each

    def measured(function, letters, arguments, **options):
        heights.extend(len(argument.codes) for argument in arguments if isinstance(argument, CodedArray))
        return apply(function, letters, arguments, **options)

    monkeypatch.setattr(tickets, "apply_to_each", measured)
    cells = {
        f"{column}{row}": value for row in range(1, 201) for column, value in (("A", row % 9), ("B", row))
    }
    values = recalculate(
        written(cells | {f"D{n}:D{n}": "{=MIN(IF(A:A=7,B:B))}" for n in range(1, 201)})
    ).values
    assert values["S!D1:D200"] == [[7]] * 200
    assert 200 <= max(heights) < 210


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        # 5 January 2026 is a Monday, and the 6th is the holiday.
        ("=NETWORKDAYS(46027,46031,D!A:A)", 4),
        ("=WORKDAY(46027,1,D!A:A)", 46029),
        ("=QUARTILE(D!B:B,1)", 2),
        ("=SUM(LARGE(D!B:B,{1,2}))", 9),
        ("{=SUM(INDEX(D!B:B,{2;3}))}", 5),
    ],
)
def test_a_whole_column_may_go_to_a_function_that_is_checked_or_repeated(formula, value):
    cells = {"A1": formula, "D!A1": 46028} | {f"D!B{row}": row for row in range(1, 6)}
    assert recalculate(written(cells)).values["S!A1"] == value


@given(st.lists(st.sampled_from(["a", "b", 3, None]), min_size=1, max_size=6), st.booleans())
def test_a_running_count_sees_only_the_rows_so_far(pattern, is_calculated):
    items = (pattern * 110)[:110]
    cells = {f"A{row}": item for row, item in enumerate(items, 1) if item} | {"A111": "a"}
    for row in range(1, 111):
        cells[f"B{row}"] = f"={row}" if is_calculated else row
        cells[f"C{row}"] = f'=COUNTIF($A$1:A{row},"<>a")'
        cells[f"D{row}"] = f'=SUMIFS($B$1:B{row},$A$1:A{row},"a")'
        cells[f"E{row + 1}"] = f'=COUNTIF($E$1:E{row},">0")+1'
    assert recalculate(written(cells)).values["S!C1:E110"] == [
        [
            row - items[:row].count("a"),
            sum(n for n in range(1, row + 1) if items[n - 1] == "a"),
            row - 1 or None,
        ]
        for row in range(1, 111)
    ]


@pytest.mark.parametrize("form", ["={}", "{{={}}}"])
@pytest.mark.parametrize(
    "span",
    [
        "T!A1:T!A5",
        "T!A5:T!A1",
        "first:last",
        "T!A1:A2:T!A5",
        "T!A1:INDEX(T!A5:A6,1)",
        "INDEX(T!A1:B1,1):INDEX(T!A5:B5,1)",
        "T!A1:INDEX(T!A:A,5)",
    ],
)
def test_a_range_between_two_references_waits_for_the_formulas_between_them(form, span):
    cells = {"T!A1": 1, "T!A2": "=A1+1", "T!A3": "=A2+1", "T!A4": "=A3+1", "T!A5": 5}
    names = {"first": "=T!$A$1", "last": "=T!$A$5"}
    assert recalculate(written(cells | {"D2": form.format(f"SUM({span})")}, names)).values["S!D2"] == 15


@pytest.mark.parametrize(
    ("form", "values"),
    [
        ('=SUM(INDIRECT("A1:A2"))', [3, 3, 3, 3]),
        ("=SUM($A$4:$A$2)", [9, 9, 9, 9]),
        ("=SUM($A$3:A{row})", [6, 5, 3, 7]),
        ("=SUM(A{row}:$A$2)", [3, 2, 5, 9]),
        ('=COUNTIF(A{row}:$A$2,">1")', [1, 1, 2, 3]),
    ],
)
def test_a_filled_range_may_be_text_or_run_backwards(form, values):
    cells = {f"A{row}": row for row in range(1, 5)} | {f"D{row}": form.format(row=row) for row in range(1, 5)}
    assert recalculate(written(cells)).values["S!D1:D4"] == [[value] for value in values]


@pytest.mark.parametrize("is_block", [False, True])
@pytest.mark.parametrize(
    ("form", "values"),
    [
        ('=COUNTIF(T!A{row}:$A$200,">0")', [120, 119, 118]),
        ("=MATCH(9,T!A{row}:$A$120,0)", [9, 8, 7]),
        ("=SUMPRODUCT(--(T!A{row}:$A$120>0))", [120, 119, 118]),
        ("=SUMPRODUCT(--(T!A{row}:$A$3000>0))", [120, 119, 118]),
        ("=INDEX(T!A{row}:$A$120,2)", [2, 3, 4]),
        ('=SUMIF(T!$A$1:A{row},">0",T!$A$5)', [5, 11, 18]),
    ],
)
def test_a_filled_range_may_shrink_or_grow(form, values, is_block):
    data = {"T!A1:A120": "{=ROW(A1:A120)}"} if is_block else {f"T!A{row}": row for row in range(1, 121)}
    cells = {f"D{row}": form.format(row=row) for row in (1, 2, 3)}
    assert recalculate(written(cells | data)).values["S!D1:D3"] == [[value] for value in values]


@pytest.mark.parametrize(("operation", "total"), [(">1", 2), ("*2", 12), ('<>""', 3)])
def test_an_operator_takes_a_range_that_ends_at_an_index(operation, total):
    cells = {"A1": 1, "A2": 2, "A3": 3, "A4": 4, "C1": f"=SUMPRODUCT((A1:INDEX(A1:A4,3){operation})*1)"}
    assert recalculate(written(cells)).values["S!C1"] == total
