"""The profile workbook's inputs, and where each result stands in PROFILE_REVIEW's table."""

from bugcurve.form import (
    COUNT,
    FRACTION,
    NON_NEGATIVE,
    POSITIVE,
    PROBABILITY,
    TEXT,
    Choice,
    Field,
    Form,
    InputColumn,
    InputTable,
    Number,
)
from bugcurve.reports.layout import EXAMPLE_TEXTS, ResultLayout, names, result_table
from bugcurve.reports.profile.example import EXAMPLE

MOST_OPERATIONS, MOST_GROUPS = 500, 100
LISTED_TESTS = 2 * MOST_OPERATIONS
CHARTED = 10
TREE, MARKOV = "table or tree", "Markov chain"
_WEIGHTS = Choice(("how often", "probability", "rate"), only=False)
_TESTS = Number("a whole number from 1 to 100,000", least=1, most=100_000, is_whole=True)
_SEED = Number("a whole number from 0 to 1,000,000,000", least=0, most=10**9, is_whole=True)

_SECTIONS = {
    "The profile": (
        Field("in_project", "Name", TEXT, "", "Shown under the title of the first sheet."),
        Field("in_source", "Profile from", Choice((TREE, MARKOV)), "", "Fill in Operations, or Chain.", TREE),
    ),
    "Testing": (
        Field("in_tests", "Tests to share out", _TESTS, "tests", "Every operation gets at least one."),
        Field(
            "in_evenness",
            "Evenness",
            FRACTION,
            "",
            "0% follows usage, which suits quick testing and acceptance. 100% gives every operation the "
            "same, which reaches the rare ones.",
            0,
        ),
        Field("in_seed", "Seed", _SEED, "", "The same seed always gives the same test order.", 1),
    ),
    "What users would see (optional)": (
        Field("in_usage", "Use in the field", POSITIVE, "operations an hour", "All of them together."),
        Field(
            "in_confidence", "Confidence", PROBABILITY, "", "How sure you want to be of the upper bound.", 0.9
        ),
    ),
}
OPERATIONS = InputTable(
    "in_operations",
    "Operations",
    MOST_OPERATIONS + MOST_GROUPS,
    (
        InputColumn("parent", "Parent (empty at the top)", TEXT),
        InputColumn("operation", "Operation or group", TEXT),
        InputColumn("weight", "Weight", NON_NEGATIVE, required=True),
    ),
)
CHAIN = InputTable(
    "in_transitions",
    "Chain",
    2 * MOST_OPERATIONS,
    (
        InputColumn("source", "From", TEXT, required=True),
        InputColumn("target", "To", TEXT, required=True),
        InputColumn("weight", "Weight", NON_NEGATIVE, required=True),
    ),
)
OUTCOMES = InputTable(
    "in_test_results",
    "Test results",
    2 * MOST_OPERATIONS,
    (
        InputColumn("operation", "Operation", TEXT, required=True),
        InputColumn("runs", "Tests run", COUNT, required=True),
        InputColumn("failures", "Tests failed", COUNT, required=True),
    ),
)
_HEADINGS = [
    Field(f"in_{sheet.lower()}_weights", f"Third heading on {sheet}", _WEIGHTS, default="how often")
    for sheet in (OPERATIONS.sheet, CHAIN.sheet)
]
FORM = Form({"Inputs": _SECTIONS}, _HEADINGS, (OPERATIONS, CHAIN, OUTCOMES), EXAMPLE)

LAYOUT = ResultLayout(
    "profile",
    texts=(
        *names("headline verdict warning busiest_title worst_title source has_plain_names has_plain_results"),
        *(f"{section}_words" for section in names("operations chain allocation order outcome")),
        *(f"{section}_problem" for section in names("operations chain profile allocation outcome")),
        *FORM.reasons,
        *EXAMPLE_TEXTS,
    ),
    figures=names(
        "operations top_share tests fewest_tests tests_per_share failures failures_upper intensity "
        "intensity_upper"
    ),
    tables={
        "busiest": result_table(CHARTED, "label probability share"),
        "worst": result_table(CHARTED, "label per_thousand"),
        "groups": result_table(MOST_GROUPS, "name probability"),
        # The test order is folded into two columns.
        "each": result_table(
            MOST_OPERATIONS, "operation probability tests share runs failures per_thousand order_1 order_2"
        ),
    },
)
