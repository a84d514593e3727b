"""The plan: how many defects, and how much testing?"""

from collections.abc import Sequence

from bugcurve.reports.layout import run_sections
from bugcurve.reports.plan import estimate, history, page, size, testing
from bugcurve.reports.plan.form import FORM
from bugcurve.reports.plan.layout import LAYOUT
from bugcurve.reports.plan.published import check_published
from bugcurve.reports.plan.rate import rate_figures, target_words, unit_words
from bugcurve.reports.settings import Settings
from bugcurve.worksheet.cells import Grid

_SECTIONS = {
    "units": unit_words,
    "size": size.unit_words,
    "target": target_words,
    "published": check_published,
    "calibration": history.calibration,
    "additive": history.additive,
    "phases": history.phases,
    "rate": rate_figures,
    "factors": estimate.multipliers,
    "estimate": estimate.defects,
    "testing": testing.test_time,
    "pace": testing.pace,
    "staff": testing.staff,
    "maintenance": testing.maintenance,
    "swings": page.swings,
    "curve": page.curve,
}
_ASIDE = ("calibration", "additive", "phases", "maintenance", "factors")


def plan_table(block: Grid, tables: Sequence[Grid | None]) -> list[list[object]]:
    settings = Settings(FORM, block, tables)
    results = run_sections(settings, _SECTIONS, _ASIDE)
    return LAYOUT.lay_out(page.WITHOUT_RESULTS | results | page.first_page(settings, results))
