"""Inputs that end before the ground does: strata and floors that stop short, and gaps in water, zones or properties."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...errors import require
from ...geometry.arrays import Array, scattered
from ...geometry.fields import Points
from ...geometry.grid import bounds_of
from ...places import near, percent
from ..description import Site
from .survey import Survey

# A stratum that pinches out is thin where its raster ends. One that is thicker there than both of these stops short.
_ABRUPT_SHARE, _ABRUPT_THICKNESS = 0.25, 0.25  # of its usual thickness, and in m
_USUAL = 0.9  # the quantile that is its usual thickness
_AROUND = 30  # probes along the side of the surroundings, in which a raster's values are looked for
_BISECTIONS = 12
_MOST_ENDS = 300
_NOTABLE = 0.01
_BASE_REMEDY = "Extend it; or, if the stratum does end there, bring it up to the ground or the base above."


def ending_warnings(survey: Survey) -> Iterator[str]:
    bases = survey.site.layer_bases
    for level in (each for each in survey.levels if each.key in ("LAYER_BASES", "FLOOR")):
        missing = np.isnan(survey.points.sample(level.surface))
        if level.key == "FLOOR":
            if survey.share(missing) > _NOTABLE:
                yield f"{level.label} has no value on {survey.extent(missing)}, where slips may go to any depth."
            continue
        number = next(index for index, each in enumerate(bases) if each is level.surface)
        if survey.base is not None:
            # Where the stratum would begin below the slip surface, its absence changes nothing.
            missing &= (survey.soil.ground, *survey.soil.bottoms)[number] > survey.base
        if survey.share(missing) > _NOTABLE and survey.share(cut_off := _cut_off(survey, number, missing)) > _NOTABLE:
            yield (
                f"{level.label} ends without pinching out, and has no value under {survey.extent(cut_off)}. Its "
                f"stratum is absent there, and the one below takes its place. {_BASE_REMEDY}"
            )


def _cut_off(survey: Survey, number: int, missing: Array) -> Array:
    """Which of the points without a base lie beyond an edge at which its stratum is still thick."""
    places = np.column_stack([survey.points.x, survey.points.y])
    probes = np.vstack([places, _surroundings(places)])
    thickness = _thickness(survey.site, number, probes)
    known = np.isfinite(thickness)
    if not known.any():
        return missing
    tree = require("scipy.spatial").cKDTree
    outside = places[missing][scattered(int(missing.sum()), _MOST_ENDS)]
    inside, beyond = probes[known][tree(probes[known]).query(outside)[1]], outside
    for _ in range(_BISECTIONS):
        middle = 0.5 * (inside + beyond)
        found = np.isfinite(_thickness(survey.site, number, middle))[:, None]
        inside, beyond = np.where(found, middle, inside), np.where(found, beyond, middle)
    least = max(_ABRUPT_SHARE * np.quantile(thickness[known], _USUAL), _ABRUPT_THICKNESS)
    return missing & (_thickness(survey.site, number, inside) > least)[tree(outside).query(places)[1]]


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
    return np.maximum(top - points.sample(site.layer_bases[number]), 0.0)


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
