"""`bugcurve upgrade`, from format 1."""

from pathlib import Path

import pytest

from tests.support import ROOT, run_bugcurve
from tests.templates.designs.tracker.exports import as_csv, export
from tests.templates.designs.workbooks import is_same, named, named_cells, opened, typed_in
from tests.templates.headless.books import edited

pytestmark = pytest.mark.slow

BOOK, NEW, OLD = Path("book.xlsx"), Path("book-upgraded.xlsx"), ROOT / "tests" / "compatibility" / "format_1"
# Format 2's range has the doubt in the detection rate too, and its sentences and machinery are its own.
DIFFERENT = {
    *("out_test_time_low", "out_test_time_high", "out_headline", "out_verdict", "out_banner"),
    *("out_live_block", "out_saved_block", "out_audit_numbers", "out_format_version", "out_product_version"),
}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def values(book, name):
    return [cell.value for row in named_cells(book, name) for cell in row if cell.value not in (None, "")]


@pytest.mark.parametrize("template", ["plan", "profile", "field"])
def test_every_input_and_result_is_as_it_was(template):
    BOOK.write_bytes((OLD / f"{template}.xlsx").read_bytes())
    run = run_bugcurve("upgrade", BOOK)
    old, new = (opened(path.read_bytes(), values=True) for path in (BOOK, NEW))
    assert run.out.endswith("book.xlsx:\n  Any formatting or charts of your own\n")
    assert named(new, "out_format_version") == 4
    for name in set(old.defined_names) - DIFFERENT:
        pairs = zip(values(new, name), values(old, name), strict=True)
        assert all(is_same(*pair) for pair in pairs), name
    assert run_bugcurve("audit", NEW).code == 0


def test_a_trackers_inputs_are_carried_and_the_rest_is_listed():
    content = edited(
        typed_in((OLD / "tracker.xlsx").read_bytes(), in_target=2), lambda book: book.create_sheet("Mine")
    )
    BOOK.write_bytes(content)
    Path("export.csv").write_text(as_csv(export()), encoding="utf-8")
    assert "bugcurve upgrade" in run_bugcurve("update", BOOK, "export.csv").err
    run = run_bugcurve("upgrade", BOOK)
    new = opened(NEW.read_bytes(), values=True)
    assert (run.code, BOOK.read_bytes() == content) == (0, True) and 'Your sheet "Mine"' in run.out
    assert [named(new, name) for name in ("out_format_version", "out_failures", "in_target", "in_unit")] == [
        4,
        104,
        2,
        "CPU hour",
    ]
    assert named(new, "in_deadline") == named(opened(content), "in_deadline")
    assert run_bugcurve("audit", NEW).code == 0
    assert "already" in run_bugcurve("upgrade", NEW).err
