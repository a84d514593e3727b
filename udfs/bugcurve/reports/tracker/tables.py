"""The tables among the tracker's results, and the room that each has."""

from functools import partial

from bugcurve.reports.layout import columns_of, result_table
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS, FILTERS, IN_FORMAT_3
from bugcurve.review.criteria import CRITERIA

CAUTION_PARTS, OTHER_TARGETS = 4, 5
# The rules that the Audit sheet follows to count a list again. The numbered ones leave rows out.
LEAVING_OUT = tuple(f"out_{number}" for number in range(1, 6))
RULES = ("empty", "open", "serious", *LEAVING_OUT)
NAMED_ON_FIRST_PAGE, NAMED_ON_SHEET, MOST_RELEASES = 5, 500, 30
NOTE_LINES, CHANGE_LINES, FORECASTS_SHOWN = 5, 6, 12
# The first columns that are watched for edits hold dates.
WATCHED_DATES = 2

TABLES = {
    "criteria": result_table(
        len(CRITERIA),
        "name target now met expected target_words now_words met_words expected_words at_deadline low high "
        "odds outlook_words",
    ),
    "targets": result_table(
        OTHER_TARGETS, "target verdict odds_now further_likely further_latest model_further"
    ),
    "groups": result_table(25, "name found open open_serious trend intensity"),
    "meanings": result_table(
        24,
        "state state_count state_meaning severity severity_count severity_meaning out_1 out_2 answer "
        "sample out_3",
    ),
    "ranking": result_table(19, "rank model status stop_time passes score aic typical error bias"),
    "to_confirm": result_table(6, "id text defect"),
    "points": result_table(IN_FORMAT_3[CONFIRMATIONS.name].rows, "fact claim status token yes no"),
    "notes": result_table(NOTE_LINES, "text"),
    "acceptances": result_table(IN_FORMAT_3[ACCEPTED.name].rows, "remark"),
    "open_defects": result_table(50, "id title severity state owner age accepted serious"),
    "ages": result_table(4, "name open serious"),
    "releases": result_table(
        MOST_RELEASES, "name found open open_serious release_date found_before found_after caught"
    ),
    "choices": result_table(24, " ".join(f"filter_{n}" for n in range(1, FILTERS.rows + 1))),
    # Only format 3 reads this one.
    "exceptions": result_table(40, "row fate"),
    # Three lists side by side, since the function's table is as wide as that anyway: the open defects, the
    # points to confirm, and a remark on each accepted defect.
    "long": result_table(
        NAMED_ON_SHEET, "id title severity state owner age accepted fact claim status token no remark"
    ),
    "then": result_table(len(CRITERIA), "words"),
    "changes": result_table(CHANGE_LINES, "text"),
    "forecasts": result_table(FORECASTS_SHOWN, "data_date outlook_date words actual held"),
    "closing_times": result_table(7, "severity closed days"),
    "backlog": result_table(
        40,
        "day open serious_day serious future_day future upper spread past_day past past_upper "
        "past_spread actual_day actual",
        True,
    ),
    "marks": result_table(2, "limit_day limit deadline_day deadline", True),
    "rules": result_table(len(RULES), "purpose heading column when_listed only_closed"),
    "rule_values": result_table(40, " ".join(RULES)),
    "apart": result_table(100, "row id reason counts_as serious age"),
    "watched": result_table(12, "column"),
    "earlier": result_table(16, "day found_1 found_2 found_3", True),
    "severities": result_table(6, "name open"),
    "seen": result_table(40, "day found closed_day closed time failures rate_day rate plan_day plan", True),
    "future": result_table(40, "day found upper spread rate_day rate rate_upper rate_spread", True),
    "lines": result_table(2, "deadline_day deadline target_day target time growth failures share", True),
    "leaders": result_table(25, "time_1 mean_1 time_2 mean_2 time_3 mean_3 time_4 mean_4", True),
    "checks": result_table(30, "time laplace history_time history u u_share y y_share", True),
}
by_column = partial(columns_of, TABLES)
