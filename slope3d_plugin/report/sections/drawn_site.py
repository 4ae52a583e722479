"""A site that was made from a section, for checking against the drawing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...engine.body.section_lines import lines_along
from ...engine.site.description import Site
from ...engine.site.drawn_section import Sweep
from ...engine.surfaces.drawing.pieces import SLIP, Piece
from ..figures.plan import Plan
from ..figures.site_view import drawn_figure
from ..page import Report
from .site import describe_site
from .whole_site import water_in_words


def describe_drawn_site(report: Report, site: Site, sweep: Sweep, pieces: Sequence[Piece], *, is_placed: bool) -> None:
    section, (first, last) = sweep.section, sweep.section.span
    report.headline(
        ("Length", f"{last - first:,.1f} m"),
        ("Height", f"{np.ptp(section.ground.points[:, 1]):,.1f} m"),
        ("Materials", str(len(site.materials))),
        ("Water", water_in_words(site)),
    )
    ends = sweep.alignment.across(first, last)
    lines = lines_along(site, ends, first)
    if SLIP in section.lines:
        slip = sweep.surface(section.lines[SLIP], SLIP, carried_on=False)(lines.points.x, lines.points.y)
        lines = replace(lines, slip=np.where(slip < lines.soil.ground, slip, np.nan))
    report.figure(drawn_figure(lines, section, pieces), "The section as it was understood. Check it against your own.")
    if is_placed:
        plan = Plan(report, site.ground, sweep.bounds, margin=0.05)
        plan.lines([sweep.alignment.line], "Alignment")
        plan.forces(site)
        plan.section_lines({"A": ends})
        report.figure(plan.finish(), "The section swept along the alignment. The 2D tools use the line A.")
    else:
        half = sweep.alignment.length / 2
        report.paragraph(
            f"On the map, x is the station, and the section is swept from y = {-half:,.4g} to {half:,.4g} m for the 3D "
            "tools. The 2D tools use the line y = 0."
        )
    describe_site(report, site)
