"""Where the slide's mass comes to rest."""

from __future__ import annotations

from ...slope3d_plugin.engine.surfaces.deposit import SlideMass, deposit_warnings, set_down, usual_height
from ...slope3d_plugin.layers.reading.cases import read_cases
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.reading.surface_shapes import read_cross_section, read_one_line
from ...slope3d_plugin.layers.rows.deposit import zone_row
from ...slope3d_plugin.palette import EARTH_COLOUR
from ...slope3d_plugin.report.sections.deposit import describe_deposit
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.each_body import for_each
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number


class Deposit(Algorithm):
    key = "deposit"
    title = "Deposit and landslide dam"
    section = "surfaces"
    summary = (
        "The slide's bulked mass, set down under a straight crest on the ground that it leaves: thickness, new "
        "ground and dam height."
    )
    use_when = "for a first idea of what a slide would bury, and of how high it would dam a river."
    avoid_when = "to predict how far or how fast a slide runs. It is geometry, not a runout simulation."
    then = "Give the new ground to Define a site from layers, to analyse the deposit itself."
    inputs = (
        *body_keys.BODY,
        VectorLayer(
            "PATH",
            "Crest of the deposit",
            "A line whose two ends are the crest's. Blank runs from the slide's middle to half its length beyond the "
            "toe.",
            geometry="line",
        ),
        Number("BULKING", "Bulking factor", "The deposit's volume over the slide's.", default=1.25, low=1, high=3),
        Number(
            "DYNAMIC_FRICTION", "Dynamic friction angle", "The crest falls at this angle.", "°", 15.0, low=0, high=45
        ),
        surface_keys.SECTION_SHAPE,
        quantity_keys.length(
            "WIDTH", "Width", "Of the cross-section at SECTION_HEIGHT below the crest. Blank is the slide's width."
        ),
        VectorLayer("RIVER", "River", "Lines along the river bed, for the height of the dam.", geometry="line"),
        quantity_keys.length(
            "SECTION_HEIGHT",
            "Height of the cross-section",
            "Blank gives sides that slope at 20° on average.",
            advanced=True,
        ),
        *surface_keys.SHAPE_DETAILS,
        body_keys.CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = (
        RasterOutput("OUTPUT", "Deposit thickness", "NoData where there is none.", style="amount", length=True),
        RasterOutput(
            "OUTPUT_GROUND",
            "New ground",
            "Around the slide and its deposit.",
            style="hillshade",
            length=True,
            ground=True,
        ),
        TableOutput(
            "OUTPUT_ZONE",
            "Covered zone",
            "With its volume, area and greatest thickness.",
            usual=True,
            style=EARTH_COLOUR,
            geometry="polygon",
        ),
        output_keys.REPORT,
    )
    values = (
        Value("VOLUME", "Volume of the deposit (m³)"),
        Value("SLIDE_VOLUME", "Volume of the slide (m³)"),
        Value("AREA", "Covered area (m²)"),
        Value("THICKNESS", "Greatest thickness (m)"),
        Value("DAM_HEIGHT", "Height of the dam above the river bed (m)"),
    )

    def execute(self, job: Job) -> None:
        cases = read_cases(job, read_site(job, REQUIRED))
        mass = SlideMass.of(list(for_each(job, cases, lambda case: case.slide).values()))
        drawn, width = read_one_line(job, "PATH"), job["WIDTH"] or mass.width
        path = mass.usual_path if drawn is None else drawn
        shape = read_cross_section(job, width, usual_height(width))
        fill = set_down(job.terrain, mass.bodies, path, job["BULKING"] * mass.volume, job["DYNAMIC_FRICTION"], shape)
        dam = fill.dam([line for feature in job.usable("RIVER", ("line",)) for line in feature.shapes])
        job.warn_all(deposit_warnings(mass, fill, dam))
        job.results |= {
            "VOLUME": fill.volume,
            "SLIDE_VOLUME": mass.volume,
            "AREA": fill.area,
            "THICKNESS": fill.greatest_thickness,
            "DAM_HEIGHT": dam.height,
        }
        job.outputs.write_raster("OUTPUT", fill.thickness)
        job.outputs.write_raster("OUTPUT_GROUND", fill.new_ground)
        job.outputs.write_table("OUTPUT_ZONE", zone_row(job.frame, fill, dam))
        if report := job.report():
            describe_deposit(report, job.terrain.ground, mass, fill, dam, shape)
