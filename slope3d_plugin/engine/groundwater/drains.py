"""DRAINS as links. Each holds zero pressure, and only takes water out."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..errors import InputError
from ..geometry.arrays import Array
from ..geometry.fields import Surface
from ..geometry.polygons import contains, edges, stations, subdivide
from ..geometry.tiling import Tiling
from ..site.flow_conditions import BLANKET, BORED, TRENCH, WELL, Drain
from .cells import THINNEST
from .links import DRY, Links
from .network import Wiring
from .pipes import wire_pipe, wire_wells
from .walls import wire_wall

_ACROSS = math.sin(math.radians(30))  # a bored drain at a smaller angle to a section runs with it
_TO_ONE_SIDE = 1e-3  # m: a section midway between two drains takes one of them
_CLOSEST = 0.05  # of a cell's half resistance: a blanket through its centre is taken to lie that far from it


def wire_drain(wiring: Wiring, drain: Drain, ground: Surface, cuts: Array) -> None:
    tiling = wiring.cells.tiling
    if drain.type == WELL:
        wells = _wells_on_section(drain, ground, tiling) if tiling.is_section else wells_of(drain, ground)
        spacing, level = drain.spacing if tiling.is_section else None, DRY if drain.head is None else drain.head
        wire_wells(wiring, wiring.outside(drain, DRY), wells, drain.radius, spacing, level)
        return
    lines = bottom_lines(drain, ground, tiling.sides[0])
    if drain.type == TRENCH:
        wire_wall(wiring, lines, wiring.outside(drain, DRY), cuts)
    elif drain.type == BLANKET:
        _wire_blanket(wiring, drain)
    # Flow converges on a trench's foot and on a blanket's edge as it does on a pipe.
    if not tiling.is_section:
        wire_pipe(wiring, drain, lines, drain.radius, None)
    elif drain.spacing is not None:
        if beside := [each for each in lines if _stands_for_row(each.mean(axis=0)[None], drain.spacing, tiling)]:
            wire_pipe(wiring, drain, [_projected(beside[0], tiling)], drain.radius, drain.spacing)
    elif across := _across_section(drain, lines, tiling):
        wire_pipe(wiring, drain, across, drain.radius, None)


def bottom_lines(drain: Drain, ground: Surface, step: float) -> list[Array]:
    """Rows of x, y and z. One that keeps to a depth follows the ground in steps, as far as there is ground."""
    if drain.depth is None:
        return [_with_bottom(drain, ground, each) for each in drain.shapes]
    pieces = (subdivide([each[:, :2]], step) for each in drain.shapes)
    lines = (_with_bottom(drain, ground, np.vstack([start, end[-1:]])) for start, end in pieces)
    return [each[np.isfinite(each[:, 2])] for each in lines]


def _with_bottom(drain: Drain, ground: Surface, points: Array) -> Array:
    if drain.depth is None and drain.elevation is None:
        return points
    z = np.full(len(points), drain.elevation) if drain.depth is None else ground(*points[:, :2].T) - drain.depth
    return np.column_stack([points[:, :2], z])


def wells_of(drain: Drain, ground: Surface) -> Array:
    """Rows of x, y and the bottom. A row of wells is centred on its line."""
    points = []
    for shape in drain.shapes:
        if drain.kind == "line" and drain.spacing is not None:
            along = stations(shape)
            count = math.floor(along[-1] / drain.spacing + 1e-6) + 1
            wanted = 0.5 * along[-1] + (np.arange(count) - 0.5 * (count - 1)) * drain.spacing
            shape = np.column_stack([np.interp(wanted, along, each) for each in shape.T])
        points.append(shape)
    wells = _with_bottom(drain, ground, np.vstack(points))
    return wells[np.isfinite(wells[:, 2])]


def _wells_on_section(drain: Drain, ground: Surface, tiling: Tiling) -> Array:
    if drain.spacing is None:
        raise InputError(
            f"{drain.label} has no spacing, and a section can only hold a row of wells. Give the distance from well to "
            "well, or set DIMENSIONS to 3d."
        )
    if drain.kind != "point":
        return _with_bottom(drain, ground, _crossings(drain.shapes, tiling)[0])
    points = np.vstack(drain.shapes)
    return _with_bottom(drain, ground, _projected(points[_stands_for_row(points, drain.spacing, tiling)], tiling))


def _stands_for_row(points: Array, spacing: float, tiling: Tiling) -> Array:
    """Only the drain that is nearest to a section does. The others of its row would count it again."""
    _, offset = tiling.position(points[:, 0], points[:, 1])
    return np.abs(offset - _TO_ONE_SIDE) <= 0.5 * spacing


def _projected(points: Array, tiling: Tiling) -> Array:
    col, _ = tiling.position(points[:, 0], points[:, 1])
    return np.column_stack([*tiling.place(col, 0 * col), points[:, 2:]])


def _crossings(lines: list[Array], tiling: Tiling) -> tuple[Array, Array]:
    """The points at which lines cross a section, and the sine of their angle to it."""
    start, end = edges(lines)
    first, last = (tiling.position(each[:, 0], each[:, 1])[1] for each in (start, end))
    meets = (first <= 0) != (last <= 0)
    step, across = (end - start)[meets], (last - first)[meets]
    return start[meets] - step * (first[meets] / across)[:, None], np.abs(across) / np.hypot(step[:, 0], step[:, 1])


def _across_section(drain: Drain, lines: list[Array], tiling: Tiling) -> list[Array]:
    """Where it crosses the section, a metre of pipe at right angles."""
    points, sines = _crossings(lines, tiling)
    if drain.type == BORED and not (sines.size and sines.min() > _ACROSS):
        raise InputError(
            f"{drain.label} does not run across the section. Give it a spacing, to stand for a row of such drains; or "
            "set DIMENSIONS to 3d."
        )
    half = np.append(0.5 * tiling.steps[1], 0)
    return [np.array([each - half, each + half]) for each in points]


def _wire_blanket(wiring: Wiring, drain: Drain) -> None:
    """To the cells on both of its sides, each through the ground between."""
    cells, contacts = wiring.cells, wiring.cells.ground.contacts
    tile = np.flatnonzero(
        contains([each[:, :2] for each in drain.shapes], *cells.tiling.centres()) & cells.ground.has_cells
    )
    z = np.full(tile.size, drain.elevation) if drain.depth is None else contacts[0, tile] - drain.depth
    is_buried = (z < contacts[0, tile] + THINNEST) & (z > contacts[-1, tile] - cells.height)
    tile, z = tile[is_buried], np.maximum(z, contacts[-1, tile])[is_buried]
    own, place = cells.holding(tile, z), wiring.outside(drain, DRY)
    offset = (z - cells.centre[own]) / (0.5 * cells.thickness[own])
    resistance = cells.half_resistance[own] * np.maximum(np.abs(offset), _CLOSEST)
    wiring.falling.append(Links.of(own, place, cells.tiling.area / resistance, z, 0.0, 0.0))
    other = np.clip(own + np.where(offset > 0, 1, -1), cells.starts[tile], cells.starts[tile + 1] - 1)
    resistance = cells.half_resistance[own] * np.maximum(1 - np.abs(offset), 0) + cells.half_resistance[other]
    sill = np.maximum(z, cells.bottom[other])
    wiring.falling.append(Links.of(other, place, cells.tiling.area / resistance, sill, 0.0, 0.0).take(other != own))


def drains_on_line(drains: Sequence[Drain], ground: Surface, ends: Array, tiling: Tiling) -> list[Array]:
    """Each as rows of station and elevation, to be drawn. Those that a tile of the model would hold are shown."""
    line, reach = Tiling.along(ends[0], ends[1], 1), np.inf if tiling.is_section else tiling.sides[0]
    found = []
    for drain in drains:
        shapes = [wells_of(drain, ground)] if drain.type == WELL else bottom_lines(drain, ground, tiling.sides[0])
        crossings = np.zeros((0, 3)) if drain.type == WELL else _crossings(shapes, line)[0]
        if drain.type == WELL:
            near = shapes[0][np.abs(line.position(*shapes[0][:, :2].T)[1]) < reach]
            crossings = _wells_on_section(drain, ground, line) if tiling.is_section else near
        if drain.type in (WELL, TRENCH):
            found += [np.array([each, [*each[:2], float(ground(each[:1], each[1:2])[0])]]) for each in crossings]
        elif drain.type == BLANKET:
            found += list(crossings[np.argsort(line.position(*crossings[:, :2].T)[0])].reshape(-1, 2, 3))
        else:
            beside = [each for each in shapes if np.abs(line.position(*each[:, :2].T)[1]).max() < reach]
            found += beside if beside and (drain.spacing or not tiling.is_section) else list(crossings[:, None])
    return [np.column_stack([(line.position(*each[:, :2].T)[0] + 0.5) * line.sides[0], each[:, 2]]) for each in found]
