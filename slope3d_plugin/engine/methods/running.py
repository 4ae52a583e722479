"""Running a method of the table: on a batch, in the stages of a drawdown, and with its fallbacks."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Callable

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError, NotDrivenError, sure
from ..site.drawdown import Consolidation
from ..site.strength.model import Envelope
from . import METHODS, method_named
from .admissible import SLIGHTLY_INFLATED
from .batch import Batch, Solved
from .on_curves import batch_on_curves
from .result import Options, Result
from .steep_columns import eased


def solve_batch(batch: Batch, method: str) -> Solved:
    """By a method that has a batched form."""
    solver, columns = sure(METHODS[method].batched), batch.columns
    if columns.strength.curves:
        solved = batch_on_curves(batch, solver)
    else:
        solved = solver(batch, Envelope(*(each.astype(columns.area.dtype) for each in columns.strength.line)))
    return solved._replace(fs=np.where(columns.enters_impenetrable, np.inf, solved.fs))


def solve_stages(batches: Sequence[Batch], method: str) -> Solved:
    """One batch; or the two of a rapid drawdown, in the three stages that the ordinary path takes."""
    first = solve_batch(batches[0], method)
    if len(batches) == 1:
        return first
    after, consolidation = batches[1], Consolidation.of(first.round().stress, first.fs[:, None])
    after.columns.consolidate(consolidation)
    second = solve_batch(after, method)
    after.columns.consolidate(consolidation.checked_against(second.round().stress))
    third = solve_batch(after, method)
    lowest = np.minimum(np.minimum(second.fs, third.fs), np.where(first.fs < 1, first.fs, np.inf))
    return third._replace(fs=np.where(np.isfinite(first.fs + second.fs + third.fs), lowest, np.inf))


def solve(columns: Columns, method: str, options: Options) -> Result:
    """Run a method. One that has no solution returns a Result that says why."""
    row = method_named(method)
    result = _attempt(row.function, columns, method, options)
    if not result.driven or (result.fs is not None and result.inflated < SLIGHTLY_INFLATED):
        return result
    with suppress(NoSolutionError):
        if easier := eased(columns, options.azimuth):
            second = _attempt(row.function, easier[0], method, options)
            if second.fs is not None:
                refused = unsolved(method, options, NoSolutionError(easier[1]))
                return refused if options.exact_only else replace(second, warnings=(easier[1], *second.warnings))
    if result.fs is None and row.nearest is not None and not options.exact_only:
        nearest = _attempt(row.nearest, columns, method, options)
        return result if nearest.fs is None else nearest
    return result


def _attempt(function: Callable[[Columns, Options], Result], columns: Columns, method: str, options: Options) -> Result:
    try:
        return function(columns, options)
    except NoSolutionError as error:
        return unsolved(method, options, error)


def unsolved(method: str, options: Options, error: NoSolutionError) -> Result:
    return Result(method, None, options.azimuth, str(error), driven=not isinstance(error, NotDrivenError))
