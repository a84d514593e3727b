"""Eight weekly exports of one made-up release, in which each kind of change happens to a serious defect."""

from datetime import date, timedelta

from tests.templates.designs.tracker.exports import as_csv

HEADINGS = ("Key", "Summary", "Priority", "Status", "Resolution", "Created", "Resolved", "Affects Version/s")
START = date(2026, 8, 3)
FINDS = (20, 16, 14, 11, 9, 7, 6, 5, 4, 3, 3)
CRITERIA = {"period": "week", "max_open": 3, "release": "4.0", "deadline": date(2026, 10, 9)}


def friday(week):
    """The day of a week's export. Three weeks of testing come before the first."""
    return START + timedelta(weeks=week + 2, days=4)


def _open(priority="Blocker", version="4.0", state="Open"):
    return priority, state, None, None, version


def _closed(week, resolution="Fixed"):
    return "Blocker", "Closed", resolution, str(friday(week) - timedelta(1)), "4.0"


# For each defect: the week in which it was found, and its cells from each week on. None takes it out.
STORIES = {
    "S-901": (0, {0: _open(), 2: _closed(2), 4: _open(state="Reopened"), 6: _closed(6)}),
    "S-902": (0, {0: _open(), 3: _open("Minor")}),
    "S-903": (0, {0: _open("Minor"), 2: _open(), 5: _closed(5, "Won't Fix")}),
    "S-904": (0, {0: _open(), 5: _open(version="4.1")}),
    "S-905": (0, {0: _open(), 3: None}),
    "S-906": (2, {2: _open(), 3: _closed(3)}),
    "S-907": (0, {0: _closed(1), 3: _open(), 4: _closed(4)}),
}
CHANGES = {
    2: {"S-901": "fixed", "S-903": "raised", "S-906": "new"},
    3: {"S-902": "lowered", "S-905": "missing", "S-906": "fixed", "S-907": "reopened"},
    4: {"S-901": "reopened", "S-907": "fixed"},
    5: {"S-903": "closed_unfixed", "S-904": "moved"},
    6: {"S-901": "fixed"},
    7: {},
    8: {},
}


def export_of(week):
    """Minor defects close in nine days, and one is found on every Friday."""
    rows, today = [HEADINGS], friday(week)
    days = (
        START + timedelta(7 * at + 4 - find % 5) for at, count in enumerate(FINDS) for find in range(count)
    )
    for number, found in enumerate(sorted(days), 1):
        closed = found + timedelta(9)
        state = (
            ("Closed", "Fixed", str(found), str(closed))
            if closed <= today
            else ("Open", None, str(found), None)
        )
        rows += [(f"S-{number}", f"Slip {number}", "Minor", *state, "4.0")] * (found <= today)
    for name, (first, story) in STORIES.items():
        if week >= first and (cells := story[max(at for at in story if at <= week)]):
            priority, state, resolution, closed, version = cells
            found = str(friday(first) - timedelta(2))
            rows.append(
                (
                    name,
                    f"Card {name[-1]} is charged twice",
                    priority,
                    state,
                    resolution,
                    found,
                    closed,
                    version,
                )
            )
    return rows


def export_file(week, folder):
    (path := folder / f"week-{week}.csv").write_text(as_csv(export_of(week)), encoding="utf-8")
    return path


def counted(week, day=None):
    """Count the release's open defects in a week's export, on its own day or an earlier one."""
    day = str(day or friday(week))
    return sum(row[7] == "4.0" and row[5] <= day < (row[6] or "9") for row in export_of(week)[1:])
