"""Equilibrium of columns that pass inclined forces to each other, and Newton's method to solve it.

The columns stand in rows across the slide. Between rows acts a horizontal force E with a shear X = λ·f·E.
Within a row, the shear is `lateral` times the horizontal force; that is zero except in a wedge.
"""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ..errors import sure
from ..geometry.arrays import Array, dot
from ..progress import checkpoint
from .direction import Solution
from .resolved import Resolved

STEEPEST = 3.0  # the greatest |λ|: forces between rows at 72° are beyond any soil's shear strength
FURTHEST_UPSLOPE = -0.6  # of λ: a root beyond has an FS that no other method bears out
FIRST_SCALE = 0.8  # the first guess at λ, over the base's mean fall
_ROWS = 100
_BALANCED = 1e-8


class Equations:
    """The two residuals as functions of 1/FS and λ, with all that does not depend on them worked out once."""

    def __init__(self, resolved: Resolved, half_sine: bool) -> None:
        columns, secant = resolved.columns, resolved.bases.secant
        self.resolved = resolved
        self.length = float(np.ptp(resolved.s)) + float(np.mean(resolved.bases.length))
        # With R = N·cos δ, a base has the strength `unloaded + R·friction`.
        self.friction = columns.tan_friction * secant
        self.unloaded = columns.unloaded_strength * secant
        self.friction_up, self.friction_back = self.friction * resolved.sin_alpha, self.friction * resolved.cos_alpha
        self.unloaded_up, self.unloaded_back = self.unloaded * resolved.sin_alpha, self.unloaded * resolved.cos_alpha
        self.external_moment = resolved.moment + dot(resolved.down, resolved.s)
        if resolved.along is not None:
            self.external_moment += dot(resolved.along, resolved.z)
        self.row = None
        if half_sine:
            self.row, edges = _rows(resolved)
            shape = np.sin(np.pi * edges)
            self.shape, self.shape_change = (0.5 * (shape[1:] + shape[:-1]))[self.row], np.diff(shape)
            self.share = columns.weight / np.maximum(np.bincount(self.row, columns.weight), 1e-300)[self.row]

    def state(self, mobilised: float, scale: float, lateral: float = 0.0) -> tuple[Array, Array, Array, Array] | None:
        """R, the net horizontal and downward forces that each column passes on, and m_α; None if inadmissible."""
        resolved = self.resolved
        shear = scale if self.row is None else scale * self.shape
        # A column passes on Q = push·R + rest horizontally; its vertical balance then fixes R.
        push = resolved.tan_alpha - mobilised * self.friction_back
        rest = self.unloaded_back * -mobilised
        if resolved.along is not None:
            rest += resolved.along
        conditioning = push * shear
        conditioning += mobilised * self.friction_up
        conditioning += 1.0 + lateral * resolved.tan_across if lateral else 1.0
        if not conditioning.min() > 0:
            return None
        reaction = resolved.down - mobilised * self.unloaded_up
        reaction -= shear * rest
        if lateral and resolved.across is not None:
            reaction -= lateral * resolved.across
        reaction /= conditioning
        passed = push * reaction
        passed += rest
        if self.row is None:
            return reaction, passed, shear * passed, conditioning
        # Where f changes, a row also passes on λ·Δf·E, shared by weight. That makes E a linear recurrence.
        response = self.share / conditioning
        change = scale * self.shape_change
        feedback = 0.5 * change * np.bincount(self.row, push * response, change.size)
        if np.abs(feedback).max() > 0.9:
            return None
        growth = np.cumprod((1 - feedback) / (1 + feedback))
        thrust = growth * np.cumsum(np.bincount(self.row, passed, change.size) / (1 + feedback) / growth)
        extra = (change * (thrust - 0.5 * np.diff(thrust, prepend=0.0)))[self.row]
        response *= extra
        reaction -= response
        passed -= push * response
        return reaction, passed, shear * passed + self.share * extra, conditioning

    def residuals(self, unknowns: Array) -> Array | None:
        """Unbalanced force and moment, over the weight and the weight times the length."""
        checkpoint()
        state = self.state(*unknowns) if unknowns[0] > 0 and abs(unknowns[1]) <= STEEPEST else None
        if state is None:
            return None
        _, passed, passed_down, _ = state
        moment = self.external_moment - dot(passed_down, self.resolved.s) - dot(passed, self.resolved.z)
        return np.array([passed.sum(), moment / self.length]) / self.resolved.columns.total_weight

    def solution(self, mobilised: float, scale: float, lateral: float = 0.0) -> Solution:
        reaction, _, _, conditioning = sure(self.state(mobilised, scale, lateral))
        return Solution(
            self.resolved,
            (float(1 / mobilised), float(scale)),
            reaction,
            self.unloaded + reaction * self.friction,
            conditioning,
        )


def _rows(resolved: Resolved) -> tuple[Array, Array]:
    """Each column's row, and the rows' edges from 0 at the head to 1 at the toe."""
    s, bases = resolved.s, resolved.bases
    if bases.section is not None:
        edges = np.append(s - 0.5 * bases.length, s[-1] + 0.5 * bases.length[-1])
        return np.arange(s.size), (edges - edges[0]) / (edges[-1] - edges[0])
    head, length = float(s.min()), float(np.ptp(s)) or 1.0
    count = int(np.clip(0.5 * length / np.mean(bases.length), 1, _ROWS))
    row = ((s - head) * (count * (1 - 1e-12) / length)).astype(np.intp)
    # A gap in the body holds no column that could carry the change of f, so it joins the next row.
    filled = np.bincount(row, minlength=count) > 0
    return (np.cumsum(filled) - 1)[row], np.append(0.0, (np.flatnonzero(filled) + 1) / count)


def newton(
    residuals: Callable[[Array], Array | None], unknowns: Array, free: int = 2, memory: list[Array] | None = None
) -> Array | None:
    """Damped Newton's method that never leaves the admissible region. With `free` 1, the second unknown is fixed.

    `memory` carries the last Jacobian from one solution to the next of a nearly equal problem.
    """
    residual = residuals(unknowns)
    jacobian = memory[0] if memory else None
    for _ in range(40):
        if residual is None:
            return None
        size = float(np.abs(residual[:free]).max())
        if size < _BALANCED:
            return unknowns
        fresh = jacobian is None
        if jacobian is None:
            nudges = np.diag([-1e-6 * unknowns[0], -math.copysign(1e-6, unknowns[1])])[:free]
            nudged = [residuals(unknowns + nudge) for nudge in nudges]
            if any(other is None for other in nudged):
                return None
            jacobian = ((np.array(nudged) - residual)[:, :free] / nudges.sum(axis=1)[:, None]).T
            if memory is not None:
                memory[:] = [jacobian]
        step = np.zeros(2)
        step[:free] = np.linalg.lstsq(jacobian, -residual[:free], rcond=1e-7)[0]
        step /= max(1.0, abs(step[1]) / 0.4)
        for _ in range(8):
            better = residuals(unknowns + step)
            if better is not None and np.abs(better[:free]).max() < size:
                unknowns, residual = unknowns + step, better
                if np.abs(better[:free]).max() > 0.05 * size:
                    jacobian = None
                break
            step /= 2
        else:
            if fresh:
                return None
            jacobian = None
    return None
