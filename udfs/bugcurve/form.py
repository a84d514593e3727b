"""A workbook's inputs, stated once: the function checks them, and the template draws and validates them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any


@dataclass(frozen=True)
class Number:
    """`wanted` says the limits in words. `look` is the style of its cell."""

    wanted: str
    least: float | None = None
    above: float | None = None
    most: float | None = None
    below: float | None = None
    is_whole: bool = False
    look: str = ""

    def accepts(self, value: float) -> bool:
        return (
            (self.least is None or value >= self.least)
            and (self.above is None or value > self.above)
            and (self.most is None or value <= self.most)
            and (self.below is None or value < self.below)
            and (value.is_integer() or not self.is_whole)
        )


@dataclass(frozen=True)
class Choice:
    """A drop-down. With `only` false it suggests, and accepts other text too.

    `place` names cells that hold the choices, or is a formula for them, in place of `words`.
    """

    words: Sequence[str] = ()
    only: bool = True
    look: str = ""
    place: str = ""


@dataclass(frozen=True)
class Text:
    look: str = "as_typed"


Rule = Number | Choice | Text

TEXT = Text()
YES_OR_NO = Choice(("yes", "no"))
# Open, because the user may add levels to the table.
MATURITY = Choice(("1", "2", "3", "4", "5"), only=False)
POSITIVE = Number("a number above 0", above=0)
NON_NEGATIVE = Number("a number, 0 or more", least=0)
COUNT = Number("a whole number, 0 or more", least=0, is_whole=True)
WHOLE = Number("a whole number, 1 or more", least=1, is_whole=True)
FRACTION = Number("a share from 0% to 100%", least=0, most=1, look="typed_percent")
PROBABILITY = Number("a share between 0% and 100%", above=0, below=1, look="typed_percent")
# The serial numbers of 1 January 1950 and 2200.
DATE = Number("a date", least=18264, below=109575, look="date")


@dataclass(frozen=True)
class Field:
    """One input cell. `unit` may quote a result, as in "per {unit}"."""

    name: str
    label: str
    rule: Rule
    unit: str = ""
    help: str = ""
    default: str | float | None = None


@dataclass(frozen=True)
class InputColumn:
    """A column to type in. A `required` one must be filled in every row that is used."""

    key: str
    heading: str
    rule: Rule
    required: bool = False


@dataclass(frozen=True)
class InputTable:
    """Room for `rows` rows under a heading row. A new workbook starts with the `default` ones."""

    name: str
    sheet: str
    rows: int
    entries: Sequence[InputColumn]
    default: Sequence[Sequence[str | float | None]] = ()


FROM_EXAMPLE = Field("in_from_example", "Warn of example values", YES_OR_NO)


@dataclass(frozen=True)
class Form:
    """`pages` has each input sheet's sections. The `loose` fields stand elsewhere, such as in a heading.

    `tables` are in the order of the function's arguments. `example` has the worked example's inputs.
    """

    pages: Mapping[str, Mapping[str, Sequence[Field]]]
    loose: Sequence[Field] = ()
    tables: Sequence[InputTable] = ()
    example: Mapping[str, Any] = field(default_factory=dict)

    @property
    def as_example(self) -> dict[str, Any]:
        """What is typed into an example workbook."""
        return {**self.example, FROM_EXAMPLE.name: "yes"}

    @cached_property
    def fields(self) -> dict[str, Field]:
        sections = [*(fields for page in self.pages.values() for fields in page.values()), self.loose]
        return {each.name: each for fields in (*sections, [FROM_EXAMPLE]) for each in fields}

    @property
    def reasons(self) -> tuple[str, ...]:
        """The results that say, beside each input, what is wrong with it."""
        return tuple(f"why_{name}" for name, field in self.fields.items() if field.rule != TEXT)

    def page_of(self, name: str) -> str | None:
        field = self.fields.get(name)
        holders = (
            title for title, page in self.pages.items() if any(field in each for each in page.values())
        )
        return next(holders, None)
