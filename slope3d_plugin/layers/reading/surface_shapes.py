"""What slip surfaces and deposits are built from: outlines, boreholes, planes, profiles and cross-sections."""

from __future__ import annotations

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.polygons import Rings, contains
from ...engine.surfaces.planar import Plane
from ...engine.surfaces.profile import Profile
from ...engine.surfaces.sweep import CrossSection
from .heights import with_heights
from .inputs import Inputs
from .table_fields import SLIP_DEPTH_FIELD

_MOST_PLANES = 100
_MOST_BOREHOLES = 1000


def read_outline(inputs: Inputs) -> Rings:
    features = inputs.usable("OUTLINE", ("polygon",))
    if len(features) > 1:
        raise InputError(
            f"OUTLINE has {len(features)} polygons, and a depth or volume is that of one slide. Select one, or "
            "iterate over the layer."
        )
    return features[0].rings


def read_boreholes(inputs: Inputs, outline: Rings) -> Array:
    """Rows of x, y and the slip surface's depth."""
    chosen = inputs.choice_of(SLIP_DEPTH_FIELD, "DEPTH_FIELD")
    rows = []
    for feature in inputs.usable("BOREHOLES", ("point",), _MOST_BOREHOLES, chosen):
        feature.row.header.require("slip_depth")
        depth, place = feature.row.optional("slip_depth"), feature.shapes[0][0, :2]
        if depth is None or depth <= 0:
            inputs.warn(
                f"Borehole {feature.name} has no slip depth above zero: it is taken to have hit no slip surface, and "
                "is not used."
            )
        elif not contains(outline, place[:1], place[1:])[0]:
            inputs.warn(f"Borehole {feature.name} lies outside OUTLINE, and is not used.")
        else:
            rows.append([*place, depth])
    if not rows:
        raise InputError(
            "None of BOREHOLES lies within OUTLINE and has a slip depth. Give MAX_DEPTH or TARGET_VOLUME instead."
        )
    return np.array(rows)


def read_planes(inputs: Inputs) -> list[Plane]:
    planes = []
    for feature in inputs.features("PLANES", ("point",), _MOST_PLANES):
        dip, direction = feature.row.number("dip"), feature.row.number("dip_direction")
        planes += [Plane(x, y, z, dip, direction) for ((x, y, z),) in with_heights(feature, inputs.frame)]
    return planes


def read_one_line(inputs: Inputs, key: str) -> Array | None:
    """Rows of x, y and z; None if the layer was left out."""
    features = inputs.features(key, ("line",))
    if len(features) > 1:
        raise InputError(f"{key} has {len(features)} lines. Select one, and tick Selected features only.")
    return features[0].line if features else None


def read_profile(inputs: Inputs) -> Profile:
    line = sure(read_one_line(inputs, "PROFILE")) * [1.0, 1.0, inputs.frame.z_unit]
    if inputs["MAX_DEPTH"] is None and (np.isnan(line[:, 2]).any() or not line[:, 2].any()):
        raise InputError("PROFILE has no Z values. Give it elevations or depths as Z, or give MAX_DEPTH.")
    return Profile.build(inputs.dem, line, inputs["PROFILE_KIND"], inputs["MAX_DEPTH"])


def read_cross_section(inputs: Inputs, width: float, usual_height: float) -> CrossSection:
    height = inputs["SECTION_HEIGHT"] or usual_height
    return CrossSection(inputs["SECTION_SHAPE"], width, height, inputs["ASYMMETRY"], inputs["FLAT_SHARE"])
