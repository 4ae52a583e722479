"""How a slide's ends change the FS of its critical circle."""

from __future__ import annotations

import itertools
from dataclasses import replace

from ...slope3d_plugin.engine.errors import InputError, NoSolutionError
from ...slope3d_plugin.engine.limits import check_count
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.studies.end_effects import finite_body
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.layers.writing.raster_file import raster_file
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.page import factor
from ...slope3d_plugin.report.site import describe_site
from ...slope3d_plugin.toolbox import circles
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, section_keys, side_keys
from ...slope3d_plugin.toolbox.kinds.outputs import FolderOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Numbers
from ...slope3d_plugin.toolbox.sections import ratio

_MOST_BODIES = 400


class EndEffects(Algorithm):
    key = "endeffects"
    title = "End effects"
    section = "design"
    summary = (
        "The critical circle drawn out as a cylinder with ellipsoidal ends, and the ratio of 3D to 2D FS for each "
        "length."
    )
    use_when = (
        "to see how much a slide of limited width gains over plane strain. Give an embankment's size, or a DEM and a "
        "section."
    )
    avoid_when = "to claim a gain where nothing limits the slide's width: a long slope fails at its 2D FS."
    inputs = (
        *circles.SLOPE,
        Numbers("LC_RATIOS", "Cylinder half-lengths, lc/H", "A list; one curve each.", default="0.5", low=0, high=100),
        Numbers(
            "LS_RATIOS",
            "End semi-axes, ls/H",
            "A list. 0 ends the cylinder in vertical sides.",
            default="1, 2, 4",
            low=0,
            high=100,
        ),
        method_keys.method("hovland"),
        section_keys.MIN_DEPTH,
        *circles.SLOPE_DETAILS,
    )
    products = (
        TableOutput("OUTPUT", "End effects", "FS in 2D and 3D, their ratio, and the volume, for each pair of lengths."),
        FolderOutput("OUTPUT_SURFACES", "Slip rasters", "One for each body, named by its lc/H and ls/H."),
        output_keys.REPORT,
    )
    values = (
        Value("FS", "The lowest 3D FS"),
        Value("FS_2D", "FS of the critical circle"),
        Value("RATIO", "The lowest 3D FS over the 2D FS"),
    )

    def execute(self, job: Job) -> None:
        ends = sorted(job["LS_RATIOS"])
        pairs = list(itertools.product(job["LC_RATIOS"], ends))
        check_count("LC_RATIOS with LS_RATIOS", len(pairs), _MOST_BODIES, "bodies")
        slope = circles.read_slope(job)
        circle, flat = slope.search.circle, slope.search.result.fs
        table, found, problem = Table(), {}, ""
        for cylinder, end in steps(pairs):
            try:
                body = finite_body(slope.terrain, circle, cylinder * slope.height, end * slope.height)
                result = body.slide.solve(job["METHOD"], replace(method_keys.options(job), azimuth=circle.azimuth))
            except (InputError, NoSolutionError) as error:
                problem = job.explain(error)
                job.warn(f"lc/H {cylinder:g}, ls/H {end:g}: {problem}")
                table.add(lc_over_h=cylinder, ls_over_h=end, status=problem)
                continue
            found[cylinder, end] = result.fs
            table.add(
                lc_over_h=cylinder,
                ls_over_h=end,
                fs=result.fs,
                fs_2d=flat,
                ratio=ratio(result.fs, flat),
                volume=body.slide.body.volume,
                status=result.status,
            )
            for warning in (*body.slide.warnings(), *([] if result.fs is not None else [result.status])):
                job.warn(f"lc/H {cylinder:g}, ls/H {end:g}: {warning}")
            for warning in result.warnings if len(found) == 1 else ():
                job.warn(f"In 3D: {warning}")
            if job.wants("OUTPUT_SURFACES"):
                path, raster = job.paths["OUTPUT_SURFACES"] / f"slip_lc{cylinder:g}_ls{end:g}.tif", body.surface.raster
                with (
                    job.writing("OUTPUT_SURFACES"),
                    raster_file(path, job.frame, raster.grid, job.frame.z_unit, double=True) as writer,
                ):
                    writer.write(0, 0, raster.values)
        if not found:
            raise InputError(problem)
        least = min((fs for fs in found.values() if fs is not None), default=None)
        job.results |= {"FS": least, "FS_2D": flat, "RATIO": ratio(least, flat)}
        job.write_table("OUTPUT", table)
        if report := job.report():
            report.headline(
                (f"2D FS, {METHODS[job['METHOD']].label}", factor(flat)),
                ("Lowest 3D FS", factor(least)),
                ("Height H", f"{slope.height:.2f} m"),
                fs=flat,
            )
            series = {
                f"lc/H = {cylinder:g}": (ends, [ratio(found.get((cylinder, end)), flat) for end in ends])
                for cylinder in job["LC_RATIOS"]
            }
            report.figure(
                line_chart(series, "ls / H", "3D FS / 2D FS", 1.0),
                "The effect of the ends. The cylinder is 2·lc long, and each end has the semi-axis ls. At a given "
                "width, a smaller circle than the critical one may have a lower 3D FS.",
            )
            report.table(
                ("lc/H", "ls/H", "3D FS", "3D / 2D"),
                [(*pair, factor(fs), factor(ratio(fs, flat))) for pair, fs in found.items()],
            )
            circles.describe_circle(report, slope.search)
            describe_site(report, circle.transect.site)
            report.methods([job["METHOD"]], sides=side_keys.side_model(job) is not None)
