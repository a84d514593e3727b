"""Noting who gave each new answer or accepted each new defect, and when."""

import getpass
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date

from bugcurve.days import to_day
from bugcurve.reports.tracker.form import ACCEPTED, CONFIRMATIONS
from bugcurve.reports.tracker.option_tables import signature
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.words import id_key
from bugcurve_workbooks.designs.kit.inputs import as_rows
from bugcurve_workbooks.designs.tracker.entries import Entries

# Why defects are accepted: one reason for all, or one for each ID.
Why = str | Mapping[str, str] | None


def login_name() -> str | None:
    """Return the name under which the user is logged in, which stands in for one that was not given."""
    with suppress(OSError, KeyError, ImportError):
        # In a browser, that name belongs to no person.
        return None if sys.platform == "emscripten" else getpass.getuser()
    return None


def signed(entries: Entries, settings: TrackerSettings, who: str | None, why: Why) -> Entries:
    """Sign the answers and the accepted defects that the tracker did not have before."""
    cells, today = dict(entries.cells), date.today()
    reasons = {id_key(name): words for name, words in why.items()} if isinstance(why, Mapping) else {}
    for table in (table for table in (CONFIRMATIONS, ACCEPTED) if table.name in cells):
        known = {next(iter(row.cells.values())) for row in settings.rows(table)}
        rows = list(as_rows(cells[table.name]))
        for offset, row in enumerate(rows):
            if row and isinstance(first := row[0], str) and first not in known:
                if table is ACCEPTED:
                    rows[offset] = [
                        first,
                        who,
                        today,
                        (why if isinstance(why, str) else reasons.get(id_key(first))) or None,
                    ]
                else:
                    rows[offset] = [first.replace(" [", f" {signature(who, to_day(today))} [", 1)]
        cells[table.name] = rows
    return replace(entries, cells=cells)
