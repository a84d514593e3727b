"""Rows that are read without the XML parser must hold what the parser would have found."""

import pytest

from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.xlsx import book
from bugcurve_workbooks.xlsx.plain_rows import MARK, without_plain_rows
from tests.templates.headless.books import parts, rewritten, written

ROW = '<row r="1" spans="1:1"><c r="A1"><v>1</v></c></row>'
PLAIN = {
    '<c r="A1" s="0" t="n"><v>-1.5E+2</v></c><c r="B1" s="0"/><c r="D1" t="s"><v>0</v></c>': {
        1: -150,
        4: "x",
    },
    '<c r="A1" t="str"><v/></c><c r="B1" t="str"><v>a&amp;lt;_x000D_é</v></c>': {1: "", 2: "a&lt;\ré"},
    '<c r="C1" t="inlineStr"><is><t xml:space="preserve"> 1&lt;2\n</t></is></c>': {3: " 1<2\n"},
}
UNUSUAL = {
    '<c r="A1"><v>1e999</v></c>': {1: "#NUM!"},
    '<c r="A1" t="b"><v>1</v></c><c><v>2</v></c>': {1: True, 2: 2},
    '<c r="A1" t="str"><v>a\r\n&#98;</v></c>': {1: "a\nb"},
    '<c r="A1"><v>1</v></c><!-- </row><row r="3"><c r="A3"><v>3</v></c></row> -->': {1: 1},
    '<c r="A1" t="str"><v><![CDATA[<row r="3"><c r="A3"/></row>]]></v></c>': {
        1: '<row r="3"><c r="A3"/></row>'
    },
}
DAMAGED = [
    '<c r="A1"><v>1</v></c><c r="A1"><v>2</v></c>',
    '<c r="ZZZ1"><v>1</v></c>',
    '<c r="A1" t="s"><v>7</v></c>',
    '<c r="A1"><v>1-2</v></c>',
    '<c r="A1" t="str"><v>a&b</v></c>',
    '<c r="A1" t="str"><v>\x01</v></c>',
    '<c r="A1" t="str"><v>\uffff</v></c>',
]


def with_row(cells, attributes=""):
    return rewritten(written({"A1": 1, "A2": "x"}), ROW, f'<row r="1"{attributes}>{cells}</row>')


def first_row(content):
    stored = book.read_book(content, "The workbook").sheets["S"].stored
    assert stored.pop((2, 1)) == "x"
    return {column: value for (_, column), value in stored.items()}


@pytest.mark.parametrize(("cells", "values"), (PLAIN | UNUSUAL).items())
def test_a_row_reads_alike_either_way(monkeypatch, cells, values):
    content = with_row(cells)
    _, taken = without_plain_rows(parts(content)["xl/worksheets/sheet1.xml"], ["x"])
    assert (len(taken) == 2) == (cells in PLAIN)
    assert first_row(content) == values
    monkeypatch.setattr(book, "without_plain_rows", lambda part, _: (part, {}))
    assert first_row(content) == values


@pytest.mark.parametrize("cells", DAMAGED)
def test_a_damaged_row_is_still_refused(cells):
    with pytest.raises(FileError, match="cannot be read"):
        first_row(with_row(cells))


def test_a_row_cannot_claim_the_cells_of_another():
    assert first_row(with_row('<c r="B1" t="b"><v>1</v></c>', f' {MARK}="0"')) == {2: True}


def test_a_row_of_another_namespace_is_no_row():
    assert first_row(with_row('<c r="B1"><v>1</v></c>', ' xmlns="urn:other"')) == {}
