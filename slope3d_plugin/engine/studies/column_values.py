"""Values of a result's columns, laid out on the body's cells."""

from __future__ import annotations

from ..analysis.slide import Slide
from ..errors import sure
from ..geometry.arrays import Array
from ..geometry.fields import Raster
from ..methods.result import Result


def on_cells(slide: Slide, result: Result, values: Array) -> Raster:
    """One value per column of a result as a raster, whether those are cells, triangles or slices."""
    body, bases = slide.body, sure(result.columns).bases
    if bases is not body.bases:
        values = values[bases.nearest(body.points.x, body.points.y)]
    return Raster(body.grid, body.slip.spread(values))


def normal_stress(slide: Slide, result: Result) -> Raster:
    """The total normal stress on the slip surface (kPa)."""
    columns = sure(result.columns)
    return on_cells(slide, result, sure(result.normal) / columns.bases.true_area + columns.capped_pressure)
