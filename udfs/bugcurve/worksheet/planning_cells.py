"""The kinds of argument that the planning functions take."""

from bugcurve.errors import InputError
from bugcurve.planning.factors import FactorRow, FactorTable, factor_key, level_key
from bugcurve.planning.keene import KeeneLevel
from bugcurve.words import choose, quoted
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import (
    ABOVE_ZERO,
    INSIDE_ZERO_TO_ONE,
    TEXT,
    Bounds,
    Kind,
    single_cell,
    to_text,
)
from bugcurve.worksheet.table_cells import read_table

_WHOLE_MONTHS = Bounds("a whole number of months, 1 to 1,200", lambda value: value in range(1, 1201))
_YES_OR_NO = {"yes": True, "no": False, "true": True, "false": False, "first": True, "later": False}


def _read_level(grid: Grid, name: str) -> str:
    if grid == [[0]]:
        raise InputError(f"{name}: 0 is not a level. Enter the name or number of one.")
    return TEXT.read(grid, name)


def _read_factors(grid: Grid, name: str) -> FactorTable:
    rows: dict[tuple[str, str], FactorRow] = {}
    factor = None
    for place, cells in read_table(grid, name, [3], "three columns: factor, level and multiplier").rows:
        # People write a factor once, beside the first of its levels.
        factor = to_text(factor if cells[0] is None else cells[0], place)
        level = to_text(cells[1], place)
        key = factor_key(factor), level_key(level)
        if key in rows:
            raise InputError(f"{place}: {quoted(factor)} has the level {quoted(level)} twice. Keep one row.")
        rows[key] = FactorRow(factor, level, ABOVE_ZERO.read(cells[2], place))
    return FactorTable(tuple(rows.values()))


def _read_keene_table(grid: Grid, name: str) -> dict[str, KeeneLevel]:
    levels: dict[str, KeeneLevel] = {}
    table = read_table(grid, name, [3, 5], "three columns: level, faults per KSLOC and plateau")
    for place, (label, density, plateau, *months) in table.rows:
        level = to_text(label, place)
        if level_key(level) in map(level_key, levels):
            raise InputError(f"{place}: the level {quoted(level)} appears twice. Keep one row.")
        levels[level] = KeeneLevel(
            ABOVE_ZERO.read(density, f"{place}, faults per KSLOC"),
            INSIDE_ZERO_TO_ONE.read(plateau, f"{place}, plateau"),
            *(int(_WHOLE_MONTHS.read(cell, f"{place}, months")) for cell in months),
        )
    return levels


def _read_yes_or_no(grid: Grid, name: str) -> bool | None:
    """None stands for the number 0, which is FALSE in some hosts and a skipped argument in others."""
    cell = single_cell(grid, name)
    if isinstance(cell, float) and cell in (0, 1):
        return True if cell else None
    return choose(to_text(cell, name), _YES_OR_NO, name)


LEVEL = Kind("a level's name or number", _read_level)
FACTORS = Kind("three columns: factor, level and multiplier", _read_factors)
KEENE_TABLE = Kind(
    "three columns: level, faults per KSLOC and plateau; two more may give the months to the plateau "
    "for a first and a later release",
    _read_keene_table,
)
YES_OR_NO = Kind("`yes` or `no`, TRUE or FALSE", _read_yes_or_no)
