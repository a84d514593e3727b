"""Released programs and formulas keep working, and released workbooks keep opening."""

import shutil
import subprocess
from dataclasses import replace
from functools import cache

import pytest

from bugcurve.reports.layout import ResultTable
from bugcurve.reports.plan import layout as plan_layout
from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve_workbooks import released
from bugcurve_workbooks.audit import audit, blueprint
from bugcurve_workbooks.designs import TEMPLATES
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.headless.summary import summary
from tests import regenerate
from tests.compatibility import freeze
from tests.compatibility.surface import current_lines, released_lines
from tests.support import ROOT, run_bugcurve, saved_by_libreoffice
from tests.templates.audit.editing import found, named_cell, typed, with_cell_xml
from tests.templates.designs.workbooks import created, tracker, typed_in
from tests.templates.headless.books import parts, zipped

pytestmark = pytest.mark.slow

# For each template: an input, a new value for it, a result, and what that result must then be.
EDITS = {
    "tracker": ("in_model", "logarithmic", "out_stop_time", 41.122),
    "plan": ("in_team", "low", "out_product", 2.7 * 2.5),
    "profile": ("in_tests", 800, "out_tests", 800),
    "field": ("in_failed_runs", 10, "out_run_reliability", 0.95),
}
FIXTURES = sorted(path.relative_to(freeze.FIXTURES).as_posix() for path in freeze.FIXTURES.glob("format_*/*"))


def saved(version, name):
    return (freeze.FIXTURES / f"format_{version}" / f"{name}.xlsx").read_bytes()


@cache
def audited(name):
    return audit((freeze.FIXTURES / name).read_bytes())


def replaced(content, old, new):
    """Change a text wherever the file stores it: on Saved, on Workings and on the pages."""
    before = parts(content)
    after = {name: part.replace(old.encode(), new.encode()) for name, part in before.items()}
    assert after != before
    return zipped(after)


def test_the_public_surface_only_grows_and_is_recorded():
    recorded, current = released_lines(), current_lines()
    assert sorted(recorded - current) == [], "these were released, so they must keep working"
    assert sorted(current - recorded) == [], (
        "if these are meant to be public, run: python -m tests.regenerate"
    )


def test_nothing_that_was_released_has_changed():
    digests = freeze.frozen_digests()
    assert {path: freeze.digest(path) for path in digests} == digests
    assert {freeze.FIXTURES / name for name in FIXTURES} <= digests.keys()


@pytest.mark.parametrize("release", released.EARLIER_RELEASES)
def test_a_kept_release_is_its_commits_code(release):
    commit = freeze.COMMITS[release.version]
    if not shutil.which("git") or subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT).returncode:
        pytest.skip("the repository's history is not here")
    paths = (path for path in (freeze.ARCHIVE / release.package).rglob("*.*") if path.suffix != ".pyc")
    kept = {path.relative_to(freeze.ARCHIVE).as_posix(): path.read_bytes() for path in paths}
    assert kept == freeze.renamed_package(commit, release.package)


DAMAGE = {
    "a lost release": lambda folder: shutil.rmtree(folder / "vendor" / "bugcurve_0_3_0"),
    "a lost module": lambda folder: (folder / "vendor/bugcurve_0_3_0/reports/tracker/table.py").unlink(),
    "an emptied module": lambda folder: (folder / "vendor/bugcurve_0_3_0/review/quiet.py").write_text(""),
    "a lost template": lambda folder: (folder / "format_3/tracker.xlsx.xz").unlink(),
    "a cut template": lambda folder: (folder / "format_3/tracker.xlsx.xz").write_bytes(b"\xfd7zXZ\0"),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_archive_means_cannot_check_and_is_no_finding(damage, tmp_path, monkeypatch):
    DAMAGE[damage](shutil.copytree(released.FOLDER, tmp_path / "released"))
    monkeypatch.setattr(released, "FOLDER", tmp_path / "released")
    released.functions_of.cache_clear()
    blueprint.frozen_template.cache_clear()
    run = run_bugcurve("audit", freeze.FIXTURES / "format_3" / "export_met.xlsx")
    assert (run.code, run.out) == (2, "")
    assert "cannot check this workbook" in run.err


def test_regenerate_will_not_write_over_a_released_blueprint(monkeypatch):
    monkeypatch.setitem(regenerate.FORMAT_VERSIONS, "plan", 2)
    monkeypatch.setattr(regenerate, "render", lambda *_, **__: created("field"))
    before = regenerate.blueprint_path("plan").read_bytes()
    with pytest.raises(SystemExit, match="format 2 is released"):
        regenerate.write_blueprint("plan")
    assert regenerate.blueprint_path("plan").read_bytes() == before


@pytest.mark.parametrize("name", FIXTURES)
def test_a_saved_workbook_audits_clean(name):
    report = audited(name)
    assert (report.findings, f"format_{report.versions['format']}") == ([], name.partition("/")[0])


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("template", TEMPLATES)
def test_a_saved_workbook_recalculates_whole(version, template):
    name, value, result_name, expected = EDITS[template]
    result = recalculate(typed_in(saved(version, template), **{name: value}))
    assert (result.unevaluated, result.values["out_audit"]) == ([], "PASS")
    assert result.values[result_name] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("name", [name for name in FIXTURES if name.startswith("format_3")])
def test_a_format_3_workbook_recalculates_to_its_own_verdict(name):
    content = (freeze.FIXTURES / name).read_bytes()
    result = recalculate(content, everything=True)
    assert (result.unevaluated, result.values["out_audit"]) == ([], "PASS")
    assert result.values["out_headline"] == result.book.named_value("out_headline")


def test_an_earlier_version_is_audited_as_it_was_and_moved_on_by_recalc():
    report = audited("format_1/tracker.xlsx")
    assert report.versions["edition"] == "1"
    assert report.today in "\n".join(report.as_text().splitlines()[:7])
    moved = recalculate(saved(1, "tracker"))
    assert any("moved from edition 1" in line for line in summary(moved))
    report = audit(moved.content)
    assert (report.versions["edition"], report.findings, report.today) == ("2", [], None)


@pytest.mark.slow
def test_a_tracker_whose_log_shows_no_growth_audits_clean_after_calc_saved_it():
    steady = tracker(log=[(week, 9 + week % 3) for week in range(1, 21)], in_target=20).content
    for content in saved_by_libreoffice([saved(2, "log_steady"), steady]):
        assert audit(content).findings == []


def test_rewording_a_message_today_is_no_finding_in_an_old_workbook(monkeypatch):
    monkeypatch.setattr("bugcurve.review.verdict.Review.verdict", "Quite other words for the same thing.")
    assert recalculate(saved(2, "log_met")).values["out_verdict"].startswith("Quite other words")
    report = audit(saved(2, "log_met"))
    assert (report.findings, report.today) == ([], None)


def test_a_version_that_is_not_kept_may_differ_in_wording_but_not_in_figures(monkeypatch):
    content = created("plan")
    verdict = recalculate(content).values["out_verdict"]
    word, digit = verdict.split()[0], next(letter for letter in verdict if letter.isdigit())
    reworded = replaced(content, verdict, verdict.replace(word, "Roughly", 1))
    assert audit(reworded).findings
    monkeypatch.setattr("bugcurve.functions.topics.help.__version__", "0.9.0")
    later = released.TODAY._replace(version="0.9.0")
    for module in ("released", "audit", "audit.results"):
        monkeypatch.setattr(f"bugcurve_workbooks.{module}.TODAY", later)
    assert not audit(reworded).findings
    assert audit(replaced(content, verdict, verdict.replace(digit, digit * 2, 1))).findings


@pytest.mark.parametrize(
    ("version", "name", "old", "new"),
    [
        (2, "export_not_met", "Not ready", "Ready to release"),
        (2, "export_not_met", "serious defects are open", "serious defects are shut"),
        (2, "export_not_met", "Blocker", "Barrier"),
        (1, "log_steady", "shows no growth", "shows some growth"),
    ],
)
def test_a_forged_text_is_caught_in_an_old_workbook(version, name, old, new):
    forged = replaced(saved(version, name), old, new)
    assert audit(forged).findings


def test_a_forger_gains_nothing_by_naming_another_version():
    forged = replaced(saved(2, "export_not_met"), "serious defects are open", "serious defects are shut")
    for version in ("0.2.7", "0.0.1"):
        assert audit(replaced(forged, ">0.2.0<", f">{version}<")).findings


def test_a_forged_input_is_caught_in_an_old_workbook():
    content = saved(2, "export_met")
    report = audit(typed(content, named_cell(content, "in_target"), 2.9))
    assert "stale_saved" in {kind for kind, _ in found(report.findings)}


def test_a_template_formula_that_cannot_be_calculated_is_a_finding():
    content = created("plan")
    cell = named_cell(content, "out_audit")
    broken = with_cell_xml(content, cell, lambda xml: xml.replace("</f>", '&amp;CUBEVALUE("x")</f>'))
    assert ("not_calculated", cell) in found(audit(broken).findings)


def grown(layout):
    """The layout with a first text, a first figure, a first column, a longer table and a new one."""
    name, table = next(iter(layout.tables.items()))
    longer = replace(table, rows=table.rows + 3, columns=(*table.columns, "one_more"))
    tables = {"first": ResultTable(2, ("a",)), **layout.tables, name: longer}
    return replace(
        layout, texts=("why_in_new", *layout.texts), figures=("new", *layout.figures), tables=tables
    )


@pytest.mark.parametrize("template", TEMPLATES)
def test_growing_a_layout_moves_nothing_that_was_released(template):
    layout = freeze.layout_of(template)
    old = released.functions_of(released.EARLIER_RELEASES[1])[f"{template.upper()}_REVIEW"]([("a", "b")])
    for rows in (layout.lay_out({}), grown(layout).lay_out({})):
        for was, now in zip(old, rows[: len(old)], strict=True):
            if was[0] in (*layout.texts, *layout.figures) or ": " in str(was[0]):
                labels = [cell for cell in was if ": " in str(cell)] if ": " in was[0] else was[:1]
                assert now[: len(labels)] == labels


def test_a_new_input_and_a_new_result_leave_an_old_plan_as_it_was(monkeypatch):
    form, layout = plan_layout.FORM, grown(plan_layout.LAYOUT)
    new_input = replace(form.fields["in_lines"], name="in_new")
    monkeypatch.setattr("bugcurve.reports.plan.FORM", replace(form, loose=(new_input, *form.loose)))
    monkeypatch.setattr("bugcurve.reports.plan.LAYOUT", layout)
    result = recalculate(saved(2, "plan"))
    (call,) = (call for call in result.calls if call.function == "PLAN_REVIEW")
    assert len(call.result) == layout.height > plan_layout.LAYOUT.height
    assert (result.values["out_b0"], result.values["out_audit"]) == (pytest.approx(375), "PASS")
    assert not audit(result.content).findings


def test_a_table_that_overflows_its_place_raises():
    with pytest.raises(OverflowError, match="target has 99 rows"):
        LAYOUT.lay_out({"targets.target": range(99)})
