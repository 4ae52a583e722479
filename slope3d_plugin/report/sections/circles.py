"""Critical circles: one on its section, or those of several sections."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...engine.body.section_lines import section_lines
from ...engine.geometry.polygons import extent
from ...engine.search.section.critical_circle import CircleSearch
from ...engine.search.section.searched_sections import SearchedSection
from ...engine.search.section.slip_line import SlipLine
from ...engine.site.description import Site
from ...palette import SLIP_COLOUR
from ..figures.plan import MOST_NAMED_SECTIONS, Plan
from ..figures.section_view import WEAKEST_DRAWN, circle_figure
from ..formats import factor
from ..page import MapFrame, Report
from .bodies import headline_fs
from .makeup import describe_base
from .methods import describe_methods
from .site import describe_site
from .supports import describe_holding

_MARGIN = 0.3  # of a circle's length, so that its rivals fit in the drawing
_COLUMNS = ("Section", "FS", "Centre x", "y", "z (m)", "Radius (m)", "Resisting moment (kN·m/m)", "Driving moment")


def describe_circle(report: Report, search: CircleSearch, name: str = "") -> None:
    circle = search.circle
    lines = section_lines(circle.transect.site, circle.section, margin=_MARGIN)
    caption = (
        f"{name}Critical circle, FS {factor(search.result.fs)}, radius {circle.radius:.2f} m; in grey, circles within "
        "15 % of it."
    )
    report.figure(circle_figure(lines, circle, [each for each, _ in search.near_critical()]), caption)


def describe_slope(report: Report, search: CircleSearch, *, sides: bool) -> None:
    """What a design starts from: the circle, the site and the method."""
    describe_circle(report, search)
    describe_base(report, search.circle.transect.site, search.result, "the critical circle")
    describe_site(report, search.circle.transect.site)
    describe_methods(report, [search.result.method], sides=sides)


def describe_circles(report: Report, site: Site, sections: Sequence[SearchedSection[CircleSearch]]) -> None:
    """`sections` all have a circle, and the weakest is first."""
    weakest, result = sections[0], sections[0].search.result
    headline_fs(report, result, "Lowest FS")
    report.headline(("Section", weakest.name), ("Radius", f"{weakest.search.circle.radius:.2f} m"), fs=result.fs)
    report.table(_COLUMNS, [_row(report.frame, each) for each in sections])
    for each in sections[:WEAKEST_DRAWN]:
        describe_circle(report, each.search, f"Section {each.name}. ")
    draw_sections_in_plan(report, site, {each.name: each.search.circle for each in sections}, "Critical circles")
    describe_holding(report, site, result)
    describe_base(report, site, result, f"the circle on section {weakest.name}")
    describe_site(report, site)
    describe_methods(report, [result.method])


def _row(frame: MapFrame, section: SearchedSection[CircleSearch]) -> tuple[Any, ...]:
    search, (x, y) = section.search, frame.point_from_local(*section.search.circle.centre)
    shape = f"{x:.8g}", f"{y:.8g}", f"{search.circle.z:.2f}", f"{search.circle.radius:.2f}"
    return section.name, factor(search.result.fs), *shape, *search.moments()


def draw_sections_in_plan(report: Report, site: Site, slips: Mapping[str, SlipLine], label: str) -> None:
    """Each named section, with the stretch that its slip takes."""
    lines = [np.array([each.transect.start, each.transect.end]) for each in slips.values()]
    spans = [np.column_stack(each.transect.place(np.array([each.entry, each.exit]))) for each in slips.values()]
    plan = Plan(report, site.ground, extent(lines))
    plan.forces(site)
    plan.lines(lines, "Sections", width=0.7)
    plan.lines(spans, label, SLIP_COLOUR, width=3)
    for name, (start, _) in zip(list(slips)[:MOST_NAMED_SECTIONS], lines):
        plan.label(start, name)
    report.figure(plan.finish(), "The sections in plan.")
