"""The recount, in the form that the Audit sheets of formats 2 and 3 read."""

from functools import partial

from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.result import Reading, Taken
from bugcurve.reading.rules import ValueRule
from bugcurve.reading.tables.parts import Part
from bugcurve.reports.layout import Results
from bugcurve.reports.tracker.recount import CLOSED, OPEN, Recount, Room
from bugcurve.reports.tracker.recount_rules import is_pattern
from bugcurve.reports.tracker.tables import LEAVING_OUT, TABLES, by_column
from bugcurve.review.evidence import Evidence
from bugcurve.review.project import Project
from bugcurve.words import id_key
from bugcurve.worksheet.cells import Grid

_VALUES = TABLES["meanings"].rows
OLDER_FORMATS = {
    2: Room(2, _VALUES, 0, only_closed=False, values_to_keep=False),
    3: Room(3, _VALUES, TABLES["exceptions"].rows, only_closed=False),
}


# How a row ends, as format 3's formulas number it. An open row adds 1 if it is serious, and 2 if accepted.
_ENDS = {OPEN: 2, CLOSED: 1}


def older_recount(evidence: Evidence, reading: Reading, cells: Grid, format_version: int) -> Recount:
    """Make the recount for such a sheet.

    It takes the states and the severities from Reading, and needs each accepted defect as a row apart.
    """
    recount = Recount(evidence, reading.notes, cells, OLDER_FORMATS[format_version])
    states = reading.states if recount.column(Part.STATE) else (Taken(BLANK, 0, "open"),)
    rules = reading.notes.rules
    for rule, taken, word in (
        (rules.is_open, states, "open"),
        (rules.is_serious, reading.severities, "serious"),
    ):
        if rule:
            shown = {each.value for each in taken[:_VALUES] if each.meaning == word}
            recount.set_apart(rule.column, partial(_is_missed, rule, shown), "", only_counted=True)
    if accepted := set(map(id_key, evidence.review.project.accepted)):
        recount.set_apart(recount.column(Part.ID), lambda text: id_key(text) in accepted, "")
    return recount


def _is_missed(rule: ValueRule, shown: set[str], text: str) -> bool:
    return is_pattern(text) or rule.holds(text) != ((text or BLANK) in shown)


def older_results(recount: Recount, project: Project, format_version: int) -> Results:
    defects, found, accepted = project.defects, recount.column(Part.FOUND), set(project.accepted)
    earlier = 0 if defects is None else int((defects.found < project.first_day).sum())
    if format_version == 2 and (earlier or recount.rules["empty"].rule.column != found):
        return {"can_recount": ""}
    key = recount.column(Part.ID) if accepted else recount.rules["empty"].rule.column
    ends = [
        (
            row.row,
            _ENDS.get(row.counts_as, 0) + (row.counts_as == OPEN) * (row.serious + 2 * (row.id in accepted)),
        )
        for row in recount.apart
    ]
    has_key = {
        number for number, row in enumerate(recount.rows, recount.notes.first_row) if row[key - 1] is not None
    }
    rows = set(recount.notes.rules.rows)
    if rows - has_key - {row.row for row in recount.apart}:
        return {"can_recount": ""}
    values: Results = {
        "can_recount_open": int(project.flow is not None),
        "can_recount_serious": int(project.serious is not None),
        "can_recount_rows": int(has_key == rows),
        "found_earlier": earlier,
        "key_column": key,
        "has_states": int(bool(recount.column(Part.STATE))),
        "state_column": recount.column(Part.STATE) or recount.column(Part.CLOSING_DATE) or found,
        "severity_column": recount.column(Part.SEVERITY) or found,
    }
    for number, name in enumerate(LEAVING_OUT, 1):
        if each := recount.rules.get(name):
            values |= {f"filter_{number}": each.rule.column, f"keeps_{number}": int(not each.when_listed)}
            values[f"meanings.{name}"] = each.values
    return values | by_column("exceptions", ends)
