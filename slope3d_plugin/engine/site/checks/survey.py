"""A site as the checks see it: sampled at some points of a body, a section or an area."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geometry.arrays import Array, scattered
from ...geometry.fields import Below, Points, Surface
from ...geometry.grid import Bounds
from ...geometry.polygons import Rings, contains
from ...geometry.terrain import Terrain
from ...places import near, percent
from ..description import Site
from ..finished_ground import Drained
from ..sampling import soil_and_gaps

AREA = "the area"
_MOST_POINTS = 10_000
_ALONG_AREA = 100  # probes along the side of an area, to judge it without reading all of it


class Level(NamedTuple):
    """A surface that the user gave, under its key, with the key that says whether it holds elevations or depths."""

    key: str
    kind_key: str
    surface: Surface

    @property
    def label(self) -> str:
        source = self.surface.depth if isinstance(self.surface, Below) else self.surface
        return str(getattr(source, "label", self.key))


class Survey:
    """`subject` is what the points stand for, such as "the body". `base` is the slip surface, if that is known.

    `points`, `soil`, `area` and `base` hold only the points that have every input; `lacking` says which had not.
    """

    def __init__(
        self,
        site: Site,
        points: Points,
        subject: str,
        area: Array | None = None,
        base: Array | None = None,
        others: Sequence[Level] = (),
    ) -> None:
        self.site, self.subject = site, subject
        some = scattered(points.x.size, _MOST_POINTS) if points.x.size else np.zeros(0, dtype=np.intp)
        some = some[np.isfinite(site.ground(points.x[some], points.y[some]))]
        self.on_ground = Points(points.x[some], points.y[some])
        soil, self.gaps = soil_and_gaps(site, self.on_ground)
        self.lacking = np.any([np.broadcast_to(gap.missing, some.shape) for gap in self.gaps], axis=0)
        complete = np.flatnonzero(~self.lacking)
        self.soil, kept = soil.take(complete), some[complete]
        self.points = Points(points.x[kept], points.y[kept])
        self.area = np.ones(kept.size) if area is None else area[kept]
        self.base = None if base is None else base[kept]
        water = site.water_table.water if isinstance(site.water_table, Drained) else site.water_table
        given = [Level("LAYER_BASES", "LAYER_KIND", each) for each in site.layer_bases[site.fills :] if callable(each)]
        given += [Level("WATER_TABLE", "WATER_KIND", water)] if callable(water) else []
        given += [
            Level("PIEZOMETRIC_SURFACES", "PIEZOMETRIC_KIND", e) for e in site.piezometric_surfaces if callable(e)
        ]
        given += [Level("DRAWDOWN_TABLE", "", site.drawdown_table)] if callable(site.drawdown_table) else []
        given += [Level("WEAK_SURFACE", "WEAK_KIND", site.weak_surface)] if callable(site.weak_surface) else []
        self.levels = [*given, *others]

    def share(self, where: Array) -> float:
        return float(np.sum(self.area * where) / self.area.sum())

    def extent(self, where: Array) -> str:
        """How much, and where: "23% of the body, near …"."""
        share = self.share(where)
        if share > 1 - 1e-9:
            return f"all of {self.subject}"
        return f"{percent(share)} of {self.subject}, {near(self.points.x, self.points.y, where)}"


def floor_level(floor: Surface | None) -> list[Level]:
    return [] if floor is None else [Level("FLOOR", "FLOOR_KIND", floor)]


def area_probes(terrain: Terrain, bounds: Bounds, within: Rings | None = None) -> Points:
    x, y = (np.ravel(each) for each in terrain.rough(bounds, _ALONG_AREA).centres())
    wanted = np.ones(x.size, dtype=bool) if within is None else contains(within, x, y)
    return Points(x[wanted], y[wanted])
