"""The ribbon's buttons, run as VBA."""

import hashlib
import tempfile
from types import SimpleNamespace

import pytest
from pyopenvba.apps.excel import Workbook
from pyopenvba.apps.excel._model import Workbooks

from bugcurve import __version__
from bugcurve.errors import Answer, QuestionError
from bugcurve.functions import FUNCTIONS
from tests.addin.excel.simulated_excel import CANCEL, MANUAL, NO, YES
from tests.support import ROOT
from tests.templates.designs.workbooks import named, named_cells, opened, twelve_hour_tracker
from tests.templates.headless.books import written

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """The temporary folder, in which no button may leave the user's data."""
    folder = tmp_path / "Temp"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert list(folder.iterdir()) == []


def first_sheet(content):
    return [row for row in opened(content).worksheets[0].values if any(row)]


def explained(excel, address):
    excel.range(address).vba_get("Select")
    return excel.press("Explain")


def test_explain_gives_the_selected_cells_reason_and_no_other(excel):
    excel.fill("A1", [[1, 5], [2, "many"]])
    excel.range("D1").vba_set("Formula", '=IFERROR(INDEX(LOG_SUMMARY(A1:B2),3,2),"")')
    excel.range("D2").vba_set("Formula", '=BUGCURVE_WHY("NO_SUCH")')
    excel.range("D3").vba_set("Formula", "=BUGCURVE_VERSION()")
    excel.range("D4").vba_set("Formula", "=1/0")
    excel.range("F1").vba_set("Formula2", "=LOG_SUMMARY(A1:B2)")
    excel.application.vba_get("Calculate")
    reason = 'LOG_SUMMARY: log, row 2: "many" is not a number. Enter a number.'
    assert explained(excel, "D1") == explained(excel, "G1") == reason
    assert explained(excel, "D3").startswith("No Bugcurve function in this cell refused")
    assert explained(excel, "D4").startswith("This cell calls no Bugcurve function")


def test_help_opens_a_guide_to_every_function(excel):
    assert excel.press("Open", "guide") == ""
    (guide,) = excel.added
    assert {str(row[0]).partition("(")[0] for row in first_sheet(guide)} >= set(FUNCTIONS)
    assert excel.application.status_bar is False


def test_a_templates_button_opens_it(excel):
    assert excel.press("Open", "empty plan") == ""
    assert named(opened(excel.added[0]), "out_template") == "plan"


def test_from_export_opens_a_tracker_and_writes_nothing_beside_the_export(excel, tmp_path):
    export = tmp_path / "=1+1 сбои.csv"
    export.write_text("week,failures\n1,9\n2,6\n3,4\n4,2\n", encoding="utf-8")
    excel.application.picked = str(export)
    assert excel.press("FromExport") == ""
    tracker = opened(excel.added[0], values=True)
    assert (named(tracker, "out_failures"), named(tracker, "in_project")) == (21, "=1+1 сбои")
    assert sorted(path.name for path in tmp_path.iterdir()) == [export.name, "Temp"]


def test_cancelling_the_choice_of_file_does_nothing(excel):
    excel.application.picked = False
    assert (excel.press("FromExport"), excel.added, excel.outside.starts) == ("", [], [])


def test_a_refused_export_is_explained(excel, tmp_path):
    excel.application.picked = str(tmp_path / "gone.csv")
    assert "gone.csv" in excel.press("FromExport")
    assert (excel.added, excel.application.status_bar) == ([], False)


@pytest.fixture
def doubtful(excel, monkeypatch):
    """An export about which there is one question. The "tracker" holds the option that settled it."""

    def ask_about(sample):
        def analyze(export, tracker, **options):
            if not options:
                answers = [
                    Answer("Day", sample, {"day_first": True}),
                    Answer("Month", "", {"month_first": True}),
                ]
                raise QuestionError("Give an option.", "Which comes first?", answers)
            tracker.write_text("".join(options))
            return SimpleNamespace(path=tracker)

        monkeypatch.setattr("bugcurve_addin.tasks.workbooks.analyze_workbook", analyze)
        monkeypatch.setattr("locale.getencoding", lambda: "cp1252")
        excel.application.picked = "export.csv"

    return ask_about


def test_a_question_is_asked_until_it_gets_one_of_its_answers(excel, doubtful):
    doubtful("2 März")
    said = excel.press("FromExport", replies=["7", "2"])
    assert said.count("Which comes first?\n\n1.  Day: 2 März\n2.  Month\n") == 2
    assert excel.added == [b"month_first"]


def test_cancelling_a_question_takes_no_answer_for_granted(excel, doubtful):
    doubtful("2 March")
    excel.press("FromExport", replies=[""])
    assert (excel.added, excel.application.status_bar) == ([], False)


@pytest.mark.parametrize("sample", ["2 марта", "long " * 200])
def test_a_question_that_an_input_box_would_garble_is_shown_in_a_message_first(excel, doubtful, sample):
    doubtful(sample)
    excel.answer_dialogs(1, "1")
    excel.run("BugcurveFromExport", excel.outside)
    (first, message, *_), (second, prompt, *_) = excel.dialogs
    assert (first, sample in message) == ("MsgBox", True)
    assert (second, prompt.startswith("Type the number")) == ("InputBox", True)
    assert excel.added == [b"day_first"]


@pytest.fixture
def on_disk(excel, tmp_path):
    path = tmp_path / "mine.xlsx"
    path.write_bytes(written({"A1": 9, "A2": "=BUGCURVE_VERSION()"}))
    book = excel.workbook
    book.path, book.name, book.saved, book.content, book.saves = str(tmp_path), path.name, True, path, 0
    return path


def audited(excel, *replies):
    excel.press("Audit", replies=replies)
    return {row[0]: row[1] for row in reversed(first_sheet(excel.added[0]))}


def test_a_saved_workbook_is_audited_as_the_very_file(excel, on_disk):
    report = audited(excel)
    assert report["File"] == f"{on_disk}, as last saved"
    assert report["SHA-256"] == hashlib.sha256(on_disk.read_bytes()).hexdigest()


@pytest.mark.parametrize(("choice", "saves", "reports"), [(YES, 1, 1), (NO, 0, 1), (CANCEL, 0, 0)])
def test_changes_are_saved_for_an_audit_only_if_the_user_says_so(excel, on_disk, choice, saves, reports):
    book = excel.workbook
    book.saved = False
    assert "Save your changes" in excel.press("Audit", replies=[choice])
    assert (book.saves, len(excel.added)) == (saves, reports)


@pytest.mark.parametrize(("folder", "name"), [("", "Book1"), ("https://example.invalid/sites/qa", "a.xlsx")])
def test_a_workbook_with_no_file_here_is_audited_as_a_copy_without_a_digest(excel, on_disk, folder, name):
    excel.workbook.path, excel.workbook.name = folder, name
    report = audited(excel)
    assert report["File"].endswith(f"{name}, as open in Excel")
    assert report["SHA-256"].startswith("None")


def test_check_setup_says_when_all_is_well(excel):
    assert excel.press("Check") == f"Bugcurve {__version__} is running, and no problem was found."


def test_check_setup_works_when_python_does_not_start(excel):
    excel.outside.files.clear()
    excel.application.vba_set("Calculation", MANUAL)
    excel.application.enable_events = False
    said = excel.press("Check")
    assert [text in said for text in ("is manual", "events off", "Python is no longer at")] == [True] * 3


def as_tracker(excel, on_disk):
    """The model is too slow for a whole tracker, so the open workbook only has the name of one."""
    on_disk.write_bytes(twelve_hour_tracker())
    excel.fill("A1", [["tracker"]])
    excel.workbook.vba_get("Names").vba_get("Add", ["out_template", "=Sheet1!$A$1"])


@pytest.mark.parametrize(("rows", "found", "words"), [(5, 22, "22 (was 104)"), (0, 104, "export.csv")])
def test_update_saves_the_tracker_changes_it_and_opens_it_again(
    excel, on_disk, monkeypatch, rows, found, words
):
    as_tracker(excel, on_disk)
    export, steps = on_disk.with_name("export.csv"), []
    export.write_text("hour,failures\n" + "".join(f"{hour},{10 // hour}\n" for hour in range(1, rows + 1)))
    excel.application.picked, book = str(export), excel.workbook
    monkeypatch.setattr(
        Workbook._vba_members["close"], "getter", lambda closed, *_: steps.append(closed.saves)
    )
    monkeypatch.setattr(Workbooks._vba_members["open"], "getter", lambda _, path, *rest: steps.append(path))
    # The new log is shorter than the old one, which is asked about first.
    assert words in excel.press("Update", replies=["1"])
    assert (steps, book.saved) == ([1, str(on_disk)], True)
    assert named(opened(on_disk.read_bytes(), values=True), "out_failures") == found


def test_a_decision_is_asked_for_and_recorded_with_its_review(excel, on_disk, monkeypatch):
    as_tracker(excel, on_disk)
    monkeypatch.setattr(Workbook._vba_members["close"], "getter", lambda *_: None)
    monkeypatch.setattr(Workbooks._vba_members["open"], "getter", lambda *_: None)
    assert "now on History" in excel.press("Record")
    assert "nothing new to record" in excel.press("Record")
    assert "The decision was recorded" in excel.press("Decide", replies=["Wait a week", "Dana"])
    rows = named_cells(opened(on_disk.read_bytes()), "in_history")
    assert [row[3].value for row in rows if row[0].value] == [None, "Wait a week"]


def test_a_defect_is_accepted_from_its_row(excel, on_disk):
    as_tracker(excel, on_disk)
    excel.fill("A3", [["P-1"], ["P-2"]])
    excel.fill("E1", [["P-1"]])
    for name, cells in (("out_open_defects", "$A$3:$B$5"), ("in_accepted", "$E$1:$H$3")):
        excel.workbook.vba_get("Names").vba_get("Add", [name, f"=Sheet1!{cells}"])
    sheet = excel.workbook.vba_get("Worksheets", [1])
    sheet.vba_get("Range", ["B1"]).vba_get("Select")
    assert "Select the defect's row" in excel.press("Accept")
    sheet.vba_get("Range", ["B4"]).vba_get("Select")
    excel.press("Accept", replies=["Dana", "=1+1"])
    assert [sheet.vba_get("Range", [cell]).vba_get("Value") for cell in ("E2", "F2", "H2")] == [
        "P-2",
        "Dana",
        "=1+1",
    ]


def test_the_next_releases_name_is_asked_for(excel, on_disk):
    as_tracker(excel, on_disk)
    assert "Keep the old tracker" in excel.press("NextRelease", replies=["Shop 5"])
    assert named(opened(excel.added[0]), "in_project") == "Shop 5"


def test_update_leaves_any_other_workbook_alone(excel, on_disk):
    assert "Switch to last week's tracker" in excel.press("Update")
    assert excel.workbook.saves == 0


def test_a_tracker_on_onedrive_is_updated_as_a_copy(excel, on_disk):
    as_tracker(excel, on_disk)
    (export := on_disk.with_name("export.csv")).write_text("hour,failures\n1,9\n2,5\n3,3\n")
    book, excel.application.picked = excel.workbook, str(export)
    book.path = "https://example.invalid/personal/Documents"
    assert "outside OneDrive" in excel.press("Update", replies=["1"])
    assert (book.saves, named(opened(excel.added[0], values=True), "out_failures")) == (0, 17)


def test_reconnect_mends_the_name_of_the_defects_sheet(excel, on_disk):
    as_tracker(excel, on_disk)
    excel.workbook.vba_get("Worksheets").vba_get("Add").vba_set("Name", "Defects")
    name = excel.workbook.vba_get("Names").vba_get("Add", ["in_defects", "=Defects!$A$1:$C$9"])
    excel.press("Reconnect")
    assert name.vba_get("RefersTo") == "=Defects!$A$1:$GR$25001"


def test_a_plan_starts_from_the_open_tracker(excel, on_disk):
    as_tracker(excel, on_disk)
    assert "size" in excel.press("PlanFromTracker")
    assert named(opened(excel.added[0]), "in_earlier_found") == 104


def test_upgrade_opens_a_new_workbook_and_says_what_stays_in_the_old(excel, on_disk):
    old = (ROOT / "tests" / "compatibility" / "format_1" / "plan.xlsx").read_bytes()
    on_disk.write_bytes(old)
    assert excel.press("Upgrade").startswith("Not carried over, and still in mine.xlsx:")
    assert (named(opened(excel.added[0]), "out_format_version"), on_disk.read_bytes()) == (4, old)


def test_upgrade_refuses_a_workbook_that_is_no_template(excel, on_disk):
    assert excel.press("Upgrade").startswith("mine.xlsx is not one of Bugcurve's templates")
