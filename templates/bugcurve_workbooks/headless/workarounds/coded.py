"""Arrays that hold each different value once, so that a function of their cells is worked out once for each.

A column of an export has the same few values many times, and an input table is mostly empty.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from bugcurve_workbooks.headless.engine_values import cut


@dataclass(frozen=True, eq=False)
class CodedArray:
    """An array whose `codes` give, by row and column, the place of each cell's value in `values`."""

    values: list[Any]
    codes: np.ndarray

    @classmethod
    def of(cls, values: list[Any], codes: np.ndarray) -> "CodedArray":
        """Make an array from values that may repeat."""
        kinds, keys = set(map(type, values)), values
        # TRUE equals 1, and an error is a dictionary.
        if dict in kinds or (bool in kinds and len(kinds) > 1):
            keys = [(v["kind"],) if type(v) is dict else (v,) if type(v) is bool else v for v in values]
        distinct = dict(zip(keys, values, strict=True))
        if len(distinct) == len(values):
            return cls(values, codes)
        places = dict(zip(distinct, range(len(distinct)), strict=True))
        recoded = np.fromiter(map(places.__getitem__, keys), np.int32, len(keys))
        return cls(list(distinct.values()), recoded[codes])

    @classmethod
    def of_rows(cls, rows: list[list[Any]]) -> "CodedArray":
        cells = list(chain.from_iterable(rows))
        return cls.of(cells, np.arange(len(cells), dtype=np.int32).reshape(len(rows), -1))

    def picked(self, codes: np.ndarray) -> list[Any]:
        values: list[Any] = np.fromiter(self.values, object, len(self.values))[codes].tolist()
        return values

    def rows(self) -> list[list[Any]]:
        return self.picked(self.codes)

    def stretched(self, height: int, width: int) -> "CodedArray":
        """Return the array at a larger size: one row or column repeats, and past the end is #N/A."""
        rows, columns = self.codes.shape
        if rows in (1, height) and columns in (1, width):
            return CodedArray(self.values, np.broadcast_to(self.codes, (height, width)))
        return self.of_rows(cut(self.rows(), 0, 0, height, width))


def combined(arrays: Sequence[CodedArray], calculate: Callable[[list[list[Any]]], list[Any]]) -> CodedArray:
    """Calculate once for each combination of values that occurs in arrays of one size.

    `calculate` is given each array's value in every combination, and returns a result for each combination.
    """
    first, *others = arrays
    if not others:
        return CodedArray.of(calculate([first.values]), first.codes)
    codes = first.codes.ravel()
    for other in others:
        pairs = codes.astype(np.int64) * len(other.values) + other.codes.ravel()
        _, examples, codes = np.unique(pairs, return_index=True, return_inverse=True)
    results = calculate([array.picked(array.codes.ravel()[examples]) for array in arrays])
    return CodedArray.of(results, codes.astype(np.int32).reshape(first.codes.shape))
