"""A site from a cross-section that was typed or drawn."""

from __future__ import annotations

from ...slope3d_plugin.engine.errors import InputError, require
from ...slope3d_plugin.layers.frame import linear_unit
from ...slope3d_plugin.layers.reading.held import HeldSection
from ...slope3d_plugin.layers.reading.section import read_placement, read_section
from ...slope3d_plugin.layers.reading.section_table import SECTION_FIELDS
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.report.sections.drawn_site import describe_drawn_site
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.unused import beside, without
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, Numbers
from ...slope3d_plugin.toolbox.site_algorithm import NAMED_MATERIALS, SiteAlgorithm
from ...slope3d_plugin.toolbox.site_writer import SiteWriter


class SectionSite(SiteAlgorithm):
    key = "sectionsite"
    title = "Site from a section"
    summary = (
        "Makes a site file from one cross-section, typed as a table or drawn in CAD or QGIS. The 2D tools use its "
        "exact lines, and the 3D tools the section swept along a line."
    )
    use_when = "for a cutting, an embankment or a dam that you have on paper or as a DXF."
    avoid_when = "if the ground changes much along the slope: use a DEM, with Site from boreholes."
    then = "Find its lowest FS with Critical surface of any shape (2D)."
    inputs = (
        VectorLayer(
            "TABLE",
            "Section as a table",
            "One row for each point of each line.",
            geometry="none",
            fields=SECTION_FIELDS,
        ),
        VectorLayer(
            "DRAWING",
            "Or as a drawing",
            "A DXF, or layers, with x as the station and y as the elevation. Each line is named ground, water or as "
            "the material whose base it is, and each polygon as its material: by a field, or by its layer in a DXF.",
            several=True,
        ),
        NAMED_MATERIALS,
        site_keys.Z_UNIT.but(
            label="Unit of the section",
            help="Of stations and elevations. Auto is the unit that they state, or else metres.",
            advanced=False,
            from_site=False,
        ),
        VectorLayer(
            "ALIGNMENT",
            "Alignment",
            "One line on the map, along the slope. Stations rise to its right. Without it, the site has no CRS.",
            geometry="line",
        ),
        Number(
            "ALIGNMENT_STATION",
            "Station on the alignment",
            "Blank is 0, or else the first station.",
            "m",
            advanced=True,
        ).unless(without("ALIGNMENT")),
        quantity_keys.length(
            "WIDTH", "Width of a straight sweep", "Blank is twice the section's length.", advanced=True
        ).unless(beside("ALIGNMENT")),
        Numbers(
            "SLIP_CIRCLE",
            "A known slip circle",
            "Its centre's station and elevation, and its radius.",
            "m",
            advanced=True,
        ),
        quantity_keys.length(
            "TOLERANCE",
            "Largest gap to close",
            "Between lines that should meet. Blank is 1 % of the section's height, or 0.2 % of its length if that is "
            "more.",
            advanced=True,
        ),
        Number(
            "SCALE",
            "Scale of the drawing",
            "Its coordinates are multiplied by this: 0.001 for millimetres.",
            default=1.0,
            advanced=True,
            low=1e-5,
            high=1e5,
        ).unless(without("DRAWING")),
        Number(
            "EXAGGERATION",
            "Vertical exaggeration of the drawing",
            "Its y is divided by this.",
            default=1.0,
            advanced=True,
            low=0.01,
            high=100,
        ).unless(without("DRAWING")),
        *site_keys.some("SUPPORTS", advanced=False),
        *site_keys.some("WATER_DEPTH", "RU", "WATER_UNIT_WEIGHT", "KH", "KV", advanced=True),
        *site_keys.some("WATER_FLOW", "CRACK_DEPTH", "CRACK_WATER", "WEAK_COHESION", "WEAK_FRICTION"),
    )
    products = (output_keys.SITE_OUTPUT, output_keys.GROUND_OUTPUT, output_keys.REPORT)

    def execute(self, job: Job) -> None:
        require("shapely.geometry")
        # Z_UNIT is that of the section here, and not of the site's layers.
        job.frame.z_unit, job.frame.z_unit_is_set = linear_unit(job.frame.home), False
        names = self.material_names(job)
        section, pieces = read_section(job, names)
        if "water" in section.lines and (others := [key for key in ("WATER_DEPTH", "RU") if job[key] is not None]):
            raise InputError(f"{others[0]} is given, and the section has a water line. Keep one of them.")
        held = HeldSection(read_placement(job, section), job.frame.home)
        sweep = held.sweep(job.frame)
        job.values |= held.values()
        job.features("SECTIONS", ("line",))  # which refuses an alignment that is too tight for the section
        awaits_water = "drawdown" in section.lines and "water" not in section.lines and job["WATER_DEPTH"] is None
        if awaits_water:
            job.warn("The section has a drawdown line, but no water before it. Run Seepage on the site next.")
        site = read_site(job, strata=section.strata, with_seepage=not awaits_water).site
        self.check(job, site)
        writer = SiteWriter(job, held)
        self.keep_spares(job, writer, section.strata)
        writer.write()
        self.write_ground(job, site.ground, sweep.grid)
        if report := job.report():
            describe_drawn_site(report, site, sweep, pieces, is_placed=job["ALIGNMENT"] is not None)
