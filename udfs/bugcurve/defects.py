"""The defect list: when each defect was found and closed, and how it was ranked and grouped."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from bugcurve.days import Days, day_words
from bugcurve.flow import Flow
from bugcurve.periods import Calendar

Mask = NDArray[np.bool_]
Texts = NDArray[np.object_]

# The closing day of a defect that is still open, and of one that was closed on a day that nobody noted.
STILL_OPEN, UNDATED = 10**9, 0


@dataclass(frozen=True, eq=False)
class DefectList:
    """Each array has an item for each defect, and is None where the source does not say.

    `state` and `severity` are the team's own words, and `closed` and `serious` say how they were taken.
    `groups` has columns such as the component, by heading. `rows` are the defects' rows in their source.
    Each item of `releases` is a tuple of names. `accepted` marks those that the release may go out with.
    """

    found: Days
    closed: Days | None = None
    state: Texts | None = None
    severity: Texts | None = None
    serious: Mask | None = None
    groups: Mapping[str, Texts] = field(default_factory=dict)
    rows: Days | None = None
    ids: Texts | None = None
    titles: Texts | None = None
    owners: Texts | None = None
    releases: Texts | None = None
    accepted: Mask | None = None

    def __post_init__(self) -> None:
        for column in (*self._columns.values(), *self.groups.values()):
            if column.shape != self.found.shape:
                raise ValueError("a defect list's columns must be of one length")
            column.flags.writeable = False

    @property
    def _columns(self) -> dict[str, Any]:
        return {name: column for name, column in vars(self).items() if isinstance(column, np.ndarray)}

    def __len__(self) -> int:
        return len(self.found)

    @property
    def last_day(self) -> int:
        """The latest day on which anything was found or closed."""
        return int(self.closings.max(initial=self.found.max(), where=self.closings != STILL_OPEN))

    @property
    def closings(self) -> Days:
        """An undated closing is put on the day of the find, so that it never looks like recent progress."""
        return np.full(len(self), STILL_OPEN) if self.closed is None else np.maximum(self.closed, self.found)

    def open_on(self, day: int) -> Mask:
        """Mark the defects that were found by the end of a day, and not yet closed."""
        return (self.found <= day) & (self.closings > day)

    def in_release(self, name: str | None) -> Mask:
        """Mark the defects of a release, or those that have none."""
        releases = [()] * len(self) if self.releases is None else self.releases.tolist()
        holding = {names for names in set(releases) if (name in names if name else not names)}
        return np.fromiter(map(holding.__contains__, releases), bool, len(self))

    def only(self, kept: Mask) -> Self:
        parts = {name: column[kept] for name, column in self._columns.items()}
        return replace(self, **parts, groups={name: column[kept] for name, column in self.groups.items()})

    def name(self, row: int) -> str:
        """Name a defect by its ID or, failing that, by the day on which it was found."""
        return ("" if self.ids is None else self.ids[row]) or f"one of {day_words(int(self.found[row]))}"

    def names(self, rows: Mask) -> list[str]:
        return list(map(self.name, np.flatnonzero(rows).tolist()))

    def flow(self, calendar: Calendar) -> Flow:
        carried = int(self.open_on(calendar.start - 1).sum())
        return Flow(calendar.log(self.found), calendar.counted(self.closings), carried, calendar.last_days)
