"""Reliability in service: forecast from the test or from size, observed, or built up from components."""

import math

import numpy as np

from bugcurve.errors import InputError
from bugcurve.field.blocks import block_reliability
from bugcurve.field.uptime import run_reliability, uptime
from bugcurve.planning.factors import choose_level
from bugcurve.planning.keene import monthly_forecast
from bugcurve.reports.field import form
from bugcurve.reports.field.acceptance import read_log, unit_words
from bugcurve.reports.field.layout import LAYOUT
from bugcurve.reports.field.page import share_words
from bugcurve.reports.layout import Results, at_rows, sampled
from bugcurve.reports.settings import Settings
from bugcurve.words import rounded
from bugcurve.worksheet import planning_cells


def conversion(settings: Settings) -> Results:
    intensity = settings.number("in_test_intensity")
    if intensity is None and settings.rows(form.LOG):
        log = read_log(settings, form.LOG)
        intensity = log.failures / log.end_time
    if not intensity:
        raise InputError('Enter "Intensity in test" on the Inputs sheet, or a log with failures.')
    in_field = intensity / settings.needed("in_compression")
    return {"test_intensity": intensity, "field_intensity": in_field, "field_mttf": 1 / in_field}


def keene(settings: Settings) -> Results:
    headings = [entry.key for entry in form.LEVELS.entries]
    levels = settings.whole(form.LEVELS, headings, planning_cells.KEENE_TABLE.read)
    size, maturity = settings.needed("in_ksloc"), settings.needed_text("in_maturity")
    with settings.attribute_errors_to("in_maturity"):
        level = choose_level(maturity, levels, "maturity")
    coverage = math.prod(map(settings.needed, ("in_installations", "in_repeats", "in_critical")))
    is_first, month = settings.needed_text("in_first_release") == "yes", int(settings.needed("in_month"))
    faults, failures = monthly_forecast(size, level, form.MONTHS, coverage, is_first)
    delivered, drawn = size * level.faults_per_ksloc, sampled(form.MONTHS, LAYOUT.tables["monthly"].rows)
    return {
        "coverage": coverage,
        "delivered_faults": delivered,
        "decay": np.log(delivered / faults[0]),
        "first_month": failures[0],
        "month_faults": faults[month - 1],
        "month_failures": failures[month - 1],
        **LAYOUT.by_column("months", np.column_stack([faults, failures, 1 / failures]).tolist()),
        **LAYOUT.by_column("monthly", [(row + 1, failures[row]) for row in drawn]),
    }


def availability(settings: Settings) -> Results:
    times = np.array([list(row.cells.values()) for row in settings.rows(form.UPTIME)]).reshape(-1, 2)
    if not times[:, 0].any():
        raise InputError("Enter up and repair times on the Uptime sheet.")
    found, units = uptime(*times.T), unit_words(settings)["units"]
    words = (
        f"On average the system runs for {rounded(found.mttf)} {units}, and a repair takes "
        f"{rounded(found.mttr)} {units}."
    )
    return {name: getattr(found, name) for name in ("mttf", "mttr", "mtbf", "availability")} | {
        "uptime_words": words
    }


def per_run(settings: Settings) -> Results:
    runs, failed, confidence = map(settings.needed, ("in_runs", "in_failed_runs", "in_confidence"))
    with settings.attribute_errors_to("in_failed_runs"):
        reliability, lower = run_reliability(int(runs), int(failed), confidence)
    return {"run_reliability": reliability, "run_lower": lower}


def system(settings: Settings) -> Results:
    rows, blocks = settings.rows(form.BLOCKS), []
    if not rows:
        raise InputError("Enter the units' reliabilities on the Components sheet.")
    for row in rows:
        cells = (row.cells[f"unit_{number}"] for number in form.UNIT_NUMBERS)
        units = np.array([cell for cell in cells if cell is not None])
        needed = int(row.cells["needed"] or len(units))
        if not len(units):
            raise InputError(f"{row.place}: enter the reliability of at least one unit.")
        if needed > len(units):
            raise InputError(f"{row.place}: more units are needed than are listed. Add them, or need fewer.")
        blocks.append([block_reliability(units, count) for count in (needed, len(units), 1)])
    whole, offsets = math.prod(block[0] for block in blocks), [row.offset for row in rows]
    return {
        "system_reliability": whole,
        "system_words": f"The system works with a probability of {share_words(whole)}.",
        **{name: at_rows(offsets, column) for name, column in LAYOUT.by_column("blocks", blocks).items()},
    }
