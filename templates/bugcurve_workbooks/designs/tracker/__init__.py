"""The tracker: a defect export or a failure log in, the release review out."""

from bugcurve.reports.tracker.form import FORM
from bugcurve.reports.tracker.layout import LAYOUT
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.inputs import Typed
from bugcurve_workbooks.designs.tracker import about
from bugcurve_workbooks.designs.tracker.audit_sheet import add_audit
from bugcurve_workbooks.designs.tracker.dashboard import add_dashboard
from bugcurve_workbooks.designs.tracker.data_pages import (
    add_defects_page,
    add_inputs_page,
    add_log_page,
)
from bugcurve_workbooks.designs.tracker.example import example
from bugcurve_workbooks.designs.tracker.history_pages import (
    add_history_page,
    add_serious_history_page,
    pasted_over,
    record_ranges,
)
from bugcurve_workbooks.designs.tracker.meeting_pages import (
    add_accepted_page,
    add_confirm_page,
    add_decisions_page,
    add_open_defects_page,
    add_releases_page,
)
from bugcurve_workbooks.designs.tracker.model_pages import add_diagnostics_page, add_models_page
from bugcurve_workbooks.designs.tracker.reading_page import add_reading_page
from bugcurve_workbooks.designs.tracker.results_page import add_components_page, add_results_page
from bugcurve_workbooks.designs.tracker.workings import add_workings, watch_columns

__all__ = ["EXAMPLE", "render"]

EXAMPLE = example().typed


def render(typed: Typed) -> bytes:
    book = Template("tracker", FORM, LAYOUT, typed)
    add_dashboard(book, pasted_over(book))
    add_inputs_page(book)
    add_defects_page(book)
    add_confirm_page(book)
    add_open_defects_page(book)
    add_accepted_page(book)
    add_decisions_page(book)
    add_history_page(book)
    add_serious_history_page(book)
    add_releases_page(book)
    add_components_page(book)
    add_reading_page(book)
    add_log_page(book)
    add_results_page(book)
    add_models_page(book)
    add_diagnostics_page(book)
    ranges = add_workings(book)
    record = record_ranges(book)
    add_audit(book)
    watch_columns(book)
    return book.finish(
        about.PURPOSE, about.SECTIONS, "OR(COUNT(in_log)>0,COUNTA(in_defects)>1)", 8, ranges, record
    )
