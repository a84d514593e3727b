"""What the shortcuts do, with Windows' own part made up. tests/windows runs the real shortcuts."""

import io
import tempfile

import pytest

from bugcurve_addin.desktop import shell, shortcuts
from bugcurve_addin.tasks import workbooks as tasks
from bugcurve_workbooks import files


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """The workbooks that were opened. Each "tracker" holds the reply to the one question."""

    def tracker_from(export, folder):
        reply = yield "Which?"
        (folder / "log-tracker.xlsx").write_text(reply)
        return folder / "log-tracker.xlsx"

    paths = []
    for name in ("Temp", "Documents", "Exports"):
        (tmp_path / name).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "Temp"))
    monkeypatch.setattr(shell, "documents_folder", lambda: tmp_path / "Documents")
    monkeypatch.setattr(shell, "open_workbook", paths.append)
    monkeypatch.setattr(tasks, "tracker_from", tracker_from)
    monkeypatch.setattr("sys.stdin", io.StringIO("first\nsecond\n"))
    return paths


def drop(*exports):
    shortcuts.main(["analyze", *map(str, exports)])


def test_trackers_are_kept_beside_their_exports_and_replace_none(opened, tmp_path):
    drop(tmp_path / "Exports/log.csv", tmp_path / "Exports/log.txt")
    assert {str(path.relative_to(tmp_path / "Exports")): path.read_text() for path in opened} == {
        "log-tracker.xlsx": "first",
        "log-tracker (2).xlsx": "second",
    }


@pytest.mark.parametrize("folder", ["Temp/from a zip", "INetCache/Content.Outlook"])
def test_a_tracker_is_not_kept_where_windows_would_delete_it(opened, tmp_path, folder):
    (tmp_path / folder).mkdir(parents=True)
    drop(tmp_path / folder / "log.csv")
    assert opened == [tmp_path / "Documents/log-tracker.xlsx"]


def test_a_tracker_goes_to_documents_if_the_exports_folder_is_read_only(opened, tmp_path, monkeypatch):
    def write(path, *arguments, real=files.write_atomically, **options):
        if path.parent.name == "Exports":
            raise files.FileError("Access is denied")
        real(path, *arguments, **options)

    monkeypatch.setattr(files, "write_atomically", write)
    drop(tmp_path / "Exports/log.csv")
    assert opened == [tmp_path / "Documents/log-tracker.xlsx"]


def test_a_question_that_gets_no_reply_writes_nothing(opened, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    drop(tmp_path / "Exports/log.csv")
    assert ("Which?" in capsys.readouterr().out, opened, list(tmp_path.rglob("*.xlsx"))) == (True, [], [])


@pytest.mark.parametrize("is_picked", [True, False])
def test_with_nothing_dropped_it_asks_for_a_file(opened, tmp_path, monkeypatch, is_picked):
    monkeypatch.setattr(shell, "pick_file", lambda title: tmp_path / "Exports/log.csv" if is_picked else None)
    drop()
    assert opened == [tmp_path / "Exports/log-tracker.xlsx"] * is_picked


@pytest.mark.parametrize(
    ("fault", "says"),
    [
        (files.FileError("No such log."), "No such log."),
        (ImportError("numpy"), "Install"),
        (OSError(), "report"),
    ],
)
def test_any_error_is_shown_and_waits_for_enter(opened, monkeypatch, capsys, fault, says):
    def fail(*_):
        raise fault

    monkeypatch.setattr(tasks, "tracker_from", fail)
    with pytest.raises(SystemExit, match="2"):
        drop("log.csv")
    assert says in capsys.readouterr().out
    assert input() == "second"
