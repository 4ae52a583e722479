"""The infinite slope, cell by cell."""

from __future__ import annotations

from ...slope3d_plugin.engine import limits
from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.fields import Points
from ...slope3d_plugin.engine.geometry.grid import Grid, overlap
from ...slope3d_plugin.engine.hazard.infinite_slope import infinite_slope
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.site.checks import gap_warnings
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.palette import HIGHEST_FS
from ...slope3d_plugin.report.maps import MapSummary
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.report.site import describe_site
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.forces import fs_values
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, Value

_METHOD = (
    "FS = [c + (γ·z·cos²β − u)·tan φ] / (γ·z·sin β·cos β), on a plane parallel to the ground at the vertical depth "
    "z. β is the slope between each cell's neighbours, and u is γw times the water's height above the plane, which "
    "is cautious for seepage along the slope. Seismic forces and loads are resolved on that plane. Each cell stands "
    "alone, so a short steep bank looks worse than it is."
)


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
        *body_keys.SLIP[:2],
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
        site, depth, dem = read_site(job).site, job.raster("DEPTH_RASTER") or job["DEPTH"], job.dem.grid
        bounds = overlap(dem.bounds, depth.grid.bounds) if callable(depth) else None
        grid = Grid.covering(
            bounds or dem.bounds, job["CELL_SIZE"] or dem.cell, (dem.west, dem.north), limits.MAP_CELLS
        )
        job.dem.warn_if_cropped()
        x, y = job.terrain.rough(grid.bounds, 100).centres()
        for warning in gap_warnings(site, Points(x.ravel(), y.ravel())):
            job.warn(warning)
        summary = MapSummary(grid)
        with job.raster_blocks("OUTPUT", grid) as writer:
            for row, col, block in steps(list(grid.blocks(512))):
                fs = fs_values(infinite_slope(site, depth, block))
                writer.write(row, col, fs)
                summary.add(row, col, fs)
        if not summary.counts.any():
            raise InputError(
                "No cell has every input. Check that the DEM, the depth, the water and the materials overlap."
            )
        lowest, unstable = (
            summary.lowest if summary.lowest <= HIGHEST_FS else None,
            float(summary.counts[0]) * grid.cell**2,
        )
        job.results |= {"FS": lowest, "UNSTABLE_AREA": unstable}
        if report := job.report():
            report.headline(("Lowest FS", factor(lowest)), ("Area with FS below 1", f"{unstable:,.0f} m²"), fs=lowest)
            summary.describe(report, site.ground, "FS of each cell as an infinite slope.")
            describe_site(report, site)
            report.heading("Method")
            report.paragraph(_METHOD)
