"""The lowest FS of any trial body, for every cell of a landscape."""

from __future__ import annotations

from contextlib import ExitStack

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.methods.batch import KERNELS
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.search.landscape.painting import StabilityMap
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.wkb import polygon_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.maps import MapSummary
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.report.site import describe_site
from ...slope3d_plugin.toolbox import search
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.forces import fs_values
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, Text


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
        *search.RANGE,
        search.AREA.but(help="Polygons of the cells to map; bodies may reach beyond them. Blank is the whole DEM."),
        method_keys.method("bishop", KERNELS),
        search.EFFORT,
        *site_keys.SITE,
        site_keys.FLOOR.but(advanced=True),
        Number(
            "MAX_BODIES",
            "Most polygons to write",
            "Those of lowest FS are kept.",
            default=5000,
            advanced=True,
            low=1,
            high=200_000,
            whole=True,
        ),
        search.THREADS,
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
        site = read_site(job).site
        found = StabilityMap(search.read_search(job, site), job["MAX_BODIES"] if job.wants("OUTPUT_BODIES") else 10)
        summary = MapSummary(found.grid)
        with stage(0.0, 0.95), ExitStack() as stack:
            pool = stack.enter_context(search.workers(job))
            writers = {
                key: stack.enter_context(job.raster_blocks(key, found.grid))
                for key in ("OUTPUT", "OUTPUT_VOLUME", "OUTPUT_DEPTH")
                if job.wants(key)
            }
            for block in found.blocks(pool):
                layers = {"OUTPUT": fs_values(block.fs), "OUTPUT_VOLUME": block.volume, "OUTPUT_DEPTH": block.depth}
                summary.add(block.row, block.col, layers["OUTPUT"])
                for key, writer in writers.items():
                    writer.write(block.row, block.col, layers[key])
        if not found.bodies:
            raise InputError(
                "No body between MIN_VOLUME and MAX_VOLUME fits on the DEM and is driven by its weight. Change the "
                "volumes, or use a larger DEM."
            )
        if found.unreached > 0.05 * found.mapped:
            job.warn(
                f"No trial body reaches {found.unreached / found.mapped:.0%} of the cells, which are NoData: the "
                "ground there is level, data is missing, or no body fits."
            )
        best = found.bodies[0]
        job.results |= {"FS": best.fs, "VOLUME": best.volume, "BODIES": found.body_count}
        if job.wants("OUTPUT_BODIES"):
            if found.body_count > len(found.bodies):
                job.warn(
                    f"OUTPUT_BODIES holds the lowest {len(found.bodies):,} of {found.body_count:,} bodies. Raise "
                    "MAX_BODIES for more."
                )
            table = Table()
            # The lowest come last, so that they are drawn on top.
            for rank, body in reversed(list(enumerate(found.bodies, start=1))):
                outline = polygon_geometry(job.frame, body.outline())
                table.add(
                    outline,
                    rank=rank,
                    fs=body.fs,
                    status="ok",
                    volume=body.volume,
                    max_depth=body.depth,
                    cells=body.cells,
                    **search.shape_fields(job, body.shape),
                )
            job.write_table("OUTPUT_BODIES", table)
        if report := job.report():
            report.headline(
                (f"Lowest FS, {METHODS[job['METHOD']].label}", factor(best.fs)),
                ("Its volume", f"{best.volume:,.0f} m³"),
                ("Bodies that govern a cell", f"{found.body_count:,}"),
                fs=best.fs,
            )
            summary.describe(
                report, site.ground, "The lowest FS of any trial body that covers each cell.", best.outline()
            )
            describe_site(report, site)
            report.methods([job["METHOD"]])
            report.paragraph(
                "A body covers a cell if it reaches the cell's centre or the middle of a side. A body that would run "
                "off the data is not counted, so FS is too high near its edges."
            )
