"""The field workbook's inputs."""

from dataclasses import astuple

from bugcurve.field.mtbf import EndedBy
from bugcurve.form import (
    COUNT,
    MATURITY,
    NON_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    TEXT,
    WHOLE,
    YES_OR_NO,
    Choice,
    Field,
    Form,
    InputColumn,
    InputTable,
    Number,
)
from bugcurve.planning.keene import PUBLISHED_LEVELS
from bugcurve.reports.field.example import EXAMPLE

MONTHS = 60
UNIT_NUMBERS = range(1, 9)
FAILURE_TIME, PERIOD_END = "failure time", "period end"
_UNIT = Choice(("hour", "CPU hour", "day", "transaction", "run"), only=False)
_ENDING = Choice([ending.value for ending in EndedBy])
_RATIO = Number("a number above 1", above=1)
_SHARE = Number("a share above 0%, up to 100%", above=0, most=1, look="fine_percent")
_RISK = Number("a share above 0% and below 50%", above=0, below=0.5, look="fine_percent")
_PLATEAU = Number("a share between 0% and 100%", above=0, below=1, look="fine_percent")
_MONTH = Number(f"a whole number from 1 to {MONTHS}", least=1, most=MONTHS, is_whole=True)
_SPAN = Number("a whole number from 1 to 1,200", least=1, most=1200, is_whole=True)
_RELIABILITY = Number("a reliability from 0 to 1", least=0, most=1)
PER_UNIT = "failures per {unit}"

_SECTIONS = {
    "The product": (
        Field("in_project", "Name", TEXT, "", "Shown under the title of the first sheet."),
        Field("in_unit", "Unit of time", _UNIT, "", "Of the logs and the up times, in the singular.", "hour"),
        Field("in_confidence", "Confidence", PROBABILITY, "", "How sure you want to be of each bound.", 0.9),
    ),
    "Demonstration test (its failures go on the Test log sheet)": (
        Field(
            "in_objective",
            "Objective",
            POSITIVE,
            PER_UNIT,
            "The failure intensity that the product must meet. For an MTBF of 100, enter 0.01.",
        ),
        Field(
            "in_discrimination",
            "Discrimination",
            _RATIO,
            "× the objective",
            "A product that fails this much more often should be rejected. Closer to 1 takes longer.",
            2,
        ),
        Field("in_supplier_risk", "Supplier's risk", _RISK, "", "Of rejecting a product that meets it.", 0.1),
        Field(
            "in_consumer_risk", "Consumer's risk", _RISK, "", "Of accepting one that should be rejected.", 0.1
        ),
        Field(
            "in_truncate",
            "Give it a latest end",
            YES_OR_NO,
            "",
            "With no, the test can go on for ever. With yes, Results states the true risks.",
            "no",
        ),
    ),
    "The MTBF shown (optional; blank means the totals of the Test log sheet)": (
        Field("in_shown_time", "Total time", POSITIVE, "{units}", "Of all the units on test, or in service."),
        Field("in_shown_failures", "Failures in it", COUNT, "failures", "0 will do."),
        Field(
            "in_ended_by",
            "The test was ended by",
            _ENDING,
            "",
            "The clock, or a set number of failures.",
            "time",
        ),
    ),
    "From test to field (optional)": (
        Field(
            "in_test_intensity",
            "Intensity in test",
            POSITIVE,
            PER_UNIT,
            "Blank means the Test log's average.",
        ),
        Field(
            "in_compression",
            "Compression factor",
            POSITIVE,
            "×",
            "How much faster testing finds failures than use does. Musa reports 8 to 20.",
            1,
        ),
    ),
    "Keene's forecast (optional)": (
        Field("in_ksloc", "Size", POSITIVE, "thousand lines", "Source lines delivered."),
        Field("in_maturity", "Process maturity", MATURITY, "CMM level", "A row of the Keene sheet's table."),
        Field("in_first_release", "First release", YES_OR_NO, "", "A later release settles sooner.", "yes"),
        Field("in_installations", "Installations hit", _SHARE, "", "The share that meet a given fault.", 0.5),
        Field("in_repeats", "Repeats", POSITIVE, "times", "How often it strikes there before the fix.", 3),
        Field("in_critical", "Critical share", _SHARE, "", "The share of failures that count.", 1),
        Field("in_month", "Month of interest", _MONTH, "after release", "For the Results sheet.", 12),
    ),
    "Reliability per run (optional)": (
        Field("in_runs", "Runs", WHOLE, "", "Or days, or transactions."),
        Field("in_failed_runs", "Runs that failed", COUNT, "", "Count each failed run once."),
    ),
}

_LOG_ENTRIES = (
    InputColumn("time", "Time", NON_NEGATIVE, True),
    InputColumn("failures", "Failures", COUNT, True),
)
LOG = InputTable("in_log", "Test log", 1000, _LOG_ENTRIES)
GROWTH_LOG = InputTable("in_growth_log", "Growth log", 1000, _LOG_ENTRIES)
UPTIME = InputTable(
    "in_uptime",
    "Uptime",
    200,
    (
        InputColumn("up", "Up time", NON_NEGATIVE, True),
        InputColumn("repair", "Repair time", NON_NEGATIVE, True),
    ),
)
BLOCKS = InputTable(
    "in_components",
    "Components",
    15,
    (
        InputColumn("block", "Block", TEXT),
        InputColumn("needed", "Units needed", WHOLE),
        *(InputColumn(f"unit_{number}", f"Unit {number}", _RELIABILITY) for number in UNIT_NUMBERS),
    ),
)
LEVELS = InputTable(
    "in_published_keene",
    "Keene",
    len(PUBLISHED_LEVELS) + 2,
    (
        InputColumn("level", "CMM level", TEXT, required=True),
        InputColumn("density", "Faults per 1,000 lines", POSITIVE, required=True),
        InputColumn("plateau", "Plateau", _PLATEAU, required=True),
        InputColumn("first", "Months to it, first release", _SPAN, required=True),
        InputColumn("later", "Months to it, later release", _SPAN, required=True),
    ),
    [(int(name), *astuple(level)) for name, level in PUBLISHED_LEVELS.items()],
)
_HEADINGS = [
    Field(
        f"{log.name}_kind",
        f"First heading on {log.sheet}",
        Choice((FAILURE_TIME, PERIOD_END)),
        default=FAILURE_TIME,
    )
    for log in (LOG, GROWTH_LOG)
]
FORM = Form({"Inputs": _SECTIONS}, _HEADINGS, (LOG, GROWTH_LOG, UPTIME, BLOCKS, LEVELS), EXAMPLE)
