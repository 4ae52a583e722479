"""Slips in drawing or typing a model of seepage, each of which leaves the ground drier than it is."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..errors import require
from ..geometry.arrays import Array
from ..geometry.fields import Points
from ..geometry.polygons import contains
from ..places import near
from ..site.flow_conditions import POND, TRENCH, Drain, FixedHead
from .cells import Ground
from .steady import Model, SteadyFlow

_LEAST_RECHARGE = 5.0  # mm a year: less is likely to be in metres, or for a day
_LOOK_BEYOND, _RISING = 3, 0.05  # tiles; and the gradient of ground that would send water in
_NOTABLE_EDGE = 0.1  # of a model's closed edge
_SHORT_TRENCH = 0.1  # of a section's length
_NEIGHBOURS = ((0, 1), (0, -1), (1, 0), (-1, 0))


def slip_warnings(flow: SteadyFlow) -> Iterator[str]:
    yield from _below_floor(flow)
    yield from _of_short_trenches(flow)
    if 0 < flow.conditions.recharge < _LEAST_RECHARGE:
        yield f"RECHARGE is only {flow.conditions.recharge:g} mm a year. Check that it is not in metres, or for a day."
    for check in (_of_open_ponds, _of_parted_ponds, _of_gaps, _of_closed_edges):
        if found := next((each for model in flow.models for each in check(flow, model)), None):
            yield found


def _below_floor(flow: SteadyFlow) -> Iterator[str]:
    heads = [(each, each.head) for each in flow.conditions.heads if each.type != POND]
    drains = [(each, _lowest_level(flow, each)) for each in flow.conditions.drains]
    levels: list[tuple[FixedHead | Drain, Array | float]] = [*heads, *drains]
    for feature, level in levels:
        x, y = np.vstack([each[:, :2] for each in feature.shapes]).T
        if (below := np.min(flow.seepage.floor_at(x, y) - level)) > 2 * flow.models[0].cells.height:
            yield (
                f"{feature.label} has a level {below:.3g} m below the floor, so it drains the ground to the very "
                "floor. Check that a depth was not given for an elevation, or the other way round."
            )
            return


def _lowest_level(flow: SteadyFlow, drain: Drain) -> Array | float:
    points = np.vstack(drain.shapes)
    if drain.head is not None or drain.elevation is not None:
        return min(each for each in (drain.head, drain.elevation) if each is not None)
    return points[:, 2] if drain.depth is None else flow.seepage.ground_at(*points[:, :2].T) - drain.depth


def _of_short_trenches(flow: SteadyFlow) -> Iterator[str]:
    tiling = flow.seepage.tilings[0]
    for drain in flow.conditions.drains if flow.seepage.is_2d and flow.seepage.alignment is None else ():
        length = sum(np.hypot(*np.diff(each[:, :2], axis=0).T).sum() for each in drain.shapes)
        if drain.type == TRENCH and length < _SHORT_TRENCH * tiling.cols * tiling.sides[0]:
            yield (
                f"{drain.label} is only {length:.3g} m long, but on a section it runs on without end. To see what it "
                "does, set DIMENSIONS to 3d."
            )


def _beside(ground: Ground, values: Array, step: tuple[int, int]) -> Array:
    """For each tile, the value of its neighbour that way; NaN beyond the tiling."""
    rows, cols = ground.tiling.rows, ground.tiling.cols
    padded = np.pad(values.reshape(rows, cols).astype(float), 1, constant_values=np.nan)
    return padded[1 + step[0] : 1 + step[0] + rows, 1 + step[1] : 1 + step[1] + cols].ravel()


def _of_open_ponds(flow: SteadyFlow, model: Model) -> Iterator[str]:
    ground = model.cells.ground
    shore = np.where(ground.known & np.isnan(ground.pond), ground.contacts[0], np.nan)
    wall = np.fmax.reduce([ground.pond - _beside(ground, shore, step) for step in _NEIGHBOURS])
    if (is_open := wall > flow.seepage.tolerance).any():
        yield (
            f"A pond ends before its shore, {near(*ground.tiling.centres(), is_open)}: its water stands as a wall "
            f"{np.nanmax(wall):.2g} m high, and the flows and heads there mean nothing. Draw it on, over the shore."
        )


def _of_parted_ponds(flow: SteadyFlow, model: Model) -> Iterator[str]:
    """On a section, where a dam always parts them."""
    ground, centres = model.cells.ground, model.cells.tiling.centres()
    for head in (each for each in flow.conditions.heads if each.type == POND and ground.tiling.is_section):
        flooded = contains(head.shapes, *centres) & (ground.pond > ground.contacts[0] + flow.seepage.tolerance)
        if (parts := require("scipy.ndimage").label(flooded)[1]) > 1:
            yield f"{head.label} floods {parts} separate places. If one is behind a dam, end the pond on the crest."


def _of_gaps(flow: SteadyFlow, model: Model) -> Iterator[str]:
    """Those that lie within the model, or cut it in two."""
    ground, label = model.cells.ground, require("scipy.ndimage").label
    known, (x, y) = ground.known.reshape(ground.tiling.rows, -1), ground.tiling.centres()
    gaps = ~ground.known if flow.extent.area is None else ~ground.known & contains(flow.extent.area, x, y)
    is_holed = label(np.pad(~known, 1, constant_values=True), np.ones((3, 3)))[1] > 1
    if gaps.any() and (is_holed or label(known)[1] > 1):
        yield f"DEM has NoData within the model, {near(x, y, gaps)}. It acts as a watertight wall, so fill it."


def _of_closed_edges(flow: SteadyFlow, model: Model) -> Iterator[str]:
    ground, tiling = model.cells.ground, model.cells.tiling
    if not flow.conditions.recharge:
        return
    row, col = np.divmod(np.arange(tiling.count), tiling.cols)
    on_edge, rising = np.zeros((2, tiling.count), dtype=bool)
    for step in _NEIGHBOURS[: 2 if tiling.is_section else None]:
        tile = np.flatnonzero(ground.known & (_beside(ground, ground.known, step) != 1))
        beyond = Points(*tiling.place(col[tile] + _LOOK_BEYOND * step[1], row[tile] + _LOOK_BEYOND * step[0]))
        rise = beyond.sample(flow.extent.site.ground) - ground.contacts[0, tile]
        on_edge[tile], rising[tile] = True, rising[tile] | (rise > _RISING * _LOOK_BEYOND * tiling.sides[0])
    x, y = tiling.centres()
    is_fed = any(each.type != POND and each.head > ground.contacts[0, on_edge].min() for each in flow.conditions.heads)
    if rising.sum() > _NOTABLE_EDGE * on_edge.sum() and not is_fed:
        yield (
            f"The ground rises on beyond the model's closed edge, {near(x, y, rising)}, so the water from up the slope "
            "is left out. Take the model to the watershed, or hold a head on that edge."
        )
