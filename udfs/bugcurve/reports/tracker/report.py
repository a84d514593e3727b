"""One review's results, each worked out when it is first asked for."""

from dataclasses import astuple
from functools import cached_property

from bugcurve.errors import OptionWords
from bugcurve.forecast import ReleaseForecast
from bugcurve.options import Options
from bugcurve.reports.example_values import REMEDY
from bugcurve.reports.layout import Results
from bugcurve.reports.tracker import targets
from bugcurve.reports.tracker.charts import chart_results
from bugcurve.reports.tracker.file_doubts import OLDER, OTHER_PROJECT
from bugcurve.reports.tracker.memory import Memory
from bugcurve.reports.tracker.older_recounts import OLDER_FORMATS, older_recount
from bugcurve.reports.tracker.recount import Recount, Room
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.source import EXAMPLE, Source
from bugcurve.reports.tracker.tables import TABLES
from bugcurve.reports.tracker.textbook import Textbook
from bugcurve.review.groups import Group, ranked_groups
from bugcurve.review.open_defects import Accounting, OpenDefect, account_for_rows, open_defects
from bugcurve.review.outlook import DeadlineOutlook, prospect_words
from bugcurve.review.project import Project
from bugcurve.review.releases import ReleaseCounts, release_counts
from bugcurve.review.verdict import Review
from bugcurve.words import id_key, listed, printable


class TrackerReport:
    """A review, with all that is shown beside it. `option_words` is how its messages name an option."""

    def __init__(self, source: Source, settings: TrackerSettings, option_words: OptionWords) -> None:
        self.source: Source = source
        self.review: Review = source.evidence.review
        self.project: Project = self.review.project
        self.options: Options = settings.options
        self.settings, self.option_words = settings, option_words

    @cached_property
    def textbook(self) -> Textbook:
        return Textbook(self.review)

    @cached_property
    def charts(self) -> Results:
        return chart_results(self.review, self.outlook, self.settings)

    @cached_property
    def targets(self) -> dict[float, ReleaseForecast]:
        return targets.other_targets(self.review)

    @cached_property
    def groups(self) -> tuple[list[Group], int]:
        return ranked_groups(self.project, TABLES["groups"].rows)

    @cached_property
    def outlook(self) -> DeadlineOutlook:
        return DeadlineOutlook(self.review)

    @cached_property
    def open_defects(self) -> list[OpenDefect]:
        return open_defects(self.project)

    @cached_property
    def releases(self) -> list[ReleaseCounts]:
        return release_counts(self.source.evidence.every_release, self.project.day or 0, self.options)

    @cached_property
    def accounting(self) -> Accounting | None:
        reading = self.source.reading
        return account_for_rows(self.source.evidence, reading.notes.other_rows if reading else 0)

    @cached_property
    def memory(self) -> Memory:
        return Memory(self.source, self.settings.record_tables.record)

    @cached_property
    def recount(self) -> Recount | None:
        """What the Audit sheet needs to count a list again."""
        evidence, reading, cells = self.source.evidence, self.source.reading, self.source.cells
        if reading is None or self.project.defects is None:
            return None
        if self.settings.format in OLDER_FORMATS:
            return older_recount(evidence, reading, cells, self.settings.format)
        return Recount(evidence, reading.notes, cells, Room())

    @cached_property
    def warnings(self) -> list[str]:
        """What could change the decision."""
        warnings = [notice.worded(self.option_words) for notice in self.source.warnings]
        evidence = self.source.evidence
        settled = (*evidence.confirmed, *self.review.points)
        warnings += [f"{g.fact} {REMEDY}" for g in evidence.doubts if g.id == EXAMPLE and g not in settled]
        warnings += [g.fact for g in evidence.doubts if g.id in (OLDER, OTHER_PROJECT) and g not in settled]
        warnings += self.settings.overflow
        if damage := next(self.settings.record_tables.damage(), None):
            warnings.append(f"The record of reviews is not as it was written. {damage.words}")
        if remarks := self.acceptance_remarks:
            in_vain = listed((f"{printable(name)[:24]} is {why}" for name, why in remarks.items()), 3)
            warnings.append(f"Of the accepted defects, {in_vain}.")
        return warnings

    @cached_property
    def acceptance_remarks(self) -> dict[str, str]:
        """Say, of each ID that was accepted in vain, why."""
        candidates, defects = self.source.evidence.candidates, self.project.defects
        if not self.options.accept:
            return {}
        every, ours = (
            set() if each is None or each.ids is None else set(map(id_key, each.ids))
            for each in (candidates.defects if candidates else None, defects)
        )
        accepted = set(map(id_key, self.project.accepted))
        return {
            name: "now closed"
            if key in ours
            else "left out of this review"
            if key in every
            else "not in the export"
            for name in self.options.accept
            if (key := id_key(name)) not in accepted
        }

    @property
    def caution(self) -> str:
        return " ".join(notice.worded(self.option_words) for notice in self.source.cautions)

    def rows(self, table: str) -> list[tuple[object, ...]]:
        """The rows of one of the public tables."""
        project, review = self.project, self.review
        if table == "groups":
            return list(map(astuple, self.groups[0]))
        if table == "targets":
            return [
                (target, *targets.target_row(project, found), self.textbook.further(target))
                for target, found in self.targets.items()
            ]
        if table == "to_confirm":
            return [(guess.id, guess.text, guess.defect) for guess in review.points]
        if table in ("releases", "open_defects"):
            return list(getattr(self, table))
        return [
            (
                *(criterion.name, each.target, each.now, each.met),
                project.day_after(review.waits.get(criterion) or None),
                *review.criterion_words(criterion),
                *(ahead := self.outlook.prospects[criterion]),
                prospect_words(ahead, criterion.value_words),
            )
            for criterion, each in review.standings.items()
        ]
