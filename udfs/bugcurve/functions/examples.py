"""Worked examples. Each function has one, which the manual prints and every host's tests run."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from bugcurve.worksheet.cells import Result, Scalar


@dataclass(frozen=True)
class Sample:
    """A named range of cells that an example reads."""

    name: str
    rows: Sequence[Sequence[Scalar]]


@dataclass(frozen=True, init=False)
class ExampleCall:
    """A call to a worksheet function. None is an omitted argument."""

    name: str
    arguments: tuple["Scalar | Sample | ExampleCall | None", ...]

    def __init__(self, name: str, *arguments: "Scalar | Sample | ExampleCall | None") -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "arguments", arguments)

    def samples(self) -> Iterator[Sample]:
        for argument in self.arguments:
            if isinstance(argument, Sample):
                yield argument
            elif isinstance(argument, ExampleCall):
                yield from argument.samples()

    def formula(self, reference: Callable[[Sample], str] = lambda sample: sample.name) -> str:
        """Write the call as a formula, without the leading "=". `reference` says where a sample is."""

        def written(argument: Scalar | Sample | ExampleCall | None) -> str:
            if isinstance(argument, Sample):
                return reference(argument)
            if isinstance(argument, ExampleCall):
                return argument.formula(reference)
            # Some hosts pass a skipped argument as 0, but all pass "" as it is.
            if argument is None or isinstance(argument, str):
                return '"' + (argument or "").replace('"', '""') + '"'
            return repr(argument).upper()

        return f"{self.name}({', '.join(map(written, self.arguments))})"

    def evaluate(self, invoke: Callable[[str, list[object]], Result]) -> Result:
        """Run the call, inner calls first. `invoke` takes a function's name and its arguments."""

        def value(argument: Scalar | Sample | ExampleCall | None) -> object:
            if isinstance(argument, Sample):
                return [list(row) for row in argument.rows]
            return argument.evaluate(invoke) if isinstance(argument, ExampleCall) else argument

        return invoke(self.name, [value(argument) for argument in self.arguments])


@dataclass(frozen=True)
class Example:
    """Arguments, and the value they must give. For a table, `at` is that value's row and column, from 1."""

    arguments: tuple[Scalar | Sample | ExampleCall | None, ...]
    gives: Scalar
    at: tuple[int, int] | None = None
    tolerance: float = 1e-4

    def picked(self, result: Result) -> Scalar:
        row, column = self.at or (1, 1)
        return result[row - 1][column - 1] if isinstance(result, list) else result

    def matches(self, result: Result) -> bool:
        found = self.picked(result)
        if isinstance(found, str) or isinstance(self.gives, str):
            return found == self.gives
        return math.isclose(found, self.gives, rel_tol=self.tolerance)


# Failures per CPU hour, from Y. K. Malaiya's lectures on reliability growth.
TWELVE_HOUR_COUNTS = (27, 16, 11, 10, 11, 7, 2, 5, 3, 1, 4, 7)
TWELVE_HOURS = Sample("twelve_hours", [("period end", "failures"), *enumerate(TWELVE_HOUR_COUNTS, 1)])
TWELVE_HOUR_FIT = ExampleCall("SRGM_FIT", TWELVE_HOURS)
