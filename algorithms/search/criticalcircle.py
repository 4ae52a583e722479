"""The circle of lowest FS on each drawn section."""

from __future__ import annotations

from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.places import by_name
from ...slope3d_plugin.engine.search.free_section.quick_try import other_shape_warnings
from ...slope3d_plugin.engine.search.section.long_sections import critical_circle_of_any_size
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.rows.circles import circle_fields, circle_rows, slice_rows
from ...slope3d_plugin.layers.rows.supports import holding_rows
from ...slope3d_plugin.report.figures.section_view import WEAKEST_DRAWN
from ...slope3d_plugin.report.sections.circles import describe_circles
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value
from ...slope3d_plugin.toolbox.section_search import search_sections


class CriticalCircle(Algorithm):
    key = "criticalcircle"
    title = "Critical circle on sections"
    section = "search"
    summary = "The circle of lowest 2D FS on each drawn section, with strata, water and loads."
    use_when = "for a cut or an embankment whose slip surface is not known, or to check a 2D program."
    avoid_when = "where a thin weak layer governs: no circle follows it. Use Critical surface of any shape."
    then = "Check with Critical surface of any shape (2D) that no other shape is lower."
    inputs = (
        site_keys.DEM,
        section_keys.SEARCHED_SECTIONS,
        method_keys.method("bishop", tuple(METHODS)),
        *site_keys.SITE,
        section_keys.MIN_DEPTH,
        site_keys.FLOOR.but(advanced=True),
        site_keys.FLOOR_KIND,
        section_keys.LOAD_WIDTH,
    )
    products = (
        TableOutput(
            "OUTPUT",
            "Critical circles",
            "Each arc with Z, its FS, centre, radius and moments (kN·m per metre).",
            style="fs",
            geometry="line",
        ),
        output_keys.COLUMNS_OUTPUT,
        output_keys.SUPPORTS_OUTPUT,
        output_keys.REPORT,
    )
    values = (
        output_keys.FS,
        output_keys.AZIMUTH,
        *output_keys.CENTRE_VALUES,
        Value("RESISTING_MOMENT", "Resisting moment (kN·m/m)"),
        Value("DRIVING_MOMENT", "Driving moment (kN·m/m)"),
    )

    def execute(self, job: Job) -> None:
        site, least_depth = read_site(job).site, job["MIN_DEPTH"] or 0.0
        choices = job["METHOD"], method_keys.options(job), least_depth
        sections, solved = search_sections(job, site, lambda transect: critical_circle_of_any_size(transect, *choices))
        tried = [(each.name, other_shape_warnings(each.search, least_depth)) for each in solved[:WEAKEST_DRAWN]]
        job.warn_all(by_name("Section", tried, len(sections)))
        job.results["FS"] = solved[0].search.result.fs
        job.results |= {name.upper(): value for name, value in circle_fields(job.frame, solved[0].search).items()}
        job.outputs.write_table("OUTPUT", circle_rows(job.frame, site, sections))
        job.outputs.write_table("OUTPUT_COLUMNS", slice_rows(job.frame, site, sections))
        job.outputs.write_table("OUTPUT_SUPPORTS", holding_rows(job.frame, site, solved[0].search.result))
        if report := job.report():
            describe_circles(report, site, solved)
