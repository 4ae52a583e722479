"""Supports that cannot be as they were given. They are checked once, on the whole site."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from ...geometry.arrays import Array
from ...geometry.fields import Surface
from ...geometry.polygons import extent
from ...places import quoted
from ..description import Site
from ..supports.layout import Layout, heads_within, sheet_strips
from ..supports.strands import Laid, laid
from ..supports.support import Support, Supports

_PIECES, _MOST_NAMED = 20, 5
_CLOSEST_PILES = 2.0  # diameters
_NOTABLE = 0.02  # of a row
_OFF_GROUND, _MOVED = 1.0, 0.1  # m


def checked_supports(site: Site) -> list[str]:
    """Warnings. A support that points wholly out of the ground is refused."""
    supports = site.supports
    problems: dict[str, list[Support]] = defaultdict(list)
    for pieces in laid(site, _everywhere(site)) if supports else ():
        for problem, owners in _problems(supports, pieces):
            problems[problem] += [supports[number] for number in owners]
    for each in supports:
        for name in (name for name in each.values if name not in each.used):
            problems[f"the field {name} has no effect, given the type and the other fields."].append(each)
        if (
            each.used.get("spacing", np.inf) < _CLOSEST_PILES * each.used.get("diameter", 0)
            and "capacity" not in each.used
        ):
            problems["Ito and Matsui's force is far too high for piles so close. Give a capacity too."].append(each)
    return [f"For {named(own)} of SUPPORTS, {problem}" for problem, own in problems.items() if own]


def moved_support_warnings(site: Site, new_ground: Surface) -> list[str]:
    heads = _everywhere(site) if site.supports else None
    if heads is None:
        return []
    is_changed = np.abs(new_ground(*heads.place.T) - site.ground(*heads.place.T)) > _MOVED
    moved = [site.supports[number] for number in np.unique(heads.owner[is_changed])]
    return [
        f"The works change the ground at {named(moved)} of SUPPORTS. A head that has only a place, or only an "
        "elevation, now lies on the new ground. To keep it where it was, give it both."
    ] * bool(moved)


def named(supports: Sequence[Support]) -> str:
    return quoted([each.name for each in supports], _MOST_NAMED)


def _everywhere(site: Site) -> Layout:
    supports, segments = site.supports, site.supports.segments
    rows = np.bincount(segments.owner, np.hypot(*(segments.end - segments.start).T), len(supports))
    layouts = [heads_within(supports, site.ground, None, np.where(rows > 0, rows, 1)[segments.owner] / _PIECES)]
    for number, sheet in ((number, each) for number, each in enumerate(supports) if each.kind == "polygon"):
        west, _, east, _ = extent(sheet.shapes)
        offsets = west + (east - west) * (np.arange(_PIECES) + 0.5) / _PIECES
        strips = sheet_strips(Supports([sheet]), np.array([[0.0, 0.0], [0.0, 1.0]]), offsets, 1.0)
        layouts.append(strips._replace(owner=strips.owner + number))
    return Layout(*map(np.concatenate, zip(*layouts)))


def _problems(supports: Supports, pieces: Laid) -> Iterator[tuple[str, Array]]:
    owner, count, on_site = pieces.layout.owner, pieces.layout.quantity, pieces.is_on_site

    def share(where: Array, of: Array) -> Array:
        whole = np.bincount(owner, count * of, len(supports))
        return np.bincount(owner, count * (where & of), len(supports)) / np.where(whole > 0, whole, np.inf)

    off_site = share(~on_site, np.ones_like(on_site))
    yield "there is no ground: they lie off the site, and have no effect. Check the CRS.", np.flatnonzero(off_site == 1)
    for number in np.flatnonzero(share(~pieces.has_direction, on_site) == 1):
        supports[number].refuse("is on level ground, so the way into the slope is not known. Give an azimuth.")
    in_air = share(~(pieces.is_buried & pieces.has_direction), on_site)
    for number in np.flatnonzero(in_air == 1):
        supports[number].refuse(_in_the_air(supports[number]))
    if pieces.model.is_sheet:
        return
    yield "some heads lie off the site, and have no effect.", np.flatnonzero((off_site > _NOTABLE) & (off_site < 1))
    yield "some point out of the ground, and have no effect. Shorten the row.", np.flatnonzero(in_air > _NOTABLE)
    afloat = share(pieces.cover[:, :2].max(axis=1) < -_OFF_GROUND, on_site & pieces.is_buried)
    yield "the elevation puts heads well above the ground. Check it.", np.flatnonzero(afloat > 0.5)


def _in_the_air(support: Support) -> str:
    if support.model.is_sheet or support.model.shears:
        return "lies above the ground. Check its elevation."
    return (
        "points out of the ground. Its azimuth and plunge run from the head to the tip, and a plunge is positive "
        "downward: check both, and any elevation."
    )
