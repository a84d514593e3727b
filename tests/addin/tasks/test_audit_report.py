"""The audit's report as a workbook."""

from bugcurve_addin.tasks.workbooks import audit_of
from tests.templates.audit.editing import named_cell, with_cell_xml
from tests.templates.designs.workbooks import created, format_faults, opened


def report_on(content, folder):
    (folder / "=plan.xlsx").write_bytes(content)
    path = audit_of(folder / "=plan.xlsx", folder, copy_of="=1+1")
    assert format_faults(path) == []
    return opened(path.read_bytes())


def test_an_untouched_template_is_clean_and_its_calls_are_listed(tmp_path):
    report = report_on(created("profile"), tmp_path)
    assert report["Audit"]["A2"].value.startswith("Clean: 0 findings")
    assert report["Calls"].max_row > 2


def test_a_changed_formula_is_a_finding_and_stays_text(tmp_path):
    cell = named_cell(created("profile"), "out_live")
    address = cell.partition("!")[2]
    changed = with_cell_xml(created("profile"), cell, lambda _: f'<c r="{address}"><f>2-1</f><v>1</v></c>')
    report = report_on(changed, tmp_path)
    sheet = report["Audit"]
    assert sheet["A2"].value.startswith("Not clean")
    assert ("Changed formula", cell) in [row[:2] for row in sheet.values]
    assert "=2-1" in {value for row in sheet.values for value in row}
    assert {c.data_type for page in report for row in page.iter_rows() for c in row} <= {"s", "n"}
