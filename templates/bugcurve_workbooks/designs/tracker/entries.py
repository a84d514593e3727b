"""What is typed into a tracker's input cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bugcurve_workbooks.designs.kit.inputs import Typed
from bugcurve_workbooks.designs.kit.sheet import Rows

LOG_ROWS = 10_000
SOURCE_LINES = 16


@dataclass(frozen=True)
class Entries:
    """`cells` has the single inputs and the small tables, by name.

    A row of `log` is time, failures, closed and effort. `defects` starts with its headings, and `source` has
    labels and texts. `facts` are all of those, of which the sheet may have room for only the first.
    """

    cells: Typed = field(default_factory=dict)
    defects: Rows = ()
    log: Rows = ()
    source: Rows = ()
    facts: Sequence[tuple[str, str]] = ()

    @property
    def typed(self) -> Typed:
        return {**self.cells, "in_defects": self.defects, "in_log": self.log, "in_source": self.source}
