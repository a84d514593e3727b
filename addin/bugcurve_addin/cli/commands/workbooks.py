"""The commands for any workbook: new, recalc, audit, upgrade and functions. Imports are late, for --help."""

import json
from pathlib import Path
from typing import Annotated

import typer

from bugcurve_addin.cli.commands.review import print_answer
from bugcurve_addin.cli.options import AsJson, Force, Workbook, output_flag

INCOMPLETE = HAS_FINDINGS = 1


def new(
    template: Annotated[str, typer.Argument(metavar="TEMPLATE", help="tracker, plan, profile or field.")],
    output: Annotated[Path | None, output_flag("Where to write it. Default: TEMPLATE.xlsx")] = None,
    empty: Annotated[bool, typer.Option("--empty", help="Leave out the worked example.")] = False,
    force: Force = False,
    earlier: Annotated[
        Path | None,
        typer.Option("--earlier", metavar="TRACKER", help="For a plan: the earlier release's tracker."),
    ] = None,
) -> None:
    """Make a workbook from a template."""
    from bugcurve.errors import InputError
    from bugcurve.words import choose
    from bugcurve_workbooks.designs import TEMPLATES, create
    from bugcurve_workbooks.files import check_new_workbook, write_atomically

    name = choose(template, {name: name for name in TEMPLATES}, "TEMPLATE")
    path = output or Path(f"{name}.xlsx")
    check_new_workbook(path, replace=force)
    if earlier is None:
        write_atomically(path, create(name, empty=empty), replace=force)
    elif name == "plan":
        from bugcurve_workbooks import plan_from_tracker

        plan_from_tracker(earlier, path, force=force)
    else:
        raise InputError(
            "--earlier is for a plan. For the next release's tracker, use bugcurve next-release."
        )
    typer.echo(f"Wrote {path}. Open it and type in the pale yellow cells.")


def recalc(
    book: Workbook,
    output: Annotated[Path | None, output_flag("Write here, and leave BOOK as it is.")] = None,
    force: Force = False,
    everything: Annotated[
        bool, typer.Option("--all", help="Calculate your own formulas too, and list the values that change.")
    ] = False,
) -> None:
    """Recalculate a workbook without a spreadsheet. Your own formulas keep the values that are stored."""
    from bugcurve_workbooks.audit.restoring import recalc_lines
    from bugcurve_workbooks.files import FileError, check_writable, write_atomically
    from bugcurve_workbooks.headless import recalculate
    from bugcurve_workbooks.named_inputs import with_defects_names
    from bugcurve_workbooks.xlsx.package import check_unchanged, read_file

    original = read_file(book)
    target = output or book
    in_place = target.resolve() == book.resolve()
    # Excel refuses a file whose ending does not match its content.
    if target.suffix.lower() != book.suffix.lower():
        raise FileError(f"{target} must end in {book.suffix}, as {book} does. recalc does not convert files.")
    check_writable(target, replace=force or in_place)
    result = recalculate(with_defects_names(original, str(book)), str(book), everything=everything)
    # All that could fail is done before the file is touched.
    content, lines = result.content, recalc_lines(result)
    if in_place:
        check_unchanged(book, original)
    if in_place and content == original:
        lines.append(f"Nothing in {target} needed to change.")
    else:
        write_atomically(target, content, replace=force or in_place)
        lines.append(f"Wrote {target}")
    typer.echo("\n".join(lines))
    if result.reasons or result.not_saved:
        raise typer.Exit(INCOMPLETE)


def audit(book: Workbook, as_json: AsJson = False) -> None:
    """Recheck a workbook's results and formulas, changing nothing. Exits with 1 on a finding."""
    # The API would also import all that builds and fills the templates.
    from bugcurve_workbooks.audit import audit as audit_content
    from bugcurve_workbooks.xlsx.package import read_file

    report = audit_content(read_file(book), str(book))
    typer.echo(json.dumps(dict(report), allow_nan=False) if as_json else report.as_text())
    if report.findings:
        raise typer.Exit(HAS_FINDINGS)


def upgrade(
    book: Workbook,
    output: Annotated[Path | None, output_flag("The new workbook. Default: BOOK-upgraded.xlsx")] = None,
    force: Force = False,
) -> None:
    """Write an older workbook's inputs into today's format, as a new file."""
    from bugcurve_addin.summary import left_behind
    from bugcurve_workbooks import upgrade_workbook

    analysis = upgrade_workbook(book, output, force=force)
    print_answer(analysis)
    typer.echo(f"\n{left_behind(analysis, str(book))}")


def functions(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A function to describe in full.")
    ] = None,
) -> None:
    """List the worksheet functions, or describe one."""
    from bugcurve.functions import FUNCTIONS, manual
    from bugcurve.words import choose

    typer.echo(manual.listing() if name is None else manual.described(choose(name, FUNCTIONS, "NAME")))
