"""What the tracker records on Workings: how far its data reach, and their fingerprints."""

from bugcurve.reports.tracker.tables import TABLES, WATCHED_DATES
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.inputs import letter_codes
from bugcurve_workbooks.designs.kit.phrases import numbers_in
from bugcurve_workbooks.format import LIVE_NAME

# Only the filled part of each sheet is read, so that spare rows cost nothing.
_DEFECTS = "INDEX(in_defects,1,1):INDEX(in_defects,{echo.defect_rows},{echo.defect_columns})"
_LOG = "INDEX({log.all},1,1):INDEX({log.all},{echo.log_rows},4)"


def _extent(name: str, cells: str, *, down: bool, steps: range) -> dict[str, str]:
    """Cut empty rows or columns off the end of a range, 2^step at a time, wherever its cells may lie."""
    size, formulas = f"{'ROWS' if down else 'COLUMNS'}({cells})", {}
    for step in steps:
        first = f"{size}-{2**step - 1}"
        corners = (
            (f"{first},1", f"{size},COLUMNS({cells})") if down else (f"1,{first}", f"ROWS({cells}),{size}")
        )
        end = ":".join(f"INDEX({cells},{corner})" for corner in corners)
        key = name if step == steps[-1] else f"{name}_{2**step}"
        formulas[key] = f"={size}-IF({size}>{2**step},IF(COUNTA({end})=0,{2**step},0),0)"
        size = f"{{echo.{key}}}"
    return formulas


def _fingerprint(cells: str, place: str, *, by_third_letter: bool) -> str:
    """Sum the texts' last letters and the numbers, by their `place`: ROW or COLUMN."""
    codes = [letter_codes(cells, f"RIGHT({cells})")]
    if by_third_letter:
        codes.append(f"64*{letter_codes(cells, f'RIGHT(LEFT({cells},3))')}")
    return f"SUM(({'+'.join(codes)}+INT({numbers_in(cells)}))*{place}({cells}))"


def watch_columns(book: Template) -> None:
    """Fingerprint each column that the function read. Without the add-in, Audit does so again."""
    audit, count = book.audit, TABLES["watched"].rows

    def of_column(column: str, rows: str, number: int) -> str:
        cells = f"INDEX(in_defects,1,{column}):INDEX(in_defects,{rows},{column})"
        return _fingerprint(cells, "ROW", by_third_letter=number > WATCHED_DATES)

    book.workings.section("Fingerprints of the columns in use")
    audit.section("Without the add-in: each column in use, and whether its fingerprint has changed (1 or 0)")
    for n in range(1, count + 1):
        column = f"{{watched.column[{n}]}}"
        now = of_column(column, "{echo.defect_rows}", n)
        book.workings.value(f"print_{n}", f"Column {n}", f"{{=IF(N({column})=0,0,{now})}}")
        audit.value(f"a.watched_{n}", f"Column {n}", f"=N({column})")
    for n in range(1, count + 1):
        here = f"{{a.watched_{n}}}"
        differs = f"IF({of_column(here, '{a.last_row}', n)}={{print_{n}}},0,1)"
        audit.value(
            f"a.edited_{n}",
            f"Column {n} has changed",
            f"{{=IF(OR({LIVE_NAME}=1,{here}=0),0,IFERROR({differs},1))}}",
        )
    audit.edits = f"SUM({{a.edited_1}}:{{a.edited_{count}}})"


def add_workings(book: Template) -> tuple[str, str]:
    """Return the ranges to hand to the function."""
    book.inputs.settings |= {
        "defect_cells": "=COUNTA(in_defects)",
        **_extent("defect_rows", "in_defects", down=True, steps=range(14, 4, -1)),
        **_extent("defect_columns", "in_defects", down=False, steps=range(7, -1, -1)),
        **_extent("log_rows", "{log.all}", down=True, steps=range(13, 4, -1)),
        "log_row": "=ROW({log.heading})",
        "beyond": "=COUNTA(out_defects_sheet)-{echo.defect_cells}+COUNTA({log.below})",
        "new_year_2000": "=DATE(2000,1,1)",
    }
    book.inputs.fingerprints |= {
        "defect_headings": f"{{={_fingerprint('INDEX(in_defects,1,0)', 'COLUMN', by_third_letter=True)}}}",
        "log_cells": f"=COUNTA({_LOG})+COUNT({_LOG})",
    }
    for number in range(1, 5):
        cells = f"INDEX({{log.all}},1,{number}):INDEX({{log.all}},{{echo.log_rows}},{number})"
        book.inputs.fingerprints[f"log_sum_{number}"] = f"{{=SUM({numbers_in(cells)}*ROW({cells}))}}"
    return _LOG, _DEFECTS
