"""A block or a wedge on planes."""

from __future__ import annotations

from ...slope3d_plugin.engine.surfaces.planar import planar_surface
from ...slope3d_plugin.layers.reading.surface_shapes import read_planes
from ...slope3d_plugin.layers.reading.table_fields import PLANE_FIELDS
from ...slope3d_plugin.report.sections.slip_surfaces import PLANES_METHOD, describe_surface
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.surface_algorithm import SurfaceAlgorithm


class PlanarSurface(SurfaceAlgorithm):
    key = "planarsurface"
    title = "Slip surface: planes"
    summary = "A slip raster from one or more planes. The body is the ground that lies above all of them."
    use_when = "for a block on bedding with its back scarp, a landfill liner or a rock wedge."
    avoid_when = "for a surface that steepens toward its toe: the highest plane always wins."
    then = "Analyse the surface with Compare methods in 3D, or with Side resistance if it has vertical sides."
    inputs = (
        site_keys.DEM,
        VectorLayer(
            "PLANES",
            "Planes",
            "One point on each plane, with its elevation as Z or in a field.",
            required=True,
            geometry="point",
            fields=PLANE_FIELDS,
        ),
        body_keys.OUTLINE.but(help="Vertical sides around the body. Give it to the analysis too."),
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )

    def execute(self, job: Job) -> None:
        planes = read_planes(job)
        built = planar_surface(job.terrain, planes, job.polygon("OUTLINE"), job["CELL_SIZE"])
        self.write_surface(job, built)
        if report := job.report():
            describe_surface(report, built, PLANES_METHOD)
