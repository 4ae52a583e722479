"""A slip surface that was built: its size, its depth in plan, its main section, and how it was made."""

from __future__ import annotations

import numpy as np

from ...engine.analysis.slide import Slide
from ...engine.geometry.fields import Raster
from ...engine.methods.result import Options
from ...engine.site.description import Site
from ...engine.surfaces.built_size import greatest_depth, plan_area
from ...engine.surfaces.slip_raster import SlipSurface
from ...engine.surfaces.sweep import CrossSection
from ..figures.plan import Plan
from ..formats import cubic_metres, square_metres
from ..page import Report
from .bodies import draw_with_main_section, picture_body
from .methods import describe_procedure

ELLIPSOID_METHOD = "The lower half of the shape, where it lies below the ground and above any floor."
PLANES_METHOD = "At each cell, the highest of the planes, where it lies below the ground."
BOWL_METHOD = (
    "A membrane stretched over the outline and pressed down by a uniform load, scaled to meet the depth, volume or "
    "boreholes."
)


def describe_surface(report: Report, built: SlipSurface, method: str) -> None:
    """`method` says in words how it was made."""
    report.headline(
        ("Volume", cubic_metres(built.volume)),
        ("Greatest depth", f"{greatest_depth(built):.2f} m"),
        ("Plan area", square_metres(plan_area(built))),
    )
    main = built.bodies[0]
    slide = Slide(Site.bare(main.ground), main)
    picture_body(report, slide, None)
    plan = Plan.of_body(report, slide, None)
    plan.amounts(Raster(main.grid, main.slip.spread(np.asarray(main.depth))), "Depth (m)")
    draw_with_main_section(
        report, plan, slide, Options(), "Depth of the slip surface.", "Section A, down the main axis."
    )
    describe_procedure(report, method)


def describe_swept_surface(report: Report, built: SlipSurface, shape: CrossSection, drop: float) -> None:
    """`drop` is how far the surface was lowered to hold its volume (m)."""
    method = (
        f"One {shape.shape}, {shape.width:.4g} m wide at {shape.height:.4g} m above its lowest point, is swept along "
        "the profile with that point on it."
    )
    describe_surface(report, built, method)
    if drop:
        report.headline(("Lowered by", f"{drop:.2f} m"))
