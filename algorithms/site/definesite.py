"""A site file from layers and numbers."""

from __future__ import annotations

from ...slope3d_plugin.engine.progress import stage
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.report.sections.whole_site import describe_whole_site
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.value_inputs import Flag
from ...slope3d_plugin.toolbox.site_algorithm import SiteAlgorithm
from ...slope3d_plugin.toolbox.site_writer import SiteWriter

_WRITTEN = 0.8  # of the progress bar


class DefineSite(SiteAlgorithm):
    key = "definesite"
    title = "Define a site from layers"
    summary = (
        "Puts the ground, its materials, water and loads into one site file. Every other tool then needs only that "
        "file as its Site."
    )
    use_when = "when you have a DEM and rasters of the strata, or to change or to pack up an earlier site."
    avoid_when = "if you have a drawn section or borehole logs: use Site from a section, or Site from boreholes."
    then = "Search the site for its critical surface, or compute its water with Seepage and drains."
    up_front = [each.key for each in site_keys.WHOLE_SITE]
    inputs = (
        *site_keys.WHOLE_SITE,
        site_keys.SITE_FILE.but(label="Site to start from", help="What is given above replaces its values."),
        Flag(
            "COPY_LAYERS",
            "Copy every layer beside the site file",
            "To send the site to someone. Temporary, edited and filtered layers are copied in any case.",
            advanced=True,
        ),
    )
    products = (output_keys.SITE_OUTPUT, output_keys.REPORT)

    def execute(self, job: Job) -> None:
        data = read_site(job, REQUIRED)
        if data.stand_ins:
            keys = ", ".join(name.upper() for name in data.stand_ins)
            job.warn(f"The site has no {keys}, and no MATERIALS. Each analysis will ask for what it lacks.")
        self.check(job, data.site)
        with stage(0.0, _WRITTEN):
            SiteWriter(job).write()
        if report := job.report():
            describe_whole_site(report, data.site, job.terrain, data.stand_ins)
