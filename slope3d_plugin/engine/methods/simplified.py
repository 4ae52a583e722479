"""Bishop's and Janbu's simplified methods, in Hungr's extension to columns.

Each column is in vertical equilibrium, so its base has the strength

    S = [c·a + (V − u·a)·tan φ] / m_α,    m_α = cos δ + sin α·tan φ / FS,

with a its plan area and V the downward force on it. One more equation gives FS: the work of all forces
vanishes in a rigid motion, which is a horizontal shift for Janbu and a rotation for Bishop.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError
from ..geometry.arrays import Array, dot, scattered
from ..progress import checkpoint
from .admissible import accept
from .direction import Trial
from .resolved import Resolved
from .result import Options, Result
from .wedge import wedge_or_balanced

Motion = tuple[float, float, float]  # velocity of the centre of gravity along s and z, and spin
_SHIFT: Motion = (1.0, 0.0, 0.0)
_FITTED_COLUMNS = 50_000
ROTATIONAL = 0.1  # the misfit up to which a surface counts as a surface of revolution


def janbu(columns: Columns, options: Options) -> Result:
    """Σ V·tan α + Σ H = Σ S / (FS·cos α), without the correction factor f₀."""
    return accept("janbu", wedge_or_balanced(columns, options.azimuth, solve_janbu), {})


def solve_janbu(resolved: Resolved, start: Trial | None) -> Trial:
    return _solve(resolved, _SHIFT, start)


def bishop(columns: Columns, options: Options) -> Result:
    """Moments, with true lever arms and those of the normal forces, about the axis that fits the base best."""
    fits = []

    def solver(resolved: Resolved, start: Trial | None) -> Trial:
        fits.append(fit_motion(resolved))
        return _solve(resolved, fits[-1][0], start)

    trial = wedge_or_balanced(columns, options.azimuth, solver)
    (along, up, spin), misfit = fits[-1] if fits else (_SHIFT, 0.0)
    details, notes = {"axis_misfit": misfit}, []
    length = float(np.ptp(trial.resolved.s))
    if abs(spin) * length > 0.01:
        details |= {"axis_station": -up / spin, "axis_elevation": columns.centre[2] + along / spin}
    if misfit > ROTATIONAL or spin * length < 0.05:
        notes.append(
            "The slip surface is far from rotational, so Bishop's FS depends on the fitted axis. Prefer Spencer, "
            "Morgenstern-Price or Janbu."
        )
    return accept("bishop", replace(trial, notes=(*trial.notes, *notes)), details)


def fit_motion(resolved: Resolved) -> tuple[Motion, float]:
    """The rigid motion that runs most nearly along the base, and the RMS sine of its angle to it.

    It is exact for a surface of revolution about an axis across the slide, and a shift for a plane.
    """
    some = scattered(len(resolved.columns), _FITTED_COLUMNS)
    s, z, tan_alpha, weight = (
        each[some] for each in (resolved.s, resolved.z, resolved.tan_alpha, resolved.columns.weight)
    )
    weight = weight / weight.sum()
    spin_normal = s - z * tan_alpha
    projected = weight / resolved.bases.secant[some] ** 2
    by_fall, by_spin = projected * tan_alpha, projected * spin_normal
    fall, spin, mixed = float(by_fall.sum()), float(by_spin.sum()), dot(by_fall, spin_normal)
    normal = np.array([
        [dot(by_fall, tan_alpha), fall, mixed],
        [fall, float(projected.sum()), spin],
        [mixed, spin, dot(by_spin, spin_normal)],
    ])  # fmt: skip
    depth, ahead = dot(weight, z), dot(weight, s)
    inertia = dot(weight * s, s) + dot(weight * z, z)
    speed = np.array([[1, 0, -depth], [0, 1, ahead], [-depth, ahead, inertia * (1 + 1e-9) + 1e-12]])
    whiten = np.linalg.inv(np.linalg.cholesky(speed))
    values, vectors = np.linalg.eigh(whiten @ normal @ whiten.T)
    motion = whiten.T @ vectors[:, 0]
    motion *= math.copysign(1.0, motion[0] - motion[2] * depth)
    return (float(motion[0]), float(motion[1]), float(motion[2])), math.sqrt(max(values[0], 0.0))


def _solve(resolved: Resolved, motion: Motion, start: Trial | None) -> Trial:
    """Solve the work equation in one direction."""
    columns, secant = resolved.columns, resolved.bases.secant
    along, _, spin = motion
    # Eliminating N leaves the horizontal velocity of each base: shear works through it over cos α.
    forward = along - spin * resolved.z if spin else np.asarray(along)
    drive = dot(resolved.down * forward, resolved.tan_alpha) + along * resolved.total_along
    if spin:
        drive += spin * (resolved.moment + dot(resolved.down, resolved.s))
    resolved.check_driven(drive)

    capacity = resolved.down * columns.tan_friction
    capacity += columns.unloaded_strength
    capacity *= secant
    tilt = resolved.sin_alpha * columns.tan_friction
    tilt *= secant
    fs = _root(capacity * forward / resolved.cos_alpha, tilt, drive, None if start is None else start.unknowns[0])
    if fs == 0:
        return Trial(resolved, (0.0,), resolved.down, np.zeros(len(columns)), np.ones(len(columns)))
    conditioning = tilt / fs
    conditioning += 1.0
    strength = capacity / conditioning
    return Trial(resolved, (fs,), resolved.down - strength * resolved.sin_alpha / fs, strength, conditioning)


def _root(work: Array, tilt: Array, drive: float, guess: float | None) -> float:
    """The FS at which Σ work / (FS + tilt) = drive, above every pole. Newton's method on the reciprocal."""
    if not work.any():
        return 0.0
    low, high = max(-float(tilt.min()), 0.0), math.inf
    fs = max(guess or float(work.sum()) / drive, low * 1.2, 1e-6)
    for _ in range(80):
        checkpoint()
        inverse = np.reciprocal(tilt + fs)
        terms = work * inverse
        total, slope = float(terms.sum()), dot(terms, inverse)
        if abs(total - drive) < 1e-9 * drive:
            return fs
        low, high = (fs, high) if total > drive else (low, fs)
        fs += total * (total - drive) / (drive * slope) if slope > 0 and total > 0 else math.inf
        if not low < fs < high:
            fs = 0.5 * (low + high) if math.isfinite(high) else 2 * low
    raise NoSolutionError(
        "No positive FS balances the forces with every m_α above zero. The body is far from stable, or leaves the "
        "ground too steeply; Hovland's method gives an estimate."
    )
