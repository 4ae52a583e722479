"""HEADS and the site's own ponds, as links."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.polygons import contains, ring_area
from ..site.flow_conditions import BOUNDARY, POND, USUAL_DIAMETER, FixedHead
from .cells import Ground
from .links import DRY
from .network import Wiring
from .pipes import wire_wells
from .surface import SHORE
from .walls import wire_columns, wire_wall

SITE_PONDS = "Ponds of the site"
_WELL_TILES = 2.0  # a polygon whose area is less than so many tiles is a well
_HELD = 100.0  # the reach that holds a column's head


def settled(head: FixedHead, grounds: Sequence[Ground]) -> FixedHead:
    """A polygon that has no type is a pond if it floods any of the model."""
    if head.kind != "polygon" or head.type is not None:
        return head
    return replace(head, type=POND if any(_flooded(head, each).any() for each in grounds) else BOUNDARY)


def _flooded(head: FixedHead, ground: Ground) -> Array:
    return contains(head.shapes, *ground.tiling.centres()) & ground.known & (head.head > ground.contacts[0] - SHORE)


def with_ponds(ground: Ground, heads: Sequence[FixedHead]) -> tuple[Ground, Array]:
    """With the ponds of HEADS in place of any that the site has there; and for each tile the number of its head."""
    pond, owner = ground.pond.copy(), np.full(ground.pond.shape, -1)
    for number, head in enumerate(heads):
        if head.type == POND:
            pond[contains(head.shapes, *ground.tiling.centres()) & (owner < 0)] = np.nan
            flooded = _flooded(head, ground)
            pond[flooded], owner[flooded] = head.head, number
    return replace(ground, pond=pond), owner


def wire_ponds(wiring: Wiring, heads: Sequence[FixedHead], owner: Array) -> Array:
    """For each tile, the place that its pond is; or −1."""
    pond, places = wiring.cells.ground.pond, np.full(owner.shape, -1)
    for number in np.unique(owner[np.isfinite(pond)]).tolist():
        own = np.isfinite(pond) & (owner == number)
        places[own] = wiring.outside(SITE_PONDS if number < 0 else heads[number], pond[own])
    return places


def wire_head(wiring: Wiring, head: FixedHead, cuts: Array) -> None:
    """One that acts through the whole depth."""
    tiling, place = wiring.cells.tiling, wiring.outside(head, head.head)
    to_floor = [np.column_stack([each[:, :2], np.full(len(each), DRY)]) for each in head.shapes]
    area = sum(map(ring_area, head.shapes)) if head.kind == "polygon" else math.inf
    if head.kind == "point":
        if tiling.is_section:
            raise InputError(f"{head.label} is a point, which a section cannot hold. Draw a line across the section.")
        wire_wells(wiring, place, np.vstack(to_floor), 0.5 * (head.diameter or USUAL_DIAMETER), None)
    elif area < _WELL_TILES * tiling.area and not tiling.is_section:
        wire_wells(wiring, place, to_floor[0][:-1].mean(axis=0, keepdims=True), math.sqrt(area / math.pi), None)
    else:
        wire_wall(wiring, to_floor, place, cuts)
        if head.kind == "polygon":
            tiles = np.flatnonzero(contains(head.shapes, *tiling.centres()))
            wire_columns(wiring, tiles, np.full(tiles.size, DRY), np.full(tiles.size, _HELD), place)
