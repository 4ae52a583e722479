"""Any method, on a body or on a batch of trials, with curved envelopes."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ..body.columns import Columns
from ..body.tangents import Round, Settling, Tolerance, first_stress, lines_at
from ..site.strength.model import Envelope
from .batch import Batch, Solved
from .result import Result
from .stresses import normal_stress

EXACT = Tolerance(2e-5, 40)
_NEARLY_EXACT = 5e-4  # thin columns, where an envelope is vertical, may never come to rest
_SCREENING = Tolerance(2e-3, 6)
_UNSETTLED = 0.01  # a trial whose lines still miss by more has no FS
_NO_CONVERGENCE = "The normal stresses on the curved envelope did not converge. Try another METHOD."


def result_on_curves(columns: Columns, solve: Callable[[Columns], Result]) -> Result:
    """`columns` are on the tangents at a first guess."""

    def on_lines(lines: Envelope) -> tuple[Result, Round | None]:
        result = solve(columns.on_lines(lines))
        if result.fs is None or result.columns is None or result.normal is None:
            return result, None
        return result, Round(np.asarray(result.fs), normal_stress(result))

    settling = Settling(columns.strength, columns.bases.true_area, on_lines)
    result, miss = settling.run(Envelope(columns.cohesion, columns.tan_friction), EXACT)
    return result if miss <= _NEARLY_EXACT else replace(result.summary(), fs=None, reason=_NO_CONVERGENCE)


def batch_on_curves(batch: Batch, solve: Callable[[Batch, Envelope], Solved]) -> Solved:
    columns = batch.columns

    def on_lines(lines: Envelope) -> tuple[Solved, Round]:
        solved = solve(batch, lines)
        return solved, solved.round()

    stress = first_stress(batch.down, columns.pore_pressure, columns.secant, batch.tan_alpha, columns.area)
    settling = Settling(columns.strength, columns.area * columns.secant, on_lines)
    solved, miss = settling.run(lines_at(columns.strength, stress.astype(columns.area.dtype)), _SCREENING)
    return solved._replace(fs=np.where(miss <= _UNSETTLED, solved.fs, np.inf))
