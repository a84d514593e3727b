"""The function that fits failures to the effort spent."""

from typing import Annotated

import numpy as np

from bugcurve.fitting.covariates import fit_efforts
from bugcurve.functions.examples import Example, Sample
from bugcurve.functions.registry import Shape, Topic, declare
from bugcurve.worksheet.kinds import FROM_ZERO, Bounds
from bugcurve.worksheet.table_cells import NumberColumn, columns, paired, series

_COUNT = Bounds("a whole number, 0 or more", lambda value: 0 <= value < 1e15 and value.is_integer())
_FAILURES = Sample("failures", [("failures",), (12,), (20,), (6,), (13,), (3,), (5,), (1,), (2,)])
_EFFORTS = Sample("efforts", [("hours",), (20,), (40,), (15,), (45,), (20,), (40,), (20,), (40,)])


@declare(Topic.MODELS, Shape.BLOCK, Example((_FAILURES, _EFFORTS), "ok", at=(1, 2)))
def EFFORT_FIT(
    failures: Annotated[
        NumberColumn, series(_COUNT), "The failures in each period. The periods are equally long."
    ],
    efforts: Annotated[
        list[tuple[str, NumberColumn]],
        columns(FROM_ZERO),
        "A column for each kind of effort, a row for each period.",
    ],
) -> list[tuple[object, object]]:
    """The total of defects, fitted with the effort of each period: C-SFRAT's geometric covariate model.

    The rows are `status`, `message`, `total`, `log_likelihood`, `aic`, and each column's coefficient, under
    its heading. One more unit of that effort multiplies the finding rate by e to the power of the
    coefficient. Of two choices of columns, the one with the lower `aic` explains the failures better.
    """
    pairs = [paired(failures, column) for _, column in efforts]
    fit = fit_efforts(pairs[0][0], np.column_stack([amounts for _, amounts in pairs]))
    names = ("status", "message", "total", "log_likelihood", "aic")
    coefficients = zip(
        (label for label, _ in efforts), fit.coefficients or [None] * len(efforts), strict=True
    )
    return [*((name, getattr(fit, name)) for name in names), *coefficients]
