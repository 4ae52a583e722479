"""A ground model in plan, with what it was made from."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...engine.geometry.arrays import Array
from ...engine.geometry.fields import Raster
from ...engine.surfaces.ground_model import GroundModel
from ...palette import EARTH_COLOUR
from ..figures.plan import Plan
from ..page import Report

_MOST_DRAWN = 2000  # lines or points; more would only blacken the plan


def describe_ground_model(
    report: Report, model: GroundModel, raster: Raster, spots: Sequence[Array], lines: Sequence[Array]
) -> None:
    report.headline(
        ("Facets", f"{len(model.triangles):,}"),
        ("Points", f"{len(model.points):,}"),
        ("Cell size", f"{raster.grid.cell:g} m"),
    )
    plan = Plan(report, raster, raster.grid.bounds, margin=0.03)
    plan.lines(lines[:_MOST_DRAWN], "Breaklines", EARTH_COLOUR, width=0.5)
    plan.lines([np.vstack(spots[:_MOST_DRAWN])] if spots else [], "Spot heights", marker=".")
    report.figure(plan.finish(), "The surface: a Delaunay triangulation in which every breakline is an edge.")
