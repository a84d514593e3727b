"""An acceptance is of a defect as it stood. One that has changed since goes on the sign-off list."""

from collections.abc import Iterable, Iterator
from itertools import takewhile

from bugcurve.days import day_words
from bugcurve.guesses import Effect, Guess, Measure, digest
from bugcurve.record.entries import PastReview, Record, items_of
from bugcurve.record.serious_changes import NamedDefects, record_key
from bugcurve.words import printable, quoted, slug

_CLOSED, _IS = "(closed)", " = "


def _standing(now: NamedDefects, at: int) -> str:
    severity = " ".join(printable(now.text(now.defects.severity, at)).replace(";", ",").split())[:40].strip()
    return (severity or "(blank)") if now.is_open(at) else _CLOSED


def accepted_as(now: NamedDefects, accepted: Iterable[str]) -> list[str]:
    """Return each accepted defect with its severity, or as closed, in the words that the record keeps."""
    places = (now.places.get(key) for key in dict.fromkeys(map(record_key, accepted)))
    return sorted(
        f"{now.text(now.defects.ids, at)}{_IS}{_standing(now, at)}" for at in places if at is not None
    )


def _standings(review: PastReview) -> dict[str, str]:
    pairs = (item.partition(_IS) for item in items_of(review.accepted_as))
    return {record_key(name): standing for name, _, standing in pairs}


def changed_acceptances(now: NamedDefects, accepted: Iterable[str], record: Record) -> Iterator[Guess]:
    """Doubt each open serious defect that was ranked otherwise, or closed, while it was accepted."""
    keys = [key for key in dict.fromkeys(map(record_key, accepted)) if key in now.open_serious]
    earlier = [(review, _standings(review)) for review in reversed(record.reviews)] if keys else []
    for key in keys:
        at = now.open_serious[key]
        name, title = now.text(now.defects.ids, at), now.text(now.defects.titles, at)
        standing = _standing(now, at)
        while_accepted = takewhile(lambda each: each[1] is not None, ((r, s.get(key)) for r, s in earlier))
        review, was = next((each for each in while_accepted if each[1] != standing), (None, None))
        if review is None or was is None:
            continue
        when = f"on {day_words(review.data_date)}" if review.data_date else "at an earlier review"
        named = printable(name)[:40] + (f" ({printable(title)[:60]})" if title else "")
        yield Guess(
            slug("accepted", name),
            Effect.UNJUDGED,
            f"{named} is accepted. It was {'closed' if was == _CLOSED else quoted(was, 20)} {when}, and is "
            f"now open and {quoted(standing, 20)}.",
            "the acceptance still holds",
            digest([key, was, review.number, standing]),
            measures=Measure.OPEN_DEFECTS,
            defect=name,
            title=title,
            reason="accepted-changed",
        )
