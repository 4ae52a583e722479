"""What a slip surface runs through: the one table in which most mistakes in a site show."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import TINY, Array
from ..site.description import Site
from .columns import Columns


class Portion(NamedTuple):
    """One material's shares of the base's true area and of its resistance, and how much of it is under water."""

    name: str
    area: float
    resistance: float | None
    under_water: float


def makeup(site: Site, material: Array, area: Array, pore_pressure: Array, resisting: Array | None) -> list[Portion]:
    """A row for each material, those that the base misses included, and last one for the whole base."""
    material, count = np.broadcast_to(material, area.shape), len(site.base_names)

    def summed(values: Array) -> Array:
        sums = np.bincount(material, values, count)
        return np.append(sums, sums.sum())

    areas, wet = summed(area), summed(area * (pore_pressure > 0) * site.has_heads)
    held = None if resisting is None else summed(np.maximum(resisting, 0.0))
    return [
        Portion(
            name,
            areas[number] / areas[-1],
            None if held is None else held[number] / max(held[-1], TINY),
            wet[number] / max(areas[number], TINY),
        )
        for number, name in enumerate([*site.base_names, "Whole base"])
    ]


def columns_makeup(site: Site, columns: Columns, resisting: Array | None = None) -> list[Portion]:
    return makeup(site, columns.material, columns.bases.true_area, columns.pore_pressure, resisting)
