"""Settling a call's questions without a terminal."""

from functools import partial

import pytest

from bugcurve import review_release
from bugcurve.errors import OPTION, BugcurveError, InputError
from bugcurve_addin.tasks.questions import call_asking
from bugcurve_workbooks import analyze_workbook


def converse(conversation, *replies):
    """Return the questions, and what the call returned."""
    asked = [next(conversation)]
    for reply in replies[:-1]:
        asked.append(conversation.send(reply))
    with pytest.raises(StopIteration) as end:
        conversation.send(replies[-1])
    return asked, end.value.value


def test_each_answer_gives_what_its_option_gives():
    days = ("02/03/2026", "09/03/2026", "04/03/2026", "01/04/2026", "07/04/2026")
    call = partial(review_release, [("ID", "Reported"), *enumerate(days, 1)])
    by_dialog = [converse(call_asking(call), reply)[1]["data_date"] for reply in ("1", "2")]
    assert by_dialog == ["2026-04-07", "2026-09-03"]


def test_an_option_that_a_refusal_names_can_be_given_and_corrected():
    def call(where=None):
        if where != '-a "b" & c=%d%':
            raise InputError(f"Use {OPTION.force}, {OPTION.sheet} or {OPTION.where}.")
        return "done"

    asked, returned = converse(call_asking(call), "2", "wrong", "2", '-a "b" & c=%d%')
    choices = [line.split(":")[0] for line in asked[0].splitlines() if ".  " in line]
    assert choices == ["1.  Sheet", "2.  Filter"]
    assert ('Type the value for "Filter"' in asked[1], returned) == (True, "done")


def test_a_refusal_with_no_option_is_raised(tmp_path):
    with pytest.raises(BugcurveError, match=r"gone\.csv"):
        next(call_asking(partial(analyze_workbook, tmp_path / "gone.csv", tmp_path / "new.xlsx")))
