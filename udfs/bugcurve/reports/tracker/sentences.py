"""The sentences that head and explain a tracker's pages."""

from bugcurve.days import day_words
from bugcurve.reading.cells.vocabulary import RETEST, phrase_of
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import UPGRADE
from bugcurve.reports.tracker.tables import MOST_RELEASES, NAMED_ON_FIRST_PAGE, NAMED_ON_SHEET, TABLES
from bugcurve.review.criteria import RATE
from bugcurve.words import counted, joined, listed, quoted


def verdict(report: TrackerReport) -> str:
    is_stuck = report.review.points and report.settings.format == 2
    return report.review.verdict + (
        f" This tracker has no place for the answer. {UPGRADE}" if is_stuck else ""
    )


def warning(report: TrackerReport) -> str:
    points = [guess.fact for guess in report.review.points] if report.settings.format == 2 else []
    return " ".join([*points, *report.warnings])


def subtitle(report: TrackerReport) -> str:
    day, where = report.project.day, report.options.where
    dated = "" if day is None else f" The data run to {day_words(day)}."
    filtered = f" Filter: {listed(where, 4)}." if where and report.source.reading else ""
    return f"Release review, from {report.source.name}.{dated}{filtered}"


def hint(report: TrackerReport) -> str:
    if report.options.target is None and report.review.forecast.intensity is not None:
        return "For a target, take the last weeks of a good release."
    return ""


def criteria_note(report: TrackerReport) -> str:
    level = f"{report.options.level:.0%}"
    if report.review.standings[RATE].now is None:
        return f"Brackets hold the {level} range."
    return (
        f'The find rate and its odds go by its "at most", of which we are {level} sure. '
        f"Brackets hold the {level} range."
    )


def serious_heading(report: TrackerReport) -> str:
    defects, serious = report.open_defects, sum(each.serious for each in report.open_defects)
    if report.project.defects is None or report.project.flow is None:
        return "Open defects can be named only from an export with their states"
    if not defects:
        return "No defect is open"
    if report.project.serious is None:
        return "The oldest open defects"
    if serious > NAMED_ON_FIRST_PAGE:
        return (
            f"Open serious defects: the worst {NAMED_ON_FIRST_PAGE} of {serious:,}. See Open defects for more"
        )
    return (
        f"Open serious defects: {serious}"
        if serious
        else "No serious defect is open. The worst of the others"
    )


def open_note(report: TrackerReport) -> str:
    defects = report.open_defects
    if not defects:
        return f"{serious_heading(report)}."
    retests = sum(RETEST.within(phrase_of(each.state)) for each in defects)
    room = NAMED_ON_SHEET if report.settings.has_record else TABLES["open_defects"].rows
    more = len(defects) - room
    rest = f" The worst {room} are listed, and there are {more:,} more." if more > 0 else ""
    return f"{counted(len(defects), 'open defect')}; awaiting a retest: {retests or 'none'}.{rest}"


def releases_note(report: TrackerReport) -> str:
    if not (count := len(report.releases)):
        return "This page needs a list on the Defects sheet, with a column of versions or milestones."
    part = f" The latest {MOST_RELEASES} are shown." if count > MOST_RELEASES else ""
    choice = f"The export holds {counted(count, 'release')}. Choose the one to review on Inputs."
    return f"{choice}{part}{_difference(report)}"


def _difference(report: TrackerReport) -> str:
    """Explain why the first page counts more open defects than the chosen release has of its own."""
    project, name = report.project, report.source.evidence.release
    if not name or project.defects is None or project.flow is None:
        return ""
    defects = project.defects.only(project.defects.open_on(project.day or 0))
    own, unversioned = (int(defects.in_release(each).sum()) for each in (name, None))
    if own == len(defects):
        return ""
    parts = [f"the {own:,} shown here"]
    parts += [f"{unversioned:,} with no version"] if unversioned else []
    if others := len(defects) - own - unversioned:
        parts.append(f"{others:,} that you chose to count from other releases")
    return f" The review of {quoted(name, 20)} counts {len(defects):,} open: {joined(parts)}."


def groups_note(report: TrackerReport) -> str:
    (groups, count), defects = report.groups, report.project.defects
    if defects is None or not count:
        return "This page needs a list on the Defects sheet, and a column to group it by."
    part = f" The {len(groups)} in most trouble are shown." if len(groups) < count else ""
    return f"{counted(count, 'group')} by {quoted(next(iter(defects.groups)))}, the worst first.{part}"
