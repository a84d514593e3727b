"""The empty texts of a long array formula need no cells in the file."""

import io

import xlsxwriter

from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.patch import patched_sheet
from bugcurve_workbooks.xlsx.sheets import LONG_BLOCK

PART = "xl/worksheets/sheet1.xml"


def block(filled, first='"a"'):
    """A block with as many filled rows as B1 says. In this mode, XlsxWriter lists only its first cell."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet("S")
        rows = f"ROW(A1:A{LONG_BLOCK})"
        sheet.write_array_formula(0, 0, LONG_BLOCK - 1, 0, f'{{=IF({rows}<=B1,{first},"")}}')
        sheet.write_number(0, 1, filled)
    return file.getvalue()


def column(content):
    stored = read_book(content, "book").sheets["S"].stored
    return [stored.get((row, 1)) for row in range(1, LONG_BLOCK + 1)]


def listed(content):
    return read_book(content, "book").package.parts[PART].count(b"<c ")


def with_filled(content, filled):
    book = read_book(content, "book")
    sheet = book.sheets["S"]
    return book.package.rezipped({PART: patched_sheet(book.package, sheet, sheet.stored | {(1, 2): filled})})


def test_a_block_that_was_never_calculated_has_no_values():
    assert column(block(3))[1:] == [None] * (LONG_BLOCK - 1)


def test_empty_texts_are_read_back_without_being_listed():
    content = recalculate(block(3)).content
    assert listed(content) == 4
    assert column(content) == ["a"] * 3 + [""] * (LONG_BLOCK - 3)
    assert recalculate(content).content == content


def test_the_filled_part_may_grow_and_shrink():
    content = recalculate(block(3)).content
    for filled in (7, 2):
        content = recalculate(with_filled(content, float(filled))).content
        assert column(content) == ["a"] * filled + [""] * (LONG_BLOCK - filled)


def test_a_block_that_comes_to_start_with_a_number_lists_every_cell():
    content = recalculate(block(0, first="5")).content
    content = recalculate(with_filled(content, 1.0)).content
    assert column(content) == [5.0] + [""] * (LONG_BLOCK - 1)
