"""What a recalculation did and could not do, in words."""

from bugcurve.words import counted, printable, quoted
from bugcurve_workbooks.format import TEMPLATE_NAME
from bugcurve_workbooks.headless.recalculation import Call, Recalculation
from bugcurve_workbooks.headless.saved import calculating_release
from bugcurve_workbooks.headless.workarounds.mended import as_text
from bugcurve_workbooks.misplaced_rows import rows_above_log
from bugcurve_workbooks.released import TODAY
from bugcurve_workbooks.xlsx.addresses import Area, Place, areas_of

_MOST_CHANGES = 200


def by_reason(reasons: dict[Place, str]) -> list[tuple[Area, str]]:
    places: dict[str, list[Place]] = {}
    for place, why in reasons.items():
        places.setdefault(why, []).append(place)
    return [(area, why) for why, group in places.items() for area in areas_of(group)]


def failure(call: Call) -> str:
    return f"{call.function} gave {call.code}: {call.reason}"


def summary(result: Recalculation, answer: list[str] | None = None) -> list[str]:
    """Return the lines that `recalc` prints. `answer` stands in for what a template's first sheet says."""
    lines = [
        f"Calculated {counted(result.calculated_count, 'cell')}, with {counted(len(result.calls), 'call')} "
        f"to Bugcurve. Kept {counted(result.kept, 'cell')} as the spreadsheet stored them.",
        *_trust(result),
    ]
    if (release := calculating_release(result.book) or TODAY) != TODAY:
        lines.append(
            f"It was moved from edition {release.edition} of the methods, in Bugcurve {release.version}, to "
            f"Bugcurve {TODAY.version}. Its verdict and forecasts may have changed."
        )
    for handled, heading in ((False, "Failed calls:"), (True, "Failed calls that their formulas allow for:")):
        calls = [f"  {call.cell}  {failure(call)}" for call in result.failed_calls if call.handled == handled]
        lines += [heading, *calls] if calls else []
    if result.cut_short:
        lines.append("These show only the first cell of a table. Enter them as array formulas to see it all:")
        lines += [f"  {area}" for area in areas_of(result.cut_short)]
    if result.reasons:
        lines.append("Not calculated, so left with their old values:")
        lines += [f"  {area}  because {why}" for area, why in by_reason(result.reasons)]
    if result.not_saved:
        lines.append(f"The sheet Saved was not refreshed, because {result.not_saved}.")
    elif result.book.defined(TEMPLATE_NAME):
        lines += template_answer(result) if answer is None else answer
    return [printable(line) for line in lines]


def _trust(result: Recalculation) -> list[str]:
    """Say which stored values were overruled, or which of the kept ones may be old."""
    book, scope, lines = result.book, result.scope, []
    if scope.is_everything:
        if book.stale and not scope.was_asked:
            # A template asks for this itself, and its results are meant to change.
            if book.defined(TEMPLATE_NAME):
                return []
            lines.append(f"The file's stored values were not trusted, because {book.stale}.")
        changed = result.overwritten
        areas = areas_of(changed)
        lines.append(f"Changed {counted(len(changed), 'stored value')}{':' if changed else '.'}")
        lines += [f"  {area}{_change(result, area)}" for area in areas[:_MOST_CHANGES]]
        if len(areas) > _MOST_CHANGES:
            lines.append(f"  … and {counted(len(areas) - _MOST_CHANGES, 'more range')}")
    elif doubts := scope.doubts(result.calculated):
        lines.append("Kept, but a spreadsheet may give these new values when it opens the file:")
        lines += [f"  {area}  because {why}" for area, why in by_reason(doubts)]
    if result.kept and book.calculates_by_hand:
        lines.append("The workbook is set to manual calculation. If it was saved with old values, use --all.")
    return lines


def _change(result: Recalculation, area: Area) -> str:
    old, new = (
        quoted(str(as_text(v))) for v in (result.book.stored(area.first), result.values.at(area.first))
    )
    return f"  {'the first ' * (area.size > 1)}was {old}, and is now {new}"


def template_answer(result: Recalculation, true: Recalculation | None = None) -> list[str]:
    """Return what a template's first sheet now says, or what it says in the `true` copy of the workbook."""
    names = ("headline", "verdict", "warning", "example", "recount")
    sentences = [str((true or result).values.get(f"out_{name}") or "") for name in names]
    audit = result.values.get("out_audit") or ""
    _, remedy = rows_above_log(result.book) or (None, "")
    return ["", *filter(None, (*sentences, f"Audit sheet: {audit}", remedy)), ""]
