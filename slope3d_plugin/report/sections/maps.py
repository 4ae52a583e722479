"""Maps of FS: the picture, the areas by class, and how the map was made."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ...engine.body.makeup import Portion
from ...engine.errors import InputError, NoSolutionError
from ...engine.geometry.fields import Raster, Surface
from ...engine.geometry.grid import Grid
from ...engine.geometry.polygons import Rings
from ...engine.methods import METHODS
from ...engine.methods.result import Options
from ...engine.search.landscape.painting import StabilityMap
from ...engine.search.volume.confirming import confirm
from ...engine.site.description import Site
from ...palette import FS_LABELS, IDLE_LABEL
from ..figures.plan import Plan
from ..formats import cubic_metres, factor, square_metres
from ..map_summary import MapSummary
from ..page import Report
from .makeup import describe_base, describe_makeup
from .methods import describe_methods, describe_procedure
from .site import describe_site

_INFINITE_SLOPE = (
    "FS = [c + (γ·z·cos²β − u)·tan φ] / (γ·z·sin β·cos β), on a plane parallel to the ground at the vertical depth "
    "z. β is the slope between each cell's neighbours, and u is γw times the water's height above the plane, which "
    "is cautious for seepage along the slope. Seismic forces and loads are resolved on that plane. Each cell stands "
    "alone, so a short steep bank looks worse than it is."
)

_COVER = (
    "A body covers a cell if it reaches the cell's centre or the middle of a side. A body that would run "
    "off the data is not counted, so FS is too high near its edges."
)


def describe_infinite_slope(report: Report, site: Site, summary: MapSummary, portions: Sequence[Portion]) -> None:
    fs = summary.lowest_fs
    report.headline(("Lowest FS", factor(fs)), ("Area with FS below 1", square_metres(summary.unstable_area)), fs=fs)
    _describe_map(report, site.ground, summary, "FS of each cell as an infinite slope.")
    describe_makeup(report, site, portions, "all cells' planes, judged at a sample of them")
    describe_site(report, site)
    describe_procedure(report, _INFINITE_SLOPE)


def describe_stability_map(report: Report, site: Site, found: StabilityMap, summary: MapSummary, method: str) -> None:
    best = found.bodies[0]
    report.headline(
        (f"Lowest FS, {METHODS[method].label}", factor(best.fs)),
        ("Its volume", cubic_metres(best.volume)),
        ("Bodies that govern a cell", f"{found.body_count:,}"),
        fs=best.fs,
    )
    _describe_map(
        report, site.ground, summary, "The lowest FS that was found for a body that covers each cell.", best.outline()
    )
    with suppress(InputError, NoSolutionError):
        lowest = confirm(found.search, best.shape, best.anchor, method, Options())
        describe_base(report, site, lowest.result, "the lowest body's slip surface")
    describe_site(report, site)
    describe_methods(report, [method])
    report.paragraph(_COVER)


def _describe_map(
    report: Report, ground: Surface, summary: MapSummary, caption: str, outline: Rings | None = None
) -> None:
    grid = summary.grid
    has_idle = summary.counts[-1] > 0
    plan = Plan(report, ground, grid.bounds, 0.01)
    plan.fs(
        Raster(Grid(grid.west, grid.north, grid.cell * summary.stride, *summary.picture.shape), summary.picture),
        IDLE_LABEL if has_idle else "",
    )
    plan.lines(outline or [], "Lowest body")
    report.figure(plan.finish(), caption)
    rows = [
        (label, count * grid.cell**2, f"{100 * count / summary.counts.sum():.1f}")
        for label, count in zip((*FS_LABELS, IDLE_LABEL), summary.counts)
    ]
    report.table(("Class", "Area (m²)", "Share (%)"), rows if has_idle else rows[:-1])
