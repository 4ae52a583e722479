"""Hovland's method of columns; on a section, the ordinary method of Fellenius."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..body.columns import Columns
from ..body.forces import Forces
from ..body.tangents import Round
from ..errors import NoSolutionError
from ..geometry.arrays import TINY, Array, cache_blocks, row_dot
from ..site.strength.model import Envelope
from .batch import Batch, Pull, Solved
from .direction import driving_azimuth
from .resolved import Resolved
from .result import Options, Result

_PONDED = (
    "This method passes no force between columns, so under ponded water its FS can be far too high or too low, and "
    "changes with the water's depth when it should not. Use Bishop, Janbu or Spencer."
)


def hovland(columns: Columns, options: Options) -> Result:
    """FS = Σ[c·A + max(W·cos δ − u·A, 0)·tan φ] / Σ W·sin α.

    Forces between columns are neglected. Seismic and applied forces are resolved on each base as the weight is.
    """
    resolved = independent(columns, options.azimuth)
    normal, resisting = base_resistance(resolved)
    driving = float(resolved.driving.sum())
    warnings = check_drive(resolved, columns, driving)
    total = float(resisting.sum())
    lifted = float(columns.bases.area.sum(where=normal == 0)) / float(columns.bases.area.sum())
    if lifted > 0.02:
        warnings.append(
            f"On {lifted:.0%} of the base, pore pressure or KH outweighs the normal force, so friction there is "
            "taken as zero. Hovland's method understates FS in such cases: compare with Bishop or Spencer."
        )
    details = {"resisting": total, "driving": driving}
    return Result(
        "hovland", total / driving, resolved.azimuth, "", tuple(warnings), details, resolved.columns, normal, resisting,
        resolved.driving,
    )  # fmt: skip


def hovland_batch(batch: Batch, lines: Envelope) -> Solved:
    """The same for each trial; infinite where nothing drives it."""
    columns, secant = batch.columns, batch.columns.secant
    normal, strength = base_forces(batch.pressing, secant, secant, columns.pore_pressure, *lines)
    resisting, driving, least = columns.total(strength), columns.total(batch.driving), batch.least_drive
    active, passive = (_on_bases(batch, lines, each) for each in batch.pulled)
    resisting, driving = resisting + active[0] - passive[1], driving + active[1]
    # Passive supports press on the base by 1/FS, so their friction makes the equation a quadratic.
    if batch.pulled.passive is not None:
        resisting = 0.5 * (resisting + np.sqrt(np.maximum(resisting**2 + 4 * driving * passive[0], 0)))
    fs = np.where(driving > least, resisting / np.maximum(driving, least + TINY), np.inf)

    def found() -> Round:
        return Round(
            fs, (normal + batch.support_stress(lambda each: each.pressing(batch.tan_alpha), fs) / secant) / secant
        )

    return Solved(fs, found)


def _on_bases(batch: Batch, lines: Envelope, pull: Pull | None) -> tuple[Array | float, Array | float]:
    """The friction that supports add to each trial, and what they add to its drive."""
    if pull is None:
        return 0.0, 0.0
    friction = row_dot(pull.pressing(batch.tan_alpha), lines.tan_friction / batch.columns.secant)
    return friction, row_dot(pull.drive(batch.tan_alpha), batch.cos_alpha)


def base_forces(
    pressing: Array, secant: Array, area: Array, pore_pressure: Array, cohesion: Array, tan_friction: Array
) -> tuple[Array, Array]:
    """N′ = max(W·cos δ − u·A, 0) and S = c·A + N′·tan φ, on arrays of any shape. `area` is the base's true one."""
    normal = np.maximum(pressing / secant - pore_pressure * area, 0)
    return normal, normal * tan_friction + cohesion * area


def check_drive(resolved: Resolved, columns: Columns, driving: float) -> list[str]:
    """Refuse a body that nothing drives, and warn of ponded water, which independent columns cannot balance."""
    ponded = float(np.sum(columns.pond_weight)) > 1e-3 * columns.total_weight
    if ponded and driving <= 0:
        raise NoSolutionError(_PONDED)
    resolved.check_driven(driving)
    return [_PONDED] if ponded else []


def independent(columns: Columns, azimuth: float | None) -> Resolved:
    """Resolve columns that pass no force to each other.

    The water thrust on the body's faces is shared by weight, as no single column could carry it.
    """
    if azimuth is None or columns.bases.direction is not None:
        azimuth = driving_azimuth(columns)
    if columns.thrust:
        shared = columns.thrust.vector.sum(axis=1)[:, None] * (columns.weight / columns.total_weight)
        columns = replace(columns, pond=shared if columns.pond is None else columns.pond + shared, thrust=Forces.none())
    return Resolved(columns, azimuth)


def base_resistance(resolved: Resolved) -> tuple[Array, Array]:
    """Effective normal force and shear strength of each base under its own column's forces."""
    columns, bases = resolved.columns, resolved.bases
    pressing = resolved.pressing
    if resolved.across is not None:
        pressing = pressing - resolved.across * resolved.tan_across
    normal, resisting = np.empty((2, len(columns)))
    for block in cache_blocks(len(columns)):
        secant = bases.secant[block]
        soil = columns.pore_pressure[block], columns.cohesion[block], columns.tan_friction[block]
        normal[block], resisting[block] = base_forces(pressing[block], secant, bases.area[block] * secant, *soil)
    return normal, resisting
