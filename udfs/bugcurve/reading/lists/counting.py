"""Counting a DefectList in periods, and saying what is doubtful about its backlog."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from bugcurve.days import Days, to_date
from bugcurve.defects import UNDATED, DefectList, Texts
from bugcurve.errors import OPTION, NoticeKind
from bugcurve.guesses import Candidates
from bugcurve.options import Options
from bugcurve.periods import Period, calendar, month_starts, period_named, sensible_period
from bugcurve.reading.result import CALENDAR_WARNING, Notes, Reading, Taken, chosen_days
from bugcurve.reading.tables.parts import Part
from bugcurve.words import counted, listed, quoted


def count_defects(candidates: Candidates, options: Options, notes: Notes) -> Reading:
    defects = candidates.defects.only(candidates.counted())
    days = defects.found
    start, end = chosen_days(options)
    # An old open defect with no version is backlog, and not the start of the release's testing.
    own_days = days[defects.in_release(notes.release)] if notes.release else days
    first = int(own_days.min()) if start is None else start
    last = int(days.max()) if end is None else end
    period = sensible_period(last - first + 1)
    if (days == month_starts(days)).all() and len(np.unique(days)) > 2:
        # The file gives months, not days.
        period, last = Period.MONTH, int(month_starts(last, 1)) - 1 if end is None else end
    if options.period is not None:
        period = period_named(options.period, OPTION.period)
    log = calendar(period, first, last).log(days)
    notes.leave_out("before the start", int((days < first).sum()))
    notes.leave_out("after the end", int((days > last).sum()))
    if end is None:
        notes.warn(
            f"The log ends at the last report, on {to_date(last)}. If testing went on after that, give its "
            f"last day with {OPTION.end}: quiet days are evidence too.",
            NoticeKind.LAST_DAY,
        )
    notes.warn(CALENDAR_WARNING, NoticeKind.CALENDAR)
    states = _taken(defects.state, notes.meanings.get(Part.STATE, {}))
    ranks = _taken(defects.severity, notes.meanings.get(Part.SEVERITY, {}))
    flow = None
    if defects.closed is None:
        notes.no_flow = (
            "no column says which defects are closed. Export their status and resolution date too, or name "
            f"a column with {OPTION.state_column} or {OPTION.closed_column}."
        )
    else:
        flow = defects.flow(calendar(period, first, max(last, defects.last_day) if end is None else end))
        for warning in _backlog_warnings(defects, defects.closed, states, ranks):
            notes.warn(warning, NoticeKind.BACKLOG)
    return Reading(
        log,
        f"a list of {counted(log.failures, 'dated defect')}, counted per {period.unit}",
        period.unit,
        (to_date(first), to_date(last)),
        period.per_week,
        options.period is None,
        defects,
        states,
        ranks,
        flow,
        candidates=candidates,
    )


def _taken(texts: Texts | None, meanings: dict[str, tuple[str, bool]]) -> tuple[Taken, ...]:
    counts = Counter(() if texts is None else texts.tolist())
    return tuple(Taken(text, count, *meanings[text]) for text, count in counts.most_common())


def _backlog_warnings(
    defects: DefectList, closed: Days, states: Sequence[Taken], ranks: Sequence[Taken]
) -> Iterator[str]:
    if unknown := [quoted(state.value, 30) for state in states if state.unknown]:
        yield (
            f"These states are not known, so they count as open: {listed(unknown)}. Name any that are "
            f"finished with {OPTION.closed}."
        )
    if unknown := [quoted(rank.value, 30) for rank in ranks if rank.unknown]:
        yield (
            f"These severities are not known, so they count as serious: {listed(unknown)}. Name the serious "
            f"ones with {OPTION.serious}."
        )
    if undated := int((closed == UNDATED).sum()):
        yield (
            f"No closing date is given for {counted(undated, 'closed defect')}. They count as closed from "
            "the day that they were found, so the backlog of earlier days is too low."
        )
    if early := int(((closed != UNDATED) & (closed < defects.found)).sum()):
        yield (
            f"The closing date of {counted(early, 'defect')} is before the day of the find, which was used "
            "instead."
        )
