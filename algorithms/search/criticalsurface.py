"""The sphere or ellipsoid of lowest FS."""

from __future__ import annotations

from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.engine.search.free_volume.quick_try import other_shape_warnings
from ...slope3d_plugin.engine.search.landscape.lowest_bodies import critical_surfaces
from ...slope3d_plugin.engine.search.volume.result_checks import minimum_warnings
from ...slope3d_plugin.layers.reading.search import read_search
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.workers import open_workers
from ...slope3d_plugin.layers.rows.searched_bodies import minimum_rows, shape_fields
from ...slope3d_plugin.layers.rows.supports import holding_rows
from ...slope3d_plugin.layers.writing.fs_raster import local_fs_raster
from ...slope3d_plugin.report.sections.critical_surface import describe_minima
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, search_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value

_BEFORE_QUICK_TRY = 0.8  # of the time


class CriticalSurface(Algorithm):
    key = "criticalsurface"
    title = "Critical sphere or ellipsoid"
    section = "search"
    summary = (
        "The sphere or ellipsoid of lowest FS within an area and a range of volumes, as a slip raster, with the next "
        "distinct minima."
    )
    use_when = "for a rotational slide in even soil, or to check a program that tries only spheres."
    avoid_when = "for weak layers, wedges and blocks, which no ellipsoid resembles. Use Critical body of any shape."
    then = "Check with Critical body of any shape (3D) that no other shape is lower."
    inputs = (
        site_keys.DEM,
        *search_keys.RANGE,
        search_keys.AREA,
        method_keys.method("bishop"),
        *site_keys.SITE,
        site_keys.FLOOR,
        site_keys.FLOOR_KIND,
        search_keys.EFFORT.but(advanced=True),
        search_keys.MINIMA,
        search_keys.THREADS,
        *side_keys.SIDES,
    )
    products = (
        output_keys.SLIP_OUTPUT.but(label="Critical slip surface"),
        TableOutput(
            "OUTPUT_BODIES",
            "Lowest bodies",
            "The distinct minima, with the values that rebuild each as an ellipsoid.",
            usual=True,
            style="fs",
            geometry="polygon",
        ),
        output_keys.SUPPORTS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        output_keys.VOLUME,
        output_keys.AZIMUTH,
        *output_keys.CENTRE_VALUES,
        Value("END_LENGTH", "Semi-axis across the slide (m)"),
    )

    def execute(self, job: Job) -> None:
        site, method = read_site(job).site, job["METHOD"]
        wanted = read_search(job, site)
        with open_workers(job) as workers, stage(0.0, _BEFORE_QUICK_TRY):
            minima = critical_surfaces(wanted, method, method_keys.options(job), workers, job["MINIMA"])
        best = minima[0]
        if wanted.method != method:
            job.log(
                f"Bodies were screened by {METHODS[wanted.method].label}, and the lowest were then analysed by "
                f"{METHODS[method].label}."
            )
        job.warn_all(minimum_warnings(best.slide, best.result, best.limits))
        with stage(_BEFORE_QUICK_TRY, 1.0):
            job.warn_all(other_shape_warnings(wanted, best.slide, best.result))
        job.results |= {"FS": best.result.fs, "VOLUME": best.slide.body.volume, "AZIMUTH": best.result.azimuth}
        job.results |= {name.upper(): value for name, value in shape_fields(job.frame, best.shape).items()}
        job.outputs.write_raster("OUTPUT", best.surface.raster)
        job.outputs.write_table("OUTPUT_BODIES", minimum_rows(job.frame, minima))
        job.outputs.write_table("OUTPUT_SUPPORTS", holding_rows(job.frame, site, best.result))
        if report := job.report():
            describe_minima(report, site, minima, local_fs_raster(best.slide, best.result), wanted.area)
