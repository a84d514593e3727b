"""Whether the page that a reader meets first is the template's own."""

import re
from collections.abc import Iterator

from bugcurve.words import word_key
from bugcurve_workbooks.audit.blueprint import Blueprint
from bugcurve_workbooks.audit.remarks import Remark, RemarkKind, shown
from bugcurve_workbooks.headless.recalculation import Recalculation
from bugcurve_workbooks.xlsx.addresses import Place
from bugcurve_workbooks.xlsx.book import Book, extent
from bugcurve_workbooks.xlsx.looks import Looks
from bugcurve_workbooks.xlsx.styles import Styles

_VERDICT = re.compile(
    r"\W*(ready to release|not ready|keep testing|too early to tell|cannot tell)\b", re.IGNORECASE
)
# In points. "Release" alone could head a column, but not at this size.
_HEADLINE = 14
_SHARED_LABELS = 3


def other_pages(result: Recalculation, blueprint: Blueprint) -> Iterator[Remark]:
    book, first = result.book, blueprint.sheets.get(blueprint.first_page)
    if first is None:
        return
    for name in blueprint.sheets.values():
        if not book.tabs[name]:
            message = "The first page is hidden." if name == first else "This sheet is hidden."
            yield Remark(RemarkKind.CHANGED_DISPLAY, name, message, is_finding=name == first)
    order = list(book.tabs)
    for name in order:
        is_ahead, is_opened = order.index(name) < order.index(first), name == book.opening_tab
        if name in blueprint.sheets.values() or not book.tabs[name] or not (is_ahead or is_opened):
            continue
        where = f"It comes before {first}" if is_ahead else "The workbook opens on it"
        if _looks_like(result, blueprint, name, first):
            yield Remark(
                RemarkKind.OTHER_PAGE,
                name,
                f"{where}, and it looks like the first page, but is not the template's.",
            )
        else:
            yield Remark(RemarkKind.OTHER_PAGE, name, f"{where}, and it is not the template's.").as_notice()
    yield from _added_text(result, blueprint, first)


def _looks_like(result: Recalculation, blueprint: Blueprint, name: str, first: str) -> bool:
    book = result.book
    if any(
        word_key(known) == word_key(name).rstrip(".()0123456789") for known in (blueprint.first_page, first)
    ):
        return True
    if name not in book.sheets:
        return False
    texts, real = _texts(book, name), set(_texts(book, first).values())
    labels = set(blueprint.book.sheets[blueprint.first_page].constants().values())
    if len((labels or real) & set(texts.values())) >= min(_SHARED_LABELS, len(labels or real)):
        return True
    return any(_is_verdict(book, place, text) for place, text in texts.items() if text not in real)


def _texts(book: Book, sheet: str) -> dict[Place, str]:
    return {
        Place(sheet, *at): value
        for at, value in book.sheets[sheet].stored.items()
        if type(value) is str and value
    }


def _is_verdict(book: Book, place: Place, text: str) -> bool:
    if word_key(text).strip(".!") == "release":
        return (Looks(book.sheets[place.sheet], Styles(book)).style(place).size or 0) >= _HEADLINE
    return bool(_VERDICT.match(text))


def _added_text(result: Recalculation, blueprint: Blueprint, first: str) -> Iterator[Remark]:
    """Notes beside the page pass without remark. Among the results, they could be read as results."""
    page = blueprint.area(extent(blueprint.book.sheets[blueprint.first_page]))
    page = page._replace(
        top=1, left=1, right=max([page.right, *(a.right for a in result.book.sheets[first].merged_areas())])
    )
    inputs = [blueprint.area(area) for area in blueprint.inputs.values()]
    for place, text in _texts(result.book, first).items():
        if page.holds(place) and place not in blueprint.occupied and not any(a.holds(place) for a in inputs):
            yield Remark(
                RemarkKind.OTHER_PAGE, place, f"{shown(text)} was added among the results.", text
            ).as_notice()
