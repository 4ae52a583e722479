"""The three 2D methods that the MSTAB-3D paper compares with, in their textbook forms."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..errors import NoSolutionError
from ..geometry.arrays import Array, dot
from .hovland import base_resistance, check_drive, independent
from .mstab import chord_angle
from .resolved import Resolved
from .result import Options, Result


def _ratio(
    method: str, columns: Columns, resolved: Resolved, normal: Array, resisting: Array, driving: Array
) -> Result:
    warnings = tuple(check_drive(resolved, columns, float(driving.sum())))
    details = {"resisting": float(resisting.sum()), "driving": float(driving.sum())}
    fs = details["resisting"] / details["driving"]
    return Result(method, fs, resolved.azimuth, "", warnings, details, columns, normal, resisting, driving)


def _check_exit(cosine: Array) -> None:
    if cosine.min() < 0.05:
        raise NoSolutionError("The slip surface leaves the ground so steeply that its horizontal force is unbounded.")


def maslov_berer(columns: Columns, options: Options) -> Result:
    """Horizontal forces: FS = Σ G·[tan β − tan(β − ψ)] / Σ (G·tan β + V).

    tan ψ = tan φ + c/σ is the base's strength over its total normal force G·cos β.
    """
    resolved = independent(columns, options.azimuth)
    # Horizontal forces enter the driving sum only; ψ stands for their effect on the base as well.
    area = columns.bases.true_area
    normal = np.maximum(resolved.down * resolved.cos_alpha - columns.pore_pressure * area, 0.0)
    strength = columns.cohesion * area + normal * columns.tan_friction
    psi = np.arctan2(strength, np.maximum(resolved.down * resolved.cos_alpha, 1e-300))
    beta = np.arctan(resolved.tan_alpha)
    # Under a vanishing weight ψ tends to 90°, and a rising base would lock; such a slice gives its plain strength.
    locked = np.cos(beta - psi) < 0.2
    if strength[locked].sum() > 0.2 * strength.sum():
        _check_exit(np.cos(beta - psi))
    resisting = np.where(locked, strength, resolved.down * (resolved.tan_alpha - np.tan(beta - psi)))
    driving = resolved.down * resolved.tan_alpha + (0.0 if resolved.along is None else resolved.along)
    return _ratio("maslov_berer", columns, resolved, normal, resisting, driving)


def shakhunyants(columns: Columns, options: Options) -> Result:
    """The terms of Fellenius, each weighted by cos φ / cos(β − φ)."""
    resolved = independent(columns, options.azimuth)
    normal, resisting = base_resistance(resolved)
    divisor = resolved.cos_alpha + resolved.sin_alpha * columns.tan_friction
    _check_exit(np.where(resolved.tan_alpha < 0, divisor, 1.0))
    return _ratio("shakhunyants", columns, resolved, normal, resisting / divisor, resolved.driving / divisor)


def single_block(columns: Columns, options: Options) -> Result:
    """The whole section as one block on the chord from head to toe, with its mean c, tan φ and u."""
    resolved = independent(columns, options.azimuth)
    angle = math.radians(chord_angle(columns))
    width = float(columns.bases.area.sum())
    cohesion, tan_friction, pressure = (
        dot(values, columns.bases.area) / width
        for values in (columns.cohesion, columns.tan_friction, columns.pore_pressure)
    )
    chord, down, along = width / math.cos(angle), float(resolved.down.sum()), resolved.total_along
    normal = max(down * math.cos(angle) - along * math.sin(angle) - pressure * chord, 0.0)
    share = columns.weight / columns.total_weight
    resisting, driving = cohesion * chord + normal * tan_friction, down * math.sin(angle) + along * math.cos(angle)
    result = _ratio("single_block", columns, resolved, normal * share, resisting * share, driving * share)
    return replace(result, details={**result.details, "chord_angle": math.degrees(angle)})
