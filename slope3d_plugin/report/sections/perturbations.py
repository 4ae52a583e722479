"""The method of perturbations: its unknowns, the added force, and the stress on the base."""

from __future__ import annotations

from ...engine.analysis.slide import Slide
from ...engine.geometry.fields import Raster
from ...engine.methods.result import Result
from ...engine.studies.added_force import AddedForce
from ..figures.charts import line_chart
from ..figures.plan import Plan
from ..formats import factor
from ..page import Report


def describe_perturbations(report: Report, slide: Slide, result: Result, force: AddedForce, stress: Raster) -> None:
    critical = "none" if force.critical is None else f"{force.critical:,.0f} kN"
    report.headline(("FS, perturbations", factor(result.fs)), ("Critical E", critical))
    report.heading("Solution and added force")
    unknowns = [f"{result.details[name]:.4f}" for name in ("lambda", "mu", "nu")]
    report.table(("FS", "λ", "μ", "ν", "Critical E"), [(factor(result.fs), *unknowns, critical)])
    report.paragraph(
        f"E acts on the ground above the centre of gravity, at {report.frame.place(*force.point[:2])}, on a line "
        f"that rises along the slide at {force.angle:g}°. It is positive if it pushes the body, as an "
        "earthquake does, and negative if it holds it."
    )
    mark = None if force.critical is None else (1.0, force.critical)
    report.figure(
        line_chart({"E": (force.fs, force.force)}, "FS", "E (kN)", 0.0, mark=mark),
        "The added force that gives each FS. The ring is the critical one.",
    )
    plan = Plan.of_body(report, slide, result.azimuth)
    plan.amounts(stress, "Total normal stress (kPa)")
    report.figure(plan.finish(), "Normal stress on the slip surface.")
