"""The part of the tracker's Audit sheet that counts the list, or the typed log, again."""

from bugcurve.reading.lists.standing import BLANK
from bugcurve.reports.tracker.recount import Fate
from bugcurve.reports.tracker.tables import RECOUNT_FILTERS, TABLES
from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.phrases import numbers_in, position_among
from bugcurve_workbooks.designs.kit.sheet import TableColumn

_FILTERS = range(1, RECOUNT_FILTERS + 1)
_FROM_REVIEW = {
    "is_list": "The data are on Defects (1 or 0)",
    "can_recount": "A few columns, and the rows named to the right, show where each row ends (1 or blank)",
    "can_recount_rows": "Every row has an ID or a date (1 or 0)",
    "has_severities": "The list has severities (1 or 0)",
    "has_states": "It has states, and not only closing dates (1 or 0)",
    "found_earlier": "Defects found before testing began",
    "first_row": "Its first row",
    "key_column": "Column of the ID, or else of the date found",
    "found_column": "Column of the date found",
    "state_column": "Column of the state, or else of the closing date",
    "severity_column": "Column of the severity",
    **{f"keeps_{n}": f"The values of filter {n} keep rows (1), or leave them out (0)" for n in _FILTERS},
}


def check_counts(audit: Audit) -> None:
    _count_list(audit)
    _count_log(audit)
    can, in_full = "{a.can_recount}=1", "AND({a.can_recount}=1,{a.found_earlier}=0)"
    audit.recount("Rows in the list", "out_rows", "{list.rows}", "{a.can_recount_rows}=1")
    audit.recount(
        "Rows left out", "out_rows_left_out", "{list.rows}-{list.counted}", "{a.can_recount_rows}=1"
    )
    for name, label, condition in (
        ("failures", "Defects found", can),
        ("closed", "Defects closed", in_full),
        ("open", "Defects open", can),
        ("open_serious", "Serious defects open", can),
        ("accepted", "Accepted defects", f'AND({can},ISERROR(FIND("--accept",in_options)))'),
    ):
        again = f"IF({{a.is_list}}=1,{{list.{name}}},{{typed.{name}}})"
        audit.recount(label, f"out_{name}", again, f"IF({{a.is_list}}=1,{condition},TRUE)")
    audit.check(
        "Test time so far", "out_end_time", "{typed.end}", "AND(ISNUMBER(out_end_time),{a.is_list}=0)"
    )
    recent = "IF({a.is_list}=1,{list.recent},{typed.recent})"
    audit.recount("Defects in the recent periods", "{recent_found}", recent, f"ISNUMBER({recent})")


def _column(number: str) -> str:
    return f"INDEX(in_defects,{{a.first_row}},{{a.{number}}}):INDEX(in_defects,{{a.last_row}},{{a.{number}}})"


def _is_among(column: str, marks: str) -> str:
    return f'ISNUMBER(MATCH("x"&TRIM({_column(column)}),{{marks.{marks}}},0))'


def _add_tables(audit: Audit) -> None:
    def marked(name: str, condition: str) -> str:
        # The x keeps a blank from matching a spare row, and a number from differing from its text.
        return f'=IF({condition},"x"&TRIM(SUBSTITUTE({{@meanings.{name}}},"{BLANK}","")),"")'

    marks = [
        *(
            TableColumn(f"out_{n}", f"filter {n}", marked(f"out_{n}", f'{{@meanings.out_{n}}}<>""'))
            for n in _FILTERS
        ),
        TableColumn("open", "open states", marked("state", 'LEFT({@taken.state_meaning},4)="open"')),
        TableColumn("serious", "serious", marked("severity", 'LEFT({@taken.severity_meaning},7)="serious"')),
    ]
    audit.table("marks", "Values, each after an x", TABLES["meanings"].rows, marks)
    name, accepted = "INDEX(in_defects,{@row},{a.key_column})", "{in_accepted.id}"
    is_listed = f'SUMPRODUCT(--(SUBSTITUTE(TRIM({accepted}),"#","")=SUBSTITUTE(TRIM({name}),"#","")))>0'
    columns = [
        TableColumn("row", "row", "={@exceptions.row}"),
        TableColumn("fate", "ends as", "={@exceptions.fate}"),
        TableColumn("listed", "on Decisions", f"=IF(N({{@fate}})<{Fate.ACCEPTED},0,IF({is_listed},1,0))"),
    ]
    title = "Rows taken one by one: 0 left out, 1 closed, 2 open, 3 serious, 4 and 5 those two when accepted"
    audit.table("named", title, TABLES["exceptions"].rows, columns)


def _count_list(audit: Audit) -> None:
    value = audit.value
    audit.section("The list, counted again. The values that count are to the right, and on Reading")
    for name, label in _FROM_REVIEW.items():
        value(f"a.{name}", label, f"={{{name}}}")
    for n in _FILTERS:
        value(
            f"a.filter_{n}",
            f"Column of filter {n}",
            f'=IF({{filter_{n}}}="",{{a.key_column}},{{filter_{n}}})',
        )
    value("a.last_row", "Its last row, at most", "={echo.defect_rows}")
    value("a.named", "Rows taken one by one", "=COUNT({named.row})")
    _add_tables(audit)
    is_row, found = f'(TRIM({_column("key_column")})<>"")', _column("found_column")
    passes = (
        f'IF({{a.keeps_{n}}}="",1,{_is_among(f"filter_{n}", f"out_{n}")}=({{a.keeps_{n}}}=1))'
        for n in _FILTERS
    )
    kept = "*".join([is_row, *passes, f"IF({{a.named}}=0,1,ISNA(MATCH(ROW({found}),{{named.row}},0)))"])
    is_unclosed = f'ISNUMBER(out_open)*(TRIM({_column("state_column")})="")'
    is_open = f"IF({{a.has_states}}=1,{_is_among('state_column', 'open')},{is_unclosed})"

    def count(name: str, label: str, when: str, each: str) -> None:
        value(f"list.{name}", label, f'{{=IF({when},SUM({each}),"")}}')

    def total(name: str, label: str, formula: str) -> None:
        value(f"list.{name}", label, f'=IF({{a.can_recount}}=1,{formula},"")')

    def named(*fates: Fate) -> str:
        return "+".join(f"COUNTIF({{named.fate}},{fate})" for fate in fates)

    count("rows", "Rows", "{a.can_recount}=1", f"1*{is_row}")
    # One pass over a long list costs a third of three.
    label = "Of the other rows, 1 for each that counts, 1E5 more if open, and 1E10 more if serious too"
    is_serious = _is_among("severity_column", "serious")
    count("packed", label, "{a.can_recount}=1", f"{kept}*(1+1E5*{is_open}*(1+1E5*{is_serious}))")
    total(
        "counted",
        "Defects that count",
        f"{{list.packed}}-1E5*INT({{list.packed}}/1E5)+{{a.named}}-{named(Fate.LEFT_OUT)}",
    )
    total("failures", "Found", "{list.counted}-{a.found_earlier}")
    total("open", "Open", f'MOD(INT({{list.packed}}/1E5),1E5)+COUNTIF({{named.fate}},">={Fate.OPEN}")')
    total("closed", "Closed", "{list.counted}-{list.open}")
    serious = f"INT({{list.packed}}/1E10)+{named(Fate.SERIOUS, Fate.ACCEPTED_SERIOUS)}"
    total("open_serious", "Open and serious", f"IF({{a.has_severities}}=1,{serious},{{list.open}})")
    total("accepted", "Open, and accepted on Decisions", "SUM({named.listed})")
    value("a.recent_day", "The recent periods start on this day", "={recent_day}")
    are_numbers = f"IF(AND({{a.can_recount}}=1,{{a.named}}=0),COUNT({found})>={{list.rows}},FALSE)"
    value(
        "a.has_serials",
        "The dates are numbers, and no row is taken by itself (1 or 0)",
        f"=IF({are_numbers},1,0)",
    )
    count(
        "recent",
        "Found in the recent periods",
        "{a.has_serials}=1",
        f"{kept}*({numbers_in(found)}>={{a.recent_day}})",
    )


def _count_log(audit: Audit) -> None:
    value = audit.value
    audit.section("The typed log, counted again")
    value("a.log_rows", "Its rows, at most", "={echo.log_rows}")
    times, counts, closed = (
        f"INDEX({{log.all}},1,{n}):INDEX({{log.all}},{{a.log_rows}},{n})" for n in (1, 2, 3)
    )
    layouts = ("period_end", "cumulative", "period_length", "failure_time", "gaps")
    value(
        "a.layout",
        "Layout: 1 period ends, 2 totals, 3 lengths, 4 times, 5 gaps",
        f"=MAX(1,{position_among('in_layout', layouts)})",
    )
    value(
        "typed.unnumbered",
        "Failure times with no number beside them",
        f"=IF({{a.layout}}>3,COUNT({times})-COUNT({counts}),0)",
    )
    value("typed.failures", "Found", f"=IF({{a.layout}}=2,MAX({counts}),SUM({counts})+{{typed.unnumbered}})")
    value("typed.closed", "Closed", f"=SUM({closed})")
    value("typed.open", "Open", "=N(in_open_at_start)+{typed.failures}-{typed.closed}")
    value("typed.open_serious", "Open, and so perhaps serious", "={typed.open}")
    value("typed.accepted", "Accepted, which needs IDs", 0)
    tested = f"IF(ISNUMBER({counts})+({{a.layout}}>3)>0,{times},0)"
    value("typed.end", "Test time", f"{{=IF(OR({{a.layout}}=3,{{a.layout}}=5),SUM({tested}),MAX({tested}))}}")
    value("a.recent_start", "The recent periods start at this time", "={recent_start}")
    later = f"SUM(IF(ISNUMBER({times}),IF({numbers_in(times)}>{{a.recent_start}},{counts},0),0))"
    value(
        "typed.recent",
        "Found in the recent periods",
        f'{{=IF(OR({{a.layout}}=1,AND({{a.layout}}=4,{{typed.unnumbered}}=0)),{later},"")}}',
    )
