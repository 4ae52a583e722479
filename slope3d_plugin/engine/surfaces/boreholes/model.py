"""Strata and a water table from boreholes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from ...errors import require
from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.grid import Grid, odd_below
from ...geometry.polygons import Rings, polygon
from ...geometry.terrain import Terrain
from ...progress import steps
from ..succession import common_order
from .correlation import correlated
from .horizon import AUTO, LANDFORM, Guides, Horizon, fit_horizon
from .kriging import Kriging
from .landform import landform
from .logs import Evidence, Hole, base_evidence, water_evidence

# A stratum's presence is kriged from 1 to 0. It thins away between these, just short of a hole that lacks it.
_GONE, _WHOLE = 0.03, 0.15
_MARGIN, _LEAST_MARGIN = 0.15, 2.0  # around the outer holes: a share of their spacing, and metres
_SMOOTHING = 0.4  # of the holes' spacing
_ARC_SEGMENTS = 4
_IN_THE_AIR = 0.01  # m
_CELLS_PER_SPACING, _MOST_CELLS = 10, 4_000_000


class BoreholeModel:
    """`order` is each stratum's material. `trend` is a key of TRENDS, or AUTO; the water table has AUTO or LANDFORM.

    The water table is nowhere below the level `pond`.
    """

    def __init__(
        self, holes: Sequence[Hole], terrain: Terrain, trend: str, key: str, pond: float | None = None
    ) -> None:
        self.pond = pond
        self.holes, self.terrain, self.ground = holes, terrain, terrain.ground
        self.places = np.array([(each.x, each.y) for each in holes])
        order = common_order([each.materials for each in holes], key)
        self._kriging, self.at_holes = Kriging(self.places), self.ground(*self.places.T)
        self._landform = landform(terrain, _SMOOTHING * self.spacing)
        self.bases: list[Horizon] = []
        guides = {"ground": self.at_holes, "landform": self._landform(*self.places.T)}
        places = correlated(holes, order, partial(self._predicted, trend, guides))
        used = sorted({place for own in places for place in own})
        self.order, places = [order[each] for each in used], [list(map(used.index, own)) for own in places]
        self.evidence = base_evidence(holes, self.order, places, self.at_holes)
        for evidence in steps(self.evidence):
            base = fit_horizon(self._kriging, evidence, trend, guides, self.bases[-1].errors if self.bases else None)
            guides["above"] = base.level(self._kriging.at([base.offset], *self.places.T)[0], guides)
            self.bases.append(self._with_presence(base, evidence, guides["above"]))
        wet = water_evidence(holes)
        self.water = (
            None if wet is None else fit_horizon(self._kriging, wet, trend if trend == LANDFORM else AUTO, guides)
        )

    def _predicted(self, trend: str, guides: Guides, levels: Array) -> Array:
        base = fit_horizon(self._kriging, Evidence(*_bounds(levels), levels, levels), trend, guides)
        return base.level(self._kriging.at([base.offset], *self.places.T)[0], guides)

    def _with_presence(self, base: Horizon, evidence: Evidence, level: Array) -> Horizon:
        """A base that rises through what is above explains the lack of its stratum. Any other lack is a pinch-out."""
        is_explained = (evidence.present == 0) & (level > evidence.missing_at + _IN_THE_AIR)
        present = np.where(is_explained, np.nan, evidence.present)
        if not (present == 0).any():
            return base
        return replace(base, presence=self._kriging.within(*_bounds(present)))

    def levels(self, x: Array, y: Array) -> list[Array]:
        """Each base, none above the one before or above the ground; and then the water table, if there is one."""
        ground = np.ravel(self.ground(x, y))
        known = np.isfinite(ground)
        horizons = [*self.bases, *filter(None, [self.water])]
        found = np.full((len(horizons), ground.size), np.nan)
        if not horizons:
            return []
        surfaces = [each for horizon in horizons for each in (horizon.offset, horizon.presence) if each is not None]
        x_known, y_known = np.ravel(x)[known], np.ravel(y)[known]
        values, top = iter(self._kriging.at(surfaces, x_known, y_known)), ground[known]
        guides = {"ground": top, "landform": self._landform(x_known, y_known)}
        for number, horizon in enumerate(horizons):
            top = guides["ground"] if horizon is self.water else top
            guides["above"] = horizon.level(next(values), guides)
            share = 1.0 if horizon.presence is None else np.clip((next(values) - _GONE) / (_WHOLE - _GONE), 0.0, 1.0)
            top = found[number, known] = top - share * np.maximum(top - guides["above"], 0.0)
        if self.water is not None and self.pond is not None:
            found[-1] = np.maximum(found[-1], self.pond)
        return list(found.reshape(-1, *np.shape(x)))

    def surfaces(self) -> list[Surface]:
        count = len(self.bases) + (self.water is not None)
        return [lambda x, y, number=number: self.levels(x, y)[number] for number in range(count)]  # type: ignore[misc]

    @property
    def deepest(self) -> float:
        return max(hole.depths[-1] for hole in self.holes if hole.depths)

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a hole to its nearest neighbour; 0 for a single hole."""
        if len(self.holes) < 2:
            return 0.0
        return float(np.median(require("scipy.spatial").cKDTree(self.places).query(self.places, 2)[0][:, 1]))

    @cached_property
    def explored(self) -> Rings:
        """The ground among the holes, with a small margin. Beyond it the model is extrapolated."""
        hull = require("shapely.geometry").MultiPoint(self.places.tolist()).convex_hull
        shape = hull.buffer(max(_MARGIN * self.spacing, _LEAST_MARGIN), _ARC_SEGMENTS)
        return polygon(np.array(shape.exterior.coords))


def model_grid(model: BoreholeModel, dem: Grid) -> Grid:
    """The DEM's own, or an odd division of it that keeps its centres, if the holes are only a few cells apart."""
    wanted = dem.cell * _CELLS_PER_SPACING / model.spacing if model.spacing else 1.0
    odd_above = 2 * math.ceil((wanted - 1) / 2) + 1
    division = odd_below(min(odd_above, math.sqrt(_MOST_CELLS / (dem.rows * dem.cols))))
    return Grid(dem.west, dem.north, dem.cell / division, dem.rows * division, dem.cols * division)


def _bounds(values: Array) -> tuple[Array, Array]:
    """Those of values that are exact, or NaN where nothing is known."""
    return np.where(np.isnan(values), -np.inf, values), np.where(np.isnan(values), np.inf, values)
