"""The way a body moves, when the user does not say."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Callable, Optional

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError, NotDrivenError
from ..geometry.arrays import Array, cache_blocks, dot
from ..geometry.azimuths import azimuth_of, heading
from ..progress import checkpoint
from .resolved import NO_DRIVE, Resolved

ROUGH_COLUMNS = 10_000
_BALANCED = 1e-5


def driving_azimuth(columns: Columns) -> float:
    """The azimuth in which Σ W·sin α is greatest. Where weight drives nothing, that in which the loads do."""
    bases = columns.bases
    if bases.direction is not None:
        return azimuth_of(*bases.direction[:, 0])
    weight = columns.weight
    azimuth = _best_azimuth(columns, weight)
    if azimuth is None and columns.applied is not None:
        push = columns.applied[:2].sum(axis=1)
        azimuth = _best_azimuth(columns, weight - columns.applied[2])
        if azimuth is None and np.hypot(*push) > NO_DRIVE * columns.total_weight:
            azimuth = azimuth_of(*push)
    if azimuth is None and columns.kh == 0:
        raise NotDrivenError("Nothing drives the body in any direction, so it has no FS.")
    return azimuth or 0.0


def _best_azimuth(columns: Columns, weight: Array) -> float | None:
    """Scan a sample of the columns all round, then finish on all of them by Newton's method."""
    bases = columns.bases
    sample = slice(None, None, max(len(columns) // 1500, 1) | 1)
    angles = np.radians(np.arange(0.0, 360.0, 5.0))[:, None]
    fall = -(bases.slope_x[sample] * np.sin(angles) + bases.slope_y[sample] * np.cos(angles))
    azimuth = 5.0 * int(np.argmax((weight[sample] * fall / np.sqrt(1 + fall * fall)).sum(axis=1)))
    for stride in sorted({len(columns) // ROUGH_COLUMNS | 1, 1}, reverse=True):
        for _ in range(40):
            checkpoint()
            drive, turn, curvature = _drive(bases.slope_x[::stride], bases.slope_y[::stride], weight[::stride], azimuth)
            step = turn / -curvature if curvature < 0 else math.copysign(1.0, turn)
            step = math.degrees(max(-0.3, min(0.3, step)))
            azimuth += step
            # The maximum is smooth and symmetric, so the error left is of the order of the step squared.
            if abs(step) < 0.2:
                break
    return round(azimuth, 10) % 360 if drive > NO_DRIVE * columns.total_weight else None


def _drive(slopes_x: Array, slopes_y: Array, weight: Array, azimuth: float) -> Array:
    """Σ W·sin α and its first two derivatives by azimuth."""
    east, north = heading(azimuth)
    sums = np.zeros(3)
    for block in cache_blocks(weight.size):
        slope_x, slope_y = slopes_x[block], slopes_y[block]
        fall, turning = -east * slope_x - north * slope_y, east * slope_y - north * slope_x
        cos_square = 1 / (1 + fall * fall)
        first = weight[block] * np.sqrt(cos_square)
        third = first * cos_square
        sums += dot(first, fall), dot(third, turning), -dot(third * fall, 1 + 3 * turning * turning * cos_square)
    return sums


@dataclass(frozen=True, eq=False)
class Solution:
    """A method's solution in one direction. `unknowns` start with FS."""

    resolved: Resolved
    unknowns: tuple[float, ...]
    vertical_reaction: Array  # N·cos δ
    strength: Array
    conditioning: Array  # m_α / cos δ: the factor that divides each base's strength
    notes: tuple[str, ...] = ()

    @property
    def across(self) -> float:
        return self.resolved.unbalanced_across(self.vertical_reaction)


Solver = Callable[[Resolved, Optional[Solution]], Solution]


def balanced(columns: Columns, azimuth: float | None, solver: Solver) -> Solution:
    """Solve in the given direction, or in the one in which the forces across the slide balance."""
    if columns.bases.direction is not None:
        return solver(Resolved(columns, driving_azimuth(columns)), None)
    rough, slope = None, None
    if len(columns) > 4 * ROUGH_COLUMNS:
        try:
            thin = columns.thinned(ROUGH_COLUMNS)
            if azimuth is None:
                rough, slope = _turn(thin, driving_azimuth(thin), solver, None, None)
            else:
                rough = solver(Resolved(thin, azimuth), None)
        except NoSolutionError:
            rough = None
    if azimuth is not None:
        solution = solver(Resolved(columns, azimuth), rough)
        if abs(solution.across) > 0.03:
            note = (
                f"In the given DIRECTION, a force of {abs(solution.across):.0%} of the weight is left unbalanced "
                "across the slide, so FS may be too high. Leave DIRECTION blank unless the sides hold the body on "
                "course."
            )
            solution = replace(solution, notes=(*solution.notes, note))
        return solution
    return _turn(columns, driving_azimuth(columns) if rough is None else rough.resolved.azimuth, solver, rough, slope)[
        0
    ]


def _turn(
    columns: Columns, azimuth: float, solver: Solver, start: Solution | None, slope: float | None
) -> tuple[Solution, float | None]:
    """The secant method on the force across the slide; also returns that force's last slope, per degree."""
    first = azimuth
    solution = solver(Resolved(columns, azimuth), start)
    across = solution.across
    if slope is None:
        push = dot(solution.vertical_reaction, solution.resolved.tan_alpha) / columns.total_weight
        slope = -math.radians(max(push, 0.02))
    for _ in range(30):
        if abs(across) < _BALANCED:
            return solution, slope
        checkpoint()
        step = max(-15.0, min(15.0, -across / slope))
        azimuth += step
        if abs(azimuth - first) > 80:
            break
        solution, before = solver(Resolved(columns, azimuth), solution), across
        across = solution.across
        slope = (across - before) / step or slope
    raise NoSolutionError("The forces across the slide balance in no direction near its fall. Give DIRECTION.")
