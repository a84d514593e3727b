"""Translating references, and the functions that work with places rather than values."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence

from bugcurve.words import quoted
from bugcurve_workbooks.headless.engine_values import MOST_ARRAY_CELLS, UnsupportedError
from bugcurve_workbooks.headless.translation.layout import ArraySheet
from bugcurve_workbooks.headless.translation.mentions import around
from bugcurve_workbooks.headless.translation.resolve import resolve
from bugcurve_workbooks.headless.translation.syntax import Node, parsed
from bugcurve_workbooks.headless.translation.tables import OutsideTableError
from bugcurve_workbooks.headless.translation.terms import (
    Site,
    Term,
    Translation,
    Want,
    range_text,
    row_number,
    variable_name,
)
from bugcurve_workbooks.xlsx.addresses import Area, Edge, Reference, pinned
from bugcurve_workbooks.xlsx.book import DefinedName
from bugcurve_workbooks.xlsx.formulas import EntryMode, Formula

# With the rectangles between them, these stay within the 255 arguments that a function takes.
_MOST_PIECES = 60
REDEEMED = "BC_VALUE("


class RangeTranslator(ABC):
    def __init__(self, layout: ArraySheet, formula: Formula) -> None:
        self._layout, self._book, self._formula = layout, layout.book, formula
        self._is_plain = formula.entry is EntryMode.PLAIN
        self._result = Translation()
        self._names: list[DefinedName] = []
        self._variables: dict[str, Term] = {}
        self._length = 0
        # What the branches that were left out would have read.
        self._skipped: list[Reference] = []
        # Terms that may recur, each with what it reads and its length.
        self._known: dict[Hashable, tuple[Term, list[Reference], int]] = {}
        # While whole columns are cut short: their last row, and the one that takes its place.
        self._cut: tuple[Edge, Edge] | None = None

    @abstractmethod
    def _term(self, node: Node, want: Want) -> Term: ...

    def _callback(self, name: str, site: Site, arguments: list[str]) -> str:
        self._layout.sites.append(site)
        row = "ROW()" if self._is_plain else str(self._formula.area.top)
        return f"{name}({','.join([str(len(self._layout.sites) - 1), row, *arguments])})"

    def _stored(self, term: Term) -> tuple[str, Area] | None:
        """Return the formula for a stored range's ticket, and the range that it lies in, if a term is one."""
        reference = term.reference
        if reference is None or not (self._stays(reference) and self._layout.is_stored(reference.area)):
            return term.stored
        self._layout.sites.append(Site(self._formula, "", area=reference.area))
        return f"BC_RANGE({len(self._layout.sites) - 1})", reference.area

    def _ticket(self, term: Term) -> str | None:
        """Return the formula for a term's ticket, if its cells need not pass through the engine."""
        if term.many and term.text.startswith(REDEEMED):
            return term.text[len(REDEEMED) : -1]
        return stored[0] if term.many and (stored := self._stored(term)) else None

    def _handed_over(self, terms: Sequence[Term], skipped: str) -> tuple[list[str], tuple[int, ...]]:
        """Return a callback's arguments, and the places of those that are tickets."""
        terms = [self._values(term) for term in terms]
        tickets = [self._ticket(term) for term in terms]
        arguments = [ticket or term.text or skipped for ticket, term in zip(tickets, terms, strict=True)]
        return arguments, tuple(index for index, ticket in enumerate(tickets) if ticket)

    def _of_whole(self, function: str, tickets: list[str], others: Sequence[str] = ()) -> str:
        """Return the formula for the ticket of a function that takes whole ranges or arrays."""
        site = Site(self._formula, function, tickets=tuple(range(len(tickets))))
        return self._callback("BC_WHOLE", site, [*tickets, *others])

    def _reference(self, text: str, want: Want) -> Term:
        variable = self._variables.get(variable_name(text)) if self._variables else None
        if variable is not None:
            return variable
        cell = self._formula.area.first
        try:
            found = resolve(self._book, text, cell, self._names[-1].sheet if self._names else cell.sheet)
        except OutsideTableError:
            return Term("#VALUE!")
        if isinstance(found, Reference):
            # A name's relative references are written as seen from A1.
            is_relative = self._names and "[" not in text
            return self._cells(found.moved(cell.row - 1, cell.column - 1) if is_relative else found, want)
        if found in self._names:
            raise UnsupportedError(f"the name {quoted(found.name)} refers to itself")
        self._names.append(found)
        variables, self._variables = self._variables, {}
        # A name's formula is always calculated as an array formula.
        term = self._term(parsed(found.text), Want.ARRAY)
        self._variables = variables
        self._names.pop()
        if want is Want.VALUE and term.reference is not None:
            self._result.reads.pop()
            return self._cells(term.reference, want)
        if want is Want.VALUE and term.many and term.text.startswith(("INDEX(", "OFFSET(", "('")):
            return self._met(term)
        return term

    def _cells(self, reference: Reference, want: Want) -> Term:
        # The engine refuses a whole workbook for one range that is written backwards, as A5:A1 is.
        reference = reference.in_order
        if want is not Want.VALUE or reference.is_cell:
            if self._cut and reference.bottom == self._cut[0] and not reference.is_cell:
                reference = reference._replace(bottom=self._cut[1])
            self._result.reads.append(reference)
            if want is Want.VALUE and (picked := self._picked(reference)):
                return picked
            return Term(reference.written, not reference.is_cell, reference)
        own, area = self._formula.area, reference.area
        top = bottom = reference.top
        tests = []
        if reference.top != reference.bottom:
            top = bottom = Edge(own.top, fixed=False)
            first, last = row_number(reference.top, own), row_number(reference.bottom, own)
            if area.height > 1 or own.height > 1:
                tests.append(f"(ROW()-{first})*(ROW()-{last})<=0")
            else:
                top = bottom = reference.top
        if area.width > 1 and own.left not in area.columns:
            return Term("#VALUE!")
        column = Edge(own.left if area.width > 1 else area.left)
        cell = self._cells(Reference(reference.sheet, top, column, bottom, column), want)
        return Term(f"IF({tests[0]},{cell.text},#VALUE!)") if tests else cell

    def _picked(self, cell: Reference) -> Term | None:
        """Take a value straight from a large block's result, so that the engine needs no cell for it."""
        blocks = self._layout.large_blocks[cell.sheet]
        block = self._layout.block_around(self._swept(cell)) if blocks and self._is_plain else None
        if block is None:
            return None
        self._result.sliced.add(cell)
        holder, corner, own = self._layout.holder(block), block.area, self._formula.area
        down = cell.top.number - corner.top
        row = str(down) if cell.top.fixed or own.height == 1 else f"ROW()+{down}-{own.top}"
        return Term(f"BC_PICK({holder.written},{holder.top},{row},{cell.left.number - corner.left})")

    def _met(self, term: Term, within: Reference | None = None) -> Term:
        """Cut a calculated range down to the formula's row or column. It may be a slice of `within`."""
        own = self._formula.area
        top = row_number(within.top, own) if within else f"ROW({term.text})"
        left = within.area.left if within else f"COLUMN({term.text})"
        return Term(f"BC_MEET({term.text},ROW()-{top},{own.left}-{left})")

    def _span(self, left: Node, right: Node, want: Want) -> Term:
        """Translate the range between two references, as in A1:INDEX(A1:A9,n)."""
        known = len(self._result.reads)
        first, last = (
            self._term(side, Want.ARRAY if want is Want.ARRAY else Want.RANGE) for side in (left, right)
        )
        start, end = first.reference, last.reference
        if start and end and start.is_cell and end.is_cell and start.sheet == end.sheet:
            del self._result.reads[known:]
            return self._cells(start._replace(bottom=end.top, right=end.left), want)
        ends = self._result.reads[known:]
        between = around(ends, self._formula)
        self._result.reads += between
        # The engine waits only for the cells that the two ends mention, unless one end is an OFFSET.
        is_mentioned = any(
            self._stays(read) and read.area == whole.area for read in ends for whole in between
        )
        far = range_text(last) if is_mentioned else f"OFFSET({range_text(last)},0,0)"
        term = Term(f"({range_text(first)}:{far})", many=True, is_span=True)
        if first.stored and last.stored and first.stored[1] == last.stored[1]:
            ticket = self._of_whole(":", [first.stored[0], last.stored[0]])
            term = term._replace(stored=(ticket, first.stored[1]))
        return self._met(term) if want is Want.VALUE else term

    def _indexed(self, term: Term, arguments: list[Term], want: Want) -> Term:
        """Allow for INDEX giving a whole row or column, as it does for an index of 0."""
        source, *indexes = arguments
        area = source.reference.area if source.reference else None
        is_line = area is not None and 1 in (area.height, area.width)
        is_cell = (len(indexes) > 1 or is_line) and all(index.literal for index in indexes)
        is_plain_use = (
            want is Want.VALUE and source.many and 1 <= len(indexes) <= 2 and (is_line or len(indexes) == 2)
        )
        if is_plain_use and source.reference and (part := self._part_of_block(source.reference)):
            term = Term(f"BC_INDEX({part},{','.join(index.text or '0' for index in indexes)})")
        elif (is_line or len(indexes) == 2) and len(indexes) <= 2 and (stored := self._stored(source)):
            ticket = self._of_whole("INDEX", [stored[0]], [index.text or "0" for index in indexes])
            if is_plain_use and source.reference:
                term = Term(f"{REDEEMED}{ticket})")
            else:
                term = term._replace(stored=(ticket, stored[1]))
        if is_cell or not source.many:
            return term
        if want is Want.VALUE and source.reference:
            return self._met(term, source.reference)
        return term._replace(many=True)

    def _used_part(self, term: Term) -> Term:
        """Drop the empty rows and columns at the far ends of a range, as the functions do anyway."""
        reference = term.reference
        if reference is None or not term.many:
            return term
        used, swept = self._layout.extents[reference.sheet], self._swept(reference)
        if (
            reference.bottom.fixed
            and reference.top.fixed
            and swept.top <= used.bottom < reference.bottom.number
        ):
            reference = reference._replace(bottom=Edge(used.bottom))
        if swept.left <= used.right < reference.right.number:
            reference = reference._replace(right=Edge(used.right))
        return Term(reference.written, True, reference)

    def _used_rows(self, terms: list[Term]) -> tuple[list[Term], str]:
        """Cut ranges of one height after a row that is empty in all, and count the cells that each loses."""
        references = [term.reference for term in terms if term.reference]
        areas = [reference.area for reference in references]
        is_alike = len(references) == len(terms) and len({area.height for area in areas}) == 1
        if not is_alike or not all(map(self._stays, references)):
            return terms, "0"
        height = max(max(self._layout.extents[area.sheet].bottom - area.top + 2, 2) for area in areas)
        if height >= areas[0].height:
            return terms, "0"
        cut = [Reference.to(area._replace(bottom=area.top + height - 1)) for area in areas]
        return [Term(r.written, True, r) for r in cut], str((areas[0].height - height) * areas[0].width)

    def _grown(self, terms: list[Term]) -> tuple[list[Term], str] | None:
        """Give ranges such as $A$1:A9 the height that they grow to, so that one copy serves every row.

        The cells that each gains are counted as a negative loss. Only constants can be read ahead like
        this, because formulas there might read this one.
        """
        own, references = self._formula.area, [term.reference for term in terms if term.reference]
        if not self._is_plain or own.height == 1 or len(references) < len(terms):
            return None
        areas = [self._swept(reference) for reference in references]
        is_growing = all(
            r.top.fixed and not r.bottom.fixed and r.top.number <= r.bottom.number for r in references
        )
        if not is_growing or len({(area.height, area.width) for area in areas}) > 1:
            return None
        if not all(self._layout.is_constant(area) and self._layout.keeper(area) for area in areas):
            return None
        whole = [Term(area.written, True, Reference.to(area)) for area in areas]
        return whole, f"(ROW()-{own.bottom})*{areas[0].width}"

    def _fixed_rows(self, node: Node) -> Reference | None:
        """Return what a reference or name stands for, if it is one cell or its rows stay put."""
        if variable_name(node["reference"]) in self._variables:
            return None
        known = len(self._result.reads)
        reference = self._term(node, Want.ARRAY).reference
        del self._result.reads[known:]
        return reference if reference and (reference.is_cell or self._stays(reference)) else None

    def _position(self, name: str, nodes: list[Node], want: Want) -> Term:
        """Translate ROW, COLUMN, ROWS and COLUMNS, which do not depend on what the cells hold."""
        own, known = self._formula.area, len(self._result.reads)
        if nodes:
            term = self._term(nodes[0], Want.ARRAY)
        else:
            first = Edge(own.top, fixed=not self._is_plain)
            last = first if self._is_plain else Edge(own.bottom)
            whole = Reference(own.sheet, first, Edge(own.left), last, Edge(own.right))
            is_spilling = self._formula.entry is EntryMode.SPILLING
            term = Term(
                "", reference=whole._replace(bottom=first, right=whole.left) if is_spilling else whole
            )
        reference, by_row = term.reference, name.startswith("ROW")
        if reference is None:
            start, count = (
                f"{name.rstrip('S')}({range_text(term) if name[-1] != 'S' else ''})",
                f"{name.rstrip('S')}S({term.text})",
            )
        elif by_row and self._is_plain and not (reference.top.fixed and reference.bottom.fixed):
            top, bottom = row_number(reference.top, own), row_number(reference.bottom, own)
            start, count = (
                (top, "1") if top == bottom else (f"MIN({top},{bottom})", f"(ABS({bottom}-{top})+1)")
            )
        else:
            area = reference.area
            start, count = map(str, (area.top, area.height) if by_row else (area.left, area.width))
        if reference is not None:
            del self._result.reads[known:]
        is_one = name.endswith("S") or count == "1" or want is not Want.ARRAY
        stored = self._stored(term) if nodes else None
        if stored and (not is_one or (name.endswith("S") and reference is None)):
            return Term(f"{REDEEMED}{self._of_whole(name, [stored[0]])})", not is_one, is_never_text=True)
        if is_one:
            return Term(count if name.endswith("S") else start, is_never_text=True)
        shape = f"{count},1" if by_row else f"1,{count}"
        return Term(f"SEQUENCE({shape},{start})", many=True, is_never_text=True)

    def _spill(self, node: Node, want: Want) -> Term:
        anchor = self._term(node, Want.RANGE).reference
        if anchor is None or self._swept(anchor).size > 1:
            raise UnsupportedError("its # does not follow one fixed cell")
        for formula in self._book.sheets[anchor.sheet].formulas:
            if formula.area.first == anchor.area.first and formula.entry is not EntryMode.PLAIN:
                return self._cells(Reference.to(formula.area), want)
        return Term("#REF!")

    def _single(self, node: Node) -> Term:
        if (
            not self._is_plain
            and self._formula.area.size > 1
            and self._formula.entry is EntryMode.FIXED_ARRAY
        ):
            raise UnsupportedError("it uses @ inside an array formula")
        term = self._term(node, Want.VALUE)
        # An array formula is calculated away from its own row.
        text = term.text if self._is_plain else term.text.replace("ROW()", str(self._formula.area.top))
        return Term(f"INDEX({text},1,1)" if term.many else text)

    def _indirect(self, nodes: list[Node], want: Want) -> Term:
        if len(nodes) > 1 or not isinstance(nodes[0].get("value"), str):
            raise UnsupportedError("it uses INDIRECT on a calculated address")
        return self._reference(pinned(nodes[0]["value"]), want)

    def _swept(self, reference: Reference) -> Area:
        return reference.swept(self._formula.area.height - 1 if self._is_plain else 0)

    def _stays(self, reference: Reference) -> bool:
        """Whether it is the same cells for every row of the formula."""
        is_copied = self._is_plain and self._formula.area.height > 1
        return not is_copied or (reference.top.fixed and reference.bottom.fixed)

    def _values(self, term: Term) -> Term:
        """Take a range for its values alone, which a large array formula can give without its cells."""
        reference = term.reference
        if reference is None or not term.many:
            return term
        if reference.area.size > MOST_ARRAY_CELLS:
            raise UnsupportedError(f"it calculates with more than {MOST_ARRAY_CELLS:,} cells at once")
        if part := self._part_of_block(reference):
            return Term(f"BC_SLICE({part})", many=True)
        # A range that starts one row above a block is how an array formula reads each row's previous one.
        area = reference.area
        head, rest = map(Reference.to, (area._replace(bottom=area.top), area._replace(top=area.top + 1)))
        if area.height > 1 and self._stays(reference) and (part := self._part_of_block(rest)):
            self._result.sliced.add(reference)
            self._result.reads.append(head)
            return Term(f"BC_STACK({head.written},BC_SLICE({part}))", many=True)
        return term

    def _in_pieces(self, term: Term) -> Term:
        """Write a total's range as several arguments: its parts in large array blocks, and the rest."""
        reference = term.reference
        is_copied = self._is_plain and self._formula.area.height > 1
        if reference is None or not term.many or is_copied:
            return term
        blocks = self._layout.large_blocks[reference.sheet]
        # A slice of one cell would count as a typed value, which SUM does not skip if it is text.
        parts = [part for block in blocks if (part := block.area.overlap(reference.area)) and part.size > 1]
        if not 0 < len(parts) <= _MOST_PIECES:
            return term
        rest = [reference.area]
        for part in parts:
            rest = [piece for area in rest for piece in area.without(part)]
        self._result.sliced.add(reference)
        self._result.reads += map(Reference.to, rest)
        slices = (f"BC_SLICE({self._part_of_block(Reference.to(part))})" for part in parts)
        return Term(",".join([*slices, *(area.written for area in rest)]), many=True)

    def _part_of_block(self, reference: Reference) -> str | None:
        """Return the arguments that say where a range lies in a large array block, if it does."""
        area = reference.area
        block = self._layout.block_around(area) if self._stays(reference) else None
        if block is None:
            return None
        self._result.sliced.add(reference)
        holder, corner = self._layout.holder(block), block.area
        place = (holder.top, area.top - corner.top, area.left - corner.left, area.height, area.width)
        return ",".join([holder.written, *map(str, place)])
