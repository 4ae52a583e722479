"""A slip surface from a profile and a cross-section."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.errors import sure
from ...slope3d_plugin.engine.surfaces.profile import profile_surface
from ...slope3d_plugin.layers.reading.surface_shapes import read_cross_section, read_one_line, read_profile
from ...slope3d_plugin.report.sections.slip_surfaces import describe_swept_surface
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import Value
from ...slope3d_plugin.toolbox.kinds.unused import Unused, beside
from ...slope3d_plugin.toolbox.kinds.value_inputs import choice
from ...slope3d_plugin.toolbox.surface_algorithm import SURFACE_VALUES, SurfaceAlgorithm

_USUAL_WIDTH = 0.6  # of the profile's length


def _overrides_z(job: Job) -> bool:
    return job["MAX_DEPTH"] is not None and bool(np.nan_to_num(sure(read_one_line(job, "PROFILE"))[:, 2]).any())


class ProfileSurface(SurfaceAlgorithm):
    key = "profilesurface"
    title = "Slip surface: profile and cross-section"
    summary = (
        "A slip raster from one cross-section swept along a longitudinal profile, optionally shifted to hold a given "
        "volume."
    )
    use_when = "when you have the slide's long section, straight or bent in plan, and an idea of its width."
    avoid_when = "when the outline is mapped and must be honoured: use Slip surface from an outline."
    then = "Analyse the surface with Compare methods in 3D."
    inputs = (
        site_keys.DEM,
        VectorLayer(
            "PROFILE",
            "Profile",
            "One line along the slide's deepest points, with Z values.",
            required=True,
            geometry="line",
        ).unless(Unused(_overrides_z, "MAX_DEPTH takes its place", part="The Z")),
        choice(
            "PROFILE_KIND",
            "Its Z values are",
            "Elevations of the slip surface, or depths below the ground.",
            ("elevation", "depth"),
        ).unless(beside("MAX_DEPTH")),
        quantity_keys.length(
            "MAX_DEPTH",
            "Or the greatest depth",
            "For a line without Z: the profile is a parabola this deep between its ends.",
        ),
        surface_keys.SECTION_SHAPE,
        quantity_keys.length(
            "WIDTH", "Width", "Of the cross-section at SECTION_HEIGHT. Blank is 0.6 of the profile's length."
        ),
        quantity_keys.volume("TARGET_VOLUME", "Target volume", "The surface is shifted up or down to hold this."),
        quantity_keys.length(
            "SECTION_HEIGHT",
            "Height of the cross-section",
            "Above its lowest point. Blank is the profile's greatest depth.",
            advanced=True,
        ),
        *surface_keys.SHAPE_DETAILS,
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = (output_keys.SLIP_OUTPUT, output_keys.OUTLINE_OUTPUT.but(usual=True), output_keys.OPTIONAL_REPORT)
    values = (*SURFACE_VALUES, Value("SHIFT", "How far the surface was raised (m)"))

    def execute(self, job: Job) -> None:
        profile = read_profile(job)
        width = job["WIDTH"] or _USUAL_WIDTH * profile.length
        shape = read_cross_section(job, width, profile.deepest)
        if job["WIDTH"] is None:
            job.warn(f"WIDTH is not given, and is taken as {width:.1f} m, {_USUAL_WIDTH} of the profile's length.")
        built, drop = profile_surface(job.terrain, profile, shape, job["TARGET_VOLUME"], job["CELL_SIZE"])
        job.results["SHIFT"] = 0.0 - drop
        self.write_surface(job, built)
        if report := job.report():
            describe_swept_surface(report, built, shape, drop)
