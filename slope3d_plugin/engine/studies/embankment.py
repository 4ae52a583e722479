"""A plain embankment, for a design that has no DEM."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Array
from ..geometry.grid import Grid
from ..geometry.polygons import polygon
from ..geometry.terrain import Terrain
from ..search.section.transect import Transect
from ..site.description import Site
from ..site.loads import Load


@dataclass(frozen=True)
class Embankment:
    """A fill on level ground at elevation 0. It runs north to south, with the toe of its eastern face at x = 0.

    `slope` is horizontal over vertical. Without a `crest_width`, the crest goes on westward.
    """

    height: float
    slope: float
    crest_width: float | None = None

    def __call__(self, x: Array, y: Array) -> Array:
        run = self.slope * self.height
        rise = -x if self.crest_width is None else np.minimum(-x, x + 2 * run + self.crest_width)
        return np.clip(rise / self.slope, 0.0, self.height) + 0 * y

    def transect(self, site: Site, firm_depth: float | None) -> Transect:
        """The line across the eastern face, long enough for a circle down to the firm base (m below the toe)."""
        depth = 2 * self.height if firm_depth is None else firm_depth
        run = self.slope * self.height
        reach = 2 * (self.height + min(depth, 10 * self.height)) + 0.5 * run
        return Transect(
            site, np.array([-run - reach, 0.0]), np.array([reach, 0.0]), lambda x, y: np.full(x.shape, -depth)
        )

    def surcharge(self, pressure: float) -> Load:
        """A pressure (kPa) on the whole crest."""
        reach, edge = 1e3 * self.height, -self.slope * self.height
        back = edge - (self.crest_width or reach)
        return Load(
            "polygon", polygon(np.array([[back, -reach], [edge, -reach], [edge, reach], [back, reach]])), pressure
        )

    def terrain(self) -> Terrain:
        reach = 1e4 * self.height
        return Terrain(self, Grid(-reach, reach, self.height, 20_000, 20_000))
