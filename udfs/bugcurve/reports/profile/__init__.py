"""The operational profile: where should testing go?"""

from collections.abc import Callable, Sequence
from functools import partial

from bugcurve.reports.layout import Results, run_sections
from bugcurve.reports.profile import results
from bugcurve.reports.profile.form import CHAIN, FORM, LAYOUT, OPERATIONS
from bugcurve.reports.settings import Settings
from bugcurve.worksheet.cells import Grid

_SECTIONS: dict[str, Callable[[Settings], Results]] = {
    "operations": partial(results.status, OPERATIONS),
    "chain": partial(results.status, CHAIN),
    "profile": results.probabilities,
    "allocation": results.allocation,
    "progress": results.progress,
    "outcome": results.outcome,
}
_START = "Start on the Operations sheet: list what users do, and how often. Then give the tests on Inputs."


def profile_table(block: Grid, tables: Sequence[Grid | None]) -> list[list[object]]:
    settings = Settings(FORM, block, tables)
    found = run_sections(settings, _SECTIONS)
    page = results.first_page(found)
    if settings.is_empty:
        page["verdict"] = _START
    return LAYOUT.lay_out(found | page)
