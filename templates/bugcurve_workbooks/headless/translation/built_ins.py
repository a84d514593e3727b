"""Translating a call to a built-in function: converting its arguments, and choosing who calculates it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.headless.signatures import (
    GIVE_ARRAYS,
    MAY_GIVE_TEXT,
    SINGLE_VALUES,
    VOLATILE,
    parameters,
)
from bugcurve_workbooks.headless.translation.mentions import shaped_like
from bugcurve_workbooks.headless.translation.ranges import REDEEMED, RangeTranslator
from bugcurve_workbooks.headless.translation.syntax import Node
from bugcurve_workbooks.headless.translation.tall_ranges import EMPTY_ROWS, TAILS, tall_ranges
from bugcurve_workbooks.headless.translation.terms import Site, Term, Want, for_range, for_value, text_term
from bugcurve_workbooks.headless.workarounds.criteria import CRITERIA
from bugcurve_workbooks.headless.workarounds.domains import GUARDED
from bugcurve_workbooks.headless.workarounds.mended import MENDED, SEARCHES
from bugcurve_workbooks.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Edge, Reference

# These treat an array just as they treat a range.
_TOTALS = ("COUNT", "MAX", "MIN", "SUM")
# Cutting fewer rows than this off a range saves nothing.
_MANY_ROWS = 2_000
# What a skipped argument stands for, where that is not 0.
_SKIPPED = {
    **dict.fromkeys([("XLOOKUP", 5), ("XMATCH", 3), ("SORT", 1), ("SORT", 2)], "1"),
    **{("SEQUENCE", index): "1" for index in range(4)},
    **dict.fromkeys([("TAKE", 1), ("TAKE", 2)], str(LAST_ROW)),
    ("FILTER", 2): "#CALC!",
    ("XLOOKUP", 3): "#N/A",
}
# What each letter of a signature wants, inside a term that is itself wanted in some way.
_WANTS = {
    want: defaultdict(
        partial(for_range, want), dict.fromkeys(SINGLE_VALUES, for_value(want)), a=Want.ARRAY, b=want
    )
    for want in Want
}


class BuiltInTranslator(RangeTranslator):
    def _built_in(self, name: str, nodes: list[Node], want: Want) -> Term:
        letters = parameters(name, len(nodes))
        if letters is None:
            raise UnsupportedError(f"{name} is given the wrong number of arguments")
        self._result.volatile |= name in VOLATILE
        if name in TAILS and self._cut is None and (term := self._on_used_rows(name, letters, nodes, want)):
            return term
        return self._call(name, letters, self._arguments(name, letters, nodes, want), want)

    def _arguments(self, name: str, letters: str, nodes: list[Node], want: Want) -> list[Term]:
        wants = _WANTS[want]
        return [self._term(node, wants[letter]) for letter, node in zip(letters, nodes, strict=True)]

    def _call(self, name: str, letters: str, terms: list[Term], want: Want) -> Term:
        terms = list(terms)
        spreads = has_many_branch = may_branch_be_text = False
        for index, (letter, term) in enumerate(zip(letters, terms, strict=True)):
            if not term.text and (name, index) in _SKIPPED:
                terms[index] = Term(_SKIPPED[name, index])
            elif letter == "b":
                has_many_branch |= term.many
                may_branch_be_text |= not term.is_never_text
            elif letter in SINGLE_VALUES:
                spreads |= term.many
        many = name in GIVE_ARRAYS or spreads or has_many_branch
        is_never_text = name not in MAY_GIVE_TEXT or ("b" in letters and not may_branch_be_text)
        if name in ("IF", "IFERROR", "IFNA"):
            # The engine does take these cell by cell, but does not pad arrays of unequal sizes.
            spreads = terms[0].many and (any(term.many for term in terms[1:]) or bool(self._ticket(terms[0])))
        if len(terms) == 1 and (total := self._total(name, terms[0])):
            return total
        if name in CRITERIA or name in SEARCHES:
            return Term(self._search(name, letters, terms).text, many, is_never_text=is_never_text)
        terms = [self._prepared(name, index, letters[index], term) for index, term in enumerate(terms)]
        if spreads or name in MENDED or name in GUARDED:
            # These skip empty cells, and a whole column has a million to hand over.
            terms = [self._used_part(t) if k == "r" else t for k, t in zip(letters, terms, strict=True)]
            return Term(
                self._each(name, letters.replace("b", "v"), terms).text, many, is_never_text=is_never_text
            )
        arguments = [self._converted(letter, term) for letter, term in zip(letters, terms, strict=True)]
        if name == "IF" and not spreads and (chosen := self._chosen_ticket(*arguments)):
            return Term(chosen, many, is_never_text=is_never_text)
        term = Term(f"{name}({','.join(term.text for term in arguments)})", many, is_never_text=is_never_text)
        return self._indexed(term, arguments, want) if name == "INDEX" else term

    def _total(self, name: str, term: Term) -> Term | None:
        """Count a stored range, or add up any array that has a ticket, without the engine."""
        ticket = self._ticket(term) if name == "SUM" else None
        if name in ("COUNT", "COUNTA") and (stored := self._stored(term)):
            ticket = stored[0]
        return Term(f"{REDEEMED}{self._of_whole(name, [ticket])})", is_never_text=True) if ticket else None

    def _chosen_ticket(self, test: Term, *branches: Term) -> str | None:
        """Let an IF of one test choose between tickets, if a branch has one and neither is a range."""
        if len(branches) != 2 or any(
            branch.is_place or branch.is_span or not branch.text for branch in branches
        ):
            return None
        tickets = [self._ticket(branch) for branch in branches]
        if test.many or not any(tickets):
            return None
        yes, no = (
            ticket or f"BC_TICKET({each.text})" for ticket, each in zip(tickets, branches, strict=True)
        )
        # Without the sign, the engine would calculate it twice: once to find that it is not a range.
        return f"{REDEEMED}+IF({test.text},{yes},{no}))"

    def _text(self, term: Term) -> Term:
        if term.is_text or not self._ticket(term):
            return text_term(term)
        return self._each("as text", "v", [term])._replace(is_text=True)

    def _prepared(self, name: str, index: int, letter: str, term: Term) -> Term:
        # A value that is typed in, or calculated, counts where a cell that held it would be skipped.
        if letter in "rm" and not term.many and not term.is_place:
            if name == "COUNT":
                return Term(self._each("IFERROR", "vv", [self._operand(term), Term('""')]).text, many=True)
            if name in ("AND", "OR", "XOR"):
                return self._converted("l", term)
            if letter == "m":
                return self._converted("n", term if term.text else Term("0", literal=0.0))
        if (
            name in ("LARGE", "SMALL")
            and index
            and not (type(term.literal) is float and term.literal.is_integer())
        ):
            return self._checked("whole", term)
        if name in _TOTALS:
            return self._in_pieces(term)
        if letter not in "rmb" and (name != "INDEX" or index):
            term = self._values(term)
        return self._text(term) if letter in "ts" else term

    def _converted(self, letter: str, term: Term) -> Term:
        """Make a number or a truth value of an argument, which the engine does unevenly."""
        if letter not in "nl" or not term.text or type(term.literal) is (float if letter == "n" else bool):
            return term
        if letter == "n":
            return Term(f"({self._operand(term).text}+0)", term.many, is_never_text=True)
        return term if term.is_never_text else self._each("", "l", [term])._replace(many=term.many)

    def _checked(self, check: str, term: Term) -> Term:
        """Convert a number, and list the formula if it fails one of the `CHECKS`."""
        return Term(self._each(check, "n", [term]).text, term.many, is_never_text=True)

    def _operand(self, term: Term) -> Term:
        """Read any text in a term as a number. The engine converts empty cells and truth values itself."""
        if term.is_never_text:
            return term
        text = self._each("", "n", [term]).text
        if term.reference and not term.many:
            text = f"IF(ISTEXT({term.text}),{text},{term.text})"
        return Term(text, term.many, is_never_text=True)

    def _search(self, name: str, letters: str, terms: list[Term]) -> Term:
        """Translate a function that looks through ranges. They are cut to their used rows, and kept."""
        if name in ("SUMIF", "AVERAGEIF") and len(terms) == 3 and terms[0].reference and terms[2].reference:
            terms[2] = self._cells(shaped_like(terms[2].reference, terms[0].reference), Want.RANGE)
        places = [index for index, letter in enumerate(letters) if letter in "ra"]
        ranges, spare = [terms[index] for index in places], "0"
        is_counting = name in CRITERIA
        if is_counting and (grown := self._grown(ranges)):
            ranges, spare = grown
        # HLOOKUP counts down to any row, and LOOKUP goes by its table's shape.
        elif name != "HLOOKUP" and (name, len(places)) != ("LOOKUP", 1):
            ranges, spare = self._used_rows(ranges)
        kept = []
        for index, term in zip(places, ranges, strict=True):
            term = terms[index] = self._values(term)
            reference = term.reference
            if reference and self._stays(reference) and (keeper := self._layout.keeper(reference.area)):
                terms[index] = Term(keeper.written)
                kept.append((index + is_counting, keeper.top))
        if is_counting:
            letters, terms = f"v{letters}", [Term(spare), *terms]
        return self._each(name, letters, terms, tuple(kept))

    def _offset(self, nodes: list[Node], want: Want) -> Term:
        base = self._term(nodes[0], for_range(want))
        rest = [self._term(node, for_value(want)) for node in nodes[1:]]
        if base.reference is None or any(term.many for term in rest):
            raise UnsupportedError("it uses OFFSET on a calculated range, or with arrays")
        rest[:2] = (self._converted("n", term) for term in rest[:2])
        rest[2:] = (self._checked("size", term) if term.text else term for term in rest[2:])
        self._result.reads.append(Reference.to(Area(base.reference.sheet, 1, 1, LAST_ROW, LAST_COLUMN)))
        term = Term(f"OFFSET({','.join(term.text for term in (base, *rest))})", base.many or len(rest) > 2)
        return self._met(term) if want is Want.VALUE and term.many else term

    def _on_used_rows(self, name: str, letters: str, nodes: list[Node], want: Want) -> Term | None:
        arrays = [node for letter, node in zip(letters, nodes, strict=True) if letter not in SINGLE_VALUES]
        is_array = want is Want.ARRAY or "a" in letters
        if not is_array or all(node["node_type"] in ("Reference", "Literal") for node in arrays):
            return None
        if (name == "MATCH" and nodes[-1].get("value") != 0) or (
            name == "TEXTJOIN" and nodes[1].get("value") != 1
        ):
            return None
        ranges = tall_ranges(arrays, self._fixed_rows)
        if len({(reference.top, reference.bottom) for reference in ranges}) != 1:
            return None
        used = max(ranges[0].top.number, *(self._layout.extents[r.sheet].bottom for r in ranges))
        if used + _MANY_ROWS > ranges[0].bottom.number:
            return None
        whole = self._arguments(name, letters, nodes, want)
        self._cut = (ranges[0].bottom, Edge(used + EMPTY_ROWS))
        cut = self._arguments(name, letters, nodes, want)
        self._cut = None
        short = [
            a if letter in SINGLE_VALUES else b for letter, a, b in zip(letters, whole, cut, strict=True)
        ]
        deciding, tail = TAILS[name]
        tests = [
            f'BC_TAIL("{tail}",{self._values(term).text})'
            for index, term in enumerate(short)
            if term.many and letters[index] not in SINGLE_VALUES and deciding in (None, index)
        ]
        if not tests:
            return None
        quick, slow = (self._call(name, letters, terms, want) for terms in (short, whole))
        return quick._replace(text=f"IF(AND({','.join(tests)}),{quick.text},{slow.text})")

    def _each(
        self, function: str, letters: str, terms: Sequence[Term], kept: tuple[tuple[int, int], ...] = ()
    ) -> Term:
        """With no `function`, the one argument is only converted."""
        arguments, tickets = self._handed_over(terms, "0")
        if self._formula.area.sheet in self._layout.working_sheets:
            letters = letters.replace("n", "i")
        text = self._callback("BC_EACH", Site(self._formula, function, letters, kept, tickets), arguments)
        return Term(f"{REDEEMED}{text})" if tickets else text, many=True)
