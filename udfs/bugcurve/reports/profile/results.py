"""Probabilities, tests, their order, and the failures that users would see."""

import re
from functools import lru_cache

import numpy as np

from bugcurve.errors import InputError
from bugcurve.form import InputTable
from bugcurve.profiles.allocation import allocate, evened, shuffle, tests_per_share
from bugcurve.profiles.tree import Profile
from bugcurve.profiles.weights import failure_bound, name_key
from bugcurve.reports.layout import Results
from bugcurve.reports.profile import form
from bugcurve.reports.profile.form import CHARTED, LAYOUT, LISTED_TESTS, MOST_OPERATIONS
from bugcurve.reports.settings import Settings
from bugcurve.words import counted, exact, quoted, rounded
from bugcurve.worksheet import profile_cells

WAITING = "No test plan yet"
# SUMIF takes these for wildcards, comparisons, numbers or dates, or tells them apart where we do not.
_NOT_PLAIN = re.compile(r"[*?~]|^[<>=#]|^[\W\d_eE]*$|^(true|false)$|[^\S ]|.{200}", re.IGNORECASE)


def _in_use(settings: Settings) -> InputTable:
    return form.CHAIN if settings.needed_text("in_source") == form.MARKOV else form.OPERATIONS


def _weights_heading(settings: Settings, table: InputTable) -> str:
    """Return the user's own heading, unless it says probability over numbers that can only be counts."""
    heading = settings.text(f"in_{table.sheet.lower()}_weights") or "weight"
    are_counts = any(row.cells["weight"] > 100 for row in settings.rows(table))
    return "rate" if are_counts else f"weight: {heading}"


@lru_cache(maxsize=1)
def _profile(settings: Settings) -> tuple[dict[str, float], dict[str, float]]:
    """The probability of each operation, and of each group."""
    table = _in_use(settings)
    headings = ("from", "to", _weights_heading(settings, table))
    kind = profile_cells.CHAIN if table is form.CHAIN else profile_cells.PROFILE
    found = settings.whole(table, headings, kind.read)
    nodes = found.nodes if isinstance(found, Profile) else ()
    operations = found.operations if nodes else found
    if len(operations) > MOST_OPERATIONS:
        raise InputError(f"{table.sheet} sheet: more than {MOST_OPERATIONS} operations. Merge similar ones.")
    return operations, {node.label: node.probability for node in nodes if not node.is_operation}


def status(table: InputTable, settings: Settings) -> Results:
    words = 'This sheet is not in use. To use it, change "Profile from" on the Inputs sheet.'
    if table is _in_use(settings):
        words = (
            f"This profile is in use, and its weights are sound: "
            f"{counted(len(_profile(settings)[0]), 'operation')}."
        )
        if any(profile_cells.is_total(cell) for row in settings.rows(table) for cell in row.cells.values()):
            words += " A row named Total is left out."
    return {f"{table.sheet.lower()}_words": words}


def _names_in(settings: Settings, table: InputTable) -> set[str]:
    """Return a table's texts, except "total", which is the only total that the Audit sheet knows."""
    cells = (cell for row in settings.rows(table) for cell in row.cells.values())
    return {cell for cell in cells if isinstance(cell, str) and cell.lower() != "total"}


def _are_plain(names: set[str]) -> bool:
    """Say whether SUMIF can find each of these names, and tells them apart as we do."""
    if any(_NOT_PLAIN.search(name) or profile_cells.is_total(name) for name in names):
        return False
    return len({name.lower() for name in names}) == len({name_key(name) for name in names})


def _can_be_rechecked(settings: Settings, table: InputTable) -> bool:
    """Say whether the Audit sheet can follow this profile.

    The answer comes from the inputs alone, so that a wrong profile cannot switch off its own check.
    """
    if table is form.OPERATIONS:
        rows = (row.cells for row in settings.rows(table))
        links = [cells for cells in rows if cells["operation"] and cells["operation"].lower() != "total"]
        groups = {cells["parent"].lower() for cells in links if cells["parent"]}
        if len(groups) > form.MOST_GROUPS or groups - {cells["operation"].lower() for cells in links}:
            return False
    return _are_plain(_names_in(settings, table))


def probabilities(settings: Settings) -> Results:
    operations, groups = _profile(settings)
    return {
        "source": settings.text("in_source"),
        "has_plain_names": int(_can_be_rechecked(settings, _in_use(settings))),
        "operations": len(operations),
        "top_share": max(operations.values()),
        "each.operation": list(operations),
        "each.probability": list(operations.values()),
        **LAYOUT.by_column("groups", list(groups.items())[: form.MOST_GROUPS]),
    }


def allocation(settings: Settings) -> Results:
    operations = _profile(settings)[0]
    tests, evenness = int(settings.needed("in_tests")), settings.needed("in_evenness")
    seed = int(settings.needed("in_seed"))
    with settings.attribute_errors_to("in_tests"):
        counts = allocate(operations, tests, evenness, "in_tests")
    order = shuffle(counts, seed)
    words = f"The {counted(tests, 'test')} of the Allocation sheet, shuffled with seed {seed}."
    if tests > LISTED_TESTS:
        words = (
            f"These are the first {LISTED_TESTS:,} of {tests:,} tests. For all of them, use PROFILE_SAMPLE."
        )
    return {
        "tests": tests,
        "fewest_tests": min(counts.values()),
        "tests_per_share": tests_per_share(evened(operations, evenness), tests),
        "allocation_words": f"{counted(tests, 'test')} for {counted(len(counts), 'operation')}.",
        "order_words": words,
        "warning": "So few tests give most operations only the one that each must have. Enter more."
        * (2 * sum(count == 1 for count in counts.values()) > len(counts) > 1),
        "each.tests": list(counts.values()),
        "each.share": [count / tests for count in counts.values()],
        "each.order_1": order[:MOST_OPERATIONS],
        "each.order_2": order[MOST_OPERATIONS:LISTED_TESTS],
    }


def progress(settings: Settings) -> Results:
    """The tests run and failed for each operation."""
    operations = _profile(settings)[0]
    totals = {name_key(name): [0, 0] for name in operations}
    for row in settings.rows(form.OUTCOMES):
        name, runs, failures = row.cells.values()
        if failures > runs:
            raise InputError(f"{row.place}: more tests failed than were run. Correct them.")
        if name_key(name) not in totals:
            raise InputError(
                f"{row.place}: {quoted(name)} is not an operation of the profile. Choose from the list."
            )
        totals[name_key(name)][0] += runs
        totals[name_key(name)][1] += failures
    runs, failures = zip(*totals.values(), strict=True)
    is_plain = _are_plain(_names_in(settings, form.OUTCOMES) | set(operations))
    return {"each.runs": runs, "each.failures": failures, "has_plain_results": int(is_plain)}


def outcome(settings: Settings) -> Results:
    operations, done = _profile(settings)[0], progress(settings)
    use, runs = np.array(list(operations.values())), np.array(done["each.runs"], float)
    if not runs.any():
        raise InputError("Enter results on the Test results sheet to see the failures that users would meet.")
    for name in np.array(list(operations))[(use > 0) & (runs == 0)]:
        raise InputError(f"{quoted(name)} has no test results yet, so what users would see is unknown.")
    confidence, usage = settings.needed("in_confidence"), settings.number("in_usage")
    weights, failures = use / np.maximum(runs, 1), np.array(done["each.failures"], float)
    likely, upper = 1000 * float(weights @ failures), 1000 * failure_bound(weights, failures, confidence)
    words = f"Users would meet about {rounded(likely)} failures per 1,000 operations, and at most"
    if not likely:
        words = "No test failed, but with this many tests the failures per 1,000 operations could be up to"
    return {
        "failures": likely,
        "failures_upper": upper,
        "intensity": usage and usage * likely / 1000,
        "intensity_upper": usage and usage * upper / 1000,
        "outcome_words": f"{words} {rounded(upper)} ({exact(100 * confidence)}% confidence).",
        "each.per_thousand": (1000 * weights * failures).tolist(),
    }


def _top(table: str, results: Results, *columns: str) -> Results:
    """The operations with most of the first column. Rounding keeps equal ones in their order."""
    labels = results["each.operation"]
    rows = zip(labels, *(results.get(f"each.{name}", [0] * len(labels)) for name in columns), strict=True)
    ranked = sorted(rows, key=lambda row: -round(row[1], 12))
    return LAYOUT.by_column(table, [(name[:40], *values) for name, *values in ranked[:CHARTED]])


def first_page(results: Results) -> Results:
    page = {
        "headline": WAITING,
        "verdict": results.get("allocation_problem"),
        "busiest_title": f"Use and tests of the busiest operations (up to {CHARTED})",
        "worst_title": f"Where users would meet most failures (up to {CHARTED})",
    }
    if "operations" in results:
        page |= _top("busiest", results, "probability", "share")
    if "failures" in results:
        page |= _top("worst", results, "per_thousand")
    if "tests" in results:
        first = results["each.probability"].index(results["top_share"])
        name, tests = quoted(results["each.operation"][first]), results["each.tests"][first]
        page["headline"] = f"Give {tests:,} of {counted(results['tests'], 'test')} to {name}"
        rest = results.get("outcome_words") or results["outcome_problem"]
        page["verdict"] = (
            f"It makes up {rounded(100 * results['top_share'])}% of use, and nothing is used more. {rest}"
        )
    return page
