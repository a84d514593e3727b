"""Fingerprints must be the same whether an emoji is one character, as in Calc, or two, as in Excel."""

import operator

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from bugcurve_workbooks.designs import TEMPLATES, render
from bugcurve_workbooks.designs.kit.inputs import ALPHABET, text_fingerprints
from bugcurve_workbooks.designs.tracker import workings
from bugcurve_workbooks.headless import recalculate
from bugcurve_workbooks.headless.translation.syntax import parsed
from bugcurve_workbooks.xlsx.book import read_book
from tests.templates.headless.books import written

OF_TABLES = [formula[2:-1] for formula in text_fingerprints("texts", "alphabet").values()]
OF_EXPORTS = [each("texts", "ROW", "alphabet") for each in (workings._ends, workings._starts)]
ERROR = object()
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "^": operator.pow, ">": operator.gt}
TEXTS = st.lists(st.text("ab1 -|é😀𝒳", max_size=8), min_size=2, max_size=4)


def in_halves(text):
    units = text.encode("utf-16-le", "surrogatepass")
    return "".join(chr(int.from_bytes(units[at : at + 2], "little")) for at in range(0, len(units), 2))


def substitute(text, old, new, occurrence=None):
    pieces = text.split(old)
    if occurrence is None:
        return new.join(pieces)
    at = int(occurrence)
    return old.join(pieces[:at]) + new + old.join(pieces[at:]) if at < len(pieces) else text


def evaluated(formula, texts, counted=str, ends_counted=str):
    """Work a formula out from the functions' definitions. `ends_counted` is for RIGHT, which may differ."""
    functions = OPERATORS | {
        "&": operator.add,
        "FIND": lambda part, text: counted(text).find(counted(part)) + 1 or ERROR,
        "IF": lambda test, yes, no: yes if test else no,
        "INT": int,
        "ISNUMBER": lambda cell: False,
        "ISTEXT": lambda cell: True,
        "LEN": lambda text: len(counted(text)),
        "MID": lambda text, start, count: counted(text)[int(start) - 1 :][: int(count)],
        "RIGHT": lambda text: ends_counted(text)[-1:],
        "SUBSTITUTE": substitute,
    }

    def value(node):
        if node["node_type"] == "Literal":
            return node["value"]
        if node["node_type"] == "Reference":
            return np.array([[text] for text in texts], object) if node["reference"] == "texts" else ALPHABET
        name = node.get("name") or node["operator"]
        if name in ("ROW", "COLUMN"):
            return np.arange(1, len(texts) + 1)[:, None] if name == "ROW" else np.arange(1, len(ALPHABET) + 1)
        arguments = [value(each) for each in node.get("args") or (node["left"], node["right"])]

        def one(*cells):
            if name == "IFERROR":
                return cells[cells[0] is ERROR]
            return ERROR if ERROR in cells else functions[name](*cells)

        return np.sum(arguments[0]) if name == "SUM" else np.frompyfunc(one, len(arguments), 1)(*arguments)

    return value(parsed(formula))


def test_the_two_ways_of_counting_differ_here():
    third = "SUM(IFERROR(FIND(MID(texts,3,1),alphabet),0)+100*LEN(texts))"
    assert (evaluated(third, ["😀ab"]), evaluated(third, ["😀ab"], in_halves)) == (302, 401)


@pytest.mark.parametrize("formula", OF_TABLES + OF_EXPORTS)
@given(texts=TEXTS)
@example(texts=["😀ab", "a😀b1", "ab😀", "😀" * 30 + "ab"])
def test_a_fingerprint_is_the_same_however_an_emoji_is_counted(formula, texts):
    ways = [(counted, ends) for counted in (str, in_halves) for ends in (str, in_halves)]
    assert len({evaluated(formula, texts, *way) for way in ways}) == 1


@pytest.mark.slow
def test_the_engine_gives_the_fingerprints_that_excel_is_documented_to():
    texts = ["🔴 Critical", "P-10010", "", "a😀b|c", "Résolu", "Major 😀"] * 20
    formulas = OF_TABLES + OF_EXPORTS
    cells = {f"D!A{row}": text for row, text in enumerate(texts, 1)} | {"B1": ALPHABET}
    cells |= {f"A{row}": f"{{={formula}}}" for row, formula in enumerate(formulas, 2)}
    values = recalculate(written(cells, {"texts": "=D!$A$1:$A$120", "alphabet": "=S!$B$1"})).values
    assert values["S!A2:A5"] == [[evaluated(formula, texts, in_halves)] for formula in formulas]


@pytest.mark.parametrize(
    ("formulas", "before", "after"),
    [
        (OF_TABLES, "P-216", "P-261"),
        (OF_TABLES, "P-10010", "P-10001"),
        (OF_TABLES, "P-1121", "P-1211"),
        (OF_TABLES, "😀 yes", "😀 Yes"),
        (OF_TABLES, "x" * 50 + "a", "x" * 50 + "b"),
        (OF_EXPORTS, "Major", "Minor"),
        (OF_EXPORTS, "Closed", "Reopened"),
        (OF_EXPORTS, "1 - Critical", "4 - Trivial"),
        (OF_EXPORTS, "🟢 Done", "🟢 Open"),
    ],
)
def test_an_edit_changes_a_fingerprint(formulas, before, after):
    assert any(evaluated(each, ["ID", before]) != evaluated(each, ["ID", after]) for each in formulas)


@pytest.mark.slow
@pytest.mark.parametrize("template", TEMPLATES)
def test_no_formula_on_workings_is_too_long_to_read(template):
    formulas = read_book(render(template, empty=True), template).sheets["Workings"].formulas
    assert max(len(formula.text) for formula in formulas) < 500
