"""Inputs that end before the ground does: strata and floors that stop short, and gaps in water, zones or properties."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...errors import require
from ...geometry.arrays import TINY, Array, scattered
from ...geometry.fields import Below, Field, Points, cell_size
from ...geometry.grid import bounds_of
from ...places import near, percent
from ..description import Site
from .survey import Survey

# A stratum that pinches out is, where its raster ends, hardly thicker than what it loses over a cell or two.
_CELLS_TO_PINCH = 1.5
# Nor does one stop short that is by then under this share of its usual thickness, or under both of the next two.
_SLIGHT_SHARE, _THIN_SHARE, _THIN = 0.05, 0.5, 0.25  # the last in m
# Cells at a raster's edge in which it is not to be trusted: it is level there, or blends into the zeros beside it.
_LEVEL_EDGE, _BLENDED_EDGE = 0.5, 1.5
_USUAL = 0.9  # the quantile that is its usual thickness
_AROUND = 30  # probes along the side of the surroundings, in which a raster's values are looked for
_BISECTIONS = 12
_MOST_ENDS = 300
_NOTABLE = 0.01
_BASE_REMEDY = "Extend it; or, if the stratum does end there, bring it up to the ground or the base above."


def ending_warnings(survey: Survey) -> Iterator[str]:
    bases = survey.site.layer_bases
    for level in (each for each in survey.levels if each.key in ("LAYER_BASES", "FLOOR")):
        if level.key == "FLOOR":
            missing = np.isnan(survey.points.sample(level.surface))
            if survey.share(missing) > _NOTABLE:
                yield f"{level.label} has no value on {survey.extent(missing)}, where slips may go to any depth."
            continue
        number = next(index for index, each in enumerate(bases) if each is level.surface)
        missing = _is_missing(level.surface, survey.points)
        if survey.base is not None:
            # Where the stratum would begin below the slip surface, its absence changes nothing.
            missing &= (survey.soil.ground, *survey.soil.bottoms)[number] > survey.base
        if survey.share(missing) > _NOTABLE and survey.share(cut_off := _cut_off(survey, number, missing)) > _NOTABLE:
            yield (
                f"{level.label} ends without pinching out, and has no value under {survey.extent(cut_off)}. Its "
                f"stratum is absent there, and the one below takes its place. {_BASE_REMEDY}"
            )


def _is_missing(base: Field, points: Points) -> Array:
    """A raster of depths is often filled with 0 beyond its data."""
    missing = np.isnan(points.sample(base))
    return missing | (points.sample(base.depth) == 0) if isinstance(base, Below) else missing


def _cut_off(survey: Survey, number: int, missing: Array) -> Array:
    """Which of the points without a base lie beyond an edge at which its stratum is still thick."""
    site, base = survey.site, survey.site.layer_bases[number]
    places = np.column_stack([survey.points.x, survey.points.y])
    probes = np.vstack([places, _surroundings(places)])
    thickness = _thickness(site, number, probes)
    known = np.isfinite(thickness)
    if not known.any():
        return missing & np.isnan(survey.points.sample(base))
    tree = require("scipy.spatial").cKDTree
    outside = places[missing][scattered(int(missing.sum()), _MOST_ENDS)]
    inside, beyond = probes[known][tree(probes[known]).query(outside)[1]], outside
    inward = (inside - beyond) / np.maximum(np.hypot(*(inside - beyond).T), TINY)[:, None] * cell_size(base)
    for _ in range(_BISECTIONS):
        middle = 0.5 * (inside + beyond)
        found = np.isfinite(_thickness(site, number, middle))[:, None]
        inside, beyond = np.where(found, middle, inside), np.where(found, beyond, middle)
    edge = np.where(np.isfinite(Points(*beyond.T).sample(base)), _BLENDED_EDGE, _LEVEL_EDGE)
    at_end, further = (_thickness(site, number, inside + inward * cells[:, None]) for cells in (edge, edge + 1))
    usual = float(np.quantile(thickness[known], _USUAL))
    slight = max(_SLIGHT_SHARE * usual, min(_THIN_SHARE * usual, _THIN))
    abrupt = at_end > np.fmax((edge + _CELLS_TO_PINCH) * (further - at_end), slight)
    return missing & abrupt[tree(outside).query(places)[1]]


def _surroundings(places: Array) -> Array:
    west, south, east, north = bounds_of(places, float(np.ptp(places, axis=0).max()))
    x, y = np.meshgrid(np.linspace(west, east, _AROUND), np.linspace(south, north, _AROUND))
    return np.column_stack([x.ravel(), y.ravel()])


def _thickness(site: Site, number: int, places: Array) -> Array:
    """Of a stratum; NaN where its base or the ground has no value."""
    points = Points(places[:, 0], places[:, 1])
    top = points.sample(site.ground)
    for base in site.layer_bases[:number]:
        top = np.fmin(top, points.sample(base))
    base = site.layer_bases[number]
    return np.where(_is_missing(base, points), np.nan, np.maximum(top - points.sample(base), 0.0))


def gap_warnings(survey: Survey) -> list[str]:
    """Say how much of the ground lacks some other input, and so cannot be analysed."""
    points = survey.on_ground
    return [
        f"{percent(float(np.mean(gap.missing)))} of {survey.subject} was not analysed, "
        f"{near(points.x, points.y, gap.missing)}, and may be less stable than the rest: "
        f"{gap.message.replace('the body', 'it')}"
        for gap in survey.gaps
        if np.any(gap.missing) and points.x.size
    ]
