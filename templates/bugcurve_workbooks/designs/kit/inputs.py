"""Input cells: one style, a unit, a line of help, validation, and a reason beside a bad value."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from string import ascii_letters, digits

from bugcurve.errors import InputError
from bugcurve.form import Choice, Field, Form, InputTable, Number, Rule
from bugcurve_workbooks.designs.kit.page import Page
from bugcurve_workbooks.designs.kit.phrases import numbers_in, phrase, text
from bugcurve_workbooks.designs.kit.references import Region
from bugcurve_workbooks.designs.kit.sheet import Constant, DraftSheet, Rows, TableColumn
from bugcurve_workbooks.designs.kit.styles import BAD, INPUT_AREA, Style
from bugcurve_workbooks.xlsx.addresses import LAST_ROW, column_letters

# What is typed in: a value for each input cell, and rows for each table. The rest have their defaults.
Typed = Mapping[str, Constant | Rows]

# A longer table has no cells for its spare rows, which would be stored and printed.
_MOST_DRAWN_ROWS = 25
# Spreadsheets disagree on the codes of other characters, so fingerprints pass over those. They also disagree
# on lengths: Excel counts an emoji as two. So no fingerprint may depend on a place that follows one.
# The digits stand here three times, because an ID often repeats them.
ALPHABET = ascii_letters + 3 * digits
# Each place in the alphabet, and how many times its character has stood there so far.
_PLACES = f"COLUMN($A$1:${column_letters(len(ALPHABET))}$1)"
_OCCURRENCES = f"1+({_PLACES}>{len(ascii_letters + digits)})+({_PLACES}>{len(ascii_letters + 2 * digits)})"


def is_table(value: Constant | Rows) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str)


def as_rows(value: Constant | Rows) -> Rows:
    return value if isinstance(value, Sequence) and not isinstance(value, str) else [[value]]


def holds(rule: Number, cell: str) -> str:
    limits = ((">=", rule.least), (">", rule.above), ("<=", rule.most), ("<", rule.below))
    tests = [f"{cell}{sign}{limit}" for sign, limit in limits if limit is not None]
    if rule.is_whole:
        tests.append(f"{cell}=INT({cell})")
    return f"IF(ISNUMBER({cell}),AND({','.join(tests)}),FALSE)" if tests else f"ISNUMBER({cell})"


def text_fingerprints(texts: str, alphabet: str) -> dict[str, str]:
    """Return array formulas that sum which letters a column's texts have, and which letter follows each."""
    letter, weight = f"MID({alphabet},{_PLACES},1)", f"ISTEXT({texts})*ROW({texts})*{_PLACES}^2"
    place = f'FIND("|",SUBSTITUTE({texts},{letter},"|",{_OCCURRENCES}))'
    # Spreadsheets disagree on whether FIND finds nothing, so a dash stands for that.
    sums = {
        "letters": f'LEN({texts})-LEN(SUBSTITUTE({texts},{letter},""))',
        "order": f'FIND(MID({texts}&"-",{place}+1,1),{alphabet})',
    }
    # Inside an IF, Calc would search IFERROR's whole array again for each cell, which takes minutes.
    return {name: f"{{=SUM(IFERROR({each},0)*{weight})}}" for name, each in sums.items()}


def number_codes(cells: str) -> str:
    """For an array formula: six digits of each number, made whole so that every spreadsheet sums alike."""
    return f"ROUND(1E6*ASINH(1E12*{numbers_in(cells)}),0)"


class Inputs:
    """Draws a form's cells, and collects the formulas that record them on Workings.

    `settings` are handed to the workbook's function. `fingerprints` only show that a table has changed.
    """

    def __init__(self, form: Form, typed: Typed, explained: Sequence[str]) -> None:
        self._form, self._typed, self._explained = form, typed, explained
        self.settings: dict[str, str] = {}
        self.fingerprints = {"alphabet": f"={text(ALPHABET)}"}

    def sections(self, page: Page, row: int = 4) -> int:
        """Draw the form's fields for this page, and return the next free row."""
        for title, fields in self._form.pages[page.name].items():
            page.section(row, title)
            for number, field in enumerate(fields, row + 1):
                self._field(page, page.across(number).cell(), field)
            row += len(fields) + 1
        return row

    def _field(self, page: Page, start: Region, field: Field) -> None:
        name, rule = field.name, field.rule
        page.paragraph(start, field.label, "cell text")
        self.cell(page, start.cell(0, 1), name)
        page.paragraph(start.cell(0, 2), phrase(field.unit), "cell note indent")
        page.paragraph(start.cell(0, 3), field.help, "cell note")
        reason = f"{{why_{name}}}" if f"why_{name}" in self._explained else '""'
        if isinstance(rule, Number):
            # This much needs no add-in.
            is_sound = f'IFERROR(OR(TRIM({name})="",{holds(rule, name)}),FALSE)'
            reason = f"IF({is_sound},{reason},{text(f'Enter {rule.wanted}.')})"
        page.paragraph(
            start.cell(0, 4), "" if reason == '""' else f"={reason}", "cell problem small", lines=2
        )

    def cell(self, sheet: DraftSheet, where: str | Region, name: str) -> None:
        """The bare cell of one of the form's fields."""
        field = self._form.fields[name]
        self.plain_cell(sheet, where, name, field.rule, field.default)
        self.settings[name] = f'=IFERROR(IF({name}="","",{name}),"an error")'

    def plain_cell(
        self, sheet: DraftSheet, where: str | Region, name: str, rule: Rule, default: Constant = None
    ) -> None:
        """An input that the function does not read, or not as it stands."""
        region, value = sheet.region(where), self._typed.get(name, default)
        ((only,),) = as_rows(value)
        sheet.put_constant(region, only, f"input left {rule.look}")
        sheet.places.add(name, region.cell())
        validate(sheet, region.cell(), rule)

    def rows(self, name: str, default: Rows = ()) -> Rows:
        return as_rows(self._typed.get(name, default))

    def table(
        self,
        page: Page,
        heading_row: int,
        table: InputTable,
        beside: Sequence[TableColumn] = (),
        is_last: bool = True,
        column: int = 0,
        style: str = "input",
    ) -> Region:
        """Draw a table, and return its headings. The page's status line must be in row 4.

        "NAME.all" and "NAME.key" start at the headings, so that a row inserted at the top is inside them.
        """
        name, rows = table.name, self.rows(table.name, table.default)
        if len(rows) > table.rows and not is_last:
            raise InputError(
                f"{table.sheet} sheet: the table has room for {table.rows} rows. Delete the others first."
            )
        headings = Region(page.name, heading_row - 1, column, 1, len(table.entries))
        whole = replace(headings, rows=table.rows + 1)
        body = replace(whole, row=heading_row, rows=table.rows)
        page.places.add(name, body)
        page.places.add(f"{name}.all", whole)
        for index, entry in enumerate(table.entries):
            side = f"{'right' if isinstance(entry.rule, Number) else 'indent'} {entry.rule.look}"
            page.paragraph(headings.cell(0, index), entry.heading, f"heading {side}")
            page.places.add(f"{name}.{entry.key}", replace(whole, column=column + index, columns=1))
            validate(page, replace(body, column=column + index, columns=1), entry.rule)
            for row in range(max(len(rows), table.rows if table.rows <= _MOST_DRAWN_ROWS else 0)):
                cells = rows[row] if row < len(rows) else ()
                page.put_constant(
                    body.cell(row, index), cells[index] if index < len(cells) else None, f"{style} {side}"
                )
        page.highlight(body, '=ISNUMBER(FIND("row "&ROW()&":",$A$4))', BAD)
        if table.rows > _MOST_DRAWN_ROWS:
            page.highlight(body, "=TRUE", INPUT_AREA)
            page.frozen_rows, page.one_page = heading_row, False
        # After a row is inserted or deleted, the results would stand beside the wrong inputs.
        aligned = f"ROWS({{{name}.all}})={whole.rows}"
        results = [replace(each, content=f'=IF({aligned},{each.content[1:]},"")') for each in beside]
        page.table(headings.cell(0, whole.columns), f"beside.{name}", table.rows, results)
        self._record(table, whole, is_last)
        return headings

    def _record(self, table: InputTable, whole: Region, is_last: bool) -> None:
        name, cells = table.name, f"{{{table.name}.all}}"
        self.settings[f"row_{name}"] = f"=ROW({{{name}.all[1,1]}})"
        if is_last:
            first = whole.row + whole.rows
            self.settings[f"below_{name}"] = (
                f"=COUNTA({replace(whole, row=first, rows=LAST_ROW - first).full_address()})"
            )
        prints, first_row = self.fingerprints, f"{{echo.row_{name}}}"
        prints[f"{name}_cells"] = f"=COUNTA({cells})"
        prints[f"{name}_numbers"] = f"{{=SUM({number_codes(cells)}*(ROW({cells})+COLUMN({cells})^2))}}"
        prints[f"{name}_texts"] = f"{{=MAX(1,ISTEXT({cells})*(ROW({cells})-{first_row}+1))}}"
        for entry in (entry for entry in table.entries if not isinstance(entry.rule, Number)):
            column = f"{{{name}.{entry.key}}}"
            texts = f"INDEX({column},1):INDEX({column},{{echo.{name}_texts}})"
            for kind, formula in text_fingerprints(texts, "{echo.alphabet}").items():
                prints[f"{name}_{entry.key}_{kind}"] = formula


def validate(sheet: DraftSheet, region: Region, rule: Rule) -> None:
    validation: Style
    if isinstance(rule, Number):
        first = region.cell().address(fixed_row=False, fixed_column=False)
        validation = {
            "validate": "custom",
            "value": f"={holds(rule, first)}",
            "error_message": f"Enter {rule.wanted}.",
        }
    elif isinstance(rule, Choice):
        validation = {"validate": "list", "source": rule.place or list(rule.words), "show_error": rule.only}
        validation["error_message"] = "Choose from the list."
    else:
        return
    sheet.validations.append((region, validation | {"error_title": "Bugcurve"}))
