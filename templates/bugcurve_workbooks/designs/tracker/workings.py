"""What the tracker records on Workings: how far its data reach, and their fingerprints."""

from collections.abc import Callable
from functools import partial

from bugcurve.reports.tracker.tables import TABLES, WATCHED_DATES
from bugcurve_workbooks.designs.kit.book import Template
from bugcurve_workbooks.designs.kit.inputs import ALPHABET
from bugcurve_workbooks.designs.kit.phrases import numbers_in, text
from bugcurve_workbooks.format import LIVE_NAME

# Only the filled part of each sheet is read, so that spare rows cost nothing.
_DEFECTS = "INDEX(in_defects,1,1):INDEX(in_defects,{echo.defect_rows},{echo.defect_columns})"
_LOG = "INDEX({log.all},1,1):INDEX({log.all},{echo.log_rows},4)"


def _extent(name: str, size: str, is_spare: Callable[[str, int], str], steps: range) -> dict[str, str]:
    """Cut empty rows or columns off the end of a range, 2^step at a time, wherever its cells may lie."""
    formulas = {}
    for step in steps:
        key, count = name if step == steps[-1] else f"{name}_{2**step}", 2**step
        formulas[key] = f"={size}-IF({size}>{count},IF({is_spare(size, count)},{count},0),0)"
        size = f"{{echo.{key}}}"
    return formulas


def _rows_are_spare(cells: str, size: str, count: int) -> str:
    return f"COUNTA(INDEX({cells},{size}-{count - 1},1):INDEX({cells},{size},COLUMNS({cells})))=0"


def _columns_are_spare(size: str, count: int) -> str:
    # Asked to count columns that were never used, Calc 7.4 counts the last one that was. So count the others.
    others = f"INDEX(in_defects,1,1):INDEX(in_defects,ROWS(in_defects),{size}-{count})"
    return f"COUNTA({others})={{echo.defect_cells}}"


def _ends(cells: str, place: str, alphabet: str) -> str:
    """Sum the texts' last letters and the numbers, by their `place`: ROW or COLUMN."""
    # Spreadsheets disagree on whether FIND finds nothing, so a dash stands for that.
    letters = f'IFERROR(FIND(RIGHT("-"&{cells}),{alphabet}),0)*ISTEXT({cells})'
    return f"SUM(({letters}+INT({numbers_in(cells)}))*{place}({cells}))"


def _starts(cells: str, place: str, alphabet: str) -> str:
    """Sum the texts' first three letters, by their `place`.

    A letter counts only if those before it are in the alphabet, so that no emoji can have moved it.
    """
    first, second, third = (f'FIND(MID({cells}&"---",{n},1),{alphabet})' for n in (1, 2, 3))
    return f"SUM(IFERROR({first}*IFERROR({second}+64*{third},1),0)*ISTEXT({cells})*{place}({cells}))"


def watch_columns(book: Template) -> None:
    """Fingerprint each column that the function read. Without the add-in, Audit does so again."""
    audit, columns = book.audit, range(1, TABLES["watched"].rows + 1)
    kinds = {"ends": _ends, "starts": _starts}
    prints = [(n, kind) for n in columns for kind in kinds if kind == "ends" or n > WATCHED_DATES]

    def of_column(kind: str, column: str, rows: str, alphabet: str) -> str:
        return kinds[kind](f"INDEX(in_defects,1,{column}):INDEX(in_defects,{rows},{column})", "ROW", alphabet)

    book.workings.section("Fingerprints of the columns in use")
    audit.section("Without the add-in: each column in use, and whether its fingerprint has changed (1 or 0)")
    audit.value("a.alphabet", "The characters that a fingerprint follows", f"={text(ALPHABET)}")
    for n in columns:
        audit.value(f"a.watched_{n}", f"Column {n}", f"=N({{watched.column[{n}]}})")
    for n, kind in prints:
        column, label = f"{{watched.column[{n}]}}", f"Column {n}, by how its cells {kind.removesuffix('s')}"
        now = of_column(kind, column, "{echo.defect_rows}", "{echo.alphabet}")
        book.workings.value(f"print_{n}_{kind}", label, f"{{=IF(N({column})=0,0,{now})}}")
        here = f"{{a.watched_{n}}}"
        again = of_column(kind, here, "{a.last_row}", "{a.alphabet}")
        audit.value(f"a.print_{n}_{kind}", label, f"{{=IF(OR({LIVE_NAME}=1,{here}=0),0,{again})}}")
    for n in columns:
        same = ",".join(f"{{a.print_{m}_{kind}}}={{print_{m}_{kind}}}" for m, kind in prints if m == n)
        differs = f"IFERROR(IF(AND({same}),0,1),1)"
        audit.value(
            f"a.edited_{n}",
            f"Column {n} has changed",
            f"=IF(OR({LIVE_NAME}=1,{{a.watched_{n}}}=0),0,{differs})",
        )
    audit.edits = f"SUM({{a.edited_{columns[0]}}}:{{a.edited_{columns[-1]}}})"


def add_workings(book: Template) -> tuple[str, str]:
    """Return the ranges to hand to the function."""
    book.inputs.settings |= {
        "defect_cells": "=COUNTA(in_defects)",
        **_extent(
            "defect_rows", "ROWS(in_defects)", partial(_rows_are_spare, "in_defects"), range(14, 4, -1)
        ),
        **_extent("defect_columns", "COLUMNS(in_defects)", _columns_are_spare, range(7, -1, -1)),
        **_extent("log_rows", "ROWS({log.all})", partial(_rows_are_spare, "{log.all}"), range(13, 4, -1)),
        "log_row": "=ROW({log.heading})",
        "beyond": "=COUNTA(out_defects_sheet)-{echo.defect_cells}+COUNTA({log.below})",
        "new_year_2000": "=DATE(2000,1,1)",
    }
    book.inputs.fingerprints |= {
        "defect_heading_ends": f"{{={_ends('INDEX(in_defects,1,0)', 'COLUMN', '{echo.alphabet}')}}}",
        "defect_heading_starts": f"{{={_starts('INDEX(in_defects,1,0)', 'COLUMN', '{echo.alphabet}')}}}",
        "log_cells": f"=COUNTA({_LOG})+COUNT({_LOG})",
    }
    for number in range(1, 5):
        cells = f"INDEX({{log.all}},1,{number}):INDEX({{log.all}},{{echo.log_rows}},{number})"
        book.inputs.fingerprints[f"log_sum_{number}"] = f"{{=SUM({numbers_in(cells)}*ROW({cells}))}}"
    # VBA can enter the call again only if it has at most 255 characters, so its longest ranges have names.
    book.audit.sheet.places.formulas["log_used"] = f"={_LOG}"
    return "log_used", _DEFECTS
