"""The plan's published tables, as the user may have edited them."""

from collections.abc import Callable
from functools import partial

from bugcurve.errors import InputError
from bugcurve.planning.density import experience_factor
from bugcurve.planning.factors import FactorTable
from bugcurve.reports.layout import Results
from bugcurve.reports.plan.form import EXPERIENCE, FACTORS
from bugcurve.reports.settings import Settings
from bugcurve.worksheet import planning_cells

# Defects per KLOC, from Y. K. Malaiya's lectures.
BENCHMARKS = {
    "Start of unit test": 16,
    "Typical release": 2,
    "Shuttle, at handover": 0.5,
    "Highly tested": 0.33,
    "Shuttle, tested further": 0.1,
}


def factor_table(settings: Settings) -> FactorTable:
    table: FactorTable = settings.whole(
        FACTORS, ("factor", "level", "multiplier"), planning_cells.FACTORS.read
    )
    if "assembly" not in table.levels("structure"):
        raise InputError("Published sheet: the row structure, assembly is missing. Put it back.")
    return table


def experience_effect(settings: Settings) -> Callable[[float, float], float]:
    rows = settings.rows(EXPERIENCE)
    if not rows:
        raise InputError("Published sheet: fill in the row for team experience.")
    return partial(experience_factor, fall=rows[0].cells["fall"], most_years=rows[0].cells["years"])


def check_published(settings: Settings) -> Results:
    factor_table(settings)
    experience_effect(settings)
    return {}
