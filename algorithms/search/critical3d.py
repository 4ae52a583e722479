"""The body of lowest FS, whatever its shape."""

from __future__ import annotations

from ...slope3d_plugin.engine.search.free_volume.critical_body import critical_body
from ...slope3d_plugin.layers.reading.search import read_free_search, read_start
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.workers import open_workers
from ...slope3d_plugin.layers.rows.free_surfaces import body_rows
from ...slope3d_plugin.layers.rows.supports import holding_rows
from ...slope3d_plugin.layers.writing.fs_raster import local_fs_raster
from ...slope3d_plugin.report.sections.free_bodies import describe_body_search
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, method_keys, output_keys, quantity_keys, search_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import RasterLayer
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.unused import without

_FROM_RELIEF = "Of a body. Blank is chosen from the relief, or from the starting surface."


class Critical3D(Algorithm):
    key = "critical3d"
    title = "Critical body of any shape (3D)"
    section = "search"
    summary = (
        "The body of lowest 3D FS, whatever its shape, as a slip raster, with its direction and the other modes of "
        "failure. It finds weak layers by itself, and needs only the site."
    )
    use_when = "whenever the slip surface is not known, and above all where there are seams, beds or strata."
    avoid_when = "for a whole landscape. Use Stability map, and then this on the worst areas."
    then = "Give its slip surface to Back analysis or to Export a body as a mesh, or run a Design check."
    inputs = (
        site_keys.DEM,
        quantity_keys.volume("MIN_VOLUME", "Least volume", _FROM_RELIEF).but(low=0),
        quantity_keys.volume("MAX_VOLUME", "Greatest volume", _FROM_RELIEF),
        search_keys.AREA,
        search_keys.free_form_method(),
        *site_keys.SITE,
        site_keys.FLOOR.but(advanced=True),
        site_keys.FLOOR_KIND,
        RasterLayer(
            "START", "Starting surface", "A slip raster to improve. The search then looks only there.", advanced=True
        ),
        body_keys.SLIP_KIND.but(label="The starting surface holds", advanced=True).unless(without("START")),
        search_keys.EFFORT.but(advanced=True),
        search_keys.MINIMA,
        search_keys.THREADS,
    )
    products = (
        output_keys.SLIP_OUTPUT.but(label="Critical slip surface"),
        TableOutput(
            "OUTPUT_BODIES",
            "Modes",
            "Each distinct mode of failure in plan, with its FS and what it mostly runs through.",
            usual=True,
            style="fs",
            geometry="polygon",
        ),
        output_keys.SUPPORTS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        search_keys.FS_CHECK,
        Value("FS_START", "FS of the starting surface, or else of the best ellipsoid"),
        output_keys.VOLUME,
        output_keys.AZIMUTH,
    )

    def execute(self, job: Job) -> None:
        site, start = read_site(job).site, read_start(job)
        search = read_free_search(job, site, start)
        with open_workers(job) as workers:
            found = critical_body(search, job["METHOD"], method_keys.options(job), workers, job["MINIMA"], start)
        best = found.modes[0]
        slide, result = best.slide, best.result
        job.warn_all(found.warnings())
        job.results |= {"FS": result.fs, "FS_CHECK": found.check.fs, "FS_START": found.first_fs}
        job.results |= {"VOLUME": slide.body.volume, "AZIMUTH": result.azimuth}
        job.outputs.write_raster("OUTPUT", best.surface.raster)
        job.outputs.write_table("OUTPUT_BODIES", body_rows(job.frame, site, found))
        job.outputs.write_table("OUTPUT_SUPPORTS", holding_rows(job.frame, site, result))
        if report := job.report():
            first = "Best ellipsoid" if start is None else "Starting surface"
            describe_body_search(report, search, found, local_fs_raster(slide, result), first)
