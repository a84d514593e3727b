"""The built-in functions and operators, against LibreOffice and against Excel's documented behaviour."""

import json
import re
from pathlib import Path

import pytest
from openpyxl.utils import get_column_letter

from bugcurve.worksheet.cells import is_error, to_cell
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.headless.signatures import BUILT_INS
from tests.support import saved_by_libreoffice
from tests.templates.headless import awkward
from tests.templates.headless.books import stored, written

pytestmark = pytest.mark.slow

LINES = Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8").splitlines()
FORMULAS = [formula for line in LINES if line and not line.startswith("# ") for formula in line.split(" ¦ ")]

COLUMNS = {
    "A": [1, 2, 3, 4, 5, 6],
    "B": [9, 7, 4, 4, 2.5, 1],
    "C": [3, "pear", "12", None, 8, 0.5],
    "D": ['=""', "=NA()"],
    "E": [45001, 45002, "é"],
    "G": [23, "23", 1],
}
DATA = {f"D!{column}{row}": cell for column, cells in COLUMNS.items() for row, cell in enumerate(cells, 1)}
NAMES = {
    "xs": "=D!$A$1:$A$6",
    "ys": "=D!$B$1:$B$6",
    "grid": "=D!$A$1:$B$6",
    "mixed": "=D!$C$1:$C$6",
    "word": "=D!$C$2",
    "digits": "=D!$C$3",
    "blank": "=D!$C$4",
    "nothing": "=D!$D$1",
    "fault": "=D!$D$2",
    "growing": "=D!$A$1:INDEX(D!$A$1:$A$6,4)",
    "doubled": "=SUM(D!$A$1:$A$6)*2",
}

# LibreOffice 7 lacks these functions or has other rules, so the values follow Excel's documentation.
EXCEL_ONLY = {
    "TRUE=1": False,
    "(1>2)=0": False,
    'COUNTIF(mixed,"?*")': 2,
    "{IFERROR(D!A1:A2+xs,-1)}": [[2, 2], [4, 4], [-1, -1]],
    'TRUE>"z"': True,
    '(1=1)&""': "TRUE",
    "SUMPRODUCT(xs>2)": 0,
    "ISNUMBER(1=1)": False,
    '1E+21&""': "1E+21",
    '1E-7&""': "0.0000001",
    "_xlfn.LET(_xlpm.a,2,_xlpm.b,xs,SUM(_xlpm.b)*_xlpm.a)": 42,
    "_xlfn.SINGLE(ys)": 4,
    "_xlfn.XLOOKUP(2,xs,ys)": 7,
    '_xlfn.XLOOKUP(9,xs,ys,"none")': "none",
    "_xlfn.XLOOKUP(2.5,xs,ys,,-1)": 7,
    "_xlfn.XMATCH(4,ys,0,-1)": 4,
    "{_xlfn.SEQUENCE(3,2)}": [[1, 2], [3, 4], [5, 6]],
    "{_xlfn._xlws.FILTER(grid,xs>3)}": [[4, 4], [5, 2.5], [6, 1]],
    "{_xlfn._xlws.SORT(grid,2)}": [[6, 1], [5, 2.5], [3, 4]],
    "COUNT(_xlfn.UNIQUE(ys))": 5,
    "SUM(_xlfn.TAKE(xs,-2))": 11,
    "SUM(_xlfn.DROP(xs,4))": 11,
    "SUM(_xlfn.CHOOSECOLS(grid,2))": 27.5,
    "SUM(_xlfn.CHOOSEROWS(grid,2))": 9,
    "{_xlfn.HSTACK(ys,xs)}": [[9, 1], [7, 2], [4, 3]],
    "{_xlfn.VSTACK(D!A6:B6,grid)}": [[6, 1], [1, 9], [2, 7]],
    "{_xlfn.HSTACK(D!A1:A2,ys)}": [[1, 9], [2, 7], ["#N/A", 4]],
    "SUM(_xlfn.TAKE(grid,,1))": 21,
    "SUM(_xlfn.TAKE(grid,9,-1))": 27.5,
    "SUM(_xlfn.SEQUENCE(,3))": 6,
    'COUNTA(_xlfn.UNIQUE({"a";"A";1;"1";TRUE}))': 4,
    "SUM(_xlfn._xlws.FILTER(D!A1:A2,D!D1:D2=1))": "#N/A",
    "ERROR.TYPE(_xlfn.DROP(xs,6))": 14,
    "_xlfn.XLOOKUP(4,mixed,xs,,1)": 5,
    "_xlfn.XLOOKUP(4,mixed,xs,,-1)": 1,
    '_xlfn.XLOOKUP(2.5,{"head",1,2,4},{0,10,20,40},,-1,2)': 20,
    '_xlfn.XLOOKUP(4,{8;4;1;"end"},{1;2;3;4},,0,-2)': 2,
    '_xlfn.XLOOKUP("p*",mixed,xs,,2)': 2,
    '_xlfn.XLOOKUP("p*",mixed,xs)': "#N/A",
    "_xlfn.XLOOKUP(4,D!B:B,D!A:A,,0,-1)": 4,
    'MATCH("2",xs,0)': "#N/A",
    'COUNTIF(D!G1:G3,"<>23")': 2,
    "COUNTIF(D!G1:G3,23)": 2,
    "COUNTIF(D!D1:D4,NA())": 1,
    'COUNTIF(xs,"TRUE")': 0,
    "COUNT(1,NA())": 1,
    'COUNT("2",TRUE,"a",digits)': 2,
    'COUNTIF(mixed,">"&blank)': 0,
    'SUMIF(D!A1:A2,">0",D!D1:D2)': "#N/A",
    "SUMIFS(D!D1:D2,D!A1:A2,2)": "#N/A",
    "SUMIFS(D!D1:D2,D!A1:A2,1)": 0,
    'SUMIF(xs,">4",D!B1)': 3.5,
    'COUNTIF(D!A:A,"")': 1_048_570,
    'MONTH("2026-03-05")': 3,
    'MINUTE("10:45")': 45,
    'DATEVALUE("5 March 2026")': 46086,
    "VALUE(blank)": 0,
    'VALUE("TRUE")': "#VALUE!",
    'ROUND(_xlfn.NORM.DIST(1,0,1,"TRUE"),6)': 0.841345,
    'AND("TRUE",1)': True,
    "{FREQUENCY({10;20;30;40},{35;15})}": [[2, 2], [1, 1], [1, 1]],
    "ROUND(_xlfn.T.DIST(2,7.9,TRUE),6)": 0.95719,
    "_xlfn.F.DIST(2,3.9,4.9,TRUE)=_xlfn.F.DIST(2,3,4,TRUE)": True,
    "_xlfn.CHISQ.DIST(0,2,FALSE)": 0.5,
    'TEXT(-12,"00-00")': "-00-12",
    'TEXT(-12.5,"[Red]0.0")': "-12.5",
    'SEARCH("a","banana","x")': "#VALUE!",
    'FIND("",word,3)': 3,
    "SUMXMY2(mixed,xs)": 43.25,
    'YEAR(blank)&"-"&MONTH(blank)&"-"&DAY(blank)': "1900-1-0",
    "_xlfn.DAYS(45000.9,3)": 44997,
    "TIME(6.9,0.9,0.9)": 0.25,
    "ROUND(0.3,46086)": 0.3,
    '_xlfn.SWITCH(2,"2",1,2,5)': 5,
    "1-0.9-0.1": 0,
    '"_a"<"1"': True,
    '"é"<"f"': True,
}
SEEDS = (1, 2)


def block(index, formula):
    left, right = (get_column_letter(2 * index + offset) for offset in (1, 2))
    return f"{left}3:{right}5" if formula.startswith("{") and formula != "{5,6}" else f"{left}3"


def book_of(formulas, data=DATA):
    cells = {}
    for index, formula in enumerate(formulas):
        address = block(index, formula)
        cells[address] = "{=" + formula[1:] if ":" in address else f"={formula}"
    return written(cells | data, NAMES)


def agrees(ours, theirs, absolute=0):
    if isinstance(ours, list):
        return all(agrees(*pair) for pair in zip(ours, theirs, strict=True))
    # LibreOffice has error codes of its own, and maps them loosely on saving.
    if is_error(ours):
        return is_error(theirs)
    if isinstance(ours, float) and not isinstance(theirs, str | None):
        return ours == pytest.approx(to_cell(theirs), rel=1e-9, abs=absolute)
    return ours == ("" if theirs is None else theirs)


def awkward_calls(seed):
    return list(dict.fromkeys(awkward.calls(seed, 25)))


@pytest.fixture(scope="module")
def in_libreoffice():
    """The calculated sheet of the listed formulas, and that of each seed's awkward calls."""
    books = {"listed": book_of(FORMULAS)}
    for seed in SEEDS:
        calls = enumerate(awkward_calls(seed), 1)
        cells = {f"A{row}": f"={call.calcs}" for row, (name, call) in calls if name not in awkward.NEWER}
        books[seed] = written(cells | awkward.data("D", for_calc=True))
    saved = zip(books, saved_by_libreoffice(books.values()), strict=True)
    return {key: stored(content)["S"] for key, content in saved}


def test_every_formula_gives_what_libreoffice_gives(in_libreoffice):
    sheet, ours = in_libreoffice["listed"], recalculate(book_of(FORMULAS)).values
    differences = []
    for index, formula in enumerate(FORMULAS):
        address = block(index, formula)
        cells = sheet[address]
        theirs = [[cell.value for cell in row] for row in cells] if ":" in address else cells.value
        mine = ours.get(f"S!{address}", "not calculated")
        if not agrees(mine, theirs):
            differences.append(f"{formula} gives {mine!r}, not {theirs!r}")
    assert not differences, "\n".join(differences)


def test_a_range_in_a_large_array_block_acts_like_any_other():
    """Such a range is cut from the block's result, without going through its cells."""
    chosen = [formula for formula in FORMULAS if re.search("xs|ys|grid|mixed", formula)]
    data = DATA | {"D!C4": 0}
    rows = (",".join(json.dumps(data[f"D!{column}{row}"]) for column in "ABC") for row in range(1, 7))
    constants, in_block = (
        recalculate(book_of(chosen, cells)).values
        for cells in (
            data | {f"D!{column}{row}": "=NA()" for column in "ABC" for row in range(7, 41)},
            {cell: data[cell] for cell in data if cell[2] > "C"}
            | {"D!A1:C40": "{={" + ";".join(rows) + "}}"},
        )
    )
    for index, formula in enumerate(chosen):
        assert agrees(*(values[f"S!{block(index, formula)}"] for values in (in_block, constants))), formula


@pytest.mark.parametrize("seed", SEEDS)
def test_awkward_arguments_give_what_libreoffice_gives_or_are_listed(in_libreoffice, seed):
    calls, sheet = awkward_calls(seed), in_libreoffice[seed]
    cells = {f"A{row}": f"={call.ours}" for row, (_, call) in enumerate(calls, 1)}
    values = recalculate(written(cells | awkward.data("D"))).values
    answered = [(row, *call) for row, call in enumerate(calls, 1) if f"S!A{row}" in values]
    differences = [
        f"{call.ours} gives {ours!r}, not {theirs!r}"
        for row, name, call in answered
        if name not in awkward.NEWER
        and not agrees(ours := values[f"S!A{row}"], theirs := sheet[f"A{row}"].value, absolute=1e-12)
        and not awkward.calc_departs(name, call, ours)
    ]
    assert not differences, "\n".join(differences)
    assert len(answered) > 0.93 * len(calls)


def test_what_only_excel_has():
    values = recalculate(book_of(EXCEL_ONLY)).values
    found = {formula: values[f"S!{block(index, formula)}"] for index, formula in enumerate(EXCEL_ONLY)}
    assert found == EXCEL_ONLY


def test_every_listed_function_is_checked():
    used = re.findall(r"([A-Z][A-Z0-9.]*)\(", " ".join([*FORMULAS, *EXCEL_ONLY]))
    assert not BUILT_INS - set(used)
