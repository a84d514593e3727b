"""The cells whose calculated values cannot be trusted, each with the reason."""

from bugcurve_workbooks.headless.dependents import dependents
from bugcurve_workbooks.headless.engine import Run
from bugcurve_workbooks.headless.engine_values import CIRCULAR, STORABLE_ERRORS
from bugcurve_workbooks.xlsx.addresses import Area, Place
from bugcurve_workbooks.xlsx.formulas import EntryMode
from bugcurve_workbooks.xlsx.values import ErrorValue

DEPENDS = "it depends on "


def unevaluated_cells(run: Run) -> dict[Place, str]:
    """Return the cells that the engine could not calculate, and after them all that depends on those."""
    causes: list[tuple[Area, str]] = []
    for formula, values in run.results.items():
        area = formula.area
        if formula in run.refused:
            causes.append((area, run.refused[formula]))
            continue
        errors = values if ErrorValue in map(type, values) else ()
        faults = {value for value in errors if type(value) is ErrorValue} - STORABLE_ERRORS
        own = run.callbacks.unsupported.get(formula, {})
        if not faults and not own:
            continue
        for place, value in zip(area.places(), values, strict=True):
            why = own.get(place.row) or (
                _why(value) if type(value) is ErrorValue and value in faults else None
            )
            if why and formula.entry is not EntryMode.PLAIN:
                causes.append((area, why))
                break
            if why:
                causes.append((area._replace(top=place.row, bottom=place.row), why))
    if not causes:
        return {}
    found = {place: why for area, why in causes for place in area.places()}
    sources = [(area, f"{DEPENDS}{area.first}") for area, _ in causes]
    reads = {formula: run.translations[formula].reads for formula in run.results}
    return found | {place: why for place, why in dependents(reads, sources).items() if place not in found}


def _why(error: str) -> str:
    if error == CIRCULAR:
        return "it is part of a circular reference, or reads one"
    if error in ("#SPILL!", "#CALC!"):
        return f"it gives {error}, which cannot be stored"
    return "the formula engine cannot calculate it"
