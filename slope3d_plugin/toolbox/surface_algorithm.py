"""What every builder of a slip surface writes."""

from __future__ import annotations

from collections.abc import Sequence

from ..engine.surfaces.built_size import greatest_depth, plan_area, surface_warnings
from ..engine.surfaces.slip_raster import SlipSurface
from ..layers.rows.bodies import built_body_rows
from .algorithm import Algorithm
from .job import Job
from .keys import output_keys
from .kinds.outputs import Destination, Value

SURFACE_VALUES = (output_keys.VOLUME, Value("DEPTH", "Greatest depth (m)"), Value("AREA", "Plan area (m²)"))


class SurfaceAlgorithm(Algorithm):
    section = "surfaces"
    products: Sequence[Destination] = (output_keys.SLIP_OUTPUT, output_keys.OUTLINE_OUTPUT, output_keys.OPTIONAL_REPORT)
    values: Sequence[Value] = SURFACE_VALUES

    def write_surface(self, job: Job, built: SlipSurface) -> None:
        """The raster, its outline and its size."""
        job.outputs.write_raster("OUTPUT", built.raster)
        if job.outputs.wants("OUTPUT_OUTLINE"):
            job.outputs.write_table("OUTPUT_OUTLINE", built_body_rows(job.frame, built.bodies))
        job.warn_all(surface_warnings(built))
        depth, cell = greatest_depth(built), built.raster.grid.cell
        job.results |= {"VOLUME": built.volume, "DEPTH": depth, "AREA": plan_area(built)}
        job.log(f"Volume {built.volume:,.1f} m³, greatest depth {depth:.2f} m, cells of {cell:.3g} m.")
