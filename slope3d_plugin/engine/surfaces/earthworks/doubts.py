"""What the works do that their designer may not have meant, and what they dig out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Points, on_grid
from ...geometry.polygons import contains, neighbourhood
from ...geometry.terrain import Terrain
from ...places import near
from ...site.description import Site
from ...site.sampling import sample_soil
from ...site.soil_profiles import SoilProfiles
from .areas import Area
from .grading import Design, Grading, Moved, area_width

_GREAT = 40.0  # m of cut or fill
_FLAT = 8.0  # degrees
_FACE, _SHARP = 80.0, 0.01  # degrees; and a cell that draws such a face well, as a share of its height
_STEP = 0.3  # m
_FEW_CELLS = 4
_WET, _SOME = 0.05, 0.01  # m, and a share of the cut


def area_warnings(site: Site, terrain: Terrain, grading: Grading, areas: Sequence[Area]) -> Iterator[str]:
    for area, moved in zip(areas, grading.moved[len(grading.moved) - len(areas) :]):
        subject, rise = f"Feature {area.name} of AREAS", np.nan_to_num(moved.rise.values)
        if not rise.any():
            yield f"{subject} changes nothing. Check its elevation and its kind."
            continue
        if np.abs(rise).max() > _GREAT:
            yield (
                f"{subject} moves the ground by up to {np.abs(rise).max():,.0f} m. Check that its elevation is a "
                "level, not a height or a depth, and has the DEM's unit."
            )
        if area.side_slope < _FLAT:
            yield f"{subject} has a side_slope of only {area.side_slope:g}°. Give degrees: 1 in 2 is 26.6."
        if area_width(area) < _FEW_CELLS * grading.grid.cell / 2:
            yield f"{subject} is only a few cells wide, so it is rough. Set a smaller CELL_SIZE, or build it alone."
        if np.sqrt(np.count_nonzero(rise)) * grading.grid.cell < _FEW_CELLS * terrain.grid.cell:
            yield (
                f"{subject} covers only a few cells of the DEM. Analyses see it exactly, but 3D searches and maps see "
                "the ground on those cells, and may miss a slide in it."
            )
        if grading.grid.cell > _SHARP * np.abs(rise).max() and area.side_slope > _FACE:
            yield (
                f"The faces of feature {area.name} of AREAS are spread over cells of {grading.grid.cell:.2g} m, so the "
                "FS of a slide in them may be a few per cent too high. Set a smaller CELL_SIZE."
            )
        yield from _runs_off(site, area, moved)


def _runs_off(site: Site, area: Area, moved: Moved) -> Iterator[str]:
    grid, changed = moved.rise.grid, np.pad(np.abs(moved.rise.values) > 0, 1)
    x, y = grid.centre(*(index - 1 for index in np.nonzero(neighbourhood(changed) & ~changed)))
    off = np.isnan(site.ground(x, y))
    # An area that was itself drawn past the edge is meant to be cut off there.
    if off.any() and not contains(area.rings, x[off], y[off]).any():
        yield (
            f"The sides of feature {area.name} of AREAS do not meet the ground before it ends, {near(x, y, off)}, so "
            "its volume is too small. Make side_slope steeper than the ground, or use a wider DEM."
        )


def design_warnings(site: Site, design: Design, grading: Grading) -> Iterator[str]:
    rise, grid = np.nan_to_num(grading.moved[0].rise.values), grading.grid
    if np.abs(rise).max() > _GREAT:
        yield f"NEW_GROUND moves the ground by up to {np.abs(rise).max():,.0f} m. Check its unit and its datum."
    wider = grid.window(-1, -1, grid.rows + 2, grid.cols + 2)
    ends = neighbourhood(np.isnan(on_grid(design.surface, wider)) & np.isfinite(on_grid(site.ground, wider)))[
        1:-1, 1:-1
    ]
    if (step := ends & (np.abs(rise) > max(_STEP, 2 * grid.cell))).any():
        yield (
            f"NEW_GROUND ends up to {np.abs(rise[step]).max():.1f} m from the old ground, "
            f"{near(*grid.centres(), step)}, which leaves a vertical face. If that is not meant, extend it until it "
            "meets the ground."
        )


def _dug(before: Site, grading: Grading) -> tuple[SoilProfiles, Points, Array]:
    """The old ground wherever it is cut, and the lowest level that the cut reaches there."""
    lowest = np.min(grading.levels, axis=0)
    cells = lowest < grading.levels[0]
    points = Points(*grading.grid.centre(*np.nonzero(cells)))
    return sample_soil(before, points, grading.levels[0][cells], strict=False), points, lowest[cells]


def water_warnings(before: Site, after: Site, grading: Grading) -> Iterator[str]:
    soil, points, level = _dug(before, grading)
    if soil.water is None or after.water_table is None or not level.size:
        return
    is_flooded = points.sample(after.water_table) > level + _WET
    if (opened := (soil.water > level + _WET) & ~is_flooded).mean() > _SOME:
        yield (
            f"The cut goes up to {np.max((soil.water - level)[opened]):.1f} m below the water table, "
            f"{near(points.x, points.y, opened)}. It is taken to be drained: the water seeps from its faces, and is "
            "not drawn down behind them."
        )


def cut_by_material(before: Site, grading: Grading) -> Array:
    """The volume of each of the site's materials that is dug out."""
    soil, _, level = _dug(before, grading)
    volumes = np.zeros(len(before.materials))
    for top, bottom, stratum in zip((soil.ground, *soil.bottoms), (*soil.bottoms, level), soil.strata):
        thickness = np.nan_to_num(np.maximum(top - np.maximum(bottom, level), 0.0))
        volumes += np.bincount(np.broadcast_to(stratum.material, level.shape), thickness, volumes.size)
    return volumes * grading.grid.cell**2
