"""MSTAB-3D (Ukleja), equations 2 to 16, on the slices of sections that are parallel to the slide.

Each slice stands for half the distance to the sections on either side. Summing the slices is then the same as
summing the paper's block elements, which take the mean of their two sections times their width.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..body.columns import Columns, WaterParts
from ..body.forces import Forces
from ..errors import sure
from ..geometry.arrays import TINY, Array, either_side
from .direction import driving_azimuth
from .resolved import Resolved
from .result import Options, Result


@dataclass(frozen=True, eq=False)
class Terms:
    """The paper's terms for each slice, in kN over the width that the slice stands for."""

    resolved: Resolved
    soil_weight: Array  # P, eq. 2
    vertical_load: Array  # D
    buoyancy: Array  # Ww, eq. 4
    net_weight: Array  # Gw, eqs. 3 and 5
    horizontal_load: Array  # V
    seepage: Array  # W, eq. 8
    normal: Array  # N, eq. 9
    sliding: Array  # H°, eq. 10
    restraining: Array  # T°, eq. 12
    projection: Array  # cos(βg − β), eqs. 11 and 13
    overall_angle: float


def chord_angle(columns: Columns) -> float:
    """The inclination (degrees) of the chord from head to toe of one section."""
    resolved = Resolved(columns, driving_azimuth(columns))
    half = 0.5 * columns.bases.length[[0, -1]] * [-1, 1]
    s, z = resolved.s[[0, -1]] + half, columns.bases.z[[0, -1]] - half * resolved.tan_alpha[[0, -1]]
    return math.degrees(math.atan2(z[0] - z[1], s[1] - s[0]))


def terms(columns: Columns, options: Options) -> Terms:
    """Work out equations 2 to 13.

    The water table acts as buoyancy and seepage, so its pressures on the ground are left out, and it flows parallel
    to itself in any case. Any other pore pressure lifts the base.
    """
    bases = columns.bases
    resolved = Resolved(columns, driving_azimuth(columns))
    vertical, horizontal = columns.kv * columns.weight, columns.kh * columns.weight
    parts = columns.water_parts or WaterParts(columns.pore_pressure, np.zeros(()), np.zeros(()), Forces.none())
    if columns.loads or parts.in_crack:
        loads = columns.loads.by_column(len(columns)) + _shared_by_weight(columns, parts.in_crack)
        vertical, horizontal = vertical - loads[2], horizontal + loads[0] * resolved.east + loads[1] * resolved.north
    uplift = np.maximum(parts.excess, 0.0)
    buoyancy = parts.table * _buoyed_share(columns.pore_pressure, parts.excess) * bases.area - columns.pond_weight
    net_weight = columns.weight + vertical - buoyancy
    sine, cosine = resolved.sin_alpha, resolved.cos_alpha
    seepage = buoyancy * _water_fall(resolved, parts.table) * cosine if buoyancy.any() else np.zeros(len(columns))
    normal = np.maximum(net_weight * cosine - horizontal * sine - uplift * bases.true_area, 0.0)
    sliding = net_weight * sine + horizontal * cosine + seepage
    restraining = normal * columns.tan_friction + columns.cohesion * bases.true_area
    if not options.cohesion_on_base:
        restraining -= columns.strength.at(np.zeros(len(columns))) * (bases.true_area - bases.area)
    angle = chord_angle(columns) if options.overall_angle is None else options.overall_angle
    projection = cosine * math.cos(math.radians(angle)) + sine * math.sin(math.radians(angle))
    return Terms(
        resolved, columns.weight, vertical, buoyancy, net_weight, horizontal, seepage, normal, sliding, restraining,
        projection, angle,
    )  # fmt: skip


def _buoyed_share(pressure: Array, excess: Array) -> Array:
    """A material with less pore pressure than the table would give it is buoyed up so much less."""
    return np.where(excess < 0, pressure / np.maximum(pressure - excess, TINY), 1.0)


def _shared_by_weight(columns: Columns, forces: Forces) -> Array:
    """Among the slices of each section, as no single one could carry the water in a crack."""
    section = sure(columns.bases.section)
    totals = np.array([np.bincount(section, each) for each in forces.by_column(len(columns))])
    return totals[:, section] * columns.weight / np.bincount(section, columns.weight)[section]


def _water_fall(resolved: Resolved, pressure: Array) -> Array:
    """The fall of the piezometric surface per metre along the slide, from neighbouring wet slices."""
    columns, bases = resolved.columns, resolved.bases
    level = np.where(pressure > 0, bases.z + pressure / columns.water_unit_weight, np.nan)
    step = np.diff(resolved.s)
    joined = (np.diff(sure(bases.section)) == 0) & (step < 0.505 * (bases.length[1:] + bases.length[:-1]))
    fall = np.concatenate([[np.nan], -np.diff(level) / np.where(joined, step, np.nan), [np.nan]])
    return np.nan_to_num(either_side(fall[1:], fall[:-1]))


def mstab(columns: Columns, options: Options) -> Result:
    """FS = Σ T / Σ H, with both projected on the overall inclination βg."""
    found = terms(columns, options)
    restraining, sliding = found.restraining * found.projection, found.sliding * found.projection
    found.resolved.check_driven(float(sliding.sum()))
    details = {
        "resisting": float(restraining.sum()),
        "driving": float(sliding.sum()),
        "overall_angle": found.overall_angle,
    }
    if found.sliding.sum() > 0:
        details["fs_stab"] = float(found.restraining.sum() / found.sliding.sum())
    warnings = []
    if _is_circular(found.resolved):
        warnings.append(
            "The slip surface is close to a circle. MSTAB-3D has no moment equation and is meant for slides on a "
            "weak layer: use Bishop or Spencer."
        )
    return Result(
        "mstab", details["resisting"] / details["driving"], found.resolved.azimuth, "", tuple(warnings), details,
        columns, found.normal, restraining, sliding,
    )  # fmt: skip


def _is_circular(resolved: Resolved) -> bool:
    """On a circle, sin β falls in proportion to the distance along the heaviest section."""
    section = sure(resolved.bases.section)
    heaviest = section == np.argmax(np.bincount(section, resolved.columns.weight))
    s, sine = resolved.s[heaviest], resolved.sin_alpha[heaviest]
    return bool(s.size > 4 and np.ptp(sine) > 0.2 and np.corrcoef(s, sine)[0, 1] < -0.995)
