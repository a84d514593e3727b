"""The commands of the weekly review, from demo to next-release. Imports are late, for --help."""

import json
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bugcurve.errors import InputError, NoticeKind
from bugcurve.options import OPTIONS, Options, flag_of
from bugcurve_addin.cli.asking import call_asking, has_terminal
from bugcurve_addin.cli.options import AsJson, Force, LogFile, Why, output_flag, with_flags

if TYPE_CHECKING:
    from bugcurve_workbooks.analysis import Analysis


def demo(
    output: Annotated[Path, output_flag("Where to write the workbook.")] = Path("bugcurve-demo.xlsx"),
    force: Force = False,
) -> None:
    """Analyse the built-in example, and write its workbook."""
    from bugcurve_workbooks.analysis import Analysis
    from bugcurve_workbooks.designs import calculated, render
    from bugcurve_workbooks.files import check_new_workbook, write_atomically

    check_new_workbook(output, replace=force)
    result = calculated(render("tracker"))
    write_atomically(output, result.content, replace=force)
    print_answer(Analysis(output, result), ["The example is a made-up Jira export, from testing a web shop."])


@with_flags()
def analyze(
    log: LogFile,
    options: dict[str, Any],
    output: Annotated[Path | None, output_flag("The workbook. Default: LOG-tracker.xlsx")] = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="PLAN.xlsx", help="Compare with this plan workbook.")
    ] = None,
    why: Why = None,
    as_json: AsJson = False,
    force: Force = False,
) -> None:
    """Say whether the release is ready, and write the tracker."""
    from bugcurve_addin.summary import fact_lines
    from bugcurve_workbooks import analyze_workbook

    call = partial(analyze_workbook, log, output, force=force, plan=plan, why=why)
    analysis = call_asking(call, options | {"ask": True}, may_ask=not as_json and str(log) != "-")
    unknown = [f"Warning: {w.worded(flag_of)}" for w in analysis.warnings if w.kind is NoticeKind.SETTING]
    print_answer(analysis, [*fact_lines(analysis.facts), *unknown], as_json=as_json)


@with_flags()
def update(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="The tracker.")],
    log: LogFile,
    options: dict[str, Any],
    clear: Annotated[
        list[str] | None, typer.Option(metavar="OPTION", help="Forget a setting, such as where. May repeat.")
    ] = None,
    why: Why = None,
    as_json: AsJson = False,
) -> None:
    """Put a newer export into a tracker, read as before, and recalculate it in place."""
    from bugcurve_addin.summary import change_lines
    from bugcurve_workbooks import update_workbook

    call = partial(update_workbook, book, log, clear=clear or (), why=why)
    analysis = call_asking(call, options | {"ask": True}, may_ask=not as_json and str(log) != "-")
    print_answer(analysis, change_lines(analysis, flag_of), as_json=as_json)


def decide(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="The tracker.")],
    text: Annotated[str, typer.Argument(metavar="TEXT", help="What the meeting decided.")],
    by: Annotated[str, typer.Option("--by", metavar="NAME", help="Who decided it.")],
    conditions: Annotated[str, typer.Option(metavar="TEXT", help="Any conditions and exceptions.")] = "",
    on: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day of the decision. Default: today.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Record the meeting's decision, with the review as it stands."""
    from bugcurve_addin.summary import decision_lines
    from bugcurve_workbooks import record_decision

    analysis = record_decision(book, text, by=by, conditions=conditions, on=on)
    if as_json:
        print_answer(analysis, as_json=True)
    else:
        typer.echo("\n".join(decision_lines(analysis)))


def next_release(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="The last release's tracker.")],
    output: Annotated[Path | None, output_flag("The new tracker. Default: BOOK-next.xlsx")] = None,
    release: Annotated[str | None, typer.Option(metavar="VALUE", help="The release to review next.")] = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="The next release's name.")
    ] = None,
    force: Force = False,
) -> None:
    """Start the next release in a new tracker, with the same criteria and the lasting answers."""
    from bugcurve_addin.summary import NEXT_NAME, next_release_lines
    from bugcurve_workbooks import start_next_release

    if not (release or name) and has_terminal():
        name = typer.prompt(NEXT_NAME, default="", show_default=False, err=True).strip() or None
    analysis = start_next_release(book, output, release=release, name=name, force=force)
    typer.echo("\n".join([f"Wrote {analysis.path}.", *next_release_lines(analysis)]))


def print_answer(analysis: "Analysis", opening: Iterable[str] = (), *, as_json: bool = False) -> None:
    from bugcurve_addin.summary import first_page

    if as_json:
        warnings = [warning.worded(flag_of) for warning in analysis.warnings]
        typer.echo(json.dumps(dict(analysis) | {"read_warnings": warnings}, indent=2))
    else:
        verdict, *rest = first_page(analysis)
        typer.echo("\n\n".join(filter(None, ["\n".join(opening), typer.style(verdict, bold=True), *rest])))


@with_flags(option for option in OPTIONS.values() if option.reads)
def read(
    log: LogFile,
    options: dict[str, Any],
    flow: Annotated[bool, typer.Option("--flow", help="Print the defects found, closed and open.")] = False,
) -> None:
    """Print a log as clean CSV, and say what was understood."""
    from bugcurve.days import to_day
    from bugcurve.worksheet.flow_cells import flow_rows
    from bugcurve.worksheet.log_cells import log_rows
    from bugcurve_addin.summary import fact_lines
    from bugcurve_workbooks.logs import read_log

    reading, _ = call_asking(
        lambda progress, **given: read_log(log, Options.of(given), progress), options, may_ask=str(log) != "-"
    )
    rows: Iterable[Iterable[object]] = log_rows(reading.log)
    if flow:
        if reading.flow is None:
            raise InputError(f"--flow: {reading.notes.no_flow}")
        rows = flow_rows(reading.flow, to_day(reading.dates[0]) if reading.dates else None)
    warnings = [f"Warning: {each.worded(flag_of)}" for each in (reading.notes if flow else reading).warnings]
    typer.echo("\n".join([*fact_lines(reading.facts), *warnings]), err=True)
    typer.echo("\n".join(",".join(str(cell).removesuffix(".0") for cell in row) for row in rows))
