"""Times the tracker's commands: python -m tests.benchmarks.tracker [PYTHON OF ANOTHER VERSION] (Linux)"""

import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

RUNS = 5
COMMANDS = (
    ("analyze", "log.csv", "--target", "1", "--force"),
    ("recalc", "log-tracker.xlsx"),
    ("audit", "log-tracker.xlsx"),
)
# Analyze drops the columns that it does not use, so the wide list is put on Defects as a paste would.
PASTE = """
import csv, pathlib
from bugcurve_workbooks.designs import calculated, render_filled
rows = list(csv.reader(open("log.csv")))
pathlib.Path("pasted.xlsx").write_bytes(calculated(render_filled("tracker", {"in_defects": rows})).content)
"""


def counts(periods):
    draw = random.Random(0)
    rows = (
        f"{end},{round(draw.uniform(0.5, 1.5) * 12 / (1 + 7 * end / periods))}"
        for end in range(1, periods + 1)
    )
    return ["period end,failures", *rows]


def export(defects, spare_columns=0):
    draw = random.Random(0)
    spare = range(spare_columns)
    headings = "Issue key,Issue Type,Priority,Status,Created,Resolved,Component"
    yield headings + "".join(f",Field {n}" for n in spare)
    for number, day in enumerate(sorted(int(700 * draw.random() ** 2) for _ in range(defects)), 1):
        found = date(2024, 1, 1) + timedelta(day)
        state = (
            f"Open,{found}," if number % 20 == 0 else f"Done,{found},{found + timedelta(draw.randrange(30))}"
        )
        priority = draw.choice(["Critical", "Major", "Minor"])
        others = "".join(f",Text {number % 50}" if (number + n) % 3 else "," for n in spare)
        yield f"P-{number},Bug,{priority},{state},Part {number % 8}{others}"


def environment(python):
    """Another version must not import this checkout, and neither may compile its source on every run."""
    unwanted = {"PYTHONDONTWRITEBYTECODE"} | (set() if python == sys.executable else {"PYTHONPATH"})
    return {name: value for name, value in os.environ.items() if name not in unwanted}


def seconds_and_megabytes(python, command, folder):
    """Run a command, and return its CPU time and its peak memory."""
    process = subprocess.Popen(
        [python, "-m", "bugcurve_addin", *command],
        cwd=folder,
        env=environment(python),
        stdout=subprocess.DEVNULL,
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def paste_and_save_in_calc(python, folder):
    subprocess.run([python, "-c", PASTE], cwd=folder, env=environment(python), check=True)
    profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "calc", "pasted.xlsx"]
    subprocess.run(convert, cwd=folder, capture_output=True, check=True)


def measure(name, lines, pythons, commands=COMMANDS, prepare=None, runs=RUNS):
    """The versions take turns, so that a busy machine slows them alike."""
    with tempfile.TemporaryDirectory() as root:
        folders = {python: tempfile.mkdtemp(dir=root) for python in pythons}
        for python, folder in folders.items():
            Path(folder, "log.csv").write_text("\n".join(lines))
            if prepare:
                prepare(python, folder)
        for command in commands:
            turns = [
                [seconds_and_megabytes(python, command, folder) for python, folder in folders.items()]
                for _ in range(runs)
            ]
            ours, *others = (
                [statistics.median(each) for each in zip(*version, strict=True)]
                for version in zip(*turns, strict=True)
            )
            line = f"{name:24} {command[0]:8} {ours[0]:5.2f} s {ours[1]:5.0f} MB"
            for seconds, megabytes in others:
                line += f", against {seconds:5.2f} s {megabytes:5.0f} MB: "
                line += f"{seconds / ours[0]:.2f} times as fast, in {ours[1] / megabytes:.0%} of the memory"
            print(line, flush=True)


def measure_review_release():
    from bugcurve import review_release

    times = []
    for size in range(5000, 5000 + RUNS):
        rows, start = [line.split(",") for line in export(size)], time.perf_counter()
        review_release(rows, period="week", target=5, max_open=10)["verdict"]
        times.append(time.perf_counter() - start)
    print(f"review_release on 5,000 rows: {statistics.median(times):.2f} s")


def main():
    measure_review_release()
    pythons = [sys.executable, *sys.argv[1:]]
    measure("100 periods", counts(100), pythons)
    for size in (2000, 20_000):
        measure(f"{size:,} defects", list(export(size)), pythons)
    if shutil.which("soffice"):
        recalc = ("recalc", "calc/pasted.xlsx", "--output", "recalculated.xlsx", "--force")
        measure(
            "20,000 in 107 columns", list(export(20_000, 100)), pythons, [recalc], paste_and_save_in_calc, 3
        )
    else:
        print("The list of 107 columns needs LibreOffice, which was not found.")


if __name__ == "__main__":
    main()
