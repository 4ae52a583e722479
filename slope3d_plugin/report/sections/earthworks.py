"""Earthworks: their volumes, and the ground before and after."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...engine.body.section_lines import lines_along
from ...engine.geometry.fields import Raster
from ...engine.geometry.grid import grown, overlap
from ...engine.geometry.terrain import Terrain
from ...engine.site.description import Site
from ...engine.surfaces.earthworks.doubts import cut_by_material
from ...engine.surfaces.earthworks.grading import Grading
from ...engine.surfaces.overview import overview_lines
from ..figures.plan import Plan
from ..figures.site_view import site_figure
from ..formats import cubic_metres
from ..page import Report
from .site import describe_site

_AROUND = 0.5  # of the works' size


def describe_earthworks(report: Report, before: Site, after: Site, terrain: Terrain, grading: Grading) -> None:
    rise = grading.rise
    report.headline(
        ("Cut", cubic_metres(grading.cut_volume)),
        ("Fill", cubic_metres(grading.fill_volume)),
        ("Deepest cut", f"{max(-np.nanmin(rise.values), 0.0) + 0.0:.1f} m"),
        ("Highest fill", f"{max(np.nanmax(rise.values), 0.0):.1f} m"),
    )
    _describe_views(report, before, after, terrain, rise)
    report.heading("Volumes")
    rows = [(each.name, round(each.cut_volume), round(each.fill_volume), each.fill) for each in grading.moved]
    report.table(("Part", "Cut (m³)", "Fill (m³)", "Fill material"), rows)
    if grading.cut_volume:
        dug = zip(before.materials, cut_by_material(before, grading))
        report.table(("Dug out", "Volume (m³)"), [(material.name, round(volume)) for material, volume in dug if volume])
    report.paragraph(
        f"Volumes are in place, without bulking, on cells of {grading.grid.cell:.3g} m. Each part is built on the "
        "ground that the one before it leaves."
    )
    describe_site(report, replace(after, heads_3d=before.heads_3d) if before.has_seepage else after)


def _describe_views(report: Report, before: Site, after: Site, terrain: Terrain, rise: Raster) -> None:
    west, south, east, north = rise.grid.bounds
    bounds = overlap(grown(rise.grid.bounds, _AROUND * max(east - west, north - south)), terrain.grid.bounds)
    size = np.nan_to_num(np.abs(rise.values))
    deep = np.column_stack(rise.grid.centre(*np.nonzero(size > 0.5 * size.max())))
    through = deep[np.argmin(np.hypot(*(deep - deep.mean(axis=0)).T))]
    lines = overview_lines(terrain, bounds or rise.grid.bounds, through)
    plan = Plan(report, after.ground, bounds or rise.grid.bounds, margin=0.0)
    plan.amounts(rise, "Fill (+) and cut (−), m", "RdBu", about_zero=True)
    plan.section_lines(lines)
    report.figure(plan.finish(), "The finished ground, with the depth of cut and the height of fill.")
    for name, ends in lines.items():
        along = lines_along(after, ends)
        report.figure(site_figure(along, before.ground(along.points.x, along.points.y)), f"Section {name}.")
