"""A review beside its tracker's record: how it would be recorded, and what has changed since the last one."""

import hashlib
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from bugcurve.days import to_day
from bugcurve.forecast.deadline import Prospect
from bugcurve.guesses import Candidates
from bugcurve.reading.cells import vocabulary as words
from bugcurve.reading.cells.vocabulary import phrase_of
from bugcurve.reading.result import Reading
from bugcurve.record.entries import OLDER_DATA, OLDER_DATA_CONFIRMED, OTHER_DATA, PastReview, Record, as_items
from bugcurve.record.goalposts import MovedGoalpost, loosened_in_release, moved_between
from bugcurve.record.hindsight import PastForecast, past_forecasts, reopened_on_record
from bugcurve.record.serious_changes import NamedDefects, SeriousChange, record_key, serious_changes
from bugcurve.reports.tracker.acceptances import accepted_as
from bugcurve.reports.tracker.file_doubts import OLDER, OTHER_PROJECT
from bugcurve.reports.tracker.left_unfixed import named_defects, why_no_names
from bugcurve.reports.tracker.source import Source
from bugcurve.review.criteria import OPEN, RATE, SERIOUS
from bugcurve.review.outlook import DeadlineOutlook
from bugcurve.review.project import Project

_LONGEST_LIST = 32_000


def data_hash(candidates: Candidates | None, counted: Reading | Project) -> str:
    """Return a hash of a review's data, which is the same whether they came from a file or from a paste."""
    if candidates:
        defects = candidates.defects
        parts = (
            defects.ids,
            defects.found,
            defects.closed,
            defects.state,
            defects.severity,
            defects.releases,
        )
        columns = [[""] * len(defects) if part is None else part.tolist() for part in parts]
        lines = sorted(map(str, zip(*columns, strict=True)))
    else:
        log, flow = counted.log, counted.flow
        arrays = (log.times, log.counts, *([flow.closed] if flow else []))
        lines = [" ".join(f"{value:.10g}" for value in array.tolist()) for array in arrays]
    # The letter keeps a spreadsheet from taking the hash for a number.
    return "h" + hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:15]


class Memory:
    """What one review makes of the record. Each part is worked out when it is first asked for."""

    def __init__(self, source: Source, record: Record) -> None:
        self._source, self.record = source, record
        self._review = source.evidence.review
        self._project = self._review.project

    @cached_property
    def why_no_names(self) -> str:
        """Why serious defects cannot be followed from one review to the next, or nothing if they can."""
        return why_no_names(self._source.evidence)

    @cached_property
    def defects(self) -> NamedDefects | None:
        source = self._source
        return named_defects(source.evidence, source.reading, source.cells)

    @cached_property
    def now(self) -> PastReview:
        """This review's figures and settings, without those that take time to work out."""
        review, project, evidence = self._review, self._project, self._source.evidence
        options, reading = review.options, self._source.reading
        serious, older = SERIOUS.flow(project, options), [g for g in evidence.doubts if g.id == OLDER]
        is_other = any(g.id == OTHER_PROJECT and g not in evidence.confirmed for g in evidence.doubts)
        note = OTHER_DATA if is_other else None
        levels = (
            {
                is_mild: sorted(
                    each.value for each in reading.severities if (each.meaning != "serious") == is_mild
                )
                for is_mild in (True, False)
            }
            if reading
            else {}
        )
        return PastReview(
            data_date=project.day,
            headline=review.headline,
            note=(OLDER_DATA_CONFIRMED if older[0] in evidence.confirmed else OLDER_DATA) if older else note,
            failures=project.log.failures,
            closed=project.closed,
            open=project.open,
            open_serious=float(serious.open[-1]) if serious else None,
            accepted=len(project.accepted),
            tests_planned=project.tests.planned if project.tests else options.tests_planned,
            tests_run=project.tests.run if project.tests else options.tests_run,
            tests_passed=options.tests_passed,
            targets={criterion.option: each.target for criterion, each in review.standings.items()},
            values={
                c.option: each.now and float(f"{each.now:.{3 if c is RATE else 9}g}")
                for c, each in review.standings.items()
            },
            release=evidence.release,
            deadline=to_day(options.deadline) if options.deadline else None,
            unit=project.unit,
            end_time=round(project.now, 6),
            confidence=options.level,
            filter=as_items(options.where) if options.where and reading else None,
            serious_severities=as_items(levels[False]) if levels.get(False) else None,
            other_severities=as_items(levels[True]) if levels.get(True) else None,
            closed_states=as_items(options.closed) if options.closed else None,
            unversioned=(options.unversioned or "all").casefold() if evidence.release else None,
            ignored_time=project.ignore_before or None,
            latest_activity=evidence.candidates.defects.last_day if evidence.candidates else None,
        )

    def with_forecast(self, outlook: DeadlineOutlook) -> PastReview:
        def whole(prospect: Prospect, more: float = 0) -> list[float | None]:
            return [None if each is None else round(each + more) for each in prospect[:3]]

        still_open, found = whole(outlook.prospects[OPEN]), whole(outlook.found, self._project.log.failures)
        parts = ("open_likely", "open_low", "open_high", "found_likely", "found_low", "found_high")
        forecast: dict[str, Any] = dict(zip(parts, (*still_open, *found), strict=True))
        return replace(self.now, outlook_date=outlook.day, **forecast)

    def in_full(self, outlook: DeadlineOutlook) -> PastReview:
        """Return all that the record keeps of this review, but its number, decision and export's name."""
        review = replace(
            self.with_forecast(outlook), data_hash=data_hash(self._source.evidence.candidates, self._project)
        )
        if defects := self.defects:
            if accepted := accepted_as(defects, self._review.options.accept):
                review = replace(review, accepted_as=as_items(accepted)[:_LONGEST_LIST])
            mild, left_out = (
                as_items(defects.ids(each)) for each in (defects.other_open, defects.open_left_out)
            )
            if len(mild) <= _LONGEST_LIST:
                review = replace(
                    review,
                    other_open=mild,
                    open_left_out=left_out if len(left_out) <= _LONGEST_LIST else None,
                )
        return review

    @cached_property
    def last(self) -> PastReview | None:
        """The last review of an earlier date."""
        return self.record.last_before(self.now)

    @cached_property
    def serious_changes(self) -> list[SeriousChange] | None:
        """What has become of the serious defects since then, or None if that cannot be told."""
        if self.last is None or self.last.other_open is None or self.defects is None:
            return None
        return serious_changes(self.record, self.last, self.defects)

    @cached_property
    def criteria_changes(self) -> list[MovedGoalpost]:
        """The settings that differ from that review's. If there is none, the first on record serves."""
        then = self.last or next(iter(self.record.reviews), None)
        return list(moved_between(then, self.now)) if then else []

    @cached_property
    def loosened(self) -> list[MovedGoalpost]:
        return loosened_in_release(self.record, self.now)

    def forecasts(self, outlook: DeadlineOutlook) -> list[PastForecast]:
        return past_forecasts(self.record, self.with_forecast(outlook), self._project)

    @cached_property
    def reopened(self) -> tuple[int, int] | None:
        """How many defects are known to have been reopened, and how many have been closed at some time."""
        project, defects = self._project, self._project.defects
        if defects is None or project.flow is None or project.day is None:
            return None
        is_open, states = defects.open_on(project.day), defects.state
        said = {
            state
            for state in set(() if states is None else states[is_open])
            if words.REOPENED.within(phrase_of(state))
        }
        marked = (
            is_open & np.isin(states, list(said))
            if said and states is not None
            else np.zeros(len(defects), bool)
        )
        on_record = reopened_on_record(self.record, self.now, self.defects) if self.defects else None
        if on_record and defects.ids is not None:
            marked |= np.array([record_key(name) in on_record for name in defects.ids])
        if on_record is None and not said:
            return None
        return int(marked.sum()), int((marked | ~is_open)[defects.found <= project.day].sum())
