"""Polygons and polylines in plan, against points and grids.

A polygon is a list of closed rings of (x, y) rows, with its inside on the left: shells run
anticlockwise and holes clockwise.
"""

from __future__ import annotations

import numpy as np

from .arrays import Array, expand
from .fields import Raster
from .grid import Bounds, Grid, bounds_of
from .interpolation import cut, nearest

Rings = list[Array]


def ring_area(ring: Array) -> float:
    """Signed area: positive if the ring runs anticlockwise."""
    x, y = (ring[:, :2] - ring[0, :2]).T
    return 0.5 * float(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]))


def polygon(shell: Array, *holes: Array) -> Rings:
    """Close and orient the rings of one polygon."""
    rings = []
    for number, points in enumerate((shell, *holes)):
        ring = np.asarray(points, dtype=float)[:, :2]
        if np.any(ring[0] != ring[-1]):
            ring = np.vstack([ring, ring[0]])
        rings.append(ring if (ring_area(ring) > 0) == (number == 0) else ring[::-1])
    return rings


def extent(lines: list[Array], margin: float = 0.0) -> Bounds:
    return bounds_of(np.vstack(lines), margin)


def edges(lines: list[Array]) -> tuple[Array, Array]:
    """Start and end of every segment."""
    return np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])


def subdivide(lines: list[Array], spacing: float) -> tuple[Array, Array]:
    """Start and end of pieces no longer than `spacing`."""
    start, end = edges(lines)
    counts = np.ceil(np.hypot(*(end - start)[:, :2].T) / spacing).astype(np.intp)
    owner, number = expand(counts)
    step = (end - start)[owner] / counts[owner, None]
    first = start[owner] + step * number[:, None]
    return first, first + step


def crossing_stations(start: Array, end: Array, origin: Array, direction: Array) -> Array:
    """How far along a straight line, from its origin, each segment that meets it does so."""
    right = np.array([direction[1], -direction[0]])
    first, last = (start - origin) @ right, (end - origin) @ right
    meets = (first <= 0) != (last <= 0)
    share = first[meets] / (first[meets] - last[meets])
    return (start[meets] + (end - start)[meets] * share[:, None] - origin) @ direction


def chords(rings: Rings, origin: Array, direction: Array, offsets: Array) -> tuple[Array, Array, Array]:
    """The stretches within a polygon of parallel lines, at `offsets` to the right of the one through `origin`.

    Each has the number of its line, and how far along that it begins and ends.
    """
    axes = np.array([direction, [direction[1], -direction[0]]])
    start, end = ((each - origin) @ axes.T for each in edges(rings))
    line, edge = np.nonzero((start[:, 1] <= offsets[:, None]) != (end[:, 1] <= offsets[:, None]))
    along, across = (end - start)[edge].T
    station = start[edge, 0] + (offsets[line] - start[edge, 1]) * along / across
    order = np.lexsort((station, line))
    line, first, last = line[order[::2]], station[order[::2]], station[order[1::2]]
    return line[last > first], first[last > first], last[last > first]


def stations(line: Array) -> Array:
    """Distance in plan along a polyline at each vertex."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line[:, :2], axis=0).T))])


def contains(rings: Rings, x: Array, y: Array) -> Array:
    """Whether each point lies inside. Each edge meets only the points level with it."""
    shape, x, y = np.shape(x), np.ravel(x), np.ravel(y)
    order = np.argsort(y, kind="stable")
    start, end = edges(rings)
    first = np.searchsorted(y[order], np.minimum(start[:, 1], end[:, 1]))
    counts = np.searchsorted(y[order], np.maximum(start[:, 1], end[:, 1])) - first
    winding = np.zeros(x.size)
    for batch in np.array_split(np.arange(counts.size), 1 + int(counts.sum()) // 2_000_000):
        owner, number = expand(counts[batch])
        edge = batch[owner]
        point = order[first[edge] + number]
        rise = end[edge, 1] - start[edge, 1]
        crossing = start[edge, 0] + (y[point] - start[edge, 1]) / rise * (end[edge, 0] - start[edge, 0])
        winding += np.bincount(point, np.sign(rise) * (crossing > x[point]), x.size)
    return (winding > 0).reshape(shape)


def split_at_cells(lines: list[Array], grid: Grid) -> tuple[Array, Array]:
    """Start and end of the pieces into which the lines of a grid cut polylines."""
    start, end = edges([line[:, :2] for line in lines])
    origin, scale = np.array([grid.west, grid.north]), np.array([grid.cell, -grid.cell])
    first, last = (start - origin) / scale, (end - origin) / scale
    every = np.arange(len(start))
    owners, shares = [every, every], [np.zeros(every.size), np.ones(every.size)]
    for axis, size in enumerate((grid.cols, grid.rows)):
        low = np.clip(np.floor(np.minimum(first[:, axis], last[:, axis])) + 1, 0, size + 1)
        high = np.clip(np.ceil(np.maximum(first[:, axis], last[:, axis])), 0, size + 1)
        owner, number = expand(np.maximum(high - low, 0).astype(np.intp))
        owners.append(owner)
        shares.append((low[owner] + number - first[owner, axis]) / (last - first)[owner, axis])
    owner, share = np.concatenate(owners), np.concatenate(shares)
    order = np.lexsort((share, owner))
    owner, share = owner[order], share[order]
    points = start[owner] + (end - start)[owner] * share[:, None]
    same = owner[:-1] == owner[1:]
    return points[:-1][same], points[1:][same]


def coverage(rings: Rings, grid: Grid) -> Array:
    """The exact share of each cell that a polygon covers, by summing signed areas along the rows."""
    start, end = split_at_cells(rings, grid)
    row, col = grid.position(*(0.5 * (start + end)).T)
    row, col = np.floor(row + 0.5).astype(np.intp), np.clip(col + 0.5, 0, grid.cols)
    keep = (row >= 0) & (row < grid.rows)
    row, col, fall = row[keep], col[keep], (start[keep, 1] - end[keep, 1]) / grid.cell
    whole = col.astype(np.intp)
    width = grid.cols + 2
    index = row * width + whole
    change = np.bincount(
        np.concatenate([index, index + 1]),
        np.concatenate([fall * (1 - (col - whole)), fall * (col - whole)]),
        grid.rows * width,
    )
    return np.clip(np.cumsum(change.reshape(grid.rows, width), axis=1)[:, :-2].round(9), 0.0, 1.0)


def trace(mask: Array, grid: Grid) -> Rings:
    """The boundary of a mask, through the midpoints of its cells' outer edges."""
    padded = cut(mask, -1, -1, (grid.rows + 2, grid.cols + 2), False)
    # Corners of each square of four centres, anticlockwise from south-west; then its sides' midpoints, doubled.
    corners = [padded[1:, :-1], padded[1:, 1:], padded[:-1, 1:], padded[:-1, :-1]]
    sides = [(2, 1), (1, 2), (0, 1), (1, 0)]
    following: dict[tuple[int, int], tuple[int, int]] = {}
    for side in range(4):
        rows, cols = np.nonzero(corners[side] & ~corners[(side + 1) % 4])
        inside_run = 1 + corners[side - 1][rows, cols] * (1 + corners[side - 2][rows, cols])
        for row, col, run in zip((2 * rows).tolist(), (2 * cols).tolist(), inside_run.tolist()):
            leave, enter = sides[side], sides[(side - run) % 4]
            following[row + leave[0], col + leave[1]] = (row + enter[0], col + enter[1])
    rings = []
    while following:
        first, point = following.popitem()
        path = [first]
        while point != first:
            path.append(point)
            point = following.pop(point)
        doubled = np.array(path)
        turns = doubled[np.any(np.roll(doubled, 1, 0) + np.roll(doubled, -1, 0) != 2 * doubled, axis=1)]
        closed = np.vstack([turns, turns[0]]) / 2 - 1
        rings.append(np.column_stack(grid.centre(closed[:, 0], closed[:, 1])))
    return rings


def footprint(raster: Raster) -> Rings:
    """The boundary of a raster's values."""
    return trace(np.isfinite(raster.values), raster.grid)


def corners_of(line: Array, tolerance: float) -> list[int]:
    """The vertices to keep so that a line moves by at most `tolerance` (Douglas and Peucker)."""
    keep, pending = {0, len(line) - 1}, [(0, len(line) - 1)]
    while pending:
        first, last = pending.pop()
        chord, offsets = line[last, :2] - line[first, :2], line[first : last + 1, :2] - line[first, :2]
        length = np.hypot(*chord)
        distance = np.abs(offsets @ [chord[1], -chord[0]]) / length if length else np.hypot(*offsets.T)
        if distance.max() > tolerance:
            worst = first + int(np.argmax(distance))
            keep.add(worst)
            pending += [(first, worst), (worst, last)]
    return sorted(keep)


def straighten(ring: Array, tolerance: float) -> Array:
    """A ring without the vertices that lie within `tolerance` of a straighter one."""
    body = ring[:-1]
    body = np.roll(body, -int(np.argmax(np.hypot(*(body - body.mean(axis=0)).T))), axis=0)
    ring = np.vstack([body, body[0]])
    keep = corners_of(ring, tolerance)
    return ring[keep] if len(keep) > 3 else ring


def parts(rings: Rings) -> list[Rings]:
    """Group rings into polygons of one shell and its holes."""
    shells = sorted((ring for ring in rings if ring_area(ring) > 0), key=ring_area)
    grouped = [[shell] for shell in shells]
    for hole in (ring for ring in rings if ring_area(ring) < 0):
        middle = 0.5 * (hole[:1] + hole[1:2])
        owner = next((part for part in grouped if contains(part[:1], *middle.T)[0]), None)
        if owner is not None:
            owner.append(hole)
    return grouped[::-1]


def neighbourhood(mask: Array) -> Array:
    """The cells of a mask and their eight neighbours."""
    wide = mask.copy()
    wide[:, 1:] |= mask[:, :-1]
    wide[:, :-1] |= mask[:, 1:]
    result = wide.copy()
    result[1:] |= wide[:-1]
    result[:-1] |= wide[1:]
    return result


def in_mask(mask: Array, grid: Grid, x: Array, y: Array) -> Array:
    """Whether each point lies in a cell of the mask."""
    return nearest(mask, *grid.position(x, y), False)
