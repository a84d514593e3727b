"""Changes to what a release is judged by: its targets, its deadline, and which defects count."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from bugcurve.days import day_words, to_date
from bugcurve.periods import per_week
from bugcurve.record.entries import PastReview, Record, items_of
from bugcurve.review.criteria import CRITERIA, RATE, TESTS_RUN, Criterion
from bugcurve.words import exact, joined, quoted

_REACH = {"none": 0, "since-start": 1, "all": 2}


class MovedGoalpost(NamedTuple):
    """One change. `data_date` is that of the first review that had it, and `words` says it in a clause."""

    name: str
    was: float | str | None
    now: float | str | None
    loosened: bool
    data_date: float | None
    words: str


def moved_between(then: PastReview, now: PastReview) -> Iterator[MovedGoalpost]:
    """Yield all that differs between the settings of two reviews."""

    def moved(
        name: str, was: float | str | None, new: float | str | None, loosened: bool, words: str
    ) -> MovedGoalpost:
        return MovedGoalpost(name, was, new, loosened, now.data_date, words)

    for criterion in CRITERIA:
        was, new = (review.targets.get(criterion.option) for review in (then, now))
        if (old_limit := _limit(criterion, then)) != (limit := _limit(criterion, now)):
            before, after = (_target_words(criterion, review) for review in (then, now))
            words = f'"{criterion.name}" went from {before} to {after}'
            yield moved(criterion.name, was, new, limit > old_limit, words)
    if then.confidence and now.confidence and then.confidence != now.confidence:
        is_looser = now.confidence < then.confidence and now.targets.get(RATE.option) is not None
        words = f"the confidence went from {then.confidence:.0%} to {now.confidence:.0%}"
        yield moved("Confidence", then.confidence, now.confidence, is_looser, words)
    if then.deadline and then.deadline != now.deadline:
        days = [to_date(day).isoformat() if day else None for day in (then.deadline, now.deadline)]
        words = (
            f"the deadline moved from {day_words(then.deadline)} to "
            f"{day_words(now.deadline) if now.deadline else 'none'}"
        )
        yield moved("Deadline", days[0], days[1], not now.deadline or now.deadline > then.deadline, words)
    if (then.ignored_time or 0) != (now.ignored_time or 0):
        words = f"the find rate now leaves out the data before {now.unit} {exact(now.ignored_time or 0)}"
        yield moved("Ignore data before", then.ignored_time, now.ignored_time, bool(now.ignored_time), words)
    if then.unversioned and now.unversioned and then.unversioned != now.unversioned:
        was_wider = _REACH.get(then.unversioned, 1) > _REACH.get(now.unversioned, 1)
        words = (
            f'the open defects with no version that count went from "{then.unversioned}" to '
            f'"{now.unversioned}"'
        )
        yield moved("Open defects with no version", then.unversioned, now.unversioned, was_wider, words)
    # A plan that grows is ordinary. One that is cut raises the share that has been run.
    is_judged = now.targets.get(TESTS_RUN.option) is not None
    if is_judged and then.tests_planned and now.tests_planned and now.tests_planned < then.tests_planned:
        words = f"the planned tests were cut from {exact(then.tests_planned)} to {exact(now.tests_planned)}"
        yield moved("Tests planned", then.tests_planned, now.tests_planned, True, words)
    for name, key in (
        ("Release", "release"),
        ("Filter", "filter"),
        ("States taken as closed", "closed_states"),
    ):
        old, items = (items_of(getattr(review, key)) for review in (then, now))
        if set(old) != set(items):
            words = f"the {name.lower()} went from {_listed(old)} to {_listed(items)}"
            yield moved(name, "; ".join(old) or None, "; ".join(items) or None, _narrows(old, items), words)
    # A severity that one of the exports does not have has not changed its meaning.
    lowered = [each for each in items_of(then.serious_severities) if each in items_of(now.other_severities)]
    raised = [each for each in items_of(then.other_severities) if each in items_of(now.serious_severities)]
    if lowered or raised:
        clauses = [f"{_listed(lowered)} no longer counts as serious"] * bool(lowered)
        clauses += [f"{_listed(raised)} now counts as serious"] * bool(raised)
        yield moved(
            "Serious severities",
            then.serious_severities,
            now.serious_severities,
            bool(lowered),
            joined(clauses),
        )


def _narrows(old: list[str], new: list[str]) -> bool:
    """Whether a list has a new item, or a filter keeps fewer of one column's values than it did."""

    def column(condition: str) -> str:
        return condition.partition("=")[0].casefold()

    dropped = {column(each) for each in set(old) - set(new) if "=" in each and "!=" not in each}
    return bool(set(new) - set(old) or dropped.intersection(map(column, new)))


def _limit(criterion: Criterion, review: PastReview) -> float:
    """Return a target as a number that is higher when it is easier to meet. No target is the easiest."""
    target = review.targets.get(criterion.option)
    if target is None:
        return float("inf")
    if criterion is RATE:
        target = float(f"{target * (per_week(review.unit or '') or 1):.9g}")
    return target if criterion.is_upper_limit else -target


def _target_words(criterion: Criterion, review: PastReview) -> str:
    target = review.targets.get(criterion.option)
    return "not set" if target is None else criterion.target_words(target, review.unit or "period")


def _listed(items: list[str]) -> str:
    return joined([quoted(item, 30) for item in items]) if items else "none"


def loosened_in_release(record: Record, now: PastReview) -> list[MovedGoalpost]:
    """Return each loosening since the release's first review that has not been undone, the latest first."""
    found = []
    for then, later in pairwise([*record.reviews, now]):
        still = {each.name for each in moved_between(then, now) if each.loosened}
        found += [each for each in moved_between(then, later) if each.loosened and each.name in still]
    return found[::-1]
