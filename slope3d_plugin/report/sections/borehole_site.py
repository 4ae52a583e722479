"""A site that was made from boreholes: where it is known, how well, and how it looks beside the logs."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...engine.body.section_lines import lines_along
from ...engine.geometry.grid import bounds_of, overlap
from ...engine.geometry.polygons import contains
from ...engine.geometry.terrain import Terrain
from ...engine.site.description import Site
from ...engine.surfaces.boreholes.horizon import TRENDS, Horizon
from ...engine.surfaces.boreholes.model import BoreholeModel
from ...engine.surfaces.overview import overview_lines
from ...palette import OUTLINE_COLOUR
from ..figures.plan import MOST_NAMED_SECTIONS, Plan
from ..figures.site_view import logs_figure
from ..page import Report
from .site import describe_site
from .whole_site import water_in_words

_AROUND, _LEAST_AROUND = 0.5, 40.0  # what is shown around the holes: a share of their spread, and metres
_NEAR = 0.6  # of the holes' spacing: one so near to a section is drawn on it
_METHOD = (
    "Each surface is a trend plus an offset, which is kriged with a linear variogram so that it passes through every "
    "log. The end of a hole is only a bound on the base of the stratum that it ends in. A stratum thins to nothing "
    "toward a hole that lacks it. No base lies above the one before it or above the ground, and nor does the water."
)


def describe_borehole_site(
    report: Report, site: Site, terrain: Terrain, model: BoreholeModel, names: Sequence[str]
) -> None:
    horizons = {f"Base of {names[material]}": base for material, base in zip(model.order, model.bases)}
    if len(horizons) < len(model.bases):
        horizons = {f"Base {n + 1}, of {names[model.order[n]]}": base for n, base in enumerate(model.bases)}
    horizons |= {} if model.water is None else {"Water": model.water}
    errors = np.abs([each.errors for each in horizons.values()])
    report.headline(
        ("Boreholes", f"{len(model.holes):,}"),
        ("Strata", str(len(model.order))),
        ("Water", water_in_words(site)),
        ("Largest leave-one-out error", f"{np.nanmax(errors):.2f} m" if np.isfinite(errors).any() else "–"),
    )
    _describe_views(report, site, terrain, model)
    if horizons:
        _describe_trends(report, horizons)
        _describe_errors(report, model, horizons)
    describe_site(report, site)


def _describe_views(report: Report, site: Site, terrain: Terrain, model: BoreholeModel) -> None:
    margin = max(_AROUND * float(np.ptp(model.places, axis=0).max()), _LEAST_AROUND)
    bounds = overlap(bounds_of(model.places, margin), terrain.grid.bounds) or terrain.grid.bounds
    central = model.places[np.argmin(np.hypot(*(model.places - model.places.mean(axis=0)).T))]
    lines = overview_lines(terrain, bounds, central)
    plan = Plan(report, site.ground, bounds, margin=0.0)
    plan.lines(model.explored, "Extrapolated\nbeyond this", OUTLINE_COLOUR)
    plan.lines([model.places], "Boreholes", marker="o" if len(model.holes) <= MOST_NAMED_SECTIONS else ".")
    for hole in model.holes if len(model.holes) <= MOST_NAMED_SECTIONS else ():
        plan.label(np.array([hole.x, hole.y + 0.04 * (bounds[3] - bounds[1])]), hole.name)
    plan.section_lines(lines)
    report.figure(plan.finish(), "The boreholes, and the ground that they explore. The model covers the whole DEM.")
    colours = {material: number for number, material in enumerate(dict.fromkeys(model.order))}
    for name, ends in lines.items():
        along, (east, north) = lines_along(site, ends), (ends[1] - ends[0]) / math.dist(*ends)
        stations, offsets = np.array([[east, north], [north, -east]]) @ (model.places - ends[0]).T
        near = np.abs(offsets) <= max(_NEAR * model.spacing, 1.0)
        holes = [(station, hole) for station, hole, is_near in zip(stations, model.holes, near) if is_near]
        beyond = ~contains(model.explored, along.points.x, along.points.y)
        report.figure(
            logs_figure(along, holes, colours, beyond),
            f"Section {name}, with the logs that lie within {np.abs(offsets[near]).max():,.0f} m of it. A log that "
            "lies off the line need not match it.",
        )


def _describe_trends(report: Report, horizons: dict[str, Horizon]) -> None:
    report.heading("Between and beyond the holes")
    report.paragraph(_METHOD)
    tried = [trend for trend in TRENDS if any(trend in each.scores for each in horizons.values())]
    rows = [
        (name, TRENDS[each.trend], *(_metres(each.scores.get(trend, math.nan)) for trend in tried))
        for name, each in horizons.items()
    ]
    report.table(("Surface", "Beyond the holes, it", *(f"Error as '{trend}' (m)" for trend in tried)), rows)
    report.paragraph(
        "The errors are the root mean square of the leave-one-out errors under each trend. Where two are alike, the "
        "holes cannot tell them apart: set TREND from what you know of the geology."
    )


def _describe_errors(report: Report, model: BoreholeModel, horizons: dict[str, Horizon]) -> None:
    report.heading("Leave-one-out errors")
    report.paragraph(
        "For each hole, the level that the other holes predict there, less the level in its log, in metres. The worst "
        "holes are first. A dash means that the hole does not fix that surface."
    )
    errors = np.array([each.errors for each in horizons.values()]).T
    order = np.argsort(-np.nan_to_num(np.abs(errors)).max(axis=1), kind="stable")
    report.table(("Hole", *horizons), [(model.holes[n].name, *(_metres(e, "+") for e in errors[n])) for n in order])


def _metres(value: float, sign: str = "") -> str | None:
    return f"{round(value, 2) + 0.0:{sign}.2f}" if math.isfinite(value) else None
