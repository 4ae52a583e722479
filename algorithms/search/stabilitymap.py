"""The lowest FS of any trial body, for every cell of a landscape."""

from __future__ import annotations

from contextlib import ExitStack

from ...slope3d_plugin.engine.methods import SIMPLIFIED_METHODS
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.search.landscape.painting import StabilityMap
from ...slope3d_plugin.engine.search.landscape.result_checks import check_map
from ...slope3d_plugin.layers.reading.search import open_workers, read_search
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.rows.searched_bodies import critical_body_rows
from ...slope3d_plugin.layers.writing.fs_raster import fs_values
from ...slope3d_plugin.report.map_summary import MapSummary
from ...slope3d_plugin.report.sections.maps import describe_stability_map
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, search_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import without_output
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, Text

_UNWRITTEN_BODIES = 10  # are kept if no layer of them is wanted
_MAPPED = 0.95  # of the progress bar


class StabilityMapAlgorithm(Algorithm):
    key = "stabilitymap"
    title = "Stability map (deep slides)"
    section = "search"
    summary = (
        "For every cell, the lowest FS of any trial sphere or ellipsoid that covers it, with that body's volume and "
        "depth."
    )
    use_when = "to screen a whole landscape for rotational slides within a range of volumes."
    avoid_when = (
        "for slides as thin as the soil cover: use Infinite slope map. Near the DEM's edge few bodies fit, and FS is "
        "too high."
    )
    inputs = (
        site_keys.DEM,
        *search_keys.RANGE,
        search_keys.AREA.but(
            help="Polygons of the cells to map; bodies may reach beyond them. Blank is the whole DEM."
        ),
        method_keys.method("bishop", SIMPLIFIED_METHODS),
        search_keys.EFFORT,
        *site_keys.SITE,
        site_keys.FLOOR.but(advanced=True),
        site_keys.FLOOR_KIND,
        Number(
            "MAX_BODIES",
            "Most polygons to write",
            "Those of lowest FS are kept.",
            default=5000,
            advanced=True,
            low=1,
            high=200_000,
            whole=True,
        ).unless(without_output("OUTPUT_BODIES")),
        search_keys.THREADS,
        Text(
            "SCHEDULER",
            "Dask scheduler",
            "Its address, such as tcp://host:8786, to run on a cluster. Blank runs here.",
            advanced=True,
        ),
    )
    products = (
        RasterOutput("OUTPUT", "Lowest FS", "Up to 99; NoData where no body reaches.", style="fs"),
        RasterOutput("OUTPUT_VOLUME", "Volume of the critical body", "In m³.", style="amount"),
        RasterOutput("OUTPUT_DEPTH", "Greatest depth of the critical body", "In metres.", style="amount"),
        TableOutput(
            "OUTPUT_BODIES",
            "Critical bodies",
            "Each body that governs a cell, with the values that rebuild it as an ellipsoid.",
            style="fs",
            geometry="polygon",
        ),
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        Value("VOLUME", "Volume of the body of lowest FS (m³)"),
        Value("BODIES", "Bodies that govern a cell"),
    )

    def execute(self, job: Job) -> None:
        site, bodies_wanted = read_site(job).site, job.outputs.wants("OUTPUT_BODIES")
        found = StabilityMap(read_search(job, site), job["MAX_BODIES"] if bodies_wanted else _UNWRITTEN_BODIES)
        with stage(0.0, _MAPPED):
            summary = self._write_rasters(job, found)
        check_map(found, job.warn)
        best = found.bodies[0]
        job.results |= {"FS": best.fs, "VOLUME": best.volume, "BODIES": found.body_count}
        if bodies_wanted:
            self._write_bodies(job, found)
        if report := job.report():
            describe_stability_map(report, site, found, summary, job["METHOD"])

    def _write_rasters(self, job: Job, found: StabilityMap) -> MapSummary:
        """Run the search, and write each block as it is finished."""
        summary = MapSummary(found.grid)
        with ExitStack() as stack:
            workers = stack.enter_context(open_workers(job))
            writers = {
                key: stack.enter_context(job.outputs.raster_blocks(key, found.grid))
                for key in ("OUTPUT", "OUTPUT_VOLUME", "OUTPUT_DEPTH")
                if job.outputs.wants(key)
            }
            for block in found.blocks(workers):
                layers = {"OUTPUT": fs_values(block.fs), "OUTPUT_VOLUME": block.volume, "OUTPUT_DEPTH": block.depth}
                summary.add(block.row, block.col, layers["OUTPUT"])
                for key, writer in writers.items():
                    writer.write(block.row, block.col, layers[key])
        return summary

    def _write_bodies(self, job: Job, found: StabilityMap) -> None:
        if found.body_count > len(found.bodies):
            job.warn(
                f"OUTPUT_BODIES holds the lowest {len(found.bodies):,} of {found.body_count:,} bodies. Raise "
                "MAX_BODIES for more."
            )
        job.outputs.write_table("OUTPUT_BODIES", critical_body_rows(job.frame, found.bodies))
