"""Where the slide's mass comes to rest."""

from __future__ import annotations

import math

import numpy as np

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.azimuths import heading
from ...slope3d_plugin.engine.geometry.fields import Surface
from ...slope3d_plugin.engine.geometry.polygons import extent, footprint
from ...slope3d_plugin.engine.methods.result import Options
from ...slope3d_plugin.engine.surfaces.deposit import set_down
from ...slope3d_plugin.engine.surfaces.sweep import CrossSection
from ...slope3d_plugin.layers.reading.materials import REQUIRED
from ...slope3d_plugin.layers.reading.site import read_site
from ...slope3d_plugin.layers.wkb import polygon_geometry
from ...slope3d_plugin.layers.writing.output_table import Table
from ...slope3d_plugin.report.figures.charts import line_chart
from ...slope3d_plugin.report.figures.plan import Plan
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.bodies import for_each, read_cases
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, output_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import RasterOutput, TableOutput, Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number

_ESTIMATE = (
    "This is a geometric estimate, not a runout simulation: it places a given volume along the path that you chose."
)
_SIDE_SLOPE = math.tan(math.radians(20))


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
            style="#a6611a",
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
        slides = list(for_each(job, read_cases(job, read_site(job, REQUIRED)), lambda slide: slide).values())
        main = max(slides, key=lambda slide: slide.body.volume)
        bodies = [main.body, *(slide.body for slide in slides if slide is not main)]
        azimuth = main.direction(Options())
        paths = job.features("PATH", ("line",))
        if len(paths) > 1:
            raise InputError(f"PATH has {len(paths)} lines. Select one, and tick Selected features only.")
        length = float(np.ptp(np.vstack(main.body.boundary) @ heading(azimuth)))
        path = paths[0].line if paths else main.columns.centre[:2] + np.outer([0, length], heading(azimuth))
        width = job["WIDTH"] or float(np.ptp(main.width(azimuth)))
        shape = CrossSection(
            job["SECTION_SHAPE"],
            width,
            job["SECTION_HEIGHT"] or 0.5 * width * _SIDE_SLOPE,
            job["ASYMMETRY"],
            job["FLAT_SHARE"],
        )
        volume = sum(body.volume for body in bodies)
        fill = set_down(job.terrain, bodies, path, job["BULKING"] * volume, job["DYNAMIC_FRICTION"], shape)
        rivers = [line for feature in job.usable("RIVER", ("line",)) for line in feature.shapes]
        dam, place = fill.dam(rivers) if rivers else (None, None)
        job.warn(_ESTIMATE)
        if fill.cut_off:
            job.warn("The deposit reaches the edge of the DEM, and is piled up against it. Use a larger DEM.")
        if (detached := fill.detached_share) > 0.05:
            job.warn(
                f"{detached:.0%} of the deposit lies apart from the rest, beyond higher ground. If the "
                "mass cannot get there, shorten PATH."
            )
        if rivers and place is None:
            job.warn("The deposit does not reach RIVER, so there is no dam. Check PATH, and the river's place.")
        if len(bodies) > 1:
            job.warn(f"The mass of all {len(bodies)} bodies is set down as one deposit.")
        zone, thickness = footprint(fill.thickness), fill.thickness.values
        area, thickest = float(np.isfinite(thickness).sum()) * fill.thickness.grid.cell**2, float(np.nanmax(thickness))
        job.results |= {
            "VOLUME": fill.volume,
            "SLIDE_VOLUME": volume,
            "AREA": area,
            "THICKNESS": thickest,
            "DAM_HEIGHT": dam,
        }
        job.write_raster("OUTPUT", fill.thickness)
        job.write_raster("OUTPUT_GROUND", fill.new_ground)
        job.write_table(
            "OUTPUT_ZONE",
            Table().add(
                polygon_geometry(job.frame, zone),
                volume=fill.volume,
                area=area,
                thickness=thickest,
                dam_height=dam,
                status="ok",
            ),
        )
        if report := job.report():
            report.headline(
                ("Deposit", f"{fill.volume:,.0f} m³"),
                ("Covered area", f"{area:,.0f} m²"),
                ("Greatest thickness", f"{thickest:.1f} m"),
                ("Dam height", "no river" if dam is None else f"{dam:.1f} m"),
            )
            plan = Plan(report, job.dem, extent([*zone, *main.body.boundary]), 0.12)
            plan.amounts(fill.thickness, "Thickness (m)")
            plan.lines([ring for body in bodies for ring in body.boundary], "Slide")
            plan.lines([fill.crest], "Crest", "#7b3294")
            plan.lines(rivers, "River", "#1769c2")
            report.figure(
                plan.finish(),
                "The deposit."
                + (
                    ""
                    if place is None
                    else f" The dam is highest at {job.frame.place(*place[:2])}, with its top at {place[2]:.1f} m."
                ),
            )
            step = fill.crest[1, :2] - fill.crest[0, :2]
            station = np.linspace(-length, np.hypot(*step) + width, 400)
            x, y = (fill.crest[0, :2] + np.outer(station, step / np.hypot(*step))).T
            lines: dict[str, Surface] = {
                "Ground before": job.dem,
                "Without the slide": fill.emptied,
                "With the deposit": fill.new_ground,
            }
            report.figure(
                line_chart(
                    {name: (station, surface(x, y)) for name, surface in lines.items()},
                    "Distance along the crest (m)",
                    "Elevation (m)",
                ),
                "Along the crest; not to true scale.",
            )
            report.heading("Method")
            report.paragraph(
                f"A {shape.shape}, {width:.4g} m wide at {shape.height:.4g} m below its top, hangs from a straight "
                "crest that falls at the dynamic friction angle. The crest is raised until the fill holds the bulked "
                "volume. The dam's height is the greatest thickness on the river's line."
            )
