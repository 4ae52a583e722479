"""A block or a wedge on planes."""

from __future__ import annotations

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.surfaces.planar import Plane, planar_surface
from ...slope3d_plugin.layers.reading.heights import elevation_column, with_heights
from ...slope3d_plugin.layers.reading.tables import ANGLE, Column
from ...slope3d_plugin.toolbox import surfaces
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer

_ATTITUDE = (Column("dip", (), ANGLE), Column("dip_direction", ("dip dir", "dip azimuth"), ANGLE))
_MOST_PLANES = 100


class PlanarSurface(Algorithm):
    key = "planarsurface"
    title = "Slip surface: planes"
    section = "surfaces"
    summary = "A slip raster from one or more planes. The body is the ground that lies above all of them."
    use_when = "for a block on bedding with its back scarp, a landfill liner or a rock wedge."
    avoid_when = "for a surface that steepens toward its toe: the highest plane always wins."
    inputs = (
        site_keys.DEM,
        VectorLayer(
            "PLANES",
            "Planes",
            "One point on each plane, with its elevation as Z or in a field elevation, and fields dip and "
            "dip_direction.",
            required=True,
            geometry="point",
        ),
        body_keys.OUTLINE.but(help="Vertical sides around the body. Give it to the analysis too."),
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = surfaces.PRODUCTS
    values = surfaces.VALUES

    def execute(self, job: Job) -> None:
        planes = []
        for feature in job.features("PLANES", ("point",), (elevation_column(job.frame), *_ATTITUDE), _MOST_PLANES):
            dip, direction = feature.row.number("dip"), feature.row.number("dip_direction")
            for ((x, y, z),) in with_heights(feature, job.frame):
                try:
                    planes.append(Plane(x, y, z, dip, direction))
                except InputError as error:
                    raise InputError(f"PLANES, feature {feature.name}: {error}") from error
        built = planar_surface(job.terrain, planes, job.polygon("OUTLINE"), job["CELL_SIZE"])
        surfaces.write_surface(job, built, "At each cell, the highest of the planes, where it lies below the ground.")
