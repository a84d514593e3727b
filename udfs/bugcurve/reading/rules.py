"""The rules by which a list was read, in a form that a spreadsheet formula can follow.

They say what a value means, and never where a row ended. So a count that is made from them can disagree with
the reader's.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bugcurve.days import Days
from bugcurve.defects import Mask


class ValueRule(NamedTuple):
    """A rule that looks at a row's cell in one column, which is given by its number.

    `holds` is given the cell as text. A rule that is `only_closed` does not apply to open defects.
    """

    purpose: str
    column: int
    holds: Callable[[str], bool]
    only_closed: bool = False


@dataclass
class Rules:
    """The rules for one list.

    `rows` has the number of each row of the table, and `headings` each column's heading. `apart` has the rows
    that need more than these rules, such as two with one ID, each with the reason.
    """

    rows: Sequence[int] = ()
    headings: Mapping[int, str] = field(default_factory=dict)
    leave_out: list[ValueRule] = field(default_factory=list)
    is_open: ValueRule | None = None
    is_serious: ValueRule | None = None
    apart: dict[int, str] = field(default_factory=dict)

    def set_apart(self, rows: Sequence[int] | Days, marked: Mask, reason: str) -> None:
        """Note that the marked rows need a rule which no formula can follow. The first reason stands."""
        for at in np.flatnonzero(marked).tolist():
            self.apart.setdefault(int(rows[at]), reason)
