"""What the Reading sheet says was understood, and the values that the filters' drop-downs offer."""

from collections import Counter
from collections.abc import Sequence

from bugcurve.reading.lists.standing import BLANK
from bugcurve.reading.result import Taken
from bugcurve.reading.roles.details import LIST_MARKS
from bugcurve.reading.tables.table import text_of
from bugcurve.reports.layout import Results
from bugcurve.reports.tracker.form import FILTERS
from bugcurve.reports.tracker.report import TrackerReport
from bugcurve.reports.tracker.settings import TrackerSettings
from bugcurve.reports.tracker.tables import TABLES, by_column
from bugcurve.words import counted, plural, rounded, word_key
from bugcurve.worksheet.cells import Grid


def reading_results(report: TrackerReport) -> Results:
    project, reading = report.project, report.source.reading
    values: Results = {
        "source": report.source.name,
        "understood": f"{counted(project.log.failures, 'defect')} in {rounded(project.log.end_time)} "
        + plural(project.unit),
        "left_out": reading.left_out if reading else "none",
    }
    if reading is None:
        return values
    values |= by_column("meanings", _taken(reading.states)) | {"columns": "; ".join(reading.notes.columns)}
    return values | by_column("meanings", _taken(reading.severities), 3)


def _taken(values: Sequence[Taken]) -> list[tuple[object, ...]]:
    shown = values[: TABLES["meanings"].rows]
    return [(v.value, v.defects, f"{v.meaning} (not known)" if v.unknown else v.meaning) for v in shown]


def filter_choices(settings: TrackerSettings, defects: Grid) -> Results:
    """List the commonest values in each filter's column. It needs no review, which a filter may prevent."""
    values, headings = {}, [word_key(str(cell)) for cell in defects[0]] if defects else []
    for row in settings.rows(FILTERS):
        places = [at for at, heading in enumerate(headings) if heading == word_key(row.cells["column"] or "")]
        texts = (BLANK if (c := cells[at]) is None else text_of(c) for cells in defects[1:] for at in places)
        counts = Counter(part.strip() for text in texts for part in LIST_MARKS.split(text) if part.strip())
        commonest = counts.most_common(TABLES["choices"].rows)
        values[f"choices.filter_{row.offset + 1}"] = sorted(name for name, _ in commonest)
    return values
