"""The pieces that a translated formula is made of."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from bugcurve.worksheet.cells import ERROR_CODES
from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.headless.translation.syntax import Node
from bugcurve_workbooks.xlsx.addresses import Area, Edge, Reference
from bugcurve_workbooks.xlsx.formulas import Formula

_GIVE_PLACES = ("BC_INDEX(", "BC_PICK(", "CHOOSE(", "IF(", "IFS(", "INDEX(", "OFFSET(")


class Want(IntEnum):
    """What the surrounding formula takes: one cell of a range, the range, or array arithmetic on it."""

    VALUE = 1
    RANGE = 2
    ARRAY = 3


class Term(NamedTuple):
    """A piece of a translated formula. `many` is whether it may be more than one value.

    `is_text` and `is_never_text` spare a conversion where the type is known.
    """

    text: str
    many: bool = False
    reference: Reference | None = None
    literal: float | str | None = None
    is_text: bool = False
    is_never_text: bool = False
    # A range such as A1:INDEX(A1:A9,n), which the engine's own operators take for #REF!.
    is_span: bool = False
    # For a calculated part of a stored range: the formula for its ticket, and the range that it lies in.
    stored: tuple[str, Area] | None = None

    @property
    def is_place(self) -> bool:
        """Whether it may stand for cells, and not only for a value."""
        return self.reference is not None or self.text.startswith(_GIVE_PLACES)


class Site(NamedTuple):
    """A place where a formula calls back into Python. `letters` are as in `signatures`.

    `kept` has the place of each argument that stands for a kept range, and that range's number. `tickets`
    has the place of each that is a ticket, and `area` is the stored range that the site stands for.
    """

    formula: Formula
    function: str
    letters: str = ""
    kept: tuple[tuple[int, int], ...] = ()
    tickets: tuple[int, ...] = ()
    area: Area | None = None


@dataclass
class Translation:
    """`reads` are as the formula's first cell has them. `logs` are those that are taken for failure logs.

    `sliced` are those that the engine does not read as cells, because they are cut from an array formula's
    result or from the stored cells.
    """

    text: str = ""
    reads: list[Reference] = field(default_factory=list)
    logs: list[Reference] = field(default_factory=list)
    sliced: set[Reference] = field(default_factory=set)
    calls_add_in: bool = False
    volatile: bool = False


def for_value(want: Want) -> Want:
    return Want.ARRAY if want is Want.ARRAY else Want.VALUE


def for_range(want: Want) -> Want:
    return Want.ARRAY if want is Want.ARRAY else Want.RANGE


def row_number(edge: Edge, own: Area) -> str:
    return str(edge.number) if edge.fixed else f"(ROW()+{edge.number - own.top})"


def variable_name(text: str) -> str:
    return text.casefold().removeprefix("_xlpm.")


def literal_term(node: Node) -> Term:
    value = node["value"]
    if isinstance(value, bool):
        return Term(str(value).upper(), literal=value, is_never_text=True)
    if not isinstance(value, str):
        if value is None or abs(value) == float("inf"):
            raise UnsupportedError("its formula cannot be read")
        return Term(repr(value).upper(), literal=float(value), is_never_text=True)
    if value in ERROR_CODES and not node.get("is_text"):
        return Term(value, is_never_text=True)
    return Term('"' + value.replace('"', '""') + '"', literal=value)


def compares_exactly(term: Term) -> bool:
    return term.literal in ("", 0) and term.literal is not False


def range_text(term: Term) -> str:
    """A callback gives values, and so loses the place that they came from."""
    if term.text.startswith("BC_"):
        raise UnsupportedError("it needs the address of a range that is chosen in an array formula")
    return term.text


def text_term(term: Term) -> Term:
    """The engine writes a number with 17 digits and no exponent, where a spreadsheet has 15."""
    if term.is_text or isinstance(term.literal, str):
        return term
    if not term.text:
        return Term('""', literal="")
    return Term(f"BC_TEXT({term.text})", term.many)
