"""Spencer's method on many trials at once.

With m = 1/FS and t = tan α, the equations of `inclined_forces` leave each column a net horizontal force

    Q = (drive − m·hold) / D,    D = 1 + λ·t + m·friction·(t − λ),

where D is m_α over cos δ. Newton's method finds the m and λ at which these forces and their moments cancel.
Passive supports are divided by FS, so they add to `hold`, and their friction adds a term in m².
"""

from __future__ import annotations

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..body.tangents import Round
from ..errors import sure
from ..geometry.arrays import TINY, Array, clipped, row_dot
from ..site.strength.model import Envelope
from .admissible import SLIGHTLY_INFLATED, SMALL_M_ALPHA
from .batch import Batch, Pull, Root, Solved
from .inclined_forces import FIRST_SCALE, FURTHEST_UPSLOPE, STEEPEST

# A root at the very edge of what is admissible would be lost on finer columns.
_STEEPEST, _LEAST_CONDITIONING = 0.85 * STEEPEST, 0.05
_MOST_STEPS = 12
_LONGEST_STEP = 0.35  # in λ, and as a share of m
# Newton's error is about the square of its last step.
_LAST_MOBILISED, _LAST_SCALE = 0.004, 0.02
_UNBALANCED = 2e-3  # of the weight times the radius of gyration
_INDIFFERENT = 1e-5  # on a plane without cohesion, the moment does not depend on λ
_LEAST_RADIUS, _LEAST_WEIGHT = 1e-6, 1e-12  # m and kN: of a trial that holds no soil
_CLEAR_OF_POLE = 0.6  # the most by which the first λ lowers any D


class _Terms(NamedTuple):
    """Trials by columns. `arms` has three rows for each trial: the areas, and those times s and times z."""

    drive: Array
    hold: Array
    friction: Array
    tan_alpha: Array
    arms: Array
    couple: Array  # of the pushes about the bases
    passive_friction: Array | None = None
    passive_couple: Array | None = None

    def take(self, rows: Array) -> _Terms:
        taken: list[Any] = [None if each is None else each[rows] for each in self]
        return _Terms(*taken)

    def held(self, mobilised: Array) -> tuple[Array, Array]:
        """What multiplies m, and how fast that product grows with m."""
        if self.passive_friction is None:
            return self.hold, self.hold
        more = mobilised[:, None] * self.passive_friction
        return self.hold + more, self.hold + 2 * more

    def conditioning(self, mobilised: Array, scale: Array) -> tuple[Array, Array]:
        """D, and how fast it grows with m."""
        growth = self.friction * (self.tan_alpha - scale[:, None])
        conditioning = scale[:, None] * self.tan_alpha
        conditioning += 1
        conditioning += mobilised[:, None] * growth
        return conditioning, growth

    def newton_step(self, mobilised: Array, scale: Array) -> tuple[Array, Array, Array, Array]:
        """The steps in m and λ, the unbalanced moment, and the root's firmness; NaN where some D is negative."""
        conditioning, growth = self.conditioning(mobilised, scale)
        admissible = conditioning.min(axis=1) > 0
        inverse = np.reciprocal(np.maximum(conditioning, _INDIFFERENT, out=conditioning), out=conditioning)
        # Q, and how fast it falls with m and with λ.
        rows = np.empty((len(scale), 3, inverse.shape[1]), inverse.dtype)
        hold, hold_growth = self.held(mobilised)
        passed = np.multiply(self.drive - mobilised[:, None] * hold, inverse, out=rows[:, 0])
        np.multiply(hold_growth + passed * growth, inverse, out=rows[:, 1])
        np.multiply(self.tan_alpha - mobilised[:, None] * self.friction, passed * inverse, out=rows[:, 2])
        forces, with_s, with_z = (rows @ self.arms.transpose(0, 2, 1)).astype(float).transpose(2, 1, 0)
        moments = scale * with_s + with_z
        if self.passive_couple is not None:
            moments[:2] += mobilised * self.passive_couple, -self.passive_couple
        by_mobilised = np.where(admissible & (forces[1] > TINY), forces[1], np.nan)
        # The moment once the forces balance, and its slope.
        left = moments[0] + self.couple - moments[1] * forces[0] / by_mobilised
        slope = with_s[0] - moments[2] + moments[1] * forces[2] / by_mobilised
        turn = clipped(-left * slope / (slope * slope + _INDIFFERENT**2), -_LONGEST_STEP, _LONGEST_STEP)
        firmness = (np.abs(slope) + _UNBALANCED) / (row_dot(self.arms[:, 0], np.abs(passed)) + _UNBALANCED)
        return (forces[0] - forces[2] * turn) / by_mobilised, turn, left, firmness


def spencer_batch(batch: Batch, lines: Envelope) -> Solved:
    """Infinite for a trial that has no root, or whose strength a small m_α inflates."""
    terms, pore_pressure = _terms(batch, lines)
    weight = batch.columns.area * batch.columns.weight
    fall = row_dot(weight, batch.sin_alpha) / np.maximum(row_dot(weight, batch.cos_alpha), TINY)
    mobilised, scale, firmness = _roots(terms, *_start(batch, terms, fall))
    batch.last_roots = mobilised, scale
    solved = np.isfinite(mobilised)
    mobilised, scale = np.where(solved, mobilised, 1), np.where(solved, scale, 0)
    conditioning, share, columns = terms.conditioning(mobilised, scale)[0], mobilised[:, None], batch.columns
    least = conditioning.min(axis=1)

    @cache
    def stress() -> Array:
        """A base's normal force balances all others on its column, resolved at right angles to its shear."""
        passed = (terms.drive - share * terms.held(mobilised)[0]) / np.maximum(conditioning, _INDIFFERENT)
        pressing = batch.pressing + batch.support_stress(lambda each: each.pressing(batch.tan_alpha), 1 / mobilised)
        normal = (pressing + passed * (terms.tan_alpha - scale[:, None])) / batch.sec_alpha**2
        return np.where(columns.area > 0, normal - pore_pressure, 0)

    if np.any(solved & (least < SMALL_M_ALPHA)):
        strength = np.abs(lines.at(stress())) * columns.secant
        inflation = columns.total(strength * np.maximum(1 - conditioning / SMALL_M_ALPHA, 0))
        solved &= (least > _LEAST_CONDITIONING) & (inflation <= SLIGHTLY_INFLATED * columns.total(strength))
    return Solved(
        np.where(solved, 1 / mobilised, np.inf),
        lambda: Round(1 / mobilised, stress()),
        Root(scale, least, fall, firmness),
    )


def _terms(batch: Batch, lines: Envelope) -> tuple[_Terms, Array]:
    """With the pore pressure, capped at what lifts a column. Forces are over the weight, and arms over a radius."""
    columns, in_body = batch.columns, batch.columns.area > 0
    pore_pressure = np.minimum(columns.pore_pressure, batch.down) if columns.pore_pressure.any() else np.zeros(())
    pore_pressure = pore_pressure.astype(columns.area.dtype, copy=False)
    friction = lines.tan_friction * columns.secant * batch.cos_alpha * in_body
    hold = (lines.cohesion - pore_pressure * lines.tan_friction) * columns.secant * batch.sec_alpha
    hold += friction * batch.pressing

    area = columns.area / np.maximum(columns.total(columns.weight), _LEAST_WEIGHT)[:, None]
    share = area * columns.weight
    station, level = (each - row_dot(share, each)[:, None] for each in (sure(batch.station), columns.base))
    radius = np.sqrt(row_dot(share, station * station + level * level)) + _LEAST_RADIUS
    over_radius = area / radius[:, None]
    couple = sum((row_dot(over_radius * push.force, push.z - columns.base) for push in batch.pushes), 0 * radius)
    arms = np.stack([area, over_radius * station, over_radius * level], axis=1)
    terms = _Terms(batch.driving * batch.sec_alpha, hold, friction, batch.tan_alpha * in_body, arms, couple)
    return _with_supports(terms, batch, radius), pore_pressure


def _with_supports(terms: _Terms, batch: Batch, radius: Array) -> _Terms:
    def parts(pull: Pull) -> tuple[Array, Array, Array]:
        drive, pressing = (each(batch.tan_alpha) * batch.per_area for each in (pull.drive, pull.pressing))
        weight = np.maximum(batch.columns.total(batch.columns.weight), TINY)
        return drive, terms.friction * pressing, pull.couple / weight / radius

    if batch.pulled.active is not None:
        drive, friction, couple = parts(batch.pulled.active)
        terms = terms._replace(drive=terms.drive + drive, hold=terms.hold + friction, couple=terms.couple + couple)
    if batch.pulled.passive is not None:
        drive, friction, couple = parts(batch.pulled.passive)
        terms = terms._replace(hold=terms.hold - drive, passive_friction=friction, passive_couple=couple)
    return terms


def _start(batch: Batch, terms: _Terms, fall: Array) -> tuple[Array, Array]:
    """The λ that the ordinary path starts from, so that both find the same root. m is NaN if nothing drives."""
    scale = np.minimum(FIRST_SCALE * fall, _CLEAR_OF_POLE / np.maximum(-terms.tan_alpha.min(axis=1), TINY))
    scale = np.maximum(scale, 0)
    shares = terms.arms[:, 0] / (1 + scale[:, None] * terms.tan_alpha)
    drive, hold = row_dot(shares, terms.drive), row_dot(shares, terms.hold)
    driven = drive * batch.columns.total(batch.columns.weight) > batch.least_drive
    mobilised = np.where(driven & (hold > 0), drive / np.maximum(hold, TINY), np.nan)
    if batch.last_roots is None:
        return mobilised, scale
    known = np.isfinite(batch.last_roots[0])
    return np.where(known, batch.last_roots[0], mobilised), np.where(known, batch.last_roots[1], scale)


def _roots(terms: _Terms, mobilised: Array, scale: Array) -> Array:
    """Rows of m, λ and firmness for each trial; NaN where it has none. A step to where some D is negative is halved."""
    roots = np.full((3, len(scale)), np.nan, terms.drive.dtype)
    rows = np.arange(len(scale))
    now = np.array([mobilised, scale], roots.dtype)
    before, busy = np.zeros_like(now), np.isfinite(mobilised)
    for _ in range(_MOST_STEPS):
        if not busy.any():
            break
        if not busy.all():
            terms, rows, now, before = terms.take(busy), rows[busy], now[:, busy], before[:, busy]
        rise, turn, left, firmness = terms.newton_step(*now)
        is_admissible = np.isfinite(rise)
        done = (np.abs(rise) < _LAST_MOBILISED * now[0]) & (np.abs(turn) < _LAST_SCALE) & (np.abs(left) < _UNBALANCED)
        step = np.array([clipped(rise, -_LONGEST_STEP * now[0], 2 * _LONGEST_STEP * now[0]), turn], roots.dtype)
        before, now = np.where(is_admissible, now, before), np.where(is_admissible, now + step, 0.5 * (before + now))
        in_range = np.abs(now[1]) <= _STEEPEST
        done &= now[1] > FURTHEST_UPSLOPE
        roots[:, rows[done & in_range]] = np.vstack([now, firmness])[:, done & in_range]
        busy = in_range & ~done
    return roots
