"""Putting back a template's formulas where someone has typed over them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import formualizer

from bugcurve.days import day_words
from bugcurve.reports.tracker.record_tables import HISTORY
from bugcurve.words import counted
from bugcurve_workbooks.audit.blueprint import (
    Blueprint,
    find_blueprint,
    has_formulas_as_built,
    to_end_of_sheet,
)
from bugcurve_workbooks.audit.remarks import shown
from bugcurve_workbooks.audit.tampering import changed_formulas
from bugcurve_workbooks.headless import Recalculation
from bugcurve_workbooks.headless.scope import Scope
from bugcurve_workbooks.headless.summary import summary, template_answer
from bugcurve_workbooks.released import TODAY, ArchiveError, Release
from bugcurve_workbooks.review_results import saved_result
from bugcurve_workbooks.xlsx.addresses import Area, Edge, Place, Reference, parse_reference, split_sheet
from bugcurve_workbooks.xlsx.book import Book, read_book
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula
from bugcurve_workbooks.xlsx.rewriting import with_formulas

_MOST_NAMED = 12


class TypedOver(NamedTuple):
    """A cell that no longer has the template's formula. `formula` is None if that cannot be put back."""

    place: Place
    content: str
    formula: Formula | None


def typed_over(book: Book, blueprint: Blueprint | None = None) -> list[TypedOver]:
    """Find the cells of a template whose formulas were replaced, cleared or altered."""
    if blueprint is None and has_formulas_as_built(book):
        return []
    blueprint = blueprint or find_blueprint(book)
    changes = list(changed_formulas(book, blueprint)) if blueprint else []
    if not (blueprint and changes):
        return []
    originals = dict(_originals(blueprint, {change.where for change in changes}))
    return [
        TypedOver(change.where, shown(change.found), originals.get(change.where))
        for change in changes
        if isinstance(change.where, Place)
    ]


def _originals(blueprint: Blueprint, places: set[object]) -> Iterator[tuple[Place, Formula]]:
    """Yield the template's formula for each place, as it must read where its cells now stand.

    Where rows or columns were deleted, two of the template's cells fall on one place, and neither is safe.
    """
    inputs = [blueprint.area(area) for area in blueprint.inputs.values()]
    for old in blueprint.sheets:
        sheet = blueprint.book.sheets[old]
        claims = Counter(blueprint.place(Place(old, *at)) for at in {*sheet.stored, *sheet.formula_cells()})
        for formula in sheet.formulas:
            is_plain = formula.entry is EntryMode.PLAIN
            for part in (formula.rows(row, row) for row in formula.area.rows) if is_plain else (formula,):
                area = blueprint.area(part.area)
                if area.first in places and area.size == part.area.size and claims[area.first] == 1:
                    text = _relocated(part.text, old, blueprint)
                    if text and not any(area.meets(each) for each in inputs):
                        yield area.first, Formula(area, text, part.entry)


def _relocated(text: str, sheet: str, blueprint: Blueprint) -> str | None:
    """Rewrite a formula's references for the rows, columns and sheet names that the workbook has now."""
    source, pieces, done = f"={text}".encode(), [], 1
    for token in formualizer.tokenize(f"={text}").tokens():
        written, cells = split_sheet(token.value)
        if token.subtype == formualizer.TokenSubType.Range and (
            old := parse_reference(cells, written or sheet)
        ):
            if old.sheet not in blueprint.sheets:
                return None
            area = to_end_of_sheet(blueprint.area(old.area))
            new = Reference(
                area.sheet, *(Edge(n, edge.fixed) for n, edge in zip(area[1:], old[1:], strict=True))
            )
            # The tokenizer counts in bytes.
            pieces += [
                source[done : token.end - len(token.value.encode())].decode(),
                new.written if written else new.a1,
            ]
            done = token.end
    return "".join([*pieces, source[done:].decode()])


def restored(book: Book, changes: list[TypedOver]) -> Book:
    """Return the workbook with those formulas back that can be put back. They are not yet calculated."""
    by_sheet: defaultdict[str, list[Formula]] = defaultdict(list)
    for change in changes:
        if change.formula:
            by_sheet[change.place.sheet].append(change.formula)
    if not by_sheet:
        return book
    parts = {
        book.sheets[name].part: with_formulas(book.package, book.sheets[name], each)
        for name, each in by_sheet.items()
    }
    return read_book(book.package.rezipped(parts), book.package.label)


def as_the_template_would(book: Book, changes: list[TypedOver], release: Release = TODAY) -> Recalculation:
    """Calculate a copy of a workbook that has its formulas back, to learn the true verdict."""
    whole = restored(read_book(book.package.content, book.package.label), changes)
    areas: list[Area] = [change.formula.area for change in changes if change.formula]
    return Recalculation(whole, Scope(whole, changed=areas), release=release)


def typed_over_lines(changes: list[TypedOver], *, were_restored: bool) -> Iterator[str]:
    """Name each cell that was typed over, and what was in it."""
    for place, content, formula in changes[:_MOST_NAMED]:
        if formula is None:
            yield (
                f"{place} holds {content} in place of the template's formula, which cannot be put back "
                "because "
                "cells were deleted there. Do not trust that sheet."
            )
        elif were_restored:
            yield f"{place} held {content} in place of its formula. The formula has been put back."
        else:
            yield (
                f"{place} holds {content} in place of the template's formula, so it does not follow the data."
            )
    if len(changes) > _MOST_NAMED:
        yield f"The same goes for {counted(len(changes) - _MOST_NAMED, 'more cell')}."


def recalc_lines(result: Recalculation) -> list[str]:
    """Say what a recalculation did. A cell that was typed over is named, and is not given as the verdict."""
    try:
        changes = typed_over(result.book)
    except ArchiveError:
        changes = []
    if not changes:
        return [*summary(result), *_pasted_over(result)]
    warnings = [f"Warning: {line}" for line in typed_over_lines(changes, were_restored=False)]
    if not can_give_verdict(result.book, changes):
        return summary(result, ["", *warnings, ""])
    answer = template_answer(result, as_the_template_would(result.book, changes))
    return summary(
        result, ["", *warnings, "With the template's formulas, the workbook would say:", *answer[1:]]
    )


def _pasted_over(result: Recalculation) -> list[str]:
    """Say if newer data have replaced a review that was saved and never recorded."""
    saved, day = saved_result(result.book, "unrecorded_day"), result.values.get("out_data_date")
    history = result.values.rows(HISTORY) if isinstance(saved, float) and result.book.defined(HISTORY) else []
    if (
        history
        and isinstance(saved, float)
        and isinstance(day, float)
        and saved < day
        and all(row[1] != saved for row in history)
    ):
        return [
            f"The review of {day_words(saved)} was replaced before it was recorded, so History does not "
            "have it."
        ]
    return []


def can_give_verdict(book: Book, changes: list[TypedOver]) -> bool:
    """Whether the cells of the verdict have their formulas, or can have them back."""
    cells = {area.first for name in ("out_headline", "out_verdict") if (area := book.named_area(name))}
    return not any(change.place in cells and change.formula is None for change in changes)
