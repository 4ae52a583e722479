"""The way that each of a batch of bodies slides. The two axes in plan may be any that are at right angles."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable, NamedTuple

import numpy as np

from ...body.trial_columns import TrialColumns
from ...body.trial_supports import TrialForces
from ...geometry.arrays import TINY, Array, row_dot
from ...methods.batch import Solved

# A body on level ground is driven no way at all. This slight push along the first axis gives it a direction for KH.
_NUDGE = 1e-6
_LEAST_PUSH, _SOFTEST = 0.02, 0.5  # of the weight; and of the last estimate of how the force across falls with a turn
# In radians. A batch is solved again while a promising trial has further to turn than the next of these.
_SHARPEST_TURN, _LEAST_STEP, _CLOSE_ENOUGH = 0.2, 1e-3, (0.004, 0.03, 0.03)
_UNBALANCED = 0.1  # a trial that is still this far from its direction has no FS
_PROMISING, _MOST_GAIN = 1.1, 0.05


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


def balanced_batch(
    solve: Callable[[Array], Solved],
    columns: TrialColumns,
    slopes: tuple[Array, Array],
    forces: GroundForces | None,
    supports: Sequence[TrialForces | None] = (),
) -> tuple[Solved, Array, Array]:
    """Each trial in the direction in which the forces across it balance, by the secant method.

    `solve` takes angles from the first axis toward the second. This gives them, and by how much each is still in doubt.
    `supports` are the active and the passive ones.
    """

    def attempt(angle: Array) -> tuple[Solved, Array, Array]:
        solved = solve(angle)
        first, second = _pushes(solved, columns, slopes, forces, supports)
        across = second * np.cos(angle) - first * np.sin(angle)
        return solved, first * np.cos(angle) + second * np.sin(angle), np.where(np.isfinite(solved.fs), across, 0)

    angle = first_angle(columns, slopes, forces)
    solved, along, across = attempt(angle)
    stiffness = np.maximum(np.nan_to_num(along), _LEAST_PUSH * columns.total(columns.weight) + TINY)
    turn, gain = np.clip(across / stiffness, -_SHARPEST_TURN, _SHARPEST_TURN), np.zeros_like(across)
    for enough in _CLOSE_ENOUGH:
        if np.abs(turn[solved.fs <= _PROMISING * solved.fs.min()]).max() < enough:
            break
        before, before_across, angle = solved.fs, across, angle + turn
        solved, _, across = attempt(angle)
        step = np.where(np.abs(turn) > _LEAST_STEP, turn, np.inf)
        stiffness = np.maximum((before_across - across) / step, _SOFTEST * stiffness)
        gain = (1 / solved.fs - 1 / before) / step
        turn = np.clip(across / stiffness, -_SHARPEST_TURN, _SHARPEST_TURN)
    # Over a small turn, 1/FS is nearly straight.
    last = np.clip(turn, -_CLOSE_ENOUGH[-1], _CLOSE_ENOUGH[-1])
    fs = solved.fs / np.clip(1 + np.nan_to_num(solved.fs, posinf=0) * gain * last, 1 - _MOST_GAIN, 1 + _MOST_GAIN)
    return solved._replace(fs=np.where(np.abs(turn) < _UNBALANCED, fs, np.inf)), angle + turn, np.abs(turn - last)


def _pushes(
    solved: Solved,
    columns: TrialColumns,
    slopes: tuple[Array, Array],
    forces: GroundForces | None,
    supports: Sequence[TrialForces | None],
) -> Array:
    """Rows of all but the base's shear, along each axis."""
    normal = columns.area * (solved.round().stress + columns.pore_pressure)
    pushes = -np.array([row_dot(normal, each) for each in slopes])
    if forces is not None:
        pushes = pushes + [columns.total(forces.first), columns.total(forces.second)]
    for each, share in zip(supports, (1.0, 1 / solved.fs)):
        pushes = pushes if each is None else pushes + each.on_cells[:2].sum(axis=2) * share
    return pushes


def first_angle(columns: TrialColumns, slopes: tuple[Array, Array], forces: GroundForces | None) -> Array:
    heading = pushed_heading(columns, *slopes, forces)
    return np.arctan2(heading[:, 1], heading[:, 0])
