"""Whether a reader sees the results as they are: not hidden, covered or formatted into something else."""

from collections.abc import Iterator
from functools import cache, lru_cache, partial

from bugcurve.words import quoted
from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.charts import changed_charts
from bugcurve_workbooks.audit.format_codes import misleads
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.format import LIVE_BLOCK_NAME, SAVED_BLOCK_NAME
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.xlsx.addresses import LAST_ROW, Area, Place
from bugcurve_workbooks.xlsx.drawings import Drawing, drawings
from bugcurve_workbooks.xlsx.looks import Looks
from bugcurve_workbooks.xlsx.sheets import Sheet
from bugcurve_workbooks.xlsx.styles import BLACK, WHITE, Style, Styles, contrast
from bugcurve_workbooks.xlsx.values import Value

# In points, and in characters.
_LEAST_TYPE, _LEAST_HEIGHT, _LEAST_WIDTH = 5, 6, 2
_LARGE_INPUT = 5000
_LEAST_CONTRAST = 1.5
_PICTURE_FONTS = ("wingdings", "webdings", "symbol", "marlett")


def changed_display(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    """Check the sheets that people read. What is merely out of sight is a finding only on the first page."""
    book, template = result.book, blueprint.book
    styles, original_styles = Styles(book), Styles(template)
    machinery = {area.sheet for area in map(template.named_area, (LIVE_BLOCK_NAME, SAVED_BLOCK_NAME)) if area}
    for old, new in blueprint.sheets.items():
        if old in machinery:
            continue
        original, sheet, is_first = template.sheets[old], book.sheets[new], old == blueprint.first_page
        before, now = Looks(original, original_styles), Looks(sheet, styles)
        floating = list(drawings(book, sheet, now))
        yield from changed_charts(book, blueprint, new, list(drawings(template, original, before)), floating)
        inputs = [area for area in blueprint.inputs.values() if area.sheet == old]
        doubtful = (
            column
            for area in inputs
            for column in _columns(_filled_part(area, sheet))
            if area.height == 1 or _may_mislead(now, blueprint.area(column), before, column)
        )
        positions = {
            *original.stored,
            *original.formula_cells(),
            *(at for c in doubtful for at in c.positions()),
        }
        tables = [area for area in inputs if area.height > 1]
        if blueprint.is_in_place:
            # Spare rows are most of a page, so they are set aside before any is looked at closely.
            cells, may_fill_blank = result.values.cells(new), cache(partial(_may_fill_blank, now, new))
            blank = (at for at in positions if cells.get(at) == "" and at in sheet.stored)
            positions -= {at for at in blank if not may_fill_blank(at[1])}
        for position in sorted(positions):
            place = blueprint.place(source := Place(old, *position))
            if (value := result.values.at(place)) is None:
                continue
            if problem := _misleading(value, now, place, before, source):
                yield Remark(
                    RemarkKind.CHANGED_DISPLAY, place, f"It holds {shown(value)}, but {problem}.", value
                )
            # A hidden row of data is a finding of its own.
            elif value != "" and not any(area.holds(source) for area in tables):
                problem = _out_of_sight(now, place, floating)
                if problem:
                    message = f"It holds {shown(value)}, but {problem}."
                    yield Remark(RemarkKind.CHANGED_DISPLAY, place, message, value, is_finding=is_first)


def _filled_part(area: Area, sheet: Sheet) -> Area:
    """Room for an export is millions of cells, and nearly all are empty."""
    if area.size < _LARGE_INPUT:
        return area
    bottom, right = map(max, sheet.corner, area.first[1:])
    return area._replace(bottom=min(area.bottom, bottom), right=min(area.right, right))


def _columns(area: Area) -> list[Area]:
    return [area._replace(left=column, right=column) for column in area.columns]


def _may_mislead(now: Looks, column: Area, before: Looks, source: Area) -> bool:
    """Say whether any style in a table's column could hide a value or show it as something else."""
    (styles, rules), (originals, _) = now.styles_in(column), before.styles_in(source)
    return (
        len({style.number_format or "" for style in styles | originals}) > 1
        or any(rule.number_format for rule in rules)
        or any(_illegible_under(style, frozenset(rules)) for style in styles)
    )


def _may_fill_blank(now: Looks, sheet: str, column: int) -> bool:
    """Say whether any number format in a column could show empty text as something."""
    styles, rules = now.styles_in(Area(sheet, 1, column, LAST_ROW, column))
    return any(misleads("", style.number_format or "", "") for style in styles | rules)


def _misleading(value: Value, now: Looks, place: Place, before: Looks, source: Place) -> str | None:
    style, original = now.style(place), before.style(source)
    code, usual = style.number_format or "", original.number_format or ""
    if code != usual and misleads(value, code, usual):
        return f"its number format, {quoted(code)}, shows something else"
    rules = now.conditional_styles(place)
    for code in {rule.number_format for rule in rules if rule.number_format}:
        # A rule may be meant for numbers of another size.
        if misleads(value, code, usual, mind_rounding=False):
            return f"a conditional format, {quoted(code)}, can show something else"
    return _illegible_under(style, rules) if value != "" else None


@lru_cache(maxsize=256)
def _illegible_under(style: Style, rules: frozenset[Style]) -> str | None:
    problems = (_illegible(style.under(rule)) for rule in rules)
    return _illegible(style) or next((f"under a conditional format {p}" for p in problems if p), None)


def _illegible(style: Style) -> str | None:
    if contrast(style.ink or BLACK, style.fill or WHITE) < _LEAST_CONTRAST:
        return "its text has the colour of its fill, or nearly"
    if (style.size or 0) < _LEAST_TYPE:
        return "its text is too small to read"
    return "its font has no letters" if (style.font or "").lower().startswith(_PICTURE_FONTS) else None


def _out_of_sight(looks: Looks, place: Place, floating: list[Drawing]) -> str | None:
    cells = looks.merged(place)
    if cells.first != place:
        return f"it is merged into {cells.a1}, which shows another cell"
    least_height = max(_LEAST_HEIGHT, (looks.style(place).size or 0) / 2)
    if not looks.height(place.row) or sum(map(looks.height, cells.rows)) < least_height:
        return "its row is hidden, or too low to read"
    if looks.width(place.column) < _LEAST_WIDTH / 4 or sum(map(looks.width, cells.columns)) < _LEAST_WIDTH:
        return "its column is hidden, or too narrow to read"
    # A logo may overlap a corner.
    if any((part := drawing.area.overlap(cells)) and 2 * part.size > cells.size for drawing in floating):
        return "a picture, shape or chart covers it"
    return None
