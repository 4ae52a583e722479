"""A sphere, an ellipsoid, or a cylinder with ellipsoidal ends."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid, ellipsoid_surface, facing_downhill
from ...slope3d_plugin.toolbox import surfaces
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number, Point


class EllipsoidSurface(Algorithm):
    key = "ellipsoidsurface"
    title = "Slip surface: sphere or ellipsoid"
    section = "surfaces"
    summary = (
        "A slip raster from a sphere, an ellipsoid, or a cylinder with ellipsoidal ends, optionally cut off by a "
        "weak layer."
    )
    use_when = "for a rotational slide whose centre and radius you know."
    avoid_when = "to hunt for the lowest FS by hand: Critical surface does that."
    inputs = (
        site_keys.DEM,
        Point("CENTER", "Centre in plan", "The centre of rotation, which lies above the slope.", required=True),
        Number("CENTER_Z", "Elevation of the centre", "In metres, even if the DEM is in feet.", "m", required=True),
        quantity_keys.length("RADIUS", "Radius", "In the vertical plane of the slide.", required=True),
        quantity_keys.length(
            "END_LENGTH",
            "Semi-axis across the slide",
            "Blank is the radius, which gives a sphere. 0 ends a cylinder in vertical sides.",
        ).but(low=0),
        Number(
            "CYLINDER_HALF_LENGTH",
            "Half-length of the cylinder",
            "The straight part between the two ends.",
            "m",
            0.0,
            low=0,
            high=1e5,
        ),
        body_keys.DIRECTION.but(advanced=False),
        site_keys.FLOOR,
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = surfaces.PRODUCTS
    values = surfaces.VALUES

    def execute(self, job: Job) -> None:
        x, y = job.frame.to_local(np.array(job["CENTER"][:1]), np.array(job["CENTER"][1:]), job.frame.home)
        radius, floor = job["RADIUS"], job.raster("FLOOR")
        end_length = radius if job["END_LENGTH"] is None else job["END_LENGTH"]
        shape = Ellipsoid(
            float(x[0]),
            float(y[0]),
            job["CENTER_Z"],
            radius,
            end_length,
            job["CYLINDER_HALF_LENGTH"],
            job["DIRECTION"] or 0.0,
        )
        if job["DIRECTION"] is None and (end_length != radius or shape.half_length):
            shape = facing_downhill(job.terrain, shape, floor)
            job.log(f"The surface faces {shape.azimuth:.1f}°.")
        method = "The lower half of the shape, where it lies below the ground and above any floor."
        surfaces.write_surface(job, ellipsoid_surface(job.terrain, shape, floor, job["CELL_SIZE"]), method)
