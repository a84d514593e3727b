"""Turning guesses about rows into points: one for each defect that stands out, and one for each rule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bugcurve.defects import DefectList
from bugcurve.guesses import MOST_LISTED, REOPENING, Effect, Guess, RowGuess, Sign, digest
from bugcurve.words import printable, quoted, slug

_LONGEST_FACT, _LONGEST_TITLE, _SHORTEST_TITLE = 250, 60, 16
# For each effect: how a point's ID begins, and what a "yes" says of the defect.
_ANSWERS = {
    Effect.REOPEN: ("done", "{} is finished, or the release can go out like that"),
    Effect.REOPEN_SERIOUS: ("same", "the rows of {} are one defect, and the later row is right"),
    Effect.SERIOUS: ("mild", "{} is not serious"),
    Effect.COUNT: ("outside", "{} does not affect this release"),
}


class _Entry(NamedTuple):
    """One sign against a defect, with the point that all the defects of its reason would make together."""

    sign: Sign
    together: Guess


def points_of(guesses: Sequence[RowGuess], defects: DefectList) -> list[Guess]:
    """Word the guesses that touch a row. A defect has one point for each effect, whatever its signs."""
    by_reason: dict[str, list[RowGuess]] = {}
    for guess in guesses:
        if guess.rows.any():
            by_reason.setdefault(guess.id, []).append(guess)
    points: list[Guess] = []
    entries: dict[tuple[Effect, int, int], list[_Entry]] = {}
    for parts in by_reason.values():
        rows = np.any([part.rows for part in parts], axis=0)
        together = parts[0]._replace(rows=rows).worded(defects)
        if rows.sum() > MOST_LISTED or not all(part.sign for part in parts):
            points.append(together)
            continue
        signs = ((row, p.sign(row)) for p in parts if p.sign for row in np.flatnonzero(p.rows).tolist())
        for row, sign in signs:
            key = together.effect, row, row if sign.listed is None else sign.listed
            entries.setdefault(key, []).append(_Entry(sign, together))
    return [*points, *_defect_points(entries, defects)]


def _defect_points(
    entries: dict[tuple[Effect, int, int], list[_Entry]], defects: DefectList
) -> Iterator[Guess]:
    if not entries:
        return
    ids = Counter(() if defects.ids is None else defects.ids.tolist())
    taken: Counter[str] = Counter()
    for (effect, row, listed), found in entries.items():
        # A blank cell adds nothing to a value that speaks against the defect.
        telling = [entry for entry in found if entry.sign.cell] or found[:1]
        signs: dict[str, str] = {}
        for sign, _ in telling:
            signs.setdefault(sign.cell, sign.words)
        rows = np.arange(len(defects)) == row
        name, title = defects.name(listed), "" if defects.titles is None else defects.titles[listed]
        prefix, claim = _ANSWERS[effect]
        own = () if ids[name] == 1 else (digest([defects.found[listed], title]),)
        key = slug(prefix, name if name in ids else "", *own)
        taken[key] += 1
        cells = [None if defects.severity is None else defects.severity[row], name, *sorted(signs)]
        if effect in REOPENING:
            cells += [defects.closings[row], None if defects.state is None else defects.state[row]]
        yield Guess(
            key if taken[key] == 1 else f"{key}-{taken[key]}",
            effect,
            _fact(name, title, list(signs.values())),
            claim.format(printable(defects.name(row))[:40]),
            digest(cells),
            rows,
            defect=name,
            title=title,
            reason=telling[0].together.id,
            older_token=telling[0].together.older_token if len(signs) == 1 else "",
        )


def _fact(name: str, title: str, signs: list[str]) -> str:
    """Name a defect and say what speaks against it. The title is shortened to make room."""
    name = printable(name)[:40]
    room = _LONGEST_FACT - len(name) - len(' "" ')
    words = " It ".join(signs)
    if signs[1:] and len(words) + _SHORTEST_TITLE > room:
        words = f"{signs[0]} Other cells speak against it too."
    longest = min(max(room - len(words), _SHORTEST_TITLE), _LONGEST_TITLE)
    fact = " ".join(filter(None, (name, title and quoted(title, longest), words)))
    return fact if len(fact) <= _LONGEST_FACT else f"{fact[: _LONGEST_FACT - 1]}…"
