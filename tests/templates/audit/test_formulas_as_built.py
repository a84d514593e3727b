"""The quick comparison with a template may pass only a workbook in which the full one finds nothing."""

import pytest

from bugcurve_workbooks.audit.blueprint import has_formulas_as_built
from bugcurve_workbooks.designs import TEMPLATES
from bugcurve_workbooks.xlsx.book import read_book
from tests.support import ROOT
from tests.templates.headless.books import rewritten

pytestmark = pytest.mark.slow


def saved(template):
    return (ROOT / f"tests/compatibility/format_3/{template}.xlsx").read_bytes()


@pytest.mark.parametrize("template", TEMPLATES)
def test_an_untouched_workbook_passes(template):
    assert has_formulas_as_built(read_book(saved(template), template))


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("<f>out_banner</f>", "", "xl/worksheets/sheet1.xml"),
        ("<f>out_banner</f>", "<f>out_verdict</f>", "xl/worksheets/sheet1.xml"),
        ("<f>out_banner</f>", '<f t="array" ref="A3:B3">out_banner</f>', "xl/worksheets/sheet1.xml"),
        ('<f t="array" ref="B4">', "<f>", "xl/worksheets/sheet17.xml"),
        ('name="Models"', 'name="Curves"', "xl/workbook.xml"),
    ],
)
def test_any_difference_calls_for_the_full_comparison(old, new, part):
    assert not has_formulas_as_built(read_book(rewritten(saved("tracker"), old, new, part), "tracker"))
