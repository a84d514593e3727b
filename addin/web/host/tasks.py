"""The page's requests. Each names files in the working folder, and gets a reply that is ready to show."""

import gc
import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bugcurve_workbooks as workbooks
from bugcurve import __version__
from bugcurve.errors import BugcurveError, InputError, QuestionError
from bugcurve.options import OPTIONS
from bugcurve.review.criteria import CRITERIA
from bugcurve_addin import summary
from bugcurve_addin.tasks import audit_report
from bugcurve_addin.tasks.questions import label_of
from bugcurve_workbooks.api import record_review
from bugcurve_workbooks.audit.restoring import recalc_lines
from bugcurve_workbooks.designs import create
from bugcurve_workbooks.files import FileError
from bugcurve_workbooks.format import FORMAT_VERSION_NAME, FORMAT_VERSIONS, TEMPLATE_NAME
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.headless.translation.mentions import ADD_IN_CALL
from bugcurve_workbooks.logs.source import Progress
from bugcurve_workbooks.named_inputs import with_defects_names
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.xlsx.book import read_book
from bugcurve_workbooks.xlsx.package import open_package, read_file
from host import views

Reply = dict[str, Any]
# The core names these remedies for a terminal, or for Excel.
_OTHER_HOSTS = {
    r"(Excel's )?Upgrade this workbook, or bugcurve upgrade": "Upgrade: choose the tracker by itself",
    r"Saving it with the add-in, or `bugcurve recalc`,": "Recalculate",
    r" If it was saved with old values, use --all\.": "",
}


def start() -> Reply:
    # Searching the libraries for garbage would take a third of each request.
    gc.freeze()
    gc.set_threshold(500_000)
    return {
        "version": __version__,
        "fields": views.fields(),
        "criteria": [each.option for each in CRITERIA],
        "next_name": summary.NEXT_NAME,
    }


def identify(files: list[str]) -> Reply:
    """Tell a Bugcurve workbook from an export, which may be a workbook too."""
    books = {name: kind for name in files if (kind := _kind_of_workbook(name))}
    exports = [name for name in files if name not in books]
    if len(books) > 1 or len(exports) > 1:
        raise InputError(
            "Choose one export, one Bugcurve workbook, or a tracker together with its newer export."
        )
    reply: Reply = {"export": next(iter(exports), None), "book": None}
    for name, (template, is_old) in books.items():
        reply |= {"book": name, "template": template, "is_old": is_old}
        if exports and template != "tracker":
            raise FileError(
                f"{name} is not a tracker, so it cannot take an export. Choose one file at a time."
            )
        if exports:
            reply["options"] = views.plain_options(SavedTracker(read_file(Path(name)), name).options)
    return reply


def _kind_of_workbook(name: str) -> tuple[str, bool] | None:
    """Return its template, or "workbook" for one's own, and whether its format is an older one."""
    if Path(name).suffix.lower() not in (".xlsx", ".xlsm"):
        return None
    content = read_file(Path(name))
    parts = open_package(content, name).parts.values()
    # A long export has neither, and need not be read twice.
    if not any(TEMPLATE_NAME.encode() in part or re.search(rb"<(\w+:)?f[ >]", part) for part in parts):
        return None
    book = read_book(content, name)
    if (template := str(book.named_value(TEMPLATE_NAME))) in FORMAT_VERSIONS:
        return template, book.named_value(FORMAT_VERSION_NAME) != FORMAT_VERSIONS[template]
    return ("workbook", False) if any(ADD_IN_CALL.search(each.text) for each in book.formulas) else None


def review(
    export: str, book: str | None, options: Reply, clear: list[str], why: dict[str, str], progress: Progress
) -> Reply:
    """Write a new tracker, or update a copy of last week's. The page asks the points to confirm itself."""
    if book is None:
        analysis = workbooks.analyze_workbook(export, force=True, why=why, progress=progress, **options)
    else:
        analysis = workbooks.update_workbook(
            book, export, clear=clear, why=why, ask="export", progress=progress, **options
        )
    return {"review": views.review(analysis), "save": str(analysis.path)}


def audit(book: str) -> Reply:
    report, path = workbooks.audit_workbook(book), Path(f"{Path(book).stem}-audit.xlsx")
    path.write_bytes(audit_report.workbook(report))
    return {"audit": views.audit(report), "save": str(path)}


def recalc(book: str) -> Reply:
    result = recalculate(with_defects_names(read_file(Path(book)), book), book)
    Path(book).write_bytes(result.content)
    return {"lines": recalc_lines(result), "save": book}


def upgrade(book: str) -> Reply:
    analysis = workbooks.upgrade_workbook(book, force=True)
    lines = [analysis["headline"], analysis["verdict"], *summary.left_behind(analysis, book).splitlines()]
    return {"lines": lines, "save": str(analysis.path)}


def next_release(book: str, name: str) -> Reply:
    analysis = workbooks.start_next_release(book, name=name.strip() or None, force=True)
    return {"lines": summary.next_release_lines(analysis), "save": str(analysis.path)}


def decide(book: str, decision: str, by: str, conditions: str) -> Reply:
    analysis = workbooks.record_decision(book, decision, by=by, conditions=conditions)
    return {"lines": summary.decision_lines(analysis), "save": book}


def record(book: str) -> Reply:
    return {"lines": list(record_review(book).warnings), "save": book}


def new(template: str) -> Reply:
    Path(f"{template}.xlsx").write_bytes(create(template, empty=True))
    advice = (
        "Fill in its pale yellow cells in any spreadsheet, save it as .xlsx, and bring it here to "
        "recalculate."
    )
    return {"lines": [f"Here is an empty {template} workbook.", advice], "save": f"{template}.xlsx"}


def example() -> Reply:
    return views.example_export(Path("example.csv"))


_TASKS: dict[str, Callable[..., Reply]] = {
    task.__name__: task
    for task in (start, identify, review, audit, recalc, upgrade, decide, record, next_release, new, example)
}


def answer(request: str, progress: Progress) -> str:
    """Carry out a request, from JSON to JSON. A refusal lists the options that could settle it."""
    arguments = json.loads(request)
    task = _TASKS[arguments.pop("task")]
    try:
        reply = task(**arguments | ({"progress": progress} if task is review else {}))
    except QuestionError as question:
        reply = {"question": question.question, "answers": [each._asdict() for each in question.answers]}
    except BugcurveError as refusal:
        reply = {
            "refusal": refusal.worded(label_of),
            "settled_by": [n for n in refusal.options if n in OPTIONS],
        }
    except MemoryError:
        reply = {"refusal": "This file is too large for a browser. Export fewer columns, or one release."}
    finally:
        gc.collect()
    text = json.dumps(reply, default=str, allow_nan=False)
    for pattern, words in _OTHER_HOSTS.items():
        text = re.sub(pattern, words, text)
    return text
