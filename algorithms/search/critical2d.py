"""The surface of lowest FS on each drawn section, whatever its shape."""

from __future__ import annotations

from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.search.free_section.critical_line import critical_line
from ...slope3d_plugin.engine.search.volume.request import EFFORTS
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.rows.circles import slice_rows
from ...slope3d_plugin.layers.rows.free_surfaces import line_rows
from ...slope3d_plugin.layers.rows.supports import holding_rows
from ...slope3d_plugin.report.sections.free_lines import describe_lines
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, search_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.section_search import search_sections


class Critical2D(Algorithm):
    key = "critical2d"
    title = "Critical surface of any shape (2D)"
    section = "search"
    summary = (
        "The surface of lowest 2D FS on each drawn section, whatever its shape, beside the best circle. It finds weak "
        "layers by itself, and needs no starting surface."
    )
    use_when = "whenever the slip surface is not known, and above all where there are seams, beds or strata."
    avoid_when = "where the slope curves in plan or the slide is narrow. Use Critical body of any shape."
    then = (
        "If FS is too low, give its slip surface to Back analysis for the support force, and then run a Design check."
    )
    inputs = (
        site_keys.DEM,
        section_keys.SEARCHED_SECTIONS,
        search_keys.free_form_method(tuple(METHODS)),
        *site_keys.SITE,
        section_keys.MIN_DEPTH,
        site_keys.FLOOR.but(advanced=True),
        site_keys.FLOOR_KIND,
        section_keys.LOAD_WIDTH,
        search_keys.EFFORT.but(advanced=True),
        search_keys.MINIMA,
    )
    products = (
        TableOutput(
            "OUTPUT",
            "Critical surfaces",
            "Each section's lowest surface as a line with Z, with its FS, that of the best circle, and a check.",
            style="fs",
            geometry="line",
        ),
        TableOutput(
            "OUTPUT_MODES", "Modes", "The same for each distinct mode of failure.", style="fs", geometry="line"
        ),
        output_keys.SLIP_OUTPUT.but(
            key="OUTPUT_SLIP",
            help="The lowest of all as a narrow strip, for the tools that take a slip surface. Use it with its "
            "section.",
        ),
        output_keys.COLUMNS_OUTPUT,
        output_keys.SUPPORTS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        Value("FS_CIRCLE", "The lowest FS of any circle"),
        search_keys.FS_CHECK,
        output_keys.AZIMUTH,
    )

    def execute(self, job: Job) -> None:
        site, count = read_site(job).site, job["MINIMA"]
        choices = job["METHOD"], method_keys.options(job), job["MIN_DEPTH"] or 0.0, EFFORTS[job["EFFORT"]], count
        sections, solved = search_sections(job, site, lambda transect: critical_line(transect, *choices))
        best = solved[0].search
        circles = [each.search.circle.result.fs or 0.0 for each in solved if each.search.circle is not None]
        job.results |= {"FS": best.result.fs, "FS_CIRCLE": min(circles, default=None), "FS_CHECK": best.check.fs}
        job.results["AZIMUTH"] = best.modes[0].line.azimuth
        job.outputs.write_table("OUTPUT", line_rows(job.frame, site, sections, 1))
        job.outputs.write_table("OUTPUT_MODES", line_rows(job.frame, site, sections, count))
        job.outputs.write_table("OUTPUT_COLUMNS", slice_rows(job.frame, site, sections))
        if job.outputs.wants("OUTPUT_SLIP"):
            job.outputs.write_raster("OUTPUT_SLIP", best.modes[0].line.strip())
        job.outputs.write_table("OUTPUT_SUPPORTS", holding_rows(job.frame, site, best.result))
        if report := job.report():
            describe_lines(report, site, solved)
