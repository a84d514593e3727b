"""What Calc records on Workings must be what the headless engine does, or an honest workbook is accused."""

import pytest

from bugcurve_workbooks.audit import audit
from bugcurve_workbooks.designs import calculated, render_filled
from tests.addin.libreoffice.test_templates import edit_and_compare, open_in_both
from tests.support import ROOT
from tests.templates.designs.tracker.exports import export, pasted

pytestmark = pytest.mark.slow


def widened(rows, columns):
    """Calc has set aside 12 columns for Defects, and miscounts beyond them once the last is filled."""
    spare = range(columns - len(rows[0]))
    return [[*row, *(f"Field {n}" if row is rows[0] else "x" for n in spare)] for row in rows]


def test_a_decision_with_emoji_on_a_wide_export(calc, tmp_path):
    rows = widened([[*row[:-1], f"😀{row[-1]}" if n % 3 else row[-1]] for n, row in enumerate(export())], 14)
    book = open_in_both(calc, tmp_path, calculated(render_filled("tracker", pasted(rows).typed)).content)
    edit_and_compare(calc, tmp_path, book, [("in_accepted", 0, [["P-1", "😀 Åsa 𝒳1", "", "1😀0010|a😀"]])])
    assert audit((tmp_path / "saved.xlsx").read_bytes()).findings == []


def test_the_width_that_calc_miscounts_in_format_3_is_no_finding(calc, tmp_path):
    calc.open(ROOT / "tests/compatibility/format_3/tracker.xlsx")
    calc.write("Defects.N1:N2", [["Notes"], ["x"]])
    calc.save(tmp_path / "saved.xlsx")
    assert audit((tmp_path / "saved.xlsx").read_bytes()).findings == []
