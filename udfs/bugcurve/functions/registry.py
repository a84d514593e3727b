"""The one declaration of each worksheet function, from which every host's wrappers and help are made."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, get_type_hints

import numpy as np

from bugcurve.errors import BugcurveError, InputError, NoSolutionError
from bugcurve.functions.examples import Example, ExampleCall
from bugcurve.words import word_key
from bugcurve.worksheet.cells import DAYS_TO_1904, NOT_AVAILABLE, Result, from_1904, to_grid, to_result
from bugcurve.worksheet.kinds import Kind


class Topic(Enum):
    LOGS = "Logs"
    MODELS = "Models"
    DECISIONS = "Decisions"
    EVALUATION = "Evaluation"
    FORECAST = "Forecast"
    BACKLOG = "Backlog"
    PLANNING = "Planning"
    PROFILES = "Profiles"
    FIELD = "Field and acceptance"
    WORKBOOKS = "Behind the templates"
    HELP = "Help"


class Shape(Enum):
    VALUE = "one value"
    PER_TIME = "one value, or one for each time given"
    VALUE_OR_TABLE = "one value, or a table with a header row"
    COLUMN = "one column"
    TABLE = "a table with a header row"
    BLOCK = "a block of labels and values"


@dataclass(frozen=True)
class Argument:
    """`default` is what the function gets when the argument is omitted. A `repeats` one takes the rest."""

    name: str
    kind: Kind[Any]
    help: str
    required: bool
    default: object
    repeats: bool

    def read(self, value: object) -> object:
        try:
            grid = to_grid(value)
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None
        if grid:
            return self.kind.read(grid, self.name)
        if self.required:
            raise InputError(f"{self.name} is empty. Give {self.kind.description}.")
        return self.default


@dataclass(frozen=True)
class Outcome:
    """What a spreadsheet shows for a call, and the refusal behind it, if there was one."""

    cells: Result
    error: BugcurveError | None = None


@dataclass(frozen=True)
class WorksheetFunction:
    """Call it with cell values. A refusal raises BugcurveError; hosts use `in_cell` instead."""

    name: str
    topic: Topic
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    shape: Shape
    example: Example
    body: Callable[..., object]

    def __call__(self, *values: object, **named: object) -> Any:
        return self._result(values, named)

    def _result(self, values: Sequence[object], named: dict[str, object], day_zero: int = 0) -> Result:
        read = [argument.read(value) for argument, value in self._paired(values, named)]
        # Overflow on the way is harmless: nothing that is not finite reaches a cell.
        with np.errstate(all="ignore"):
            answer = self.body(*read)
            result = to_result(answer, day_zero)
        if result == NOT_AVAILABLE:
            raise NoSolutionError(
                f"{self.name} has no finite value for these inputs. Check their sizes and units."
            )
        return result

    def in_cell(self, values: Sequence[object], *, dates_from_1904: bool = False) -> Outcome:
        """Call the function for a spreadsheet. Never raises; a table's reason goes beside its error."""
        try:
            if dates_from_1904:
                return Outcome(self._result(self._from_1904(values), {}, DAYS_TO_1904))
            return Outcome(self(*values))
        except BugcurveError as refusal:
            error = refusal
        except Exception as fault:
            error = BugcurveError(
                f"{self.name} met a fault in Bugcurve itself ({type(fault).__name__}). "
                "Please report it, with these inputs."
            )
        return Outcome([[error.code, str(error)]] if self._gives_table(values) else error.code, error)

    @property
    def signature(self) -> str:
        def written(argument: Argument) -> str:
            if argument.repeats:
                return f"{argument.name}…"
            return argument.name if argument.required else f"[{argument.name}]"

        return f"{self.name}({', '.join(map(written, self.arguments))})"

    @property
    def example_call(self) -> ExampleCall:
        return ExampleCall(self.name, *self.example.arguments)

    def _from_1904(self, values: Sequence[object]) -> list[object]:
        if self.name == "BUGCURVE_WHY" and values and (named := to_grid(values[0])):
            wanted = word_key(str(named[0][0]))
            other = next((f for f in DECLARED.values() if word_key(f.name) == wanted), self)
            return list(values) if other is self else [values[0], *other._from_1904(values[1:])]
        dates = {index for index, argument in enumerate(self.arguments) if argument.kind.holds_dates}
        return [from_1904(value) if index in dates else value for index, value in enumerate(values)]

    def _gives_table(self, values: Sequence[object]) -> bool:
        if self.shape is Shape.VALUE_OR_TABLE:
            # The last argument picks one value out of the table.
            return not any(map(to_grid, values[len(self.arguments) - 1 :]))
        return self.shape not in (Shape.VALUE, Shape.PER_TIME)

    def _paired(self, values: Sequence[object], named: dict[str, object]) -> list[tuple[Argument, object]]:
        fixed = [argument for argument in self.arguments if not argument.repeats]
        rest = values[len(fixed) :]
        if len(fixed) == len(self.arguments):
            if any(map(to_grid, rest)):
                raise InputError(f"{self.name} was given {len(values)} arguments. Write {self.signature}.")
            rest = ()
        given = dict(zip((argument.name for argument in fixed), values, strict=False))
        for name, value in named.items():
            if name in given or name not in (argument.name for argument in fixed):
                raise InputError(f"{name}: unknown argument, or given twice. Write {self.signature}.")
            given[name] = value
        pairs = [(argument, given.get(argument.name)) for argument in fixed]
        return pairs + [(self.arguments[-1], value) for value in rest]


DECLARED: dict[str, WorksheetFunction] = {}


def declare(
    topic: Topic, shape: Shape, example: Example
) -> Callable[[Callable[..., object]], WorksheetFunction]:
    """Declare a worksheet function.

    Each parameter is `Annotated[type, kind, help]`, and one with a default is optional. The
    docstring's first paragraph is the summary. The body returns a scalar, rows, or a mapping for a
    block; None in a result stands for #N/A.
    """

    def register(body: Callable[..., object]) -> WorksheetFunction:
        hints = get_type_hints(body, include_extras=True)
        arguments = []
        for name, parameter in inspect.signature(body).parameters.items():
            kind, help_text = hints[name].__metadata__
            repeats = parameter.kind is parameter.VAR_POSITIONAL
            optional = parameter.default is not parameter.empty
            default = parameter.default if optional else None
            arguments.append(Argument(name, kind, help_text, not (optional or repeats), default, repeats))
        summary, _, details = (inspect.getdoc(body) or "").partition("\n\n")
        function = WorksheetFunction(
            body.__name__, topic, " ".join(summary.split()), details, tuple(arguments), shape, example, body
        )
        DECLARED[function.name] = function
        return function

    return register
