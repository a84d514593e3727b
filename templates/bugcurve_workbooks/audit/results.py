"""Whether the results in the file follow from the inputs in the file."""

import math
import re
from collections.abc import Iterator

from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import (
    AUDIT_NUMBERS_NAME,
    CHANGES_NAME,
    FORMAT_VERSION_NAME,
    LIVE_BLOCK_NAME,
    SAVED_BLOCK_NAME,
)
from bugcurve_workbooks.headless.dependents import dependents
from bugcurve_workbooks.headless.engine_values import as_rows
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.headless.saved import calculating_versions
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.headless.summary import by_reason
from bugcurve_workbooks.released import EARLIER_RELEASES, TODAY, Release, version_key
from bugcurve_workbooks.xlsx.addresses import Place
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.values import ErrorValue, Value, identical

TOLERANCE = 1e-6
# Where a fit's optimum is very flat, another processor or library can move a result by up to this much.
_MACHINE_TOLERANCE = 1e-3
_WRITTEN_NUMBER = re.compile(r"(\d(?:[\d,]*\d)?(?:\.\d+)?)")
# What may be left of a subtraction that should give 0.
_ROUNDING = 1e-9
_PLAIN_FUNCTIONS = {"ABS", "IF", "IFERROR", "INDEX", "MAX", "MIN", "ROUND", "SUM"}


def agree(first: Value, second: Value, tolerance: float = TOLERANCE, absolute: float = 0.0) -> bool:
    """Programs store "" as an empty cell, TRUE as 1, and one error as another."""
    if isinstance(first, float | bool) and isinstance(second, float | bool):
        return math.isclose(first, second, rel_tol=tolerance, abs_tol=absolute)
    if isinstance(first, ErrorValue) and isinstance(second, ErrorValue):
        return True
    return ("" if first is None else first) == ("" if second is None else second)


def _nearly_agree(first: Value, second: Value) -> bool:
    """Whether two numbers, or the numbers in two sentences that are otherwise alike, are very close."""
    if type(first) is not str or type(second) is not str:
        return agree(first, second, _MACHINE_TOLERANCE)
    ours, theirs = _WRITTEN_NUMBER.split(first), _WRITTEN_NUMBER.split(second)
    return ours[::2] == theirs[::2] and all(
        agree(float(one.replace(",", "")), float(other.replace(",", "")), _MACHINE_TOLERANCE)
        for one, other in zip(ours[1::2], theirs[1::2], strict=True)
    )


def _is_sentence(value: object) -> bool:
    """Whether a value is prose. A headline or a status word is not."""
    return isinstance(value, str) and value.count(" ") >= 4


def _is_undefined_working(result: Recalculation, place: Place, stored: Value) -> bool:
    """Whether a working on Audit holds a number, where the engine meets an error that the formula expects.

    Any check that the number had changed would be a finding of its own.
    """
    checks, formula = result.book.named_area(AUDIT_NUMBERS_NAME), result.formula_at(place)
    is_on_audit = checks is not None and place.sheet == checks.sheet
    is_guarded = formula is not None and "IFERROR(" in formula.text and "^" in formula.text
    is_undefined = is_guarded and isinstance(stored, float) and not result.values.at(place)
    # The sheet's count of its own numbers differs with them.
    return is_on_audit and (is_undefined or (checks is not None and place == checks.first))


def _miscounted_by_calc(result: Recalculation) -> set[Place]:
    """Return the cells in which Calc 7.4 took an export for wider than it is, in a format that let it.

    Asked to count columns that were never used, it counts the last one that was. The function then gets some
    empty columns too, which changes no result.
    """
    book, found = result.book, set()
    live, saved, changes = map(book.named_area, (LIVE_BLOCK_NAME, SAVED_BLOCK_NAME, CHANGES_NAME))
    if book.named_value(FORMAT_VERSION_NAME) not in (2, 3) or not (live and saved and changes):
        return set()
    for place, value in result.stale_saved.items():
        label, stored = book.stored(place._replace(column=1)), book.stored(place)
        is_width = place.column == 2 and str(label).startswith("defect_columns")
        if is_width and isinstance(stored, float) and isinstance(value, float) and stored > value:
            found |= {place, Place(live.sheet, place.row - saved.top + live.top, place.column)}
    is_only_change = bool(found) and result.values.at(changes.first) == len(found) / 2
    return found | {changes.first} if is_only_change else found


def todays_answer(result: Recalculation, release: Release) -> str | None:
    """Say what today's Bugcurve makes of an earlier release's workbook, if more than its wording differs."""
    today = recalculate_again(result, TODAY)
    # A template's call also returns what only its Audit sheet and charts use.
    shown = [each.name for each in result.book.names.values() if each.name.startswith("out_")]
    shown = [name for name in shown if name not in (LIVE_BLOCK_NAME, SAVED_BLOCK_NAME)]
    answers = [(result.values.get(name), today.values.get(name)) for name in shown] + [
        (then.result, now.result)
        for then, now in zip(result.calls, today.calls, strict=False)
        if not then.function.endswith(("_VERSION", "_REVIEW"))
    ]
    cells = (
        pair
        for then, now in answers
        for rows in zip(as_rows(then), as_rows(now), strict=False)
        for pair in zip(*rows, strict=False)
    )
    if all(then == now or _is_sentence(then) or _is_sentence(now) for then, now in cells):
        return None
    headline, verdict = (today.values.get(f"out_{name}") for name in ("headline", "verdict"))
    says = f"says: “{headline}. {verdict}”" if headline else "gives other results."
    return (
        f"It was calculated by Bugcurve {release.version}, and checked with that. Today's Bugcurve "
        f"{TODAY.version} {says} Saving it with the add-in, or `bugcurve recalc`, moves it to today's."
    )


def stale_results(result: Recalculation, blueprint: Blueprint | None) -> Iterator[Remark]:
    """Compare the stored value of each formula, and each cell of Saved, with the recalculated one."""
    book, versions = result.book, calculating_versions(result.book)
    inputs_changed = bool(result.values.get(CHANGES_NAME))
    running = (result.release or TODAY).version
    # An earlier version whose functions are not kept may have worded the same figures differently.
    may_be_reworded = result.release == TODAY and any(
        version_key(EARLIER_RELEASES[-1].version)[:2] < version_key(each)[:2]
        and version_key(each) < version_key(running)
        for each in versions
    )

    def follows(stored: Value, value: Value, absolute: float = 0.0) -> bool:
        if type(stored) is str and any(stored.replace(old, running) == value for old in versions):
            return True
        if may_be_reworded and _is_sentence(stored) and _is_sentence(value):
            return _WRITTEN_NUMBER.findall(str(stored)) == _WRITTEN_NUMBER.findall(str(value))
        return agree(stored, value, absolute=absolute)

    def remark(kind: RemarkKind, place: Place, value: Value) -> Remark:
        if kind is RemarkKind.STALE_RESULT and not _is_ours(result, blueprint, place):
            return _engines_differ(place, book.stored(place), value)
        stored, label = book.stored(place), book.stored(place._replace(column=1))
        named = f" ({label.strip()})" if place.column == 2 and type(label) is str and label.strip() else ""
        message = f"It holds {shown(stored)}, but the inputs give {shown(value)}{named}."
        if kind is RemarkKind.STALE_RESULT and _is_undefined_working(result, place, stored):
            message += " Spreadsheets differ on such workings, as on 0^0, and no check rests on this value."
            return Remark(kind, place, message, stored, value).as_notice()
        if not inputs_changed and _nearly_agree(stored, value):
            message += " Rounding on another computer can explain so small a difference."
            return Remark(kind, place, message, stored, value).as_notice()
        return Remark(kind, place, message, stored, value)

    miscounted = _miscounted_by_calc(result)
    if miscounted:
        message = "LibreOffice took the export for wider than it is, which changes no result."
        yield Remark(RemarkKind.FILE, None, message).as_notice()
    for place, value in result.stale_saved.items():
        if place not in miscounted and not follows(book.stored(place), value):
            yield remark(RemarkKind.STALE_SAVED, place, value)

    stored = _stored_results(result)
    # Some libraries store no results. Others store 0 for every one, and ask to be recalculated.
    if not stored or (book.stale and all(value == 0 for value, _ in stored.values())):
        if result.translations:
            yield Remark(
                RemarkKind.FILE, None, "The file holds no results of formulas to compare."
            ).as_notice()
        return
    stale = [
        place
        for place, (value, slack) in stored.items()
        if value is not (now := result.values.at(place))
        and not identical(value, now)
        and place not in miscounted
        and not follows(value, now, slack)
    ]
    if stale:
        bare = recalculate_again(result, None).values
        unexplained = [
            place for place in stale if not follows(stored[place][0], bare.at(place), stored[place][1])
        ]
        if not unexplained:
            yield Remark(
                RemarkKind.FILE, None, "It was last saved by a spreadsheet without the add-in."
            ).as_notice()
        else:
            yield from (
                remark(RemarkKind.STALE_RESULT, place, result.values.at(place)) for place in unexplained
            )


def own_results(result: Recalculation) -> Iterator[Remark]:
    """Give a second opinion on the formulas whose stored values were trusted."""
    if not result.kept:
        return
    try:
        whole = recalculate_again(result, result.release, everything=True)
    except FileError as error:
        yield Remark(
            RemarkKind.NOT_CALCULATED, None, f"Your own formulas were not checked. {error}"
        ).as_notice()
        return
    ours = result.calculated | set(result.reasons)
    for place, (value, slack) in _stored_results(whole).items():
        if place not in ours and not agree(value, whole.values.at(place), absolute=slack):
            yield _engines_differ(place, value, whole.values.at(place))
    for area, why in by_reason({place: why for place, why in whole.reasons.items() if place not in ours}):
        yield Remark(
            RemarkKind.NOT_CALCULATED, area, f"Taken as stored, and not checked, because {why}."
        ).as_notice()


def recalculate_again(
    result: Recalculation, release: Release | None, *, everything: bool = False
) -> Recalculation:
    """Recalculate from the file's own bytes, since a recalculation resizes the spills of its book."""
    book = read_book(result.book.package.content, result.book.package.label)
    scope = Scope(book, everything=everything, changed=result.scope.changed)
    return Recalculation(book, scope, refresh_saved=False, release=release)


def _is_ours(result: Recalculation, blueprint: Blueprint | None, place: Place) -> bool:
    """Whether a cell is a template's, a call, or passes on a result in a way that no engine gets wrong."""
    if blueprint and place in blueprint.occupied:
        return True
    formula = result.formula_at(place)
    used = result.scope.mentions(formula) if formula else None
    return (
        used is None
        or used.calls_add_in
        or (used.functions <= _PLAIN_FUNCTIONS and place in result.scope.downstream)
    )


def _engines_differ(place: Place, stored: Value, value: Value) -> Remark:
    message = (
        f"The spreadsheet stored {shown(stored)}, and Bugcurve's engine gives {shown(value)}. "
        "Bugcurve's may be the one that is wrong. Recalculate in the spreadsheet: if the cell changes, its "
        "stored value was old."
    )
    return Remark(RemarkKind.OWN_FORMULA, place, message, stored, value).as_notice()


def _stored_results(result: Recalculation) -> dict[Place, tuple[Value, float]]:
    """Return each stored result that can be checked, and the absolute difference that it is allowed."""
    translations = result.translations
    clocks = [(formula.area, None) for formula, translation in translations.items() if translation.volatile]
    timely = dependents({formula: t.reads for formula, t in translations.items()}, clocks) if clocks else {}
    found: dict[Place, tuple[Value, float]] = {}
    checks = result.book.named_area(AUDIT_NUMBERS_NAME)
    for formula, translation in translations.items():
        sheet = result.book.sheets[formula.area.sheet]
        is_gap = "-" in formula.text or (checks and formula.area.sheet == checks.sheet)
        slack = _ROUNDING if is_gap and not translation.calls_add_in else 0.0
        for place in () if translation.volatile else sheet.former_areas.get(formula, formula.area).places():
            value = sheet.stored.get(place[1:])
            if value is not None and place not in timely and place not in result.reasons:
                found[place] = (value, slack)
    return found
