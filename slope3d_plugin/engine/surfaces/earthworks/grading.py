"""The ground after a design surface and some areas, in stages that each have one fill."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...errors import InputError, sure
from ...geometry.arrays import Array
from ...geometry.fields import Raster, Surface, on_grid
from ...geometry.grid import Bounds, Grid, bounds_of, grown, odd_below, overlap
from ...geometry.polygons import extent, neighbourhood, ring_area, stations
from ...geometry.terrain import Terrain
from ...progress import stage, steps
from .areas import Area

UNCHANGED = 0.005  # m: less is the rounding of two surveys of the same ground
_ROUGH_CELLS, _USUAL_CELLS, _MOST_CELLS = 40_000, 400_000, 4_000_000
_ACROSS_AREA = 20  # cells


class Moved(NamedTuple):
    """What one area, or the design surface, does to the ground that it finds. `rise` is negative in a cut."""

    name: str
    fill: str | None
    rise: Raster

    @property
    def cut_volume(self) -> float:
        return float(np.nansum(np.maximum(-self.rise.values, 0.0))) * self.rise.grid.cell**2

    @property
    def fill_volume(self) -> float:
        return float(np.nansum(np.maximum(self.rise.values, 0.0))) * self.rise.grid.cell**2


@dataclass(eq=False)
class Grading:
    """`levels` holds the ground before the works and after each stage, and `fills` each stage's material."""

    grid: Grid
    levels: list[Array]
    fills: list[str | None] = field(default_factory=list)
    moved: list[Moved] = field(default_factory=list)

    def apply(self, name: str, fill: str | None, part: Grid, finished: Array) -> None:
        row, col = sure(self.grid.offset_of(part))
        cells = slice(row, row + part.rows), slice(col, col + part.cols)
        rise = finished - self.levels[-1][cells]
        fill = fill if (rise > 0).any() else None
        # Fill that goes into a cut replaces what was dug, so the bottom of that cut must be kept.
        refills = bool(self.fills) and bool(((rise > 0) & (self.levels[-1][cells] < self.levels[-2][cells])).any())
        if not self.fills or refills or (fill and self.fills[-1] and fill != self.fills[-1]):
            self.levels.append(self.levels[-1].copy())
            self.fills.append(fill)
        self.levels[-1][cells], self.fills[-1] = finished, self.fills[-1] or fill
        self.moved.append(Moved(name, fill, Raster(part, rise)))

    def ground_on(self, part: Grid) -> Array:
        return np.array(on_grid(Raster(self.grid, self.levels[-1]), part))

    @property
    def cut_volume(self) -> float:
        return sum(each.cut_volume for each in self.stages())

    @property
    def fill_volume(self) -> float:
        return sum(each.fill_volume for each in self.stages())

    @property
    def rise(self) -> Raster:
        """From the old ground to the finished one; NaN where the works leave it alone."""
        touched = np.any([np.abs(each.rise.values) > 0 for each in self.stages()], axis=0)
        return Raster(self.grid, np.where(touched, self.levels[-1] - self.levels[0], np.nan)).cropped()

    def stages(self) -> list[Moved]:
        pairs = zip(self.fills, self.levels, self.levels[1:])
        return [Moved("", fill, Raster(self.grid, after - before)) for fill, before, after in pairs]

    def new_grounds(self) -> list[tuple[Raster, str | None]]:
        """Each stage's ground where it has changed, with a rim of the old so that the two meet without a step."""
        found = []
        for each, after in zip(self.stages(), self.levels[1:]):
            if (changed := np.abs(each.rise.values) > 0).any():
                found.append((Raster(self.grid, np.where(neighbourhood(changed), after, np.nan)).cropped(), each.fill))
        return found


class Design(NamedTuple):
    """A design surface, which is NaN where the ground stays."""

    surface: Surface
    grid: Grid
    fill: str | None


def graded(terrain: Terrain, design: Design | None, areas: Sequence[Area], cell: float | None) -> Grading:
    """The design surface is built first, and then each area in turn."""
    reaches = _reaches(terrain, design, areas)
    bounds = bounds_of(np.reshape(reaches, (-1, 2)))
    anchor = terrain.grid if design is None or design.grid.cell > terrain.grid.cell else design.grid
    grid = Grid.covering(bounds, cell or _fine_cell(anchor.cell, bounds, areas), (anchor.west, anchor.north))
    return _grade(terrain, grid, design, areas, reaches)


def _grade(
    terrain: Terrain, grid: Grid, design: Design | None, areas: Sequence[Area], reaches: Sequence[Bounds]
) -> Grading:
    grading = Grading(grid, [np.array(on_grid(terrain.ground, grid))])
    if design is not None:
        old, new = grading.levels[0], on_grid(design.surface, grid)
        grading.apply("NEW_GROUND", design.fill, grid, np.where(np.abs(new - old) > UNCHANGED, new, old))
    for area, reach in steps(list(zip(areas, reaches[design is not None :]))):
        part = Grid.covering(sure(overlap(reach, grid.bounds)), grid.cell, (grid.west, grid.north))
        grading.apply(f"area {area.name}", area.fill, part, area.shaped(part, grading.ground_on(part)))
    return grading


def _reaches(terrain: Terrain, design: Design | None, areas: Sequence[Area]) -> list[Bounds]:
    """The box that each part changes, found on a rough grid that grows until no side slope runs off it."""
    whole = terrain.grid.bounds
    own = [overlap(extent(area.rings), whole) for area in areas]
    if None in own:
        raise InputError(
            f"Feature {areas[own.index(None)].name} of AREAS lies off the ground of SITE. Check its place and its CRS."
        )
    boxes = [*([] if design is None else [sure(overlap(design.grid.bounds, whole))]), *map(sure, own)]
    core = bounds_of(np.reshape(boxes, (-1, 2)))
    margin = 0.25 * max(core[2] - core[0], core[3] - core[1])
    while True:
        bounds = sure(overlap(grown(core, margin), whole))
        grid = Grid.covering(bounds, _cell_for(bounds, _ROUGH_CELLS), bounds[:2])
        with stage(0.0, 0.0):
            moved = _grade(terrain, grid, design, areas, [grid.bounds] * len(boxes)).moved
        reaches = [_changed_box(each.rise, box) for each, box in zip(moved, boxes)]
        reaches = [sure(overlap(grown(each, 2 * grid.cell), whole)) for each in reaches]
        if all(overlap(each, bounds) == each for each in reaches):
            return reaches
        margin *= 2


def _changed_box(rise: Raster, least: Bounds) -> Bounds:
    changed = np.column_stack(rise.grid.centre(*np.nonzero(np.abs(rise.values) > 0)))
    return bounds_of(np.vstack([changed, np.reshape(least, (2, 2))]))


def _cell_for(bounds: Bounds, cells: int) -> float:
    return math.sqrt((bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) / cells)


def area_width(area: Area) -> float:
    """That of a long strip; half that of a square."""
    return 2 * sum(map(ring_area, area.rings)) / sum(stations(ring)[-1] for ring in area.rings)


def _fine_cell(given: float, bounds: Bounds, areas: Sequence[Area]) -> float:
    """The `given` cell for a design surface alone. Areas get an odd part of it, which keeps its centres."""
    if not areas:
        return given
    wanted = min(_cell_for(bounds, _USUAL_CELLS), min(map(area_width, areas)) / _ACROSS_AREA)
    wanted = max(wanted, _cell_for(bounds, _MOST_CELLS))
    return given / odd_below(given / wanted)
