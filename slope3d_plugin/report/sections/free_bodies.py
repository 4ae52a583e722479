"""The critical body of any shape, and the other modes."""

from __future__ import annotations

from ...engine.geometry.fields import Raster
from ...engine.search.free_volume.critical_body import BodySearch
from ...engine.search.volume.request import Search
from ..formats import bearing, cubic_metres, factor
from ..page import Report
from .bodies import describe_plan_and_section, describe_section_across, headline_body, headline_fs
from .critical_surface import draw_minima
from .free_search import describe_search, headline_check, runs_through
from .makeup import describe_base
from .methods import describe_methods
from .site import describe_site
from .supports import describe_holding

_MODE_COLUMNS = ("Mode", "FS", "Volume (m³)", "Depth (m)", "Direction", "Mostly in", "On a limit")


def describe_body_search(
    report: Report, search: Search, found: BodySearch, local_fs: Raster | None, first: str
) -> None:
    """`local_fs` is the winner's map, and `first` names what the search set out from."""
    site, slide, result, first_fs = search.site, found.modes[0].slide, found.modes[0].result, found.first_fs
    headline_fs(report, result, "Lowest FS")
    headline_check(report, found.check)
    report.headline((first, factor(first_fs)))
    headline_body(report, slide, result.azimuth, result.fs)
    describe_plan_and_section(report, slide, result.azimuth, local_fs, result.method)
    describe_section_across(report, slide, result.azimuth or 0.0)
    report.heading("Modes of failure")
    report.paragraph("Bodies of {} to {} were searched.".format(*map(cubic_metres, search.volumes)))
    rows = [
        (
            rank,
            factor(each.fs),
            each.slide.body.volume,
            f"{each.slide.body.depth.max():.1f}",
            bearing(each.result.azimuth),
            runs_through(site, each.result),
            ", ".join(each.limits),
        )
        for rank, each in enumerate(found.modes, start=1)
    ]
    report.table(_MODE_COLUMNS, rows)
    draw_minima(report, site, [each.slide for each in found.modes], search.area)
    describe_search(report, found.history, result, (first, first_fs))
    describe_holding(report, site, result)
    describe_base(report, site, result)
    describe_site(report, site, slide=slide)
    describe_methods(report, [result.method, found.check.method])
