"""A sphere, an ellipsoid, or a cylinder with ellipsoidal ends."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.surfaces.ellipsoid import Ellipsoid, ellipsoid_surface, facing_downhill, floor_warnings
from ...slope3d_plugin.layers.reading.inputs import Inputs
from ...slope3d_plugin.layers.reading.site import read_floor
from ...slope3d_plugin.report.sections.slip_surfaces import ELLIPSOID_METHOD, describe_surface
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.map_inputs import Point
from ...slope3d_plugin.toolbox.kinds.unused import Unused
from ...slope3d_plugin.toolbox.kinds.value_inputs import Number
from ...slope3d_plugin.toolbox.surface_algorithm import SurfaceAlgorithm


def _is_sphere(inputs: Inputs) -> bool:
    return inputs["END_LENGTH"] in (None, inputs["RADIUS"]) and not inputs["CYLINDER_HALF_LENGTH"]


class EllipsoidSurface(SurfaceAlgorithm):
    key = "ellipsoidsurface"
    title = "Slip surface: sphere or ellipsoid"
    summary = (
        "A slip raster from a sphere, an ellipsoid, or a cylinder with ellipsoidal ends, optionally cut off by a "
        "weak layer."
    )
    use_when = "for a rotational slide whose centre and radius you know."
    avoid_when = "to hunt for the lowest FS by hand: Critical sphere or ellipsoid does that."
    then = "Analyse the surface with Compare methods in 3D."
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
        body_keys.DIRECTION.but(advanced=False).unless(
            Unused(_is_sphere, "a sphere has no direction. Give it to the analysis")
        ),
        site_keys.FLOOR,
        site_keys.FLOOR_KIND,
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )

    def execute(self, job: Job) -> None:
        shape, floor = _read_ellipsoid(job), read_floor(job)
        if job["DIRECTION"] is None and not _is_sphere(job):
            shape = facing_downhill(job.terrain, shape, floor)
            job.log(f"The surface faces {shape.azimuth:.1f}°.")
        built = ellipsoid_surface(job.terrain, shape, floor, job["CELL_SIZE"])
        job.warn_all(floor_warnings(built.bodies[0], floor))
        self.write_surface(job, built)
        if report := job.report():
            describe_surface(report, built, ELLIPSOID_METHOD)


def _read_ellipsoid(inputs: Inputs) -> Ellipsoid:
    east, north = inputs["CENTER"]
    x, y = inputs.frame.to_local(np.array([east]), np.array([north]), inputs.frame.home)
    radius = inputs["RADIUS"]
    end_length = radius if inputs["END_LENGTH"] is None else inputs["END_LENGTH"]
    return Ellipsoid(
        float(x[0]),
        float(y[0]),
        inputs["CENTER_Z"],
        radius,
        end_length,
        inputs["CYLINDER_HALF_LENGTH"],
        inputs["DIRECTION"] or 0.0,
    )
