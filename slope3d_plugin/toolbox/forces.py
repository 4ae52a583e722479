"""Results as tables and rasters, in the same form for every algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..engine.analysis.slide import Slide
from ..engine.errors import sure
from ..engine.geometry.arrays import Array
from ..engine.geometry.fields import Raster
from ..engine.methods.resolved import Resolved
from ..engine.methods.result import Result
from ..engine.site.description import Site
from ..layers.frame import Frame
from ..layers.wkb import point_geometries
from ..layers.writing.output_table import Table
from ..layers.writing.raster_file import union_grid
from ..palette import HIGHEST_FS, IDLE_FS
from .job import Job


def point_table(frame: Frame, x: Array, y: Array, z: Array, first: dict[str, Any], **values: Any) -> Table:
    """Rows at points. The fields in `first` come before x and y, which are in the DEM's CRS."""
    points = np.column_stack([x, y, z])
    east, north = frame.from_local(x, y)
    return Table().add_many(
        len(points), lambda part: point_geometries(frame, points[part]), **first, x=east, y=north, **values
    )


def column_table(frame: Frame, site: Site, result: Result, **first: Any) -> Table:
    """Every column's forces in m, kN, kPa and degrees; per metre of width on a section."""
    columns = result.columns
    if columns is None or result.azimuth is None:
        return Table()
    bases, resolved = columns.bases, Resolved(columns, result.azimuth)
    applied = np.zeros((3, len(columns))) if columns.applied is None else columns.applied
    return point_table(
        frame, bases.points.x, bases.points.y, bases.z, {**first, "method": result.method},
        base_z=bases.z, ground_z=columns.ground, plan_area=bases.area, base_area=bases.true_area,
        dip=np.degrees(np.arccos(1 / bases.secant)), alpha=np.degrees(np.arctan(resolved.tan_alpha)),
        alpha_t=np.degrees(np.arctan(resolved.tan_across)), weight=columns.weight, u=columns.pore_pressure,
        material=np.array([each.name for each in site.materials], dtype=object)[columns.material],
        cohesion=columns.cohesion, friction=np.degrees(np.arctan(columns.tan_friction)),
        seismic=columns.kh * columns.weight, load_down=-applied[2],
        load_along=applied[0] * resolved.east + applied[1] * resolved.north,
        load_right=applied[0] * resolved.north - applied[1] * resolved.east,
        normal=result.normal, resisting=result.resisting, driving=result.driving, fs=result.local_fs(),
    )  # fmt: skip


def on_cells(slide: Slide, result: Result, values: Array) -> Raster:
    """One value per column of a result as a raster, whether those are cells, triangles or slices."""
    body, bases = slide.body, sure(result.columns).bases
    if bases is not body.bases:
        values = values[bases.nearest(body.points.x, body.points.y)]
    return Raster(body.grid, body.slip.spread(values))


def fs_values(fs: Array) -> Array:
    """FS as rasters hold it: capped, and with a code where nothing drives."""
    return np.where(np.isposinf(fs), IDLE_FS, np.minimum(fs, HIGHEST_FS))


def write_mosaic(job: Job, key: str, rasters: Sequence[Raster]) -> None:
    """Write the rasters of several bodies as one; where they overlap, the lower value."""
    if job.wants(key) and rasters:
        grid = union_grid([raster.grid for raster in rasters])
        with job.raster_blocks(key, grid) as writer:
            for raster in rasters:
                offset = sure(grid.offset_of(raster.grid))
                writer.write(*offset, raster.values, keep_lower=len(rasters) > 1)
