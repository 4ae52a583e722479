"""Spencer's and Morgenstern and Price's methods, where no λ balances both force and moment but one nearly does.

Against λ, the FS of the forces and the FS of the moment are two curves, and the solution is where they cross. Where
friction varies much along the base, as in bedded rock, they may come close and part again.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError, require
from ..geometry.arrays import Array, dot
from .admissible import accept
from .bishop_janbu import solve_janbu
from .direction import Solution, balanced
from .inclined_forces import FURTHEST_UPSLOPE, Equations, newton
from .motion import fit_motion
from .resolved import Resolved
from .result import Options, Result

_WIDEST_GAP = 0.02  # between the two values of FS
_SCALES = np.linspace(FURTHEST_UPSLOPE, 1.0, 9)
_SCALE_TOLERANCE = 1e-3


def nearest_balance(columns: Columns, options: Options, *, method: str, half_sine: bool) -> Result:
    """The forces balance, at the λ that leaves the least moment. The warning gives the moment's own FS."""
    solution = balanced(columns, options.azimuth, partial(_solve, half_sine=half_sine))
    fs, scale, moment_fs = solution.unknowns
    if abs(moment_fs / fs - 1) > _WIDEST_GAP:
        raise NoSolutionError
    note = (
        f"No inclination of the forces between rows balances both force and moment. They come nearest at λ = "
        f"{scale:.2f}, where the forces give this FS, {fs:.3f}, and the moment gives {moment_fs:.3f}. Take the lower, "
        "and compare with another method."
    )
    details = {"lambda": scale, "inclination": math.degrees(math.atan(scale)), "moment_fs": moment_fs}
    return accept(method, replace(solution, notes=(*solution.notes, note)), details)


def _solve(resolved: Resolved, start: Solution | None, half_sine: bool) -> Solution:
    equations, force_fs = Equations(resolved, half_sine), (start or solve_janbu(resolved, None)).unknowns[0]
    if not force_fs > 0:
        raise NoSolutionError

    def forces_balanced(scale: float) -> Array | None:
        return newton(equations.residuals, np.array([1 / force_fs, scale]), free=1)

    def moment_at(unknowns: Array | None) -> float:
        residuals = None if unknowns is None else equations.residuals(unknowns)
        return math.inf if residuals is None else float(residuals[1])

    def unbalanced(scale: float) -> float:
        return abs(moment_at(forces_balanced(scale)))

    scale = _least(unbalanced) if start is None else start.unknowns[1]
    found = forces_balanced(scale)
    if found is None:
        raise NoSolutionError
    solution = equations.solution(*found)
    moment = moment_at(found) * equations.length * resolved.columns.total_weight
    return replace(solution, unknowns=(*solution.unknowns, _moment_fs(solution, moment)))


def _moment_fs(solution: Solution, unbalanced: float) -> float:
    """The FS at which the same strengths would balance the moments about the axis that fits the base."""
    resolved, motion = solution.resolved, fit_motion(solution.resolved)[0]
    resisting = dot(solution.strength * resolved.sec_alpha, motion.along - motion.spin * resolved.z)
    return resisting / (resisting / solution.unknowns[0] + motion.spin * unbalanced)


def _least(unbalanced: Callable[[float], float]) -> float:
    """A least moment at the end of the admissible λ is no near miss."""
    moments = np.array([unbalanced(each) for each in _SCALES])
    best = int(np.argmin(moments))
    if not (0 < best < _SCALES.size - 1 and np.isfinite(moments[best - 1 : best + 2]).all()):
        raise NoSolutionError
    bounds, options = _SCALES[[best - 1, best + 1]], {"xatol": _SCALE_TOLERANCE}
    return float(
        require("scipy.optimize").minimize_scalar(unbalanced, bounds=bounds, method="bounded", options=options).x
    )
