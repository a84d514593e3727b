"""Functions for planning before there is a failure log."""

from collections.abc import Mapping
from typing import Annotated

from bugcurve.errors import InputError
from bugcurve.functions.examples import Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.planning import density, keene, rayleigh
from bugcurve.planning.factors import PUBLISHED_FACTORS, FactorTable, choose_level
from bugcurve.worksheet.kinds import (
    ABOVE_ZERO,
    FRACTION,
    FROM_ZERO,
    NON_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    TEXT,
    whole_number,
)
from bugcurve.worksheet.planning_cells import FACTORS, KEENE_TABLE, LEVEL, YES_OR_NO
from bugcurve.worksheet.skipped import skippable
from bugcurve.worksheet.table_cells import NumberColumn, paired, series

_OWN_FACTORS = "Your own multipliers, in place of all the published ones."
_PAST_DENSITIES = Sample("past_densities", [[8], [40], [6.4]])
_PAST_PRODUCTS = Sample("past_products", [[1], [2.5], [0.2]])
_PHASE_DEFECTS = Sample("phase_defects", [[60], [150], [190], [150], [95], [45]])


@declare(Topic.PLANNING, Shape.VALUE, Example((12, "subsystem", "average", 2, 0.2), 32.4))
def DEFECT_DENSITY(
    c: Annotated[float, POSITIVE, "Your organisation's constant, in defects per KLOC. Usually 6 to 20."],
    phase: Annotated[
        str | None, skippable(LEVEL), "The phase about to start: unit, subsystem, system or operation."
    ] = None,
    team: Annotated[str | None, skippable(LEVEL), "The team's skill: high, average or low."] = None,
    maturity: Annotated[str | None, skippable(LEVEL), "The CMM level, 1 to 5: 2, II or Level 2."] = None,
    assembly_fraction: Annotated[float, FRACTION, "The share of the code in assembly language."] = 0,
    volatility: Annotated[float, skippable(POSITIVE), "A multiplier, as from VOLATILITY_FACTOR."] = 1,
    reuse: Annotated[float, skippable(POSITIVE), "A multiplier, as from REUSE_FACTOR."] = 1,
    factors: Annotated[FactorTable, FACTORS, _OWN_FACTORS] = PUBLISHED_FACTORS,
) -> float:
    """Defects per 1000 non-comment lines (KLOC), estimated before testing. Rough until c is calibrated.

    The result is `c` times a multiplier for each factor; one that is left out counts as 1. Code that is
    all assembly has the multiplier 1.4, unless `factors` has a row `structure, assembly`.
    """
    return density.defect_density(c, phase, team, maturity, assembly_fraction, volatility, reuse, factors)


@declare(Topic.PLANNING, Shape.VALUE, Example(("maturity", "Level 3"), 0.4))
def DEFECT_FACTOR(
    factor: Annotated[str, TEXT, "phase, team, maturity or structure, or a factor of your own table."],
    level: Annotated[str, LEVEL, "The level, such as unit, high, 3 or assembly."],
    factors: Annotated[FactorTable, FACTORS, _OWN_FACTORS] = PUBLISHED_FACTORS,
) -> float:
    """One multiplier of the defect density model."""
    return factors.multiplier(factor, level, "level")


@declare(Topic.PLANNING, Shape.VALUE, Example((0.4, 0.25), 0.7))
def REUSE_FACTOR(
    fraction: Annotated[float, FRACTION, "The share of the code that is reused."],
    density_ratio: Annotated[float, NON_NEGATIVE, "Defect density of reused code over that of new code."],
) -> float:
    """The defect density multiplier for reused code."""
    return density.reuse_factor(fraction, density_ratio)


@declare(Topic.PLANNING, Shape.VALUE, Example((0.1, 0.002, 500), 1.171828))
def VOLATILITY_FACTOR(
    fraction: Annotated[float, FRACTION, "The share of the code that is replaced during testing."],
    b1: Annotated[float, NON_NEGATIVE, "The exponential model's b1, per unit of test time."],
    time: Annotated[float, NON_NEGATIVE, "The test time at which the code is replaced."],
) -> float:
    """The defect density multiplier for code that changes during testing. Late change costs most.

    It is derived from the exponential model, not measured. Use it for what is left after the change: it
    overstates the number of defects that will be found.
    """
    return density.volatility_factor(fraction, b1, time)


@declare(Topic.PLANNING, Shape.VALUE, Example((5, 3), 0.7396))
def EXPERIENCE_FACTOR(
    years: Annotated[float, NON_NEGATIVE, "This team's average years of experience."],
    baseline_years: Annotated[float, NON_NEGATIVE, "The same for the projects that c came from."],
) -> float:
    """The defect density multiplier for team experience: 14% fewer defects a year, for seven years."""
    return density.experience_factor(years, baseline_years)


@declare(Topic.PLANNING, Shape.BLOCK, Example((_PAST_DENSITIES, _PAST_PRODUCTS), 16, at=(1, 2)))
def DENSITY_CALIBRATE(
    densities: Annotated[NumberColumn, series(ABOVE_ZERO), "Each past project's defects per KLOC."],
    factor_products: Annotated[
        NumberColumn, series(ABOVE_ZERO), "Each project's multipliers multiplied: DEFECT_DENSITY with c = 1."
    ],
) -> dict[str, object]:
    """Your organisation's constant c from past projects, with the lowest and highest that they imply.

    The rows are `c` (the geometric mean), `low`, `high`, `projects` and `message`.
    """
    found = density.calibrate(*paired(densities, factor_products))
    return {
        "c": found.c,
        "low": found.low,
        "high": found.high,
        "projects": found.projects,
        "message": found.warning,
    }


@declare(Topic.PLANNING, Shape.VALUE, Example((4e-7, 10000, 2.5, 70000000), 11.2e-4))
def DETECTION_RATE(
    exposure_ratio: Annotated[float, PROBABILITY, "The fault exposure ratio, usually 1E-7 to 1E-6."],
    source_lines: Annotated[float, POSITIVE, "Lines of source code: lines, not thousands."],
    expansion: Annotated[float, POSITIVE, "Machine instructions per source line, usually 2.5 to 6."],
    instructions_per_second: Annotated[float, POSITIVE, "The speed of the test machine."],
) -> float:
    """The exponential model's b1, per CPU second, estimated before testing."""
    return density.detection_rate(exposure_ratio, source_lines, expansion, instructions_per_second)


@declare(Topic.PLANNING, Shape.BLOCK, Example((_PHASE_DEFECTS,), 717.72, at=(1, 2)))
def RAYLEIGH_PHASES(
    defects: Annotated[
        NumberColumn, series(FROM_ZERO), "Defects, or defects per KLOC, in each phase in order."
    ],
) -> dict[str, object]:
    """Total and latent defects, from a Rayleigh curve fitted to those found in each development phase.

    The rows are `total`, `peak`, `latent`, `found` and `message`. Latent defects lie beyond the last
    phase. The peak is counted in phases: 2.5 is the middle of the third.
    """
    fit = rayleigh.fit_phases(defects.unbroken())
    return {
        "total": fit.total,
        "peak": fit.peak,
        "latent": fit.latent,
        "found": fit.found,
        "message": fit.warning,
    }


@declare(Topic.PLANNING, Shape.TABLE, Example((100, 1, 12, 1.5), 35.13, at=(2, 3), tolerance=1e-3))
def KEENE_FORECAST(
    ksloc: Annotated[float, POSITIVE, "Thousands of source lines delivered."],
    maturity: Annotated[str, LEVEL, "The CMM level, 1 to 5."],
    months: Annotated[int, whole_number(1, 1200), "How many months to forecast."],
    coverage: Annotated[
        float,
        skippable(POSITIVE),
        "Failures per fault: share of installations hit × repeats before the fix × share that are critical.",
    ] = keene.PUBLISHED_COVERAGE,
    first_release: Annotated[
        bool | None, YES_OR_NO, "Yes for a first release, which settles in 48 months; a later one takes 24."
    ] = True,
    table: Annotated[
        Mapping[str, keene.KeeneLevel] | None, KEENE_TABLE, "Your own table, in place of Keene's."
    ] = None,
) -> list[tuple[object, ...]]:
    """Faults left, failures a month and MTBF in months after release, from size and process maturity."""
    if first_release is None and table is not None:
        raise InputError(
            'first_release: 0 could mean "no" or a skipped argument. Write "yes" or "no", in quotes.'
        )
    level = choose_level(maturity, table or keene.PUBLISHED_LEVELS, "maturity")
    faults, rates = keene.monthly_forecast(ksloc, level, months, coverage, bool(first_release))
    rows = zip(range(1, months + 1), faults, rates, 1 / rates, strict=True)
    return [("month", "faults", "failure rate", "mtbf"), *rows]
