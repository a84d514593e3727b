"""Acceptance and the field: is it good enough, and what will customers see?"""

from collections.abc import Sequence

from bugcurve.reports.field import acceptance, chart, page, service
from bugcurve.reports.field.form import FORM
from bugcurve.reports.field.layout import LAYOUT
from bugcurve.reports.layout import run_sections
from bugcurve.reports.settings import Settings
from bugcurve.worksheet.cells import Grid

_SECTIONS = {
    "units": acceptance.unit_words,
    "design": acceptance.design,
    "fixed": acceptance.fixed_length,
    "demo": acceptance.sequential,
    "shown": acceptance.mtbf_shown,
    "growth": acceptance.growth,
    "conversion": service.conversion,
    "keene": service.keene,
    "uptime": service.availability,
    "runs": service.per_run,
    "system": service.system,
    "chart": chart.points,
}
_WITHOUT_RESULTS = {
    "chart_title": "Reliability demonstration chart",
    "keene_title": "Keene's forecast",
    **{f"{region}_sign": " " for region in chart.REGIONS},
}


def field_table(block: Grid, tables: Sequence[Grid | None]) -> list[list[object]]:
    settings = Settings(FORM, block, tables)
    results = run_sections(settings, _SECTIONS)
    return LAYOUT.lay_out(_WITHOUT_RESULTS | results | page.first_page(settings, results))
