"""From the materials of a drawing's faces to strata in one order, each with a base across the whole section."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Array
from ...site.drawn_section import Polyline
from ..succession import common_order, places_in
from .profiles import simplified
from .strips import Strips, Trapezoids


def stacked(strips: Strips, parts: Trapezoids, material: Array, deep: float) -> tuple[list[int], list[Polyline]]:
    """Each stratum's material, and the bases of all but the lowest. The lowest in a strip goes down to `deep`."""
    ground = parts.top[parts.is_highest]
    ends_run = parts.is_lowest | (np.diff(material, append=-1) != 0)
    parts, material = parts.take(ends_run), material[ends_run]
    starts = np.flatnonzero(parts.is_highest)
    verticals = [each.tolist() for each in np.split(material, starts[1:])]
    order = common_order(verticals, "The section")
    bottom = np.where(parts.is_lowest[:, None], deep, parts.bottom)
    bases = np.repeat(ground[None], len(order), axis=0)
    for column, (start, vertical) in enumerate(zip(starts, verticals)):
        for number, place in enumerate(places_in(order, vertical)):
            bases[place:, column] = bottom[start + number]
    return order, [simplified(strips.line(parts.strip[starts], base)) for base in bases[:-1]]
