"""A run leaves out the branches that a template should not need, and gives the same values as a full one."""

import pytest

from bugcurve_workbooks.designs import TEMPLATES, render, render_filled
from bugcurve_workbooks.headless import recalculate, spills
from bugcurve_workbooks.headless.engine import Run
from bugcurve_workbooks.named_inputs import input_area
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.rewriting import with_formulas

pytestmark = pytest.mark.slow

LOG = {"in_log": [(hour, 30 // hour) for hour in range(1, 21)], "in_target": 1}


@pytest.fixture
def runs(monkeypatch):
    """The live block that each run of the engine is given. It is None for a full run."""
    given = []

    def run(*arguments):
        given.append(arguments[-1])
        return Run(*arguments)

    monkeypatch.setattr(spills, "Run", run)
    return given


def in_full(content, monkeypatch):
    monkeypatch.setattr(spills, "Run", lambda *arguments: Run(*arguments[:-1]))
    return recalculate(content)


def with_formula(content, name, text):
    book = read_book(content, "book")
    area = input_area(book, name)
    sheet = book.sheets[area.sheet]
    part = with_formulas(book.package, sheet, [Formula(area, text, EntryMode.FIXED_ARRAY)])
    return book.package.rezipped({sheet.part: part})


@pytest.mark.parametrize("template", [*TEMPLATES, "log"])
def test_one_short_run_gives_the_values_of_a_full_one(template, runs, monkeypatch):
    content = render_filled("tracker", LOG) if template == "log" else render(template)
    short = recalculate(content)
    assert len(runs) == 1
    assert short.content == in_full(content, monkeypatch).content


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("out_live", "0"),
        ("out_live", "WEBSERVICE(1)"),
        ("out_audit_numbers", "IF(out_format_version>0,COUNTA(in_defects),0)"),
    ],
)
def test_the_run_is_repeated_in_full_if_a_branch_is_needed(name, text, runs, monkeypatch):
    content = with_formula(render_filled("tracker", LOG), name, text)
    result = recalculate(content)
    assert [live is None for live in runs] == [False, True]
    full = in_full(content, monkeypatch)
    assert (result.content, result.reasons) == (full.content, full.reasons)
