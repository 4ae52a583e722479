"""The way that each of a batch of bodies slides. The two axes in plan may be any that are at right angles."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...body.trial_columns import TrialColumns
from ...geometry.arrays import TINY, Array, row_dot

# A body on level ground is driven no way at all. This slight push along the first axis gives it a direction for KH.
_NUDGE = 1e-6
_LEAST_PUSH, _SHARPEST_TURN = 0.02, 0.3  # of the weight; and a tangent


class GroundForces(NamedTuple):
    """What ponds and loads put on the ground along each axis and downward, per unit of plan area."""

    first: Array
    second: Array
    down: Array


def pushed_heading(columns: TrialColumns, slope_x: Array, slope_y: Array, forces: GroundForces | None) -> Array:
    """The unit vector along which the normal forces on the base, and the forces on the ground, push each body."""
    normal = columns.area * (columns.weight if forces is None else columns.weight + forces.down) / columns.secant
    push = -np.column_stack([row_dot(normal, slope_x), row_dot(normal, slope_y)])
    if forces is not None:
        projected = columns.area / columns.secant
        push += np.column_stack([row_dot(projected, forces.first), row_dot(projected, forces.second)])
    push[:, 0] += _NUDGE * normal.sum(axis=1) + TINY
    return push / np.hypot(*push.T)[:, None]


def balancing_turn(
    columns: TrialColumns, slopes: tuple[Array, Array], forces: GroundForces | None, heading: Array, stress: Array
) -> Array:
    """The tangent of the turn toward the second axis that balances the forces across each body.

    `stress` is the effective normal stress that a method has found with that `heading`.
    """
    normal = columns.area * (stress + columns.pore_pressure)
    push = -np.array([row_dot(normal, each) for each in slopes])
    if forces is not None:
        push += [columns.total(forces.first), columns.total(forces.second)]
    along, across = push[0] * heading[:, 0] + push[1] * heading[:, 1], push[1] * heading[:, 0] - push[0] * heading[:, 1]
    least = _LEAST_PUSH * columns.total(columns.weight) + TINY
    return np.clip(across / np.maximum(along, least), -_SHARPEST_TURN, _SHARPEST_TURN)
