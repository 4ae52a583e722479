"""A site without a slip surface, in plan and on sections, to be checked by eye."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ...engine.body.section_lines import lines_along
from ...engine.geometry.arrays import Array
from ...engine.geometry.terrain import Terrain
from ...engine.site.description import Site
from ...engine.surfaces.overview import overview_lines
from ..figures.plan import Plan
from ..figures.site_view import site_figure
from ..page import Report
from .site import describe_site


def describe_whole_site(report: Report, site: Site, terrain: Terrain, unused: Collection[str] = ()) -> None:
    west, south, east, north = terrain.grid.bounds
    report.headline(
        ("Strata", str(len(site.layer_bases) + 1)),
        ("Water", water_in_words(site)),
        ("Extent", f"{east - west:,.0f} by {north - south:,.0f} m"),
    )
    lines = overview_lines(terrain, terrain.grid.bounds)
    plan = Plan(report, site.ground, terrain.grid.bounds, margin=0.02)
    plan.forces(site)
    plan.section_lines(lines)
    report.figure(plan.finish(), "The site in plan, with the lines of the sections below.")
    describe_sections(report, site, lines)
    describe_site(report, site, unused)


def describe_sections(report: Report, site: Site, lines: dict[str, Array]) -> None:
    for name, ends in lines.items():
        along = lines_along(site, ends)
        if np.isfinite(along.soil.ground).any():
            report.figure(site_figure(along), f"Section {name}, from its named end.")


def water_in_words(site: Site) -> str:
    if site.has_seepage:
        return "seepage"
    if site.has_heads:
        kinds = {"water table": site.has_water_level, "confined": site.piezometric_surfaces, "heads": site.heads_3d}
        return ", ".join(name for name, given in kinds.items() if given)
    return "ru" if site.has_ru else "dry"
