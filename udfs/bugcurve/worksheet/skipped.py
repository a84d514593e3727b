"""Some hosts pass a skipped middle argument as 0."""

from typing import TypeVar

from bugcurve.errors import InputError
from bugcurve.worksheet.cells import Grid
from bugcurve.worksheet.kinds import Kind

T = TypeVar("T")

SKIPPED: Grid = [[0.0]]


def unless_zero(kind: Kind[T]) -> Kind[T | None]:
    """For an optional argument that cannot mean 0: a 0 is taken for a skipped argument."""
    return Kind(
        kind.description,
        lambda grid, name: None if grid == SKIPPED else kind.read(grid, name),
        kind.holds_dates,
    )


def skippable(kind: Kind[T]) -> Kind[T]:
    """For an optional argument whose kind refuses 0: the refusal also says how to skip it."""

    def read(grid: Grid, name: str) -> T:
        try:
            return kind.read(grid, name)
        except InputError as error:
            if grid == SKIPPED:
                raise InputError(f'{error} To skip an argument, write "".') from None
            raise

    return Kind(kind.description, read)
