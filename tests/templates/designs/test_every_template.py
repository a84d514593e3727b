"""What all four templates promise."""

import io
import re
import zipfile
from functools import partial
from importlib import import_module
from itertools import groupby, product

import pytest

from bugcurve.functions import FUNCTIONS
from bugcurve_workbooks.designs import TEMPLATES
from bugcurve_workbooks.format import FORMAT_VERSIONS
from tests.regenerate import matches_blueprint
from tests.support import ROOT
from tests.templates.designs.filling import reviewed
from tests.templates.designs.without_add_in import built, templates_saved_by_libreoffice
from tests.templates.designs.workbooks import (
    created,
    error_cells,
    format_faults,
    is_same,
    named,
    opened,
    review,
)

pytestmark = [pytest.mark.slow, pytest.mark.parametrize("template", TEMPLATES)]
STORED_NUMBER = re.compile(rb"(?<=v>)(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(?=</)")


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: STORED_NUMBER.split(archive.read(name)) for name in archive.namelist()}


def formulas(sheet):
    cells = (cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f")
    return [getattr(formula, "text", formula) for formula in cells]


def test_the_committed_workbook_is_what_the_code_builds(template):
    committed = parts((ROOT / "templates" / f"{template}.xlsx").read_bytes())
    current = parts(created(template))
    assert list(committed) == list(current)
    for name, pieces in current.items():
        is_current = committed[name][::2] == pieces[::2]
        assert is_current, f"{name} differs; run: python -m tests.regenerate"
        # The last digits of a fit depend on the processor.
        numbers = [float(number) for number in pieces[1::2]]
        assert [float(number) for number in committed[name][1::2]] == pytest.approx(
            numbers, rel=1e-4, abs=1e-6
        )


def test_the_audits_frozen_copy_is_what_the_code_builds(template):
    assert matches_blueprint(template), "run: python -m tests.regenerate"


@pytest.mark.parametrize("empty", [False, True])
def test_it_is_a_valid_file_without_error_cells(template, empty, tmp_path):
    path = tmp_path / "book.xlsx"
    path.write_bytes(built(template, empty))
    book = opened(path.read_bytes(), values=True)
    assert format_faults(path) == []
    assert error_cells(book) == []
    assert named(book, "out_audit") == ("NO DATA" if empty else "PASS")
    assert (named(book, "out_template"), named(book, "out_format_version")) == (
        template,
        FORMAT_VERSIONS[template],
    )


def test_it_keeps_the_conventions_that_auditors_expect(template):
    book = opened(created(template))
    add_in_call = re.compile(rf"\b({'|'.join(FUNCTIONS)})\(")
    assert book.sheetnames[-5:] == ["Audit", "About", "Chart data", "Workings", "Saved"]
    assert [sheet.title for sheet in book if any(map(add_in_call.search, formulas(sheet)))] == ["Workings"]
    assert formulas(book["Saved"]) == []
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    # The other names are formulas, such as the rules by which Audit recounts a row.
    places = [
        name
        for name, defined in book.defined_names.items()
        if re.fullmatch(r"[^(]+![$A-Z0-9:]+", defined.value)
    ]
    assert places and all(name.startswith(("in_", "out_")) for name in places)
    every_formula = [formula for sheet in book for formula in formulas(sheet)]
    assert not [formula for formula in every_formula if re.search(r"\b(OFFSET|INDIRECT)\(", formula)]
    # A pass over the export has to name its columns several times.
    assert all(len(formula) <= 500 for formula in every_formula)
    cells = (cell.value for row in book["Workings"].iter_rows() for cell in row)
    array_calls = [value.text for value in cells if hasattr(value, "text") and add_in_call.search(value.text)]
    assert max(map(len, array_calls)) <= 255, "VBA cannot enter a longer one again, to reconnect it"


@pytest.mark.parametrize("empty", [False, True])
def test_libreoffice_without_the_add_in_shows_the_saved_answer_and_the_same_audit(template, empty):
    ours = opened(built(template, empty), values=True)
    theirs = opened(templates_saved_by_libreoffice()[template, empty], values=True)
    assert named(theirs, "out_live") == 0
    assert named(theirs, "out_banner").startswith("Saved results")
    assert error_cells(theirs) == []
    banner = named(ours, "out_banner")
    # Audit works out the export's fingerprints only when Bugcurve is not there to read it.
    resting = {
        ("Audit", cell.coordinate)
        for row in opened(built(template, empty))["Audit"].iter_rows()
        for cell in row
        if str(getattr(cell.value, "text", cell.value)).startswith("=IF(OR(out_live=1,")
    }
    for sheet in (sheet for sheet in ours if sheet.title != "Workings"):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value != banner):
            if (sheet.title, cell.coordinate) in resting:
                continue
            found = theirs[sheet.title][cell.coordinate].value
            assert is_same(found, cell.value), f"{sheet.title}!{cell.coordinate}: {found} and {cell.value}"


def test_no_input_crashes_its_function(template):
    form = import_module(f"bugcurve.reports.{template}.form").FORM
    answer = review if template == "tracker" else partial(reviewed, template)
    for name, value in product(form.fields, (None, "x", -1, 1e-300, 1e300)):
        assert answer(**{name: value})["headline"], name


def test_the_tabs_that_people_use_come_first_and_the_machinery_is_grey_and_prints_nothing(template):
    sheets = opened(created(template)).worksheets
    colours = [sheet.sheet_properties.tabColor and sheet.sheet_properties.tabColor.rgb for sheet in sheets]
    runs = [(colour, len(list(run))) for colour, run in groupby(colours)]
    assert len(runs) == 3 and runs[0][1] <= 8 and runs[1][0] is None and runs[2][1] == 3
    assert [sheet[sheet.print_area.partition("!")[2]].value for sheet in sheets[-3:]] == [None] * 3


def test_an_empty_workbook_says_where_to_start(template):
    verdict = named(opened(built(template, True), values=True), "out_verdict")
    assert re.match(r"(Start|Paste it) on the (Inputs|Operations|Defects) sheet", verdict)
