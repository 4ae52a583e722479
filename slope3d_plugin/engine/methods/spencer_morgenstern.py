"""Spencer's and Morgenstern and Price's methods: force and moment equilibrium together."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError, NotDrivenError
from ..geometry.arrays import Array, dot
from .admissible import accept
from .bishop_janbu import solve_janbu
from .direction import Solution
from .inclined_forces import FIRST_SCALE, FURTHEST_UPSLOPE, STEEPEST, Equations, newton
from .resolved import Resolved, is_planar
from .result import Options, Result
from .wedge import wedge_or_balanced


def spencer(columns: Columns, options: Options) -> Result:
    """Forces between rows all have one inclination, arctan λ."""
    return _analyse("spencer", columns, options, half_sine=False)


def morgenstern_price(columns: Columns, options: Options) -> Result:
    """The forces' inclination follows a half sine from head to toe."""
    return _analyse("morgenstern_price", columns, options, half_sine=True)


def _analyse(method: str, columns: Columns, options: Options, *, half_sine: bool) -> Result:
    solver = partial(_solve, half_sine=half_sine, memory=[])
    solution = wedge_or_balanced(columns, options.azimuth, solver, inclined=True)
    fs, scale = solution.unknowns
    if options.exact_only and scale < FURTHEST_UPSLOPE:
        raise NoSolutionError(
            f"Its only root has the forces between rows tilted far against the slope: λ = {scale:.2f}."
        )
    if fs > 0 and scale < -0.05:
        note = f"λ is negative ({scale:.2f}): the forces between rows tilt against the slope. Compare with Janbu."
        solution = replace(solution, notes=(*solution.notes, note))
    return accept(method, solution, {"lambda": scale, "inclination": math.degrees(math.atan(scale))})


def _solve(resolved: Resolved, start: Solution | None, half_sine: bool, memory: list[Array]) -> Solution:
    equations = Equations(resolved, half_sine)
    if start is not None and start.unknowns[0] > 0 and not start.notes:
        found = newton(equations.residuals, np.array([1 / start.unknowns[0], start.unknowns[1]]), memory=memory)
        if found is not None:
            return equations.solution(*found)
    try:
        force_only = solve_janbu(resolved, None)
        if force_only.unknowns[0] == 0:
            return replace(force_only, unknowns=(0.0, 0.0))
        mobilised = 1 / force_only.unknowns[0]
    except NotDrivenError:
        resolved.check_driven(resolved.submerged_drive)
        mobilised = 0.1
    except NoSolutionError:
        mobilised = 0.5
    weight = resolved.columns.weight
    fall = dot(weight, resolved.sin_alpha) / dot(weight, resolved.cos_alpha)

    if is_planar(resolved.columns) and np.ptp(resolved.columns.tan_friction) < 1e-12:
        # On a plane the forces alone fix FS; the moment only says where the normal force acts.
        equations = Equations(resolved, half_sine=False)
        found = newton(equations.residuals, np.array([mobilised, np.clip(fall, -STEEPEST, STEEPEST)]), free=1)
        if found is not None:
            return equations.solution(*found)
    return equations.solution(*_root(equations, mobilised, fall))


def _root(equations: Equations, mobilised: float, fall: float) -> Array:
    """From one guess at λ after another. A root that tilts far upslope stands only if there is no other."""
    doubtful = None
    for scale in (FIRST_SCALE * fall, 0.4 * fall, 1.3 * fall, 0.0, 0.3, 0.8):
        guess = np.array([mobilised, scale])
        for _ in range(4):
            if equations.residuals(guess) is not None:
                break
            guess[0] /= 2
        found = newton(equations.residuals, guess)
        if found is not None and found[1] > FURTHEST_UPSLOPE:
            return found
        doubtful = found if doubtful is None else doubtful
    if doubtful is not None:
        return doubtful
    raise NoSolutionError(
        "No inclination of the forces between rows balances both force and moment with every m_α above zero. This is "
        "common where a cohesive body has a near-vertical head: try a tension crack, Bishop or Janbu."
    )
