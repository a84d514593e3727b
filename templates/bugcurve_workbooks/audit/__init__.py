"""Auditing a workbook: recalculating it, and saying where it cannot be trusted."""

import hashlib
import platform
from collections.abc import Iterator
from importlib.metadata import version

from bugcurve import __version__
from bugcurve_workbooks.audit import data, soundness, tampering
from bugcurve_workbooks.audit.blueprint import Blueprint, claims_to_be_template, find_blueprint
from bugcurve_workbooks.audit.display import changed_display
from bugcurve_workbooks.audit.pages import other_pages
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind
from bugcurve_workbooks.audit.report import Report
from bugcurve_workbooks.audit.restoring import as_the_template_would, can_give_verdict, typed_over
from bugcurve_workbooks.audit.results import own_results, stale_results, todays_answer
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, PRODUCT_VERSION_NAME, TEMPLATE_NAME
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.headless.saved import calculating_release, calculating_versions
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.headless.workarounds.mended import as_text
from bugcurve_workbooks.released import EARLIER_RELEASES, TODAY, Release
from bugcurve_workbooks.review_results import recount_words
from bugcurve_workbooks.xlsx.addresses import Area, Place
from bugcurve_workbooks.xlsx.book import Book, read_book

__all__ = ["Report", "audit"]


def audit(content: bytes, label: str = "The workbook") -> Report:
    """Audit an .xlsx or .xlsm file's bytes. `label` is what the report and any refusal call the file."""
    book = read_book(content, label)
    recorded = calculating_release(book)
    report = _audit(book, content, recorded or TODAY)
    if recorded is None and _is_stale(report):
        # A workbook of one's own need not say what calculated it.
        older = (_audit(read_book(content, label), content, each) for each in reversed(EARLIER_RELEASES))
        report = next((each for each in older if not _is_stale(each)), report)
    return report


def _is_stale(report: Report) -> bool:
    return any(remark.kind is RemarkKind.STALE_RESULT for remark in report.findings)


def _audit(book: Book, content: bytes, release: Release) -> Report:
    blueprint = find_blueprint(book)
    scope = Scope(book, changed=blueprint.formula_areas if blueprint else ())
    result = Recalculation(book, scope, refresh_saved=False, release=release)
    remarks = list(dict.fromkeys(_remarks(result, blueprint)))
    is_altered = any(remark.kind is RemarkKind.CHANGED_FORMULA for remark in remarks)
    changes = typed_over(book, blueprint) if is_altered else []
    # What someone typed over a result must not be repeated as the workbook's verdict.
    true = as_the_template_would(book, changes, release) if changes else result
    has_verdict = blueprint is not None and can_give_verdict(book, changes)
    today = todays_answer(true, release) if release != TODAY and (has_verdict or not blueprint) else None
    if today:
        remarks.insert(0, Remark(RemarkKind.FILE, None, today).as_notice())
    headline, verdict = (
        true.values.get(f"out_{name}") if has_verdict else None for name in ("headline", "verdict")
    )
    return Report(
        file=book.package.label,
        sha256=hashlib.sha256(content).hexdigest(),
        template=blueprint.template if blueprint else None,
        versions=_versions(result) | {"edition": str(release.edition)},
        headline=headline if isinstance(headline, str) else None,
        verdict=verdict if isinstance(verdict, str) else None,
        today=today,
        recount=recount_words(result),
        findings=[remark for remark in remarks if remark.is_finding],
        notices=[remark for remark in remarks if not remark.is_finding],
        calls=result.calls,
    )


def _remarks(result: Recalculation, blueprint: Blueprint | None) -> Iterator[Remark]:
    book = result.book
    if blueprint:
        yield from tampering.changed_structure(book, blueprint)
        yield from tampering.changed_formulas(book, blueprint)
        misplaced = list(data.template_data(result, blueprint))
        constants = [r for r in tampering.changed_constants(result, blueprint) if not _covers(misplaced, r)]
        yield from constants
        yield from (r for r in tampering.changed_labels(book, blueprint) if not _covers(constants, r))
        yield from changed_display(result, blueprint)
        yield from other_pages(result, blueprint)
        yield from tampering.changed_factors(result, blueprint)
        yield from misplaced
        yield from soundness.failed_checks(result, blueprint)
        yield from soundness.weak_verdict(result)
        yield from soundness.recount_notices(result)
        yield from soundness.answers_on_record(result)
    elif claims_to_be_template(book):
        message = (
            f"It has a template's names, but {TEMPLATE_NAME} and {FORMAT_VERSION_NAME} name no template."
        )
        yield Remark(RemarkKind.CHANGED_STRUCTURE, None, message)
    yield from data.free_data(result, blueprint)
    yield from stale_results(result, blueprint)
    yield from own_results(result)
    yield from soundness.failed_calls(result)
    yield from soundness.weak_fits(result, blueprint)
    yield from soundness.not_calculated(result, blueprint)
    if not result.calls:
        yield Remark(RemarkKind.FILE, None, "No Bugcurve function was called.").as_notice()
    if any(part.lower().endswith("vbaproject.bin") for part in book.package.parts):
        yield Remark(RemarkKind.FILE, None, "It holds macros, which were neither run nor read.").as_notice()


def _covers(remarks: list[Remark], remark: Remark) -> bool:
    """Whether a cell has been remarked on already."""
    cell, places = remark.where, [other.where for other in remarks]
    return cell in places or any(
        isinstance(a, Area) and isinstance(cell, Place) and a.holds(cell) for a in places
    )


def _versions(result: Recalculation) -> dict[str, str]:
    book = result.book
    of_workbook = {
        "made_by": as_text(book.named_value(PRODUCT_VERSION_NAME)),
        "calculated_by": " and ".join(sorted(calculating_versions(book))),
        "format": as_text(book.named_value(FORMAT_VERSION_NAME)),
    }
    libraries = {name: version(name) for name in ("formualizer", "numpy", "scipy")}
    known = {key: value for key, value in of_workbook.items() if value}
    return {"bugcurve": __version__, **known, "python": platform.python_version(), **libraries}
