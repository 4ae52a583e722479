"""A bowl under a mapped outline."""

from __future__ import annotations

from ...slope3d_plugin.engine.surfaces.bowl import bowl_surface
from ...slope3d_plugin.layers.reading.surface_shapes import read_boreholes, read_outline
from ...slope3d_plugin.layers.reading.table_fields import SLIP_DEPTH_FIELD
from ...slope3d_plugin.report.sections.slip_surfaces import BOWL_METHOD, describe_surface
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.value_inputs import FieldName
from ...slope3d_plugin.toolbox.surface_algorithm import SurfaceAlgorithm


class OutlineSurface(SurfaceAlgorithm):
    key = "outlinesurface"
    title = "Slip surface from an outline"
    summary = (
        "A smooth bowl that meets the ground on a mapped outline, and has a given depth, volume, or depths in "
        "boreholes."
    )
    use_when = "for a mapped rotational or compound slide of which you know little more than its edge."
    avoid_when = "for a slide on a plane with vertical sides: use Slip surface: planes."
    then = "If the slide has moved, find its strength with Back analysis. Otherwise use Compare methods in 3D."
    inputs = (
        site_keys.DEM,
        body_keys.OUTLINE.but(help="The slide's edge: one polygon.", required=True),
        quantity_keys.length("MAX_DEPTH", "Greatest depth", "Measured vertically. Give this, a volume or boreholes."),
        quantity_keys.volume("TARGET_VOLUME", "Or volume", "Of the slide, before bulking."),
        VectorLayer(
            "BOREHOLES",
            "Or boreholes",
            "Points with the depth of the slip surface. One that is empty or zero hit no slip surface, and is not "
            "used.",
            geometry="point",
            fields=(SLIP_DEPTH_FIELD,),
        ),
        FieldName(
            "DEPTH_FIELD",
            "Field of the slip depth",
            "Blank is the field that is named as a slip depth.",
            layer="BOREHOLES",
        ),
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )

    def execute(self, job: Job) -> None:
        outline = read_outline(job)
        boreholes = None if job["BOREHOLES"] is None else read_boreholes(job, outline)
        built = bowl_surface(
            job.terrain,
            outline,
            max_depth=job["MAX_DEPTH"],
            volume=job["TARGET_VOLUME"],
            boreholes=boreholes,
            cell=job["CELL_SIZE"],
        )
        self.write_surface(job, built)
        if report := job.report():
            describe_surface(report, built, BOWL_METHOD)
