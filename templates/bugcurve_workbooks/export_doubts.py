"""Doubts about a newer export that only a comparison with the tracker's own data can raise."""

from collections import Counter
from collections.abc import Iterator

from bugcurve.defects import STILL_OPEN, UNDATED, DefectList
from bugcurve.errors import Answer, QuestionError
from bugcurve.options import Options, point_id
from bugcurve.reading.result import Reading
from bugcurve.reading.tables.parts import Part
from bugcurve.reports.tracker.file_doubts import (
    NEWEST,
    OLDER,
    OTHER_PROJECT,
    OTHER_PROJECT_FACT,
    FileDoubt,
    older_fact,
    parse_doubts,
    rows_doubt,
)
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.source import is_example_row
from bugcurve.words import id_key, listed, printable, rounded

_ABOUT_DEFECTS = ("vanished", "escalated", "lowered")
_ABOUT_THE_LAST_EXPORT = (OTHER_PROJECT, *_ABOUT_DEFECTS, "undone")


def export_doubts(before: TrackerReport | None, reading: Reading, options: Options) -> list[FileDoubt]:
    """Return the doubts about a file that is to replace the data of the review `before`."""
    if before is None or (before.source.cells and all(map(is_example_row, before.source.cells[1:]))):
        return []
    old, new = (
        each.defects if each else None for each in (before.source.evidence.candidates, reading.candidates)
    )
    if old is None or new is None:
        doubts = list(_older(before, reading))
    elif _is_other_project(old, new, by_id=_id_heading(before.source.reading) == _id_heading(reading)):
        doubts = [rows_doubt(OTHER_PROJECT_FACT, OTHER_PROJECT, reading)]
    else:
        doubts = [*_older(before, reading), *_serious_defects(before, new, reading, options)]
    # They lapse once the export changes, but putting the same one in again must not end them.
    size, names = rows_doubt("", "", reading).basis, {each.name for each in doubts}
    kept = [each for each in parse_doubts(before.options.file_doubts) if each.name in _ABOUT_THE_LAST_EXPORT]
    if before.settings.has_record:
        # What the record cannot follow, such as a doubt from before an upgrade, waits for its answer too.
        pending = {g.id for g in before.source.evidence.doubts if g not in before.source.evidence.confirmed}
        kept = [e._replace(basis=size) if e.name in pending.intersection(_ABOUT_DEFECTS) else e for e in kept]
    return doubts + [each for each in kept if each.basis == size and each.name not in names]


def ask_before_replacing(doubts: list[FileDoubt], options: Options) -> None:
    """Ask whether a file that looks like the wrong one is to go in, unless that has been answered."""
    for doubt in doubts:
        answered = {doubt.name, f"{doubt.name}@{doubt.basis}"} & {*options.confirm, *options.reject}
        if doubt.name in (OLDER, OTHER_PROJECT) and not answered:
            question = (
                f"{doubt.fact} Is it the file that you mean? If not, stop here: the tracker is as it was."
            )
            use_it = Answer("Yes, put it in", "it replaces the tracker's data", {"confirm": (doubt.name,)})
            raise QuestionError("The tracker was left as it was.", question, [use_it])


def _older(before: TrackerReport, reading: Reading) -> Iterator[FileDoubt]:
    """Doubt data that end before the newest that the tracker has held."""
    old, new = before.source.evidence.candidates, reading.candidates
    if old is None or new is None:
        then, now = before.project.log, reading.log
        if old is None and now.end_time < then.end_time * (1 - 1e-9) and now.failures <= then.failures:
            fact = (
                f"This log is older than the tracker's data: it ends at {rounded(now.end_time)}, and they "
                "ran to"
            )
            yield rows_doubt(f"{fact} {rounded(then.end_time)}.", OLDER, reading)
        return
    marks = [each.basis for each in parse_doubts(before.options.file_doubts) if each.name == NEWEST]
    was_accepted = OLDER in map(point_id, before.options.confirm)
    newest, day = max([old.defects.last_day, *(() if was_accepted else marks)]), new.defects.last_day
    if day < newest:
        yield rows_doubt(older_fact(day, newest), OLDER, reading)
        yield FileDoubt("", NEWEST, newest)


def _id_heading(reading: Reading | None) -> str:
    """Return the heading of the IDs. Those under "id" cannot be compared with those under "number"."""
    numbers = reading.notes.parts[Part.ID] if reading else []
    return reading.notes.rules.headings[numbers[0]].casefold() if reading and numbers else ""


def _is_other_project(old: DefectList, new: DefectList, *, by_id: bool) -> bool:
    """Compare the IDs together with the days of the finds, since two projects may both number from 1."""

    def keys(defects: DefectList) -> Counter[tuple[str, int]]:
        has_ids = by_id and old.ids is not None and new.ids is not None
        ids = defects.ids if has_ids and defects.ids is not None else [""] * len(defects)
        return Counter(zip(map(id_key, ids), defects.found.tolist(), strict=True))

    return 2 * (keys(old) & keys(new)).total() < min(len(old), len(new))


def _serious_defects(
    before: TrackerReport, new: DefectList, reading: Reading, options: Options
) -> Iterator[FileDoubt]:
    """Doubt an export that loses a serious defect other than by a new fix, or raises an accepted one."""
    old = before.source.evidence.candidates
    if new.ids is None or old is None or old.defects.ids is None:
        return
    rows, accepted = {id_key(name): at for at, name in enumerate(new.ids)}, set(map(id_key, options.accept))
    vanished, lowered, undone, escalated = [], [], [], []
    for defect in (each for each in before.open_defects if each.id):
        at, name = rows.get(id_key(defect.id)), printable(defect.id)[:24]
        is_serious = at is not None and new.serious is not None and new.serious[at]
        closed = STILL_OPEN if at is None or new.closed is None else new.closed[at]
        if id_key(defect.id) in accepted:
            escalated += [name] if is_serious and not defect.serious else []
        elif at is None:
            vanished += [name] if defect.serious or before.project.serious is None else []
        elif defect.serious and closed == STILL_OPEN and not is_serious:
            lowered.append(name)
        elif (
            defect.serious
            and closed != STILL_OPEN
            and closed != UNDATED
            and new.last_day <= old.defects.last_day
        ):
            # With nothing newer in the export, the closing may be older than a reopening.
            undone += [name] if closed < new.last_day else []
    if before.settings.has_record and before.memory.defects and new.serious is not None:
        # The record puts each of these on the sign-off list, where it stays until someone answers.
        vanished, lowered, escalated = [], [], []
    for key, what, names in (
        ("vanished", "Open and serious in the last export, and missing from this one", vanished),
        ("lowered", "Open and serious in the tracker, and no longer serious in this export", lowered),
        ("undone", "Open and serious in the tracker, but closed before then in this export", undone),
        ("escalated", "Accepted while not serious, and serious now", escalated),
    ):
        if names:
            yield rows_doubt(f"{what}: {listed(names, 3)}.", key, reading)


def closed_earlier(before: TrackerReport, new: DefectList) -> list[str]:
    """Name the open serious defects that a new export says were closed before the tracker's latest date."""
    if new.ids is None or new.closed is None:
        return []
    marked = (new.closed != UNDATED) & (new.closed < (before.memory.now.latest_activity or 0))
    keys = set(map(id_key, new.ids[marked]))
    return [
        printable(each.id)[:24] for each in before.open_defects if each.serious and id_key(each.id) in keys
    ]
