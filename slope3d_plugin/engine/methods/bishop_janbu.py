"""Bishop's and Janbu's simplified methods, in Hungr's extension to columns.

Each column is in vertical equilibrium, so its base has the strength

    S = [c·a + (V − u·a)·tan φ] / m_α,    m_α = cos δ + sin α·tan φ / FS,

with a its plan area and V the downward force on it. One more equation gives FS: the work of all forces
vanishes in a rigid motion, which is a horizontal shift for Janbu and a rotation for Bishop.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..body.tangents import Round
from ..errors import NoSolutionError, sure
from ..geometry.arrays import TINY, Array, dot, row_dot
from ..site.strength.model import Envelope
from .admissible import SMALL_M_ALPHA, accept
from .batch import Batch, Pull, Solved
from .direction import Solution
from .motion import SHIFT, Motion, fit_motion
from .resolved import Resolved
from .result import Options, Result
from .wedge import wedge_or_balanced
from .work_equation import Accuracy, WorkEquation, base_capacity, base_tilt

ROTATIONAL = 0.1  # the misfit up to which a surface counts as a surface of revolution
_EXACT = Accuracy(1e-9, 80)
_LEAST_FS = 1e-6
# Newton's error is the square of its last step, so this leaves a few parts in ten thousand.
_SCREENING = Accuracy(0.02, 8)
_LEAST_SCREENED_FS = 1e-3
_CLEAR_OF_POLE = 1.5  # a start nearer to the pole than this factor takes many small steps


def janbu(columns: Columns, options: Options) -> Result:
    """Σ V·tan α + Σ H = Σ S / (FS·cos α), without the correction factor f₀."""
    return accept("janbu", wedge_or_balanced(columns, options.azimuth, solve_janbu), {})


def solve_janbu(resolved: Resolved, start: Solution | None) -> Solution:
    return _solve(resolved, SHIFT, start)


def bishop(columns: Columns, options: Options) -> Result:
    """Moments, with true lever arms and those of the normal forces, about the axis that fits the base best."""
    fits = []

    def solver(resolved: Resolved, start: Solution | None) -> Solution:
        fits.append(fit_motion(resolved))
        return _solve(resolved, fits[-1][0], start)

    solution = wedge_or_balanced(columns, options.azimuth, solver)
    (along, up, spin), misfit = fits[-1] if fits else (SHIFT, 0.0)
    details, notes = {"axis_misfit": misfit}, []
    length = float(np.ptp(solution.resolved.s))
    if abs(spin) * length > 0.01:
        details |= {"axis_station": -up / spin, "axis_elevation": columns.centre[2] + along / spin}
    if misfit > ROTATIONAL or spin * length < 0.05:
        notes.append(
            "The slip surface is far from rotational, so Bishop's FS depends on the fitted axis. Prefer Spencer, "
            "Morgenstern-Price or Janbu."
        )
    return accept("bishop", replace(solution, notes=(*solution.notes, *notes)), details)


def janbu_batch(batch: Batch, lines: Envelope) -> Solved:
    """The same for each trial; infinite where it has no FS. In a shift, every point moves forward alike."""
    return _solve_batch(batch, lines, None)


def bishop_batch(batch: Batch, lines: Envelope) -> Solved:
    """The same for each trial. In a turn, a point moves forward in proportion to its depth below the centre."""
    return _solve_batch(batch, lines, sure(batch.centre_z))


def _solve(resolved: Resolved, motion: Motion, start: Solution | None) -> Solution:
    """Solve the work equation of one body in one direction."""
    columns, bases = resolved.columns, resolved.bases
    # Eliminating N leaves the horizontal velocity of each base: shear works through it over cos α.
    forward = motion.along - motion.spin * resolved.z if motion.spin else np.asarray(motion.along)
    drive = dot(resolved.down * forward, resolved.tan_alpha) + motion.along * resolved.total_along
    if motion.spin:
        drive += motion.spin * (resolved.moment + dot(resolved.down, resolved.s))
    resolved.check_driven(drive)

    capacity = base_capacity(resolved.down - columns.uplift, columns.cohesion_force, columns.tan_friction, bases.secant)
    if not capacity.any():
        return Solution(resolved, (0.0,), resolved.down, np.zeros(len(columns)), np.ones(len(columns)))
    tilt = base_tilt(resolved.sin_alpha, columns.tan_friction, bases.secant)
    equation = WorkEquation(capacity * resolved.sec_alpha * forward, tilt, np.asarray(drive))
    fs = _exact_root(equation, None if start is None else start.unknowns[0])
    conditioning = tilt / fs
    conditioning += 1.0
    strength = capacity / conditioning
    return Solution(resolved, (fs,), resolved.down - strength * resolved.sin_alpha / fs, strength, conditioning)


def _exact_root(equation: WorkEquation, guess: float | None) -> float:
    # A guess comes from a nearly equal problem, and is trusted nearer to the pole.
    start = guess if guess and guess > equation.pole else max(equation.estimate, _CLEAR_OF_POLE * equation.pole)
    fs, step = equation.root(np.maximum(start, 2 * _LEAST_FS), _LEAST_FS, _EXACT)
    if not abs(step) <= _EXACT.share * fs:
        raise NoSolutionError(
            "No positive FS balances the forces with every m_α above zero. The body is far from stable, or leaves the "
            "ground too steeply; Hovland's method gives an estimate."
        )
    return float(fs)


def _solve_batch(batch: Batch, lines: Envelope, centre_z: Array | None) -> Solved:
    """Solve the work equation of each trial, in a turn about `centre_z` or else in a shift."""
    columns = batch.columns
    effective = np.maximum(batch.down - columns.pore_pressure, 0) if columns.pore_pressure.any() else batch.down
    capacity = base_capacity(effective, *lines, columns.secant)
    equation = _batch_equation(batch, lines, capacity, centre_z)
    # Below this FS some m_α is small, and the ordinary path would refuse the body or warn of it.
    admissible = equation.pole / (1 - SMALL_M_ALPHA)
    least = np.maximum(admissible, _LEAST_SCREENED_FS)
    fs, step = equation.root(np.maximum(equation.estimate, _CLEAR_OF_POLE * least), least, _SCREENING)
    converged = np.abs(step) <= _SCREENING.share * fs + _LEAST_SCREENED_FS

    def found() -> Round:
        more = batch.support_stress(lambda each: each.down, fs)
        lift = (capacity + more * lines.tan_friction * columns.secant) * batch.sin_alpha / (equation.tilt + fs[:, None])
        return Round(fs, np.where(columns.area > 0, effective + more - lift, 0))

    return Solved(np.where(converged & (fs > admissible), fs, np.inf), found)


def _batch_equation(batch: Batch, lines: Envelope, capacity: Array, centre_z: Array | None) -> WorkEquation:
    columns, (active, passive) = batch.columns, batch.pulled

    def moved(size: Array, z: Array) -> Array:
        """A size times the forward velocity at an elevation."""
        return size if centre_z is None else size * (centre_z - z)

    def drive_of(pull: Pull) -> Array:
        return moved(pull.drive(batch.tan_alpha), columns.base).sum(axis=1) - pull.couple * (centre_z is not None)

    def work_of(pull: Pull) -> Array:
        return moved(pull.down * lines.tan_friction * columns.secant * batch.sec_alpha, columns.base)

    forward = moved(columns.area, columns.base)
    work, drive = capacity * batch.sec_alpha * forward, row_dot(forward * batch.down, batch.tan_alpha)
    for push in batch.pushes:
        drive += row_dot(moved(columns.area, push.z), push.force)
    if active is not None:
        work, drive = work + work_of(active), drive + drive_of(active)
    driven = drive > batch.least_drive * forward.sum(axis=1) / np.maximum(columns.area.sum(axis=1), TINY)
    tilt = base_tilt(batch.sin_alpha, lines.tan_friction, columns.secant) * (columns.area > 0)
    held = () if passive is None else (-drive_of(passive), work_of(passive))
    return WorkEquation(work, tilt, np.where(driven, drive, np.nan), *held)
