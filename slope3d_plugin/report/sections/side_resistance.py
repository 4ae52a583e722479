"""What the sides add, and where they are."""

from __future__ import annotations

from ...engine.analysis.slide import Slide
from ...engine.body.side_forces import K_LABELS
from ...engine.studies.side_resistance import SideFaces, SideStudy
from ...palette import SIDE_COLOUR
from ..figures.plan import Plan
from ..formats import factor, level
from ..page import Report
from .bodies import headline_fs


def describe_sides(report: Report, slide: Slide, found: SideStudy) -> None:
    headline_fs(report, found.result, "FS with sides")
    report.headline(("3D without sides", factor(found.fs_3d)), ("2D", factor(found.fs_2d)))
    report.heading("Side resistance")
    rows = [
        (K_LABELS[each.k], each.mode, each.side_force, factor(each.result.fs), factor(each.ratio), each.result.status)
        for each in found.variants
    ]
    report.table(("K", "Mode", "Side force (kN)", "FS", "3D / 2D", "Status"), rows)
    if found.faces.feet:
        _describe_faces(report, slide, found.faces, found.result.azimuth)


def _describe_faces(report: Report, slide: Slide, faces: SideFaces, azimuth: float | None) -> None:
    x, y, z = faces.centroids
    rows = zip(
        faces.sides, faces.areas, faces.forces, *(map(level, each) for each in (*report.frame.from_local(x, y), z))
    )
    report.table(("Side", "Area (m²)", "Force (kN)", "Centroid x", "y", "z (m)"), rows)
    plan = Plan.of_body(report, slide, azimuth)
    plan.lines(faces.feet, "Side faces", SIDE_COLOUR, width=3)
    report.figure(plan.finish(), "The faces that give side resistance.")
