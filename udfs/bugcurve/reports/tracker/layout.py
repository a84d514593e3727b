"""Where each result stands in TRACKER_REVIEW's table."""

from bugcurve.reports.layout import ResultLayout, names
from bugcurve.reports.tracker.figures import FIGURES
from bugcurve.reports.tracker.tables import TABLES

# What the charts, the Models and Diagnostics sheets, Reading and Audit show beside the declared figures.
_TEXTS = names(
    "plan_words models_summary trend_note history_note u_note y_note leader_1 leader_2 leader_3 leader_4 "
    "time_title clock_title severity_title key_closed key_forecast key_deadline key_plan key_target key_rate "
    "source understood columns left_out question is_list can_recount can_recount_open can_recount_serious "
    "has_severities first_row found_column state_column has_states severity_column filter_1 filter_2 "
    "recent_found recent_time recent_start recent_day caution_0 caution_1 caution_2 caution_3 "
    "can_recount_rows found_earlier key_column filter_3 keeps_1 keeps_2 keeps_3 key_earlier "
    "no_recount serious_apart id_column starts_late date_form year_at year_digits month_at "
    "month_letters day_at odds_of_half"
)
LAYOUT = ResultLayout(
    "tracker",
    (*(name for name, figure in FIGURES.items() if not figure.style), *_TEXTS),
    tuple(name for name, figure in FIGURES.items() if figure.style),
    TABLES,
)
