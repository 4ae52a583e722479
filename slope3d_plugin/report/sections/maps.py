"""Maps of FS: the picture, the areas by class, and how the map was made."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...engine.errors import sure
from ...engine.geometry.fields import Raster, Surface
from ...engine.geometry.polygons import Rings
from ...engine.hazard.cover import Cover
from ...engine.methods import METHODS
from ...engine.search.landscape.stability_map import StabilityMap
from ...engine.site.description import Site
from ...engine.studies.probability import Draws
from ...engine.studies.quantities import axis_label
from ...palette import IDLE_LABEL
from ..figures.plan import Plan
from ..formats import cubic_metres, factor, square_metres
from ..map_summary import MapSummary
from ..page import Report
from .makeup import describe_base, describe_makeup
from .methods import describe_methods, describe_procedure
from .probability import owner_of
from .site import describe_site

Summaries = Mapping[str, MapSummary]  # by layer
_OF_BODIES = (
    " It is that of the likeliest body that covers the cell, among those that are critical at the means or in a weak "
    "sample."
)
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


def describe_infinite_slope(report: Report, cover: Cover, summaries: Summaries, draws: Draws | None) -> None:
    headline_cover(report, summaries["fs"])
    describe_map(report, cover.site.ground, summaries, "fs", "FS of each cell as an infinite slope.")
    describe_chance(report, cover.site, summaries, draws)
    describe_cover(report, cover)


def headline_cover(report: Report, summary: MapSummary) -> None:
    fs = summary.lowest_fs
    report.headline(("Lowest FS", factor(fs)), ("Area with FS below 1", square_metres(summary.areas[0])), fs=fs)


def describe_cover(report: Report, cover: Cover, method: str = "") -> None:
    describe_makeup(report, cover.site, cover.makeup(), "all cells' planes, judged at a sample of them")
    describe_site(report, cover.site)
    describe_procedure(report, method or _INFINITE_SLOPE)


def describe_stability_map(report: Report, found: StabilityMap, summaries: Summaries, draws: Draws | None) -> None:
    best, site, method = found.bodies[0], found.search.site, found.search.method
    report.headline(
        (f"Lowest FS, {METHODS[method].label}", factor(best.fs)),
        ("Its volume", cubic_metres(best.volume)),
        ("Bodies that govern a cell", f"{found.body_count:,}"),
        fs=best.fs,
    )
    caption = "The lowest FS that was found for a body that covers each cell."
    describe_map(report, site.ground, summaries, "fs", caption, best.outline())
    describe_chance(report, site, summaries, draws, _OF_BODIES)
    if (lowest := found.lowest_analysed()) is not None:
        describe_base(report, site, lowest, "the lowest body's slip surface")
    describe_site(report, site)
    describe_methods(report, [method])
    report.paragraph(_COVER)


def describe_chance(report: Report, site: Site, summaries: Summaries, draws: Draws | None, more: str = "") -> None:
    if draws is None:
        return
    report.headline(("Highest probability of failure", f"{summaries['probability'].highest:.1%}"))
    report.heading("Probability of failure")
    caption = (
        f"The share of {len(draws.scores):,} Latin-hypercube samples in which FS is below 1. Its sampling error is at "
        f"most {100 * summaries['error'].highest:.1f} percentage points."
    )
    describe_map(report, site.ground, {"probability": summaries["probability"]}, "probability", caption)
    report.table(
        ("Variable", "Of", "Deviation"),
        [(axis_label(each.quantity), owner_of(each, site), each.deviation) for each in draws.scatters],
    )
    report.paragraph(
        f"A sample changes the whole map at once, so each value is the probability for that cell alone.{more}"
    )


def describe_map(
    report: Report, ground: Surface, summaries: Summaries, name: str, caption: str, outline: Rings | None = None
) -> None:
    """One layer in its classes, and the reasons for its gaps."""
    plan, rows = Plan(report, ground, summaries[name].grid.bounds, 0.01), []
    for layer in (each for each in (name, "reason") if each in summaries):
        summary, classes = summaries[layer], sure(summaries[layer].classes)
        listed = [
            area > 0 or (layer == name and label != IDLE_LABEL) for label, area in zip(classes.labels, summary.areas)
        ]
        plan.classes(summary.picture, classes, listed)
        rows += [row for row, is_listed in zip(zip(classes.labels, summary.areas), listed) if is_listed]
    plan.lines(outline or [], "Lowest body")
    report.figure(plan.finish(), caption)
    whole = sum(area for _, area in rows)
    report.table(("Class", "Area (m²)", "Share (%)"), [(*row, f"{100 * row[1] / whole:.1f}") for row in rows])


def describe_amounts(
    report: Report,
    ground: Surface,
    summary: MapSummary,
    label: str,
    caption: str,
    shades: str = "plasma",
    most: float = np.inf,
) -> None:
    if summary.cells:
        plan = Plan(report, ground, summary.grid.bounds, 0.01)
        plan.amounts(Raster(summary.picture.grid, np.minimum(summary.picture.values, most)), label, shades)
        report.figure(plan.finish(), caption)
