"""The infinite slope, cell by cell."""

from __future__ import annotations

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.fields import Surface
from ...slope3d_plugin.engine.geometry.grid import Grid
from ...slope3d_plugin.engine.hazard.infinite_slope import infinite_slope, plane_makeup, plane_survey
from ...slope3d_plugin.engine.hazard.map_extent import map_grid
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.site.checks import site_warnings
from ...slope3d_plugin.engine.site.checks.survey import area_probes
from ...slope3d_plugin.engine.site.description import Site
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.writing.fs_raster import fs_values
from ...slope3d_plugin.report.map_summary import MapSummary
from ...slope3d_plugin.report.sections.maps import describe_infinite_slope
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, Value

_BLOCK = 512  # cells along the side of what is in memory at once


class InfiniteSlope(Algorithm):
    key = "infiniteslope"
    title = "Infinite slope map (shallow slides)"
    section = "search"
    summary = "For every cell, the FS of a plane parallel to the ground at a given depth."
    use_when = "for slides in the soil cover that are much longer than they are deep."
    avoid_when = "for deep slides, or on cells much smaller than the depth: use Stability map."
    inputs = (
        site_keys.DEM,
        quantity_keys.length("DEPTH", "Depth of the slip plane", "Measured vertically."),
        RasterLayer("DEPTH_RASTER", "Or depth by cell", "Such as a map of soil thickness."),
        *site_keys.SITE,
        body_keys.SLIP_COHESION,
        body_keys.SLIP_FRICTION,
        body_keys.CELL_SIZE.but(label="Cell size", help="Blank is the DEM's."),
    )
    products = (
        RasterOutput(
            "OUTPUT",
            "Infinite-slope FS",
            "Up to 99; 999 on level ground; NoData where an input is missing.",
            style="fs",
        ),
        output_keys.REPORT,
    )
    values = (output_keys.FS, Value("UNSTABLE_AREA", "Area with FS below 1 (m²)"))

    def execute(self, job: Job) -> None:
        if (job["DEPTH"] is None) == (job["DEPTH_RASTER"] is None):
            raise InputError("Give exactly one of DEPTH and DEPTH_RASTER.")
        site, depths = read_site(job).site, job.raster("DEPTH_RASTER")
        grid = map_grid(job.dem.grid, None if depths is None else depths.grid.bounds, job["CELL_SIZE"])
        job.warn_if_cropped()
        survey = plane_survey(site, depths or job["DEPTH"], area_probes(job.terrain, grid.bounds))
        job.warn_all(site_warnings(survey))
        summary = self._write_map(job, site, depths or job["DEPTH"], grid)
        if not summary.counts.any():
            raise InputError(
                "No cell has every input. Check that the DEM, the depth, the water and the materials overlap."
            )
        job.results |= {"FS": summary.lowest_fs, "UNSTABLE_AREA": summary.unstable_area}
        if report := job.report():
            describe_infinite_slope(report, site, summary, plane_makeup(survey, grid.cell))

    def _write_map(self, job: Job, site: Site, depth: Surface | float, grid: Grid) -> MapSummary:
        summary = MapSummary(grid)
        with job.outputs.raster_blocks("OUTPUT", grid) as writer:
            for row, col, block in steps(list(grid.blocks(_BLOCK))):
                fs = fs_values(infinite_slope(site, depth, block))
                writer.write(row, col, fs)
                summary.add(row, col, fs)
        return summary
