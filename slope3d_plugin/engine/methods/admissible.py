"""The checks that an iterative solution must pass before it becomes a Result."""

from __future__ import annotations

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError
from ..geometry.arrays import TINY, Array, dot
from ..places import near, percent
from .direction import Solution
from .resolved import Resolved
from .result import Result

SMALL_M_ALPHA = 0.2
SLIGHTLY_INFLATED = 0.005  # a share of the strength, which bases with a small m_α may add
_LOCKED_SHARE = 0.05
_SLIGHT_TENSION = 0.002  # of the weight
_MOSTLY_CRACKED = 0.95  # of the columns in tension, which the suggested crack is to cut off


def accept(method: str, solution: Solution, details: dict[str, float]) -> Result:
    """Turn a converged solution into a Result, unless a steep exit makes it meaningless."""
    resolved, columns = solution.resolved, solution.resolved.columns
    warnings = list(solution.notes)
    points = columns.bases.points
    # As m_α falls to zero a base's normal force grows without bound, and FS says more of it than of the slope.
    locked = solution.conditioning < SMALL_M_ALPHA
    excess = dot(np.abs(solution.strength[locked]), 1 - solution.conditioning[locked] / SMALL_M_ALPHA)
    inflated = excess / max(abs(float(solution.strength.sum())), TINY)
    if inflated > _LOCKED_SHARE:
        raise NoSolutionError(
            f"The slip surface leaves the ground too steeply: m_α is near zero in {int(locked.sum()):,} columns, "
            f"{near(points.x, points.y, locked)}, which would carry much of the strength. Flatten the exit, or use "
            "Hovland's method."
        )
    small = locked | ((resolved.tan_alpha < 0) & (solution.conditioning < SMALL_M_ALPHA * resolved.sec_alpha))
    if small.any():
        warnings.append(
            f"m_α is below {SMALL_M_ALPHA} in {int(small.sum()):,} steep columns, {near(points.x, points.y, small)}, "
            "whose normal forces are unreliable. Compare with another method."
        )
    normal = solution.vertical_reaction * columns.bases.secant - columns.capped_pressure * columns.bases.true_area
    return Result(
        method,
        solution.unknowns[0],
        resolved.azimuth,
        warnings=(*warnings, *base_warnings(resolved, normal)),
        details={**details, "in_tension": int(in_tension(columns, normal).sum()), "small_m_alpha": int(small.sum())},
        columns=columns,
        normal=normal,
        resisting=solution.strength,
        driving=resolved.driving,
        inflated=inflated,
    )


def in_tension(columns: Columns, normal: Array) -> Array:
    found = normal < -1e-9 * columns.total_weight / len(columns)
    if columns.supported is not None:
        found[columns.supported] = False
    return found


def is_notably_in_tension(columns: Columns, normal: Array) -> bool:
    """The thin rim of any cohesive body is in slight tension; that is counted in the report, but is no warning."""
    return -float(normal[in_tension(columns, normal)].sum()) > _SLIGHT_TENSION * columns.total_weight


def base_warnings(resolved: Resolved, normal: Array) -> list[str]:
    """Report bases in tension, and bases that water lifts."""
    warnings, columns = [], resolved.columns
    area = columns.bases.area
    tension = in_tension(columns, normal)
    if is_notably_in_tension(columns, normal):
        warnings.append(
            f"{int(tension.sum()):,} columns ({percent(area[tension].sum() / area.sum())} of the plan area) have "
            f"their base in tension.{_crack_advice(resolved, tension)}"
        )
    lifted = float(area[columns.capped_pressure < columns.pore_pressure * (1 - 1e-9)].sum() / area.sum())
    if lifted > 0.01:
        warnings.append(f"Pore pressure exceeds the overburden on {lifted:.0%} of the base, and is capped at it there.")
    return warnings


def _crack_advice(resolved: Resolved, tension: Array) -> str:
    at_head = tension & (resolved.s < 0) & (resolved.tan_alpha > 0)
    if not at_head.any():
        return ""
    depth = np.quantile((resolved.columns.ground - resolved.bases.z)[at_head], _MOSTLY_CRACKED)
    return (
        f" At the head they reach a depth of {depth:.2g} m. A tension crack may lower FS: try CRACK_DEPTH {depth:.2g}."
    )
