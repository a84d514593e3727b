"""Operational profiles and Markov chains in cells."""

import math
import re

from bugcurve.errors import InputError
from bugcurve.profiles.markov import long_run_shares
from bugcurve.profiles.tree import Profile, build_profile
from bugcurve.profiles.weights import WeightedLink, Weights
from bugcurve.words import quoted, word_key
from bugcurve.worksheet.cells import Cell, Grid
from bugcurve.worksheet.kinds import FROM_ZERO, Kind, to_text
from bugcurve.worksheet.table_cells import SmallTable, read_table

_PROFILE_COLUMNS = "two columns (operation, weight) or three (parent, operation, weight)"
_CHAIN_COLUMNS = "three columns: from, to and weight"


def _meaning(table: SmallTable) -> Weights:
    heading = (table.heading or "").casefold()
    if re.search(r"prob|share|fraction|per ?cent|%", heading):
        return Weights.PROBABILITIES
    if re.search(r"\b(rates?|counts?|per)\b|/", heading):
        return Weights.RATES
    return Weights.UNSTATED


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and word_key(cell).rstrip(":") in (
        "total",
        "totals",
        "grandtotal",
        "subtotal",
    )


def _refuse_other_totals(links: list[WeightedLink]) -> None:
    """Read as an operation, a total under another name would halve every probability beside it."""
    for link in links:
        if re.search(r"\btotals?\b|^(sum|all|overall):?$", link.target.strip().casefold()):
            others = [other.weight for other in links if other is not link and other.source == link.source]
            is_parent = any(other.source == link.target for other in links)
            if len(others) > 1 and not is_parent and math.isclose(link.weight, sum(others), rel_tol=1e-3):
                raise InputError(
                    f"{link.place}: {quoted(link.target)} looks like the total of the other rows. "
                    'If it is, call it "Total". If it is an operation, give it another name.'
                )


def _links(table: SmallTable, name: str) -> list[WeightedLink]:
    links = []
    for place, cells in table.rows:
        source, target, weight = [None, *cells][-3:]
        if not is_total(source if target is None else target):
            parent = None if source is None else to_text(source, place)
            links.append(WeightedLink(parent, to_text(target, place), FROM_ZERO.read(weight, place), place))
    if not links:
        raise InputError(f"{name}: there is only a total. Enter a row for each operation.")
    _refuse_other_totals(links)
    return links


def _read_profile(grid: Grid, name: str) -> Profile:
    table = read_table(grid, name, [2, 3], _PROFILE_COLUMNS)
    return build_profile(_links(table, name), _meaning(table))


def _read_chain(grid: Grid, name: str) -> dict[str, float]:
    table = read_table(grid, name, [3], _CHAIN_COLUMNS)
    links = _links(table, name)
    for link in links:
        if link.source is None:
            raise InputError(f"{link.place}: the first cell is empty. Enter the state that this step leaves.")
    return long_run_shares(links, _meaning(table))


PROFILE = Kind(_PROFILE_COLUMNS, _read_profile)
CHAIN = Kind(_CHAIN_COLUMNS, _read_chain)
