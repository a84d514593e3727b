"""A fit in cells, and back; and the words that name models and methods."""

from collections.abc import Iterable
from math import isfinite
from typing import Annotated

from bugcurve.errors import InputError, NoEstimateError
from bugcurve.fitting.fitter import METHODS, known_fit
from bugcurve.fitting.result import SCHNEIDEWIND, Fit, FitOrigin, Status
from bugcurve.log import Floats
from bugcurve.models import BY_NAME, MODEL_NAMES, MODELS
from bugcurve.models.base import Model
from bugcurve.models.curve import PARAMETER_NAMES, Curve
from bugcurve.models.exponential import EXPONENTIAL
from bugcurve.words import choose, exact, word_key
from bugcurve.worksheet.cells import NOT_AVAILABLE, Grid
from bugcurve.worksheet.kinds import (
    BLOCK,
    FROM_ZERO,
    TEXT,
    Block,
    Kind,
    option,
    to_number,
    to_text,
)

_LIMITS = {limit.model.name: limit.model for model in MODELS for limit in model.limits}
_WHOLE_BLOCK = "Select the whole block."
_NAMES = ", ".join(f"`{name}`" for name in MODEL_NAMES)


def fit_block(fit: Fit) -> dict[str, object]:
    """Empty text marks a row that does not apply, and None (#N/A) a quantity that does not exist."""
    model = BY_NAME.get(fit.model, EXPONENTIAL)
    curve, origin = fit.curve, fit.origin
    own: tuple[object, ...] = (None,) * len(model.domains)
    limit: tuple[object, ...] = ("", "", "")
    if curve is not None and curve.model is model:
        own = curve.values
    if curve is not None and fit.status is not Status.OK and len(curve.values) == 2:
        limit = (curve.model.name, *curve.values)
    begun = (origin.start, origin.form, origin.time, origin.failures) if origin else ("",) * 4
    return {
        "model": fit.model,
        "method": fit.method,
        "status": fit.status,
        "message": fit.message,
        **dict(zip(PARAMETER_NAMES, (*own, ""), strict=False)),
        "total": fit.total,
        "failures": fit.failures,
        "end_time": fit.end_time,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "bic": fit.bic,
        **dict(zip(("limit_model", "limit_b0", "limit_b1"), limit, strict=True)),
        **dict(zip(("start", "form", "offset_time", "offset_failures"), begun, strict=True)),
    }


def _absent(block: Block, label: str) -> bool:
    return block.get(label) in (None, NOT_AVAILABLE)


def _text(block: Block, label: str) -> str:
    return "" if _absent(block, label) else to_text(block.get(label), f"{block.name}, {label}")


def _amount(block: Block, label: str) -> float:
    return 0.0 if _absent(block, label) else FROM_ZERO.read(block.get(label), f"{block.name}, {label}")


def _curve(block: Block, model: Model, prefix: str = "") -> Curve:
    labels = [prefix + label for label in PARAMETER_NAMES[: len(model.domains)]]
    if missing := [label for label in labels if block.get(label) is None]:
        raise InputError(
            f"{block.name}: there is no value for {missing[0]}, which the {model.name} model needs. "
            "Select the whole block, or add that row."
        )
    values = tuple(to_number(block.get(label), f"{block.name}, {label}") for label in labels)
    try:
        return Curve(model, values)
    except InputError as error:
        raise InputError(f"{block.name}, {prefix}{error}") from None


def _read_fit(grid: Grid, name: str) -> Fit:
    block = BLOCK.read(grid, name)
    if not (word := _text(block, "model")):
        raise InputError(f"{name}: this block has no model. Give the result of SRGM_FIT or SRGM_MODEL.")
    choices = {key: (model.name, model) for key, model in BY_NAME.items()}
    label, model = choose(word, {**choices, SCHNEIDEWIND: (SCHNEIDEWIND, EXPONENTIAL)}, f"{name}, model")
    status = choose(_text(block, "status") or "ok", {str(each): each for each in Status}, f"{name}, status")
    curve = None
    if status is Status.OK or not _absent(block, "b0"):
        curve = _curve(block, model)
        if status is Status.TOO_FEW or (status is Status.NO_GROWTH and curve.falls):
            raise NoEstimateError(
                f"{name}: the status is {status}, so b0 and b1 are not estimates. "
                "If you typed them and mean to use them, change the status to ok."
            )
        status = known_fit(curve).status
    elif status is not Status.TOO_FEW:
        if not (limit := _text(block, "limit_model")):
            raise InputError(f"{name}: the status is {status}, but limit_model is missing. {_WHOLE_BLOCK}")
        curve = _curve(block, choose(limit, _LIMITS, f"{name}, limit_model"), "limit_")
    origin = None
    if label == SCHNEIDEWIND and curve is not None:
        if _absent(block, "offset_time") or _absent(block, "offset_failures"):
            raise InputError(f"{name}: offset_time or offset_failures is missing. {_WHOLE_BLOCK}")
        form, start, time, failures = (
            _amount(block, row) for row in ("form", "start", "offset_time", "offset_failures")
        )
        origin = FitOrigin(int(form), int(start), time, failures)
    seen, end_time = _amount(block, "failures"), _amount(block, "end_time")
    return Fit(
        label, _text(block, "method"), status, _text(block, "message"), curve, seen, end_time, origin=origin
    )


def end_of_log(fit: Fit) -> float:
    """The default for `t`. Known parameters start at 0, but a fit to a log must say where that ended."""
    if not fit.end_time and (fit.failures or word_key(fit.method) in map(word_key, METHODS)):
        raise InputError(f"t is empty, and the fit has no end_time to stand in. {_WHOLE_BLOCK} Or enter t.")
    return fit.end_time


def check_begun(fit: Fit, t: float) -> None:
    if t < fit.begins:
        raise NoEstimateError(
            f"t: this fit leaves out the log before time {exact(fit.begins)}, so it has no value at "
            f"{exact(t)}. Enter a later time, or use form 1 or 3."
        )


def blank_if_missing(values: Iterable[float] | Floats) -> list[object]:
    """In a long table a gap is empty text, which sums and charts pass over."""
    return [value if isfinite(value) else "" for value in values]


FIT = Kind("a fit: two columns, label and value", _read_fit)
METHOD = option(METHODS)
MODEL = Kind(f"one of {_NAMES}", option(BY_NAME).read)
# None stands for the best model, which only the log can name.
MODEL_OR_BEST: Kind[Model | None] = Kind(
    "a model's name, as for SRGM_MODEL, or `best`",
    lambda grid, name: choose(TEXT.read(grid, name), {**BY_NAME, "best": None}, name),
)
AnyFit = Annotated[Fit, FIT, "A fit, from SRGM_FIT or SRGM_MODEL."]
