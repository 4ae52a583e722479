"""The critical surface, and the next distinct minima."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.analysis.slide import Slide
from ...engine.geometry.fields import Raster
from ...engine.geometry.polygons import Rings, extent
from ...engine.search.volume.confirming import Minimum
from ...engine.site.description import Site
from ...palette import OUTLINE_COLOUR, SLIP_COLOUR
from ..figures.plan import Plan
from ..formats import factor
from ..page import Report
from .bodies import describe_plan_and_section, headline_body, headline_fs
from .makeup import describe_base
from .methods import describe_methods
from .site import describe_site
from .supports import describe_holding


def describe_minima(
    report: Report, site: Site, minima: Sequence[Minimum], local_fs: Raster | None, area: Rings | None
) -> None:
    """The lowest is first, and `local_fs` is its map. `area` is the one that was searched."""
    slide, result = minima[0].slide, minima[0].result
    headline_fs(report, result, "Lowest FS")
    headline_body(report, slide, result.azimuth, result.fs)
    describe_plan_and_section(report, slide, result.azimuth, local_fs, result.method)
    report.heading("Distinct minima")
    _list_minima(report, minima)
    draw_minima(report, site, [each.slide for each in minima], area)
    describe_holding(report, site, result)
    describe_base(report, site, result)
    describe_site(report, site, slide=slide)
    describe_methods(report, [result.method])


def _list_minima(report: Report, minima: Sequence[Minimum]) -> None:
    rows = [
        (
            rank,
            factor(each.result.fs),
            each.slide.body.volume,
            report.frame.place(each.shape.x, each.shape.y),
            f"{each.shape.z:.2f}",
            f"{each.shape.radius:.2f}",
            f"{each.shape.end_length:.2f}",
            ", ".join(each.limits),
        )
        for rank, each in enumerate(minima, start=1)
    ]
    report.table(("Rank", "FS", "Volume (m³)", "Centre", "z (m)", "Radius (m)", "Across (m)", "On a limit"), rows)


def draw_minima(report: Report, site: Site, minima: Sequence[Slide], area: Rings | None) -> None:
    plan = Plan(report, site.ground, extent([ring for each in minima for ring in each.body.boundary]))
    plan.lines(area or [], "Area", OUTLINE_COLOUR)
    for rank, each in enumerate(minima, start=1):
        plan.lines(each.body.boundary, colour=SLIP_COLOUR if rank == 1 else "black")
        # Bodies often share a centre, so each is named on its own outline, and further round than the one before.
        ring = max(each.body.boundary, key=len)
        plan.label(ring[(rank - 1) * len(ring) // len(minima)], str(rank))
    report.figure(plan.finish(), "The minima by rank. Each was confirmed on fine columns.")
