"""A formula's syntax tree, as the engine's parser gives it."""

import re
from functools import lru_cache
from typing import Any

import formualizer

from bugcurve.functions import FUNCTIONS
from bugcurve_workbooks.headless.engine_values import UnsupportedError
from bugcurve_workbooks.xlsx.formulas import LONGEST_FORMULA

Node = dict[str, Any]

_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS|UDF|L)\.)+")
# XlsxWriter leaves out the column's brackets in a table's formulas, which the parser needs.
_BARE_COLUMN = re.compile(r"(\[\[#This Row\],)([^\[\]\"]+)\]")


@lru_cache(maxsize=4096)
def parsed(text: str) -> Node:
    """Return the engine's syntax tree of a formula. It is shared, so must not be changed."""
    if len(text) > LONGEST_FORMULA:
        raise UnsupportedError(f"it is longer than {LONGEST_FORMULA:,} characters")
    try:
        tree = formualizer.parse("=" + _BARE_COLUMN.sub(r"\1[\2]]", text))
    except (formualizer.ParserError, formualizer.TokenizerError):
        raise UnsupportedError("its formula cannot be read") from None
    root: Node = tree.to_dict()
    if '"#' in text:
        _mark_text(root, tree)
    return root


def _mark_text(node: Node, tree: formualizer.ASTNode) -> None:
    """Tell the text "#N/A" from the error, which the tree's dictionary writes alike."""
    if node["node_type"] == "Literal":
        token = tree.get_source_token()
        node["is_text"] = token is not None and token.value.startswith('"')
    for child, branch in zip(children(node), tree.children(), strict=True):
        _mark_text(child, branch)


def children(node: Node) -> list[Node]:
    if node["node_type"] == "Function":
        return list(node["args"])
    single = [node[key] for key in ("callee", "operand", "left", "right") if key in node]
    return [*single, *node.get("args", ()), *(cell for row in node.get("rows", ()) for cell in row)]


@lru_cache(maxsize=1024)
def function_name(written: str) -> str:
    """Drop the prefixes that files put before a function's name, and the add-in's path before ours."""
    path, _, name = written.upper().rpartition("!")
    name = _PREFIXES.sub("", name)
    return written if path and name not in FUNCTIONS else name
