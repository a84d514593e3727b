"""Everything that programs and formulas can depend on, a line each."""

import importlib

import typer.main

from bugcurve.functions import FUNCTIONS
from bugcurve.functions.registry import Shape
from bugcurve.models import ALIASES, MODEL_NAMES
from bugcurve_addin.cli.app import app
from bugcurve_workbooks.designs import TEMPLATES
from tests.support import ROOT
from tests.templates.designs.workbooks import created, opened

RELEASED = ROOT / "tests" / "compatibility" / "released.txt"
PUBLIC_MODULES = ("bugcurve", "bugcurve.log", "bugcurve.fitting", "bugcurve_workbooks")


def function_lines(function):
    yield f"function {function.name}"
    for position, argument in enumerate(function.arguments, 1):
        yield f"function {function.name} argument {position} {argument.name}"
        if not argument.required:
            yield f"function {function.name} argument {position} is optional"
    result = function.example_call.evaluate(lambda name, arguments: FUNCTIONS[name](*arguments))
    if function.shape is Shape.BLOCK:
        yield from (f"function {function.name} row {n} {row[0]}" for n, row in enumerate(result, 1))
    elif isinstance(result, list) and function.shape in (Shape.TABLE, Shape.VALUE_OR_TABLE):
        yield from (f"function {function.name} column {n} {cell}" for n, cell in enumerate(result[0], 1))


def current_lines():
    lines = {line for function in FUNCTIONS.values() for line in function_lines(function)}
    lines |= {f"model {name}" for name in (*MODEL_NAMES, *ALIASES)}
    for module in PUBLIC_MODULES:
        lines |= {f"python {module}.{name}" for name in importlib.import_module(module).__all__}
    for name, command in typer.main.get_command(app).commands.items():
        flags = (flag for parameter in command.params for flag in parameter.opts if flag.startswith("-"))
        lines |= {f"command {name}", *(f"command {name} {flag}" for flag in flags)}
    for template in TEMPLATES:
        names = opened(created(template)).defined_names
        lines |= {f"cell {template} {name}" for name in names if name.startswith(("in_", "out_"))}
    return lines


def released_lines():
    return set(RELEASED.read_text(encoding="utf-8").splitlines())


def record_additions():
    lines = sorted(released_lines() | current_lines())
    RELEASED.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8", newline="\n")
