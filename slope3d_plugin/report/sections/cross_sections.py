"""Sections in plan, and drawn to true scale."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...engine.body.makeup import columns_makeup
from ...engine.body.section_lines import SectionLines
from ...engine.studies.cross_sections import CutBody
from ..figures.plan import Plan
from ..figures.section_view import section_figure
from ..page import Report
from .bodies import headline_body
from .makeup import describe_makeup

_MOST_DRAWN = 20


def describe_cross_sections(report: Report, first: CutBody, drawings: Sequence[tuple[str, SectionLines]]) -> None:
    """The plan is of the `first` body, and `drawings` are the named sections of all."""
    report.headline(("Sections", str(len(drawings))))
    headline_body(report, first.slide, first.azimuth)
    plan = Plan.of_body(report, first.slide, first.azimuth)
    plan.sections(first.sections)
    report.figure(plan.finish(), "The first body and its sections. Stations run downhill.")
    for name, lines in drawings[:: math.ceil(len(drawings) / _MOST_DRAWN)]:
        report.figure(section_figure(lines), f"Section {name}, to true scale.")
    if len(drawings) > _MOST_DRAWN:
        report.paragraph(f"Some of the {len(drawings)} sections are drawn; the DXF file has them all.")
    site = first.slide.site
    describe_makeup(report, site, columns_makeup(site, first.slide.columns), "the first body's slip surface")
