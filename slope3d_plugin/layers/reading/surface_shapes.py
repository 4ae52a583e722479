"""What slip surfaces and deposits are built from: outlines, boreholes, planes, profiles and cross-sections."""

from __future__ import annotations

import numpy as np

from ...engine.errors import InputError, sure
from ...engine.geometry.arrays import Array
from ...engine.geometry.polygons import Rings, contains
from ...engine.surfaces.planar import Plane
from ...engine.surfaces.profile import Profile
from ...engine.surfaces.sweep import CrossSection
from .heights import Heights, from_z_values, heights_of
from .inputs import Inputs
from .marks import marks_among_depths
from .table_fields import SLIP_DEPTH_FIELD
from .vectors import Feature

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
    features, rows = inputs.usable("BOREHOLES", ("point",), _MOST_BOREHOLES, chosen), []
    features[0].row.header.require("slip_depth")
    depths = [feature.row.optional("slip_depth") or 0.0 for feature in features]
    written = [(feature.row.written("slip_depth") or (0.0,))[0] for feature in features]
    for feature, depth, value, marked in zip(features, depths, written, marks_among_depths(np.array(written))):
        place = feature.shapes[0][0, :2]
        if marked:
            inputs.warn(
                f"Borehole {feature.name} has the slip depth {value:.10g}, which marks a missing value, and is not "
                "used. Give its depth, or leave the cell empty."
            )
        elif depth <= 0:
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
    features = inputs.features("PLANES", ("point",), _MOST_PLANES)
    heights = heights_of(inputs, features)
    # A plane may stand alone, so it is judged by the ground at it too.
    x, y = heights.points[:, :2].T
    ground = np.column_stack([x, y, inputs.terrain.ground(x, y)])
    heights.refuse(inputs, heights.marks(ground[np.isfinite(ground[:, 2])])[0])
    rows = [feature.row for feature in features for _ in feature.shapes]
    return [
        Plane(x, y, z, row.number("dip"), row.number("dip_direction"))
        for row, (x, y, z, _) in zip(rows, heights.points)
    ]


def _only_line(inputs: Inputs, key: str) -> Feature | None:
    features = inputs.features(key, ("line",))
    if len(features) > 1:
        raise InputError(f"{key} has {len(features)} lines. Select one, and tick Selected features only.")
    return next(iter(features), None)


def read_one_line(inputs: Inputs, key: str) -> Array | None:
    """Rows of x, y and z as the layer has it; None if the layer was left out."""
    feature = _only_line(inputs, key)
    return None if feature is None else feature.line


def read_profile(inputs: Inputs) -> Profile:
    feature = sure(_only_line(inputs, "PROFILE"))
    line = feature.line
    if inputs["MAX_DEPTH"] is None:
        if np.isnan(line[:, 2]).any() or not line[:, 2].any():
            raise InputError("PROFILE has no Z values. Give it elevations or depths as Z, or give MAX_DEPTH.")
        heights = Heights("PROFILE", [feature.name], [from_z_values(feature, line)])
        if inputs.holds_depths("PROFILE"):
            heights.refuse(inputs, marks_among_depths(line[:, 2]))
        else:
            missing, doubtful = heights.marks()
            heights.refuse(inputs, missing)
            heights.question(inputs, doubtful)
        line = heights.points[:, :3]
    return Profile.build(inputs.terrain.ground, line, inputs["PROFILE_KIND"], inputs["MAX_DEPTH"])


def read_cross_section(inputs: Inputs, width: float, usual_height: float) -> CrossSection:
    height = inputs["SECTION_HEIGHT"] or usual_height
    return CrossSection(inputs["SECTION_SHAPE"], width, height, inputs["ASYMMETRY"], inputs["FLAT_SHARE"])
