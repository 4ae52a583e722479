"""A bowl under a mapped outline."""

from __future__ import annotations

import numpy as np

from ...slope3d_plugin.engine.errors import InputError
from ...slope3d_plugin.engine.geometry.arrays import Array
from ...slope3d_plugin.engine.geometry.polygons import Rings, contains
from ...slope3d_plugin.engine.surfaces.bowl import bowl_surface
from ...slope3d_plugin.layers.reading.tables import LENGTH, Column
from ...slope3d_plugin.toolbox import surfaces
from ...slope3d_plugin.toolbox.algorithm import Algorithm
from ...slope3d_plugin.toolbox.job import Job
from ...slope3d_plugin.toolbox.keys import body_keys, quantity_keys, site_keys, surface_keys
from ...slope3d_plugin.toolbox.kinds.layer_inputs import VectorLayer
from ...slope3d_plugin.toolbox.kinds.value_inputs import FieldName

_MOST_BOREHOLES = 1000


class OutlineSurface(Algorithm):
    key = "outlinesurface"
    title = "Slip surface from an outline"
    section = "surfaces"
    summary = (
        "A smooth bowl that meets the ground on a mapped outline, and has a given depth, volume, or depths in "
        "boreholes."
    )
    use_when = "for a mapped rotational or compound slide of which you know little more than its edge."
    avoid_when = "for a slide on a plane with vertical sides: use Slip surface: planes."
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
        ),
        FieldName(
            "DEPTH_FIELD", "Field of the slip depth", "Blank is a field named slip_depth or depth.", layer="BOREHOLES"
        ),
        surface_keys.SURFACE_CELL_SIZE,
        site_keys.Z_UNIT,
    )
    products = surfaces.PRODUCTS
    values = surfaces.VALUES

    def execute(self, job: Job) -> None:
        features = job.usable("OUTLINE", ("polygon",))
        if len(features) > 1:
            raise InputError(
                f"OUTLINE has {len(features)} polygons, and a depth or volume is that of one slide. Select one, or "
                "iterate over the layer."
            )
        outline = features[0].rings
        boreholes = None if job["BOREHOLES"] is None else _boreholes(job, outline)
        built = bowl_surface(
            job.terrain,
            outline,
            max_depth=job["MAX_DEPTH"],
            volume=job["TARGET_VOLUME"],
            boreholes=boreholes,
            cell=job["CELL_SIZE"],
        )
        method = (
            "A membrane stretched over the outline and pressed down by a uniform load, scaled to meet the depth, "
            "volume or boreholes."
        )
        surfaces.write_surface(job, built, method)


def _boreholes(job: Job, outline: Rings) -> Array:
    column = Column("slip_depth", ("depth",), LENGTH, job.frame.z_unit, named=job["DEPTH_FIELD"])
    rows = []
    for feature in job.usable("BOREHOLES", ("point",), [column], _MOST_BOREHOLES):
        feature.row.header.require("slip_depth")
        depth, place = feature.row.optional("slip_depth"), feature.shapes[0][0, :2]
        if depth is None or depth <= 0:
            job.warn(
                f"Borehole {feature.name} has no slip depth above zero: it is taken to have hit no slip surface, and "
                "is not used."
            )
        elif not contains(outline, place[:1], place[1:])[0]:
            job.warn(f"Borehole {feature.name} lies outside OUTLINE, and is not used.")
        else:
            rows.append([*place, depth])
    if not rows:
        raise InputError(
            "None of BOREHOLES lies within OUTLINE and has a slip depth. Give MAX_DEPTH or TARGET_VOLUME instead."
        )
    return np.array(rows)
