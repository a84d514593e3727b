"""Works out what "Record this review" must write into a tracker that is open in Calc.

Calc runs it with the path of a copy of the tracker, and reads one line of JSON.
"""

import json
import sys
from pathlib import Path

from bugcurve.errors import BugcurveError
from bugcurve_addin.tasks.questions import label_of
from bugcurve_workbooks.recording import recorded_on_request
from bugcurve_workbooks.saved_tracker import SavedTracker
from bugcurve_workbooks.xlsx.package import read_file


def answer(copy: Path) -> dict[str, object]:
    """Return the new rows of each named input, and what to tell the user."""
    try:
        blocks, notices = recorded_on_request(SavedTracker(read_file(copy), "This workbook"))
    except BugcurveError as refusal:
        return {"blocks": {}, "message": refusal.worded(label_of)}
    return {"blocks": blocks, "message": " ".join(notices)}


if __name__ == "__main__":
    print(json.dumps(answer(Path(sys.argv[1]))))
