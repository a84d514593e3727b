"""The tracker's single inputs. Most are options, which `bugcurve.options` declares."""

from dataclasses import replace
from datetime import date

from bugcurve.fitting import Method
from bugcurve.form import (
    COUNT,
    DATE,
    NON_NEGATIVE,
    POSITIVE,
    TEXT,
    Choice,
    Field,
    Form,
    InputColumn,
    InputTable,
    Text,
)
from bugcurve.models import MODEL_NAMES
from bugcurve.options import HEADINGS, OPTIONS
from bugcurve.review.criteria import CRITERIA

# The format in which trackers are built today, and the setting by which one states its own.
FORMAT, FORMAT_SETTING = 4, "out_format_version"
ANSWERS = 3
TYPED_LAYOUTS = ("period_end", "period_length", "cumulative", "failure_time", "gaps")
COLUMN_OPTIONS: tuple[str, ...] = (
    "date_column",
    "state_column",
    "closed_column",
    "severity_column",
    "release_column",
)
COLUMN_OPTIONS_OF_LOGS = ("time_column", "count_column", "effort_column")
READING_OPTIONS = ("day_first", "stored_dates", "decimal", "keep_all", "layout")
IS, IS_NOT = "is", "is not"
_PLAN_UNITS = Choice(("tester-hour", "test", "week", "CPU second", "CPU minute", "CPU hour"), only=False)
_OFFERED = Choice(only=False, look="as_typed", place="offered.answer")


def _fields(*options: str) -> list[Field]:
    return [OPTIONS[name].field for name in options]


_SECTIONS = {
    "The project": [
        Field("in_project", "Project", TEXT, "", "The name at the top of the first page."),
        *_fields("release", "unversioned", "deadline"),
    ],
    "Exit criteria (set at least one)": _fields(*(criterion.option for criterion in CRITERIA), "confidence"),
    "The tests (only for the criteria on tests)": _fields("tests_planned", "tests_run", "tests_passed"),
    "Dates (optional)": _fields("period", "start", "as_of"),
    "For a typed log (optional)": [
        *_fields("unit", "pace"),
        Field(
            "in_open_at_start", "Open at the start", COUNT, "defects", "Open before the log's first period."
        ),
    ],
    "Analysis (optional)": [
        Field(
            "in_ignore_before",
            "Ignore data before",
            NON_NEGATIVE,
            "{units}",
            "Leaves early testing out of the find rate, as after a change of test strategy.",
        ),
        replace(OPTIONS["model"].field, rule=Choice(("best", *MODEL_NAMES))),
        replace(OPTIONS["method"].field, rule=Choice([method.value for method in Method])),
    ],
    "The plan, to compare with (optional; copy these from its Results sheet)": [
        Field("in_plan_b0", "Planned defects, b0", POSITIVE, "defects", "Its likely defects."),
        Field("in_plan_b1", "Planned detection rate, b1", POSITIVE, "per unit below", "Its likely rate."),
        Field("in_plan_unit", "Unit of that rate", _PLAN_UNITS, "", "Blank means the log's own time unit."),
        Field(
            "in_plan_pace", "Planned testing per week", POSITIVE, "of that unit", "It gives calendar time."
        ),
    ],
}
_ON_OTHER_SHEETS = (
    *_fields(*COLUMN_OPTIONS, *COLUMN_OPTIONS_OF_LOGS, *READING_OPTIONS, "by", "file_doubts", "answered_by"),
    Field("in_answered_on", "Today's date", DATE),
    *(Field(f"in_answer_{number}", "Answer", _OFFERED) for number in range(1, ANSWERS + 1)),
    Field("in_caution", "A caution for the first page", Text("text top")),
    Field("in_options", "Other options", TEXT),
    Field("in_layout", "Layout", Choice(TYPED_LAYOUTS), default="period_end"),
)

CONFIRMATIONS = InputTable("in_confirmations", "Confirm", 500, [InputColumn("answer", "Your answer", TEXT)])
ACCEPTED = InputTable(
    "in_accepted",
    "Accepted",
    500,
    [
        InputColumn("id", "Defect", Choice(only=False, look="as_typed", place="out_open_defects.id")),
        InputColumn("who", "Accepted by", TEXT),
        InputColumn("when", "Date", DATE),
        InputColumn("why", "Why", TEXT),
    ],
)
# Format 3 has these tables with less room, and the accepted defects below the decisions.
IN_FORMAT_3 = {
    CONFIRMATIONS.name: replace(CONFIRMATIONS, rows=12),
    ACCEPTED.name: replace(ACCEPTED, sheet="Decisions", rows=25),
}
DECISION_ROWS = 260
FILTERS = InputTable(
    "in_filters",
    "Inputs",
    4,
    [
        InputColumn("column", "Column", HEADINGS),
        InputColumn("test", "Is, or is not", Choice((IS, IS_NOT))),
        InputColumn("value", "Value", TEXT),
    ],
)
RELEASE_DATES = InputTable(
    "in_released",
    "Releases",
    12,
    [InputColumn("name", "Release", OPTIONS["release"].rule), InputColumn("day", "Went out on", DATE)],
)
_EXAMPLE = {
    "in_project": "Web shop 4.0 (example)",
    "in_target": 4,
    "in_max_open": 8,
    "in_min_tests": 0.95,
    "in_tests_run": 1180,
    "in_tests_planned": 1200,
    "in_min_passed": 0.95,
    "in_tests_passed": 1151,
    "in_deadline": date(2027, 1, 29),
}
FORM = Form(
    {"Inputs": _SECTIONS}, _ON_OTHER_SHEETS, (CONFIRMATIONS, ACCEPTED, FILTERS, RELEASE_DATES), _EXAMPLE
)
