"""Array arithmetic on whole columns, as in MIN(IF(A:A=7,B:B)), done on the used rows and two empty ones.

The empty rows stand for all the others. Where they would change the result by their number, as in
SUMPRODUCT(--(A:A="")), the whole columns are calculated after all.
"""

from collections.abc import Callable

from bugcurve_workbooks.headless.signatures import (
    BUILT_INS,
    GIVE_ARRAYS,
    SINGLE_VALUES,
    parameters,
)
from bugcurve_workbooks.headless.translation.syntax import Node, children, function_name
from bugcurve_workbooks.xlsx.addresses import Reference

EMPTY_ROWS = 2

# For each function: the argument that decides (or all of them), and what its empty rows may give.
_TAILS = {
    "any": "AND MAX MIN OR",
    "no number": "AVERAGE COUNT LARGE MEDIAN SMALL STDEV STDEV.P STDEV.S PERCENTILE QUARTILE",
    "zero": "SUM SUMPRODUCT",
}
TAILS: dict[str, tuple[int | None, str]] = {
    **{name: (None, tail) for tail, names in _TAILS.items() for name in names.split()},
    "FILTER": (1, "zero"),
    "LOOKUP": (1, "error"),
    "MATCH": (1, "any"),
    "TEXTJOIN": (2, "empty"),
}


def tall_ranges(nodes: list[Node], find: Callable[[Node], Reference | None]) -> list[Reference]:
    """Return the ranges in some arguments, if each row of their results depends on that row alone."""
    found: list[Reference] = []

    def is_by_row(node: Node, may_count_rows: bool) -> bool:
        kind, operator = node["node_type"], node.get("operator")
        if kind == "Reference":
            reference = find(node)
            found.extend([reference] if reference and not reference.is_cell else [])
            return reference is not None
        if kind in ("UnaryOp", "BinaryOp"):
            # Two empty rows that agree speak for the rest only while a row's number is never compared.
            is_linear = may_count_rows and operator in ("+", "-", "*", "/")
            return operator not in (":", " ", ",", "#", "@") and all(
                is_by_row(n, is_linear) for n in children(node)
            )
        if kind != "Function":
            return kind in ("Literal", "Omitted")
        name, arguments = function_name(node["name"]), node["args"]
        if name == "ROW":
            return may_count_rows and all(
                n["node_type"] == "Reference" and is_by_row(n, False) for n in arguments
            )
        letters = parameters(name, len(arguments)) if name in BUILT_INS - GIVE_ARRAYS else None
        return letters is not None and all(
            letter in f"{SINGLE_VALUES}b" and is_by_row(argument, may_count_rows and letter == "b")
            for letter, argument in zip(letters, arguments, strict=True)
        )

    return found if all(is_by_row(node, True) for node in nodes) else []
