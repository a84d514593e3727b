"""Spills, and the blocks of array formulas."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bugcurve_workbooks.designs.tracker import render
from bugcurve_workbooks.format import FORMAT_VERSIONS
from bugcurve_workbooks.headless import engine, recalculate
from bugcurve_workbooks.headless.engine_values import broadcast, cut, engine_error
from bugcurve_workbooks.headless.workarounds.elementwise import apply_to_each
from tests.support import ROOT
from tests.templates.designs.tracker.exports import pasted
from tests.templates.headless.books import parts, reasons, stored, written


@pytest.mark.parametrize("count", [1, 3, 15])
def test_a_spill_grows_and_shrinks_with_its_result(count):
    cells = {"A1": count, "C1:C3": "spill=_xlfn.SEQUENCE(A1)", "D1": "spill=_xlfn.ANCHORARRAY(C1)*2"}
    content = recalculate(written(cells | {"F1": "=SUM(D:D)", "F9": "kept"})).content
    sheet = stored(content)["S"]
    assert [sheet.cell(row, 3).value for row in range(1, 17)] == [
        *range(1, count + 1),
        *[None] * (16 - count),
    ]
    assert (sheet["F1"].value, sheet["F9"].value) == (count * (count + 1), "kept")
    assert (b'ref="D1"' if count == 1 else b'ref="D1:D%d"' % count) in parts(content)[
        "xl/worksheets/sheet1.xml"
    ]
    assert recalculate(content).content == content


def test_a_spill_never_overwrites_a_cell():
    result = recalculate(written({"C1": "spill=_xlfn.SEQUENCE(4)", "C3": "mine", "D1": "=C1+1"}))
    assert reasons(result) == {
        "S!C1": "its result needs C1:C4, and other cells are in the way",
        "S!D1": "it depends on S!C1",
    }
    assert stored(result.content)["S"]["C3"].value == "mine"


@given(st.integers(1, 4), st.integers(1, 4), *[st.integers(0, 4)] * 2, *[st.integers(1, 5)] * 2)
def test_cutting_an_array_agrees_with_taking_each_cell(rows, columns, top, left, height, width):
    array = [[10 * row + column for column in range(columns)] for row in range(rows)]
    expected = [[broadcast(array, top + r, left + c) for c in range(width)] for r in range(height)]
    assert cut(array, top, left, height, width) == expected


@given(st.integers(1, 60), st.integers(1, 60), st.sampled_from(["A{}:E{}", "B{}:C{}", "C{}:D{}"]))
def test_a_total_counts_each_cell_once_in_and_around_large_blocks(first, last, shape):
    cells = {
        "B3:C55": "{=IF(ROW()=9,TRUE,ROW()*COLUMN())}",
        "D9:E58": '{=IF(ROW()>20,1,"")}',
        "A30": 5,
        "C2": 7,
        "D59": "8",
    }
    area = shape.format(*sorted((first, last)))
    values = recalculate(written(cells | {"G1": f"=SUM({area})", "G2": f"=COUNT({area})"})).values
    numbers = [cell for row in values[f"S!{area}"] for cell in row if isinstance(cell, float)]
    assert values["S!G1:G2"] == [[sum(numbers)], [len(numbers)]]


def test_a_range_may_start_just_above_a_large_block():
    values = recalculate(written({"A2:A201": "{=ROW()^2}", "B2:B201": "{=A2:A201-A1:A200}"})).values
    assert values["S!B2:B201"] == [[4], *([2 * row - 1] for row in range(3, 202))]


NUMBERS = st.floats(allow_nan=False, allow_infinity=False) | st.booleans()
CELLS = NUMBERS | st.sampled_from([None, "3", "pear", engine_error("#N/A")])


@given(st.sampled_from("+-*/"), st.lists(st.tuples(NUMBERS, NUMBERS | CELLS), min_size=2, max_size=5))
def test_arithmetic_on_arrays_agrees_with_that_on_each_cell(sign, pairs):
    def applied(*operands):
        return apply_to_each(sign, "nn", operands, dates_from_1904=False)

    columns = ([[cell] for cell in column] for column in zip(*pairs, strict=True))
    assert applied(*columns).rows() == [[applied(*pair)] for pair in pairs]


@pytest.mark.parametrize("format_version", [3, FORMAT_VERSIONS["tracker"]])
def test_the_export_of_a_tracker_never_reaches_the_engine(monkeypatch, format_version):
    content = render(pasted().typed)
    if format_version == 3:
        content = (ROOT / "tests/compatibility/format_3/tracker.xlsx").read_bytes()
    loaded, load = [], engine.load_engine

    def watched(sheets, **options):
        loaded.extend(sheets["Defects"].constants)
        return load(sheets, **options)

    monkeypatch.setattr(engine, "load_engine", watched)
    values = recalculate(content).values
    assert (values["out_audit"], loaded) == ("PASS", [])
    assert values["out_rows"] > 10
