"""The part of the tracker's Audit sheet that counts the list again, by the reader's rules.

Each rule is a defined name that gives 1 or 0 for every row of the list. A count is then a short product of
those names, such as SUM(row_counts*row_is_open).
"""

from bugcurve.reading.lists.standing import BLANK
from bugcurve.reports.tracker.recount import CLOSED, NO_ROW, OPEN
from bugcurve.reports.tracker.tables import LEAVING_OUT, RULES, TABLES
from bugcurve_workbooks.designs.kit.audit import Audit
from bugcurve_workbooks.designs.kit.phrases import numbers_in, text
from bugcurve_workbooks.designs.kit.sheet import TableColumn

CAN_RECOUNT = "{a.can_recount}=1"
_TOLD = {
    "is_list": "The data are on Defects (1 or 0)",
    "can_recount": "The rules, and the rows taken from Bugcurve, fit on this sheet (1 or blank)",
    "has_severities": "The list has severities (1 or 0)",
    "starts_late": "Some defects were found before testing began (1 or 0)",
    "first_row": "Its first row",
    "id_column": "Column of the ID",
    "found_column": "Column of the date found",
    "date_form": "Those dates are numbers (1), or text with the parts in these places (2)",
    "year_at": "Place of the year",
    "year_digits": "Its digits",
    "month_at": "Place of the month",
    "month_letters": "Its digits or letters",
    "day_at": "Place of the day",
    "recent_day": "The recent periods start on this day",
}
_MONTHS = '"janfebmaraprmayjunjulaugsepoctnovdec"'


def _column(number: str) -> str:
    return f"INDEX(in_defects,{{a.first_row}},{number}):INDEX(in_defects,{{a.last_row}},{number})"


def _tidied(cells: str) -> str:
    """Drop spare spaces and line breaks. The x keeps a blank from matching a spare row of the values."""
    return f'"x"&TRIM(SUBSTITUTE(SUBSTITUTE({cells},{{a.hard_space}}," "),CHAR(10)," "))'


def _id_key(cells: str) -> str:
    return f'"x"&TRIM(SUBSTITUTE({cells},"#",""))'


def count_list(audit: Audit) -> None:
    """Add the counts, as "list.name". Each is blank where the list cannot be counted again."""
    value = audit.value
    audit.section("The list, counted again by the rules to the right")
    audit.sentence(
        "a.how", "Names such as row_is_open follow those rules. Formulas, Name Manager shows each of them."
    )
    for name, label in _TOLD.items():
        value(f"a.{name}", label, f"={{{name}}}")
    value("a.last_row", "Its last row, at most", "={echo.defect_rows}")
    value("a.hard_space", "A no-break space, which counts as a space", "\xa0")
    value("a.apart", "Rows taken from Bugcurve, which are listed to the right", "=COUNT({taken_apart.row})")
    value("a.accepted_ids", "IDs that are accepted on Decisions", "=COUNTA({in_accepted.id})-1")
    _add_tables(audit)
    _define_names(audit)

    def count(name: str, label: str, rows: str, apart: str, when: str) -> None:
        value(f"list.{name}", label, f'{{=IF({CAN_RECOUNT},IF({when},SUM({rows}),0)+{apart},"")}}')

    def apart(*conditions: str) -> str:
        return f"SUM({'*'.join(f'({each})' for each in conditions)}*1)"

    is_open, is_serious = f"{{taken_apart.counts_as}}={text(OPEN)}", '{taken_apart.serious}="yes"'
    is_accepted, has_open = "{taken_apart.accepted}=1", "ISNUMBER({told.column[2]})"
    any_accepted = f"AND({has_open},{{a.accepted_ids}}>0,N({{a.id_column}})>0)"
    value("list.recounted", "Rows recounted", f'{{=IF({CAN_RECOUNT},SUM(row_is_recounted),"")}}')
    value(
        "list.rows",
        "Rows, with those taken from Bugcurve",
        f'=IF({CAN_RECOUNT},{{list.recounted}}+{{a.apart}}-COUNTIF({{taken_apart.counts_as}},{text(NO_ROW)}),"")',
    )
    rules_in_use = f"COUNT({{told.column[4]}}:{{told.column[{len(RULES)}]}})>0"
    value(
        "list.by_rules",
        "Recounted rows that no rule leaves out",
        f'{{=IF({CAN_RECOUNT},IF({rules_in_use},SUM(row_counts),{{list.recounted}}),"")}}',
    )
    value(
        "list.failures",
        "Defects that count",
        f"=IF({CAN_RECOUNT},{{list.by_rules}}+COUNTIF({{taken_apart.counts_as}},{text(OPEN)})"
        f'+COUNTIF({{taken_apart.counts_as}},{text(CLOSED)}),"")',
    )
    count("open", "Open", "row_counts*row_is_open", apart(is_open), has_open)
    value("list.closed", "Closed", f'=IF({CAN_RECOUNT},{{list.failures}}-{{list.open}},"")')
    count(
        "open_serious",
        "Open and serious. Without severities, any open defect may be serious",
        "row_counts*row_is_open*row_is_serious",
        apart(is_open, f"({is_serious})+({{a.has_severities}}=0)"),
        has_open,
    )
    count(
        "accepted",
        "Open and accepted",
        "row_counts*row_is_open*row_is_accepted",
        apart(is_open, is_accepted),
        any_accepted,
    )
    count(
        "accepted_serious",
        "Open, accepted and serious",
        "row_counts*row_is_open*row_is_accepted*row_is_serious",
        apart(is_open, is_accepted, f"({is_serious})+({{a.has_severities}}=0)"),
        any_accepted,
    )
    recent = f"SUM(row_counts*({numbers_in(_column('{a.found_column}'))}>={{a.recent_day}}))"
    value(
        "list.recent",
        "Found in the recent periods, if the dates are numbers and no row is apart",
        f'{{=IF(AND({CAN_RECOUNT},{{a.date_form}}=1,{{a.apart}}=0),{recent},"")}}',
    )


def _add_tables(audit: Audit) -> None:
    def shown(table: str, headings: dict[str, str]) -> list[TableColumn]:
        return [TableColumn(key, heading, f"{{={{{table}.{key}}}}}") for key, heading in headings.items()]

    headings = {"purpose": "says of a row", "heading": "by the column", "column": "its number"}
    headings |= {
        "when_listed": "if its value is listed (1), or is not (0)",
        "only_closed": "only if it is closed",
    }
    names = TableColumn("name", "rule", [name.replace("_", " ") for name in RULES])
    audit.table("told", "The rules", len(RULES), [names, *shown("rules", headings)])
    values = [
        TableColumn(
            name,
            name.replace("_", " "),
            f'{{=IF({{rule_values.{name}}}="","","x"&TRIM(SUBSTITUTE({{rule_values.{name}}},"{BLANK}","")))}}',
        )
        for name in RULES
    ]
    audit.table("values", "Each rule's values, after an x", TABLES["rule_values"].rows, values)
    headings = {"row": "row", "id": "ID", "counts_as": "counts as", "serious": "serious", "age": "days open"}
    is_accepted = f'({{taken_apart.id}}<>"")*ISNUMBER(MATCH({_id_key("{taken_apart.id}")},accepted_ids,0))'
    accepted = TableColumn(
        "accepted", "accepted", f'{{=IF({{a.apart}}*{{a.accepted_ids}}>0,{is_accepted},"")}}'
    )
    columns = [*shown("apart", headings), accepted, *shown("apart", {"reason": "why no formula can sort it"})]
    audit.table("taken_apart", "Rows taken from Bugcurve", TABLES["apart"].rows, columns)


def _define_names(audit: Audit) -> None:
    def told(name: str, key: str) -> str:
        return f"{{told.{key}[{RULES.index(name) + 1}]}}"

    def meets(name: str) -> str:
        is_listed = f"ISNUMBER(MATCH({_tidied(_column(told(name, 'column')))},{{values.{name}}},0))"
        return f"({is_listed}=({told(name, 'when_listed')}=1))"

    found = _column("{a.found_column}")
    is_not_apart = f"IF({{a.apart}}=0,1,ISNA(MATCH(ROW({found}),{{taken_apart.row}},0)))"
    passes = {
        f"row_passes_{name}": f"IF(ISNUMBER({told(name, 'column')}),"
        f"1-{meets(name)}*IF({told(name, 'only_closed')}=1,1-row_is_open,1),1)"
        for name in LEAVING_OUT
    }
    year, month, day = (
        f"MID(list_dates,{{a.{part}_at}},{length})"
        for part, length in (("year", "{a.year_digits}"), ("month", "{a.month_letters}"), ("day", 2))
    )
    month_number = f"IF({{a.month_letters}}=2,{month}+0,(FIND(LOWER({month}),{_MONTHS})+2)/3)"
    names = {
        "row_is_recounted": f"(1-{meets('empty')})*{is_not_apart}",
        **passes,
        "row_counts": "*".join(["row_is_recounted", *passes]),
        "row_is_open": f"IF(ISNUMBER({told('open', 'column')}),{meets('open')},0)",
        "row_is_serious": f"IF(ISNUMBER({told('serious', 'column')}),{meets('serious')},1)",
        "accepted_ids": f'IF({{in_accepted.id}}="",0,{_id_key("{in_accepted.id}")})',
        "row_is_accepted": f"IF({{a.accepted_ids}}*N({{a.id_column}})>0,"
        f"ISNUMBER(MATCH({_id_key(_column('{a.id_column}'))},accepted_ids,0)),0)",
        "list_dates": found,
        "row_found_on": f"IF({{a.date_form}}=1,INT(list_dates),"
        f"DATE({year}+IF({{a.year_digits}}=2,2000,0),{month_number},{day}+0))",
    }
    audit.sheet.places.formulas |= {name: f"={formula}" for name, formula in names.items()}
