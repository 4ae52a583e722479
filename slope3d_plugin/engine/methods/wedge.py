"""Wedges and troughs: bodies whose slip surface leaves them one line to slide along, the keel.

If every column were in vertical equilibrium by itself, the forces across an asymmetric wedge would balance some
degrees off that line, in a direction in which it cannot move. So the direction is the keel's, and the columns of
a row pass each other the vertical shear that balances those forces. On two planes this is the exact rigid wedge.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..errors import NotDrivenError
from ..geometry.arrays import Array, dot, scattered
from ..geometry.azimuths import azimuth_of
from .direction import Solution, Solver, balanced
from .inclined_forces import Equations, newton
from .resolved import Resolved

_STRAIGHT = 0.015  # RMS sine of the angle between the keel and the bases
_CONFINING = 0.08  # the same for the best line at right angles to it; less is a plane
_ON_KEEL = 2.0  # degrees


def keel_azimuth(columns: Columns, azimuth: float | None) -> float | None:
    """The direction along the keel, if the body has one and `azimuth` is blank or follows it."""
    if columns.bases.direction is not None:
        return None
    sample = scattered(len(columns), 4000)
    slope_x, slope_y, weight = columns.bases.slope_x[sample], columns.bases.slope_y[sample], columns.weight[sample]
    normals = np.array([-slope_x, -slope_y, np.ones(sample.size)]) / np.sqrt(1 + slope_x**2 + slope_y**2)
    share = weight
    for _ in range(3):
        scatter, lines = np.linalg.eigh((normals * share) @ normals.T / share.sum())
        # The cells on a crease mix the slopes of both sides, so the worst tenth is left out.
        misfit = np.abs(lines[:, 0] @ normals)
        share = weight * (misfit <= np.quantile(misfit, 0.9))
    keel = lines[:, 0] * -math.copysign(1.0, lines[2, 0])
    push = normals[:2] @ weight
    # A cylinder, or a plane with its back scarp, is straight too, but across the way that it is pushed.
    downhill = keel[:2] @ push > 0.7 * np.hypot(*keel[:2]) * np.hypot(*push) and keel[2] < -0.01
    if scatter[0] > _STRAIGHT**2 or scatter[1] < _CONFINING**2 or not downhill:
        return None
    along = azimuth_of(*keel[:2])
    if azimuth is None:
        return along
    return azimuth if abs((azimuth - along + 180) % 360 - 180) <= _ON_KEEL else None


def wedge_or_balanced(columns: Columns, azimuth: float | None, solver: Solver, *, inclined: bool = False) -> Solution:
    """Solve a wedge along its keel, and any other body with `solver`.

    In a wedge, the forces between rows are parallel to the keel if `inclined`, and otherwise horizontal. The
    moment only says where along the keel the normal forces act.
    """
    keel = keel_azimuth(columns, azimuth)
    if keel is None or not (columns.cohesion.any() or columns.tan_friction.any()):
        return balanced(columns, azimuth, solver)
    resolved = Resolved(columns, keel)
    equations = Equations(resolved, half_sine=False)
    scale = dot(columns.weight, resolved.tan_alpha) / columns.total_weight if inclined else 0.0

    def residuals(unknowns: Array) -> Array | None:
        state = equations.state(unknowns[0], scale, unknowns[1]) if unknowns[0] > 0 else None
        if state is None:
            return None
        return np.array([state[1].sum() / columns.total_weight, resolved.unbalanced_across(state[0])])

    found = newton(residuals, np.array([0.5, 0.0]))
    if found is not None:
        return replace(equations.solution(found[0], scale, found[1]), conditioning=np.ones(len(columns)))
    if resolved.submerged_drive <= 0:
        raise NotDrivenError
    solution = balanced(columns, azimuth, solver)
    note = (
        "This wedge cannot slide along its line of intersection with both sides in contact. It may lift off one "
        "plane, whose strength is still counted here: analyse it also with no strength on that plane."
    )
    return replace(solution, notes=(*solution.notes, note))
