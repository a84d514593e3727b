"""How often a sudden quiet holds a release back on real logs, and how often that release would be wrong."""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from bugcurve import review_release
from bugcurve.log import FailureLog
from bugcurve.review.quiet import sudden_quiet

# Of the mean rate so far.
TARGETS = (0.25, 0.5, 1.0)


def outcomes(path):
    """Review a log at each twentieth from its 30% to its 80%. The truth is the next fifth's rate."""
    heading, *lines = path.read_text(encoding="utf-8").splitlines()
    times, counts = np.loadtxt(lines, delimiter=",", usecols=(0, 1), ndmin=2).T
    if heading.startswith("failure time"):
        edges = np.linspace(0, times[-1], 41)
        times, counts = edges[1:], np.histogram(times, edges, weights=counts)[0]
    for rows in {round(share * len(times)) for share in np.arange(0.3, 0.81, 0.05)}:
        later = min(rows + max(len(times) // 5, 1), len(times))
        if counts[:rows].sum() < 10 or later == rows:
            continue
        table = [("period end", "failures"), *zip(times[:rows].tolist(), counts[:rows].tolist(), strict=True)]
        came = counts[rows:later].sum() / (times[later - 1] - times[rows - 1])
        for target in np.multiply(TARGETS, counts[:rows].sum() / times[rows - 1]).tolist():
            answer = review_release(table, target=target, layout="period_end")
            yield "asked" if answer["to_confirm"] else answer["readiness"], bool(came > target)


def holidays_noticed(trials=1000):
    """Return the share noticed of made-up holidays: 2 to 4 weeks at a tenth of a steady rate."""
    random, noticed = np.random.default_rng(2), 0
    for rate in random.choice([6, 10, 20], trials):
        weeks = random.poisson(rate, random.integers(8, 17)), random.poisson(rate / 10, random.integers(2, 5))
        counts = np.concatenate(weeks).astype(float)
        noticed += bool(sudden_quiet(FailureLog.from_counts(np.arange(1.0, len(counts) + 1), counts)))
    return noticed / trials


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("logs", type=Path, nargs="+", help="folders of logs")
    paths = sorted(path for folder in parser.parse_args().logs for path in folder.glob("*.csv"))
    logs = [Counter(outcomes(path)) for path in paths]
    total = sum(logs, Counter())
    print(f"{len(logs)} logs, {total.total()} reviews")
    print(f"made-up holidays noticed: {holidays_noticed():.0%}")
    for kind in ("ready", "asked"):
        holders = sum(bool(log[kind, True] + log[kind, False]) for log in logs)
        print(
            f"{kind}: {total[kind, True] + total[kind, False]} in {holders} logs, {total[kind, True]} wrong"
        )
