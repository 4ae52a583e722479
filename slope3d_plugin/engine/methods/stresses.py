"""The stresses that a solution has on its bases, set against their envelopes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..body.columns import Columns
from ..errors import sure
from ..geometry.arrays import TINY, Array, scattered
from ..geometry.polygons import neighbourhood
from ..places import percent
from ..site.description import Site
from .result import Result

_MOST_BASES, _STEPS, _MOST_MATERIALS = 600, 80, 7
_MARGIN = 0.05  # of the range of stresses
_STRAYS = 0.005  # of the area at each end of that range, such as the base under a point load
_NOTABLY_BEYOND, _NOTABLE = 1.05, 0.05  # times the last point of an envelope; and a share of the area


class Stressed(NamedTuple):
    """One material's bases, and the weakest and the strongest of their envelopes at each of `stresses` (kPa)."""

    name: str
    material: int
    normal: Array
    strength: Array
    stresses: Array
    weakest: Array
    strongest: Array


def normal_stress(result: Result) -> Array:
    """Effective, on each base (kPa)."""
    return sure(result.normal) / np.maximum(sure(result.columns).bases.true_area, TINY)


def stressed_materials(site: Site, result: Result) -> Iterator[Stressed]:
    """Those that most of the base runs through, each with a sample of its bases."""
    columns, every = sure(result.columns), normal_stress(result)
    areas = np.bincount(columns.material, columns.bases.area)
    for material in np.argsort(-areas)[: min(np.count_nonzero(areas), _MOST_MATERIALS)].tolist():
        own = np.flatnonzero(_wholly_in(columns, material))
        own = own[scattered(own.size, _MOST_BASES)]
        own = own[np.argsort(every[own])]
        passed = np.cumsum(columns.bases.area[own]) / columns.bases.area[own].sum()
        own = own[np.searchsorted(passed, _STRAYS) : np.searchsorted(passed, 1 - _STRAYS) + 1]
        normal = every[own]
        stresses = np.linspace(min(normal.min(), 0.0), (1 + _MARGIN) * max(normal.max(), 1.0), _STEPS)
        envelopes = np.maximum(columns.strength.take(own).at(stresses[:, None] + 0 * normal), 0.0)
        strength = columns.cohesion[own] + normal * columns.tan_friction[own]
        name = site.base_names[material]
        yield Stressed(name, material, normal, strength, stresses, envelopes.min(axis=1), envelopes.max(axis=1))


def _wholly_in(columns: Columns, material: int) -> Array:
    """A cell on a contact has a mix of two envelopes, which is neither material's."""
    own = columns.material == material
    if columns.bases.points.cells is None:
        return own
    mask = columns.bases.points.cells[1]
    others = np.zeros_like(mask)
    others[mask] = ~own
    inner = ~neighbourhood(others)[mask]
    return inner if inner.any() else own


def beyond_points(site: Site, result: Result) -> Iterator[str]:
    """Warnings where an envelope that is given by points is used past its last one."""
    columns, stress = sure(result.columns), normal_stress(result)
    for number, material in enumerate(site.materials):
        if (points := material.value("envelope")) is not None:
            beyond = (columns.material == number) & (stress > _NOTABLY_BEYOND * points[-1][0])
            if (share := columns.bases.area[beyond].sum() / columns.bases.area.sum()) > _NOTABLE:
                yield (
                    f"The envelope of '{material.name}' ends at σ′ = {points[-1][0]:g} kPa, but {percent(share)} of "
                    f"the base bears more, up to {stress[beyond].max():,.0f} kPa. Its last piece is carried on "
                    "straight, which may overstate strength. Add a point."
                )
