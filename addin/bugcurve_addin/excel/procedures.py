"""Everything that the add-in's VBA asks of Python, by the name that it gives to AskPython."""

from collections.abc import Callable

from bugcurve_addin.excel import buttons, calls

PROCEDURES: dict[str, Callable[..., object]] = {
    procedure.__name__: procedure
    for procedure in (
        calls.calculate,
        calls.take_reasons,
        buttons.new_workbook,
        buttons.from_export,
        buttons.change_in_place,
        buttons.change_copy,
        buttons.plan_from,
        buttons.upgrade,
        buttons.next_release,
        buttons.audit,
        buttons.reply,
        buttons.scratch_path,
        buttons.finish,
        buttons.setup_problems,
    )
}
