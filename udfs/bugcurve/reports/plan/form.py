"""The plan's inputs."""

from dataclasses import replace

from bugcurve.form import (
    FRACTION,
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
from bugcurve.planning.density import YEARLY_FALL, YEARS_OF_GAIN
from bugcurve.planning.factors import PUBLISHED_FACTORS
from bugcurve.reports.plan.example import EXAMPLE

EARLIER = "earlier release"
FACTOR_MODEL, CALIBRATED, ADDITIVE, OWN = "factor model", "calibrated factors", "additive model", "own figure"
EXPOSURE, KNOWN_B1 = "fault exposure ratio", "earlier project"
DENSITY, INTENSITY, DEFECTS_LEFT = "defect density", "failure intensity", "defects left"
WEEKS, CPU_HOURS = "weeks", "CPU hours"
LINES, MULTIPLE = "lines", "times the earlier release"
WORDS_FOR_LINES = (LINES, "line", "lines of code", "loc", "sloc")
SIZE_UNIT = Choice((LINES, "stories", "story points", "function points", MULTIPLE), only=False)
CPU_SECONDS = {"CPU seconds": 1, "CPU minutes": 60, CPU_HOURS: 3600}
# Each unit of test time, and one of it.
UNITS = {"tester-hours": "tester-hour", "tests run": "test", WEEKS: "week"} | {u: u[:-1] for u in CPU_SECONDS}
BASIS = Choice((EARLIER, FACTOR_MODEL, CALIBRATED, ADDITIVE, OWN))
RATE_SOURCE = Choice((EARLIER, EXPOSURE, KNOWN_B1))
TARGET_KIND = Choice((DEFECTS_LEFT, DENSITY, INTENSITY))
LEVELLED = {"phase": "Test phase", "team": "Team skill", "maturity": "Process maturity"}
SEVERITIES = ("critical", "major", "minor", "annoyance", "other")
FACTOR_NUMBERS = range(1, 5)

_PHASE = Choice(("unit", "subsystem", "system", "operation"), only=False)
_TEAM = Choice(("high", "average", "low"), only=False)
_ANY = Number("a number")
_DOUBT = Number("a number, 1 or more", least=1)
_TINY = Number("a number between 0 and 1, such as 4E-07", above=0, below=1)
_WEEKDAYS = Number("a number from 1 to 7", least=1, most=7)
_RISE = Number("a share above 0%", above=0, look="percent")
PER_KLOC, _EACH_WAY = "defects per KLOC", "× each way"

_USUAL = {
    "This release": (
        Field("in_project", "Name", TEXT, "", "Shown under the title of the plan."),
        Field("in_size_unit", "Unit of size", SIZE_UNIT, "", "Choose one, or type your own.", LINES),
        Field(
            "in_lines",
            "Size",
            POSITIVE,
            "{size_unit}",
            "In the unit above.",
        ),
        Field("in_unit", "Unit of testing", Choice(tuple(UNITS)), "", "Changing it converts no other input."),
    ),
    "An earlier release, tested in the same way": (
        Field(
            "in_earlier_lines",
            "Earlier size",
            POSITIVE,
            "{earlier_unit}",
            "Counted in the same way as above.",
        ),
        Field("in_earlier_found", "Defects found in testing", WHOLE, "defects", "From your defect tracker."),
        Field("in_earlier_time", "How long it was tested", POSITIVE, "{units}", "In the unit above."),
        Field(
            "in_earlier_escaped",
            "Defects found after release",
            replace(WHOLE, wanted="a whole number from 1, or leave it blank if there are none yet"),
            "defects",
            "Optional. It narrows the range. Leave it blank until users have had time to find them.",
        ),
    ),
    "When testing may end (optional)": (
        Field("in_target_kind", "Kind of target", TARGET_KIND, "", "What the target counts.", DENSITY),
        Field(
            "in_target",
            "Target",
            POSITIVE,
            "{target_unit}",
            "Blank means as clean as the earlier release. A KLOC is 1,000 lines.",
        ),
    ),
    "Calendar and staff (optional)": (
        Field(
            "in_testers",
            "Testers",
            POSITIVE,
            "people",
            "Full-time equivalents. With weeks, the team is taken to be the earlier one.",
        ),
        Field(
            "in_time_per_day",
            "Testing per tester-day",
            POSITIVE,
            "{units}",
            "What one tester gets through in a working day. Not needed with weeks.",
        ),
        Field("in_fix_days", "Effort per fix", NON_NEGATIVE, "staff-days", "To find, mend and check it."),
        Field("in_fixers", "Fixers", POSITIVE, "people", "They work alongside the testers."),
        Field("in_week_days", "Working days a week", _WEEKDAYS, "days", "Holidays are not allowed for.", 5),
        Field(
            "in_deadline_weeks",
            "Time available",
            POSITIVE,
            "weeks",
            "Gives the staff needed to finish in it.",
        ),
    ),
    "Assumptions behind the ranges (optional; ours are not measured)": (
        Field(
            "in_share",
            "Share that testing finds",
            PROBABILITY,
            "of all defects",
            "Used while the defects found after release are blank.",
            0.85,
        ),
        Field("in_share_low", "That share, at least", PROBABILITY, "of all defects", "", 0.7),
        Field("in_share_high", "That share, at most", PROBABILITY, "of all defects", "", 0.95),
        Field(
            "in_density_doubt",
            "Doubt in the defects",
            _DOUBT,
            _EACH_WAY,
            "How far one release's defects, for its size, can differ from the last one's.",
            1.5,
        ),
        Field(
            "in_rate_doubt",
            "Doubt in the detection rate",
            _DOUBT,
            _EACH_WAY,
            "How much faster or slower testing may find them this time.",
            1.5,
        ),
    ),
    "Maintenance (optional)": (
        Field(
            "in_budget",
            "Reliability budget",
            _RISE,
            "more failures",
            "How much one maintenance release may raise the failure intensity.",
        ),
        Field(
            "in_change_density",
            "Density of changed code",
            POSITIVE,
            "{density_unit}",
            "As it is released. Blank means untested code, at this plan's starting density.",
        ),
    ),
}
_OTHER = {
    "Defects": (
        Field(
            "in_basis",
            "Estimate from",
            BASIS,
            "",
            "Blank means the earlier release, your own density, or else the factor model.",
        ),
        Field("in_own_density", "Own density", POSITIVE, "{density_unit}", "At the start of testing."),
    ),
    "The factor model (a multiplier whose input is blank counts as 1)": (
        Field("in_c_low", "Constant C, low", POSITIVE, PER_KLOC, "Yours, at the start of system test.", 6),
        Field("in_c_high", "Constant C, high", POSITIVE, PER_KLOC, "Usually the range is 6 to 20.", 20),
        Field("in_phase", LEVELLED["phase"], _PHASE, "", "The phase that is about to start."),
        Field(
            "in_team", LEVELLED["team"], _TEAM, "", "It goes with maturity, so setting both can overstate."
        ),
        Field(
            "in_maturity", LEVELLED["maturity"], MATURITY, "CMM level", "From 1 (ad hoc) to 5 (optimising)."
        ),
        Field("in_assembly", "Assembly share", FRACTION, "of the code", "Code in assembly language."),
        Field("in_reuse", "Reused share", FRACTION, "of the code", "Code taken from earlier products."),
        Field(
            "in_reuse_ratio",
            "Density of reused code",
            POSITIVE,
            "× new code's",
            "0.25 for a quarter as many.",
        ),
        Field(
            "in_changed", "Changed share", FRACTION, "of the code", "Volatility: code replaced in testing."
        ),
        Field("in_changed_at", "Time of the change", NON_NEGATIVE, "{units}", "Late change costs most."),
        Field("in_experience", "Team experience", NON_NEGATIVE, "years", "This team's average."),
        Field("in_baseline_experience", "Usual experience", NON_NEGATIVE, "years", "Where C came from."),
    ),
    "The additive model (its projects go on the Additive sheet)": (
        Field(
            "in_additive_constant",
            "Fit a constant term",
            YES_OR_NO,
            "",
            "No: zero factors, no defects.",
            "yes",
        ),
        Field("in_additive_confidence", "Confidence of its range", PROBABILITY, "", "", 0.9),
    ),
    "Detection rate": (
        Field(
            "in_rate_source",
            "Detection rate from",
            RATE_SOURCE,
            "",
            "Blank means the earlier release, or else the fault exposure ratio.",
        ),
        Field("in_exposure_ratio", "Fault exposure ratio", _TINY, "", "Usually 1E-07 to 1E-06."),
        Field("in_exposure_doubt", "Doubt in that ratio", _DOUBT, _EACH_WAY, "3 spans the usual range.", 3),
        Field("in_expansion", "Instructions per line", POSITIVE, "instructions", "Usually 2.5 to 6."),
        Field("in_speed", "Speed of the test machine", POSITIVE, "a second", "70,000,000 for 70 MIPS."),
        Field(
            "in_cpu_seconds",
            "CPU seconds in one unit",
            POSITIVE,
            "per {unit}",
            "Only if the unit of testing is not CPU time. A blank unit means CPU hours.",
        ),
        Field(
            "in_earlier_b1",
            "Earlier project's b1",
            POSITIVE,
            "per {unit}",
            'For "earlier project": from its tracker, with the exponential model. Its size goes on Inputs.',
        ),
    ),
}

PROJECTS = InputTable(
    "in_projects",
    "Calibration",
    20,
    (
        InputColumn("project", "Project", TEXT),
        InputColumn("density", "Defects per KLOC", replace(POSITIVE, look="centre"), required=True),
        InputColumn("phase", "Phase then starting", _PHASE),
        InputColumn("team", "Team skill", _TEAM),
        InputColumn("maturity", "Maturity", MATURITY),
        InputColumn("assembly", "Assembly share", FRACTION),
        InputColumn("other", "Other multipliers", POSITIVE),
    ),
)
THIS_PROJECT = InputTable(
    "in_additive_factors",
    "Additive",
    len(FACTOR_NUMBERS),
    (InputColumn("name", "Factors 1 to 4", TEXT), InputColumn("value", "This project", _ANY)),
)
PAST = InputTable(
    "in_additive_projects",
    "Additive",
    20,
    (
        InputColumn("project", "Past project", TEXT),
        InputColumn("density", "Defects per KLOC", NON_NEGATIVE, required=True),
        *(InputColumn(f"f{number}", f"Factor {number}", _ANY) for number in FACTOR_NUMBERS),
    ),
)
PHASES = InputTable(
    "in_phase_defects",
    "Phases",
    10,
    (
        InputColumn("phase", "Phase", TEXT),
        *(InputColumn(name, name.capitalize(), NON_NEGATIVE) for name in SEVERITIES),
    ),
    [
        (name,)
        for name in (
            "High-level design",
            "Detailed design",
            "Coding",
            "Unit test",
            "Integration",
            "System test",
        )
    ],
)
FACTORS = InputTable(
    "in_published_factors",
    "Published",
    len(PUBLISHED_FACTORS.rows) + 3,
    (
        InputColumn("factor", "Factor", Choice((*LEVELLED, "structure")), required=True),
        InputColumn("level", "Level", TEXT, required=True),
        InputColumn("multiplier", "Multiplier", POSITIVE, required=True),
    ),
    [
        (factor, int(level) if level.isdigit() else level, value)
        for factor, level, value in PUBLISHED_FACTORS.rows
    ],
)
EXPERIENCE = InputTable(
    "in_published_experience",
    "Published",
    1,
    (
        InputColumn("effect", "Effect", TEXT),
        InputColumn("fall", "Fall each year", PROBABILITY, required=True),
        InputColumn("years", "For so many years", NON_NEGATIVE, required=True),
    ),
    [("Defect density", YEARLY_FALL, YEARS_OF_GAIN)],
)
FORM = Form(
    {"Inputs": _USUAL, "Other ways": _OTHER},
    tables=(PROJECTS, THIS_PROJECT, PAST, PHASES, FACTORS, EXPERIENCE),
    example=EXAMPLE,
)
