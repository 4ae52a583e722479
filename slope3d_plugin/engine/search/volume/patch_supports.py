"""A site's supports on a patch. Their x and y are east and north of its first cell's centre."""

from __future__ import annotations

import numpy as np

from ...body.trial_supports import TrialForces, TrialSurfaces, trial_forces
from ...geometry.arrays import Array
from ...geometry.grid import Grid
from ...geometry.polygons import edges
from ...site.description import Site
from ...site.supports.layout import Layout, heads_within, sheet_strips
from ...site.supports.strands import Strands, strands_of

_PIECE, _STRIP = 3.0, 4.0  # cells: of a row, and of a sheet
_WAYS = 16  # in which sheets are cut into strips. A trial takes the nearest to its own


class PatchSupports:
    def __init__(self, site: Site, grid: Grid) -> None:
        self._site, self._grid = site, grid
        self._origin = np.array([*grid.centre(np.zeros(()), np.zeros(())), 0.0])
        self._bars = self._strands(heads_within(site.supports, site.ground, grid.bounds, _PIECE * grid.cell))
        self._sheets: dict[int, list[Strands]] = {}
        rings = [ring for each in site.supports if each.kind == "polygon" for ring in each.shapes]
        # Sheets are mostly laid square to the slope, so one of the ways follows their longest edge.
        sides = np.subtract(*edges(rings)) if rings else None
        self._first_way = None if sides is None else float(np.arctan2(*sides[np.argmax(np.hypot(*sides.T))]))

    def _strands(self, layout: Layout) -> list[Strands]:
        return [each.single(self._origin) for each in strands_of(self._site, layout)]

    def _strips(self, way: int, azimuth: float) -> list[Strands]:
        if way not in self._sheets:
            west, south, east, north = self._grid.bounds
            line = np.array([[0.5 * (west + east), 0.5 * (south + north)], [np.sin(azimuth), np.cos(azimuth)]])
            reach, width = 0.5 * np.abs(line[1]) @ [north - south, east - west], _STRIP * self._grid.cell
            offsets = np.arange(0.5 * width - reach, reach, width)
            self._sheets[way] = self._strands(sheet_strips(self._site.supports, line, offsets, width))
        return self._sheets[way]

    def forces(self, surfaces: TrialSurfaces, *, independent: bool) -> tuple[TrialForces | None, TrialForces | None]:
        groups: list[tuple[Array, Strands]] = [(np.arange(len(surfaces.cells.area)), each) for each in self._bars]
        if self._first_way is not None:
            step = 2 * np.pi / _WAYS
            ways = np.rint((np.arctan2(*surfaces.heading) - self._first_way) / step).astype(np.intp) % _WAYS
            for way in np.unique(ways).tolist():
                groups += [
                    (np.flatnonzero(ways == way), each) for each in self._strips(way, self._first_way + way * step)
                ]
        return trial_forces(surfaces, groups, independent=independent)
