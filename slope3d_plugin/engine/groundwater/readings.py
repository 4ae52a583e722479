"""What a solved model gives at the ground and at piezometers."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from ..geometry.fields import Points
from ..geometry.grid import Grid
from ..geometry.polygons import Rings, trace
from ..geometry.tiling import Tiling
from ..site.description import Site
from ..site.sampling import sample_soil
from ..site.seepage import Seepage
from ..site.soil_at import SoilAt
from .steady import Model

_MOST_AREAS = 500


class Readings(NamedTuple):
    """`points` are rows of x, y and z. A head is `computed` as NaN outside the model, and as z where it is dry."""

    names: list[str]
    points: Array
    measured: Array
    computed: Array

    @classmethod
    def none(cls) -> Readings:
        return cls([], np.zeros((0, 3)), np.zeros(0), np.zeros(0))

    @property
    def misfits(self) -> Array:
        """A piezometer that reads below its own tip is dry too."""
        return self.computed - np.maximum(self.measured, self.points[:, 2])

    @property
    def root_mean_square(self) -> float | None:
        known = self.misfits[np.isfinite(self.misfits)]
        return float(np.sqrt(np.mean(known**2))) if known.size else None


def heads_at(site: Site, points: Array) -> Array:
    """By the pore pressure that an analysis would use."""
    soil = sample_soil(site, Points(points[:, 0], points[:, 1]), strict=False)
    pressure = SoilAt.level(soil, points[:, 2]).pore_pressure
    floor = (
        site.heads_3d.floor_at(*points[:, :2].T) - site.heads_3d.tolerance
        if isinstance(site.heads_3d, Seepage)
        else -np.inf
    )
    return np.where(
        np.isfinite(soil.ground) & (points[:, 2] >= floor), points[:, 2] + pressure / site.water_unit_weight, np.nan
    )


class SeepageArea(NamedTuple):
    """Neighbouring tiles from which water seeps: as a `mask` of rows by columns, with their area (m²) and flow."""

    mask: Array
    area: float
    flow: float
    lowest: float
    highest: float


def seepage_areas(model: Model) -> list[SeepageArea]:
    """From the greatest flow down."""
    tiling, seeping = model.cells.tiling, model.budget.seeping
    is_wet = (seeping > 0).reshape(tiling.rows, tiling.cols)
    labels, count = require("scipy.ndimage").label(is_wet, np.ones((3, 3)))
    flows = np.bincount(labels.ravel(), seeping, count + 1)[1:]
    found = []
    for number in np.argsort(-flows)[:_MOST_AREAS].tolist():
        mask = labels == number + 1
        lowest, highest = model.budget.exit_levels[:, mask.ravel()]
        found.append(
            SeepageArea(
                mask, float(mask.sum() * tiling.area), float(flows[number]), float(lowest.min()), float(highest.max())
            )
        )
    return found


def area_outline(tiling: Tiling, area: SeepageArea) -> Rings:
    """On a section it is a metre wide."""
    rings = trace(area.mask[::-1], Grid(-0.5, tiling.rows - 0.5, 1.0, tiling.rows, tiling.cols))
    return [np.column_stack(tiling.place(*ring.T)) for ring in rings]
