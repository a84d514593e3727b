"""What a tracker remembers: its earlier reviews, and each defect that was open and serious at one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

# What a row of the record may note about itself.
FINISHED_RELEASE = "finished release"
OLDER_DATA, OLDER_DATA_CONFIRMED = "older data", "older data, confirmed"
OTHER_DATA = "perhaps another project"


@dataclass(frozen=True)
class PastReview:
    """One review, as it stood when it was recorded. Dates are serial numbers.

    `targets` and `values` have each criterion's, by its option. The forecast is of the defects open on the
    `outlook_date`, and of all those found by then. Lists of IDs and of severities have a semicolon between
    their items. `other_open` is None if the review could not name its defects.
    """

    number: float | None = None
    data_date: float | None = None
    headline: str | None = None
    decision: str | None = None
    decided_by: str | None = None
    decided_on: float | None = None
    note: str | None = None
    failures: float | None = None
    closed: float | None = None
    open: float | None = None
    open_serious: float | None = None
    accepted: float | None = None
    tests_planned: float | None = None
    tests_run: float | None = None
    tests_passed: float | None = None
    targets: Mapping[str, float | None] = field(default_factory=dict)
    values: Mapping[str, float | None] = field(default_factory=dict)
    outlook_date: float | None = None
    open_likely: float | None = None
    open_low: float | None = None
    open_high: float | None = None
    found_likely: float | None = None
    found_low: float | None = None
    found_high: float | None = None
    release: str | None = None
    deadline: float | None = None
    unit: str | None = None
    end_time: float | None = None
    confidence: float | None = None
    filter: str | None = None
    serious_severities: str | None = None
    other_severities: str | None = None
    closed_states: str | None = None
    unversioned: str | None = None
    ignored_time: float | None = None
    latest_activity: float | None = None
    export: str | None = None
    export_hash: str | None = None
    data_hash: str | None = None
    other_open: str | None = None
    open_left_out: str | None = None
    accepted_as: str | None = None

    def is_before(self, other: "PastReview") -> bool:
        """Whether its data end earlier. A log with no dates goes by its test time."""
        if self.data_date and other.data_date:
            return self.data_date < other.data_date
        return (self.end_time or 0) < (other.end_time or 0)


@dataclass(frozen=True)
class SeriousSpell:
    """A run of reviews at which one defect was open and serious.

    It began at the review with the number `first`. Once it has ended, `left` is the number of the first
    review without it, and `how` says what had become of the defect.
    """

    id: str | None = None
    title: str | None = None
    severity: str | None = None
    state: str | None = None
    first: float | None = None
    first_date: float | None = None
    left: float | None = None
    left_date: float | None = None
    how: str | None = None

    def covers(self, review: PastReview) -> bool:
        number = review.number or 0
        return (self.first or 0) <= number and (self.left is None or number < self.left)


@dataclass(frozen=True)
class Record:
    """A tracker's record. `rows` are in the order of recording, and include those for finished releases."""

    rows: Sequence[PastReview] = ()
    spells: Sequence[SeriousSpell] = ()

    @cached_property
    def reviews(self) -> list[PastReview]:
        """The reviews of this release. One of an export that seemed to be another project's is left out."""
        return [row for row in self.rows if row.note not in (FINISHED_RELEASE, OTHER_DATA)]

    def last_before(self, now: PastReview) -> PastReview | None:
        """Return the last review of an earlier date, passing over an old export that went in by mistake."""
        earlier = [review for review in self.reviews if review.is_before(now)]
        return max(earlier, key=lambda r: (r.data_date or r.end_time or 0, r.number or 0), default=None)

    @property
    def latest_activity(self) -> float:
        """The day of the newest data that have been reviewed, since the user last chose to go back."""
        days: list[float] = []
        for review in self.reviews:
            days = [*(() if review.note == OLDER_DATA_CONFIRMED else days), review.latest_activity or 0]
        return max(days, default=0)


def items_of(text: str | None) -> list[str]:
    """Split one of the record's lists."""
    return [item for item in map(str.strip, (text or "").split(";")) if item and item != NO_ITEMS]


# A blank cell means that a list is not known, so an empty list is written as this.
NO_ITEMS = "(none)"


def as_items(items: Sequence[str]) -> str:
    return "; ".join(item.replace(";", ",") for item in items) or NO_ITEMS
