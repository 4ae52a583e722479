"""The circle of lowest FS on each drawn section."""

from __future__ import annotations

from ...slope3d_plugin.engine import limits
from ...slope3d_plugin.engine.errors import InputError, NoSolutionError
from ...slope3d_plugin.engine.methods import METHODS
from ...slope3d_plugin.engine.places import by_name
from ...slope3d_plugin.engine.progress import steps
from ...slope3d_plugin.engine.search.section.circle_set import SectionCircle, weakest_first
from ...slope3d_plugin.engine.search.section.long_sections import critical_circle_of_any_size
from ...slope3d_plugin.engine.site.description import Site
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.slope import read_transect
from ...slope3d_plugin.layers.reading.vectors import Feature
from ...slope3d_plugin.layers.rows.circles import circle_fields, circle_rows, circle_slice_rows
from ...slope3d_plugin.report.sections.circles import describe_circles
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import method_keys, output_keys, section_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.outputs import TableOutput, Value


class CriticalCircle(Algorithm):
    key = "criticalcircle"
    title = "Critical circle on sections"
    section = "search"
    summary = "The circle of lowest 2D FS on each drawn section, with strata, water and loads."
    use_when = "for a cut or an embankment whose slip surface is not known, or to check a 2D program."
    avoid_when = "where a thin weak layer governs: no circle follows it. Use Critical surface with a floor."
    inputs = (
        site_keys.DEM,
        section_keys.SECTIONS.but(
            label="Sections",
            help="Straight lines down the slope, reaching well beyond its crest and toe.",
            required=True,
        ),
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
        site, features = read_site(job).site, job.features("SECTIONS", ("line",), limit=limits.SECTIONS)
        sections = [self._search(job, site, feature) for feature in steps(features)]
        solved = weakest_first(sections)
        job.warn_all(by_name("Section", [(each.name, each.warnings()) for each in sections], len(sections)))
        job.results["FS"] = solved[0].search.result.fs
        job.results |= {name.upper(): value for name, value in circle_fields(job.frame, solved[0]).items()}
        job.outputs.write_table("OUTPUT", circle_rows(job.frame, site, sections))
        job.outputs.write_table("OUTPUT_COLUMNS", circle_slice_rows(job.frame, site, sections))
        if report := job.report():
            describe_circles(report, site, solved)

    def _search(self, job: Job, site: Site, feature: Feature) -> SectionCircle:
        try:
            transect, least_depth = read_transect(job, site, feature), job["MIN_DEPTH"] or 0.0
            search = critical_circle_of_any_size(transect, job["METHOD"], method_keys.options(job), least_depth)
        except (InputError, NoSolutionError) as error:
            return SectionCircle(feature.name, problem=job.explain(error))
        return SectionCircle(feature.name, search)
