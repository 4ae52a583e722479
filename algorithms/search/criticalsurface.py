"""The sphere or ellipsoid of lowest FS."""

from __future__ import annotations

from ...slope3d_plugin.engine.geometry.polygons import extent
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.search.landscape.lowest_bodies import critical_surfaces
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.wkb import polygon_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.report.site import describe_site, plan_and_section
from ...slope3d_plugin.toolbox import search
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.forces import fs_values, on_cells
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, side_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number


class CriticalSurface(Algorithm):
    key = "criticalsurface"
    title = "Critical surface"
    section = "search"
    summary = (
        "The sphere or ellipsoid of lowest FS within an area and a range of volumes, as a slip raster, with the next "
        "distinct minima."
    )
    use_when = "when the slip surface is not known. Then check the winner with Compare methods in 3D."
    avoid_when = "for wedges and blocks on joints, which no ellipsoid resembles."
    inputs = (
        site_keys.DEM,
        *search.RANGE,
        search.AREA,
        method_keys.method("bishop"),
        *site_keys.SITE,
        site_keys.FLOOR,
        search.EFFORT.but(advanced=True),
        Number(
            "MINIMA",
            "Distinct minima to report",
            "The lowest included.",
            default=5,
            advanced=True,
            low=1,
            high=50,
            whole=True,
        ),
        search.THREADS,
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
        wanted = search.read_search(job, site)
        with search.workers(job) as pool:
            minima = critical_surfaces(wanted, method, method_keys.options(job), pool, job["MINIMA"])
        best = minima[0]
        if best.limits:
            job.warn(
                f"The critical surface lies on a limit of the search: {', '.join(best.limits)}. A lower FS may lie "
                "beyond it."
            )
        if wanted.method != method:
            job.log(
                f"Bodies were screened by {METHODS[wanted.method].label}, and the lowest were then analysed by "
                f"{METHODS[method].label}."
            )
        for warning in (*best.slide.warnings(), *best.result.warnings):
            job.warn(warning)
        table = Table()
        for rank, each in enumerate(minima, start=1):
            body = each.slide.body
            table.add(
                polygon_geometry(job.frame, body.boundary),
                rank=rank,
                fs=each.result.fs,
                status="ok",
                volume=body.volume,
                max_depth=float(body.depth.max()),
                azimuth=each.result.azimuth,
                **search.shape_fields(job, each.shape),
                on_limit=", ".join(each.limits),
            )
        shape = {
            key.upper(): value for key, value in search.shape_fields(job, best.shape).items() if key != "direction"
        }
        job.results |= {"FS": best.result.fs, "VOLUME": best.slide.body.volume, "AZIMUTH": best.result.azimuth, **shape}
        job.write_raster("OUTPUT", best.surface.raster)
        job.write_table("OUTPUT_BODIES", table)
        if report := job.report():
            result = best.result
            report.headline(
                (f"Lowest FS, {METHODS[method].label}", factor(result.fs)),
                ("Volume", f"{best.slide.body.volume:,.0f} m³"),
                ("Slide direction", f"{result.azimuth:.1f}°"),
                fs=result.fs,
            )
            plan_and_section(
                report, best.slide, result.azimuth, on_cells(best.slide, result, fs_values(result.local_fs())), method
            )
            report.heading("Distinct minima")
            rows = [
                (
                    rank,
                    factor(each.result.fs),
                    each.slide.body.volume,
                    job.frame.place(each.shape.x, each.shape.y),
                    f"{each.shape.z:.2f}",
                    f"{each.shape.radius:.2f}",
                    f"{each.shape.end_length:.2f}",
                    ", ".join(each.limits),
                )
                for rank, each in enumerate(minima, start=1)
            ]
            report.table(
                ("Rank", "FS", "Volume (m³)", "Centre", "z (m)", "Radius (m)", "Across (m)", "On a limit"), rows
            )
            plan = Plan(report, site.ground, extent([ring for each in minima for ring in each.slide.body.boundary]))
            plan.lines(wanted.area or [], "Area", "#7b3294")
            for rank, each in enumerate(minima, start=1):
                plan.lines(each.slide.body.boundary, colour="#c0141c" if rank == 1 else "black")
                plan.label(each.slide.columns.centre, str(rank))
            report.figure(plan.finish(), "The minima by rank. Each was confirmed on fine columns.")
            describe_site(report, site, slide=best.slide)
            report.methods([method])
