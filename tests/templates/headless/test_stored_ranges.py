"""Large ranges of constants are read without the engine, and must give what the engine gives."""

import pytest

from bugcurve_workbooks.headless import engine, recalculate, tickets
from bugcurve_workbooks.headless.translation.layout import ArraySheet
from tests.templates.headless.books import reasons, written

pytestmark = pytest.mark.slow

# D!A has a heading and then 2 to 120. D!B has every kind of value, and D!C has one state or another.
MIXED = [1, True, "1", "pear", None, 2.5, " a  b ", False, "é😀x", 0]
DATA = {
    f"D!{column}{row}": value
    for row in range(1, 121)
    for column, value in (
        ("A", row if row > 1 else "Number"),
        ("B", MIXED[row % 10]),
        ("C", "Open" if row % 4 == 0 else "Done"),
    )
    if value is not None
} | {"A1": 2, "A2": 120, "A3": "Open"}
NAMES = {
    "all": "=D!$A$1:$E$200",
    "numbers": "=INDEX(all,S!$A$1,1):INDEX(all,S!$A$2,1)",
    "mixed": "=INDEX(all,S!$A$1,2):INDEX(all,S!$A$2,2)",
    "states": "=INDEX(all,S!$A$1,3):INDEX(all,S!$A$2,3)",
    "is_open": '=ISNUMBER(MATCH(TRIM(SUBSTITUTE(states,"_"," ")),S!$A$3:$A$4,0))',
}
BY_HAND = {
    "=COUNTA(all)": 348,
    "=COUNT(all)": 119 + 36,
    "=SUM(numbers)": 120 * 121 / 2 - 1,
    "=SUM(D!B1:B120)": 12 * 3.5,
    "=COUNTA(INDEX(all,0,2))": 108,
    "=COUNTA(INDEX(all,201,1):INDEX(all,1,1))": 1,
    "=INDEX(all,A2,3)": "Open",
    "=INDEX(all,A2,9)": "#REF!",
    '=INDEX(all,150,1)&"x"': "x",
    "=ROWS(numbers)*COLUMNS(numbers)": 119,
    '=COUNTIF(states,"open")': 30,
    "=SUMPRODUCT(--is_open)": 30,
    "{=SUM(is_open*numbers)}": 4 * 30 * 31 / 2,
    "{=SUM(is_open*ROW(states))}": 4 * 30 * 31 / 2,
    "{=SUM(IF(A1=2,is_open,1)*1)+SUM(IF(A1=3,is_open,1)*1)}": 31,
    "{=SUM(ISNUMBER(all)*COLUMN(all))}": 119 + 2 * 36,
    "{=SUM(1/(numbers-7))}": "#DIV/0!",
    "{=SUM(INDEX(all,5,1):INDEX(all,5,1)*2)}": 10,
}
OTHERS = [
    "{=SUM(IFERROR(mixed+0,100))}",
    "{=SUM(IFERROR(-mixed,100))}",
    "{=SUM(1*(mixed=1),10*(mixed=TRUE))}",
    '{=SUM(LEN(mixed&"x"))}',
    '{=SUM(1*(D!B1:B120=""))}',
    "{=SUM(LEN(TRIM(mixed))*LEN(LEFT(mixed,2))*LEN(MID(mixed,2,2))*LEN(RIGHT(mixed,0)&RIGHT(mixed,3)))}",
    "{=SUM(IF(ISNUMBER(mixed),mixed,0))}",
    "{=SUM(IF(ISTEXT(D!B1:B120),1))}",
    "{=COUNT(IF(ISNUMBER(mixed),mixed))}",
    "{=MAX(1,ISTEXT(all)*ROW(all))}",
    "{=SUM(IFERROR(D!A2:A120*D!A2:A110,1))}",
    "{=SUM(numbers*{1,2,3})}",
    "{=INDEX(numbers*2,3)}",
    "{=INDEX(all,3,1)*2}",
    "=SUM(D!A1:A120)+MAX(D!A1:A120)",
    "=MATCH(7,D!A1:A120,0)+COUNTA(D!A1:A120)",
    "=SUM(OFFSET(D!A1:A120,1,0,3,1))+COUNT(D!A1:A120)",
]


def calculated(*formulas, more=None):
    cells = {f"C{row}": formula for row, formula in enumerate(formulas, 1)}
    result = recalculate(written(DATA | cells | (more or {}), NAMES))
    assert not reasons(result)
    return [result.values[f"S!{cell}"] for cell in cells]


@pytest.mark.parametrize(("formula", "value"), BY_HAND.items())
def test_a_stored_range_is_calculated_with_and_never_loaded(monkeypatch, formula, value):
    load = engine.load_engine

    def watched(sheets, **options):
        assert not sheets["D"].constants
        return load(sheets, **options)

    monkeypatch.setattr(engine, "load_engine", watched)
    assert calculated(formula) == [value]


@pytest.mark.parametrize("formula", OTHERS)
def test_a_stored_range_gives_what_the_engine_does(monkeypatch, formula):
    direct = calculated(formula)
    monkeypatch.setattr(ArraySheet, "is_stored", lambda *_: False)
    assert direct == calculated(formula)


def test_a_range_that_holds_a_formula_is_left_to_the_engine():
    assert calculated("=SUM(numbers)", more={"D!A2": "=1000+2"}) == [120 * 121 / 2 + 999]


def test_a_name_that_several_formulas_use_is_worked_out_once(monkeypatch):
    functions, apply = [], tickets.apply_to_each

    def counted(function, *arguments, **options):
        functions.append(function)
        return apply(function, *arguments, **options)

    monkeypatch.setattr(tickets, "apply_to_each", counted)
    assert calculated("{=SUM(1*is_open)}", "{=SUM(2*is_open)}", "{=SUM(3*is_open)}") == [30, 60, 90]
    assert functions.count("SUBSTITUTE") == functions.count("TRIM") == 1
