"""Functions for operational profiles."""

from typing import Annotated

from bugcurve.functions.examples import Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.profiles.allocation import allocate, draw, shuffle
from bugcurve.profiles.tree import Profile
from bugcurve.worksheet.kinds import FRACTION, TEXT, whole_number
from bugcurve.worksheet.profile_cells import CHAIN, PROFILE

_PROFILE = "Operations with their rates or probabilities. In a tree, the top rows have an empty parent."

# From Naik and Tripathy, Software Testing and Quality Assurance, chapter 15.
LIBRARY = Sample(
    "library",
    [
        ("parent", "operation", "weight"),
        ("", "administration", 0.1),
        ("administration", "account management", 0.4),
        ("administration", "reporting", 0.6),
        ("", "user service", 0.9),
        ("user service", "check out", 0.5),
        ("user service", "renewal", 0.09),
        ("user service", "loss", 0.01),
        ("user service", "return", 0.4),
        ("return", "delayed", 0.1),
        ("return", "in time", 0.9),
    ],
)
_VISIT = Sample(
    "visit",
    [
        ("from", "to", "weight"),
        ("log in", "search", 1),
        ("search", "search", 0.5),
        ("search", "log out", 0.5),
    ],
)


@declare(Topic.PROFILES, Shape.VALUE_OR_TABLE, Example((LIBRARY, "delayed"), 0.036))
def PROFILE_PROB(
    profile: Annotated[Profile, PROFILE, _PROFILE],
    operation: Annotated[
        str | None, TEXT, "An operation or a group. Leave it out for all operations."
    ] = None,
) -> object:
    """The probability that a use of the product is a given operation.

    Rates are divided by their sum. Probabilities must add up to 1, or to their parent's probability.
    Weights of 1 or less are read as probabilities unless their heading says `rate`, `count` or `per`.
    A `Total` row is left out. A name used under two parents is written `parent / name`.
    """
    if operation is None:
        return [("operation", "probability"), *profile.operations.items()]
    return profile.probability(operation)


@declare(Topic.PROFILES, Shape.TABLE, Example((_VISIT,), 0.5, at=(3, 2)))
def PROFILE_MARKOV(
    transitions: Annotated[dict[str, float], CHAIN, "How often users go from each state to each next one."],
) -> list[tuple[str, object]]:
    """A profile from a Markov chain: each state's share of all steps in the long run.

    Use starts at the first row's `from`. A state with no way out is an end: it counts as a step, and use
    starts again. Weights follow the rules of PROFILE_PROB.
    """
    return [("operation", "probability"), *transitions.items()]


@declare(Topic.PROFILES, Shape.TABLE, Example((LIBRARY, 1000), 450, at=(4, 2)))
def PROFILE_ALLOCATE(
    profile: Annotated[Profile, PROFILE, _PROFILE],
    tests: Annotated[int, whole_number(1, 10**9), "The number of tests to share out."],
    evenness: Annotated[float, FRACTION, "0 follows usage; 1 gives every operation the same number."] = 0,
) -> list[tuple[str, object]]:
    """Whole numbers of tests for each operation that add up to the total, with at least one each."""
    return [("operation", "tests"), *allocate(profile.operations, tests, evenness, "tests").items()]


@declare(Topic.PROFILES, Shape.COLUMN, Example((LIBRARY, 10, 1), "check out", at=(1, 1)))
def PROFILE_SAMPLE(
    profile: Annotated[Profile, PROFILE, _PROFILE],
    count: Annotated[int, whole_number(1, 1_000_000), "The number of tests."],
    seed: Annotated[int, whole_number(0), "The same seed gives the same order on every computer."] = 0,
    evenness: Annotated[
        float | None,
        FRACTION,
        "Give it to shuffle the exact counts of PROFILE_ALLOCATE. Leave it out to draw each test by chance.",
    ] = None,
) -> list[list[str]]:
    """A repeatable random sequence of operations to test."""
    if evenness is None:
        return [[name] for name in draw(profile.operations, count, seed)]
    return [[name] for name in shuffle(allocate(profile.operations, count, evenness, "count"), seed)]
