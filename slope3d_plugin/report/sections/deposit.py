"""A deposit in plan and along its crest."""

from __future__ import annotations

import numpy as np

from ...engine.geometry.fields import Surface
from ...engine.geometry.polygons import extent
from ...engine.surfaces.deposit import Dam, Deposit, SlideMass
from ...engine.surfaces.sweep import CrossSection
from ...palette import OUTLINE_COLOUR, WATER_COLOUR
from ..figures.charts import line_chart
from ..figures.plan import Plan
from ..formats import cubic_metres, square_metres
from ..page import Report
from .methods import describe_procedure

_STATIONS = 400


def describe_deposit(
    report: Report, ground: Surface, mass: SlideMass, fill: Deposit, dam: Dam, shape: CrossSection
) -> None:
    report.headline(
        ("Deposit", cubic_metres(fill.volume)),
        ("Covered area", square_metres(fill.area)),
        ("Greatest thickness", f"{fill.greatest_thickness:.1f} m"),
        ("Dam height", "no river" if dam.height is None else f"{dam.height:.1f} m"),
    )
    _draw_plan(report, ground, mass, fill, dam)
    _draw_crest(report, ground, fill, mass.length, shape.width)
    describe_procedure(
        report,
        f"One {shape.shape}, {shape.width:.4g} m wide at {shape.height:.4g} m below its top, hangs from a straight "
        "crest that falls at the dynamic friction angle. The crest is raised until the fill holds the bulked "
        "volume. The dam's height is the greatest thickness on the river's line.",
    )


def _draw_plan(report: Report, ground: Surface, mass: SlideMass, fill: Deposit, dam: Dam) -> None:
    plan = Plan(report, ground, extent([*fill.zone, *mass.bodies[0].boundary]), margin=0.12)
    plan.amounts(fill.thickness, "Thickness (m)")
    plan.lines([ring for body in mass.bodies for ring in body.boundary], "Slide")
    plan.lines([fill.crest], "Crest", OUTLINE_COLOUR)
    plan.lines(dam.rivers, "River", WATER_COLOUR)
    caption = "The deposit."
    if dam.top is not None:
        x, y, z = dam.top
        caption += f" The dam is highest at {report.frame.place(x, y)}, with its top at {z:.1f} m."
    report.figure(plan.finish(), caption)


def _draw_crest(report: Report, ground: Surface, fill: Deposit, before: float, beyond: float) -> None:
    """From `before` the crest's start to `beyond` its end (m)."""
    start, end = fill.crest[:, :2]
    length = np.hypot(*(end - start))
    station = np.linspace(-before, length + beyond, _STATIONS)
    x, y = (start + np.outer(station, (end - start) / length)).T
    surfaces: dict[str, Surface] = {
        "Ground before": ground,
        "Without the slide": fill.emptied,
        "With the deposit": fill.new_ground,
    }
    series = {name: (station, surface(x, y)) for name, surface in surfaces.items()}
    chart = line_chart(series, "Distance along the crest (m)", "Elevation (m)")
    report.figure(chart, "Along the crest; not to true scale.")
