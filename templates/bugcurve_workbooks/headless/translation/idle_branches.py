"""Finding the branches of a template's IFs that a run is not expected to take, and so need not translate.

Half of a tracker's formulas are for a reader without the add-in, or for an export that a typed log does not
have. A run that leaves them out is repeated in full if it turns out to need one.
"""

from bugcurve_workbooks.format import LIVE_NAME
from bugcurve_workbooks.headless.signatures import BUILT_INS
from bugcurve_workbooks.headless.translation.layout import ArraySheet
from bugcurve_workbooks.headless.translation.mentions import mentions_in
from bugcurve_workbooks.headless.translation.syntax import Node
from bugcurve_workbooks.xlsx.addresses import Reference, parse_reference, split_sheet
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula

_ORDINARY_FUNCTIONS = BUILT_INS | {"ROW", "ROWS", "COLUMN", "COLUMNS"}


def saved_copy(layout: ArraySheet, formula: Formula, nodes: list[Node]) -> Reference | None:
    """Return the cells of Saved in IF(out_live=1,…,IF(cells="","",cells)), as a page reads a result."""
    if len(nodes) != 3 or nodes[2].get("name") != "IF" or not _is_switch_test(nodes[0]):
        return None
    match nodes[2]["args"]:
        case [
            {"operator": "=", "left": {"reference": tested}, "right": {"value": ""}},
            {"value": ""},
            {"reference": shown},
        ] if tested == shown and _may_assume_switch(layout, formula):
            sheet, cells = split_sheet(shown)
            found = parse_reference(cells, sheet or "")
            return found if found and layout.is_saved(found.area) else None
    return None


def idle_branch(
    layout: ArraySheet, formula: Formula, nodes: list[Node]
) -> tuple[int, list[Reference]] | None:
    """Return which of an IF's arguments is not expected to be needed, and what that argument reads."""
    sheet = formula.area.sheet
    if len(nodes) != 3:
        return None
    test, yes, no = nodes
    tests = test["args"] if test.get("name") == "OR" else [test]
    if any(map(_is_switch_test, tests)) and _may_assume_switch(layout, formula):
        reads = _reads(layout, formula, no)
        return None if reads is None else (2, reads)
    export, is_array = layout.empty_export, formula.entry is EntryMode.FIXED_ARRAY
    is_literal = [node["node_type"] == "Literal" for node in (yes, no)]
    if export and is_array and sheet in layout.working_sheets and is_literal.count(True) == 1:
        index, tested = 1 + is_literal.index(False), _reads(layout, formula, test)
        if tested is None or any(read.sheet == export.sheet for read in tested):
            return None
        reads = _reads(layout, formula, nodes[index]) or []
        return (index, reads) if any(read.sheet == export.sheet for read in reads) else None
    return None


def _is_switch_test(node: Node) -> bool:
    """Say whether a node is out_live=1, which is true while Bugcurve is running."""
    return (
        node.get("operator") == "="
        and node["left"].get("reference") == LIVE_NAME
        and type(value := node["right"].get("value")) is float
        and value == 1
    )


def _may_assume_switch(layout: ArraySheet, formula: Formula) -> bool:
    """The switch itself is worked out on the live block's sheet, and a sheet's own name could shadow it."""
    sheet = formula.area.sheet
    return (
        layout.live is not None and sheet != layout.live.sheet and (sheet, LIVE_NAME) not in layout.book.names
    )


def _reads(layout: ArraySheet, formula: Formula, branch: Node) -> list[Reference] | None:
    """Return what a branch reads, or None if something else about it has to be known."""
    found = mentions_in(layout.book, formula, branch)
    is_ordinary = found.functions <= _ORDINARY_FUNCTIONS and not found.unbounded and not found.follows_clock
    return found.reads if is_ordinary else None
