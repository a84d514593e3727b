"""What the recalculation itself shows: failed calls and checks, weak fits, and cells that it left."""

from collections.abc import Iterator

from bugcurve.days import day_words
from bugcurve.form import DATE
from bugcurve.functions import FUNCTIONS
from bugcurve.reports.tracker.source import RUNNING_TOTAL
from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.headless.summary import by_reason, failure
from bugcurve_workbooks.headless.workarounds.mended import as_text
from bugcurve_workbooks.misplaced_rows import rows_above_log
from bugcurve_workbooks.review_results import recount_words, review_column
from bugcurve_workbooks.xlsx.addresses import Place

_FITTING = ("SRGM_FIT", "SCHNEIDEWIND_FIT")
_RESULT_COLUMN = 5
_MOST_ANSWERS = 500


def failed_calls(result: Recalculation) -> Iterator[Remark]:
    for call in result.failed_calls:
        yield Remark(RemarkKind.FAILED_CALL, call.cell, failure(call), call.code, is_finding=not call.handled)


def failed_checks(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    overall, sheet = result.book.named_area("out_audit"), blueprint.book.sheets["Audit"]
    if overall is None or result.values.at(overall.first) in ("PASS", "NO DATA"):
        return
    found = result.values.at(overall.first)
    yield Remark(
        RemarkKind.FAILED_CHECK, overall.first, f"The overall result is {shown(found)}.", found, "PASS"
    )
    # The rows that fail for that reason would only hide it.
    if "Audit" not in blueprint.sheets or rows_above_log(result.book):
        return
    for row in sorted(row for row, column in sheet.formula_cells() if column == _RESULT_COLUMN):
        places = [blueprint.place(Place("Audit", row, n + 1)) for n in range(_RESULT_COLUMN)]
        label, shows, again, _, outcome = map(result.values.at, places)
        if outcome == "FAIL" and shows is not None:
            message = f"{label}: the workbook shows {shown(shows)}, and worked again it is {shown(again)}."
            yield Remark(RemarkKind.FAILED_CHECK, places[-1], message, shows, again)


def weak_fits(result: Recalculation, blueprint: Blueprint | None) -> Iterator[Remark]:
    """Check the fits on the user's own sheets, where nothing is known to allow for a status."""
    template_sheets = set(blueprint.sheets.values()) if blueprint else set()
    for call in result.calls:
        is_fit = call.function in _FITTING and not call.code
        if is_fit and isinstance(call.result, list) and call.cell.rpartition("!")[0] not in template_sheets:
            fit = {row[0]: row[1] for row in call.result}
            if fit["status"] != "ok":
                message = f"The {fit['model']} fit has the status {fit['status']}. {fit['message']}"
                yield Remark(
                    RemarkKind.WEAK_FIT, call.cell, message, fit["status"], "ok", fit["status"] != "limit"
                )


def weak_verdict(result: Recalculation) -> Iterator[Remark]:
    """A tracker's verdict rests on its log, not on the chosen model. So only a doubtful log can undo it."""
    values = result.values
    status_cell = result.book.named_area("out_status")
    if status_cell and (status := values.at(status_cell.first)) in ("limit", "no_growth", "too_few"):
        message = f"The chosen model's fit has the status {status}."
        yield Remark(RemarkKind.WEAK_FIT, status_cell.first, message, status, "ok").as_notice()
    for name in ("out_warning", "out_caution"):
        cell = result.book.named_area(name)
        if cell and (words := values.at(cell.first)):
            undermines = values.get("out_decision") == "release" and RUNNING_TOTAL in str(words)
            yield Remark(RemarkKind.WEAK_FIT, cell.first, str(words), words, is_finding=undermines)


def answers_on_record(result: Recalculation) -> Iterator[Remark]:
    """List each point of a tracker with its answer, and each accepted defect."""
    for name, words in (
        ("out_answers", "{} Answer: {}. {}."),
        ("in_accepted", "{} was accepted by {} on {}: {}."),
    ):
        area = result.book.named_area(name)
        if area is None or area.width != words.count("{}"):
            continue
        for row in area.rows[:_MOST_ANSWERS]:
            places = [Place(area.sheet, row, column) for column in area.columns]
            if (cells := [result.values.at(place) for place in places])[0]:
                texts = [
                    day_words(c) if isinstance(c, float) and DATE.accepts(c) and at else as_text(c)
                    for at, c in enumerate(cells)
                ]
                yield Remark(
                    RemarkKind.ANSWER, places[0], words.format(*(t or "(blank)" for t in texts))
                ).as_notice()


def not_calculated(result: Recalculation, blueprint: Blueprint | None) -> Iterator[Remark]:
    """Name the cells that could not be calculated. A template's formula or a call among them is a finding."""
    unchecked = [
        formula.area
        for formula, translation in (result.translations.items() if result.reasons else ())
        if translation.calls_add_in or any(f"{name}(" in formula.text.upper() for name in FUNCTIONS)
    ]
    unchecked += blueprint.formula_areas if blueprint else []
    for area, why in by_reason(result.reasons):
        is_finding = any(area.meets(other) for other in unchecked)
        yield Remark(RemarkKind.NOT_CALCULATED, area, f"Not checked, because {why}.", is_finding=is_finding)
    if result.not_saved:
        yield Remark(RemarkKind.NOT_CALCULATED, "Saved", f"Not checked, because {result.not_saved}.")


def recount_notices(result: Recalculation) -> Iterator[Remark]:
    """Say what the Audit sheet counted again, and list the rows that it took from Bugcurve."""
    if words := recount_words(result):
        yield Remark(RemarkKind.RECOUNT, None, words).as_notice()
    columns = (
        review_column(result, f"apart.{key}") for key in ("row", "id", "counts_as", "serious", "reason")
    )
    for row, name, counts_as, serious, reason in zip(*columns, strict=True):
        if isinstance(row, float | int):
            which = f"Row {row:.0f} of Defects{f' ({name})' if name else ''}"
            message = (
                f"{which} counts as {counts_as}{', and is serious' if serious == 'yes' else ''}. {reason}."
            )
            yield Remark(RemarkKind.RECOUNT, None, message).as_notice()
