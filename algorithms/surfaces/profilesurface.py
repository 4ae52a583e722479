"""A slip surface from a profile and a cross-section."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.surfaces.profile import Profile, profile_surface
from ...slope3d_plugin.engine.surfaces.sweep import CrossSection
from ...slope3d_plugin.toolbox import surfaces
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import output_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.outputs import Value
from ...slope3d_plugin.toolbox.kinds.value_inputs import choice


class ProfileSurface(Algorithm):
    key = "profilesurface"
    title = "Slip surface: profile and cross-section"
    section = "surfaces"
    summary = (
        "A slip raster from one cross-section swept along a longitudinal profile, optionally shifted to hold a given "
        "volume."
    )
    use_when = "when you have the slide's long section, straight or bent in plan, and an idea of its width."
    avoid_when = "when the outline is mapped and must be honoured: use Slip surface from an outline."
    inputs = (
        site_keys.DEM,
        VectorLayer(
            "PROFILE",
            "Profile",
            "One line along the slide's deepest points, with Z values.",
            required=True,
            geometry="line",
        ),
        choice(
            "PROFILE_KIND",
            "Its Z values are",
            "Elevations of the slip surface, or depths below the ground.",
            ("elevation", "depth"),
        ),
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
    products = (surfaces.PRODUCTS[0], output_keys.OUTLINE_OUTPUT.but(usual=True), surfaces.PRODUCTS[2])
    values = (*surfaces.VALUES, Value("SHIFT", "How far the surface was raised (m)"))

    def execute(self, job: Job) -> None:
        features = job.features("PROFILE", ("line",))
        if len(features) > 1:
            raise InputError(f"PROFILE has {len(features)} lines. Select one, and tick Selected features only.")
        line = features[0].line * [1.0, 1.0, job.frame.z_unit]
        if job["MAX_DEPTH"] is None and (np.isnan(line[:, 2]).any() or not line[:, 2].any()):
            raise InputError("PROFILE has no Z values. Give it elevations or depths as Z, or give MAX_DEPTH.")
        profile = Profile.build(job.dem, line, job["PROFILE_KIND"], job["MAX_DEPTH"])
        width, height = job["WIDTH"] or 0.6 * profile.length, job["SECTION_HEIGHT"] or float(profile.depth.max())
        shape = CrossSection(job["SECTION_SHAPE"], width, height, job["ASYMMETRY"], job["FLAT_SHARE"])
        if job["WIDTH"] is None:
            job.warn(f"WIDTH is not given, and is taken as {width:.1f} m, 0.6 of the profile's length.")
        built, drop = profile_surface(job.terrain, profile, shape, job["TARGET_VOLUME"], job["CELL_SIZE"])
        job.results["SHIFT"] = 0.0 - drop
        method = (
            f"A {shape.shape}, {width:.4g} m wide at {height:.4g} m above its lowest point, swept along the profile "
            "with that point on it."
        )
        surfaces.write_surface(job, built, method, [("Lowered by", f"{drop:.2f} m")] if drop else [])
