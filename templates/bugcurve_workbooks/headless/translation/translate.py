"""Rewriting a formula so that the engine gives the answer that a spreadsheet would.

Names and tables become plain references. In a plain formula, a range where one value is wanted becomes
its cell in the formula's own row or column. In an array formula, the function is applied to each cell.
Names that begin BC_ are the callbacks in `callbacks`.
"""

from difflib import get_close_matches

import formualizer

from bugcurve.functions import FUNCTIONS
from bugcurve.functions.registry import Shape
from bugcurve.words import quoted
from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.headless.signatures import BUILT_INS
from bugcurve_workbooks.headless.translation.built_ins import BuiltInTranslator
from bugcurve_workbooks.headless.translation.idle_branches import idle_branch, saved_copy
from bugcurve_workbooks.headless.translation.syntax import Node, function_name, parsed
from bugcurve_workbooks.headless.translation.terms import (
    Site,
    Term,
    Translation,
    Want,
    compares_exactly,
    for_range,
    for_value,
    literal_term,
    variable_name,
)
from bugcurve_workbooks.headless.workarounds.comparing import COMPARISONS
from bugcurve_workbooks.xlsx.addresses import Reference
from bugcurve_workbooks.xlsx.formulas import EntryMode

# Names that refer to names can multiply a short formula without end.
MOST_TERMS = 4_000
_TOO_LONG = "it is too long once its names are written out"
_LEFT_OUT: Node = {"node_type": "LeftOut"}
_LOG_ARGUMENTS = ("log", "values", "failures", "dates")
# What SUBTOTAL's first argument stands for.
_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


class Translator(BuiltInTranslator):
    def translate(self) -> Translation:
        if self._formula.entry is EntryMode.DATA_TABLE:
            raise UnsupportedError("it is a what-if data table")
        if self._book.rounds_as_displayed:
            raise UnsupportedError('the workbook is set to "precision as displayed"')
        try:
            self._root = parsed(self._formula.text)
            term = self._term(self._root, Want.VALUE if self._is_plain else Want.ARRAY)
        except RecursionError:
            raise UnsupportedError("it is nested too deeply") from None
        if self._length > MOST_TERMS:
            raise UnsupportedError(_TOO_LONG)
        self._result.text = f"@({term.text})" if self._is_plain else self._values(term).text
        self._result.sliced = {
            read
            for read in self._result.sliced
            if read.written not in self._result.text and read.area not in self._layout.keepers
        }
        self._result.sliced.update(filter(self._is_unseen, set(self._result.reads)))
        self._result.sliced.update(set(self._skipped).difference(self._result.reads))
        self._result.reads += self._skipped
        try:
            formualizer.parse(f"=BC_HOLD(1,{self._result.text})")
        except (formualizer.ParserError, formualizer.TokenizerError):
            raise UnsupportedError("it is too long, or nested too deeply, for the formula engine") from None
        return self._result

    def _is_unseen(self, read: Reference) -> bool:
        """Say whether the engine has no way to a range, because the translation never names its sheet."""
        if read.is_cell or read.written.rpartition("!")[0] + "!" in self._result.text:
            return False
        return not any(map(self._swept(read).meets, self._layout.keepers))

    def _term(self, node: Node, want: Want) -> Term:
        """Translate a node. A name, or a range such as A1:INDEX(A1:A9,n), may recur, and is done once."""
        written = node.get("reference") or (repr(node) if node.get("operator") == ":" else None)
        if written is None or self._variables:
            return self._new_term(node, want)
        key, reads = (
            (written, want, self._cut, self._names[-1].sheet if self._names else 0),
            self._result.reads,
        )
        if key in self._known:
            term, its_reads, length = self._known[key]
            reads += its_reads
            self._length += length
            return term
        known, before = len(reads), self._length
        term = self._new_term(node, want)
        # Each call to the add-in is listed by itself.
        if not self._result.calls_add_in:
            self._known[key] = term, reads[known:], self._length - before
        return term

    def _new_term(self, node: Node, want: Want) -> Term:
        self._length += 1
        match node["node_type"]:
            case "Literal":
                term = literal_term(node)
            case "Omitted":
                term = Term("", literal=0.0, is_never_text=True)
            case "Array":
                rows = (
                    ",".join(self._term(cell, want).text.strip("()") for cell in row) for row in node["rows"]
                )
                term = Term("{" + ";".join(rows) + "}", many=True)
            case "Reference":
                term = self._reference(node["reference"], want)
            case "UnaryOp":
                term = self._unary(node["operator"], node["operand"], want)
            case "BinaryOp":
                term = self._binary(node, want)
            case "Function":
                term = self._function(function_name(node["name"]), node["args"], want)
            case "LeftOut":
                term = Term("BC_LEFT_OUT()")
            case _:
                raise UnsupportedError("it uses LAMBDA")
        if self._length > MOST_TERMS or len(term.text) > 20 * MOST_TERMS:
            raise UnsupportedError(_TOO_LONG)
        return term

    def _unary(self, operator: str, node: Node, want: Want) -> Term:
        if operator == "#":
            return self._spill(node, want)
        if operator == "@":
            return self._single(node)
        term = self._values(self._term(node, for_value(want)))
        if operator == "+":
            return term._replace(reference=None, stored=None)
        if operator == "-" and self._ticket(term):
            return self._each("-", "nn", [Term("0"), term])._replace(is_never_text=True)
        term = self._operand(term)
        return Term(
            f"({term.text}%)" if operator == "%" else f"(-{term.text})", term.many, is_never_text=True
        )

    def _binary(self, node: Node, want: Want) -> Term:
        operator, left, right = node["operator"], node["left"], node["right"]
        if operator == ":":
            return self._span(left, right, want)
        if operator in (" ", ","):
            raise UnsupportedError("it uses a union or an intersection of ranges")
        terms = [self._values(self._term(side, for_value(want))) for side in (left, right)]
        is_by_cell = any(term.is_span or self._ticket(term) for term in terms)
        if operator == "&":
            terms = [self._text(term) for term in terms]
        first, second = terms
        many = first.many or second.many
        # The engine compares every digit where a spreadsheet compares 15, and does not pad unequal arrays.
        is_delicate = operator in COMPARISONS and not any(compares_exactly(term) for term in terms)
        is_arithmetic = operator not in COMPARISONS and operator != "&"
        if (first.many and second.many) or (many and is_delicate) or is_by_cell or operator == "^":
            text = self._each(operator, "nn" if is_arithmetic else "vv", terms).text
        elif is_delicate:
            text = f'BC_COMPARE("{operator}",{first.text},{second.text})'
            # Every cell of a template's tables starts by testing one switch.
            is_copied = self._is_plain and self._formula.area.height > 1
            if is_copied and first.reference and first.reference.top.fixed and second.literal is not None:
                text = f"(+{self._layout.sharer(text).written})"
        elif node is self._root and operator in "+-" and not many:
            sign = operator.strip("+")
            text = f"BC_LAST_SUM({self._operand(first).text}+0,{sign}({self._operand(second).text}+0))"
        elif is_arithmetic:
            text = f"({self._operand(first).text}{operator}{self._operand(second).text})"
        else:
            text = f"({first.text}{operator}{second.text})"
        return Term(text, many, is_text=operator == "&", is_never_text=operator != "&")

    def _function(self, name: str, nodes: list[Node], want: Want) -> Term:
        if name == "IF" and (term := self._without_idle_branch(nodes, want)):
            return term
        if name in FUNCTIONS:
            return self._add_in(name, nodes, want)
        if name in ("ROW", "COLUMN", "ROWS", "COLUMNS"):
            return self._position(name, nodes, want)
        match name if nodes else None:
            case "ANCHORARRAY":
                return self._spill(nodes[0], want)
            case "INDIRECT":
                return self._indirect(nodes, want)
            case "LET":
                return self._let(nodes, want)
            case "OFFSET":
                return self._offset(nodes, want)
            case "SINGLE":
                return self._single(nodes[0])
            case "SUBTOTAL":
                return self._subtotal(nodes, want)
        if name not in BUILT_INS:
            like = "".join(f" (is it {ours}?)" for ours in get_close_matches(name, list(FUNCTIONS), 1, 0.85))
            raise UnsupportedError(
                f"the function {quoted(name)} is not available without a spreadsheet{like}"
            )
        return self._built_in(name, nodes, want)

    def _without_idle_branch(self, nodes: list[Node], want: Want) -> Term | None:
        """Translate an IF without the branch that the run is not expected to take, if it has one."""
        if self._layout.live is None or self._variables or self._names:
            return None
        if copy := saved_copy(self._layout, self._formula, nodes):
            self._skipped += [copy, *self._layout.switch]
            return self._term(nodes[1], want)
        idle = idle_branch(self._layout, self._formula, nodes)
        if idle is None:
            return None
        index, reads = idle
        self._skipped += reads
        return self._built_in("IF", [*nodes[:index], _LEFT_OUT, *nodes[index + 1 :]], want)

    def _add_in(self, name: str, nodes: list[Node], want: Want) -> Term:
        self._result.calls_add_in = True
        terms = [self._term(node, for_range(want)) for node in nodes]
        for argument, term in zip(FUNCTIONS[name].arguments, terms, strict=False):
            if argument.name in _LOG_ARGUMENTS and term.many and term.reference:
                self._result.logs.append(term.reference)
        # The engine would pass a skipped argument as 0.
        arguments, tickets = self._handed_over([self._used_part(term) for term in terms], '""')
        many = FUNCTIONS[name].shape is not Shape.VALUE
        return Term(self._callback("BC_CALL", Site(self._formula, name, tickets=tickets), arguments), many)

    def _let(self, nodes: list[Node], want: Want) -> Term:
        outer = dict(self._variables)
        for variable, value in zip(nodes[:-1:2], nodes[1::2], strict=False):
            self._variables[variable_name(variable.get("reference", ""))] = self._term(value, Want.ARRAY)
        term = self._term(nodes[-1], want)
        self._variables = outer
        return term

    def _subtotal(self, nodes: list[Node], want: Want) -> Term:
        kind, known = nodes[0].get("value"), len(self._result.reads)
        if not isinstance(kind, float) or not 1 <= kind % 100 <= len(_SUBTOTALS):
            raise UnsupportedError("it uses SUBTOTAL with a calculated function number")
        term = self._built_in(_SUBTOTALS[int(kind % 100) - 1], nodes[1:], want)
        for area in map(self._swept, self._result.reads[known:]):
            sheet = self._book.sheets[area.sheet]
            nested = (other for other in sheet.formulas if "SUBTOTAL(" in other.text.upper())
            if any(row in area.rows for row in sheet.hidden_rows) or any(f.area.meets(area) for f in nested):
                raise UnsupportedError("it uses SUBTOTAL over hidden rows or other subtotals")
        return term
